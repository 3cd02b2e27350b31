"""Starting from given profiles, or from the solution of a similar network."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from colsynth.mesh.balances import FLOOR
from colsynth.mesh.graph import Layout, State
from colsynth.mesh.solution import Solution
from colsynth.mesh.theta import boil, new_phases
from colthermo.arrays import Array, IntArray
from colthermo.errors import BadCase
from colthermo.phases import LIQUID, VAPOUR


@dataclass(frozen=True)
class Guess:
    """One column's estimated profile, by stage. What is left out follows from bubble points and molar overflow."""

    x: Array
    y: Array | None = None
    temperature: Array | None = None
    liquid: Array | None = None
    vapour: Array | None = None


def from_guesses(layout: Layout, guesses: Sequence[Guess | Array], flow: Array, T: float, K: Array) -> State:
    """Fill in the guesses from `flow`, and from the feed's temperature and K-values."""
    network, nodes = layout.network, len(layout.graph.pressure)
    state = State(np.empty((2, nodes, len(K))), np.full(nodes, T), flow.copy())
    complete = [guess if isinstance(guess, Guess) else Guess(np.asarray(guess)) for guess in guesses]
    if [guess.x.shape for guess in complete] != [(column.stages, len(K)) for column in network.columns]:
        raise BadCase("A start needs a liquid composition for every stage of every column.")
    for k, (span, guess) in enumerate(zip(layout.nodes, complete, strict=True)):
        stages = slice(layout.node(k, 1), span.stop)
        state.fractions[:, stages] = guess.x, guess.x * K if guess.y is None else guess.y
        if guess.temperature is not None:
            state.temperature[stages] = guess.temperature
        for slot, given in enumerate((guess.liquid, guess.vapour)):
            if given is not None:
                state.flow[slot::2][stages] = given
    np.maximum(state.fractions, FLOOR, out=state.fractions)
    state.fractions[...] /= state.fractions.sum(axis=2, keepdims=True)
    _boil(layout, state, np.arange(nodes)[[node not in _condensers(layout) for node in range(nodes)]])
    for j in _condensers(layout):
        state.fractions[:, j], state.temperature[j] = state.fractions[VAPOUR, j + 1], state.temperature[j + 1]
    _boil(layout, state, np.array(_condensers(layout), dtype=np.int64))
    return state


def _condensers(layout: Layout) -> list[int]:
    pairs = zip(layout.nodes, layout.network.columns, strict=True)
    return [span[0] for span, column in pairs if column.condenser == "total"]


def _boil(layout: Layout, state: State, nodes: IntArray) -> None:
    model = layout.network.mixture.kernel
    part = State(np.ascontiguousarray(state.fractions[:, nodes]), state.temperature[nodes], state.flow)
    boil(model, layout.graph.pressure[nodes], part, np.empty_like(part.fractions[LIQUID]), new_phases(model))
    state.fractions[:, nodes], state.temperature[nodes] = part.fractions, part.temperature


def from_solution(layout: Layout, earlier: Solution) -> State:
    """Stretch each section of an earlier solution to its new length. Fractions go by their logarithms."""
    old, was = earlier.state, earlier.layout
    if _outline(layout) != _outline(was):
        raise BadCase("A solution can only start a network with the same columns, feeds and streams.")
    marks, old_marks = np.sort(_landmarks(layout)), np.sort(_landmarks(was))
    if np.array_equal(marks, old_marks):
        return old.copy()
    place = np.interp(np.arange(len(layout.graph.pressure)), marks, old_marks)
    upper, lower = np.floor(place).astype(int), np.ceil(place).astype(int)
    share = place - upper
    fractions = old.fractions[:, upper] ** (1 - share[:, None]) * old.fractions[:, lower] ** share[:, None]
    fractions = np.ascontiguousarray(fractions / fractions.sum(axis=2, keepdims=True))
    temperature = (1 - share) * old.temperature[upper] + share * old.temperature[lower]
    # A section's liquid comes from the landmark above it, and its vapour from the one below.
    stages = np.column_stack([old.flow[2 * upper], old.flow[2 * lower + 1]]).ravel()
    return State(fractions, temperature, np.concatenate([stages, old.flow[2 * len(old.temperature) :]]))


def _outline(layout: Layout) -> tuple[object, ...]:
    network = layout.network
    streams = [(stream.column, stream.kind, stream.to and stream.to[0]) for stream in network.streams]
    return network.mixture.size, [feed.column for feed in network.feeds], streams


def _landmarks(layout: Layout) -> list[int]:
    """The nodes at which sections begin and end."""
    graph, edges = layout.graph, list(layout.edges)
    fed = [layout.node(feed.column, feed.stage) for feed in layout.network.feeds]
    return [*fed, *graph.source[edges], *(node for node in graph.target[edges] if node >= 0)]
