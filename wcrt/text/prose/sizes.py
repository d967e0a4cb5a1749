"""Sample sizes, numbers invited and response rates that a text mentions. A manuscript's are offered, never assumed."""

import re
from collections import Counter
from dataclasses import dataclass

from wcrt.text.prose.tidy import one_line

_MOST = 4
_COUNT = r"(?<![\d.,])(?P<number>[1-9]\d{0,2}(?:,\d{3}){1,2}|[1-9]\d{1,6})(?![.,]?\d|\s?%)"
_RATE = r"(?<![\d.])(?<!\d,)(?P<number>\d{1,2}(?:[.,]\d{1,2})?)\s?(?:%|per\s?cent)(?!\s?(?:CI\b|confidence))"
_WORD = r"(?:[^\W\d][\w-]{0,20}\s)"
_PEOPLE = (
    r"(?:participants|respondents|responses|subjects|students|undergraduates|adults|employees|patients|people|"
    r"individuals|customers|households|questionnaires|surveys|members|workers|teachers|nurses|physicians|firms)\b"
)
_ASKED = r"(?:invited|sent|mailed|e-?mailed|distributed|contacted|approached)"
# “240 were invited and 100 replied within 14 days” has only one number invited.
_SAME_CLAUSE = rf"(?:(?!(?:and|but|whom|which|yielding|giving|with|responded|replied|completed)\b){_WORD})"
_WHOLE_COUNT = rf"(?<!\d\s){_COUNT}(?!\s\d{{3}}\b)"
_NO_PEOPLE = r"(?![\s-](?:(?:minute|hour|day|week|month|year|time|reminder|item|question)s?|responded|replied)\b)"
_PATTERNS = {
    "invited": (
        rf"\b{_ASKED}(?:\s?[=:]\s?|\s{_SAME_CLAUSE}{{0,5}}?){_WHOLE_COUNT}{_NO_PEOPLE}",
        rf"{_WHOLE_COUNT}{_NO_PEOPLE}\s{_SAME_CLAUSE}{{0,4}}?(?:{_ASKED}\b|invitations)",
    ),
    "n": (
        rf"(?-i:\bN)\s?=\s?{_COUNT}",
        rf"\bsample\s(?:size\s)?(?:of|was|comprised|included|consisted\sof)\s{_COUNT}",
        rf"{_COUNT}\s{_WORD}{{0,2}}?(?:{_PEOPLE}|responded|completed|took\spart|participated)",
    ),
    "rate": (rf"\bresponse\srate\s?[=:]?\s?{_WORD}{{0,3}}\(?{_RATE}", rf"{_RATE}\s{_WORD}?response\srate"),
}


@dataclass(frozen=True)
class Mention:
    kind: str  # “n”, “invited” or “rate”
    number: str
    words: str


def find_sizes(text: str) -> tuple[Mention, ...]:
    """The most often mentioned of each kind come first."""
    found: list[Mention] = []
    taken: set[int] = set()
    for kind, patterns in _PATTERNS.items():
        counts: Counter[str] = Counter()
        words: dict[str, str] = {}
        for pattern in patterns:
            for match in re.finditer(pattern, text, re.IGNORECASE):
                is_year = re.search(r"\b[Ii]n\s(?:19|20)\d\d$", text[max(match.start() - 3, 0) : match.end("number")])
                if match.start("number") not in taken and not is_year:
                    taken.add(match.start("number"))
                    counts[number := match["number"].replace(",", "." if kind == "rate" else "")] += 1
                    words.setdefault(number, one_line(text[max(match.start() - 40, 0) : match.end() + 40]))
        found += [Mention(kind, number, f"…{words[number]}…") for number, _ in counts.most_common(_MOST)]
    return tuple(found)
