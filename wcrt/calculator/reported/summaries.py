"""Two groups' means, SDs and sizes, typed as a textbook gives them."""

import re

from wcrt.calculator.reported.choices import Interpretation
from wcrt.errors import InputError
from wcrt.solver.study import make_study
from wcrt.text.typed import parse_number

_VALUE = r"\s?(?:[12AB]|_\w{1,20})?\s?[=:]\s?([-+−]?(?:\d[\d.,]{0,20}\d|\d|[.,]\d{1,20}))"
_PARTS = {
    name: re.compile(rf"(?<![^\W\d])(?:{spellings}){_VALUE}")
    for name, spellings in (("mean", "M|[Mm]ean|x̄"), ("sd", "SD|sd|s"), ("n", "n|N"))
}
_READINGS = {"student-t": "Two groups", "welch-t": "Two groups (Welch)"}
_HINT = (
    "For two groups, give M, SD and n for each, as in M = 5.2, SD = 1.1, n = 40; M = 4.6, SD = 1.3, n = 45. For one "
    "mean, choose the test family Means."
)


def summary_readings(text: str) -> list[Interpretation]:
    """Empty if the text gives no mean. Raises `InputError` if it gives some, but not two whole groups."""
    found = {name: pattern.findall(text) for name, pattern in _PARTS.items()}
    if not found["mean"]:
        return []
    if any(len(values) != 2 for values in found.values()):
        raise InputError(_HINT)
    inputs = {"d0": 0.0} | {
        f"{name}_{group}": parse_number(value, count=name == "n")
        for name, values in found.items()
        for group, value in zip("ab", values, strict=True)
    }
    note = "The groups are taken to be independent."
    return [
        Interpretation(test, meaning, inputs, (note,), n=make_study(test, inputs).model.n1)
        for test, meaning in _READINGS.items()
    ]
