"""The sheet as it stands, and what became of every cell in it."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from pgnb.tables._grid import Grid, is_number
from pgnb.tables._headers import MOST_COLUMNS, RULE, Header
from pgnb.tables._rows import cell_text, filled
from pgnb.tables._sheets import runs
from pgnb.tables._sources import place
from pgnb.tables._survey import CLOCK, NOTHING, Contents

PAGE = 100


class UnusedWarning(UserWarning):
    """A file has labels, remarks or lines of text that play no part."""


class Line(NamedTuple):
    """A row of the file. Its `kind` is "data", "headings", "aside", "blank", or "other" for another data set's."""

    number: int
    cells: list[str]
    kind: str
    data_set: str


@dataclass
class Unused:
    """The rows, by their numbers, and the columns, by their indices, that hold something and play no part.

    `titles` stand above the data and are not like it. `counters` are columns that only number the rows or say up and
    down, and `labels` are those whose text changes from row to row, which may mean that the rows are unlike.
    """

    titles: list[int] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    above: list[int] = field(default_factory=list)  # those of the `rows` that stand above the data
    counters: list[int] = field(default_factory=list)
    labels: list[int] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)


@dataclass
class Account:
    """What the reader has made of a grid so far. `names` are the data sets of the `data` rows, if it has several."""

    grid: Grid
    header: Header | None = None
    data: list[int] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    chosen: str | None = None
    parts: list["Account"] = field(default_factory=list)  # of the tables on the sheet, if each has its own headings

    def lines(self, first: int) -> list[Line]:
        """A page of rows, from this index."""
        if self.parts:
            found = {line.number: line for line in replace(self, parts=[]).lines(first)}
            found |= {line.number: line for part in self.parts for line in part.lines(first) if line.kind != "blank"}
            return list(found.values())
        header, lines = self.header, []
        names = dict(zip(self.data, self.names or [""] * len(self.data), strict=True))
        headings = dict(zip(header.lines, header.rows, strict=True)) if header else {}
        for index, row in enumerate(self.grid.rows[first : first + PAGE], first):
            cells = headings[index] if index in headings and self.grid.lines else row[:MOST_COLUMNS]
            if index in headings:
                kind = "headings"
            elif index in names:
                kind = "data" if self.chosen in (None, names[index]) else "other"
            elif not filled(row):
                kind = "blank"
            else:  # where no rows were settled, all under the headings still might be data
                kind = "data" if header and not self.data and index >= header.start else "aside"
            texts = [cell_text(cell)[:200] for cell in cells]
            lines.append(Line(self.grid.number(index), texts, kind, names.get(index, "")))
        return lines

    def unused(self, contents: list[Contents], columns: set[int], lines: set[int]) -> Unused:
        """All but the `columns` that were read or are named in a note, and the `lines` that were followed."""
        assert self.header
        grid, header, found = self.grid, self.header, Unused()
        rows = [grid.rows[index] for index in self.data]
        headings = {"".join("".join(row).split()) for row in header.rows}
        for index in sorted(set(range(len(grid.rows))) - {*self.data, *header.lines, *lines}):
            cells = filled(grid.rows[index])
            whole = "".join("".join(cells).split())
            if not RULE.fullmatch(whole) and whole not in headings:
                is_title = index < self.data[0] and sum(map(is_number, cells)) < 2
                (found.titles if is_title else found.rows).append(grid.number(index))
        found.above = [number for number in found.rows if number < grid.number(self.data[0])]
        for index in sorted(set(range(min(max(map(len, rows)), MOST_COLUMNS))) - columns):
            cells = list(dict.fromkeys(row[index] for row in rows if index < len(row)))
            texts = {text for text in map(cell_text, cells) if not NOTHING.fullmatch(text)}
            if not texts:
                continue
            counts = index < len(contents) and contents[index].counting and len(texts) == len(rows)
            if (counts and all(map(str.isdecimal, texts))) or {text.casefold() for text in texts} == {"up", "down"}:
                found.counters.append(index)
            elif len(cells) > 1 and not all(is_number(text) or CLOCK.fullmatch(text) for text in texts):
                found.labels.append(index)
            else:
                found.columns.append(index)
        return found


def not_used(rows: list[int], columns: list[int], headings: list[str]) -> str:
    """Such as "Not used: rows 1 and 2; column 4 (“Remarks”)."."""
    parts = [f"{'rows' if len(rows) > 1 else 'row'} {runs(sorted(rows), str, most=20)}"] if rows else []
    parts += [place(index, headings[index] if index < len(headings) else "") for index in sorted(columns)[:20]]
    parts += [f"{len(columns) - 20} more columns"] if len(columns) > 20 else []
    return f"Not used: {'; '.join(parts)}." if parts else ""
