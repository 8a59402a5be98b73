"""The gauge calibration: its readings as they are seen and typed, in the gauge's unit."""

from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pgnb import tables
from pgnb_widgets._model.editing import Editing
from pgnb_widgets._model.rows import Rows, cell_text

TABLE, SERIES = "readings", 6
_OF_A_POINT = ("reference", "u_reference", "pieces", "trim", "temperature")
_OF_A_SERIES = ("data_set", "series", "direction")
_TEXTS = ("pieces", "data_set", "direction")
_NOT_READ = ("–", "-", "—")


def column_in(rows: Rows, name: str, unit: str, reading_unit: str) -> tables.Column:
    """A column, with its pressures in `unit`."""
    is_pressure = name in ("reference", "u_reference") or (name, reading_unit) == ("reading", "Pa")
    return replace(rows.column(name), unit=unit) if is_pressure else rows.column(name)


class ReadingSheet:
    """A line for each point with its series side by side, if they share their references. Else one for each reading.

    `lines` maps each line's series to its row of the table. In a log, a line's one row stands as series 1. A table
    of several data sets is always shown as a log.
    """

    def __init__(self, document: Editing[Any]) -> None:
        self.document, now = document, document.now
        self.rows: Rows = document.state.inputs[TABLE]
        self.typed, self.unit = document.typed_cells(TABLE), now.unit
        self.reading_unit = self.rows["unit"][0] if self.rows.size else now.reading_unit
        source = "pieces" if now.reference_from == "balance" else "reference"
        self.shared = [name for name in _OF_A_POINT if name == source or self._holds(name)]
        self.directions = self._directions()
        self.lines = self._points() if self.directions else []
        self.beside = bool(self.lines) or not self.rows.size
        if not self.beside:
            self.shared = [name for name in _OF_A_SERIES if name in self.rows] + self.shared
            self.lines = [{1: row} for row in range(self.rows.size)]
        self.mixed = len(set(self.rows["unit"])) > 1  # then each reading is written with its unit
        unit = "" if self.mixed else f" ({self._shown_unit(self.reading_unit)})"
        arrows = {number: "↑" if way == "up" else "↓" for number, way in self.directions.items()}
        names = [f"M{number} {arrow}" for number, arrow in arrows.items()] if self.beside else ["reading"]
        self.headings = [self._column(name).heading for name in self.shared] + [name + unit for name in names]
        cells = [[self._cell(line, column) for column in range(len(self.headings))] for line in self.lines]
        present = {number for line in self.lines for number in line}
        gaps = [_NOT_READ[0] if j + 1 - len(self.shared) in present else "" for j in range(len(self.headings))]
        self.texts = [[self._text(*cell) if cell else gaps[j] for j, cell in enumerate(line)] for line in cells]
        self.bad = [(i, j) for i, line in enumerate(cells) for j, cell in enumerate(line) if cell in self.typed]

    def _directions(self) -> dict[int, str]:
        """Of each series that has a column side by side. There are none if the table cannot be laid out so."""
        rows, found = self.rows, {number: "up" if number % 2 else "down" for number in range(1, SERIES + 1)}
        if rows.size and ("series" not in rows or "data_set" in rows):
            return {}
        if "direction" not in rows:
            return found
        stated = set(zip(rows["series"].tolist(), rows["direction"], strict=True))
        if len(dict(stated)) < len(stated) or not all(number in found and way for number, way in stated):
            return {}
        return found | {int(number): way for number, way in stated}

    def _shown_unit(self, held: str) -> str:
        return self.unit if held == "Pa" else held

    def _holds(self, name: str) -> bool:
        if name == "trim":
            return self.document.now.reference_from == "balance" or bool(np.any(self.rows.get(name, 0)))
        return name in self.rows and bool(self.rows.size)

    def _column(self, name: str, row: int | None = None) -> tables.Column:
        return column_in(self.rows, name, self.unit, self.reading_unit if row is None else self.rows["unit"][row])

    def _text(self, row: int, name: str) -> str:
        if (row, name) in self.typed:
            return self.typed[row, name]
        text = cell_text(self._column(name, row), self.rows[name][row]) if name in self.rows else ""
        return f"{text} {self._shown_unit(self.rows['unit'][row])}" if name == "reading" and self.mixed else text

    def _points(self) -> list[dict[int, int]]:
        """In the order of the fullest series. There are none if the series do not share most of their points."""
        numbers = self.rows["series"].tolist() if self.rows.size else []
        sizes, seen = Counter(numbers), Counter[Any]()
        if not sizes or not sizes.keys() <= set(range(1, SERIES + 1)) or any(n in _OF_A_SERIES for _, n in self.typed):
            return []
        points: dict[Any, dict[int, int]] = {}
        for row in sorted(range(len(numbers)), key=lambda row: (-sizes[numbers[row]], numbers[row])):
            key = tuple(self._text(row, name) for name in self.shared)
            seen[key, numbers[row]] += 1
            points.setdefault((key, seen[key, numbers[row]]), {})[int(numbers[row])] = row
        return list(points.values()) if len(points) <= max(sizes.values()) else []

    def _cell(self, line: dict[int, int], column: int) -> tuple[int, str] | None:
        if column < len(self.shared):
            return min(line.values()), self.shared[column]
        row = line.get(column + 1 - len(self.shared))
        return None if row is None else (row, "reading")

    def columns(self) -> dict[str, NDArray[Any]]:
        """Without the columns that the table lacks, unless it is a blank form."""
        found = {}
        for place, heading in enumerate(self.headings):
            if self.shared[place : place + 1] == ["reference"] and self.document.state.inputs["mode"] == "absolute":
                heading = f"absolute {heading}"
            cells = [self._cell(line, place) for line in self.lines]
            if not cells or any(cell and cell[1] in self.rows for cell in cells):
                values = [self._value(*cell) if cell else "" for cell in cells]
                found[heading] = np.array(values, dtype=object if str in map(type, values) else None)
        return found

    def _value(self, row: int, name: str) -> float | str:
        """To 14 digits, which drops the round-off of the change of unit."""
        if (row, name) in self.typed or name in _TEXTS or (name == "reading" and self.mixed):
            return self._text(row, name)
        value = float(f"{self._column(name).scale.from_si(self.rows[name][row]):.14g}")
        return int(value) if name == "series" and value.is_integer() else value

    def place(self, row: int, name: str) -> str:
        """Where a cell of the table stands on the sheet, in words."""
        index = next(i for i, line in enumerate(self.lines) if row in line.values())
        if name != "reading":
            return f"{'Point' if self.beside else 'Row'} {index + 1}, {self.rows.column(name).label}"
        reference = self._text(row, "reference") if (row, "reference") not in self.typed else ""
        at = f"{'point' if self.beside else 'row'} {index + 1}" + f" ({reference} {self.unit})" * bool(reference)
        return f"Series M{self.rows['series'][row]:g}, {at}" if "series" in self.rows else at.capitalize()

    def enter(self, row: int, column: int, text: str) -> None:
        if not (0 <= row < len(self.lines) and 0 <= column < len(self.headings)):
            return
        line, number = self.lines[row], column + 1 - len(self.shared)
        with self.document.batch():
            if number < 1:
                if self.shared[column] not in self.rows:
                    self._rebuild(range(self.rows.size))
                targets, name = list(line.values()), self.shared[column]
            elif not text.strip() and self._is_last_of(number, row):
                kept = {r for other in self.lines for n, r in other.items() if n != number}
                return self._rebuild(sorted(kept))
            elif self.beside and text.strip() in _NOT_READ and (number not in line or len(line) > 1):
                return self._rebuild([other for other in range(self.rows.size) if other != line.get(number)])
            elif number in line:
                targets, name = [line[number]], "reading"
            else:  # a series that is begun waits for all its readings
                begun = any(number in other for other in self.lines)
                lacking = [line] if begun else self.lines
                self._rebuild(range(self.rows.size), [(min(other.values()), number) for other in lacking])
                targets, name = [self.rows.size + lacking.index(line)], "reading"
            for target in targets:
                self.document.enter(f"{TABLE}/{target}/{name}", text)

    def _is_last_of(self, number: int, row: int) -> bool:
        """Whether a series after the first has no reading on any other line."""
        others = (line[number] for i, line in enumerate(self.lines) if i != row and number in line)
        return number > 1 and not any(self._text(other, "reading") for other in others)

    def add_row(self) -> None:
        numbers = sorted({number for line in self.lines for number in line}) or [1]
        self._rebuild(range(self.rows.size), [(-1, number) for number in numbers])

    def remove_row(self, row: int) -> None:
        if 0 <= row < len(self.lines):
            self._rebuild([r for r in range(self.rows.size) if r not in self.lines[row].values()])

    def _rebuild(self, kept: Any, added: Any = ()) -> None:
        """Keep some rows, and add one for each (row whose point it shares or −1, series). New cells wait."""
        sources = [*kept, *(row for row, _ in added)]
        columns: dict[str, Any] = {
            "unit": [self.rows["unit"][row] if self.rows.size else self.reading_unit for row in sources]
        }
        typed = {}
        for name in dict.fromkeys([*["series"] * self.beside, *self.shared, "reading"]):
            is_text, columns[name] = name in _TEXTS, []
            for place, row in enumerate(sources):
                if name == "data_set" and row < 0:
                    columns[name].append(self.rows[name][-1])
                    continue
                new = row < 0 or name not in self.rows or (name == "reading" and place >= len(kept))
                columns[name].append(("" if is_text else 0.0) if new else self.rows[name][row])
                if name == "series" and self.beside:
                    continue
                if (new and name not in ("pieces", "trim", "direction")) or (not new and (row, name) in self.typed):
                    typed[place, name] = "" if new else self.typed[row, name]
        if self.beside:
            columns["series"] = np.array([*columns["series"][: len(kept)], *(number for _, number in added)])
            if "direction" in self.rows:
                columns["direction"] = [self.directions[int(number)] for number in columns["series"]]
        self.document.rearrange(TABLE, columns, typed)
