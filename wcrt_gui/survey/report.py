"""The last step: the nonresponse section as it stands, and the way to a Word file."""

from wcrt.analyses.response import RESPONSE, account
from wcrt.analyses.response.account import Written
from wcrt.base.content import Paragraph
from wcrt.base.progress import Progress
from wcrt.project.model import Project
from wcrt_gui.base.document import Document
from wcrt_gui.base.jobs import Job
from wcrt_gui.output.exporting import export_report
from wcrt_gui.widgets.basic import STRETCH, BusyBar, Notice, Sidebar, Text, button, column, row
from wcrt_gui.widgets.results import CANCELLED, BlocksView, Offer, View

_SAVED = (
    "The file has this text, the tables and figures that it cites, and the references. Further details are in its "
    "appendix. You can choose PDF or a web page as you save."
)


def _written(project: Project, progress: Progress) -> Written:
    return account.as_reported(account.written(project.result(RESPONSE, progress), project, progress), project)


class ReportTab(View):
    help_page = "reporting"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.job = Job(self)
        self.written: Written | None = None  # None from the moment that its inputs change
        self._written_for: object = None
        self.text, self.headline = BlocksView("The nonresponse section"), Text(kind="verdict")
        self.advice, self.saved = Text(optional=True), Text(kind="strong", optional=True)
        self.save_button = button("Save as &Word…", self._save)
        self.again_button = button("Compute again", self._again)
        self.notice = Notice(self.again_button)
        actions = column(
            Text("For your paper", "heading"), self.save_button, Text(_SAVED, "muted"), self.saved, STRETCH
        )
        section = column(self.headline, self.advice, self.notice, BusyBar(self.job, "Writing"), (self.text, 1))
        self.setLayout(row(Sidebar(actions, 35), (section, 1), margin=8, spacing=10))
        self.job.finished.connect(lambda written: self._arrive(written, written.left_out))
        self.job.refused.connect(lambda error: self._arrive(None, error.reason))
        self.job.cancelled.connect(lambda: self._arrive(None, CANCELLED))

    def _again(self) -> None:
        self._written_for = None
        self.update_view()

    def _arrive(self, written: Written | None, problem: str) -> None:
        self.written = written
        self.text.show_blocks(map(Paragraph, written.paragraphs if written else ()))
        self.headline.say("Your nonresponse section" + (f": {len(written.text.split())} words" if written else ""))
        self.advice.say(account.still_to_add(written.found) if written and not problem else "")
        self.notice.say(problem)
        self.again_button.setVisible(problem == CANCELLED)
        self.update_view()

    def _save(self) -> None:
        if path := export_report(self, self.document, ["survey"]):
            self.saved.say(f"Saved “{path.name}”.")

    def refresh(self) -> None:
        project = self.document.project
        if self._written_for != (key := (project.view_key, project.analyses)):
            self._written_for, self.written = key, None
            self.saved.say("")
            self.job.drop()
            if project.data:
                self.job.start(lambda progress: _written(project, progress))
        for widget in (self.text, self.headline, self.advice):
            widget.setEnabled(self.written is not None)
        self.save_button.setEnabled(self.written is not None and not self.written.problems)

    def offer(self) -> Offer:
        written = self.written
        return Offer(lambda: written.text) if written else Offer()
