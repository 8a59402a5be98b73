"""Area as a polynomial in pressure, with the uncertainty of its coefficients and of the area at any pressure."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike, NDArray
from uncertainties import UFloat
from uncertainties.core import Variable

from pgnb import _checks as check
from pgnb import gum
from pgnb._checks import Array, InputError, Quantity
from pgnb._result import Result, hidden, unit
from pgnb.balance._rows import FITTED
from pgnb.calibration._common import Common
from pgnb.calibration._formula import Formula, cover
from pgnb.gum._budget import expanded_of, linear_budget
from pgnb.gum._fit import fit_in
from pgnb.gum._inputs import Uncertainty, as_input, error_of, is_uncertain
from pgnb.gum._propagation import Joint, coverage_factors
from pgnb.gum._sources import Mix, Origin, correlation_of, id_of, mix_of, number_from


class _Shifts:
    """How each common error moves the fitted polynomial: `slopes` has a row for each, with the powers of pressure."""

    def __init__(
        self,
        errors: Common,
        correlations: Mapping[tuple[str, str], float],
        p: Array,
        keep: NDArray[np.bool_],
        degree: int,
        dof: int,
    ) -> None:
        self.inputs = {name: item for name, (item, _) in errors.items()}
        self.correlations = {pair: r for pair, r in correlations.items() if set(pair) <= set(errors)}
        self.joint = Joint({"fit": gum.Input(0, 1, dof=dof), **self.inputs}, self.correlations)
        self.u = np.array([item.u for item in self.inputs.values()])
        self.powers, top = np.arange(degree + 1), np.abs(p[keep]).max() or 1.0
        points = np.array([slopes[keep] for _, slopes in errors.values()]).reshape(len(errors), keep.sum())
        check.finite("sensitivity to a common error", points)
        self.slopes = points @ np.linalg.pinv((p[keep, None] / top) ** self.powers).T / top**self.powers

    def at(self, pressure: Quantity) -> Array:
        """The sensitivity of the area to each error."""
        return self.slopes @ (np.asarray(pressure, dtype=float)[..., None] ** self.powers).T

    def error(self, power: int) -> Mix:
        """The error that they make in one of the polynomial's coefficients."""
        return self.joint.mix(np.append(0.0, self.u * self.slopes[:, power]))


@dataclass(frozen=True, eq=False)
class AreaFit(Result):
    """A(p) = area × (1 + distortion × p + quadratic_distortion × p²), as correlated `uncertainties` numbers.

    `correlations` has each pair of those three, by name. `p_value` is the chance that scatter alone would give so
    large a highest coefficient: below 0.05 the term is significant. `pressure`, `areas` and `residuals` have every
    row, used or not, and `s` is the standard deviation of the used residuals. `reference_temperature` is the one
    at which the areas hold, if they came with it.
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
    _shifts: _Shifts = hidden()
    origin: Origin = hidden()
    reference_temperature: float | None = hidden()

    @property
    def areas(self) -> Array:
        """The area that each row gave."""
        return self(self.pressure) + self.residuals

    def __call__(self, pressure: Quantity) -> Quantity:
        """The fitted area at a pressure."""
        return self._line(pressure)

    def budget(self, pressure: float = 0.0) -> gum.Budget:
        """The budget of the area at one pressure: the fit's scatter, and each error that the points share."""
        check.within("pressure", pressure, 0, 1e11, "Pa")
        return self._budget(self._line.at(pressure), "m²", self._shifts.at(pressure))

    def coefficient(self, name: str) -> gum.Budget:
        """The budget of "area", "distortion" or "quadratic_distortion", with its own U and k."""
        check.one_of("fitted coefficient", name, FITTED[: len(self._line.coefficients)])
        if not (power := FITTED.index(name)):
            return self.budget()
        ratio, slopes = self._line.coefficients[power] / self._line.coefficients[0], self._shifts.slopes
        moved = (slopes[:, power] - ratio.n * slopes[:, 0]) / self.area.n
        return self._budget(ratio, ("1/Pa", "1/Pa²")[power - 1], moved)

    def _budget(self, fitted: UFloat, symbol: str, sensitivities: Array) -> gum.Budget:
        inputs = {"fit": gum.Input.from_number(fitted, dof=self.dof, unit=symbol, kind="A"), **self._shifts.inputs}
        slopes = dict(zip(inputs, [1.0, *sensitivities.tolist()], strict=True))
        return linear_budget(fitted.n, inputs, slopes, self._shifts.correlations)

    def expanded(self, pressure: ArrayLike) -> Array:
        """U(A) at 95.45 %, at each of several pressures."""
        u, dof = self._totals(*check.columns(pressure=pressure))
        return coverage_factors(dof) * u

    def least_dof(self) -> float:
        """The fewer of the area's degrees of freedom at zero and at the highest pressure in use."""
        return float(self._totals(np.array([0.0, max(self.pressure[self.used].max(), 0.0)]))[1].min())

    def _totals(self, p: Array) -> tuple[Array, Array]:
        return self._shifts.joint.totals(np.vstack([self._line.u(p), self._shifts.u[:, None] * self._shifts.at(p)]))

    def formula(self, form: str | None = None) -> Formula:
        """U(A) for a certificate, never below `expanded` from the lowest to the highest pressure in use.

        `form` is "linear", a + b p, or "quadrature", √(a² + (b p)²). By default it is the one that overstates less.
        """
        used = self.pressure[self.used]
        p = np.linspace(max(used.min(), 0.0), max(used.max(), 0.0), 257)
        return cover(p, self.expanded(p), form)


def fit_area(
    *,
    pressure: ArrayLike,
    area: ArrayLike,
    degree: int = 1,
    u_reference: Uncertainty = 0.0,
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
    origin = getattr(common, "origin", None) or Origin(id_of(p, a), "calibration")
    reference = error_of(u_reference, "reference", unit="relative", part=(origin, "reference standard"))
    check.within("relative uncertainty of the reference", reference.u, 0, 1)
    if keep.sum() < degree + 2:
        raise InputError(f"This fit needs at least {degree + 2} points, and {keep.sum()} are in use.")
    levels, ordered, position = 0, np.sort(p[keep]), 0
    while levels <= degree and position < len(ordered):  # pressures within 1 % of the highest count as the same
        position = int(np.searchsorted(ordered, ordered[position] + 0.01 * np.abs(ordered).max(), side="right"))
        levels += 1
    if levels <= degree:
        raise InputError(f"This fit needs readings at {degree + 1} different pressures, and there are {levels}.")
    line = fit_in(origin, p[keep], a[keep], degree=degree)
    errors = dict(common or {})
    if reference.u:
        errors["reference"] = (reference, a)
    shifts = _Shifts(errors, getattr(common, "correlations", {}), p, keep, degree, line.dof)

    coefficients = [c + number_from(0.0, shifts.error(power)) for power, c in enumerate(line.coefficients)]
    a0 = coefficients[0]
    if a0.n <= 0:
        raise InputError("The fitted area at zero pressure is not positive. Check the columns and their units.")
    b1, b2 = [*(c / a0 for c in coefficients[1:]), Variable(0.0, 0.0), Variable(0.0, 0.0)][:2]
    pairs = combinations({"area": a0, "distortion": b1, "quadratic_distortion": b2}.items(), 2)
    r = {(first, second): correlation_of(mix_of(x), mix_of(y)) for (first, x), (second, y) in pairs}
    top = line.coefficients[-1]
    p_value = float(2 * stdtr(line.dof, -abs(top.n) / top.s)) if top.s else float(not top.n)
    stated_at = getattr(common, "temperature", None)
    return AreaFit(a0, b1, b2, r, line.s, line.dof, p_value, p, a - line(p), keep, line, shifts, origin, stated_at)


def normalised_error(*, value: Quantity, expanded: Quantity, other: Quantity, other_expanded: Quantity) -> Quantity:
    """E_n = (x − x′)/√(U² + U′²), for independent results. They agree if it lies between −1 and 1.

    If both uncertainties are budgets or numbers with sources, U is that of their difference, less what they share.

    >>> normalised_error(value=11, expanded=3, other=1, other_expanded=4)
    2.0
    """
    check.finite("difference of the two results", value - other)
    if is_uncertain(expanded) and is_uncertain(other_expanded):
        expanded, other_expanded = as_input(expanded).ufloat - as_input(other_expanded).ufloat, 0.0
    expanded, other_expanded = expanded_of(expanded), expanded_of(other_expanded)
    check.within("expanded uncertainty", expanded, 0, 1e100)
    check.within("expanded uncertainty of the other result", other_expanded, 0, 1e100)
    combined = (expanded**2 + other_expanded**2) ** 0.5
    check.within("combined expanded uncertainty", combined, 1e-100, math.inf, allowed="greater than zero")
    return (value - other) / combined
