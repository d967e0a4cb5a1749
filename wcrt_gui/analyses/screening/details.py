"""The tabs below the findings. What is costly is computed only for the tab in front."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from wcrt.analyses.screening import paper, sheets, wording
from wcrt.analyses.screening import wave_figures as waves
from wcrt.analyses.screening.findings import Finding, Screened, Screening, WaveDetail, wave_detail
from wcrt.analyses.screening.repeat import repeat_command
from wcrt.analyses.screening.summary import screening_notes
from wcrt.base.content import Block, Figure, Paragraph, Sheet
from wcrt.base.progress import Progress
from wcrt.present import scatter
from wcrt.present.messages import message_figure
from wcrt_gui.base.jobs import Job
from wcrt_gui.widgets.results import Offer, ResultTabs, View

_NO_WAVES = "This finding has no waves."


class Matrix(NamedTuple):
    figure: Figure
    sheet: Sheet


@dataclass(frozen=True)
class Shown:
    screening: Screening
    row: Screened
    detail: WaveDetail | None
    matrix: Matrix | None


def _overview(shown: Shown) -> Figure:
    return sheets.overview(shown.screening) or message_figure("No result is significant.")


def _projections(shown: Shown) -> Figure:
    return waves.projection_figure(shown.row, shown.detail) if shown.detail else message_figure(_NO_WAVES)


def _projection_sheet(shown: Shown) -> Sheet:
    return waves.projection_sheet(shown.row, shown.detail) if shown.detail else Sheet(_NO_WAVES, (), ())


def _trend(shown: Shown) -> Figure:
    return waves.trend_figure(shown.row, shown.detail) if shown.detail else message_figure(_NO_WAVES)


def _trend_sheet(shown: Shown) -> Sheet:
    return waves.trend_sheet(shown.row, shown.detail) if shown.detail else Sheet(_NO_WAVES, (), ())


def _matrix(screening: Screening) -> Matrix:
    survey = screening.survey
    if not scatter.can_plot(survey):
        text = "Define scales with at least four complete rows to see them here."
        return Matrix(message_figure(text), Sheet(text, (), ()))
    return Matrix(*sheets.matrix(survey))


def _shown_matrix(shown: Shown) -> Matrix:
    assert shown.matrix
    return shown.matrix


class Details(ResultTabs[Shown]):
    def __init__(self, owner: View) -> None:
        super().__init__(owner, "Plots and details")
        self.owner, self.job = owner, Job(self)
        self._screening: Screening | None = None
        self._row: Screened | None = None
        self._details: dict[Finding, WaveDetail] = {}
        self._matrix: Matrix | None = None
        self.add_figure("Overview", _overview, lambda shown: sheets.findings_sheet(shown.screening), noted=True)
        self._wave_tabs = (
            self.add_figure("Waves", _projections, _projection_sheet, noted=True),
            self.add_figure("Over time", _trend, _trend_sheet),
        )
        self._scenarios_tab = self.add_sheet(
            "Scenarios", lambda shown: sheets.scenarios_sheet(shown.screening, shown.screening.supposed)
        )
        self._matrix_tab = self.add_figure(
            "Correlations",
            lambda shown: _shown_matrix(shown).figure,
            lambda shown: _shown_matrix(shown).sheet,
            noted=True,
        )
        self.add_blocks("Working and notes", self._working)
        self.job.finished.connect(self._keep)

    def show_row(self, screening: Screening | None, row: Screened | None) -> None:
        if screening is not self._screening:
            self._screening, self._details, self._matrix = screening, {}, None
        self._row = row
        for place in self._wave_tabs if screening else ():
            self.setTabVisible(place, bool(screening and screening.survey.rule.has_waves))
        self.redraw()

    def redraw(self) -> None:
        screening, row, place = self._screening, self._row, self.currentIndex()
        self.job.drop()
        self.result = None
        if screening and row:
            finding = row.finding

            def resample(progress: Progress) -> tuple[Finding, WaveDetail]:
                return finding, wave_detail(screening, finding, progress)

            if place in self._wave_tabs and finding.waves and finding not in self._details:
                self.job.start(resample)
            elif place == self._matrix_tab and self._matrix is None:
                self.job.start(lambda progress: _matrix(screening))
            else:
                self.result = Shown(screening, row, self._details.get(finding), self._matrix)
        super().redraw()
        self.owner.offer_changed.emit()

    def _keep(self, found: Matrix | tuple[Finding, WaveDetail]) -> None:
        if isinstance(found, Matrix):
            self._matrix = found
        else:
            self._details[found[0]] = found[1]
        self.redraw()

    def _working(self, shown: Shown) -> list[Block]:
        notes = (
            Paragraph(note, "note") for note in (*paper.limits(shown.screening), *screening_notes(shown.screening))
        )
        return [
            Paragraph(f"{shown.row.finding.title}. {wording.finding_account(shown.row)}"),
            *map(Paragraph, wording.drift_tests(shown.row)),
            waves.working(shown.row) if shown.row.finding.waves else Sheet(_NO_WAVES, (), ()),
            *notes,
            Paragraph(repeat_command(shown.screening, self.owner.document.project.file_for_commands()), "command"),
        ]

    def own_offer(self) -> Offer:
        """A table is offered only while it is what the tab shows."""
        offer = self.offer(lambda shown: "")
        is_shown = self.currentIndex() == self._scenarios_tab or (offer.figure and self.showing_table)
        return offer if is_shown else replace(offer, sheet=None)
