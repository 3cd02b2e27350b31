"""The cheapest network when costs are concave in the load, by interval branch and bound."""

from colsynth.networks.concave.search import solve_concave

__all__ = ["solve_concave"]
