"""Whatever a file holds, reading it gives a case or a named error."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from colsynth import Case, load_case
from colsynth.cases.schema import case_schema
from colsynth.errors import ColsynthError
from colsynth.examples import example, example_names

quick = settings(derandomize=True, deadline=None, max_examples=60, database=None)

WORDS = [
    "component",
    "kmol/h",
    "wt%",
    "%",
    "flow",
    "unit",
    "Total",
    "benzene",
    "1,3-butadiene",
    "-",
    "",
    "#",
    '"',
]
NUMBERS = ["0", "1", "40.5", "1,234", "1.234", "-3", "1e999", "1e308", "5 kg/h", "40%", ".", "٣", "1 000,5"]
cells = st.sampled_from(WORDS + NUMBERS) | st.text(max_size=3)
values = st.recursive(
    cells
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.sampled_from(["2 bar", "1e308 bar", "auto", "0 K"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(cells, inner, max_size=3),
    max_leaves=4,
)


def dotted_keys(node, schema, prefix=""):
    node = schema["$defs"][node["$ref"].rpartition("/")[2]] if "$ref" in node else node
    for key, inner in node.get("properties", {}).items():
        yield prefix + key
        yield from dotted_keys(inner, schema, f"{prefix}{key}.")
        if isinstance(inner.get("items"), dict):
            yield from dotted_keys(inner["items"], schema, f"{prefix}{key}[0].")


@pytest.fixture(scope="module")
def check(tmp_path_factory):
    folder = tmp_path_factory.mktemp("any")

    def case_or_named_error(name, content, overrides=()):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        with suppress(ColsynthError):
            case = load_case(folder / name, overrides)
            assert Case(**case.to_dict()) == case

    return case_or_named_error


@quick
@given(
    st.sampled_from(["a.toml", "a.csv", "a.xlsx"]),
    st.sampled_from([b"", b"\xff\xfe", b"PK\3\4"]),
    st.binary(),
)
def test_any_bytes(check, name, start, content):
    check(name, start + content)


@quick
@given(
    st.sampled_from(
        [[], ["component", "kmol/h"], ["mol%", "name", "mole fraction"], ["name", "flow", "unit"]]
    ),
    st.lists(st.lists(cells, max_size=4), max_size=5),
    st.sampled_from([",", ";", "\t", "  "]),
)
def test_any_table(check, heading, rows, delimiter):
    check("a.csv", "\n".join(delimiter.join(row) for row in [heading, *rows]))


@quick
@given(st.sampled_from(example_names()), st.floats(0, 1), st.integers(0, 12), cells)
def test_any_slip_in_an_example(check, name, place, length, typed):
    text = example(name).text
    start = int(place * len(text))
    check("a.toml", text[:start] + typed + text[start + length :])


@settings(quick, max_examples=150)
@given(st.sampled_from(sorted(dotted_keys(case_schema(), case_schema()))), values)
def test_any_value_for_any_key(check, key, value):
    check("a.toml", "[feed]\nflows = { benzene = 1 }", {key: value})


@quick
@given(st.text('ab.[]01"= ', max_size=12))
def test_any_override(check, text):
    check("a.toml", "a = [1]", [text])
