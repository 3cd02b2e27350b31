from dataclasses import replace

import pytest

from colsynth.networks.pgraph import (
    Material,
    OperatingUnit,
    ProcessProblem,
    maximal_structure,
    solution_structures,
    violated_axioms,
)
from colthermo.errors import BadCase, Infeasible
from oracles.process_networks import every_structure, random_process

MATERIALS = (
    Material("R", "raw"),
    Material("M"),
    Material("W"),
    Material("X"),
    Material("P", "product", lower=1),
)
UNITS = (
    OperatingUnit("first", {"R": 1}, {"M": 1}),
    OperatingUnit("second", {"M": 1}, {"P": 1}),
    OperatingUnit("dead end", {"R": 1}, {"W": 1}),
    OperatingUnit("starved", {"X": 1}, {"P": 1}),
    OperatingUnit("makes raw", {"M": 1}, {"R": 1, "P": 1}),
)
CHAIN = ProcessProblem(MATERIALS, UNITS)


@pytest.mark.parametrize(
    ("units", "materials", "broken"),
    [
        (["first", "second"], None, ()),
        ([], None, (1,)),
        (["second"], None, (2,)),
        (["first", "makes raw"], None, (2,)),
        (["first", "second", "unheard of"], None, (3,)),
        (["first", "second", "dead end"], None, (4,)),
        (["first", "second"], ["W"], (2, 5)),
    ],
)
def test_each_axiom_is_told_apart(units, materials, broken):
    assert violated_axioms(CHAIN, units, materials) == broken


def test_msg_drops_what_the_axioms_rule_out():
    maximal = maximal_structure(CHAIN)
    assert [unit.name for unit in maximal.units] == ["first", "second"]
    assert [material.name for material in maximal.materials] == ["R", "M", "P"]


def test_msg_names_a_product_that_cannot_be_made():
    with pytest.raises(Infeasible, match="makes P from"):
        maximal_structure(replace(CHAIN, units=UNITS[1:]))


@pytest.mark.parametrize("seed", range(25))
def test_ssg_lists_each_structure_once_and_msg_is_their_union(seed):
    problem = random_process(seed, unit_count=8)
    found = list(solution_structures(problem))
    assert len(found) == len(set(found))
    assert set(found) == every_structure(problem)
    free = replace(problem, exclusions=())
    assert {unit.name for unit in maximal_structure(free).units} == set().union(*every_structure(free))


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Material("A", "fuel"), "kind 'fuel'"),
        (lambda: Material("A", lower=2, upper=1), "least flow of 2"),
        (lambda: Material("A", price=float("nan")), "price"),
        (lambda: OperatingUnit("O", {"R": -1}, {}), "rate of R"),
        (lambda: OperatingUnit("O", {}, {}, fixed_cost=-1), "fixed cost"),
        (lambda: ProcessProblem(MATERIALS[1:], UNITS), "uses R"),
        (lambda: ProcessProblem(MATERIALS, UNITS + UNITS[:1]), "named first"),
        (lambda: ProcessProblem(MATERIALS[:1], ()), "no product"),
        (lambda: ProcessProblem(MATERIALS, UNITS, (("first", "third"),)), "names third"),
    ],
)
def test_a_faulty_problem_is_refused_by_name(build, words):
    with pytest.raises(BadCase, match=words):
        build()
