"""The lower bound of a box, and the narrowing of a box to where a better network could be."""

from typing import NamedTuple

import numpy as np

from colsynth.networks.concave.costs import Costs
from colsynth.networks.concave.cuts import violated_cuts
from colsynth.networks.concave.lp import Box, LinearProgram, Optimum
from colsynth.networks.concave.model import Model
from colthermo.arrays import Array, IntArray
import os
P=lambda k,d: float(os.environ.get(k,d))
_CUT_ROUNDS = int(P("ROUNDS",8))
# Narrowed intervals keep this margin, so that rounding cannot cut off a network.
_MARGIN = 1e-8


class Errors(NamedTuple):
    """How far an LP solution is from being a network, by column."""

    cost: Array  # at each load: the cost that its unit is let off
    flow: Array  # at each ratio and amount: the flow that is sent where the ratios would not send it


class Relaxation:
    """The model's LP, with cuts in place of the costs and the dividers. Its methods narrow a box in place."""

    def __init__(self, model: Model, costs: Costs) -> None:
        self.model, self.costs = model, costs
        self.lp = LinearProgram(model.rows, model.box)

    def bound(self, box: Box, cutoff: float, x: Array | None, tolerance: float) -> Optimum:
        """The least cost in the box, refined by cuts from `x` on until none helps or it passes the cutoff."""
        if not self.propagate(box, cutoff):
            return Optimum(np.inf)
        self.lp.confine(box)
        optimum = None
        for _ in range(_CUT_ROUNDS):
            if x is not None:
                cuts = violated_cuts(self.model, self.costs, box, x, tolerance)
                if len(cuts.lower):
                    self.lp.add(cuts)
                elif optimum is not None:
                    break
            optimum = self.lp.minimize(self._objective(self.model.total, 1.0))
            if (x := optimum.x) is None or optimum.bound >= cutoff:
                break
        assert optimum is not None
        _narrow_by_reduced_costs(box, optimum, cutoff)
        return optimum

    def _objective(self, column: int, sign: float) -> Array:
        objective = np.zeros(len(self.model.box.lower))
        objective[column] = sign
        return objective

    def propagate(self, box: Box, cutoff: float) -> bool:
        """Carry bounds from the cutoff to costs, loads and flows. False if the box turns out empty."""
        model, (lower, upper) = self.model, box
        lower[model.cost] = least = np.maximum(lower[model.cost], self.costs.at(lower[model.load]))
        budget = np.minimum(upper[model.cost], cutoff - least.sum() + least + _MARGIN)
        upper[model.cost] = budget
        upper[model.load] = most = np.minimum(upper[model.load], self.costs.largest_load(budget))
        upper[model.total] = budget.sum()
        passing = model.layers.columns[-1]
        upper[passing] = np.minimum(upper[passing], most)

        carried = np.append(most, np.inf)[model.flows.origin] / model.flows.size
        flow, ratio, amount, _ = model.splits
        upper[amount] = np.minimum(upper[amount], carried[flow])
        carried[flow] = np.where(upper[ratio] > 0, upper[amount], 0) * upper[ratio]
        upper[: len(carried)] = np.minimum(model.box.upper[: len(carried)], carried)
        empty = (lower > upper + _MARGIN).any() or (lower[model.load] > 0)[most <= 0].any()
        np.minimum(lower, upper, out=lower)
        return not empty

    def probe(self, box: Box, cutoff: float, columns: IntArray, x: Array) -> bool:
        """Narrow some columns to their least and greatest values below the cutoff. False if there are none."""
        limited = box.copy()
        limited.upper[self.model.total] = min(cutoff, box.upper[self.model.total])
        self.lp.confine(limited)
        least, most = x.copy(), x.copy()
        for sign, side, seen in ((-1.0, box.upper, most), (1.0, box.lower, least)):
            for column in columns:
                # A bound that some solution has come close to cannot be moved far.
                if abs(seen[column] - side[column]) <= P("NEAR",0.05) * min(box.upper[column] - box.lower[column], 1):
                    continue
                optimum = self.lp.minimize(self._objective(column, sign))
                if optimum.bound == np.inf:
                    return False
                if optimum.x is not None:
                    side[column] = sign * max(sign * side[column], optimum.bound - _MARGIN)
                    np.minimum(least, optimum.x, out=least)
                    np.maximum(most, optimum.x, out=most)
        return True

    def errors(self, x: Array) -> Errors:
        model = self.model
        cost = np.zeros(len(x))
        load = np.where(x[model.load] > 1e-13, x[model.load], 0)
        cost[model.load] = np.maximum(self.costs.at(load) - x[model.cost], 0)
        flow, ratio, amount, _ = model.splits
        misrouted = np.abs(x[flow] - self.mean_ratios(x)[ratio] * x[amount])
        misrouted *= model.flows.size[flow] * (misrouted > 1e-10)
        return Errors(cost, np.bincount(ratio, misrouted, len(x)) + np.bincount(amount, misrouted, len(x)) / 2)

    def mean_ratios(self, x: Array) -> Array:
        """`x` with each ratio replaced by the share of its divider's whole flow that takes its arc."""
        flow, ratio, amount, _ = self.model.splits
        size = self.model.flows.size[flow]
        taken, whole = (np.bincount(ratio, size * x[columns], len(x)) for columns in (flow, amount))
        return np.divide(taken, whole, out=x.copy(), where=whole > 0)


def _narrow_by_reduced_costs(box: Box, optimum: Optimum, cutoff: float) -> None:
    """A column that raises the cost as it leaves one bound can go only as far as the cutoff allows."""
    room = cutoff - optimum.bound
    if optimum.reduced_costs is None or not 0 < room < np.inf:
        return
    rising, falling = optimum.reduced_costs > 1e-7, optimum.reduced_costs < -1e-7
    reach = room / np.maximum(np.abs(optimum.reduced_costs), 1e-7) + _MARGIN
    np.minimum(box.upper, box.lower + reach, out=box.upper, where=rising)
    np.maximum(box.lower, box.upper - reach, out=box.lower, where=falling)
