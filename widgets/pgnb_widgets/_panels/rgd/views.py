"""The explorer of area from dimensions: its tabs."""

from collections.abc import Sequence

import numpy as np

from pgnb import gases, rgd
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import tab
from pgnb_widgets._model.content import Item, Outcome, Plot, Series, Sheet, fixed, show
from pgnb_widgets._panels.rgd.computation import RGDCase

_REGIMES = (
    ("free molecular", 1e-99, 0.1, c.PINK),
    ("transition", 0.1, 10, c.SKY),
    ("slip", 10, 100, c.GREEN),
    ("viscous", 100, 1e99, c.GREY),
)


class RGDViews(RGDCase):
    @tab("Area")
    def areas(self) -> Sequence[Item]:
        radii, here = self._radii(17), c.ppm(self.result.area, self.reference).round(3)
        top, gap = self._widest()
        curve = self._ppm(self.cached("curve", rgd.area_map, gap, bore_change=radii - top, **self.flow)[0])
        by_radius = [Series(radii * 1e3, curve, ghost=True)]
        if radii[0] <= self.measured_radius <= radii[-1]:
            limits = (self.measured_radius + np.array([-1, 1]) * self.measured_limit) * 1e3
            by_radius.insert(
                0,
                c.zone(limits, f"measured bore ±{show(self.measured_limit, 'nm', 6)}", c.GREY),
            )
        if self.needed and radii[0] <= self.needed <= radii[-1]:
            low, high = c.ppm(self.target_area + np.array([-1, 1]) * self.target_window, self.reference)
            by_radius.append(c.band(radii[[0, -1]] * 1e3, low, high, "cross-float window", c.GREEN))
            by_radius.append(Series(round(self.needed * 1e3, 7), round((low + high) / 2, 3), "", c.GREEN, "rings"))
        by_radius.append(Series(self.bore * 1e3, here, "this bore", c.ORANGE, "points"))
        p = self._pressures(25)
        by_pressure = [
            Series(
                p / 1e3, c.ppm(self._sweep(p).area + self.offset, self.result.area).round(3), "rarefied", ghost=True
            ),
            Series(
                p / 1e3,
                c.ppm(self._sweep(p, flow="viscous").area + self.offset, self.result.area).round(3),
                "viscous (Dadson)",
                c.PINK,
                "dashes",
            ),
            Series(self.pressure / 1e3, 0, "this pressure", c.ORANGE, "points"),
        ]
        items: list[Item] = [
            Plot("Area against cylinder radius", "cylinder radius (mm)", self._axis, by_radius),
            Plot(
                "Area against pressure",
                "pressure (kPa)",
                "ppm from the area at this pressure",
                by_pressure,
                log_x=True,
                y_span=4,
            ),
        ]
        if np.ptp(by_pressure[0].y) < 0.01:
            items.append(
                "This gap is straight, so the area is π r R at every pressure. Add some taper to part the curves."
            )
        return items

    @tab("In the gap")
    def inside(self) -> Sequence[Item]:
        r, label = self.result, "position along the gap (mm)"
        x, base = r.position * 1e3, float(self.anchor.result.piston_radius.mean())
        piston, bore = ((radius - base).round(12) * 1e9 for radius in (r.piston_radius, r.cylinder_radius))
        wall = (bore.max() - piston.min()) / 4
        walls = [
            c.band(x, bore, bore.max() + wall, "cylinder", c.GREY),
            c.band(x, piston.min() - wall, piston, "piston", c.ORANGE),
            Series(x, bore, ghost=True),
            Series(x, piston, "", c.ORANGE, ghost=True),
        ]
        top = 10 ** np.ceil(np.log10(r.rarefaction.max()) + 0.01)
        bottom = min(top / 100, 10 ** np.floor(np.log10(max(r.rarefaction.min(), top / 1e4))))
        regimes = [
            c.band(x[[0, -1]], max(low, bottom), min(high, top), name, colour)
            for name, low, high, colour in _REGIMES
            if low < top and high > bottom
        ]
        delta = Series(x, np.maximum(r.rarefaction, bottom / 2), ghost=True)
        return [
            Plot("The gap, much enlarged; gas enters at left", label, f"nm from {show(base, 'mm', 7)}", walls),
            Plot("Pressure P(x)", label, "absolute pressure (kPa)", [Series(x, r.pressure / 1e3, ghost=True)]),
            Plot(
                "Rarefaction δ(x) and the flow regimes",
                label,
                "δ (gap ÷ mean free path)",
                [*regimes, delta],
                log_y=True,
                y_limits=(bottom, top),
            ),
            Sheet(
                "",
                ("term", "A₁, the ends", "A₂, drag", "A₃, the flanks", "sum"),
                [("area (mm²)", *(fixed(a * 1e6, 6) for a in (*r.terms, r.area)))],
            ),
        ]

    @tab("Gas and mode")
    def species(self) -> Sequence[Item]:
        p, plots = self._pressures(19), list[Item]()
        for mode, outlet in (("Absolute", 0.0), ("Gauge", self.ambient_pressure)):
            viscous = self._sweep(p, outlet_pressure=outlet, flow="viscous").area
            series = [
                Series(
                    p / 1e3,
                    c.ppm(self._sweep(p, outlet_pressure=outlet, gas=gas, viscosity=None).area / viscous, 1).round(3),
                    gas,
                    colour,
                    "dashes" if gas == "air" else "line",
                    ghost=gas == self.gas,
                )
                for gas, colour in zip(gases.NAMES, c.COLOURS, strict=False)
            ]
            plots.append(
                Plot(
                    f"{mode} mode: the gas-species effect",
                    "pressure (kPa)",
                    f"ppm from viscous, {mode.lower()}",
                    series,
                    log_x=True,
                    y_span=1,
                )
            )
        return [
            *plots,
            "Zero is Dadson's viscous result, which is the same for every gas. A straight gap shows no effect.",
        ]

    @tab("Map")
    def maps(self) -> Sequence[Item]:
        radii, p = self._radii(15), self._pressures(13)
        grid = {"bore_change": radii - self.bore, "inlet_pressure": p + self.outlet, **self.medium}
        area, viscous = rgd.area_map(self.coarse, **grid), rgd.area_map(self.coarse, **grid, flow="viscous")
        here = [Series(self.bore * 1e3, self.pressure / 1e3, "this case", c.ORANGE, "points")]
        layers = (
            ("Area", self._ppm(area), self._axis),
            ("Rarefied less viscous area", c.ppm(area / viscous, 1).round(3), "ppm"),
        )
        return [
            Plot(
                title,
                "cylinder radius (mm)",
                "pressure (kPa)",
                here,
                log_y=True,
                map=c.Map(radii * 1e3, p / 1e3, z, label),
            )
            for title, z, label in layers
        ] + ["The second map is even for a straight gap. Add some taper to see the effect of rarefaction."]

    @tab("Flow")
    def flows(self) -> Sequence[Item]:
        p = self._pressures(25)
        rarefied, viscous = self._sweep(p), self._sweep(p, flow="viscous")
        plots = []
        for title, key, scale, label in (
            ("Mass flow", "mass_flow", 1e9, "mass flow (µg/s)"),
            ("Predicted fall rate", "fall_rate", 6e4, "fall rate (mm/min)"),
        ):
            series = [
                Series(p / 1e3, getattr(rarefied, key) * scale, "rarefied", ghost=True),
                Series(p / 1e3, getattr(viscous, key) * scale, "viscous", c.PINK, "dashes"),
                Series(self.pressure / 1e3, getattr(self.result, key) * scale, "this pressure", c.ORANGE, "points"),
            ]
            plots.append(Plot(title, "pressure (kPa)", label, series, log_x=True, log_y=True))
        return plots

    @tab("Uncertainty")
    def ranked(self) -> Sequence[Item]:
        area = self.result.area
        items: list[Item] = [c.ranking(Outcome("A", self.budget, "ppm", area * 1e-6), by_source=True)]
        if traces := rgd.trace_areas(**self.parts, **self.flow):
            rows = [(name, fixed(c.ppm(value, area), 2, sign=True)) for name, value in traces.items()]
            items.append(Sheet("The area from each trace alone", ("trace", "ppm from the result"), rows))
        return [
            *items,
            "An error of radius is common to all points and stays whole. Form errors are independent, and average out.",
        ]
