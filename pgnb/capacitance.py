"""The gap from the capacitance between piston and cylinder, by the method of Bowers and Olson."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pgnb import _checks as check
from pgnb import gases, gum
from pgnb._checks import Array, InputError, Quantity, nominal
from pgnb._result import Result, hidden, unit
from pgnb.geometry import checked_gap
from pgnb.gum._budget import linear_budget
from pgnb.gum._inputs import Uncertainty, error_of, is_uncertain, restated, standard, take_errors

__all__ = [
    "Distortion",
    "Measurement",
    "Uncertainties",
    "distortion",
    "gap",
    "mean_pressure",
    "measure",
    "of_profile",
    "pressure_along",
]

EPSILON_0 = 8.8541878188e-12  # F/m, CODATA 2022
_IN_FARADS = ("resolution", "bridge")


@dataclass(frozen=True, kw_only=True)
class Uncertainties(Result):
    """Standard uncertainties of the method. The defaults are those of Bowers and Olson, section VI.

    The paper prints 0.0064 for the repeatability, but its Table I follows from 0.00064. One that is given as
    a number with sources is shared by every result that it goes into; a plain one is a new source each time.
    `resolution` and `bridge` are in F, and `length` in m. The others are shares of their quantities.
    """

    resolution: Uncertainty = unit("F", default=1e-12)
    bridge: Uncertainty = unit("F", default=3e-12)
    repeatability: Uncertainty = unit("of the capacitance", default=0.00064)
    stray: Uncertainty = unit("of the stray", default=0.1)
    diameter: Uncertainty = unit("of the diameter", default=1e-5)
    length: Uncertainty = unit("m", default=0.05e-3)
    gap_pressure: Uncertainty = unit("of the inlet pressure", default=0.25)

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            words = name.replace("_", " ")
            size = 0.0 if is_uncertain(value) else value
            check.within(f"uncertainty of the {words}", size, 0, 1)

    def of_reading(self, capacitance: Quantity) -> Quantity:
        """u(C_T)."""
        resolution, bridge = standard(self.resolution, "reading", "F"), standard(self.bridge, "bridge", "F")
        repeatability = standard(self.repeatability, "repeatability", "relative")
        return (resolution**2 + bridge**2 + (repeatability * capacitance) ** 2) ** 0.5


_PAPER = Uncertainties()


def _given(uncertainties: Uncertainties, **values: Any) -> tuple[Uncertainties, list[Any]]:
    """The uncertainties, with those that the values have themselves; and the plain values."""
    if uncertainties is _PAPER:
        check.warn(
            "No uncertainties are given, so those of Bowers and Olson's apparatus are taken. Give your own, or "
            "capacitance.Uncertainties() to choose theirs."
        )
    plain, own = take_errors(values, None)
    return replace(uncertainties, **own), list((values | plain).values())


def _share_of(value: float, given: Uncertainty, what: str, **options: Any) -> gum.Input:
    """The input whose uncertainty is given as a share of this value."""
    share = error_of(given, what, unit="relative", of=value)
    return restated(share, **{"value": value, "u": share.u * abs(value), "relative": True, **options})


def mean_pressure(*, inlet_pressure: Quantity, outlet_pressure: Quantity) -> Quantity:
    """The mean pressure in an even gap: Eq. 6, written so that it holds for equal pressures too."""
    check.non_negative("outlet pressure", outlet_pressure, "Pa")
    check.finite("inlet pressure", inlet_pressure, "Pa")
    message = "The inlet pressure, {:g} Pa, is below the outlet pressure, {:g} Pa. Both are absolute."
    check.refuse(nominal(inlet_pressure) < nominal(outlet_pressure), message, inlet_pressure, outlet_pressure)
    total = inlet_pressure + outlet_pressure
    return 2 / 3 * (total - inlet_pressure * (outlet_pressure / (total + 1e-100)))


def pressure_along(*, fraction: Quantity, inlet_pressure: Quantity, outlet_pressure: Quantity) -> Quantity:
    """The pressure at a `fraction` of the way along an even gap, in viscous flow of an ideal gas."""
    check.within("fraction of the gap's length", fraction, 0, 1)
    return (inlet_pressure**2 * (1 - fraction) + outlet_pressure**2 * fraction) ** 0.5


def gap(
    *,
    capacitance: Quantity,
    stray: Quantity,
    diameter: Quantity,
    length: Quantity,
    inlet_pressure: Quantity,
    outlet_pressure: Quantity,
    gas: str = "N2",
    exact: bool = False,
) -> Quantity:
    """h = π D L K ε₀/C (Eq. 4), or with `exact` h = (D/2)(exp(2π K ε₀ L/C) − 1) (Eq. 3), larger by the share h/D.

    C is `capacitance` less `stray`, and K is the gas's permittivity at the mean pressure in the gap.

    >>> pg28 = {"capacitance": 16523e-12, "stray": 127.2e-12, "diameter": 0.02068, "length": 0.0424}
    >>> round(float(gap(**pg28, inlet_pressure=124.8e3, outlet_pressure=101e3)) * 1e9, 1)
    1488.5
    """
    pressure = mean_pressure(inlet_pressure=inlet_pressure, outlet_pressure=outlet_pressure)
    return _gap(capacitance, stray, diameter, length, gases.permittivity(gas, pressure=pressure), exact)


def _gap(
    total: Quantity, stray: Quantity, diameter: Quantity, length: Quantity, k: Quantity, exact: bool = False
) -> Quantity:
    check.within("total capacitance", total, 1e-15, 1, "F")
    check.non_negative("stray capacitance", stray, "F")
    check.within("diameter", diameter, 1e-5, 1, "m")
    check.within("length", length, 1e-5, 10, "m")
    in_pf = nominal(stray) * 1e12, nominal(total) * 1e12
    message = "The stray capacitance, {:g} pF, must be less than the total capacitance, {:g} pF."
    check.refuse(in_pf[0] >= in_pf[1], message, *in_pf)
    exponent = 2 * math.pi * k * EPSILON_0 * length / (total - stray)
    message = "The gap's capacitance, {:g} pF, is too small: the bore would be several times as wide as the piston."
    check.refuse(nominal(exponent) > 1.5, message, in_pf[1] - in_pf[0])
    if not exact and check.anywhere(nominal(exponent) > 0.01):
        check.warn("The gap is not thin beside the diameter: the thin-gap h is low by 0.5 % or more.")
    return diameter / 2 * (np.expm1(exponent) if exact else exponent)


@dataclass(frozen=True)
class Measurement(Result):
    """One reading worked through: the thin-gap and exact h, what went into them, and the budget of `gap`."""

    gap: float = unit("m")
    exact_gap: float = unit("m")
    gap_capacitance: float = unit("F")
    u_gap_capacitance: float = unit("F")
    mean_pressure: float = unit("Pa")
    permittivity: float = unit("")
    budget: gum.Budget = hidden()


def measure(
    *,
    capacitance: float,
    stray: float,
    diameter: float,
    length: float,
    inlet_pressure: float,
    outlet_pressure: float,
    gas: str = "N2",
    uncertainties: Uncertainties = _PAPER,
) -> Measurement:
    """The gap with its budget (Eqs. 12 and 13)."""
    u, (stray, diameter, length) = _given(uncertainties, stray=stray, diameter=diameter, length=length)
    pressure = mean_pressure(inlet_pressure=inlet_pressure, outlet_pressure=outlet_pressure)
    k, u_k = _permittivity(gas, pressure, inlet_pressure, u)
    exact = _gap(capacitance, stray, diameter, length, k, True)
    inputs = {
        "reading": error_of(u.resolution, "reading", capacitance, unit="F", kind="A", source="capacitance"),
        "bridge": error_of(u.bridge, "bridge", unit="F", of=capacitance, source="capacitance"),
        "repeatability": restated(
            _share_of(capacitance, u.repeatability, "repeatability", unit="F", source="capacitance"),
            value=0.0,
            relative=False,
        ),
        "stray": _share_of(stray, u.stray, "stray capacitance", unit="F"),
        "diameter": _share_of(diameter, u.diameter, "diameter", unit="m"),
        "length": error_of(u.length, "length", length, unit="m"),
        "permittivity": restated(
            error_of(u.gap_pressure, "pressure in the gap", unit="relative"), value=k, u=u_k, unit=""
        ),
    }

    def model(reading: Quantity, bridge: Quantity, repeatability: Quantity, **x: Quantity) -> Quantity:
        return _gap(reading + bridge + repeatability, x["stray"], x["diameter"], x["length"], x["permittivity"])

    budget = gum.budget(model, inputs)
    u_gap = math.hypot(u.of_reading(capacitance), inputs["stray"].u)
    return Measurement(budget.value, exact, capacitance - stray, u_gap, pressure, k, budget)


def _permittivity(gas: str, pressure: Quantity, inlet: Quantity, u: Uncertainties) -> tuple[Quantity, Quantity]:
    """K, and the uncertainty that it has from not knowing which pressure stands for the gap."""
    k = gases.permittivity(gas, pressure=pressure)
    slope = gases.permittivity(gas, pressure=pressure + 1.0) - k
    return k, slope * standard(u.gap_pressure, "pressure in the gap", "relative") * inlet


@dataclass(frozen=True, eq=False)
class Distortion(Result):
    """The line of h against gauge pressure, and the distortion coefficients that follow from its slope.

    `budget` is that of b₁.
    """

    b_h: float = unit("1/Pa")
    u_b_h: float = unit("1/Pa")
    b1: float = unit("1/Pa")
    u_b1: float = unit("1/Pa")
    gap_at_zero: float = unit("m")
    slope: float = unit("m/Pa")
    gaps: Array = unit("m")
    u_gaps: Array = unit("m")
    budget: gum.Budget = hidden(default=None)


def distortion(
    *,
    pressure: ArrayLike,
    capacitance: ArrayLike,
    stray: ArrayLike,
    diameter: float,
    length: float,
    piston_distortion: float,
    ambient_pressure: float = 101e3,
    gas: str = "N2",
    uncertainties: Uncertainties = _PAPER,
    used: ArrayLike | None = None,
) -> Distortion:
    """b_h = (dh/dp)/r and b₁ = 2 b_p + b_h (Eqs. 10 and 11), from readings at several gauge pressures.

    `piston_distortion` is b_p, of the radius, and is taken as known to 10 % unless it has an uncertainty of its own.
    u(b_h) is by Eq. 16, from the lowest and highest pressure, with the slope's Type A uncertainty when there are more
    than two readings. Eq. 16 leaves out the length and the stray, which count if they are given with their sources.
    Any uncertainty that is given so is one error in all the readings.
    """
    u, (stray, diameter, length) = _given(uncertainties, stray=stray, diameter=diameter, length=length)
    plain, own = take_errors({"b_p": piston_distortion}, None)
    piston_distortion = plain.get("b_p", piston_distortion)
    p, total, strays = check.columns(pressure=pressure, capacitance=capacitance, stray=stray)
    check.non_negative("gauge pressure", p, "Pa")
    check.within("piston's distortion coefficient", piston_distortion, -1e-9, 1e-9, "1/Pa")
    keep = np.flatnonzero(check.row_mask(used, len(p)))
    if len(keep) < 2 or np.ptp(p[keep]) < 1:
        raise InputError("The distortion needs readings at two different pressures or more.")
    inlet = p + ambient_pressure
    k, u_k = _permittivity(gas, mean_pressure(inlet_pressure=inlet, outlet_pressure=ambient_pressure), inlet, u)
    gaps = _gap(total, strays, diameter, length, k)
    c, u_c = total - strays, u.of_reading(total)
    of_stray = error_of(u.stray, "stray capacitance", unit="relative", of=float(strays.mean()))
    of_length = error_of(u.length, "length", length, unit="m")
    relative = (u_c**2 + (of_stray.u * strays) ** 2) / c**2 + (u_k / k) ** 2 + (of_length.u / length) ** 2
    relative += standard(u.diameter, "diameter", "relative", diameter) ** 2

    line = gum.fit(p[keep], gaps[keep], u_y=None if len(keep) > 2 else gaps.mean())
    intercept, slope = line.coefficients
    ends = keep[[p[keep].argmin(), p[keep].argmax()]]
    factor = 2 * math.pi * length * EPSILON_0 / (c[ends].mean() * np.ptp(p[ends]))
    # Eq. 16 takes each reading's errors as its own. One that comes with its sources is the same in all of them.
    shared = [
        name for name in ("resolution", "bridge", "repeatability", "gap_pressure") if is_uncertain(getattr(u, name))
    ]
    own_u = replace(u, **dict.fromkeys(shared, 0.0))
    own_c, own_k = own_u.of_reading(total), u_k * bool(own_u.gap_pressure)
    type_b = factor * math.hypot(*own_k[ends], *(own_c[ends] * k[ends].mean() / c[ends].mean()))
    b_h = slope.n / (diameter / 2)
    rows = {"readings": (gum.Input(0, type_b, unit="1/Pa"), 1.0)}
    if len(keep) > 2:
        rows["fit"] = (gum.Input.from_number(slope, unit="m/Pa", kind="A"), 2 / diameter)
    if is_uncertain(u.length):
        rows["length"] = (of_length, b_h / length)
    if is_uncertain(u.stray):
        rows["stray"] = (of_stray, 2 / diameter * np.polyfit(p[keep], (gaps * strays / c)[keep], 1)[0])
    for name in shared:
        error = error_of(getattr(u, name), name.replace("_", " "), unit="F" if name in _IN_FARADS else "relative")
        if name == "gap_pressure":
            moved = gaps * u_k / k / (error.u or 1.0)
        else:
            moved = -gaps / c * (1.0 if name in _IN_FARADS else total)
        rows[name] = (error, 2 / diameter * np.polyfit(p[keep], moved[keep], 1)[0])
    u_b_h = _linear(b_h, rows).u
    rows["b_p"] = (error_of(own.get("b_p", 0.1 * abs(piston_distortion)), "b_p", piston_distortion, unit="1/Pa"), 2.0)
    budget = _linear(2 * piston_distortion + b_h, rows)
    return Distortion(b_h, u_b_h, budget.value, budget.u, intercept.n, slope.n, gaps, gaps * np.sqrt(relative), budget)


def _linear(value: float, rows: dict[str, tuple[gum.Input, float]]) -> gum.Budget:
    inputs, slopes = {name: row[0] for name, row in rows.items()}, {name: row[1] for name, row in rows.items()}
    return linear_budget(value, inputs, slopes)


def of_profile(
    *, position: ArrayLike, piston_radius: ArrayLike, cylinder_radius: ArrayLike, permittivity: float = 1.0
) -> float:
    """The capacitance of a centred, shaped gap: 2π K ε₀ ∫ dx/ln(R/r), without fringe fields.

    The radii are straight between points. There ∫ dx/h is exact, and h/ln(R/r), which is nearly r, is averaged in ln h.
    """
    x, r, bore = checked_gap(position, piston_radius, cylinder_radius)
    check.positive("permittivity", permittivity)
    h = bore - r
    growth = np.log(h[1:] / h[:-1])
    growth[growth == 0] = 1e-200
    mean = np.zeros(len(growth))
    for node, weight in zip(*np.polynomial.legendre.leggauss(6), strict=True):
        share = np.expm1(growth * (node + 1) / 2) / np.expm1(growth)
        local = h[:-1] + share * np.diff(h)
        mean += weight / 2 * local / np.log1p(local / (r[:-1] + share * np.diff(r)))
    return (
        2 * math.pi * permittivity * EPSILON_0 * float(np.sum(np.diff(x) / h[:-1] * growth / np.expm1(growth) * mean))
    )
