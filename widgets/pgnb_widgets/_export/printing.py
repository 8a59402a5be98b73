"""Tables set to fit a printed page, which cannot scroll."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from pgnb.tables import SUPERSCRIPTS
from pgnb_widgets._model.content import Sheet

PAGE = 493
"""The width between the margins of A4, in points. Letter is wider."""
_LARGEST, _SMALLEST = 8.5, 7.0  # the size of the type, in points
_LETTER, _PADDING = 0.57, 1.0  # in ems
_SHORT, _LONGEST_WORD, _LONGEST_NUMBER = 8, 14, 26
_NUMBER = re.compile(rf"[-+−±]?[\d∞][\d.()×{SUPERSCRIPTS}]*( \S{{1,8}})?|–")


class Column(NamedTuple):
    """`least` is its least width, in ems. Only one with no `kind` wraps: the others are "row", "n" and "short"."""

    heading: str
    kind: str
    least: float


class Printed(NamedTuple):
    """`size` is that of the type, in points. `marked` rows stand out, and `note` says what was left out."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    size: float
    marked: Collection[int]
    note: str


def _column(heading: str, cells: Sequence[str]) -> Column:
    longest = max(map(len, cells), default=0)
    numbers = 0 < longest <= _LONGEST_NUMBER and all(_NUMBER.fullmatch(cell.rstrip()) for cell in cells if cell)
    word = min(max(map(len, heading.split()), default=0), _LONGEST_WORD)
    kind = "n" if numbers else "short" * (longest <= _SHORT)
    kind = "row" if numbers and heading == "row" else kind
    return Column(heading, kind, _LETTER * max(word, longest if numbers else min(longest, _LONGEST_WORD + 4)))


def _width(columns: Sequence[Column]) -> float:
    return sum(column.least + _PADDING for column in columns)


def fitted(sheet: Sheet, marked: Collection[int] = (), note: str = "") -> list[Printed]:
    """The table in type as large as fits. One that is still too wide is split, and each part has the first column."""
    rows = [[*row, *[""] * (len(sheet.header) - len(row))] for row in sheet.rows]
    columns = [_column(heading, [row[place] for row in rows]) for place, heading in enumerate(sheet.header)]
    parts = [[0]]
    for place in range(1, len(columns)):
        if _width([columns[i] for i in (*parts[-1], place)]) * _SMALLEST > PAGE:
            parts.append([0])
        parts[-1].append(place)
    found = []
    for part in parts:
        chosen = [columns[i] for i in part]
        title = sheet.title if part is parts[0] else f"{sheet.title}, continued".removeprefix(", ")
        cells = [[row[i] for i in part] for row in rows]
        found.append(Printed(title, chosen, cells, min(PAGE / _width(chosen), _LARGEST), marked, note))
    return found


def aligned(cells: Sequence[str]) -> Sequence[str]:
    """Numbers padded with spaces as wide as a digit or a point, so that their decimal points line up."""
    if not all(re.fullmatch(r"−?\d+(\.\d+)?", cell) for cell in cells):
        return cells
    places = [len(cell.partition(".")[2]) for cell in cells]
    most = max(places, default=0)
    return [
        cell + "\u2008" * (most > own == 0) + "\u2007" * (most - own) for cell, own in zip(cells, places, strict=True)
    ]


def folded(sheet: Sheet) -> Sheet:
    """A long, narrow table as blocks side by side. Its first column must number the rows."""
    columns = [_column(heading, [row[place] for row in sheet.rows]) for place, heading in enumerate(sheet.header)]
    blocks = min(int(PAGE / _LARGEST / (_width(columns) + 1)), len(sheet.rows) // 15)
    if blocks < 2:
        return sheet
    depth = -(-len(sheet.rows) // blocks)
    rows = [[cell for row in sheet.rows[start::depth] for cell in row] for start in range(depth)]
    return Sheet(sheet.title, list(sheet.header) * blocks, rows)
