"""Fail-safe N for a set of studies: the file-drawer question from which WCRT descends."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from wcrt.base.records import Records
from wcrt.errors import InputError
from wcrt.stats import samples
from wcrt.stats.distributions import Normal
from wcrt.stats.samples import Role, Selection
from wcrt.tables.model import Table
from wcrt.text.parameters import ALPHA, Parameter, checked_alpha

STUDIES = Parameter(
    "studies",
    "Studies",
    "One study on each line: an optional name, the effect size, and its standard error.",
    "matrix",
    example="A  0.42  0.15\nB  0.18  0.12\nC  0.55  0.22\nD  0.05  0.10\nE  0.31  0.18\nF  0.27  0.14\n"
    "G  -0.08  0.20\nH  0.49  0.25",
)
TARGET = Parameter(
    "target",
    "Trivial effect",
    "For Orwin’s method: the size of mean effect that you would call trivial.",
    low=1e-12,
    default=0.1,
    example="0.1",
)
PARAMETERS = (STUDIES, TARGET, replace(ALPHA, help="One-sided for Rosenthal’s method, two-sided for Rosenberg’s."))
ROLES = (Role("effect", "Effect size", samples.number_columns), Role("se", "Standard error", samples.number_columns))


@dataclass(frozen=True)
class FailSafe(Records):
    """What `fail_safe_n` returns.

    Attributes
    ----------
    rosenthal, orwin, rosenberg
        How many unseen studies with no effect would reverse the set, by each method.
    studies, mean_effect, weighted_effect
        The number of studies, and their plain and inverse-variance means.
    alpha, target
        As they were given.

    Examples
    --------
    >>> fail_safe_n([0.4, 0.3], [0.1, 0.2]).to_records()[0]["rosenthal"]
    10
    """

    rosenthal: int
    orwin: int
    rosenberg: int
    studies: int
    mean_effect: float
    weighted_effect: float
    alpha: float
    target: float

    def to_records(self) -> list[dict[str, Any]]:
        return [asdict(self)]


def fail_safe_n(
    effects: Sequence[float], standard_errors: Sequence[float], *, target: float = 0.1, alpha: float = 0.05
) -> FailSafe:
    """Rosenthal's, Orwin's and Rosenberg's fail-safe N, each rounded up and at least 0.

    Parameters
    ----------
    effects, standard_errors
        One of each for every study.
    target
        For Orwin's method, the size of mean effect that counts as trivial.
    alpha
        The significance level.

    Returns
    -------
    FailSafe

    Notes
    -----
    Rosenthal's test is one-sided and Rosenberg's two-sided. Orwin's `target` is a size: it takes the mean's sign.

    Examples
    --------
    >>> found = fail_safe_n([.42, .18, .55, .05, .31, .27, -.08, .49], [.15, .12, .22, .10, .18, .14, .20, .25])
    >>> found.rosenthal, found.orwin, found.rosenberg
    (50, 14, 27)
    """
    alpha, target = checked_alpha(alpha), TARGET.read(target)
    try:
        y, se = np.asarray(effects, dtype=float), np.asarray(standard_errors, dtype=float)
    except (TypeError, ValueError):
        raise InputError("The effects and standard errors must be numbers.", "studies") from None
    if y.ndim != 1 or y.shape != se.shape or not y.size:
        raise InputError("Give at least one study, each with an effect and a standard error.", "studies")
    if (unusable := ~((np.abs(y) < 1e15) & (se > 1e-15) & (se < 1e15))).any():
        raise InputError(f"Study {unusable.argmax() + 1} needs an effect, and a standard error above 0.", "studies")
    weights, count = 1 / se**2, len(y)
    one_sided, two_sided = Normal().quantile(alpha, math.inf), Normal().quantile(alpha / 2, math.inf)

    def whole(needed: float) -> int:
        return max(math.ceil(round(needed, 9)), 0)  # 14.000000000000002 is 14

    return FailSafe(
        whole(((y / se).sum() / one_sided) ** 2 - count),
        whole(count * (abs(y.mean()) - target) / target),
        whole(((weights @ y / two_sided) ** 2 - weights.sum()) / weights.mean()),
        count,
        float(y.mean()),
        float(weights @ y / weights.sum()),
        alpha,
        target,
    )


def listed_studies(text: object) -> list[tuple[str, float, float]]:
    """Each pasted study's name, effect and standard error."""
    grid, studies = STUDIES.read(text), []
    for place, (name, row) in enumerate(zip(grid.names, grid.rows, strict=True), 1):
        if name and len(row) == 3 and row[0] in range(1800, 2200):
            name, row = f"{name} {row[0]:.0f}", row[1:]
        if len(row) != 2:
            raise InputError(f"Study {place} needs two numbers, its effect and its SE, not {len(row)}.", "studies")
        studies.append((name or f"Study {place}", row[0], row[1]))
    return studies


def from_fields(fields: Mapping[str, object]) -> FailSafe:
    _, effects, errors = zip(*listed_studies(fields.get("studies")), strict=True)
    return fail_safe_n(effects, errors, target=TARGET.read(fields.get("target")), alpha=ALPHA.read(fields.get("alpha")))


def studies_text(table: Table, selection: Selection) -> str:
    """Two columns of a table, as the list that `from_fields` reads."""
    selection = samples.checked_selection(ROLES, table, selection)
    effect, se = table.column(*selection["effect"]), table.column(*selection["se"])
    if (gaps := effect.missing | se.missing).any():
        raise InputError(
            f"Row {table.row_number(int(gaps.argmax()))} lacks a number in “{effect.name}” or “{se.name}”."
        )
    return "\n".join(f"Study {row + 1}\t{effect.text(row)}\t{se.text(row)}" for row in range(table.rows))
