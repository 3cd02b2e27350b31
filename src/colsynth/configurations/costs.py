"""The size and cost of a network's columns, and how that cost follows their stages and flows."""

from collections.abc import Callable, Iterator
from math import log, prod
from typing import NamedTuple

import numpy as np

from colsynth.configurations.flowsheet import Flowsheet
from colsynth.mesh import Solution
from colthermo.arrays import Array, IntArray
from shortcut import Condenser, Economics, Exchanger, Load, Reboiler, Size, price_column, size_column
from shortcut.utilities import choose_coolant

_STRETCH = 1.1
_COOLANT_ALLOWANCE = 2.0  # K


class CostTrend(NamedTuple):
    """Each column's share of the cost, and the exponents of its stages, vapour, condenser and reboiler."""

    shares: Array
    exponents: Array


def size_columns(flowsheet: Flowsheet, stages: IntArray, solution: Solution) -> tuple[Size, ...]:
    """The hardware of every column. The most heavily loaded end of any section sets its diameter."""
    return tuple(_size(flowsheet, k, stages[span], solution) for k, span in enumerate(flowsheet.sections))


def cost_trend(flowsheet: Flowsheet, stages: IntArray, solution: Solution) -> CostTrend:
    """Power laws that touch the annual cost here. Without cost data, the number of stages stands in."""
    if not flowsheet.problem.has_costs:
        counts = np.array([stages[span].sum() for span in flowsheet.sections])
        return CostTrend(counts / counts.sum(), np.tile([1.0, 0.0, 0.0, 0.0], (len(counts), 1)))
    economics, sizes = flowsheet.problem.economics, size_columns(flowsheet, stages, solution)
    costs = np.array([price_column(size, economics).total for size in sizes])
    changes = (_taller, _wider, _more_cooling, _more_heating)
    exponents = [[_exponent(size, change, economics) for change in changes] for size in sizes]
    return CostTrend(costs / costs.sum(), np.array(exponents))


def _size(flowsheet: Flowsheet, index: int, sections: IntArray, solution: Solution) -> Size:
    problem, alpha = flowsheet.problem, flowsheet.conditions.alpha
    column, profile = solution.network.columns[index], solution.columns[index]
    keys = [alpha[s][s.light_key] / alpha[s][s.heavy_key] for s in flowsheet.configuration.columns[index]]
    reboiler = None
    if profile.reboiler_duty is not None:
        reboiler = Reboiler(profile.reboiler_duty, float(profile.temperature[-1]))
    return size_column(
        problem.mixture,
        pressure=column.pressure,
        stages=column.stages - column.reboiler - (column.condenser == "partial"),
        volatility=prod(keys) ** (1 / len(keys)),
        loads=list(_loads(solution, index, sections)),
        condenser=_condenser(flowsheet, index, solution),
        reboiler=reboiler,
        economics=problem.economics,
    )


def _loads(solution: Solution, index: int, sections: IntArray) -> Iterator[Load]:
    """The flows that pass each other at the top and at the bottom of every section."""
    profile, ends = solution.columns[index], np.cumsum(sections)
    for j in sorted({0, *(ends[:-1] - 1).tolist(), *(ends - 2).tolist()}):
        liquid, vapour = float(profile.liquid[j]), float(profile.vapour[j + 1])
        yield Load(float(profile.temperature[j]), liquid, vapour, profile.x[j], profile.y[j + 1])


def _condenser(flowsheet: Flowsheet, index: int, solution: Solution) -> Condenser | None:
    profile, network, problem = solution.columns[index], solution.network, flowsheet.problem
    if profile.condenser_duty is None or profile.condenser_temperature is None:
        return None
    top = solution.streams[network.streams[network.end(index, "top")].name]
    condensate, x = (profile.reflux, profile.x[0]) if top.is_vapour else (profile.reflux + top.flow, top.x)
    coolant = None
    if problem.pressure is None:
        # The pressure was chosen to just suit a coolant, which a slightly lighter distillate must not lose.
        warm = profile.condenser_temperature + _COOLANT_ALLOWANCE
        coolant = choose_coolant(problem.economics.utilities, warm).name
    return Condenser(profile.condenser_duty, profile.condenser_temperature, condensate, x, coolant)


def _exponent(size: Size, change: Callable[[Size, float], Size], economics: Economics) -> float:
    more, less = (price_column(change(size, factor), economics).total for factor in (_STRETCH, 1 / _STRETCH))
    return max(log(more / less), 0.0) / (2 * log(_STRETCH))


def _taller(size: Size, factor: float) -> Size:
    return size._replace(trays=size.trays * factor, height=size.height * factor)  # type: ignore[arg-type]


def _wider(size: Size, factor: float) -> Size:
    return size._replace(diameter=size.diameter * factor**0.5)


def _more_cooling(size: Size, factor: float) -> Size:
    return size._replace(condenser=_scaled(size.condenser, factor), drum_volume=size.drum_volume * factor)


def _more_heating(size: Size, factor: float) -> Size:
    return size._replace(reboiler=_scaled(size.reboiler, factor))


def _scaled(exchanger: Exchanger | None, factor: float) -> Exchanger | None:
    if exchanger is None:
        return None
    return exchanger._replace(duty=exchanger.duty * factor, area=exchanger.area and exchanger.area * factor)
