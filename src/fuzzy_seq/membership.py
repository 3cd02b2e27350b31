"""Membership functions, from scikit-fuzzy."""

from collections.abc import Sequence

import numpy as np

from colthermo.arrays import Array

# Values this close, relative to their size, differ by rounding alone.
_TIE = 1e-9


def trapezoid(values: Array, corners: Sequence[float]) -> Array:
    """Membership that rises from 0 at a to 1 at b, and falls from 1 at c to 0 at d.

    >>> print(trapezoid(np.array([0.5, 1.5, 2.75]), (0, 1, 2, 3)))
    [0.5  1.   0.25]
    """
    from skfuzzy import trapmf

    return trapmf(values, corners)


def high(values: Array) -> Array:
    """How high each value is among them: (v - min) / (max - min), and 1 if all tie.

    >>> print(high(np.array([2.0, 3.0, 6.0])))
    [0.   0.25 1.  ]
    """
    least, most = values.min(), values.max()
    if most - least <= _TIE * max(abs(least), abs(most)):
        return np.ones_like(values)
    return trapezoid(values, (least, most, most, most))


def low(values: Array) -> Array:
    """How low each value is among them: (max - v) / (max - min), and 1 if all tie."""
    return high(-values)


def share_of_highest(values: Array) -> Array:
    """Each value over the highest: v / max, and 1 if none is positive.

    >>> print(share_of_highest(np.array([2.0, 8.0])))
    [0.25 1.  ]
    """
    most = values.max()
    return trapezoid(values, (0.0, most, most, most)) if most > 0 else np.ones_like(values)
