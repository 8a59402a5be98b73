"""Which sheet of a workbook holds the table."""

import re
from collections.abc import Callable
from typing import Any, Protocol, TypeVar

from pgnb import _checks as check
from pgnb._checks import InputError
from pgnb.tables._grid import Grid
from pgnb.tables._layouts import layout_columns
from pgnb.tables._workbooks import PRIVATE_SYMBOLS, Workbook

MOST_SEARCHED = 50


class _Reading(Protocol):
    table: Any
    error: str
    sheets: list[str]
    sheet: str
    headings: list[str]
    sources: list[Any]
    notes: list[str]


R = TypeVar("R", bound=_Reading)


def read_sheets(
    data: bytes, sheet: str | int | None, layout: str, new: Callable[..., R], fill: Callable[[R, Grid], None]
) -> R:
    """The reading of the sheet asked for, or of the one that fits. `new` makes a reading, and `fill` completes it."""
    book = Workbook(data)
    try:
        if isinstance(sheet, int):
            check.one_of("index of the sheet", sheet, range(len(book.sheets)))
            sheet = book.sheets[sheet]
        if sheet is not None:
            check.one_of("sheet", sheet, book.sheets)
    except InputError as error:
        return new(sheets=book.sheets, error=str(error))
    names = book.sheets[:MOST_SEARCHED] if sheet is None else [sheet]
    tried = [_sheet(book, new(sheets=book.sheets, sheet=name), fill) for name in names]
    required = {column.name for column in layout_columns(layout) if column.required}
    likely = [one for one in tried if required <= {source.column.name for source in one.sources}]
    reading = max(
        likely or tried,
        key=lambda one: (len(one.sources), len(one.headings)),
        default=new(error="The workbook has no sheets."),
    )
    if len(likely) > 1:
        listed = ", ".join(f"“{one.sheet}”" for one in likely)
        reading.table, reading.sheet = None, ""
        reading.error = f"The sheets {listed} each hold such a table. Choose one."
    return reading


def _sheet(book: Workbook, reading: R, fill: Callable[[R, Grid], None]) -> R:
    try:
        rows = book.rows(reading.sheet)
        rows[:50] = [
            [cell.translate(PRIVATE_SYMBOLS) if isinstance(cell, str) else cell for cell in row] for row in rows[:50]
        ]
        fill(reading, Grid(rows, f"Sheet “{reading.sheet}”"))
        for source in reading.sources if book.symbol_font else ():
            if not source.unit_given and re.search(r"\bm[gmP]", source.unit):
                raise InputError(
                    f"The workbook uses the Symbol font, in which m is shown as µ, so the unit of {source.place} "
                    "is in doubt. Set its unit."
                )
    except InputError as error:
        reading.table, reading.error = None, str(error)
    if book.unsaved_formulas:
        reading.notes.append("Some formulas have no saved value and count as empty. Open and save the workbook.")
    return reading
