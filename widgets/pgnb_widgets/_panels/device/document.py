"""The gauge calibration: its presets, and what follows from a change."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from pgnb import InputError, checks, device, laboratory, tables
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.entries import cell_value
from pgnb_widgets._model.inputs import Preset, State
from pgnb_widgets._model.record_field import Record
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._panels.device.inputs import READINGS, UNITS, WORST, data_sets, simulated_readings
from pgnb_widgets._panels.device.sheet import TABLE, ReadingSheet, column_in
from pgnb_widgets._panels.device.signal_fields import signal_value
from pgnb_widgets._panels.device.views import DeviceViews

_OF_A_DEVICE = ("kind", "mode", "lower", "upper", "resolution", "output_lower", "output_upper", "output_resolution")
_AIR = ("air_pressure", "air_temperature", "humidity")
_TOLERANCE = ("tolerance_span", "tolerance_reading", "tolerance_absolute", "tolerance_rule")


def _preset(kind: str) -> Preset:
    made = device.simulated(kind)
    inputs = {"kind": kind, "readings": simulated_readings(kind), "upper": float(made.table["reference"].max())}
    inputs |= {"tolerance_span": made.tolerance.of_span, "rule": made.rule}
    if nominal := made.settings.get("nominal"):
        inputs |= {"output_lower": nominal.output[0], "output_upper": nominal.output[1]}
        return Preset(
            inputs | {"output_resolution": made.settings["resolution"], "u_output": made.settings["u_output"]}
        )
    return Preset(inputs | {"resolution": made.settings["resolution"]})


def _offered_unit(text: str | None) -> str | None:
    """The panel's name for a unit of pressure as a file or a record writes it, such as "psig"."""
    if not text or text in UNITS:
        return text or None
    with suppress(InputError):
        factor = tables.scale(text, "Pa").factor
        alike = [unit for unit in UNITS if math.isclose(tables.SHOWN[unit].factor, factor, rel_tol=1e-8)]
        return max(alike, key=lambda unit: unit.casefold() in text.casefold(), default=None)
    return None


class DeviceDocument(Document[DeviceViews]):
    key, case_type = "device", DeviceViews
    examples = {
        "Simulated dial gauge: passes": _preset("dial gauge"),
        "Simulated digital gauge: too close to call": _preset("digital gauge"),
        "Simulated transducer with hysteresis: fails": _preset("transducer"),
    }

    def case_of(self, state: State) -> DeviceViews:
        case = super().case_of(state)
        case.points = self._points
        return case

    def _points(self) -> dict[str, str]:
        places = self.last_case.places if self.last_case else []
        return {str(point): f"{point}: {place}" for point, place in enumerate(places, 1)}

    def title_of(self, name: str) -> str:
        item = self.fields[name]
        if isinstance(item, Record) and name in self.needs:
            known = any(isinstance(record, item.kind) for record in self.shelf.laboratory.records)
            return item.title + " (add it on the Laboratory page)" * (not known)
        return item.title

    def filled_by(self, name: str, record: Any) -> Mapping[str, Any]:
        if isinstance(record, laboratory.Site):
            return {key: getattr(record, key) for air in record.given(*_AIR) for key in (air, f"u_{air}")}
        if not isinstance(record, laboratory.Device):
            return {}
        values = {key: getattr(record, key) for key in (*_OF_A_DEVICE, *_TOLERANCE)}
        values["output_unit"] = record.output_unit or None
        values["subject"] = ", serial number ".join(filter(None, (record.name, record.serial)))
        return values | ({"unit": unit} if (unit := _offered_unit(record.unit)) else {})

    def react(self, name: str) -> None:
        rows: Rows = self.value(TABLE)
        if name == TABLE and rows.size and not rows.is_edited:
            if (names := data_sets(rows)) and self.value("data_set") not in names:
                self.set("data_set", names[0], "file")
            self._take_file(rows)
        elif name == "data_set" and rows.size:
            self._take_output()
        elif name in ("kind", "output_unit") and rows.size and rows.origin.startswith("your entries"):
            self._relabel(rows)

    def _take_said(self, **said: Any) -> None:
        """Take what the file says of the gauge, unless the user or a record has said it."""
        for name, value in said.items():
            if self.value(name) is None or self.state.origins[name] in ("example", "file"):
                self.set(name, value, "file")

    def _take_output(self) -> None:
        if (held := self.now.rows["unit"][0]) != "Pa":
            self._take_said(kind="transducer", output_unit=held)
        elif self.value("kind") == "transducer":
            self._take_said(kind=None)

    def _take_file(self, rows: Rows) -> None:
        self._take_output()
        if rows.reference:
            self._take_said(mode=rows.reference)
        own = rows.units.get("reading")
        unit = _offered_unit(own) or _offered_unit(rows.units.get("reference"))
        if unit and self.state.origins["unit"] != "record":
            self.set("unit", unit, "file")
        if ("pieces" in rows) != ("reference" in rows):
            self.set("reference_from", "balance" if "pieces" in rows else "column", "file")
        self.set("point", WORST)

    def _relabel(self, rows: Rows) -> None:
        """Readings that were typed before the kind of gauge was chosen keep their numbers."""
        units = (rows["unit"][0], self.now.reading_unit)
        if units[0] != units[1]:
            old, new = (tables.SHOWN[self.now.unit].factor if unit == "Pa" else 1.0 for unit in units)
            columns = {**rows, "reading": rows["reading"] * new / old, "unit": [units[1]] * rows.size}
            self.rearrange(TABLE, columns, self.typed_cells(TABLE))

    def grid(self, name: str) -> ReadingSheet:
        return ReadingSheet(self)

    def rearrange(self, name: str, columns: Mapping[str, Any], typed: Mapping[tuple[int, str], str]) -> None:
        with self.batch():
            if not self.value(TABLE).size:
                self.show(READINGS)  # so that the sheet stays in view once it gives a result
            super().rearrange(name, columns, typed)

    def take_cell(self, name: str, row: int, column: str, text: str) -> None:
        rows: Rows = self.value(name)
        if column == "reading" and rows["unit"][row] != "Pa":
            return self.edit(name, row, column, signal_value(text, rows["unit"][row]))
        if column == "direction":
            checks.one_of("direction", text.strip().casefold(), ("up", "down", ""))
            return self.edit(name, row, column, text.strip().casefold())
        if column == "data_set" and not text.strip():
            raise InputError("A name is needed here.")
        if column in ("pieces", "data_set"):
            return self.edit(name, row, column, text.strip())
        shown = column_in(rows, column, self.now.unit, rows["unit"][row])
        self.edit(name, row, column, *cell_value(shown, text, self.value("mode") or ""))

    def settle(self) -> None:
        """Name a cell's trouble by its series and point."""
        super().settle()
        if key := next((key for key in self.problems if key.startswith(f"{TABLE}/")), ""):
            _, row, column = key.split("/")
            sheet, cause = ReadingSheet(self), self.problems[key].partition(": ")[2]
            if not self.state.typed[key].strip():
                cause = "this is still empty."
                if sheet.beside and column == "reading":
                    cause += " Type a dash if it was not read."
            self.problems[key] = f"{sheet.place(int(row), column)}: {cause}"
