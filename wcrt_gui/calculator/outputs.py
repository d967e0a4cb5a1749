"""The output column."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from wcrt_gui.widgets.basic import Text, column, row


class Outputs(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._list = column(spacing=3)  # not a grid, which would add the longest name to the longest value
        self._lines: list[tuple[Text, Text]] = []
        self.rows: dict[str, str] = {}
        self.assumption = Text(kind="muted")
        self.setLayout(column(Text("Output", "heading"), self._list, Text("Assumption", "heading"), self.assumption))

    def show_rows(self, rows: Sequence[tuple[str, str]]) -> None:
        self.rows = dict(rows)
        while len(self._lines) < len(rows):
            name, value = Text(kind="muted", wrap=False), Text(wrap=False)
            for label in (name, value):
                label.setTextInteractionFlags(Qt.TextInteractionFlag.NoTextInteraction)  # much quicker to redraw
            name.setAlignment(Qt.AlignmentFlag.AlignTop)
            value.setAlignment(Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignRight)
            self._list.addLayout(row(name, (value, 1)))
            self._lines.append((name, value))
        for place, line in enumerate(self._lines):
            for label, text in zip(line, rows[place] if place < len(rows) else ("", ""), strict=True):
                label.say(text.replace(", p ", "\np "))
                label.setVisible(place < len(rows))
