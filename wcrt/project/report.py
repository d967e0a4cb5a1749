"""A project recomputed into the content of a report."""

from collections.abc import Iterator, Sequence
from typing import Any

from wcrt.analyses.analysis import Analysis, Page
from wcrt.analyses.commands import PROJECT_FILE
from wcrt.analyses.registry import analyses_on, cited_in
from wcrt.base.citing import Appendix, with_citations
from wcrt.base.content import Block, Heading, Paragraph
from wcrt.base.progress import Progress, unwatched
from wcrt.calculator import report as calculator
from wcrt.errors import InputError
from wcrt.present.references import SOFTWARE
from wcrt.project.model import TEST, Project

TITLE = "Sensitivity to nonresponse"
_PAGE_ORDER: tuple[Page, ...] = ("survey", "calculator", "batch")


def _section(analysis: Analysis[Any, Any], project: Project, progress: Progress) -> Iterator[Block]:
    yield from analysis.section(project.result(analysis, progress), project, progress)


def _sections(project: Project, progress: Progress, pages: Sequence[Page]) -> Iterator[tuple[str, Iterator[Block]]]:
    """The parts that the user has worked on or is looking at, each with its name."""
    shown = project.tool if project.page == "calculator" else None
    for page in pages:
        if page == "calculator" and (project.calculator.edited or shown == TEST):
            yield "calculator", calculator.section(project.calculator)
        reported = [a for a in analyses_on(page) if a.is_reported(project.of(a), project, on_screen=shown == a.id)]
        for analysis in reported:
            if not any(analysis.id in other.includes for other in reported):
                yield analysis.name, _section(analysis, project, progress)


def reported_pages(project: Project) -> list[Page]:
    """The pages that have something for a report."""
    return [page for page in _PAGE_ORDER if any(_sections(project, unwatched, [page]))]


def report_blocks(project: Project, progress: Progress = unwatched, pages: Sequence[Page] = _PAGE_ORDER) -> list[Block]:
    if not (sections := list(_sections(project, progress, pages))):
        raise InputError("There is nothing to report yet.")
    blocks: list[Block] = [Heading(TITLE, 1), Paragraph(f"Computed with {SOFTWARE}.", "note")]
    back: list[Block] = []
    for name, section in sections:
        try:
            own = list(section)
        except InputError as error:
            raise InputError(f"The report needs the {name} inputs corrected first. {error}") from None
        end = next((place for place, block in enumerate(own) if isinstance(block, Appendix)), len(own))
        blocks += own[:end]
        back += own[end:]
    text = " ".join(block.text for block in (*blocks, *back) if isinstance(block, Paragraph))
    blocks += [Heading("References"), *(Paragraph(reference, "reference") for reference in cited_in(text)), *back]
    commands = [block for block in blocks if isinstance(block, Paragraph) and block.style == "command"]
    blocks = with_citations([block for block in blocks if block not in commands])
    if any(PROJECT_FILE in command.text for command in commands):
        commands.insert(0, Paragraph(f"“{PROJECT_FILE}” stands for the project, saved under any name.", "note"))
    return [*blocks, Heading("Appendix: commands that repeat these analyses"), *commands] if commands else blocks
