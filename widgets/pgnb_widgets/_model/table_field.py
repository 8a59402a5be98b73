"""The field for a table."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Unpack

import numpy as np

from pgnb import InputError, tables
from pgnb_widgets._model.fields import Field, Options, Rule, follow
from pgnb_widgets._model.numbers import question
from pgnb_widgets._model.rows import Rows

_JSON_TYPES: dict[str, set[type]] = {"number": {int, float}, "text": {str}, "flag": {bool}}
_USUAL = {
    **dict.fromkeys(("temperature", "reference_temperature", "air_temperature"), ("°C", (10, 40))),
    **dict.fromkeys(("mass", "reference_mass"), ("kg", (1e-6, 1000))),
    **dict.fromkeys(("trim", "reference_trim"), ("g", (0, 1000))),
    **dict.fromkeys(("radius", "piston_radius", "cylinder_radius"), ("mm", (0.3, 60))),
    "diameter": ("mm", (0.6, 120)),
    "deviation": ("µm", (0, 20)),
    "position": ("mm", (0, 1000)),
    "area": ("mm²", (0.3, 10_000)),
    "density": ("kg/m³", (2000, 23_000)),
    "u_mass": ("mg", (0, 10_000)),
    "air_pressure": ("hPa", (600, 1100)),
    "air_density": ("kg/m³", (0.7, 1.35)),
    "humidity": ("%", (5, 100)),
    "residual_pressure": ("Pa", (0, 200)),
    "d": ("ppm/MPa", (0.1, 100)),
    "fall_rate": ("nm/s", (0.1, 1e6)),
    "capacitance": ("pF", (100, 1e6)),
}
"""What a column of this name usually holds, in any layout."""


class Table(Field[Rows]):
    """Takes any mapping of columns in SI, such as `tables.read` returns. With no rows it is blank, unless a setting.

    With `offered`, it can be loaded even while it is not in use; the document's `react` then puts it to use. `kind`
    says whether its pressures are "gauge" or "absolute". `columns` are optional ones that its blank form offers.
    `instead` names the panel's other tables that a file is tried as, if it cannot be read as this one.
    `working` is a unit to show and type its pressures in.
    """

    default: Rows

    def __init__(
        self,
        label: str,
        default: Rows,
        tip: str,
        *,
        offered: bool = False,
        kind: str | Rule[str] = "",
        columns: Sequence[str] = (),
        instead: Sequence[str] = (),
        working: Rule[str] | str = "",
        **options: Unpack[Options],
    ) -> None:
        options.setdefault("data", not options.get("setting"))
        super().__init__(label, default, tip, **options)
        self.layout, self.offered, self._kind, self.instead = default.layout, offered, kind, instead
        self._working = working
        self._empty = Rows.empty(self.layout, columns)

    @property
    def blank(self) -> Rows:
        return self.default if self.setting else self._empty

    def is_blank(self, value: Rows | None) -> bool:
        return value is None or not (value.size or self.setting)

    def column(self, name: str, inputs: Any) -> tables.Column:
        """A column as the panel shows it."""
        column, unit = self.default.column(name), follow(self._working, inputs, "")
        return replace(column, unit=unit) if unit and column.unit == "kPa" else column

    def kind_in(self, inputs: Any) -> str:
        return follow(self._kind, inputs, "")

    def text(self, value: Rows, inputs: Any) -> str:
        only_ticked = inputs.state.origins[self.name] == "record"  # any other edit makes it the user's
        origin = value.origin.removesuffix(", edited") if only_ticked else value.origin
        return f"{value.size} row{'s' * (value.size != 1)}: {origin}"

    def check(self, value: Rows, inputs: Any) -> None:
        if value.reference and self.kind_in(inputs) not in ("", value.reference):
            raise InputError(
                f"{self.label}: the file's pressures are {value.reference}, and the mode is {self.kind_in(inputs)}."
            )

    def doubts(self, value: Rows, inputs: Any) -> Sequence[str]:
        return [*(f"{self.label}: {note}" for note in value.notes), *self.questions(value)]

    def questions(self, value: Rows) -> list[str]:
        """For each column, on its first value that is far from usual."""
        found = []
        for name in value.keys() & _USUAL.keys():
            unit, (low, high) = _USUAL[name]
            shown = tables.SHOWN[unit].from_si(value[name])
            size = shown if unit == "°C" else np.abs(shown)
            for row in np.flatnonzero(((size < low) | (size > high)) & (value[name] != 0) & value.used)[:1]:
                place = f"{self.label}, row {row + 1}, {value.column(name).label}"
                found += question(place, float(shown[row]), unit, (low, high))
        return sorted(found)

    def accept(self, value: Any) -> Rows:
        if isinstance(value, Rows) and value.layout == self.layout:
            return value
        return Rows(self.layout, value, "your data")

    def to_json(self, value: Rows) -> Any:
        columns = {name: values.tolist() for name, values in value.items()}
        if "dof" in columns:
            columns["dof"] = [dof if dof < math.inf else "inf" for dof in columns["dof"]]
        more = {"notes": list(value.notes), "reference": value.reference, "units": value.units}
        return {"origin": value.origin, "columns": columns, **{key: item for key, item in more.items() if item}}

    def from_json(self, value: Any) -> Rows:
        if not isinstance(value, dict) or not isinstance(value.get("origin"), str):
            raise self.refusal(value, "a table with its origin")
        notes, reference = value.get("notes", []), value.get("reference", "")
        units = value.get("units", {})
        texts = [*notes, *units.values(), reference] if isinstance(notes, list) and isinstance(units, dict) else [None]
        if not all(isinstance(text, str) for text in texts):
            raise self.refusal(notes, "a table whose notes and units are text")
        rows = Rows(
            self.layout, value.get("columns", ()), value["origin"], notes=notes, reference=reference, units=units
        )
        for name, cells in value["columns"].items():
            kind = rows.column(name).kind
            some = cells.tolist() if isinstance(cells, np.ndarray) else cells
            types = {type(cell) for cell in some if cell != "inf"} if name == "dof" else set(map(type, some))
            if not types <= _JSON_TYPES[kind]:
                raise self.refusal(cells, f"a column of {kind}s")
        return rows
