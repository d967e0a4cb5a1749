"""An answer in plain sentences."""

import math
from dataclasses import replace

from wcrt.families.correlation import CORRELATION_POOLED, Correlation
from wcrt.present import own_units
from wcrt.present.assumptions import assumption, caveat, gap_clause, holds
from wcrt.present.effects import bound_statement, bound_text, effect_statement, effect_text
from wcrt.present.references import SOFTWARE, WCRT_METHOD
from wcrt.present.supplements import supplement_of
from wcrt.solver.answers import Answer, HowDifferent, HowMany
from wcrt.solver.counts import reversed_by_no_effect
from wcrt.solver.effects import limits
from wcrt.solver.study import Outcome, Study
from wcrt.text import formatting
from wcrt.text.formatting import count, counted

_ON_THE_EDGE = "are on the edge: it depends on how they divide between the groups"
_ROUNDING_UP = 6  # the most people that rounding up two groups adds, unless it misses the first crossing


def side_name(study: Study, side: int) -> str:
    if not study.declaration.directional:
        return "with the observed pattern" if side > 0 else "with the opposite pattern"
    if study.model.null:
        return f"{'above' if side > 0 else 'below'} the null value"
    return f"in the {'positive' if side > 0 else 'negative'} direction"


def outcome_statement(study: Study, outcome: Outcome) -> str:
    statement = study.model.distribution.statement(outcome.statistic, outcome.df)
    return f"{statement}, {formatting.p_statement(outcome.p_value, study.alpha)}"


def response_rate(study: Study, n2: float) -> str:
    return formatting.percent(study.response_rate(n2))


def goal(study: Study, side: int | None = None) -> str:
    """What the result is once it is reversed."""
    if study.min_effect is not None:
        least = effect_text(study, study.model.null + study.side * study.min_effect)
        return f"too small to matter ({study.declaration.scale.symbol} {_beyond(-study.side)} {least})"
    if study.observed.significant:
        return "non-significant"
    return f"significant {side_name(study, side)}" if side and study.either_side else "significant"


def unreversed(study: Study) -> str:
    """What the result is as long as it is not reversed."""
    return "large enough" if study.min_effect is not None else "significant" if study.stands else "non-significant"


def _beyond(side: int) -> str:
    return "above" if side > 0 else "below"


def never_reason(answer: HowMany) -> str | None:
    if answer.counts:
        return None
    if answer.n2_exact is not None:
        return "only a fraction of a person in one group would do it, and no whole numbers do"
    study = answer.study
    toward_side = study.side * (answer.effect2 - study.model.null)
    if study.stands:
        limiting = limits(study).limiting
        if limiting is not None and limits(study).at_count and study.side * (answer.effect2 - limiting) > 0:
            bound = bound_statement(study, limiting, study.side, short_of=answer.effect2)
            return f"with {bound}, they keep it {unreversed(study)}"
        if toward_side > 0:
            return "their effect supports the result"
    elif toward_side == 0:
        return "with no effect of their own, they only dilute it"
    elif toward_side < 0 and not study.either_side:
        return "their effect points away from the direction being tested"
    return "not even a trillion are enough"


def _how_many(answer: HowMany) -> str:
    study = answer.study
    effect = effect_statement(study, answer.effect2, 6)
    effect += f" ({units})" if (units := own_units.phrase(study, answer.effect2)) else ""
    opening = f"Supposing that nonrespondents had {effect},"
    if not answer.counts:
        nobody = f"{opening} no number of them" if answer.supposed else f"No number of nonrespondents with {effect}"
        return f"{nobody} would make this result {goal(study)}: {never_reason(answer)}."
    total = sum(answer.counts)
    split = f" ({count(answer.counts[0])} in A, {count(answer.counts[1])} in B)" if len(answer.counts) > 1 else ""
    needed = f"It would take {counted(total, 'nonrespondent')}{split} with {effect}"
    if answer.supposed:
        needed = f"{opening} it would take {count(total)} of them{split}"
    rate = response_rate(study, total)
    return f"{needed} to make this result {goal(study, answer.side)}, which would mean a response rate of {rate}."


def _how_different(answer: HowDifferent) -> str:
    study = answer.study
    people = f"{counted(answer.n2, 'nonrespondent')} (a response rate of {response_rate(study, answer.n2)})"
    if answer.threshold is None:
        verb = "could not" if answer.reversing == "none" else "would"
        opening, gap = "Whatever their effect", study.declaration.gap
        if gap and not gap.in_sds:
            opening += f", up to the ±{effect_text(study, study.model.effect_range[1])} that the assumed level allows"
        return f"{opening}, {people} {verb} make this result {goal(study)}."
    effect, way = answer.threshold
    bound = ": ".join(filter(None, [bound_statement(study, effect, way), own_units.phrase(study, effect, way)]))
    return f"With {people}, this result becomes {goal(study, way)} if they have {bound}."


def threshold_text(answer: HowDifferent) -> str:
    if answer.threshold:
        return bound_text(answer.study, *answer.threshold)
    return "any" if answer.reversing == "all" else "none"


def limiting_text(study: Study) -> str:
    """Rounded away from the effects that reverse the result, so that none beyond the printed one does."""
    limiting = limits(study).limiting
    return "none" if limiting is None else bound_text(study, limiting, -study.toward_reversal)


def verdict(answer: Answer) -> str:
    return _how_many(answer) if isinstance(answer, HowMany) else _how_different(answer)


def _ratio_range(theta: float) -> str:
    return f"With an SD ratio anywhere from {1 - theta:.4g} to {1 + theta:.4g}"


def last_reversing(answer: HowMany) -> int | None:
    return None if answer.closes is None else math.floor(answer.closes)


def _counts_from(first: int, end: float | None, most: float) -> str | None:
    """The counts up to a real crossing. None if there are not enough people to reach it."""
    if end is None or end >= most:
        return None
    return count(first) + (f" to {count(math.floor(end))}" if end >= first + 1 else "")


def _other_counts(answer: HowMany) -> list[str]:
    study, sentences = answer.study, []
    most = answer.nonrespondents or math.inf  # what more people than there are would do is beside the point
    if answer.n2_needed and answer.n2_exact and answer.n2_needed > answer.n2_exact + _ROUNDING_UP:
        sentences.append(f"As few as {count(math.ceil(answer.n2_exact))} {_ON_THE_EDGE}.")
    if answer.counts and (last := last_reversing(answer)) is not None and last < most:
        # A result that was not significant is reversed on the other side too.
        far = answer.opposite - 1 if answer.opposite and not study.stands and answer.opposite > last else math.inf
        end, again = min(answer.reopens or math.inf, far), f"the result is {unreversed(study)} again"
        if (between := _counts_from(last + 1, end, most)) is None:
            sentences.append(f"With more than {count(last)}, {again}.")
        elif end > last:
            sentences.append(
                f"With {between}, {again}{'' if end == far else ', and more than that reverse it once more'}."
            )
    if answer.opposite is not None and answer.side and answer.opposite <= most:
        counts = _counts_from(answer.opposite, answer.opposite_closes, most) or f"{count(answer.opposite)} or more"
        sentences.append(f"With {counts}, it is significant {side_name(study, -answer.side)}.")
    return sentences


def _count_details(answer: HowMany) -> list[str]:
    study, sentences = answer.study, []
    if answer.nonrespondents is not None:
        outcome = "would reverse it" if answer.reversed_in_fact else "would not reverse it"
        if answer.reversed_in_fact and answer.nonrespondents < (answer.n2_needed or math.inf):
            outcome = _ON_THE_EDGE
        people = counted(answer.nonrespondents, "nonrespondent")
        rate = response_rate(study, answer.nonrespondents)
        combined = study.combined_effect(study.model.split(float(answer.nonrespondents)), answer.effect2)
        sentences.append(
            f"With that effect, the {people} at a response rate of {rate} {outcome} "
            f"(combined {effect_statement(study, combined)})."
        )
    elif answer.combined_effect is not None and study.min_effect is None:
        sentences.append(f"The combined sample would have {effect_statement(study, answer.combined_effect)}.")
    sentences.append(caveat(answer))
    sentences += _other_counts(answer)
    if answer.band:
        least, greatest = answer.band
        if math.isinf(least):
            outcome = "no number reverses it"
        elif math.isinf(greatest):
            outcome = f"it takes at least {count(least)}, and at some ratios no number does"
        else:
            outcome = f"it takes {count(least)}" + (f" to {count(greatest)}" if greatest > least else "")
        sentences.append(f"{_ratio_range(answer.theta)}, {outcome}.")
    return sentences


def _effect_details(answer: HowDifferent) -> list[str]:
    study, sentences = answer.study, [caveat(answer)]
    if answer.combined_effect is not None and study.min_effect is None:
        sentences.append(f"The combined sample would then have {effect_statement(study, answer.combined_effect)}.")
    if study.stands and answer.threshold and reversed_by_no_effect(study, answer.n2):
        sentences.append("It is reversed even if they show no effect at all.")
    if answer.gap_needed and not holds(answer) and not study.model.shifts:
        sentences.append(f"Even with the respondents’ own effect, {gap_clause(study, answer.n2, None)}.")
    if (
        answer.effect2_needed is not None
        and answer.opposite is not None
        and not study.model.impossibility(answer.opposite)
    ):
        size = bound_statement(study, answer.opposite, -study.side)
        sentences.append(f"With {size} it would be significant {side_name(study, -study.side)}.")
    if answer.effect2_needed is not None and answer.extreme is not None:
        size = bound_statement(study, answer.extreme, study.side)
        outcome = goal(study) if study.stands else "non-significant again"
        sentences.append(f"With {size} they inflate the SD so much that the result is {outcome}.")
    if answer.band:
        low, high = answer.band
        span = (
            f"runs from {effect_text(study, low)} to {effect_text(study, high)}"
            if math.isfinite(high - low)
            else "does not always exist"
        )
        sentences.append(f"{_ratio_range(answer.theta)}, the threshold {span}.")
    return sentences


def _usual_test(study: Study) -> str:
    """Where Fisher’s z and the t test that papers print fall on different sides of α."""
    observed = study.observed
    if not (
        isinstance(study.model, Correlation) and study.min_effect is None and 0.1 < observed.p_value / study.alpha < 10
    ):
        return ""
    usual = replace(study, test=CORRELATION_POOLED.id)
    if usual.observed.significant == observed.significant:
        return ""
    return (
        f"This is a close call: by the usual t test, in place of Fisher’s z, the result is "
        f"{'' if usual.observed.significant else 'not '}significant, {outcome_statement(usual, usual.observed)}."
    )


def details(answer: Answer) -> list[str]:
    """What else a careful reader should know, after the verdict."""
    study, supplement, subject = answer.study, supplement_of(answer.study), answer.study.declaration.subject
    sentences = [subject(study.inputs) if subject else "", supplement.caution(study) if supplement else ""]
    sentences.append(_usual_test(study))
    sentences.append("" if study.min_effect is None else "This judges its size alone, and not its significance.")
    sentences += _count_details(answer) if isinstance(answer, HowMany) else _effect_details(answer)
    if bounds := own_units.bounds_text(answer):
        sentences.append(f"Whatever they would have answered, the full sample’s {bounds[0]} lies from {bounds[1]}.")
    return [sentence for sentence in sentences if sentence]


def paragraph(answer: Answer, supposed: str = "") -> str:
    """The answer for a manuscript, in APA style. `supposed` says what the inputs took for granted."""
    study, declaration = answer.study, answer.study.declaration
    tails = f", {'two' if study.either_side else 'one'}-sided" if declaration.directional else ""
    multiple = "equal to" if study.sd_ratio == 1 else f"to {study.sd_ratio:g} times"
    ratio = f" The nonrespondents’ SD was set {multiple} the respondents’." if declaration.has_sd_ratio else ""
    return " ".join(
        [
            f"Among the respondents (N = {count(study.model.n1)}), the result was "
            f"{'' if study.observed.significant else 'not '}significant, "
            f"{own_units.as_printed(study, study.model.effect1)}, {outcome_statement(study, study.observed)} "
            f"({declaration.name.partition(' (')[0]}; α = {formatting.alpha_level(study.alpha)}{tails}).",
            *([supposed] if supposed else []),
            f"We assessed its sensitivity to nonresponse by worst-case resistance testing ({WCRT_METHOD}) in "
            f"{SOFTWARE}.",
            verdict(answer),
            *details(answer),
            f"{assumption(declaration, study, with_level=not caveat(answer))}{ratio}",
            "The analysis measures sensitivity and does not show that nonresponse bias is absent.",
        ]
    )
