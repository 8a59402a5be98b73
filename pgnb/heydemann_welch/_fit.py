"""Closing pressures and clearances from fall rates."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from uncertainties import UFloat

from pgnb import _checks as check
from pgnb import fall_rate as flow_method
from pgnb import gum
from pgnb._checks import Array, InputError, Quantity
from pgnb._grouping import group
from pgnb._result import Result, hidden, unit
from pgnb.gum._fit import fit_in
from pgnb.gum._inputs import as_input
from pgnb.gum._sources import Origin, correlation_of, id_of, mix_of, number_from, stated

_OIL_LIMIT = 10e6  # Pa: a viscosity that grows by 17 parts in 1000 for each MPa puts the clearance 3 % out here


@dataclass(frozen=True, kw_only=True)
class ClosingLine(Result):
    """P_z(P) = intercept + slope × P, and the correlation between the two."""

    intercept: gum.Input
    slope: gum.Input
    correlation: float = 0.0

    def __post_init__(self) -> None:
        for name in ("intercept", "slope"):
            object.__setattr__(self, name, as_input(getattr(self, name)))

    def __call__(self, pressure: Quantity) -> Quantity:
        return self.intercept.value + self.slope.value * pressure


@dataclass(frozen=True, eq=False)
class FallRateFit(Result):
    """The closing pressure P_z of each load: the control pressure at which the piston would stop falling.

    `slopes` are those of control pressure against the cube root of fall rate. For each row of the data, `index`
    is its load (−1 if that load is wholly excluded) and `residuals` is its control pressure less the line's.
    """

    loads: Array = unit("Pa")
    closing_pressures: tuple[UFloat, ...] = unit("Pa")
    slopes: Array = hidden()
    dofs: tuple[int, ...] = hidden()
    index: NDArray[np.intp] = hidden()
    residuals: Array = hidden()
    used: NDArray[np.bool_] = hidden()
    _rows: tuple[Array, Array, Array] = hidden()
    _origin: Origin = hidden()

    def closing_line(self, *, slope: gum.Input | None = None) -> ClosingLine:
        """The unweighted line through the closing pressures, or the best one with a given `slope`.

        Its uncertainty is from their scatter, or from their own uncertainties if there are too few to scatter.
        """
        values = np.array([item.n for item in self.closing_pressures])
        spare = len(values) - (2 if slope is None else 1)
        if spare < 0:
            raise InputError("One load cannot show how the closing pressure changes. Take its slope from elasticity.")
        slope = None if slope is None else as_input(slope)
        own = [item if item.s else 1e-9 for item in self.closing_pressures]
        line = fit_in(
            self._origin, self.loads, values, u_y=None if spare else own, slope=slope.value if slope else None
        )
        a, b = line.coefficients
        type_a: dict[str, Any] = {"dof": spare or min(self.dofs), "kind": "A", "source": "closing pressure"}
        if slope is None:
            slope = gum.Input.from_number(b, **type_a)
        else:  # the line turns about the mean load
            a = a - float(self.loads.mean()) * (slope.ufloat - slope.value)
        intercept = gum.Input.from_number(a, unit="Pa", **type_a)
        return ClosingLine(
            intercept=intercept, slope=slope, correlation=correlation_of(mix_of(a), mix_of(slope.ufloat))
        )

    def flow_gaps(self, *, control_pressure: float = 0.0, ambient_pressure: float = 101_325.0, **gap: Any) -> Array:
        """Each load's clearance in gas by `fall_rate.gap(**gap)`, extended along a line to `control_pressure`."""
        pressure, _, rate = (values[self.used] for values in self._rows)
        h = flow_method.gap(
            fall_rate=rate, inlet_pressure=pressure + ambient_pressure, outlet_pressure=ambient_pressure, **gap
        )
        return self._extended(h, control_pressure)

    def oil_gaps(self, *, radius: float, length: float, viscosity: float, control_pressure: float = 0.0) -> Array:
        """Each load's clearance in oil, extended along a line to `control_pressure`.

        A straight gap passes π R h³ P/(6 η L), and a piston that sinks at w displaces π R² w, so h³ = 6 η L R w/P.
        The oil is incompressible and of one viscosity (Pa s); a load above 10 MPa warns.
        """
        check.within("radius", radius, 1e-5, 1, "m")
        check.within("length", length, 1e-5, 10, "m")
        check.within("viscosity of the oil", viscosity, 1e-4, 100, "Pa s")
        if self.loads[-1] > _OIL_LIMIT:
            check.warn(
                f"The clearance from the fall rate is doubtful at {self.loads[-1] / 1e6:.4g} MPa. Oil thickens under "
                "pressure, so its viscosity at ambient pressure gives too narrow a gap: by about 3 % at 10 MPa, and "
                "more above. The gap also stops being straight."
            )
        pressure, _, rate = (values[self.used] for values in self._rows)
        return self._extended(np.cbrt(6 * viscosity * length * radius * rate / pressure), control_pressure)

    def _extended(self, h: Array, control_pressure: float) -> Array:
        check.within("control pressure", control_pressure, -2e5, 1e10, "Pa")
        control = self._rows[1][self.used]
        index = self.index[self.used]
        count = np.bincount(index)
        mean_control, mean_h = np.bincount(index, control) / count, np.bincount(index, h) / count
        offset = control - mean_control[index]
        slope = np.bincount(index, offset * h) / np.bincount(index, offset**2)
        return mean_h + slope * (control_pressure - mean_control)


def fit(
    *, pressure: ArrayLike, control_pressure: ArrayLike, fall_rate: ArrayLike, used: ArrayLike | None = None
) -> FallRateFit:
    """Regress control pressure on the cube root of fall rate (m/s), load by load, and extend each line to zero.

    Pressures within 1 % of each other are one load. `used` marks the rows that count. A load of two points has no
    scatter of its own, and borrows that of the others.

    >>> rates = [(root * 1e-3) ** 3 for root in (4.0, 3.0, 2.0)]
    >>> result = fit(pressure=[4e4] * 3, control_pressure=[1e6, 2e6, 3e6], fall_rate=rates)
    >>> round(result.closing_pressures[0].nominal_value)
    5000000
    """
    p, control, rate = check.columns(pressure=pressure, control_pressure=control_pressure, fall_rate=fall_rate)
    keep = check.row_mask(used, len(p))
    if not keep.any():
        raise InputError("There are no fall rates to fit.")
    check.within("pressure", p[keep], 1e-3, 1e10, "Pa")
    check.within("control pressure", control[keep], -2e5, 1e10, "Pa")
    check.within("fall rate", rate[keep], 1e-15, 10, "m/s", allowed="greater than zero and below 10 m/s")
    root = np.cbrt(rate)
    every_load, every_index = group(p, "load")
    present = np.unique(every_index[keep])
    loads, index = (
        every_load[present],
        np.where(np.isin(every_index, present), np.searchsorted(present, every_index), -1),
    )
    lines = []
    for number, load in enumerate(loads):
        rows = keep & (index == number)
        name = f"The load of {load / 1e3:g} kPa" if load < 1e6 else f"The load of {load / 1e6:g} MPa"
        if rows.sum() < 2:
            raise InputError(
                f"{name} has one point; a line needs at least two. Restore the point that you excluded, add one, or"
                " exclude its last point too."
            )
        if np.ptp(control[rows]) < 1e-3:
            raise InputError(f"{name} has one control pressure only; a line needs at least two.")
        if np.ptp(root[rows]) < 1e-9 * root[rows].max() or np.cov(root[rows], control[rows])[0, 1] >= 0:
            raise InputError(f"{name} has fall rates that rise with control pressure, or stay level; they must fall.")
        lines.append(gum.fit(root[rows], control[rows], u_y=1.0))
    pooled_dof = sum(line.dof for line in lines)
    if not pooled_dof:
        raise InputError("Every load has two points, so there is no scatter to judge by. One needs at least three.")
    if not all(line.dof for line in lines):
        weak = " That is too few to trust: it may be far too small." * (pooled_dof < 5)
        check.warn(
            "A load with two points takes its uncertainty from the scatter of the other loads (ν ="
            f" {pooled_dof}).{weak}"
        )
    pooled = math.sqrt(sum(line.chi_squared for line in lines) / pooled_dof)
    intercepts = [line.coefficients[0] for line in lines]
    origin, closing = Origin(id_of(p, control, rate, keep), "fall rates"), []
    for number, (a, line) in enumerate(zip(intercepts, lines, strict=True), 1):
        source = stated(origin, f"load {number}", dof=line.dof or pooled_dof, pool="" if line.dof else origin.id)
        closing.append(number_from(a.n, {source: a.s * (line.s if line.dof else pooled)}))
    slopes = np.array([line.coefficients[1].n for line in lines])
    residuals = np.where(index < 0, 0.0, control - np.array([a.n for a in intercepts])[index] - slopes[index] * root)
    dofs = tuple(line.dof or pooled_dof for line in lines)
    return FallRateFit(loads, tuple(closing), slopes, dofs, index, residuals, keep, (p, control, rate), origin)


def mean_d(values: ArrayLike) -> gum.Input:
    """The mean of measured values of d (1/Pa), with its Type A uncertainty. They may have either sign, but not both."""
    (d,) = check.columns(coefficient_d=values)
    if len(d) < 2:
        raise InputError(f"A measured d needs at least 2 values, and {len(d)} are in use.")
    if d.min() < 0 < d.max():
        raise InputError(
            f"Of the values of d, {(d > 0).sum()} are positive and {(d < 0).sum()} negative. Either sign will do, but "
            "all must have the same."
        )
    return gum.Input.from_readings(d, unit="1/Pa")
