"""The sentences are true of the numbers that they print."""

import re

import numpy as np
import pytest
from real_data import random_inputs

import wcrt
from wcrt.families import TESTS
from wcrt.present import index_m, outputs, verdict
from wcrt.solver.counts import reverses
from wcrt.solver.questions import ask


def printed_bound(sentence):
    return float(re.search(r"= (\S+) or (?:lower|higher)[.:]", sentence)[1].replace("−", "-").replace(",", ""))


@pytest.mark.parametrize("test", TESTS)
def test_the_printed_threshold_itself_reverses_the_result(test):
    generator, checked = np.random.default_rng(9), 0
    for _ in range(25):
        answer = ask(test, {**random_inputs(test, generator), "n2": int(10 ** generator.uniform(0.7, 7))})
        if answer.threshold:
            checked += 1
            bound, model = printed_bound(verdict.verdict(answer)), answer.study.model
            assert (
                reverses(answer.study, model.split(answer.n2), bound)
                and model.effect_range[0] <= bound <= model.effect_range[1]
            )
            assert abs(bound - answer.threshold[0]) <= 0.1 * abs(answer.threshold[0] - model.null)
    assert checked > 15


def test_effects_close_to_a_null_that_is_not_zero_can_be_told_apart():
    rows = dict(outputs.output_rows(ask("wald", {"n": 100, "estimate": 1.00025, "se": 0.0001, "null": 1, "n2": 100})))
    assert [rows[name] for name in ("Observed estimate", "Threshold estimate", "Never reversed by")] == [
        "1.00025",
        "1.000027",
        "1.000048 or higher",
    ]
    assert (
        "proportion = .50074 or higher,"
        in wcrt.solve("one-proportion", n=100000, p=0.504, p0=0.5, effect2=0.5008).verdict
    )


def test_a_threshold_on_the_far_side_is_not_called_none():
    answer = ask("one-proportion", {"n": 100, "p": 0.97, "p0": 0.97, "n2": 100})
    assert dict(outputs.output_rows(answer))["Threshold proportion"] == ".922"
    assert verdict.verdict(answer).endswith("significant below the null value if they have proportion = .922 or lower.")


def test_the_response_rate_that_index_m_promises_is_safe():
    study = ask("regression", {"n": 400, "t": 2.6, "effect2": 0}).study
    assert index_m.meaning(study, 299).endswith(
        "above 57.5%, if they have the respondents’ means. It does not survive your 299 (a response rate of 57.3%)."
    )


def test_a_count_between_the_crossing_and_the_whole_groups_is_on_the_edge():
    given = {"n_a": 50, "mean_a": 17236, "sd_a": 1974.0934, "n_b": 50, "mean_b": 16596, "sd_b": 1981.4404}
    given |= {"alternative": "greater", "alpha": 0.1, "effect2": -0.2}
    said = [verdict.details(ask("student-t", {**given, "nonrespondents": n}))[0] for n in (20, 21, 22)]
    assert "would not reverse" in said[0] and "on the edge" in said[1] and "would reverse" in said[2]


def test_sentences_about_a_closing_window_and_the_other_side():
    def details(effect2):
        return verdict.details(ask("correlation", {"n": 415, "r": 0.23595086, "effect2": effect2}))[1:]

    def statistic(n2, r2):
        return (412 * np.arctanh(0.23595086) + (n2 - 3) * np.arctanh(r2)) / np.sqrt(409 + n2)

    counts = np.arange(4, 50_000)
    last, turned = counts[statistic(counts, 0.01) < 1.959964].max(), counts[statistic(counts, -0.1) < -1.959964].min()
    assert details(0.01) == [f"With more than {last:,}, the result is significant again."]
    assert details(-0.1) == [f"With {turned:,} or more, it is significant in the negative direction."]


@pytest.mark.parametrize(("missing", "says"), [(2146, False), (2147, True)])
def test_a_threshold_says_when_no_effect_at_all_is_enough(missing, says):
    """With r = 0 it takes 2,147, by the reference table."""
    answer = ask("correlation", {"r": 0.23595086, "n": 415, "n2": missing})
    assert ("It is reversed even if they show no effect at all." in verdict.details(answer)) == says


@pytest.mark.parametrize(("effect2", "bound"), [(0.3, ".011"), (0.0105, ".0102")])
def test_no_effect_past_the_printed_limit_reverses(effect2, bound):
    """The limit is .01011, so that "over .010" would not be true."""
    given = {"r": 0.23595086, "n": 415}
    answer = ask("correlation", given | {"effect2": effect2})
    assert f"with r = {bound} or higher, they keep it significant" in verdict.verdict(answer)
    assert dict(outputs.output_rows(answer))["Never reversed by"] == ".011 or higher"
    assert [ask("correlation", given | {"effect2": r}).n2_needed is None for r in (0.0101, float(bound))] == [
        False,
        True,
    ]
