"""What each method of measuring clearance reports for one gap that varies round the circumference.

The gap is h(φ) = h₀ (1 + e cos φ + o cos 2φ): a piston off centre by e h₀, in a bore that is oval by o h₀.
"""

import math
from dataclasses import dataclass

import numpy as np

from pgnb import _checks as check
from pgnb._checks import Array, InputError
from pgnb._result import Result, unit
from pgnb.rgd._coefficient import FLOWS, LAWS, check_accommodation, check_pressures, viscosity_and_speed

__all__ = ["Readings", "capacitance_gap", "gap", "readings"]

_ANGLES = (np.arange(360) + 0.5) * math.pi / 360  # half a turn is enough, by symmetry


@dataclass(frozen=True)
class Readings(Result):
    """The clearance that each method would report, if it took the gap to be even."""

    dimensions: float = unit("m")
    capacitance: float = unit("m")
    viscous_fall_rate: float = unit("m")
    slipping_fall_rate: float = unit("m")
    heydemann_welch: float = unit("m")
    slipping_heydemann_welch: float = unit("m", default=math.nan)


def gap(*, angle: Array, mean_gap: float, eccentricity: float = 0.0, ovality: float = 0.0) -> Array:
    """h(φ), for angles in radians."""
    check.within("mean gap", mean_gap, 1e-10, 1e-2, "m")
    check.within("eccentricity", eccentricity, -1, 1)
    check.within("ovality", ovality, -1, 1)
    shape = 1 + eccentricity * np.cos(_ANGLES) + ovality * np.cos(2 * _ANGLES)
    if shape.min() < 1e-3:
        raise InputError(
            f"With an eccentricity of {eccentricity:g} and an ovality of {ovality:g} the parts touch, at "
            f"{math.degrees(_ANGLES[shape.argmin()]):.0f}° round the bore."
        )
    return mean_gap * (1 + eccentricity * np.cos(angle) + ovality * np.cos(2 * angle))


def capacitance_gap(*, mean_gap: float, eccentricity: float = 0.0, ovality: float = 0.0) -> float:
    """1/⟨1/h⟩, the even gap with the same capacitance. It is greatest for a centred piston in a round bore."""
    return float(1 / np.mean(1 / gap(angle=_ANGLES, mean_gap=mean_gap, eccentricity=eccentricity, ovality=ovality)))


def readings(
    *,
    mean_gap: float,
    eccentricity: float = 0.0,
    ovality: float = 0.0,
    closure: float = 0.3,
    inlet_pressure: float = 201_325.0,
    outlet_pressure: float = 101_325.0,
    gas: str = "N2",
    accommodation: float = 0.9,
    flow: str = "rarefied",
) -> Readings:
    """Dimensions see ⟨h⟩, capacitance 1/⟨1/h⟩ and viscous flow ⟨h³⟩^⅓.

    `slipping_fall_rate` is what the viscous formula makes of the real `flow`, which is as in `fall_rate.gap`.
    `heydemann_welch` is the straight line through ⟨h³⟩^⅓, extended to zero, as a control pressure closes the gap
    evenly by `closure` h₀, or until the parts touch. It is for a gas that does not slip; `slipping_heydemann_welch` is
    the same line through the cube roots of the real flow. Gas is taken to flow along the axis only.

    >>> round(readings(mean_gap=1e-6, eccentricity=0.6).capacitance * 1e9)
    800
    """
    h = gap(angle=_ANGLES, mean_gap=mean_gap, eccentricity=eccentricity, ovality=ovality)
    check.within("share of the gap that the control pressure closes", closure, 1e-3, 1)
    check_pressures(inlet_pressure, outlet_pressure)
    check.one_of("flow", flow, FLOWS)
    check_accommodation(accommodation)
    closed = np.linspace(0, min(closure * mean_gap, float(h.min())), 11)
    left = np.maximum(h - closed[:, None], 1e-6 * mean_gap)  # a flow law needs some gap

    eta, speed = viscosity_and_speed(gas, 296.15, None)
    high, low = inlet_pressure * left / (eta * speed), outlet_pressure * left / (eta * speed)
    low = np.minimum(low, high * (1 - 1e-5))  # as in `fall_rate.gap`
    viscous = (high + low) / 12  # the mean of G = δ/6
    real = viscous if flow == "viscous" else LAWS[flow](accommodation).mean(low, high)
    roots = [np.cbrt(np.mean(left**3 * gain, axis=1)) for gain in (1.0, real / viscous)]
    extended = [float(np.polynomial.Polynomial.fit(root, closed, 1)(0.0)) for root in roots]
    electric = capacitance_gap(mean_gap=mean_gap, eccentricity=eccentricity, ovality=ovality)
    return Readings(float(h.mean()), electric, float(roots[0][0]), float(roots[1][0]), *extended)
