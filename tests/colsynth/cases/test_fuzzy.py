"""[fuzzy] in a case, through `rank`."""

import numpy as np
import pytest

from colsynth import Case, rank
from colthermo.errors import BadCase


def case(alphas=(12, 3, 2.5, 1), flows=(25, 25, 25, 25), **fuzzy):
    names = [f"cut{i}" for i in range(len(alphas))]
    return Case(
        thermo={"model": "constant-alpha"},
        components={name: {"alpha": alpha} for name, alpha in zip(names, alphas, strict=True)},
        feed={"flows": dict(zip(names, flows, strict=True))},
        rank={"objective": "min-vapour", "top": 1},
        fuzzy={"ranker": "rules", **fuzzy},
    )


def test_the_rules_are_nearly_always_right_on_feeds_that_they_were_not_tuned_on():
    random, gaps = np.random.default_rng(3), []
    for size in random.integers(5, 9, 40):
        alphas = np.cumprod(np.exp(random.uniform(np.log(1.1), np.log(4), size)))
        gaps.append(rank(case(alphas.tolist(), random.dirichlet([2] * size).tolist())).fuzzy.gap_percent)
    assert np.median(gaps) <= 0.5
    assert np.percentile(gaps, 95) <= 5


def test_own_rules_and_terms():
    own = case(
        rules=["if volatility is Very-Low then split is good"],
        terms={"Volatility": {"very low": [1.3, 1.3, 2]}},
    )
    step = rank(Case(**own.to_dict())).fuzzy.steps[0]
    assert step.split == "AB/CD"
    assert own.fuzzy.rules[0] in step.explanation


def test_own_terms_serve_the_built_in_rules_for_that_case_only():
    def weights(**fuzzy):
        return rank(case(**fuzzy)).fuzzy.steps[0].weights

    before = weights()
    assert weights(terms={"burden": {"low": [0, 0, 0.9]}}) != before
    assert weights() == before


@pytest.mark.parametrize(
    ("fuzzy", "message"),
    [
        ({"alpha": {"AC": [2]}}, "adjacent labels of ABCD"),
        ({"alpha": {"ABC": [2]}}, "needs 2 volatilities"),
        ({"rules": ["if burden is tiny then split is good"]}, r"\[fuzzy\].*'tiny'"),
        ({"terms": {"burden": {"low": [1, 0, 2]}}}, "rising order"),
    ],
)
def test_faults_are_named(fuzzy, message):
    with pytest.raises(BadCase, match=message):
        rank(case(**fuzzy))
