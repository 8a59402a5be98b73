"""Writing tables. Text stays text: no cell becomes a formula in a spreadsheet."""

import csv
import io
import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from pgnb import _checks as check
from pgnb._stored import plain
from pgnb.tables._guard import guarded
from pgnb.tables._layouts import as_table, layout_columns

Rows = Iterable[Sequence[Any]]
_MOST_TEXT, _MOST_NAME = 32_767, 31  # Excel's limits, in units of UTF-16


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return float(f"{value:.15g}") if math.isfinite(value) else str(value)
    return re.sub(r"[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]", "\ufffd", value) if isinstance(value, str) else value


def to_csv(rows: Rows) -> bytes:
    """UTF-8 with a byte-order mark, which Excel needs. An apostrophe guards text that starts like a formula."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)  # quoted, so that no separator can split a text
    for row in rows:
        cells = map(_cell, row)
        writer.writerow(guarded(c) if isinstance(c, str) else c for c in cells)
    return text.getvalue().encode("utf-8-sig")


def _escaped(value: Any) -> Any:
    """Text with what XML would lose or refuse written as _xHHHH_ (ECMA-376, part 1, section 22.9.2.19)."""
    if not isinstance(value, str):
        return value
    text = re.sub("[\r\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})", lambda found: f"_x{ord(found[0]):04X}_", value)
    if len(text.encode("utf-16-le")) > 2 * _MOST_TEXT:
        raise check.InputError(
            f"The text “{value[:30]}…” is longer than the {_MOST_TEXT} characters that a cell of xlsx holds. Use CSV."
        )
    return text


def _sheet_name(name: str, taken: list[str]) -> str:
    """The nearest name that Excel accepts and no other sheet has."""
    name = re.sub(r"[\\/*?:\[\]\s]|_(?=x[0-9A-Fa-f]{4}_)", " ", plain(name)).strip("' ") or "Sheet"
    used = {"history", *(other.casefold() for other in taken)}  # Excel keeps "History" for itself
    endings = ("", *(f" ({number})" for number in range(2, len(used) + 2)))
    cut = (name.encode("utf-16-le")[: 2 * (_MOST_NAME - len(end))].decode("utf-16-le", "ignore") for end in endings)
    options = (start.rstrip("' ") + end for start, end in zip(cut, endings, strict=True))
    return next(option for option in options if option.casefold() not in used)


def to_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    # Any refusal comes before a sheet is begun, since openpyxl would leave its temporary file behind.
    escaped = {name: [[_escaped(_cell(value)) for value in row] for row in rows] for name, rows in sheets.items()}
    book = Workbook(write_only=True)
    for name, rows in escaped.items():
        sheet = book.create_sheet(_sheet_name(name, book.sheetnames))
        for letter in "ABCDEFGHIJK":
            sheet.column_dimensions[letter].width = 34 if letter == "A" else 18
        for cells in rows:
            for index, value in enumerate(cells):
                if isinstance(value, str):
                    cells[index] = WriteOnlyCell(sheet, value)
                    cells[index].data_type = "s"
            sheet.append(cells)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def template(layout: str, table: Mapping[str, Any], title: str = "") -> list[Sequence[Any]]:
    """A table as rows under headings with units, in the form that `read` takes back."""
    data = as_table(layout, table)
    columns = [column for column in layout_columns(layout) if column.name in data]
    values = [(c.scale.from_si(data[c.name]) if c.kind == "number" else data[c.name]).tolist() for c in columns]
    return [*([[f"# {title}"]] if title else []), [column.heading for column in columns], *zip(*values, strict=True)]


def write(path: str | os.PathLike[str], layout: str, table: Mapping[str, Any], *, title: str = "") -> None:
    """Save a table of SI values as .csv or .xlsx, with units in its headings."""
    suffix = Path(path).suffix.lower()
    check.one_of("file's extension", suffix, (".csv", ".xlsx"))
    rows = template(layout, table, title)
    Path(path).write_bytes(to_csv(rows) if suffix == ".csv" else to_xlsx({layout: rows}))
