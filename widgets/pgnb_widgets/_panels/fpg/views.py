"""The force-balanced gauge's budgets: its tabs."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from pgnb import InputError, fpg, gum
from pgnb.fpg import cell_of
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import tab
from pgnb_widgets._model.content import Embed, Item, Outcome, Plot, Series, Sheet, concise, fixed, number, show
from pgnb_widgets._model.sketch import Sketch
from pgnb_widgets._panels.fpg.computation import FPGCase
from pgnb_widgets._panels.fpg.inputs import COUNTS, READINGS, FPGInputs, table_name
from pgnb_widgets._panels.fpg.sketch import sketch

_CURVES = {"theoretical": ("by theory", c.BLUE, "line"), "comparison": ("by comparison", c.GREEN, "dashes")}


class FPGViews(FPGCase):
    def sketch(self) -> Sketch:
        return sketch(self)

    def _statements(self) -> dict[str, gum.Q]:
        found = {}
        for method in self.curves():
            with suppress(InputError):  # the other budget's faults are told when it is chosen
                found[method] = self._evaluate(method, self.cached, f"range {method}").statement
        return found

    def _range(self, statements: dict[str, gum.Q]) -> Plot:
        p = np.geomspace(min(1, self.full_scale / 100), self.full_scale, 40)
        curves = {method: statement(p) for method, statement in statements.items()}
        low, high = min(u[0] for u in curves.values()) or 1e-3, max(u[-1] for u in curves.values()) or 1.0
        limits = 10 ** np.floor(np.log10(low)), 10 ** np.ceil(np.log10(high * 1.01))
        series = [] if self.own else [c.zone([p[0], 10], "caution below 10 Pa", c.GREY)]
        series += [Series(p, u, *_CURVES[method], ghost=not i) for i, (method, u) in enumerate(curves.items())]
        if self.method != "area":
            series.append(Series(self.pressure, self.result.budget.expanded, "this budget", c.ORANGE, "points"))
        title = f"Expanded uncertainty over the range, {self.mode} mode"
        return Plot(title, "pressure (Pa)", "U (Pa)", series, log_x=True, log_y=True, y_limits=limits)

    @tab("Contributions")
    def contributions(self) -> Sequence[Item]:
        budget, statements = self.result.budget, self._statements()
        outcome = (
            Outcome("A₀", budget, "ppm", budget.value * 1e-6) if self.method == "area" else Outcome("p", budget, "mPa")
        )
        return [*([self._range(statements)] if statements else []), c.ranking(outcome, 13)]

    @tab("Edit the rows")
    def rows(self) -> Sequence[Item]:
        hint = (
            "Each u is a standard uncertainty at full scale, in the row's unit, and the sensitivity is for that unit."
            " Untick a row to switch it off."
        )
        return [
            Embed(table_name(self.method, self.mode)),
            hint
            + " The readings give the repeatability and the calibration factor, in place of any rows for them."
            * self.fed,
        ]

    @tab("Published against model", when=lambda p: not p.own)
    def parting(self) -> Sequence[Item]:
        stated, model = (
            self._evaluate(self.method, self.cached, way, sensitivities=way) for way in ("stated", "model")
        )
        scale = 1e6 / stated.budget.value
        rows: list[Sequence[str]] = []
        for one, other in zip(stated.budget.rows, model.budget.rows, strict=True):
            ratio = abs(other.sensitivity / one.sensitivity) if one.sensitivity else 1.0
            if abs(ratio - 1) > 0.02:
                rows.append(
                    (
                        one.name,
                        number(one.sensitivity),
                        number(other.sensitivity),
                        number(one.contribution * scale, 2),
                        number(other.contribution * scale, 2),
                    )
                )
        rows.append(("All rows: U", "", "", *(number(one.budget.expanded * scale, 4) for one in (stated, model))))
        header = ("row", "stated sensitivity", "the model's", "as published (ppm)", "from the model (ppm)")
        return [
            Sheet("Rows whose sensitivities differ by more than 2 % in size, at full scale", header, rows),
            "The other rows agree. Signs do not matter here, because the rows are independent.",
        ]

    def _compared(self) -> list[Item]:
        found, label = self._comparison(self.cached), " (simulated)" * self.taken.is_simulated
        x, factor = found.points / 1e3, found.factor
        mean, u = c.ppm(factor.value, 1), factor.u * 1e6
        factors = [
            c.band(x[[0, -1]], mean - u, mean + u, "mean ± u", c.GREEN),
            Series(x, c.ppm(found.factors, 1), "each point", kind="points", ghost=True),
        ]
        d, spread = found.differences, found.u_differences
        differences = [c.segments(x, d - spread, x, d + spread), Series(x, d, "mean ± u", kind="points", ghost=True)]
        summary = {
            f"from the readings{label}": f"{self.taken.size} readings",
            "mean factor": gum.concise(factor.value, factor.u),
            "repeatability": show(found.repeatability.u, "Pa", 2),
        }
        if self._if_used(FPGInputs.area):
            summary["effective area"] = concise(self.area * factor.value, self.area * factor.u, "mm²")
        if statement := self._statements().get("comparison"):
            p = np.linspace(0, found.points[-1], 30)
            differences.insert(0, c.band(p / 1e3, -statement(p), statement(p), "± U by comparison", c.GREY))
            summary["points within U"] = f"{np.sum(np.abs(d) <= statement(found.points))} of {len(d)}"
        return [
            Plot("Calibration factor" + label, "pressure (kPa)", "factor − 1 (ppm)", factors, y_span=1),
            Plot("Gauge less reference" + label, "pressure (kPa)", "difference (Pa)", differences),
            Sheet("", list(summary), [list(summary.values())]),
        ]

    @tab(READINGS)
    def readings(self) -> Sequence[Item]:
        if self.fed or self.has_readings:
            return self._compared()
        return [f"Load your readings in {self.mode} mode under “Your data”."]

    @tab(COUNTS)
    def calculator(self) -> Sequence[Item]:
        if not self.given(FPGInputs.counts, FPGInputs.calibration_counts):
            return ["Give the load cell's reading and its counts at calibration. The rest is in the budget by theory."]
        try:
            cell = cell_of(self._rows("theoretical"))
        except InputError as error:
            return [str(error)]
        area = cell.pop("area") if "area" in cell else self.area
        cell |= {
            "corrections": self.corrections,
            "calibration_counts": self.calibration_counts,
            "reference_pressure": self.reference_pressure,
            "head_pressure": self.head_pressure,
        }
        counts = np.array([0, max(2 * self.calibration_counts, self.counts), self.counts])
        p = fpg.pressure(counts=counts, area=area, **cell)
        series = [
            Series(counts[:2] / 1e6, p[:2], ghost=True),
            Series(self.counts / 1e6, p[2], "this reading", c.ORANGE, "points"),
        ]
        rows = [("Pressure from the counts (Pa)", fixed(p[2], 3))]
        if self.given(FPGInputs.standard_pressure):
            found = fpg.area(standard_pressure=self.standard_pressure, counts=self.counts, **cell)
            rows.append(("Area from the standard's pressure (mm²)", number(found * 1e6, 7)))
        return [
            Plot("The gauge's equation", "load cell reading (millions of counts)", "pressure (Pa)", series),
            Sheet("With the values in the budget by theory", ("quantity", "value"), rows),
        ]

    def reported(self) -> Sequence[Item]:
        items = list(self.items("Contributions"))
        if self.method == "area":
            return items[-1:]
        statement, p = self.result.statement, self.full_scale * np.array([0.001, 0.01, 0.1, 0.25, 0.5, 1])
        rows = [(number(x, 6), number(u, 2), number(u / x * 1e6, 3)) for x, u in zip(p, statement(p), strict=True)]
        items.insert(0, Sheet(f"U = {statement}", (f"{self.mode} pressure (Pa)", "U (Pa)", "U (ppm)"), rows))
        if self.fed:
            found = self._comparison(self.cached)
            columns = (found.points, c.ppm(found.factors, 1), found.differences, found.u_differences)
            points = [(number(x, 6), fixed(f, 1), number(d), number(u, 2)) for x, f, d, u in zip(*columns, strict=True)]
            header = ("nominal (Pa)", "factor − 1 (ppm)", "gauge less reference (Pa)", "u of that (Pa)")
            items += [Sheet("Each point", header, points), *self._compared()]
        return items
