"""Component balances at given flows and K-values. They are linear then, and have a positive solution."""

import numpy as np

from colsynth.mesh.equations import SMALLEST_FRACTION, murphree_vapour
from colsynth.mesh.graph import Graph, State
from colsynth.mesh.sparse import Pattern, solve_transfers
from colthermo.arrays import Array
from colthermo.jit import kernel
from colthermo.phases import LIQUID, VAPOUR

FLOOR = 1e-30 * SMALLEST_FRACTION  # no fraction goes lower, so that each has a logarithm

_TRACE = 1e-4
_FALL, _RISE = 0.3, 3.0  # factors of change past which a linear step is no longer trusted


@kernel
def solve_component_balances(
    graph: Graph, pattern: Pattern, flow: Array, K: Array, limit: Array, x: Array
) -> None:
    """Solve for the liquid fractions x that have a `limit` above zero, which they may not exceed.

    The others stay as they are.
    """
    nodes, c = x.shape
    rate, loss, found = np.empty(pattern.size), np.empty(nodes), np.empty(nodes)
    for i in range(c):
        for block in range(pattern.size):
            rate[block] = 0.0
        for j in range(nodes):
            loss[j], found[j] = (0.0, graph.supply[j, i]) if limit[j, i] > 0.0 else (1.0, 0.0)
        for e in range(len(flow)):
            j, to = graph.source[e], graph.target[e]
            carried = flow[e] * K[j, i] if graph.phase[e] == VAPOUR else flow[e]
            stays_unknown = to >= 0 and limit[to, i] > 0.0
            if limit[j, i] > 0.0 and stays_unknown:
                rate[pattern.edge_block[e]] += carried
            elif limit[j, i] > 0.0:
                loss[j] += carried
            elif stays_unknown:
                found[to] += carried * x[j, i]
        solve_transfers(pattern, rate, loss, found)
        for j in range(nodes):
            if limit[j, i] > 0.0:
                x[j, i] = min(max(found[j], FLOOR), limit[j, i])


@kernel(inner=True, allocates=False)
def normalize(fractions: Array) -> None:
    total = 0.0
    for i in range(len(fractions)):
        total += fractions[i]
    for i in range(len(fractions)):
        fractions[i] = max(fractions[i] / total, FLOOR)


@kernel(allocates=False)
def advance(old: State, step: Array, length: float, new: State, limit: Array) -> int:
    """Move fractions and temperatures by `length` times Newton's step, keeping all fractions positive.

    A trace changes by powers of the stripping factor, which no linear step can follow. Where the step
    is not to be trusted, `limit` gets a bound for `solve_component_balances`. Returns how often.
    """
    nodes, c = limit.shape
    doubtful = 0
    for j in range(nodes):
        new.temperature[j] = old.temperature[j] + length * step[j, 2 * c]
        for i in range(c):
            limit[j, i] = 0.0
            for kind in range(2):
                before = old.fractions[kind, j, i]
                after = before + length * step[j, kind * c + i]
                if after < _FALL * before and before > 1e-15 * SMALLEST_FRACTION:
                    limit[j, i] = old.fractions[LIQUID, j, i]
                elif _RISE * before + 1e-15 * SMALLEST_FRACTION < after < _TRACE:
                    limit[j, i] = max(_RISE * _TRACE, old.fractions[LIQUID, j, i])
                new.fractions[kind, j, i] = max(after, 0.1 * before)
            doubtful += limit[j, i] > 0.0
        normalize(new.fractions[LIQUID, j])
        normalize(new.fractions[VAPOUR, j])
    return doubtful


@kernel(allocates=False)
def follow_liquid(graph: Graph, state: State, K: Array, limit: Array) -> None:
    """Bring the vapour into line where the liquid has been solved for, from the bottom up."""
    nodes, c = K.shape
    for j in range(nodes - 1, -1, -1):
        for i in range(c):
            if limit[j, i] > 0.0:
                state.fractions[VAPOUR, j, i] = murphree_vapour(graph, state, K, j, i)
        normalize(state.fractions[LIQUID, j])
        normalize(state.fractions[VAPOUR, j])
