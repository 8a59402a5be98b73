"""The force-balanced gauge's budgets: its tabs."""

from collections.abc import Sequence

import numpy as np

from pgnb import fpg, gum
from pgnb.fpg import cell_of
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import tab
from pgnb_widgets._model.content import Embed, Item, Outcome, Plot, Series, Sheet, concise, fixed, number, show
from pgnb_widgets._panels.fpg.computation import FPGCase
from pgnb_widgets._panels.fpg.inputs import COUNTS, READINGS, table_name


class FPGViews(FPGCase):
    @tab("Contributions")
    def contributions(self) -> Sequence[Item]:
        p = np.geomspace(min(1, self.full_scale / 100), self.full_scale, 40)
        statements = {
            name: self._evaluate(name, self.cached, f"range {name}").statement for name in ("theoretical", "comparison")
        }
        curves = [statement(p) for statement in statements.values()]
        low, high = min(curve[0] for curve in curves) or 1e-3, max(curve[-1] for curve in curves) or 1.0
        limits = 10 ** np.floor(np.log10(low)), 10 ** np.ceil(np.log10(high * 1.01))
        series = [c.zone([p[0], 10], "caution below 10 Pa", c.GREY)]
        series += [
            Series(p, curves[0], "by theory", ghost=True),
            Series(p, curves[1], "by comparison", c.GREEN, "dashes"),
        ]
        if self.method != "area":
            series.append(Series(self.pressure, self.result.budget.expanded, "this budget", c.ORANGE, "points"))
        outcome = self.headline.outcome
        outcome = (
            Outcome("A₀", outcome.budget, "ppm", outcome.budget.value * 1e-6)
            if self.method == "area"
            else Outcome("p", outcome.budget, "mPa")
        )
        return [
            Plot(
                f"Expanded uncertainty over the range, {self.mode} mode",
                "pressure (Pa)",
                "U (Pa)",
                series,
                log_x=True,
                log_y=True,
                y_limits=limits,
            ),
            c.ranking(outcome, 13),
        ]

    @tab("Edit the rows")
    def rows(self) -> Sequence[Item]:
        hint = (
            "Each u is a standard uncertainty at full scale, in the row's unit, and the sensitivity is for that unit."
            " Untick a row to switch it off."
        )
        fed = self.method == "comparison" and self.type_a_from == "readings"
        return [
            Embed(table_name(self.method, self.mode)),
            hint + " The readings now replace the two Type A rows." * fed,
        ]

    @tab("Published against model")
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

    @tab(READINGS)
    def readings(self) -> Sequence[Item]:
        found, table = self._comparison(self.cached), self.taken
        label = " (simulated)" * table.is_simulated
        statement = self._evaluate("comparison", self.cached, "range comparison").statement
        p, x, factor = np.linspace(0, found.points[-1], 30), found.points / 1e3, found.factor
        mean, u = c.ppm(factor.value, 1), factor.u * 1e6
        factors = [
            c.band(x[[0, -1]], mean - u, mean + u, "mean ± u", c.GREEN),
            Series(x, c.ppm(found.factors, 1), "each point", kind="points", ghost=True),
        ]
        d, spread = found.differences, found.u_differences
        differences = [
            c.band(p / 1e3, -statement(p), statement(p), "± U by comparison", c.GREY),
            c.segments(x, d - spread, x, d + spread),
            Series(x, d, "mean ± u", kind="points", ghost=True),
        ]
        header = ("from the readings" + label, "mean factor", "effective area", "repeatability", "points within U")
        within = int(np.sum(np.abs(d) <= statement(found.points)))
        row = (
            f"{table.size} readings",
            gum.concise(factor.value, factor.u),
            concise(found.area, self.area * factor.u, "mm²"),
            show(found.repeatability.u, "Pa", 2),
            f"{within} of {len(d)}",
        )
        return [
            Plot("Calibration factor" + label, "pressure (kPa)", "factor − 1 (ppm)", factors, y_span=1),
            Plot("Gauge less reference" + label, "pressure (kPa)", "difference (Pa)", differences),
            Sheet("", header, [row]),
        ]

    @tab(COUNTS)
    def calculator(self) -> Sequence[Item]:
        cell = cell_of(self._rows("theoretical"), self.area) | {
            "corrections": self.corrections,
            "calibration_counts": self.calibration_counts,
            "reference_pressure": self.reference_pressure,
            "head_pressure": self.head_pressure,
        }
        counts = np.array([0, max(2 * self.calibration_counts, self.counts), self.counts])
        p = fpg.pressure(counts=counts, **cell)
        del cell["area"]
        area = fpg.area(standard_pressure=self.standard_pressure, counts=self.counts, **cell)
        series = [
            Series(counts[:2] / 1e6, p[:2], ghost=True),
            Series(self.counts / 1e6, p[2], "this reading", c.ORANGE, "points"),
        ]
        rows = [
            ("Pressure from the counts", f"{fixed(p[2], 3)} Pa"),
            ("Area from the standard's pressure", show(area, "mm²", 7)),
        ]
        return [
            Plot("The gauge's equation", "load cell reading (millions of counts)", "pressure (Pa)", series),
            Sheet("With the values in the budget by theory", ("quantity", "value"), rows),
        ]
