"""Cases to and from files."""

import os
import tomllib
from pathlib import Path
from typing import Any

from colsynth.cases.case import Case
from colsynth.cases.overrides import Overrides, overridden
from colsynth.examples import example
from colsynth.files import PathLike, read_text, write_whole
from colthermo.errors import BadCase


def load_case(source: PathLike, overrides: Overrides = ()) -> Case:
    """Read a case file, a feed table (.csv, .tsv or .xlsx), or the bundled example of that name.

    `overrides` changes keys as `--set` does: `{"column.pressure": "10 bar"}`.
    """
    data = overridden(_read(Path(source)), overrides)
    try:
        return Case(**data)
    except BadCase as problem:
        raise BadCase(f"{source}: {problem}") from None


def save_case(case: Case, path: PathLike) -> None:
    """Write a case file that `load_case` reads back as an equal case."""
    write_whole(path, case_text(case))


def case_text(case: Case) -> str:
    import tomli_w

    return tomli_w.dumps(case.to_dict())


def _read(path: Path) -> dict[str, Any]:
    if not os.path.isfile(path) and not path.suffix and str(path) == path.name:
        return tomllib.loads(example(path.name).text)
    if path.suffix.lower() in (".in", ".pgsx"):
        return {"network": {"file": str(path)}}
    try:
        return tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as problem:
        raise BadCase(f"{path} is not valid TOML: {problem}.") from None
