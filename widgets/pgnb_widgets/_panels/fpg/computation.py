"""The force-balanced gauge's budgets: what it computes."""

from collections.abc import Callable, Sequence
from typing import Any

from pgnb import fpg
from pgnb.fpg import cell_of
from pgnb.tables import rows_in_si
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import Answer, Outcome, number, show
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._panels.fpg.inputs import COUNTS, FPGInputs


class FPGCase(FPGInputs, Case[fpg.Evaluation]):
    papers = ("vijayakumar",)
    printed = "result.budget.value, result.budget.u, result.statement"
    notes = (
        "Q(a, b) means √(a² + (b p)²). It uses k at full scale; the budget at a lower pressure has its own ν and k.",
        (
            "Area: the printed variances give ν = 73.4, so k = 2.035 and U = 20.07 ppm. The paper's k = 2.025 belongs"
            " to ν = 100. The products of the printed u and sensitivities, used here, give 20.09 ppm."
        ),
        (
            "Theory, gauge mode: the printed 0.0076 Pa leaves out the manometer's resolution. With it the term is"
            " 0.0120 Pa."
        ),
        (
            "The paper counts resolution in both columns, and its sensitivity to the medium's density is no derivative"
            " of its equation. “From the model” counts resolution once, and lets the density act through the head"
            " alone."
        ),
        (
            "The printed equation for the area is garbled; the pressure equation is inverted here. The difference from "
            "the manometer is printed without its brackets."
        ),
        (
            "The paper publishes no readings, so the shipped ones are simulated. Mercury's vapour pressure is that of "
            "Huber, Laesecke and Friend (2006)."
        ),
    )

    @property
    def taken(self) -> Rows:
        """The readings of the present mode."""
        return self.gauge_readings if self.mode == "gauge" else self.absolute_readings

    def _comparison(self, call: Callable[..., Any]) -> fpg.Comparison:
        mercury = self.mercury_temperature if self.mercury else None
        return call(
            "comparison",
            fpg.compare,
            **self.taken,
            mode=self.mode,
            area=self.area,
            mercury_temperature=mercury,
        )

    def _rows(self, method: str) -> Any:
        if method == "area":
            rows = self.area_rows
        elif method == "theoretical":
            rows = self.theoretical_gauge_rows if self.mode == "gauge" else self.theoretical_absolute_rows
        else:
            rows = self.comparison_gauge_rows if self.mode == "gauge" else self.comparison_absolute_rows
        return rows if rows.code else self.cached(f"{method} in SI", rows_in_si, dict(rows))

    def _evaluate(self, method: str, call: Callable[..., Any], name: str, **changes: Any) -> fpg.Evaluation:
        rows = self._rows(method)
        if method == "comparison" and self.type_a_from == "readings":
            rows = call("rows", self._comparison(call).fill, rows, full_scale=self.full_scale)
        options = {
            "sensitivities": self.sensitivities,
            "full_scale": self.full_scale,
            "area": self.area,
            "head": self.head,
            "truncate_dof": self.truncate_dof,
        } | changes
        return call(name, fpg.evaluate, rows, method=method, **options)

    def compute(self) -> fpg.Evaluation:
        fed = self.method == "comparison" and self.type_a_from == "readings"
        self.simulated = fed and self.taken.is_simulated
        return self._evaluate(self.method, self.step, "result", pressure=self.pressure)

    def answer(self) -> Answer:
        r, top = self.result, self.result.full_scale_budget
        if self.method == "area":
            return Answer(
                Outcome("A₀", r.budget, "mm²"),
                [("Standard uncertainty", f"{number(top.u)} m²"), ("Stated at", show(self.full_scale, "kPa", 6))],
            )
        figures = [
            ("U over the range", str(r.statement)),
            ("At full scale", f"ν = {number(top.dof)}, k = {top.k:.3f}"),
            ("Q at this pressure", show(r.statement(r.pressure), "Pa", 3)),
        ]
        return Answer(Outcome("p", r.budget, "Pa"), figures)

    def equations(self) -> Sequence[tuple[str, str]]:
        r, b = self.result, self.result.budget
        cell = cell_of(self._rows("area" if self.method == "area" else "theoretical"), self.area)
        masses = f"{show(cell['calibration_mass'], 'kg', 7)} × {show(cell['gravity'], 'm/s²', 7)}"
        return [
            (
                "K_cal = m_cal g (1 − ρ_lub/ρ_cal)/N_cal",
                (
                    f"{masses} × (1 −"
                    f" {number(cell['lubricant_density'])}/{number(cell['mass_density'], 6)})"
                    f"/{number(self.calibration_counts, 9)}"
                ),
            ),
            (
                "p = K_cal (N + δN₁ + δN₂ + δN₃)/(A₀ (1 + (α_p + α_c)(t − 20 °C))) + p_ref + p_head",
                (
                    f"A₀ = {show(cell['area'], 'mm²', 8)}, α_p + α_c = {show(cell['expansion'], 'ppm/K')}, t ="
                    f" {show(cell['temperature'], '°C')}"
                ),
            ),
            (
                "A₀ = K_cal (N + δN₁ + δN₂ + δN₃)/((p_std − p_ref − p_head)(1 + (α_p + α_c)(t − 20 °C)))",
                f"See “{COUNTS}”.",
            ),
            (
                "By comparison: p = P_FPG/Cf, with Cf the mean of (P_FPG − P_zero)/(P_ref + P_Hg − P_null)",
                "The mercury term is for absolute mode only.",
            ),
            (
                "ν_eff = u⁴/Σ(u_i⁴/ν_i), and U = k u",
                (
                    f"ν = {number(b.dof)}, U = {b.k:.3f} × {number(b.u)} = {number(b.expanded)}"
                    f" {'m²' if self.method == 'area' else 'Pa'}"
                ),
            ),
            ("Q(a, b) = √(a² + (b p)²)", str(r.statement)),
        ]
