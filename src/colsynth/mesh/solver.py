"""From a network to its solution, by the cheapest way that works.

1. Newton's method on the specifications as given.
2. A column with the same stages and easy specifications, all flows, solved by Newton's method or else
   by letting it run in time. From there the specifications move to those given. Where they stop short,
   what stopped them is the diagnosis.
3. The same with ample reflux, and then from a lower pressure.
"""

from collections.abc import Sequence

import numpy as np

from colsynth.mesh import diagnosis
from colsynth.mesh import specifications as spec
from colsynth.mesh.checks import check_network
from colsynth.mesh.constraints import equation_of
from colsynth.mesh.graph import State, lay_out
from colsynth.mesh.network import Network
from colsynth.mesh.newton import Outcome, approach, newton, relax
from colsynth.mesh.overflow import Overflow
from colsynth.mesh.sharp import sharpened_equations
from colsynth.mesh.solution import Solution, collect
from colsynth.mesh.system import Goal, System
from colsynth.mesh.theta import estimated_k_values, sweep_start
from colsynth.mesh.warm import Guess, from_guesses, from_solution
from colthermo.arrays import Array
from colthermo.errors import BadCase, ColsynthError

Start = Solution | Sequence[Guess | Array]

_NEWTON_ITERATIONS = 40


def solve(
    network: Network,
    start: Start | None = None,
    *,
    estimates: Sequence[spec.Specification] = (),
    quick: bool = False,
) -> Solution:
    """Solve the MESH equations of all columns together.

    `start` is the solution of a network with the same columns, feeds and streams, or a profile for each
    column. `estimates` are specifications of flows that only serve the first estimate. With `quick`
    there is one run of Newton's method, and `NotConverged` if that fails.
    """
    check_network(network)
    with np.errstate(all="ignore"):  # a step into nonsense shows as an infinite residual
        solver = _Solver(network, estimates)
        outcome = solver.direct(start)
        if not outcome.converged:
            if quick:
                raise diagnosis.not_converged(outcome.residual, solver.system.iterations)
            outcome = solver.persist(start, outcome)
        return collect(solver.system, outcome.state, outcome.residual)


class _Solver:
    def __init__(self, network: Network, estimates: Sequence[spec.Specification]) -> None:
        self.network, self.layout = network, lay_out(network)
        self.system = System(self.layout)
        self.specifications = list(network.specifications)
        self.estimates = [*network.specifications, *estimates]
        self.only_flows = all(isinstance(s, spec.FlowSpecification) for s in self.specifications)
        feed, pressure = network.total_feed, network.columns[network.feeds[0].column].pressure
        self.T, self.K = estimated_k_values(self.system.model, feed / feed.sum(), pressure)
        self._overflow: Overflow | None = None

    @property
    def overflow(self) -> Overflow:
        if self._overflow is None:
            self._overflow = Overflow(self.layout, self.K)
        return self._overflow

    def goal(self, specifications: list[spec.Specification], state: State) -> Goal:
        return self.system.goal(sharpened_equations(self.layout, specifications, state, self.K))

    def first_flows(self) -> Array:
        """Flows at constant molar overflow, after ruling out what no energy balance could mend."""
        exact = [s for s in self.specifications if isinstance(s, spec.FlowSpecification)]
        if not self.overflow.independent(exact):
            raise BadCase(
                "The specifications are not independent: one flow follows from the others and the material "
                "balance. Replace it by a reflux ratio, a boil-up ratio, a duty or a purity."
            )
        flows = self.overflow.flows(self.estimates)
        empty = flows < 1e-11 * self.overflow.total
        if empty.any():
            certain = empty & self.overflow.settled(exact)
            if certain.any():
                raise diagnosis.negative_flow(
                    self.layout, np.where(certain, np.minimum(flows, 0.0), np.abs(flows))
                )
        return flows

    def direct(self, start: Start | None) -> Outcome:
        if isinstance(start, Solution):
            state = from_solution(self.layout, start)
        else:
            flows = self.first_flows()
            if flows.min() <= 0:
                flows = self.overflow.flows(self.estimates, self.least_flows(0.05))
            if start is None:
                state = sweep_start(self.layout, flows, self.T, self.K)
            else:
                state = from_guesses(self.layout, start, flows, self.T, self.K)
        self.first_state = state
        return newton(self.system, state, self.goal(self.specifications, state), _NEWTON_ITERATIONS)

    def least_flows(self, inside: float) -> Array:
        """A lower bound for each edge: `inside` times the feed between stages, and a little for streams."""
        least = np.full(len(self.layout.graph.source), inside * self.overflow.total)
        least[list(self.layout.edges)] = 1e-3 * self.overflow.total
        for flow in self.specifications:
            if isinstance(flow, spec.Flow):
                edge = self.layout.edge(flow.stream)
                least[edge] = min(least[edge], flow.value)
        return least

    def settle(self, state: State, specifications: list[spec.Specification]) -> Outcome:
        """Solve for specifications of flows alone."""
        system = self.system
        outcome = newton(system, state, self.goal(specifications, state), _NEWTON_ITERATIONS)
        plain = system.goal([equation_of(self.layout, s) for s in specifications])
        for stride in (0.5, 0.15):
            if outcome.converged:
                break
            relaxed = relax(system, state, plain, 200 + system.nodes, stride)
            outcome = newton(system, relaxed, self.goal(specifications, relaxed), _NEWTON_ITERATIONS)
            if not outcome.converged:
                outcome = approach(system, relaxed, self.goal(specifications, relaxed), 200)[0]
        return outcome

    def persist(self, start: Start | None, failed: Outcome) -> Outcome:
        estimate = self.first_flows()
        error: ColsynthError | None = None
        for inside in (0.0, 0.3, 2.0):
            if inside == 0.0 and estimate.min() <= 0:
                continue
            flows = self.overflow.flows(self.estimates, self.least_flows(inside)) if inside else estimate
            anchors = self.overflow.anchors(flows)
            anchored = self.settle(sweep_start(self.layout, flows, self.T, self.K), anchors)
            if not anchored.converged:
                continue
            reached, done = approach(
                self.system, anchored.state, self.goal(self.specifications, anchored.state), 600
            )
            if done == 1.0:
                return reached
            if error := diagnosis.obstacle(self.system, anchored.state, reached.state):
                raise error
        raise diagnosis.not_converged(failed.residual, self.system.iterations)
