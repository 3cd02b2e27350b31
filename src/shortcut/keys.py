"""Whether two components can serve as the keys of a shortcut column."""

from math import exp, log

from colthermo import Mixture
from colthermo.arrays import Array
from colthermo.errors import AzeotropeError, BadKeys, Notice
from shortcut.azeotropes import check_no_azeotrope
from shortcut.distribution import Distribution, Keys
from shortcut.feed import FeedState

EQUALLY_VOLATILE = 1e-4  # ln alpha; a split would take some 100,000 stages
NEARLY_CONSTANT = 0.25  # how far ln alpha may stray from its mean, as a fraction of it
_SMOOTH_MODELS = (
    "constant-alpha",
    "ideal",
    "pr",
    "srk",
)  # no azeotrope hides between three like volatilities


def check_present(mixture: Mixture, flows: Array, light_key: int, heavy_key: int) -> None:
    """Raise BadKeys unless the keys are two different components of the feed."""
    if light_key == heavy_key:
        raise BadKeys(f"Both keys are {mixture.names[light_key]}. Name the two components to be split.")
    for key in (light_key, heavy_key):
        if not flows[key] > 0.0:
            raise BadKeys(
                f"The key {mixture.names[key]} has no flow in the feed. Choose a component that has."
            )


def check_volatility(
    mixture: Mixture, pressure: float, flows: Array, feed: FeedState, products: Distribution, keys: Keys
) -> tuple[Notice, ...]:
    """Refuse keys that are reversed or that meet an azeotrope, and warn if their volatility varies."""
    light, heavy = keys.light, keys.heavy
    top = float(products.top.ln_k[light] - products.top.ln_k[heavy])
    bottom = float(products.bottom.ln_k[light] - products.bottom.ln_k[heavy])
    middle = log(feed.y[light] / feed.x[light] * feed.x[heavy] / feed.y[heavy])
    mean = 0.5 * (top + bottom)
    names = f"{mixture.names[light]} to {mixture.names[heavy]}"

    if max(top, middle, bottom) < EQUALLY_VOLATILE or (
        middle < 0.0 and _boil_in_reverse(mixture, light, heavy)
    ):
        raise BadKeys(_reversed(mixture, light, heavy, middle))
    varies = max(abs(top - mean), abs(middle - mean)) > NEARLY_CONSTANT * mean
    if varies or mixture.model not in _SMOOTH_MODELS:
        check_no_azeotrope(mixture, pressure, flows, products.top.y, products.bottom.x, light, heavy)
    spread = f"{exp(top):.3g} at the top, {exp(middle):.3g} at the feed and {exp(bottom):.3g} at the bottom"
    if min(top, middle, bottom) <= 0.0:
        raise AzeotropeError(
            f"The volatility of {names} passes through 1 in the column, as at an azeotrope: it is {spread}. "
            "Try another pressure, or keep the two in one product."
        )
    if not varies:
        return ()
    message = (
        f"The volatility of {names} is {spread}. The shortcut takes it as constant, so confirm the reflux "
        "and stages with `colsynth design`."
    )
    return (Notice("varying-volatility", message),)


def _boil_in_reverse(mixture: Mixture, light: int, heavy: int) -> bool:
    first, second = mixture.components[light].boiling_point, mixture.components[heavy].boiling_point
    return first is not None and second is not None and first > second


def _reversed(mixture: Mixture, light: int, heavy: int, ln_alpha: float) -> str:
    first, second = mixture.names[light], mixture.names[heavy]
    if abs(ln_alpha) < EQUALLY_VOLATILE:
        return (
            f"{first} and {second} are equally volatile in the {mixture.model} model, so distillation cannot "
            "part them. Keep the two in one product."
        )
    return (
        f"The keys are reversed: in this feed {first} is less volatile than {second} (alpha = {exp(ln_alpha):.4g}), "
        f"so {second} must be the light key."
    )
