"""Seeded separation problems, and their optimum by a formulation that shares no code with the product."""

from itertools import combinations
from math import inf

import numpy as np
from scipy.optimize import linprog

from colsynth.networks.problem import Feed, Problem, Product, Separator, group_of, members


def labels(n):
    return tuple(f"c{c + 1}" for c in range(n))


def family(order, costs, name="S", **terms):
    """One separator for each cut of the components in this order."""
    return tuple(
        Separator(f"{name}{k}", group_of(order[:k]), group_of(order[k:]), float(cost), **terms)
        for k, cost in enumerate(costs, start=1)
    )


def exact_problem(feeds, products, separators):
    names = labels(len(feeds[0]))
    return Problem(
        names,
        tuple(Feed(f"F{k + 1}", np.array(flows, dtype=float)) for k, flows in enumerate(feeds)),
        tuple(
            Product.exact(f"P{k + 1}", np.array(flows, dtype=float), names)
            for k, flows in enumerate(products)
        ),
        tuple(separators),
    )


def random_problem(seed, most_components=5, scale=1.0):
    """A problem with several feeds and families, absent components and all kinds of bound, and those bounds."""
    rng = np.random.default_rng(seed)
    n, product_count = int(rng.integers(2, most_components + 1)), int(rng.integers(2, 5))
    feeds = scale * rng.uniform(1, 30, (rng.integers(1, 4), n))
    feeds[rng.random(feeds.shape) < 0.25] = 0
    feeds[:, rng.integers(n)] += scale
    shares = rng.dirichlet(np.ones(product_count), n).T * (rng.random((product_count, n)) > 0.25)
    shares[np.arange(n) % product_count, np.arange(n)] += 0.1
    made = shares / shares.sum(axis=0) * feeds.sum(axis=0)
    specifications = [_specification(rng, flows) for flows in made if flows.any()]

    separators = family(range(n), rng.uniform(1, 6, n - 1), "R")
    if rng.random() < 0.2:  # which may leave no network at all
        separators = separators[1:]
    for name in "EK"[: rng.integers(3)]:
        order = rng.permutation(n)[: rng.integers(2, n + 1)].tolist()
        separators += family(order, rng.uniform(0.5, 6, len(order) - 1), name)
    products = tuple(
        Product.bounded(f"P{k + 1}", labels(n), **given) for k, given in enumerate(specifications)
    )
    named_feeds = tuple(Feed(f"F{k + 1}", flows) for k, flows in enumerate(feeds))
    return Problem(labels(n), named_feeds, products, separators), specifications


def _specification(rng, flows):
    """Bounds that these flows meet."""
    if rng.random() < 0.4:
        return {"flows": {c: (x, x) for c, x in enumerate(flows)}}

    def around(value, top=inf):
        least, most = value * rng.uniform(0.8, 1), min(value * rng.uniform(1, 1.2), top)
        return [(least, top), (0.0, most), (least, most)][rng.integers(3)]

    def some():
        return np.flatnonzero(rng.random(len(flows)) < 0.5).tolist()

    kinds = {
        "flows": {c: around(flows[c]) for c in some()},
        "fractions": {c: around(flows[c] / flows.sum(), 1.0) for c in some()},
        "total": around(flows.sum()),
        "ratios": {c: flows[c] / flows.sum() for c in some()},
    }
    return {kind: value for kind, value in kinds.items() if rng.random() < 0.7}


def reference_cost(problem, specifications):
    """The optimum, or None, from an LP in total flows over every subset of every feed, with nothing pruned."""
    n = len(problem.components)
    streams = [
        (f, frozenset(subset))
        for f, feed in enumerate(problem.feeds)
        for size in range(1, n + 1)
        for subset in combinations(np.flatnonzero(feed.flows).tolist(), size)
    ]
    row = {stream: r for r, stream in enumerate(streams)}
    made = len(streams) + np.arange(len(specifications) * n).reshape(-1, n)
    columns, costs = [], []

    def add(cost, *entries):
        columns.append(np.zeros(len(streams) + made.size))
        costs.append(cost)
        for place, value in entries:
            columns[-1][place] = value

    for f, subset in streams:
        x = np.array([problem.feeds[f].flows[c] * (c in subset) for c in range(n)])
        x /= x.sum()
        for p in range(len(specifications)):
            add(0.0, (row[f, subset], 1.0), (made[p], x))
        for separator in problem.separators:
            sides = [subset & set(members(side)) for side in (separator.top, separator.bottom)]
            if all(sides) and sides[0] | sides[1] == subset:
                add(separator.cost, (row[f, subset], 1.0), *((row[f, s], -x[list(s)].sum()) for s in sides))

    matrix, fed = np.array(columns).T, np.zeros(len(streams))
    for f, feed in enumerate(problem.feeds):
        fed[row[f, frozenset(np.flatnonzero(feed.flows).tolist())]] = feed.flows.sum()
    limits = [limit for p, given in enumerate(specifications) for limit in _limits(matrix[made[p]], **given)]
    limits = [(weights, most) for weights, most in limits if most < inf] + [(np.zeros(len(costs)), 0.0)]
    a, b = zip(*limits, strict=True)
    return linprog(costs, np.array(a), b, matrix[: len(streams)], fed).fun


def _limits(made, flows=None, fractions=None, total=(0.0, inf), ratios=None):
    """Pairs of (weights, most) on the variables, given the rows that make each component of a product."""
    everything = made.sum(axis=0)
    yield from [(-everything, -total[0]), (everything, total[1])]
    for c, (least, most) in (flows or {}).items():
        yield from [(-made[c], -least), (made[c], most)]
    for c, (least, most) in (fractions or {}).items():
        yield from [(least * everything - made[c], 0.0), (made[c] - most * everything, 0.0)]
    for c, share in (ratios or {}).items():
        among = share / (sum(ratios.values()) or 1) * made[list(ratios)].sum(axis=0)
        yield from [(made[c] - among, 0.0), (among - made[c], 0.0)]
