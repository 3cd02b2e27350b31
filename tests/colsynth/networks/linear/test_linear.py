from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from colsynth.networks.flowsheet import Target
from colsynth.networks.linear.solver import solve_linear
from colsynth.networks.problem import Separator, group_of
from colthermo.errors import Infeasible
from oracles.linear_networks import exact_problem, family, random_problem, reference_cost


@pytest.mark.parametrize("seed", range(60))
def test_both_superstructures_reach_the_optimum_of_an_independent_formulation(seed):
    expected = reference_cost(*random_problem(seed))
    for reduced, scale in [(True, 1e-3), (True, 1e5), (False, 1.0)]:
        problem, _ = random_problem(seed, scale=scale)
        if expected is None:
            with pytest.raises(Infeasible):
                solve_linear(problem, reduced=reduced)
        else:
            cost = solve_linear(problem, reduced=reduced).flowsheet.total_cost
            assert cost / scale == pytest.approx(expected, rel=1e-7, abs=1e-7)


@pytest.mark.parametrize("seed", range(10))
def test_merging_undoes_the_duplicates_of_the_unreduced_superstructure(seed):
    rng = np.random.default_rng(seed)
    feed = rng.uniform(1, 20, 6)
    problem = exact_problem(
        [feed], rng.dirichlet(np.ones(3), 6).T * feed, family(range(6), rng.uniform(1, 5, 5))
    )
    reduced, unreduced = (solve_linear(problem, reduced=flag).flowsheet for flag in (True, False))
    assert unreduced.total_cost == pytest.approx(reduced.total_cost)
    inlets = {
        (kind, *(unreduced.inflow(Target("unit", k)) / unreduced.load(k)).round(8))
        for k, kind in enumerate(unreduced.units)
    }
    assert len(inlets) == len(unreduced.units)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.floats(-3, 6), min_size=2, max_size=6), st.integers(0, 1000))
def test_traces_beside_bulk_flows_reach_their_products(exponents, seed):
    rng, feed = np.random.default_rng(seed), 10 ** np.array(exponents)
    products = rng.dirichlet(np.ones(3), len(feed)).T * feed
    problem = exact_problem([feed], products, family(range(len(feed)), rng.uniform(1, 5, len(feed) - 1)))
    flowsheet = solve_linear(problem).flowsheet
    made = [flowsheet.inflow(Target("product", p)) for p in range(3)]
    np.testing.assert_allclose(made, products, rtol=1e-6)


def test_a_product_a_billion_times_smaller_than_the_feed_is_made():
    products = [[1e-3, 0], [1e6 - 1e-3, 1e6]]
    flowsheet = solve_linear(exact_problem([[1e6, 1e6]], products, family(range(2), [1]))).flowsheet
    assert flowsheet.inflow(Target("product", 0)) == pytest.approx(products[0], rel=1e-6)
    assert flowsheet.total_cost == pytest.approx(2e-3, rel=1e-6)


@pytest.mark.parametrize("prohibitive", [0.0, 0.8])
@pytest.mark.parametrize("seed", range(5))
def test_exclusive_separators_give_the_best_sharp_sequence(seed, prohibitive):
    """Most columns may have a prohibitive cost, which must not drown the differences among the rest."""
    rng, n = np.random.default_rng(seed), 12
    value = {
        (i, k, j): 1e12 if k > i + 1 and rng.random() < prohibitive else rng.uniform(1, 2)
        for i in range(n)
        for j in range(i + 2, n + 1)
        for k in range(i + 1, j)
    }

    @cache
    def best(i, j):
        return min((value[i, k, j] + best(i, k) + best(k, j) for k in range(i + 1, j)), default=0)

    separators = [
        Separator("", group_of(range(i, k)), group_of(range(k, j)), v / (j - i), exclusive=True)
        for (i, k, j), v in value.items()
    ]
    flowsheet = solve_linear(exact_problem([np.ones(n)], np.eye(n), separators)).flowsheet
    assert len(flowsheet.units) == n - 1
    assert flowsheet.total_cost == pytest.approx(best(0, n), rel=1e-9)


def test_a_very_dear_separator_is_used_if_nothing_else_will_do():
    problem = exact_problem([[1, 1, 1]], [[0.6, 0.4, 0.5], [0.4, 0.6, 0.5]], family(range(3), [1e9, 1]))
    specifications = [
        {"flows": {c: (b.lower, b.upper) for c, b in enumerate(p.bounds)}} for p in problem.products
    ]
    assert solve_linear(problem).flowsheet.total_cost == pytest.approx(
        reference_cost(problem, specifications)
    )


def test_thirds_typed_to_ten_digits_add_up():
    third = [33.33333333, 33.33333333]
    assert solve_linear(exact_problem([[100, 100]], [third] * 3, [])).flowsheet.total_cost == 0
