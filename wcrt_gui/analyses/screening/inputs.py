"""The Findings step's inputs: further tests, the waves, and the settings."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QListWidget, QWidget

from wcrt.analyses.screening import SCREENING
from wcrt.analyses.screening.plan import SETTINGS, SurveyPlan
from wcrt.data.order import WaveRule, rule_columns, rule_for
from wcrt.solver.comparison import Comparison
from wcrt.stats import samples
from wcrt.tables import Table
from wcrt.text.parameters import Parameter
from wcrt_gui.analyses.screening.comparisons import ComparisonDialog
from wcrt_gui.base import dialogs
from wcrt_gui.base.document import Document
from wcrt_gui.widgets.basic import Choice, Field, Fold, Text, button, column, row, tip
from wcrt_gui.widgets.forms import Editor, Form, ParameterForm

_METHODS = {
    "time": "A time column",
    "rows": "Row order",
    "column": "A wave column",
    "cut": "A cut date",
    "none": "No waves",
}
_CUT = Parameter(
    "cut", "Late wave from", "A date such as 2024-03-31 14:00, or a number if the column holds numbers.", "text"
)


class ScreeningSettings(QWidget):
    added = Signal(Comparison)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self._table = document, Table(())
        self.method, self.column, self.early = Choice(_METHODS.items()), Choice(), Choice()
        self.column.setPlaceholderText("Choose…")
        self.newest_first = QCheckBox("The newest row is first")
        self.waves, self.cut, self.scenarios = Form(), ParameterForm([_CUT]), ParameterForm(SETTINGS)
        self.fold = Fold("α and scenarios", self.scenarios)
        self.waves.add("method", "Waves from", self.method, "With a time column or row order, the first half is early.")
        self.waves.add("column", "Column", self.column)
        self.waves.add("early", "Early wave", self.early, "This wave, and any with a lower number, is early.")
        self.waves.add_wide(self.newest_first)
        self.comparisons = QListWidget()
        self.comparisons.setAccessibleName("Further tests")
        self.comparisons.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.name, self._naming = Field(), Form()
        self.name.setPlaceholderText("optional")
        self._naming.add("name", "Name it", self.name, "A short name for the selected test, in tables and sentences.")
        self.add_button = button(
            "&Add a test…",
            self._add,
            "A t test, a whole regression, mediation, ANOVA, proportions, ranks or chi-square.",
        )
        self.pairs = Text("Every pair of scales is correlated already.", "muted")
        self.remove_button = button("&Remove", self._remove)
        self.setLayout(
            column(
                Text("More findings", "heading"), self.pairs,
                self.comparisons, self._naming, row(self.add_button, self.remove_button),
                Text("Early and late waves", "heading"), self.waves, self.cut, self.fold,
            )
        )  # fmt: skip
        self.comparisons.currentRowChanged.connect(self._show_name)
        self.name.textEdited.connect(self._rename)
        self.method.activated.connect(self._choose_method)
        self.column.activated.connect(lambda: self._edit_rule(column=self.column.value, boundary=""))
        self.early.activated.connect(lambda: self._edit_rule(boundary=self.early.value))
        self.newest_first.clicked.connect(lambda on: self._edit_rule(newest_first=on))
        self.cut.edited.connect(lambda name, text: self._edit_rule(boundary=text))
        self.scenarios.edited.connect(lambda name, text: self._edit(name, fields={**self._plan.fields, name: text}))

    @property
    def editors(self) -> Mapping[str, Editor]:
        return self.scenarios.editors

    @property
    def _plan(self) -> SurveyPlan:
        return self.document.project.of(SCREENING)

    def _edit(self, key: str, **parts: object) -> None:
        self.document.change(SCREENING, replace(self._plan, **parts), SCREENING.title, key)  # type: ignore[arg-type]

    def _edit_rule(self, **parts: object) -> None:
        self._set_rule(replace(self.document.project.settings.order, **parts), "order." + "+".join(parts))  # type: ignore[arg-type]

    def _set_rule(self, rule: WaveRule, merge: str = "") -> None:
        self.document.edit("Waves", merge=merge, settings=replace(self.document.project.settings, order=rule))

    def _choose_method(self) -> None:
        settings = self.document.project.settings
        wanted = WaveRule(self.method.value, settings.order.column)  # type: ignore[arg-type]
        self._set_rule(rule_for(self._table, wanted, settings.suggested.order))

    def _add(self) -> None:
        if table := self.document.project.analysable():
            dialog = ComparisonDialog(self, table)
            if dialogs.run(dialog):
                unnamed = [replace(each, name="") for each in self._plan.comparisons]
                added = (each for each in dialog.comparisons if each not in unnamed)
                self.added.emit(dialog.comparisons[0])
                self._edit("", comparisons=(*self._plan.comparisons, *added))

    def _remove(self) -> None:
        place, comparisons = max(self.comparisons.currentRow(), 0), self._plan.comparisons
        self._edit("", comparisons=comparisons[:place] + comparisons[place + 1 :])

    def _rename(self, name: str) -> None:
        place, comparisons = self.comparisons.currentRow(), list(self._plan.comparisons)
        comparisons[place] = replace(comparisons[place], name=name)
        self._edit(f"name.{place}", comparisons=tuple(comparisons))

    def _show_name(self) -> None:
        place, comparisons = self.comparisons.currentRow(), self._plan.comparisons
        self.name.show_text(comparisons[place].name if 0 <= place < len(comparisons) else "")

    def _show_comparisons(self, labels: list[str]) -> None:
        if len(labels) != self.comparisons.count():
            self.comparisons.clear()
            self.comparisons.addItems(labels)
            self.comparisons.setCurrentRow(len(labels) - 1)
        for place, label in enumerate(labels):
            self.comparisons.item(place).setText(label)
            self.comparisons.item(place).setToolTip(tip(label))
        self._show_name()
        for widget in (self.comparisons, self._naming):
            widget.setVisible(bool(labels))
        self.comparisons.setFixedHeight(5 * self.fontMetrics().height())
        self.remove_button.setEnabled(bool(labels))

    def show_plan(self, table: Table | None, errors: Mapping[str, str]) -> None:
        """`table` is None while the data are being prepared."""
        self._table, plan, rule = table or self._table, self._plan, self.document.project.settings.order
        self.pairs.setVisible(len(self.document.project.settings.filled_scales) > 1)
        self.method.show_value(rule.method)
        self.column.offer((name, name) for name in rule_columns(self._table, rule))
        self.column.show_value(rule.column)
        levels = [
            level
            for each in self._table.columns
            if (each.name, "column") == (rule.column, rule.method)
            for level in samples.levels(each)
        ]
        self.early.offer((level, level) for level in levels)
        self.early.show_value(rule.boundary or next(iter(levels), ""))
        self.waves.show_row("column", rule.needs_column)
        self.waves.show_row("early", rule.method == "column")
        self.newest_first.setVisible(rule.method == "rows")
        self.newest_first.setChecked(rule.newest_first)
        self.cut.setVisible(rule.method == "cut")
        for form, texts in ((self.cut, {"cut": rule.boundary}), (self.scenarios, plan.fields)):
            form.show_texts(texts)
            form.show_errors(errors)
        if any(name in errors for name in self.editors):
            self.fold.unfold()
        self._show_comparisons([each.label for each in plan.comparisons])
