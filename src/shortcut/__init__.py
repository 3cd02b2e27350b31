"""Shortcut design of distillation columns, and the size and cost of any tray column, in SI units."""

from shortcut.costing import Cost, price_column, total_cost
from shortcut.economics import Economics
from shortcut.sizing import Condenser, Exchanger, Load, Reboiler, Size, size_column
from shortcut.underwood import MinimumVapour, minimum_vapour, sharp_minimum_vapour, underwood_roots
from shortcut.utilities import Utility, standard_utilities

__all__ = [
    "Condenser",
    "Cost",
    "Economics",
    "Exchanger",
    "Load",
    "MinimumVapour",
    "Reboiler",
    "Size",
    "Utility",
    "minimum_vapour",
    "price_column",
    "sharp_minimum_vapour",
    "size_column",
    "standard_utilities",
    "total_cost",
    "underwood_roots",
]
