"""The parts of the balance's equation, conventional mass, and an estimate of gravity."""

import math

import numpy as np

from pgnb import _checks as check
from pgnb._checks import Quantity, nominal

STANDARD_GRAVITY = 9.80665


def check_load(mass: Quantity, mass_density: Quantity, air_density: Quantity) -> None:
    check.positive("mass", mass, "kg")
    check.positive("density of the masses", mass_density, "kg/m³")
    check.non_negative("air density", air_density, "kg/m³")
    message = "Masses of density {:g} kg/m³ would float in air of {:g} kg/m³."
    check.refuse(nominal(mass_density) <= nominal(air_density), message, mass_density, air_density)


def circumference(area: Quantity) -> Quantity:
    return (4 * math.pi * area) ** 0.5


def thermal_growth(expansion: Quantity, temperature: Quantity, reference: Quantity) -> Quantity:
    check.within("temperature", temperature, 150, 600, "K")
    check.within("reference temperature", reference, 150, 600, "K")
    check.within("thermal expansion coefficient", expansion, -1e-3, 1e-3, "1/K")
    return 1 + expansion * (temperature - reference)


def check_distortion(p: Quantity, b1: Quantity, b2: Quantity) -> None:
    check.finite("distortion coefficient", b1, "1/Pa")
    check.finite("quadratic distortion coefficient", b2, "1/Pa²")
    check.within("pressure", p, 1e-9, 1e11, "Pa")
    size = abs(nominal(b1) * nominal(p)) + abs(nominal(b2) * nominal(p) ** 2)
    message = "The distortion would change the area by {:.3g} % at {:.4g} Pa. Check b₁, b₂ and their units."
    check.refuse(size > 0.05, message, 100 * size, p)


def distorted(rigid: Quantity, b1: Quantity, b2: Quantity) -> Quantity:
    """The root of p (1 + b₁ p + b₂ p²) = rigid, by Newton's method; the last step carries the uncertainties."""

    target, c1, c2 = nominal(rigid), nominal(b1), nominal(b2)
    p = target
    for _ in range(4):
        slope = 1 + p * (2 * c1 + 3 * c2 * p)
        p = p - (p * (1 + p * (c1 + c2 * p)) - target) / slope
    return p - (p * (1 + p * (b1 + b2 * p)) - rigid) / (1 + p * (2 * c1 + 3 * c2 * p))


def check_density(density: Quantity) -> None:
    check.within("density of the masses", density, 10, 3e4, "kg/m³")


def true_mass(*, conventional_mass: Quantity, density: Quantity) -> Quantity:
    """The mass that balances `conventional_mass` of density 8000 kg/m³ in air of 1.2 kg/m³."""
    check_density(density)
    return conventional_mass * (1 - 1.2 / 8000) / (1 - 1.2 / density)


def local_gravity(*, latitude: Quantity, height: Quantity) -> Quantity:
    """The WELMEC estimate, from the latitude in degrees and the height above sea level. Good to tens of ppm.

    >>> round(float(local_gravity(latitude=0, height=0)), 6)
    9.780318
    """
    check.within("latitude", latitude, -90, 90, "degrees")
    check.within("height above sea level", height, -1000, 9000, "m")
    phi = latitude * (math.pi / 180)
    return 9.780318 * (1 + 0.0053024 * np.sin(phi) ** 2 - 0.0000058 * np.sin(2 * phi) ** 2) - 3.085e-6 * height
