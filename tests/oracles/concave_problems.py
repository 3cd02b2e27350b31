"""Problems with concave costs, for the tests and the benchmarks."""

from itertools import pairwise

import numpy as np

from colsynth.networks.problem import Feed, Problem, Product, Separator, group_of

PRODUCTS = ("pure", "mixed", "bounded")


def sharp_problem(feeds, costs, exponent=0.6, fixed_costs=None, products=None):
    """One separator between each two neighbours. Products are rows of flows, and pure by default."""
    feeds = np.array(feeds, dtype=float)
    n = feeds.shape[1]
    names = tuple(f"c{c + 1}" for c in range(n))
    products = np.diag(feeds.sum(axis=0)) if products is None else products
    laws = np.broadcast_arrays(costs, exponent, 0.0 if fixed_costs is None else fixed_costs)
    return Problem(
        names,
        tuple(Feed(f"F{k + 1}", flows) for k, flows in enumerate(feeds)),
        tuple(
            p if isinstance(p, Product) else Product.exact(f"P{k + 1}", np.array(p, dtype=float), names)
            for k, p in enumerate(products)
        ),
        tuple(
            Separator(f"S{k}", group_of(range(k)), group_of(range(k, n)), *map(float, law))
            for k, law in enumerate(zip(*laws, strict=True), start=1)
        ),
    )


def paper_example():
    """The example of the interval branch-and-bound paper. Its data are a reconstruction."""
    return sharp_problem([[120, 1, 20], [100, 1, 200]], [1, 1])


def random_problem(seed, components=4, feeds=2, products="pure", fixed=False):
    """Flows log-uniform in 1 to 200, so that recycles pay at times; costs in 1 to 3, exponents in 0.5 to 0.9."""
    rng = np.random.default_rng([seed, components, feeds])
    flows = np.exp(rng.uniform(0, np.log(200), (feeds, components))).round(1)
    costs = rng.uniform(1, 3, components - 1).round(2)
    exponent = round(rng.uniform(0.5, 0.9), 2)
    fixed_costs = rng.uniform(0, 20, components - 1).round(1) * fixed
    supply = flows.sum(axis=0)
    made = {"pure": lambda *_: None, "mixed": _blends, "bounded": _grades}[products](rng, supply)
    return sharp_problem(flows, costs, exponent, fixed_costs, made)


def _blends(rng, supply):
    """Three products of exact flows, which share every component at random."""
    return rng.dirichlet(np.ones(3), len(supply)).T * supply


def _grades(rng, supply):
    """Three products, each with most of its own neighbouring components, and rich in the largest of them."""
    n = len(supply)
    names = tuple(f"c{c + 1}" for c in range(n))
    edges = [0, *sorted(rng.choice(np.arange(1, n), 2, replace=False)), n]
    products = []
    for k, (first, last) in enumerate(pairwise(edges)):
        main = first + int(np.argmax(supply[first:last]))
        purity = rng.uniform(0.8, 0.98) * supply[main] / supply[first:last].sum()
        flows = {c: (rng.uniform(0.7, 0.95) * supply[c], np.inf) for c in range(first, last)}
        products.append(Product.bounded(f"P{k + 1}", names, flows=flows, fractions={main: (purity, 1)}))
    return products
