"""Columns solved together, against the same stages put together in another way."""

from dataclasses import replace

import numpy as np
import pytest

from colsynth import mesh
from colsynth.mesh import Column, Feed, Flow, Network, Purity, RefluxRatio, Stream
from colsynth.mesh.sparse import elimination_pattern, solve_blocks
from colthermo import Mixture, component
from colthermo.errors import BadCase, NotConverged

FLOWS = np.array([30.0, 40.0, 30.0])


@pytest.fixture(scope="module")
def mixture():
    return Mixture([component(name) for name in ("pentane", "hexane", "heptane")], "pr")


def petlyuk(mixture, n, specifications):
    streams = (
        Stream("AB", 0, "top", to=(1, n)),
        Stream("BC", 0, "bottom", to=(1, 3 * n)),
        Stream("liquid", 1, "liquid", n, (0, 1)),
        Stream("vapour", 1, "vapour", 3 * n, (0, 2 * n)),
        Stream("A", 1, "top"),
        Stream("B", 1, "liquid", 2 * n),
        Stream("C", 1, "bottom"),
    )
    columns = Column(2 * n, 1e5, "none", reboiler=False), Column(4 * n, 1e5)
    return Network(
        mixture,
        columns,
        (Feed(0, n, FLOWS),),
        streams,
        (Flow("liquid", 35), Flow("vapour", 80), *specifications),
    )


def sequence(mixture, saturated):
    streams = (
        Stream("A", 0, "top"),
        Stream("BC", 0, "bottom", to=(1, 10), saturated=saturated),
        Stream("B", 1, "top"),
        Stream("C", 1, "bottom"),
    )
    specifications = RefluxRatio(0, 5), Flow("A", 30), RefluxRatio(1, 3), Flow("B", 39)
    return Network(
        mixture, (Column(20, 5e5), Column(20, 1e5)), (Feed(0, 10, FLOWS),), streams, specifications
    )


def test_block_elimination_agrees_with_a_dense_solver():
    rng, stages, n = np.random.default_rng(0), 12, 3
    edges = [*((j, j + 1) for j in range(stages - 1)), (2, 9), (10, 0), (5, 7)]
    pattern = elimination_pattern(stages, 1, *zip(*edges, strict=True))
    blocks, dense = np.zeros((pattern.size, n, n)), np.zeros((stages, n, stages, n))
    for block, (source, target) in [
        *enumerate((j, j) for j in range(stages)),
        *zip(pattern.edge_block, edges, strict=True),
    ]:
        blocks[block] = dense[target, :, source] = rng.normal(size=(n, n)) + 4 * np.eye(n)[::-1] * (
            source == target
        )
    sides = rng.normal(size=(stages, n, 2))
    expected = np.linalg.solve(dense.reshape(stages * n, -1), sides.reshape(-1, 2))
    solve_blocks(pattern, blocks, sides, np.ones((stages, n)), np.empty(n, dtype=np.int64))
    assert sides.reshape(-1, 2) == pytest.approx(expected)


def test_a_column_cut_in_two_and_coupled_is_the_same_column(mixture):
    specifications = RefluxRatio(0, 2), Flow("distillate", 35)
    whole = mesh.solve(
        mesh.simple_column(mixture, Column(20, 1e5), [Feed(0, 12, FLOWS, 0.5)], specifications)
    )
    streams = (
        Stream("distillate", 0, "top"),
        Stream("down", 0, "bottom", to=(1, 1)),
        Stream("up", 1, "top", to=(0, 8)),
        Stream("bottoms", 1, "bottom"),
    )
    columns = Column(8, 1e5, reboiler=False), Column(12, 1e5, "none")
    halves = mesh.solve(Network(mixture, columns, (Feed(1, 4, FLOWS, 0.5),), streams, specifications))
    assert np.vstack([half.x for half in halves.columns]) == pytest.approx(whole.columns[0].x, rel=1e-8)
    assert halves.columns[1].reboiler_duty == pytest.approx(whole.columns[0].reboiler_duty)


@pytest.mark.parametrize("saturated", [False, True])
def test_a_sequence_equals_its_columns_one_after_another(mixture, saturated):
    together = mesh.solve(sequence(mixture, saturated), estimates=[RefluxRatio(1, 3)])
    link = together.streams["BC"]
    feed = Feed(0, 10, link.flows, enthalpy=None if saturated else link.enthalpy)
    alone = mesh.solve(
        mesh.simple_column(mixture, Column(20, 1e5), [feed], [RefluxRatio(0, 3), Flow("distillate", 39)])
    )
    assert together.columns[1].x == pytest.approx(alone.columns[0].x, rel=1e-7)
    assert together.columns[1].reboiler_duty == pytest.approx(alone.columns[0].reboiler_duty)
    assert mesh.solve(sequence(mixture, saturated)).columns[1].x == pytest.approx(
        alone.columns[0].x, rel=1e-7
    )
    if saturated:
        cooled = mixture.flash(link.x, pressure=1e5, vapour_fraction=0).enthalpy
        assert link.duty == pytest.approx(link.flow * (cooled - link.enthalpy))


@pytest.mark.parametrize("n", [10, 30])
@pytest.mark.parametrize(
    "specifications",
    [
        (Flow("A", 30), Flow("B", 40), RefluxRatio(1, 5)),
        (Flow("A", 29), Flow("B", 42), RefluxRatio(1, 3.3)),
        (Purity("A", (0,), 0.99), Purity("B", (1,), 0.98), Purity("C", (2,), 0.99)),
    ],
)
def test_a_petlyuk_column_starts_itself_and_balances(mixture, n, specifications):
    solution = mesh.solve(petlyuk(mixture, n, specifications))
    products, main = [solution.streams[name] for name in "ABC"], solution.columns[1]
    assert sum(product.flows for product in products) == pytest.approx(FLOWS, rel=1e-9)
    fed = 100 * mixture.flash(FLOWS / 100, pressure=1e5, vapour_fraction=0).enthalpy
    leaving = sum(product.flow * product.enthalpy for product in products)
    assert leaving - fed == pytest.approx(
        main.reboiler_duty - main.condenser_duty, abs=1e-8 * main.reboiler_duty
    )


def test_sensitivities_agree_with_finite_differences(mixture):
    network = petlyuk(mixture, 6, (Purity("A", (0,), 0.97), Flow("B", 40), mesh.ReboilerDuty(1, 5e6)))
    base, extra = mesh.solve(network), np.array([1.0, 0.0, 0.0])
    found = mesh.sensitivities(base, [[(0, 3, extra, -2e4)]])
    changed = [
        network.specified(
            [replace(s, value=s.value * (1 + 1e-6)) if s is one else s for s in network.specifications]
        )
        for one in network.specifications
    ]
    changed.append(replace(network, feeds=(*network.feeds, Feed(0, 3, 1e-5 * extra, enthalpy=-2e4))))
    steps = [1e-6 * s.value for s in network.specifications] + [1e-5]
    for p, (other, step) in enumerate(zip(changed, steps, strict=True)):
        moved = mesh.solve(other)
        flows = moved.streams["B"].flows - base.streams["B"].flows
        assert step * found.streams["B"][:, p] == pytest.approx(flows, rel=1e-2, abs=1e-8)
        duty = moved.columns[1].condenser_duty - base.columns[1].condenser_duty
        assert step * found.columns[1].condenser_duty[p] == pytest.approx(duty, rel=1e-2, abs=1e-3)


@pytest.mark.parametrize(
    ("index", "change", "words"),
    [
        (1, {"to": None}, "Nothing is fed to column 2"),
        (1, {"to": (1, 21)}, "stages 1 to 20"),
        (2, {"name": "A"}, "Two streams are named"),
        (2, {"kind": "bottom"}, "one top and one bottom"),
    ],
)
def test_a_faulty_network_is_refused(mixture, index, change, words):
    network = sequence(mixture, False)
    streams = tuple(replace(s, **change) if k == index else s for k, s in enumerate(network.streams))
    with pytest.raises(BadCase, match=words):
        mesh.solve(replace(network, streams=streams))


def test_a_section_that_only_the_energy_balance_wets_is_not_refused(mixture):
    """Hot liquid flashes in a column without a reboiler, so there is vapour where molar overflow has none."""
    network = sequence(mixture, saturated=False)
    network = replace(network, columns=(network.columns[0], Column(10, 1e5, reboiler=False)))
    network = network.specified(network.specifications[:3])
    assert mesh.solve(network).columns[1].vapour.min() > 1


def test_the_search_for_a_solution_has_an_end(mixture, monkeypatch):
    monkeypatch.setattr("colsynth.mesh.system._MOST_WORK", 0)
    with pytest.raises(NotConverged, match="200 iterations"):
        mesh.solve(petlyuk(mixture, 3, (Purity("A", (0,), 0.999), Purity("C", (2,), 0.999), Flow("B", 40))))


def side_rectifiers(count, stages):
    """Each column takes the next alkane off the top, and gets its vapour from the column after it."""
    names = "butane pentane hexane heptane octane nonane decane undecane dodecane tridecane tetradecane"
    mixture = Mixture([component(name) for name in names.split()[: count + 1]], "pr")
    middle, last = stages // 2, count - 1
    vapour = 3.75 * count  # to each condenser; with less, hot vapour dries the light end of a long chain
    streams = [Stream(f"top {k}", k, "top") for k in range(count)] + [Stream("residue", last, "bottom")]
    streams += [Stream(f"liquid {k}", k, "bottom", to=(k + 1, middle)) for k in range(last)]
    streams += [Stream(f"vapour {k}", k + 1, "vapour", middle, (k, stages)) for k in range(last)]
    specifications = [Flow(f"top {k}", 10) for k in range(count)] + [
        mesh.BoilupFlow(last, vapour * count + 10)
    ]
    specifications += [Flow(f"vapour {k}", vapour * (k + 1) + 10) for k in range(last)]
    columns = tuple(Column(stages, 101_325, reboiler=k == last) for k in range(count))
    feed = Feed(0, middle, np.full(count + 1, 10.0))
    return Network(mixture, columns, (feed,), tuple(streams), tuple(specifications))


@pytest.mark.parametrize(("count", "stages"), [(6, 40), (10, 20)])
def test_a_long_chain_of_couplings_solves_from_flows_and_from_purities(count, stages):
    network = side_rectifiers(count, stages)
    known = mesh.solve(network)
    purities = [
        Purity(f"top {k}", (k,), min(known.streams[f"top {k}"].x[k], 0.999) - 0.001) for k in range(count)
    ]
    ratios = [RefluxRatio(k, column.reflux_ratio) for k, column in enumerate(known.columns)]
    found = mesh.solve(network.specified([*purities, *ratios]))
    tops = [found.streams[f"top {k}"] for k in range(count)]
    assert [top.x[k] for k, top in enumerate(tops)] == pytest.approx([purity.value for purity in purities])
    assert sum(top.flows for top in tops) + found.streams["residue"].flows == pytest.approx(
        network.total_feed
    )
