"""The three quantile regression lines of one sample and of its bootstrap resamples."""

from dataclasses import dataclass

import numpy as np

from wcrt.analyses.interaction.wilcox.pivoting import Problems, minimise
from wcrt.base.arrays import Floats, Indices
from wcrt.base.progress import Progress, unwatched

QUANTILES = (0.25, 0.5, 0.75)
EPSILON = float(np.finfo(np.float64).eps)
CHUNK_ELEMENTS = 2**19

# A resample's line stays among some multiple of √n points around the sample's line. These two only affect speed.
_NEAR_PER_ROOT = 3.5
_FEWEST_NEAR = 32


@dataclass(frozen=True)
class _Neighbourhood:
    """The points near a sample's line, and how far a line may stray before it could cross one of the others."""

    near: Indices
    start: int
    radius: float
    cost_shares: Floats


class QuantileLines:
    """Exact minimisers of the check loss at the .25, .5 and .75 quantiles.

    A line is (height, slope), measured from (`x_origin`, `y_origin`) so that large means cost no precision. Where many
    lines minimise the loss, it is the average of the one of lowest slope and the one of highest slope. That is a
    minimiser too, and it follows any shift, rescaling or reversal of x or y, as the usual median does.
    """

    def __init__(self, x: Floats, y: Floats) -> None:
        self.n = x.size
        self.x_origin, self.y_origin = float(np.sort(x)[self.n // 2]), float(np.sort(y)[self.n // 2])
        x, y = x - self.x_origin, y - self.y_origin
        order = np.lexsort((y, x))
        x, y = x[order], y[order]
        is_new = np.concatenate([[True], (x[1:] != x[:-1]) | (y[1:] != y[:-1])])
        self._x, self._y = x[is_new], y[is_new]
        self._point_of_row = np.cumsum(is_new) - 1

        typical_distance = float(np.abs(x).mean())
        # Rounding in the stored x, then in our sums. Without it, tenths would break ties that whole numbers keep.
        self._slack = self.n * EPSILON * (2 * abs(self.x_origin) + 256 * typical_distance)
        self._x_mean = float(x.mean())
        self._x_sd = float(x.std()) or 1.0
        self._neighbourhoods: dict[tuple[int, int], _Neighbourhood] = {}

        weights = np.tile(np.bincount(self._point_of_row).astype(np.float64), (len(QUANTILES), 1))
        shares = 0.5 - np.array(QUANTILES)
        start = self._point_of_row[np.argsort(y, kind="stable")[[int(q * self.n) for q in QUANTILES]]]
        found = minimise(Problems(self._x, self._y, weights, shares * self.n, shares * x.sum(), self._slack), start)
        self.lines: Floats = (found.lowest + found.highest) / 2

        height, slope = np.abs(self.lines).max(axis=0)
        self.resolution = float(
            64 * EPSILON * (abs(self.y_origin) + height + slope * (abs(self.x_origin) + typical_distance))
        )
        """Two lines closer than this in y differ by rounding alone."""
        spread_of_slopes = found.highest[:, 1] - found.lowest[:, 1]
        self.unique = tuple(bool(spread * typical_distance <= self.resolution) for spread in spread_of_slopes)

    def bootstrap(self, resamples: int, generator: "np.random.Generator", progress: Progress = unwatched) -> Floats:
        """The lines of resamples of the rows, shaped (quantile, height or slope, resample)."""
        lines = np.empty((len(QUANTILES), 2, resamples))
        chunk = max(1, CHUNK_ELEMENTS // self.n)
        for first in range(0, resamples, chunk):
            count = min(chunk, resamples - first)
            weights = self._weights(generator.integers(self.n, size=(count, self.n)))
            for which in range(len(QUANTILES)):
                lines[which, :, first : first + count] = self._refit(which, weights).T
                progress((first + count * (which + 1) / len(QUANTILES)) / resamples)
        return lines

    def _weights(self, drawn: Indices) -> Floats:
        """How often each distinct point occurs in each resample."""
        size = drawn.shape[0] * self._x.size
        points = drawn if self._x.size == self.n else self._point_of_row[drawn]
        points += np.arange(0, size, self._x.size)[:, None]
        return np.bincount(points.ravel(), minlength=size).reshape(-1, self._x.size).astype(np.float64)

    def _refit(self, which: int, weights: Floats) -> Floats:
        """One quantile's line for each row of weights; NaN where the row holds a single value of x.

        Points far from the sample's line are assumed to stay on their side, which makes their loss linear. That loss is
        never above the true one and equals it while no such point is crossed, so an answer within the radius is exact.
        The other rows are solved again with more points.
        """
        lines = np.empty((weights.shape[0], 2))
        rows = np.arange(weights.shape[0])
        size = max(_FEWEST_NEAR, int(_NEAR_PER_ROOT * np.sqrt(self._x.size)))
        while rows.size:
            around = self._neighbourhood(which, size)
            height_cost, slope_cost = np.einsum("rp,cp->cr", weights, around.cost_shares)
            near = around.near
            problems = Problems(
                self._x[near], self._y[near], weights.take(near, axis=1), height_cost, slope_cost, self._slack
            )
            found = minimise(problems, np.full(rows.size, around.start))
            lines[rows] = (found.lowest + found.highest) / 2
            if near.size == self._x.size:
                break
            strayed = np.maximum(self._stray(which, found.lowest), self._stray(which, found.highest))
            again = ~(strayed < around.radius)
            rows, weights, size = rows[again], weights[again], 3 * size
        return lines

    def _stray(self, which: int, lines: Floats) -> Floats:
        """A bound on |line − sample's line| / √(1 + z²) at every x, where z is x standardised (Cauchy–Schwarz)."""
        height, slope = (lines - self.lines[which]).T
        return np.hypot(height + slope * self._x_mean, slope * self._x_sd)

    def _neighbourhood(self, which: int, size: int) -> _Neighbourhood:
        if (which, size) not in self._neighbourhoods:
            height, slope = self.lines[which]
            residual = self._y - height - slope * self._x
            distance = np.abs(residual) / np.hypot(1, (self._x - self._x_mean) / self._x_sd)
            limit = np.partition(distance, size)[size] if 1.5 * size < distance.size else np.inf
            is_near = distance <= limit
            shares = np.where(is_near, 0.5, residual < 0) - QUANTILES[which]
            self._neighbourhoods[which, size] = _Neighbourhood(
                near=np.flatnonzero(is_near),
                start=int(distance[is_near].argmin()),
                radius=float(distance[~is_near].min(initial=np.inf)),
                cost_shares=np.array([shares, shares * self._x]),
            )
        return self._neighbourhoods[which, size]
