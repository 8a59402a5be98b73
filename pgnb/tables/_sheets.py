"""Which sheet of a workbook holds the table, and what there is to say about it."""

import re
from collections.abc import Callable, Iterable
from typing import Any, Protocol, TypeVar

from pgnb import _checks as check
from pgnb._checks import InputError
from pgnb.tables._grid import Grid, is_number
from pgnb.tables._workbooks import Book, Sheet, TooLarge, open_book, without_points

MOST_SEARCHED = 50


class _Reading(Protocol):
    table: Any
    error: str
    complete: bool
    sheets: list[str]
    sheet: str
    headings: list[str]
    sources: list[Any]
    notes: list[str]


R = TypeVar("R", bound=_Reading)


def read_sheets(
    data: bytes,
    sheet: str | int | None,
    new: Callable[..., R],
    fill: Callable[[R, Grid], None],
    together: Callable[[list[R]], R | None],
    decimal: str | None = None,
) -> R:
    """The reading of the sheet asked for, or of the one that fits.

    `new` makes a reading, and `fill` completes it. Where several sheets fit, `together` may make one reading of them.
    """
    book = open_book(data)

    def read(names: Iterable[str]) -> list[R]:
        return [_sheet(book, new(sheets=book.sheets, sheet=name), fill, decimal) for name in names]

    visible = [name for name in book.sheets if name not in book.hidden]
    hidden = [name for name in book.sheets if name in book.hidden]
    try:
        if isinstance(sheet, int):
            check.one_of("index of the sheet", sheet, range(len(book.sheets)))
            sheet = book.sheets[sheet]
        if sheet is not None:
            check.one_of("sheet", sheet, book.sheets)
            return read([sheet])[0]
        tried = read(visible[:MOST_SEARCHED])
        if not any(one.headings for one in tried):  # no visible sheet has a number
            tried += read(hidden[: MOST_SEARCHED - len(tried)])
    except InputError as error:
        return new(sheets=book.sheets, error=str(error))
    likely = [one for one in tried if one.complete]
    reading = max(
        likely or tried,
        key=lambda one: (len(one.sources), len(one.headings)),
        default=new(error="The workbook has no sheets."),
    )
    if len(likely) > 1 and (whole := together(likely)):
        reading = whole
    elif len(likely) > 1:
        reading.error = f"The sheets {_listed(f'“{one.sheet}”' for one in likely)} each hold such a table. Choose one."
        reading.table, reading.sheet, reading.notes = None, "", []
    if len(tried) == MOST_SEARCHED < (len(book.sheets) if reading.error else len(visible)):
        cut = f"Only the first {MOST_SEARCHED} of {len(book.sheets)} sheets were searched. A later one can be chosen."
        if reading.error:
            reading.error += " " + cut
        else:
            reading.notes.append(cut)
    if hidden and not likely and len(tried) <= len(visible):
        reading.error += f" Hidden sheets were not searched, but can be chosen: {_listed(f'“{n}”' for n in hidden)}."
    return reading


def _sheet(book: Book, reading: R, fill: Callable[[R, Grid], None], decimal: str | None) -> R:
    try:
        sheet = book.sheet(reading.sheet)
        if reading.sheet in book.hidden:
            reading.notes.append(f"The sheet “{reading.sheet}” is hidden in the workbook. Check that it is the one.")
        reading.notes += _notes(sheet)
        if book.struck:
            reading.notes.append("The workbook has a struck-through font. Cells that use it are read like the rest.")
        if sheet.shown and (decimal == "," or _has_commas(sheet)):
            without_points(sheet.rows)
        fill(reading, Grid(sheet.rows, f"Sheet “{reading.sheet}”"))
        for source in reading.sources if book.symbol_font else ():
            if not source.unit_given and re.search(r"\bm[gmP]", source.unit):
                raise InputError(
                    f"The workbook uses the Symbol font, in which m is shown as µ, so the unit of {source.place} "
                    "is in doubt. Set its unit."
                )
    except TooLarge:
        raise
    except InputError as error:
        reading.table, reading.error = None, str(error)
    return reading


def _has_commas(sheet: Sheet) -> bool:
    return any(type(cell) is str and "," in cell and is_number(cell) for row in sheet.rows for cell in row)


def _notes(sheet: Sheet) -> list[str]:
    notes = []
    rows = [i + 1 for i, (hidden, row) in enumerate(zip(sheet.hidden_rows, sheet.rows, strict=False)) if hidden and row]
    if rows:
        notes.append(
            f"Rows that are hidden or filtered out are read like the rest: {runs(rows, str)}. "
            "To leave one out, delete it."
        )
    marks = sheet.hidden_columns[: max(map(len, sheet.rows), default=0)]
    columns = [i + 1 for i, hidden in enumerate(marks) if hidden and any(row and row[i] != "" for row in sheet.rows)]
    if columns:
        notes.append(f"Columns that are hidden are read like the rest: {runs(columns, _letters)}.")
    if sheet.scaled:
        notes.append("A number format shows some cells in thousands or millions. They are read as shown, not as typed.")
    if sheet.unsaved_formulas:
        notes.append("Some formulas have no saved value and count as empty. Open and save the workbook.")
    return notes


def _letters(column: int) -> str:
    return _letters((column - 1) // 26) + chr(65 + (column - 1) % 26) if column else ""


def runs(numbers: list[int], name: Callable[[int], str], most: int = 10) -> str:
    """Such as "3, 5 to 9"."""
    given = set(numbers)
    ends = zip((n for n in numbers if n - 1 not in given), (n for n in numbers if n + 1 not in given), strict=True)
    return _listed((name(first) if first == last else f"{name(first)} to {name(last)}" for first, last in ends), most)


def _listed(items: Iterable[str], most: int = 10) -> str:
    names = list(items)
    return ", ".join(names[:most]) + (" and more" if len(names) > most else "")
