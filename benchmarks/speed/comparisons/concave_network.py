"""The concave example to a gap of 1e-4, beside SCIP on the model that the tests hold our search to."""

import sys

from benchmarks.speed.environments import ROOT
from benchmarks.speed.report import Ratio
from benchmarks.speed.timing import agree

GAP = 1e-4

sys.path.append(str(ROOT / "tests"))  # for `oracles`


def with_colsynth():
    from colsynth.networks.concave.search import solve_concave
    from oracles.concave_problems import paper_example

    problem = paper_example()

    def work():
        solution = solve_concave(problem, gap=GAP)
        return solution.flowsheet.total_cost, solution.lower_bound

    return work


def with_scip():
    from oracles.concave_problems import paper_example
    from oracles.scip_network import solve_with_scip

    problem = paper_example()
    return lambda: solve_with_scip(problem, gap=GAP)


def measure(bench):
    ours, theirs = bench.start(with_colsynth), bench.start(with_scip)
    agree("costs and lower bounds", ours.answer, theirs.answer, relative=GAP)
    work = "The concave example to a gap of 1e-4, model building included"
    yield Ratio(work, "SCIP", *bench.race(ours, theirs), faster=5)
