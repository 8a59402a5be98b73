"""The kinds of record: piston-cylinders, mass sets, sites and devices under test."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self

import numpy as np

from pgnb import _checks as check
from pgnb import balance, calibration, gases, tables
from pgnb._checks import InputError, Quantity
from pgnb.laboratory._record import Frozen, Record, choice, number, text, uncertainty

ESTIMATED_GRAVITY = 50e-6
"""The relative standard uncertainty that is taken for the WELMEC estimate of gravity, if none is given."""
_MOST_ROWS = 1000
_PAIRS = {
    "r_area_distortion": ("area", "distortion"),
    "r_area_quadratic": ("area", "quadratic_distortion"),
    "r_distortion_quadratic": ("distortion", "quadratic_distortion"),
}


@dataclass(frozen=True, kw_only=True)
class PistonCylinder(Record):
    """A(p, T) = area (1 + distortion p + quadratic_distortion p²)(1 + expansion (T − reference_temperature)).

    `conventional` is the kind of `piston_mass`; if it is not given, it is that of the mass set in use. A second
    order or a submerged volume that is not given is no term of the equation; without a bulk modulus, the oil's density
    does not rise with pressure. If `secant_pressure` or `control_pressure` is given, the coefficients hold only there.
    """

    TYPE = "piston_cylinder"
    NOUN = "piston-cylinder"

    area: float | None = number("effective area", "m²", "positive")
    u_area: float | None = uncertainty("effective area", "m²")
    distortion: float | None = number("distortion coefficient", "1/Pa")
    u_distortion: float | None = uncertainty("distortion coefficient", "1/Pa")
    quadratic_distortion: float | None = number("second-order distortion", "1/Pa²")
    u_quadratic_distortion: float | None = uncertainty("second-order distortion", "1/Pa²")
    r_area_distortion: float | None = number("correlation of A₀ and b₁", "", (-1, 1))
    r_area_quadratic: float | None = number("correlation of A₀ and b₂", "", (-1, 1))
    r_distortion_quadratic: float | None = number("correlation of b₁ and b₂", "", (-1, 1))
    area_dof: float | None = number("number of degrees of freedom", "", (1, math.inf))
    secant_pressure: float | None = number("pressure at which b₁ holds", "Pa", "non-negative")
    control_pressure: float | None = number("control pressure", "Pa", "non-negative")
    expansion: float | None = number("thermal expansion", "1/K")
    u_expansion: float | None = uncertainty("thermal expansion", "1/K")
    reference_temperature: float | None = number("reference temperature", "K", "positive")
    piston_mass: float | None = number("piston's mass", "kg", "non-negative")
    u_piston_mass: float | None = uncertainty("piston's mass", "kg")
    piston_density: float | None = number("piston's density", "kg/m³", "positive")
    u_piston_density: float | None = uncertainty("piston's density", "kg/m³")
    conventional: bool | None = choice("kind of the piston's mass (true or conventional)", (False, True))
    submerged_volume: float | None = number("submerged volume", "m³")
    u_submerged_volume: float | None = uncertainty("submerged volume", "m³")
    fluid: str | None = choice("fluid", (*gases.NAMES, "oil"))
    oil_density: float | None = number("oil's density", "kg/m³", "non-negative")
    u_oil_density: float | None = uncertainty("oil's density", "kg/m³")
    oil_bulk_modulus: float | None = number("oil's bulk modulus", "Pa", "positive")
    surface_tension: float | None = number("oil's surface tension", "N/m", "non-negative")
    u_surface_tension: float | None = uncertainty("oil's surface tension", "N/m")

    def needed(self) -> tuple[str, ...]:
        oil = ("oil_density", "surface_tension") * (self.fluid == "oil")
        piston = ("piston_density",) * bool(self.piston_mass)
        return ("area", "distortion", "expansion", "reference_temperature", "fluid", *oil, *piston)

    @property
    def correlations(self) -> dict[tuple[str, str], float]:
        """As `balance.generate` takes them: the pairs of which both have an uncertainty."""
        given = self.given(*_PAIRS)
        return {_PAIRS[name]: r for name, r in given.items() if r and len(self.uncertainties(*_PAIRS[name])) == 2}

    @classmethod
    def from_fit(cls, fit: calibration.AreaFit, *, base: "PistonCylinder | None" = None, **others: Any) -> Self:
        """A calibration's result, with its uncertainties, correlations and degrees of freedom.

        `base` is the gauge's earlier record, whose id and other values are kept; `others` are further fields. A
        constant fit states b₁ = 0. The degrees of freedom are the fewer of those at the two ends of the range;
        above 10⁷ they are left blank, as infinite.
        """
        found: dict[str, Any] = {name: fit.correlations[pair] or None for name, pair in _PAIRS.items()}
        for name in ("area", "distortion", "quadratic_distortion"):
            value = getattr(fit, name)
            fitted = value.n or value.s or name != "quadratic_distortion"
            found |= {name: value.n if fitted else None, f"u_{name}": value.s if fitted else None}
        dof = min(fit.budget(p).dof for p in (0.0, max(fit.pressure[fit.used].max(), 0.0)))
        found |= {"area_dof": dof if dof <= 1e7 else None, "secant_pressure": None}
        kept = {item.name: getattr(base, item.name) for item in fields(base)} if base else {}
        changed = {*found, *(name for name, value in others.items() if value != kept.get(name))}
        kept["stated"] = {name: words for name, words in kept.get("stated", {}).items() if name not in changed}
        return cls(**{**kept, "certificate": "", "date": "", **found, **others})


@dataclass(frozen=True, kw_only=True)
class MassSet(Record):
    """The pieces that load a piston: a table in the layout "mass_set" or "marked_weights", kept as tuples.

    `conventional`, `mass_density` and `relative_u_mass` stand in for columns that the table lacks.
    `mass_correlation` joins every pair of pieces; if it is not given, they are fully correlated.

    Weights that are marked only in pressure give it at `marked_gravity` and `marked_temperature`, in air of
    `marked_air_density`, within ± `marked_accuracy` of the pressure.
    """

    TYPE = "mass_set"
    NOUN = "mass set"

    layout: str | None = choice("layout of the table", ("mass_set", "marked_weights"))
    pieces: Mapping[str, Any] | None = field(default=None, hash=False, metadata={"label": "table of pieces"})
    conventional: bool | None = choice("kind of mass (true or conventional)", (False, True))
    mass_density: float | None = number("masses' density", "kg/m³", "positive")
    u_mass_density: float | None = uncertainty("masses' density", "kg/m³")
    relative_u_mass: float | None = number("relative uncertainty of the masses", "", (0, 1))
    mass_correlation: float | None = number("correlation between the pieces", "", (0, 1))
    marked_gravity: float | None = number("gravity for which the weights are marked", "m/s²", "positive")
    marked_temperature: float | None = number("temperature for which the weights are marked", "K", "positive")
    marked_air_density: float | None = number("air density for which the weights are marked", "kg/m³", "non-negative")
    marked_accuracy: float | None = number("accuracy of the markings", "", (0, 1))

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.pieces is None:
            return
        if not isinstance(self.pieces, Mapping):
            raise InputError(f"The table of pieces is {self.pieces!r:.60}; it must map names of columns to lists.")
        only_marked = "marked_pressure" in self.pieces and "mass" not in self.pieces
        layout = self.layout or ("marked_weights" if only_marked else "mass_set")
        table = tables.as_table(layout, self.pieces)
        if tables.row_count(table) > _MOST_ROWS:
            raise InputError(f"The {self.title} has {tables.row_count(table)} pieces; the limit is {_MOST_ROWS}.")
        object.__setattr__(self, "layout", layout)
        object.__setattr__(self, "pieces", Frozen((name, tuple(column.tolist())) for name, column in table.items()))

    @property
    def marked(self) -> bool:
        """Whether the weights are known only by their markings in pressure."""
        return self.layout == "marked_weights"

    def needed(self) -> tuple[str, ...]:
        if self.marked:
            conditions = ("marked_gravity", "marked_temperature", "marked_air_density")
            return ("pieces", *conditions, "marked_accuracy", "mass_density")
        stand_ins = {"conventional": "conventional", "density": "mass_density"}
        return ("pieces", *(name for column, name in stand_ins.items() if column not in (self.pieces or ())))


@dataclass(frozen=True, kw_only=True)
class Site(Record):
    """A place: its measured gravity, or else its latitude in degrees and altitude; and its usual air."""

    TYPE = "site"
    NOUN = "site"

    gravity: float | None = number("gravity", "m/s²", "positive")
    u_gravity: float | None = uncertainty("gravity", "m/s²")
    latitude: float | None = number("latitude", "degrees", (-90, 90))
    altitude: float | None = number("height above sea level", "m")
    air_pressure: float | None = number("air pressure", "Pa", "positive")
    u_air_pressure: float | None = uncertainty("air pressure", "Pa")
    air_temperature: float | None = number("air temperature", "K", "positive")
    u_air_temperature: float | None = uncertainty("air temperature", "K")
    humidity: float | None = number("relative humidity", "", (0, 1))
    u_humidity: float | None = uncertainty("relative humidity")

    def needed(self) -> tuple[str, ...]:
        estimated = self.gravity is None and self.given("latitude", "altitude")
        return ("latitude", "altitude") if estimated else ("gravity",)

    def local_gravity(self) -> tuple[float, float | None]:
        """g and its standard uncertainty: as measured, or else the WELMEC estimate with 50 ppm."""
        self.require()
        if self.gravity is not None:
            return self.gravity, self.u_gravity
        estimate = float(balance.local_gravity(latitude=self.latitude, height=self.altitude))
        return estimate, estimate * ESTIMATED_GRAVITY if self.u_gravity is None else self.u_gravity


@dataclass(frozen=True, kw_only=True)
class Device(Record):
    """A gauge or transducer under test. `lower`, `upper`, `resolution` and `tolerance_absolute` are in Pa.

    `unit` is the one that it is read in. A transducer's output is in `output_unit`. The other two tolerances are
    shares: 0.001 for 0.1 %. `tolerance_rule` says how several of them combine.
    """

    TYPE = "device"
    NOUN = "device"

    kind: str | None = choice("kind of device", ("dial gauge", "digital gauge", "transducer"))
    mode: str | None = choice("mode (gauge or absolute)", ("gauge", "absolute"))
    lower: float | None = number("lower end of the range", "Pa")
    upper: float | None = number("upper end of the range", "Pa")
    unit: str | None = text("working unit", None)
    resolution: float | None = number("resolution", "Pa", "non-negative")
    output_unit: str | None = text("unit of the output", None)
    output_lower: float | None = number("output at the lower end")
    output_upper: float | None = number("output at the upper end")
    output_resolution: float | None = number("resolution of the output", "", "non-negative")
    tolerance_span: float | None = number("tolerance as a share of the span", "", "non-negative")
    tolerance_reading: float | None = number("tolerance as a share of the reading", "", "non-negative")
    tolerance_absolute: float | None = number("absolute tolerance", "Pa", "non-negative")
    tolerance_rule: str | None = choice("rule for the tolerances (their sum or the greater)", ("sum", "greater"))

    def needed(self) -> tuple[str, ...]:
        output = ("output_unit", "output_lower", "output_upper") if self.kind == "transducer" else ("resolution",)
        return ("kind", "mode", "lower", "upper", "unit", *output)

    @property
    def span(self) -> float:
        """The width of the range, in Pa."""
        self.require("lower", "upper")
        lower, upper = self.given("lower", "upper").values()
        if upper <= lower:
            raise InputError(f"The range of the {self.title} must rise, but runs from {lower:g} Pa to {upper:g} Pa.")
        return float(upper - lower)

    def tolerance(self, pressure: Quantity) -> Quantity:
        """The greatest permitted error at a pressure, in Pa."""
        check.finite("pressure", pressure, "Pa")
        size = np.abs(np.asarray(pressure, dtype=float))
        parts = [self.tolerance_reading * size] if self.tolerance_reading else []
        parts += [np.full_like(size, self.tolerance_span * self.span)] if self.tolerance_span else []
        parts += [np.full_like(size, self.tolerance_absolute)] if self.tolerance_absolute else []
        if not parts:
            raise InputError(f"The {self.title} still needs: tolerance.")
        if len(parts) > 1:
            self.require("tolerance_rule")
        return np.max(parts, axis=0) if self.tolerance_rule == "greater" else np.sum(parts, axis=0)


TYPES: dict[str, type[Record]] = {kind.TYPE: kind for kind in (PistonCylinder, MassSet, Site, Device)}
_CELLS = {"number": (int, float), "text": (str,), "flag": (bool,)}


def record_from(data: Mapping[str, Any]) -> Record:
    """The record that `to_dict` gave this data for. An unknown field, or a value of the wrong type, is refused."""
    if not isinstance(data, Mapping):
        raise InputError(f"A record must map names to values; this is {data!r:.60}.")
    if not isinstance(name := data.get("type"), str) or name not in TYPES:
        raise InputError(f"The type of a record is {name!r:.60}; it must be one of {', '.join(TYPES)}.")
    kind, values = TYPES[name], {key: value for key, value in data.items() if key != "type"}
    if unknown := [key for key in values if key not in {item.name for item in fields(kind)}]:
        raise InputError(f"A {kind.NOUN} has no field {unknown[0]!r:.60}.")
    record = kind(**values)
    if isinstance(record, MassSet) and record.layout and record.pieces:
        for column in tables.LAYOUTS[record.layout]:
            cells = values["pieces"].get(column.name, [])
            if not isinstance(cells, list) or any(type(cell) not in _CELLS[column.kind] for cell in cells):
                raise InputError(f"The column “{column.label}” of the {record.title} must be a list of {column.kind}s.")
    return record
