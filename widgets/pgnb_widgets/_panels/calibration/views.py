"""The area calibration: its tabs."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pgnb import InputError, calibration, group, published
from pgnb.published import constants as paper
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import tab
from pgnb_widgets._model.content import Item, Outcome, Plot, Series, Sheet, concise, fixed, number, show
from pgnb_widgets._model.sketch import Sketch
from pgnb_widgets._panels.calibration.computation import FITS, TERMS, CalibrationCase
from pgnb_widgets._panels.calibration.inputs import CERTIFICATE
from pgnb_widgets._panels.calibration.reduction import Of
from pgnb_widgets._panels.calibration.sketch import sketch

_CLICK = ": click a point to exclude it"
_MOST_POINTS = 500  # on the screen


class CalibrationViews(CalibrationCase):
    def sketch(self) -> Sketch:
        return sketch(self)

    def _of_this_gauge(self) -> Any:
        return self.rows["gauge"] == self.gauge if "gauge" in self.rows else np.ones(self.rows.size, bool)

    def reported(self) -> Sequence[Item]:
        comparison = self.items(CERTIFICATE) if self._compares() else []
        plots = [
            replace(plot, title=plot.title.replace(_CLICK, "")) for plot in self.items("Fit") if isinstance(plot, Plot)
        ]
        return [*self._for_certificate(), self._each_point(None), *plots, *comparison]

    def _compares(self) -> bool:
        return self.earlier and self.given(Of.earlier_area, Of.earlier_expanded)

    def _for_certificate(self) -> list[Item]:
        rows = []
        for term in self.terms:
            places = len(term.parts()[1].partition(".")[2]) if term.budget.expanded else 7
            cells = (fixed(x, places) for x in (term.level(term.budget.value), term.size(term.budget.expanded)))
            rows.append((term.name, *cells, term.unit, fixed(term.budget.k, 2)))
        model = ("A = A₀", "A = A₀ (1 + b₁ p)", "A = A₀ (1 + b₁ p + b₂ p²)")[self.degree]
        at = f" at {show(self.reference_temperature, '°C', 6)}" if self.stated(Of.reference_temperature) else ""
        lowest, highest = (show(p, self.unit, 4) for p in (self.formula.lowest, self.formula.highest))
        return [
            Sheet(self._titled(model + at), ("coefficient", "value", "U", "unit", "k"), rows),
            (
                f"For the area from {lowest} to {highest}: {self.formula_text()},"
                f" or {self.formula_text(relative=True)}. Both are rounded up, never to fall below the computed U."
            ),
        ]

    def _each_point(self, most: int | None) -> Sheet:
        r, own = self.result, np.flatnonzero(self._of_this_gauge())
        shown = own[:most]
        p, areas = r.pressure[shown], self.points["area"][shown]
        places = [max(7 - math.floor(math.log10(top)), 0) for top in (self._x(self.top), r.area.n * 1e6)]
        columns = (self._x(p), areas * 1e6, r.residuals[shown] / r.area.n * 1e6, r.expanded(p) / r.area.n * 1e6)
        rows = [
            (fixed(row + 1, 0), *map(fixed, cells, (*places, 2, 2)), "yes" if r.used[row] else "no")
            for row, *cells in zip(shown.tolist(), *(column.tolist() for column in columns), strict=True)
        ]
        pressure = "absolute pressure" if self.method == "manometer" else "pressure"
        header = ("row", f"{pressure} ({self.unit})", "area (mm²)", "residual (ppm)", "U of the fit (ppm)", "used")
        title = "Each point" if len(shown) == len(own) else f"The first {len(shown)} of {len(own)} points"
        return Sheet(self._titled(title), header, rows)

    @tab("Fit")
    def fitted(self) -> Sequence[Item]:
        r = self.result
        x, groups = self._x(r.pressure), [("readings", self._of_this_gauge())]
        p, curve = self._curve()
        curve += c.clickable(x, c.ppm(self.points["area"], self._reference), r.used, self.table, groups)
        curve.append(
            Series(
                self._x(self.share * self.top),
                c.ppm(self.budget.value, self._reference),
                "stated here",
                c.ORANGE,
                "points",
            )
        )
        residuals = [
            Series(self._x(p[[0, -1]]), 0, "", c.GREY),
            *c.clickable(x, r.residuals / r.area.n * 1e6, r.used, self.table, groups),
        ]
        return [
            self._plot("Area against pressure" + f": {self.origin[:40]}" * (not self.simulated), curve),
            self._plot("Residuals" + _CLICK, residuals, "residual (ppm)"),
        ]

    @tab("Points and U(p)")
    def listed(self) -> Sequence[Item]:
        return [*self._for_certificate(), self._each_point(_MOST_POINTS)]

    @tab("Compare fits")
    def compared(self) -> Sequence[Item]:
        rows, verdict = [], "These readings cannot show whether the area depends on pressure."
        units, sizes = zip(*map(self.term_unit, range(3)), strict=True)
        for degree, name in enumerate(FITS):
            try:
                fit = self.cached(name, calibration.fit_area, degree=degree, **self.points)
            except InputError:
                rows.append((name, "too few points or pressures", *["–"] * 4))
                continue
            terms = zip((fit.area, fit.distortion, fit.quadratic_distortion), sizes, strict=True)
            cells = [concise(x.n / size, x.s / size) if i <= degree else "–" for i, (x, size) in enumerate(terms)]
            chance = "below 0.001" if fit.p_value < 0.001 else fixed(fit.p_value, 3)
            rows.append((name, *cells, number(fit.s / fit.area.n * 1e6, 2), chance if degree else "–"))
            if degree == 1:
                verdict = (
                    "The area depends on pressure: the slope is"
                    if fit.p_value < 0.05
                    else "No dependence on pressure is shown: the slope is not"
                )
                verdict += " significant by Student's t at 5 %."
            elif degree == 2:
                verdict += f" The curvature is{' not' * (fit.p_value >= 0.05)} significant."
        headings = (f"{symbol} ({unit})" for symbol, unit in zip(TERMS.values(), units, strict=True))
        header = ("fit", *headings, "scatter (ppm)", "p-value of the last term")
        return [
            Sheet(self._titled("Three fits to the same points"), header, rows),
            verdict,
            "Take the simplest fit whose residuals show no pattern.",
        ]

    @tab("Histogram")
    def spread(self) -> Sequence[Item]:
        r = self.result
        p, deviations = r.pressure[r.used], r.residuals[r.used] / r.area.n * 1e6
        edges = np.linspace(-1, 1, 18) * max(float(np.abs(deviations).max()) * 1.05, 1e-3)
        try:
            levels, index = group(p, "pressure")
        except InputError:
            levels = p
        groups = {"lower half of the pressures": p <= np.median(p), "upper half": p > np.median(p)}
        if len(levels) <= 3:
            groups = {show(level, self.unit, 3): index == i for i, level in enumerate(levels)}
        series = [
            c.histogram(deviations[mask], edges, name, colour)
            for (name, mask), colour in zip(groups.items(), c.COLOURS, strict=False)
        ]
        rows = [
            (
                name,
                str(mask.sum()),
                fixed(deviations[mask].mean(), 2, sign=True),
                fixed(deviations[mask].std(ddof=1), 2),
            )
            for name, mask in groups.items()
            if mask.sum() > 1
        ]
        return [
            Plot(
                self._titled(f"Deviations from the {'fit' if self.degree else 'mean area'}"),
                "deviation (ppm)",
                "number of readings",
                series,
            ),
            Sheet(self._titled("By pressure"), ("pressure", "readings", "mean (ppm)", "s (ppm)"), rows),
        ]

    @tab("Uncertainty")
    def ranked(self) -> Sequence[Item]:
        r, p = self.result, self._span()
        outcome = Outcome(self.headline.outcome.name, self.budget, "ppm", abs(self.budget.value) * 1e-6)
        series = [Series(self._x(p), r.expanded(p) / r.area.n * 1e6, ghost=True)]
        series.append(
            Series(
                self._x(self.share * self.top), self.budget.expanded / r.area.n * 1e6, "stated here", c.ORANGE, "points"
            )
        )
        return [
            self._plot("Expanded uncertainty of the area", series, "U (ppm)"),
            c.ranking(outcome, 11),
            *self.by_first_sources(),
        ]

    @tab("Welch's Table 2", when=lambda case: case.method == "manometer" and not case.own)
    def table_two(self) -> Sequence[Item]:
        budget, printed = self.cached("welch", published.welch_budget), published.table("welch_2")["contribution"]
        scale = 3e6 / budget.value
        rows = [
            (
                row.name.replace("_", " "),
                f"{number(3 * row.input.u, 2)} {row.input.unit}",
                number(row.contribution * scale, 2),
                f"{text * 1e6:.3g}",
            )
            for row, text in zip(budget.rows, printed, strict=True)
        ]
        rows.append(("together", "", fixed(budget.u * scale, 2), "2.40"))
        totals = [
            (f"with the scatter of {name}", scatter, text)
            for (name, (_, scatter, _)), text in zip(paper.WELCH_GAUGES.items(), ("3.05", "4.18"), strict=True)
        ]
        totals.append((self._titled("with the scatter of these readings"), 3 * self.result.s / self.result.area.n, ""))
        rows += [
            (name, show(scatter, "ppm", 3), fixed(math.hypot(budget.u * scale, scatter * 1e6), 2), text)
            for name, scatter, text in totals
        ]
        return [
            Sheet(
                "The paper's budget at 100 kPa, at three standard deviations",
                ("input", "3σ", "recomputed (ppm)", "printed (ppm)"),
                rows,
            )
        ]

    @tab(CERTIFICATE)
    def certificate(self) -> Sequence[Item]:
        if not self._compares():
            return ["To compare with an earlier certificate, tick the box for it and enter its A₀, b₁ and U."]
        r, (p, series) = self.result, self._curve()
        sloped = self.given(Of.earlier_distortion)
        earlier = self.earlier_area * (1 + (self.earlier_distortion if sloped else 0.0) * p)
        width = self.earlier_expanded * self.earlier_area
        e_n = calibration.normalised_error(value=r(p), expanded=r.expanded(p), other=earlier, other_expanded=width)
        low, high = c.ppm(earlier - width, self._reference), c.ppm(earlier + width, self._reference)
        limits = c.band(self._x(p[[0, -1]]), -1, 1, "agreement", c.GREY)
        worst = float(e_n[np.abs(e_n).argmax()])
        return [
            self._plot(
                "Now and then",
                [
                    *series,
                    c.segments(
                        self._x(p[0]),
                        [low[0], high[0]],
                        self._x(p[-1]),
                        [low[-1], high[-1]],
                        "earlier ± U",
                        c.ORANGE,
                        "dashes",
                    ),
                ],
            ),
            self._plot("Normalised error", [limits, Series(self._x(p), e_n, ghost=True)], "Eₙ (no unit)"),
            (
                f"Eₙ is {fixed(e_n[0], 2)} for A₀, and {fixed(worst, 2)} at worst: the two calibrations"
                f" {'agree' if abs(worst) <= 1 else 'disagree'}."
            ),
            *["No earlier b₁ is given, so it is taken as zero."] * (not sloped),
        ]
