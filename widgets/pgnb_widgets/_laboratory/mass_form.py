"""The form of a mass set, whose table brings notes, cells that wait, and columns that come and go."""

import json
from collections import Counter
from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from pgnb import InputError, laboratory, loading, stored, tables
from pgnb_widgets._laboratory.form import Form
from pgnb_widgets._laboratory.inputs import MassSetInputs
from pgnb_widgets._model.inputs import Preset
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.shelf import TABLES

OPTIONAL = ("u_mass", "density", "always", "order", "marked_pressure")
"""The columns that can be added to a table and taken away."""


def _under(stated: Mapping[str, str], start: str) -> list[str]:
    return [text for key, text in stated.items() if key.startswith(start)]


def _always(table: Mapping[str, Any]) -> list[int]:
    """The rows that float in every load."""
    return loading.Box(table, np.ones(len(table["name"]))).always if len(table["name"]) else []


class MassSetForm(Form):
    """A table with a cell that cannot be used is no value of the record, and nor is the table of the other layout.

    Its rows wait in `stated` as JSON, under "TABLE/row/N", beside "TABLE/N/COLUMN" for each such cell. "TABLE/origin"
    and "TABLE/note/N" keep the file's name and the reader's notes.
    """

    kind, heading, case_type = laboratory.MassSet, "Mass sets", MassSetInputs
    examples: ClassVar[dict[str, Preset]] = {}
    record: laboratory.MassSet

    @property
    def table(self) -> str:
        """The name of the table in use."""
        return TABLES[self.value("layout")]

    @classmethod
    def lacks(cls, record: laboratory.MassSet) -> tuple[str, ...]:
        """Until there is a table, it is not known which columns it lacks."""
        return record.missing() if record.pieces or record.marked else ("pieces",)

    @classmethod
    def summary(cls, record: laboratory.MassSet) -> str:
        table = record.pieces or {}
        used = np.array(table.get("used", [True] * len(table["name"])), bool)
        size = "marked in pressure" if record.marked else f"{np.array(table['mass'])[used].sum():.4g} kg"
        return f"{used.sum()} piece{'' if used.sum() == 1 else 's'}, {size}"

    def entries(self, record: laboratory.MassSet) -> tuple[dict[str, Any], dict[str, str]]:
        values, typed = super().entries(record)
        for layout, name in TABLES.items():
            columns = record.pieces if layout == record.layout else None
            origin = record.stated.get(f"{name}/origin", "your entries")
            notes = _under(record.stated, f"{name}/note/")
            if columns:
                values[name] = Rows(layout, columns, origin, notes=notes)
            elif waiting := _under(record.stated, f"{name}/row/"):
                values[name] = Rows(layout, _columns(waiting), origin, notes=notes)
                cells = ((key.split("/"), key, text) for key, text in record.stated.items())
                typed |= {key: text for at, key, text in cells if len(at) == 3 and at[0] == name and at[1].isdecimal()}
            else:
                values.pop(name, None)
        return values, typed

    def contents(self) -> tuple[dict[str, Any], dict[str, str]]:
        values, stated = super().contents()
        values["pieces"] = None
        for name in TABLES.values():
            rows, waiting = self.value(name), self.typed_cells(name)
            if not rows.size:
                continue
            stated |= {f"{name}/origin": rows.origin} | {f"{name}/note/{i}": n for i, n in enumerate(rows.notes)}
            if name == self.table and not waiting:
                values["pieces"] = rows
                continue
            for i, cells in enumerate(zip(*(column.tolist() for column in rows.values()), strict=True)):
                stated[f"{name}/row/{i}"] = json.dumps(dict(zip(rows, cells, strict=True)))
            if name == self.table:
                stated["pieces"] = "a cell cannot be used"
        return values, stated

    def settle(self) -> None:
        super().settle()
        for layout, name in TABLES.items():  # what the record would refuse is refused while it can be taken back
            laboratory.MassSet(layout=layout, pieces=self.value(name))

    def set(self, name: str, value: Any, origin: Any = "typed") -> None:
        """A table that is loaded comes into use, and says whether the set is simulated."""
        with self.batch():
            if isinstance(value, Rows):
                super().set("layout", value.layout)
                if value.is_simulated or self.value(name).is_simulated:
                    super().set("simulated", value.is_simulated)
            super().set(name, value, origin)

    def edit(self, name: str, row: int, column: str, value: Any, note: str = "") -> None:
        if isinstance(value, float) and (value < 0 or (column in ("mass", "density") and not value)):
            raise InputError("It cannot be negative." if value else "It cannot be zero.")
        super().edit(name, row, column, value, note)

    def optional_columns(self) -> list[tables.Column]:
        return [c for c in tables.LAYOUTS[self.value("layout")] if c.name in OPTIONAL and not c.required]

    def switch_column(self, name: str, on: bool) -> None:
        """Add a column or take it away. A new one's numbers wait to be typed, unless a blank has a meaning there."""
        rows: Rows = self.value(self.table)
        columns = {key: values for key, values in rows.items() if key != name}
        typed = {cell: text for cell, text in self.typed_cells(self.table).items() if cell[1] != name}
        if on and name == "always":
            columns[name] = np.isin(range(rows.size), _always({"name": rows["name"]}))
        elif on:
            columns[name] = np.zeros(rows.size)
            typed |= {(row, name): "" for row in range(rows.size) if rows.column(name).empty is None}
        self.rearrange(self.table, columns, typed)

    def always_on(self) -> list[str]:
        table = self.record.pieces
        return [table["name"][row] for row in _always(table)] if table else []

    def findings(self) -> tuple[list[str], list[str]]:
        table, doubts = self.record.pieces or {}, []
        for column, name in {"conventional": "conventional", "density": "mass_density"}.items():
            if (value := getattr(self.record, name)) is not None and set(table.get(column, ())) - {value}:
                doubts.append(f"{self.title_of(name)}: the table states its own, and that is what counts.")
        if twice := [f"“{name:.40}”" for name, count in Counter(table.get("name", ())).items() if count > 1]:
            doubts.append(f"Pieces share the name {', '.join(twice[:5])}, so a bench sheet cannot tell them apart.")
        return [], doubts


def _columns(waiting: list[str]) -> dict[str, list[Any]]:
    rows = [stored.parse(text, what="row of the mass set") for text in waiting]
    if not all(isinstance(row, dict) and row.keys() == rows[0].keys() for row in rows):
        raise InputError("The unfinished table of the mass set is damaged.")
    return {name: [row[name] for row in rows] for name in rows[0]}
