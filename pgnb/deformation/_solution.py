"""The result of the coupled problem, and the budget of its distortion coefficient."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pgnb import _checks as check
from pgnb import gum
from pgnb._checks import Array, Quantity
from pgnb._result import Result, hidden, unit
from pgnb.deformation._coupling import CONTACT, NO_PRESSURE, Problem, State, TouchError
from pgnb.deformation._walls import Case
from pgnb.gum._inputs import Uncertainty, error_of

_SMALL = 1.0  # Pa: a coefficient is at its limit here, and still clear of rounding error
_STEEP = 0.7  # the most that the opening may change between two nodes, as a share of the gap
_CLOSE = 3e-5  # a trial's last change in its fraction of the pressure, which b₁ hardly feels
_CHUNK = 5_300  # numbers in each array of trials: they stay in the processor's cache, and BLAS keeps to one thread


@dataclass(frozen=True, eq=False)
class Solution(Result):
    """The area and the flow, and the parts as they stand under pressure.

    `coefficient` is b₁ = (area/unloaded_area − 1)/p, so it includes all that the jacket does. `capacitance_gap` is
    1/⟨1/h⟩ along the length. The arrays run from the inlet to the outlet; radii are the deformed ones, and
    displacements are outwards. `outer_displacement` is that of the cylinder's outside.
    """

    area: float = unit("m²")
    unloaded_area: float = unit("m²")
    coefficient: float = unit("1/Pa")
    fall_rate: float = unit("m/s")
    mass_flow: float = unit("kg/s")
    capacitance_gap: float = unit("m")
    position: Array = unit("m")
    pressure: Array = unit("Pa")
    gap: Array = unit("m")
    piston_radius: Array = unit("m")
    cylinder_radius: Array = unit("m")
    piston_displacement: Array = unit("m")
    cylinder_displacement: Array = unit("m")
    outer_displacement: Array = unit("m")
    _model: "_Coefficient | None" = hidden()

    def budget(
        self,
        *,
        u_piston_modulus: Uncertainty,
        u_piston_poisson_ratio: Uncertainty,
        u_cylinder_modulus: Uncertainty,
        u_cylinder_poisson_ratio: Uncertainty,
        u_gap: Uncertainty,
        correlation: float = 0.0,
    ) -> gum.Budget:
        """The budget of `coefficient`, from standard uncertainties in SI units. Its model solves the coupled problem.

        `correlation` joins the two moduli, and the two Poisson's ratios: give 1 for parts of one material. For a
        profile the gap is the mean one, and a change in it widens the whole bore.
        """
        if self._model is None:
            raise check.InputError("Under a jacket, the budget of b₁ needs a pressure above zero.")
        stated = {
            "piston_modulus": ("piston's Young's modulus", u_piston_modulus, "Pa", "piston"),
            "piston_poisson_ratio": ("piston's Poisson's ratio", u_piston_poisson_ratio, "", "piston"),
            "cylinder_modulus": ("cylinder's Young's modulus", u_cylinder_modulus, "Pa", "cylinder"),
            "cylinder_poisson_ratio": ("cylinder's Poisson's ratio", u_cylinder_poisson_ratio, "", "cylinder"),
            "gap": ("gap", u_gap, "m", "gap"),
        }
        values, inputs = {**self._model.case._asdict(), "gap": self._model.gap}, {}
        for name, (words, u, symbol, source) in stated.items():
            inputs[name] = error_of(u, words, values[name], unit=symbol, source=source)
        check.within("correlation of the two materials", correlation, -1, 1)
        pairs = {(f"piston_{name}", f"cylinder_{name}"): correlation for name in ("modulus", "poisson_ratio")}
        return gum.budget(self._model, inputs, correlations=pairs if correlation else None)


def solved(problem: Problem, case: Case, re_entrant: bool) -> Solution:
    pressure, held = case.pressure, 0.0 if re_entrant else case.jacket_pressure

    def at(p: float) -> tuple[Case, State, float, float]:
        own = case._replace(pressure=p, jacket_pressure=p if re_entrant else held)
        state = problem.solve(own)
        unloaded, change = problem.area(state.fraction, own)
        return own, state, float(unloaded), float(change)

    case, state, unloaded, change = at(max(pressure, NO_PRESSURE))
    if pressure >= _SMALL or (held and pressure > NO_PRESSURE):
        coefficient, model = change / pressure, _Coefficient(problem, case, state)
    elif held:
        check.warn("At zero pressure the jacket alone changes the area, so b₁ is the slope with the jacket held.")
        coefficient, model = (at(100 * _SMALL)[3] - change) / (100 * _SMALL), None
    else:
        near, there, _, small_change = at(_SMALL)
        coefficient, model = small_change / _SMALL, _Coefficient(problem, near, there)

    walls, x, fraction = problem.walls, problem.position, state.fraction[problem.points]
    gap = problem.gap_at(state.opening, case)
    narrowest = np.minimum.reduceat(np.minimum(gap[1:], gap[:-1]), problem.points[walls.nodes][:-1])
    if (np.abs(np.diff(state.opening)) > _STEEP * narrowest).any():
        check.warn(
            "The pressure falls too steeply for the mesh, where the gap is narrowest. The parts all but touch, and the "
            "results are rough."
        )
    piston = problem.radius * problem.placed(walls.strains(fraction, case)[0])
    outside = problem.radius * walls.shape.outer * problem.placed(walls.outer_strain(fraction, case))
    mass_flow = problem.mass_flow(state, case) * (pressure / case.pressure)
    growth = np.diff(gap) / gap[:-1]
    growth[growth == 0] = 1e-300
    return Solution(
        area=unloaded * (1 + change),
        unloaded_area=unloaded,
        coefficient=coefficient,
        fall_rate=mass_flow / (problem.fluid.density(case.pressure) * math.pi * float(problem.r[0]) ** 2),
        mass_flow=mass_flow,
        capacitance_gap=float((x[-1] - x[0]) / np.sum(np.diff(x) / gap[:-1] * (np.log1p(growth) / growth))),
        position=x.copy(),
        pressure=pressure * np.append(1.0, state.fraction[1:]),
        gap=gap,
        piston_radius=problem.r + piston,
        cylinder_radius=problem.r + piston + gap,
        piston_displacement=piston,
        cylinder_displacement=piston + gap - problem.gap,
        outer_displacement=outside,
        _model=model,
    )


class _Coefficient:
    """b₁ for arrays of elastic constants and gaps. All trials start from one solution, and share its Jacobian."""

    def __init__(self, problem: Problem, case: Case, state: State) -> None:
        self.problem, self.case, self.state = problem, case, state
        self.gap = float(np.trapezoid(problem.gap, problem.position) / np.ptp(problem.position))

    @cached_property
    def _gain(self) -> Array:
        from scipy.linalg.lapack import dgetri

        assert self.state.factors
        return np.asarray(dgetri(*self.state.factors)[0], dtype=float)

    def __call__(
        self,
        *,
        piston_modulus: Quantity,
        piston_poisson_ratio: Quantity,
        cylinder_modulus: Quantity,
        cylinder_poisson_ratio: Quantity,
        gap: Quantity,
    ) -> Quantity:
        given = (piston_modulus, piston_poisson_ratio, cylinder_modulus, cylinder_poisson_ratio, gap)
        columns = np.broadcast_arrays(*(np.asarray(values, dtype=float) for values in given))
        for modulus, ratio in (columns[:2], columns[2:4]):
            check.positive("Young's modulus", modulus, "Pa")
            check.within("Poisson's ratio", ratio, 0, 0.5)
        check.positive("gap", columns[4], "m")
        table = np.stack([column.ravel() for column in columns], axis=1)
        table[:, 4] -= self.gap
        step = max(_CHUNK // len(self.problem.gap), 1)
        result = np.concatenate([self._trials(table[i : i + step]) for i in range(0, len(table), step)])
        result = result.reshape(columns[0].shape)
        check.refuse(np.isnan(result), "The piston and cylinder touch if the gap is {:g} m.", columns[4])
        return result if result.ndim else float(result)

    def _trials(self, table: Array) -> Array:
        """NaN where the parts touch."""
        problem = self.problem

        def case_of(values: Array) -> Case:
            return Case(*self.case[:3], *values)

        case = case_of(table.T[:, :, None])
        opening, fraction = (np.tile(values, (len(table), 1)) for values in self.state[:2])
        largest = 0.0
        for count in range(16):
            gap = np.maximum(problem.gap_at(opening, case), CONTACT)
            flow = problem.flow(gap, fraction, case.pressure)
            size, fraction = np.abs(flow.fraction - fraction).max(axis=1), flow.fraction
            largest = max(largest, size.max())
            if count > 1 and size.max() < min(_CLOSE, largest / 1000 + 1e-13):  # for the sensitivities
                break
            opening += (problem.opening(fraction, case) - opening) @ self._gain.T
        touching = np.zeros(len(table), dtype=bool)
        for i in np.flatnonzero(~((size < _CLOSE) & (gap.min(axis=1) > CONTACT))):  # too far from the shared solution
            try:
                fraction[i] = problem.solve(case_of(table[i])).fraction
            except TouchError:
                touching[i], table[i, 4] = True, 0.0
        return np.where(touching, np.nan, problem.area(fraction, case)[1] / case.pressure)
