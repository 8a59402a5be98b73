"""The clearance from the speed at which a piston sinks."""

import numpy as np

from pgnb import _checks as check
from pgnb._checks import InputError, Quantity
from pgnb.rgd._coefficient import FLOWS, Law, check_accommodation, check_pressures, viscosity_and_speed, with_law

__all__ = ["gap"]


def gap(
    *,
    fall_rate: Quantity,
    radius: Quantity,
    length: Quantity,
    inlet_pressure: Quantity,
    outlet_pressure: Quantity,
    gas: str = "N2",
    temperature: Quantity = 296.15,
    accommodation: Quantity = 0.9,
    viscosity: Quantity | None = None,
    flow: str = "rarefied",
) -> Quantity:
    """The width of the straight gap that passes the mass flow π R² w ρ(P₁) of a piston sinking at speed w.

    Viscous flow gives h³ = 12 R P₁ η L w/(P₁² − P₀²), Eq. 20 of Jain et al. Rarefied flow adds slip at the walls,
    so a narrower gap passes the same gas; "rarefied" takes the G of Thakur et al., and "kinetic" that of the BGK
    equation. Pressures are absolute and the gas is ideal.

    >>> piston = {"fall_rate": 8e-8, "radius": 0.025, "length": 0.05, "inlet_pressure": 141e3, "outlet_pressure": 101e3}
    >>> round(gap(**piston, flow="viscous") * 1e9), round(gap(**piston) * 1e9)
    (676, 547)
    """
    check.one_of("flow", flow, FLOWS)
    check.within("fall rate", fall_rate, 1e-15, 10, "m/s")
    check.within("radius", radius, 1e-5, 1, "m")
    check.within("length", length, 1e-5, 10, "m")
    check_pressures(inlet_pressure, outlet_pressure)
    eta, speed = viscosity_and_speed(gas, temperature, viscosity)
    check_accommodation(accommodation)
    drop = inlet_pressure - outlet_pressure
    needed = radius * length * fall_rate * inlet_pressure / (speed * drop)  # h² times the mean of G
    high, low = inlet_pressure / (eta * speed), outlet_pressure / (eta * speed)  # δ for each metre of gap
    if flow == "viscous":
        return (12 * needed / (high + low)) ** (1 / 3)
    return with_law(flow, _slipping, accommodation, needed, high, low)


def _slipping(law: Law, needed: Quantity, high: Quantity, low: Quantity) -> Quantity:
    h = np.sqrt(needed / 2)
    low = np.minimum(low, high * (1 - 1e-5))  # a smaller difference of the integrals would be rounding error
    for _ in range(100):
        ratio = needed / (h * h * law.mean(low * h, high * h))
        h = h * ratio**0.4  # h² G grows as h² to h³
        if np.all(np.abs(ratio - 1) < np.maximum(1e-13 * high / (high - low) * (1 + 1 / (high * h)), 1e-15)):
            return h
    raise InputError("The gap for this fall rate did not converge.")
