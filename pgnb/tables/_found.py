"""The columns that were found in a file, in SI, with a record of their units and of what was assumed."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pgnb._checks import InputError
from pgnb.tables._cells import Cells, Rows
from pgnb.tables._data_sets import DataSets
from pgnb.tables._headings import in_degrees, unbracketed
from pgnb.tables._layouts import Table
from pgnb.tables._marks import marked
from pgnb.tables._numbers import parse_quantity
from pgnb.tables._sources import Source, either
from pgnb.tables._units import scale

Values: TypeAlias = NDArray[Any]
_CORRECTED = re.compile(r"(\w+) ?([-+−–]) ?(\d.*)")  # what follows the 1 of "1 kg + 0.3 mg"
_SHARES = {"%": 100, "‰": 1000}
_NO_UNIT = ("", "-", "1", "x", "xi", "x_i", "xᵢ")  # or the symbol in "u(x)"


class Found:
    """A column is `taken` once it has been read, and `settled` if there is no need to say that it is left."""

    def __init__(self, cells: Cells, sources: list[Source], remarks: str, capitals: bool) -> None:
        self.cells, self.sources, self.size = cells, sources, cells.size
        self.remarks = remarks  # the titles and footers
        self.capitals = capitals  # the headings are all in capitals, so that a U says nothing
        self.data_sets = DataSets()
        self.taken: dict[int, Source] = {}
        self.settled: set[int] = set()
        self.notes: list[str] = []
        self.units: dict[str, str] = {}
        self._marks: dict[str, Source] = {}

    def all(self, *names: str) -> list[Source]:
        return [source for source in self.sources if source.column.name in names]

    def one(self, name: str) -> Source | None:
        some = self.all(name)
        if len(some) > 1:
            raise InputError(either(some))
        return some[0] if some else None

    def note(self, text: str) -> None:
        if text and text not in self.notes:
            self.notes.append(text)

    def leave(self, source: Source, *, quietly: bool = False) -> None:
        self.taken.pop(source.index, None)
        self.settled.update([source.index] * quietly)

    def converted(
        self, source: Source, convert: Callable[[Values, str, Rows], Values], others: Sequence[str] = ()
    ) -> Values:
        """A column of numbers, with the rows of each unit put through `convert`, whose errors are clauses."""
        values, groups = self.cells.stated(source, others)
        for unit, rows in groups.items():
            try:
                with np.errstate(over="ignore", invalid="ignore"):
                    values[rows] = convert(values[rows], "" if unbracketed(unit) in _NO_UNIT else unit, rows)
                if np.isinf(values[rows]).any():
                    raise InputError("a number is too large")
            except InputError as error:
                self.cells.fail(source, rows, error)
            if unit and source.column.unit:
                self.units.setdefault(source.column.name, _CORRECTED.sub(r"\1", unbracketed(unit)))
        self.taken[source.index] = source
        return values

    def values(self, source: Source, others: Sequence[str] = ()) -> Values:
        """A column in SI, or its texts or flags."""
        if source.column.kind == "number":
            return self.converted(source, lambda values, unit, _: self.in_si(source, values, unit), others)
        values = self.cells.words(source)
        self.taken[source.index] = source
        return values

    def columns(self, *names: str) -> Table:
        """Those of these columns that the file has. One message has the faults of the first three bad ones."""
        table, problems = {}, []
        for name in names:
            try:
                if source := self.one(name):
                    table[name] = self.values(source)
            except InputError as error:
                problems.append(str(error))
        if problems:
            raise InputError(" ".join(problems[:3]))
        return table

    def attempt(self, source: Source, read: Callable[[Source], Values] | None = None) -> Values | None:
        """A column that the job can do without. If it cannot be read, and was not asked for, a note says why."""
        try:
            return (read or self.values)(source)
        except InputError as error:
            if source.chosen or source.unit_given:
                raise
            self.leave(source, quietly=True)
            self.note(f"The {source.column.label} in the file is not used. {error}")
            return None

    def need(self, source: Source, values: Values, where: Values | bool = True) -> Values:
        """The same values, if none is missing."""
        for row in np.flatnonzero(np.isnan(values) & where)[:1]:
            self.cells.fail(source, int(row), "the cell is empty")
        return values

    def units_beside(self, source: Source) -> Sequence[str]:
        """The cells of the column of units that belongs to this one: the only one, or the next on its right."""
        some = self.all("unit")
        own = some if len(some) == 1 else [other for other in some if other.index > source.index][:1]
        return list(self.values(own[0])) if own else ()

    def in_si(self, source: Source, values: Values, unit: str) -> Values:
        column = source.column
        if not column.unit:
            # In the heading of a sensitivity, % is more likely the unit of the result.
            share = column.name == "r" or (column.name == "sensitivity" and unit != source.unit)
            if share and (whole := _SHARES.get(unbracketed(unit))):
                return values / whole
            if unit:
                raise InputError(
                    f"“{unit}” cannot be used: this column takes plain numbers, and a row's unit has its own column"
                )
            return values
        if column.name == "humidity":
            return _humidity(values, unit)
        if column.unit == "°":
            return self._angle(source, values, unit)
        if not unit:
            raise InputError(f"no unit is stated. Set the unit of the {column.label}, such as {column.unit}")
        if column.name == "fall_rate" and (source.cube_root or "3" in unit):
            rooted = re.search("3|³", unit)
            return (values * scale(unit, "(m/s)^(1/3)").factor) ** 3 if rooted else scale(unit, "m/s").to_si(values**3)
        if column.scale.si == "kg" and (parts := _CORRECTED.fullmatch(unit)):
            number, own = parse_quantity(parts[3])
            return scale(parts[1], "kg").to_si(values) + scale(own, "kg").to_si(number if parts[2] == "+" else -number)
        found = scale(unit, column.scale.si, column.quantity)
        self.note(found.note)
        if column.scale.si == "Pa" and column.quantity != "difference":
            self._mark(source, found.reference)
        return np.asarray(found.to_si(values)) / (2 if source.diameter else 1)

    def _angle(self, source: Source, values: Values, unit: str) -> Values:
        if unit and not in_degrees(unit):
            return np.asarray(scale(unit, "rad").to_si(values))
        if not unit and values.any():
            if abs(values).max() <= 7:
                raise InputError("no unit is stated. Set the unit of the angle, such as ° or rad")
            self.note(f"The angles in {source.place} have no unit, and are taken as degrees.")
        return values * (math.pi / 180)

    def _mark(self, source: Source, of_unit: str) -> None:
        """Keep what the unit and the heading say of gauge and absolute. A unit that the user sets has the last word."""
        column, of_heading = source.column, marked(source.label[:120])
        instrument = column.name == "reading" and re.match(r"(?i)gau?ge press", source.label)
        if (of_unit and source.unit_given) or (instrument and of_heading == "gauge"):
            of_heading = ""
        if of_heading and column.quantity not in ("", of_heading):
            needed = "above ambient" if column.quantity == "gauge" else "absolute"
            raise InputError(f"the heading says {of_heading} pressure, and the {column.label} must be {needed}")
        if column.name not in ("air_pressure", "marked_pressure"):
            self._marks |= {mark: source for mark in (of_unit, of_heading) if mark}

    def reference(self) -> str:
        """Whether the file says that its pressures are "gauge" or "absolute"."""
        if len(self._marks) > 1:
            raise InputError(
                f"The pressure in {self._marks['gauge'].place} is gauge, and that in {self._marks['absolute'].place} "
                "is absolute. They must be of one kind."
            )
        return next(iter(self._marks), "")

    def sharing_units(self, sources: list[Source]) -> list[Source]:
        """Columns side by side. Where only some of their headings have a unit, and the same one, all have it."""
        units = {source.unit for source in sources if source.unit}
        bare = [source for source in sources if not source.unit]
        if len(units) != 1 or not bare:
            return sources
        unit = units.pop()
        self.note(f"The unit {unit} is taken also for {', '.join(source.place for source in bare[:8])}.")
        return [replace(source, unit=unit) for source in sources]


def _humidity(values: Values, unit: str) -> Values:
    if unit and "%" not in unit:
        raise InputError(f"“{unit}” is not a relative humidity")
    shares = values / 100 if unit or values.max() > 1 else values
    if shares.min() < 0 or shares.max() > 1:
        raise InputError("a relative humidity must be from 0 to 100 %")
    return shares
