"""The Heydemann-Welch fitter: its tabs."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pgnb import Array, capacitance, checks, published, roundness
from pgnb.tables import SHOWN
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import tab
from pgnb_widgets._model.content import Bars, Item, Outcome, Plot, Series, Sheet, concise, fixed, number, show
from pgnb_widgets._model.cross_section import cross_section
from pgnb_widgets._model.fields import Field
from pgnb_widgets._model.sketch import Sketch
from pgnb_widgets._panels.hw.computation import HWCase
from pgnb_widgets._panels.hw.inputs import BORE, FLOW, ROUND, HWInputs, has_bore, of_jain
from pgnb_widgets._panels.hw.sketch import sketch

_AREAS = {"area": "A₊, from the piston", "dimensional_area": "from dimensions", "area_minus": "A₋, from the bore"}
_ROOT = "cube root of the fall rate in nm/s"

_FEW = "A few points can lie on a line by chance, so a u that comes from their scatter may be far too small."


def _fitted(fit: Any, rows: Any, unit: str, closing_unit: str) -> tuple[Plot, Plot, Sheet]:
    """The opening tab, less the one line that a slider moves."""
    root, size = np.cbrt(rows["fall_rate"] * 1e9), SHOWN[closing_unit].factor
    control, names = rows["control_pressure"] / size, [show(load, unit, 6) for load in fit.loads]
    groups = [(name, fit.index == i) for i, name in enumerate(names)]
    groups = groups if len(groups) <= len(c.COLOURS) else [("all loads", fit.index >= 0)]
    closing, slopes = np.array([p.n for p in fit.closing_pressures]) / size, fit.slopes / 1e3 / size
    ends = closing + slopes * np.array([root[fit.index == i].max() * 1.05 for i in range(len(closing))])
    ends = np.maximum(ends, min(control.min(), 0))
    reach = (ends - closing) / slopes
    drawn = [
        Series([0, x], [start, end], "", c.COLOURS[i], ghost=True)
        for i, (x, start, end) in enumerate(zip(reach, closing, ends, strict=True))
        if len(groups) == len(closing)
    ] or [c.segments(0, closing, reach, ends)]
    points = c.clickable(root, control, fit.used, "fall_rates", [*groups, ("", (fit.index < 0) & ~fit.used)])
    residuals = c.clickable(root, SHOWN[unit].from_si(fit.residuals), fit.used, "fall_rates", groups)
    found = [concise(p.n / size, p.s / size) for p in fit.closing_pressures[:12]]
    return (
        Plot(
            "Each load's line, extended to zero fall rate", _ROOT, f"control pressure ({closing_unit})", drawn + points
        ),
        Plot(
            "Residuals: click a point to exclude or restore it",
            _ROOT,
            f"residual ({unit})",
            [Series([root.min(), root.max()], 0, "", c.GREY), *residuals],
            y_span=SHOWN[unit].from_si(10.0),
        ),
        Sheet(_FEW * (min(fit.dofs) < 3), ("load", *names[:12]), [(f"closing pressure ({closing_unit})", *found)]),
    )


class HWViews(HWCase):
    def sketch(self) -> Sketch:
        return sketch(self)

    def _x(self, pressure: Any) -> Any:
        return SHOWN[self.unit].from_si(pressure)

    def _span(self) -> Array:
        return np.array([0, max(self.fit.loads[-1] * 1.1, self.pressure)])

    def _fitted(self) -> tuple[Plot, Plot, Sheet]:
        return self.cached("fitted", _fitted, self.fit, self.fall_rates, self.unit, self.closing_unit)

    @tab("Fall rates")
    def lines(self) -> Sequence[Item]:
        plot, residuals, sheet = self._fitted()
        top = np.cbrt(self.fall_rates["fall_rate"].max() * 1e9) * 1.05
        level = Series([0, top], SHOWN[self.closing_unit].from_si(self.control_pressure), "P_j set", c.GREY, "dashes")
        return [replace(plot, series=[level, *plot.series]), residuals, sheet]

    def _offers(self, choice: str, item: Field[Any]) -> bool:
        """Whether to draw an input. Beside the user's data, an example's is drawn only if the result rests on it."""
        chosen = choice == ("measured" if item is HWInputs.d_values else "adopted")
        return self.given(item) and (chosen or not self.own or self.state.origins[item.name] != "example")

    def _closing(self) -> tuple[Plot, Sheet]:
        fit, p, unit = self.fit, self._span(), self.closing_unit
        lines = [("measured", fit.closing_line(), c.BLUE)] if len(fit.loads) > 1 else []
        if self.elastic_slope:
            lines.append(("slope from elasticity", fit.closing_line(slope=self.elastic_slope), c.GREEN))
        if all(self._offers(self.closing_from, item) for item in (HWInputs.adopted_intercept, HWInputs.adopted_slope)):
            lines.append(("adopted", self.adopted_line(), c.ORANGE))
        x, size = self._x(fit.loads), SHOWN[unit].factor
        z, u = (np.array([getattr(item, part) for item in fit.closing_pressures]) / size for part in "ns")
        series = [Series(self._x(p), line(p) / size, name, colour) for name, line, colour in lines]
        series += [c.segments(x, z - u, x, z + u), Series(x, z, "loads, ± u", kind="points", ghost=True)]
        rows = [
            (name, concise(line.intercept.value, line.intercept.u, unit), concise(line.slope.value, line.slope.u))
            for name, line, _ in lines
        ]
        return (
            Plot("Closing pressure against load", f"pressure ({self.unit})", f"closing pressure ({unit})", series),
            Sheet("", ("line for P_z", "intercept", "slope"), rows),
        )

    @tab("Pz and d")
    def parameters(self) -> Sequence[Item]:
        plot, sheet = self._closing()
        if not self._offers(self.d_from, HWInputs.d_values):
            return [plot, sheet]
        table, used = self.d_values, self.d_values.used
        x = self._x(table["pressure"]) if "pressure" in table else np.arange(1.0, table.size + 1)
        levels = [("stated", self.adopted_d, c.ORANGE)] if self._offers(self.d_from, HWInputs.adopted_d) else []
        levels += [("from elasticity", self.assembly.elastic_d.value, c.GREEN)] if self.assembly.b_j else []
        levels += [("mean", table["d"][used].mean(), c.BLUE)] if used.any() else []
        ends, sign = [x.min(initial=0), x.max(initial=1)], np.median(table["d"])
        d = [Series(ends, np.copysign(value, sign) * 1e12, name, colour) for name, value, colour in levels]
        d += c.clickable(x, table["d"] * 1e12, used, "d_values", [("measured", np.ones(table.size, bool))])
        x_label = f"pressure ({self.unit})" if "pressure" in table else "row number"
        return [plot, Plot("The coefficient d: click a point to exclude it", x_label, "d (ppm/MPa)", d), sheet]

    @tab("Area")
    def areas(self) -> Sequence[Item]:
        r, p = self.result, self._span()
        names = {key: name for key, name in _AREAS.items() if getattr(r, key) is not None}
        unloaded = self.anchor.result.curves(pressure=0.0, control_pressure=0.0)
        reference = unloaded["dimensional_area"] or unloaded["area"]

        def plot(title: str, label: str, x: Array, here: float, curves: dict[str, Any]) -> Plot:
            series = [
                Series(self._x(x), c.ppm(curves[key], reference), name, colour, ghost=True)
                for (key, name), colour in zip(names.items(), (c.BLUE, c.GREEN, c.PINK), strict=False)
            ]
            series.append(Series(self._x(here), c.ppm(r.area, reference), "as set", c.ORANGE, "points"))
            return Plot(title, f"{label} ({self.unit})", f"ppm from {show(reference, 'mm²', 8)}", series)

        p_j = np.array([0, max(self.fall_rates["control_pressure"].max(), self.control_pressure)])
        rows = [(name, show(getattr(r, key), "mm²", 8)) for key, name in names.items()]
        rows += [(name, show(u, "ppm", 2)) for name, u in self._relative_us().items()]
        return [
            plot(
                "Three values for one area" if has_bore(self) else "The area against pressure",
                "pressure",
                p,
                self.pressure,
                r.curves(pressure=p, control_pressure=self.control_pressure),
            ),
            plot(
                "The jacket lowers the area" if self.design == "jacket" else "The swollen piston raises the area",
                "control pressure",
                p_j,
                self.control_pressure,
                r.curves(pressure=self.pressure, control_pressure=p_j),
            ),
            Sheet(f"At {show(self.pressure, self.unit, 6)}", ("quantity", "value"), rows),
            *[f"For the area from dimensions, fill in “{BORE}”."] * (not has_bore(self)),
        ]

    def _relative_us(self) -> dict[str, float]:
        r = self.result
        found = {
            "u of A₊": r.budget.u / r.area,
            "u from dimensions": r.dimensional_budget.u / r.area if has_bore(self) else None,
            "with the disagreement (Eq. 22)": r.u_combined,
            "and the crevice effect (Eq. 23)": r.u_total,
        }
        return {name: u for name, u in found.items() if u is not None}

    def _flow_gaps(self) -> dict[str, Array]:
        """Each clearance from the fall rates for which the inputs are given."""
        if not self.given(HWInputs.length, HWInputs.gas):
            return {}
        gap: dict[str, Any] = {"radius": self.assembly.radius, "length": self.length}
        gap["control_pressure"] = self.control_pressure
        if self.gas == "oil":
            known = self.given(HWInputs.oil_viscosity)
            return {"flow of oil": self.fit.oil_gaps(**gap, viscosity=self.oil_viscosity)} if known else {}
        if not self.given(HWInputs.ambient_pressure):
            return {}
        gap |= {"gas": self.gas, "ambient_pressure": self.ambient_pressure, "temperature": self.temperature}
        gap |= {"viscosity": self.viscosity} if self.given(HWInputs.viscosity) else {}
        found = {"viscous flow": self.fit.flow_gaps(**gap, flow="viscous")}
        if self.given(HWInputs.accommodation):
            flow = "rarefied" if of_jain(self) else "kinetic"
            found[f"{flow} flow (pgnb's own analysis)"] = self.fit.flow_gaps(
                **gap, accommodation=self.accommodation, flow=flow
            )
        return found

    @tab("Clearance")
    def clearances(self) -> Sequence[Item]:
        loads = self.fit.loads
        curves = self.result.curves(pressure=loads, control_pressure=self.control_pressure)
        with checks.collect_warnings() as remarks:
            flows = self._flow_gaps()
        gaps = {"dimensions": curves["dimensional_gap"], "Heydemann-Welch": curves["gap"], **flows}
        series, rows = [], []
        for (name, h), colour in zip(gaps.items(), (c.GREEN, c.BLUE, c.RED, c.PINK), strict=False):
            if h is not None:
                kind = "line" if len(loads) > 1 else "points"
                series.append(Series(self._x(loads), h * 1e9, name, colour, kind, ghost=colour == c.BLUE))
                rows.append((name, fixed(h.min() * 1e9, 0), fixed(h.max() * 1e9, 0)))
        if "viscous flow" in flows and self.given(HWInputs.least_capacitance, HWInputs.greatest_capacitance):
            by_capacitance = capacitance.gap(
                capacitance=np.array([self.greatest_capacitance, self.least_capacitance]),
                stray=0.0,
                diameter=2 * self.assembly.radius,
                length=self.length,
                gas=self.gas,
                inlet_pressure=self.ambient_pressure + float(loads.mean()),
                outlet_pressure=self.ambient_pressure,
            )
            low, high = np.sort(by_capacitance) * 1e9
            series.insert(0, c.band(self._x(self._span()), low, high, "capacitance (range)", c.GREY))
            rows.append(("capacitance", fixed(low, 0), fixed(high, 0)))
        if not flows:
            remarks.append(
                f"For the clearance from the flow itself, give the length and fluid under “{FLOW}”, with the oil's"
                " viscosity or, for a gas, the ambient pressure."
            )
        elif "viscous flow" in flows:
            slip = (
                "The gas slips at the walls of so narrow a gap, so the viscous formula needs too wide a gap to pass it."
            )
            remarks.append(slip + " Give the accommodation to allow for that." * (len(flows) == 1))
        title = "Measures of one clearance" if len(rows) > 1 else "The clearance"
        return [
            Plot(title, f"pressure ({self.unit})", "clearance (nm)", series),
            Sheet(
                f"Over the loads, at P_j = {show(self.control_pressure, self.unit, 6)}",
                ("method", "least (nm)", "greatest (nm)"),
                rows,
            ),
            *remarks,
        ]

    @tab(ROUND, when=lambda p: of_jain(p) and has_bore(p) and p.gas != "oil")
    def uneven(self) -> Sequence[Item]:
        seen = roundness.readings(
            mean_gap=self.result.dimensional_gap,
            eccentricity=self.eccentricity,
            ovality=self.ovality,
            closure=self.closure,
            gas=self.gas,
            accommodation=self.accommodation,
            inlet_pressure=self.ambient_pressure + max(self.pressure, 1e3),
            outlet_pressure=self.ambient_pressure,
        )
        methods = {
            "Dimensions": seen.dimensions,
            "Capacitance": seen.capacitance,
            "Fall rate, if the gas did not slip": seen.viscous_fall_rate,
            "Fall rate, with slip but read as viscous": seen.slipping_fall_rate,
            "Heydemann-Welch, if the gas did not slip": seen.heydemann_welch,
            "Heydemann-Welch, with slip": seen.slipping_heydemann_welch,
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

        rows = [(name, number(u * 1e6, 2)) for name, u in self._relative_us().items()]
        totals = [Sheet("", ("standard uncertainty", "ppm"), rows)] * has_bore(self)
        return [*map(relative, self.areas_found()), *totals]

    def reported(self) -> Sequence[Item]:
        fit, size = self.fit, SHOWN[self.closing_unit].factor
        curves = self.result.curves(pressure=fit.loads, control_pressure=self.control_pressure)
        counts = np.bincount(fit.index[fit.used])
        rows = [
            (
                number(self._x(load), 6),
                fixed(count, 0),
                number(p.n / size, 5),
                number(p.s / size, 2),
                fixed(h * 1e9, 1),
                number(area * 1e6, 8),
            )
            for load, count, p, h, area in zip(
                fit.loads, counts, fit.closing_pressures, curves["gap"], curves["area"], strict=True
            )
        ]
        closing = (f"closing pressure ({self.closing_unit})", f"u ({self.closing_unit})")
        header = (f"load ({self.unit})", "fall rates", *closing, "clearance (nm)", "A₊ (mm²)")
        title = (
            f"Each load. Clearance and area are at a control pressure of {show(self.control_pressure, self.unit, 6)}"
        )
        conditions = (
            f"The result holds at a pressure of {show(self.pressure, self.unit, 6)}, a control pressure of"
            f" {show(self.control_pressure, self.unit, 6)} and {show(self.temperature, '°C', 6)}."
        )
        return [Sheet(title, header, rows), conditions, self._fitted()[0], *self._closing()]

    @tab("The paper's budgets", when=of_jain)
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
