"""The Poiseuille coefficient G of a plane channel, and the gas properties that go with it."""

import math
from collections.abc import Callable

import numpy as np
from uncertainties import UFloat, wrap

from pgnb import _checks as check
from pgnb import gases
from pgnb._checks import Array, Quantity
from pgnb.rgd._kinetic import Kinetic

FLOWS = ("rarefied", "kinetic", "viscous")
FLOOR, JOIN = 2.13e-3, 0.45  # the paper's G is constant below the first δ, and changes formula at the second
SLIP = 1.018
_ROOT_PI = math.sqrt(math.pi)
_BATCH = 500  # values of α worked on at once, since each has a table of the kinetic G


def poiseuille_coefficient(delta: Quantity, *, accommodation: Quantity = 1.0, flow: str = "rarefied") -> Quantity:
    """G(δ, α), for the rarefaction parameter δ = P h/(η v) and an accommodation coefficient α from 0.01 to 1.

    "rarefied" is the fit of Thakur, Yadav and Kumar, Eqs. 3b to 3d, in which accommodation counts once, as
    1.772 (1 − α)/α. For α < 1 it is too low in thin gas. "kinetic" solves the BGK equation, within 10⁻⁶ of G, and
    is held constant below δ = 10⁻⁴. "viscous" is δ/6.

    >>> round(poiseuille_coefficient(10), 3)
    2.782
    >>> [round(poiseuille_coefficient(0.01, accommodation=0.9, flow=flow), 3) for flow in ("rarefied", "kinetic")]
    [3.247, 3.557]
    """
    check.one_of("flow", flow, FLOWS)
    check.non_negative("rarefaction parameter", delta)
    check_accommodation(accommodation)
    d = np.asarray(delta, dtype=float)
    if flow == "kinetic":
        return with_law(flow, lambda law, d: law(d), accommodation, d)
    if flow == "viscous":
        result: Quantity = d / 6 + np.zeros(np.shape(accommodation))
        return result if result.ndim else float(result)
    d = np.maximum(d, FLOOR)
    result = np.where(d < JOIN, _thin(np.minimum(d, JOIN)), _dense(d))
    return (result if result.ndim else float(result)) + specular(accommodation)


def check_accommodation(accommodation: Quantity) -> None:
    check.within("accommodation coefficient", accommodation, 0.01, 1)


def check_viscosity(viscosity: Quantity) -> None:
    check.within("viscosity", viscosity, 1e-7, 1e-2, "Pa s")


def specular(accommodation: Quantity) -> Quantity:
    return 1.772 * (1 - accommodation) / accommodation


def _thin(d: Quantity) -> Quantity:
    return 0.376 - np.log(d) * (1 / _ROOT_PI + 1.77 * d) + d * (2.12 * d - 0.584)


def _dense(d: Quantity) -> Quantity:
    return d / 6 + SLIP + 0.61 * np.exp(-0.7 * np.log(d)) - 0.24 / d


def _integral(delta: Quantity) -> Quantity:
    """An antiderivative of the paper's G at α = 1."""
    d = np.clip(delta, FLOOR, JOIN)
    thin = d * (0.376 + (1 - np.log(d)) / _ROOT_PI) + d**2 * (0.4425 - 0.292 - 0.885 * np.log(d)) + 2.12 * d**3 / 3
    d = np.maximum(delta, JOIN)
    dense = d**2 / 12 + SLIP * d + 0.61 * d**0.3 / 0.3 - 0.24 * np.log(d)
    return _thin(FLOOR) * np.minimum(delta, FLOOR) + thin + dense


class Fit:
    """The paper's G for the solvers: for one α, or for a flat array of them that runs along the last axis of δ."""

    def __init__(self, accommodation: Quantity) -> None:
        self._specular = specular(accommodation)

    def __call__(self, delta: Array) -> Array:
        """The two formulas meet with a step of 0.16 %, across which an iteration could hop for ever. Here the step
        is a ramp over δ = 0.449 to 0.451, which has the same integral.
        """
        result = _dense(np.maximum(delta, 0.4))
        low = delta < JOIN + 0.001
        if low.any():
            d = np.maximum(delta[low], FLOOR)
            share = np.minimum((JOIN + 0.001 - d) / 0.002, 1)
            result[low] = share * _thin(d) + (1 - share) * result[low]
        return result + self._specular

    def mean(self, low: Quantity, high: Quantity) -> Quantity:
        """The mean of G between two δ."""
        return (_integral(high) - _integral(low)) / (high - low) + self._specular


Law = Fit | Kinetic
LAWS: dict[str, type[Law]] = {"rarefied": Fit, "kinetic": Kinetic}


def with_law(flow: str, function: Callable[..., Quantity], accommodation: Quantity, *values: Quantity) -> Quantity:
    """`function(law, *values)` for a flow with slip, on floats, arrays or `uncertainties` numbers."""
    if any(isinstance(value, UFloat) for value in (accommodation, *values)):
        return wrap(lambda *plain: with_law(flow, function, *plain))(accommodation, *values)
    if not np.ndim(accommodation):
        result = function(LAWS[flow](accommodation), *values)
        return result if np.ndim(result) else float(result)
    arrays = np.broadcast_arrays(accommodation, *values)
    table, result = np.array(arrays).reshape(len(arrays), -1), [np.empty(0)]
    for start in range(0, table.shape[1], _BATCH):
        alpha, *part = table[:, start : start + _BATCH]
        result.append(function(LAWS[flow](alpha), *part))
    return np.concatenate(result).reshape(arrays[0].shape)


def viscosity_and_speed(gas: str, temperature: Quantity, viscosity: Quantity | None) -> tuple[Quantity, Quantity]:
    """η, which is the gas's own unless given, and the most probable molecular speed v = √(2 R T/M)."""
    own = gases.viscosity(gas, temperature=temperature)
    if viscosity is not None:
        check_viscosity(viscosity)
    speed = (2 * gases.GAS_CONSTANT * temperature / gases.molar_mass(gas)) ** 0.5
    return own if viscosity is None else viscosity, speed


def check_pressures(inlet: Quantity, outlet: Quantity) -> None:
    check.within("inlet pressure", inlet, 1e-6, 1e9, "Pa")
    check.non_negative("outlet pressure", outlet, "Pa")
    message = "The inlet pressure, {:.10g} Pa, must be above the outlet pressure, {:.10g} Pa. Both are absolute."
    check.refuse(check.nominal(inlet) <= check.nominal(outlet), message, inlet, outlet)
    if check.anywhere(check.nominal(inlet) > 2e6):
        check.warn("Above 2 MPa the gas is no longer ideal: its density or viscosity is off by 1 % or more here.")
