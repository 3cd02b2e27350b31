"""Underwood's equations against exact arithmetic and McCabe-Thiele's pinch."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shortcut import minimum_vapour, underwood_roots
from shortcut.underwood import sharp_minimum_vapour

quick = settings(derandomize=True, deadline=None, max_examples=60)
conditions = st.floats(-1, 2)


@st.composite
def feeds(draw):
    """Volatilities, falling, with flows that range from bulk to traces."""
    steps = draw(st.lists(st.floats(1.001, 20), min_size=2, max_size=6))
    exponents = draw(
        st.lists(st.sampled_from([1, 0.3, 0, -1, -6, -20]), min_size=len(steps), max_size=len(steps))
    )
    return np.cumprod(steps)[::-1], 10.0 ** np.array(exponents)


def exact_sharp_vapour(alpha, flows, q, heavy):
    a, f = [Fraction(value) for value in alpha], [Fraction(value) for value in flows]
    low, high = a[heavy], a[heavy - 1]
    for _ in range(150):
        theta = (low + high) / 2
        terms = [a[i] * f[i] / (a[i] - theta) for i in range(len(a))]
        low, high = (theta, high) if sum(terms) < (1 - Fraction(q)) * sum(f) else (low, theta)
    return float(theta), float(sum(terms[:heavy]))


@quick
@given(feeds(), conditions, st.data())
def test_roots_and_vapour_are_exact_beside_traces(feed, q, data):
    alpha, flows = feed
    heavy = data.draw(st.integers(1, len(alpha) - 1))
    theta, vapour = exact_sharp_vapour(alpha, flows, q, heavy)
    assert underwood_roots(alpha, flows, q)[heavy - 1] == pytest.approx(theta, rel=1e-10)
    assert sharp_minimum_vapour(alpha, flows, q, heavy) == pytest.approx(vapour, rel=1e-6, abs=0)


@quick
@given(feeds(), conditions)
def test_components_between_the_keys_distribute_in_order(feed, q):
    alpha, flows = feed
    least = minimum_vapour(alpha, flows, q, 0, len(alpha) - 1, 0.98, 0.95)
    recoveries = least.distillate / flows
    assert recoveries[[0, -1]] == pytest.approx([0.98, 0.05])
    assert (np.diff(recoveries) <= 1e-9).all()


@quick
@given(st.floats(1.05, 20), st.floats(0.05, 0.95))
def test_a_binary_pinches_at_the_feed(alpha, z):
    least = minimum_vapour([alpha, 1], [z, 1 - z], 1, 0, 1, 0.99, 0.97)
    distillate, y = least.distillate.sum(), alpha * z / (1 + (alpha - 1) * z)
    assert least.vapour / distillate - 1 == pytest.approx((0.99 * z / distillate - y) / (y - z), abs=1e-9)


def test_order_absent_components_and_ties_do_not_matter():
    plain = minimum_vapour([4, 2, 1], [1, 2, 3], 0.5, 0, 2, 0.9, 0.9)
    shuffled = minimum_vapour([2, 1, 3, 4, 2], [0.5, 3, 0, 1, 1.5], 0.5, 3, 1, 0.9, 0.9)
    assert (shuffled.vapour, *shuffled.roots) == pytest.approx((plain.vapour, *plain.roots))
    assert shuffled.distillate[[0, 4]] == pytest.approx(plain.distillate[1] * np.array([0.25, 0.75]))
