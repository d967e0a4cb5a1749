"""The Findings step: one row for each finding, with its plots and details below."""

from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter

from wcrt.analyses.response import RESPONSE, account
from wcrt.analyses.screening import SCREENING, paper, sheets, wording
from wcrt.analyses.screening.findings import Screened, Screening
from wcrt.analyses.screening.repeat import repeat_command
from wcrt.analyses.screening.summary import cautions
from wcrt.base.content import Sheet
from wcrt.base.progress import Progress
from wcrt.calculator.form import Origin
from wcrt.errors import InputError
from wcrt.project.model import TEST, Project
from wcrt.solver.comparison import Comparison
from wcrt_gui.analyses.screening.details import Details
from wcrt_gui.analyses.screening.inputs import ScreeningSettings
from wcrt_gui.base.document import Document
from wcrt_gui.base.jobs import Job
from wcrt_gui.widgets.basic import STRETCH, BusyBar, Notice, Sidebar, Text, button, column, holding, row
from wcrt_gui.widgets.results import CANCELLED, Offer, Verdict, View
from wcrt_gui.widgets.tables import SheetView

_SHOWN_CAUTIONS = 2


class Worded(NamedTuple):
    """The table and the headline solve for every finding, so they are made in the background too."""

    screening: Screening
    sheet: Sheet
    verdict: str
    text: str


def _worded(project: Project, progress: Progress) -> Worded:
    screening = project.result(SCREENING, progress)
    if RESPONSE.is_reported(project.of(RESPONSE), project, on_screen=False):
        text = account.with_findings(project.result(RESPONSE, progress), screening).text
    else:
        text = paper.paragraph(screening)
    return Worded(screening, sheets.findings_sheet(screening), wording.verdict(screening), text)


class ScreeningTab(View):
    help_page = "survey"
    report_asked = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.job = Job(self)
        self._arrived: Worded | None = None  # None from the moment that its inputs change
        self._shown: Worded | None = None
        self._problem: InputError | None = None
        self._screened_for: object = None
        self.rows: list[Screened | None] = []
        self._selected = ""
        self._added: Comparison | None = None  # to be selected once it has its row
        self.settings, self.verdict, self.table = ScreeningSettings(document), Verdict(lines=1), SheetView("Findings")
        self.table.setSelectionMode(SheetView.SelectionMode.SingleSelection)
        self.table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.again_button = button("Compute again", lambda: self._follow(again=True))
        self.notice, self.tabs, self.key = Notice(self.again_button), Details(self), Text(kind="muted")
        self.resample_button = button("Compute again", self._select)
        self.stopped = Notice(self.resample_button)
        self.open_button = button("Open in the &calculator", self._open, "Shows this finding’s n-curve and gap map.")

        upper = column((self.table, 1), row((self.key, 1), self.open_button), spacing=3)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(findings := holding(upper))
        splitter.addWidget(holding(column(BusyBar(self.tabs.job, "Computing"), self.stopped, (self.tabs, 1))))
        splitter.setSizes([900, 1100])
        results = column(self.verdict, self.notice, BusyBar(self.job, "Computing the findings"), (splitter, 1))
        self.report_button = button("&Go to the report", self.report_asked.emit, "The written section, for Word.")
        sidebar = Sidebar(column(self.settings, STRETCH, self.report_button), 35)
        self.setLayout(row(sidebar, (results, 1), margin=8, spacing=10))
        self.tabs.can_displace(sidebar, findings)
        document.replaced.connect(self.tabs.shrink)

        self.job.finished.connect(lambda worded: self._arrive(worded, None))
        self.job.refused.connect(lambda error: self._arrive(None, error))
        self.job.cancelled.connect(lambda: self._arrive(None, InputError(CANCELLED)))
        self.table.selectionModel().currentRowChanged.connect(self._select)
        self.settings.added.connect(self._await)
        self.table.doubleClicked.connect(self._open)
        self.table.entered_row.connect(self._open)
        self.tabs.job.cancelled.connect(lambda: self.stopped.say(CANCELLED))
        self.tabs.currentChanged.connect(lambda: self.stopped.say(""))

    @property
    def screened(self) -> Screening | None:
        return self._arrived.screening if self._arrived else None

    def _follow(self, again: bool = False) -> None:
        project = self.document.project
        if again or self._screened_for != (project.view_key, project.analyses):
            self._screened_for, self._arrived, self._problem = (project.view_key, project.analyses), None, None
            self.job.drop()
            if project.data:
                self.job.start(lambda progress: _worded(project, progress))

    def _arrive(self, worded: Worded | None, problem: InputError | None) -> None:
        self._arrived, self._problem = worded, problem
        self.update_view()

    def refresh(self) -> None:
        self._follow()
        worded, problem, busy = self._arrived, self._problem, self.job.busy
        field = problem.field if problem and problem.field in (*self.settings.editors, "cut") else None
        project = self.document.project
        # The job has just cleaned the data, so asking again costs nothing.
        table = project.data.cleaned(project.settings).table if project.data and not busy else None
        self.settings.show_plan(table, {field: problem.reason} if field and problem else {})
        # Until the new result arrives, the old one is greyed and cannot be copied.
        for widget in (self.verdict, self.table, self.tabs, self.open_button):
            widget.setEnabled(not busy)
        if busy:
            return
        if worded is not self._shown:
            self._shown = worded
            self._show_table()
        self.verdict.say(worded.verdict if worded else "Correct the marked input to see the result." if field else "")
        self._show_problems(cautions(worded.screening) if worded else [problem.reason] if problem and not field else [])
        self.open_button.setEnabled(self.current is not None)
        if worded and worded.screening.findings:
            command = repeat_command(worded.screening, project.file_for_commands())
            self.document.propose(SCREENING.title, worded.verdict, command)

    def _show_problems(self, problems: list[str]) -> None:
        more = len(problems) - _SHOWN_CAUTIONS
        rest = [f"And {more} more, under “Working and notes”."] if more > 0 else []
        self.notice.say(" ".join([*problems[:_SHOWN_CAUTIONS], *rest]))
        self.again_button.setVisible(problems == [CANCELLED])

    def _await(self, comparison: Comparison) -> None:
        self._added = comparison

    def _show_table(self) -> None:
        shown = self._shown
        self.rows = sheets.findings_lines(shown.screening) if shown else []
        added = (each.finding.title for each in self.rows if each and each.finding.comparison == self._added)
        self._selected, self._added = next(added, self._selected), None
        titles = {each.finding.title: place for place, each in enumerate(self.rows) if each}
        place = titles.get(self._selected, min(titles.values(), default=0))
        at_risk = [bool(each and each.grade == "at-risk") for each in self.rows]
        self.table.show_sheet(shown.sheet if shown and self.rows else None, at_risk)
        self._fit_names()
        self.key.say(sheets.key(shown.screening) if shown and self.rows else "")
        if self.rows:
            self.table.selectRow(place)
        else:
            self._select()

    def _fit_names(self) -> None:
        """Long names take the place of the second gap, but not of the verdicts. A tooltip has each in full."""
        table, header = self.table, self.table.sheet.header if self.table.sheet else ()
        for place in range(len(header)):
            table.showColumn(place)
        table.fit()
        wanted, digit = table.columnWidth(0), self.fontMetrics().horizontalAdvance("0")
        room = table.width() - table.verticalScrollBar().sizeHint().width() - 2 * table.frameWidth()
        room -= table.horizontalHeader().length() - wanted
        if room < min(wanted, 30 * digit) and sheets.GAP_COLUMN in header:
            room += table.columnWidth(place := header.index(sheets.GAP_COLUMN))
            table.hideColumn(place)
        table.setColumnWidth(0, min(wanted, max(room, 24 * digit)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_names()

    @property
    def current(self) -> Screened | None:
        place = self.table.currentIndex().row()
        return self.rows[place] if 0 <= place < len(self.rows) else None

    def _select(self) -> None:
        chosen = self.current
        self.stopped.say("")
        self.open_button.setEnabled(chosen is not None)
        if chosen and self.table.hasFocus():  # the user's own choice outlasts a new order of the rows
            self._selected = chosen.finding.title
        if chosen or not self.rows:
            self.tabs.show_row(self._shown.screening if self._shown else None, chosen)

    def _open(self) -> None:
        if chosen := self.current:
            origin = Origin(chosen.finding.title, chosen.finding.waves)
            form = self.document.project.calculator.studying(chosen.study, chosen.nonrespondents or None, origin)
            self.document.edit("Open in Calculator", page="calculator", tool=TEST, calculator=form)

    def offer(self) -> Offer:
        if not (worded := self._arrived) or not worded.screening.findings:
            return Offer()
        detail = self.tabs.own_offer()
        return Offer(lambda: worded.text, detail.figure, detail.sheet or (lambda: worded.sheet))
