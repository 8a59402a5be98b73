"""The area calibration: what it computes."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from pgnb import balance, calibration, elasticity
from pgnb.tables import SHOWN
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import Answer, Outcome, Plot, Series, concise, fixed, number, show
from pgnb_widgets._panels.calibration.inputs import CERTIFICATE, CalibrationInputs

FITS = ("constant", "linear", "quadratic")


class CalibrationCase(CalibrationInputs, Case[calibration.AreaFit]):
    papers = ("welch",)
    printed = "result.area, result.distortion"
    notes = (
        (
            "Welch et al. did not publish their 107 and 149 readings. The ones here are simulated, with the paper's"
            " areas, scatter and pressures, so the mean differs a little from the paper's."
        ),
        (
            "The paper states three standard deviations, and combines its budget at 100 kPa with the scatter of single "
            "readings. This panel uses the scatter of the fit, and every reading's own pressure."
        ),
        (
            "The reference's uncertainty and the other set-up errors are the same in every reading. More readings"
            " shrink only the scatter's part."
        ),
        "Eₙ takes the two calibrations as independent. If they share a reference, it understates the disagreement.",
        *(f"{name.capitalize()}: {material.source}" for name, material in elasticity.MATERIALS.items()),
    )

    def compute(self) -> calibration.AreaFit:
        self.table = "areas" if self.method == "areas" else f"{self.method}_readings"
        if self.method == "areas":
            self.rows = self.areas
        else:
            self.rows = self.manometer_readings if self.method == "manometer" else self.cross_float_readings
        rows: dict[str, Any] = dict(self.rows)
        self.simulated = self.rows.is_simulated
        self.origin = self.rows.origin + f", gauge {self.gauge}" * ("gauge" in rows)
        self.points: dict[str, Any] = {"used": rows.pop("used", None)}
        if self.method == "areas":
            self.points |= {**rows, "select": self.gauge if "gauge" in rows else None, "u_reference": self.u_reference}
        else:
            found = self._manometer(rows) if self.method == "manometer" else self._cross_float(rows)
            self.points |= {"pressure": found.pressure, "area": found.area, "common": found.common}
        result = self.step("result", calibration.fit_area, degree=self.degree, **self.points)
        self.top = float(np.abs(result.pressure[result.used]).max()) or 1.0
        self.budget = self.step("budget", result.budget, self.share * self.top)
        radius = math.sqrt(result.area.n / math.pi)
        materials = {"piston": elasticity.MATERIALS[self.piston_material]}
        materials["cylinder"] = elasticity.MATERIALS[self.cylinder_material]
        self.lame = elasticity.distortion(**materials, bore_radius=radius, outer_radius=radius * self.outer_ratio)
        return result

    def _u(self) -> dict[str, float]:
        return {
            "mass": self.u_mass,
            "temperature": self.u_temperature,
            "expansion": self.u_expansion,
            "head": self.u_head,
        }

    def _manometer(self, rows: dict[str, Any]) -> calibration.Areas:
        u = {"pressure": self.u_reference, **self._u(), "gravity": self.u_gravity, "gas_density": self.u_gas_density}
        u |= {"residual_pressure": self.u_residual_pressure, "differential": self.u_differential}
        given = {
            "gravity": self.gravity,
            "expansion": self.expansion,
            "head": self.head,
            "gas": self.gas,
            "reference_temperature": self.reference_temperature,
        }
        return self.step("areas", calibration.from_manometer, **rows, **given, u=u)

    def _cross_float(self, rows: dict[str, Any]) -> calibration.Areas:
        own = {
            "area": self.reference_area,
            "distortion": self.reference_distortion,
            "expansion": self.reference_expansion,
        }
        shared = {
            "gravity": self.gravity,
            "head": self.head,
            "reference_temperature": self.reference_temperature,
            "mode": self.mode,
            "fluid": self.fluid,
            "conventional": self.conventional,
            "air_pressure": self.air_pressure,
            "air_temperature": self.air_temperature,
        }
        shared |= (
            {"oil_density": self.oil_density, "surface_tension": self.surface_tension} if self.fluid == "oil" else {}
        )
        reference = self.step("reference", balance.Setup, **own, **shared)
        u = {
            "reference_area": self.u_reference,
            "reference_mass": self.u_mass,
            "reference_temperature": self.u_temperature,
        }
        given = {
            "expansion": self.expansion,
            "mass_density": self.mass_density,
            "reference_mass_density": self.reference_mass_density,
        }
        return self.step(
            "areas",
            calibration.cross_float,
            reference=reference,
            **rows,
            **given,
            u=u | self._u() | {"reference_distortion": self.u_reference_distortion},
        )

    @property
    def unit(self) -> str:
        return "MPa" if self.top > 2e6 else "kPa"

    def _x(self, pressure: Any) -> Any:
        return SHOWN[self.unit].from_si(pressure)

    def _titled(self, title: str) -> str:
        return title + " (simulated)" * self.simulated

    def answer(self) -> Answer:
        r = self.result
        figures = [
            ("Measured b₁", concise(r.distortion.n, r.distortion.s, "ppm/MPa") if self.degree else "held at zero"),
            (f"Lamé b₁, for b/a = {number(self.outer_ratio, 6)}", show(self.lame.area, "ppm/MPa", 3)),
            ("Correlation of A₀ and b₁", fixed(r.correlations["area", "distortion"], 3) if self.degree else "–"),
            (f"Scatter of {int(r.used.sum())} points", show(r.s / r.area.n, "ppm", 2)),
        ]
        name = f"A({show(self.share * self.top, self.unit, 3)})" if self.share else "A₀"
        return Answer(Outcome(name, self.budget, "mm²"), figures)

    def equations(self) -> Sequence[tuple[str, str]]:
        r = self.result
        first = int(r.used.argmax())
        each = {
            "manometer": "A = M g/((P − P_b − ρ g h + e)(1 + α (t − t_ref)))",
            "cross_float": "A = (m g (1 − ρ_a/ρ_m) + σ C)/(p (1 + α (t − t_ref))), with p from the reference balance",
            "areas": "A, from the table",
        }[self.method]
        terms = (
            concise(r.area.n, r.area.s, "mm²"),
            concise(r.distortion.n, r.distortion.s, "ppm/MPa"),
            concise(r.quadratic_distortion.n, r.quadratic_distortion.s, "ppm/MPa²"),
        )
        fit = self.budget["fit"].contribution
        return [
            (
                each,
                (
                    f"row {first + 1}: {show(self.points['area'][first], 'mm²', 9)} at"
                    f" {show(r.pressure[first], self.unit, 7)}"
                ),
            ),
            (
                "A(p) = A₀ (1 + b₁ p + b₂ p²)",
                ", ".join(
                    f"{name} = {text}" for name, text in zip(("A₀", "b₁", "b₂")[: self.degree + 1], terms, strict=False)
                ),
            ),
            (
                "u²(A) = u²(fit) + Σ u²(common errors)",
                f"{show(fit / r.area.n, 'ppm', 2)} from the fit, {show(self.budget.u / r.area.n, 'ppm', 2)} in all",
            ),
            (
                "Lamé: b₁ = (3ν − 1)/(2E) + ((b² + a²)/(b² − a²) + ν)/(2E)",
                (
                    f"{number(self.lame.piston * 1e12)} + {number(self.lame.cylinder * 1e12)} ="
                    f" {show(self.lame.area, 'ppm/MPa', 3)}"
                ),
            ),
            ("Eₙ = (A − A′)/√(U² + U′²)", f"See “{CERTIFICATE}”."),
        ]

    @property
    def _reference(self) -> float:
        return float(f"{self.anchor.result.area.n:.7g}")

    def _plot(self, title: str, series: Sequence[Series], y_label: str = "") -> Plot:
        return Plot(
            self._titled(title),
            f"pressure ({self.unit})",
            y_label or f"ppm from {show(self._reference, 'mm²', 7)}",
            series,
            y_span=1,
        )

    def _span(self) -> Any:
        return np.linspace(0, self.top * max(1.05, self.share), 25)

    def _curve(self) -> tuple[Any, list[Series]]:
        r, p = self.result, self._span()
        fitted, width = c.ppm(r(p), self._reference), r.expanded(p) / self._reference * 1e6
        return p, [
            c.band(self._x(p), fitted - width, fitted + width, "± U", c.GREEN),
            Series(self._x(p), fitted, f"{FITS[self.degree]} fit", c.GREEN, ghost=True),
        ]
