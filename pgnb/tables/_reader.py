"""Reading a laboratory's file."""

import os
import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from pgnb import _checks as check
from pgnb._checks import InputError
from pgnb.tables import _headers
from pgnb.tables._cells import Cells
from pgnb.tables._grid import Grid, decode, text_grid
from pgnb.tables._inputs import rows_in_si
from pgnb.tables._layouts import Table, layout_columns, row_count
from pgnb.tables._mapping import Source, assign
from pgnb.tables._rows import Skipped, data_rows
from pgnb.tables._sheets import read_sheets
from pgnb.tables._workbooks import PRIVATE_SYMBOLS, is_workbook

MOST_BYTES = 20_000_000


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
    to leave an optional one out), `units` a name to its unit, and `decimal` is "." or ",". Nothing is guessed: an
    ambiguous file or a bad cell raises InputError. A row with numbers that is passed over, such as a total, warns.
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
            return read_sheets(data, sheet, layout, Reading, lambda one, grid: _fill(one, grid, layout, **options))
        text, used = decode(data, encoding)
        _fill(
            reading,
            text_grid(text if text.isascii() else text.translate(PRIVATE_SYMBOLS), f"Text ({used})"),
            layout,
            **options,
        )
        if not encoding and (not used.startswith("utf") or "\ufffd" in text) and not _names(reading).isascii():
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


def _fill(
    reading: Reading,
    grid: Grid,
    layout: str,
    columns: Mapping[str, Any] | None = None,
    units: Mapping[str, str] | None = None,
    decimal: str | None = None,
) -> None:
    check.one_of("decimal mark", decimal, (None, ".", ","))
    reading.description = grid.description
    header = _headers.find(grid, layout_columns(layout), columns or {})
    reading.simulated = "simulated" in str(grid.rows[: header.start]).casefold()
    reading.headings = [header.label(i) for i in range(header.width)]
    reading.preview = [
        [str(cell)[:40] for cell in row[: header.width]] for row in grid.rows[header.start : header.start + 3]
    ]
    reading.sources, problems = assign(header, layout_columns(layout), columns or {}, units or {})
    if problems:
        raise InputError(" ".join(problems))
    data, reading.skipped = data_rows(grid, header, reading.sources)
    cells = Cells(grid, data, reading.sources, decimal)
    found = []
    for source in reading.sources:
        try:
            if (values := cells.values(source)) is not None:
                found.append((source, values))
        except InputError as error:
            problems.append(str(error))
    if problems:
        raise InputError(" ".join(problems[:3]))
    table = {source.column.name: values for source, values in found}
    traces = [(source.label, values) for source, values in found if source.column.name == "radius"]
    if len(traces) > 1:
        table = {"position": np.tile(table["position"], len(traces)), "radius": np.concatenate([t[1] for t in traces])}
        table["angle"] = np.repeat(np.array([t[0] for t in traces], dtype=object), len(data))
    comma = ", decimal commas" * (cells.marks == {","})
    reading.description += f"{comma}: {row_count(table)} rows of data, from row {grid.number(data[0])}"
    reading.table = table
