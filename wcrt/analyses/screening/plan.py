"""The comparisons and scenarios to screen."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from wcrt.data.suggest.names import is_bookkeeping
from wcrt.errors import InputError
from wcrt.solver.comparison import Comparison
from wcrt.solver.study import nonrespondents_at
from wcrt.tables import Table
from wcrt.text.parameters import (
    ALPHA,
    BOOTSTRAP,
    N2,
    RATE_PERCENT,
    RESPONSE_RATE,
    SEED,
    Parameter,
    checked_alpha,
    examples,
)

DAMPING = Parameter(
    "damping",
    "Damping",
    "How far the damped trend carries on into the nonrespondents: 0 stops it at the last respondent, 1 never does.",
    low=0,
    high=1,
    default=0.5,
    example="0.5",
)
SETTINGS = (
    Parameter(
        "rates",
        "Supposed rates (%)",
        "Response rates to suppose in the Scenarios table, such as 50; 25; 10.",
        "text",
        optional=True,
        example="50; 25; 10",
    ),
    Parameter(
        "nonrespondents",
        "Or numbers missing",
        "Numbers of nonrespondents to suppose, as well as or instead of the rates, such as 415; 1245.",
        "text",
        optional=True,
    ),
    Parameter(
        "alpha",
        "α",
        "The significance level. Any further ones, as in .05; .01, appear in the Scenarios table.",
        "text",
        example=".05; .01",
    ),
    DAMPING,
    BOOTSTRAP,
    SEED,
)


@dataclass(frozen=True)
class Scenarios:
    response_rates: tuple[float, ...] = ()
    nonrespondents: tuple[int, ...] = ()
    alphas: tuple[float, ...] = (0.05,)
    damping: float = 0.5
    bootstrap: int = 1000
    seed: int = 1

    @property
    def are_the_papers(self) -> bool:
        """Whether these are still the rates that a new project starts with."""
        return not self.nonrespondents and self.response_rates == SurveyPlan().scenarios().response_rates

    def counts(self, n1: float) -> list[int]:
        return list(dict.fromkeys([*(nonrespondents_at(n1, r) for r in self.response_rates), *self.nonrespondents]))


@dataclass(frozen=True)
class SurveyPlan:
    comparisons: tuple[Comparison, ...] = ()
    fields: Mapping[str, str] = field(default_factory=lambda: examples(SETTINGS))

    def scenarios(self) -> Scenarios:
        rates, counts, alphas = (
            replace(kind, name=name).read_list(self.fields.get(name, ""))
            for kind, name in ((RATE_PERCENT, "rates"), (N2, "nonrespondents"), (ALPHA, "alpha"))
        )
        settings = (self.fields.get(name) for name in ("damping", "bootstrap", "seed"))
        return checked_scenarios([rate / 100 for rate in rates], counts, alphas, *settings)


def checked_scenarios(
    rates: Sequence[object],
    counts: Sequence[object],
    alphas: Sequence[object],
    damping: object = None,
    bootstrap: object = None,
    seed: object = None,
) -> Scenarios:
    if len(alphas) == 0:
        raise InputError("Give at least one α.", "alpha")
    return Scenarios(
        tuple(map(replace(RESPONSE_RATE, optional=False).read, rates)),
        tuple(int(replace(N2, name="nonrespondents", optional=False).read(count)) for count in counts),
        tuple(dict.fromkeys(map(checked_alpha, alphas))),
        DAMPING.read(damping),
        int(BOOTSTRAP.read(bootstrap)),
        int(SEED.read(seed)),
    )


def likely_test(table: Table) -> str:
    """The test to offer first. Answers in words alone have no mean to compare."""
    has_amounts = any(column.kind == "number" and not is_bookkeeping(column) for column in table.columns)
    return "welch-t" if has_amounts else "chi-square"
