"""The force-balanced gauge's budgets: what it computes."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from pgnb import InputError, checks, fpg
from pgnb.fpg import cell_of
from pgnb.tables import rows_in_si
from pgnb_widgets._model.content import Answer, Outcome, number, show
from pgnb_widgets._model.numbers import Number
from pgnb_widgets._model.own_rows import RowCase
from pgnb_widgets._panels.fpg.inputs import COUNTS, FPGInputs


class FPGCase(FPGInputs, RowCase[fpg.Evaluation]):
    papers = ("vijayakumar",)
    printed = "result.budget.value, result.budget.u, result.statement"
    notes = (
        "Q(a, b) means √(a² + (b p)²). It uses k at full scale; the budget at a lower pressure has its own ν and k.",
        (
            "A row's role says what it is to the equation. “From the model” takes the derivative for every role but"
            " “other”, which keeps its stated sensitivity, and “duplicate”, which is left out."
        ),
        "Mercury's vapour pressure is that of Huber, Laesecke and Friend (2006).",
    )
    example_notes = (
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
            "The paper publishes no readings, so the shipped ones are simulated. It prints no counts; 0.1 mg a count is"
            " assumed. Its head of 4.73 Pa implies a gas column of 1 m."
        ),
    )

    def _if_used(self, item: Number) -> dict[str, float]:
        """An input as a keyword. One that is not in use has no bearing on what is shown."""
        return self.keywords(item) if self.given(item) and (self.uses(item) or not self.own) else {}

    def _comparison(self, call: Callable[..., Any]) -> fpg.Comparison:
        mercury = self.mercury_temperature if self.mode == "absolute" and self.mercury else None
        return call("comparison", fpg.compare, **self.taken, mode=self.mode, mercury_temperature=mercury)

    def _rows(self, method: str) -> Any:
        rows = self.table(method)
        return rows if rows.code else self.cached(f"{method} in SI", rows_in_si, dict(rows))

    def _evaluate(self, method: str, call: Callable[..., Any], name: str, **changes: Any) -> fpg.Evaluation:
        rows = self._rows(method)
        if method == "comparison" and self.type_a_from == "readings":
            rows = call("rows", self._comparison(call).fill, rows, full_scale=self.full_scale)
        options = {
            "sensitivities": self.sensitivities,
            "full_scale": self.full_scale,
            **self._if_used(FPGInputs.area),
            **self._if_used(FPGInputs.head),
            "truncate_dof": self.truncate_dof,
        } | changes
        return call(name, fpg.evaluate, rows, method=method, **options)

    def compute(self) -> fpg.Evaluation:
        self.simulated = self.table(self.method).is_simulated or (self.fed and self.taken.is_simulated)
        if self.state.origins["area"] == "record" and self.uses(FPGInputs.area):
            self.simulated |= self.piston_cylinder.simulated
        result = self._evaluate(self.method, self.step, "result", pressure=self.pressure)
        if self.own and self.sensitivities == "stated":
            self._check_sensitivities(result.full_scale_budget.u)
        if self.own and self.fed:
            low, high = self._comparison(self.cached).points[[0, -1]]
            if not 0.95 * low <= self.pressure <= 1.05 * high:
                checks.warn(
                    f"The pressure, {show(self.pressure, 'Pa', 6)}, lies outside the points that were compared, from"
                    f" {show(low, 'Pa', 6)} to {show(high, 'Pa', 6)}."
                )
        return result

    def _check_sensitivities(self, u: float) -> None:
        """Stated sensitivities do not follow a change of the full scale, or of a row's value."""
        with suppress(InputError):  # the rows need not suit the model
            model = self._evaluate(self.method, self.cached, "model", sensitivities="model").full_scale_budget.u
            if abs(model - u) > 0.05 * u > 0:
                checks.warn(
                    f"The model's sensitivities give {number(model / u, 2)} times the u that the table's do. Check that"
                    " they are for this gauge and its full scale, or take them from the model."
                )

    def answer(self) -> Answer:
        r, top = self.result, self.result.full_scale_budget
        if self.method == "area":
            return Answer(
                Outcome("A₀", r.budget, "mm²"),
                [("Standard uncertainty", show(top.u, "mm²", 3)), ("Stated at", show(self.full_scale, "kPa", 6))],
            )
        figures = [
            ("U over the range", str(r.statement)),
            ("At full scale", f"ν = {number(top.dof)}, k = {top.k:.3f}"),
            ("Q at this pressure", show(r.statement(r.pressure), "Pa", 3)),
        ]
        return Answer(Outcome("p", r.budget, "Pa"), figures)

    def budget_row(self, name: str) -> tuple[str, str | None]:
        rows = self.table(self.method)
        return name, dict(zip(rows["name"], rows.get("unit", ()), strict=False)).get(name)

    def _gauge_equations(self) -> list[tuple[str, str]]:
        """With the numbers of the present budget's own table."""
        try:
            cell = cell_of(self._rows(self.method))
        except InputError as error:
            scale = state = str(error)
        else:
            weight = f"{show(cell['calibration_mass'], 'kg', 7)} × {show(cell['gravity'], 'm/s²', 7)}"
            counts = number(self.calibration_counts, 9) if self.given(FPGInputs.calibration_counts) else "N_cal"
            scale = f"{weight} × (1 − {number(cell['lubricant_density'])}/{number(cell['mass_density'], 6)})/{counts}"
            state = f"α_p + α_c = {show(cell['expansion'], 'ppm/K')}, t = {show(cell['temperature'], '°C')}"
            state = f"A₀ = {show(cell['area'], 'mm²', 8)}, {state}" if "area" in cell else state
        return [
            ("K_cal = m_cal g (1 − ρ_lub/ρ_cal)/N_cal", scale),
            ("p = K_cal (N + δN₁ + δN₂ + δN₃)/(A₀ (1 + (α_p + α_c)(t − 20 °C))) + p_ref + p_head", state),
            (
                "A₀ = K_cal (N + δN₁ + δN₂ + δN₃)/((p_std − p_ref − p_head)(1 + (α_p + α_c)(t − 20 °C)))",
                f"See “{COUNTS}”.",
            ),
        ]

    def equations(self) -> Sequence[tuple[str, str]]:
        r, b = self.result, self.result.budget
        comparison = (
            "p = P_FPG/Cf, with Cf the mean of (P_FPG − P_zero)/(P_ref + P_Hg − P_null)",
            "The mercury term is for absolute mode only.",
        )
        return [
            *([comparison] if self.method == "comparison" else self._gauge_equations()),
            (
                "ν_eff = u⁴/Σ(u_i⁴/ν_i), and U = k u",
                (
                    f"ν = {number(b.dof)}, U = {b.k:.3f} × {number(b.u)} = {number(b.expanded)}"
                    f" {'m²' if self.method == 'area' else 'Pa'}"
                ),
            ),
            ("Q(a, b) = √(a² + (b p)²)", str(r.statement)),
        ]
