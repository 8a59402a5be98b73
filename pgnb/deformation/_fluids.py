"""Liquids and gases in one form: the mass flow is −(π r h³/6) m dp/dx, with m = ρ/η for a liquid.

Each has a potential Φ(p) with a closed inverse, whose slope follows m so closely that the `friction`, Φ′/m, hardly
depends on the pressure. Φ then falls along the gap in proportion to ∫ friction dx/(r h³). The steep falls of pressure,
at the inlet for oil and at the outlet for gas, are all in that inverse. Φ is scaled to run from 0 to the pressure.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pgnb import _checks as check
from pgnb import gases, rgd
from pgnb._checks import Array, Quantity
from pgnb.liquids import Liquid, compressed

_LOG_DELTA = np.linspace(-10, 14, 4801)


class Oil(NamedTuple):
    """Φ ∝ ∫ dp/η."""

    liquid: Liquid

    def _scales(self, pressure: float) -> tuple[float, float]:
        z = max(self.liquid.pressure_viscosity * pressure / 9, 1e-30)
        return z, -math.expm1(-8 * math.log1p(z))

    def fraction(self, potential: Array, pressure: float) -> Array:
        z, span = self._scales(pressure)
        return np.expm1(np.log1p(-span * potential) / -8) / z

    def slope(self, fraction: Array, pressure: float) -> Array:
        """Φ′."""
        z, span = self._scales(pressure)
        return 8 * z / span / (1 + z * fraction) ** 9

    def friction(self, fraction: Array, gap: Array, pressure: float) -> tuple[Array, Quantity]:
        """Φ′/m, and the power of the gap that the flow grows as."""
        z, span = self._scales(pressure)
        return 8 * z / span * self.liquid.viscosity / compressed(self.liquid, fraction * pressure), 3.0

    def density(self, pressure: float) -> float:
        return self.liquid.density_at(pressure)


class Gas(NamedTuple):
    """An ideal gas, with m = 12 G/(v h) and Φ ∝ ∫ (p + `base`) dp. `base` allows for ambient pressure and slip."""

    viscosity: float
    speed: float
    ambient: float
    slip: Array
    base: float

    def fraction(self, potential: Array, pressure: float) -> Array:
        t = potential * (2 * self.base + pressure)
        return t / (self.base + np.sqrt(self.base**2 + t * pressure))

    def slope(self, fraction: Array, pressure: float) -> Array:
        return (self.base + fraction * pressure) / (self.base + pressure / 2)

    def friction(self, fraction: Array, gap: Array, pressure: float) -> tuple[Array, Quantity]:
        delta = (self.ambient + fraction * pressure) * gap / (self.viscosity * self.speed)
        g = delta / 6 + np.interp(np.log(delta), _LOG_DELTA, self.slip)
        return self.slope(fraction, pressure) * self.speed * gap / (12 * g), 2 + delta / (6 * g)

    def density(self, pressure: float) -> float:
        return 2 * (self.ambient + pressure) / self.speed**2


@lru_cache(maxsize=4)
def _slip(accommodation: float, flow: str) -> Array:
    """G − δ/6 at `_LOG_DELTA`. A table is quick, and has no step for the iteration to hop across."""
    if flow == "viscous":
        return np.zeros_like(_LOG_DELTA)
    delta = np.exp(_LOG_DELTA)
    return rgd.poiseuille_coefficient(delta, accommodation=accommodation, flow=flow) - delta / 6


def gas(name: str, *, temperature: float, ambient: float, accommodation: float, flow: str, gap: float) -> Gas:
    check.one_of("flow", flow, ("rarefied", "kinetic", "viscous"))
    check.within("accommodation coefficient", accommodation, 0.01, 1)
    viscosity = gases.viscosity(name, temperature=temperature)
    speed = math.sqrt(2 * gases.GAS_CONSTANT * temperature / gases.molar_mass(name))
    slip = _slip(accommodation, flow)
    slipping = 6 * float(np.interp(0, _LOG_DELTA, slip)) * viscosity * speed / gap  # the pressure where slip matters
    return Gas(viscosity, speed, ambient, slip, ambient + slipping + 1e-100)
