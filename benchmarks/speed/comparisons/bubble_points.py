"""10,000 Peng-Robinson bubble points beside the batch call of `vle`, which comes with stages-thermo."""

from itertools import combinations

import numpy as np

from benchmarks.speed.environments import STAGES
from benchmarks.speed.report import Ratio
from benchmarks.speed.timing import agree

ALKANES = ["n-pentane", "n-hexane", "n-heptane", "n-octane"]
PRESSURE = 101325.0
COUNT = 10_000


def alkane_mixture():
    """With every kij at zero, as stages-thermo has them."""
    from colthermo import Mixture

    return Mixture(ALKANES, "pr", {pair: {"kij": 0.0} for pair in combinations(ALKANES, 2)})


def liquids(count):
    return np.random.default_rng(0).dirichlet(np.ones(len(ALKANES)), count)


def with_colsynth(count):
    mixture, x = alkane_mixture(), liquids(count)

    def work():
        points = mixture.bubble_points(x, pressure=PRESSURE)
        return {"temperature": points.temperature, "y": points.y}

    return work


def with_vle(count):
    import vle

    system, x, kilopascals = vle.System(ALKANES, eos="PR"), liquids(count), np.full(count, PRESSURE / 1e3)

    def work():
        points = system.bubble_temperature_batch(x, kilopascals, parallel=False)
        return {"temperature": points.value, "y": points.incipient}

    return work


def measure(bench):
    ours, theirs = bench.start(with_colsynth, COUNT), bench.start(with_vle, COUNT, peer=STAGES)
    agree("bubble temperatures", ours.answer["temperature"], theirs.answer["temperature"], within=0.01)
    agree("vapours", ours.answer["y"], theirs.answer["y"], within=1e-4)
    work = f"{COUNT:,} Peng-Robinson bubble points, four components"
    yield Ratio(work, f"the batch call of `vle`, in {STAGES.name}", *bench.race(ours, theirs), faster=2)
