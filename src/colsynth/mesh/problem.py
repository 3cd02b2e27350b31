"""A network on its way to a solution, and the steps that every strategy is made of."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from colsynth.mesh import specifications as spec
from colsynth.mesh.constraints import equation_of
from colsynth.mesh.graph import State, lay_out
from colsynth.mesh.network import Network
from colsynth.mesh.newton import Outcome, approach, newton, relax
from colsynth.mesh.overflow import Overflow
from colsynth.mesh.sharp import sharpened_equations
from colsynth.mesh.system import Goal, System
from colsynth.mesh.theta import estimated_k_values, sweep_start
from colthermo.arrays import Array

Specifications = Sequence[spec.Specification]

_NEWTON_ITERATIONS = 40
_CONTINUATION_ITERATIONS = 500


class Problem:
    """Each method takes the specifications that it is to work on, which need not be the network's own."""

    def __init__(self, network: Network) -> None:
        self.network, self.layout = network, lay_out(network)
        self.system = System(self.layout)
        feed, pressure = network.total_feed, network.columns[network.feeds[0].column].pressure
        self.feed = float(feed.sum())
        self.T, self.K = estimated_k_values(self.system.model, feed / self.feed, pressure)

    @cached_property
    def overflow(self) -> Overflow:
        return Overflow(self.layout, self.K)

    def goal(self, specifications: Specifications, state: State) -> Goal:
        equations = sharpened_equations(self.layout, specifications, state, self.K)
        return self.plain_goal(specifications) if equations is None else self.system.goal(equations)

    def plain_goal(self, specifications: Specifications) -> Goal:
        """The specifications as they stand. A front that no flow can place stays where it is, by inertia."""
        return self.system.goal([equation_of(self.layout, s) for s in specifications])._replace(inertia=1e-7)

    def wet_flows(self, specifications: Specifications, inside: float) -> Array:
        """Flows near those specified, with at least `inside` times the feed between any two stages."""
        least = np.full(len(self.layout.graph.source), inside * self.feed)
        least[list(self.layout.edges)] = 1e-3 * self.feed
        for flow in specifications:
            if isinstance(flow, spec.Flow):
                edge = self.layout.edge(flow.stream)
                least[edge] = min(least[edge], flow.value)
        return self.overflow.flows(specifications, least)

    def start(self, flows: Array) -> State:
        return sweep_start(self.layout, flows, self.T, self.K)

    def newton(self, state: State, specifications: Specifications) -> Outcome:
        return newton(self.system, state, self.goal(specifications, state), _NEWTON_ITERATIONS)

    def approach(self, state: State, specifications: Specifications) -> Outcome:
        """Move from a state that balances to the specifications. If they are not reached, as near as it got."""
        return approach(self.system, state, self.goal(specifications, state), _CONTINUATION_ITERATIONS)

    def settle(self, flows: Array, specifications: Specifications) -> Outcome:
        """Solve the column that has about these flows, specified by flows alone."""
        anchors = self.overflow.anchors(flows, specifications)
        state = self.start(flows)
        outcome = self.newton(state, anchors)
        plain = self.plain_goal(anchors)
        for stride in (0.5, 0.15):
            if not outcome.converged:
                relaxed = relax(self.system, state, plain, 200 + self.system.nodes, stride)
                outcome = self.newton(relaxed, anchors)
                if not outcome.converged and outcome.residual < np.inf:
                    outcome = self.approach(relaxed, anchors)
                if not outcome.converged:
                    outcome = newton(self.system, relaxed, plain, _NEWTON_ITERATIONS)
        return outcome
