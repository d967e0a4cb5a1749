"""What every version of the format has had, unchanged. Never change these: users have such files."""

from typing import Literal

from msgspec import Struct

Fields = dict[str, str]
Selection = dict[str, tuple[str, ...]]


class Strict(Struct, forbid_unknown_fields=True):
    pass


class Question(Strict):
    cause: str
    option: str
    choices: tuple[tuple[str, str], ...]


class Waves(Strict):
    early: float
    late: float
    early_n: int
    late_n: int
    damping: float


class Origin(Strict):
    title: str
    waves: Waves | None


class Calculator(Strict):
    test: str
    question: Literal["how-many", "how-different"]
    common: Fields
    by_test: dict[str, Fields]
    origin: Origin | None
    edited: bool


class Comparison(Strict):
    test: str
    selection: Selection
    hypothesis: dict[str, float]
    alternative: str


class Entry(Strict):
    time: str
    title: str
    text: str
    command: str
