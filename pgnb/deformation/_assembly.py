"""A piston in its cylinder, with its fluid: what a user states, checked and turned into the coupled problem."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from pgnb import _checks as check
from pgnb import gases
from pgnb._checks import Array, InputError
from pgnb._result import Result, hidden, unit
from pgnb.deformation import _fluids, _walls
from pgnb.deformation._coupling import Problem
from pgnb.deformation._solution import Solution, solved
from pgnb.elasticity import Material
from pgnb.geometry import Gap, checked_gap
from pgnb.liquids import Liquid

MODELS = tuple(_walls.MODELS)


def number(name: str, value: Any, low: float, high: float, symbol: str = "", allowed: str = "") -> float:
    check.within(name, value, low, high, symbol, allowed=allowed)
    if np.ndim(value):
        raise InputError(f"The {name} must be one number, not a list of them.")
    return float(value)  # a TypeError, not a silent loss, for an uncertainty


@dataclass(frozen=True, kw_only=True, eq=False)
class Assembly(Result):
    """A piston, a cylinder as long as the engagement, and the fluid between them.

    Give the piston's `radius`, the `gap` and the `length`, or a `profile` from `geometry.engage`, whose lowest position
    is the inlet. The pressure acts on the cylinder's inlet face out to `seal_radius`, or with `re_entrant` on all that
    face and on the outside. `fluid` is a `Liquid` or a gas's name; `flow`, `accommodation`, `temperature` and the
    absolute `ambient_pressure` matter only for a gas. `refinement` divides every element of the mesh.
    """

    radius: float | None = unit("m", default=None)
    gap: float | None = unit("m", default=None)
    length: float | None = unit("m", default=None)
    profile: Gap | None = hidden(default=None)
    outer_radius: float = unit("m")
    seal_radius: float | None = unit("m", default=None)
    re_entrant: bool = False
    piston: Material
    cylinder: Material
    fluid: Liquid | str
    model: str = "finite elements"
    flow: str = "rarefied"
    accommodation: float = 0.9
    temperature: float = unit("K", default=296.15)
    ambient_pressure: float = unit("Pa", default=101_325.0)
    refinement: int = 1

    def __post_init__(self) -> None:
        check.one_of("model", self.model, MODELS)
        check.one_of("refinement", self.refinement, (1, 2, 3, 4))
        _ = self._shape, self._constants, self._fluid

    @cached_property
    def _form(self) -> list[Array]:
        """The positions, and the piston's radius and the gap at each."""
        straight = (self.radius, self.gap, self.length)
        if self.profile is not None and all(value is None for value in straight):
            if not isinstance(self.profile, dict) or set(self.profile) != set(Gap.__annotations__):
                raise InputError("The profile must be the gap that engaging a piston with a cylinder gives.")
            x, r, bore = checked_gap(**self.profile)
            return [x, r, bore - r]
        if self.profile is not None or any(value is None for value in straight):
            raise InputError("Give either the radius, the gap and the length, or a profile.")
        radius = number("piston's radius", self.radius, 1e-5, 1, "m")
        gap = number("gap", self.gap, 1e-10, radius / 4, "m")
        return [np.array([0, number("length", self.length, 1e-5, 10, "m")]), np.full(2, radius), np.full(2, gap)]

    @cached_property
    def mean_radius(self) -> float:
        """The piston's."""
        return float(self._form[1].mean())

    @cached_property
    def _shape(self) -> tuple[_walls.Shape, bool]:
        """The shape, and whether the seal is at the outer radius."""
        (x, r, gap), radius = self._form, self.mean_radius
        length = float(x[-1] - x[0])
        allowed = f"from a tenth of the piston's radius to 500 times it ({radius / 10:g} to {500 * radius:g} m)"
        check.within("length", length, radius / 10, 500 * radius, "m", allowed=allowed)
        least, most = 1.01 * float((r + gap).max()), 100 * radius
        allowed = f"from 1.01 times the bore's radius to 100 times it ({least:g} to {most:g} m)"
        outer = number("cylinder's outer radius", self.outer_radius, least, most, "m", allowed)
        seal = radius
        if self.seal_radius is not None:
            allowed = f"from the bore's radius to the outer radius ({radius:g} to {outer:g} m)"
            seal = number("seal's radius", self.seal_radius, 0.999 * radius, outer * (1 + 1e-9), "m", allowed)
        whole = seal > outer * (1 - 1e-9)
        ratios = (length / radius, outer / radius, 1.0 if whole or seal <= (r + gap).max() else seal / radius)
        length, outer, seal = (float(f"{ratio:.9g}") for ratio in ratios)
        return _walls.Shape(self.model, length, outer, seal, int(self.refinement)), whole or self.re_entrant

    @cached_property
    def _constants(self) -> list[float]:
        constants = []
        for name, part in (("piston", self.piston), ("cylinder", self.cylinder)):
            if not isinstance(part, Material):
                raise InputError(f"The {name} is {part!r:.60}; it must be a material, with its two elastic constants.")
            constants.append(number(f"{name}'s Young's modulus", part.modulus, 1e9, 1e300, "Pa", "1e+09 Pa or more"))
            constants.append(number(f"{name}'s Poisson's ratio", part.poisson_ratio, 0, 0.5))
        return constants

    @cached_property
    def _fluid(self) -> _fluids.Oil | _fluids.Gas:
        if isinstance(self.fluid, Liquid):
            return _fluids.Oil(self.fluid)
        if not isinstance(self.fluid, str) or self.fluid not in gases.NAMES:
            raise InputError(
                f"The fluid is {self.fluid!r:.60}; it must be a liquid or one of {', '.join(gases.NAMES)}."
            )
        return _fluids.gas(
            self.fluid,
            temperature=number("gas temperature", self.temperature, 200, 500, "K"),
            ambient=number("ambient pressure", self.ambient_pressure, 0, 1e8, "Pa"),
            accommodation=number("accommodation coefficient", self.accommodation, 0.01, 1),
            flow=self.flow,
            gap=float(self._form[2].min()),
        )

    @cached_property
    def _problem(self) -> Problem:
        x, r, gap = self._form
        return Problem(_walls.walls(self._shape[0]), self._fluid, x, r, gap, self.mean_radius)

    @property
    def prepared(self) -> bool:
        """Whether the walls' responses are at hand. If not, the next solve first builds the finite elements."""
        return "_problem" in vars(self) or _walls.prepared(self._shape[0])

    def solve(self, *, pressure: float, jacket_pressure: float = 0.0) -> Solution:
        """The assembly under these pressures, which are above ambient. Raises `TouchError` if the parts touch."""
        pressure = number("pressure", pressure, 0, 2e9, "Pa")
        jacket_pressure = number("jacket pressure", jacket_pressure, 0, 2e9, "Pa")
        if self.re_entrant and jacket_pressure not in (0, pressure):
            raise InputError("A re-entrant cylinder has the pressure itself on its outside, so it can have no jacket.")
        if isinstance(self.fluid, str) and pressure + self.ambient_pressure > 2e6:
            check.warn(
                "Above 2 MPa the gas is no longer ideal: its density or viscosity is off by 1 % or more here. The fall "
                "rate suffers far more than b₁."
            )
        if self._form[2].mean() > 2e-3 * self.mean_radius:
            check.warn("The gap is not thin beside the radius: b₁ may be off by 0.2 % or more.")
        case = _walls.Case(pressure, jacket_pressure, self._shape[1], *self._constants)
        return solved(self._problem, case, self.re_entrant)


def solve(
    *,
    radius: float | None = None,
    gap: float | None = None,
    outer_radius: float,
    length: float | None = None,
    pressure: float,
    piston: Material,
    cylinder: Material,
    fluid: Liquid | str,
    jacket_pressure: float = 0.0,
    seal_radius: float | None = None,
    model: str = "finite elements",
    profile: Gap | None = None,
    flow: str = "rarefied",
    accommodation: float = 0.9,
    temperature: float = 296.15,
    ambient_pressure: float = 101_325.0,
    refinement: int = 1,
) -> Solution:
    """The elastic parts and the flow between them, solved together. Pressures are above ambient.

    The mass flow −(π r ρ h³/(6 η)) dp/dx is the same at every x, and the area is the mean of π r R, both deformed,
    weighted by the pressure drop. A re-entrant cylinder has its seal at the outer radius, and a jacket pressure equal
    to the pressure. `Assembly` describes the other arguments.

    >>> from pgnb import elasticity, liquids
    >>> carbide = elasticity.MATERIALS["tungsten carbide"]
    >>> shape = {"radius": 4e-3, "gap": 0.4e-6, "outer_radius": 16e-3, "length": 40e-3}
    >>> result = solve(**shape, pressure=200e6, piston=carbide, cylinder=carbide, fluid=liquids.NOMINAL_OIL)
    >>> round(result.coefficient * 1e12, 3)
    0.842
    """
    assembly = Assembly(
        radius=radius,
        gap=gap,
        length=length,
        profile=profile,
        outer_radius=outer_radius,
        seal_radius=seal_radius,
        piston=piston,
        cylinder=cylinder,
        fluid=fluid,
        model=model,
        flow=flow,
        accommodation=accommodation,
        temperature=temperature,
        ambient_pressure=ambient_pressure,
        refinement=refinement,
    )
    return assembly.solve(pressure=pressure, jacket_pressure=jacket_pressure)
