"""Cases: their tables, their units, and the files that they come from."""

from colsynth.cases.case import Case
from colsynth.cases.loading import load_case, save_case

__all__ = ["Case", "load_case", "save_case"]
