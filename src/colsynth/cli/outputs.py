"""The files that a run writes."""

from typing import Any

from colsynth.cli.options import Options
from colsynth.files import check_writable
from colsynth.results import Result


def check_outputs(options: Options) -> None:
    if options.save_case:
        check_writable(options.save_case)


def write_outputs(result: Result, case: Any, options: Options) -> None:
    if options.save_case:
        from colsynth.cases import save_case

        save_case(result.to_case(case), options.save_case)  # type: ignore[attr-defined]
