"""The best network so far, and the local search that finds it."""

import numpy as np

from colsynth.networks.concave.balances import Balances, Network
from colsynth.networks.concave.costs import Costs
from colsynth.networks.concave.lp import LinearProgram, Rows, Start
from colsynth.networks.concave.model import Model
from colthermo.arrays import Array

# How far a ratio may move in each step. What a step leaves unbalanced is of the order of its square.
_RADII = (1.0, 0.3, 0.1, 0.1, 0.03, 0.01, 3e-3, 1e-3, 1e-4, 1e-5, 1e-6)
_SMALL_LOAD = 1e-4


class Incumbent:
    """Turns LP solutions into networks that meet every specification, and keeps the cheapest."""

    def __init__(self, balances: Balances, model: Model) -> None:
        self._balances, self._model = balances, model
        self._lp = LinearProgram(model.rows, model.box)
        self.network: Network | None = None

    def cost(self, costs: Costs) -> float:
        return np.inf if self.network is None else float(costs.at(self.network.loads).sum())

    def try_ratios(self, x: Array, costs: Costs) -> bool:
        """Divide every stream as `x` does on the whole. True if that gives a better network."""
        network = self._balances.solve(self._balances.ratios(self._model.arc_flows(x)))
        better = network is not None and costs.at(network.loads).sum() < self.cost(costs) * (1 - 1e-10)
        if better:
            self.network = network
        return bool(better)

    def descend(self, x: Array, costs: Costs) -> bool:
        """Successive linear programming from `x`. True if it met a better network on its way."""
        improved = False
        for radius in _RADII:
            step = self._step(x, costs, radius)
            if step is None:
                break
            improved |= self.try_ratios(step, costs)
            if np.abs(self._model.arc_flows(step - x)).max() < 1e-10:
                break
            x = step
        return improved

    def _step(self, x: Array, costs: Costs, radius: float) -> Array | None:
        """The cheapest point when costs and dividers are linearized at `x`."""
        model = self._model
        flow, ratio, amount, _ = model.splits
        r, a = self._balances.ratios(model.arc_flows(x))[model.flows.arc[flow]], x[amount]
        tangents = np.array([np.ones(len(r)), -r, -a]).T
        self._lp.restart(Start(Rows.padded(np.array([flow, amount, ratio]).T, tangents, -r * a, -r * a)))
        box = model.box.copy()
        box.lower[ratio], box.upper[ratio] = np.maximum(r - radius, 0), np.minimum(r + radius, 1)
        self._lp.confine(box)
        # An idle unit has no finite tangent, so it is priced by the chord to a small load.
        load, small = x[model.load], np.full(len(model.load), _SMALL_LOAD)
        objective = np.zeros(len(x))
        objective[model.load] = np.where(
            load > 1e-10, costs.slope(np.maximum(load, 1e-10)), costs.at(small) / small
        )
        return self._lp.minimize(objective / max(objective.max(), 1e-300) * 1e3).x
