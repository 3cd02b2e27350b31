"""The time that the global method takes on seeded random problems with two feeds.

Run with `python benchmarks/concave_study.py`. Times are CPU seconds and include model building.
"""

import argparse
import sys
import time
from pathlib import Path
from statistics import median

from colsynth.networks.concave.search import solve_concave
from colsynth.networks.flowsheet import check_balances

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from oracles.concave_problems import PRODUCTS, random_problem


def study(components, products, count, time_limit):
    """One row of the table. Every fourth problem has fixed costs too."""
    times, proven, gap = [], 0, 0.0
    for seed in range(count):
        problem = random_problem(seed, components, products=products, fixed=seed % 4 == 3)
        start = time.process_time()
        solution = solve_concave(problem, time_limit=time_limit)
        times.append(time.process_time() - start)
        check_balances(solution.flowsheet)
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

    print(
        "| Components | Products | Proven | Median, s | Longest, s | Widest gap |\n|---|---|---|---|---|---|"
    )
    for products in options.products:
        print(study(options.components, products, options.count, options.time_limit), flush=True)


if __name__ == "__main__":
    main()
