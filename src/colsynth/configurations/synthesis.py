"""From a configuration to a network on whole stages that meets its purities."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from colsynth import mesh
from colsynth.configurations.conditions import Conditions, column_pressures
from colsynth.configurations.flowsheet import Flowsheet
from colsynth.configurations.problem import Problem
from colsynth.configurations.refusals import off_specification, require_feasible, require_margin
from colsynth.configurations.search import Aim, Point, improve, meet_specifications
from colsynth.configurations.start import FEWEST_STAGES, MOST_STAGES, Start, find_start
from colthermo.arrays import Array

_NEAR = 1.0  # the miss, in ln(impurity), from which the purities are worth finishing
_MARGIN = 1e-3  # of the impurity allowed, so that no rounding on the way to a simulator uses it up
_EXTRA_VAPOUR = 0.02  # that rounding to whole stages may cost before a stage is added


def synthesize(problem: Problem, conditions: Conditions) -> tuple[Start, Point]:
    """The start from section profiles, and the finished design."""
    require_margin(problem, conditions)
    start = find_start(problem, conditions)
    require_feasible(problem, conditions, start)
    point = _first_point(Flowsheet(problem, conditions, start.flows), start)
    point = improve(point, _aim(problem, conditions), 100 + 5 * len(point.stages), 3e-4)
    if point.miss < _NEAR:
        point = _on_whole_stages(_at_own_pressures(point))
    if error := off_specification(point.flowsheet, point.solution):
        raise error
    return start, point


def _aim(problem: Problem, conditions: Conditions) -> Aim:
    aim = Aim(stiffness=2.0, margin=0.02)
    if problem.reflux_factor is None:
        return aim
    # Stages grow as ln(1 / margin) towards the minimum, so vapour is worth less than 1 / margin in stages.
    margin = problem.reflux_factor - 1
    vapour = problem.reflux_factor * conditions.minimum.vapour
    return replace(
        aim, vapour=vapour, vapour_stiffness=max(100.0, 4 / margin**2), vapour_price=1 / margin + 1
    )


def _first_point(flowsheet: Flowsheet, start: Start) -> Point:
    """The network on the stages and from the liquids of the section profiles."""
    stacks, size = flowsheet.configuration.columns, flowsheet.configuration.size
    stages = np.array(
        [count for stack in stacks for split in stack for count in start.profiles[split].stages]
    )
    liquids = [
        np.vstack(
            [
                np.pad(start.profiles[s].liquids(), ((0, 0), (s.feed.first, size - 1 - s.feed.last)))
                for s in stack
            ]
        )
        for stack in stacks
    ]
    settings = flowsheet.first_settings()
    boilups = [start.flows[stacks[k][-1]].bottom_vapour for k in flowsheet.reboilers]
    flows = flowsheet.flow_specifications({pipe.name: pipe.flow for pipe in flowsheet.pipes}, boilups)
    network = flowsheet.network(stages, list(flowsheet.specifications(settings)))
    solution = mesh.solve(network, liquids, estimates=flows)
    return Point(flowsheet, settings, stages, np.zeros(len(stages)), solution)


def _at_own_pressures(point: Point) -> Point:
    """Choose the pressures again, for the distillates that the search has arrived at."""
    flowsheet = point.flowsheet
    streams = {
        p.stream: point.solution.streams[p.name].flows for p in flowsheet.pipes if p.kind in ("top", "bottom")
    }
    pressures = column_pressures(flowsheet.problem, flowsheet.configuration, streams)
    if pressures == flowsheet.conditions.pressures:
        return point
    moved = replace(flowsheet, conditions=flowsheet.conditions.at(flowsheet.problem, pressures))
    return replace(point, flowsheet=moved).at(point.settings, point.stages + point.fractions, quick=False)


def _on_whole_stages(point: Point) -> Point:
    """Round the stages, trim the flows, and add stages while that costs more than a little vapour."""
    wanted, vapour = point.stages + point.fractions, point.response.vapour[0]
    stages = _rounded(wanted)
    for _ in range(len(stages)):
        point = point.at(point.settings, stages, quick=False)
        point = improve(point, Aim(10.0, _MARGIN, moves_stages=False), 15, 2e-4)
        point = meet_specifications(point, _MARGIN)
        if point.miss <= 0 and point.response.vapour[0] < vapour + _EXTRA_VAPOUR:
            break
        stages[np.argmax((wanted - stages) / np.sqrt(stages))] += 1
    return point


def _rounded(stages: Array) -> Array:
    """Whole numbers with at least the same total: the largest remainders go up."""
    whole = np.floor(stages + 1e-3)
    missing = int(np.ceil((stages - whole).sum() - 0.25))
    whole[np.argsort(whole - stages)[:missing]] += 1
    return whole.clip(FEWEST_STAGES, MOST_STAGES)
