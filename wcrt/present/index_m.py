"""Index M in words, as a table and as Min and Frank's plots."""

from dataclasses import replace

import numpy as np

from wcrt.base.content import Axis, Cell, Figure, Line, Mark, Panel, Points, Rule, Sheet, Stroke
from wcrt.present.cells import cell, count_cell, fixed_cell
from wcrt.solver.index_m import IndexM, index_m, m_replace, m_resize
from wcrt.solver.study import Study
from wcrt.stats.distributions import StudentT
from wcrt.text import formatting
from wcrt.text.formatting import count, counted, fixed, percent, percent_at_least

Setting = tuple[str, float, float]
"""A curve's name, n and critical t."""
_UNATTAINABLE = "not attainable"
_PAPER_SIZES, _PAPER_ALPHAS = (28, 84, 783), (0.01, 0.05, 0.10)
_STROKES: tuple[Stroke, ...] = ("dash", "dashdot", "dot")


def meaning(study: Study, nonrespondents: int | None) -> str:
    found, n = index_m(study), study.model.n1
    if found.m_resize is None:
        return "Index M does not apply, because the coefficient points away from the one-sided alternative."
    start, cases = f"M = {fixed(found.m_resize, 2)}", found.cases_resized
    if not study.observed.significant:
        start += " (over 1 only because its formula puts n for the df)" if found.m_resize > 1 else ""
        if cases is None:
            return f"{start}, but no removal of null cases can make this coefficient significant."
        return (
            f"{start}: the coefficient would be significant without {counted(cases, 'case')} ({percent(cases / n)} of "
            "the sample) in which predictor and outcome are unrelated."
        )
    if cases is None:
        return f"{start}: it would take more than a trillion null cases to make this coefficient non-significant."
    text = (
        f"{start}: it takes {counted(cases, 'nonrespondent')} in whom predictor and outcome are unrelated to make this "
        "coefficient non-significant, so it survives them at any response rate above "
        f"{percent_at_least(study.response_rate(cases))}, if they have the respondents’ means."
    )
    if nonrespondents:
        rate = study.response_rate(nonrespondents)
        outcome = "survives" if nonrespondents < cases else "does not survive"
        text += f" It {outcome} your {count(nonrespondents)} (a response rate of {percent_at_least(rate)})."
    return text


def paragraph(study: Study, nonrespondents: int | None) -> str:
    return (
        "We computed index M (Min & Frank, 2002), which assumes that null cases share the sample’s means and "
        "variances. " + meaning(study, nonrespondents)
    )


def _case_rows(study: Study, found: IndexM) -> list[tuple[Cell, ...]]:
    resize, swap = cell(found.m_resize, fixed, _UNATTAINABLE), cell(found.m_replace, fixed, _UNATTAINABLE)
    resized, replaced = count_cell(found.cases_resized, _UNATTAINABLE), count_cell(found.cases_replaced, _UNATTAINABLE)
    if study.observed.significant:
        return [
            ("Case 1: add null cases", resize, resized, "new n / old n"),
            ("Case 2: replace cases by null ones", swap, replaced, "share of cases kept"),
        ]
    last = replaced if "related" in study.inputs else "needs “Related cases”, under Assumptions"
    return [
        ("Case 3: remove null cases", resize, resized, "new n / old n"),
        ("Case 4: replace null cases by related ones", swap, last, "related cases after / before"),
    ]


def sheet(study: Study) -> Sheet:
    found = index_m(study)
    rows = [
        *_case_rows(study, found),
        (
            "konfound: RIR",
            fixed_cell(found.bias_fraction),
            count_cell(found.rir, _UNATTAINABLE),
            "share of the estimate due to bias",
        ),
        ("konfound: ITCV", fixed_cell(found.itcv), "", "impact of a confounder"),
    ]
    note = "M is the published closed form, which puts n where the t test has df. Its “Cases” come from re-testing."
    return Sheet("Index M", ("Measure", "Value", "Cases", "The value is"), rows, note)


def _settings(study: Study) -> tuple[list[Setting], list[Setting]]:
    """The paper's sample sizes at the study's α, and the paper's α levels at the study's sample size."""
    n, sides, quantile = study.model.n1, study.tail / study.alpha, StudentT().quantile
    by_size = [(f"n = {size}", float(size), quantile(study.tail, size - 2)) for size in _PAPER_SIZES]
    others = [alpha for alpha in _PAPER_ALPHAS if alpha != study.alpha]
    return by_size, [(f"α = {formatting.alpha_level(a)}", n, quantile(a * sides, study.observed.df)) for a in others]


def figure(study: Study) -> Figure:
    found, n, r = index_m(study), study.model.n1, abs(study.model.effect1)
    grid = np.linspace(0.005, max(0.8, min(r + 0.1, 1)), 160)
    across = Axis("Size of partial r", 0, float(grid[-1]), leading_zero=False)
    held = f"α = {formatting.alpha_level(study.alpha)}", f"n = {count(n)}"
    panels = []
    for formula, value, cases, label, (low, high) in (
        (m_resize, found.m_resize, "Cases 1 and 3", "M: new n / old n", (0.1, 100)),
        (m_replace, found.m_replace, "Cases 2 and 4", "M: after / before", (0.05, 10)),
    ):
        up = Axis(label, max(min(low, (value or 1) / 3), 1e-9), min(max(high, 4 * (value or 1)), 1e18), log=True)
        for others, setting in zip(_settings(study), held, strict=True):
            marks: list[Mark] = [Rule("y", 1, "", "muted", "solid")]
            for place, (name, size, critical) in enumerate(others):
                marks.append(Line(grid, formula(grid, size, critical), name, 2 + place, _STROKES[place], 1.4))
            marks.append(Line(grid, formula(grid, n, study.observed.critical)))
            if value:
                marks.append(
                    Points(np.array([r]), np.array([value]), "", (f"M = {fixed(value, 2)}",), 1, "diamond", 11)
                )
            panels.append(
                Panel(
                    replace(across, label="") if formula is m_resize else across,
                    up,
                    tuple(marks),
                    f"{cases}, {setting}",
                )
            )
    note = (
        "The solid curve has this study’s n and α, and the diamond marks its r. A result is just significant at M = 1."
    )
    return Figure("Index M against the partial correlation", tuple(panels), 2, note, aspect=0.85)


def figure_sheet(study: Study) -> Sheet:
    by_size, by_alpha = _settings(study)
    settings = [("This study", study.model.n1, study.observed.critical), *by_size, *by_alpha]
    rows: list[tuple[Cell, ...]] = [
        (
            cases,
            fixed_cell(r, 2, leading_zero=False),
            *(fixed_cell(formula(r, n, critical)) for _, n, critical in settings),
        )
        for cases, formula in (("1 and 3", m_resize), ("2 and 4", m_replace))
        for r in np.arange(1, 17) / 20
    ]
    return Sheet("Index M against the partial correlation", ("Cases", "r", *(name for name, _, _ in settings)), rows)
