"""Reading a laboratory's file."""

import os
import re
import warnings
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from pgnb._checks import InputError
from pgnb.device import Alternating
from pgnb.tables import _devices
from pgnb.tables._account import UnusedWarning, not_used
from pgnb.tables._filling import fill, together
from pgnb.tables._grid import decode, text_grid, text_lines
from pgnb.tables._inputs import rows_in_si
from pgnb.tables._layouts import Table, layout_columns
from pgnb.tables._reading import DEVICE, Reading, choose_one, chosen_name
from pgnb.tables._sheets import read_sheets
from pgnb.tables._workbooks import is_workbook, with_symbols

MOST_BYTES = 20_000_000


def read(
    path: str | os.PathLike[str],
    layout: str,
    *,
    columns: Mapping[str, str | int | None] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    data_set: str | int | None = None,
) -> Table:
    """The columns of a CSV, TSV, text, xlsx, xls or ods file, in SI. docs/tables.md lists the layouts.

    The options say what the file leaves unsaid: `columns` maps a name to a heading or to an index from 0 (or None,
    to leave an optional one out), `units` a name to its unit, and `decimal` is "." or ",". Of a file with several
    data sets, such as two gauges or as found and as left, `data_set` chooses one, by its name or its index from 0.
    An ambiguous file or a bad cell raises InputError. A row or a column that is passed over warns, and so does
    anything that had to be assumed.
    """
    try:
        with Path(path).open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    options: dict[str, Any] = {"columns": columns, "units": units, "decimal": decimal, "data_set": data_set}
    reading = inspect(data, layout, sheet=sheet, encoding=encoding, **options)
    if reading.table is None:
        raise InputError(reading.error)
    if "data_set" in reading.table:
        raise InputError(choose_one(reading.data_sets))
    notable = [row for row in reading.skipped if row.notable][:20]
    for message in [f"Row {row.number} is not taken as data: {row.text[:80]}" for row in notable] + reading.notes:
        warnings.warn(message, stacklevel=2)
    rows = sorted(set(reading.unused.rows) - {row.number for row in notable})
    if message := not_used(rows, reading.unused.labels + reading.unused.columns, reading.headings):
        warnings.warn(message, UnusedWarning, stacklevel=2)
    table = rows_in_si(reading.table)
    if "series" in table and "direction" not in table:
        table["series"] = table["series"].view(Alternating)
    return table


def inspect(
    data: bytes, layout: str, *, sheet: str | int | None = None, encoding: str | None = None, **options: Any
) -> Reading:
    """As `read`, from bytes, but it reports and does not raise. Rows with units of their own keep them.

    A device's data sets all stay in the table, unless one is chosen. More options are `choices`, which the user made on
    the sheet, and `first_row`, the index of the first of the `lines`.
    """
    layout_columns(layout)
    which = options.pop("data_set", None) if layout == DEVICE else None
    reading = _inspect(data, layout, sheet, encoding, options)
    if reading.table is not None and which is not None:
        try:
            reading.data_set = chosen_name(reading.data_sets, which)
        except InputError as error:
            return replace(reading, table=None, error=str(error))
        rows = reading.table["data_set"] == reading.data_set
        reading.table = _devices.without_idle_columns({name: values[rows] for name, values in reading.table.items()})
    return reading


def _inspect(
    data: bytes, layout: str, sheet: str | int | None, encoding: str | None, options: dict[str, Any]
) -> Reading:
    reading = Reading()
    try:
        if len(data) > MOST_BYTES:
            raise InputError(f"The file is larger than the limit of {MOST_BYTES // 10**6} MB.")
        if not data.strip():
            raise InputError("The file is empty.")
        if is_workbook(data):
            fill_sheet = partial(fill, layout=layout, **options)
            return read_sheets(
                data, sheet, Reading, fill_sheet, partial(_sheets_as_data_sets, layout), options.get("decimal")
            )
        text, used = decode(data, encoding)
        doubtful = not encoding and (not used.startswith("utf") or "\ufffd" in text)
        # With one emoji a text takes four bytes a letter, so each form of it goes as soon as the next is made.
        lines = text_lines(text := with_symbols(text))
        del text
        grid = text_grid(lines, f"Text ({used})")
        del lines
        fill(reading, grid, layout, **options)
        if doubtful and not _names(reading).isascii():
            reading.notes.append(f"The file's encoding is in doubt, and was taken as {used}. Check its names.")
    except InputError as error:
        reading.error = str(error)
    return reading


def _sheets_as_data_sets(layout: str, readings: list[Reading]) -> Reading | None:
    """A device's readings on several sheets of one form, such as "As found" and "As left", as one table."""
    first = readings[0]
    forms = {tuple((source.index, source.label) for source in one.sources) for one in readings}
    whole = together(readings, [one.sheet for one in readings]) if layout == DEVICE and len(forms) == 1 else None
    if whole is None:
        return None
    notes = [f"Sheet “{one.sheet}”: {note}" for one in readings for note in one.notes]
    for one in readings[1:]:
        rows = [*one.unused.rows, *(row.number for row in one.skipped)]
        if left := not_used(sorted(set(rows)), one.unused.labels + one.unused.columns, one.headings):
            notes.append(f"Sheet “{one.sheet}”: {left}")
    return replace(
        first,
        table=whole,
        sheet="",
        data_sets=list(dict.fromkeys(whole["data_set"])),
        notes=notes,
        simulated=any(one.simulated for one in readings),
        description=f"{len(readings)} sheets, each read like the first. {first.description}",
    )


def _names(reading: Reading) -> str:
    """The text that a wrong code page could spoil unnoticed: names in cells, and headings that were not understood."""
    taken = {source.index for source in reading.sources}
    unused = [re.sub("[µ°²³]", "", text) for index, text in enumerate(reading.headings) if index not in taken]
    return "".join(
        [*unused, *(name for column in (reading.table or {}).values() if column.dtype == object for name in column)]
    )
