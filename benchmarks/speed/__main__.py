"""Time colsynth beside its peers and against its budgets, and print the tables of docs/performance.md."""

import argparse
import importlib
import sys
from contextlib import ExitStack
from pathlib import Path

from platformdirs import user_cache_path

from benchmarks.speed.environments import BenchmarkError
from benchmarks.speed.report import Row, line, markdown
from benchmarks.speed.timing import Bench

COMPARISONS = (
    "bubble-points",
    "shortcut-columns",
    "rigorous-column",
    "section-profile",
    "linear-network",
    "concave-network",
    "whole-ranking",
    "start-up",
    "first-run",
    "budgets",
    "growth",
)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help=f"any of {', '.join(COMPARISONS)} (default: all)")
    add("--turns", type=int, default=7, help="turns of each side; slow ones get at most 3 (default: 7)")
    add("--clock", choices=("wall", "cpu"), default="wall", help="cpu is steadier on a busy machine")
    add("--python312", default="python3.12", metavar="PATH", help="the Python to install BioSTEAM with")
    add(
        "--peers",
        type=Path,
        default=user_cache_path("colsynth-peers"),
        help="the folder for their environments",
    )
    options = parser.parse_args()
    if unknown := [name for name in options.names if name not in COMPARISONS]:
        parser.error(f"no comparison is called {unknown[0]}. Choose from {', '.join(COMPARISONS)}")
    if options.turns < 1:
        parser.error("--turns must be at least 1")
    return options


def main() -> int:
    """The exit status is 1 if a target is missed or a row cannot be measured."""
    options, failed = parse_options(), False
    rows: list[Row] = []
    for name in options.names or COMPARISONS:
        comparison = importlib.import_module(f"benchmarks.speed.comparisons.{name.replace('-', '_')}")
        try:
            with ExitStack() as cleanup:
                bench = Bench(
                    options.peers.absolute(), options.python312, options.clock, options.turns, cleanup
                )
                for row in comparison.measure(bench):
                    print(line(row), file=sys.stderr)
                    rows.append(row)
        except BenchmarkError as error:
            print(f"{name}: {error}", file=sys.stderr)
            failed = True
    print(markdown(rows, options.clock))
    return int(failed or not all(row.holds for row in rows))


if __name__ == "__main__":
    raise SystemExit(main())
