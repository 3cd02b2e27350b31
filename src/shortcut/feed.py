"""A feed, and its thermal state once it is at the pressure of a column."""

from typing import NamedTuple

import numpy as np

from colthermo import Mixture
from colthermo.arrays import Array
from colthermo.errors import NoTwoPhase


class Feed(NamedTuple):
    """Component flows in mol/s, with a liquid fraction q or, in its place, a temperature in K."""

    flows: Array
    q: float = 1.0
    temperature: float | None = None
    pressure: float | None = None  # Pa, at which q or the temperature holds; None is the column's


class FeedState(NamedTuple):
    """A feed inside the column. The phases are those of its flash, or of the nearest saturation point."""

    q: float
    enthalpy: float | None  # J/mol; None without enthalpy data
    temperature: float  # K
    x: Array
    y: Array


def feed_state(mixture: Mixture, feed: Feed, pressure: float) -> FeedState:
    """The feed after an adiabatic valve into a column at `pressure`.

    Between 0 and 1, q is the liquid fraction. Beyond, it counts subcooling or superheat in latent heats.
    """
    z = feed.flows / feed.flows.sum()
    if feed.temperature is not None:
        flash = mixture.flash(z, pressure=feed.pressure or pressure, temperature=feed.temperature)
        if flash.enthalpy is None or not mixture.has_enthalpy:
            return _at_liquid_fraction(mixture, z, pressure, 1.0 - flash.vapour_fraction)
        return _at_enthalpy(mixture, z, pressure, flash.enthalpy)
    if feed.pressure is None or not mixture.has_enthalpy:
        return _at_q(mixture, z, pressure, feed.q)
    enthalpy = _at_q(mixture, z, feed.pressure, feed.q).enthalpy
    assert enthalpy is not None
    return _at_enthalpy(mixture, z, pressure, enthalpy)


def _at_q(mixture: Mixture, z: Array, pressure: float, q: float) -> FeedState:
    state = _at_liquid_fraction(mixture, z, pressure, min(max(q, 0.0), 1.0))
    if state.enthalpy is None or state.q == q:
        return state._replace(q=q)
    sensible = (state.q - q) * _latent_heat(mixture, z, pressure, state)
    return state._replace(q=q, enthalpy=state.enthalpy + sensible)


def _at_enthalpy(mixture: Mixture, z: Array, pressure: float, enthalpy: float) -> FeedState:
    flash = mixture.flash(z, pressure=pressure, enthalpy=enthalpy)
    if 0.0 < flash.vapour_fraction < 1.0:
        return FeedState(1.0 - flash.vapour_fraction, enthalpy, flash.temperature, flash.x, flash.y)
    state = _at_liquid_fraction(mixture, z, pressure, 1.0 - flash.vapour_fraction)
    assert state.enthalpy is not None
    q = state.q + (state.enthalpy - enthalpy) / _latent_heat(mixture, z, pressure, state)
    return state._replace(q=q, enthalpy=enthalpy)


def _at_liquid_fraction(mixture: Mixture, z: Array, pressure: float, q: float) -> FeedState:
    try:
        if q < 1.0:
            flash = mixture.flash(z, pressure=pressure, vapour_fraction=1.0 - q)
            return FeedState(
                q, flash.enthalpy if mixture.has_enthalpy else None, flash.temperature, flash.x, flash.y
            )
        bubble = mixture.bubble_point(z, pressure=pressure)
    except NoTwoPhase as error:
        raise NoTwoPhase(
            f"The feed cannot have a liquid fraction of {q:g} at {pressure / 1e5:.4g} bar. Change column.pressure "
            f"or feed.q, or give the feed's temperature and pressure. {error}"
        ) from None
    enthalpy = mixture.liquid_enthalpy(bubble.temperature, pressure, z) if mixture.has_enthalpy else None
    return FeedState(q, enthalpy, bubble.temperature, z, bubble.y)


def _latent_heat(mixture: Mixture, z: Array, pressure: float, saturated: FeedState) -> float:
    """The enthalpy of the feed at its dew point less that at its bubble point, J/mol."""
    try:
        other = _at_liquid_fraction(mixture, z, pressure, 1.0 - saturated.q)
    except NoTwoPhase:
        # A feed with a permanent gas has no bubble point. Its superheat boils the liquid on the feed tray.
        heavy = np.ascontiguousarray(saturated.x)
        vapour = mixture.vapour(saturated.temperature, pressure, saturated.y).partial_enthalpies
        return float(heavy @ vapour) - mixture.liquid_enthalpy(saturated.temperature, pressure, heavy)
    assert other.enthalpy is not None
    assert saturated.enthalpy is not None
    return abs(other.enthalpy - saturated.enthalpy)
