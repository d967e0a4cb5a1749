"""Suggesting scores for answers that are stored as words."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from wcrt.tables.words import fold


@dataclass(frozen=True)
class Scale:
    topic: str
    scores: Mapping[str, int]


def _scale(topic: str, steps: str, first: int = 1) -> Scale:
    """`steps` runs from low to high, with "<" between steps and "/" between wordings of one step."""
    ranked = enumerate(steps.split("<"), first)
    return Scale(topic, {wording.strip(): score for score, step in ranked for wording in step.split("/")})


def _two_sided(topic: str, low: str, high: str, *middles: str) -> list[Scale]:
    """The usual five- and seven-point scales between two opposites."""

    def degree(adverbs: str, word: str) -> str:
        return "/".join(f"{adverb} {word}/{word} {adverb}" for adverb in adverbs.split(","))

    strong = "strongly,very,extremely,completely,totally,highly,entirely,definitely"
    mild = "somewhat,slightly,mildly,a little,fairly,rather,partly,partially,tend to,more or less"
    pairs = (f"neither {a} {link} {b}" for a, b in ((low, high), (high, low)) for link in ("nor", "or"))
    middle = "/".join(["neutral", "neither", "undecided", *middles, *pairs])
    ladders = (
        [(strong,), (mild, "")],
        [(strong,), ("moderately,mostly",)],
        [(strong,), ("moderately,mostly", ""), (mild,)],
        [("extremely,completely,totally",), ("very,strongly,mostly",), (mild, "moderately", "")],
    )
    scales = []
    for ladder in ladders:
        lows, highs = (["/".join(degree(each, word) for each in step) for step in ladder] for word in (low, high))
        scales.append(_scale(topic, "<".join([*lows, middle, *reversed(highs)])))
    return scales


def _one_sided(topic: str, word: str) -> list[Scale]:
    none = f"not at all {word}/not {word} at all/not at all"
    ladders = (
        f"{none}/not {word} < slightly _/a little _/not so _/not very _/not too _ < moderately _/somewhat _/fairly _"
        " < very _ < extremely _",
        f"{none}/not {word}/un_ < slightly _/of little importance < moderately _/somewhat _/fairly _ < _ < very _",
        f"{none} < slightly _ < somewhat _ < very _/quite _ < extremely _",
    )
    return [_scale(topic, ladder.replace("_", word)) for ladder in ladders]


# Where several fit the words equally well the first is used, so the commoner come first.
_SCALES = (
    *_two_sided("agreement", "disagree", "agree"),
    *_two_sided("satisfaction", "dissatisfied", "satisfied"),
    *_two_sided("satisfaction", "unsatisfied", "satisfied"),
    *_two_sided("likelihood", "unlikely", "likely"),
    *_one_sided("importance", "important"),
    *_two_sided("importance", "unimportant", "important"),
    *_one_sided("satisfaction", "satisfied"),
    *_one_sided("likelihood", "likely"),
    _scale("likelihood", "definitely not < probably not < might or might not/possibly < probably/probably yes"
           " < definitely/definitely yes"),
    _scale("frequency", "never < rarely/seldom/hardly ever < sometimes/occasionally < often/frequently/usually"
           " < always/very often/very frequently/almost always/all the time"),
    _scale("frequency", "never < sometimes < about half the time < most of the time < always"),
    _scale("frequency", "never < rarely/seldom < sometimes/occasionally < often/frequently < very often < always"),
    _scale("frequency", "never < almost never < sometimes < fairly often < very often"),
    _scale("frequency", "never < very rarely < rarely < occasionally < frequently < very frequently"),
    _scale("frequency", "never < rarely < occasionally < sometimes < frequently/often < usually < always/every time"),
    _scale("frequency", "never < rarely < occasionally < somewhat frequently < frequently < very frequently"),
    _scale("frequency", "never < yearly/once a year < monthly/once a month < weekly/once a week < daily/every day"),
    _scale("frequency", "not at all < several days < more than half the days < nearly every day", first=0),
    _scale("quality", "poor < fair < good < very good < excellent"),
    _scale("quality", "very poor/very bad/terrible < poor/bad < fair/average/acceptable/neutral/ok < good"
           " < very good/excellent"),
    _scale("quality", "very poor < poor < fair/average < good < very good < excellent"),
    _scale("amount", "not at all/none at all/none < a little/slightly < a moderate amount/moderately/somewhat"
           " < a lot/very/quite a bit < a great deal/extremely/very much"),
    _scale("level", "very low < low < medium/moderate/average < high < very high"),
    _scale("yes or no", "no/n < yes/y", first=0),
    _scale("true or false", "false < true", first=0),
    _scale("ticked", "unchecked/not selected < checked/selected", first=0),
)  # fmt: skip
_NO_ANSWER = re.compile(
    r"(?:i )?(?:do not|don'?t) know|not sure|unsure|no opinion|no answer|not applicable|n/?a|does not apply|refused"
    r"|(?:i )?prefer not to (?:say|answer)|can'?t say"
)
# "1 - Poor", "(1) Poor", "1 Poor" or "Poor (1)", but neither "18-24" nor "1 to 2 years".
_LEADING = re.compile(r"\(?([-+]?\d{1,3})(?:\)|\s*[-–—=:.]|\s)\s*\(?(?!(?:to|or|and)\b)([^\W\d_].*?)\)?")
_TRAILING = re.compile(r"([^\W\d_]\D*?)\s*(?:\(([-+]?\d{1,3})\)|[=:] ?([-+]?\d{1,3}))")


def suggest_scores(words: Iterable[str]) -> dict[str, float | None]:
    """A score for each word, from low to high, followed by the words that get None.

    Scores are places on the full scale, so an option that nobody chose leaves its gap.
    """
    keys = {word: _key(word) for word in words}
    numbered = {key: score for key in keys.values() if (score := _own_number(key)) is not None}
    scale = best_scale(keys.values())
    known: Mapping[str, float] = scale.scores if scale and len(_hits(scale, keys.values())) > len(numbered) else {}
    scores = {word: numbered.get(key, known.get(key)) for word, key in keys.items()}
    ranked = sorted(scores.items(), key=lambda item: (item[1] is None, item[1] or 0))
    return {word: None if score is None else float(score) for word, score in ranked}


def best_scale(words: Iterable[str]) -> Scale | None:
    """The known scale that tells the most of these words apart, if it covers at least half of them."""
    keys = {key for key in map(_key, words) if not _NO_ANSWER.fullmatch(key)}
    best = max(_SCALES, key=lambda scale: (len(hits := _hits(scale, keys)), len(set(hits))))
    hits = _hits(best, keys)
    return best if hits and 2 * len(hits) >= len(keys) else None


def _hits(scale: Scale, keys: Collection[str]) -> list[int]:
    return [scale.scores[key] for key in keys if key in scale.scores]


def _key(word: str) -> str:
    return fold(word).replace("−", "-").rstrip(".!")


def _own_number(key: str) -> float | None:
    if match := _LEADING.fullmatch(key):
        number, label = match[1], match[2]
    elif match := _TRAILING.fullmatch(key):
        number, label = match[2] or match[3], match[1]
    else:
        return None
    return None if _NO_ANSWER.fullmatch(label) else float(number)
