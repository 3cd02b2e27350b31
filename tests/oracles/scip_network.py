"""The shared superstructure as a nonlinear program for SCIP, written without colsynth's own.

It is the model that an engineer would write: component flows and splitting ratios, with the linear
balance of each divider stated too, and with every load bounded by the cost of a known network.
"""

from math import inf

from pyscipopt import Model, quicksum

from colsynth.networks.problem import members, present


def solve_with_scip(problem, *, gap=1e-4, time_limit=60.0, known_cost=None):
    """The cost of SCIP's best network (inf if it has none) and its lower bound."""
    model = build_scip_model(problem, known_cost or _sequence_cost(problem))
    model.hideOutput()
    model.setParam("limits/gap", gap)
    model.setParam("limits/time", time_limit)
    model.optimize()
    return (model.getObjVal() if model.getNSols() else inf), model.getDualbound()


def build_scip_model(problem, known_cost):
    model = Model()
    units = _units(problem)
    inlets = [{c: model.addVar(ub=_most(s, known_cost)) for c in members(group)} for s, group in units]
    streams = [{c: float(feed.flows[c]) for c in members(present(feed.flows))} for feed in problem.feeds]
    for (separator, group), inlet in zip(units, inlets, strict=True):
        streams += [
            {c: inlet[c] for c in members(group & side)} for side in (separator.top, separator.bottom)
        ]

    into_units, into_products = [[] for _ in units], [[] for _ in problem.products]
    for stream in streams:
        group = sum(1 << c for c in stream)
        targets = [
            t for t, (s, g) in zip(into_units, units, strict=True) if not group & ~g and s.divides(group)
        ]
        targets += [t for t, p in zip(into_products, problem.products, strict=True) if p.may_hold(group)]
        for target, flows in zip(targets, _divide(model, stream, len(targets)), strict=True):
            target.append(flows)

    for inlet, arriving in zip(inlets, into_units, strict=True):
        for c, flow in inlet.items():
            model.addCons(flow == quicksum(flows[c] for flows in arriving if c in flows))
    for product, arriving in zip(problem.products, into_products, strict=True):
        for bound in product.bounds:
            value = quicksum(float(bound.weights[c]) * flows[c] for flows in arriving for c in flows)
            if bound.lower > -inf:
                model.addCons(value >= bound.lower)
            if bound.upper < inf:
                model.addCons(value <= bound.upper)
    costs = [_cost(model, s, inlet, known_cost) for (s, _), inlet in zip(units, inlets, strict=True)]
    model.setObjective(quicksum(costs))
    return model


def _units(problem):
    """(separator, group) for each run of adjacent components and each cut in it."""
    n = len(problem.components)
    groups = [(1 << last) - (1 << first) for first in range(n) for last in range(first + 2, n + 1)]
    return [(s, group) for group in groups for s in problem.separators if s.divides(group)]


def _divide(model, stream, outlets):
    """The component flows of each outlet of a divider."""
    if outlets == 1:
        return [stream]
    flows = [{c: model.addVar() for c in stream} for _ in range(outlets)]
    for c, flow in stream.items():
        model.addCons(quicksum(outlet[c] for outlet in flows) == flow)
    if outlets and len(stream) > 1:
        ratios = [model.addVar(ub=1) for _ in flows]
        model.addCons(quicksum(ratios) == 1)
        for ratio, outlet in zip(ratios, flows, strict=True):
            for c, flow in stream.items():
                model.addCons(outlet[c] == ratio * flow)
    return flows


def _cost(model, separator, inlet, known_cost):
    most = _most(separator, known_cost)
    load, cost = model.addVar(ub=most), model.addVar(ub=known_cost)
    model.addCons(load == quicksum(inlet.values()))
    model.addCons(cost >= separator.cost * load**separator.exponent)
    if not separator.fixed_cost:
        return cost
    running = model.addVar(vtype="B")
    model.addCons(load <= most * running)
    return cost + separator.fixed_cost * running


def _most(separator, known_cost):
    """No unit of a better network costs more than the whole of a known one."""
    return (known_cost / separator.cost) ** (1 / separator.exponent)


def _sequence_cost(problem):
    """No less than the direct sequence costs on all feeds together, from which any product can be blended."""
    return sum(s.cost_at(float(problem.supply.sum())) for s in problem.separators)
