"""Whether an azeotrope stands between a feed and its products."""

from math import log

import numpy as np

from colthermo import Mixture
from colthermo.arrays import Array
from colthermo.errors import AzeotropeError, NoTwoPhase

_STALLED = 1e-4  # ln alpha of the keys on a stage that no longer separates them
_MOST_STAGES = 1000


def check_no_azeotrope(
    mixture: Mixture,
    pressure: float,
    feed: Array,
    distillate: Array,
    bottoms: Array,
    light_key: int,
    heavy_key: int,
) -> None:
    """Raise AzeotropeError unless total reflux leads from each product to the feed's ratio of the keys.

    Stepping down from the distillate and up from the bottoms sheds the other components as a column does,
    so it finds an azeotrope that they would hide in the products. For two components the test is exact.
    The streams are mole fractions.
    """
    target = log(feed[light_key] / feed[heavy_key])
    for name, stream, direction in (("distillate", distillate, -1.0), ("bottoms", bottoms, 1.0)):
        ratio = log(stream[light_key] / stream[heavy_key])
        for _ in range(_MOST_STAGES):
            if direction * (ratio - target) >= 0.0:
                break
            try:
                stage = (mixture.bubble_point if direction > 0.0 else mixture.dew_point)(
                    stream, pressure=pressure
                )
            except NoTwoPhase:  # a permanent gas has built up, which it would not below the feed
                break
            gain = log(stage.K[light_key] / stage.K[heavy_key])
            if gain < _STALLED:
                raise AzeotropeError(_message(mixture, pressure, light_key, heavy_key, name))
            stream = stage.y if direction > 0.0 else stage.x
            ratio += direction * gain


def _message(mixture: Mixture, pressure: float, light_key: int, heavy_key: int, product: str) -> str:
    light, heavy = mixture.names[light_key], mixture.names[heavy_key]
    binary = mixture.subset(np.array([light_key, heavy_key])).azeotropes(pressure=pressure)
    if binary:
        return (
            f"The azeotrope of {light} and {heavy}, at {100 * binary[0].x[0]:.1f} mol% {light} and "
            f"{pressure / 1e5:.4g} bar, stands between the feed and the {product}. Ask for lower recoveries, "
            "try another pressure, or keep the two in one product."
        )
    return (
        f"At {pressure / 1e5:.4g} bar, {light} stops being more volatile than {heavy} between the feed and the "
        f"{product}, as it would at an azeotrope. Try another pressure, or keep the two in one product."
    )
