import numpy as np
import pytest

from colthermo import Mixture
from tcollocation import Section, pinches

ATM = 101325.0


def test_pinches_are_the_roots_of_underwoods_equation(constant_alpha):
    """V = Σ α d / (α - φ) has a root for each pinch, where x = φ d / (L (α - φ))."""
    alpha, d = np.array([4.0, 2.0, 1.0]), np.array([0.9, 0.09, 0.01])
    terms = sum(alpha[i] * d[i] * np.poly(np.delete(alpha, i)) for i in range(3))
    polynomial = np.polyadd(3 * np.poly(alpha), terms)
    found = pinches(constant_alpha(*alpha), ATM, Section(2.0, 3.0, d))
    expected = [root * d / (2 * (alpha - root)) for root in sorted(np.roots(polynomial), reverse=True)]
    assert np.array([pinch.x for pinch in found]) == pytest.approx(np.array(expected), abs=1e-9)
    assert [pinch.kind for pinch in found] == ["unstable", "saddle", "stable"]
    assert found[1].x[2] < 0


def test_kind_is_judged_in_the_direction_of_the_profile(alkane_column):
    column = alkane_column()
    bottom = column.sections[1]
    assert [p.kind for p in pinches(column.mixture, ATM, bottom)] == ["stable", "saddle", "unstable"]
    assert [p.kind for p in pinches(column.mixture, ATM, bottom, downward=True)] == [
        "unstable",
        "saddle",
        "stable",
    ]


@pytest.mark.parametrize(("reflux_ratio", "count"), [(1.8, 3), (2.6, 1)])
def test_every_crossing_of_the_operating_line_is_found(reflux_ratio, count):
    mixture = Mixture(["ethanol", "water"], "nrtl")
    section = Section(reflux_ratio, reflux_ratio + 1, np.array([0.85, 0.15]))
    x = np.linspace([0.0, 1.0], [0.85, 0.15], 4001)
    gap = (mixture.bubble_points(x, pressure=ATM).y - section.vapour_below(x))[:, 0]
    crossings = x[:-1, 0][gap[:-1] * gap[1:] < 0]
    found = sorted(p.x[0] for p in pinches(mixture, ATM, section) if 0 < p.x[0] < 0.85)
    assert len(crossings) == count
    assert found == pytest.approx(crossings, abs=3e-4)


def test_at_total_reflux_the_pinches_are_the_pure_components_and_azeotropes():
    mixture = Mixture(["acetone", "chloroform", "methanol"], "unifac")
    inside = [p for p in pinches(mixture, ATM, Section(1.0, 1.0, np.zeros(3))) if p.x.min() > -1e-9]
    mixed = [p.temperature for p in inside if p.x.max() < 0.999]
    assert mixed == pytest.approx([a.temperature for a in mixture.azeotropes(pressure=ATM)], abs=1e-5)
    assert sorted(p.kind for p in inside) == ["saddle"] * 3 + ["stable"] * 2 + ["unstable"] * 2


def test_a_supercritical_corner_does_not_stop_the_search():
    mixture = Mixture(["methane", "propane", "butane"], "pr")
    section = Section(2.0, 1.0, -np.array([1e-4, 0.1, 0.8999]))
    found = pinches(mixture, 30e5, section) + pinches(mixture, 39e5, section)
    assert "stable" in [pinch.kind for pinch in found]
    for pinch in pinches(mixture, 39e5, section):
        y = section.vapour_below(pinch.x)
        if min(pinch.x.min(), y.min()) > 0:
            assert mixture.k_values(pinch.temperature, 39e5, pinch.x, y) * pinch.x == pytest.approx(y)
