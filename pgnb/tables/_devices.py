"""The readings of a gauge or transducer, from series side by side or from a log, as one row for each."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pgnb._checks import InputError
from pgnb.tables._cells import Rows
from pgnb.tables._forms import SERIES
from pgnb.tables._found import Found, Values
from pgnb.tables._glossary import meaning
from pgnb.tables._headings import converts, unbracketed, without_label
from pgnb.tables._layouts import Table
from pgnb.tables._loads import pieces
from pgnb.tables._shapes import stacked
from pgnb.tables._sources import Source, either
from pgnb.tables._uncertainties import of_values
from pgnb.tables._units import convert

_OUTPUTS = {"ma": "mA", "v": "V", "mv": "mV", "mv/v": "mV/V", "vdc": "V", "v dc": "V", "ma dc": "mA"}
_ARROWS = {"+": "up", "u": "up", "-": "down", "d": "down"}


class _Label(NamedTuple):
    """A series' number or its cycle's, and 1 for rising or 2 for falling; 0 for what is not said."""

    number: int
    direction: int


def _label(text: str) -> _Label:
    number = direction = 0
    for part in re.finditer(f"(?i){SERIES}", _ARROWS.get(text.casefold(), text[:120])):
        number = number or int(part["series"] or part["count"] or 0)
        direction = direction or (1 if part["up"] or part["rising"] else 2 if part["down"] or part["falling"] else 0)
    whole = re.fullmatch(r"([0-9]{1,6})([.,]0*)?", text)
    return _Label(int(whole[1]) if whole else number, direction)


def _numbered(labels: list[_Label]) -> list[int]:
    """The number of each series. Odd ones rise and even ones fall, as in M1 to M6."""
    numbers = [label.number for label in labels]
    in_step = all(label.direction in (0, 2 - label.number % 2) for label in labels)
    if all(numbers) and len(set(numbers)) == len(numbers) and in_step:
        return numbers
    if not all(label.direction for label in labels):
        return list(range(1, len(labels) + 1))
    seen = Counter[int]()
    for place in sorted(range(len(labels)), key=lambda place: labels[place].number):
        numbers[place] = 2 * seen[labels[place].direction] + labels[place].direction
        seen[labels[place].direction] += 1
    return numbers


def _logged(found: Found) -> Table:
    """The series of each row of a log, from its columns of series, cycles and directions."""
    series, direction, cycle = (found.one(name) for name in ("series", "direction", "cycle"))
    sources = [source for source in (series or (direction and cycle), direction) if source]
    if not sources:
        return {}
    rows = list(zip(*([_label(text) for text in found.values(source)] for source in sources), strict=True))
    labels = [_Label(row[0].number, row[-1].direction or row[0].direction) for row in rows]
    for row, label in enumerate(labels):
        if not (label.direction if direction else any(label)):
            problem = "this is neither up nor down" if direction else "a series is numbered from 1, or is up or down"
            found.cells.fail(sources[-1], row, problem)
    if not any(label.number for label in labels):
        turns = np.cumsum([1, *(a != b for a, b in pairwise(labels))])
        if turns[-1] <= max(2, len(labels) / 2):  # in the order taken, and not sorted by pressure
            labels = [_Label(int(turn), label.direction) for turn, label in zip(turns, labels, strict=True)]
    kinds = list(dict.fromkeys(labels))
    numbers = dict(zip(kinds, _numbered(kinds), strict=True))
    return {"series": np.array([numbers[label] for label in labels], dtype=float)}


def _reading_columns(found: Found) -> list[Source]:
    """Several columns are series only if their headings say so, or are the same."""
    sources = found.all("reading")

    def stem(source: Source) -> frozenset[str]:
        return meaning(without_label(source.column, source.label[:120]))

    labelled = [source for source in sources if any(_label(source.label))]
    if labelled:
        sources = [source for source in sources if stem(source) in {stem(other) for other in labelled}]
    elif len({stem(source) for source in sources}) > 1:
        raise InputError(either(sources))
    return found.sharing_units(sources)


def _paired(found: Found, name: str, readings: list[Source]) -> list[Source | None]:
    """For each series, its own column of a quantity, or the one that all share."""
    sources = found.all(name)
    if len(sources) <= 1:
        return [sources[0] if sources else None] * len(readings)
    labels, wanted = [_label(source.label) for source in sources], [_label(source.label) for source in readings]
    if len(set(labels)) == len(labels) and set(wanted) <= set(labels):
        return [sources[labels.index(label)] for label in wanted]
    by_direction = {label.direction: source for label, source in zip(labels, sources, strict=True)}
    if len(sources) == 2 and by_direction.keys() == {1, 2} and all(label.direction for label in wanted):
        return [by_direction[label.direction] for label in wanted]
    stems = {meaning(without_label(source.column, source.label[:120])) for source in sources}
    if len(sources) != len(readings) or not (len(stems) == 1 or all(map(any, labels))):
        raise InputError(either(sources))
    return list(sources)


def _readings(found: Found, source: Source, reference: Source | None) -> tuple[Values, Values]:
    """The readings in Pa, or in the unit of their signal, and that unit for each."""
    names = np.full(found.size, "", dtype=object)

    def convert_rows(values: Values, unit: str, rows: Rows) -> Values:
        bare = unbracketed(unit)
        if output := _OUTPUTS.get(bare.casefold()):
            names[rows] = output
            return values
        for output in ("mV/V",) if re.search("V ?/ ?V", bare) else ("mA", "mV"):
            if bare and converts(bare, output):
                names[rows] = output
                return np.asarray(convert(values, bare, output))
        names[rows] = "Pa"
        return found.in_si(source, values, unit)

    others = found.units_beside(source)
    if reference and reference.unit and not (source.unit or others):
        (own, groups), (theirs, _) = found.cells.stated(source), found.cells.stated(reference)
        gaps = abs(own - theirs)[~np.isnan(own - theirs)]
        if "" in groups and gaps.size and gaps.max() < 0.01 * np.nanmax(abs(theirs)):
            source = replace(source, unit=reference.unit)
            found.note(
                f"The readings have no unit, and are taken to be in the reference's: {unbracketed(source.unit)}."
            )
    return found.converted(source, convert_rows, others), names


def _uncertainty_columns(found: Found, readings: list[Source]) -> list[list[Source]]:
    sources = found.all("u_reference")
    if len(sources) == len(readings) > 1 and len({without_label(s.column, s.label) for s in sources}) == 1:
        return [[source] for source in _paired(found, "u_reference", readings) if source]
    return [sources] * len(readings)


def _note_gaps(found: Found, source: Source, reference: Source | None, table: Table) -> None:
    texts = found.cells.texts(reference) if reference else None
    gaps = np.flatnonzero(np.isnan(table["reading"]))
    points = [
        f"point {row + 1} ("
        + (f"{texts[row]} {unbracketed(reference.unit)}".strip() + ", " if reference and texts and texts[row] else "")
        + f"row {found.cells.line(row)})"
        for row in gaps[:6]
    ]
    if points:
        more = f" and {len(gaps) - 6} more" * (len(gaps) > 6)
        found.note(f"Series {table['series'][0]:g}, in {source.place}, has no reading at {', '.join(points)}{more}.")


def _refuse_gap(found: Found, source: Source, reference: Source | None, table: Table) -> None:
    """A log cannot do without the row, whose place says which series the others belong to."""
    for row in np.flatnonzero(np.isnan(table["reading"]))[:1].tolist():
        text = found.cells.texts(reference)[row] if reference else ""
        at = f" at {text} {unbracketed(reference.unit)}".rstrip() if reference and text else ""
        who = f"series M{table['series'][row]:g}" if "series" in table else "the log"
        found.cells.fail(source, row, f"the cell is empty, so {who} has no reading{at}")


def device_readings(found: Found) -> Table:
    readings = _reading_columns(found)
    if found.all("pieces"):  # then a nominal pressure is only the point's name
        found.sources[:] = [
            s for s in found.sources if not (s in found.all("reference") and s.says("nominal") and not s.chosen)
        ]
    own = {name: _paired(found, name, readings) for name in ("reference", "pieces", "trim", "temperature")}
    labels = [_label(source.label) for source in readings]
    if not any(map(any, labels)) and len(set(own["reference"])) > 1:
        labels = [_label(source.label) for source in own["reference"] if source]
    beside = len(readings) > 1
    common = {} if beside else _logged(found)
    if beside and (cycles := found.all("series", "cycle")) and len(set(found.values(cycles[0]))) > 1:
        common = {"series": 2.0 * np.array([_label(text).number - 1 for text in found.values(cycles[0])])}
        if len(readings) != 2 or common["series"].min() < 0:
            raise InputError(f"Series stand both side by side and in {cycles[0].place}. List them in one way.")
    sides = []
    for place, (source, number) in enumerate(zip(readings, _numbered(labels), strict=True)):
        reference = own["reference"][place]
        table = {"series": common.get("series", 0) + np.full(found.size, float(number))} if beside else dict(common)
        table["reading"], table["unit"] = _readings(found, source, reference)
        given = ~np.isnan(table["reading"])
        if reference:
            table["reference"] = found.need(reference, found.values(reference, found.units_beside(reference)), given)
            if reference.says("nominal"):
                found.note(f"The nominal pressures in {reference.place} are taken as the reference's.")
            if sources := _uncertainty_columns(found, readings)[place]:
                table["u_reference"] = found.need(sources[0], of_values(found, sources, table["reference"]), given)
        if loaded := own["pieces"][place]:
            table["pieces"] = pieces(found, loaded)
        for other in filter(None, (own["trim"][place], own["temperature"][place])):
            table[other.column.name] = found.need(other, found.values(other), given)
        if beside:
            _note_gaps(found, source, reference, table)
        else:
            _refuse_gap(found, source, reference, table)
        sides.append((source, table))
    table = stacked(found, "reading", sorted(sides, key=lambda side: side[1]["series"][0] if beside else 0))
    if len(units := sorted(set(table["unit"]))) > 1:
        raise InputError(f"The readings are in {' and '.join(units)}. They must all be of one kind.")
    return table
