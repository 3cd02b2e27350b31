"""A Peng-Robinson column beside stages-thermo's inside-out method. Only our side pays for its start."""

import numpy as np

from benchmarks.speed.comparisons.bubble_points import ALKANES, PRESSURE, alkane_mixture
from benchmarks.speed.environments import STAGES
from benchmarks.speed.report import Ratio
from benchmarks.speed.timing import agree

FEED = [25.0, 25.0, 25.0, 25.0]  # saturated liquid, on the middle stage
DISTILLATE, REFLUX_RATIO = 50.0, 2.0
STAGE_COUNT = 30


def with_colsynth(count):
    from colsynth import mesh

    column, feeds = mesh.Column(count, PRESSURE), [mesh.Feed(0, count // 2, np.array(FEED))]
    specifications = [mesh.RefluxRatio(0, REFLUX_RATIO), mesh.Flow("distillate", DISTILLATE)]
    network = mesh.simple_column(alkane_mixture(), column, feeds, specifications)

    def work():
        (profile,) = mesh.solve(network).columns
        return {"temperature": profile.temperature, "x": profile.x}

    return work


def with_stages(count):
    """Its stage 0 is the total condenser, which is no stage here."""
    import stages

    system, kilopascals = stages.ThermoSystem.peng_robinson(ALKANES), PRESSURE / 1e3
    column = stages.Column.simple(count + 1, len(FEED), pressure=kilopascals).with_feed(count // 2, FEED)
    specifications = [
        stages.Spec.reflux_ratio(REFLUX_RATIO),
        stages.Spec.product_rate("distillate", DISTILLATE),
    ]
    ends = stages.fug(system, kilopascals, FEED, 1, 2, 0.99, 0.99, reflux_factor=1.2)
    start = stages.seed_profiles(
        column, system, ends.t_top, ends.t_bottom, REFLUX_RATIO, DISTILLATE, ends.x_d, ends.x_b
    )

    def work():
        profile = stages.inside_out(column, system, specifications, start).profiles
        return {"temperature": profile.t[1:], "x": np.reshape(profile.x, (count + 1, -1))[1:]}

    return work


def measure(bench):
    ours, theirs = bench.start(with_colsynth, STAGE_COUNT), bench.start(with_stages, STAGE_COUNT, peer=STAGES)
    agree("stage temperatures", ours.answer["temperature"], theirs.answer["temperature"], within=0.05)
    agree("stage liquids", ours.answer["x"], theirs.answer["x"], within=1e-3)
    work = f"A {STAGE_COUNT}-stage Peng-Robinson column, its start included"
    yield Ratio(
        work, f"`inside_out` of {STAGES.name}, its start excluded", *bench.race(ours, theirs), faster=3
    )
