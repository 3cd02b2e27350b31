"""Best-first branch and bound over intervals of loads and splitting ratios."""

import heapq
import time
from itertools import count
from typing import NamedTuple

import numpy as np

from colsynth.networks.concave.balances import Balances
from colsynth.networks.concave.branching import Brancher
from colsynth.networks.concave.costs import Costs
from colsynth.networks.concave.incumbent import Incumbent
from colsynth.networks.concave.lp import Box, Start
from colsynth.networks.concave.model import build_model
from colsynth.networks.concave.relaxation import Relaxation, P
from colsynth.networks.concave.superstructure import build_superstructure
from colsynth.networks.flowsheet import Solution
from colsynth.networks.problem import Problem
from colthermo.arrays import Array
from colthermo.errors import Infeasible, NotConverged

STATS={}
def solve_concave(problem: Problem, *, gap: float = 1e-4, time_limit: float | None = None) -> Solution:
    deadline = time.monotonic() + (np.inf if time_limit is None else time_limit)
    search = Search(problem, gap)
    try:
        search.start()
        while search.is_open and time.monotonic() < deadline:
            search.step()
    except KeyboardInterrupt:
        if search.incumbent.network is None:
            raise
    STATS["nodes"]=search._steps
    return search.solution()


class Node(NamedTuple):
    bound: float
    serial: int
    box: Box
    x: Array
    start: Start


class Search:
    def __init__(self, problem: Problem, gap: float) -> None:
        self._gap = gap
        self._superstructure = build_superstructure(problem)
        self._model = build_model(self._superstructure)
        self._balances = Balances(self._superstructure)
        self._costs = Costs.of(self._superstructure)
        self.incumbent = Incumbent(self._balances, self._model)
        self._relaxation = Relaxation(self._model, self._costs)
        self._brancher = Brancher(self._relaxation)
        self._open: list[Node] = []
        self._serial = count()
        self._in_hand = 0.0
        self._unresolved = np.inf
        self._steps = 0
        self._next_descent = 0

    @property
    def cutoff(self) -> float:
        return self.incumbent.cost(self._costs) * (1 - 0.99 * self._gap)

    @property
    def is_open(self) -> bool:
        return bool(self._open) and self._open[0].bound < self.cutoff

    def start(self) -> None:
        root = self._evaluate(self._model.box.copy(), None, 0.0)
        self._in_hand = np.inf

    def step(self) -> None:
        self._in_hand = self._open[0].bound
        node = heapq.heappop(self._open)
        self._expand(node)
        self._steps += 1
        self._in_hand = np.inf

    def _expand(self, node):
        rel=self._relaxation
        bound, _, box, x, start = node
        rel.lp.restart(start)
        if self._steps >= self._next_descent and self._costs.at(x[self._model.load]).sum()<self.cutoff*P("DESC",1.0) or self._steps==0:
            ok=self.incumbent.descend(x, self._costs)
            self._next_descent = self._steps + (1 if ok else 3+self._steps//10)
        for _ in range(int(P("PASSES",3))):
            scores, _ = self._brancher.scores(box, x)
            cols=np.argsort(-scores)[:int(P("NPROBE",6))]
            cols=cols[scores[cols]>scores.max()*P("FRAC",0.02)]
            if not rel.probe(box,self.cutoff,cols,x): return
            o=self._bound(box,x)
            if o.bound>=self.cutoff: return
            if o.x is None: break
            gain=o.bound-bound; bound=max(bound,o.bound); x=o.x
            if gain<P("GAIN",0.3)*(self.cutoff-bound): break
        start=rel.lp.save()
        d=self._brancher.divide(box,x)
        if d is None:
            self._unresolved=min(self._unresolved,bound); return
        branch,*halves=d
        gains=[]
        for h in halves:
            rel.lp.restart(start)
            gains.append(min(self._evaluate(h,x,bound),self.cutoff,2*bound+1)-bound)
        self._brancher.learn(branch,gains)

    def _bound(self,box,x):
        c=self.cutoff
        o=self._relaxation.bound(box,c,x,0.02*self._gap*(c if c<np.inf else 0))
        if o.x is not None and o.bound<c: self.incumbent.try_ratios(o.x,self._costs)
        return o

    def _evaluate(self, box, x, floor):
        o=self._bound(box,x)
        bound=max(floor,o.bound)
        if bound<self.cutoff:
            if o.x is None: print("FAIL"); self._unresolved=min(self._unresolved,bound)
            else: heapq.heappush(self._open,Node(bound,-next(self._serial),box,o.x,self._relaxation.lp.save()))
        return bound

    def solution(self) -> Solution:
        bound = min(self.cutoff, self._in_hand, self._unresolved, *(node.bound for node in self._open[:1]))
        network = self.incumbent.network
        if network is None:
            raise Infeasible("none") if bound==np.inf else NotConverged("none")
        return Solution(self._balances.flowsheet(network), bound * self._costs.money, self._superstructure.size, bound >= self.cutoff)
