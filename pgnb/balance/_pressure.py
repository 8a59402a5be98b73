"""The equation of the pressure balance, as one function of its quantities."""

from pgnb import _checks as check
from pgnb._checks import Quantity
from pgnb.balance._equation import check_load
from pgnb.balance._setup import Setup, Terms

_STIFF_FLUID = Setup(area=1.0, gravity=1.0, fluid="oil")  # whose density is given, and does not follow the pressure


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
    given = {"area": area, "gravity": gravity, "distortion": distortion, "quadratic_distortion": quadratic_distortion}
    given |= {"expansion": expansion, "temperature": temperature, "reference_temperature": reference_temperature}
    given |= {"oil_density": fluid_density, "surface_tension": surface_tension, "head": head}
    terms = Terms(_STIFF_FLUID, **given, air_density=air_density)
    across = terms.load_pressure(terms.buoyed(mass, mass_density))
    return across + terms.added(across) + residual_pressure
