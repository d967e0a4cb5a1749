"""Merging two samples from their sizes, means and standard deviations."""

import numpy as np

from wcrt.base.arrays import Numbers
from wcrt.errors import InputError
from wcrt.stats.declaration import Inputs, WorkingStep
from wcrt.text.formatting import operand as o

MAX_EFFECT = 1e12


def variance_terms(n1: float, variance1: float, n2: Numbers, variance2: Numbers) -> tuple[Numbers, Numbers]:
    """The variance of both samples together if their means agree, and what each squared unit between the means adds."""
    df = n2 + (n1 - 1)
    return ((n1 - 1) * variance1 + np.maximum(n2 - 1, 0) * variance2) / df, n1 * n2 / ((n1 + n2) * df)


def merged_variance(n1: float, variance1: float, n2: Numbers, variance2: Numbers, gap: Numbers) -> Numbers:
    """The variance of both samples together, where `gap` is the distance between their means."""
    within, between = variance_terms(n1, variance1, n2, variance2)
    return within + between * (gap * gap)


def merge_steps(
    suffix: str, first: tuple[float, float, float], second: tuple[float, float, float], gap: float
) -> list[WorkingStep]:
    """The working for the size, mean and variance of two samples given as (n, mean, SD)."""
    (n1, m1, s1), (n2, m2, s2) = first, second
    total = n1 + n2
    return [
        WorkingStep(f"Combined N{suffix}", f"{o(n1)} + {o(n2)}", total),
        WorkingStep(
            f"Combined mean{suffix}", f"({o(n1)} × {o(m1)} + {o(n2)} × {o(m2)}) / {o(total)}", m1 - n2 * gap / total
        ),
        WorkingStep(
            f"Combined variance{suffix}",
            f"({o(n1 - 1)} × {o(s1)}² + {o(max(n2 - 1, 0))} × {o(s2)}² + {o(n1)} × {o(n2)} / {o(total)}"
            f" × ({o(m1)} − {o(m2)})²) / {o(total - 1)}",
            float(merged_variance(n1, s1**2, n2, s2**2, gap)),
        ),
    ]


def group_shares(inputs: Inputs) -> tuple[float, float]:
    """How the nonrespondents divide between two groups: as the respondents do, unless `share_a` is given."""
    if "share_a" in inputs:
        return inputs["share_a"], 1 - inputs["share_a"]
    n = inputs["n_a"] + inputs["n_b"]
    return inputs["n_a"] / n, inputs["n_b"] / n


def standardised_effect(distance: float, sd: float, field: str) -> float:
    if sd < 1e-100 or abs(distance) > MAX_EFFECT * sd:
        raise InputError("This is too small beside the distance from the null value to compute with.", field)
    return distance / sd
