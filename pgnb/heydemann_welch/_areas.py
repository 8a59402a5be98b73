"""The areas and clearances that follow from the closing pressure, and from dimensions."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

from uncertainties import UFloat

from pgnb import _checks as check
from pgnb import gum
from pgnb._checks import Array, InputError, Quantity
from pgnb._result import Result, hidden, unit
from pgnb.gum._inputs import Uncertainty, as_input, is_plain, standard, unless_traced
from pgnb.gum._propagation import Joint
from pgnb.gum._sources import Traced, correlation_of, mix_of
from pgnb.heydemann_welch._fit import ClosingLine, FallRateFit

DESIGNS = ("piston", "jacket")
# Defaults, each an object of its own, so that it can be told from the same number given by the caller.
_FULLY, _JAIN_CREVICE = float("1"), float("2.5e-6")
_INPUTS = ("piston_diameter", "cylinder_diameter", "b_p", "b_c", "b_j", "expansion", "temperature")
_DIAMETERS = ("piston diameter", "cylinder diameter")

MaybeNone: TypeAlias = Any
"""None when the bore is not known. As in typeshed, a caller who gave the bore need not test for it."""


@dataclass(frozen=True, kw_only=True)
class Assembly(Result):
    """A piston and cylinder. The control pressure swells the "piston", or squeezes the cylinder from a "jacket".

    Diameters are at `reference_temperature`, and areas are found at `temperature`. `b_p` and `b_c` are the changes
    of the piston's and the bore's area with pressure. `b_j` is the controlled part's with control pressure; for a
    jacket it may have either sign, or be unknown. The bore and `b_c` may be unknown in either design.
    `correlation` joins the two diameters; if they are numbers with sources, it is by default what those give.
    """

    piston_diameter: gum.Input
    cylinder_diameter: gum.Input | MaybeNone = None
    b_p: gum.Input
    b_c: gum.Input | MaybeNone = None
    b_j: gum.Input | MaybeNone = None
    expansion: gum.Input
    temperature: gum.Input
    correlation: float = _FULLY
    design: str = "piston"
    reference_temperature: float = unit("K", default=293.15)

    def __post_init__(self) -> None:
        for name in _INPUTS:
            if getattr(self, name) is not None:
                object.__setattr__(self, name, as_input(getattr(self, name)))
        diameters = (self.piston_diameter, self.cylinder_diameter)
        if self.correlation is _FULLY and self.cylinder_diameter and not all(map(is_plain, diameters)):
            object.__setattr__(self, "correlation", correlation_of(*(mix_of(item.ufloat) for item in diameters)))
        check.one_of("design", self.design, DESIGNS)
        piston = self.piston_diameter.value
        check.within("piston diameter", piston, 1e-4, 1, "m")
        if self.cylinder_diameter and not piston < self.cylinder_diameter.value < 1.1 * piston:
            raise InputError(
                f"The cylinder's diameter, {self.cylinder_diameter.value * 1e3:.6f} mm, must be a little greater than "
                f"the piston's, {piston * 1e3:.6f} mm."
            )
        if self.b_j:
            size = abs(self.b_j.value) if self.design == "jacket" else self.b_j.value
            check.within("coefficient b_j", size, 1e-15, 1e-9, "1/Pa")
        elif self.design == "piston":
            raise InputError(
                "A piston that the control pressure swells needs its coefficient b_j. If the control pressure acts "
                "on the outside of the cylinder, choose the design with a jacket."
            )
        for name, item in (("b_p", self.b_p), ("b_c", self.b_c)):
            if item:
                check.within(f"coefficient {name}", item.value, -1e-9, 1e-9, "1/Pa")
        check.within("expansion coefficient", self.expansion.value, -1e-3, 1e-3, "1/K")
        check.within("temperature", self.temperature.value, 200, 500, "K")
        check.within("reference temperature", self.reference_temperature, 200, 500, "K")

    @property
    def radius(self) -> float:
        """The mean of the two radii, or the piston's if the bore is unknown."""
        return (self.piston_diameter.value + (self.cylinder_diameter or self.piston_diameter).value) / 4

    @property
    def elastic_slope(self) -> gum.Input | MaybeNone:
        """dP_z/dP = (b_c − b_p)/|b_j|."""
        if not (self.b_c and self.b_j):
            return None
        sign = math.copysign(1, self.b_j.value)
        result = gum.budget(lambda p, c, j: (c - p) / (sign * j), {"p": self.b_p, "c": self.b_c, "j": self.b_j})
        return gum.Input.from_number(result, source="closing pressure")

    @property
    def elastic_d(self) -> gum.Input | MaybeNone:
        """d = −(1/A) dA/dP_j, as Jain et al. define it: −b_j/2 for a swollen piston, and +|b_j|/2 for a jacket."""
        if not self.b_j:
            return None
        sign = math.copysign(1, self.b_j.value) * (1 if self.design == "jacket" else -1)
        return gum.Input.from_number(sign * self.b_j.ufloat / 2, unit="1/Pa")


_Values: TypeAlias = Mapping[str, Quantity]
_CURVES = ("area", "area_minus", "dimensional_area", "gap", "dimensional_gap")


class _Equations:
    """Each result as a function of the inputs' values x, the pressure p and the control pressure p_j.

    The design alone says which way the area moves. The signs of d and b_j are taken out as constants, so that each
    stays in the budget as it was given.
    """

    def __init__(self, assembly: Assembly, d: gum.Input, line: ClosingLine) -> None:
        a = self.assembly = assembly
        self.jacket = a.design == "jacket"
        self.sign_d, self.sign_j = math.copysign(1, d.value), math.copysign(1, a.b_j.value if a.b_j else 1)
        piston = {"piston diameter": a.piston_diameter, "b_p": a.b_p, "b_j": None if self.jacket else a.b_j}
        piston |= {"expansion": a.expansion, "temperature": a.temperature}
        bore = {"cylinder diameter": a.cylinder_diameter, "b_c": a.b_c, "b_j": a.b_j}
        if a.cylinder_diameter:  # the piston's error is then the same in the budget that has no bore
            diameters = dict(zip(_DIAMETERS, (a.piston_diameter, a.cylinder_diameter), strict=True))
            joint = Joint(diameters, {_DIAMETERS: a.correlation}, in_order=True)
            bore["cylinder diameter"] = joint.traced()["cylinder diameter"]
        self.has_bore = all(bore.values())
        self.closing = {"d": d, "P_z intercept": line.intercept, "P_z slope": line.slope}
        self.pairs = unless_traced(self.closing, {("P_z intercept", "P_z slope"): line.correlation})
        self.by_closing = {name: item for name, item in (piston | self.closing).items() if item}
        self.by_dimensions = {name: item for name, item in (piston | bore).items() if item}
        self.values = {name: item.value for name, item in (self.by_dimensions | self.by_closing).items()}

    def at(self, p: Quantity, p_j: Quantity) -> dict[str, Quantity]:
        known = _CURVES if self.has_bore else ("area", "gap")
        return {name: getattr(self, name)(self.values, p, p_j) if name in known else None for name in _CURVES}

    def circle(self, x: _Values, part: str) -> Quantity:
        warmer = x["temperature"] - self.assembly.reference_temperature
        return math.pi / 4 * x[f"{part} diameter"] ** 2 * (1 + x["expansion"] * warmer)

    def squeeze(self, x: _Values, p_j: Quantity) -> Quantity:
        return self.sign_j * x["b_j"] * p_j

    def piston(self, x: _Values, p: Quantity, p_j: Quantity) -> Quantity:
        return self.circle(x, "piston") * (1 + x["b_p"] * p + (0 if self.jacket else self.squeeze(x, p_j)))

    def bore(self, x: _Values, p: Quantity, p_j: Quantity) -> Quantity:
        return self.circle(x, "cylinder") * (1 + x["b_c"] * p - (self.squeeze(x, p_j) if self.jacket else 0))

    def relative_gap(self, x: _Values, p: Quantity, p_j: Quantity) -> Quantity:
        return self.sign_d * x["d"] * (x["P_z intercept"] + x["P_z slope"] * p - p_j)

    def area(self, x: _Values, p: Quantity, p_j: Quantity) -> Quantity:
        return self.piston(x, p, p_j) * (1 + self.relative_gap(x, p, p_j))

    def area_minus(self, x: _Values, p: Quantity, p_j: Quantity) -> Quantity:
        return self.bore(x, p, p_j) * (1 - self.relative_gap(x, p, p_j))

    def dimensional_area(self, x: _Values, p: Quantity, p_j: Quantity) -> Quantity:
        return (self.piston(x, p, p_j) + self.bore(x, p, p_j)) / 2

    def gap(self, x: _Values, p: Quantity, p_j: Quantity) -> Quantity:
        return self.assembly.radius * self.relative_gap(x, p, p_j)

    def dimensional_gap(self, x: _Values, p: Quantity, p_j: Quantity) -> Quantity:
        """Eq. 18, corrected: distortion scales with the radius, not with the gap."""
        opening = self.assembly.radius / 2 * ((x["b_c"] - x["b_p"]) * p - self.squeeze(x, p_j))
        return (x["cylinder diameter"] - x["piston diameter"]) / 2 + opening


@dataclass(frozen=True, eq=False)
class Characterisation(Result):
    """The area and clearance by Heydemann-Welch and by dimensions, at one pressure and control pressure.

    `area` is A₊, from the piston outwards (Eq. 7), and `budget` is its budget. `area_minus` is A₋, from the bore
    inwards (Eq. 8). `u_combined` is the dimensional area's relative uncertainty, widened by the disagreement of
    the clearances (Eq. 22); `u_total` adds the crevice effect (Eq. 23). A₋, the dimensional results and those two
    uncertainties are None unless the bore, b_c and b_j are all known.
    """

    area: float = unit("m²")
    area_minus: float | MaybeNone = unit("m²")
    dimensional_area: float | MaybeNone = unit("m²")
    gap: float = unit("m")
    dimensional_gap: float | MaybeNone = unit("m")
    u_combined: float | MaybeNone = unit("relative")
    u_total: float | MaybeNone = unit("relative")
    loads: Array = unit("Pa")
    closing_pressures: tuple[UFloat, ...] = unit("Pa")
    closing_line: ClosingLine = hidden()
    budget: gum.Budget = hidden()
    dimensional_budget: gum.Budget | MaybeNone = hidden()
    relative_gap: float = unit("h/R", default=None)
    _equations: _Equations = hidden(default=None)
    _pressures: tuple[float, float] = hidden(default=None)

    def curves(self, *, pressure: Quantity, control_pressure: Quantity) -> dict[str, Quantity]:
        """The three areas and two gaps, by their names here, at other pressures."""
        return self._equations.at(pressure, control_pressure)

    @cached_property
    def gap_budget(self) -> gum.Budget:
        """The budget of the clearance, from d and the closing pressure."""
        return gum.budget(
            lambda **x: self._equations.gap(x, *self._pressures),
            self._equations.closing,
            correlations=self._equations.pairs,
        )

    def coefficients(self) -> dict[str, float]:
        """A₀ and b₁ of A₊ at this control pressure and the reference temperature, as a `PistonCylinder` takes them.

        b₁ is the secant to the highest load: nearly b_p + |d| dP_z/dP. Both hold only at this control pressure.
        The uncertainties bring their sources and that temperature into the record.
        """
        equations, top, p_j = self._equations, float(self.loads[-1]), self._pressures[1]
        inputs = equations.by_closing | {"temperature": gum.Input(equations.assembly.reference_temperature, 0)}

        def budget(of_area: float, of_b1: float) -> gum.Budget:
            def model(**x: Quantity) -> Quantity:
                unloaded = equations.area(x, 0.0, p_j)
                return of_area * unloaded + of_b1 * (equations.area(x, top, p_j) / unloaded - 1) / top

            return gum.budget(model, inputs, correlations=equations.pairs)

        area, b1 = budget(1, 0), budget(0, 1)
        of_area, of_b1 = mix_of(area.ufloat), mix_of(b1.ufloat)
        u_area = Traced.of(area.u, of_area, temperature=equations.assembly.reference_temperature)
        found = {"area": area.value, "u_area": u_area, "distortion": b1.value, "u_distortion": Traced.of(b1.u, of_b1)}
        return found | {"r_area_distortion": correlation_of(of_area, of_b1), "area_dof": area.dof}


def characterise(
    *,
    fall_rates: FallRateFit,
    assembly: Assembly,
    d: gum.Input,
    pressure: float,
    control_pressure: float = 0.0,
    closing_line: ClosingLine | None = None,
    u_crevice: Uncertainty | None = _JAIN_CREVICE,
) -> Characterisation:
    """h/R = |d| (P_z − P_j), and the areas that follow. d may have either sign.

    With a jacket, A₊ = A_0p (1 + b_p P)(1 + h/R), which falls as P_j rises. A swollen piston adds b_j P_j to the
    first bracket, and its area rises. `closing_line` defaults to the measured one. `u_crevice` enters `u_total`
    alone; the default is the value of Jain et al. for their gauge, and warns. None leaves `u_total` unknown.
    """
    d, u_crevice = as_input(d), standard(u_crevice, "crevice effect", "relative")
    check.within("pressure", pressure, 0, 1e9, "Pa")
    check.within("control pressure", control_pressure, -2e5, 1e9, "Pa")
    check.within("size of the coefficient d", abs(d.value), 1e-16, 1e-9, "1/Pa")
    if u_crevice is not None:
        check.within("uncertainty for the crevice effect", u_crevice, 0, 1)
    line = closing_line or fall_rates.closing_line()
    check.within("closing pressure", line(pressure), -1e10, 1e10, "Pa")
    if control_pressure >= line(pressure):
        raise InputError(
            f"The control pressure, {control_pressure / 1e6:.4g} MPa, closes the gap: the closing pressure at this "
            f"load is {line(pressure) / 1e6:.4g} MPa."
        )
    equations, at = _Equations(assembly, d, line), (pressure, control_pressure)
    found = equations.at(*at)
    budget = gum.budget(
        lambda **x: equations.area(x, *at),
        equations.by_closing,
        correlations=equations.pairs,
    )
    dimensional = combined = total = None
    if equations.has_bore:
        dimensional = gum.budget(
            lambda **x: equations.dimensional_area(x, *at),
            equations.by_dimensions,
            correlations={_DIAMETERS: assembly.correlation},
        )
        if found["dimensional_gap"] <= 0:
            check.warn("By its dimensions, the assembly has seized at this control pressure.")
        disagreement = (found["gap"] - found["dimensional_gap"]) / assembly.radius
        combined = math.hypot(dimensional.u / dimensional.value, disagreement / 3**0.5)
        if u_crevice is _JAIN_CREVICE:
            check.warn("No u_crevice is given, so u_total has the 2.5 ppm that Jain et al. found for their own gauge.")
        total = None if u_crevice is None else math.hypot(combined, u_crevice)
    return Characterisation(
        **found,
        u_combined=combined,
        u_total=total,
        loads=fall_rates.loads,
        closing_pressures=fall_rates.closing_pressures,
        closing_line=line,
        budget=budget,
        dimensional_budget=dimensional,
        relative_gap=found["gap"] / assembly.radius,
        _equations=equations,
        _pressures=at,
    )
