"""The area calibration: what it computes."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from pgnb import InputError, calibration, checks, elasticity
from pgnb.tables import SHOWN
from pgnb_widgets._model import content as c
from pgnb_widgets._model.content import Answer, Outcome, Plot, Series, Sheet, concise, fixed, number, show
from pgnb_widgets._model.record_field import Record
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._panels.calibration import rules
from pgnb_widgets._panels.calibration.inputs import AUTOMATIC, CERTIFICATE
from pgnb_widgets._panels.calibration.reduction import Of, Reduction

FITS = ("constant", "linear", "quadratic")
TERMS = {"area": "A₀", "distortion": "b₁", "quadratic_distortion": "b₂"}
_ROW_UNITS = {"relative": "ppm", "kg": "mg", "m": "mm", "m³": "mm³", "N/m": "mN/m", "": "%"}
_ROW_UNITS |= {"1/K": "ppm/K", "1/Pa": "ppm/MPa", "1/Pa²": "ppm/MPa²"}


def _with_k(term: Outcome) -> str:
    return f"({' ± '.join(term.parts())}) {term.unit}, k = {term.budget.k:.2f}"


class CalibrationCase(Reduction):
    papers = ("welch",)
    printed = "result.area, result.distortion"
    example_notes = (
        (
            "Welch et al. did not publish their 107 and 149 readings. The ones here are simulated, with the paper's"
            " areas, scatter and pressures, so the mean differs a little from the paper's."
        ),
        (
            "The paper states three standard deviations, and combines its budget at 100 kPa with the scatter of single "
            "readings. This panel uses the scatter of the fit, and every reading's own pressure."
        ),
        *(f"{name.capitalize()}: {material.source}" for name, material in elasticity.MATERIALS.items()),
    )
    notes = (
        (
            "The fit is unweighted. The reference's uncertainty and the other set-up errors are the same in every"
            " reading, so more readings shrink only the scatter's part."
        ),
        (
            "In a bench sheet, a piece's error is the same in every row that uses it. Two mass sets are taken as"
            " independent, and trim as steel of 8000 kg/m³. The result keeps its sources when it is saved or handed"
            " over, so these masses cancel where the gauge is used with them."
        ),
        "In an absolute cross-float both balances are taken to have the same residual pressure, which is left out.",
        "Eₙ takes the two calibrations as independent. If they share a reference, it understates the disagreement.",
    )

    def compute(self) -> calibration.AreaFit:
        self.table = rules.TABLES[self.method]
        self.rows: Rows = self.read(self.fields[self.table])
        rows: dict[str, Any] = dict(self.rows)
        records = self.stated(*(item for item in self.fields.values() if isinstance(item, Record)))
        sources = [self.rows, *self.stated(Of.reference_mass_set, Of.mass_set).values()]
        self.simulated = any(one.is_simulated for one in sources) or any(one.simulated for one in records.values())
        self.origin = self.rows.origin + f", gauge {self.gauge}" * ("gauge" in rows)
        self.points: dict[str, Any] = {"used": rows.pop("used", None)}
        if self.method == "areas":
            self.points |= {**rows, "select": self.gauge if "gauge" in rows else None, "u_reference": self.u_reference}
        else:
            found = self.from_manometer(rows) if self.method == "manometer" else self.cross_float(rows)
            self.points |= {"pressure": found.pressure, "area": found.area, "common": found.common}
        result = self.step("result", calibration.fit_area, degree=self.degree, **self.points)
        self.top = float(np.abs(result.pressure[result.used]).max()) or 1.0
        self.budget = self.step("budget", result.budget, self.share * self.top)
        if self.own and self.degree < 2:
            self._check_next_term(result)
        self.lame = None
        if len(self.stated(Of.piston_material, Of.cylinder_material, Of.outer_ratio)) == 3:
            radius = math.sqrt(result.area.n / math.pi)
            materials = {"piston": elasticity.MATERIALS[self.piston_material]}
            materials["cylinder"] = elasticity.MATERIALS[self.cylinder_material]
            self.lame = elasticity.distortion(**materials, bore_radius=radius, outer_radius=radius * self.outer_ratio)
        return result

    def _check_next_term(self, fit: calibration.AreaFit) -> None:
        """Warn if one more term is significant at 1 %, and moves the area by over half of U within the readings."""
        points = {name: value for name, value in self.points.items() if name not in ("common", "u_reference")}
        try:
            fuller = self.cached("fuller", calibration.fit_area, degree=self.degree + 1, **points)
        except InputError:  # too few points or pressures to tell
            return
        if fuller.p_value >= 0.01:
            return
        p = np.linspace(fit.pressure[fit.used].min(), fit.pressure[fit.used].max(), 5)
        if ((apart := np.abs(fuller(p) - fit(p))) > fit.expanded(p) / 2).any():
            term, size = ("slope", "curvature")[self.degree], show(apart.max() / fit.area.n, "ppm", 2)
            cause = " A wrong height or piston mass looks like this too." * rules.loaded(self)
            checks.warn(
                f"The readings show a {term} that a {FITS[self.degree]} fit leaves out, by up to {size} of the area."
                f" See “Compare fits”.{cause}"
            )

    @property
    def unit(self) -> str:
        if self.pressure_unit != AUTOMATIC:
            return self.pressure_unit
        return "MPa" if self.top > 2e6 else "kPa"

    def term_unit(self, power: int) -> tuple[str, float]:
        """The unit of A₀, b₁ or b₂, and its size in SI. Work in any multiple of the pascal has b₁ in ppm/MPa."""
        per = "MPa" if self.unit.endswith("Pa") else self.unit
        return ("mm²", f"ppm/{per}", f"ppm/{per}²")[power], 1e-6 / SHOWN[per].factor ** power

    @cached_property
    def terms(self) -> list[Outcome]:
        """Each fitted coefficient, with its own budget."""
        return [
            Outcome(
                symbol, self.result.coefficient(name) if power or self.share else self.budget, *self.term_unit(power)
            )
            for power, (name, symbol) in enumerate(list(TERMS.items())[: self.degree + 1])
        ]

    def formula_text(self, *, relative: bool = False) -> str:
        area = ("ppm", 1e-6 * self.result.area.n) if relative else self.term_unit(0)
        return self.formula.text(area, (self.unit, SHOWN[self.unit].factor))

    @cached_property
    def formula(self) -> calibration.Formula:
        return self.result.formula()

    def _x(self, pressure: Any) -> Any:
        return SHOWN[self.unit].from_si(pressure)

    def _titled(self, title: str) -> str:
        return title + " (simulated)" * self.simulated

    def answer(self) -> Answer:
        r = self.result
        figures = [(f"Measured {term.name}", _with_k(term)) for term in self.terms[1:]]
        figures = figures or [("Measured b₁", "held at zero")]
        unit, size = self.term_unit(1)
        if self.degree and unit != "ppm/MPa":
            figures.append(("b₁ in SI", show(r.distortion.n, "ppm/MPa", 4)))
        if self.lame:
            figures.append(
                (f"Lamé b₁, for b/a = {number(self.outer_ratio, 6)}", f"{number(self.lame.area / size)} {unit}")
            )
        if self.degree:
            figures.append(("Correlation of A₀ and b₁", fixed(r.correlations["area", "distortion"], 3)))
        figures.append((f"Scatter of {int(r.used.sum())} points", show(r.s / r.area.n, "ppm", 2)))
        if self.stated(Of.reference_temperature) and (self.own or rules.floated(self)):
            both = rules.floated(self) and not self.stated(Of.reference_area_temperature)
            stated_at = show(self.reference_temperature, "°C", 6)
            figures.append(("Both balances' areas stated at" if both else "Area stated at", stated_at))
        if self.own and self.stated(Of.head) and self.head:
            upper, lower = ("Reference", "gauge") if rules.floated(self) else ("Gauge", "manometer")
            figures.append(
                (f"{upper} {'above' if self.head > 0 else 'below'} the {lower}", show(abs(self.head), "mm", 6))
            )
        name = f"A({show(self.share * self.top, self.unit, 3)})" if self.share else "A₀"
        return Answer(Outcome(name, self.budget, "mm²"), figures)

    def outcomes(self) -> Sequence[Outcome]:
        return [self.headline.outcome, *self.terms[0 if self.share else 1 :]]

    def budget_row(self, name: str) -> tuple[str, str | None]:
        item = self.budget.inputs.get(name)
        return calibration.label(name), _ROW_UNITS.get(item.unit) if item and name != "fit" else None

    def budget_sheets(self) -> list[Sheet]:
        """A common error's row has no value: the zero that it is expected to be would be read as the quantity's."""
        return [
            replace(sheet, rows=[(row[0], "", *row[2:]) if row[1] == "0" else row for row in sheet.rows])
            if sheet.header[1] == "value"
            else sheet
            for sheet in super().budget_sheets()
        ]

    def equations(self) -> Sequence[tuple[str, str]]:
        r = self.result
        first = int(r.used.argmax())
        each = {
            "manometer": "A = M g/((P − P_b − ρ g h + e)(1 + α (t − t₀)))",
            "areas": "A, from the table",
        }.get(
            self.method,
            "A = (Σ m g (1 − ρ_a/ρ_m) + σ C − V (ρ_f − ρ_a) g)/(p (1 + α (t − t₀))), with p from the reference balance",
        )
        terms = (
            concise(r.area.n, r.area.s, "mm²"),
            concise(r.distortion.n, r.distortion.s, "ppm/MPa"),
            concise(r.quadratic_distortion.n, r.quadratic_distortion.s, "ppm/MPa²"),
        )
        fit = self.budget["fit"].contribution
        lines = [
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
        ]
        if self.lame:
            parts = f"{number(self.lame.piston * 1e12)} + {number(self.lame.cylinder * 1e12)}"
            lame = "Lamé: b₁ = (3ν − 1)/(2E) + ((b² + a²)/(b² − a²) + ν)/(2E)"
            lines.append((lame, f"{parts} = {show(self.lame.area, 'ppm/MPa', 3)}"))
        return lines + [("Eₙ = (A − A′)/√(U² + U′²)", f"See “{CERTIFICATE}”.")] * self.earlier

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
