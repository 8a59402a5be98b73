"""The equation of the pressure balance, conventional mass, and an estimate of gravity."""

import math

import numpy as np

from pgnb import _checks as check
from pgnb._checks import Quantity, nominal

STANDARD_GRAVITY = 9.80665


def pressure(
    *,
    mass: Quantity,
    mass_density: Quantity,
    air_density: Quantity,
    gravity: Quantity,
    area: Quantity,
    distortion: Quantity = 0.0,
    expansion: Quantity = 0.0,
    temperature: Quantity = 293.15,
    reference_temperature: Quantity = 293.15,
    fluid_density: Quantity = 0.0,
    head: Quantity = 0.0,
    quadratic_distortion: Quantity = 0.0,
    surface_tension: Quantity = 0.0,
    residual_pressure: Quantity = 0.0,
) -> Quantity:
    """p = (m g (1 − ρ_a/ρ_m) + σ C)/(A₀ (1 + b₁ p + b₂ p²)(1 + α (T − T_ref))) + (ρ_f − ρ_a) g h + p_res.

    `mass` is true mass. `expansion` is of the area. `head` is the height of the balance's reference level above
    the device. The result is a gauge pressure; for absolute mode give no air density, and the residual pressure.

    >>> round(pressure(mass=1e2 / 9.80665, mass_density=8000, air_density=0, gravity=9.79, area=1e-4), 2)
    998302.17
    """
    check_load(mass, mass_density, air_density)
    check.positive("gravity", gravity, "m/s²")
    check.positive("area", area, "m²")
    check.non_negative("surface tension", surface_tension, "N/m")
    check.non_negative("density of the fluid", fluid_density, "kg/m³")
    check.finite("head", head, "m")
    check.finite("residual pressure", residual_pressure, "Pa")
    force = mass * gravity * (1 - air_density / mass_density) + surface_tension * circumference(area)
    rigid = force / (area * thermal_growth(expansion, temperature, reference_temperature))
    check_distortion(rigid, distortion, quadratic_distortion)
    return (
        distorted(rigid, distortion, quadratic_distortion)
        + (fluid_density - air_density) * gravity * head
        + residual_pressure
    )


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
