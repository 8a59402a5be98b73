"""The gap calculator: its tabs."""

from collections.abc import Sequence

import numpy as np

from pgnb import capacitance, elasticity, gases, geometry, roundness
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import tab
from pgnb_widgets._model.content import Item, Plot, Series, Sheet, concise, number, show
from pgnb_widgets._model.cross_section import cross_section
from pgnb_widgets._panels.gap.computation import GapCase
from pgnb_widgets._panels.gap.inputs import CENTRING, HEIGHT, GapInputs


class GapViews(GapCase):
    @tab("Gap and distortion")
    def distortion(self) -> Sequence[Item]:
        if self.line is None:
            return ["For the distortion, load capacitances at two or more pressures under “Your data”."]
        line, p = self.line, self.readings["pressure"] / 1e3
        h, u, ends = line.gaps * 1e9, line.u_gaps * 1e9, np.array([0, p.max() * 1.05])
        series = [
            Series(ends, (line.gap_at_zero + line.slope * ends * 1e3) * 1e9, "fitted line", c.GREEN, ghost=True),
            c.segments(p, h - u, p, h + u),
            *c.clickable(p, h, self.readings.used, "readings", [("table, ± u", np.ones(len(p), bool))]),
            Series(self.pressure / 1e3, self.result.gap * 1e9, "the sliders' reading", c.ORANGE, "points", ghost=True),
        ]
        rows = [
            ("Opening of the gap, dh/dp", f"{number(line.slope * 1e15)} nm/MPa"),
            ("Gap coefficient bh", concise(line.b_h, line.u_b_h, "ppm/MPa")),
            ("Piston coefficient bp", show(self.piston_distortion, "ppm/MPa", 3)),
            ("Measured b₁", concise(line.b1, line.u_b1, "ppm/MPa")),
            ("Its uncertainty u(b₁)", show(line.u_b1, "ppm/MPa", 2)),
        ]
        if self.given(GapInputs.piston_material, GapInputs.cylinder_material, GapInputs.outer_ratio):
            lame = elasticity.distortion(
                piston=elasticity.MATERIALS[self.piston_material],
                cylinder=elasticity.MATERIALS[self.cylinder_material],
                bore_radius=self.diameter / 2,
                outer_radius=self.outer_ratio * self.diameter / 2,
            )
            rows.append((f"Lamé b₁, outer radius {number(self.outer_ratio, 6)} × bore", show(lame.area, "ppm/MPa", 3)))
        if self.given(GapInputs.full_scale):
            change = concise(line.b1 * self.full_scale, line.u_b1 * self.full_scale, "ppm")
            rows.append((f"Change of area at {show(self.full_scale, 'kPa', 6)}", change))
        return [
            Plot("The gap opens with pressure", "gauge pressure (kPa)", "gap h (nm)", series),
            Sheet(f"Distortion, from {self.readings.origin}", ("quantity", "value (standard uncertainty)"), rows),
        ]

    @tab("Along the gap")
    def along(self) -> Sequence[Item]:
        fraction = 1 - np.linspace(1, 0, 60) ** 2
        x, ends = fraction * self.length * 1e3, np.array([0, self.length * 1e3])
        p, result = capacitance.pressure_along(fraction=fraction, **self.ends), self.result
        curves = (
            ("Pressure", "absolute pressure (kPa)", p / 1e3, result.mean_pressure / 1e3),
            (
                "Permittivity",
                "K − 1 (ppm)",
                c.ppm(gases.permittivity(self.gas, pressure=p), 1),
                c.ppm(result.permittivity, 1),
            ),
        )
        return [
            Plot(
                f"{name} along the gap",
                "distance from the inlet (mm)",
                label,
                [Series(x, y, "local", ghost=True), Series(ends, mean, "used for h", c.ORANGE, "dashes")],
                y_span=0.1,
            )
            for name, label, y, mean in curves
        ]

    @tab("Uncertainty")
    def ranked(self) -> Sequence[Item]:
        return [c.ranking(self.headline.outcome)]

    @tab(CENTRING)
    def centring(self) -> Sequence[Item]:
        def gain(e: float) -> float:
            return 100 * (1e-6 / roundness.capacitance_gap(mean_gap=1e-6, eccentricity=e) - 1)

        offsets = np.linspace(-0.9, 0.9, 37)
        series = [
            Series(offsets * 100, [gain(e) for e in offsets]),
            Series(self.eccentricity * 100, gain(self.eccentricity), "this offset", c.ORANGE, "points"),
        ]
        reported = roundness.capacitance_gap(mean_gap=self.result.gap, eccentricity=self.eccentricity)
        return [
            Plot(
                "A centred piston has the least capacitance",
                "offset (% of the gap)",
                "capacitance above centred (%)",
                series,
            ),
            cross_section(self.eccentricity, 0.0),
            (
                "Capacitance goes as 1/h, so the narrow side gains more than the wide side loses. At this offset a gap"
                f" of {show(self.result.gap, 'nm')} would read as {show(reported, 'nm')}. That is why the method looks"
                " for the minimum."
            ),
        ]

    @tab(HEIGHT)
    def travel(self) -> Sequence[Item]:
        radius, gap = self.diameter / 2, self.result.gap
        piston = geometry.Profile.shaped(radius=radius, length=self.length)
        bore = geometry.Profile.shaped(
            radius=radius + gap, length=1.25 * self.length, taper=self.taper, bell_mouth=self.bell_mouth
        )
        middle = self.length / 8

        def reading(share: float) -> float:
            parts = geometry.engage(piston=piston, cylinder=bore, height=middle * (1 + share))
            return capacitance.of_profile(**parts, permittivity=self.result.permittivity) * 1e12

        shares = np.linspace(-1, 1, 15)
        trace = [
            Series(shares * middle * 1e3, [reading(s) for s in shares], ghost=True),
            Series(self.height * middle * 1e3, reading(self.height), "this height", c.ORANGE, "points"),
        ]
        x, span = (
            (bore.position - bore.position[-1] / 2) * 1e3,
            (self.height * middle + np.array([-0.5, 0.5]) * self.length) * 1e3,
        )
        shape = [
            Series(x, (bore.radius - radius) * 1e9, "bore", ghost=True),
            c.band(span, -gap * 3e8, 0, "piston", c.ORANGE),
        ]
        return [
            Plot("The piston probes the bore", "height of the piston (mm)", "gap capacitance (pF)", trace, y_span=1),
            Plot(
                "A shaped bore, a quarter longer than the piston",
                "position (mm)",
                "radius above the piston's (nm)",
                shape,
            ),
            "A what-if: the bore's shape is set by the sliders, and its middle has the gap found above.",
        ]
