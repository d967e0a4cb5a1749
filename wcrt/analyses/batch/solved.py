"""A solved batch, and what is shown of it."""

from dataclasses import dataclass, replace
from functools import cached_property

from wcrt.analyses.batch import sheets, wording
from wcrt.analyses.batch.rows import BatchRow
from wcrt.base.content import Block, Figure, Sheet
from wcrt.present.overview import MOST_LINES, OverviewLine, overview_figure


@dataclass(frozen=True)
class Solved:
    name: str
    rows: list[BatchRow]
    is_manuscript: bool = False
    rate: float | None = None  # the whole survey's

    def sheet(self, *, verdicts: bool = True) -> Sheet:
        return (sheets.manuscript_sheet if self.is_manuscript else sheets.batch_sheet)(self.rows, verdicts=verdicts)

    def _plotted(self) -> list[OverviewLine]:
        """Where there are too many for the plot, those with the largest p come first."""
        lines = [
            OverviewLine(f"{number}. {wording.short_title(row)}", row.answer.study, row.answer.nonrespondents)
            for number, row in enumerate(self.rows, 1)
            if row.answer and row.is_significant and row.answer.study.model.effect1 != row.answer.study.model.null
        ]
        return lines if len(lines) <= MOST_LINES else sorted(lines, key=lambda line: -line.study.observed.p_value)

    @cached_property
    def figure(self) -> Figure | None:
        if not (lines := self._plotted()):
            return None
        figure = overview_figure("Significant results, and what would reverse them", lines)
        if len(lines) > MOST_LINES:
            return replace(figure, note=f"Of {len(lines):,} significant results, the {MOST_LINES} with the largest p.")
        return figure

    def tables(self) -> list[Block]:
        notes = sheets.notes_sheet(self.rows)
        return [self.sheet(verdicts=False), *([notes] if self.is_manuscript and notes.rows else [])]
