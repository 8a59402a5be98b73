"""The Heydemann-Welch fitter: what it computes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pgnb import InputError, gum
from pgnb import heydemann_welch as hw
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import Answer, Outcome, concise, fixed, number, show
from pgnb_widgets._panels.hw.inputs import HWInputs


class HWCase(HWInputs, Case[hw.Characterisation]):
    papers = ("jain",)
    printed = "result.area, result.budget.u, result.closing_pressures"
    notes = (
        (
            "Table 1 gives P_z = 4.50(20) MPa + 14.0(1.7) P; the paper prints 4.8(2) MPa + 11.6(2.1) P. Regressing the"
            " other way moves P_z by up to 0.04 MPa."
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
        self.simulated = self.fall_rates.is_simulated or self.d_values.is_simulated
        self.fit = self.step("lines", hw.fit, **self.fall_rates)
        parts: dict[str, Any] = {
            "piston_diameter": gum.Input(self.piston_diameter, self.u_piston_diameter, unit="m"),
            "cylinder_diameter": gum.Input(self.cylinder_diameter, self.u_cylinder_diameter, unit="m"),
            "b_p": gum.Input(self.b_p, self.u_b_p, unit="1/Pa"),
            "b_c": gum.Input(self.b_c, self.u_b_c, unit="1/Pa"),
            "b_j": gum.Input(self.b_j, self.u_b_j, unit="1/Pa"),
            "expansion": gum.Input(self.expansion, self.u_expansion, unit="1/K"),
            "temperature": gum.Input(self.temperature, self.u_temperature, unit="K"),
        }
        self.assembly = self.step("assembly", hw.Assembly, **parts, correlation=float(self.correlated))
        flat: dict[str, Any] = {"distribution": "rectangular", "source": "closing pressure"}
        self.adopted = hw.ClosingLine(
            intercept=gum.Input(self.adopted_intercept, self.u_adopted_intercept, unit="Pa", **flat),
            slope=gum.Input(self.adopted_slope, self.u_adopted_slope, unit="", **flat),
        )
        self.elastic_slope = self.cached("slope", getattr, self.assembly, "elastic_slope")
        line = self.adopted
        if self.closing_from != "adopted":
            slope = self.elastic_slope if self.closing_from == "elasticity" else None
            line = self.step("closing", self.fit.closing_line, slope=slope)
        self.d = (
            self.assembly.elastic_d
            if self.d_from == "elasticity"
            else gum.Input(self.adopted_d, self.u_adopted_d, unit="1/Pa", distribution="rectangular")
        )
        if self.d_from == "measured":
            values = self.d_values["d"][self.d_values.used]
            if len(values) < 2:
                raise InputError(f"A measured d needs at least 2 values, and {len(values)} are in use.")
            self.d = self.step("d", gum.Input.from_readings, values, unit="1/Pa")
        given = {"pressure": self.pressure, "control_pressure": self.control_pressure, "u_crevice": self.u_crevice}
        return self.step(
            "result", hw.characterise, fall_rates=self.fit, assembly=self.assembly, d=self.d, closing_line=line, **given
        )

    def answer(self) -> Answer:
        r = self.result
        figures = [
            ("P_z at this pressure", show(r.closing_line(self.pressure), "MPa", 3)),
            ("d", concise(self.d.value, self.d.u, "ppm/MPa")),
            ("Clearance h", show(r.gap, "nm", 3)),
            ("Above dimensions", f"{fixed(c.ppm(r.area, r.dimensional_area), 1, sign=True)} ppm"),
        ]
        return Answer(Outcome("A₊", r.budget, "mm²"), figures)

    def outcomes(self) -> Sequence[Outcome]:
        return [self.headline.outcome, Outcome("A_dim", self.result.dimensional_budget, "mm²")]

    def equations(self) -> Sequence[tuple[str, str]]:
        r, line = self.result, self.result.closing_line
        closing = show(line(self.pressure), "MPa")
        return [
            (
                "P_j = P_z + slope × (fall rate)^⅓, for each load",
                ", ".join(concise(p.n, p.s, "MPa") for p in r.closing_pressures[:8]),
            ),
            (
                "P_z(P) = P_z0 + (dP_z/dP) P",
                (
                    f"{show(line.intercept.value, 'MPa')} + {number(line.slope.value)} × {show(self.pressure, 'MPa')} ="
                    f" {closing}"
                ),
            ),
            (
                "h/R = −d (P_z − P_j)",
                (
                    f"{show(-self.d.value, 'ppm/MPa')} × ({closing} − {show(self.control_pressure, 'MPa')}) ="
                    f" {show(r.gap / self.assembly.radius, 'ppm')}"
                ),
            ),
            ("A₊ = A_0p (1 + b_p P + b_j P_j)(1 + h/R)", show(r.area, "mm²", 8)),
            ("A₋ = A_0c (1 + b_c P)(1 − h/R)", show(r.area_minus, "mm²", 8)),
            ("A_dim = ½ A_0p (1 + b_p P + b_j P_j) + ½ A_0c (1 + b_c P)", show(r.dimensional_area, "mm²", 8)),
            ("h_dim = h₀ + (R/2)((b_c − b_p) P − b_j P_j)", show(r.dimensional_gap, "nm")),
            ("Eq. 22: u² = u²(A_dim)/A² + ((h − h_dim)/R)²/3", show(r.u_combined, "ppm", 2)),
            ("Eq. 23: the same with the crevice effect", show(r.u_total, "ppm", 2)),
        ]

    def _span(self) -> Any:
        return np.array([0, max(self.fit.loads[-1] * 1.1, self.pressure)])
