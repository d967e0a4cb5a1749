"""Wilcox's robust interaction in a 2×2 design with a covariate."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from wcrt.analyses.interaction.wilcox import diagnostics, inputs
from wcrt.analyses.interaction.wilcox.band import confidence_band
from wcrt.analyses.interaction.wilcox.effect import sample_effects
from wcrt.analyses.interaction.wilcox.inference import Spread, bias_adjustment, bootstrap_spread, hochberg
from wcrt.analyses.interaction.wilcox.inputs import CellRows, Levels
from wcrt.analyses.interaction.wilcox.quantile_lines import QuantileLines
from wcrt.analyses.interaction.wilcox.results import Decision, FittedCell, Interaction, InteractionPoint
from wcrt.base.arrays import Floats
from wcrt.base.progress import Progress, unwatched
from wcrt.errors import InputError
from wcrt.text.parameters import checked_alpha


def robust_interaction(
    outcome: ArrayLike,
    covariate: ArrayLike,
    first: ArrayLike,
    second: ArrayLike,
    *,
    at: ArrayLike | None = None,
    alpha: float = 0.05,
    bootstrap: int = 1000,
    seed: int = 1,
    factor_names: Sequence[str] = ("A", "B"),
    levels: Levels | None = None,
    progress: Progress = unwatched,
) -> Interaction:
    """Test whether the effect of the second factor differs between the levels of the first, given a covariate.

    Parameters
    ----------
    outcome, covariate
        Finite numbers, one for each row.
    first, second
        Each row's labels, with exactly two levels in each factor. Swapping the factors changes δ.
    at
        From 1 to 50 values of the covariate; repeats are dropped. The default is L, (L + U)/2 and U, where L is the
        greatest of the cells' .1 quantiles of the covariate and U the least of their .9 quantiles.
    alpha
        The two-sided level of the decisions, the intervals and the bands.
    bootstrap
        The number of resamples, from 100 to 100,000.
    seed
        A whole number, 0 or more.
    factor_names
        Used in the names of the cells.
    levels
        ``((a1, a2), (b1, b2))``. By default levels are sorted, numerically if both are numbers.
    progress
        Called with the share done; an exception from it stops the work.

    Returns
    -------
    Interaction

    Raises
    ------
    InputError
        For a cell with fewer than 10 rows, a constant covariate or a zero interquartile range; for cells whose ranges
        of the covariate do not overlap; and for a point where a cell's quartile lines meet or have crossed, where over
        half of the resamples are unusable, or where all resamples give the same δ.

    Notes
    -----
    In each cell, θ(x) is the median regression line and w(x) is the distance between the quartile lines divided by
    1.349. Within level j of the first factor, with q = n_j1/(n_j1 + n_j2),

        ξ_j = (θ_j1 − θ_j2) / √{[(1 − q)·w_j1² + q·w_j2²] / [q(1 − q)]}    and    δ = ξ_1 − ξ_2.

    The standard error is S/a, where S is the SD of δ over resamples of rows within cells and a is Wilcox's correction
    for its bias. δ/SE is referred to the normal distribution.

    The lines are exact minimisers of the check loss. Where ties allow many, the average of the one of lowest slope and
    the one of highest slope is used, which is also a minimiser.

    A resample is unusable at x only if δ cannot be computed: a cell has a constant covariate, or w is zero in both
    cells of a level. Resamples whose lines merely cross are kept, since w enters squared.

    The simultaneous band is δ ± c·SE, where c is the 1 − α quantile over resamples of the largest |δ* − mean δ*|/S on
    a grid over the range that all four cells cover. It is not part of Wilcox's paper, and it is conservative.

    Results do not depend on the order of the rows. Only `p_adjusted` and `decision` depend on the other points.

    References
    ----------
    Wilcox, R. R. (2022). Two-way ANOVA: inferences about an interaction, based on a robust heteroscedastic measure of
    effect size, when there is a covariate. Journal of Statistics and Computer Science, 1(2), 119–134.

    Examples
    --------
    Simulated data in which the treatment adds two standard deviations, but only at the first site, so that δ is 1:

    >>> import numpy as np
    >>> from wcrt.analyses.interaction.wilcox import robust_interaction
    >>> generator = np.random.default_rng(0)
    >>> site, group = np.repeat(["north", "south"], 200), np.tile(["active", "control"], 200)
    >>> age = generator.uniform(20, 60, 400)
    >>> score = 0.1 * age + 2 * ((site == "north") & (group == "active")) + generator.normal(size=400)
    >>> result = robust_interaction(score, age, site, group, at=[40], factor_names=("site", "group"))
    >>> result.cells[0].name
    'site = north, group = active'
    >>> point = result.points[0]
    >>> point.decision, point.ci_low < 1 < point.ci_high
    ('positive', True)
    """
    alpha, bootstrap, seed = (
        checked_alpha(alpha, two_sided_only=True),
        inputs.checked_bootstrap(bootstrap),
        inputs.checked_seed(seed),
    )
    progress(0.0)
    samples = inputs.split_into_cells(outcome, covariate, first, second, factor_names, levels)
    supported = _supported_range(samples)
    x = _default_points(samples) if at is None else inputs.checked_points(at)
    fits = []
    for sample in samples:
        fits.append(_fitted(sample))
        diagnostics.require_spread(sample, fits[-1], x)
        progress(0.01 * len(fits))

    lines = [
        fit.bootstrap(bootstrap, generator, _stage(progress, 0.04 + 0.21 * index, 0.04 + 0.21 * (index + 1)))
        for index, (fit, generator) in enumerate(zip(fits, _generators(samples, seed), strict=True))
    ]
    spread = bootstrap_spread(fits, lines, x, np.ones(x.size, dtype=bool), _stage(progress, 0.88, 0.9))
    diagnostics.require_standard_errors(x, spread, bootstrap)
    adjustment = bias_adjustment([fit.n for fit in fits])
    points = _tested_points(fits, x, spread, adjustment, alpha, supported)
    span = min(sample.x[0] for sample in samples), max(sample.x[-1] for sample in samples)
    band = confidence_band(fits, lines, span, supported, alpha, adjustment, _stage(progress, 0.9, 1.0))
    return Interaction(
        points=points,
        band=band,
        cells=tuple(map(_cell, samples, fits)),
        n=sum(fit.n for fit in fits),
        alpha=alpha,
        bootstrap=bootstrap,
        seed=seed,
        adjustment=adjustment,
        unusable=int(spread.ever_unusable.sum()),
        warnings=tuple(diagnostics.warnings_about(samples, fits, points, band, spread)),
    )


def _stage(progress: Progress, start: float, end: float) -> Progress:
    return lambda share: progress(min(end, start + (end - start) * share))


def _fitted(sample: CellRows) -> QuantileLines:
    fit = QuantileLines(sample.x, sample.y)
    if np.isnan(fit.lines).any():
        raise InputError(f"The covariate is too nearly constant in the cell {sample.name} for a line to be fitted.")
    return fit


def _supported_range(samples: Sequence[CellRows]) -> tuple[float, float]:
    starts_last = max(samples, key=lambda sample: sample.x[0])
    ends_first = min(samples, key=lambda sample: sample.x[-1])
    if starts_last.x[0] > ends_first.x[-1]:
        raise InputError(
            f"The covariate is always higher in the cell {starts_last.name} than in the cell {ends_first.name}, "
            "so there is no value at which they can be compared."
        )
    return float(starts_last.x[0]), float(ends_first.x[-1])


def _default_points(samples: Sequence[CellRows]) -> Floats:
    def decile(sample: CellRows, tenths: int) -> float:
        # Order statistic ⌊q·n + 0.5⌋ in whole numbers, where rounding cannot move it.
        return float(sample.x[(tenths * sample.x.size + 5) // 10 - 1])

    highest = max(samples, key=lambda sample: decile(sample, 1))
    lowest = min(samples, key=lambda sample: decile(sample, 9))
    low, high = decile(highest, 1), decile(lowest, 9)
    if low > high:
        raise InputError(
            f"The covariate overlaps too little between the cell {highest.name} and the cell {lowest.name} for default "
            "points. Choose the values of the covariate yourself.",
            "at",
        )
    return np.unique([low, (low + high) / 2, high])


def _generators(samples: Sequence[CellRows], seed: int) -> list["np.random.Generator"]:
    """One stream for each cell, given out by the cells' data, so that renaming a level cannot change a p-value."""
    by_data = sorted(samples, key=lambda sample: (sample.x.size, sample.x[:50].tolist(), sample.y[:50].tolist()))
    return [np.random.default_rng([by_data.index(sample), seed]) for sample in samples]


def _tested_points(
    fits: Sequence[QuantileLines],
    x: Floats,
    spread: Spread,
    adjustment: float,
    alpha: float,
    supported: tuple[float, float],
) -> tuple[InteractionPoint, ...]:
    xi1, xi2 = sample_effects(fits, x)
    delta, se = xi1 - xi2, spread.sd / adjustment
    p_values = 2 * ndtr(-np.abs(delta) / se)
    p_adjusted = hochberg(p_values)
    margin = -ndtri(alpha / 2) * se
    return tuple(
        InteractionPoint(
            x=float(x[i]),
            xi1=float(xi1[i]),
            xi2=float(xi2[i]),
            delta=float(delta[i]),
            se=float(se[i]),
            p_value=float(p_values[i]),
            p_adjusted=float(p_adjusted[i]),
            ci_low=float(delta[i] - margin[i]),
            ci_high=float(delta[i] + margin[i]),
            decision=_decision(delta[i], p_adjusted[i], alpha),
            extrapolated=not supported[0] <= x[i] <= supported[1],
            unusable=int(spread.unusable[i]),
        )
        for i in range(x.size)
    )


def _decision(delta: float, p_adjusted: float, alpha: float) -> Decision:
    if p_adjusted > alpha:
        return "no decision"
    return "positive" if delta > 0 else "negative"


def _cell(sample: CellRows, fit: QuantileLines) -> FittedCell:
    lines = tuple((float(fit.y_origin + height - slope * fit.x_origin), float(slope)) for height, slope in fit.lines)
    return FittedCell(sample.name, sample.x, sample.y, lines)
