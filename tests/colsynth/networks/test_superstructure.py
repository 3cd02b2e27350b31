from dataclasses import replace

import numpy as np
import pytest

from colsynth.networks.problem import Separator
from colsynth.networks.superstructure import reduced_superstructure, unreduced_superstructure
from colthermo.errors import TooLarge
from oracles.linear_networks import exact_problem, family, random_problem


def pure_products(n, separators=None):
    return exact_problem([np.ones(n)], np.eye(n), separators or family(range(n), np.ones(n - 1)))


@pytest.mark.parametrize("n", [1, 2, 3, 4, 7, 10])
def test_separator_counts_follow_the_closed_forms(n):
    assert reduced_superstructure(pure_products(n)).size.separators == (n**3 - n) // 6
    assert unreduced_superstructure(pure_products(n)).size.separators == (3 ** (n - 1) - 1) // 2


@pytest.mark.parametrize("seed", range(20))
def test_each_divider_has_the_cheapest_separator_for_every_cut_that_applies(seed):
    problem, _ = random_problem(seed)
    structure = reduced_superstructure(problem)
    for divider, group in enumerate(structure.group.tolist()):
        expected = {}
        for s in sorted(problem.separators, key=lambda s: -s.cost):
            if s.divides(group):
                expected[frozenset((group & s.top, group & s.bottom))] = s.cost
        built = [
            (frozenset(structure.group[[top, bottom]].tolist()), problem.separators[kind].cost)
            for inlet, kind, top, bottom in zip(*structure.cuts, strict=True)
            if inlet == divider
        ]
        assert len(built) == len(expected)
        assert dict(built) == expected


def test_a_dearer_separator_stays_only_for_a_lower_fixed_cost():
    costs = [(1, 9), (2, 5), (3, 7), (4, 0), (5, 0)]
    offers = [Separator(f"S{k}", 0b01, 0b10, cost, fixed_cost=fixed) for k, (cost, fixed) in enumerate(costs)]
    assert reduced_superstructure(pure_products(2, offers)).cuts.kind.tolist() == [0, 1, 3]


def test_an_exclusive_separator_takes_only_its_own_group():
    exclusive = [replace(s, exclusive=True) for s in family(range(3), [1, 1])]
    assert reduced_superstructure(pure_products(3, exclusive)).size.separators == 2


def test_a_huge_unreduced_superstructure_is_refused_with_its_size():
    with pytest.raises(TooLarge, match=r"e\+18 variables.*reduced"):
        unreduced_superstructure(pure_products(40))


def test_a_huge_reduced_superstructure_is_refused():
    rng = np.random.default_rng(0)
    families = [s for name in "ABCDEF" for s in family(rng.permutation(50).tolist(), np.ones(49), name)]
    with pytest.raises(TooLarge, match="2,000,000 variables"):
        reduced_superstructure(pure_products(50, families))
