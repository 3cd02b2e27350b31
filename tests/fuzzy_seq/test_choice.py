"""What holds for every ranker on every feed."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from colthermo.errors import BadCase
from fuzzy_seq import RULES, Feed, Ranking, Verdict, gates

RANKERS = pytest.mark.parametrize("ranker", [gates, RULES], ids=["gates", "rules"])


@st.composite
def feeds(draw):
    """With absent and trace components, equal and reversed volatilities, and product groups."""
    n = draw(st.integers(2, 6))
    flows = draw(
        st.lists(st.sampled_from([0.0, 1e-12]) | st.floats(0.1, 1e4), min_size=n, max_size=n).filter(any)
    )
    ratios = draw(st.lists(st.sampled_from([1.0, 1e9]) | st.floats(0.9, 10), min_size=n - 1, max_size=n - 1))
    points = draw(st.none() | st.lists(st.floats(100, 600), min_size=n, max_size=n))
    cuts = sorted(draw(st.sets(st.integers(1, n - 1), min_size=1)))
    return Feed(flows, ratios, points, cuts, by_cost=draw(st.booleans()))


def sequences(feed, start, stop):
    splits = feed.splits(start, stop)
    return [
        [split, *top, *bottom]
        for split in splits
        for top in sequences(feed, start, split[1])
        for bottom in sequences(feed, split[1], stop)
    ] or [[]]


@RANKERS
@pytest.mark.filterwarnings("error")
@settings(derandomize=True, max_examples=50, deadline=None)
@given(feeds())
def test_the_choice_is_a_sequence_and_none_scores_higher(ranker, feed):
    ranking = Ranking(feed, ranker)
    every = sequences(feed, 0, feed.size)
    assert list(ranking.splits) in every
    assert ranking.score(ranking.splits) == pytest.approx(1)
    assert all(0 <= ranking.score(splits) <= 1 for splits in every)


@RANKERS
def test_the_unit_of_flow_does_not_matter(ranker):
    flows, ratios = np.array([3.0, 1, 4, 1, 5]), [2.0, 1.3, 3.0, 1.6]
    small, large = (Ranking(Feed(flows * scale, ratios), ranker).steps[0].weights for scale in (1e-6, 1e6))
    assert small == pytest.approx(large)


def test_score_is_the_mean_share_of_the_best_weight():
    ranking = Ranking(Feed([1, 1, 1, 1], [8.0, 4.0, 2.0]), lambda group: Verdict(group.key_volatilities))
    assert ranking.score([(0, 3, 4), (0, 2, 3), (0, 1, 2)]) == pytest.approx((2 / 8 + 4 / 8) / 2)


@pytest.mark.parametrize(
    "arguments",
    [
        {"flows": [0, 0, 0]},
        {"flows": [1, -1, 1]},
        {"volatilities": [2.0]},
        {"volatilities": [2.0, 0.0]},
        {"boiling_points": [300, 310]},
        {"cuts": [3]},
        {"group_volatilities": {(0, 2): [2.0, 2.0]}},
    ],
)
def test_an_inconsistent_feed_is_refused(arguments):
    with pytest.raises(BadCase):
        Feed(**{"flows": [1, 1, 1], "volatilities": [2.0, 2.0], **arguments})


def test_a_ranking_imports_no_heavy_library():
    script = (
        "import sys; from fuzzy_seq import *; Ranking(Feed([1, 1, 1], [2, 3]), RULES).splits; "
        "print(*{'scipy', 'matplotlib', 'networkx', 'numba'} & set(sys.modules))"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip() == b""
    )
