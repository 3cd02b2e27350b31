"""One section's profile to 1e-6: temperature collocation beside SciPy's integrators, on the same K-values.

    python benchmarks/section_profile.py

Each integrator runs at the loosest tolerance that keeps every mole fraction within 1e-6 of a reference, and only
until the profile is within 1e-6 of its pinch. It gets its vapour in two ways: from `Mixture.bubble_point`, as a user
would write it, and from the compiled bubble point underneath, started from the last one.
"""

import statistics
import time
from collections.abc import Callable

import numpy as np
from scipy.integrate import odeint, solve_ivp

from colthermo import Mixture
from colthermo.phases import new_phase
from colthermo.saturation import bubble_temperature
from tcollocation import Section, pinches, section_profile

ACCURACY = 1e-6
PRESSURE = 101325.0
METHODS = ("odeint", "LSODA", "RK45", "DOP853", "Radau", "BDF")
PROBLEMS = (  # components, model, distillate, reflux ratio
    (("pentane", "hexane", "heptane"), "ideal", (0.95, 0.049, 0.001), 2.0),
    (("pentane", "hexane", "heptane"), "ideal", (0.999, 0.000999999, 1e-9), 2.5),
    (("acetone", "methanol", "water"), "nrtl", (0.7, 0.299, 0.001), 3.0),
    (("butane", "pentane", "hexane", "heptane"), "pr", (0.45, 0.54, 0.009999, 1e-6), 2.0),
)


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    def once() -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

    return statistics.median(once() for _ in range(repeats))


def public_vapour(mixture: Mixture) -> Callable:
    return lambda x: mixture.bubble_point(x, pressure=PRESSURE).y


def compiled_vapour(mixture: Mixture) -> Callable:
    model, y, last = mixture.kernel, np.empty(mixture.size), [0.0]
    liquid, vapour = new_phase(model), new_phase(model)

    def boil(x):
        last[0] = bubble_temperature(model, PRESSURE, x, last[0], y, liquid, vapour)
        return y

    return boil


def integrate(method: str, vapour_of: Callable, section: Section, start, stages, tolerance: float):
    ratio, source = section.vapour / section.liquid, section.net_flows / section.liquid

    def rate(_, x):
        x = np.abs(x)  # a trial step may overshoot
        x /= x.sum()
        return x - ratio * vapour_of(x) + source

    options = {"rtol": tolerance, "atol": tolerance * start.min()}
    if method == "odeint":
        return odeint(rate, start, stages, tfirst=True, mxstep=100_000, **options)
    return solve_ivp(rate, (0, stages[-1]), start, method, stages, **options).y.T


def fastest_integrator(vapour_of: Callable, section: Section, start, stages, reference) -> tuple[float, str]:
    timings = []
    for method in METHODS:
        for tolerance in 10 ** -np.arange(5, 11, 0.5):
            arguments = method, vapour_of, section, start, stages, tolerance
            if np.abs(integrate(*arguments) - reference).max() <= ACCURACY:
                timings.append((median_seconds(lambda a=arguments: integrate(*a), 5), method))
                break
    return min(timings)


def compare(names, model, distillate, reflux_ratio) -> dict:
    """Seconds for each way, after checking that the answers agree."""
    mixture, start = Mixture(names, model), np.array(distillate)
    section = Section(reflux_ratio, reflux_ratio + 1, start)
    profile = section_profile(mixture, PRESSURE, section, start)
    moving = np.abs(profile.x - profile.x[-1]).max(axis=1) > ACCURACY
    stages = np.linspace(0, profile.stages[moving][-1], 100)
    reference = integrate("DOP853", compiled_vapour(mixture), section, start, stages, 1e-12)
    error = np.abs(profile.at(stages)[1] - reference).max()
    if error > ACCURACY:
        raise SystemExit(f"Collocation is off by {error:.1e} for {names}.")
    return {
        "error": error,
        "collocation": median_seconds(lambda: section_profile(mixture, PRESSURE, section, start), 101),
        "pinches": median_seconds(lambda: pinches(mixture, PRESSURE, section), 21),
        "public": fastest_integrator(public_vapour(mixture), section, start, stages, reference),
        "compiled": fastest_integrator(compiled_vapour(mixture), section, start, stages, reference),
    }


def main() -> None:
    for problem in PROBLEMS:
        found = compare(*problem)
        ours = found["collocation"]
        print(f"{', '.join(problem[0])} ({problem[1]}), least fraction {min(problem[2]):g}")
        print(
            f"  collocation {1e3 * ours:.2f} ms, error {found['error']:.0e}; pinches {1e3 * found['pinches']:.2f} ms"
        )
        for way in ("public", "compiled"):
            seconds, method = found[way]
            print(
                f"  {method} on the {way} bubble point: {1e3 * seconds:.2f} ms, {seconds / ours:.1f} times as long"
            )


if __name__ == "__main__":
    main()
