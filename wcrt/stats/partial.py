"""Two variables once some others are removed, in any part of the rows."""

from collections.abc import Callable

import numpy as np

from wcrt.base.arrays import Floats, Indices, Numbers
from wcrt.stats.measures import FromSums, Terms

EffectOf = Callable[[Numbers, Numbers, Numbers], Numbers]
"""An effect made of Σx², Σy² and Σxy."""


def _left_over(sums: Floats, size: int) -> tuple[Numbers, Numbers, Numbers]:
    """The last two variables' squares and product once the others are removed, from summed cross-products."""
    products = np.zeros((*sums.shape[:-1], size, size))
    upper = np.triu_indices(size)
    products[..., upper[0], upper[1]] = products[..., upper[1], upper[0]] = sums
    # The pseudo-inverse lets a wave lack some level of a covariate.
    others, cross = products[..., :-2, :-2], products[..., :-2, -2:]
    left = products[..., -2:, -2:] - np.swapaxes(cross, -1, -2) @ np.linalg.pinv(others, 1e-12, hermitian=True) @ cross
    x, y = (np.where(left[..., at, at] > 1e-10 * products[..., at, at], left[..., at, at], np.nan) for at in (-2, -1))
    return x, y, left[..., 0, 1]


def partial_measure(
    others: Floats, x: Floats, y: Floats, effect_of: EffectOf, weights: Floats | None = None
) -> FromSums:
    """The effect once the `others`, which are orthonormal and centred, are removed."""
    variables = np.column_stack([np.ones(len(x)), others * np.sqrt(len(x)), x, y])
    size = variables.shape[1]
    left, right = np.triu_indices(size)

    def products(at: Indices) -> Terms:
        rows = variables[at]
        weighted = rows if weights is None else weights[at, None] * rows
        return {"products": weighted[:, left] * rows[:, right]}

    return FromSums(products, lambda sums: effect_of(*_left_over(sums["products"], size)))


def partial_correlation(xx: Numbers, yy: Numbers, xy: Numbers) -> Numbers:
    return np.clip(xy / np.sqrt(xx * yy), -1, 1)
