"""Which of the rows under a header are data."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from pgnb._checks import InputError
from pgnb.tables._grid import SAMPLE, Grid, is_number
from pgnb.tables._headers import MOST_COLUMNS, PLACEHOLDER, RULE, Header
from pgnb.tables._headings import fits
from pgnb.tables._labels import INSTRUMENT, stage
from pgnb.tables._layouts import MOST_ROWS
from pgnb.tables._numbers import split
from pgnb.tables._sources import Source

SUMMARY = re.compile(
    r"(?i)(grand |sub)?(totals?|sum|summe|gesamt|mean|average|avg|median|min(imum)?|max(imum)?|count|"
    r"std\.? ?dev\w*|standard deviation|stdev|mittelwert|moyenne|somme)( mass)?\W*"
)
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]$|N/A$)|//|%|!")
ERROR = re.compile(r"#(?:[A-Z/0]+[!?]|N/A|NV)")
DATE = re.compile(r"\d{1,4}([-./])\d{1,2}\1\d{1,4}([ T][\d:]+)?")
_NAMED_UNIT = re.compile(r"(?i)(?:\b(?:in|en|units?:?) |[(\[])([^\s\d()\[\],.;][^\s()\[\],.;]{0,11})")
_STARTS = frozenset("0123456789")
_LETTER = re.compile(r"[^\W\d_eE]")


class Skipped(NamedTuple):
    """A row that is not taken as data. It is `notable` if it might have been."""

    number: int
    text: str
    notable: bool
    at: int  # its index in the grid


def cell_text(cell: Any) -> str:
    return cell.strip() if isinstance(cell, str) else f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def filled(row: list[Any]) -> list[str]:
    return [text for cell in row[:MOST_COLUMNS] if cell != "" and (text := cell_text(cell))]


def _count_numbers(row: list[Any]) -> int:
    return sum(times for cell, times in Counter(row).items() if is_number(cell))


class _Judge:
    """A row is set aside only if it is plainly no data. Any other is data, and a bad cell in it is an error."""

    def __init__(self, grid: Grid, header: Header, sources: list[Source]) -> None:
        required = [source for source in sources if source.column.required and source.column.empty != ""]
        self.spaced, self.width = bool(grid.lines), header.width
        self.required = len({source.column.name for source in required})
        self.numeric = {source.index: source.column for source in required if source.column.kind == "number"}
        self.named = [source.index for source in required if source.column.kind == "text"]
        self.names_first = any(source.index == 0 and source.column.kind == "text" for source in sources)
        self.headings = {"".join("".join(row).split()).lstrip("#") for row in header.rows}
        above = (filled(row) for row in grid.rows[: min(header.lines, default=0)])
        self.titles = {cells[0] for cells in above if len(cells) > 1 and not is_number(cells[0])}

    def plain(self, row: list[Any]) -> bool:
        """A quick test that most rows pass: full width, numbers where they belong, and no label such as "Total"."""
        if len(row) != self.width:
            return False
        for index in self.numeric:
            if type(row[index]) is not float and cell_text(row[index]).lstrip("+-")[:1] not in _STARTS:
                return False
        if 0 in self.numeric:
            return True
        first = cell_text(row[0]) or cell_text(row[1])
        return bool(first) and not (SUMMARY.fullmatch(first) or _COMMENT.match(first) or first.endswith(":"))

    def found(self, row: list[Any]) -> int:
        """How many of the quantities have a number. Of columns side by side, one is enough."""
        return len({column.name for i, column in self.numeric.items() if i < len(row) and is_number(row[i])})

    def starts_anew(self, line: str) -> bool:
        """Whether a line among the data speaks of another instrument or another unit for the rows below it."""
        units = _NAMED_UNIT.findall(line)
        return bool(INSTRUMENT.match(line)) or any(
            column.unit and fits(column, unit) for unit in units for column in self.numeric.values()
        )

    def kind(self, row: list[Any]) -> Literal["data", "blank", "aside", "footer"]:
        """A "footer" is set aside at the end of the table, and is a bad row of data anywhere else."""
        cells = filled(row)
        joined = "".join("".join(cells).split())
        ruled = len(joined) > 2 * len(cells) and RULE.fullmatch(joined)
        if not cells or ruled or joined.lstrip("#") in self.headings:
            return "blank"
        found, first = self.found(row), cells[0]
        whole = found == len({column.name for column in self.numeric.values()})
        numbered_piece = whole and self.names_first and re.fullmatch(r"(# ?\w{1,4}[ +,;]*)+", first[:60])
        if SUMMARY.fullmatch(first) or first.endswith(":") or (_COMMENT.match(first) and not numbered_piece):
            return "aside"
        if len(cells) == 1 and DATE.fullmatch(first):
            return "aside"
        over_a_block = first in self.titles or INSTRUMENT.match(first) or stage(first)[0] or first[:4].lower() == "temp"
        if over_a_block and not (whole or self.named) and (0 in self.numeric or not found):
            return "aside"
        if whole and not self.spaced:
            return "data"
        words = sum(not is_number(cell) and not PLACEHOLDER.fullmatch(cell) for cell in cells)
        if self.spaced and words > max(len(cells) - words, self.width - len(self.numeric)):
            return "data" if self.named and found else "aside"  # a sentence, unless it is a name with spaces
        if whole or not _LETTER.search(joined) or any(map(PLACEHOLDER.fullmatch, cells)):
            return "data"
        if len(cells) == 1 and not self.named:
            unit = (split(first) or ({}, ""))[1]
            return "data" if unit and any(fits(column, unit) for column in self.numeric.values()) else "aside"
        short = len(cells) < self.required
        return "footer" if words and ((short and not is_number(first)) or not (found or self.named)) else "data"


def data_rows(
    grid: Grid, header: Header, sources: list[Source], kinds: Mapping[int, str]
) -> tuple[list[int], list[Skipped]]:
    """The indices of the data rows, and the rows that were set aside. The user's `kinds` of row come first."""
    judge, data, aside, footers = _Judge(grid, header, sources), list[int](), list[int](), set()
    for index in range(header.start, len(grid.rows)):
        if not (row := grid.rows[index]) or kinds.get(index) == "headings":
            continue
        kind = kinds.get(index) or ("data" if judge.plain(row) else judge.kind(row))
        if kind != "blank":
            (aside if kind == "aside" else data).append(index)
        if kind == "footer":
            footers.add(index)
    while data and data[-1] in footers:
        aside.append(data.pop())
    if not data:
        raise InputError("No rows of numbers were found under the headings.")
    if len(data) > MOST_ROWS:
        raise InputError(f"The file has {len(data)} rows; the limit is {MOST_ROWS}.")
    skipped = []
    for index in sorted({*aside, *(i for i, kind in kinds.items() if kind == "aside")}):
        cells = filled(grid.rows[index])
        notable = len(cells) > 1 and judge.found(grid.rows[index]) > 0
        notable |= index in footers and (bool(judge.named) or len(cells) >= judge.required)
        notable |= data[0] < index < data[-1] and judge.starts_anew(" ".join(cells)[:200])
        skipped.append(Skipped(grid.number(index), " ".join(cells), notable, index))
    return data, skipped


def check_widths(grid: Grid, header: Header, data: list[int]) -> None:
    """A row with too many or too few cells would shift its numbers into the wrong columns."""
    if not grid.separator:
        return
    if grid.lines:
        unnamed = header.rows and not all(map(header.label, range(header.width)))
        for index in (i for i in data[:SAMPLE] if unnamed and re.search(r"(?<![\d.,])\d{1,3} \d{3}\b", grid.lines[i])):
            raise InputError(
                f"Row {grid.number(index)} has more numbers than there are headings. Is a space splitting one?"
            )
        counts = [_count_numbers(grid.rows[index]) for index in data[:SAMPLE]]
        usual = max(set(counts), key=counts.count)
        uneven = (i for i in data if len(grid.rows[i]) != header.width and _count_numbers(grid.rows[i]) != usual)
        cause = "has a cell too many or too few, and with only spaces between cells it is not clear which."
    else:
        named = max((i + 1 for i in range(header.width) if header.label(i)), default=header.width)
        named = named if grid.separator == "," else header.width
        uneven = (i for i in data if len(grid.rows[i]) > named and any(map(is_number, set(grid.rows[i][named:]))))
        cause = (
            "has more numbers than there are headings. Is a decimal comma or a thousands separator splitting a cell?"
        )
        if named == MOST_COLUMNS:
            cause = f"has numbers beyond the limit of {MOST_COLUMNS} columns. Leave out some columns."
    for index in uneven:
        raise InputError(f"Row {grid.number(index)} {cause}")
