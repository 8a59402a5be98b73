"""The gauge calibration: what it computes."""

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np

from pgnb import InputError, checks, conformity, device, gum, laboratory, tables
from pgnb.tables import SHOWN
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import Answer, Outcome, fixed, number, show
from pgnb_widgets._model.messages import spoken_in
from pgnb_widgets._model.new_records import warn_of_conditions
from pgnb_widgets._model.numbers import Number
from pgnb_widgets._panels.device.inputs import DeviceInputs, data_sets
from pgnb_widgets._panels.pressure.inputs import PressureInputs

_VENTED = ("vented", "vent", "zero")
_MOST_BUDGETS, _MOST_LOADS, _MOST_STAGES = 30, 500, 3
_TONES: dict[str, Literal["good", "error"]] = {"pass": "good", "fail": "error"}
_PRINTED = """
    "reference, deviation, U and stated U, in {unit}:",
    *(
        "".join(f"{{round(value, 7) / {size!r}:14.7g}}" for value in point)
        for point in zip(result.reference, result.deviation, result.expanded, result.stated_expanded)
    ),
"""


@dataclass(frozen=True)
class Deviation(Outcome):
    floor: str = ""  # the U that must be stated, if it is above the computed one

    def coverage(self) -> str:
        """Without U as a share of the result, which says nothing of a deviation."""
        return "k = " + super().coverage().partition("k = ")[2] + f"; stated U = {self.floor}" * bool(self.floor)


def _budgets(result: device.Calibration) -> list[gum.Budget]:
    return [result.budget(index) for index in range(len(result.reference))]


def _places(result: device.Calibration, unit: str) -> list[str]:
    """Each point's pressure, to about a thousandth of the least step."""
    shown = SHOWN[unit].from_si(result.reference)
    digits = 2 - math.floor(math.log10(np.diff(shown).min()))
    return [f"{number(round(value, digits), 8)} {unit}" for value in shown.tolist()]


class DeviceCase(DeviceInputs, Case[device.Calibration]):
    """`index` is that of the point shown. `tolerance` and `decision` are None while no tolerance is given.

    `stages` has the cases of this gauge as found and as left, if the table has both.
    """

    is_beside = False  # it is another data set's, to stand beside the one that is chosen

    example_notes = ("The presets' readings are simulated, and come from no real instrument.",)
    notes = (
        "The method is after DKD-R 6-1, and claims no conformity to it. The number of series that rise and fall in"
        " turn names the sequence: C has two, B three, and A four or six.",
        "The stated U is the computed U, raised to the sequence's floor: 0.04 % of span for B and 0.30 % for C.",
        "Each point's mean deviation is judged with the stated U by a rule of ILAC G8, and the gauge takes the verdict"
        " of its worst point. Hysteresis counts through U. The probability of conformity is that of JCGM 106.",
    )

    def compute(self) -> device.Calibration:
        records = [self.device] if self.given(DeviceInputs.device) else []
        on_balance = self.reference_from == "balance"
        sources: list[Any] = [self.piston_cylinder, self.mass_set_record, self.site] if on_balance else []
        self.simulated = self.readings.is_simulated or any(record.simulated for record in (*records, *sources))
        self._check_kind()
        columns = {name: self.rows[name] for name in ("reading", "series", "direction") if name in self.rows}
        if "series" in columns:
            columns.setdefault("direction", "alternating")
        with spoken_in(self.unit):
            columns |= self._from_balance() if on_balance else self._from_column()
            table = self.arranged = self.step("table", device.arrange, **columns, unit=self.reading_unit)
            given = {"reference": table.reference, "readings": table.readings, "u_reference": table.u_reference}
            self.result = self.step("result", device.calibrate, **given, **self._settings())
            self.places = self.cached("places", _places, self.result, self.unit)
            self._check_range()
            self._judge()
        self.stages: dict[str, Any] = {} if self.is_beside else self._stages()
        return self.result

    def of_data_set(self, name: str) -> Self:
        """This case with another data set's readings. Raises if they give no result."""
        if name == self.data_set:
            return self
        other = copy.copy(self)
        del other.rows
        other.data_set, other.is_beside, other.steps = name, True, []
        return other.solve(self.cached(f"calls for {name}", dict))

    def _stages(self) -> dict[str, Self]:
        names = data_sets(self.readings)
        which, gauge = tables.stage(self.data_set)
        stages = {name: tables.stage(name) for name in names}
        others = [name for name in names if which and stages[name][0] not in ("", which) and stages[name][1] == gauge]
        found = {self.data_set: self}
        for name in others[:_MOST_STAGES]:
            try:
                found[name] = self.of_data_set(name)
            except InputError as error:
                checks.warn(f"“{name}” gives no result. {error}")
            else:
                for warning in (text for text in found[name].warnings if text not in self.warnings):
                    checks.warn(f"In “{name}”: {warning}")
        if left := [f"“{name}”" for name in names if name not in (self.data_set, *others[:_MOST_STAGES])]:
            listed = ", ".join(left[:6]) + (" and more" if len(left) > 6 else "")
            checks.warn(f"This result is of “{self.data_set}” alone. The table also has {listed}: see “Data set”.")
        in_order = sorted(found, key=lambda name: tables.stage(name)[0])
        return {name: found[name] for name in in_order} if len(found) > 1 else {}

    def _check_kind(self) -> None:
        if other := sorted(set(self.rows["unit"]) - {self.reading_unit}):
            held = "pressures" if other[0] == "Pa" else f"in {other[0]}"
            wanted = (
                f"the output's unit is {self.output_unit}" if self.kind == "transducer" else f"this is a {self.kind}"
            )
            advice = " For a transducer that shows a pressure, choose “digital gauge”." * (other[0] == "Pa")
            raise InputError(f"The readings are {held}, but {wanted}.{advice}")

    def _from_column(self) -> dict[str, Any]:
        if "reference" not in self.rows:
            raise InputError("The readings have no reference pressures. Type them, or take them from your balance.")
        reference = self.rows["reference"]
        if "u_reference" in self.rows:
            return {"reference": reference, "u_reference": self.rows["u_reference"]}
        add = np.hypot if self.uses(DeviceInputs.u_reference_rule) and self.u_reference_rule == "squares" else np.add
        return {"reference": reference, "u_reference": add(self.u_reference_fixed, self.u_reference * abs(reference))}

    def _from_balance(self) -> dict[str, Any]:
        """Each row's pressure and budget. A load that recurs is computed once."""
        rows, size = self.rows, len(self.rows["reading"])
        if "pieces" not in rows:
            raise InputError("The readings name no pieces. Type them, or take the reference from a column.")
        records = {"piston": self.piston_cylinder, "mass_set": self.mass_set_record, "site": self.site}
        balance = self.step("reference", laboratory.Balance, **records)
        warn_of_conditions(self.piston_cylinder)
        conditions = self._conditions()
        temperatures = rows["temperature"].tolist() if "temperature" in rows else [self.temperature] * size
        loads = list(zip(rows["pieces"], rows.get("trim", np.zeros(size)).tolist(), temperatures, strict=True))
        if len(set(loads)) > _MOST_LOADS:
            raise InputError(f"The readings have {len(set(loads))} different loads; the limit is {_MOST_LOADS}.")
        found: dict[Any, tuple[float, Any]] = {}
        for load in dict.fromkeys(loads):
            pieces, trim, temperature = load
            if self._is_vented(pieces, trim):
                found[load] = (0.0, 0.0)
                continue
            try:
                today = {"trim": trim, "temperature": temperature, **conditions}
                made = self.step(f"load_{len(found) + 1}", balance.generate, pieces, **today)
            except InputError as error:
                raise InputError(f"With the load “{pieces[:60] or 'no pieces'}”: {error}") from None
            found[load] = (made.pressure, made.budget)
        return {"reference": [found[load][0] for load in loads], "u_reference": [found[load][1] for load in loads]}

    def _conditions(self) -> dict[str, Any]:
        """The day's conditions of the balance, but for its temperature, and the uncertainties of them all."""
        given = {"head": (self.head, self.u_head)}
        if self.mode == "gauge":
            given["air_pressure"] = self.air_pressure, self.u_air_pressure
            given["air_temperature"] = self.air_temperature, self.u_air_temperature
            given["humidity"] = self.humidity, self.u_humidity
        else:
            given["residual_pressure"] = self.residual_pressure, self.u_residual_pressure
        u = {"temperature": self.u_temperature} | {name: pair[1] for name, pair in given.items()}
        return {"mode": self.mode, **{name: pair[0] for name, pair in given.items()}, "u": u}

    def _is_vented(self, pieces: str, trim: float) -> bool:
        if self.mode != "gauge" or trim:
            return False
        return pieces.casefold() in _VENTED if pieces else self.no_pieces == "vented"

    def _settings(self) -> dict[str, Any]:
        settings: dict[str, Any] = {"zero_point": None if self.mode == "gauge" and self.zeroed else False}
        if self.given(DeviceInputs.upper):
            if self.upper <= self.lower:
                raise InputError(f"The range must rise, but it runs from {self._range()}.")
            settings["span"] = self.upper - self.lower
        if self.kind != "transducer":
            return settings | {"resolution": self.resolution, "analogue": self.kind == "dial gauge"}
        if self.against == "nominal":
            ends = {"pressure": (self.lower, self.upper), "output": (self.output_lower, self.output_upper)}
            settings["nominal"] = self.step("nominal", device.Characteristic, **ends)
        return settings | {"unit": self.output_unit, "resolution": self.output_resolution, "u_output": self.u_output}

    def _range(self) -> str:
        return f"{number(self.scaled(self.lower), 6)} to {self.in_unit(self.upper, 6)}"

    def _check_range(self) -> None:
        p, span = self.result.reference, self.result.span
        if self.given(DeviceInputs.upper) and max(abs(p[0] - self.lower), abs(p[-1] - self.upper)) > 0.25 * span:
            checks.warn(
                f"The points run from {self.places[0]} to {self.places[-1]}, but the range is {self._range()}."
                " Check the range: the tolerance and the floor are shares of its span."
            )
        if self.kind != "transducer" and self.resolution > 0.05 * span:
            checks.warn(f"Is a resolution of {self.in_unit(self.resolution)} right? It is over 5 % of the span.")

    def _judge(self) -> None:
        r = self.result
        parts = {"of_span": self.tolerance_span, "of_reading": self.tolerance_reading}
        parts["absolute"] = self.tolerance_absolute
        self.tolerance = self.decision = None
        self.index = int((r.stated_expanded + np.abs(r.deviation)).argmax())
        if any(parts.values()):
            combine = self.tolerance_rule if self.uses(DeviceInputs.tolerance_rule) else "sum"
            self.tolerance = self.step("tolerance", conformity.Tolerance, **parts, combine=combine)
            guard = {} if self.rule == "simple acceptance" else {"guard_factor": self.guard_factor}
            self.decision = self.step("decision", r.decide, tolerance=self.tolerance, rule=self.rule, **guard)
            self.index = self.decision.worst
        if self.point.isdecimal() and 0 < int(self.point[:9]) <= len(r.reference):
            self.index = int(self.point) - 1
        self.budget = self.step("budget", r.budget, self.index)
        self.printed = _PRINTED.format(unit=self.unit, size=SHOWN[self.unit].factor)
        self.printed += "    decision.statement,\n" * bool(self.decision) + '    sep="\\n",\n'

    def scaled(self, pressure: Any) -> Any:
        return pressure / SHOWN[self.unit].factor

    def in_unit(self, pressure: float, digits: int = 3) -> str:
        return show(pressure, self.unit, digits)

    def _floor(self, index: int) -> str:
        r = self.result
        return f"{self.in_unit(r.floor, 2)} (floor of {r.sequence})" if r.floor > r.expanded[index] else ""

    def _outcome(self, index: int, budget: gum.Budget) -> Outcome:
        return Deviation(f"Δp at {self.places[index]}", budget, self.unit, floor=self._floor(index))

    def _caveats(self) -> list[str]:
        """What limits the verdict, and so stands beside it."""
        found, decision = [], self.decision
        # Where no reading at all could pass, the fault is the calibration's and not the gauge's.
        if decision and (closed := np.flatnonzero((decision.accept_upper < 0) & (decision.upper > 0))).size:
            where = f"point {closed[0] + 1}" if closed.size == 1 else f"{closed.size} points"
            found.append(f"At {where} the guard band is wider than the tolerance, so no gauge could pass.")
        if self.mode == "gauge" and self.zeroed and self.result.zero_index is None:
            nearest = self.places[np.abs(self.result.reference).argmin()]
            found.append(f"The zero was not subtracted, as no point is at zero: the nearest is {nearest}.")
        return found

    def _verdict(self) -> tuple[str, Literal["good", "warning", "error"]]:
        decision, caveats = self.decision, self._caveats()
        words = " ".join([decision.statement if decision else "No verdict: give a tolerance.", *caveats])
        tone: Literal["good", "warning", "error"] = _TONES.get(decision.verdict, "warning") if decision else "warning"
        if tone == "good" and self.tolerance and (caveats or self.result.caveats(self.tolerance)):
            tone = "warning"
        return f"{self.data_set}: {words}" if "data_set" in self.readings else words, tone

    def summary(self) -> str:
        """The verdict in a word or two, with the deviation at the worst point."""
        worst = self.decision.worst if self.decision else int(np.abs(self.result.deviation).argmax())
        deviation = f"{self.in_unit(self.result.deviation[worst], 2)} at {self.places[worst]}"
        return f"{self.decision.verdict}, {deviation}" if self.decision else deviation

    def answer(self) -> Answer:
        r, i, decision = self.result, self.index, self.decision
        series, points = r.deviations.shape
        figures = [(name, case.summary()) for name, case in self.stages.items()]
        sequence = r.sequence if r.complete else f"{r.sequence}, incomplete"
        figures.append(("Sequence", f"{sequence}: {series} series, {points} points"))
        if "hysteresis" not in r.effects:
            figures.append(("Hysteresis", device.NOT_MEASURED))
        if not self.given(DeviceInputs.upper):
            figures.append(("Span, of the points", self.in_unit(r.span, 6)))
        if floor := self._floor(i):
            figures.append(("Stated U", floor))
        if decision:
            figures.append(("Tolerance", f"±{self.in_unit(decision.upper[i])}"))
            figures.append(("Probability of conformity", conformity.percent(decision.probability[i])))
        return Answer(self._outcome(i, self.budget), figures, *self._verdict())

    def outcomes(self) -> Sequence[Outcome]:
        """The point shown, then the others."""
        every = self.cached("budgets", _budgets, self.result) if len(self.result.reference) <= _MOST_BUDGETS else []
        return [self.headline.outcome, *(self._outcome(i, b) for i, b in enumerate(every) if i != self.index)]

    def budget_row(self, name: str) -> tuple[str, str | None]:
        if name in ("indication", "reference", "resolution", "output meter", "markings", *self.result.effects):
            return name.capitalize(), self.unit
        if name == "mass":
            return "Mass of the load", "kg"
        if self.given(DeviceInputs.piston_cylinder) and name in self.piston_cylinder.extra:
            return name, None
        item = self.fields.get(name) or PressureInputs.fields.get(name)
        return (item.title, item.unit) if isinstance(item, Number) else super().budget_row(name)

    def effects(self) -> dict[str, Any]:
        """The width, at each point, of each effect that the series show. NaN where it was not measured."""
        r = self.result
        widths = {"zero error": np.full(len(r.mean), r.zero_error), "repeatability": r.repeatability}
        widths |= {"reproducibility": r.reproducibility, "hysteresis": r.hysteresis.copy()}
        widths["hysteresis"][self.arranged.read_once()] = math.nan
        return {name: widths[name] for name in r.effects}

    def equations(self) -> Sequence[tuple[str, str]]:
        r, i, size = self.result, self.index, self.in_unit
        widths = ", ".join(
            f"{name} {device.NOT_MEASURED if math.isnan(width[i]) else size(width[i])}"
            for name, width in self.effects().items()
        )
        meter = " + u²(output meter)" * (self.kind == "transducer")
        found = [
            (
                "Deviation Δp = mean of the rising and the falling readings − reference",
                f"Point {i + 1}: {size(r.mean[i], 8)} − {size(r.reference[i], 8)} = {size(r.deviation[i])}",
            ),
            (
                "u = width/√12, for the resolution (twice it on a dial) and each effect",
                f"u(resolution) = {size(self.budget['resolution'].input.u)}" + f"; widths: {widths}" * bool(widths),
            ),
            (
                f"U = 2 √(u²(reference){meter} + Σ u²)",
                f"u(reference) = {size(r.expanded_reference[i] / 2)}: U = {size(r.expanded[i])}",
            ),
            ("Stated U = the greater of U and the floor", f"floor = {size(r.floor)}: {size(r.stated_expanded[i])}"),
            ("Error span = U + |deviation|", f"{size(r.error_span[i])}; stated, {size(r.stated_error_span[i])}"),
        ]
        if d := self.decision:
            sides = f"{size(abs(r.deviation[i]))} against {size(d.upper[i])} − {size(d.guard_band[i])}"
            found.append(("A point passes if |deviation| ≤ tolerance − w", f"{sides}: {d.verdicts[i]}"))
        return found

    def cells(self, pressures: Any) -> list[str]:
        """In the gauge's unit, to the second digit of the least U."""
        least = max(self.scaled(self.result.expanded.min()), 1e-9)
        places = max(0, 1 - math.floor(math.log10(least)))
        return [device.NOT_MEASURED if math.isnan(value) else fixed(value, places) for value in self.scaled(pressures)]
