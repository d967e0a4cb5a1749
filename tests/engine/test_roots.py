"""The root finder, on functions whose zeros are known."""

import numpy as np
import pytest
from pytest import approx
from real_data import random_inputs

from wcrt.families import TESTS
from wcrt.solver.counts import clearance, reverses
from wcrt.solver.curve import band_regions, default_range, first_crossings, regions
from wcrt.solver.effects import significant_span, span_of
from wcrt.solver.roots import all_zeros
from wcrt.solver.study import make_study

GRID = np.geomspace(1, 1000, 12)
SHAPES = {
    "smooth": lambda x, zero: np.sqrt(x) - np.sqrt(zero),
    "steep": lambda x, zero: (x / zero) ** 30 - 1,
    "kink beside the zero": lambda x, zero: x - zero + 5 * np.maximum(x - 1.0001 * zero, 0),
    "kink at the zero": lambda x, zero: np.maximum(zero - x, (zero - x) / 7),
    "plateaus": lambda x, zero: np.clip(x / zero - 1, -0.01, 0.01),
    "jump": lambda x, zero: np.where(x > zero, 1.0, -1.0),
    "huge on one side": lambda x, zero: np.where(x > 1.05 * zero, 1e150, x - zero),
    "tiny": lambda x, zero: 1e-200 * np.log(x / zero),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_zero_is_found_whatever_the_shape_around_it(shape):
    beside_the_grid = np.outer(GRID[1:-1], [1 - 1e-6, 1 - 1e-12, 1, 1 + 1e-12, 1 + 1e-6]).ravel()
    true = np.concatenate([10 ** np.random.default_rng(0).uniform(0.1, 2.9, 500), beside_the_grid])
    found, _ = all_zeros(lambda rows, x: SHAPES[shape](x, true[rows]), len(true), GRID, whole=False, tolerance=1e-15)
    assert found[:, 0] == approx(true, rel=1e-11)
    assert np.isnan(found[:, 1]).all()


def test_a_zero_beside_a_pole_of_the_function_is_not_put_at_the_pole():
    true, grid = -1 + np.geomspace(1e-12, 1e-2, 3000), np.linspace(-1 + 1e-15, 0.9, 41)
    found, _ = all_zeros(
        lambda rows, x: np.arctanh(x) - np.arctanh(true[rows]), 3000, grid, whole=False, tolerance=2e-16
    )
    assert found[:, 0] == approx(true, abs=1e-12)


def test_two_zeros_between_neighbours_of_the_grid_are_told_apart():
    apart = np.geomspace(1e-6, 1, 20)
    found, _ = all_zeros(lambda rows, x: (x - 50) * (x - 50 - apart[rows]), 20, GRID, whole=False, tolerance=1e-15)
    assert found == approx(np.column_stack([np.full(20, 50), 50 + apart]), rel=1e-13)


def loosened_studies(test, seed, sizes):
    """Half with gaps and unequal response rates, and a quarter judged by size."""
    generator, names = np.random.default_rng([seed, *test.encode()]), {each.name for each in TESTS[test].parameters}
    for place, largest in enumerate(sizes * 4):
        given = random_inputs(test, generator, largest=largest)
        more = {name: generator.uniform(-1, 1) for name in ("shift", "shift_x", "shift_y")}
        more |= {"share_a": generator.choice([0, 1, 0.2, 0.7]), "shift": more["shift"] / (25 if "p_a" in given else 1)}
        given |= {name: value for name, value in more.items() if name in names and place % 2}
        study = make_study(test, given)
        reach = study.side * (study.model.effect1 - study.model.null)
        if "min_effect" in names and reach > 0 and place >= 3 * len(sizes):
            study = make_study(test, given | {"min_effect": reach * generator.choice([0, 0.3, 0.9])})
        yield study


@pytest.mark.parametrize("test", TESTS)
def test_the_shading_is_where_a_re_test_reverses_the_result(test):
    """Every count is tried, and not only those drawn. Only within half a pixel of the curve may the two differ."""
    outcomes = set()
    for study in loosened_studies(test, 3, (12, 60, 2000)):
        low, high = default_range(study)
        effects, counts = np.linspace(low, high, 200)[:, None], np.unique(np.geomspace(1, 1e6, 300).round())
        shaded = np.zeros((len(effects), len(counts)), dtype=bool)
        for region in regions(study, low, high, 1e6):
            start, end = (
                open_end if edge is None else np.interp(np.log(counts), np.log(region.counts), edge.clip(-1e9, 1e9))
                for edge, open_end in ((region.low, -np.inf), (region.high, np.inf))
            )
            shaded |= (effects > start) & (effects < end)
        nearby = [
            reverses(study, study.model.split(counts * stretch), (effects + step * (high - low)).clip(low, high))
            for stretch in (0.995, 1, 1.005)
            for step in (-5e-4, 0, 5e-4)
        ]
        assert (shaded == np.array(nearby)).any(axis=0)[1:-1].all(), study
        outcomes |= set(shaded.ravel())
    assert outcomes == {False, True}


@pytest.mark.parametrize("mean", [0.5, 0.75, -0.3])
def test_the_drawn_band_lies_between_the_least_and_greatest_counts_also_for_extreme_effects(mean):
    study, effects = make_study("one-sample-t", {"n": 12, "mean": mean, "sd": 1}), np.linspace(-12, 12, 241)
    found = band_regions(study, -12, 12, 1000, 0.4)
    first = [
        first_crossings(make_study("one-sample-t", study.inputs | {"sd_ratio": k}), effects)
        for k in (0.6, 0.8, 1, 1.2, 1.4)
    ]
    least, greatest, counts = np.fmin.reduce(first), np.fmin(first, np.inf).max(axis=0), found[0].counts
    at = counts % 1 == 0
    shaded = np.any([(effects[:, None] > each.low[at]) & (effects[:, None] < each.high[at]) for each in found], axis=0)
    wanted = (counts[at] > least[:, None]) & (counts[at] < greatest[:, None])
    assert wanted.sum() > 20 and (shaded != wanted).sum() <= 1


@pytest.mark.parametrize("test", TESTS)
def test_closed_forms_agree_with_the_search(test):
    counts = np.array([1.0, 2, 3, 5, 9, 40, 700, 1e6, 1e12])
    for study in loosened_studies(test, 4, (12, 12, 40, 300, 10**6)):
        model = study.model
        for side in (1, -1):

            def margin(rows, effect, study=study, side=side):
                return clearance(study, study.model.split(counts[rows]), side * effect, side, study.sd_ratio)

            searched = span_of(margin, len(counts), model, side)
            np.testing.assert_allclose(
                significant_span(study, counts, side), searched, rtol=1e-9, atol=1e-10 * model.unit, err_msg=str(study)
            )
