"""Least-squares polynomials with their full covariance."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import polynomial as poly
from numpy.typing import ArrayLike
from uncertainties import UFloat

from pgnb import _checks as check
from pgnb._checks import Array, InputError, Quantity
from pgnb._result import Result, hidden
from pgnb.gum import _sources as sources
from pgnb.gum._budget import coverage_factor
from pgnb.gum._inputs import Input, error_of, is_uncertain, mixes_of, values_apart
from pgnb.gum._sources import Mix, Origin


@dataclass(frozen=True, eq=False)
class Fit(Result):
    """A fitted polynomial.

    `coefficients` are correlated `uncertainties` numbers, lowest power first. `s` is the standard deviation of
    the residuals. `chi_squared` is their weighted sum of squares: a χ² on `dof` degrees of freedom if the points
    had stated uncertainties.
    """

    coefficients: tuple[UFloat, ...]
    dof: int
    s: float
    chi_squared: float
    residuals: Array = hidden()
    covariance: Array = hidden()
    _centre: float = hidden()
    _span: float = hidden()
    _scaled: Array = hidden()  # coefficients in t = (x - centre)/span, where evaluating them loses no digits
    _root: Array = hidden()  # their covariance is root @ root.T
    _stated: bool = hidden()
    _u_point: float = hidden()
    _errors: tuple[Mix, ...] = hidden()  # of the scaled coefficients

    def __call__(self, x: Quantity) -> Quantity:
        """The fitted value at x."""
        return poly.polyval(self._scale(x), self._scaled)

    def _scale(self, x: Quantity) -> Array:
        return (check.floats("x", x) - self._centre) / self._span

    def at(self, x: float) -> UFloat:
        """The fitted value at x, as an `uncertainties` number."""
        check.finite("x", check.in_si(x))
        t = float(self._scale(x))
        error = sources.summed((t**power, mix) for power, mix in enumerate(self._errors))
        return sources.number_from(float(self(x)), error)

    def u(self, x: Quantity) -> Quantity:
        """The standard uncertainty of the fitted value at x."""
        t = self._scale(x)
        return np.linalg.norm(t[..., None] ** np.arange(len(self._scaled)) @ self._root, axis=-1)

    def band(self, x: Quantity, *, coverage: float = 0.9545, prediction: bool = False) -> Quantity:
        """Half-width of the band for the curve, or with `prediction` for one new point of average weight."""
        k = coverage_factor(math.inf if self._stated else self.dof, coverage)
        return k * np.hypot(self.u(x), self._u_point if prediction else 0.0)


def fit(
    x: ArrayLike,
    y: ArrayLike,
    *,
    degree: int = 1,
    u_x: ArrayLike | None = None,
    u_y: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    intercept: float | None = None,
    slope: float | None = None,
) -> Fit:
    """Fit y = c₀ + c₁ x + … by least squares.

    With `u_y` or `u_x` the covariance follows from those standard uncertainties; `u_x` makes it a weighted total
    least-squares fit. Otherwise it follows from the scatter, and `weights` are relative, as 1/variance.
    `intercept` holds c₀ fixed and `slope` holds c₁. If `y` or `u_y` holds numbers with sources, their sizes give the
    weights and the coefficients keep the sources. Fits of the very same points have the same errors.

    >>> print(f"{fit([1, 2, 3, 4], [2.1, 3.9, 6.1, 7.9]).coefficients[1]:.2uS}")
    1.960(57)
    """
    return fit_in(None, x, y, degree=degree, u_x=u_x, u_y=u_y, weights=weights, intercept=intercept, slope=slope)


def fit_in(
    origin: Origin | None,
    x: Any,
    y: Any,
    *,
    degree: int = 1,
    u_x: Any = None,
    u_y: Any = None,
    weights: ArrayLike | None = None,
    intercept: float | None = None,
    slope: float | None = None,
) -> Fit:
    """`fit`, whose scatter is a source of the measurement `origin`."""
    (x, u_x), (y, u_y) = values_apart("x", x, u_x), values_apart("y", y, u_y)
    xs, ys = check.columns(x=x, y=y)
    (u_x, of_x), (u_y, of_y) = _sizes("x", u_x, xs), _sizes("y", u_y, ys)
    check.one_of("degree", degree, range(11))
    size = int(degree) + 1
    fixed = {power: value for power, value in enumerate((intercept, slope)) if value is not None}
    for power, value in fixed.items():
        check.finite(("intercept", "slope")[power], value)
    if max(fixed, default=0) >= size or len(fixed) == size:
        raise InputError(f"A fit of degree {degree} with these fixed coefficients has nothing left to fit.")
    stated = u_x is not None or u_y is not None
    if stated and weights is not None:
        raise InputError("Give either weights or uncertainties, not both.")
    dof = len(xs) - size + len(fixed)
    if dof < (0 if stated else 1):
        needed = len(xs) - dof + (not stated)
        raise InputError(f"A fit of degree {degree} with its uncertainty needs {needed} points; there are {len(xs)}.")
    var_x, var_y = _per_point("u_x", u_x, xs) ** 2, _per_point("u_y", u_y, xs) ** 2
    if weights is not None:
        check.positive("weight", weights)
        var_y = 1 / _per_point("weight", weights, xs)
    elif not stated:
        var_y = np.ones_like(xs)
    if not np.all(var_x + var_y > 0):
        raise InputError("A point has no uncertainty in x or y; each needs one, to be weighted by.")

    centre, span = float(xs.mean()), float(np.ptp(xs)) / 2 or abs(float(xs[0])) or 1.0
    to_plain = np.zeros((size, size))  # from coefficients in t to coefficients in x
    for power in range(size):
        to_plain[: power + 1, power] = poly.polypow([-centre / span, 1 / span], power)
    base, free = _constraints(to_plain, fixed, float(ys.mean()))
    scaled, root, variance, response = _solve((xs - centre) / span, ys, var_x / span**2, var_y, base, free)

    residuals = ys - poly.polyval((xs - centre) / span, scaled)
    chi_squared = float(np.sum(residuals**2 / variance))
    factor = 1.0 if stated else math.sqrt(chi_squared / dof)
    root = root * factor
    points = sources.id_of(xs, ys, var_x, var_y, size, *fixed, *fixed.values())
    origin = origin or Origin(points, f"fit of {len(xs)} points")
    facts: dict[str, Any] = {} if stated else {"dof": dof, "pool": f"{origin.id}/{points}"}
    if of_x or of_y:
        gradient = poly.polyval((xs - centre) / span, poly.polyder(scaled)) / span
        noise = [*(of_y or _own(origin, f"y\t{points}", len(xs))), *(of_x or _own(origin, f"x\t{points}", len(xs)))]
        moves = np.hstack([response * np.sqrt(var_y), -response * gradient * np.sqrt(var_x)])
    else:
        noise, moves = _own(origin, f"scatter\t{points}", root.shape[1], **facts), root
    errors = tuple(sources.summed(zip(row, noise, strict=True)) for row in moves.tolist())
    if of_x or of_y:
        every = list(sources.summed((1.0, error) for error in errors))
        root = np.array([[error.get(source, 0.0) for source in every] for error in errors])
    values, to_plain = to_plain @ scaled, to_plain * [[power not in fixed] for power in range(size)]
    for power, value in fixed.items():
        values[power] = value
    plain_root = to_plain @ root
    coefficients = tuple(
        sources.number_from(value, sources.summed(zip(row, errors, strict=True)))
        for value, row in zip(values.tolist(), to_plain.tolist(), strict=True)
    )
    s = math.sqrt(residuals @ residuals / dof) if dof else 0.0
    u_point = factor / math.sqrt(np.mean(1 / variance))
    covariance = plain_root @ plain_root.T
    private = (centre, span, scaled, root, stated, u_point, errors)
    return Fit(coefficients, dof, s, chi_squared, residuals, covariance, *private)


def _own(origin: Origin, part: str, count: int, **facts: Any) -> list[Mix]:
    return [{sources.stated(origin, f"{part}.{index}", **facts): 1.0} for index in range(count)]


def _sizes(name: str, u: Any, values: Array) -> tuple[Any, list[Mix]]:
    """The standard uncertainty of each point, and its error at unit size if any has sources."""
    if is_uncertain(u):
        u = [u] * len(values)
    if not check.holds(u, is_uncertain) or len(u) != len(values):
        return u if u is None else check.in_si(u), []
    pairs = enumerate(zip(u, values.tolist(), strict=True), 1)
    items: dict[str, Input] = {f"{name} {n}": error_of(one, name, value, unit=None) for n, (one, value) in pairs}
    return [item.u for item in items.values()], mixes_of(items)


def _per_point(name: str, values: Any, xs: Array) -> Array:
    if values is None:
        return np.zeros_like(xs)
    check.non_negative(name, values)
    if np.ndim(values) and np.shape(values) != xs.shape:
        raise InputError(f"{name} has {np.size(values)} values; give one, or one for each of the {len(xs)} points.")
    return np.broadcast_to(np.asarray(values, dtype=float), xs.shape)


def _constraints(to_plain: Array, fixed: dict[int, float], level: float) -> tuple[Array, Array]:
    """The scaled coefficients that honour `fixed` are base + free @ β, for any β."""
    size = len(to_plain)
    base = np.eye(size)[0] * level  # fitting y minus its mean keeps the digits of a small slope
    if not fixed:
        return base, np.eye(size)
    rows = to_plain[list(fixed)]
    norms = np.linalg.norm(rows, axis=1)
    miss = (list(fixed.values()) - rows @ base) / norms
    rows = rows / norms[:, None]
    return base + np.linalg.lstsq(rows, miss, rcond=None)[0], np.linalg.svd(rows)[2][len(fixed) :].T


def _solve(t: Array, y: Array, var_t: Array, var_y: Array, base: Array, free: Array) -> tuple[Array, ...]:
    """Gauss-Newton on the coefficients and the true abscissae; one step is exact when x has no uncertainty.

    It gives the coefficients, the root of their covariance, each point's variance, and how each point moves them.
    """
    gradient: Quantity = np.zeros_like(t)
    true_t, scaled = t, base
    variance = var_y if np.all(var_y > 0) else np.ones_like(t)
    for step in range(500):
        design = poly.polyvander(true_t, len(base) - 1)
        weight = variance**-0.5
        q, r = np.linalg.qr(design @ free * weight[:, None])
        if np.abs(np.diag(r)).min() <= 1e-12 * np.linalg.norm(weight):
            raise InputError(f"There are too few different values of x to fit {free.shape[1]} coefficients.")
        root = free @ np.linalg.inv(r)
        previous, scaled = scaled, base + root @ (q.T @ ((y - gradient * (t - true_t) - design @ base) * weight))
        tolerance = 1e-10 * np.linalg.norm(root, axis=1) + 1e-14 * np.abs(scaled).max()
        if not var_t.any() or (step and np.all(np.abs(scaled - previous) <= tolerance)):
            return scaled, root, variance, root @ q.T * weight
        gradient = poly.polyval(true_t, poly.polyder(scaled))
        variance = var_y + gradient**2 * var_t
        if not np.all(variance > 0):
            raise InputError("The curve is flat at a point that has no u_y, so the point cannot be weighted.")
        true_t = t + gradient * var_t * (y - design @ scaled - gradient * (t - true_t)) / variance
    raise InputError("The fit did not converge: u_x is too large beside the spread of x.")
