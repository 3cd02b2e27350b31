"""The proof rests on one thing: no row and no cut excludes a real network."""

import numpy as np
import pytest

from colsynth.networks.concave.balances import Balances
from colsynth.networks.concave.costs import Costs
from colsynth.networks.concave.cuts import cost_cuts, divider_cuts, secant_cuts
from colsynth.networks.concave.lp import Box, CutProgram, Rows
from colsynth.networks.concave.model import build_model
from colsynth.networks.concave.superstructure import build_superstructure
from oracles.concave_problems import random_problem


def random_network(rng, superstructure, model, costs):
    """A network with recycles and idle units: from the component balances, and as the model's columns."""
    balances, arcs, network = Balances(superstructure), model.flows.arc.max() + 1, None
    while network is None:
        network = balances.solve(balances.ratios(rng.random(arcs) * (rng.random(arcs) < 0.6)))
    box = model.box.copy()
    flow, ratio, amount = model.splits
    r = network.ratios[model.flows.arc[flow]]
    box.lower[ratio] = box.upper[ratio] = r
    box.lower[model.cost] = costs.at(network.loads)
    fed = np.flatnonzero(model.flows.origin < 0)
    box.lower[fed] = box.upper[fed] = network.ratios[model.flows.arc[fed]]
    program, zeros = CutProgram(model.rows, box), np.zeros(len(r))
    program.add(Rows.padded(np.array([flow, amount]).T, np.array([zeros + 1, -r]).T, zeros, zeros))
    x = program.minimize({model.total: 1.0}).x
    return network, np.where(x > 1e-12, x, 0)


def slack(rows, x):
    row = np.repeat(np.arange(len(rows.lower)), rows.lengths)
    return np.bincount(row, rows.values * x[rows.columns], len(rows.lower)) - rows.lower


@pytest.mark.parametrize("seed", range(12))
def test_a_real_network_meets_the_model_and_every_cut(seed):
    rng = np.random.default_rng(seed)
    superstructure = build_superstructure(random_problem(seed, 3 + seed % 2, 2 + seed % 3, fixed=seed > 5))
    model, costs = build_model(superstructure), Costs.of(superstructure)
    network, x = random_network(rng, superstructure, model, costs)
    assert x[model.load] == pytest.approx(network.loads, rel=1e-7, abs=1e-9)

    slacks = []
    for width in rng.choice([1e-3, 0.1, 1, 10], 30):
        below, above = width * rng.random((2, len(x))) * (rng.random((2, len(x))) < 0.8)
        box = Box(np.maximum(x - below, 0), x + above)
        elsewhere = rng.uniform(box.lower, box.upper)
        elsewhere[model.cost] = 0
        box.upper[(rng.random(len(x)) < 0.1) & np.isinf(model.box.upper)] = np.inf
        cuts = divider_cuts(model, box, elsewhere).joined(secant_cuts(model, costs, box, elsewhere))
        cuts = cuts.joined(cost_cuts(model, costs, box, elsewhere, 0.0))
        assert (slack(cuts, elsewhere) < 0).all()
        slacks += slack(cuts, x).tolist()
    assert len(slacks) > 100
    assert min(slacks) > -1e-9


@pytest.mark.parametrize("n", range(2, 8))
def test_there_is_one_unit_for_each_cut_of_each_group(n):
    assert len(build_superstructure(random_problem(0, n)).units) == (n**3 - n) // 6
