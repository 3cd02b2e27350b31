"""The gates against the tables of Ali, Aly & Awad (2023)."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fuzzy_seq import Feed, Ranking, and_gate, gates, invoke_gate, mass_loads
from fuzzy_seq.analogical import separation_weight
from fuzzy_seq.mass_load import load_coefficients


def paper_feed(fractions, gaps, volatilities, groups=None):
    return Feed(fractions, volatilities, np.cumsum([200, *gaps]), group_volatilities=groups or {})


SIX = paper_feed(
    [0.2, 0.15, 0.2, 0.15, 0.15, 0.15],
    [40.9, 5.7, 35.8, 5.8, 36.5],
    [5.21, 1.27, 4.31, 1.25, 4.65],
    {(0, 3): [6.92, 1.28], (3, 6): [1.24, 3.69]},
)
EIGHT = paper_feed(
    [0.05, 0.05, 0.1, 0.1, 0.2, 0.125, 0.208, 0.167],
    [73.0, 40.8, 5.7, 30.3, 11.3, 36.5, 32.7],
    [8.35, 4.038, 1.272, 3.457, 1.607, 4.911, 4.572],
    {(0, 6): [23.76, 6.885, 1.275, 4.017, 1.774], (2, 6): [1.266, 3.42, 1.579]},
)
TEN = paper_feed(
    [0.05, 0.1, 0.1, 0.05, 0.15, 0.2, 0.15, 0.05, 0.1, 0.05],
    [41.6, 36.5, 32.7, 29.7, 27.2, 25.2, 23.3, 21.8, 20.4],
    [2.98, 2.35, 2.83, 2.35, 2.11, 2.07, 2.03, 2.04, 1.99],
    {
        (3, 10): [2.45, 2.01, 1.93, 1.75, 1.8, 1.78],
        (5, 10): [1.17, 2.83, 1.67, 1.68],
        (7, 10): [1.69, 1.59],
        (0, 3): [4.91, 3.98],
    },
)
INVOKE_OF_ONES = 1.061  # The paper prints 1.000 wherever all three inputs are 1.


def written(splits):
    return " ".join(f"{'ABCDEFGHIJ'[start:cut]}/{'ABCDEFGHIJ'[cut:stop]}" for start, cut, stop in splits)


@pytest.mark.parametrize(
    ("feed", "sequence"),
    [
        (SIX, "ABC/DEF A/BC B/C DE/F D/E"),
        (EIGHT, "ABCDEF/GH AB/CDEF A/B CD/EF C/D E/F G/H"),
        (TEN, "ABC/DEFGHIJ A/BC B/C DE/FGHIJ D/E FG/HIJ F/G H/IJ I/J"),
    ],
)
def test_published_sequences(feed, sequence):
    assert written(Ranking(feed, gates).splits) == sequence


@pytest.mark.parametrize(
    ("feed", "group", "weights"),
    [
        pytest.param(SIX, (0, 6), [0.062, 0.005, 0.887, 0, 0], id="table 3"),
        pytest.param(SIX, (0, 3), [INVOKE_OF_ONES, 0.082], id="table 4"),
        pytest.param(SIX, (3, 6), [0.235, INVOKE_OF_ONES], id="table 5"),
        pytest.param(EIGHT, (0, 8), [0, 0.411, 0, 0.246, 0.002, 0.542, 0.467], id="table 9"),
        pytest.param(EIGHT, (0, 6), [0, 0.278, 0, 0.019, 0.001], id="table 10"),
        pytest.param(EIGHT, (2, 6), [0, INVOKE_OF_ONES, 0.121], id="table 11"),
        pytest.param(TEN, (0, 10), [0, 0.419, 0.678, 0.367, 0.02, 0.008, 0.003, 0.01, 0], id="table 15"),
    ],
)
def test_published_weights_from_the_feed_data(feed, group, weights):
    step = Ranking(feed, gates).step(*group)
    assert list(step.weights.values()) == pytest.approx(weights, abs=0.01)


@pytest.mark.parametrize(
    ("feed", "group", "loads"),
    [
        pytest.param(SIX, (0, 6), [2.07, 1.74, 1.65, 1.82, 2.18], id="table 3"),
        # The paper prints 2.431 for ABC/DEFGH. Its own table 1 gives 0.325 + 2.087.
        pytest.param(EIGHT, (0, 8), [3.08, 2.74, 2.412, 2.155, 2.099, 2.21, 2.648], id="table 9"),
        pytest.param(EIGHT, (2, 6), [1.405, 1.0, 1.238], id="table 11"),
        pytest.param(
            TEN, (0, 10), [3.589, 3.184, 2.937, 2.732, 2.521, 2.583, 2.904, 3.19, 3.588], id="table 15"
        ),
    ],
)
def test_published_mass_loads(feed, group, loads):
    assert mass_loads(feed.group(*group).fractions) == pytest.approx(loads, abs=0.01)


@pytest.mark.parametrize(
    ("load", "volatility", "gap", "weight"),
    [
        (0, 1, 1, 0), (0.848, 0.371, 0.731, 0.371), (0.841, 0, 0.312, 0), (0.641, 0.071, 0.15, 0.011),
        (0.352, 0.043, 0, 0.01), (0.88, 0, 1, 0), (0.72, 0.3, 0.29, 0.28), (0, 0.31, 0, 0),
        (0.75, 0.81, 0.877, 0.84),
    ],
)  # fmt: skip
def test_published_weights_from_the_printed_inputs(load, volatility, gap, weight):
    """Tables 16 to 19, without DEF/GHIJ and HI/J, whose printed weights do not follow from their inputs."""
    assert separation_weight(load, volatility, gap) == pytest.approx(weight, abs=0.01)


def test_load_coefficients_of_table_1():
    assert load_coefficients(1) == pytest.approx([0])
    assert load_coefficients(2) == pytest.approx([1, 1])
    assert load_coefficients(4) == pytest.approx([11 / 6, 5 / 2, 5 / 2, 11 / 6])
    assert load_coefficients(5) == pytest.approx([25 / 12, 17 / 6, 3, 17 / 6, 25 / 12])


def test_load_coefficient_is_the_expected_number_of_columns():
    def columns(i, n):
        after = [columns(i, cut) if i < cut else columns(i - cut, n - cut) for cut in range(1, n)]
        return 1 + np.mean(after) if after else 0

    assert load_coefficients(7) == pytest.approx([columns(i, 7) for i in range(7)])


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.floats(0, 1), st.floats(0, 1))
def test_gate_identities(x, y):
    assert and_gate(x, y) == pytest.approx(and_gate(y, x))
    assert and_gate(x, x) == pytest.approx(x, abs=1e-3)
    assert and_gate(x, 0.0) == pytest.approx(0, abs=1e-12)
    assert invoke_gate(x, 0.0) == pytest.approx(x)
    assert invoke_gate(0.0, y) == pytest.approx(0, abs=1e-12)


def test_an_input_on_which_all_splits_tie_counts_as_one():
    feed = Feed([1, 2, 3, 4], [2.0, 2.0, 2.0], [300.1, 310.2, 320.3, 330.4])
    loads = mass_loads(np.array([0.1, 0.2, 0.3, 0.4]))
    expected = separation_weight((loads.max() - loads) / np.ptp(loads), 1.0, 1.0)
    assert list(Ranking(feed, gates).steps[0].weights.values()) == pytest.approx(expected)


def test_a_product_group_is_weighed_as_one_component():
    grouped = Feed([1, 2, 3, 4, 5], [3.0, 1.2, 2.0, 1.5], [230, 260, 270, 300, 320], cuts=[1, 3, 4])
    lumped = Feed([1, 5, 4, 5], [3.0, 2.0, 1.5], [230, 260, 290, 310])
    weights = [list(Ranking(feed, gates).steps[0].weights.values()) for feed in (grouped, lumped)]
    assert weights[0] == pytest.approx(weights[1])
