"""A device's sheet that is not one table down the page: points across it, or tables with headings of their own."""

from dataclasses import replace
from itertools import pairwise, zip_longest
from typing import NamedTuple

from pgnb.tables._forms import Wanted
from pgnb.tables._grid import SAMPLE, Grid, is_number
from pgnb.tables._headers import MOST_COLUMNS, Header
from pgnb.tables._headings import might_name
from pgnb.tables._rows import SUMMARY, cell_text, filled


class Block(NamedTuple):
    """A table with its titles: the rows from `first` up to `end`, in a grid whose other rows are empty."""

    first: int
    end: int
    grid: Grid


def _names(form: tuple[Wanted, ...], name: str, texts: list[str]) -> set[int]:
    column = next(column for column in form if column.name == name)
    return {place for place, text in enumerate(texts[:40]) if text and might_name(column, text)}


def _are_headings(form: tuple[Wanted, ...], texts: list[str]) -> bool:
    references, readings = _names(form, "reference", texts), _names(form, "reading", texts)
    return bool(references and readings) and len(references | readings) > 1


def turned(grid: Grid, form: tuple[Wanted, ...]) -> Grid | None:
    """The grid with its rows as columns, if each row of numbers begins with its heading."""
    if len(grid.rows) > 50:
        return None
    rows = [row for row in grid.rows if sum(map(is_number, row[:MOST_COLUMNS])) > 2]
    firsts = [filled(row)[0] for row in rows]
    if any(map(is_number, firsts)) or len(set(firsts)) < len(firsts):
        return None
    texts = [text for row in grid.rows if row not in rows for text in filled(row)]
    if not _are_headings(form, firsts) or _are_headings(form, texts) or max(map(len, grid.rows)) > SAMPLE:
        return None
    titles = [[" ".join(filled(row))] for row in grid.rows if row not in rows and filled(row)]
    columns = [list(column) for column in zip_longest(*rows, fillvalue="")]
    return Grid([*titles, *columns], f"{grid.description}, turned so that its rows are columns")


def blocks(grid: Grid, header: Header, form: tuple[Wanted, ...], kinds: dict[int, str]) -> list[Block]:
    """The tables of a sheet in which headings come again with another order, unit or name. Else there are none."""
    if grid.lines or not header.lines:
        return []
    own = [filled(grid.rows[index]) for index in header.lines]
    main, cuts = own[header.main], []
    last = min(len(grid.rows), SAMPLE) - 1
    for index in range(header.start + 1, last):
        cells = filled(grid.rows[index])
        if len(cells) < 2 or any(map(is_number, cells)) or kinds.get(index) in ("aside", "data"):
            continue
        top = index - header.main
        again = [filled(row) for row in grid.rows[top : top + len(own)]]
        alike = len(cells) == len(main) and any(a == b for a, b in zip(cells, main, strict=True))
        if again == own or SUMMARY.fullmatch(cells[0]) or not (alike or _are_headings(form, cells)):
            continue
        if cells == main and any(is_number(cell) for row in again for cell in row):
            continue  # only the names are repeated, as over a new page
        if any(is_number(cell) for row in grid.rows[index + 1 : index + 4] for cell in row[:MOST_COLUMNS]):
            cuts.append(_after_last_numbers(grid, index))
    edges = sorted({0, *cuts, len(grid.rows)})
    return [
        Block(first, end, replace(grid, rows=[[] for _ in range(first)] + grid.rows[first:end]))
        for first, end in (pairwise(edges) if cuts else ())
    ]


def _after_last_numbers(grid: Grid, index: int) -> int:
    """The lines between two tables are the titles of the second."""
    while index and sum(map(is_number, grid.rows[index - 1][:MOST_COLUMNS])) < 2:
        index -= 1
    return index


def titles(block: Block, header: Header) -> list[str]:
    rows = block.grid.rows[block.first : header.lines[0] if header.lines else header.start]
    return [" ".join(map(cell_text, cells))[:120].strip("#:*=- ") for row in rows if (cells := filled(row))]
