"""What the user has given on the Batch page."""

from dataclasses import dataclass, replace

from wcrt.data.dataset import Dataset
from wcrt.errors import InputError
from wcrt.text import parameters
from wcrt.text.parameters import ALPHA, MAX_N, RATE_PERCENT, Parameter, checked_alpha, read_all
from wcrt.text.prose.passages import Passage
from wcrt.text.prose.sizes import Mention

SIZE = Parameter(
    "n",
    "Sample size",
    "The number of respondents. It serves each result that does not show its own n, and helps to choose the test.",
    "count",
    2,
    MAX_N,
    optional=True,
)
INVITED = replace(
    parameters.INVITED, help=f"{parameters.INVITED.help} Those who are not in a result’s n count as its nonrespondents."
)
RATE = replace(
    RATE_PERCENT,
    name="rate",
    label="or response rate (%)",
    help="Respondents as a percentage of those asked. It serves each result that asks no question of its own.",
)
LEVEL = replace(ALPHA, help="The significance level of the paper’s tests.")
FIELDS = (SIZE, INVITED, RATE, LEVEL)


@dataclass(frozen=True)
class Entry(Passage):
    """One result of a manuscript, with the user's corrections. An empty one leaves it to the text or the page."""

    test: str = ""
    n: str = ""
    missing: str = ""


@dataclass(frozen=True)
class Manuscript:
    name: str
    entries: tuple[Entry, ...]
    mentions: tuple[Mention, ...] = ()


@dataclass(frozen=True)
class Survey:
    """What holds for all the results. None means that the user has not said."""

    n: float | None = None
    invited: float | None = None
    rate: float | None = None
    alpha: float = 0.05

    @property
    def whole_rate(self) -> float | None:
        return self.rate or (self.n / self.invited if self.n and self.invited and self.invited > self.n else None)


@dataclass(frozen=True)
class BatchForm:
    """It holds a table of studies or a manuscript, never both."""

    studies: Dataset | None = None
    rate: str = ""
    invited: str = ""
    manuscript: Manuscript | None = None
    n: str = ""
    alpha: str = ""

    @property
    def name(self) -> str | None:
        source = self.manuscript or self.studies
        return source.name if source else None

    @property
    def texts(self) -> dict[str, str]:
        return {parameter.name: getattr(self, parameter.name) for parameter in FIELDS}

    def with_text(self, name: str, text: str) -> "BatchForm":
        """The number invited and the rate say the same thing, so each replaces the other."""
        other = {INVITED.name: {RATE.name: ""}, RATE.name: {INVITED.name: ""}}.get(name, {})
        texts = self.texts | other | {name: text}
        return replace(self, n=texts["n"], invited=texts["invited"], rate=texts["rate"], alpha=texts["alpha"])

    def survey(self) -> Survey:
        values, errors = read_all(FIELDS, self.texts)
        for name, reason in errors.items():
            raise InputError(reason, name)
        rate = values["rate"] and values["rate"] / 100
        return checked(Survey(values["n"], values["invited"], rate, values["alpha"]))


def checked(survey: Survey) -> Survey:
    if survey.n and survey.invited and survey.invited <= survey.n:
        raise InputError("Must be more than the sample size.", INVITED.name)
    return replace(survey, alpha=checked_alpha(survey.alpha))
