"""The enthalpy balance of a simple column, at any reflux."""

from typing import NamedTuple

from colthermo import Mixture
from colthermo.arrays import Array
from colthermo.errors import NoTwoPhase
from shortcut.distribution import Distribution


class EnergyBalance:
    """The condenser, and the duties that go with a reflux ratio. All heats are in W, and positive.

    A total condenser gives the distillate at its bubble point. A partial one is the top stage, and gives
    it as a vapour at its dew point.
    """

    def __init__(self, mixture: Mixture, pressure: float, products: Distribution, partial: bool) -> None:
        self._mixture, self._pressure, self._products, self._partial = mixture, pressure, products, partial
        self._distillate = float(products.distillate.sum())
        top = products.top
        self.reflux_x = top.x if partial else top.y
        self.temperature = top.temperature if partial else _bubble_point(mixture, top.y, pressure)
        if mixture.has_enthalpy:
            bottom = products.bottom
            self._reflux = mixture.liquid_enthalpy(self.temperature, pressure, self.reflux_x)
            self._top_vapour = mixture.vapour_enthalpy(top.temperature, pressure, top.y)
            self._bottoms = mixture.liquid_enthalpy(bottom.temperature, pressure, bottom.x)

    def overhead(self, reflux: float) -> "Overhead":
        """The vapour that enters the condenser."""
        top = self._products.top
        if not self._partial:
            return Overhead(top.temperature, top.x, top.y)
        y = (reflux * top.x + top.y) / (reflux + 1.0)
        dew = self._mixture.dew_point(y, pressure=self._pressure)
        return Overhead(dew.temperature, dew.x, y)

    def duties(self, reflux: float, feed_enthalpy: float) -> tuple[float, float]:
        """Those of the condenser and the reboiler, for a feed enthalpy in J/mol."""
        vapour, product = self._top_vapour, self._reflux
        if self._partial:
            temperature, _, y = self.overhead(reflux)
            vapour, product = self._mixture.vapour_enthalpy(temperature, self._pressure, y), self._top_vapour
        condenser = self._distillate * ((reflux + 1.0) * vapour - reflux * self._reflux - product)
        bottoms = float(self._products.bottoms.sum())
        warming = self._distillate * (product - feed_enthalpy) + bottoms * (self._bottoms - feed_enthalpy)
        return max(condenser, 0.0), condenser + warming

    def reflux_without_reboiler(self, feed_enthalpy: float, reflux: float) -> float:
        """The reflux ratio at which the feed alone brings all the heat, by secants from `reflux`."""
        other = reflux + 1.0
        duty, other_duty = self.duties(reflux, feed_enthalpy)[1], self.duties(other, feed_enthalpy)[1]
        while abs(other - reflux) > 1e-9 * (1.0 + abs(other)) and other_duty != duty:
            reflux, other = other, other - other_duty * (other - reflux) / (other_duty - duty)
            duty, other_duty = other_duty, self.duties(other, feed_enthalpy)[1]
        return other

    def boil_up(self, reboiler_duty: float) -> float:
        """The vapour that a duty raises from the reboiler's liquid, mol/s."""
        temperature, x, y, _ = self._products.bottom
        liquid = self._mixture.liquid(temperature, self._pressure, x).partial_enthalpies
        return reboiler_duty / (
            self._mixture.vapour_enthalpy(temperature, self._pressure, y) - float(liquid.dot(y))
        )


class Overhead(NamedTuple):
    """The equilibrium on the top tray."""

    temperature: float
    x: Array
    y: Array


def _bubble_point(mixture: Mixture, distillate: Array, pressure: float) -> float:
    try:
        return mixture.bubble_point(distillate, pressure=pressure).temperature
    except NoTwoPhase:
        raise NoTwoPhase(
            f"The distillate has no bubble point at {pressure / 1e5:.4g} bar, so a total condenser cannot make it. "
            'Set column.condenser = "partial", or change column.pressure.'
        ) from None
