"""Linear inequalities that every network within a box satisfies, and that a given LP solution does not."""

import numpy as np

from colsynth.networks.concave.costs import Costs
from colsynth.networks.concave.lp import Box, Rows
from colsynth.networks.concave.model import Model
from colthermo.arrays import Array, IntArray

# Steeper rows spoil an LP's arithmetic. A row with a lower slope, or no row, is still valid.
_STEEPEST = 1e6
_LEAST_VIOLATION = 1e-8


def violated_cuts(model: Model, costs: Costs, box: Box, x: Array, tolerance: float) -> Rows:
    """Cuts for the dividers, and for the units whose cost in `x` is too low by more than `tolerance`."""
    return divider_cuts(model, box, x).joined(cost_cuts(model, costs, box, x, tolerance))


def divider_cuts(model: Model, box: Box, x: Array) -> Rows:
    """McCormick's four planes around flow = ratio * amount.

    At each corner (r, a) of the two intervals, (ratio - r) (amount - a) has a known sign. With a = 0 these
    say that the flow lies between the least and the greatest ratio times the amount. The other two make the
    error shrink with the product of both widths.
    """
    flow, ratio, amount = model.splits
    r = np.array([box.lower[ratio], box.upper[ratio]] * 2)
    a = np.array([box.lower[amount], box.upper[amount], box.upper[amount], box.lower[amount]])
    usable = a < _STEEPEST
    a[~usable] = 0
    sign = np.array([[1.0], [1.0], [-1.0], [-1.0]])
    slack = sign * (x[flow] - r * x[amount] - a * (x[ratio] - r))
    corner, k = np.nonzero(usable & (slack < -_LEAST_VIOLATION * (1 + a)))
    r, a, sign = r[corner, k], a[corner, k], sign[corner, 0]
    columns = np.array([flow[k], amount[k], ratio[k]]).T
    return Rows.padded(columns, np.array([sign, -sign * r, -sign * a]).T, -sign * r * a)


def cost_cuts(model: Model, costs: Costs, box: Box, x: Array, tolerance: float) -> Rows:
    """For each unit, the higher at `x` of the secant over its load and the envelope over its layers."""
    columns, weights = model.layers
    slopes, constant = _envelope(costs, model.load, box, columns, weights, x)
    secant, intercept = _secant(costs, box.lower[model.load], box.upper[model.load])
    by_layers = constant + (slopes * x[columns]).sum(axis=0)
    by_load = intercept + secant * x[model.load]
    layered = by_layers > by_load
    wanted = np.maximum(by_layers, by_load) > x[model.cost] + max(tolerance, _LEAST_VIOLATION)
    return Rows.padded(
        np.vstack([model.cost, model.load, columns]).T[wanted],
        np.vstack([np.ones(len(secant)), -secant * ~layered, -slopes * layered]).T[wanted],
        np.where(layered, constant, intercept)[wanted],
    )


def _secant(costs: Costs, least: Array, most: Array) -> tuple[Array, Array]:
    """Slope and intercept of the line through the cost at the least and at the greatest load."""
    with np.errstate(divide="ignore", invalid="ignore"):
        slope = (costs.at(most) - costs.at(least)) / (most - least)
    slope = np.where(np.isfinite(slope), np.minimum(slope, _STEEPEST), costs.factor * (costs.exponent == 1))
    return slope, costs.at(least) - slope * least


def _envelope(
    costs: Costs, load: IntArray, box: Box, columns: IntArray, weights: Array, x: Array
) -> tuple[Array, Array]:
    """Slopes and constant of the highest plane at `x` that lies below the cost for all values of the layers.

    A concave function of a sum is submodular, so its convex envelope over a box is the Lovász extension:
    raise the layers from least to greatest one at a time, fullest first, and charge each with what it adds.
    """
    lower, units = box.lower[columns], np.arange(len(load))
    width = box.upper[columns] - lower
    endless = np.isinf(width)
    width[endless] = 0
    fullness = (x[columns] - lower) / np.where(width > 0, width, np.inf)
    order = np.argsort(-fullness, axis=0)
    loads = np.cumsum(np.vstack([(weights * lower).sum(axis=0), (weights * width)[order, units]]), axis=0)
    # Past the greatest load, the tangent stands in for the cost: it is concave too, and higher.
    most = np.clip(box.upper[load], 1e-12, 1e300)
    values = costs.at(np.minimum(loads, most)) + costs.slope(most) * np.maximum(loads - most, 0)
    values += costs.fixed * ((box.lower[load] > 0) & (loads == 0))
    slopes = np.empty_like(lower)
    slopes[order, units] = np.diff(values, axis=0)
    slopes = np.minimum(slopes / np.where(width > 0, width, np.inf), _STEEPEST)
    slopes += endless * weights * costs.factor * (costs.exponent == 1)
    return slopes, values[0] - (slopes * lower).sum(axis=0)
