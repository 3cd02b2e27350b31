"""The `vle` command: bubble and dew points, K-values and azeotropes."""

from colsynth.equilibrium.command import vle
from colsynth.equilibrium.result import VleResult

__all__ = ["VleResult", "vle"]
