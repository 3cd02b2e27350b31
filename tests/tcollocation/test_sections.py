import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from colthermo.errors import BadCase, Infeasible
from tcollocation import Feed, Product, Section, SideDraw, column_sections, product_flows

NAN = np.nan
flows = st.lists(st.floats(0.1, 10), min_size=3, max_size=3).map(np.array)


def test_two_feeds_and_a_vapour_draw_by_hand():
    streams = [
        Feed(np.array([10.0, 10.0]), 0.5),
        SideDraw(np.array([1.0, 3.0]), 0.0),
        Feed(np.array([2.0, 8.0])),
    ]
    sections = column_sections(np.array([9.0, 1.0]), 3.0, streams)
    assert [(s.liquid, s.vapour) for s in sections] == [(30, 40), (40, 30), (40, 34), (50, 34)]
    assert [s.is_rectifying for s in sections] == [True, False, False, False]
    assert sections[-1].difference_point == pytest.approx([2 / 16, 14 / 16])
    assert sections[-1].generalized_reflux == pytest.approx(-50 / 16)


def test_equal_flows_have_no_difference_point_but_an_operating_line():
    section = Section(0.1 + 0.2, 0.3, np.array([0.03, -0.03]))
    assert (section.difference_point, section.generalized_reflux) == (None, None)
    assert section.vapour_below(np.array([0.5, 0.5])) == pytest.approx([0.6, 0.4])
    assert section.liquid_above(np.array([0.6, 0.4])) == pytest.approx([0.5, 0.5])


@settings(derandomize=True, max_examples=40, deadline=None)
@given(flows, flows, flows)
def test_product_flows_recover_the_flows_behind_their_fractions(top, side, bottom):
    top, side, bottom = top + [30, 0, 0], side + [0, 30, 0], bottom + [0, 0, 30]  # noqa: RUF005 (arrays)
    last = bottom / bottom.sum() * [1, 1, NAN]
    products = [Product("top", top / top.sum()), Product("side", side / side.sum()), Product("bottom", last)]
    assert product_flows(top + side + bottom, products, "ABC") == pytest.approx(np.array([top, side, bottom]))


@pytest.mark.parametrize(
    ("top", "bottom", "error", "words"),
    [
        ((0.9, NAN, NAN), (0.1, NAN, NAN), BadCase, "incomplete"),
        ((0.9, 0.1, 0.0), (NAN, NAN, NAN), BadCase, "do not fix"),
        ((0.9, 0.1, 0.0), (0.5, NAN, NAN), Infeasible, "no flow for the top"),
        ((0.4, 0.6, 0.0), (0.0, NAN, NAN), Infeasible, "150.00% of its B"),
        ((0.9, 0.1, 0.0), (0.1, 0.6, 0.3), Infeasible, "do not balance"),
    ],
)
def test_products_that_cannot_be_balanced(top, bottom, error, words):
    products = [Product("top", np.array(top)), Product("bottom", np.array(bottom))]
    with pytest.raises(error, match=words):
        product_flows(np.array([30.0, 30.0, 40.0]), products, "ABC")
