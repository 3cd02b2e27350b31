import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from colthermo import Mixture
from oracles.profile_integrator import integrate_profile
from tcollocation import Section, distillation_boundaries, pinches, residue_curve, section_profile
from tcollocation.radau import DEGREE, DERIVATIVE, INTEGRAL, NODES

ATM = 101325.0
TEN = "propane butane pentane hexane heptane octane nonane decane undecane dodecane".split()  # noqa: SIM905


def rectifying(x, reflux_ratio):
    return Section(reflux_ratio, reflux_ratio + 1, np.array(x))


def stripping(x, boilup_ratio):
    return Section(boilup_ratio + 1, boilup_ratio, -np.array(x))


def assert_matches_integrator(mixture, section, start):
    profile = section_profile(mixture, ATM, section, start, pinches=pinches(mixture, ATM, section))
    stages = np.linspace(0, min(profile.stages[-1], 120), 150)
    temperature, x = profile.at(stages)
    assert x == pytest.approx(
        integrate_profile(mixture, ATM, section, start, stages, section.is_rectifying), abs=1e-6
    )
    assert temperature == pytest.approx(mixture.bubble_points(x, pressure=ATM).temperature, abs=2e-4)
    return profile


def test_the_points_are_radau_points():
    for power in range(2 * DEGREE - 1):
        assert INTEGRAL[-1] @ NODES[1:] ** power == pytest.approx(1 / (power + 1))
    assert pytest.approx(DEGREE * NODES ** (DEGREE - 1), abs=1e-11) == DERIVATIVE @ NODES**DEGREE


@pytest.mark.parametrize(
    ("names", "model", "section"),
    [
        (["benzene", "toluene"], "ideal", rectifying([0.99, 0.01], 2)),
        (["pentane", "hexane", "heptane"], "ideal", rectifying([0.999, 0.000999999, 1e-9], 2.5)),
        (["ethanol", "water"], "nrtl", rectifying([0.85, 0.15], 2.3)),
        (["ethanol", "water"], "nrtl", stripping([1e-6, 1 - 1e-6], 0.5)),
        (["acetone", "methanol", "water"], "nrtl", rectifying([0.7, 0.299, 0.001], 0.04)),
        (["acetone", "chloroform", "benzene"], "unifac", stripping([0.001, 0.3, 0.699], 4)),
        (TEN, "pr", rectifying([0.11, 0.22, 0.22, 0.11, 0.335, 0.005, 1e-6, 1e-10, 1e-14, 1e-18], 1)),
        (TEN, "srk", stripping([1e-21, 1e-16, 1e-12, 1e-7, 0.003, 0.357, 0.27, 0.09, 0.19, 0.09], 1.5)),
    ],
)
def test_collocation_agrees_with_an_integrator_up_to_the_stable_pinch(names, model, section):
    mixture, start = Mixture(names, model), section.net_flows / section.net_flows.sum()
    section = Section(section.liquid, section.vapour, start * section.net_flow)
    profile = assert_matches_integrator(mixture, section, start)
    stable = [pinch.x for pinch in pinches(mixture, ATM, section) if pinch.kind == "stable"]
    assert profile.end == "pinch"
    assert min(np.abs(x - profile.x[-1]).max() for x in stable) < 1e-5


@settings(derandomize=True, max_examples=15, deadline=None)
@given(st.lists(st.floats(-12, 0), min_size=4, max_size=4), st.floats(0.2, 20), st.booleans())
def test_any_product_at_constant_volatility(constant_alpha, exponents, ratio, top):
    x = 10 ** np.array(exponents) / (10 ** np.array(exponents)).sum()
    assert_matches_integrator(constant_alpha(6, 3, 1.5, 1), (rectifying if top else stripping)(x, ratio), x)


def test_elements_are_in_temperature_and_one_ends_at_the_saddle(alkanes):
    section = rectifying([0.95, 0.049, 0.001], 2)
    found = pinches(alkanes, ATM, section)
    profile = section_profile(alkanes, ATM, section, section.net_flows, pinches=found)
    ends = profile.temperature[::DEGREE]
    assert np.abs(ends - found[1].temperature).min() < 1e-9
    assert np.diff(ends)[profile.by_temperature == 1].sum() > 0.95 * (ends[-1] - ends[0])
    assert profile.temperature[: DEGREE + 1] == pytest.approx(
        ends[0] + (ends[1] - ends[0]) * NODES, abs=1e-10
    )


def test_binary_stage_count_equals_its_integral(constant_alpha):
    """At total reflux, n = [ln(x0 / x) + α ln((1 - x) / (1 - x0))] / (α - 1): Rayleigh's equation."""
    profile = section_profile(constant_alpha(2.5, 1), ATM, Section(1, 1, np.zeros(2)), np.array([0.99, 0.01]))
    light, heavy = profile.x.T
    assert profile.stages == pytest.approx(
        (np.log(0.99 / light) + 2.5 * np.log(heavy / 0.01)) / 1.5, abs=1e-5
    )


def test_temperature_turns_in_an_extractive_section():
    mixture = Mixture(["acetone", "methanol", "water"], "nrtl")
    section = Section(395.0, 327.0, np.array([77.7, 0.4, -146.1]))
    profile = assert_matches_integrator(mixture, section, np.array([0.47, 0.12, 0.41]))
    assert profile.temperature.max() > max(profile.temperature[0], profile.temperature[-1]) + 0.3
    assert set(profile.by_temperature) == {0, 1}
    assert profile.end == "edge"
    assert profile.x[-1].min() < 1e-9


def test_a_profile_stops_at_a_distillation_boundary():
    mixture = Mixture(["acetone", "chloroform", "benzene"], "unifac")
    (boundary,) = distillation_boundaries(mixture, ATM)

    def acetone_on_boundary(x):
        return np.interp(x[:, 2], boundary.x[:, 2], boundary.x[:, 0])

    bottoms = np.array([0.01, 0.49, 0.5])
    profile = assert_matches_integrator(mixture, stripping(bottoms, 50), bottoms)
    assert (profile.x[:, 0] < acetone_on_boundary(profile.x)).all()
    top = np.array([0.3, 0.7 - 1e-9, 1e-9])
    down = section_profile(mixture, ATM, rectifying(top, 1e4), top)
    gap = (acetone_on_boundary(down.x) - down.x[:, 0])[down.x[:, 2] > 0.05]
    assert np.abs(gap).max() < 2e-3


def test_absent_components_stay_absent_and_fed_ones_appear(alkanes):
    start = np.array([0.9, 0.1, 0.0])
    assert not section_profile(alkanes, ATM, rectifying(start, 2), start).x[:, 2].any()
    assert_matches_integrator(alkanes, rectifying([0.8, 0.1, 0.1], 2), start)
    pure = section_profile(alkanes, ATM, rectifying([1.0, 0, 0], 2), np.array([1.0, 0, 0]))
    assert pure.at(np.array([5.0]))[1].tolist() == [[1, 0, 0]]


@pytest.mark.parametrize("section", [rectifying([0.95, 0.049, 0.001], 2), stripping([0.05, 0.4, 0.55], 1.2)])
def test_real_stages_obey_the_operating_line_and_equilibrium(alkanes, section):
    profile = section_profile(alkanes, ATM, section, section.difference_point, staged=True)
    x = profile.x if section.is_rectifying else profile.x[::-1]
    assert alkanes.bubble_points(x[1:], pressure=ATM).y == pytest.approx(
        section.vapour_below(x[:-1]), abs=1e-9
    )
    assert profile.at(np.array([2.5]))[1][0] == pytest.approx(profile.x[2:4].mean(axis=0))
    assert pickle.loads(pickle.dumps(profile)).x.tolist() == profile.x.tolist()


def test_real_stages_stop_at_an_edge(alkanes):
    section = Section(3.0, 2.0, np.array([-0.6, -0.5, 0.1]))
    profile = section_profile(alkanes, ATM, section, np.array([0.1, 0.2, 0.7]), staged=True)
    assert profile.end == "edge"
    assert profile.x[-1, 2] == pytest.approx(0, abs=1e-15)


def test_residue_curve_at_constant_volatility_keeps_its_invariant(constant_alpha):
    """Along it, ln(x_i / x_3) is linear in α_i, so two of these ratios change in a fixed proportion."""
    temperature, x = residue_curve(constant_alpha(4, 2, 1), ATM, np.array([0.3, 0.3, 0.4]))
    invariant = np.log(x[:, 0] / x[:, 2]) - 3 * np.log(x[:, 1] / x[:, 2])
    assert invariant == pytest.approx(invariant[0], abs=1e-5)
    assert (np.diff(temperature) > -1e-9).all()
    assert min(x[0, 0], x[-1, 2]) > 1 - 1e-6


def test_four_boundaries_leave_the_ternary_saddle(alkanes):
    mixture = Mixture(["acetone", "chloroform", "methanol"], "unifac")
    azeotropes = [a.x for a in mixture.azeotropes(pressure=ATM)]
    nodes = [x for x in azeotropes if x.min() < 1e-9] + [np.array([0, 0, 1.0])]
    ends = np.array([end for curve in distillation_boundaries(mixture, ATM) for end in curve.x[[0, -1]]])
    (saddle,) = (x for x in azeotropes if x.min() > 1e-9)
    assert (np.abs(ends - saddle).max(axis=1) < 1e-4).sum() == 4
    assert all(np.abs(ends - node).max(axis=1).min() < 1e-4 for node in nodes)
    assert distillation_boundaries(alkanes, ATM) == ()
