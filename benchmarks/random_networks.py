"""Design random networks, and count those that pass their rigorous check.

    python benchmarks/random_networks.py [FIRST_SEED [COUNT]]

Each seed draws three to five components, a basic configuration, its couplings, a feed, its q and a
purity. Half the mixtures have constant volatilities, and half are real.
"""

import sys
import time

import numpy as np

import colsynth
from colsynth.configurations.structure import basic_configurations
from colsynth.labels import LABELS
from colthermo.errors import ColsynthError

MIXTURES = (
    ("pentane", "hexane", "heptane", "octane", "nonane"),
    ("benzene", "toluene", "ethylbenzene", "o-xylene", "naphthalene"),
    ("methanol", "ethanol", "1-propanol", "1-butanol", "1-pentanol"),
    ("propane", "isobutane", "butane", "isopentane", "pentane"),
)


def random_case(seed: int) -> colsynth.Case:
    rng = np.random.default_rng(seed)
    size = int(rng.choice([3, 4, 4, 5]))
    flows = rng.dirichlet(np.ones(size) * rng.choice([0.7, 3])) * 100 + 0.05
    q, purity = rng.choice([1, 1, 1, 0, 0.5, 1.3, -0.2]), rng.choice([0.9, 0.95, 0.99, 0.99, 0.999])
    configurations = list(basic_configurations(size))
    configuration = configurations[rng.integers(len(configurations))]
    chance = rng.choice([0, 0.5, 1])
    design = {
        "configuration": str(configuration).split(),
        "thermally_coupled": [str(stream) for stream in configuration.transfers if rng.random() < chance],
        "purity": float(purity),
    }
    if rng.random() < 0.5:
        names = LABELS[:size]
        alphas = np.cumprod(np.exp(rng.uniform(np.log(1.1), np.log(4), size)))[::-1].tolist()
        components = {name: {"alpha": alpha} for name, alpha in zip(names, alphas, strict=True)}
        mixture = {"thermo": {"model": "constant-alpha"}, "components": components}
    else:
        names, mixture = MIXTURES[rng.integers(len(MIXTURES))][:size], {}
    feed = {"flows": dict(zip(names, flows.tolist(), strict=True)), "q": float(q)}
    return colsynth.Case(feed=feed, design=design, **mixture)


def main(first: int = 0, count: int = 200) -> None:
    factors, seconds = [], []
    for seed in range(first, first + count):
        case, began = random_case(seed), time.process_time()
        try:
            design = colsynth.design(case)
        except ColsynthError as error:
            print(f"seed {seed}: {error.code}: {error.message}", flush=True)
            continue
        seconds.append(time.process_time() - began)
        purities = [design.check.products[c.label].x[c.name] for c in design.components]
        assert min(purities) >= case.design.purity, f"seed {seed} is off its specification"
        factors.append(design.vapour_kmol_h / design.minimum_vapour_kmol_h)
        print(
            f"seed {seed}: {factors[-1]:.3f} times the minimum, {design.stages} stages, "
            f"checked in {design.check.iterations} iterations, {seconds[-1]:.1f} s",
            flush=True,
        )
    print(f"{len(factors)} of {count} have a design that passes its check.")
    for name, values in (("Vapour over its minimum", factors), ("CPU seconds", seconds)):
        low, median, high = np.percentile(values, [5, 50, 95])
        print(
            f"{name}: median {median:.2f}, nine in ten from {low:.2f} to {high:.2f}, most {max(values):.2f}"
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
