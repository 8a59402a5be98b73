"""A document's results as CSV and xlsx. Numbers go in as numbers, unrounded; infinity, which xlsx lacks, as "inf"."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from pgnb import __version__
from pgnb.tables import SHOWN, SUPERSCRIPTS, to_csv, to_xlsx
from pgnb_widgets._export.contents import NOT_A_CERTIFICATE, Contents
from pgnb_widgets._model.content import Item, Sheet, Shown
from pgnb_widgets._model.document import Document

Lines = list[Sequence[Any]]
_PLAIN = str.maketrans(SUPERSCRIPTS + "−", "0123456789-+-")
_FIGURE = re.compile(rf"([-+−]?\d+(?:\.(\d+))?)(?:\(([\d.]+)\))?(?:×10([{SUPERSCRIPTS}]+))?(?: (.+))?")


def _split(cell: str, users: Collection[str]) -> tuple[Any, Any, str]:
    """A cell as its value, u and unit. Text that the user wrote, such as a piece called "5 kg", stays as it is."""
    if isinstance(cell, Shown):
        return cell.value, "" if cell.u is None else cell.u, cell.unit
    found = _FIGURE.fullmatch(cell)
    if not found or cell in users or (found[5] or "") not in SHOWN:
        return cell, "", ""
    digits, decimals, spread, power, unit = found.groups("")
    exponent = int(power.translate(_PLAIN) or 0)
    u = spread and float(f"{spread}e{exponent - len(decimals) * ('.' not in spread)}")
    return float(f"{digits.translate(_PLAIN)}e{exponent}"), u, unit


def _lines(sheet: Sheet, users: Collection[str]) -> Lines:
    """A column gains one for u, and one for the unit, if any of its cells has such a part."""
    rows = [[_split(cell, users) for cell in (*row, *[""] * (len(sheet.header) - len(row)))] for row in sheet.rows]
    kept = [
        (place, part)
        for place in range(len(sheet.header))
        for part in range(3)
        if not part or any(row[place][part] != "" for row in rows)
    ]
    header = [(sheet.header[place], "u", "unit")[part] for place, part in kept]
    return [header, *([row[place][part] for place, part in kept] for row in rows)]


def _tables(items: Sequence[Item], users: Collection[str]) -> Lines:
    unique = {repr(item): item for item in items if isinstance(item, Sheet)}
    return [line for sheet in unique.values() for line in ([sheet.title], *_lines(sheet, users), [])]


def _users_texts(contents: Contents) -> set[str]:
    cells = (cells for data in contents.data for cells in data.columns.values() if cells.dtype.kind in "OUT")
    return {text for column in cells for text in column.tolist()} | {
        text for text in contents.document.state.inputs.values() if isinstance(text, str)
    }


def _result(contents: Contents, users: Collection[str]) -> Lines:
    case = contents.case
    lines: Lines = [[f"{contents.document.title}, pgnb {__version__}" + ", from simulated data" * case.simulated]]
    lines.append(["quantity", "value", "u", "U", "unit", "k", "effective dof", "coverage"])
    for one in case.outcomes():
        b = one.budget
        sizes = (one.level(b.value), one.size(b.u), one.size(b.expanded))
        lines.append([one.name, *sizes, one.unit, b.k, b.dof, b.coverage])
    for name, text in case.headline.figures:
        value, u, unit = _split(text, users)
        lines.append([name, value, u, "", unit])
    remarks: Lines = [["Verdict", case.headline.verdict]] * bool(case.headline.verdict)
    remarks += [[contents.example]] * bool(contents.example)
    remarks += [["Assumed from an example", *pair] for pair in contents.assumed]
    remarks += [["Warning", text] for text in contents.warnings]
    lines += [[], *remarks] * bool(remarks)
    lines += [[], *contents.details, ["Date of report", contents.date], [NOT_A_CERTIFICATE]]
    if contents.records:
        lines += [[], ["record", "name", "serial number", "certificate", "dated"]]
    for role, record in contents.records:
        name = record.name + " (simulated)" * record.simulated
        lines.append([role, name, record.serial, record.certificate, record.date])
    return lines


def _book(contents: Contents, checked: Sequence[Item]) -> dict[str, Lines]:
    users = _users_texts(contents)
    book = {"Result": _result(contents, users)}
    for sheet in contents.case.budget_sheets():
        if sheet.title.startswith("Budget of ") or len(book) == 1:
            lines = book[f"Budget {len(book)} {sheet.title.removeprefix('Budget of ')}"] = _lines(sheet, users)
        else:
            lines += [[], [sheet.title], *_lines(sheet, users)]
    book["Inputs"] = [
        ("input", "value", "unit", "u", "unit of u", "as stated", "from"),
        *((e.title, e.value, e.unit, e.u, e.u_unit, e.stated, e.origin) for e in contents.entries),
    ]
    book["Tables"] = _tables([*contents.reported, *(item for tab in contents.tabs.values() for item in tab)], users)
    book["Monte Carlo check"] = _tables(checked, users) + [[text] for text in checked if isinstance(text, str)]
    return {name: lines for name, lines in book.items() if lines}


def csv(document: Document[Any], checked: Sequence[Item] = ()) -> bytes:
    book = _book(Contents(document), checked)
    return to_csv(line for name, lines in book.items() for line in ([f"# {name}"], *lines, []))


def xlsx(document: Document[Any], checked: Sequence[Item] = ()) -> bytes:
    """With the data too, each table in the form that loads again."""
    contents = Contents(document)
    book = _book(contents, checked)
    for data in contents.data:
        cells = zip(*(column.tolist() for column in data.columns.values()), strict=True)
        book[f"Data, {data.title}"] = [[f"# {data.origin}"], list(data.columns), *cells]
    return to_xlsx(book)
