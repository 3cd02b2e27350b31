"""How time and peak memory grow at ten times the usual size."""

import numpy as np

from benchmarks.speed.comparisons import bubble_points, rigorous_column
from benchmarks.speed.report import Growth
from benchmarks.speed.timing import colsynth_command


def ranking(count):
    """Petroleum cuts, 4 K apart, since no list of named components is evenly spaced for so long."""
    from colsynth import Case, rank

    cuts = {
        f"cut{i}": {"boiling_point": f"{340 + 4 * i} K", "specific_gravity": gravity}
        for i, gravity in enumerate(np.linspace(0.68, 0.84, 50)[:count].tolist())
    }
    case = Case(components=cuts, feed={"flows": dict.fromkeys(cuts, 20)})
    return lambda: rank(case).optimum.value


def sampling(count):
    from colsynth import load_case, rank

    case = load_case("uncertain-light-ends", {"uncertainty.samples": count})
    return lambda: len(rank(case).uncertainty.rows)


def measure(bench):
    for what, side, usual in (
        ("bubble points", bubble_points.with_colsynth, bubble_points.COUNT),
        ("stages", rigorous_column.with_colsynth, rigorous_column.STAGE_COUNT),
    ):
        calls = bench.start(side, usual), bench.start(side, 10 * usual)
        yield row(what, usual, bench.race(*calls), calls, "allocated")
    colsynth_command("rank", "light-ends").run()  # or the compiler would count as resident memory
    # These are timed once, and their allocations are not traced, which would take minutes.
    for what, side, usual, power in (("samples", sampling, 100, 1), ("components to rank", ranking, 5, 3)):
        calls = bench.start(side, usual), bench.start(side, 10 * usual)
        yield row(what, usual, [call.seconds(bench.clock) for call in calls], calls, "resident", power)


def row(what, usual, seconds, calls, memory, power=1):
    peaks = [call.peak_bytes(memory) for call in calls]
    return Growth(f"{usual:,} to {10 * usual:,} {what}", seconds, peaks, memory, power)
