"""Two independent means: Student's t, Welch's t and the z test."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np

from wcrt.base.arrays import Floats, Indices, Numbers
from wcrt.families.answer_scale import answer_limits, check_within
from wcrt.families.moments import group_shares, merge_steps, merged_variance, standardised_effect, variance_terms
from wcrt.families.quotient import MergedMean, Quotient
from wcrt.families.reported import P_INPUTS, statistic_from_p, statistic_input
from wcrt.stats import samples
from wcrt.stats.assumptions import ANSWER_LIMITS, MIN_EFFECT, SHARE_A, SHIFT
from wcrt.stats.declaration import (
    Bar,
    Declaration,
    Determined,
    EffectScale,
    Gap,
    Inputs,
    Notation,
    OwnUnits,
    Source,
    Span,
    WorkingStep,
)
from wcrt.stats.distributions import Distribution, Normal, StudentT
from wcrt.stats.measures import FromSums, Terms
from wcrt.stats.samples import Design, Role, Sample, Selection
from wcrt.tables.model import Table
from wcrt.text import parameters
from wcrt.text.formatting import operand as o
from wcrt.text.parameters import SD_RATIO, Parameter
from wcrt.text.reported import Reported
from wcrt.text.typed import difference

Method = Literal["student", "welch", "z"]
_MOST_ROUNDS = 8


def _pooled_sd(inputs: Inputs) -> float:
    df_a, df_b = inputs["n_a"] - 1, inputs["n_b"] - 1
    return math.sqrt((df_a * inputs["sd_a"] ** 2 + df_b * inputs["sd_b"] ** 2) / (df_a + df_b))


def _distribution(method: Method) -> Distribution:
    return Normal() if method == "z" else StudentT()


def _welch_df(error_a: Numbers, error_b: Numbers, total_a: Numbers, total_b: Numbers) -> Numbers:
    error = error_a + error_b
    return error * error / (error_a * error_a / (total_a - 1) + error_b * error_b / (total_b - 1))


class _Part(NamedTuple):
    """One group's share of a variance: within + between·(g + offset)²."""

    total: Numbers
    within: Numbers
    between: Numbers
    offset: Numbers

    def at(self, g: Floats) -> Numbers:
        return np.square(g + self.offset) * self.between + self.within


class TwoMeans(MergedMean):
    def __init__(self, method: Method, inputs: Inputs) -> None:
        self.method, self.inputs, self.distribution = method, inputs, _distribution(method)
        self.sizes = inputs["n_a"], inputs["n_b"]
        self.n1 = sum(self.sizes)
        self.shares = group_shares(inputs)
        self.shifts = {"shift": inputs["shift"]} if inputs.get("shift") else {}
        self.limits = answer_limits(inputs)
        check_within(self.limits, inputs["mean_a"], inputs["mean_b"])
        self.pooled_sd = _pooled_sd(inputs)
        distance = difference(inputs["mean_a"], inputs["mean_b"], inputs["d0"])
        self.effect1 = standardised_effect(distance, self.pooled_sd, "sd_a")
        self.variances = (inputs["sd_a"] / self.pooled_sd) ** 2, (inputs["sd_b"] / self.pooled_sd) ** 2

    def _merged(self, counts: tuple[Numbers, ...], effect2: Numbers, sd_ratio: Numbers) -> tuple[Numbers, ...]:
        # In pooled SDs. With no shift, both groups of nonrespondents are `apart` from their own respondents.
        (n_a, n_b), (n2_a, n2_b), (var_a, var_b) = self.sizes, counts, self.variances
        difference2 = effect2 * sd_ratio
        apart_a = apart_b = apart = (self.effect1 - difference2) / 2
        total_a, total_b = n_a + n2_a, n_b + n2_b
        kept_a, kept_b = n_a / total_a, n_b / total_b
        distance = difference2 + apart * (kept_a + kept_b)
        if self.shifts:
            shift = self.shifts["shift"]
            distance, apart_a, apart_b = distance + shift * (kept_b - kept_a), apart - shift, apart + shift
        var_a = merged_variance(n_a, var_a, n2_a, var_a * sd_ratio**2, apart_a)
        var_b = merged_variance(n_b, var_b, n2_b, var_b * sd_ratio**2, apart_b)
        return distance, total_a, total_b, var_a, var_b

    def combined_effect(self, counts: tuple[Numbers, ...], effect2: Numbers, sd_ratio: Numbers) -> Numbers:
        distance, total_a, total_b, var_a, var_b = self._merged(counts, effect2, sd_ratio)
        return distance / np.sqrt((var_a * (total_a - 1) + var_b * (total_b - 1)) / (total_a + total_b - 2))

    def _middle2(self) -> float:
        return (self.inputs["mean_a"] + self.inputs["mean_b"]) / 2 + self.shifts.get("shift", 0) * self.pooled_sd

    def own_units(self, effect2: float, sd_ratio: float) -> OwnUnits:
        given, (low, high) = self.inputs, self.limits
        widest = 2 * min(self._middle2() - low, high - self._middle2())
        is_standard = (given["sd_a"], given["sd_b"], given["mean_b"]) == (1, 1, 0)
        value = given["d0"] + effect2 * sd_ratio * self.pooled_sd
        return OwnUnits("difference", value, self.pooled_sd, (-widest, widest), is_standard, at_level=True)

    def bounds(self, counts: tuple[float, ...]) -> tuple[float, float]:
        (low_a, high_a), (low_b, high_b) = (
            [(n * self.inputs[name] + (added * end if added else 0)) / (n + added) for end in self.limits]
            for n, name, added in zip(self.sizes, ("mean_a", "mean_b"), counts, strict=True)
        )
        return low_a - high_b, high_a - low_b

    def retest(self, counts: tuple[Numbers, ...], effect2: Numbers, sd_ratio: Numbers) -> tuple[Numbers, Numbers]:
        distance, total_a, total_b, var_a, var_b = self._merged(counts, effect2, sd_ratio)
        if self.method == "student":
            df = total_a + total_b - 2
            weight = (1 / total_a + 1 / total_b) / df
            return distance / np.sqrt(var_a * ((total_a - 1) * weight) + var_b * ((total_b - 1) * weight)), df
        error_a, error_b = var_a / total_a, var_b / total_b
        df = np.inf if self.method == "z" else _welch_df(error_a, error_b, total_a, total_b)
        return distance / np.sqrt(error_a + error_b), df

    def _parts(self, n2: Floats, sd_ratio: Numbers, *, of_effect: bool) -> tuple[Quotient, _Part, _Part]:
        (n_a, n_b), counts, shift = self.sizes, self.split(n2), self.shifts.get("shift", 0)
        totals = total_a, total_b = n_a + counts[0], n_b + counts[1]
        weights = 1 / total_a, 1 / total_b
        added_a, added_b = counts[0] * weights[0], counts[1] * weights[1]
        if of_effect or self.method == "student":
            scale = (1.0 if of_effect else weights[0] + weights[1]) / (self.n1 - 2 + n2)
            weights = (total_a - 1) * scale, (total_b - 1) * scale
        parts = []
        for group, offset in enumerate((2 * shift, -2 * shift)):
            variance, weight = self.variances[group], weights[group]
            within, between = variance_terms(self.sizes[group], variance, counts[group], variance * sd_ratio**2)
            parts.append(_Part(totals[group], weight * within, weight * between / 4, offset))
        a, b = parts
        level, between = self.effect1 + shift * (added_a - added_b), a.between + b.between
        within, cross = a.within + b.within + a.offset**2 * between, a.offset * (a.between - b.between)
        return Quotient(level, (added_a + added_b) / 2, within, between, cross), a, b

    def quotient(self, n2: Floats, sd_ratio: Numbers, *, of_effect: bool) -> tuple[Quotient, Numbers]:
        return self._parts(n2, sd_ratio, of_effect=of_effect)[0], self.n1 - 2 + n2

    def closed_form_span(self, n2: Floats, sd_ratio: Numbers, bar: Bar) -> Span:
        if self.method != "welch" or bar.least is not None:
            return super().closed_form_span(n2, sd_ratio, bar)
        # Welch's df move a little with the effect, so each round takes them at the last round's threshold.
        quotient, a, b = self._parts(n2, sd_ratio, of_effect=False)
        span = quotient.spans(bar.side)
        usual, greatest = (bar.height(self.distribution, df) for df in (self.n1 - 2, min(self.sizes) - 1))
        height, moved, (start, end) = usual, 1e-100, span(usual)
        for _ in range(_MOST_ROUNDS):
            g = bar.side * np.minimum(start, 1e6)
            last, height = height, bar.height(self.distribution, _welch_df(a.at(g), b.at(g), a.total, b.total))
            start, moved_before, moved = span(height)[0], moved, np.abs(height - last)
            # The next round would move it less again, by the same factor.
            in_doubt = moved > 0.05 if bar.drawn_to else moved * moved > 1e-10 * np.maximum(moved_before, moved)
            if not in_doubt.any():
                break
        start, end = self._as_effects((start, end), sd_ratio, bar.side)
        # So few that the statistic levels off below some critical value may have an end, which has other df.
        if not bar.drawn_to or greatest > 1.1 * usual:
            in_doubt |= quotient.slope**2 <= greatest**2 * quotient.between
        elif end is not None:
            in_doubt |= end < 1.5 * bar.drawn_to
        start[in_doubt] = np.nan
        return start, end

    def working(self, counts: tuple[float, ...], effect2: float, sd_ratio: float) -> list[WorkingStep]:
        given, sd = self.inputs, self.pooled_sd
        (n_a, n_b), null = self.sizes, given["d0"]
        middle, apart, shift = self._middle2(), null + effect2 * sd_ratio * sd, self.shifts.get("shift", 0)
        moved = f" + {o(shift)} × {o(sd)}" if shift else ""
        steps = [
            WorkingStep(
                "Pooled SD",
                f"√(({o(n_a - 1)} × {o(given['sd_a'])}² + {o(n_b - 1)} × {o(given['sd_b'])}²) / {o(self.n1 - 2)})",
                sd,
            ),
            WorkingStep("Midpoint", f"({o(given['mean_a'])} + {o(given['mean_b'])}) / 2{moved}", middle),
            WorkingStep("Nonrespondents’ difference", f"{o(null)} + {o(effect2)} × {o(sd_ratio)} × {o(sd)}", apart),
        ]
        merged = []
        for group, sign, added in zip("ab", (1, -1), counts, strict=True):
            own = given[f"n_{group}"], given[f"mean_{group}"], given[f"sd_{group}"]
            mean2, name = middle + sign * apart / 2, f", {group.upper()}"
            gap = sd * (sign * (self.effect1 - effect2 * sd_ratio) / 2 - shift)
            merged.append(merge_steps(name, own, (added, mean2, sd_ratio * own[2]), gap))
            steps += [
                WorkingStep(
                    f"Nonrespondents’ mean{name}", f"{o(middle)} {'+' if sign > 0 else '−'} {o(apart)} / 2", mean2
                ),
                WorkingStep(f"Nonrespondents’ SD{name}", f"{o(sd_ratio)} × {o(own[2])}", sd_ratio * own[2]),
                *merged[-1],
            ]
        (size_a, mean_a, var_a), (size_b, mean_b, var_b) = ([o(step.value) for step in group] for group in merged)
        statistic, df = self.retest(counts, effect2, sd_ratio)
        error = f"{var_a} / {size_a} + {var_b} / {size_b}"
        if self.method == "student":
            error = f"(({size_a} − 1) × {var_a} + ({size_b} − 1) × {var_b}) / {o(df)} × (1 / {size_a} + 1 / {size_b})"
        elif self.method == "welch":
            parts = f"({var_a} / {size_a})² / ({size_a} − 1) + ({var_b} / {size_b})² / ({size_b} − 1)"
            steps.append(WorkingStep("Welch’s df", f"({error})² / ({parts})", float(df)))
        formula = f"({mean_a} − {mean_b} − {o(null)}) / √({error})"
        return [*steps, WorkingStep(self.distribution.symbol, formula, float(statistic))]


def _summaries(first: Floats, second: Floats, names: tuple[str, str]) -> Inputs:
    inputs: dict[str, float] = {}
    for group, values, name in zip("ab", (first, second), names, strict=True):
        mean, sd = samples.mean_and_sd(values, name)
        inputs |= {f"n_{group}": len(values), f"mean_{group}": mean, f"sd_{group}": sd}
    return inputs


def _by_group(table: Table, selection: Selection, hypothesis: Inputs) -> Sample:
    (outcome,), (a,), (b,) = selection["y"], selection["a"], selection["b"]
    rows, in_a, notes = samples.two_group_rows(table, selection, outcome)
    values = table.column(outcome).values[rows]
    inputs = _summaries(values[in_a], values[~in_a], (f"{outcome}, {a}", f"{outcome}, {b}"))
    sd = _pooled_sd(inputs)
    centred = (values - np.where(in_a, inputs["mean_a"], inputs["mean_b"])) / sd
    effect1 = (inputs["mean_a"] - inputs["mean_b"] - hypothesis["d0"]) / sd

    def terms(at: Indices) -> Terms:
        a, b = in_a[at], ~in_a[at]
        return {"n_a": a, "total_a": a * centred[at], "n_b": b, "total_b": b * centred[at]}

    def effect(sums: Terms) -> Numbers:
        return effect1 + sums["total_a"] / sums["n_a"] - sums["total_b"] / sums["n_b"]

    return Sample(f"{outcome}: {a} − {b}", rows, inputs, FromSums(terms, effect), notes)


def _two_columns(table: Table, selection: Selection, hypothesis: Inputs) -> Sample:
    (a,), (b,) = selection["a"], selection["b"]
    (rows_a, notes_a), (rows_b, notes_b) = samples.complete_rows(table, [a]), samples.complete_rows(table, [b])
    inputs = _summaries(table.column(a).values[rows_a], table.column(b).values[rows_b], (a, b))
    return Sample(f"{a} − {b}", np.union1d(rows_a, rows_b), inputs, notes=notes_a + notes_b)


def _standard_inputs(g: float, n_a: float, n_b: float) -> Inputs:
    return {"n_a": n_a, "mean_a": g, "sd_a": 1.0, "n_b": n_b, "mean_b": 0.0, "sd_b": 1.0, "d0": 0.0}


def _from_effect(g: float, values: Mapping[str, Any]) -> Determined:
    note = "The groups are taken to have equal SDs, and the means are given in SD units."
    return Determined(_standard_inputs(g, values["n_a"], values["n_b"]), (note,))


def _from_statistic(statistic: float, values: Mapping[str, Any]) -> Determined:
    return _from_effect(statistic * math.sqrt(1 / values["n_a"] + 1 / values["n_b"]), values)


def _from_p(method: Method, values: Mapping[str, Any]) -> Determined:
    df = TwoMeans(method, _standard_inputs(0, values["n_a"], values["n_b"])).observed()[1]
    return _from_statistic(statistic_from_p(values, _distribution(method), df), values)


def _weigh_student(found: Reported) -> float | None:
    fits = found.n == found.df[0] + 2
    weight = 1 + found.weight(d=4, independent=7, mean=1) + 2 * fits + 4 * bool(found.groups)
    return weight if found.has_whole_df else None


def _has_student_groups(found: Reported) -> bool:
    return sum(found.groups) == found.df[0] + 2


def _welch_spreads(n_a: float, n_b: float, df: float) -> list[tuple[float, float]]:
    """Each pair of SDs that gives these df and an SE of 1. Above the larger group's n − 1 there are two."""
    a, b = 1 / (n_a - 1), 1 / (n_b - 1)
    root = math.sqrt(max((a + b) / df - a * b, 0))
    shares = (b - root) / (a + b), (b + root) / (a + b)  # of the squared SE, from group A
    return [(math.sqrt(share * n_a), math.sqrt((1 - share) * n_b)) for share in shares if 1e-12 < share < 1 - 1e-12]


def _welch_inputs(t: float, n_a: float, n_b: float, sd_a: float, sd_b: float) -> Inputs:
    unit = math.sqrt((sd_a**2 + sd_b**2) / 2)
    return {**_standard_inputs(t / unit, n_a, n_b), "sd_a": sd_a / unit, "sd_b": sd_b / unit}


def _from_welch(found: Reported) -> Inputs:
    """Equal groups, with the SDs that give the reported df. Those df lie from one group's n − 1 to N − 2."""
    (df,) = found.df
    n = found.n if df + 2 <= found.n <= 2 * math.floor(df) + 2 else math.ceil(df) + 2
    n_a, n_b = n - n // 2, n // 2
    return _welch_inputs(found.value, n_a, n_b, *_welch_spreads(n_a, n_b, df)[0])


def _from_welch_groups(found: Reported) -> Inputs:
    """With the SDs that give the reported df, and of two such pairs the one nearer to the printed SDs, or to equal."""
    (n_a, n_b), (near_a, near_b) = found.groups, found.spreads or (1, 1)
    pairs = _welch_spreads(n_a, n_b, found.df[0])
    nearest = min(pairs, key=lambda pair: abs(math.log(pair[0] / pair[1] * near_b / near_a)))
    return _welch_inputs(found.value, n_a, n_b, *nearest)


def _stated_sizes(found: Reported) -> str:
    return "The group sizes, {:,} and {:,}, are taken from its sentence.".format(*found.groups)


def _welch_supposes(found: Reported) -> str:
    inputs, (n_a, n_b) = _from_welch_groups(found), found.groups
    ratio = f"The first group’s SD is taken to be {inputs['sd_a'] / inputs['sd_b']:.3g} times the second’s"
    is_open = not found.spreads and found.df[0] < n_a + n_b - 2 and len(_welch_spreads(n_a, n_b, found.df[0])) > 1
    reason = "the nearer to 1 of two ratios that give these df" if is_open else "which gives these df"
    return f"{_stated_sizes(found)} {ratio}, {reason}."


def _weigh_welch_groups(found: Reported) -> float | None:
    if not found.groups or (found.has_whole_df and "welch" not in found.cues):
        return None
    return 25 if "welch" in found.cues else 5


def _from_t_and_df(found: Reported) -> Inputs:
    n = found.df[0] + 2
    n_a, n_b = found.groups if _has_student_groups(found) else (n - n // 2, n // 2)
    return _from_statistic(found.value, {"n_a": n_a, "n_b": n_b}).inputs


SCALE = EffectScale(
    "g",
    "Standardised difference g",
    "Mean A minus mean B (less the null difference), in pooled SDs. "
    "Cohen’s conventions: 0.2 small, 0.5 medium, 0.8 large.",
    (0.2, 0.5, 0.8),
    reach=1.2,
)
_N_A = parameters.size("n_a", "n, group A", "The number of respondents in group A.", 2, "50")
_N_B = parameters.size("n_b", "n, group B", "The number of respondents in group B.", 2, "50")


def _declare(id: str, name: str, method: Method) -> Declaration:
    symbol = _distribution(method).symbol
    return Declaration(
        id=id,
        name=name,
        family="Means",
        parameters=(
            _N_A,
            Parameter("mean_a", "Mean, A", "The mean of group A.", example="5.4"),
            parameters.spread("sd_a", "SD, A", "The standard deviation of group A.", "1.2"),
            _N_B,
            Parameter("mean_b", "Mean, B", "The mean of group B.", example="4.6"),
            parameters.spread("sd_b", "SD, B", "The standard deviation of group B.", "1.4"),
            Parameter(
                "d0",
                "Null difference",
                "Mean A minus mean B under the null hypothesis, usually 0.",
                default=0.0,
                group="hypothesis",
                example="0",
            ),
            SHARE_A,
            SHIFT,
            *ANSWER_LIMITS,
            SD_RATIO,
            MIN_EFFECT,
        ),
        scale=SCALE,
        model=partial(TwoMeans, method),
        assumption="In each group the nonrespondents are pooled with the respondents, and the test is rerun.",
        gap=Gap("groups"),
        example_effect="-0.2",
        sources=(
            Source(
                "statistic",
                f"Reported {symbol} and n",
                (statistic_input(symbol), _N_A, _N_B),
                lambda v: _from_statistic(v["statistic"], v),
            ),
            Source("p", "Reported p and n", (*P_INPUTS, _N_A, _N_B), partial(_from_p, method)),
            Source(
                "effect",
                "Effect size and n",
                (Parameter("g", "Cohen’s d or g", SCALE.help, low=-100, high=100), _N_A, _N_B),
                lambda v: _from_effect(v["g"], v),
            ),
            Source(
                "numbers",
                "Pasted numbers",
                (
                    Parameter("a", "Group A", "One value per respondent in group A.", "numbers"),
                    Parameter("b", "Group B", "One value per respondent in group B.", "numbers"),
                ),
                lambda v: Determined(_summaries(np.array(v["a"]), np.array(v["b"]), ("Group A", "Group B"))),
            ),
        ),
        designs=(
            Design(
                "A grouping column", (Role("y", "Outcome", samples.number_columns), *samples.TWO_GROUP_ROLES), _by_group
            ),
            Design(
                "One column per group",
                (Role("a", "Group A", samples.number_columns), Role("b", "Group B", samples.number_columns)),
                _two_columns,
            ),
        ),
    )


STUDENT_T = replace(
    _declare("student-t", "Two groups: Student’s t test", "student"),
    notations=(
        Notation(
            "t",
            1,
            "Two equal groups",
            _from_t_and_df,
            weigh=lambda found: None if _has_student_groups(found) else _weigh_student(found),
            supposes=lambda found: "The groups are taken to be of equal size.",
        ),
        Notation(
            "t",
            1,
            "Two groups",
            _from_t_and_df,
            weigh=lambda found: _weigh_student(found) if _has_student_groups(found) else None,
            supposes=_stated_sizes,
        ),
    ),
)
WELCH_T = replace(
    _declare("welch-t", "Two groups: Welch’s t test", "welch"),
    notations=(
        Notation(
            "t",
            1,
            "Two equal groups (Welch)",
            _from_welch,
            weigh=lambda found: None if found.has_whole_df or found.groups else 5,
            supposes=lambda found: "The groups are taken to be of equal size, with SDs that give these df.",
        ),
        Notation("t", 1, "Two groups (Welch)", _from_welch_groups, weigh=_weigh_welch_groups, supposes=_welch_supposes),
    ),
)
TWO_SAMPLE_Z = _declare("two-sample-z", "Two groups: z test", "z")
