import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from colsynth.configurations.minimum_vapour import minimum_vapour
from colsynth.configurations.notation import read_configuration, with_couplings
from colsynth.configurations.structure import basic_configurations

ALPHA, FLOWS = np.array([4.0, 2, 1]), np.array([30.0, 40, 30])
FIVE = "ABCD/BCDE ABC/BCD BCD/CDE AB/BC BC/CD CD/DE A/B B/C C/D D/E"


def configuration(splits, coupled, size=3):
    return with_couplings([read_configuration(splits.split(), size)], coupled and coupled.split())[0]


def top_vapour(alpha, feed, top, q, gap):
    """Underwood's two equations, for the root below component `gap`."""
    lowest, highest = alpha[gap + 1] * (1 + 1e-12), alpha[gap] * (1 - 1e-12)
    theta = brentq(lambda t: (alpha * feed / (alpha - t)).sum() - (1 - q) * feed.sum(), lowest, highest)
    return (alpha * top / (alpha - theta)).sum()


@st.composite
def feeds(draw, size):
    ratios = draw(st.lists(st.floats(1.1, 4), min_size=size, max_size=size))
    flows = draw(st.lists(st.floats(0.5, 50), min_size=size, max_size=size))
    return np.cumprod(ratios)[::-1].copy(), np.array(flows), draw(st.floats(-0.3, 1.3))


@pytest.mark.parametrize(
    ("splits", "coupled", "vapour"), [("A/BC B/C", "", 217.016), ("AB/BC A/B B/C", "AB BC", 144.031)]
)
def test_ternary_values_from_an_independent_calculation(splits, coupled, vapour):
    assert minimum_vapour(configuration(splits, coupled), ALPHA, FLOWS).vapour == pytest.approx(
        vapour, abs=1e-3
    )


def test_published_optimum_of_five_components():
    """Instance 81 of Tumbalam Gooty, Agrawal and Tawarmalani: 3.769 for a unit of feed."""
    alpha, z = np.array([17.1875, 6.875, 2.75, 2.5, 1]), np.array([0.3, 0.05, 0.05, 0.3, 0.3])
    assert minimum_vapour(configuration(FIVE, None, 5), alpha, z).vapour == pytest.approx(3.769, abs=5e-4)


@settings(max_examples=10, derandomize=True, deadline=None)
@given(feeds(4))
def test_full_coupling_needs_the_vapour_of_the_hardest_sharp_split(feed):
    alpha, flows, q = feed
    sharp = [top_vapour(alpha, flows, flows * (np.arange(4) <= gap), q, gap) for gap in range(3)]
    coupled = configuration("ABC/BCD AB/BC BC/CD A/B B/C C/D", None, 4)
    expected = max(sharp) - (1 - q) * flows.sum()
    assert minimum_vapour(coupled, alpha, flows, q).vapour == pytest.approx(expected, rel=1e-4)


@settings(max_examples=10, derandomize=True, deadline=None)
@given(feeds(3))
def test_the_prefractionator_matches_a_scan_of_its_split(feed):
    alpha, flows, q = feed
    (a, b, c), (f_a, f_b, f_c) = alpha, flows
    up = f_b * np.linspace(0, 1, 401)
    first = [max(top_vapour(alpha, flows, np.array([f_a, d, 0]), q, gap) for gap in (0, 1)) for d in up]
    # A binary at its bubble point needs (α_light f_light + α_heavy f_heavy) / (α_light - α_heavy).
    second = np.maximum((a * f_a + b * up) / (a - b), (b * (f_b - up) + c * f_c) / (b - c))
    scanned = (np.array(first) - (1 - q) * flows.sum() + second).min()
    found = minimum_vapour(configuration("AB/BC A/B B/C", ""), alpha, flows, q).vapour
    assert scanned * 0.99 <= found <= scanned * (1 + 1e-4)


@settings(max_examples=12, derandomize=True, deadline=None)
@given(feeds(4), st.sampled_from(list(basic_configurations(4))))
def test_couplings_never_cost_vapour_and_nothing_beats_full_coupling(feed, plain):
    (coupled,) = with_couplings([plain], None)
    full = configuration("ABC/BCD AB/BC BC/CD A/B B/C C/D", None, 4)
    least, middle, most = (minimum_vapour(each, *feed).vapour for each in (full, coupled, plain))
    assert least <= middle * (1 + 1e-4)
    assert middle <= most * (1 + 1e-4)
