"""The Heydemann-Welch fitter: its tabs."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pgnb import capacitance, published, roundness
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import tab
from pgnb_widgets._model.content import Bars, Item, Outcome, Plot, Series, Sheet, concise, fixed, number, show
from pgnb_widgets._model.cross_section import cross_section
from pgnb_widgets._panels.hw.computation import HWCase
from pgnb_widgets._panels.hw.inputs import ROUND

AMBIENT = 101_325.0


class HWViews(HWCase):
    @tab("Fall rates")
    def lines(self) -> Sequence[Item]:
        fit, rows = self.fit, self.fall_rates
        root, control = np.cbrt(rows["fall_rate"] * 1e9), rows["control_pressure"] / 1e6
        if len(fit.loads) <= len(c.COLOURS):
            groups = [(show(load, "kPa", 6), fit.index == i) for i, load in enumerate(fit.loads)]
        else:
            groups = [("all loads", fit.index >= 0)]
        closing, top = np.array([p.n for p in fit.closing_pressures]), root.max() * 1.05
        ends = closing / 1e6 + fit.slopes / 1e9 * np.array(
            [root[fit.index == i].max() * 1.05 for i in range(len(closing))]
        )
        ends = np.maximum(ends, min(control.min(), 0))
        reach = (ends - closing / 1e6) / (fit.slopes / 1e9)
        drawn = [
            Series([0, x], [start / 1e6, end], "", c.COLOURS[i], ghost=True)
            for i, (x, start, end) in enumerate(zip(reach, closing, ends, strict=True))
            if len(groups) == len(closing)
        ] or [c.segments(0, closing / 1e6, reach, ends)]
        level = Series([0, top], self.control_pressure / 1e6, "P_j set", c.GREY, "dashes")
        points = c.clickable(root, control, fit.used, "fall_rates", [*groups, ("", (fit.index < 0) & ~fit.used)])
        residuals = c.clickable(root, fit.residuals / 1e3, fit.used, "fall_rates", groups)
        x_label, shown = "cube root of the fall rate in nm/s", min(len(closing), 12)
        return [
            Plot(
                "Each load's line, extended to zero fall rate",
                x_label,
                "control pressure (MPa)",
                [*drawn, level, *points],
            ),
            Plot(
                "Residuals: click a point to exclude or restore it",
                x_label,
                "residual (kPa)",
                [Series([root.min(), root.max()], 0, "", c.GREY), *residuals],
                y_span=0.01,
            ),
            Sheet(
                "",
                ("load", *(show(load, "kPa", 6) for load in fit.loads[:shown])),
                [("closing pressure (MPa)", *(concise(p.n / 1e6, p.s / 1e6) for p in fit.closing_pressures[:shown]))],
            ),
        ]

    @tab("Pz and d")
    def parameters(self) -> Sequence[Item]:
        fit, p = self.fit, self._span()
        lines = {"measured": fit.closing_line()} if len(fit.loads) > 1 else {}
        lines |= {"slope from elasticity": fit.closing_line(slope=self.elastic_slope), "adopted": self.adopted}
        z, u = (np.array([getattr(item, part) for item in fit.closing_pressures]) / 1e6 for part in "ns")
        closing = [
            Series(p / 1e3, line(p) / 1e6, name, colour)
            for (name, line), colour in zip(reversed(lines.items()), (c.ORANGE, c.GREEN, c.BLUE), strict=False)
        ]
        closing += [
            c.segments(fit.loads / 1e3, z - u, fit.loads / 1e3, z + u),
            Series(fit.loads / 1e3, z, "loads, ± u", kind="points", ghost=True),
        ]
        table = self.d_values
        x, used = (
            table["pressure"] / 1e3 if "pressure" in table else np.arange(1.0, table.size + 1),
            table.used,
        )
        ends = [x.min(initial=0), x.max(initial=1)]
        levels = [("adopted", self.adopted_d, c.ORANGE), ("from elasticity", self.assembly.elastic_d.value, c.GREEN)]
        levels += [("mean", table["d"][used].mean(), c.BLUE)] if used.any() else []
        d = [Series(ends, value * 1e12, name, colour) for name, value, colour in levels]
        d += c.clickable(x, table["d"] * 1e12, used, "d_values", [("measured", np.ones(table.size, bool))])
        rows = [
            (name, concise(line.intercept.value, line.intercept.u, "MPa"), concise(line.slope.value, line.slope.u))
            for name, line in lines.items()
        ]
        return [
            Plot("Closing pressure against load", "pressure (kPa)", "closing pressure (MPa)", closing),
            Plot(
                "The coefficient d: click a point to exclude it",
                "pressure (kPa)" if "pressure" in table else "row number",
                "d (ppm/MPa)",
                d,
            ),
            Sheet("", ("line for P_z", "intercept", "slope"), rows),
        ]

    @tab("Area")
    def areas(self) -> Sequence[Item]:
        r, p = self.result, self._span()
        curves = r.curves(pressure=p, control_pressure=self.control_pressure)
        reference = self.anchor.result.curves(pressure=0.0, control_pressure=0.0)["dimensional_area"]
        names = {
            "area": "A₊, from the piston",
            "dimensional_area": "from dimensions",
            "area_minus": "A₋, from the bore",
        }
        series = [
            Series(p / 1e3, c.ppm(curves[key], reference), name, colour, ghost=True)
            for (key, name), colour in zip(names.items(), (c.BLUE, c.GREEN, c.PINK), strict=True)
        ]
        series.append(Series(self.pressure / 1e3, c.ppm(r.area, reference), "this pressure", c.ORANGE, "points"))
        rows = [(name, f"{fixed(getattr(r, key) * 1e6, 4)} mm²") for key, name in names.items()]
        relative = {"u of A₊": r.budget.u / r.area, "u from dimensions (Table 3)": r.dimensional_budget.u / r.area}
        relative |= {"with the disagreement (Eq. 22)": r.u_combined, "and the crevice effect (Eq. 23)": r.u_total}
        rows += [(name, show(u, "ppm", 2)) for name, u in relative.items()]
        return [
            Plot("Three values for one area", "pressure (kPa)", f"ppm from {fixed(reference * 1e6, 4)} mm²", series),
            Sheet(f"At {show(self.pressure, 'kPa', 6)}", ("quantity", "value"), rows),
        ]

    @tab("Clearance")
    def clearances(self) -> Sequence[Item]:
        loads, radius = self.fit.loads, self.assembly.radius
        curves = self.result.curves(pressure=loads, control_pressure=self.control_pressure)
        flow: dict[str, Any] = {
            "radius": radius,
            "ambient_pressure": AMBIENT,
            "length": self.length,
            "gas": self.gas,
            "viscosity": self.viscosity,
            "accommodation": self.accommodation,
            "control_pressure": self.control_pressure,
        }
        gaps = {
            "dimensions": curves["dimensional_gap"],
            "Heydemann-Welch": curves["gap"],
            "viscous flow": self.fit.flow_gaps(**flow, flow="viscous"),
            "rarefied flow (pgnb's own analysis)": self.fit.flow_gaps(**flow),
        }
        ends: dict[str, Any] = {"inlet_pressure": AMBIENT + float(loads.mean()), "outlet_pressure": AMBIENT}
        farads = np.array([self.greatest_capacitance, self.least_capacitance])
        low, high = (
            capacitance.gap(
                capacitance=farads, stray=0.0, diameter=2 * radius, length=self.length, gas=self.gas, **ends
            )
            * 1e9
        )
        series = [c.band(self._span() / 1e3, low, high, "capacitance (range)", c.GREY)]
        series += [
            Series(loads / 1e3, h * 1e9, name, colour, "line" if len(loads) > 1 else "points", ghost=i == 1)
            for i, ((name, h), colour) in enumerate(zip(gaps.items(), (c.GREEN, c.BLUE, c.RED, c.PINK), strict=True))
        ]
        rows = [(name, fixed(h.min() * 1e9, 0), fixed(h.max() * 1e9, 0)) for name, h in gaps.items()]
        return [
            Plot("Five measures of one clearance", "pressure (kPa)", "clearance (nm)", series),
            Sheet(
                f"Over the loads, at P_j = {show(self.control_pressure, 'kPa', 6)}",
                ("method", "least (nm)", "greatest (nm)"),
                [*rows, ("capacitance", fixed(low, 0), fixed(high, 0))],
            ),
            "The gas slips at the walls of so narrow a gap, so the viscous formula needs too wide a gap to pass it.",
        ]

    @tab(ROUND)
    def uneven(self) -> Sequence[Item]:
        ends: dict[str, Any] = {"inlet_pressure": AMBIENT + max(self.pressure, 1e3), "outlet_pressure": AMBIENT}
        seen = roundness.readings(
            mean_gap=self.result.dimensional_gap,
            eccentricity=self.eccentricity,
            ovality=self.ovality,
            closure=self.closure,
            gas=self.gas,
            accommodation=self.accommodation,
            **ends,
        )
        methods = {
            "Dimensions": seen.dimensions,
            "Capacitance": seen.capacitance,
            "Fall rate, if the gas did not slip": seen.viscous_fall_rate,
            "Fall rate, with slip but read as viscous": seen.slipping_fall_rate,
            "Heydemann-Welch extrapolation": seen.heydemann_welch,
        }
        return [
            cross_section(self.eccentricity, self.ovality),
            Bars(
                "What each method would report for this one gap",
                [(name, 0, h * 1e9, show(h, "nm", 3)) for name, h in methods.items()],
                "clearance (nm)",
            ),
            "pgnb's own analysis. Dimensions see the mean of h, capacitance the mean of 1/h, and flow the mean of h³.",
        ]

    @tab("Uncertainty")
    def ranked(self) -> Sequence[Item]:
        def relative(outcome: Outcome) -> Bars:
            return c.ranking(Outcome(outcome.name, outcome.budget, "ppm", outcome.budget.value * 1e-6))

        r = self.result
        return [
            *map(relative, self.outcomes()),
            (
                f"By dimensions u is {show(r.dimensional_budget.u / r.area, 'ppm', 2)}. The disagreement of the methods"
                f" raises it to {show(r.u_combined, 'ppm', 2)} (Eq. 22), and the crevice effect to"
                f" {show(r.u_total, 'ppm', 2)} (Eq. 23)."
            ),
        ]

    @tab("The paper's budgets")
    def table_three(self) -> Sequence[Item]:
        lines = [
            line
            for line in self.cached("checks", published.checks, "jain")
            if line.quantity.startswith(("Table 3", "Eq. 22", "Eq. 23"))
        ]
        rows = [(line.quantity.replace("_", ""), line.printed, number(line.computed)) for line in lines]
        return [
            Sheet(
                "Jain et al., with their own inputs: relative standard uncertainties",
                ("term", "printed", "recomputed"),
                rows,
            )
        ]
