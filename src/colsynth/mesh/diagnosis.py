"""Why there is no solution, in the user's terms."""

import numpy as np

from colsynth.mesh import specifications as spec
from colsynth.mesh.equations import CONTRAST
from colsynth.mesh.graph import Layout, State
from colsynth.mesh.network import Network
from colsynth.mesh.solution import measure
from colsynth.mesh.system import System
from colthermo.arrays import Array
from colthermo.errors import ColsynthError, Infeasible, NotConverged, NoTwoPhase
from colthermo.phases import LIQUID

_KMOL_H = 3.6  # in one mol/s
_DRY = 0.01  # of what the flow was at the outset
_TOTAL_REFLUX = 300.0  # internal flow over feed
_CRITICAL = 0.25  # phase contrast


def quantity(network: Network, specification: spec.Specification) -> str:
    """The name of what is specified."""
    match specification:
        case spec.Flow(stream):
            return f"the flow of the {stream}"
        case spec.Purity(stream, components) | spec.Recovery(stream, components):
            kind = "mole fraction" if isinstance(specification, spec.Purity) else "recovery"
            return f"the {kind} of {' + '.join(network.mixture.names[i] for i in components)} in the {stream}"
        case spec.FlowRatio():
            return "a ratio of component flows"
    name = _COLUMN_QUANTITIES[type(specification)]
    return f"the {name}" + (f" of {network.title(specification.column)}" if len(network.columns) > 1 else "")


_COLUMN_QUANTITIES = {
    spec.RefluxRatio: "reflux ratio",
    spec.BoilupRatio: "boil-up ratio",
    spec.RefluxFlow: "reflux",
    spec.BoilupFlow: "boil-up",
    spec.CondenserDuty: "condenser duty",
    spec.ReboilerDuty: "reboiler duty",
}


def _amount(specification: spec.Specification, value: float) -> str:
    if isinstance(specification, spec.Flow | spec.RefluxFlow | spec.BoilupFlow):
        return f"{value * _KMOL_H:.5g} kmol/h"
    if isinstance(specification, spec.Duty):
        return f"{value / 1e3:.5g} kW"
    nines = int(-np.log10(max(1 - value, 1e-13))) if 0.9 < value <= 1 else 0
    return f"{value:.{4 + nines}g}"


def _running_out(layout: Layout, edge: int) -> str:
    if edge in layout.edges:
        stream = layout.network.streams[layout.edges.index(edge)]
        return f"Nothing is left for the {stream.name}"
    phase = "liquid" if layout.graph.phase[edge] == LIQUID else "vapour"
    return f"A section runs dry: no {phase} leaves {layout.place(layout.graph.source[edge])}"


def negative_flow(layout: Layout, flows: Array) -> Infeasible:
    """The specified flows alone make another one negative."""
    negative = np.flatnonzero(flows <= flows.min() + 1e-9 * np.abs(flows).max())
    edge = int(negative[0] if layout.graph.phase[negative[0]] == LIQUID else negative[-1])
    edge = min((e for e in layout.edges if flows[e] <= 0), key=lambda e: flows[e], default=edge)
    cure = "Lower the other products' flows" if edge in layout.edges else _MORE_FLOW
    feed = layout.network.total_feed.sum()
    return Infeasible(
        f"{_running_out(layout, edge)}. The specified flows would make it {round(flows[edge] * _KMOL_H, 6) + 0:.5g} "
        f"kmol/h, with {feed * _KMOL_H:.5g} kmol/h of feed. {cure}."
    )


_MORE_FLOW = "Raise the reflux or boil-up, or lower a side draw"


def shortfall(system: System, state: State) -> str:
    """The specifications that a state misses, each with the value that it has."""
    network = system.layout.network
    missed = []
    for specification in network.specifications:
        value, wanted = measure(system, state, specification), specification.value
        if abs(value - wanted) > 1e-4 * min(wanted, abs(1 - wanted) or 1.0):
            reached, asked = _amount(specification, value), _amount(specification, wanted)
            missed.append(f"{quantity(network, specification)} reaches {reached} instead of {asked}")
    return ", and ".join(missed) or "the specifications are all but met"


def obstacle(system: System, first: State, last: State) -> ColsynthError | None:
    """What stopped the specifications on their way from the solution `first`, if it is physical."""
    layout = system.layout
    system.stage_residual(last)
    left = last.flow / np.minimum(first.flow, np.maximum(last.flow.max(), 1e-300))
    missed = shortfall(system, last)
    if last.flow.max() > _TOTAL_REFLUX * layout.network.total_feed.sum() and left.max() > 10:
        return Infeasible(f"Even close to total reflux, {missed}. Add stages, or ask for less.")
    if left.min() < _DRY:
        edge = int(left.argmin())
        purities = any(isinstance(s, spec.CompositionSpecification) for s in layout.network.specifications)
        cure = "Change the stages, the reflux or the purity" if purities else _MORE_FLOW
        return Infeasible(f"{_running_out(layout, edge)}. At that point {missed}. {cure}.")
    if system.contrast < _CRITICAL:
        return critical_stage(system)
    return None


def unreachable(system: System, last: State) -> Infeasible:
    system.stage_residual(last)
    return Infeasible(
        f"The specifications cannot be met with these stages: at best {shortfall(system, last)}. "
        "Add stages or reflux, move the feed, or ask for less."
    )


def critical_stage(system: System) -> NoTwoPhase:
    """For the state last evaluated, whose phases are about to merge."""
    node = int(np.argmin(system.properties.bulk[LIQUID, :, CONTRAST]))
    return NoTwoPhase(
        f"Liquid and vapour become one phase on {system.layout.place(node)}: the mixture there reaches its "
        f"critical point, at about {system.graph.pressure[node] / 1e5:.3g} bar. Lower the pressure."
    )


def not_converged(residual: float, iterations: int, remark: str = "") -> NotConverged:
    left = f"a relative residual of {residual:.2g}" if residual < np.inf else "no finite residual"
    return NotConverged(
        f"The stage equations did not converge: {left} after {iterations} iterations. {remark}"
        "Try specifying the reflux ratio and the distillate flow, with more reflux or fewer stages, "
        "and move towards this column from there."
    )
