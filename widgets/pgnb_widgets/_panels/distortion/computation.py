"""The distortion explorer: what it computes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from pgnb import InputError, checks, deformation, elasticity, geometry, liquids
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import Answer, Outcome, fixed, number, ppm, show
from pgnb_widgets._model.dimensions import DOWNWARDS, of_part
from pgnb_widgets._model.messages import spoken_in
from pgnb_widgets._model.new_records import conditions
from pgnb_widgets._panels.distortion.inputs import ENTERED, FREE, RE_ENTRANT, DistortionInputs

_ROUGH = 50e-9  # m: the order of lapped parts' errors of form


def in_mm_per_minute(rate: Any) -> Any:
    return rate * 6e4


def _rigid(assembly: deformation.Assembly, pressure: float) -> float:
    """b₁ of the same gap between parts that do not yield."""
    stiff = elasticity.Material(modulus=1e30, poisson_ratio=0.25)
    return replace(assembly, piston=stiff, cylinder=stiff).solve(pressure=pressure).coefficient


class DistortionCase(DistortionInputs, Case[deformation.Solution]):
    printed = "result.coefficient, budget.u"
    notes = (
        (
            "b₁ is a secant: it holds at this pressure and jacket pressure, and includes all that the jacket does. In "
            "a shaped gap it also includes the change of area that rigid parts would show."
        ),
        (
            "The cylinder is a plain ring as long as the engagement, on a frictionless support at its outlet. A real "
            "one's shoulders, mounting and seals differ, and the budget has no term for that, nor for the fluid."
        ),
        "The parts are linear, isotropic, concentric and at one temperature. Nothing checks that they bear the stress.",
        "A gas is ideal, and flows by the kinetic (BGK) law.",
    )
    example_notes = ("The examples are no real gauges. Their sizes, constants and uncertainties are round figures.",)

    @property
    def jacket(self) -> float:
        """The jacket's own pressure. A re-entrant cylinder has none."""
        return 0.0 if self.design == RE_ENTRANT else self.jacket_pressure

    @property
    def loads(self) -> dict[str, float]:
        return {"pressure": self.pressure, "jacket_pressure": self.jacket}

    @property
    def conditions(self) -> str:
        """Where b₁ holds."""
        return conditions(self.pressure, self.jacket)

    @property
    def nominal(self) -> list[str]:
        """What has nominal constants."""
        chosen = {"piston": self.piston_material, "cylinder": self.cylinder_material}
        chosen |= {"oil": self.oil} if self.fluid == "oil" else {}
        return [name for name, choice in chosen.items() if choice != ENTERED]

    def _shape(self, call: Callable[..., Any]) -> dict[str, Any]:
        if self.geometry == "straight":
            outer = self.radius + self.wall  # without the gap, whose slider must need no new finite elements
            return {"radius": self.radius, "gap": self.gap, "length": self.length, "outer_radius": outer}
        piston, bore = self._part(call, "piston"), self._part(call, "cylinder")
        if self.bore_change:
            bore = call("widened", bore.widened, self.bore_change)
        raised = {"height": self.height} if self.geometry == "traces" else {}
        profile = call("profile", geometry.engage, piston=piston, cylinder=bore, **raised)
        return {"profile": profile, "outer_radius": float(profile["piston_radius"].mean()) + self.wall}

    def _part(self, call: Callable[..., Any], part: str) -> Any:
        traces = DistortionInputs.piston_traces if part == "piston" else DistortionInputs.cylinder_traces
        rows = self.read(traces) if self.geometry == "traces" else self.profile
        self.simulated |= rows.is_simulated
        found = call(f"measured_{part}", geometry.Profile.measured, **of_part(rows, part))
        return call(f"upright_{part}", found.inverted) if self.positions == DOWNWARDS else found

    def _medium(self) -> dict[str, Any]:
        if self.fluid != "oil":
            gas = {"fluid": self.fluid, "temperature": self.temperature, "accommodation": self.accommodation}
            return gas | {"flow": "kinetic", "ambient_pressure": self.ambient_pressure if self.mode == "gauge" else 0.0}
        if self.oil != ENTERED:
            return {"fluid": liquids.NOMINAL_OIL}
        oil = liquids.Liquid(
            density=self.oil_density,
            bulk_modulus=self.oil_bulk_modulus,
            viscosity=self.oil_viscosity,
            pressure_viscosity=self.oil_pressure_viscosity,
        )
        return {"fluid": oil}

    @spoken_in("mm")
    def assemble(self, call: Callable[..., Any]) -> deformation.Assembly:
        """`call` makes each call to the core, and takes what `step` does."""
        sealed = self.design != RE_ENTRANT and self.given(DistortionInputs.seal_radius)
        return call(
            "assembly",
            deformation.Assembly,
            **self._shape(call),
            seal_radius=self.seal_radius if sealed else None,
            re_entrant=self.design == RE_ENTRANT,
            piston=elasticity.Material(modulus=self.piston_modulus, poisson_ratio=self.piston_poisson_ratio),
            cylinder=elasticity.Material(modulus=self.cylinder_modulus, poisson_ratio=self.cylinder_poisson_ratio),
            **self._medium(),
            model=self.model,
        )

    def compute(self) -> deformation.Solution:
        if self.design == FREE and self.jacket:
            raise InputError("A free cylinder has no jacket. Choose a controlled clearance, or no jacket pressure.")
        self.assembly = self.assemble(self.step)
        self.simulated |= self.given(DistortionInputs.piston_cylinder) and self.piston_cylinder.simulated
        result = self.step("result", self.assembly.solve, **self.loads)
        self.budget = self.step(
            "budget",
            result.budget,
            u_piston_modulus=self.u_piston_modulus * self.piston_modulus,
            u_piston_poisson_ratio=self.u_piston_poisson_ratio,
            u_cylinder_modulus=self.u_cylinder_modulus * self.cylinder_modulus,
            u_cylinder_poisson_ratio=self.u_cylinder_poisson_ratio,
            u_gap=self.u_gap,
            correlation=self.correlation,
        )
        if result.gap.min() < _ROUGH:
            checks.warn(
                f"The gap narrows to under {show(_ROUGH, 'nm', 2)}. Real parts are neither so smooth nor so round, and "
                "will probably rub or seize: do not rely on this b₁ or fall rate."
            )
        self.of_flow = (
            None if self.geometry == "straight" else self.cached("rigid", _rigid, self.assembly, self.pressure)
        )
        if self.own and self.of_flow and abs(self.of_flow) > self.budget.expanded:
            checks.warn(
                f"Of this b₁, {show(self.of_flow, 'ppm/MPa', 3)} is not elastic: the flow moves the area of rigid "
                "parts too. Use it only with the A₀ shown. An area from dimensions for this pressure has that share "
                "already."
            )
        if self.own and self.nominal:
            checks.warn(f"These have nominal constants, and not measured ones: {'; '.join(self.nominal)}.")
        return result

    def answer(self) -> Answer:
        r = self.result
        fluid = "nominal oil" if "oil" in self.nominal else self.fluid
        figures = [
            ("b₁ is the mean up to", self.conditions),
            ("Change of area", f"{number(ppm(r.area, r.unloaded_area), 4, sign=True)} ppm"),
            ("Narrowest gap", show(float(r.gap.min()), "nm", 3)),
            (f"Fall rate, {fluid}", f"{number(in_mm_per_minute(r.fall_rate))} mm/min"),
        ]
        if self.of_flow is not None:
            figures[1:1] = [
                ("A₀, with no pressure", f"{fixed(r.unloaded_area * 1e6, 6)} mm²"),
                ("b₁ of rigid parts", f"{fixed(self.of_flow * 1e12, 3)} ppm/MPa"),
            ]
        return Answer(Outcome("b₁", self.budget, "ppm/MPa", slow=True), figures)

    def equations(self) -> Sequence[tuple[str, str]]:
        r = self.result
        inlet, outlet = (show(float(gap), "nm") for gap in r.gap[[0, -1]])
        law = "−(π r ρ h³/(6 η)) dp/dx" if self.fluid == "oil" else "−(2π r/v) G h² dp/dx"
        return [
            ("h = h₀ + ΔR − Δr, as p(x) moves both walls", f"{inlet} at the inlet, {outlet} at the outlet"),
            (f"Mass flow = {law}, the same at every x", f"{number(r.mass_flow * 1e9)} µg/s"),
            ("A = −π ∫ r R dp/p, with both radii deformed", f"{fixed(r.area * 1e6, 6)} mm²"),
            ("A₀ = the same with no pressure and no jacket", f"{fixed(r.unloaded_area * 1e6, 6)} mm²"),
            ("b₁ = (A/A₀ − 1)/p", show(r.coefficient, "ppm/MPa")),
        ]
