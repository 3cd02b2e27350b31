"""A workbench for distillation design and sequencing.

Each command is a function that takes a `Case` and returns a frozen result.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from colsynth import errors
    from colsynth.cases.case import Case
    from colsynth.cases.loading import load_case, save_case
    from colsynth.columns.command import shortcut
    from colsynth.designs.command import design
    from colsynth.equilibrium.command import vle
    from colsynth.networks.command import network
    from colsynth.profiles.command import profile
    from colsynth.results.base import Result
    from colsynth.results.loading import load_result
    from colsynth.sequencing.command import rank
    from colsynth.simulation.command import simulate
    from colsynth.studies.sweeps import sweep

__all__ = [
    "Case",
    "Result",
    "design",
    "errors",
    "load_case",
    "load_result",
    "network",
    "profile",
    "rank",
    "save_case",
    "shortcut",
    "simulate",
    "sweep",
    "vle",
]

# A name is imported at its first use, so that no command pays for the libraries of another.
_HOMES = {
    "Case": "colsynth.cases.case",
    "Result": "colsynth.results.base",
    "design": "colsynth.designs.command",
    "load_case": "colsynth.cases.loading",
    "load_result": "colsynth.results.loading",
    "network": "colsynth.networks.command",
    "profile": "colsynth.profiles.command",
    "rank": "colsynth.sequencing.command",
    "save_case": "colsynth.cases.loading",
    "shortcut": "colsynth.columns.command",
    "simulate": "colsynth.simulation.command",
    "sweep": "colsynth.studies.sweeps",
    "vle": "colsynth.equilibrium.command",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("colsynth")
    if name == "errors":
        return import_module("colsynth.errors")
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    raise AttributeError(f"module 'colsynth' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
