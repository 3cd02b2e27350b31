"""How time and peak memory grow at ten times the usual size."""

import numpy as np

from benchmarks.speed.comparisons import bubble_points, rigorous_column
from benchmarks.speed.report import Growth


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


WORK = (  # what grows, the side that takes its size, the usual size, and the power that it should grow by
    ("bubble points", bubble_points.with_colsynth, bubble_points.COUNT, 1),
    ("stages", rigorous_column.with_colsynth, rigorous_column.STAGE_COUNT, 1),
    ("samples", sampling, 100, 1),
    ("components to rank", ranking, 5, 3),
)


def measure(bench):
    for what, side, usual, power in WORK:
        calls = bench.start(side, usual), bench.start(side, 10 * usual)
        seconds, allocated = bench.race(*calls, slow=True), [call.allocated_bytes() for call in calls]
        yield Growth(f"{usual:,} to {10 * usual:,} {what}", seconds, allocated, power)
