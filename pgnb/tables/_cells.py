"""From the rows of data to columns of values."""

import math
import re
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from pgnb._checks import InputError
from pgnb.tables._grid import SAMPLE, Grid
from pgnb.tables._layouts import Column
from pgnb.tables._mapping import Source
from pgnb.tables._numbers import decimal_marks, split
from pgnb.tables._rows import cell_text
from pgnb.tables._units import says_absolute, scale
from pgnb.tables._workbooks import PRIVATE_SYMBOLS

_FLAGS = dict.fromkeys(("yes", "y", "true", "1", "x", "✓", "on"), True) | dict.fromkeys(
    ("no", "n", "false", "0", "off"), False
)
_CHOICES = {"gaussian": "normal", "gauss": "normal", "t": "normal", "uniform": "rectangular", "rect": "rectangular"}
_CHOICES |= {"square": "rectangular", "triangle": "triangular", "u-shaped": "arcsine", "u": "arcsine"}
_CHOICES |= {"independent": "constant", "dependent": "proportional", "type a": "a", "type b": "b"}
INFINITY = ("∞", "inf", "infinity", "infinite")


class Cells:
    """Reads the columns of the data rows, with one understanding of the decimal mark."""

    def __init__(self, grid: Grid, data: list[int], sources: list[Source], decimal: str | None) -> None:
        self._grid, self._data, self._given = grid, data, decimal
        rows = [grid.rows[index] for index in data]
        self._cells = {s.index: [row[s.index] if s.index < len(row) else "" for row in rows] for s in sources}
        self._marks = {s.index: self._marks_in(self._cells[s.index]) for s in sources if s.column.kind == "number"}
        self.marks: set[str] = {decimal} if decimal else set().union(*self._marks.values())

    @staticmethod
    def _marks_in(cells: list[Any]) -> set[str]:
        texts = [cell for cell in cells if isinstance(cell, str)]
        marks, joined = decimal_marks(texts[:SAMPLE]), "".join(texts)
        return marks if len(marks) == 1 and not ("." in joined and "," in joined) else decimal_marks(set(texts))

    def values(self, source: Source) -> NDArray[Any] | None:
        """The column in SI, or None if it is optional and wholly empty."""
        cells, column = self._cells[source.index], source.column
        if not column.required and not any(map(cell_text, cells)):
            return None
        if column.kind == "number":
            return self._numbers(source) / source.k
        return np.array(
            self._each(source, lambda text: word(column, text)), dtype=bool if column.kind == "flag" else object
        )

    def _fail(self, source: Source, row: int, problem: object) -> NoReturn:
        raise InputError(f"Row {self._grid.number(self._data[row])}, {source.place}: {problem}.")

    def _each(self, source: Source, read: Callable[[str], Any]) -> list[Any]:
        values, seen = [], {}
        for row, cell in enumerate(self._cells[source.index]):
            # Excel's own numbers have a point, whatever the text around them uses.
            text = f"{cell:.17e}" if type(cell) in (int, float) and source.column.kind == "number" else cell_text(cell)
            if text not in seen:
                try:
                    seen[text] = read(text)
                except InputError as error:
                    self._fail(source, row, error)
            values.append(seen[text])
        return values

    def _numbers(self, source: Source) -> NDArray[Any]:
        cells, column = self._cells[source.index], source.column
        marks = self.marks if self._given else self._marks[source.index] or self.marks
        point = next(iter(marks)) if len(marks) == 1 else ""
        own = (split(cells[0]) or ({}, ""))[1] if isinstance(cells[0], str) else ""
        alike = own and all(isinstance(cell, str) and cell.endswith(own) for cell in cells)
        plain = _plain([cell[: -len(own)] for cell in cells] if alike else cells, point)
        if plain is not None:
            try:
                return _in_si(source, plain, own or source.unit)
            except InputError as error:
                raise InputError(f"In {source.place}, {error}.") from None

        def read(text: str) -> tuple[float, str]:
            if column.blank is not None and (not text or (column.blank == math.inf and text.casefold() in INFINITY)):
                return column.blank, ""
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

        numbers, units = zip(*self._each(source, read), strict=True)
        values, labels = np.array(numbers, dtype=float), np.array(units, dtype=object)
        for unit in dict.fromkeys(units):
            rows = labels == unit
            try:
                values[rows] = _in_si(source, values[rows], unit or source.unit)
            except InputError as error:
                self._fail(source, int(rows.argmax()), error)
        return values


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


def _in_si(source: Source, values: NDArray[Any], unit: str) -> NDArray[Any]:
    column = source.column
    if not column.unit:
        if unit.strip("()[] ") not in ("", "-", "1"):
            raise InputError(
                f"“{unit}” cannot be used: this column takes plain numbers, and a row's unit has its own column"
            )
        return values
    if not unit:
        raise InputError(f"no unit is stated. Set the unit of the {column.label}, such as {column.unit}")
    if column.quantity == "gauge" and says_absolute(unit):
        raise InputError(f"“{unit}” is absolute, and the {column.label} must be above ambient")
    with np.errstate(over="ignore"):
        if column.name == "fall_rate" and (source.cube_root or "3" in unit):
            rooted = re.search("3|³", unit)
            values = (
                (values * scale(unit, "(m/s)^(1/3)").factor) ** 3 if rooted else scale(unit, "m/s").to_si(values**3)
            )
        else:
            values = scale(unit, column.scale.si).to_si(values) / (2 if source.diameter else 1)
    if not np.isfinite(values).all():
        raise InputError("a number is too large")
    return values


def word(column: Column, text: str) -> Any:
    """A cell of text, a choice or a flag. An error's message is a clause."""
    if not text:
        if column.blank is None:
            raise InputError("the cell is empty")
        return column.blank
    if len(text) > 20_000:
        raise InputError("the text is longer than 20000 characters")
    text = text.replace("\xa0", " ")
    folded = text.casefold().rstrip(".")
    if column.kind == "flag":
        if folded not in _FLAGS:
            raise InputError(f"“{text[:40]}” is neither yes nor no")
        return _FLAGS[folded]
    if column.choices:
        for choice in column.choices:
            if choice.casefold() in (folded, _CHOICES.get(folded)):
                return choice
        raise InputError(f"“{text[:40]}” is not one of {', '.join(column.choices)}")
    return re.sub(r"^'(?='*[-=+@])", "", text).translate(PRIVATE_SYMBOLS)  # the mark that keeps it from being a formula
