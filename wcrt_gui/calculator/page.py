"""The Calculator page: the selectors, and the view of whatever they choose."""

from dataclasses import replace

from wcrt.analyses.registry import ANALYSES, analyses_on
from wcrt.calculator.form import QUESTIONS
from wcrt.families import TESTS
from wcrt.project.model import TEST
from wcrt_gui.analyses import view_of
from wcrt_gui.base.document import Document
from wcrt_gui.calculator.workbench import Workbench
from wcrt_gui.widgets.basic import STRETCH, Choice, caption, column, row
from wcrt_gui.widgets.focus import order_tabs
from wcrt_gui.widgets.results import View


class CalculatorPage(View):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        # The family and the name of each test and each analysis that the page offers.
        self._entries = {test.id: (test.family, test.name) for test in TESTS.values()}
        self._entries |= {each.id: (each.family, each.title) for each in analyses_on("calculator")}
        families = dict.fromkeys(family for family, _ in self._entries.values())
        self.family = Choice(((name, name) for name in families), fit=True)
        self.test, self.question = Choice(fit=True), Choice(QUESTIONS.items(), fit=True)
        self._question_label = caption("&Question", self.question)
        self._shown: object = None
        self.workbench = Workbench(document)
        self.views: dict[str, View] = {TEST: self.workbench}
        # Not a stacked widget, whose hidden views would still claim their room on a small screen.
        self._body = column(self.workbench)
        selectors = row(
            caption("Test fa&mily", self.family), self.family, caption("&Test", self.test), self.test,
            self._question_label, self.question, STRETCH,
        )  # fmt: skip
        self.setLayout(column(selectors, (self._body, 1), margin=8, spacing=8))
        self.workbench.offer_changed.connect(self.offer_changed)
        self.family.activated.connect(self._choose_family)
        self.test.activated.connect(lambda: self._choose(self.test.value))
        self.question.activated.connect(self._choose_question)

    def _choose_family(self) -> None:
        if self._entries[self.test.value][0] != self.family.value:
            self._choose(next(key for key, (family, _) in self._entries.items() if family == self.family.value))

    def _choose(self, key: str) -> None:
        if key in TESTS:
            self.document.edit("Choose Test", tool=TEST, calculator=self.document.project.calculator.with_test(key))
        else:
            self.document.edit("Choose Test", tool=key)

    def _choose_question(self) -> None:
        form = replace(self.document.project.calculator, question=list(QUESTIONS)[self.question.currentIndex()])
        self.document.edit("Choose Question", calculator=form)

    def front(self) -> View:
        tool = self.document.project.tool
        if tool not in self.views:
            self.views[tool] = view = view_of(ANALYSES[tool], self.document)
            view.offer_changed.connect(self.offer_changed)
            view.hide()
            self._body.addWidget(view)
            order_tabs(self.window())
        return self.views[tool]

    def refresh(self) -> None:
        project = self.document.project
        key = project.calculator.test if project.tool == TEST else project.tool
        if self._shown == (shown := (key, project.calculator.question)):
            return
        self._shown, family = shown, self._entries[key][0]
        self.family.show_value(family)
        self.test.offer((each, name) for each, (its_family, name) in self._entries.items() if its_family == family)
        self.test.show_value(key)
        self.question.show_value(project.calculator.question)
        for widget in (self.question, self._question_label):
            widget.setVisible(project.tool == TEST)
        front = self.front()
        for view in sorted(self.views.values(), key=lambda view: view is front):
            view.setVisible(view is front)
