"""Shortcut design of distillation columns, and the size and cost of any tray column, in SI units.

>>> from colthermo import Mixture
>>> import numpy as np
>>> design = design_column(Mixture(["benzene", "toluene"]), Feed(np.array([10.0, 10.0])), 0, 1)
>>> size = size_design(design, Economics())
>>> list(price_column(size, Economics()).operating_items)
['cooling water', 'LP steam']
"""

from shortcut.azeotropes import check_no_azeotrope
from shortcut.costing import Cost, price_column, total_cost
from shortcut.design import Design, design_column, size_design
from shortcut.economics import Economics
from shortcut.feed import Feed
from shortcut.pressure import automatic_pressure
from shortcut.sizing import Condenser, Exchanger, Load, Reboiler, Size, size_column
from shortcut.specification import Specification
from shortcut.splits import Split, design_splits, sharp_splits, split_fractions
from shortcut.underwood import MinimumVapour, minimum_vapour, sharp_minimum_vapour, underwood_roots
from shortcut.utilities import Utility, standard_utilities

__all__ = [
    "Condenser",
    "Cost",
    "Design",
    "Economics",
    "Exchanger",
    "Feed",
    "Load",
    "MinimumVapour",
    "Reboiler",
    "Size",
    "Specification",
    "Split",
    "Utility",
    "automatic_pressure",
    "check_no_azeotrope",
    "design_column",
    "design_splits",
    "minimum_vapour",
    "price_column",
    "sharp_minimum_vapour",
    "sharp_splits",
    "size_column",
    "size_design",
    "split_fractions",
    "standard_utilities",
    "total_cost",
    "underwood_roots",
]
