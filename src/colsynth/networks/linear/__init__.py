"""The cheapest network at proportional costs, as a linear program (Heckl, Friedler and Fan, 2009)."""

from colsynth.networks.linear.solver import optimal_allocation, solve_linear

__all__ = ["optimal_allocation", "solve_linear"]
