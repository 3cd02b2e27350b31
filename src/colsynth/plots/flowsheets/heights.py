"""The height of each symbol: a linear programme keeps them apart, and makes streams as straight as it can."""

from itertools import pairwise

import numpy as np

from colsynth.networks.highs import LinearProgram
from colsynth.plots.flowsheets.layers import Hop, Layers
from colsynth.plots.flowsheets.symbols import Label, Symbol

_COMPACTNESS = 0.02  # the cost of a point of height, beside that of a bend of one point


def heights(layers: Layers) -> dict[Symbol, float]:
    """Minimize the weighted sum of |y at a hop's start - y at its end|, with the lowest edge at 0."""
    hops = layers.hops
    columns: dict[Symbol, dict[int, float]] = {symbol: {} for symbol in layers.layer}
    bounds: list[tuple[float, float]] = []

    def constrain(upper: Symbol, lower: Symbol | None, least: float, most: float = np.inf) -> None:
        columns[upper][len(bounds)] = 1.0
        if lower is not None:
            columns[lower][len(bounds)] = -1.0
        bounds.append((least, most))

    for hop in hops:
        constrain(hop.start.symbol, hop.end.symbol, *[hop.end.y - hop.start.y] * 2)
    for stack in filter(None, layers.stacks):
        for upper, lower in pairwise(stack):
            gap = 4.0 if isinstance(upper, Label) and isinstance(lower, Label) else 8.0
            constrain(upper, lower, upper.below + gap + lower.above)
        constrain(stack[-1], None, stack[-1].below)
    programme = LinearProgram()
    programme.add_rows(*zip(*bounds, strict=True))
    programme.add_columns(np.full(len(columns), _COMPACTNESS / len(columns)), list(columns.values()))
    for direction in (1.0, -1.0):
        programme.add_columns([_stiffness(hop) for hop in hops], [{k: direction} for k in range(len(hops))])
    programme.solve()
    return dict(zip(columns, np.round(programme.values, 3).tolist(), strict=False))


def _stiffness(hop: Hop) -> float:
    """A stream should leave straight, run on straight, and bend where it arrives."""
    return (4.0 if isinstance(hop.start.symbol, Label) else 1.5) if isinstance(hop.end.symbol, Label) else 1.0
