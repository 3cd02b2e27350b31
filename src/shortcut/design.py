"""A simple column by the method of Fenske, Underwood, Gilliland and Kirkbride."""

from collections.abc import Iterable
from math import ceil
from typing import NamedTuple

import numpy as np

from colthermo import Mixture
from colthermo.arrays import Array
from colthermo.errors import BelowMinimumReflux, Infeasible, NotConverged, Notice
from shortcut import fug, underwood
from shortcut.distribution import Distribution, Keys, distribute, estimate_products
from shortcut.economics import Economics
from shortcut.energy import EnergyBalance
from shortcut.feed import Feed, FeedState, feed_state
from shortcut.keys import check_present, check_volatility
from shortcut.pressure import ATMOSPHERE, coolant_and_pressure
from shortcut.sizing import Condenser, Load, Reboiler, Size, size_column
from shortcut.specification import Specification
from shortcut.utilities import STANDARD_UTILITIES, Utility, celsius, coolants

MOST_STAGES = 1e6


class Design(NamedTuple):
    """A shortcut column. Flows are in mol/s by component, and stages count the reboiler and a partial condenser.

    Where the mixture has no temperatures, those here are its stand-ins.
    """

    mixture: Mixture
    spec: Specification
    light_key: int
    heavy_key: int
    pressure: float  # Pa
    feed: Array
    feed_state: FeedState
    products: Distribution
    alpha: Array  # the column's mean, with the heavy key as 1
    minimum_stages: float
    minimum_reflux: float
    roots: list[float]  # Underwood's, between the keys
    reflux_ratio: float
    stages: float
    feed_stage: int
    distillate_temperature: float  # K
    condenser: Condenser | None  # these three are None without enthalpy data
    reboiler: Reboiler | None
    loads: tuple[Load, Load] | None  # at the top and the bottom
    notices: tuple[Notice, ...]

    @property
    def q(self) -> float:
        return self.feed_state.q

    @property
    def distillate(self) -> Array:
        return self.products.distillate

    @property
    def bottoms(self) -> Array:
        return self.products.bottoms

    @property
    def bottoms_temperature(self) -> float:
        return self.products.bottom.temperature

    @property
    def condenser_duty(self) -> float | None:
        return self.condenser.duty if self.condenser else None

    @property
    def reboiler_duty(self) -> float | None:
        return self.reboiler.duty if self.reboiler else None

    @property
    def sharp_minimum_vapour(self) -> float:
        """Underwood's least top vapour if the split just above the heavy key were perfect, mol/s."""
        return underwood.sharp_minimum_vapour(self.alpha, self.feed, self.q, self.heavy_key)


def design_column(
    mixture: Mixture,
    feed: Feed,
    light_key: int,
    heavy_key: int,
    spec: Specification = Specification(),  # noqa: B008 (it is frozen)
    utilities: Iterable[Utility] = STANDARD_UTILITIES,
) -> Design:
    """Find the pressure, products, reflux, stages and duties. The utilities only steer an automatic pressure."""
    flows = np.ascontiguousarray(feed.flows, dtype=float)
    check_present(mixture, flows, light_key, heavy_key)
    keys = Keys.of(light_key, heavy_key, spec)
    pressure, products = _operate(mixture, flows, keys, spec, utilities)
    state = feed_state(mixture, feed._replace(flows=flows), pressure)
    notices = check_volatility(mixture, pressure, flows, state, products, keys)

    ln_k = products.ln_k
    alpha = np.exp(ln_k - ln_k[heavy_key])
    key_recoveries = spec.light_recovery, spec.heavy_recovery
    minimum_stages = fug.fenske(float(alpha[light_key]), *key_recoveries)
    least = underwood.minimum_vapour(alpha, flows, state.q, light_key, heavy_key, *key_recoveries)
    balance = EnergyBalance(mixture, pressure, products, spec.partial_condenser)
    minimum_reflux, reflux_notices = _minimum_reflux(least, flows, state, products, balance)
    reflux = _reflux_ratio(spec, max(minimum_reflux, 0.0))
    stages = _stages(minimum_stages, minimum_reflux, reflux, spec)

    condenser, reboiler, loads = _services(products, balance, state, reflux, spec)
    liquids = np.array([balance.reflux_x, products.top.x, state.x, products.bottom.x])
    temperatures = np.array(
        [balance.temperature, products.top.temperature, state.temperature, products.bottom.temperature]
    )
    return Design(
        mixture=mixture,
        spec=spec,
        light_key=light_key,
        heavy_key=heavy_key,
        pressure=pressure,
        feed=flows,
        feed_state=state,
        products=products,
        alpha=alpha,
        minimum_stages=minimum_stages,
        minimum_reflux=max(minimum_reflux, 0.0),
        roots=least.roots,
        reflux_ratio=reflux,
        stages=stages,
        feed_stage=_feed_stage(stages, flows, products, keys, spec),
        distillate_temperature=balance.temperature,
        condenser=condenser,
        reboiler=reboiler,
        loads=loads,
        notices=(
            *notices,
            *reflux_notices,
            *mixture.check_liquids(temperatures, np.full(4, pressure), liquids),
        ),
    )


def size_design(design: Design, economics: Economics) -> Size | None:
    """The hardware of a shortcut column, or None if its mixture lacks the data."""
    if design.loads is None or not design.mixture.has_transport:
        return None
    return size_column(
        design.mixture,
        pressure=design.pressure,
        stages=design.stages - (2.0 if design.spec.partial_condenser else 1.0),
        volatility=float(design.alpha[design.light_key]),
        loads=design.loads,
        condenser=design.condenser,
        reboiler=design.reboiler,
        economics=economics,
    )


def _operate(
    mixture: Mixture, flows: Array, keys: Keys, spec: Specification, utilities: Iterable[Utility]
) -> tuple[float, Distribution]:
    """The column's pressure, and its products at that pressure."""
    if spec.pressure is None and mixture.has_temperature:
        return _choose_pressure(mixture, flows, keys, spec, coolants(utilities))
    pressure = float(spec.pressure or ATMOSPHERE)
    products = distribute(mixture, flows, keys, pressure)
    hottest = products.bottom.temperature
    if mixture.has_temperature and spec.max_temperature is not None and hottest > spec.max_temperature:
        raise Infeasible(
            f"At {pressure / 1e5:.4g} bar the bottoms boil at {celsius(hottest)}, above column.max_temperature, "
            f'{celsius(spec.max_temperature)}. Lower column.pressure, or set it to "auto".'
        )
    return pressure, products


def _choose_pressure(
    mixture: Mixture, flows: Array, keys: Keys, spec: Specification, candidates: list[Utility]
) -> tuple[float, Distribution]:
    """The pressure follows from the products, and their traces from the pressure."""
    limits = spec.partial_condenser, spec.max_temperature
    _, pressure = coolant_and_pressure(mixture, *estimate_products(mixture, flows, keys), candidates, *limits)
    for _ in range(50):
        products = distribute(mixture, flows, keys, pressure)
        index, needed = coolant_and_pressure(mixture, products.top.y, products.bottom.x, candidates, *limits)
        if abs(needed / pressure - 1.0) < 1e-6:
            return pressure, products
        # A coolant that has once failed stays out, or one at its limit could come and go for ever.
        pressure, candidates = needed, candidates[index:]
    raise NotConverged(
        f"The automatic pressure does not settle near {pressure / 1e5:.4g} bar. Give column.pressure."
    )


def _minimum_reflux(
    least: underwood.MinimumVapour,
    flows: Array,
    feed: FeedState,
    products: Distribution,
    balance: EnergyBalance,
) -> tuple[float, tuple[Notice, ...]]:
    """Underwood's minimum, unless the vapour and heat that the feed brings need more reflux than that."""
    minimum = least.vapour / float(least.distillate.sum()) - 1.0
    if feed.q < 1.0:
        # Underwood's equations would let the boil-up be negative.
        bound = (1.0 - feed.q) * float(flows.sum() / products.distillate.sum()) - 1.0
    else:
        bound = -1.0
    if feed.enthalpy is not None and balance.duties(max(minimum, bound, 0.0), feed.enthalpy)[1] < 0.0:
        bound = balance.reflux_without_reboiler(feed.enthalpy, max(minimum, bound, 0.0))
    if bound > max(minimum, 0.0):
        message = (
            f"The feed brings more vapour than the split needs. The minimum reflux is therefore {bound:.3g}, "
            f"at which the reboiler idles, and not Underwood's {max(minimum, 0.0):.3g}."
        )
        return bound, (Notice("no-boil-up-needed", message),)
    if minimum <= 0.0:
        message = (
            f"Underwood's minimum reflux is {minimum:.3g}, and is reported as 0: the feed's own vapour is rich "
            "enough for this distillate. A stripper or a flash drum may do."
        )
        return max(minimum, bound), (Notice("no-reflux-needed", message),)
    return minimum, ()


def _reflux_ratio(spec: Specification, minimum: float) -> float:
    reflux = spec.reflux_factor * minimum if spec.reflux_ratio is None else spec.reflux_ratio
    if minimum > 0.0 and reflux <= minimum:
        key = (
            "reflux_factor above 1"
            if spec.reflux_ratio is None
            else "reflux_ratio, or give reflux_factor instead"
        )
        raise BelowMinimumReflux(
            f"A reflux ratio of {reflux:.4g} is not above the minimum of {minimum:.4g}, so no number of stages "
            f"makes this split. Raise column.{key}."
        )
    return reflux


def _stages(minimum_stages: float, minimum_reflux: float, reflux: float, spec: Specification) -> float:
    """Gilliland's correlation. A negative minimum reflux enters as it is, so that zero reflux has a margin."""
    stages = float("inf")
    if reflux > minimum_reflux:
        stages = fug.gilliland(minimum_stages, minimum_reflux, reflux, spec.gilliland)
    if stages > MOST_STAGES:
        raise BelowMinimumReflux(
            f"A reflux ratio of {reflux:.6g} is so near the minimum of {max(minimum_reflux, 0.0):.6g} that the "
            "column would need over a million stages. Raise column.reflux_factor or column.reflux_ratio."
        )
    return stages


def _feed_stage(stages: float, flows: Array, products: Distribution, keys: Keys, spec: Specification) -> int:
    """The stage in which Kirkbride's division of the column falls, and never a partial condenser."""
    above_over_below = fug.kirkbride(
        flows[keys.heavy] / flows[keys.light],
        products.bottom.x[keys.light],
        products.top.y[keys.heavy],
        products.bottoms.sum() / products.distillate.sum(),
    )
    return max(ceil(stages * above_over_below / (1.0 + above_over_below)), 2 if spec.partial_condenser else 1)


def _services(
    products: Distribution, balance: EnergyBalance, feed: FeedState, reflux: float, spec: Specification
) -> tuple[Condenser, Reboiler, tuple[Load, Load]] | tuple[None, None, None]:
    """What the exchangers have to do, and the traffic on the top and bottom trays."""
    if feed.enthalpy is None:
        return None, None, None
    cooling, heating = balance.duties(reflux, feed.enthalpy)
    distillate, bottoms, boil_up = (
        float(products.distillate.sum()),
        float(products.bottoms.sum()),
        balance.boil_up(heating),
    )
    top, bottom = balance.overhead(reflux), products.bottom
    condensate = distillate * (reflux if spec.partial_condenser else reflux + 1.0)
    return (
        Condenser(cooling, balance.temperature, condensate, balance.reflux_x),
        Reboiler(heating, bottom.temperature),
        (
            Load(top.temperature, reflux * distillate, (reflux + 1.0) * distillate, top.x, top.y),
            Load(bottom.temperature, boil_up + bottoms, boil_up, bottom.x, bottom.y),
        ),
    )
