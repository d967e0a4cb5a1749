"""What the weights and clusters did to the findings."""

from wcrt.analyses.screening.findings import Screened, Screening
from wcrt.analyses.screening.sheets import effect_cell
from wcrt.base.content import Cell, Sheet
from wcrt.present.cells import cell, count_cell, p_cell
from wcrt.text.formatting import alpha_level, count, counted, listed


def _was_significant(row: Screened) -> bool:
    before = row.finding.before
    return (before.study.at_alpha(row.study.alpha) if before else row.study).observed.significant


def _change(row: Screened) -> str:
    if row.finding.before is None:
        return "Cannot use them"
    if _was_significant(row) == row.study.observed.significant:
        return "Unchanged"
    return "Gained" if row.study.observed.significant else "Lost"


def _line(row: Screened) -> tuple[Cell, ...]:
    before, study = row.finding.before, row.study
    start = row.finding.title, count_cell(study.model.n1), study.declaration.scale.symbol
    now = effect_cell(row, study.model.effect1), p_cell(study.observed.p_value, study.alpha)
    if before is None:
        return (*start, *now, *[cell(None)] * 4, _change(row))
    then = effect_cell(row, before.estimate), p_cell(before.study.observed.p_value, study.alpha)
    se = study.inputs["se"]
    return (
        *start,
        *then,
        now[0],
        effect_cell(row, se) if se >= 0.01 else cell(se),
        count_cell(study.inputs["df"]),
        now[1],
        _change(row),
    )


def sheet(screening: Screening) -> Sheet:
    noun, alpha = screening.weighting.noun, alpha_level(screening.scenarios.alphas[0])
    header = ("Finding", "n", "Effect", "Before", "p before", "After", "SE", "df", "p after", "Significance")
    note = (
        "Before: the ordinary test, with independent rows of equal weight. After: the estimate and t test that allow "
        f"for the {noun} (SE by Taylor linearisation). Significance is judged at α = {alpha}."
    )
    if any(finding.before and finding.comparison.test == "correlation" for finding in screening.findings):
        note += (
            f" With the {noun}, correlations are averaged as they are, and not on Fisher’s z scale. So a strong one’s "
            "threshold can move even where its r does not."
        )
    return Sheet(f"The findings before and after the {noun}", header, [_line(row) for row in screening.main], note)


def _named(rows: list[Screened]) -> str:
    return listed([row.finding.title for row in rows]) if len(rows) < 3 else counted(len(rows), "result")


def sentences(screening: Screening) -> list[str]:
    obeying = [row for row in screening.main if row.finding.before]
    lost = [row for row in obeying if _was_significant(row) and not row.study.observed.significant]
    gained = [row for row in obeying if row.study.observed.significant and not _was_significant(row)]
    changes = [f"{_named(lost)} then ceased to be significant"] if lost else []
    changes += [f"{_named(gained)} then became significant"] if gained else []
    subject = "the result" if len(obeying) == 1 else f"any of the {count(len(obeying))} results"
    found = [f"{' and '.join(changes)}." if changes else f"This did not change the significance of {subject}."]
    if others := [row for row in screening.main if not row.finding.before]:
        noun, has = screening.weighting.noun, "has" if len(others) == 1 else "have"
        ignoring = (
            f"{_named(others)} {has} no design-based form, and ignore{'s' if len(others) == 1 else ''} the {noun}."
        )
        return [*found, ignoring] if obeying else [ignoring]
    return found if obeying else []
