"""The kinds of record: mass sets, sites and devices under test, beside piston-cylinders."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np
from uncertainties import UFloat

from pgnb import _checks as check
from pgnb import balance, tables
from pgnb._checks import InputError, Quantity
from pgnb.balance._pieces import DENSITY, IN_COMMON
from pgnb.gum._inputs import error_of
from pgnb.gum._sources import Mix, Origin, Traced, number_from, stated
from pgnb.laboratory._piston import PistonCylinder
from pgnb.laboratory._record import Frozen, Record, choice, number, revision_of, text, uncertainty
from pgnb.loading import Masses
from pgnb.loading._masses import Stock

ESTIMATED_GRAVITY = 50e-6
"""The relative standard uncertainty that is taken for the WELMEC estimate of gravity, if none is given."""
_OF_THE_PIECES = ("name", "mass", "u_mass", "density", "conventional", "marked_pressure")
_MOST_ROWS = 1000
_AIR = ("air_pressure", "air_temperature", "humidity")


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

    @classmethod
    def quantities(cls) -> Mapping[str, str]:
        return {"mass": "relative_u_mass", "mass_density": "u_mass_density"}

    @property
    def origin(self) -> Origin:
        """The pieces are corrected together, as they share their errors."""
        table = [(self.pieces or {}).get(name) for name in _OF_THE_PIECES]
        numbers = [getattr(self, item.name) for item in fields(self) if item.metadata.get("kind") == "number"]
        return super().origin._replace(revision=revision_of(table, numbers, self.conventional))

    def _revision(self, name: str) -> str:
        return self.origin.revision

    def errors(self, *names: str) -> dict[str, Mix]:
        parts = {"mass": IN_COMMON, "mass_density": DENSITY}
        return {name: self.kept_error(name) or {stated(self.origin, parts[name]): 1.0} for name in names}

    def arguments_of_masses(self) -> dict[str, Any]:
        """What the set gives to `loading.Masses`, with its sources."""
        u = {self.quantities()[name]: size for name, size in self.uncertainties(*self.quantities()).items()}
        given = self.given("conventional", "mass_density", "mass_correlation")
        return {"mass_set": self.pieces or {}, **given, **u, "stated_in": tuple(self.origin)}

    def ufloat(self, name: str) -> UFloat:
        """The mass of a piece as it is stated, by its name; or the "mass_density".

        "mass" is 1 ± `relative_u_mass`: the error that the pieces share, for a load that is known only as a total.
        """
        names = (self.pieces or {}).get("name", ())
        if name == "mass_density":
            return super().ufloat(name)
        if name == "mass":
            self.require("relative_u_mass")
            return error_of(self.uncertainties(name)[name], name, 1.0).ufloat
        self.require()
        if self.marked or names.count(name) != 1:
            raise InputError(f"The {self.title} must have the mass of one piece named “{name!s:.60}”.")
        given = self.arguments_of_masses()
        given["mass_set"] = {**given["mass_set"], "always": [True] * len(names), "used": [True] * len(names)}
        stock, row = Stock(Masses(**given), True, self.origin), names.index(name)
        return number_from(stock.mass[row], stock.errors[0].mix(np.eye(len(stock.mass))[row]))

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
            return self.gravity, self.uncertainties("gravity").get("gravity")
        estimate = float(balance.local_gravity(latitude=self.latitude, height=self.altitude))
        u = estimate * ESTIMATED_GRAVITY if self.u_gravity is None else self.u_gravity
        return estimate, Traced.of(u, self.errors("gravity")["gravity"])

    def errors(self, *names: str) -> dict[str, Mix]:
        """The air differs from the usual by another error each day."""
        found = super().errors(*(name for name in names if name not in _AIR or self.kept_error(name)))
        if "gravity" in found and self.gravity is None and not self.kept_error("gravity"):
            found["gravity"] = {stated(self.origin, "estimated gravity"): 1.0}
        return found

    def ufloat(self, name: str) -> UFloat:
        if name != "gravity" or self.gravity is not None:
            return super().ufloat(name)
        estimate, u = self.local_gravity()
        return error_of(u, name, estimate).ufloat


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
    record = kind(**{key: value for key, value in values.items() if key != "sources"})
    if "sources" in values:
        kept = record.read_sources(values["sources"])
        for quantity in kept.statements:
            if not kept.holds(quantity, record.statement(quantity)):
                raise InputError(
                    f"The list of sources of the {record.title} is damaged: it is not that of the record's"
                    f" {quantity!r:.60}. If you changed that value by hand, remove the record's “sources” too."
                )
        record = replace(record, sources=kept)
    if isinstance(record, MassSet) and record.layout and record.pieces:
        for column in tables.LAYOUTS[record.layout]:
            cells = values["pieces"].get(column.name, [])
            if not isinstance(cells, list) or any(type(cell) not in _CELLS[column.kind] for cell in cells):
                raise InputError(f"The column “{column.label}” of the {record.title} must be a list of {column.kind}s.")
    return record
