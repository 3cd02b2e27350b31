"""What the figures show is what the results hold, and they can be had as files and on any axes."""

import base64
import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import rcParams
from matplotlib.figure import Figure

import colsynth
from colsynth import Case, load_case, load_result
from colsynth.cli.app import main
from colsynth.errors import BadCase
from colsynth.plots import draw, figures


@pytest.fixture(scope="module")
def ranking():
    return colsynth.rank(load_case("light-ends"))


@pytest.fixture(scope="module")
def binary():
    return colsynth.vle(load_case("ethanol-water"))


def curves(figure):
    """The points of each line in a figure's legend, found by its look."""
    ax, found = figure.axes[0], {}
    for handle, label in zip(ax.get_legend().legend_handles, ax.get_legend().get_texts(), strict=True):
        look = (handle.get_color(), handle.get_marker(), handle.get_linewidth())
        (line,) = (l for l in ax.lines if (l.get_color(), l.get_marker(), l.get_linewidth()) == look)
        found[label.get_text()] = line.get_xydata()
    return found


def test_bars_add_up_to_the_cost_of_each_sequence(ranking):
    bars = draw(ranking, "ranking").axes[0].containers
    totals = np.sum([[bar.get_width() for bar in cut] for cut in bars], axis=0)
    assert 1e6 * totals == pytest.approx([sequence.value for sequence in ranking.sequences])


def test_a_fuzzy_choice_below_the_listed_sequences_gets_a_marked_row(labels_of):
    result = colsynth.rank(load_case("paper-six", {"rank.top": 1}))
    worse = max(result.fuzzy, result.other_fuzzy, key=lambda choice: choice.rank)
    labels = labels_of(draw(result, "ranking"))
    assert any(label.startswith(f"{worse.rank}.  ") for label in labels)
    assert worse.rank > 1
    assert any(label.startswith(f"+{worse.gap_percent:.1f}%") and worse.ranker in label for label in labels)


def test_a_sequence_on_given_costs_that_no_column_makes_has_the_flows_of_sharp_splits(labels_of):
    case = Case(
        thermo={"model": "nrtl"},
        feed={"flows": {"ethanol": 30, "water": 70}},
        rank={"split_costs": {"A/B": 1000}},
    )
    assert {"100.0", "30.00", "70.00"} <= set(labels_of(draw(colsynth.rank(case), "flowsheet")))


def test_us_units(binary, ranking, labels_of):
    figure = draw(binary, "txy", units="us")
    assert curves(figure)["bubble point"][0] == pytest.approx([0, 212], abs=0.1)  # pure water
    assert {"Temperature (°F)", "T-x-y of ethanol and water at 14.70 psia"} <= set(labels_of(figure))
    labels = labels_of(draw(ranking, "flowsheet", units="us"))
    assert "2,000" in labels  # 907.2 kmol/h
    assert any("lbmol/h" in label for label in labels)


@pytest.mark.parametrize("condenser", ["total", "partial"])
def test_mccabe_thiele_is_the_textbook_construction(condenser):
    column = {"stages": 9, "feed_stage": 5, "reflux_ratio": 2, "distillate_flow": "50 kmol/h"}
    case = Case(
        thermo={"model": "constant-alpha"},
        components={"light": {"alpha": 2.5}, "heavy": {"alpha": 1}},
        feed={"flows": {"light": 50, "heavy": 50}},
        column=column | {"condenser": condenser},
    )
    result = colsynth.simulate(case)
    drawn, top = curves(draw(result, "mccabe-thiele")), result.distillate.x["light"]
    for x, y in (drawn["equilibrium"].T, drawn["9 stages"][1::2].T, drawn["feed stage"].T):
        assert y == pytest.approx(2.5 * x / (1 + 1.5 * x), abs=1e-8)
    x, y = drawn["operating line"].T
    assert y == pytest.approx(np.minimum((2 * x + top) / 3, (4 * x - (1 - top)) / 3), abs=1e-8)


def test_sections_that_meet_are_drawn_end_to_end():
    result = colsynth.profile(load_case("profile-alkanes"))
    lines = [line.get_xydata() for line in draw(result, "composition").axes[0].lines]
    upper, lower = lines[0], lines[4]  # of pentane, with the other two and the junction between them
    assert upper[0] == pytest.approx([0, 0.95])
    assert upper[-1] == pytest.approx(lower[-1], abs=2e-3)
    assert lower[0, 0] == pytest.approx(sum(section.stages for section in result.sections))


def test_on_the_callers_axes(binary, ranking, labels_of):
    profile = colsynth.profile(load_case("profile-alkanes"))
    figure = Figure(figsize=(11, 9), layout="constrained")
    (a, b), (c, d) = figure.subplots(2, 2)
    assert draw(binary, ax=a) is figure
    draw(profile, "ternary", ax=b)
    draw(ranking, "flowsheet", ax=c)
    draw(ranking, "ranking", ax=d)
    assert {"dew point", "heptane", "ABCDE", "fuzzy choice"} <= set(labels_of(figure))


def test_a_flowsheet_shrinks_with_its_words(ranking, labels_of):
    figure = Figure(figsize=(3.5, 3.5))
    assert "isopentane" in labels_of(draw(ranking, ax=figure.subplots()))


@pytest.mark.parametrize(
    ("which", "options", "message"),
    [
        (["pie"], {}, "no figure 'pie'. It has: txy, xy"),
        (["txy", "xy"], {"ax": Figure().subplots()}, "holds one figure"),
        (["xy"], {"ax": Figure().add_subplot(projection="ternary")}, "ordinary axes"),
        ([], {"units": "imperial"}, '"si" or "us"'),
    ],
)
def test_refusals(binary, which, options, message):
    with pytest.raises(BadCase, match=message):
        draw(binary, *which, **options)


@pytest.mark.parametrize(("name", "start"), [("p.png", b"\x89PNG"), ("p.SVG", b"<?xml"), ("p.pdf", b"%PDF")])
def test_the_command_and_a_saved_result_write_the_same_file(name, start, tmp_path, capsys):
    settings = dict(dict.items(rcParams))  # as stored: to read the backend would choose one
    assert main(["vle", "ethanol-water", "--json", "--plot", str(tmp_path / name)]) == 0
    (tmp_path / "r.json").write_text(capsys.readouterr().out)
    load_result(tmp_path / "r.json").write_plot(tmp_path / f"again-{name}")
    assert (tmp_path / name).read_bytes().startswith(start)
    assert (tmp_path / name).read_bytes() == (tmp_path / f"again-{name}").read_bytes()
    assert dict(dict.items(rcParams)) == settings


def test_pyplot_and_the_solvers_are_not_loaded():
    code = (
        "import sys, colsynth.plots; print([m for m in ('matplotlib.pyplot', 'numba') if m in sys.modules])"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"


def test_a_report_has_the_flowsheet_before_the_tables_and_the_rest_after(ranking, tmp_path):
    ranking.write_report(tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    flowsheet, chart = (page.index(f"<figcaption>{caption}") for caption in figures(ranking))
    assert flowsheet < page.index("<table") < chart
    pictures = re.findall(r'base64,([^"]+)"', page)
    assert [ElementTree.fromstring(base64.b64decode(p)).tag[-3:] for p in pictures] == ["svg", "svg"]


def test_a_p_graph_file_is_drawn_with_its_materials_and_units(tmp_path, labels_of):
    assert main(["network", "network-p-graph", "--save-pgraph", str(tmp_path / "p.in")]) == 0
    result = colsynth.network(load_case(tmp_path / "p.in"))
    labels = labels_of(draw(result, "flowsheet"))
    flows = [float(label) for label in labels if re.fullmatch(r"[\d.]+", label)]
    expected = [flow for stream in result.streams for flow in stream.flows.values()]
    assert sorted(flows) == pytest.approx(sorted(expected), rel=1e-3)
