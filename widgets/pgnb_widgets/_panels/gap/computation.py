"""The gap calculator: what it computes."""

from collections.abc import Sequence
from typing import Any

from pgnb import capacitance, elasticity
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import Answer, Outcome, concise, fixed, number, show
from pgnb_widgets._panels.gap.inputs import GapInputs


class GapCase(GapInputs, Case[capacitance.Measurement]):
    papers = ("bowers",)
    printed = "result.gap, result.budget.u"
    notes = (
        (
            "The gap is taken to be even, and one pressure stands for the whole gap. Pressures on the sliders are above"
            " ambient."
        ),
        *(f"{name.capitalize()}: {material.source}" for name, material in elasticity.MATERIALS.items()),
    )
    example_notes = (
        (
            "The paper gives the repeatability as 0.0064 C_T. Its Table I follows only from 0.00064 C_T, which is used"
            " here."
        ),
        (
            "Ten rows of Table I agree within 0.16 %, which the rounding of L explains. PG37's gaps are printed 2.1 %"
            " above what its own L, D and C give. PG35's u(C_g) is printed as 4.1 pF and comes to 6.9 pF."
        ),
        (
            "Table II was fitted to more readings than the two that Table I prints for each gauge, so b_h differs a"
            " little."
        ),
        (
            "The paper prints neither elastic constants nor outer radii. The Lamé value here rests on the assumed ratio"
            " of radii."
        ),
    )

    def compute(self) -> capacitance.Measurement:
        u = self.step(
            "u",
            capacitance.Uncertainties,
            resolution=self.u_resolution,
            bridge=self.u_bridge,
            repeatability=self.u_repeatability,
            stray=self.u_stray,
            diameter=self.u_diameter,
            length=self.u_length,
            gap_pressure=self.u_gap_pressure,
        )
        shared: dict[str, Any] = {"diameter": self.diameter, "length": self.length, "gas": self.gas, "uncertainties": u}
        self.ends = {"inlet_pressure": self.pressure + self.ambient_pressure, "outlet_pressure": self.ambient_pressure}
        result = self.step(
            "result", capacitance.measure, capacitance=self.capacitance, stray=self.stray, **self.ends, **shared
        )
        self.line: capacitance.Distortion | None = None
        if self.given(GapInputs.readings):
            self.simulated = self.readings.is_simulated
            shared |= {"stray": self.stray, **self.readings, "ambient_pressure": self.ambient_pressure}
            self.line = self.step("line", capacitance.distortion, piston_distortion=self.piston_distortion, **shared)
            self.printed += ", line.b1"
        return result

    def answer(self) -> Answer:
        result, line = self.result, self.line
        figures = [
            ("Thin-gap h", concise(result.gap, result.budget.u, "nm")),
            ("Exact h", f"{fixed(result.exact_gap * 1e9, 1)} nm"),
            ("Gap capacitance C_g", concise(result.gap_capacitance, result.u_gap_capacitance, "pF")),
        ]
        figures += [("Distortion b₁", concise(line.b1, line.u_b1, "ppm/MPa"))] if line else []
        return Answer(Outcome("h", result.budget, "nm"), figures)

    def equations(self) -> Sequence[tuple[str, str]]:
        r, line = self.result, self.line
        sizes = f"{show(self.diameter, 'mm', 6)} × {show(self.length, 'mm', 6)} × {fixed(r.permittivity, 6)}"
        gap = [
            (
                "C_g = C_T − C_s",
                f"{show(self.capacitance, 'pF', 7)} − {show(self.stray, 'pF', 7)} = {show(r.gap_capacitance, 'pF', 7)}",
            ),
            (
                "p_av = ⅔ (p_in² + p_in p_a + p_a²)/(p_in + p_a)",
                f"{show(r.mean_pressure, 'kPa')}, where K = {fixed(r.permittivity, 6)}",
            ),
            (
                "h = π D L K ε₀/C_g",
                f"π × {sizes} × 8.854 pF/m ÷ {show(r.gap_capacitance, 'pF', 7)} = {show(r.gap, 'nm', 5)}",
            ),
            ("h = (D/2)(exp(2π K ε₀ L/C_g) − 1), exactly", show(r.exact_gap, "nm", 5)),
        ]
        if line is None:
            return gap
        return [
            *gap,
            (
                "b_h = (dh/dp)/r",
                (
                    f"{number(line.slope * 1e15)} nm/MPa ÷ {show(self.diameter / 2, 'mm')} ="
                    f" {show(line.b_h, 'ppm/MPa', 3)}"
                ),
            ),
            (
                "b₁ = 2 b_p + b_h",
                (
                    f"2 × {number(self.piston_distortion * 1e12)} + {number(line.b_h * 1e12)} ="
                    f" {show(line.b1, 'ppm/MPa', 3)}"
                ),
            ),
        ]
