"""The true minimum reflux: the limit of the reflux that ever longer columns of real stages need.

It assumes nothing about where the column pinches, so it holds for tangent pinches and with energy balances.
"""

import math
from dataclasses import dataclass

from colsynth.designs.trials import Shape, Trial, Trials
from colthermo.errors import NotConverged, Notice

LEAST_REFLUX = 1e-3  # below this a column counts as needing none

_LENGTHENING = 1.5
_LONGEST = 1500
_SETTLED = 1e-4  # relative change in the reflux from one length to the next
_ROUGH = 2e-3
_MOST_REFLUX = 1e4


@dataclass(frozen=True)
class MinimumReflux:
    """The limit, and the longest column that was solved on the way to it."""

    value: float
    longest: Trial
    notices: tuple[Notice, ...] = ()


def generous_column(trials: Trials, shape: Shape, reflux_ratio: float) -> Trial:
    """Add stages and reflux until the goals are met. If they stop helping, the column that came nearest."""
    best: Trial | None = None
    failure: NotConverged | None = None
    fruitless = 0
    while fruitless < 2 and reflux_ratio < _MOST_REFLUX:
        try:
            trial = trials.at_reflux(shape, reflux_ratio)
        except NotConverged as error:
            failure, fruitless = error, fruitless + 1
        else:
            if trial is not None:
                if trial.margin > 0:
                    return trial
                fruitless = fruitless + 1 if best and trial.margin < best.margin + 0.02 else 0
                best, failure = max(best or trial, trial, key=lambda t: t.margin), None
        shape = shape.resized(
            min(math.ceil(shape.stages * _LENGTHENING), _LONGEST), trials.task.first_feed_stage
        )
        reflux_ratio *= 2
    if best is None or (failure and fruitless < 2):
        raise failure or NotConverged("No trial column has liquid and vapour on every stage. Check feed.q.")
    return best


def minimum_reflux(trials: Trials, feasible: Trial) -> MinimumReflux:
    """Lengthen a column that meets the goals until the reflux that it needs stops falling."""
    columns = [least_reflux(trials, feasible.shape, feasible.reflux_ratio)]
    change = math.inf
    while (
        change > _SETTLED and columns[-1].reflux_ratio > LEAST_REFLUX and columns[-1].shape.stages < _LONGEST
    ):
        last = columns[-1]
        shape = last.shape.resized(math.ceil(last.shape.stages * _LENGTHENING), trials.task.first_feed_stage)
        try:
            columns.append(least_reflux(trials, shape, last.reflux_ratio))
        except NotConverged:
            if len(columns) < 3:
                raise
            break
        change = 1 - columns[-1].reflux_ratio / last.reflux_ratio
    longest = min(columns, key=lambda column: column.reflux_ratio)
    if longest.reflux_ratio <= LEAST_REFLUX:
        message = (
            "The minimum reflux is 0: the feed's own vapour is rich enough. A stripper or a flash may do."
        )
        return MinimumReflux(0.0, longest, (Notice("no-reflux-needed", message),))
    value = min(_limit([column.reflux_ratio for column in columns]), longest.reflux_ratio)
    if change < _ROUGH or 0 < 1 - value / longest.reflux_ratio < _ROUGH:
        return MinimumReflux(value, longest)
    message = (
        f"The minimum reflux, {value:.4g}, is extrapolated. The longest column solved has "
        f"{longest.shape.stages} stages and needs {longest.reflux_ratio:.4g}."
    )
    return MinimumReflux(value, longest, (Notice("extrapolated", message),))


def least_reflux(trials: Trials, shape: Shape, guess: float) -> Trial:
    """The column at the least reflux that meets the goals, or at which it has liquid and vapour throughout.

    Raises NotConverged if no reflux does.
    """
    short, ample = 0.0, None  # the largest reflux known to fail, and the column at the least known to do
    reflux_ratio = guess
    while reflux_ratio < _MOST_REFLUX:
        exact = trials.at_goals(shape, reflux_ratio)
        if exact and max(short, LEAST_REFLUX) < exact.reflux_ratio <= (
            ample.reflux_ratio if ample else math.inf
        ):
            return exact
        trial = trials.at_reflux(shape, reflux_ratio)
        if trial and trial.margin >= 0:
            ample = trial._replace(reflux_ratio=reflux_ratio)
        else:
            short = reflux_ratio
        if ample is None:
            reflux_ratio *= 1.1 * reflux_ratio / guess
        elif ample.reflux_ratio <= LEAST_REFLUX or ample.reflux_ratio - short < 0.1 * _SETTLED * short:
            return ample
        elif short:
            reflux_ratio = (short + ample.reflux_ratio) / 2
        else:
            reflux_ratio = max(0.85 * reflux_ratio * min(1.0, reflux_ratio / guess) ** 0.5, LEAST_REFLUX)
    raise NotConverged(f"No reflux ratio was found at which {shape.stages} stages meet the specification.")


def _limit(values: list[float]) -> float:
    """Aitken's extrapolation. At a tangent pinch the excess falls only as 1 / N², a geometric series here."""
    if len(values) < 3:
        return values[-1]
    earlier, later = values[-3] - values[-2], values[-2] - values[-1]
    return values[-1] - later**2 / (earlier - later) if 0 < later < 0.7 * earlier else values[-1]
