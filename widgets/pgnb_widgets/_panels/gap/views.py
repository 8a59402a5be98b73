"""The gap calculator: its tabs."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pgnb import capacitance, deformation, elasticity, gases, geometry, published, roundness
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import tab
from pgnb_widgets._model.content import Item, Plot, Series, Sheet, concise, fixed, number, show
from pgnb_widgets._model.cross_section import cross_section
from pgnb_widgets._model.fields import Field
from pgnb_widgets._model.sketch import Sketch
from pgnb_widgets._panels.gap.computation import GapCase
from pgnb_widgets._panels.gap.inputs import CENTRING, HEIGHT, GapInputs
from pgnb_widgets._panels.gap.sketch import sketch

_ELASTIC: dict[str, Field[Any]] = {
    "the piston's material": GapInputs.piston_material,
    "the cylinder's material": GapInputs.cylinder_material,
    "the outer radius": GapInputs.outer_ratio,
}
_MOST_ROWS = 200
_WHY = (
    "The area feels the gap at half the pressure, as Lamé's formulas have it. Capacitance averages along the gap,"
    " where a gas stands at two thirds of the pressure or more. The coupled model solves flow and elasticity together."
)


class GapViews(GapCase):
    def sketch(self) -> Sketch:
        return sketch(self, self._shaped_bore() if self.view == HEIGHT else None)

    @tab("Gap and distortion")
    def distortion(self) -> Sequence[Item]:
        if self.line is None:
            return ["For the distortion, load capacitances at two or more pressures under “Your data”."]
        line, p = self.line, self.readings["pressure"] / 1e3
        h, u, ends = line.gaps * 1e9, line.u_gaps * 1e9, np.array([0, p.max() * 1.05])
        series = [
            Series(ends, (line.gap_at_zero + line.slope * ends * 1e3) * 1e9, "fitted line", c.GREEN, ghost=True),
            c.segments(p, h - u, p, h + u),
            *c.clickable(p, h, self.readings.used, "readings", [("readings, ± u", np.ones(len(p), bool))]),
        ]
        if self.row is None:
            typed = Series(self.at / 1e3, self.result.gap * 1e9, "as set", c.ORANGE, "points", ghost=True)
            series.append(typed)
        rows = [
            ("Opening of the gap, dh/dp", f"{number(line.slope * 1e15)} nm/MPa"),
            ("Gap coefficient", concise(line.b_h, line.u_b_h, "ppm/MPa")),
        ]
        if self.has_b1:
            rows += [
                ("Piston coefficient", show(self.piston_distortion, "ppm/MPa", 3)),
                ("Measured b₁", concise(line.b1, line.u_b1, "ppm/MPa")),
                ("Its uncertainty u(b₁)", show(line.u_b1, "ppm/MPa", 2)),
            ]
        if self.given(*_ELASTIC.values()):
            lame = elasticity.distortion(bore_radius=self.diameter / 2, **self._parts())
            guess = "a guessed " * (self.state.origins["outer_ratio"] == "example")
            rows.append(
                (
                    f"Lamé b₁, for {guess}outer radius {number(self.outer_ratio, 6)} × bore",
                    show(lame.area, "ppm/MPa", 3),
                )
            )
        if self.has_b1 and self.given(GapInputs.full_scale):
            change = concise(line.b1 * self.full_scale, line.u_b1 * self.full_scale, "ppm")
            rows.append((f"Change of area at {show(self.full_scale, 'kPa', 6)}", change))
        return [
            Plot("The gap opens with pressure", "gauge pressure (kPa)", "gap h (nm)", series),
            Sheet(f"Distortion, from {self.readings.origin}", ("quantity", "value (standard uncertainty)"), rows),
            *["For b₁, give the piston coefficient under “Distortion”."] * (not self.has_b1),
        ]

    def _parts(self) -> dict[str, Any]:
        return {
            "piston": elasticity.MATERIALS[self.piston_material],
            "cylinder": elasticity.MATERIALS[self.cylinder_material],
            "outer_radius": self.outer_ratio * self.diameter / 2,
        }

    def reported(self) -> Sequence[Item]:
        rows = np.flatnonzero(self.readings.used).tolist() if self.given(GapInputs.readings) else []
        cells = []
        for row in [None] * (self.row is None) + rows[:_MOST_ROWS]:
            taken = self.reading_of(row)
            budget = capacitance.measure(**taken, **self.shared).budget
            stated = (
                (taken["inlet_pressure"] - self.ambient_pressure) / 1e3,
                taken["capacitance"] * 1e12,
                taken["stray"] * 1e12,
            )
            found = (fixed(budget.value * 1e9, 2), number(budget.expanded * 1e9, 2), fixed(budget.k, 2))
            cells.append(("typed" if row is None else f"row {row + 1}", *(number(x, 8) for x in stated), *found))
        header = ("reading", "gauge pressure (kPa)", "capacitance (pF)", "stray (pF)", "gap (nm)", "U (nm)", "k")
        title = "Each reading" + f", to the first {_MOST_ROWS} of {len(rows)}" * (len(rows) > _MOST_ROWS)
        fitted = self.items("Gap and distortion") if self.line else ()
        return [Sheet(title, header, cells), *(item for item in fitted if not isinstance(item, str))]

    @tab("Along the gap")
    def along(self) -> Sequence[Item]:
        fraction = 1 - np.linspace(1, 0, 60) ** 2
        x, ends = fraction * self.length * 1e3, np.array([0, self.length * 1e3])
        pressures = {name: self.taken[name] for name in ("inlet_pressure", "outlet_pressure")}
        p, result = capacitance.pressure_along(fraction=fraction, **pressures), self.result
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

    def _shaped_bore(self) -> geometry.Profile:
        shape = {"taper": self.taper, "bell_mouth": self.bell_mouth}
        return geometry.Profile.shaped(radius=self.diameter / 2 + self.result.gap, length=1.25 * self.length, **shape)

    @tab(HEIGHT, when=lambda p: not p.own)
    def travel(self) -> Sequence[Item]:
        radius, gap = self.diameter / 2, self.result.gap
        piston = geometry.Profile.shaped(radius=radius, length=self.length)
        bore = self._shaped_bore()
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

    @tab("Coupled model")
    def coupled(self) -> Sequence[Item]:
        if self.own:
            caveat = (
                "This is pgnb's own analysis, and no one has reviewed it. The model does not explain every gauge: any"
                " preset shows it beside six published ones, of which PG35 disagrees."
            )
            return [*self._own_model(), _WHY, caveat]
        excess = published.bowers_excess()
        place = np.arange(1.0, len(excess.gauges) + 1)
        measured, u, lame, model = (
            np.array([getattr(one, name) for one in excess.gauges]) * 1e12
            for name in ("measured", "u", "lame", "coupled")
        )
        series = [
            c.segments(place, measured - u, place, measured + u),
            Series(place, measured, "measured, ± u", kind="points"),
            Series(place - 0.12, lame, "Lamé", c.GREY, "rings"),
            Series(place + 0.12, model, "coupled", c.ORANGE, "points"),
        ]
        rows = [
            (
                f"{i + 1}: {one.gauge}",
                concise(measured[i], u[i]),
                fixed(lame[i], 2),
                fixed(model[i], 2),
                fixed(one.coupled_deviation, 1, sign=True),
            )
            for i, one in enumerate(excess.gauges)
        ]
        rows.append(("χ²", "", fixed(excess.lame_chi_squared, 0), fixed(excess.coupled_chi_squared, 0), ""))
        return [
            Plot(
                "Bowers and Olson's six gauges: pgnb's own analysis",
                "gauge number",
                "gap coefficient (ppm/MPa)",
                series,
            ),
            excess.verdict,
            Sheet("Gap coefficient (ppm/MPa)", ("gauge", "measured", "Lamé", "coupled", "apart (u)"), rows),
            f"{_WHY} Each outer radius follows from the paper's own elastic b₁.",
            *(self._own_model() if self.state.origins["outer_ratio"] != "example" else ()),
        ]

    def _own_model(self) -> Sequence[Item]:
        if lacking := [words for words, item in _ELASTIC.items() if not self.given(item)]:
            return [f"For this gauge's coupled model, give these under “Distortion”: {'; '.join(lacking)}."]
        line, low, high = self.line, 0.0, self.full_scale if self.given(GapInputs.full_scale) else self.at
        if line:
            low, high = map(float, np.sort(self.readings["pressure"][self.readings.used])[[0, -1]])
        assembly = self.cached(
            "assembly",
            deformation.Assembly,
            radius=self.diameter / 2,
            gap=line.gap_at_zero if line else self.result.gap,
            length=self.length,
            fluid=self.gas,
            flow="viscous",
            ambient_pressure=self.ambient_pressure,
            **self._parts(),
        )
        model = self.cached(
            "bridge", deformation.simulate_bridge, assembly=assembly, low_pressure=low, high_pressure=high
        )
        rows = [("Gap coefficient, measured", concise(line.b_h * 1e12, line.u_b_h * 1e12))] if line else []
        rows += [
            ("Gap coefficient, Lamé", fixed(model.lame_b_h * 1e12, 2)),
            ("Gap coefficient, coupled", fixed(model.b_h * 1e12, 2)),
            ("b₁ that a bridge would read on the model", fixed(model.apparent_b1 * 1e12, 2)),
            ("b₁ of the model's own area", fixed(model.b1 * 1e12, 2)),
        ]
        title = f"This gauge as a free cylinder, from {number(low / 1e3, 6)} to {show(high, 'kPa', 6)}"
        return [Sheet(title, ("quantity", "ppm/MPa"), rows)]
