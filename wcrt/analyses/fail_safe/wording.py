"""Fail-safe N in words, as a table and as a plot of the studies."""

from collections.abc import Sequence

import numpy as np

from wcrt.analyses.fail_safe.methods import FailSafe
from wcrt.base.content import Area, Axis, Block, Figure, Line, Panel, Paragraph, Points, Rule, Sheet, padded_axis
from wcrt.present.cells import cell, command, count_cell, fixed_cell
from wcrt.present.curves import round_steps
from wcrt.present.references import SOFTWARE
from wcrt.stats.distributions import Normal
from wcrt.text import formatting
from wcrt.text.formatting import brief, count, counted
from wcrt.text.formatting import operand as o

Studies = Sequence[tuple[str, float, float]]
REFERENCES = {
    "Orwin, 1983": "Orwin, R. G. (1983). A fail-safe N for effect size in meta-analysis. Journal of Educational "
    "Statistics, 8(2), 157–159.",
    "Rosenberg, 2005": "Rosenberg, M. S. (2005). The file-drawer problem revisited: A general weighted method for "
    "calculating fail-safe numbers in meta-analysis. Evolution, 59(2), 464–468.",
    "Rosenthal, 1979": "Rosenthal, R. (1979). The file drawer problem and tolerance for null results. Psychological "
    "Bulletin, 86(3), 638–641.",
}
ASSUMPTION = "The unseen studies are taken to average no effect, and the observed studies to share one true effect."


def verdict(found: FailSafe) -> str:
    if not found.rosenthal:
        return "Taken together these studies are not significant by Rosenthal’s method, so no unseen study is needed."
    return (
        f"It would take {counted(found.rosenthal, 'unseen study', 'unseen studies')} with no effect to make "
        f"{'this study' if found.studies == 1 else f'these {count(found.studies)} studies'} non-significant "
        "(Rosenthal’s method)."
    )


def paragraph(found: FailSafe) -> str:
    level, target = formatting.alpha_level(found.alpha), brief(found.target)
    orwin = f"The size of the mean effect is already no more than {target}"
    if found.orwin:
        studies = counted(found.orwin, "null study", "null studies")
        orwin = f"It would take {studies} to bring the size of the mean effect down to {target}"
    return (
        f"For the {counted(found.studies, 'study', 'studies')} (mean effect = {brief(found.mean_effect)}), the "
        f"fail-safe N was {count(found.rosenthal)} by the combined z test (one-sided α = {level}; Rosenthal, 1979) and "
        f"{count(found.rosenberg)} by the weighted test (two-sided α = {level}; Rosenberg, 2005). {orwin} (Orwin, "
        f"1983). {ASSUMPTION} Values were computed in {SOFTWARE}."
    )


def sheet(found: FailSafe) -> Sheet:
    level = formatting.alpha_level(found.alpha)
    rows = [
        ("Rosenthal", count_cell(found.rosenthal), f"The combined z is no longer significant (one-sided α = {level})"),
        (
            "Orwin",
            count_cell(found.orwin),
            f"The mean effect of {brief(found.mean_effect)} shrinks to a size of {brief(found.target)}",
        ),
        (
            "Rosenberg",
            count_cell(found.rosenberg),
            f"The weighted mean is no longer significant (two-sided α = {level})",
        ),
    ]
    return Sheet("Fail-safe N", ("Method", "Null studies needed", "Until"), rows)


def studies_sheet(studies: Studies) -> Sheet:
    rows = [
        (name, cell(y, formatting.precise), cell(se, formatting.precise), fixed_cell(y / se, 2))
        for name, y, se in studies
    ]
    return Sheet("Studies", ("Study", "Effect", "SE", "z"), rows)


def figure(found: FailSafe, studies: Studies) -> Figure:
    """A funnel plot. Heights are minus the standard error, which puts the precise studies at the top."""
    names, effects, errors = zip(*studies, strict=True)
    mean, deepest = found.weighted_effect, 1.15 * max(errors)
    reach = Normal().quantile(found.alpha / 2, np.inf) * deepest
    edges, heights = mean + np.array([-reach, 0, reach]), np.array([-deepest, 0, -deepest])
    share = f"{100 * (1 - found.alpha):.10g}%"
    marks = (
        Area(edges, np.full(3, -np.inf), heights, f"Where {share} of studies would lie", "muted", 0.1),
        Line(edges, heights, ink="muted", width=1),
        Rule("x", 0, "No effect", "muted", "dot"),
        Rule("x", mean, f"Weighted mean {brief(mean)}", 1),
        Points(np.array(effects), -np.array(errors), labels=names if len(names) <= 30 else (), size=9),
    )
    ticks = tuple((-step, brief(step)) for step in round_steps(0, deepest, 6).tolist())
    across = padded_axis("Effect size", [0, *effects, *edges])
    note = "The more precise a study, the higher it lies. The funnel assumes that all share one true effect."
    panel = Panel(across, Axis("Standard error", -deepest, 0, ticks=ticks), marks)
    return Figure("Funnel plot of the studies", (panel,), note=note)


def working(found: FailSafe, studies: Studies) -> list[Block]:
    y, se = np.array([study[1:] for study in studies]).T
    z_one, z_two = (o(Normal().quantile(tail, np.inf)) for tail in (found.alpha, found.alpha / 2))
    k, weights, target = found.studies, 1 / se**2, o(found.target)
    rosenberg = f"(({o(weights @ y)} / {z_two})² − {o(weights.sum())}) / {o(weights.mean())}"
    rows = [
        ("Rosenthal: (Σz / critical z)² − k", f"({o((y / se).sum())} / {z_one})² − {k}", count_cell(found.rosenthal)),
        (
            "Orwin: k × (mean − target) / target",
            f"{k} × ({o(abs(y.mean()))} − {target}) / {target}",
            count_cell(found.orwin),
        ),
        ("Rosenberg: ((Σwy / critical z)² − Σw) / mean w", rosenberg, count_cell(found.rosenberg)),
    ]
    options: list[tuple[str, object]] = [
        ("target", found.target),
        ("alpha", found.alpha),
    ]
    return [
        Sheet(
            "Working",
            ("Step", "With the numbers filled in", "Rounded up"),
            rows,
            "w = 1 / SE². A negative value counts as 0.",
        ),
        Paragraph("With the table of studies exported as studies.csv, this command repeats the result:", "note"),
        Paragraph(command("failsafe", "studies.csv", options=options), "command"),
    ]
