"""Distortion of a free piston and cylinder under pressure, by Lamé's thick-wall formulas."""

from dataclasses import dataclass

from pgnb import _checks as check
from pgnb._checks import Quantity, nominal
from pgnb._result import Result, unit

__all__ = ["MATERIALS", "Distortion", "Material", "distortion"]


@dataclass(frozen=True, kw_only=True)
class Material(Result):
    modulus: Quantity = unit("Pa")
    poisson_ratio: Quantity
    source: str = ""

    def __post_init__(self) -> None:
        check.positive("Young's modulus", self.modulus, "Pa")
        check.within("Poisson's ratio", self.poisson_ratio, 0, 0.5)


MATERIALS = {
    "tungsten carbide": Material(
        modulus=620e9,
        poisson_ratio=0.215,
        source="Nominal constants that give the piston coefficient of Bowers and Olson, who print neither.",
    ),
    "steel": Material(modulus=210e9, poisson_ratio=0.3, source="The design values of EN 1993-1-1, 3.2.6."),
}


@dataclass(frozen=True)
class Distortion(Result):
    """Relative change per pascal of the piston's radius, of the bore's radius, and of the effective area (b₁)."""

    piston: Quantity = unit("1/Pa")
    cylinder: Quantity = unit("1/Pa")
    area: Quantity = unit("1/Pa")


def distortion(*, piston: Material, cylinder: Material, bore_radius: Quantity, outer_radius: Quantity) -> Distortion:
    """b_p = (3ν − 1)/(2E), b_c = ((b² + a²)/(b² − a²) + ν)/(2E) and b₁ = b_p + b_c, with the gap at half the pressure.

    It holds for free deformation: not for a re-entrant or controlled-clearance cylinder.

    >>> carbide = MATERIALS["tungsten carbide"]
    >>> print(f"{distortion(piston=carbide, cylinder=carbide, bore_radius=0.005, outer_radius=0.01).piston:.3g}")
    -2.86e-13
    """
    check.positive("bore radius", bore_radius, "m")
    check.finite("outer radius", outer_radius, "m")
    message = "The cylinder's outer radius, {:g} m, must be greater than its bore radius, {:g} m."
    check.refuse(nominal(outer_radius) <= nominal(bore_radius), message, outer_radius, bore_radius)
    b_p = rod_strain(piston.poisson_ratio, side=0.5, end=1) / piston.modulus
    b_c = ring_strains(cylinder.poisson_ratio, outer_radius / bore_radius, bore=0.5)[0] / cylinder.modulus
    return Distortion(b_p, b_c, b_p + b_c)


def rod_strain(poisson_ratio: Quantity, *, side: Quantity, end: Quantity) -> Quantity:
    """E Δr/r of a rod under even pressures on its side and on its ends."""
    return poisson_ratio * end - (1 - poisson_ratio) * side


def ring_strains(
    poisson_ratio: Quantity, ratio: Quantity, *, bore: Quantity, outside: Quantity = 0.0, end: Quantity = 0.0
) -> tuple[Quantity, Quantity]:
    """E Δr/r at the bore and at the outside of a ring under even pressures. `ratio` is that of the two radii."""
    square = ratio**-2
    even, falling = (bore * square - outside) / (1 - square), (bore - outside) / (1 - square)
    shared = (1 - poisson_ratio) * even + poisson_ratio * end
    return shared + (1 + poisson_ratio) * falling, shared + (1 + poisson_ratio) * falling * square
