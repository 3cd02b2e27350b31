"""What a release offered and saved must keep working. The folders beside this file are never edited."""

import json
from pathlib import Path

import pytest

import colsynth
from released.record import answer, interface

HERE = Path(__file__).parent
SAVED = sorted(HERE.glob("*/*.json"))


def name(path):
    return f"{path.parent.name}/{path.stem}"


def entries(value, path=""):
    """Every value of a JSON document by its path."""
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from entries(inner, f"{path}.{key}" if isinstance(value, dict) else f"{path}[{key}]")
    else:
        yield path, value


def keys(document):
    """The paths without list indices, since a corrected result may have other stages or streams."""
    return {".".join(part.partition("[")[0] for part in path.split(".")) for path, _ in entries(document)}


@pytest.mark.parametrize("record", sorted(HERE.glob("*/interface.txt")), ids=name)
def test_nothing_has_left_the_interface(record):
    assert sorted(set(record.read_text(encoding="utf-8").splitlines()) - set(interface())) == []


@pytest.mark.parametrize("saved", SAVED, ids=name)
def test_a_saved_result_opens_whole(saved):
    result = colsynth.load_result(saved)
    assert dict(entries(json.loads(saved.read_bytes()))).items() <= dict(entries(result.to_dict())).items()
    assert result.to_text().strip()


@pytest.mark.parametrize("saved", SAVED, ids=name)
def test_a_saved_case_runs_and_gives_every_key_that_it_gave(saved):
    then = json.loads(saved.read_bytes())
    now = answer(then["command"], colsynth.load_case(saved.with_suffix(".toml"))).to_dict()
    assert sorted(key for key in keys(then) - keys(now) if ".warnings." not in key) == []
