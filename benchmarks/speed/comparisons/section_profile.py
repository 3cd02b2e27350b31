"""Sections' profiles to 1e-6: temperature collocation beside SciPy's integrators, on the same K-values.

Every method runs at the loosest tolerance that keeps each mole fraction within 1e-6. SciPy gets its fastest
integrator for each section, and stops within 1e-6 of the pinch. Its vapour comes in two ways: from
`Mixture.bubble_point`, as a user would write it, and from the compiled routine underneath, started from the
last point.
"""

import time
from functools import partial
from timeit import repeat

import numpy as np

from benchmarks.speed.report import Ratio
from benchmarks.speed.timing import require

ACCURACY = 1e-6
PRESSURE = 101325.0
TOLERANCES = 10 ** -np.arange(4, 11, 0.5)
METHODS = ("odeint", "LSODA", "RK45", "DOP853", "Radau", "BDF")
SECTIONS = (  # components, model, distillate, reflux ratio
    (("pentane", "hexane", "heptane"), "ideal", (0.95, 0.049, 0.001), 2.0),
    (("pentane", "hexane", "heptane"), "ideal", (0.999, 0.000999999, 1e-9), 2.5),
    (("acetone", "methanol", "water"), "nrtl", (0.7, 0.299, 0.001), 3.0),
    (("butane", "pentane", "hexane", "heptane"), "pr", (0.45, 0.54, 0.009999, 1e-6), 2.0),
)


class Problem:
    """A rectifying section, 100 places along it, and the liquid there by a very tight integration."""

    def __init__(self, names, model, distillate, reflux_ratio):
        from colthermo import Mixture
        from tcollocation import Section

        self.mixture, self.start = Mixture(names, model), np.array(distillate)
        self.section = Section(reflux_ratio, reflux_ratio + 1, self.start)
        profile = self.collocate(ACCURACY)
        moving = np.abs(profile.x - profile.x[-1]).max(axis=1) > ACCURACY
        self.stages = np.linspace(0, profile.stages[moving][-1], 100)
        self.reference = self.integrate(compiled_vapour(self.mixture), "DOP853", 1e-12)

    def collocate(self, tolerance):
        from tcollocation import section_profile

        return section_profile(self.mixture, PRESSURE, self.section, self.start, tolerance=tolerance)

    def integrate(self, vapour_of, method, tolerance):
        from scipy.integrate import odeint, solve_ivp

        ratio, source = (
            self.section.vapour / self.section.liquid,
            self.section.net_flows / self.section.liquid,
        )

        def rate(_, x):
            x = np.abs(x)  # a trial step may overshoot
            x /= x.sum()
            return x - ratio * vapour_of(x) + source

        options = {"rtol": tolerance, "atol": tolerance * self.start.min()}
        if method == "odeint":
            return odeint(rate, self.start, self.stages, tfirst=True, mxstep=100_000, **options)
        return solve_ivp(rate, (0, self.stages[-1]), self.start, method, self.stages, **options).y.T

    def loosest(self, solve, liquids_of=np.asarray):
        """`solve` at the loosest tolerance that is accurate enough, or None."""
        runs = (partial(solve, tolerance) for tolerance in TOLERANCES)
        return next(
            (run for run in runs if np.abs(liquids_of(run()) - self.reference).max() <= ACCURACY), None
        )

    def fastest_collocation(self):
        run = self.loosest(self.collocate, lambda profile: profile.at(self.stages)[1])
        require(run is not None, f"Collocation does not reach {ACCURACY:g} for {self.mixture}.")
        return run

    def fastest_integration(self, vapour_of):
        runs = filter(None, (self.loosest(partial(self.integrate, vapour_of, method)) for method in METHODS))
        return min(runs, key=lambda run: min(repeat(run, timer=time.process_time, number=1, repeat=3)))


def public_vapour(mixture):
    return lambda x: mixture.bubble_point(x, pressure=PRESSURE).y


def compiled_vapour(mixture):
    from colthermo.phases import new_phase
    from colthermo.saturation import BUBBLE, saturation_temperature

    model, y, temperature = mixture.kernel, np.empty(mixture.size), 0.0
    liquid, vapour = new_phase(model), new_phase(model)

    def boil(x):
        nonlocal temperature
        temperature = saturation_temperature(model, PRESSURE, x, BUBBLE, temperature, y, liquid, vapour)
        return y

    return boil


def with_colsynth():
    runs = [Problem(*section).fastest_collocation() for section in SECTIONS]
    return lambda: [run().end for run in runs]


def with_scipy(compiled):
    problems = [Problem(*section) for section in SECTIONS]
    vapour = compiled_vapour if compiled else public_vapour
    runs = [problem.fastest_integration(vapour(problem.mixture)) for problem in problems]
    return lambda: [run() for run in runs]


def measure(bench):
    sides = bench.start(with_colsynth), bench.start(with_scipy, False), bench.start(with_scipy, True)
    ours, public, compiled = (seconds / len(SECTIONS) for seconds in bench.race(*sides))
    work = "A section's profile to 1e-6"
    yield Ratio(work, "SciPy's best integrator, on `Mixture.bubble_point`", ours, public, faster=10)
    yield Ratio(work, "the same, on our internal warm-started kernel", ours, compiled)
