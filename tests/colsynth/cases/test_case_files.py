"""Case files, cases built in code, overrides and the schema."""

import pickle
import tomllib

import jsonschema
import pytest

from colsynth import Case, limits, load_case, save_case
from colsynth.cases.schema import case_schema
from colsynth.errors import BadCase, BadComposition, TooLarge
from colsynth.examples import example, example_names

CLEAN = """title = "Light ends"
[thermo]
model = "pr"
[feed]
flows = { propane = 45.4, "C3=" = 10 }
temperature = "45 °C"
pressure = "2 barg"
[column]
recovery = 0.98
"""


@pytest.fixture
def read(tmp_path):
    def case(text, *overrides, encoding="utf-8"):
        (tmp_path / "case.toml").write_bytes(text.encode(encoding))
        return load_case(tmp_path / "case.toml", overrides)

    return case


def test_values_are_held_in_si(read):
    feed = read(CLEAN).feed
    assert (feed.temperature, feed.pressure) == (318.15, 301_325)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_windows_files(read, encoding):
    assert read(CLEAN.replace("\n", "\r\n"), encoding=encoding) == read(CLEAN)


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ('"pr"', "“PR”"),
        ("[feed]", "[Feed]"),
        ("recovery = 0.98", 'Recovery\u00a0= "98 %"'),
        ("0.98", '"0,98"'),
        ("45 °C", " 45degC "),
        ('"C3="', '" C3= "'),
    ],
)
def test_untidy_files_give_the_clean_case(read, clean, typed):
    assert read(CLEAN.replace(clean, typed)) == read(CLEAN)


@pytest.mark.parametrize(
    ("clean", "typed", "error", "words"),
    [
        ("recovery", "recovry", BadCase, 'column: unknown key "recovry". Did you mean recovery'),
        ("0.98", "0,98", BadCase, "line 9.*decimal point"),
        ("0.98", "1.5", BadCase, r"column.recovery = 1.5: must be less than 1"),
        ("0.98", "true", BadCase, "must be a number"),
        ("0.98", "nan", BadCase, "finite"),
        ("0.98", "[" * 5000, BadCase, "nested"),
        ("0.98", "9" * 5000, BadCase, "too long"),
        ('"2 barg"', "2 barg", BadCase, "line 7.*in quotes"),
        ('"2 barg"', "2", BadCase, "feed.pressure = 2: .* unit"),
        ('"2 barg"', '"-2 barg"', BadCase, "absolute zero"),
        ('pressure = "2 barg"', "", BadCase, "needs the feed's pressure"),
        ('pressure = "2 barg"', 'pressure = "2 barg"\nq = 1', BadCase, "either q"),
        ('"pr"', '"peng"', BadCase, "thermo.model.*'pr'"),
        ('"C3="', "C3=", BadCase, "name with spaces or signs in quotes"),
        ('"C3="', "propane", BadComposition, "twice"),
        ("45.4", "1,200.5", BadCase, "no thousands separator"),
        ("10 }", "10, }", BadCase, "Remove the comma"),
        ("45.4", "-1", BadComposition, "negative amount of propane"),
        ("45.4", '"45.4 kg/h"', BadCase, "mix kg/h and kmol/h"),
        ("[column]", "[thermo]", BadCase, "given twice"),
        ("recovery = 0.98", "stages = 1000000", TooLarge, "stages"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_faults_name_the_key_and_the_cure(read, clean, typed, error, words):
    with pytest.raises(error, match=words):
        read(CLEAN.replace(clean, typed))


def test_files_that_cannot_be_read(tmp_path):
    (tmp_path / "huge.toml").write_bytes(b"#" * (limits.FILE_BYTES.most + 1))
    (tmp_path / "binary.toml").write_bytes(b"\x89PNG\0\0\0\0")
    with pytest.raises(TooLarge):
        load_case(tmp_path / "huge.toml")
    for source in (
        tmp_path / "binary.toml",
        tmp_path / "absent.toml",
        tmp_path,
        "feed.xls",
        "no-such-example",
    ):
        with pytest.raises(BadCase, match=str(source)):
            load_case(source)


def test_flows_may_carry_their_own_units():
    feed = Case(feed={"flows": {"benzene": "500 kg/h", "toluene": "2 t/h"}}).feed
    assert (feed.flows, feed.unit) == ({"benzene": 500, "toluene": pytest.approx(2000)}, "kg/h")


def test_a_case_in_code_is_frozen_and_raises_named_errors():
    with pytest.raises(BadCase, match=r"feeds\[0\]\.q"):
        Case(feeds=[{"flows": {"a": 1}, "q": "hot"}])
    with pytest.raises(ValueError, match="frozen"):
        Case().title = "changed"


def test_overrides(read):
    case = read(CLEAN, "column.pressure=10 bar", 'feed.flows."C3="=3', "feed.flows.PROPANE=", "title=Run #2")
    assert (case.column.pressure, case.feed.flows, case.title) == (1e6, {"C3=": 3}, "Run #2")


def test_overrides_reach_into_lists_and_leave_the_original():
    case = Case(feeds=[{"name": "F1", "flows": {"a": 1}}, {"name": "F2", "flows": {"a": 2}}])
    changed = case.with_values({"feeds[0].q": 0.5, "feeds.F2.q": 0})
    assert [feed.q for feed in (*changed.feeds, *case.feeds)] == [0.5, 0, None, None]


@pytest.mark.parametrize("override", ["title", "=1", "a..b=1", "title.x=1", "feeds[3].q=1", "colum.stages=3"])
def test_bad_overrides(read, override):
    with pytest.raises(BadCase):
        read(CLEAN, override)


@pytest.mark.parametrize("name", example_names())
def test_examples_survive_saving_and_pickling(name, tmp_path):
    case = load_case(name)
    save_case(case, tmp_path / "saved.toml")
    assert load_case(tmp_path / "saved.toml") == pickle.loads(pickle.dumps(case)) == case


def test_schema_accepts_the_examples_and_flags_mistakes():
    jsonschema.Draft202012Validator.check_schema(schema := case_schema())
    validator = jsonschema.Draft202012Validator(schema)
    for name in example_names():
        validator.validate(tomllib.loads(example(name).text))
    for mistake in ({"colum": {}}, {"vle": {"pressure": 2}}, {"column": {"recovery": 2}}):
        assert not validator.is_valid(mistake)


def test_every_key_is_described():
    schema = case_schema()
    tables = {"case": schema, **schema["$defs"]}
    keys = [
        (name, key, about)
        for name, table in tables.items()
        for key, about in table.get("properties", {}).items()
    ]
    assert [(name, key) for name, key, about in keys if not about.get("description")] == []


@pytest.mark.parametrize(
    ("keys", "cure"),
    [
        ({"rank": {"recovery": 0.9}}, r"key of \[column\]"),
        ({"model": "pr"}, r"key of \[thermo\] and \[profile\]"),
        ({"column": {"recovery": 99}}, '"99%"'),
        ({"feed": {"flows": {"benzene": 1}, "unit": "t/yr"}}, "hours that the plant runs"),
        ({"feed": {"composition": {"benzene": 1}, "flow": "50 ktpa"}}, "hours that the plant runs"),
    ],
)
def test_a_common_slip_is_told_its_cure(keys, cure):
    with pytest.raises(BadCase, match=cure):
        Case(**keys)


def test_full_names_and_us_spelling():
    case = Case(thermo={"model": "Peng-Robinson"}, rank={"objective": "min-vapor"})
    assert (case.thermo.model, case.rank.objective) == ("pr", "min-vapour")
