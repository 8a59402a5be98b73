"""Liquids whose density and viscosity rise with pressure. Pressures are above ambient."""

from dataclasses import dataclass

from pgnb import _checks as check
from pgnb._checks import Quantity
from pgnb._result import Result, unit

__all__ = ["NOMINAL_OIL", "Liquid"]


@dataclass(frozen=True, kw_only=True)
class Liquid(Result):
    """A liquid's constants at ambient pressure and at its working temperature. `pressure_viscosity` is d(ln η)/dp."""

    density: Quantity = unit("kg/m³")
    bulk_modulus: Quantity = unit("Pa")
    viscosity: Quantity = unit("Pa s")
    pressure_viscosity: Quantity = unit("1/Pa")
    source: str = ""

    def __post_init__(self) -> None:
        check.within("density of the liquid", self.density, 100, 2e4, "kg/m³")
        check.within("bulk modulus", self.bulk_modulus, 1e7, float("inf"), "Pa", allowed="1e+07 Pa or more")
        check.within("viscosity of the liquid", self.viscosity, 1e-5, 1e3, "Pa s")
        check.within("pressure coefficient of viscosity", self.pressure_viscosity, 0, 1e-7, "1/Pa")

    def density_at(self, pressure: Quantity) -> Quantity:
        """ρ = ρ₀ (1 + 10 p/K)^0.1, in kg/m³: Murnaghan's equation, for a bulk modulus of K + 10 p.

        >>> round(NOMINAL_OIL.density_at(200e6), 1)
        993.7
        """
        _check_pressure(pressure)
        return compressed(self, pressure)

    def viscosity_at(self, pressure: Quantity) -> Quantity:
        """η = η₀ (1 + a p/9)⁹, in Pa s.

        >>> round(NOMINAL_OIL.viscosity_at(200e6), 3)
        0.37
        """
        _check_pressure(pressure)
        return self.viscosity * (1 + self.pressure_viscosity * pressure / 9) ** 9

    def head(self, *, pressure: Quantity, height: Quantity, gravity: Quantity, air_density: Quantity = 0.0) -> Quantity:
        """(ρ − ρ_a) g h, in Pa: what a column adds at a device `height` below the level that is at `pressure`.

        ρ is the density halfway down the column. For absolute mode give no air density.

        >>> round(NOMINAL_OIL.head(pressure=200e6, height=0.1, gravity=9.80665, air_density=1.2), 1)
        973.3
        """
        check.within("head", height, -100, 100, "m")
        check.positive("gravity", gravity, "m/s²")
        check.non_negative("air density", air_density, "kg/m³")
        halfway = pressure + self.density_at(pressure) * gravity * height / 2
        return (self.density_at(halfway) - air_density) * gravity * height


def compressed(liquid: Liquid, pressure: Quantity) -> Quantity:
    """`Liquid.density_at` without its check, for an iteration whose pressures are known to be in range."""
    return liquid.density * (1 + 10 * pressure / liquid.bulk_modulus) ** 0.1


def _check_pressure(pressure: Quantity) -> None:
    check.within("pressure in the liquid", pressure, -9e5, 1e10, "Pa")
    if check.anywhere(check.nominal(pressure) > 1e9):
        check.warn("Above 1 GPa most oils freeze, and the formulas for density and viscosity are no guide.")


NOMINAL_OIL = Liquid(
    density=913.0,
    bulk_modulus=1.5e9,
    viscosity=21.6e-3,
    pressure_viscosity=16.7e-9,
    source="Nominal: round figures like those of sebacate, from no checked source.",
)
