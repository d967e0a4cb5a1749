"""A comparison's table, which keeps its conclusions in sight on a narrow screen."""

from PySide6.QtGui import QResizeEvent

from wcrt.analyses.response.compared_content import detail_columns
from wcrt.base.content import Sheet
from wcrt_gui.widgets.basic import Text, column, holding
from wcrt_gui.widgets.tables import SheetView

_NAME_DIGITS = 22, 10  # the room for names before any column is hidden, and the least after


class ComparisonTable(SheetView):
    def __init__(self) -> None:
        super().__init__("Table")
        self.note = Text(kind="muted", optional=True)
        self.more = Text("Enlarge shows each test in full, and so does Copy table.", "muted")
        self.page = holding(column((self, 1), self.note, self.more, margin=4, spacing=2))

    def draw(self, sheet: Sheet | None) -> None:
        self.show_sheet(sheet)
        self.note.say(sheet.note if sheet else "")

    def fit(self) -> None:
        """A long name is shortened, and its tooltip has it in full."""
        header = self.sheet.header if self.sheet else ()
        details = detail_columns(header) if header else []
        for place in range(len(header)):
            self.showColumn(place)
        super().fit()
        # With the scroll bar's width taken off whether it shows or not, the columns do not depend on the height.
        room = self.contentsRect().width() - self.verticalScrollBar().sizeHint().width()
        wanted, least = (self.fontMetrics().horizontalAdvance("0" * digits) for digits in _NAME_DIGITS)
        names, others = self.columnWidth(0), range(1, len(header))
        is_tight = min(names, wanted) + sum(map(self.columnWidth, others)) > room
        for place in details:
            self.setColumnHidden(place, is_tight)
        self.setColumnWidth(0, min(names, max(room - sum(map(self.columnWidth, others)), least)))
        self.more.setVisible(is_tight and bool(details))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.fit()
