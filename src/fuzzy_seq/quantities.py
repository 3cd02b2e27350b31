"""What a rule can ask about a split. Each quantity can be worked out by hand, with no equation to solve."""

from collections.abc import Callable, Mapping

import numpy as np

from colthermo.arrays import Array
from fuzzy_seq.feed import Group
from fuzzy_seq.mass_load import mass_loads


def non_key_vapour(group: Group) -> Array:
    """The vapour that the non-keys add to each split, in moles per mole of the group.

        V = sum over the non-keys of |alpha z / (alpha - theta)|

    Underwood's root theta is not solved for, but taken halfway between the keys' volatilities.
    """
    alpha = 1 / np.cumprod([1.0, *group.volatilities])
    theta = (alpha[group.cuts - 1] + alpha[group.cuts]) / 2
    place = np.arange(len(alpha)) - group.cuts[:, None]
    distance = np.maximum(np.abs(1 - theta[:, None] / alpha), 1e-6)
    return np.sum(group.fractions / distance, axis=1, where=(place < -1) | (place > 0))


QUANTITIES: Mapping[str, Callable[[Group], Array]] = {
    "extra_vapour": lambda group: non_key_vapour(group) - non_key_vapour(group).min(),
    "volatility": lambda group: group.key_volatilities,
    "mass_load": lambda group: mass_loads(group.product_fractions),
}
