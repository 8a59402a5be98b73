"""The distortion explorer: its tabs."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from pgnb import InputError, checks, deformation
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import tab
from pgnb_widgets._model.content import Item, Plot, Series, Sheet, fixed, number, show
from pgnb_widgets._panels.distortion.computation import DistortionCase, in_mm_per_minute
from pgnb_widgets._panels.distortion.inputs import CONTROLLED, DESIGNS_TAB, MODELS, RE_ENTRANT
from pgnb_widgets._panels.distortion.section import section

T = TypeVar("T")
_ALONG, _PRESSURE, _JACKET = "position from the inlet (mm)", "pressure (MPa)", "jacket pressure (MPa)"


def _along(solution: deformation.Solution) -> Any:
    return (solution.position - solution.position[0]) * 1e3


def _solved_by(model: str, assembly: deformation.Assembly, **loads: float) -> deformation.Solution:
    return replace(assembly, model=model).solve(**loads)


def _attempt(function: Callable[..., T], /, *arguments: Any, **keywords: Any) -> tuple[T | None, list[str]]:
    """A value and its warnings, or None and the reason."""
    try:
        with checks.collect_warnings() as doubts:
            return function(*arguments, **keywords), doubts
    except InputError as error:
        return None, [str(error)]


class DistortionViews(DistortionCase):
    def _aside(self, name: str, function: Callable[..., T], /, *given: Any, **named: Any) -> tuple[T | None, list[str]]:
        """A cached call for one tab, and what the tab must say of it that the banner does not."""
        value, remarks = self.cached(name, _attempt, function, *given, **named)
        return value, [text for text in dict.fromkeys(remarks) if text not in self.warnings]

    @tab("Deformed parts")
    def parts(self) -> Sequence[Item]:
        some = np.linspace(0, len(self.result.pressure) - 1, 100).round().astype(int)  # the mesh is finest at the ends
        share = Series(_along(self.result)[some], self.result.pressure[some] / self.pressure * 100, ghost=True)
        fall = Plot(
            "How the pressure falls in the gap", _ALONG, "share of the pressure (%)", [share], y_limits=(0, 100)
        )
        return [section(self), fall]

    @tab("Along the gap")
    def inside(self) -> Sequence[Item]:
        (other,) = MODELS.keys() - {self.model}
        second, remarks = self._aside("other", _solved_by, other, self.assembly, **self.loads)
        found = {self.model: self.result} | ({other: second} if second else {})
        pressures, gaps, rows = [], [], []
        for (model, one), colour, kind in zip(found.items(), (c.BLUE, c.PINK), ("line", "dashes"), strict=False):
            style, ghost = (MODELS[model], colour, kind), one is self.result
            pressures.append(Series(_along(one), one.pressure / 1e6, *style, ghost=ghost))
            gaps.append(Series(_along(one), one.gap * 1e9, *style, ghost=ghost))
            sizes = (fixed(gap * 1e9, 0) for gap in (one.gap[0], one.gap.min()))
            rate = number(in_mm_per_minute(one.fall_rate))
            rows.append((MODELS[model], fixed(one.coefficient * 1e12, 4), *sizes, rate))
        r = self.result
        unloaded = (r.gap - r.cylinder_displacement + r.piston_displacement).round(13) * 1e9
        gaps.append(Series(_along(r), unloaded, "unloaded", c.GREEN, "dashes"))
        header = ("model", "b₁ (ppm/MPa)", "gap at the inlet (nm)", "narrowest gap (nm)", "fall rate (mm/min)")
        return [
            Plot("Pressure along the engagement", _ALONG, _PRESSURE, pressures),
            Plot("Gap along the engagement", _ALONG, "gap (nm)", gaps, y_span=10),
            Sheet(f"The two elastic models at {self.conditions}", header, rows),
            *(f"By {MODELS[other]}: {text}" for text in remarks),
        ]

    @tab(DESIGNS_TAB)
    def designs(self) -> Sequence[Item]:
        share = self.jacket / self.pressure if self.design == CONTROLLED else self.jacket_share
        common = {"assembly": self.assembly, "pressure": 1e6, "up_to": max(self.full_scale, self.pressure)}
        coefficients, rates, remarks = [], [], dict[str, list[str]]()
        for design, colour in zip(deformation.DESIGNS, (c.BLUE, c.GREEN, c.PINK), strict=True):
            jacket = share * 1e6 * (design == CONTROLLED)
            found, said = self._aside(design, deformation.curves, **common, jacket_pressure=jacket, designs=[design])
            curve = found[design] if found else None
            if curve and curve.touch_pressure is not None:  # which a warning of near touching would only repeat
                said = [text for text in said if "touch" not in text]
                said.append(f"The parts touch at {show(curve.touch_pressure, 'MPa', 3)}.")
            for text in said:
                remarks.setdefault(text, []).append(design)
            if not curve:
                continue
            p, ghost = curve.pressure / 1e6, design == self.design
            coefficients.append(Series(p, curve.coefficient * 1e12, design, colour, ghost=ghost))
            rates.append(Series(p, in_mm_per_minute(curve.fall_rate), design, colour, ghost=ghost))
        r, here = self.result, ("this case", c.ORANGE, "points")
        coefficients.append(Series(self.pressure / 1e6, r.coefficient * 1e12, *here))
        rates.append(Series(self.pressure / 1e6, in_mm_per_minute(r.fall_rate), *here))
        kept = f"The controlled clearance keeps its jacket at {show(share, '%', 3)} of the pressure."
        kept += " Its curves hide those of the free cylinder." * (not share)
        return [
            Plot("b₁ against pressure", _PRESSURE, "b₁ (ppm/MPa)", coefficients, y_span=0.1),
            Plot("Fall rate against pressure", _PRESSURE, "fall rate (mm/min)", rates, log_y=True),
            kept,
            *(f"{', '.join(names).capitalize()}: {text}" for text, names in remarks.items()),
        ]

    @tab("Uncertainty")
    def ranked(self) -> Sequence[Item]:
        return [
            c.ranking(self.headline.outcome),
            "The budget has no term for the model itself. “Along the gap” shows how far the two elastic models part.",
        ]

    @tab("Heydemann-Welch (simulated)", when=lambda p: not p.given(DistortionCase.design) or p.design != RE_ENTRANT)
    def experiment(self) -> Sequence[Item]:
        simulate = deformation.simulate_heydemann_welch
        found, remarks = self._aside("experiment", simulate, assembly=self.assembly, **self.loads)
        if not found:
            return [" ".join(["The experiment cannot be simulated.", *remarks])]
        jackets, (ends, line), scale = found.jacket_pressures / 1e6, found.line, np.cbrt(in_mm_per_minute(1.0))
        readings = ("simulated readings", c.BLUE, "points")
        roots = [
            Series(ends / 1e6, line * scale, "extrapolation", c.ORANGE, "dashes"),
            Series(jackets, found.cube_roots * scale, *readings, ghost=True),
        ]
        areas = [Series(jackets, found.area_changes * 1e6, *readings, ghost=True)]
        columns = {
            "closing pressure (MPa)": number(found.closing_pressure / 1e6, 4),
            "d (ppm/MPa)": number(found.d * 1e12, 4),
            "extrapolated area (mm²)": fixed(found.area * 1e6, 6),
            "model's own area (mm²)": fixed(found.model_area * 1e6, 6),
            "miss (ppm)": fixed(found.miss * 1e6, 2, sign=True),
        }
        return [
            Plot("Simulated fall rates", _JACKET, "∛ of fall rate (mm/min)", roots),
            Plot("Simulated change of area", _JACKET, "change of area (ppm)", areas),
            Sheet(
                f"The extrapolation misses the model's own area by {fixed(found.miss * 1e6, 1, sign=True)} ppm",
                list(columns),
                [list(columns.values())],
            ),
            (
                f"Simulated without noise, for the area at {self.conditions}. The miss is the method's own: it takes "
                "the gap as closing evenly along its length, and the piston as following Lamé's formula."
            ),
            *remarks,
        ]

    def reported(self) -> Sequence[Item]:
        seal = self.assembly.seal_radius
        face = f"loaded out to {show(seal, 'mm')}" if seal else "not loaded"
        stated = (
            f"b₁ is modelled by {MODELS[self.model]}, and is a secant at {self.conditions}. The cylinder's inlet "
            f"face is {'wholly loaded' if self.design == RE_ENTRANT else face}. U has no term for the model itself."
        )
        along = [item for item in self.items("Along the gap") if not isinstance(item, str)]
        return [stated, self.items("Deformed parts")[0], *along]
