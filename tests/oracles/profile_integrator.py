"""The profile equation by a general integrator, in plain mole fractions and stage numbers."""

import numpy as np
from scipy.integrate import odeint


def integrate_profile(mixture, pressure, section, start, stages, downward=True):
    def rate(x, _):
        x = np.abs(x) / np.abs(x).sum()
        y = mixture.bubble_point(x, pressure=pressure).y
        return (x - (section.vapour * y - section.net_flows) / section.liquid) * (1 if downward else -1)

    smallest = np.maximum(start, np.abs(section.net_flows) / section.liquid)
    return odeint(rate, start, stages, rtol=1e-11, atol=1e-12 * smallest + 1e-200, mxstep=20_000)
