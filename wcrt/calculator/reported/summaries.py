"""Two groups' means, SDs and sizes, typed as a textbook gives them."""

import re

from wcrt.calculator.reported.choices import Interpretation
from wcrt.errors import InputError
from wcrt.solver.study import make_study
from wcrt.text.prose.context import word_cues
from wcrt.text.typed import parse_number

_VALUE = (
    r"\s?(?P<group>[12AB]|_\w{1,20})?\s?[=:]\s?(?P<number>[-+−]?(?:\d[\d.,]{0,20}\d|\d|[.,]\d{1,20}))"
    r"(?P<more>\w|[\s:'/]\d)?"  # as in 1 250, 1.2k or 5:30
)
_PARTS = {
    name: re.compile(rf"(?<![^\W\d])(?P<symbol>{spellings}){_VALUE}")
    for name, spellings in (("mean", "M|[Mm]ean|x̄"), ("sd", "SD|sd|s"), ("n", "n|N"))
}
_READINGS = {"student-t": "Two groups", "welch-t": "Two groups (Welch)"}
_HINT = (
    "For two independent groups, give M, SD and n for each, as in M = 5.2, SD = 1.1, n = 40; M = 4.6, SD = 1.3, "
    "n = 45. For one mean or for pairs, choose the test family Means."
)


def _in_order(found: list[re.Match[str]], groups: list[str | None]) -> list[str]:
    """One quantity's two numbers, in the order of the means. An n beside an N is a group beside the whole."""
    if len(found) != 2 or any(each["more"] for each in found) or {each["symbol"] for each in found} == {"n", "N"}:
        raise InputError(_HINT)
    own = [each["group"] for each in found]
    if any(own) and own not in (groups, groups[::-1]):
        raise InputError(_HINT)
    return [each["number"] for each in found[:: -1 if any(own) and own != groups else 1]]


def summary_readings(text: str) -> list[Interpretation]:
    """Empty if the text gives no mean. Raises `InputError` if it gives some, but not two whole groups."""
    found = {name: list(pattern.finditer(text)) for name, pattern in _PARTS.items()}
    if not found["mean"]:
        return []
    if "paired" in word_cues(text):
        raise InputError(_HINT)
    inputs = {"d0": 0.0} | {
        f"{name}_{group}": parse_number(number, count=name == "n")
        for name, matches in found.items()
        for group, number in zip("ab", _in_order(matches, [each["group"] for each in found["mean"]]), strict=True)
    }
    note = "The groups are taken to be independent."
    return [
        Interpretation(test, meaning, inputs, (note,), n=make_study(test, inputs).model.n1)
        for test, meaning in _READINGS.items()
    ]
