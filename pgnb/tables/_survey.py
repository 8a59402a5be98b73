"""What a file's columns hold, whatever their headings say; and which columns of numbers are left unused."""

import re
from collections.abc import Collection
from functools import cache
from itertools import islice
from typing import NamedTuple

from pgnb.tables._glossary import meaning
from pgnb.tables._grid import Grid, is_number
from pgnb.tables._headers import Header
from pgnb.tables._numbers import split
from pgnb.tables._rows import DATE, SUMMARY, cell_text
from pgnb.tables._sources import place

NOTHING = re.compile(r"(?i)|[-–—]+|n/?a|n\.a\.")
CLOCK = re.compile(rf"{DATE.pattern}.*|\d\d?:\d\d.*|\d\d?[ -][^\W\d]{{3,9}}\.?[ -]\d{{2,4}}.*")
_INDICES = meaning(
    "no # n i point pt punkt messpunkt index idx run step row line zeile id serial sn item cycle series curve "
    "trace sample observation obs sequence seq date datum day year time timestamp zeit uhrzeit heure certificate "
    "name marking label note notes remark remarks comment comments bemerkung remarque"
)
_NOMINAL = meaning("nominal target setpoint set consigne")


class Contents(NamedTuple):
    """From the first cells of a column. `unit` is one that a cell has after its number."""

    empty: bool
    numeric: bool
    counting: bool
    unit: str


def survey(grid: Grid, header: Header) -> list[Contents]:
    headings = {cell for row in header.rows for cell in row}
    rows = list(filter(None, grid.rows[header.start :]))

    @cache
    def has_data(index: int) -> bool:
        return not SUMMARY.fullmatch(cell_text(rows[index][0])) and any(map(is_number, rows[index][: header.width]))

    found = []
    for i in range(header.width):
        filled = (
            text
            for index, row in enumerate(rows)
            if i < len(row) and row[i] != "" and not NOTHING.fullmatch(text := cell_text(row[i]))
            if has_data(index) and (text not in headings or is_number(text))
        )
        cells = list(islice(filled, 40))
        numbers = [part for cell in cells if not CLOCK.fullmatch(cell) and (part := split(cell))]
        first = int(cells[0] != "0") if cells else 0
        counting = len(cells) > 1 and cells == [str(n) for n in range(first, first + len(cells))]
        found.append(
            Contents(not cells, 2 * len(numbers) >= len(cells) > 0, counting, numbers[0][1] if numbers else "")
        )
    return found


def unused_numbers(header: Header, contents: list[Contents], settled: Collection[int]) -> list[int]:
    """The columns of numbers that play no part, other than indices, dates and nominal values."""
    left = []
    for i, held in enumerate(contents):
        label = header.label(i)
        said, measured = meaning(label[:120]), held.unit or re.search(r"[(\[]|/ ?\w\w", label)
        index = (said and said <= _INDICES) or (not measured and (held.counting or said & {"no", "id", "date"}))
        nominal = said & _NOMINAL and not said & {"deviation", "correction", "error"}
        nominal = nominal and not (said & _NOMINAL == {"set"} and said & {"mass", "weight"})  # "mass set temperature"
        if held.numeric and not (i in settled or index or nominal):
            left.append(i)
    return left


def of_unused_numbers(header: Header, columns: list[int]) -> list[str]:
    left = [place(i, header.label(i)).removeprefix("column ") for i in columns]
    if len(left) > 8:
        left[7:] = [f"{len(left) - 7} more"]
    if len(left) > 1:
        return [f"The numbers in columns {', '.join(left[:-1])} and {left[-1]} are not used."]
    return [f"The numbers in column {one} are not used." for one in left]
