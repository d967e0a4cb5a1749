"""Forms built from the engine's declarations."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QListWidget, QListWidgetItem, QPlainTextEdit, QWidget

from wcrt.data.suggest.levels import likely_level
from wcrt.stats.samples import Role, Selection
from wcrt.tables import Table
from wcrt.text.formatting import in_field
from wcrt.text.parameters import Parameter
from wcrt_gui.widgets.basic import Choice, Field, Text, caption, tip

Editor = Field | Choice | QPlainTextEdit
_LONG_KINDS = ("numbers", "matrix", "counts")


def described(table: Table, names: Sequence[str]) -> dict[str, str]:
    """Each column's name with the start of its question, since a name such as Q4 says nothing."""
    labels = {column.name: column.label for column in table.columns if column.label not in ("", column.name)}
    return {name: f"{name}: {labels[name][:70]}" if name in labels else name for name in names}


def mark_invalid(editor: QWidget, invalid: bool) -> None:
    if bool(editor.property("invalid")) != invalid:
        editor.setProperty("invalid", invalid)
        editor.style().unpolish(editor)
        editor.style().polish(editor)


class Form(QWidget):
    """Labels on the left and editors on the right, lined up with the forms above and below."""

    def __init__(self) -> None:
        super().__init__()
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(0, 0, 0, 0)
        self.grid.setVerticalSpacing(4)
        self.grid.setColumnStretch(1, 1)
        self.labels: dict[str, QLabel] = {}
        self._align()

    def _align(self) -> None:
        self.grid.setColumnMinimumWidth(0, self.fontMetrics().horizontalAdvance("Response rates (%)"))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._align()

    def add(self, name: str, label: str, editor: QWidget, help: str = "", *, stacked: bool = False) -> None:
        self.labels[name], line = caption(label, editor), self.grid.rowCount()
        editor.setObjectName(name)
        editor.setAccessibleDescription(help)
        for widget in (editor, self.labels[name]):
            widget.setToolTip(tip(help))
        if stacked:
            self.grid.addWidget(self.labels[name], line, 0, 1, 2)
            self.grid.addWidget(editor, line + 1, 0, 1, 2)
        else:
            self.grid.addWidget(self.labels[name], line, 0)
            self.grid.addWidget(editor, line, 1)

    def add_wide(self, widget: QWidget) -> None:
        self.grid.addWidget(widget, self.grid.rowCount(), 0, 1, 2)

    def show_row(self, name: str, visible: bool) -> None:
        for widget in (self.labels[name], self.labels[name].buddy()):
            widget.setVisible(visible)

    def clear(self) -> None:
        for widget in self.children():
            if isinstance(widget, QWidget):
                self.grid.removeWidget(widget)
                widget.hide()
                widget.deleteLater()
        self.labels = {}


class ParameterForm(Form):
    edited = Signal(str, str)

    def __init__(self, parameters: Sequence[Parameter] = ()) -> None:
        super().__init__()
        self.parameters: tuple[Parameter, ...] = ()
        self.editors: dict[str, Editor] = {}
        self.errors: dict[str, Text] = {}
        self._in_full: dict[str, str] = {}  # the texts of the fields that show them rounded
        self.show_parameters(parameters)

    def show_parameters(self, parameters: Sequence[Parameter]) -> bool:
        """Whether the form had to be rebuilt."""
        if tuple(parameters) == self.parameters:
            return False
        self.clear()
        self.parameters, self.editors, self.errors, self._in_full = tuple(parameters), {}, {}, {}
        for parameter in parameters:
            self.editors[parameter.name] = editor = self._editor(parameter)
            self.add(parameter.name, parameter.label, editor, parameter.help, stacked=parameter.kind in _LONG_KINDS)
            self.errors[parameter.name] = error = Text(kind="error", optional=True)
            self.add_wide(error)
        return True

    def _editor(self, parameter: Parameter) -> Editor:
        name = parameter.name
        if parameter.kind == "choice":
            choice = Choice(parameter.choices)
            choice.activated.connect(lambda: self.edited.emit(name, choice.value))
            return choice
        if parameter.kind in _LONG_KINDS:
            box = QPlainTextEdit(placeholderText=parameter.help, tabChangesFocus=True)
            box.setAcceptDrops(False)
            box.textChanged.connect(lambda: self.edited.emit(name, box.toPlainText()))
            return box
        field = Field()
        field.setAcceptDrops(False)
        default = parameter.default
        field.setPlaceholderText(
            f"{default:g}" if isinstance(default, float) else ("optional" if parameter.optional else "")
        )
        field.textEdited.connect(lambda text: self._typed(parameter, text))
        return field

    def _typed(self, parameter: Parameter, text: str) -> None:
        self._show_in_full(parameter, "")
        self.edited.emit(parameter.name, text)

    def _show_in_full(self, parameter: Parameter, text: str) -> None:
        if text:
            self._in_full[parameter.name] = text
            self.editors[parameter.name].setToolTip(tip(f"{parameter.help} Shown rounded: {text} is used."))
        elif self._in_full.pop(parameter.name, ""):
            self.editors[parameter.name].setToolTip(tip(parameter.help))

    def texts(self) -> dict[str, str]:
        return {
            name: e.value if isinstance(e, Choice) else e.text() if isinstance(e, Field) else e.toPlainText()
            for name, e in self.editors.items()
        } | self._in_full

    def show_texts(self, texts: Mapping[str, str]) -> None:
        for parameter in self.parameters:
            editor, text = self.editors[parameter.name], texts.get(parameter.name, "")
            if isinstance(editor, Choice):
                editor.show_value(text or str(parameter.default))
            elif isinstance(editor, Field):
                if text != (self._in_full.get(parameter.name) or editor.text()):
                    editor.show_text(shown := in_field(text))
                    self._show_in_full(parameter, "" if shown == text else text)
            elif text != editor.toPlainText():
                with QSignalBlocker(editor):
                    editor.setPlainText(text)

    def show_errors(self, errors: Mapping[str, str]) -> None:
        for parameter in self.parameters:
            editor, reason = self.editors[parameter.name], errors.get(parameter.name, "")
            if reason != self.errors[parameter.name].text():
                self.errors[parameter.name].say(reason)
                editor.setAccessibleDescription(reason or parameter.help)
                mark_invalid(editor, bool(reason))


class CheckList(QListWidget):
    toggled = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.names: list[str] = []
        self._before: tuple[str, ...] = ()
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemChanged.connect(self.toggled)
        self.itemPressed.connect(self._note_state)
        self.itemClicked.connect(self._toggle_by_name)

    def _note_state(self) -> None:
        self._before = self.checked

    def _toggle_by_name(self, item: QListWidgetItem) -> None:
        """A click on the name works as one on the box does."""
        if self.checked == self._before:
            item.setCheckState(
                Qt.CheckState.Unchecked if item.checkState() == Qt.CheckState.Checked else Qt.CheckState.Checked
            )

    @property
    def checked(self) -> tuple[str, ...]:
        return tuple(name for i, name in enumerate(self.names) if self.item(i).checkState() == Qt.CheckState.Checked)

    def describe(self, table: Table) -> None:
        for place, text in enumerate(described(table, self.names).values()):
            if (item := self.item(place)).toolTip() != (wanted := tip(text)):
                with QSignalBlocker(self):
                    item.setText(text)
                    item.setToolTip(wanted)

    def offer(self, names: Sequence[str], checked: Sequence[str]) -> None:
        with QSignalBlocker(self):
            if list(names) != self.names:
                self.names = list(names)
                self.clear()
                self.addItems(self.names)
            for place, name in enumerate(names):
                self.item(place).setCheckState(Qt.CheckState.Checked if name in checked else Qt.CheckState.Unchecked)


class RoleForm(Form):
    """Which columns play which part. Levels are preselected; columns never are."""

    edited = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.roles: Sequence[Role] = ()
        self.editors: dict[str, Choice | CheckList] = {}
        self.table = Table(())

    def show_selection(self, roles: Sequence[Role], table: Table, selection: Selection) -> None:
        if roles != self.roles:
            self._build(roles)
        self.table = table
        for role in roles:
            editor, options, chosen = (
                self.editors[role.name],
                role.options(table, selection),
                selection.get(role.name, ()),
            )
            if isinstance(editor, CheckList):
                editor.offer(options, chosen)
                lines = min(max(len(options), 2), 5)
                editor.setFixedHeight(lines * max(editor.sizeHintForRow(0), self.fontMetrics().height()) + 8)
                self.show_row(role.name, bool(options))
                continue
            editor.offer(described(table, options).items() if role.is_column else zip(options, options, strict=True))
            editor.show_value(chosen[0] if chosen else "")
            editor.setEnabled(bool(options))

    def _build(self, roles: Sequence[Role]) -> None:
        self.clear()
        self.roles, self.editors = roles, {}
        for role in roles:
            editor: Choice | CheckList
            if role.many:
                editor = CheckList()
                editor.toggled.connect(self._announce)
            else:
                editor = Choice()
                editor.setPlaceholderText("Choose…")
                editor.activated.connect(self._announce)
            self.editors[role.name] = editor
            self.add(role.name, role.label, editor, stacked=role.many)

    def _announce(self) -> None:
        selection: dict[str, tuple[str, ...]] = {}
        previous: tuple[Sequence[str], tuple[str, ...]] = ((), ())
        for role in self.roles:
            editor, options = self.editors[role.name], role.options(self.table, selection)
            chosen = tuple(
                name
                for name in (editor.checked if isinstance(editor, CheckList) else (editor.value,))
                if name in options
            )
            if not chosen and not role.many and not role.is_column:
                taken = previous[1] if previous[0] == options else ()
                chosen = likely_level(role, [name for name in options if name not in taken])
            selection[role.name], previous = chosen, (options, chosen)
        self.edited.emit(selection)
