"""The gap calculator: what it computes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pgnb import InputError, capacitance, checks, elasticity
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import Answer, Outcome, concise, fixed, number, show
from pgnb_widgets._model.sources import like
from pgnb_widgets._panels.gap.inputs import GapInputs, is_typed

_ROWS = {
    "reading": ("Reading of the bridge", "pF"),
    "bridge": ("Calibration of the bridge", "pF"),
    "repeatability": ("Finding the minimum", "pF"),
    "permittivity": ("Permittivity of the gas", ""),
}


class GapCase(GapInputs, Case[capacitance.Measurement]):
    papers = ("bowers",)
    printed = "result.gap, result.budget.u"
    notes = (
        "The gap is taken to be even, and one pressure stands for the whole gap.",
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

    def _u_diameter(self) -> float:
        """With the sources of the area that it came from, if it did."""
        from_record = all(self.state.origins[name] == "record" for name in ("diameter", "u_diameter"))
        return (
            like(self.gauge, "area", self.u_diameter)
            if from_record and self.given(GapInputs.gauge)
            else self.u_diameter
        )

    def compute(self) -> capacitance.Measurement:
        u = self.step(
            "u",
            capacitance.Uncertainties,
            resolution=self.u_resolution,
            bridge=self.u_bridge,
            repeatability=self.u_repeatability,
            stray=self.u_stray,
            diameter=self._u_diameter(),
            length=self.u_length,
            gap_pressure=self.u_gap_pressure,
        )
        self.shared: dict[str, Any] = {"diameter": self.diameter, "length": self.length, "gas": self.gas}
        self.shared["uncertainties"] = u
        has_table = self.given(GapInputs.readings)
        self.simulated = (has_table and self.readings.is_simulated) or (
            self.given(GapInputs.gauge) and self.gauge.simulated
        )
        if self.given(GapInputs.gauge) and self.gauge.fluid == "oil":
            checks.warn(f"The {self.gauge.title} works in oil. This result holds only with gas in its gap.")
        self.row = None if is_typed(self) else self._chosen_row()
        self.at = self.pressure if self.row is None else float(self.readings["pressure"][self.row])
        self.taken = self.reading_of(self.row)
        result = self.step("result", capacitance.measure, **self.taken, **self.shared)
        self.line: capacitance.Distortion | None = None
        self.has_b1 = self.given(GapInputs.piston_distortion)
        if has_table and len(set(self.readings["pressure"][self.readings.used])) > 1:
            columns = {**self.readings} if "stray" in self.readings else {**self.readings, "stray": self.stray}
            self.line = self.step(
                "line",
                capacitance.distortion,
                piston_distortion=self.piston_distortion if self.has_b1 else 0.0,
                ambient_pressure=self.ambient_pressure,
                **columns,
                **self.shared,
            )
            self.printed += ", line.b1" if self.has_b1 else ", line.b_h"
        return result

    def _chosen_row(self) -> int:
        used = np.flatnonzero(self.readings.used)
        if not len(used):
            raise InputError("Every row of the table is excluded. Restore one, or type a reading.")
        pressures = self.readings["pressure"][used]
        return int(used[pressures.argmin() if self.reading == "lowest" else pressures.argmax()])

    def reading_of(self, row: int | None) -> dict[str, Any]:
        """A row of the table, or the typed reading, as `capacitance.measure` takes it."""
        if row is None:
            total, stray, pressure = self.capacitance, self.stray, self.pressure
        else:
            total, pressure = (float(self.readings[name][row]) for name in ("capacitance", "pressure"))
            stray = float(self.readings["stray"][row]) if "stray" in self.readings else self.stray
        ends = {"inlet_pressure": pressure + self.ambient_pressure, "outlet_pressure": self.ambient_pressure}
        return {"capacitance": total, "stray": stray, **ends}

    def answer(self) -> Answer:
        result, line = self.result, self.line
        figures = [] if self.row is None else [(f"Row {self.row + 1}, at", show(self.at, "kPa", 6))]
        figures += [
            ("Thin-gap h", concise(result.gap, result.budget.u, "nm")),
            ("Exact h", f"{fixed(result.exact_gap * 1e9, 1)} nm"),
            ("Gap capacitance C_g", concise(result.gap_capacitance, result.u_gap_capacitance, "pF")),
        ]
        if line and self.has_b1:
            figures.append(("Distortion b₁", concise(line.b1, line.u_b1, "ppm/MPa")))
        elif line:
            figures.append(("Gap coefficient b_h", concise(line.b_h, line.u_b_h, "ppm/MPa")))
        return Answer(Outcome("h", result.budget, "nm"), figures)

    def budget_row(self, name: str) -> tuple[str, str | None]:
        return _ROWS.get(name) or super().budget_row(name)

    def equations(self) -> Sequence[tuple[str, str]]:
        r, line = self.result, self.line
        sizes = f"{show(self.diameter, 'mm', 6)} × {show(self.length, 'mm', 6)} × {fixed(r.permittivity, 6)}"
        total, stray = (show(self.taken[name], "pF", 7) for name in ("capacitance", "stray"))
        gap = [
            ("C_g = C_T − C_s", f"{total} − {stray} = {show(r.gap_capacitance, 'pF', 7)}"),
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
        if line:
            slope = f"{number(line.slope * 1e15)} nm/MPa ÷ {show(self.diameter / 2, 'mm')}"
            gap.append(("b_h = (dh/dp)/r", f"{slope} = {show(line.b_h, 'ppm/MPa', 3)}"))
        if line and self.has_b1:
            terms = f"2 × {number(self.piston_distortion * 1e12)} + {number(line.b_h * 1e12)}"
            gap.append(("b₁ = 2 b_p + b_h", f"{terms} = {show(line.b1, 'ppm/MPa', 3)}"))
        return gap
