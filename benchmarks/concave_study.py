"""The global method: its example beside SCIP, and its time on seeded random problems with two feeds.

Run with `python benchmarks/concave_study.py`. The example's data are a reconstruction. Times are CPU
seconds and include model building, for both solvers.
"""

import argparse
import sys
import time
from math import isclose
from pathlib import Path
from statistics import median

from colsynth.networks.concave import solve_concave
from colsynth.networks.flowsheet import check_balances

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from oracles.concave_problems import PRODUCTS, paper_example, random_problem
from oracles.scip_network import solve_with_scip


def timed(solve, *arguments, **options):
    start = time.process_time()
    result = solve(*arguments, **options)
    return time.process_time() - start, result


def time_example(repeats=15):
    """Median seconds of colsynth and of SCIP, which take turns and must agree."""
    problem, ours, theirs = paper_example(), [], []
    for _ in range(repeats):
        seconds, solution = timed(solve_concave, problem)
        ours.append(seconds)
        seconds, (cost, _) = timed(solve_with_scip, problem)
        theirs.append(seconds)
        if not (solution.proven and isclose(solution.flowsheet.total_cost, cost, rel_tol=1e-4)):
            raise SystemExit(f"The optima differ: {solution.flowsheet.total_cost}, and SCIP's {cost}.")
    return median(ours), median(theirs)


def study(components, products, count, time_limit):
    """One row of the table. Every fourth problem has fixed costs too."""
    times, proven, gap = [], 0, 0.0
    for seed in range(count):
        problem = random_problem(seed, components, products=products, fixed=seed % 4 == 3)
        seconds, solution = timed(solve_concave, problem, time_limit=time_limit)
        check_balances(solution.flowsheet)
        times.append(seconds)
        proven += solution.proven
        gap = max(gap, 1 - solution.lower_bound / solution.flowsheet.total_cost)
    return f"| {components} | {products} | {proven} of {count} | {median(times):.2f} | {max(times):.1f} | {gap:.0e} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--components", type=int, default=4)
    parser.add_argument("--count", type=int, default=40, help="problems for each kind of product")
    parser.add_argument("--products", nargs="+", choices=PRODUCTS, default=PRODUCTS)
    parser.add_argument("--time-limit", type=float, default=120, help="seconds for each problem")
    options = parser.parse_args()

    ours, theirs = time_example()
    print(f"The example: {ours:.3f} s, SCIP {theirs:.3f} s, {theirs / ours:.1f} times faster\n")
    print(
        "| Components | Products | Proven | Median, s | Longest, s | Widest gap |\n|---|---|---|---|---|---|"
    )
    for products in options.products:
        print(study(options.components, products, options.count, options.time_limit), flush=True)


if __name__ == "__main__":
    main()
