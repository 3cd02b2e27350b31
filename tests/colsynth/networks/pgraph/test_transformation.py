import numpy as np
import pytest

from colsynth.networks.allocation import to_flowsheet
from colsynth.networks.flowsheet import check_balances
from colsynth.networks.pgraph import best_networks, solution_structures
from colsynth.networks.pgraph.transformation import Transformation
from colsynth.networks.superstructure import reduced_superstructure, unreduced_superstructure
from colthermo.errors import Infeasible
from oracles.linear_networks import exact_problem, family, random_problem, reference_cost


@pytest.mark.parametrize("seed", range(40))
def test_the_optimum_is_that_of_the_separation_problem(seed):
    expected, scale = reference_cost(*random_problem(seed, 4)), [1e-3, 1, 1e5][seed % 3]
    build = unreduced_superstructure if seed % 4 == 0 else reduced_superstructure
    structure = build(random_problem(seed, 4, scale)[0])
    transformation = Transformation(structure)
    if expected is None:
        with pytest.raises(Infeasible):
            best_networks(transformation.process)
        return
    networks = best_networks(transformation.process, 3).networks
    assert networks[0].total_cost / scale == pytest.approx(expected, abs=1e-7)
    for network in networks:
        flowsheet = to_flowsheet(structure, transformation.allocation(network.capacities))
        check_balances(flowsheet)
        assert flowsheet.total_cost == pytest.approx(network.total_cost)


def test_pure_products_need_no_mixers():
    problem = exact_problem([[6, 5, 9]], np.diag([6, 5, 9]), family(range(3), [4, 2]))
    process = Transformation(reduced_superstructure(problem)).process
    assert (len(process.units), len(process.materials)) == (4, 6)
    assert len(list(solution_structures(process))) == 5


def test_mixed_products_have_a_sub_unit_for_each_inlet_and_a_sub_material_for_each_component():
    problem = exact_problem([[6, 5, 9]], [[4, 2, 7], [2, 3, 2]], family(range(3), [4, 2]))
    process = Transformation(reduced_superstructure(problem)).process
    assert (len(process.units), len(process.materials)) == (4 + 2 * 6, 6 + 2 * 3)


def test_the_best_networks_for_pure_products_are_the_sharp_sequences():
    problem = exact_problem([[6, 5, 9, 2]], np.diag([6, 5, 9, 2]), family(range(4), [4, 2, 3]))
    networks = best_networks(Transformation(reduced_superstructure(problem)).process, 100).networks
    by_hand = [88 + 32 + 33, 88 + 48 + 28, 44 + 44 + 33, 66 + 80 + 28, 66 + 40 + 44]
    assert [network.total_cost for network in networks] == pytest.approx(sorted(by_hand))
