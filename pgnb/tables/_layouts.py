"""The tables that pgnb knows: their columns, units, and the names that laboratories give them."""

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
_DEGREE = Scale("", math.pi / 180)


@dataclass(frozen=True)
class Column:
    """`unit` is the one shown in panels and templates; a number without one is taken as it stands.

    `synonyms` and `diameters` are set apart by commas, and match in any letter case unless they start with "=".
    `blank` is what an empty cell means, and so does a missing column; `empty` is for the cell alone. With neither,
    an empty cell is an error. `quantity` is the kind that its unit must suit: "difference", "gauge", "absolute" or "".
    """

    name: str
    label: str
    unit: str = ""
    synonyms: str = ""
    required: bool = True
    kind: str = "number"  # or "text" or "flag"
    choices: tuple[str, ...] = ()
    blank: Any = None
    diameters: str = ""  # names of a column that holds twice this one
    quantity: str = ""
    empty: Any = None

    @property
    def scale(self) -> Scale:
        return _DEGREE if self.unit == "°" else SHOWN[self.unit]

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


def _optional(column: Column, **changes: Any) -> Column:
    return replace(column, required=False, **changes)


def _choice(name: str, choices: tuple[str, ...], synonyms: str = "") -> Column:
    return Column(name, name, synonyms=synonyms, required=False, kind="text", choices=choices, blank=choices[0])


_USED = Column("used", "used", synonyms="use, include, included, on", required=False, kind="flag")
_PRESSURE = Column(
    "pressure",
    "pressure",
    "kPa",
    "p, p1-p0, pin-pa, press, applied pressure, system pressure, line pressure, gauge pressure, gage pressure, "
    "generated pressure, test pressure, nominal pressure, reference pressure, druck, pression",
)
_GAUGE_PRESSURE = replace(_PRESSURE, quantity="gauge", synonyms=_PRESSURE.synonyms + ", load, dp, δp")
_POSITION = Column("position", "position", "mm", "x, z, height, axial position, distance, level, pos")
_MASS = Column("mass", "mass", "kg", "m, load, total mass, true mass, conventional mass, weight, masse")
_TEMPERATURE = Column("temperature", "temperature", "°C", "t, temp, piston temperature, gauge temperature, θ")
_NAME = Column("name", "name", synonyms="id, label, symbol, quantity, input, component, designation", kind="text")
_VALUE = Column("value", "value", synonyms="estimate, x, xi")
_UNIT = Column("unit", "unit", synonyms="units", required=False, kind="text", blank="")
_U = Column("u", "u", synonyms="uncertainty, standard uncertainty, u(x), u(xi), uxi, std uncertainty")
_DISTRIBUTION = _choice("distribution", DISTRIBUTIONS, "probability distribution, pdf, dist")
_DOF = Column("dof", "dof", synonyms="ν, degrees of freedom, df, nu, v", required=False, blank=math.inf)
_AIR = (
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
_DEVIATION = Column("deviation", "deviation", "µm")
BASES = ("standard u", "± limit", "U with k", "% of value", "ppm of value", "limits", "readings")

LAYOUTS: dict[str, tuple[Column, ...]] = {
    "fall_rates": (
        _GAUGE_PRESSURE,
        Column(
            "control_pressure",
            "control pressure",
            "kPa",
            "pj, pc, pcc, jacket pressure, jacket, control, clearance pressure, p jacket, p control, manteldruck",
            quantity="gauge",
        ),
        Column("fall_rate", "fall rate", "nm/s", "fr, v, w, dz/dt, sink rate, fall speed, rate, velocity, sinkrate"),
        _USED,
    ),
    "d_values": (
        _optional(_GAUGE_PRESSURE),
        Column("d", "d", "ppm/MPa", "d value, coefficient d, d coefficient"),
        _USED,
    ),
    "capacitances": (
        _GAUGE_PRESSURE,
        Column("capacitance", "capacitance", "pF", "c, ct, total capacitance, cap, measured capacitance"),
        Column("stray", "stray", "pF", "cs, stray capacitance, background, background capacitance", required=False),
        _USED,
    ),
    "profile": (
        _POSITION,
        Column(
            "piston_radius",
            "piston radius",
            "mm",
            "=r, rp, r piston, radius piston, radius of piston, piston r",
            diameters="=d, dp, piston diameter, piston dia, d piston, diameter piston, diameter of piston, "
            "piston ø, ø piston",
        ),
        Column(
            "cylinder_radius",
            "cylinder radius",
            "mm",
            "=R, rc, bore radius, r cylinder, radius cylinder, radius of cylinder, cylinder r",
            diameters="=D, dc, cylinder diameter, bore diameter, cylinder dia, d cylinder, diameter cylinder, "
            "diameter of cylinder, cylinder ø, ø cylinder, ø bore",
        ),
    ),
    "traces": (
        _POSITION,
        Column("radius", "radius", "mm", "r", diameters="d, diameter, dia, ø"),
        Column("angle", "angle", synonyms="trace, azimuth, φ, phi, generatrix", required=False, kind="text"),
    ),
    "straightness": (_POSITION, _DEVIATION, Column("angle", "angle", required=False, kind="text")),
    "roundness": (_ANGLE, _DEVIATION, _POSITION),
    "diameters": (
        _POSITION,
        Column("diameter", "diameter", "mm"),
        _optional(_ANGLE),
        Column("u_diameter", "u(diameter)", "nm", required=False, quantity="difference"),
    ),
    "areas": (
        _PRESSURE,
        Column("area", "area", "mm²", "a, ae, ap, aeff, effective area, eff area, fläche"),
        Column("gauge", "gauge", synonyms="gage, gauge id, gage id, id, serial, device", required=False, kind="text"),
        _USED,
    ),
    "mass_set": (
        replace(_NAME, synonyms="id, label, piece, mass id, weight id, marking, designation, no, number, serial, #"),
        _MASS,
        Column("u_mass", "u(mass)", "mg", "u, u(m), um, uncertainty, standard uncertainty, mass uncertainty", False),
        Column("density", "density", "kg/m³", "ρ, rho, dichte", required=False),
        Column("conventional", "conventional", required=False, kind="flag"),
        _ALWAYS,
        _optional(_MARKED, empty=0.0),
        Column("order", "stacking order", required=False, empty=0.0),
        _USED,
    ),
    "marked_weights": (_NAME, _MARKED, _ALWAYS, _USED),
    "manometer": (
        _MASS,
        replace(
            _PRESSURE,
            synonyms=_PRESSURE.synonyms + ", manometer, manometer pressure, absolute pressure",
            quantity="absolute",
        ),
        _TEMPERATURE,
        Column(
            "residual_pressure", "residual pressure", "Pa", "pb, residual, bell jar, bell jar pressure, vacuum", False
        ),
        Column("differential", "differential", "Pa", "e, differential pressure, null, dp, δp", required=False),
        _USED,
    ),
    "cross_float": (
        Column("reference_mass", "reference mass", "kg", "m ref, ref mass, reference load, standard mass, ms"),
        Column("reference_temperature", "reference temperature", "°C", "t ref, ref temp, ref temperature, ts"),
        replace(_MASS, synonyms=_MASS.synonyms + ", test mass, gauge mass, dut mass, m test, m dut, test load"),
        replace(_TEMPERATURE, synonyms=_TEMPERATURE.synonyms + ", test temperature, dut temperature, t test, t dut"),
        *_AIR,
        _USED,
    ),
    "bench_sheet": (
        replace(_PIECES, name="reference_pieces", label="reference pieces"),
        replace(_TRIM, name="reference_trim", label="reference trim"),
        Column("reference_temperature", "reference temperature", "°C"),
        _PIECES,
        _TRIM,
        _TEMPERATURE,
        *_AIR,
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
    ),
    "fpg_readings": (
        Column("nominal", "nominal", "Pa", "nominal pressure, set point, target, point", required=False),
        Column("fpg", "FPG", "Pa", "p fpg, fpg reading, fpg pressure, reading, dut"),
        Column(
            "reference", "reference", "Pa", "uim, p uim, p ref, ref, standard, reference pressure, reference reading"
        ),
        Column("zero", "zero", "Pa", "p zero, pzc, zero drift, zero correction, fpg zero", required=False),
        Column("null", "null", "Pa", "cdg, p cdg, null gauge, null reading", required=False),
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
        Column("sensitivity", "sensitivity", synonyms="c, ci, sensitivity coefficient", required=False, blank=1.0),
        _choice("part", PARTS),
        replace(_choice("kind", ("B", "A"), "type a or b"), label="type"),
        _choice("role", ROLES),
    ),
    "inputs": (
        _USED,
        _NAME,
        _VALUE,
        _UNIT,
        replace(_choice("basis", BASES), label="given as"),
        _U,
        Column("k", "k", synonyms="coverage factor", required=False, blank=2.0),
        Column("numbers", "limits or readings", synonyms="limits, readings", required=False, kind="text", blank=""),
        _DISTRIBUTION,
        _DOF,
        Column("source", "source", synonyms="group", required=False, kind="text", blank=""),
    ),
    "correlations": (
        Column("first", "first", synonyms="a, input 1, from", kind="text"),
        Column("second", "second", synonyms="b, input 2, to", kind="text"),
        Column("r", "r", synonyms="correlation, correlation coefficient"),
    ),
}
_TYPES = {"number": float, "text": object, "flag": bool}


def layout_columns(layout: str) -> tuple[Column, ...]:
    check.one_of("layout", layout, LAYOUTS)
    return LAYOUTS[layout]


def as_table(layout: str, data: Mapping[str, Any]) -> Table:
    """A checked, read-only copy of a table, with its columns in the layout's order."""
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
        try:
            values = np.array(data[name], dtype=_TYPES[column.kind])
            if values.ndim != 1:
                raise ValueError
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"The column '{name}' must be a plain list, of {column.kind}s.") from None
        if column.kind == "number":
            check.finite(column.label, values[values != column.blank] if column.blank == math.inf else values)
        elif column.kind == "text":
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
