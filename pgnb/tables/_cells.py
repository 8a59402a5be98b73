"""From the rows of data to columns of values."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pgnb._checks import InputError
from pgnb.tables._grid import SAMPLE, Grid
from pgnb.tables._guard import unguarded
from pgnb.tables._headings import PLUS_MINUS, UNCERTAINTIES
from pgnb.tables._layouts import Column
from pgnb.tables._numbers import decimal_marks, split
from pgnb.tables._rows import cell_text
from pgnb.tables._sources import Source
from pgnb.tables._survey import NOTHING
from pgnb.tables._workbooks import Shown, with_symbols

Rows: TypeAlias = slice | list[int]
_DASH = re.compile(r"[-–—]*")
_SECOND_PIECE = re.compile(r" ?[*•·●∙]+(?! ?\d)|(?<=\d)['′]+(?!\d)")  # as in 20*, beside another piece of 20
FLAGS = dict.fromkeys("yes y true 1 x ✓ on ja wahr oui vrai".split(), True)
FLAGS |= dict.fromkeys("no n false 0 off nein falsch non faux".split(), False)
_CHOICES = {"gaussian": "normal", "gauss": "normal", "t": "normal", "uniform": "rectangular", "rect": "rectangular"}
_CHOICES |= {"square": "rectangular", "triangle": "triangular", "u-shaped": "arcsine", "u": "arcsine"}
_CHOICES |= {"independent": "constant", "dependent": "proportional", "type a": "a", "type b": "b"}
_CHOICES |= dict.fromkeys(("r", "rechteck", "rechteckverteilung", "gleichverteilung", "rectangulaire"), "rectangular")
_CHOICES |= dict.fromkeys(("n", "normalverteilung", "normale", "gaussienne"), "normal")
_CHOICES |= dict.fromkeys(("dreieck", "dreieckverteilung", "triangulaire"), "triangular")
_CHOICES |= {"uniforme": "rectangular", "u-förmig": "arcsine", "arcsinus": "arcsine"}
INFINITY = ("∞", "inf", "infinity", "infinite")


class Cells:
    """Reads the columns of the data rows, with one understanding of the decimal mark."""

    def __init__(self, grid: Grid, data: list[int], sources: list[Source], decimal: str | None) -> None:
        self._grid, self._data, self._given, self.size = grid, data, decimal, len(data)
        rows = [grid.rows[index] for index in data]
        self._cells = {s.index: [row[s.index] if s.index < len(row) else "" for row in rows] for s in sources}
        self._marks = {s.index: self._marks_in(self._cells[s.index]) for s in sources if s.column.kind == "number"}
        self.marks: set[str] = {decimal} if decimal else set().union(*self._marks.values())

    @staticmethod
    def _marks_in(cells: list[Any]) -> set[str]:
        texts = [cell for cell in cells if isinstance(cell, str)]
        marks, joined = decimal_marks(texts[:SAMPLE]), "".join(texts)
        return marks if len(marks) == 1 and not ("." in joined and "," in joined) else decimal_marks(set(texts))

    def texts(self, source: Source) -> list[str]:
        return [cell_text(cell) for cell in self._cells[source.index]]

    def fractions(self, source: Source) -> list[bool]:
        """Which cells hold a plain number that their format shows in per cent."""
        return [type(cell) is Shown and cell.endswith(" %") for cell in self._cells[source.index]]

    def words(self, source: Source) -> NDArray[Any]:
        """A column of text, choices or flags."""
        kind = bool if source.column.kind == "flag" else object
        return np.array(self.each(source, lambda text: word(source.column, text)), dtype=kind)

    def fail(self, source: Source, rows: Rows | int, problem: object) -> NoReturn:
        """Refuse a cell, the first of some cells, or the whole column."""
        problem = str(problem).rstrip(".")
        if isinstance(rows, slice):
            raise InputError(f"In {source.place}, {problem}.")
        raise InputError(f"Row {self.line(rows if isinstance(rows, int) else rows[0])}, {source.place}: {problem}.")

    def line(self, row: int) -> int:
        """The number in the file of a row of data."""
        return self._grid.number(self._data[row])

    def each(self, source: Source, read: Callable[[str], Any]) -> list[Any]:
        values, seen = [], {}
        for row, cell in enumerate(self._cells[source.index]):
            # Excel's own numbers have a point, whatever the text around them uses.
            text = f"{cell:.17e}" if type(cell) in (int, float) and source.column.kind == "number" else cell_text(cell)
            if text not in seen:
                try:
                    seen[text] = read(text)
                except InputError as error:
                    self.fail(source, row, error)
            values.append(seen[text])
        return values

    def stated(self, source: Source, others: Sequence[str] = ()) -> tuple[NDArray[Any], dict[str, Rows]]:
        """The numbers as they stand, and the rows that are in each unit. An empty cell is in none.

        A number's unit is the one after it, or else its heading's, or else the one that `others` has for its row.
        """
        cells, column = self._cells[source.index], source.column
        marks = self.marks if self._given else self._marks[source.index] or self.marks
        point = next(iter(marks)) if len(marks) == 1 else ""
        own = (split(cells[0]) or ({}, ""))[1] if isinstance(cells[0], str) else ""
        alike = own and column.name != "nominal" and all(isinstance(cell, str) and cell.endswith(own) for cell in cells)
        plain = _plain([cell[: -len(own)] for cell in cells] if alike else cells, point)
        if plain is not None and (own or source.unit or not len(others)):
            return plain, {own or source.unit: slice(None)}

        def read(text: str) -> tuple[float, str | None]:
            endless = column.blank == math.inf and text.casefold() in INFINITY
            not_read = column.name == "reading" and NOTHING.fullmatch(text)
            if column.when_empty is not None and (endless or not_read or _DASH.fullmatch(text)):
                return column.when_empty, None
            if column.name == "reference" and column.beside and text.casefold() in ("vent", "vented"):
                return 0.0, ""
            text = PLUS_MINUS.sub("", text, 1) if column.name in (*UNCERTAINTIES, "half_width") else text
            if column.name == "nominal" or (column.name == "mass" and source.says("nominal")):
                text = _SECOND_PIECE.sub("", text)
            parts = split(text.lstrip("'").removeprefix('="').removesuffix('"' if text[:1] == "=" else ""))
            if not parts:
                raise InputError(f"“{text[:40]}” is not a number" if text else "the cell is empty")
            options, unit = parts
            if len(set(options.values())) == 1 and (not self._given or point in options or "e" in text):
                return next(iter(options.values())), unit
            mark = point or ("." if not marks and "." in text and self._grid.separator != ";" else "")
            if mark not in options:
                readings = " or ".join(f"{value:g}" for value in options.values())
                cause = (
                    f"could be {readings}, and nothing in the file settles which" if not mark else "does not suit it"
                )
                raise InputError(f"“{text}” {cause}. Set the decimal mark")
            return options[mark], unit

        numbers, units = zip(*self.each(source, read), strict=True)
        groups = defaultdict[str, list[int]](list)
        for row, unit in enumerate(units):
            if unit is not None:
                groups[unit or source.unit or (others[row] if len(others) else "")].append(row)
        return np.array(numbers, dtype=float), dict(groups)


def _plain(cells: list[Any], point: str) -> NDArray[Any] | None:
    """The usual column, all bare numbers, read at once."""
    kinds = set(map(type, cells))
    if kinds == {str}:
        joined = "\n".join(cells)
        if re.search(rf"[^-+0-9eE{point} \n]", joined) or joined.count("\n") != len(cells) - 1:
            return None
        cells = joined.replace(",", ".").split("\n")
    elif not kinds <= {int, float}:
        return None
    try:
        values = np.array(cells, dtype=float)
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def word(column: Column, text: str) -> Any:
    """A cell of text, a choice or a flag. An error's message is a clause."""
    if not text:
        if column.when_empty is None:
            raise InputError("the cell is empty")
        return column.when_empty
    if len(text) > 20_000:
        raise InputError("the text is longer than 20000 characters")
    text = unicodedata.normalize("NFC", text.replace("\xa0", " "))
    folded = text.casefold().rstrip(".")
    if column.kind == "flag":
        if column.empty is not None and _DASH.fullmatch(text):
            return column.empty
        if folded not in FLAGS:
            raise InputError(f"“{text[:40]}” is neither yes nor no")
        return FLAGS[folded]
    if column.choices:
        for choice in column.choices:
            if choice.casefold() in (folded, _CHOICES.get(folded)):
                return choice
        raise InputError(f"“{text[:40]}” is not one of {', '.join(column.choices)}")
    return with_symbols(unguarded(text))
