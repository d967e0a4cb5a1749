"""The SD band: the least and greatest answer while the SD ratio ranges over [1 − θ, 1 + θ]."""

from collections.abc import Callable

import numpy as np

from wcrt.arrays import Floats
from wcrt.solver.counts import changes, first_reversals, reversing_sides
from wcrt.solver.effects import significant_span
from wcrt.study import Study

Answer = Callable[[Floats, Floats], Floats]
"""The answer at each given effect or count and each SD ratio."""


def _extreme_ratios(answer: Answer, given: Floats, theta: float, points: int, zooms: int) -> tuple[Floats, Floats]:
    """The least and greatest answers and their ratios, as 2 × len(given). An extreme can lie inside the range."""
    size, steps = len(given), np.linspace(0, 1, points)
    ratios = np.tile(1 - theta + 2 * theta * steps, (size, 1))
    values = answer(np.repeat(given, points), ratios.ravel()).reshape(size, points)
    ratios, values, sign = np.tile(ratios, (2, 1)), np.tile(values, (2, 1)), np.repeat([1.0, -1.0], size)[:, None]
    rows = np.arange(2 * size)
    best = (sign * values).argmin(axis=1)
    inner = rows[(best > 0) & (best < points - 1) & np.isfinite(values[rows, best])]
    # An extreme in the first or last step shows at the end point, so ends are looked at once more.
    for zoom in range(zooms):
        active = rows if zoom == 0 else inner
        if not active.size:
            break
        low = ratios[active, np.maximum(best[active] - 1, 0)]
        high = ratios[active, np.minimum(best[active] + 1, points - 1)]
        ratios[active] = low[:, None] + (high - low)[:, None] * steps
        values[active] = answer(np.repeat(given[active % size], points), ratios[active].ravel()).reshape(-1, points)
        best = (sign * values).argmin(axis=1)
        inner = rows[(best > 0) & (best < points - 1) & np.isfinite(values[rows, best])]
    return values[rows, best].reshape(2, size), ratios[rows, best].reshape(2, size)


def _first_crossing(study: Study) -> Answer:
    def answer(effects: Floats, ratios: Floats) -> Floats:
        found = changes(study, effects, reversing_sides(study), ratios)[:, :, 0]
        return np.asarray(np.nan_to_num(found, nan=np.inf).min(axis=0))

    return answer


def count_band(study: Study, effects: Floats, theta: float) -> tuple[Floats, Floats]:
    """The least and greatest whole count at each effect. Infinity means never."""
    _, ratios = _extreme_ratios(_first_crossing(study), effects, theta, 21, 5)
    needed = first_reversals(study, np.tile(effects, 2), ratios.ravel()).needed.reshape(2, -1)
    return needed.min(axis=0), needed.max(axis=0)


def drawn_band(study: Study, effects: Floats, theta: float) -> tuple[Floats, Floats]:
    """The band of real crossings, from five ratios: exact at the ends of the range, and quick enough to draw live."""
    (least, greatest), _ = _extreme_ratios(_first_crossing(study), effects, theta, 5, 0)
    return least, greatest


def effect_band(study: Study, n2: float, theta: float) -> tuple[float, float]:
    """The least and greatest threshold effect. An infinite end means that some ratio has no threshold."""

    def answer(counts: Floats, ratios: Floats) -> Floats:
        return study.side * significant_span(study, counts, study.side, ratios)[0]

    values, _ = _extreme_ratios(answer, np.array([float(n2)]), theta, 21, 5)
    return float(values[0, 0]), float(values[1, 0])
