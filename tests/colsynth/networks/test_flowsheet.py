from dataclasses import replace

import numpy as np
import pytest

from colsynth.networks.allocation import merge_separators
from colsynth.networks.flowsheet import Flowsheet, Source, Stream, Target, check_balances
from colsynth.networks.linear.solver import solve_linear
from colthermo.errors import NotConverged
from oracles.linear_networks import exact_problem, family

FEED = Source("feed", 0)


def test_a_divider_cannot_separate():
    problem = exact_problem([[1, 1]], [[1, 0], [0, 1]], [])
    streams = tuple(Stream(FEED, Target("product", p), np.eye(2)[p]) for p in range(2))
    with pytest.raises(NotConverged, match="feed F1"):
        check_balances(Flowsheet(problem, (), streams))


def test_a_closed_balance_must_also_meet_the_products():
    problem = exact_problem([[2, 2]], [[0.5, 0.5], [1.5, 1.5]], [])
    streams = tuple(Stream(FEED, Target("product", p), np.ones(2)) for p in range(2))
    with pytest.raises(NotConverged, match="flow of c1 of product P1"):
        check_balances(Flowsheet(problem, (), streams))


def test_the_loss_of_any_stream_is_noticed_even_a_trace():
    flows = [1e6, 1e-3, 5]
    flowsheet = solve_linear(exact_problem([flows], np.diag(flows), family(range(3), [1, 2]))).flowsheet
    for lost in flowsheet.streams:
        with pytest.raises(NotConverged):
            check_balances(replace(flowsheet, streams=tuple(s for s in flowsheet.streams if s is not lost)))


@pytest.mark.parametrize(
    ("feeds", "products", "after"),
    [
        ([[1, 2], [5, 1]], [[6, 0], [0, 3]], 1),  # the same splitting ratios
        ([[1, 2], [2, 4]], [[2.5, 0], [0.5, 1], [0, 5]], 1),  # the same inlet composition
    ],
)
def test_separators_merge_at_no_change_in_cost(feeds, products, after):
    problem = exact_problem(feeds, products, family(range(2), [3]))
    apart = solve_linear(problem, merged=False).flowsheet
    merged = merge_separators(apart)
    check_balances(merged)
    assert (len(apart.units), len(merged.units)) == (2, after)
    assert merged.total_cost == pytest.approx(apart.total_cost)


def test_separators_with_unlike_inlets_and_outlets_stay_apart():
    problem = exact_problem([[1, 2], [5, 1]], [[1, 0], [5, 0], [0, 3]], family(range(2), [3]))
    streams = []
    for k, feed in enumerate(problem.feeds):
        streams += [
            Stream(Source("feed", k), Target("unit", k), feed.flows),
            Stream(Source("top", k), Target("product", k), feed.flows * [1, 0]),
            Stream(Source("bottom", k), Target("product", 2), feed.flows * [0, 1]),
        ]
    flowsheet = Flowsheet(problem, (0, 0), tuple(streams))
    check_balances(flowsheet)
    assert merge_separators(flowsheet).units == (0, 0)
