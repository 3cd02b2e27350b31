from dataclasses import replace
from math import inf

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from colsynth.networks.concave.lp import CutProgram, Optimum
from colsynth.networks.concave.search import solve_concave
from colsynth.networks.flowsheet import Size, Source, check_balances
from colsynth.networks.linear.solver import solve_linear
from colthermo.errors import Infeasible, NotConverged, TooLarge
from oracles.concave_problems import paper_example, random_problem, sharp_problem
from oracles.linear_networks import family
from oracles.scip_network import solve_with_scip

# SCIP's optimum of the paper's example, whose data are a reconstruction.
EXAMPLE_OPTIMUM = 62.512295


def solved(problem, gap=1e-4):
    """A solution that is balanced and proven."""
    solution = solve_concave(problem, gap=gap)
    check_balances(solution.flowsheet)
    assert solution.proven
    assert solution.flowsheet.total_cost * (1 - gap) <= solution.lower_bound
    assert solution.lower_bound <= solution.flowsheet.total_cost * (1 + 1e-12)
    return solution


def loads(flowsheet):
    return sorted(flowsheet.load(k) for k in range(len(flowsheet.units)))


def cheapest_sequence(problem, first, last):
    """The cheapest sharp sequence on all feeds together, by recursion."""
    load = problem.supply[first:last].sum()
    return min(
        (
            problem.separators[cut - 1].cost_at(load)
            + cheapest_sequence(problem, first, cut)
            + cheapest_sequence(problem, cut, last)
            for cut in range(first + 1, last)
        ),
        default=0.0,
    )


def test_the_example_has_the_published_cost_and_splitting_ratio():
    solution = solved(paper_example(), gap=1e-6)
    flowsheet = solution.flowsheet
    assert flowsheet.total_cost == pytest.approx(EXAMPLE_OPTIMUM, rel=1e-6)
    assert solution.lower_bound <= EXAMPLE_OPTIMUM
    assert solution.superstructure == Size(separators=4, dividers=4, variables=8)
    ratios = [s.flows.sum() / flowsheet.outflow(s.source).sum() for s in flowsheet.streams]
    assert min(ratios) == pytest.approx(0.2392, abs=2e-3)


def test_a_recycle_carries_a_component_many_times_its_feed():
    flowsheet = solved(paper_example()).flowsheet
    assert max(stream.flows[1] for stream in flowsheet.streams) > 3 * flowsheet.problem.supply[1]


@pytest.mark.parametrize(
    ("seed", "components", "products", "fixed"),
    [
        *((seed, 3, "pure", False) for seed in range(4)),
        *((seed, 3, "pure", True) for seed in range(4, 6)),
        *((seed, 3, "mixed", False) for seed in (0, 2)),
        *((seed, 3, "bounded", False) for seed in range(3)),
        (0, 3, "mixed", True),
        (2, 4, "pure", False),
    ],
)
def test_scip_finds_the_same_optimum(seed, components, products, fixed):
    problem = random_problem(seed, components, products=products, fixed=fixed)
    solution = solved(problem)
    cost, lower_bound = solve_with_scip(problem)
    assert solution.flowsheet.total_cost == pytest.approx(cost, rel=1e-4)
    assert solution.lower_bound <= cost
    assert lower_bound == pytest.approx(cost, rel=2e-4)


@settings(max_examples=20, deadline=None, derandomize=True, database=None)
@given(st.data(), st.integers(2, 4), st.floats(0.1, 1))
def test_one_feed_costs_what_its_best_sequence_does(data, n, exponent):
    def numbers(count, least, most):
        return data.draw(st.lists(st.floats(least, most), min_size=count, max_size=count))

    problem = sharp_problem([numbers(n, 0.01, 1e3)], numbers(n - 1, 0.1, 10), exponent, numbers(n - 1, 0, 50))
    assert solved(problem).flowsheet.total_cost == pytest.approx(cheapest_sequence(problem, 0, n), rel=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_linear_costs_and_pure_products_give_the_optimum_of_the_lp(seed):
    rng = np.random.default_rng(seed)
    feeds = rng.uniform(1, 50, (3, 4)) * (1 - np.eye(3, 4, k=seed % 2))
    problem = sharp_problem(feeds, rng.uniform(1, 5, 3), exponent=1)
    other = family(rng.permutation(4)[:3].tolist(), rng.uniform(0.5, 3, 2), "E")
    problem = replace(problem, separators=problem.separators + other)
    expected = solve_linear(problem).flowsheet.total_cost
    assert solved(problem).flowsheet.total_cost == pytest.approx(expected, rel=1e-4)


def test_five_components_leave_no_trickles():
    problem = random_problem(3, components=5)
    flowsheet = solved(problem).flowsheet
    assert flowsheet.total_cost < cheapest_sequence(problem, 0, 5)
    assert loads(flowsheet)[0] > 1e-3 * problem.supply.sum()


@pytest.mark.parametrize(("flow", "money"), [(1e-6, 1e-9), (1e9, 1e12)])
def test_units_of_flow_and_money_do_not_matter(flow, money):
    feeds = flow * np.array([feed.flows for feed in paper_example().feeds])
    cost = solved(sharp_problem(feeds, [money / flow**0.6] * 2)).flowsheet.total_cost
    assert cost == pytest.approx(EXAMPLE_OPTIMUM * money, rel=1e-4)


def test_a_prohibitive_separator_does_not_blunt_the_search():
    problem = paper_example()
    dear = replace(problem.separators[0], name="dear", cost=1e10, exponent=0.9)
    cost = solved(replace(problem, separators=(*problem.separators, dear))).flowsheet.total_cost
    assert cost == pytest.approx(EXAMPLE_OPTIMUM, rel=1e-4)


def test_a_trace_pays_its_fixed_cost():
    problem = sharp_problem([[100, 1e-7, 50]], [1, 1], fixed_costs=[30, 70])
    assert solved(problem).flowsheet.total_cost == pytest.approx(cheapest_sequence(problem, 0, 3), rel=1e-4)


def test_fixed_costs_alone_leave_loads_unbounded():
    problem = sharp_problem([[1, 2, 3, 4], [4, 3, 2, 1]], [0, 0, 0], fixed_costs=[3, 5, 7])
    assert solved(problem).flowsheet.total_cost == pytest.approx(15)


def test_a_bypass_leaves_the_separator_only_what_it_must_take():
    problem = sharp_problem([[10, 10]], [2], products=[[7, 3], [3, 7]])
    assert loads(solved(problem).flowsheet) == pytest.approx([8])


@pytest.mark.parametrize("separators", [0, 1])
def test_blending_alone_costs_nothing(separators):
    problem = sharp_problem([[10, 0], [2, 8]], [1], products=[[6, 4], [6, 4]])
    solution = solved(replace(problem, separators=problem.separators[:separators]))
    assert solution.flowsheet.units == ()
    assert solution.lower_bound == 0
    assert {stream.source for stream in solution.flowsheet.streams} == {Source("feed", 0), Source("feed", 1)}


def test_a_time_limit_gives_a_balanced_network_that_is_not_proven():
    solution = solve_concave(random_problem(2, products="mixed"), time_limit=0)
    check_balances(solution.flowsheet)
    assert not solution.proven
    assert 0 < solution.lower_bound < solution.flowsheet.total_cost


def spoil_solves(monkeypatch, first, last, fault):
    """Make the LP solves with these numbers end in a fault."""
    solves, minimize = iter(range(10**6)), CutProgram.minimize
    monkeypatch.setattr(
        CutProgram, "minimize", lambda *call: fault() if first <= next(solves) <= last else minimize(*call)
    )


def press_ctrl_c():
    raise KeyboardInterrupt


@pytest.mark.parametrize("solve", [6, 15, 40, 80])
def test_ctrl_c_gives_the_best_network_so_far_and_a_true_bound(monkeypatch, solve):
    spoil_solves(monkeypatch, solve, solve, press_ctrl_c)
    solution = solve_concave(paper_example())
    check_balances(solution.flowsheet)
    assert not solution.proven
    assert solution.lower_bound <= EXAMPLE_OPTIMUM <= solution.flowsheet.total_cost + 1e-6


def test_ctrl_c_before_any_network_is_passed_on(monkeypatch):
    spoil_solves(monkeypatch, 0, 0, press_ctrl_c)
    with pytest.raises(KeyboardInterrupt):
        solve_concave(paper_example())


def test_lps_that_fail_prove_nothing(monkeypatch):
    spoil_solves(monkeypatch, 30, inf, lambda: Optimum(-inf))
    solution = solve_concave(paper_example())
    assert not solution.proven
    assert solution.lower_bound <= EXAMPLE_OPTIMUM


def test_a_search_without_a_network_is_a_named_error(monkeypatch):
    spoil_solves(monkeypatch, 0, inf, lambda: Optimum(-inf))
    with pytest.raises(NotConverged, match="before it found a network"):
        solve_concave(paper_example())


def test_a_feed_with_no_way_to_the_products_is_named():
    problem = paper_example()
    with pytest.raises(Infeasible, match="feed F1"):
        solve_concave(replace(problem, separators=problem.separators[:1]))


def test_products_that_need_a_separator_for_each_feed_are_infeasible():
    """c2 and c3 cannot be parted, so the one unit gives them in one proportion, and the products want two."""
    problem = sharp_problem([[1, 9, 1], [1, 1, 9]], [1, 1], products=[[2, 0, 0], [0, 9, 1], [0, 1, 9]])
    problem = replace(problem, separators=problem.separators[:1])
    check_balances(solve_linear(problem).flowsheet)
    with pytest.raises(Infeasible, match="share one separator"):
        solve_concave(problem)


@pytest.mark.parametrize(("components", "feeds", "what"), [(30, 1, "separators"), (7, 60, "flows")])
def test_too_large_a_problem_is_refused(components, feeds, what):
    with pytest.raises(TooLarge, match=what):
        solve_concave(random_problem(0, components, feeds))
