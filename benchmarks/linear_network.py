"""The 15-component network: column generation, model building included, beside HiGHS on the whole LP.

Run with `python benchmarks/linear_network.py`. HiGHS is timed on its solve alone.
"""

import time
from math import isclose
from statistics import median

import highspy
import numpy as np
from scipy import sparse

from colsynth import load_case
from colsynth.networks.linear import solve_linear
from colsynth.networks.statement import with_given_separators
from colsynth.networks.superstructure import reduced_superstructure


def whole_program(problem):
    """The costs, matrix and right-hand side of the linear program with all of its variables."""
    structure = reduced_superstructure(problem)
    cuts, each = structure.cuts, sparse.eye_array(len(structure.group), format="csc")
    divider, product = np.nonzero(structure.bypasses)
    bounds = [(p, bound) for p, specified in enumerate(problem.products) for bound in specified.bounds]
    made = np.array([(structure.flows[divider] @ bound.weights) * (product == p) for p, bound in bounds])
    balances = each[:, cuts.inlet] - each[:, cuts.top] - each[:, cuts.bottom]
    matrix = sparse.block_array([[balances, each[:, divider]], [None, sparse.csc_array(made)]], format="csc")
    fed = np.isin(np.arange(len(structure.group)), structure.roots)
    costs = np.concatenate([structure.cut_costs, np.zeros(len(divider))])
    return costs, matrix, np.concatenate([fed, [bound.lower for _, bound in bounds]])


def time_highs(costs, matrix, right, solver):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("solver", solver)
    highs.addRows(
        len(right), right, right, 0, np.zeros(len(right), np.int32), np.zeros(0, np.int32), np.zeros(0)
    )
    n, starts, rows = len(costs), matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
    highs.addCols(n, costs, np.zeros(n), np.ones(n), matrix.nnz, starts, rows, matrix.data)
    start = time.process_time()
    highs.run()
    return time.process_time() - start, highs.getObjectiveValue()


def time_colsynth(case):
    start = time.process_time()
    cost = solve_linear(with_given_separators(case).problem).flowsheet.total_cost
    return time.process_time() - start, cost


def main(repeats=5):
    case = load_case("network-fifteen")
    program = whole_program(with_given_separators(case).problem)
    for solver, name in (("choose", "its default"), ("ipm", "interior point")):
        runs = [(*time_colsynth(case), *time_highs(*program, solver)) for _ in range(repeats)]
        ours, cost, theirs, their_cost = map(median, zip(*runs, strict=True))
        if not isclose(cost, their_cost, rel_tol=1e-8):
            raise SystemExit(f"The costs differ: {cost} and {their_cost}.")
        print(f"colsynth {ours:.3f} s, HiGHS ({name}) {theirs:.3f} s: {theirs / ours:.1f} times faster")


if __name__ == "__main__":
    main()
