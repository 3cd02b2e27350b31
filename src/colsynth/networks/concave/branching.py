"""Which interval to divide, and where."""

from typing import NamedTuple

import numpy as np

from colsynth.networks.concave.costs import RUNNING
from colsynth.networks.concave.lp import Box
from colsynth.networks.concave.relaxation import Relaxation, P
from colthermo.arrays import Array

_NARROWEST = 1e-9


class Branch(NamedTuple):
    """The column whose interval was divided, and the error at it that the halves should remove."""

    column: int
    error: float


class Brancher:
    """Ranks loads, ratios and amounts by their error, times what such an error has been worth so far."""

    def __init__(self, relaxation: Relaxation) -> None:
        self._relaxation = relaxation
        model = relaxation.model
        self._kind = np.zeros(len(model.box.lower), dtype=int)
        self._kind[model.splits.ratio], self._kind[model.splits.amount] = 1, 2
        self._worth = np.zeros(len(self._kind))
        self._trials = np.zeros(len(self._kind))
        self._prior = np.array([1.0, P("PR",1), P("PA",0.3)])

    def scores(self, box: Box, x: Array) -> tuple[Array, Array]:
        cost, flow = self._relaxation.errors(x)
        errors = (cost + flow) * (box.upper - box.lower > _NARROWEST) + cost * (box.upper - box.lower <= _NARROWEST)*(box.upper>0)*(box.lower==0)
        by_kind = (np.bincount(self._kind, self._worth, 3) + 0.3*self._prior) / (np.bincount(self._kind, self._trials, 3) + 1)
        worth = (self._worth + by_kind[self._kind]) / (self._trials + 1)
        if P("NOPC",0): worth=self._prior[self._kind]
        return errors * worth, errors

    def learn(self, branch: Branch, gains: list[float]) -> None:
        g=np.maximum(gains,0)/branch.error
        self._worth[branch.column] += min(P("MINW",.8)*g.min()+(1-P("MINW",.8))*g.max(),P("CAP",10))
        self._trials[branch.column] += 1

    def divide(self, box: Box, x: Array) -> tuple[Branch, Box, Box] | None:
        """Two boxes that cover this one, or None if no interval is worth dividing."""
        scores, errors = self.scores(box, x)
        column = int(np.argmax(scores))
        if scores[column] <= 0:
            return None
        below, above = box.copy(), box.copy()
        below.upper[column], above.lower[column] = self._point(box, x, column)
        return Branch(column, float(errors[column])), below, above

    def _point(self, box: Box, x: Array, column: int) -> tuple[float, float]:
        relaxation = self._relaxation
        lower, upper = box.lower[column], box.upper[column]
        if lower == 0 and column in relaxation.model.load[relaxation.costs.fixed > 0]:
            return 0.0, RUNNING
        value = float(np.clip(relaxation.mean_ratios(x)[column], lower, upper))
        middle = min((lower + upper) / 2, 2 * value if self._kind[column]==0 else 2*value+1)
        point = value + P("PULL%d"%self._kind[column],0.25) * (middle - value)
        return point, point
