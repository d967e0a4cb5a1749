"""The findings in words. A finding counts as at risk only by its grade."""

import math
from collections.abc import Sequence

from wcrt.analyses.screening.findings import DRIFT_LEVEL, Screened, Screening
from wcrt.analyses.screening.sheets import reversed_by_no_effect
from wcrt.base.citing import about
from wcrt.data import account
from wcrt.present import own_units
from wcrt.present.assumptions import gap_clause, gap_size
from wcrt.present.effects import bound_statement, effect_statement, effect_text
from wcrt.present.references import SOFTWARE, WCRT_METHOD
from wcrt.present.verdict import outcome_statement
from wcrt.solver.answers import how_different, how_many
from wcrt.solver.gap import gap_needed
from wcrt.text import formatting
from wcrt.text.formatting import count, counted, listed

REFERENCES = {
    "Armstrong & Overton, 1977": "Armstrong, J. S., & Overton, T. S. (1977). Estimating nonresponse bias in mail "
    "surveys. Journal of Marketing Research, 14(3), 396–402.",
    "Westfall & Young, 1993": "Westfall, P. H., & Young, S. S. (1993). Resampling-based multiple testing: Examples and "
    "methods for p-value adjustment. Wiley.",
}
LIMITS = (
    "Late respondents need not resemble nonrespondents, so these checks measure sensitivity and do not show that "
    "nonresponse bias is absent."
)
_LIMITS_WITHOUT_WAVES = "These checks measure sensitivity and do not show that nonresponse bias is absent."
NOBODY_MISSING = "Nobody is missing, so there are no nonrespondents to reverse anything."
_NAMED = 3  # findings that a sentence gives in full


def significant_rows(screening: Screening) -> list[Screened]:
    """The weakest first."""
    rows = (row for row in screening.main if row.study.observed.significant)
    return sorted(rows, key=lambda row: abs(row.study.observed.statistic) / row.study.observed.critical)


def is_census(screening: Screening) -> bool:
    """Whether everyone invited is in every finding."""
    return bool(screening.invited) and not any(row.nonrespondents for row in screening.main)


def _name(row: Screened) -> str:
    """A column may be named by its whole question, which the tables give in full."""
    title = row.finding.title
    for name in row.finding.comparison.columns:
        title = title.replace(name, formatting.shortened(name, 40))
    return title


def _titles(rows: Sequence[Screened], most: int) -> str:
    return listed([_name(row) for row in rows], limit=most + 1)


def _missing(rows: Sequence[Screened]) -> str:
    least, most = min(row.nonrespondents for row in rows), max(row.nonrespondents for row in rows)
    return counted(most, "person", "people") if least == most else f"{count(least)} to {count(most)} people"


def _at_risk_clause(at_risk: int, graded: int, total: int) -> str:
    if not graded:
        return "There are too few rows to judge their waves."
    if at_risk:
        return f"{count(at_risk)} {'is' if at_risk == 1 else 'are'} at risk from a real drift among late respondents."
    subject = "it" if total == 1 else "none" if graded == total else f"none of the {count(graded)} with waves"
    return f"The late respondents {'do not put' if total == 1 else 'put'} {subject} at risk."


def _nothing_significant(screening: Screening) -> str:
    if not screening.findings:
        return "There are no findings yet. Define two or more scales, or add a test."
    total = len(screening.findings)
    subject = "The result is not" if total == 1 else f"None of the {count(total)} results is"
    return f"{subject} significant, so nonrespondents have no finding to reverse."


def verdict(screening: Screening) -> str:
    if not (rows := significant_rows(screening)):
        return _nothing_significant(screening)
    found = counted(len(rows), "significant finding")
    if not screening.invited:
        return (
            f"{found}. Enter how many people were invited, to see what would reverse "
            f"{'it' if len(rows) == 1 else 'them'}."
        )
    if is_census(screening):
        return f"{found}. {NOBODY_MISSING}"
    lost = sum(map(reversed_by_no_effect, rows))
    grades, at_risk = [row.grade for row in rows if row.grade], [row for row in rows if row.grade == "at-risk"]
    sentences = [
        f"{found}, with {_missing(rows)} missing.",
        f"{count(lost)} would be reversed if they showed no effect." if lost else "",
        _at_risk_clause(len(at_risk), len(grades), len(rows)) if screening.survey.rule.has_waves else "",
        "That is a close call." if at_risk and all(row.drift and row.drift.is_borderline for row in at_risk) else "",
    ]
    return " ".join(filter(None, sentences))


def scenarios_verdict(screening: Screening) -> str:
    """For a command that gives rates or counts in place of the number invited."""
    rows = [row for row in screening.supposed if row.study.observed.significant]
    if not rows:
        return _nothing_significant(screening)
    total, graded = len({row.finding for row in rows}), len({row.finding for row in rows if row.grade})
    at_risk = [row for row in rows if row.grade == "at-risk"]
    text = f"{counted(total, 'significant finding')}."
    if screening.survey.rule.has_waves:
        text += f" {_at_risk_clause(len({row.finding for row in at_risk}), graded, total)}"
    if at_risk:
        highest = max(row.study.response_rate(row.nonrespondents) for row in at_risk)
        text += f" The highest response rate at which any is, of those given, is {formatting.percent(highest)}."
    return text


def _threshold(row: Screened) -> str:
    """The effect among the missing that reverses it, in the user's units too; empty if there is none."""
    if not row.nonrespondents or not (threshold := how_different(row.study, row.nonrespondents).threshold):
        return ""
    units = own_units.phrase(row.study, *threshold)
    return bound_statement(row.study, *threshold) + (f" ({units})" if units else "")


def _observed(row: Screened) -> str:
    model = row.study.model
    return f"{_name(row)} ({effect_statement(row.study, model.effect1)}, n = {count(model.n1)})"


def _drift(row: Screened) -> str:
    waves, drift = row.finding.waves, row.drift
    assert waves and drift
    close = ", a borderline value" if drift.is_borderline else ""
    return (
        f"{effect_statement(row.study, waves.early)} early and {effect_text(row.study, waves.late)} late, adjusted "
        f"{formatting.p_statement(drift.p_adjusted, DRIFT_LEVEL)}{close}"
    )


def finding_account(row: Screened) -> str:
    """One finding: its test, its threshold, its gap and its waves."""
    study, waves = row.study, row.finding.waves
    sentences = [
        f"{study.declaration.name}: {effect_statement(study, study.model.effect1)}, "
        f"{outcome_statement(study, study.observed)}."
    ]
    if threshold := _threshold(row):
        change = "is reversed" if study.observed.significant else "becomes significant"
        sentences.append(f"It {change} if the {count(row.nonrespondents)} missing have {threshold}.")
    if row.nonrespondents and study.observed.significant and study.declaration.gap:
        sentences.append(f"With the respondents’ own effect, {gap_clause(study, row.nonrespondents, None)}.")
    if waves and row.drift:
        sentences.append(
            f"The waves have {count(waves.early_n)} and {count(waves.late_n)} rows, with {_drift(row)} for a drift "
            "towards no effect."
        )
    return " ".join(sentences)


def drift_tests(row: Screened) -> list[str]:
    """What each p of its drift is for."""
    if not (drift := row.drift):
        return []
    adjusted, alone, either = (
        formatting.p_statement(p, DRIFT_LEVEL) for p in (drift.p_adjusted, drift.p, drift.early_late_p)
    )
    return [
        f"The wave evidence goes by the adjusted {adjusted}, which allows for your having looked at every significant "
        f"finding. Had you chosen this one beforehand, use {alone}. To say whether its waves differ in either "
        f"direction, use {either}."
    ]


def rate_sentence(screening: Screening) -> str:
    usable, invited = screening.usable, screening.invited
    if invited is None:
        return f"There were {counted(usable, 'usable response')}."
    rate = formatting.percent(usable / invited)
    return f"Of {count(invited)} people invited, {count(usable)} gave usable answers, a response rate of {rate}."


def sizes_sentences(screening: Screening) -> list[str]:
    """Why a finding's n is not the number of usable responses, which the sentence before has given."""
    sizes, usable = [finding.study.model.n1 for finding in screening.findings], screening.usable
    if all(size == usable for size in sizes):
        return []
    span = " to ".join(dict.fromkeys(map(count, (min(sizes), max(sizes)))))
    subject = "The result uses" if len(sizes) == 1 else "Each result uses"
    if max(sizes) <= usable:
        weighted = screening.survey.view.weighted
        counting = " and a weight above 0" if weighted and not weighted.design.weights.all() else ""
        return [f"{subject} the responses with its measures{counting} (n = {span})."]
    scored = "a score on some scale" if screening.survey.view.settings.pairwise else "a score on every scale"
    return [
        f"Those {count(usable)} have {scored}. Other tests also use responses that do not, so the results have "
        f"n = {span}."
    ]


def _supposed_counts(rows: Sequence[Screened]) -> list[str]:
    needed = [how_many(row.study, row.study.model.null).n2_needed or math.inf for row in rows]
    least, row = min(zip(needed, rows, strict=True), key=lambda each: each[0])
    takes = f"it would take {count(least)} of them" if math.isfinite(least) else "no number of them would be enough"
    subject = _observed(row) if len(rows) == 1 else f"the weakest, {_observed(row)},"
    return [
        f"Supposing that nonrespondents showed no effect and had the respondents’ means, {takes} to make {subject} "
        "non-significant."
    ]


def _needed_effects(rows: Sequence[Screened], most: int) -> list[str]:
    """For the weakest few."""
    first = {row: _threshold(row) for row in rows[: max(most, 1)]}
    named, sentences = [row for row in first if first[row]], []
    for opening, is_lost in (("Any", True), ("No", False)):
        if some := [row for row in first if row not in named and reversed_by_no_effect(row) == is_lost]:
            sentences.append(f"{opening} effect among the missing would by itself reverse {_titles(some, len(some))}.")
    if not named:
        return sentences
    pronoun = "it" if len(named) == 1 else "them"
    if len(named) == len(rows):
        subject = pronoun
    elif sentences:
        subject = "another" if len(named) == 1 else f"{len(named)} others"
    else:
        subject = "the weakest" if len(named) == 1 else f"the {len(named)} weakest"
    meaning = f" (make {pronoun} non-significant)" if most else ""
    effects = listed([f"{first[row]} for {_observed(row)}" for row in named])
    return [*sentences, f"To reverse {subject}{meaning}, the {_missing(named)} missing would need {effects}."]


def _thresholds(rows: Sequence[Screened], most: int) -> list[str]:
    if whole := [row for row in rows if not row.nonrespondents]:
        if len(whole) == len(rows):
            return [NOBODY_MISSING]
        others = [row for row in rows if row not in whole]
        return [
            f"Nobody is missing from {_titles(whole, most)}; what follows is of the rest.",
            *_thresholds(others, most),
        ]
    sentences = _needed_effects(rows, most)
    if lost := [row for row in rows if reversed_by_no_effect(row)]:
        which = "it" if len(rows) == 1 else "all" if len(lost) == len(rows) else _titles(lost, most)
        sentences.append(f"If the missing showed no effect, {which} would become non-significant.")
    else:
        row = rows[0]
        combined = row.study.combined_effect(row.study.model.split(float(row.nonrespondents)), row.study.model.null)
        subject = "it would remain significant," if len(rows) == 1 else "all would remain significant, the weakest"
        sentences.append(f"If the missing showed no effect, {subject} at {effect_statement(row.study, combined)}.")
    text = "This assumes that they are otherwise like the respondents"
    if any(row.finding.comparison.is_between_groups for row in rows):
        text += ", and that the groups compared had one response rate"
    return [*sentences, f"{text}{_smallest_gap(rows, with_no_effect=not lost)}."]


def _smallest_gap(rows: Sequence[Screened], *, with_no_effect: bool) -> str:
    """A clause with the gap that belongs to the claim just made: that all hold with no effect, or else at their own."""
    effect2 = {row: row.study.model.null if with_no_effect else None for row in rows}
    gaps = [(gap, row) for row in rows if (gap := gap_needed(row.study, row.nonrespondents, effect2[row])) is not None]
    if not gaps:
        return ""
    gap, row = min(gaps, key=lambda each: each[0])
    if gap == 0:
        return f". Even so, a test of the pooled rows, in place of Fisher’s z, would reverse {_name(row)}"
    when = "then" if with_no_effect else "by itself"
    return f": a gap of {gap_size(row.study, gap)} in their means could {when} reverse {_name(row)}"


def _waves(screening: Screening, rows: Sequence[Screened], most: int) -> list[str]:
    if not screening.survey.rule.has_waves:
        return [account.NO_ORDER]
    if is_census(screening) or not (graded := [row for row in rows if row.drift]):
        return []
    orders = max(row.drift.orders for row in graded if row.drift)
    shuffles = "wave swaps within clusters" if screening.weighting.cluster else "shuffles of the order"
    sentences = [
        "We compared early and late respondents’ effects (Armstrong & Overton, 1977), by "
        f"{screening.survey.rule.describe()}, testing each drift against {count(orders)} {shuffles}"
        f"{' and adjusting for their number' if graded[1:] else ''} (Westfall & Young, 1993)."
    ]
    sentences += account.order_cautions(screening.survey.view)
    if untested := [row for row in rows if not row.drift]:
        sentences.append(f"The waves of {_titles(untested, most)} could not be compared.")
    real = [row for row in graded if row.drift and row.drift.is_real]
    at_risk = [row for row in real if row.grade == "at-risk"]

    def described(some: Sequence[Screened]) -> str:
        return listed([f"{_name(row)} ({_drift(row)})" for row in some], limit=max(most, 1))

    if at_risk:
        verb, them = ("is", "it") if len(at_risk) == 1 else ("are", "them")
        risk = f"{described(at_risk)} {verb} at risk: the drift would reverse {them} if it went on among the missing."
        sentences.append(about("at risk", risk))
    if mild := [row for row in real if row not in at_risk]:
        outcome = ", though not enough to be reversed" if all(row.nonrespondents for row in mild) else ""
        sentences.append(f"{described(mild)} weakened by more than chance{outcome}.")
    if len(real) < len(graded):
        sentences.append(
            f"No {'other ' if real else ''}{'tested ' if untested else ''}finding weakened by more than chance."
        )
    if chance := [row for row in graded if row.grade == "chance"]:
        sentences.append(f"Projecting those chance drifts would reverse {_titles(chance, most)}.")
    return sentences


def sensitivity_paragraphs(screening: Screening, most: int = _NAMED) -> list[list[str]]:
    """The thresholds, and then the waves. `most` is how many findings a sentence gives in full."""
    if not (rows := significant_rows(screening)):
        return [[about("findings", _nothing_significant(screening))]]
    alpha, others = formatting.alpha_level(screening.scenarios.alphas[0]), len(screening.findings) - len(rows)
    tested = counted(len(rows), "significant finding") + f" (α = {alpha}"
    tested += f"; {counted(others, 'other')} non-significant)" if others else ")"
    method = about("findings", f"We examined {tested} by worst-case resistance testing ({WCRT_METHOD}) in {SOFTWARE}.")
    thresholds = _thresholds(rows, most) if screening.invited else _supposed_counts(rows)
    return [[method, *thresholds], *filter(None, [_waves(screening, rows, most)])]


def limits(screening: Screening) -> list[str]:
    if is_census(screening):
        return []
    return [LIMITS if screening.survey.rule.has_waves else _LIMITS_WITHOUT_WAVES]


def paragraphs(screening: Screening) -> list[list[str]]:
    """The whole section, where the Response step adds nothing."""
    exclusions = filter(None, [account.exclusions_sentence(screening.survey.view.cleaned)])
    found = sensitivity_paragraphs(screening)
    found[0][:0] = [*exclusions, rate_sentence(screening), *sizes_sentences(screening)]
    found[-1] += limits(screening)
    return found


def paragraph(screening: Screening) -> str:
    return "\n\n".join(map(" ".join, paragraphs(screening)))
