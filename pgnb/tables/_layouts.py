"""The tables that pgnb knows: their columns and units."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pgnb import _checks as check
from pgnb._checks import InputError
from pgnb.fpg._budgets import PARTS, ROLES
from pgnb.gum._inputs import DISTRIBUTIONS
from pgnb.tables._units import SHOWN, Scale

Table: TypeAlias = dict[str, NDArray[Any]]
MOST_ROWS = 200_000
_UNSHOWN = {"°": Scale("rad", math.pi / 180)}


@dataclass(frozen=True)
class Column:
    """`unit` is the one shown in panels and templates; a number without one is taken as it stands.

    `blank` is what an empty cell means, and so does a missing column; `empty` is for the cell alone. With neither,
    an empty cell is an error. `quantity` is the kind that its unit must suit: "difference", "gauge", "absolute" or "".
    """

    name: str
    label: str
    unit: str = ""
    required: bool = True
    kind: str = "number"  # or "text" or "flag"
    choices: tuple[str, ...] = ()
    blank: Any = None
    empty: Any = None
    quantity: str = ""
    diameters: bool = False  # a file may hold twice this column

    @property
    def scale(self) -> Scale:
        return _UNSHOWN.get(self.unit) or SHOWN[self.unit]

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def when_empty(self) -> Any:
        return self.blank if self.empty is None else self.empty


def _optional(column: Column, **changes: Any) -> Column:
    return replace(column, required=False, **changes)


def _choice(name: str, choices: tuple[str, ...]) -> Column:
    return Column(name, name, required=False, kind="text", choices=choices, blank=choices[0])


_USED = Column("used", "used", required=False, kind="flag")
_PRESSURE = Column("pressure", "pressure", "kPa")
_GAUGE_PRESSURE = replace(_PRESSURE, quantity="gauge")
_POSITION = Column("position", "position", "mm")
_MASS = Column("mass", "mass", "kg")
_TEMPERATURE = Column("temperature", "temperature", "°C")
_REFERENCE_TEMPERATURE = Column("reference_temperature", "reference temperature", "°C")
_NAME = Column("name", "name", kind="text")
_VALUE = Column("value", "value")
_UNIT = Column("unit", "unit", required=False, kind="text", blank="")
_U = Column("u", "u", quantity="difference")
_DISTRIBUTION = _choice("distribution", DISTRIBUTIONS)
_DOF = Column("dof", "dof", required=False, blank=math.inf)
AIR = (
    Column("air_density", "air density", "kg/m³", required=False),
    Column("air_pressure", "air pressure", "hPa", required=False, quantity="absolute"),
    Column("air_temperature", "air temperature", "°C", required=False),
    Column("humidity", "humidity", "%", required=False),
)
_PIECES = Column("pieces", "pieces", kind="text", empty="")
_TRIM = Column("trim", "trim", "g", required=False, blank=0.0)
_ALWAYS = Column("always", "always on", required=False, kind="flag", empty=False)
_MARKED = Column("marked_pressure", "marked pressure", "kPa")
_ANGLE = Column("angle", "angle", "°")
_TRACE = Column("angle", "angle", required=False, kind="text")
_DEVIATION = Column("deviation", "deviation", "µm")
BASES = ("standard u", "± limit", "U with k", "% of value", "ppm of value", "limits", "readings")

LAYOUTS: dict[str, tuple[Column, ...]] = {
    "fall_rates": (
        _GAUGE_PRESSURE,
        Column("control_pressure", "control pressure", "kPa", quantity="gauge"),
        Column("fall_rate", "fall rate", "nm/s"),
        _USED,
    ),
    "d_values": (_optional(_GAUGE_PRESSURE), Column("d", "d", "ppm/MPa"), _USED),
    "capacitances": (
        _GAUGE_PRESSURE,
        Column("capacitance", "capacitance", "pF"),
        Column("stray", "stray", "pF", required=False),
        _USED,
    ),
    "profile": (
        _POSITION,
        Column("piston_radius", "piston radius", "mm", diameters=True),
        Column("cylinder_radius", "cylinder radius", "mm", diameters=True),
    ),
    "traces": (_POSITION, Column("radius", "radius", "mm", diameters=True), _TRACE),
    "straightness": (_POSITION, _DEVIATION, _TRACE),
    "roundness": (_ANGLE, _DEVIATION, _POSITION),
    "diameters": (
        _POSITION,
        Column("diameter", "diameter", "mm"),
        _optional(_ANGLE),
        Column("u_diameter", "u(diameter)", "nm", required=False, quantity="difference"),
    ),
    "areas": (_PRESSURE, Column("area", "area", "mm²"), Column("gauge", "gauge", required=False, kind="text"), _USED),
    "mass_set": (
        _NAME,
        _MASS,
        Column("u_mass", "u(mass)", "mg", required=False, quantity="difference"),
        Column("density", "density", "kg/m³", required=False),
        Column("conventional", "conventional", required=False, kind="flag"),
        _ALWAYS,
        _optional(_MARKED, empty=0.0),
        Column("order", "stacking order", required=False, empty=0.0),
        _USED,
    ),
    "marked_weights": (_NAME, _MARKED, _ALWAYS, _USED),
    "manometer": (
        _MASS,
        replace(_PRESSURE, quantity="absolute"),
        _TEMPERATURE,
        Column("residual_pressure", "residual pressure", "Pa", required=False, quantity="absolute"),
        Column("differential", "differential", "Pa", required=False, quantity="difference"),
        _USED,
    ),
    "cross_float": (
        Column("reference_mass", "reference mass", "kg"),
        _REFERENCE_TEMPERATURE,
        _MASS,
        _TEMPERATURE,
        *AIR,
        _USED,
    ),
    "bench_sheet": (
        replace(_PIECES, name="reference_pieces", label="reference pieces"),
        replace(_TRIM, name="reference_trim", label="reference trim"),
        _REFERENCE_TEMPERATURE,
        _PIECES,
        _TRIM,
        _TEMPERATURE,
        *AIR,
        _USED,
    ),
    "device_readings": (
        Column("series", "series", required=False),
        Column("reference", "reference", "kPa", required=False),
        Column("u_reference", "u(reference)", "Pa", required=False, quantity="difference"),
        Column("reading", "reading"),
        Column("unit", "unit", kind="text"),
        _optional(_PIECES),
        _TRIM,
        _optional(_TEMPERATURE),
        Column("direction", "direction", required=False, kind="text", empty=""),
        Column("data_set", "data set", required=False, kind="text", empty=""),
    ),
    "fpg_readings": (
        Column("nominal", "nominal", "Pa", required=False),
        Column("fpg", "FPG", "Pa"),
        Column("reference", "reference", "Pa"),
        Column("zero", "zero", "Pa", required=False, quantity="difference"),
        Column("null", "null", "Pa", required=False, quantity="difference"),
        _USED,
    ),
    "fpg_budget": (
        _USED,
        _NAME,
        _optional(_VALUE, blank=0.0),
        _U,
        _UNIT,
        _DISTRIBUTION,
        _DOF,
        Column("sensitivity", "sensitivity", required=False, blank=1.0),
        _choice("part", PARTS),
        replace(_choice("kind", ("B", "A")), label="type"),
        _choice("role", ROLES),
    ),
    "inputs": (
        _USED,
        _NAME,
        _VALUE,
        _UNIT,
        replace(_choice("basis", BASES), label="given as"),
        _U,
        Column("k", "k", required=False, blank=2.0),
        Column("numbers", "limits or readings", required=False, kind="text", blank=""),
        _DISTRIBUTION,
        _DOF,
        Column("source", "source", required=False, kind="text", blank=""),
    ),
    "own_rows": (
        _NAME,
        Column("share", "share", "ppm", required=False, blank=0.0),
        Column("amount", "amount", "Pa", required=False, blank=0.0, quantity="difference"),
        replace(_choice("basis", ("standard u", "± limit", "U, k = 2")), label="given as"),
        _DISTRIBUTION,
        _DOF,
    ),
    "correlations": (Column("first", "first", kind="text"), Column("second", "second", kind="text"), Column("r", "r")),
}
_TYPES = {"number": float, "text": object, "flag": bool}


def layout_columns(layout: str) -> tuple[Column, ...]:
    check.one_of("layout", layout, LAYOUTS)
    return LAYOUTS[layout]


def as_table(layout: str, data: Mapping[str, Any]) -> Table:
    """A checked, read-only copy of a table, with its columns in the layout's order. Read-only arrays are shared."""
    columns = {column.name: column for column in layout_columns(layout)}
    if not hasattr(data, "keys"):
        raise InputError(f"A table of {layout} must map column names to lists; this is {data!r:.60}.")
    for name in data:
        check.one_of(f"column of {layout}", name, columns)
    table = {}
    for name, column in columns.items():
        if name not in data:
            if column.required:
                raise InputError(f"The table of {layout} has no column '{name}'.")
            continue
        given = check.in_si(data[name]) if column.kind == "number" else data[name]
        frozen = type(given) is np.ndarray and given.flags.owndata and not given.flags.writeable
        try:
            values = (np.asarray if frozen else np.array)(given, dtype=_TYPES[column.kind])
            if values.ndim != 1:
                raise ValueError
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"The column '{name}' must be a plain list, of {column.kind}s.") from None
        if column.kind == "number":
            check.finite(column.label, values[values != column.blank] if column.blank == math.inf else values)
        elif column.kind == "text":
            if set(map(type, values)) != {str}:
                values = np.array([str(value) for value in values], dtype=object)
            for value in set(values) if column.choices else ():
                check.one_of(column.label, value, column.choices)
        values.flags.writeable = False
        table[name] = values
    lengths = {len(values) for values in table.values()}
    if len(lengths) > 1:
        raise InputError(f"The columns of {layout} must all have the same number of rows.")
    if max(lengths) > MOST_ROWS:
        raise InputError(f"The table has {max(lengths)} rows; the limit is {MOST_ROWS}.")
    return table


def row_count(table: Table) -> int:
    return len(next(iter(table.values())))
