"""Reading a laboratory's file."""

import os
import re
import warnings
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from pgnb import _checks as check
from pgnb._checks import InputError
from pgnb.tables import _devices, _headers, _loads, _shapes, _uncertainties
from pgnb.tables._asides import asides
from pgnb.tables._cells import Cells
from pgnb.tables._forms import form_columns
from pgnb.tables._found import Found
from pgnb.tables._grid import Grid, decode, text_grid, text_lines
from pgnb.tables._inputs import rows_in_si
from pgnb.tables._layouts import MOST_ROWS, Column, Table, layout_columns, row_count
from pgnb.tables._mapping import assign
from pgnb.tables._rows import Skipped, data_rows
from pgnb.tables._sheets import read_sheets
from pgnb.tables._sources import Source
from pgnb.tables._survey import survey, unused
from pgnb.tables._workbooks import is_workbook, with_symbols

MOST_BYTES = 20_000_000
_FOLDS: dict[str, Callable[[Found], Table]] = {
    "mass_set": _loads.mass_set,
    "marked_weights": _loads.marked_weights,
    "manometer": _loads.manometer,
    "cross_float": _loads.cross_float,
    "bench_sheet": _loads.bench_sheet,
    "profile": _shapes.profile,
    "traces": _shapes.traces,
    "straightness": _shapes.straightness,
    "roundness": _shapes.roundness,
    "diameters": _shapes.diameters,
    "device_readings": _devices.device_readings,
}
"""What makes each layout's table from a file's columns, where they are not simply taken as they stand."""
_DEVIATIONS = {
    layout: f"This file holds deviations from {form}, and not radii. Load it as {layout}, with measured diameters."
    for layout, form in (("roundness", "a circle"), ("straightness", "a straight line"))
}
_MISTAKEN = {
    "cross_float": {
        "bench_sheet": "This file is a bench sheet: it names the pieces. Load it as one, with the mass sets."
    },
    "bench_sheet": {"cross_float": "This file gives each load as a mass. Load it as a cross-float with total loads."},
    "mass_set": {"marked_weights": "These weights are marked in pressure, with no mass. Load them as marked weights."},
    "traces": _DEVIATIONS,
    "profile": _DEVIATIONS | {"traces": "This file has the radii of one part. Load it as that part's traces."},
}
"""The layouts that a refused file may really have, and what to say then."""


@dataclass
class Reading:
    """How a file was read, as far as that went. `table` is None if there is an `error`."""

    table: Table | None = None
    error: str = ""
    description: str = ""
    sheets: list[str] = field(default_factory=list)
    sheet: str = ""
    headings: list[str] = field(default_factory=list)
    preview: list[list[str]] = field(default_factory=list)
    sources: list[Source] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    simulated: bool = False  # a title above the data says so, as that of a downloaded template may
    columns: tuple[Column, ...] = ()  # those that may be chosen: the layout's own, and those folded into them
    complete: bool = False  # every column that is needed was found, even if its cells are bad
    units: dict[str, str] = field(default_factory=dict)  # the unit in which the file has each column
    reference: str = ""  # "gauge" or "absolute", if the file says which its pressures are


def read(
    path: str | os.PathLike[str],
    layout: str,
    *,
    columns: Mapping[str, str | int | None] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Table:
    """The columns of a CSV, TSV, text, xlsx, xls or ods file, in SI. docs/tables.md lists the layouts.

    The options say what the file leaves unsaid: `columns` maps a name to a heading or to an index from 0 (or None,
    to leave an optional one out), `units` a name to its unit, and `decimal` is "." or ",". An
    ambiguous file or a bad cell raises InputError. A row or a column of numbers that is passed over warns, and so
    does anything that had to be assumed.
    """
    try:
        with Path(path).open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    reading = inspect(data, layout, columns=columns, units=units, sheet=sheet, decimal=decimal, encoding=encoding)
    if reading.table is None:
        raise InputError(reading.error)
    passed = [f"Row {number} is not taken as data: {text[:80]}" for number, text, numbers in reading.skipped if numbers]
    for message in passed[:20] + reading.notes:
        warnings.warn(message, stacklevel=2)
    return rows_in_si(reading.table)


def inspect(
    data: bytes, layout: str, *, sheet: str | int | None = None, encoding: str | None = None, **options: Any
) -> Reading:
    """As `read`, from bytes, but it reports and does not raise. Rows with units of their own keep them."""
    layout_columns(layout)
    reading = Reading()
    try:
        if len(data) > MOST_BYTES:
            raise InputError(f"The file is larger than the limit of {MOST_BYTES // 10**6} MB.")
        if not data.strip():
            raise InputError("The file is empty.")
        if is_workbook(data):
            fill = partial(_fill, layout=layout, **options)
            return read_sheets(data, sheet, Reading, fill, options.get("decimal"))
        text, used = decode(data, encoding)
        doubtful = not encoding and (not used.startswith("utf") or "\ufffd" in text)
        # With one emoji a text takes four bytes a letter, so each form of it goes as soon as the next is made.
        lines = text_lines(text := with_symbols(text))
        del text
        grid = text_grid(lines, f"Text ({used})")
        del lines
        _fill(reading, grid, layout, **options)
        if doubtful and not _names(reading).isascii():
            reading.notes.append(f"The file's encoding is in doubt, and was taken as {used}. Check its names.")
    except InputError as error:
        reading.error = str(error)
    return reading


def _names(reading: Reading) -> str:
    """The text that a wrong code page could spoil unnoticed: names in cells, and headings that were not understood."""
    taken = {source.index for source in reading.sources}
    unused = [re.sub("[µ°²³]", "", text) for index, text in enumerate(reading.headings) if index not in taken]
    return "".join(
        [*unused, *(name for column in (reading.table or {}).values() if column.dtype == object for name in column)]
    )


def _fill(reading: Reading, grid: Grid, layout: str, **options: Any) -> None:
    try:
        _fill_as(reading, grid, layout, **options)
    except InputError as error:
        for other, verdict in _MISTAKEN.get(layout, {}).items():
            with suppress(InputError):
                _fill_as(trial := Reading(), grid, other, decimal=options.get("decimal"))
                needed = {source.index for source in reading.sources if source.column.required}
                if not reading.complete or needed <= {source.index for source in trial.sources}:
                    error = InputError(verdict if reading.complete else f"{verdict} {error}")
                    break
        raise error from None


def _fill_as(
    reading: Reading,
    grid: Grid,
    layout: str,
    columns: Mapping[str, Any] | None = None,
    units: Mapping[str, str] | None = None,
    decimal: str | None = None,
) -> None:
    check.one_of("decimal mark", decimal, (None, ".", ","))
    reading.description, reading.columns = grid.description, form_columns(layout)
    header = _headers.find(grid, form_columns(layout), columns or {})
    above = [" ".join(map(str, row[:50])) for row in grid.rows[: header.start]]
    reading.simulated = any("simulated" in line.casefold() for line in above)
    reading.headings = [header.label(i) for i in range(header.width)]
    reading.preview = [
        [str(cell)[:40] for cell in row[: header.width]] for row in grid.rows[header.start : header.start + 3]
    ]
    contents = survey(grid, header)
    chosen = assign(header, contents, form_columns(layout), columns or {}, units or {})
    reading.sources, reading.complete = chosen.sources, chosen.complete
    if chosen.problems:
        raise InputError(" ".join(chosen.problems))
    data, reading.skipped = data_rows(grid, header, reading.sources)
    if (count := len(data) * sum(source.column.bare for source in reading.sources)) > MOST_ROWS:
        raise InputError(f"The columns side by side have {count} values; the limit is {MOST_ROWS}.")
    found = Found(
        Cells(grid, data, reading.sources, decimal),
        list(reading.sources),
        "\n".join([*above[: header.top], *(row.text for row in reading.skipped[:50])]),
        all(map(str.isupper, filter(None, reading.headings))),
    )
    names = [column.name for column in layout_columns(layout)]
    if layout in _FOLDS:
        table = _FOLDS[layout](found)
    else:
        table = _uncertainties.budget(found, names) if "u" in names else found.columns(*names)
    reading.reference = found.reference()
    reading.sources = [found.taken[source.index] for source in found.sources if source.index in found.taken]
    reading.units = found.units
    reading.notes += chosen.notes + found.notes
    reading.notes += unused(header, contents, {*found.taken, *found.settled, *chosen.declined})
    reading.notes += asides(found, grid, header, contents, data)
    comma = ", decimal commas" * (found.cells.marks == {","})
    reading.description += f"{comma}: {row_count(table)} rows of data, from row {grid.number(data[0])}"
    reading.table = {name: table[name] for name in names if name in table}
