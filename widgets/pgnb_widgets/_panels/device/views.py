"""The gauge calibration: its tabs."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, Self

import numpy as np

from pgnb import InputError, conformity, device
from pgnb_widgets._model.case import tab
from pgnb_widgets._model.content import (
    BLUE,
    COLOURS,
    GREEN,
    GREY,
    ORANGE,
    PINK,
    RED,
    SKY,
    Embed,
    Item,
    Plot,
    Series,
    Sheet,
    band,
    fixed,
    number,
    ranking,
    segments,
    show,
)
from pgnb_widgets._model.fields import Missing
from pgnb_widgets._model.sketch import Sketch
from pgnb_widgets._panels.device.computation import DeviceCase
from pgnb_widgets._panels.device.inputs import ENOUGH, READINGS, RISKS, data_sets
from pgnb_widgets._panels.device.sketch import sketch

_VERDICTS = dict(zip(conformity.VERDICTS, (BLUE, ORANGE, PINK, RED), strict=True))
_OUTCOMES = dict(zip(conformity.OUTCOMES, (BLUE, RED, ORANGE, GREY), strict=True))
_MOST_BESIDE = 6
_GUARDS = tuple(np.linspace(0, 3, 31).tolist())


def _sheet(title: str, columns: Mapping[str, Sequence[str]]) -> Sheet:
    rows = [(str(point), *row) for point, row in enumerate(zip(*columns.values(), strict=True), 1)]
    return Sheet(title, ("point", *columns), rows)


def _either_side(x: Any, y: Any) -> tuple[Any, Any]:
    """A curve and its mirror image, as one broken line."""
    return np.concatenate([x, [np.nan], x]), np.concatenate([y, [np.nan], -y])


class DeviceViews(DeviceCase):
    def sketch(self) -> Sketch:
        at = [self.index]
        reference, mean = (self.cells(values[at])[0] for values in (self.result.reference, self.result.mean))
        return sketch(self, f"{reference} {self.unit}", f"{mean} {self.unit}")

    def _plot(self, title: str, y_label: str, series: Sequence[Series], **options: Any) -> Plot:
        return Plot(title, f"reference pressure ({self.unit})", y_label, series, **options)

    def _needed_tolerance(self) -> conformity.Tolerance:
        if not self.tolerance:
            raise Missing("This needs a tolerance.")
        return self.tolerance

    def _deviations(self, *, marked: bool) -> Plot:
        r, d = self.result, self.decision
        x, y, u = self.scaled(r.reference), self.scaled(r.deviation), self.scaled(r.stated_expanded)
        series, verdicts = [], np.array(d.verdicts if d else ["pass"] * len(x))
        if d:
            series.append(band(x, self.scaled(d.lower), self.scaled(d.upper), "tolerance", GREEN))
        if d and self.rule != "simple acceptance":
            inner = np.where(d.accept_upper < 0, np.nan, self.scaled(d.accept_upper))
            series.append(Series(*_either_side(x, inner), "tolerance less the guard band", GREEN, "dashes"))
        series += [Series(x, y, ghost=True), segments(x, y - u, x, y + u, "± stated U")]
        for name, other in self.stages.items():
            if name != self.data_set:
                other_x, other_y = other.scaled_deviations()
                series.append(Series(other_x, other_y, name, GREY, "dashes"))
        names = np.arange(1, len(x) + 1).astype(str)
        if marked:
            at = [self.index]
            series.append(Series(x[at], y[at], "point shown", GREY, "rings", sets="point", rows=names[at]))
        for verdict, colour in _VERDICTS.items():
            if (mask := verdicts == verdict).any():
                label = verdict if d else "deviation"
                series.append(Series(x[mask], y[mask], label, colour, "points", sets="point", rows=names[mask]))
        return self._plot(self._titled("Deviation at each point"), f"deviation Δp ({self.unit})", series)

    def scaled_deviations(self) -> tuple[Any, Any]:
        return self.scaled(self.result.reference), self.scaled(self.result.deviation)

    def _titled(self, title: str) -> str:
        return f"{title}: {self.data_set}" if "data_set" in self.readings else title

    def _side_by_side(self, cases: Mapping[str, Self]) -> list[Item]:
        """A line for each point. Points of different data sets share one if their references nearly agree."""
        pressures = np.sort(np.concatenate([case.result.reference for case in cases.values()]))
        near = min(np.diff(case.result.reference).min() for case in cases.values()) / 4
        starts = pressures[np.append(True, np.diff(pressures) > near)]
        columns: dict[str, Sequence[str]] = {}
        shared = all(np.array_equal(case.result.reference, self.result.reference) for case in cases.values())
        if shared:
            columns[f"reference ({self.unit})"] = self.cells(self.result.reference)
        for name, case in cases.items():
            r, places = case.result, np.searchsorted(starts, case.result.reference, side="right") - 1
            shown = ({} if shared else {"reference": r.reference}) | {"deviation": r.deviation}
            shown["stated U"] = r.stated_expanded
            texts: dict[str, Sequence[str]] = {f"{what} ({self.unit})": case.cells(v) for what, v in shown.items()}
            for what, cells in (texts | ({"verdict": case.decision.verdicts} if case.decision else {})).items():
                at = dict(zip(places.tolist(), cells, strict=True))
                columns[f"{name}: {what}"] = [at.get(place, "–") for place in range(len(starts))]
        series = []
        if d := self.decision:
            x = self.scaled(self.result.reference)
            series.append(band(x, self.scaled(d.lower), self.scaled(d.upper), "tolerance", GREEN))
        for (name, case), colour in zip(cases.items(), (BLUE, ORANGE, PINK, RED, SKY, GREY), strict=False):
            series += [
                Series(*case.scaled_deviations(), name, colour),
                Series(*case.scaled_deviations(), "", colour, "points"),
            ]
        return [
            self._plot("Deviation of each data set", f"deviation Δp ({self.unit})", series),
            *(case.headline.verdict for case in cases.values()),
            _sheet("Side by side, with one range, resolution and tolerance for all", columns),
        ]

    @tab("Deviation")
    def deviation(self) -> list[Item]:
        return [
            self._deviations(marked=True),
            ranking(self.headline.outcome),
            "Click a point to see its budget.",
            *self.by_first_sources(),
        ]

    @tab("Data sets", when=lambda p: "data_set" in p.readings)
    def beside(self) -> list[Item]:
        names = data_sets(self.readings)
        shown = {*list(dict.fromkeys([self.data_set, *self.stages, *names]))[:_MOST_BESIDE]}
        cases, left = {}, list[Item]()
        for name in (name for name in names if name in shown):
            try:
                cases[name] = self.of_data_set(name)
            except InputError as error:
                left.append(f"{name}: no result with these settings. {error}")
        if len(names) > len(shown):
            left.append(f"{len(shown)} of the {len(names)} data sets are shown. Choose another to see it.")
        return [*self._side_by_side(cases), *left]

    @tab("Table of points")
    def table(self) -> list[Item]:
        r, d, unit = self.result, self.decision, self.unit
        measured = {"reference": r.reference, "mean": r.mean, "deviation": r.deviation}
        measured |= self.effects() | {"U": r.expanded, "error span": r.error_span}
        columns: dict[str, Sequence[str]] = {f"{name} ({unit})": self.cells(v) for name, v in measured.items()}
        items: list[Item] = [_sheet(self._titled("Results, with U as computed (k = 2)"), columns)]
        stated = {"deviation": r.deviation, "stated U": r.stated_expanded, "stated error span": r.stated_error_span}
        stated |= {"tolerance": d.upper} if d else {}
        stated |= {"guard band": d.guard_band} if d and self.rule != "simple acceptance" else {}
        columns = {f"{name} ({unit})": self.cells(values) for name, values in stated.items()}
        if d:
            columns |= {"probability of conformity": [*map(conformity.percent, d.probability)], "verdict": d.verdicts}
        items.append(_sheet(self._titled("As stated and judged" if d else "As stated"), columns))
        if lacking := [effect for effect in device.EFFECTS if effect not in r.effects]:
            items.append(f"Not measured, and so not in U: {', '.join(lacking)}.")
        if r.floor:
            items.append(
                f"Sequence {r.sequence} may state no U below {self.in_unit(r.floor)}, and no error span below"
                f" {self.in_unit(r.error_span_floor)}."
            )
        if self.arranged.rows.ndim > 2:
            items.append(
                "Readings that were repeated at a point are averaged, and their range counts as repeatability."
            )
        elif once := np.flatnonzero(np.ma.filled(np.diff(self.arranged.rows, axis=0) == 0, False).any(axis=0)).tolist():
            places = " and ".join(self.places[i] for i in once)
            items.append(f"Where the pressure turns, at {places}, one reading counts in both series.")
        if r.zero_index is None:
            items.append("No zero reading is subtracted.")
        elif r.zero_offset:
            items.append(f"Each cycle's zero reading is subtracted. The first was {self.in_unit(r.zero_offset)} out.")
        return items

    @tab(READINGS)
    def typed(self) -> list[Item]:
        return [Embed("readings"), "To load or paste a file, open “Your data” below."]

    @tab("Hysteresis")
    def loop(self) -> list[Item]:
        r, series = self.result, list[Series]()
        for i, (values, way) in enumerate(zip(r.deviations, self.arranged.directions, strict=True)):
            read = np.isfinite(values)
            kind = "points" if read.sum() == 1 else "dashes" if way == "down" else "line"
            style = (f"M{i + 1} {way}", COLOURS[i % len(COLOURS)], kind)
            series.append(Series(self.scaled(r.reference[read]), self.scaled(values[read]), *style))
        plot = self._plot(self._titled("Hysteresis loop, each series' deviation"), f"deviation ({self.unit})", series)
        if "hysteresis" not in r.effects:
            return [plot, "Hysteresis was not measured: no point was read both on the way up and on the way down."]
        widest, at = np.nanmax(r.hysteresis), self.places[np.nanargmax(r.hysteresis)]
        return [
            plot,
            f"The greatest hysteresis is {self.in_unit(widest)}, or {show(widest / r.span, '%', 2)} of span, at {at}.",
        ]

    @tab("Straight line", when=lambda p: p.kind == "transducer")
    def line(self) -> list[Item]:
        r, line, output = self.result, self.result.line, self.output_unit
        x, per, slope = self.scaled(r.reference), self.scaled(1.0), f"{output} per {self.unit}"
        figures = {
            f"sensitivity ({slope})": (line.sensitivity, 1 / per, 7),
            f"its standard uncertainty from the scatter ({slope})": (line.u_sensitivity, 1 / per, 2),
            f"nominal sensitivity ({slope})": (r.nominal and r.nominal.sensitivity, 1 / per, 7),
            f"output at zero pressure ({output})": (line.offset, 1, 6),
            "non-linearity (% of span)": (line.non_linearity, 100, 3),
            "non-linearity from the end points (% of span)": (line.terminal_non_linearity, 100, 3),
        }
        rows = [(name, number(v * size, digits)) for name, (v, size, digits) in figures.items() if v is not None]
        bend = f", and the non-linearity {show(line.non_linearity, '%', 3)} of span" if line.non_linearity else ""
        places = min(max(0, 1 - math.floor(math.log10(self.output_resolution))), 10)
        points = {f"reference ({self.unit})": self.cells(r.reference)}
        points[f"mean output ({output})"] = [fixed(value, places) for value in r.mean_output]
        points[f"sensitivity ({slope})"] = ["–" if s is None else number(s / per, 6) for s in r.sensitivities]
        points[f"from the line ({self.unit})"] = self.cells(line.residuals)
        fitted = [Series(x, line(r.reference), "best line", GREY), Series(x, r.mean_output, "mean", kind="points")]
        left = [
            Series(x, self.scaled(line.residuals), ghost=True),
            Series(x, self.scaled(line.residuals), kind="points"),
        ]
        return [
            self._plot("Output", f"output ({output})", fitted),
            self._plot("Departure from the best line", f"departure ({self.unit})", left),
            f"The sensitivity is {rows[0][1]} {slope}{bend}.",
            Sheet("Best straight line", ("quantity", "value"), rows),
            _sheet("Output at each point", points),
        ]

    @tab(RISKS)
    def risks(self) -> list[Item]:
        given: dict[str, Any] = {
            "tolerance": self._needed_tolerance(),
            "index": self.index,
            "in_tolerance": self.in_tolerance,
        }
        now = self.result.risks(**given, guard_factor=self.guard_factor)
        curve = self.cached("trade", self.result.risks, **given, guard_factor=_GUARDS)
        true, measured, outcome = now.sample(400)
        true, measured, limit = self.scaled(true), self.scaled(measured), self.scaled(now.upper)
        reach = 1.05 * max(limit, np.abs(true).max(), np.abs(measured).max())
        sides = np.array([-1, 1])
        cloud = [
            Series(true[outcome == name], measured[outcome == name], name, c, "points") for name, c in _OUTCOMES.items()
        ]
        accepted = sides * max(self.scaled(now.accept_upper), 0)
        cloud.append(segments(sides * limit, -reach, sides * limit, reach, "tolerance", GREEN))
        cloud.append(segments(-reach, accepted, reach, accepted, "acceptance limits", PINK, "dashes"))
        trade = [
            Series(100 * curve.false_reject, 100 * curve.false_accept, "w from 0 to 3 U", ghost=True),
            Series([100 * now.false_reject], [100 * now.false_accept], f"w = {self.guard_factor:g} U", PINK, "points"),
        ]
        unit, shares = (
            self.unit,
            (
                number(100 * share, 2) if share > 1e-6 else "under 0.0001"
                for share in (now.false_accept, now.false_reject)
            ),
        )
        return [
            Plot(
                f"400 simulated gauges at {self.places[self.index]}",
                f"true deviation ({unit})",
                f"measured deviation ({unit})",
                cloud,
            ),
            Plot("One risk against the other", "false rejects (%)", "false accepts (%)", trade),
            f"Suppose that {show(self.in_tolerance, '%', 5)} of such gauges are truly within tolerance. Then, of them "
            + "all, {} % are out of tolerance but accepted, and {} % within it but rejected.".format(*shares)
            + " The verdict above is by simple acceptance, which has no guard band."
            * (self.rule == "simple acceptance"),
        ]

    @tab(ENOUGH)
    def enough(self) -> list[Item]:
        r = self.result
        given: dict[str, Any] = {"tolerance": self._needed_tolerance(), "required": self.required_ratio}
        if not r.expanded_reference.any():
            raise Missing("This needs the uncertainty of the reference.")
        alone, whole = (r.capability(**given, of=of) for of in ("reference", "calibration"))
        x = self.scaled(r.reference)
        series = [
            Series(x, alone.ratio, "U of the reference", ghost=True),
            Series(x, whole.ratio, "stated U of the calibration", ORANGE),
            Series(x, self.required_ratio, "required", GREY, "dashes"),
        ]
        answers = [
            f"The reference alone. {alone.statement}",
            f"The whole calibration, with the gauge's own effects and any floor. {whole.statement}",
        ]
        return [self._plot("Ratio of tolerance to U", "tolerance/U (ratio)", series, log_y=True), *answers]

    def reported(self) -> Sequence[Item]:
        line = self.line()[1:] if self.kind == "transducer" else []
        own = [*self.table(), self._deviations(marked=False), *self.loop(), *line]
        if not self.stages:
            return own
        others = [item for name, case in self.stages.items() if name != self.data_set for item in case.table()]
        return [*self._side_by_side(self.stages), *own, *others]
