"""Any network, recycles and all, is laid out so that it can be read in only one way."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.transforms import Bbox

from colsynth.plots.flowsheets.diagram import lay_out
from colsynth.plots.flowsheets.symbols import Label, Link, Separator, Terminal


@st.composite
def networks(draw):
    feeds = [Terminal(["F" * draw(st.integers(1, 9))], feed=True) for _ in range(draw(st.integers(1, 3)))]
    units = [Separator(["S" * draw(st.integers(1, 9))]) for _ in range(draw(st.integers(0, 6)))]
    products = [Terminal(["P"] * draw(st.integers(1, 3))) for _ in range(draw(st.integers(1, 3)))]
    starts = [feed.port for feed in feeds] + [port for unit in units for port in (unit.top, unit.bottom)]
    ends = st.sampled_from([unit.inlet for unit in units] + [product.port for product in products])
    links = [
        Link(start, end, "ABC", "12.34")
        for start in starts
        for end in draw(st.lists(ends, min_size=1, max_size=2, unique=True))
    ]
    return [*feeds, *units, *products], links


def segments(path):
    return [Bbox(np.sort(ends, axis=0)) for ends in pairwise(path)]


def run_together(one, other):
    """Whether two straight pieces lie along each other, which a crossing does not."""
    along_x = min(one.x1, other.x1) - max(one.x0, other.x0)
    along_y = min(one.y1, other.y1) - max(one.y0, other.y0)
    return max(along_x, along_y) > 0.5 and min(along_x, along_y) > -1


@settings(max_examples=50, derandomize=True, deadline=None)
@given(networks())
def test_symbols_and_streams_keep_clear_of_each_other(network):
    layout = lay_out(*network)
    rooms = {
        s: Bbox([[x - s.left, y - s.below], [x + s.right, y + s.above]])
        for s, (x, y) in layout.centres.items()
    }
    assert not any(a.fully_overlaps(b) for a, b in combinations(rooms.values(), 2))
    pieces = {link: segments(path) for link, path in layout.paths.items()}
    for link, path in layout.paths.items():
        for port, (x, y) in ((link.start, path[0]), (link.end, path[-1])):
            assert (x - port.x, y - port.y) == pytest.approx(layout.centres[port.symbol])
        assert all(min(piece.width, piece.height) < 0.3 for piece in pieces[link])
        crossed = [s for s, room in rooms.items() if any(map(room.padded(-0.01).overlaps, pieces[link]))]
        assert [isinstance(s, Label) for s in crossed if s.left] == [True]  # only its own label
    for one, other in combinations(pieces, 2):
        if one.start != other.start and one.end != other.end:
            assert not any(run_together(a, b) for a in pieces[one] for b in pieces[other])
