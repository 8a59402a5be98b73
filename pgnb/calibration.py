"""A gauge's effective area from a reference standard: a manometer (Welch et al.) or another balance."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from uncertainties import UFloat, covariance_matrix
from uncertainties.core import Variable

from pgnb import _checks as check
from pgnb import gases, gum
from pgnb._checks import Array, InputError, Quantity
from pgnb._result import Result, hidden, unit
from pgnb.balance import Setup
from pgnb.balance._equation import thermal_growth

__all__ = ["AreaFit", "Areas", "cross_float", "fit_area", "from_manometer", "manometer_area", "normalised_error"]

Common = Mapping[str, tuple[gum.Input, Array]]
"""Errors that all the points share: for each, the input and every point's sensitivity to it."""


@dataclass(frozen=True, eq=False)
class Areas(Result):
    """The area from each reading, at the reference temperature, with the errors that they have in common."""

    pressure: Array = unit("Pa")
    area: Array = unit("m²")
    common: Common = hidden()


def manometer_area(
    *,
    mass: Quantity,
    gravity: Quantity,
    pressure: Quantity,
    residual_pressure: Quantity = 0.0,
    gas_density: Quantity = 0.0,
    head: Quantity = 0.0,
    differential: Quantity = 0.0,
    expansion: Quantity = 0.0,
    temperature: Quantity = 296.15,
    reference_temperature: Quantity = 296.15,
) -> Quantity:
    """A = M g/((P − P_b − ρ g h + e)(1 + α (T − T_ref))), in absolute mode: Eq. 1 of Welch et al.

    `head` is the height of the gauge above the manometer, and `differential` the null gauge's reading.

    >>> round(manometer_area(mass=3.4, gravity=9.8, pressure=1e5), 9)
    0.0003332
    """
    check.within("mass", mass, 1e-9, 1e6, "kg")
    check.within("gravity", gravity, 0.1, 100, "m/s²")
    growth = thermal_growth(expansion, temperature, reference_temperature)
    across = pressure - residual_pressure - gas_density * gravity * head + differential
    check.within("pressure across the piston", across, 1e-6, 1e11, "Pa")
    return mass * gravity / (across * growth)


def _common(areas: Callable[..., Array], errors: Mapping[str, gum.Input]) -> Common:
    """Each reading's sensitivity to each error, by a central difference over one standard uncertainty."""
    return {
        name: (item, (areas(**{name: item.u}) - areas(**{name: -item.u})) / (2 * item.u))
        for name, item in errors.items()
        if item.u
    }


def _errors(u: Mapping[str, float] | None, units: Mapping[str, str]) -> dict[str, gum.Input]:
    errors = {}
    for name, size in (u or {}).items():
        check.one_of("quantity with an uncertainty", name, units)
        check.non_negative(f"uncertainty of the {name.replace('_', ' ')}", size)
        errors[name] = gum.Input(0, size, unit=units[name])
    return errors


def from_manometer(
    *,
    mass: ArrayLike,
    pressure: ArrayLike,
    temperature: ArrayLike,
    gravity: float,
    expansion: float,
    residual_pressure: ArrayLike = 0.0,
    differential: ArrayLike = 0.0,
    head: float = 0.0,
    gas: str = "N2",
    reference_temperature: float = 296.15,
    u: Mapping[str, float] | None = None,
) -> Areas:
    """`manometer_area` for each reading.

    `u` holds standard uncertainties common to all readings. Those of "mass", "gravity", "pressure" and
    "gas_density" are relative; "residual_pressure", "differential", "head", "expansion" and "temperature" are not.
    """
    given = {"temperature": temperature, "residual_pressure": residual_pressure, "differential": differential}
    values: dict[str, Any] = dict(
        zip(("mass", "pressure", *given), check.columns(mass=mass, pressure=pressure, **given), strict=True)
    )
    values |= {"gravity": gravity, "expansion": expansion, "head": head}
    values["gas_density"] = gases.density(gas, pressure=values["pressure"], temperature=values["temperature"])
    units = dict.fromkeys(("mass", "gravity", "pressure", "gas_density"), "relative")
    units |= {"residual_pressure": "Pa", "differential": "Pa", "head": "m", "expansion": "1/K", "temperature": "K"}

    def areas(**shift: float) -> Array:
        moved = {
            name: values[name] + size * (values[name] if units[name] == "relative" else 1)
            for name, size in shift.items()
        }
        return manometer_area(**{**values, **moved}, reference_temperature=reference_temperature)

    return Areas(values["pressure"], areas(), _common(areas, _errors(u, units)))


def cross_float(
    *,
    reference: Setup,
    reference_mass: ArrayLike,
    reference_temperature: ArrayLike,
    mass: ArrayLike,
    temperature: ArrayLike,
    expansion: float,
    mass_density: float = 8000.0,
    reference_mass_density: float = 8000.0,
    u: Mapping[str, float] | None = None,
) -> Areas:
    """The area of a gauge that floats with `mass` at the pressure that `reference` makes with `reference_mass`.

    `reference_temperature` is the reference piston's temperature at each reading. `reference.head` is its height
    above the gauge. Both stand in the same air and use the same kind of mass, and the area is stated at the
    temperature at which the reference's is.

    `u` holds standard uncertainties common to all readings. Those of "reference_area", "reference_mass" and "mass"
    are relative; "reference_distortion", "reference_temperature", "temperature", "expansion" and "head" are not.
    """
    m_ref, t_ref, m, t = check.columns(
        reference_mass=reference_mass, reference_temperature=reference_temperature, mass=mass, temperature=temperature
    )
    units = dict.fromkeys(("reference_area", "reference_mass", "mass"), "relative")
    units |= {
        "reference_distortion": "1/Pa",
        "reference_temperature": "K",
        "temperature": "K",
        "expansion": "1/K",
        "head": "m",
    }

    def balanced(**shift: float) -> tuple[Array, Array]:
        e = {**dict.fromkeys(units, 0.0), **shift}
        known = replace(
            reference,
            area=reference.area * (1 + e["reference_area"]),
            distortion=reference.distortion + e["reference_distortion"],
            temperature=t_ref + e["reference_temperature"],
            head=reference.head + e["head"],
        ).pressure(mass=m_ref * (1 + e["reference_mass"]), mass_density=reference_mass_density)
        gauge = replace(reference, head=0.0, expansion=expansion + e["expansion"], temperature=t + e["temperature"])
        return known, gauge.area_from(pressure=known, mass=m * (1 + e["mass"]), mass_density=mass_density)

    return Areas(*balanced(), _common(lambda **shift: balanced(**shift)[1], _errors(u, units)))


@dataclass(frozen=True, eq=False)
class AreaFit(Result):
    """A(p) = area × (1 + distortion × p + quadratic_distortion × p²), as correlated `uncertainties` numbers.

    `correlations` has each pair of those three, by name. `p_value` is the chance that scatter alone would give so
    large a highest coefficient: below 0.05 the term is significant. `residuals` has every row, used or not, and
    `s` is the standard deviation of the used ones.
    """

    area: UFloat = unit("m²")
    distortion: UFloat = unit("1/Pa")
    quadratic_distortion: UFloat = unit("1/Pa²")
    correlations: Mapping[tuple[str, str], float] = hidden()
    s: float = unit("m²")
    dof: int = unit("")
    p_value: float = unit("")
    pressure: Array = hidden()
    residuals: Array = hidden()
    used: NDArray[np.bool_] = hidden()
    _line: gum.Fit = hidden()
    _shifts: Mapping[str, tuple[gum.Input, gum.Fit]] = hidden()

    def __call__(self, pressure: Quantity) -> Quantity:
        """The fitted area at a pressure."""
        return self._line(pressure)

    def budget(self, pressure: float = 0.0) -> gum.Budget:
        """The budget of the area at one pressure: the fit's scatter, and each error that the points share."""
        check.within("pressure", pressure, 0, 1e11, "Pa")
        fitted = gum.Input(float(self(pressure)), float(self._line.u(pressure)), dof=self.dof, unit="m²", kind="A")
        slopes = {name: float(shift(pressure)) for name, (_, shift) in self._shifts.items()}
        inputs = {"fit": fitted, **{name: item for name, (item, _) in self._shifts.items()}}
        return gum.budget(
            lambda fit, **x: fit + sum(slopes[name] * (x[name] - inputs[name].value) for name in x), inputs
        )

    def expanded(self, pressure: ArrayLike) -> Array:
        """U(A) at 95.45 %, at each of several pressures."""
        (p,) = check.columns(pressure=pressure)
        scatter = self._line.u(p) ** 2
        variance = scatter + sum((item.u * shift(p)) ** 2 for item, shift in self._shifts.values())
        shares = np.divide(scatter, variance, out=np.zeros_like(p), where=variance > 0)
        return np.sqrt(variance) * [gum.coverage_factor(self.dof / max(share**2, 1e-30)) for share in shares.tolist()]


def fit_area(
    *,
    pressure: ArrayLike,
    area: ArrayLike,
    degree: int = 1,
    u_reference: float = 0.0,
    common: Common | None = None,
    used: ArrayLike | None = None,
    gauge: ArrayLike | None = None,
    select: str | None = None,
) -> AreaFit:
    """An unweighted constant, linear or quadratic fit of area against pressure.

    `u_reference` is the reference's relative standard uncertainty, and `common` is that of an `Areas`. These move
    all the points together, so unlike the scatter they do not shrink as points are added. If `gauge` labels the
    rows of several gauges, `select` names the one to fit.

    >>> result = fit_area(pressure=[1e6, 2e6, 3e6, 4e6], area=[1.0000011, 1.0000019, 1.0000031, 1.0000039])
    >>> print(f"{result.distortion:.1uS}")
    9.6(6)e-13
    """
    from scipy.special import stdtr

    p, a = check.columns(pressure=pressure, area=area)
    keep = check.row_mask(used, len(p))
    if gauge is not None and len(p):
        labels = np.asarray(gauge).astype(str)
        names = list(dict.fromkeys(labels.tolist()))
        if select is not None or len(names) > 1:
            check.one_of("selected gauge", select, names[:200])
            keep = keep & check.row_mask(labels == select, len(p))
    check.one_of("degree of the fit", degree, (0, 1, 2))
    check.within("area", a[keep], 1e-12, 1e6, "m²")
    check.within("pressure", p, -1e6, 1e11, "Pa")
    check.within("relative uncertainty of the reference", u_reference, 0, 1)
    if keep.sum() < degree + 2:
        raise InputError(f"This fit needs at least {degree + 2} points, and {keep.sum()} are in use.")
    levels, ordered, position = 0, np.sort(p[keep]), 0
    while levels <= degree and position < len(ordered):  # pressures within 1 % of the highest count as the same
        position = int(np.searchsorted(ordered, ordered[position] + 0.01 * np.abs(ordered).max(), side="right"))
        levels += 1
    if levels <= degree:
        raise InputError(f"This fit needs readings at {degree + 1} different pressures, and there are {levels}.")
    line = gum.fit(p[keep], a[keep], degree=degree)
    errors = dict(common or {})
    if u_reference:
        errors["reference"] = (gum.Input(0, u_reference, unit="relative"), a)
    shifts = {name: (item, gum.fit(p[keep], slopes[keep], degree=degree)) for name, (item, slopes) in errors.items()}

    coefficients = list(line.coefficients)
    for item, shift in shifts.values():
        error = Variable(0.0, item.u)
        coefficients = [c + moved.n * error for c, moved in zip(coefficients, shift.coefficients, strict=True)]
    a0 = coefficients[0]
    if a0.n <= 0:
        raise InputError("The fitted area at zero pressure is not positive. Check the columns and their units.")
    b1, b2 = [*(c / a0 for c in coefficients[1:]), Variable(0.0, 0.0), Variable(0.0, 0.0)][:2]
    pairs = combinations({"area": a0, "distortion": b1, "quadratic_distortion": b2}.items(), 2)
    r = {(first, second): _correlation(x, y) for (first, x), (second, y) in pairs}
    top = line.coefficients[-1]
    p_value = float(2 * stdtr(line.dof, -abs(top.n) / top.s)) if top.s else float(not top.n)
    return AreaFit(a0, b1, b2, r, line.s, line.dof, p_value, p, a - line(p), keep, line, shifts)


def _correlation(x: UFloat, y: UFloat) -> float:
    return float(np.clip(covariance_matrix([x, y])[0][1] / x.s / y.s, -1, 1)) if x.s and y.s else 0.0


def normalised_error(*, value: Quantity, expanded: Quantity, other: Quantity, other_expanded: Quantity) -> Quantity:
    """E_n = (x − x′)/√(U² + U′²), for independent results. They agree if it lies between −1 and 1.

    >>> normalised_error(value=11, expanded=3, other=1, other_expanded=4)
    2.0
    """
    check.finite("difference of the two results", value - other)
    check.within("expanded uncertainty", expanded, 0, 1e100)
    check.within("expanded uncertainty of the other result", other_expanded, 0, 1e100)
    combined = (expanded**2 + other_expanded**2) ** 0.5
    check.within("combined expanded uncertainty", combined, 1e-100, math.inf, allowed="greater than zero")
    return (value - other) / combined
