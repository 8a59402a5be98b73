"""The explorer of area from dimensions: its tabs."""

from collections.abc import Sequence

import numpy as np

from pgnb import Array, InputError, checks, gases, geometry, rgd
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import tab
from pgnb_widgets._model.content import Item, Outcome, Plot, Series, Sheet, fixed, number, show
from pgnb_widgets._model.sketch import Sketch
from pgnb_widgets._panels.rgd.computation import RGDCase
from pgnb_widgets._panels.rgd.inputs import AGREEMENT, FLOWS, PARTS, SLIP, SPECIES, RGDInputs, joining
from pgnb_widgets._panels.rgd.sketch import sketch

_REGIMES = (
    ("free molecular", 1e-99, 0.1, c.PINK),
    ("transition", 0.1, 10, c.SKY),
    ("slip", 10, 100, c.GREEN),
    ("viscous", 100, 1e99, c.GREY),
)


def _residuals(part: str, joined: geometry.Joined) -> Plot:
    series = [Series(joined.profile.position[[0, -1]] * 1e3, np.zeros(2), "", c.GREY, "dashes")]
    for label, found, colour in (
        ("straightness less roundness", joined.crossings, c.BLUE),
        ("measured less joined diameter", joined.diameters, c.ORANGE),
    ):
        if len(found.position):
            series.append(Series(found.position * 1e3, (found.residual * 1e9).round(3), label, colour, "points"))
    return Plot(f"Residuals of the {part}", "position (mm)", "residual (nm)", series, y_span=4)


class RGDViews(RGDCase):
    def sketch(self) -> Sketch:
        return sketch(self)

    @property
    def _law(self) -> str:
        return FLOWS[self.flow]

    def _by_law(self, flow: str) -> rgd.Solution:
        conditions = self.conditions | {"flow": flow}
        return self.result if flow == self.flow else self.cached(flow, rgd.solve, **self.gap, **conditions)

    def _departure(self, p: Array, flow: str) -> Array:
        return c.ppm(self._sweep(p, flow=flow).area + self.offset, self.result.area).round(3)

    @tab("Area")
    def areas(self) -> Sequence[Item]:
        radii, here = self._radii(17), c.ppm(self.result.area, self.reference).round(3)
        top, gap = self._widest()
        curve = self._ppm(self.cached("curve", rgd.area_map, gap, bore_change=radii - top, **self.conditions)[0])
        by_radius = [Series(radii * 1e3, curve, ghost=True)]
        if self.measured_band:
            label = f"measured bore ±{show(self.measured_limit, 'nm', 6)}"
            by_radius.insert(0, c.zone(np.array(self.measured_band) * 1e3, label, c.GREY))
        if self.needed and radii[0] <= self.needed <= radii[-1]:
            if self.given(RGDInputs.target_window):
                low, high = c.ppm(self.target_area + np.array([-1, 1]) * self.target_window, self.reference)
                label = "target's window" if self.own else "cross-float window"
                by_radius.append(c.band(radii[[0, -1]] * 1e3, low, high, label, c.GREEN))
            target = c.ppm(self.target_area, self.reference).round(3)
            by_radius.append(Series(round(self.needed * 1e3, 7), target, "", c.GREEN, "rings"))
        by_radius.append(Series(self.bore * 1e3, here, "this bore", c.ORANGE, "points"))
        first = Plot("Area against cylinder radius", "cylinder radius (mm)", self._axis, by_radius)
        if self.straight and self.anchor.straight:
            remark = "This gap is straight, so the area is π r R at every pressure. Add some taper to see it vary."
            return [first, self._fall(), remark]
        p = self._pressures(25)
        by_pressure = [
            Series(p / 1e3, self._departure(p, self.flow), self._law, ghost=True),
            Series(p / 1e3, self._departure(p, "viscous"), "viscous (Dadson)", c.PINK, "dashes"),
            Series(self.pressure / 1e3, 0, "this pressure", c.ORANGE, "points"),
        ]
        labels = ("Area against pressure", "pressure (kPa)", "ppm from the area at this pressure")
        return [first, Plot(*labels, by_pressure, log_x=True, y_span=4)]

    def _fall(self) -> Plot:
        r = self.result
        x = r.position[0] + np.ptp(r.position) * (1 - np.linspace(1, 0, 41) ** 2)  # the fall is steepest at the outlet
        curve = Series(x * 1e3, np.interp(x, r.position, r.pressure) / 1e3, self._law, ghost=True)
        return Plot(
            "How the pressure falls in the gap", "position along the gap (mm)", "absolute pressure (kPa)", [curve]
        )

    @tab(AGREEMENT, when=joining)
    def agreement(self) -> Sequence[Item]:
        parts = self.joined.items()
        return [
            *(_residuals(part, joined) for part, joined in parts if joined.dof),
            *(" ".join([f"{part.title()}:", joined.statement, *joined.assumptions]) for part, joined in parts),
        ]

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

    @tab(SLIP)
    def across(self) -> Sequence[Item]:
        ends = self.result.position[[0, -1]]
        x = float(ends[0] + self.place * (ends[1] - ends[0]))
        try:
            with checks.collect_warnings() as doubts:
                found = rgd.velocity_profile(self.result, position=x)
        except InputError as error:
            return [str(error)]
        y, speed = found.distance * 1e9, found.velocity * 1e3
        g = rgd.poiseuille_coefficient(found.rarefaction, accommodation=self.accommodation, flow=self.flow)
        plain = found.mean * 1e3 * found.rarefaction / g * y / y[-1] * (1 - y / y[-1])  # with no slip, G is δ/6
        series = [
            Series(y, speed, self._law, ghost=True),
            Series(y, plain, "no slip, at the same pressure gradient", c.PINK, "dashes"),
            Series(y[[0, -1]], speed[[0, -1]], "slip at the walls", c.ORANGE, "points"),
        ]
        rows = [
            ("absolute pressure (kPa)", number(found.pressure / 1e3, 4)),
            ("rarefaction δ", number(found.rarefaction)),
            ("mean speed (mm/s)", number(found.mean * 1e3)),
            ("speed at the walls (mm/s)", number(found.slip * 1e3)),
        ]
        borrowed = "The fit has no profile of its own. This is the kinetic shape, with the fit's mass flow."
        return [
            Plot("Speed of the gas across the gap", "distance from the piston (nm)", "speed (mm/s)", series),
            Sheet(f"At {number((x - ends[0]) * 1e3, 4)} mm from the inlet", ("quantity", "value"), rows),
            "Move “Place along the gap” towards the outlet, or lower the pressure: thinner gas slips more.",
            *[borrowed] * (self.flow == "rarefied"),
            *doubts,
        ]

    @tab(SPECIES)
    def species(self) -> Sequence[Item]:
        p, plots = self._pressures(19), list[Item]()
        outlets = {"Absolute": 0.0} | ({"Gauge": self.ambient_pressure} if self.mode == "gauge" or not self.own else {})
        for mode, outlet in outlets.items():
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
            "Zero is Dadson's viscous result, which is the same for every gas."
            + " A straight gap shows no effect." * self.straight,
        ]

    @tab("Map")
    def maps(self) -> Sequence[Item]:
        radii, p = self._radii(15), self._pressures(13)
        grid = {"bore_change": radii - self.bore, "inlet_pressure": p + self.outlet, **self.medium}
        area, viscous = rgd.area_map(self.coarse, **grid), rgd.area_map(self.coarse, **grid | {"flow": "viscous"})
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
        ] + [
            "The second map is even for a straight gap. Add some taper to see the effect of rarefaction."
        ] * self.straight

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
                Series(p / 1e3, getattr(rarefied, key) * scale, self._law, ghost=True),
                Series(p / 1e3, getattr(viscous, key) * scale, "viscous", c.PINK, "dashes"),
                Series(self.pressure / 1e3, getattr(self.result, key) * scale, "this pressure", c.ORANGE, "points"),
            ]
            plots.append(Plot(title, "pressure (kPa)", label, series, log_x=True, log_y=True))
        return plots

    def _laws(self) -> Sheet:
        fit, kinetic = map(self._by_law, FLOWS)
        rows = [
            (
                label,
                fixed(one.area * 1e6, 6),
                fixed(c.ppm(one.area, kinetic.area), 2, sign=True),
                number(one.mass_flow * 1e9, 4),
                fixed(100 * (one.mass_flow / kinetic.mass_flow - 1), 2, sign=True),
            )
            for label, one in zip(FLOWS.values(), (fit, kinetic), strict=True)
        ]
        header = ("flow law", "area (mm²)", "from kinetic (ppm)", "mass flow (µg/s)", "from kinetic (%)")
        return Sheet(f"At {show(self.pressure, 'kPa', 6)}, {self.mode}", header, rows)

    @tab("Kinetic flow")
    def laws(self) -> Sequence[Item]:
        p = np.union1d(np.append(self._pressures(25), np.logspace(1, 3, 17)), self.pressure)
        fit, kinetic = (self._sweep(p, flow=flow) for flow in FLOWS)
        plots = []
        for title, unit, span, apart in (
            ("Area", "ppm", 0.2, c.ppm(fit.area / kinetic.area, 1).round(3)),
            ("Mass flow", "%", 1, 100 * (fit.mass_flow / kinetic.mass_flow - 1)),
        ):
            here = Series(self.pressure / 1e3, apart[p == self.pressure], "this pressure", c.ORANGE, "points")
            labels = (f"{title}: the fit less kinetic", "pressure (kPa)", f"difference ({unit})")
            plots.append(Plot(*labels, [Series(p / 1e3, apart, ghost=True), here], log_x=True, y_span=span))
        return [*plots, self._laws(), *["A straight gap has the same area by either law."] * self.straight]

    @tab("Uncertainty")
    def ranked(self) -> Sequence[Item]:
        area = self.result.area
        items: list[Item] = [c.ranking(Outcome("A", self.budget, "ppm", area * 1e-6), by_source=True)]
        if traces := rgd.trace_areas(**self.parts, **self.conditions):
            rows = [(name, fixed(c.ppm(value, area), 2, sign=True)) for name, value in traces.items()]
            items.append(Sheet("The area from each trace alone", ("trace", "ppm from the result"), rows))
        return [
            *items,
            "An error of radius is common to all points and stays whole. Form errors are independent, and average out.",
        ]

    def reported(self) -> Sequence[Item]:
        r = self.result
        gap = r.cylinder_radius - r.piston_radius
        rows = [
            ("engaged length (mm)", fixed(np.ptp(r.position) * 1e3, 2)),
            *((f"mean {name} radius (mm)", fixed(self._mean(name) * 1e3, 6)) for name in PARTS),
            ("narrowest gap (nm)", fixed(gap.min() * 1e9, 0)),
            ("widest gap (nm)", fixed(gap.max() * 1e9, 0)),
        ]
        plots = self.items("In the gap")[:2]
        basis = "The area holds at the temperature for which the dimensions are stated: no expansion is applied."
        basis += " The errors of the two radii are taken as independent." * (not self.correlation)
        engagement = Sheet("Where the parts engage", ("quantity", "value"), rows)
        return [basis, engagement, self._laws(), *plots, *self.agreement()]

    def _mean(self, part: str) -> float:
        """Along the engagement, whatever the spacing of the points."""
        x, radius = self.result.position, getattr(self.result, f"{part}_radius")
        return float(np.average((radius[1:] + radius[:-1]) / 2, weights=np.diff(x)))
