"""The threshold effect in closed form, for tests of one mean whose SD grows with the nonrespondents' distance."""

from abc import abstractmethod

import numpy as np

from wcrt.base.arrays import Floats, Numbers
from wcrt.stats.declaration import Model


class MergedMean(Model):
    """For a statistic of (level + slope·g) / √(within + between·g²), where g is effect2·sd_ratio − effect1."""

    @abstractmethod
    def terms(self, n2: Floats, sd_ratio: Numbers) -> tuple[Numbers, ...]:
        """The level, slope, within and between of that formula, and the df."""

    def significant_span(self, n2: Floats, sd_ratio: Numbers, side: int, tail: float, tie_break: float) -> Floats:
        """Two rows, of the effects times `side` between which the test is significant there. Both are ∞ for never."""
        level, slope, within, between, df = self.terms(n2, sd_ratio)
        level, critical = side * level, self.distribution.critical(tail, df) * tie_break
        # Squared, it is a quadratic in g. Each root is taken in the form that does not cancel.
        leading = slope**2 - critical**2 * between
        with np.errstate(divide="ignore", invalid="ignore"):
            half = np.abs(level) * slope + critical * np.sqrt(level**2 * between + leading * within)
            far = half / leading
            start = np.where(level > 0, (critical**2 * within - level**2) / half, np.where(leading > 0, far, np.nan))
        ends = np.where(np.isnan(start), np.inf, [start, np.where(leading < 0, -far, np.inf)])
        # With no spread, nonrespondents sit at the null value whatever their effect, and both ends leave the range.
        return np.asarray((ends + side * self.effect1) / np.maximum(sd_ratio, 1e-100))
