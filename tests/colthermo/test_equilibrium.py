import pickle
from functools import cache

import numpy as np
import pytest
import thermo
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from thermo.interaction_parameters import IPDB

from colthermo import Mixture, component
from colthermo.errors import BadCase, BadComposition, NoTwoPhase

ATM = 101325.0
ALKANES = ("methane", "propane", "pentane", "decane")
POLAR = ("acetone", "chloroform", "methanol", "ethanol")

# x, y and T (K) at 101.3 kPa: Kamihama et al., J. Chem. Eng. Data 57 (2012) 339.
ETHANOL_WATER = [
    (0.079, 0.418, 360.50),
    (0.244, 0.567, 355.38),
    (0.425, 0.627, 353.45),
    (0.616, 0.713, 352.11),
    (0.802, 0.819, 351.37),
    (0.972, 0.969, 351.35),
]


@cache
def mixture_of(names, model="auto"):
    return Mixture(names, model)


@cache
def flasher(names):
    constants, correlations = thermo.ChemicalConstantsPackage.from_IDs(list(names))
    kijs = IPDB.get_ip_asymmetric_matrix("ChemSep PR", constants.CASs, "kij")
    arguments = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas, "kijs": kijs}
    gas, liquid = (
        kind(thermo.PRMIX, arguments, correlations.HeatCapacityGases)
        for kind in (thermo.CEOSGas, thermo.CEOSLiquid)
    )
    return thermo.FlashVL(constants, correlations, gas=gas, liquid=liquid)


@pytest.mark.parametrize("model", ["nrtl", "wilson", "uniquac", "unifac"])
def test_ethanol_water_agrees_with_measurement(model):
    x, y, T = np.transpose(ETHANOL_WATER)
    mixture = mixture_of(("ethanol", "water"), model)
    bubble = mixture.bubble_points(np.column_stack([x, 1 - x]), pressure=101300)
    assert_allclose(bubble.temperature, T, atol=0.7)
    assert_allclose(bubble.y[:, 0], y, atol=0.025)
    (azeotrope,) = mixture.azeotropes(pressure=101300)
    assert azeotrope.temperature == pytest.approx(351.26, abs=0.4)
    assert azeotrope.x[0] == pytest.approx(0.895, abs=0.03)


@pytest.mark.parametrize("P", [5e5, 25e5])
@pytest.mark.parametrize("beta", [0, 0.4, 1])
def test_flashes_match_thermo(P, beta):
    z = [0.05, 0.35, 0.4, 0.2]
    theirs = flasher(ALKANES).flash(P=P, VF=beta, zs=z)
    ours = mixture_of(ALKANES).flash(z, pressure=P, vapour_fraction=beta)
    assert ours.temperature == pytest.approx(theirs.T, abs=1e-3)
    assert_allclose(ours.y, theirs.gas.zs, atol=1e-5)
    assert ours.enthalpy == pytest.approx(theirs.H(), abs=0.5)


@pytest.mark.parametrize(("T", "P"), [(200, 30e5), (350, 10e5), (480, 40e5), (600, 10e5), (300, 200e5)])
def test_isothermal_flash_matches_thermo_in_one_phase_and_two(T, P):
    z = [0.05, 0.35, 0.4, 0.2]
    theirs, ours = (
        flasher(ALKANES).flash(T=T, P=P, zs=z),
        mixture_of(ALKANES).flash(z, temperature=T, pressure=P),
    )
    assert ours.vapour_fraction == pytest.approx(theirs.VF, abs=1e-5)
    assert ours.enthalpy == pytest.approx(theirs.H(), abs=0.5)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.sampled_from(
        [((*ALKANES[1:], "heptane"), "pr"), ((*ALKANES[1:], "heptane"), "srk")]
        + [(POLAR, model) for model in ("ideal", "nrtl", "wilson", "unifac")]
    ),
    st.lists(st.floats(-12, 0), min_size=4, max_size=4),
    st.floats(4, 6.2),
    st.floats(0.05, 0.95),
)
def test_every_route_to_an_equilibrium_agrees(system, decades, log_pressure, beta):
    mixture, P = mixture_of(*system), 10**log_pressure
    z = 10 ** np.array(decades) / np.sum(10 ** np.array(decades))
    bubble = mixture.bubble_point(z, pressure=P)
    assert_allclose(mixture.k_values(bubble.temperature, P, z, bubble.y) * z, bubble.y, rtol=1e-8)
    assert_allclose(mixture.dew_point(bubble.y, pressure=P).x, z, rtol=1e-7)
    assert mixture.bubble_point(z, temperature=bubble.temperature).pressure == pytest.approx(P, rel=1e-8)
    state = mixture.flash(z, pressure=P, vapour_fraction=beta)
    assert_allclose((1 - beta) * state.x + beta * state.y, z, rtol=1e-8)
    assert mixture.flash(z, pressure=P, enthalpy=state.enthalpy).vapour_fraction == pytest.approx(
        beta, abs=1e-6
    )


def test_the_trivial_root_is_not_returned_near_the_critical_point():
    bubble = mixture_of(("methane", "ethane")).bubble_point([0.2913, 0.7087], temperature=280)
    assert bubble.pressure == pytest.approx(61.91e5, rel=0.035)  # measured; the trivial root is at 52 bar
    assert bubble.y[0] > 0.35


def test_the_bubble_curve_is_followed_to_the_critical_point_and_ends_there():
    mixture, z = mixture_of(("propane", "butane")), [0.5, 0.5]
    points = mixture.bubble_points([z] * 30, pressure=np.linspace(30e5, 42e5, 30))
    assert (np.diff(points.temperature) > 0).all()
    assert (np.diff(points.y[:, 0]) < 0).all()
    assert 0.5 < points.y[-1, 0] < 0.52
    with pytest.raises(NoTwoPhase, match="critical"):
        mixture.bubble_point(z, pressure=44e5)


@pytest.mark.parametrize("model", ["pr", "srk", "ideal"])
@pytest.mark.parametrize("liquid", ["propane", "hexane", "toluene"])
def test_dissolved_hydrogen_gives_no_bubble_point_of_a_few_kelvins(model, liquid):
    with pytest.raises(NoTwoPhase, match="hydrogen does not stay dissolved"):
        Mixture(["hydrogen", liquid], model).bubble_point([0.01, 0.99], pressure=ATM)


def test_dissolved_hydrogen_has_its_bubble_point_under_pressure():
    mixture, z = mixture_of(("hydrogen", "hexane")), [0.01, 0.99]
    T = mixture.bubble_point(z, pressure=20e5).temperature
    below, above = (
        flasher(("hydrogen", "hexane")).flash(T=T + step, P=20e5, zs=z).VF for step in (-0.05, 0.05)
    )
    assert below == 0 < above


def test_vapour_pressures_are_not_carried_past_the_critical_point_in_silence():
    with pytest.raises(NoTwoPhase):
        mixture_of(("ethanol", "water")).bubble_point([0.5, 0.5], temperature=700)
    notices = mixture_of(("methane", "decane"), "ideal").check_liquids(300, 5e5, [0.01, 0.99])
    assert [(notice.code, "methane" in notice.message) for notice in notices] == [("extrapolated", True)]


def test_a_frozen_liquid_is_pointed_out():
    (notice,) = mixture_of(("benzene", "toluene")).check_liquids(250, ATM, [0.9, 0.1])
    assert "benzene may freeze" in notice.message


def test_constant_volatility_is_exact():
    mixture = Mixture(
        [component(name, alpha=alpha) for name, alpha in zip("ABC", [1e6, 2.5, 1], strict=True)]
    )
    x = np.array([1e-7, 0.4, 0.6 - 1e-7])
    assert_allclose(
        mixture.bubble_point(x, pressure=ATM).y, x * [1e6, 2.5, 1] / (x @ [1e6, 2.5, 1]), rtol=1e-10
    )
    assert (mixture.has_temperature, mixture.has_enthalpy, mixture.has_transport) == (False, False, False)


@pytest.mark.parametrize("x", [[0.3, 0.3], [1.2, -0.2], [1.0], [np.nan, 1.0]])
def test_fractions_that_are_not_a_composition_are_refused(x):
    mixture = mixture_of(("benzene", "toluene"))
    with pytest.raises(BadComposition):
        mixture.bubble_point(x, pressure=ATM)
    with pytest.raises(BadComposition):
        mixture.dew_points([x], pressure=ATM)


@pytest.mark.parametrize("condition", [{}, {"pressure": -1}, {"pressure": ATM, "temperature": 300}])
def test_a_saturation_needs_exactly_one_real_condition(condition):
    with pytest.raises(BadCase):
        mixture_of(("benzene", "toluene")).bubble_point([0.5, 0.5], **condition)


def test_a_pickled_mixture_carries_no_address_and_gives_the_same_answer():
    mixture = mixture_of(POLAR)
    T = mixture.bubble_point([0.25] * 4, pressure=ATM).temperature
    copy = pickle.loads(pickle.dumps(mixture))
    assert "kernel" not in vars(copy)
    assert copy.bubble_point([0.25] * 4, pressure=ATM).temperature == T
