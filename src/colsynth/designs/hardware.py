"""Size and cost a column from its rigorous solution."""

import numpy as np

import shortcut
from colsynth.designs.task import Task
from colsynth.mesh import Solution


def size_solution(
    task: Task, solution: Solution, economics: shortcut.Economics, coolant: str | None = None
) -> shortcut.Size | None:
    """The hardware, or None if the components lack the data. The diameter suits both ends of both sections."""
    column, feed_stage = solution.columns[0], solution.network.feeds[0].stage
    if column.condenser_duty is None or column.reboiler_duty is None or not task.mixture.has_transport:
        return None
    assert column.condenser_temperature is not None
    stages, first = len(column.temperature), task.first_feed_stage - 1
    falling = np.concatenate([[column.reflux], column.liquid[:-1]])
    ends = {first, max(feed_stage - 1, first), min(feed_stage, stages - 1), stages - 1}
    loads = [
        shortcut.Load(column.temperature[j], falling[j], column.vapour[j], column.x[j], column.y[j])
        for j in sorted(ends)
    ]
    distillate = solution.streams["distillate"]
    condensate = column.reflux + (0.0 if task.partial_condenser else distillate.flow)
    reflux_x = column.x[0] if task.partial_condenser else distillate.x
    return shortcut.size_column(
        task.mixture,
        pressure=task.pressure,
        stages=stages - 1 - first,
        volatility=_key_volatility(task, solution),
        loads=loads,
        condenser=shortcut.Condenser(
            column.condenser_duty, column.condenser_temperature, condensate, reflux_x, coolant
        ),
        reboiler=shortcut.Reboiler(column.reboiler_duty, float(column.temperature[-1])),
        economics=economics,
    )


def _key_volatility(task: Task, solution: Solution) -> float:
    """The geometric mean of the top and bottom stages, as in the shortcut."""
    column, keys = solution.columns[0], [task.light_key, task.heavy_key]
    k_values = column.y[[0, -1]][:, keys] / column.x[[0, -1]][:, keys]
    return float(np.sqrt((k_values[:, 0] / k_values[:, 1]).prod()))
