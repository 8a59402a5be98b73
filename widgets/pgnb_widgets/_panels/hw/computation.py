"""The Heydemann-Welch fitter: what it computes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pgnb import InputError, checks, gum
from pgnb import heydemann_welch as hw
from pgnb.tables import SHOWN
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import Answer, Outcome, concise, fixed, number, show
from pgnb_widgets._panels.hw.inputs import HWInputs, has_bore
from pgnb_widgets._panels.hw.ranges import closing_unit, load_unit

_PARTS = (
    (HWInputs.piston_diameter, HWInputs.u_piston_diameter),
    (HWInputs.cylinder_diameter, HWInputs.u_cylinder_diameter),
    (HWInputs.b_p, HWInputs.u_b_p),
    (HWInputs.b_c, HWInputs.u_b_c),
    (HWInputs.b_j, HWInputs.u_b_j),
    (HWInputs.expansion, HWInputs.u_expansion),
    (HWInputs.temperature, HWInputs.u_temperature),
)
_DESIGNS = {
    "jacket": "a jacket on the cylinder, so the area falls as the control pressure rises",
    "piston": "a piston that the control pressure swells, so the area rises with it",
}


class HWCase(HWInputs, Case[hw.Characterisation]):
    papers = ("jain",)
    printed = "result.area, result.budget.u, result.closing_pressures"
    notes = (
        "d may have either sign: the design says which way the area moves. The coefficients b are of areas.",
        "A d or a slope from elasticity is an input of its own, independent of the b_p and b_j that it came from.",
        (
            "A measured closing pressure has only the uncertainty of the scatter. The budget has no term for the error"
            " of the method itself, as in a gap that is not straight."
        ),
    )
    example_notes = (
        (
            "Table 1 of Jain et al. gives P_z = 4.50(20) MPa + 14.0(1.7) P; the paper prints 4.8(2) MPa + 11.6(2.1) P."
            " Regressing the other way moves P_z by up to 0.04 MPa."
        ),
        (
            "The paper adopts compromises between measurement and elasticity, with rectangular distributions. “As"
            " measured” counts only the scatter, so its uncertainty is smaller than the disagreement between the"
            " methods."
        ),
        "Eq. 18 is misprinted. The form here gives the paper's own slope of 2.4 in Eq. 11, and its 17 P/MPa in Eq. 22.",
        (
            "Table 3's 2.3 ppm follows only if the diameters are fully correlated; independent ones give 1.7 ppm. Its"
            " Heydemann-Welch column has d u(P_z) = 3.3 and P_z u(d) = 1.8, for 3.8 ppm in all, and its total is 4.4"
            " ppm."
        ),
        "Eq. 23's 4.1 ppm adds the whole 2.5 ppm crevice effect to 3.3 ppm. Table 3's 1.44 ppm would give 3.6 ppm.",
        "The clearance by rarefied flow and the “Out of round” tab are pgnb's own analysis, not the paper's.",
    )

    def compute(self) -> hw.Characterisation:
        self.unit, self.closing_unit = load_unit(self), closing_unit(self)
        self.simulated = (
            self.fall_rates.is_simulated
            or (self.d_from == "measured" and self.d_values.is_simulated)
            or (self.given(HWInputs.gauge) and self.gauge.simulated)
        )
        self.fit = self.step("lines", hw.fit, **self.fall_rates)
        parts: dict[str, Any] = {
            item.name: gum.Input(self.read(item), self.read(u), unit=SHOWN[item.unit].si)
            for item, u in _PARTS
            if self.given(item)
        }
        if self.given(HWInputs.gauge) and (gauge := self.gauge).statement("expansion") == (
            self.expansion,
            self.u_expansion,
        ):
            parts["expansion"] = gum.Input.from_number(gauge.ufloat("expansion"), unit="1/K")
        parts |= {"correlation": float(self.correlated)} if has_bore(self) else {}
        self.assembly = self.step(
            "assembly", hw.Assembly, design=self.design, reference_temperature=self.reference_temperature, **parts
        )
        self.elastic_slope = self.cached("slope", getattr, self.assembly, "elastic_slope")
        if self.closing_from == "adopted":
            line = self.adopted_line()
        else:
            slope = self.elastic_slope if self.closing_from == "elasticity" else None
            line = self.step("closing", self.fit.closing_line, slope=slope)
            if slope:  # new sources, as Jain et al. take what elasticity gives as independent inputs
                line = replace(line, intercept=replace(line.intercept), slope=replace(line.slope))
        self.d = self._d()
        self._question(line)
        return self.step(
            "result",
            hw.characterise,
            fall_rates=self.fit,
            assembly=self.assembly,
            d=self.d,
            closing_line=line,
            pressure=self.pressure,
            control_pressure=self.control_pressure,
            u_crevice=self.u_crevice if self.given(HWInputs.u_crevice) else None,
        )

    def _distribution(self, name: str) -> Any:
        """Jain et al. adopt limits that reach both measurement and theory. A certificate's value is normal."""
        of_paper = self.state.preset.startswith("Jain") and (not self.own or self.state.origins[name] == "example")
        return "rectangular" if of_paper else "normal"

    def adopted_line(self) -> hw.ClosingLine:
        shape: dict[str, Any] = {"distribution": self._distribution("adopted_intercept"), "source": "closing pressure"}
        return hw.ClosingLine(
            intercept=gum.Input(self.adopted_intercept, self.u_adopted_intercept, unit="Pa", **shape),
            slope=gum.Input(self.adopted_slope, self.u_adopted_slope, unit="", **shape),
        )

    def _d(self) -> gum.Input:
        if self.d_from == "measured":
            return self.step("d", hw.mean_d, self.d_values["d"][self.d_values.used])
        if self.d_from == "elasticity":
            return replace(self.assembly.elastic_d)
        return gum.Input(self.adopted_d, self.u_adopted_d, unit="1/Pa", distribution=self._distribution("adopted_d"))

    def _question(self, line: hw.ClosingLine) -> None:
        if self.control_pressure >= (closing := line(self.pressure)):
            raise InputError(
                f"The control pressure, {show(self.control_pressure, self.unit, 6)}, closes the gap: the closing"
                f" pressure at this load is {show(closing, self.unit)}."
            )
        if self.own and self.state.origins["design"] == "example":
            other = next(text for design, text in _DESIGNS.items() if design != self.design)
            checks.warn(
                f"Is this your gauge's design? The example has {_DESIGNS[self.design]}. The other design has {other}."
                " Choose yours under “Design”, or keep this one."
            )
        low, high = self.fit.loads[[0, -1]]
        if self.own and self.pressure and not low / 5 <= self.pressure <= 1.1 * high:
            checks.warn(
                f"The pressure, {show(self.pressure, self.unit, 6)}, lies outside the loads that were measured, from"
                f" {show(low, self.unit, 6)} to {show(high, self.unit, 6)}."
            )

    def answer(self) -> Answer:
        r = self.result
        figures = [
            ("P_z at this pressure", show(r.closing_line(self.pressure), self.closing_unit, 3)),
            ("d", concise(self.d.value, self.d.u, "ppm/MPa")),
            ("Clearance h", show(r.gap, "nm", 3)),
        ]
        if has_bore(self):
            figures.append(("Above dimensions", f"{fixed(c.ppm(r.area, r.dimensional_area), 1, sign=True)} ppm"))
        return Answer(Outcome("A₊", r.budget, "mm²"), figures)

    def areas_found(self) -> list[Outcome]:
        budget = self.result.dimensional_budget
        return [self.headline.outcome, *([Outcome("A_dim", budget, "mm²")] if budget else [])]

    def outcomes(self) -> Sequence[Outcome]:
        return [*self.areas_found(), Outcome("h", self.result.gap_budget, "nm")]

    def budget_row(self, name: str) -> tuple[str, str | None]:
        own = {
            "d": ("Coefficient d", "ppm/MPa"),
            "P_z intercept": ("Closing pressure at no load", self.closing_unit),
            "P_z slope": ("Slope of the closing line", ""),
        }
        return own.get(name) or super().budget_row(name.replace(" ", "_"))

    def equations(self) -> Sequence[tuple[str, str]]:
        r, line, unit = self.result, self.result.closing_line, self.closing_unit
        closing, jacket = show(line(self.pressure), unit), self.design == "jacket"
        piston = "A_0p (1 + b_p P)" if jacket else "A_0p (1 + b_p P + b_j P_j)"
        bore = "A_0c (1 + b_c P − |b_j| P_j)" if jacket else "A_0c (1 + b_c P)"
        rising = f"{show(line.intercept.value, unit)} + {number(line.slope.value)} × {show(self.pressure, unit)}"
        opening = f"{show(abs(self.d.value), 'ppm/MPa')} × ({closing} − {show(self.control_pressure, unit)})"
        found = [
            (
                "P_j = P_z + slope × (fall rate)^⅓, for each load",
                ", ".join(concise(p.n, p.s, unit) for p in r.closing_pressures[:8]),
            ),
            ("P_z(P) = P_z0 + (dP_z/dP) P", f"{rising} = {closing}"),
            ("h/R = |d| (P_z − P_j)", f"{opening} = {show(r.relative_gap, 'ppm')}"),
            (f"A₊ = {piston}(1 + h/R)", show(r.area, "mm²", 8)),
        ]
        if has_bore(self):
            found += [
                (f"A₋ = {bore}(1 − h/R)", show(r.area_minus, "mm²", 8)),
                (f"A_dim = ½ {piston} + ½ {bore}", show(r.dimensional_area, "mm²", 8)),
                ("h_dim = h₀ + (R/2)((b_c − b_p) P − |b_j| P_j)", show(r.dimensional_gap, "nm")),
                ("Eq. 22: u² = u²(A_dim)/A² + ((h − h_dim)/R)²/3", show(r.u_combined, "ppm", 2)),
            ]
        if r.u_total is not None:
            found.append(("Eq. 23: the same with the crevice effect", show(r.u_total, "ppm", 2)))
        return found
