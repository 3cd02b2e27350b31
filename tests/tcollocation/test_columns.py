from dataclasses import replace

import numpy as np
import pytest

from shortcut import minimum_vapour
from tcollocation import Column, Feed, SideDraw, column_profiles, minimum_reflux
from tcollocation.columns import least_working_reflux
from tcollocation.tuning import tune_non_keys

ATM = 101325.0


@pytest.mark.parametrize(
    ("arguments", "least", "temperature", "stages", "stable"),
    [
        ((), 1.024, 339.12, (7.651, 0.7992), (358.3409, 327.0081)),
        (((0.999, 0.000999999, 1e-9), 0.001, 2.5), 1.197, 338.6, (26.56, 4.775), (360.4954, 325.0687)),
    ],
)
def test_continuous_ternary_against_an_independent_calculation(
    alkane_column, arguments, least, temperature, stages, stable
):
    column = alkane_column(*arguments)
    profiles = column_profiles(column)
    assert profiles.widest.distance < 1e-7
    assert profiles.widest.temperature == pytest.approx(temperature, abs=0.005)
    assert [s.stages for s in profiles.sections] == pytest.approx(stages, rel=2e-4)
    found = [p.temperature for s in profiles.sections for p in s.pinches if p.kind == "stable"]
    assert found == pytest.approx(stable, abs=1e-4)
    assert minimum_reflux(column) == pytest.approx(least, abs=5e-4)


def test_real_stages_need_more_reflux_than_the_continuous_model(alkane_column):
    column = alkane_column(staged=True)
    assert [s.stages for s in column_profiles(column).sections] == pytest.approx([3.699, 3.302], abs=1e-3)
    assert minimum_reflux(column) == pytest.approx(1.392, abs=5e-4)


@pytest.mark.parametrize("reflux_ratio", [0.8, 60.0])
def test_distance_is_the_least_at_equal_temperature(alkane_column, reflux_ratio):
    column = alkane_column(reflux_ratio=reflux_ratio)
    profiles = column_profiles(column)
    (t_upper, x_upper), (t_lower, x_lower) = (
        s.profile.at(s.profile.refined_stages(40)) for s in profiles.sections
    )
    grid = np.linspace(max(t_upper[0], t_lower[-1]), min(t_upper[-1], t_lower[0]), 5000)
    gaps = [
        np.interp(grid, t_upper, x_upper[:, i]) - np.interp(grid, t_lower[::-1], x_lower[::-1, i])
        for i in range(3)
    ]
    assert profiles.widest.distance == pytest.approx(np.linalg.norm(gaps, axis=0).min(), rel=1e-4)
    assert minimum_reflux(column) == pytest.approx(1.024, abs=5e-4)


@pytest.mark.parametrize("staged", [False, True])
@pytest.mark.parametrize("q", [1.0, 0.4, -0.2])
def test_binary_minimum_reflux_is_underwoods(constant_alpha, q, staged):
    feed, top = np.array([40.0, 60.0]), np.array([38.0, 3.0])
    column = Column(constant_alpha(2.5, 1), ATM, top, 0.1, (Feed(feed, q),), feed - top, staged)
    vapour = minimum_vapour(np.array([2.5, 1.0]), feed, q, 0, 1, 0.95, 0.95).vapour
    assert minimum_reflux(column) == pytest.approx(vapour / 41 - 1, rel=1e-4)
    assert least_working_reflux(column) == pytest.approx(max((1 - q) * 100 / 41 - 1, 0))


@pytest.mark.parametrize(
    "streams",
    [
        (SideDraw(np.array([8.0, 2.0])), Feed(np.array([50.0, 50.0]))),
        (Feed(np.array([50.0, 50.0])), SideDraw(np.array([5.0, 5.0]), q=0.0)),
        (Feed(np.array([30.0, 10.0])), Feed(np.array([15.0, 15.0]), 0.5), Feed(np.array([5.0, 25.0]))),
        (Feed(np.array([35.0, 15.0])), SideDraw(np.array([5.0, 5.0])), Feed(np.array([15.0, 35.0]))),
    ],
)
def test_binary_minimum_reflux_with_side_streams_is_mccabe_and_thieles(constant_alpha, streams):
    """The operating lines must meet on or below the equilibrium curve at every stream."""
    mixture, top = constant_alpha(2.5, 1), np.array([38.0, 2.0])
    bottoms = sum(s.flows if isinstance(s, Feed) else -s.flows for s in streams) - top
    column = Column(mixture, ATM, top, 5.0, streams, bottoms)
    least = minimum_reflux(column)
    gaps = []
    for stream, section in zip(streams, replace(column, reflux_ratio=least).sections, strict=False):
        flash = mixture.flash(stream.flows / stream.flows.sum(), pressure=ATM, vapour_fraction=1 - stream.q)
        gaps.append(flash.y[0] - section.vapour_below(flash.x)[0])
    assert min(gaps) == pytest.approx(0, abs=1e-4)
    assert len(column_profiles(column).approaches) == len(streams)


@pytest.mark.parametrize("staged", [False, True])
def test_tuning_makes_five_components_meet(constant_alpha, staged):
    feed, top = np.full(5, 20.0), np.array([19.999, 19.8, 0.2, 0.01, 1e-3])
    column = Column(constant_alpha(6, 3, 1.5, 1, 0.5), ATM, top, 2.5, (Feed(feed),), feed - top, staged)
    tuned = tune_non_keys(column, 1, 2)
    assert column_profiles(column).widest.distance > 1e-2
    assert column_profiles(tuned).widest.distance < 1e-6
    assert tuned.distillate[1:3] == pytest.approx(top[1:3])
    assert tuned.distillate + tuned.bottoms == pytest.approx(feed)
    assert tune_non_keys(replace(column, reflux_ratio=0.8), 1, 2) is None
