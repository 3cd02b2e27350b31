import numpy as np
import pytest
from numpy.testing import assert_allclose

from colthermo import Mixture, component

ATM = 101325.0


def test_acetone_chloroform_methanol_has_its_four_handbook_azeotropes():
    found = Mixture(["acetone", "chloroform", "methanol"], "nrtl").azeotropes(pressure=ATM)
    assert_allclose([one.temperature for one in found], [326.65, 328.85, 330.65, 337.85], atol=0.8)
    assert [np.count_nonzero(one.x) for one in found] == [2, 2, 3, 2]


def test_every_azeotrope_boils_unchanged():
    mixture = Mixture(["acetone", "chloroform", "ethanol", "hexane"], "unifac")
    found = mixture.azeotropes(pressure=ATM)
    assert {np.count_nonzero(one.x) for one in found} >= {2, 3}
    for one in found:
        bubble = mixture.bubble_point(one.x, pressure=ATM)
        assert_allclose(bubble.y, one.x, atol=1e-9)
        assert bubble.temperature == pytest.approx(one.temperature)


def test_a_symmetric_mixture_has_an_azeotrope_in_every_face():
    twins = [component(name, antoine=[9.0, 1170.0, -49.0]) for name in "WXYZ"]
    pairs = {(a, b): {"a12": 0.4, "a21": 0.4} for a in "WXYZ" for b in "WXYZ" if a < b}
    found = Mixture(twins, "nrtl", pairs).azeotropes(pressure=ATM)
    assert [np.count_nonzero(one.x) for one in found] == [4] + [3] * 4 + [2] * 6
    assert_allclose(found[0].x, 0.25)


def test_an_equation_of_state_has_azeotropes_too():
    (azeotrope,) = Mixture(["carbon dioxide", "ethane"]).azeotropes(temperature=250)
    assert azeotrope.x[0] == pytest.approx(0.67, abs=0.04)


def test_the_trivial_root_is_not_taken_for_an_azeotrope():
    assert Mixture(["methane", "ethane", "propane"]).azeotropes(pressure=55e5) == ()


@pytest.mark.parametrize(
    ("names", "model", "T", "x", "splits"),
    [
        (["water", "1-butanol"], "unifac", 366, 0.85, True),
        (["water", "1-butanol"], "unifac", 366, 0.3, False),
        (["water", "1-butanol"], "unifac", 366, 0.999, False),
        (["water", "1-butanol"], "wilson", 366, 0.85, True),
        (["water", "toluene"], "ideal", 350, 0.5, True),
        (["water", "ethanol"], "nrtl", 355, 0.7, False),
        (["water", "hexane"], "pr", 320, 0.5, True),
        (["water", "hexane"], "pr", 320, 1e-6, False),
        (["pentane", "decane"], "pr", 300, 0.5, False),
    ],
)
def test_a_second_liquid_is_found_where_there_is_one(names, model, T, x, splits):
    assert Mixture(names, model).has_second_liquid(T, ATM, [x, 1 - x]) is splits


def test_the_tangent_plane_test_agrees_with_the_convex_hull_of_the_gibbs_energy():
    mixture, x = Mixture(["water", "1-butanol"], "unifac"), np.linspace(0.005, 0.995, 199)
    X = np.column_stack([x, 1 - x])
    potentials = np.log(X) + [mixture.liquid(350, ATM, row).ln_phi for row in X]
    below_tangent = ((X * potentials).sum(axis=1) - potentials @ X.T).min(axis=1) < -1e-9
    assert [mixture.has_second_liquid(350, ATM, row) for row in X] == below_tangent.tolist()
    assert below_tangent.any()
