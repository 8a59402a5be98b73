"""What a device's sheet shows beyond its headings: its readings, its reference, and rows of preloads."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from pgnb.tables._choices import Role
from pgnb.tables._data_sets import numbers
from pgnb.tables._device_columns import data_set_key, label_of
from pgnb.tables._forms import NOT_A_READING, Wanted
from pgnb.tables._glossary import meaning
from pgnb.tables._grid import SAMPLE, Grid
from pgnb.tables._headers import Header
from pgnb.tables._headings import converts, fits, match, unbracketed
from pgnb.tables._mapping import Assignment, assign
from pgnb.tables._rows import cell_text, filled
from pgnb.tables._sources import Source, place
from pgnb.tables._survey import Contents

_PRELOAD = re.compile(r"(?i)\W*(pre.?load\w*|exercis\w+|warm.?up|vorbelastung\w*|vorlast|pr[ée].?charge\w*)\W*\d?\W*")
_MARKS = meaning("nominal target setpoint set point")
_STANDS_IN = re.compile(
    r"(?i)\b(dwt|dead.?weight|calibrator|controller|balance|(test|set|cal\w*).?point|target|test pressure"
    r"|pr[uü]e?fdruck)"
)


def assigned(
    grid: Grid,
    header: Header,
    contents: list[Contents],
    form: tuple[Wanted, ...],
    columns: Mapping[str, Any],
    units: Mapping[str, str],
    roles: Mapping[int, Role],
) -> Assignment:
    """The guesses are made without the user's `roles`, so that a change to one column leaves the others alone."""
    named, guessed = assign(header, contents, form, columns, units, {}), {}
    reading = next(column for column in form if column.name == "reading")
    better = None if "reference" in columns else _better_reference(header, contents, named.sources, reading)
    if better is not None:
        guessed = {better: Role("reference")}
        named = assign(header, contents, form, columns, units, guessed)
    kept, more = [], []
    if "reading" not in columns:
        readings = [source for source in named.sources if source.column.name == "reading"]
        labels = _labels_among(grid, header, contents, readings)
        others = [source for source in named.sources if source not in labels]
        more = _unnamed_readings(grid, header, contents, others, reading, named.declined)
        kept = [source.index for source in readings if source not in labels] + more
    if any(role.name == "reference" for role in roles.values()):
        guessed = {}
    for index in guessed.keys() & roles.keys():
        guessed[index] = roles[index] if roles[index].name is not None else replace(roles[index], name="reference")
    chosen = assign(header, contents, form, columns, units, {**roles, **guessed}, sorted(kept) or None)
    for index in (index for index, role in guessed.items() if role.name == "reference"):
        chosen.notes.append(f"The pressures in {place(index, header.label(index))} are taken as the reference's.")
    if places := [source.place for source in chosen.sources if source.index in more and not source.chosen]:
        chosen.notes.append(f"The numbers in {', '.join(places[:8])} follow the reference, and are taken as readings.")
    return chosen


def preloads(grid: Grid, header: Header) -> list[int]:
    """The rows that say that they only exercised the gauge."""
    rows = enumerate(grid.rows[header.start : header.start + SAMPLE], header.start)
    return [i for i, row in rows if len(cells := filled(row)) > 1 and any(map(_PRELOAD.fullmatch, cells))]


def _better_reference(header: Header, contents: list[Contents], sources: list[Source], reading: Wanted) -> int | None:
    """The actual pressure before the nominal one, the corrected before the raw, and a set point if there is none."""
    roles = {source.index: source.column.name for source in sources}
    references = [source for source in sources if source.column.name == "reference"]
    if "pieces" in roles.values() or len(references) > 1:
        return None
    pressures = {
        index: header.label(index)[:120]
        for index, held in enumerate(contents)
        if held.numeric and roles.get(index, "reading") == "reading"
        if converts(unbracketed(match(reading, header.texts(index)).unit or held.unit or "1"), "Pa")
    }
    unused = {index: meaning(label) for index, label in pressures.items() if index not in roles}
    found = [index for index, said in unused.items() if {"corrected", "reference"} <= said]
    if "reading" in roles.values() and (not references or references[0].says(*_MARKS)):
        found += [index for index, said in unused.items() if "actual" in said and not said & {"error", "deviation"}]
    if not references:
        found += [index for index, label in pressures.items() if _STANDS_IN.search(label)]
    return found[0] if found else None


def _values(grid: Grid, header: Header, index: int) -> np.ndarray:
    rows = grid.rows[header.start : header.start + SAMPLE]
    return numbers([cell_text(row[index]) if index < len(row) else "" for row in rows])


def _labels_among(grid: Grid, header: Header, contents: list[Contents], readings: list[Source]) -> list[Source]:
    """Columns such as "DUT" or "Gauge" that say which instrument each row is of, and not what it read."""

    def is_label(source: Source) -> bool:
        held, values = contents[source.index], _values(grid, header, source.index)
        values = values[np.isfinite(values)]
        in_blocks = len(readings) > 1 and 3 * len(set(values)) <= len(values) and not (values % 1).any()
        return not (source.unit or held.unit or source.chosen or held.empty) and (in_blocks or not held.numeric)

    found = list(filter(is_label, readings))
    return found if len(found) < len(readings) or not any(contents[s.index].numeric for s in found) else []


def _unnamed_readings(
    grid: Grid, header: Header, contents: list[Contents], sources: list[Source], reading: Wanted, settled: set[int]
) -> list[int]:
    """The columns that follow the reference as readings do, under headings such as "As left" or a tag number."""
    references = [source for source in sources if source.column.name == "reference"]
    readings = [source for source in sources if source.column.name == "reading"]
    if not references + readings:
        return []
    known = _values(grid, header, (references + readings)[0].index)
    taken = {source.index for source in sources} | settled
    set_to_marks = not readings and len(references) > 1 and all(label_of(source).is_series for source in references)
    units = {unbracketed(source.unit) for source in readings}
    readings_in_per_cent, found = "%" in units, []
    for index in (i for i, held in enumerate(contents) if held.numeric and not held.counting and i not in taken):
        heading = header.label(index)[:120]
        unit = match(reading, header.texts(index)).unit or contents[index].unit
        barred = meaning(heading) & (frozenset(NOT_A_READING.split()) | (frozenset() if set_to_marks else _MARKS))
        barred |= {"%"} if "%" in heading and not readings_in_per_cent else set()
        is_new = bool(data_set_key(Source(reading, index, heading, unit)))
        suits = is_new and unbracketed(unit) in units | {""} if readings else bool(unit) and fits(reading, unit)
        if (
            suits
            and heading not in ("", unit)
            and not barred
            and _follows(_values(grid, header, index), known, alike=not unit)
        ):
            found.append(index)
    return found[:1] if set_to_marks else found


def _follows(values: np.ndarray, known: np.ndarray, *, alike: bool) -> bool:
    """Whether they lie near a straight line against those known; with `alike`, near the same numbers."""
    both = np.isfinite(values) & np.isfinite(known) & (abs(values) < 1e100) & (abs(known) < 1e100)
    values, known = values[both], known[both]
    if len(values) < 3 or np.ptp(values) < 1e-100 or np.ptp(known) < 1e-100:
        return False
    if alike:
        return bool(np.abs(values - known).max() < 0.2 * np.ptp(known))
    return bool(abs(np.corrcoef(values, known)[0, 1]) > 0.98)
