"""Wilcox's robust heteroscedastic interaction in a 2×2 design with a covariate."""

from wcrt.robust.inputs import MAX_BOOTSTRAP, MAX_POINTS, MIN_BOOTSTRAP, MIN_CELL_SIZE
from wcrt.robust.interaction import robust_interaction
from wcrt.robust.quantile_lines import QUANTILES
from wcrt.robust.results import Band, Cell, Decision, Interaction, InteractionPoint

__all__ = [
    "MAX_BOOTSTRAP",
    "MAX_POINTS",
    "MIN_BOOTSTRAP",
    "MIN_CELL_SIZE",
    "QUANTILES",
    "Band",
    "Cell",
    "Decision",
    "Interaction",
    "InteractionPoint",
    "robust_interaction",
]
