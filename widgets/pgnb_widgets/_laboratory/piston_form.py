"""The form of a piston-cylinder, with its table of the user's own rows."""

import json
from contextlib import suppress
from dataclasses import replace
from typing import Any, ClassVar

from pgnb import InputError, checks, gum, laboratory, stored
from pgnb_widgets._laboratory import inputs
from pgnb_widgets._laboratory.form import Form, shown
from pgnb_widgets._model import extra_rows
from pgnb_widgets._model.inputs import Preset
from pgnb_widgets._model.new_records import lacking
from pgnb_widgets._model.rows import Rows

_TABLE = "own_rows"
_ROW = f"{_TABLE}/row/"


class PistonForm(Form):
    """The own rows stand in `stated` as they were typed, as JSON under "own_rows/row/N".

    While they cannot be used, `stated` has "extra" too, and the record refuses to give a budget without them.
    """

    kind, heading, case_type = laboratory.PistonCylinder, "Piston-cylinders", inputs.PistonInputs
    examples: ClassVar[dict[str, Preset]] = {}
    record: laboratory.PistonCylinder

    @classmethod
    def lacks(cls, record: laboratory.PistonCylinder) -> tuple[str, ...]:
        return lacking(record)

    @classmethod
    def summary(cls, record: laboratory.PistonCylinder) -> str:
        if not record.area:
            return "no area yet: it can be calibrated"
        kept = record.sources and "area" in record.sources.statements
        return shown(cls, record, "area") + (", with its sources" if kept else "")

    def entries(self, record: laboratory.PistonCylinder) -> tuple[dict[str, Any], dict[str, str]]:
        values, typed = super().entries(record)
        values[_TABLE] = extra_rows.table_of(record.extra)
        with suppress(InputError, KeyError, TypeError, IndexError):  # a script has changed the rows, or their texts
            rows = [stored.parse(text, what="row") for key, text in record.stated.items() if key.startswith(_ROW)]
            columns = {name: [float(row[name]) if name == "dof" else row[name] for row in rows] for name in rows[0]}
            table = Rows(extra_rows.LAYOUT, columns, "your entries")
            if "extra" in record.stated or _sizes(extra_rows.inputs_of(table)) == _sizes(record.extra):
                values[_TABLE] = table
                cells = {key: text for key, text in record.stated.items() if key.startswith(f"{_TABLE}/")}
                typed |= {key: text for key, text in cells.items() if not key.startswith(_ROW)}
        return values, typed

    def _rows(self) -> dict[str, gum.Input]:
        """A row that is unchanged keeps all that a script gave it, and one of another size keeps its correction."""
        rows, before = extra_rows.inputs_of(self.value(_TABLE)), self.record.extra
        for name in rows.keys() & before.keys():
            if rows[name].unit == before[name].unit:
                rows[name] = replace(
                    before[name], u=rows[name].u, distribution=rows[name].distribution, dof=rows[name].dof
                )
        laboratory.PistonCylinder(extra=rows)
        return rows

    def contents(self) -> tuple[dict[str, Any], dict[str, str]]:
        values, stated = super().contents()
        table = self.value(_TABLE)
        for index, cells in enumerate(zip(*(column.tolist() for column in table.values()), strict=True)):
            row = {name: str(cell) if name == "dof" else cell for name, cell in zip(table, cells, strict=True)}
            stated[f"{_ROW}{index}"] = json.dumps(row)
        if self.typed_cells(_TABLE) or self.findings()[0]:
            return values, stated | {"extra": "a row cannot be used"}
        return values | {"extra": self._rows()}, stated

    def take(self, record: laboratory.Record) -> None:
        self._was_calibrated = record.kept_error("area") is not None
        super().take(record)

    def findings(self) -> tuple[list[str], list[str]]:
        try:
            rows = {} if self.typed_cells(_TABLE) else self._rows()
        except InputError as error:
            return [str(error)], []
        with checks.collect_warnings() as doubts:
            self.record.warn_of_corrections(self._home.laboratory.records)
        if self._was_calibrated and not self.record.kept_error("area"):
            doubts.append(
                "The area, its uncertainty or ν now differs from its calibration's. U takes it as independent of the"
                " masses and all else that the calibration used. Undo brings its sources back."
            )
        if corrected := [f"“{name:.40}”" for name, row in rows.items() if row.value]:
            doubts.append(f"These rows correct the pressure too, as a script set them: {', '.join(corrected)}.")
        return [], doubts


def _sizes(rows: Any) -> list[tuple[Any, ...]]:
    return [(name, row.u, row.unit, row.distribution, row.dof) for name, row in rows.items() if row.u]
