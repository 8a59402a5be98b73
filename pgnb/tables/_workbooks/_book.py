"""What the formats share: a sheet that counts what is put in it, and the limits. docs/files.md lists them."""

import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.parsers.expat import ExpatError

from pgnb._checks import InputError
from pgnb.tables._grid import SAMPLE
from pgnb.tables._guard import guarded
from pgnb.tables._layouts import MOST_ROWS

MOST_CELLS = 10_000_000
MOST_COLUMNS = 16_384
MOST_SHEETS = 5000
MOST_STYLES = 200_000
_SHEET_MEMORY, _SEARCH_MEMORY = 220_000_000, 350_000_000

LATIN, GREEK = "abdefghlmnpqrstwDFW", "αβδεφγηλµνπθρστωΔΦΩ"
_PRIVATE_SYMBOLS = {0xF000 + ord(a): b for a, b in zip(LATIN + "°", GREEK + "°", strict=True)}
"""Where Windows keeps the characters of the Symbol font."""
_ASTRAL = re.compile("[\U00010000-\U0010ffff]")
_PRIVATE = re.compile("[\uf000-\uf0ff]")


def with_symbols(text: str) -> str:
    """The text with the letters that the Symbol font's private characters show; without any, the same object."""
    return text.translate(_PRIVATE_SYMBOLS) if not text.isascii() and _PRIVATE.search(text) else text


class TooLarge(InputError):
    """A limit was met, so that no more of the workbook is read."""


def at_most(count: int, most: int, what: str) -> None:
    if count > most:
        raise TooLarge(f"The workbook has too many {what}; the limit is {most}.")


@contextmanager
def damage() -> Iterator[None]:
    """Turns what a malformed file raises into a message."""
    try:
        yield
    except InputError:
        raise
    except (ValueError, ExpatError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"The workbook is damaged or locked, and cannot be opened ({error!s:.100}).") from None
    except (LookupError, ArithmeticError, struct.error, EOFError, RuntimeError):
        raise InputError("The workbook is damaged or locked, and cannot be opened.") from None


def error_text(text: str) -> str:
    """An error cell, in a form that cannot pass for a comment or a number."""
    return text if re.fullmatch(r"#[A-Z/0]{1,20}[!?]|#N/A", text) else "#ERROR!"


class Book:
    """`symbol_font` is true if some text may be shown in the Symbol font without this reader knowing which.

    `struck` is the same for text that is struck through.
    """

    def __init__(self) -> None:
        self.sheets: list[str] = []
        self.hidden: set[str] = set()
        self.symbol_font = self.struck = False
        self._kept = self._spent = 0

    def sheet(self, name: str) -> "Sheet":
        with damage():
            sheet = self._read(self.sheets.index(name))
        # So that a search of many sheets ends. An empty cell or row takes little memory, but it takes time.
        self._spent += max(sheet.size, 32 * sum(map(len, sheet.rows)), 200 * len(sheet.rows))
        return sheet

    def _read(self, index: int) -> "Sheet":
        raise NotImplementedError

    def _name(self, name: str, hidden: bool) -> None:
        at_most(len(self.sheets) + 1, MOST_SHEETS, "sheets")
        if name in self.sheets or len(name) > 1000:
            raise ValueError("a sheet's name is used twice, or is too long")
        self.sheets.append(name)
        if hidden:
            self.hidden.add(name)

    def keep(self, size: int) -> None:
        """Count bytes that are held as long as the workbook is."""
        self._kept += size
        self.allow(0)

    def allow(self, size: int) -> None:
        if self._kept + size > _SHEET_MEMORY or self._kept + self._spent + size > _SEARCH_MEMORY:
            raise TooLarge(
                "The workbook is too large: its cells would pass the limit on memory. Copy the table to a new file."
            )


class Sheet:
    """Rows of numbers, text and flags. `hidden_rows` has a 1 for each hidden row, up to the last."""

    def __init__(self, book: Book) -> None:
        self.rows: list[list[Any]] = []
        self.hidden_rows, self.hidden_columns = bytearray(), bytearray()
        self.unsaved_formulas = False
        self.scaled = False  # a format shows some number in thousands or millions, and names no unit
        self.shown = False  # a format gives some number a unit
        self.size = 0
        self._book, self._width, self._next_count = book, 0, 0
        self._objects = self._letters = 0
        self._merged: list[tuple[int, int, int, int]] = []
        self._letter = 2  # bytes; a row is joined into one text, which is as wide as its widest letter

    @property
    def values(self) -> int:
        """About how many values it has been given."""
        return self._objects // 32

    def text(self, text: str, times: int = 1) -> str:
        """Count a cell of text. A text that many cells share counts in each, since later steps copy it."""
        if not text.isascii():
            if _ASTRAL.search(text):
                self._letter = 4
            text = with_symbols(text)
        self._objects += 32 * times
        self._letters += len(text) * times * (8 if len(self.rows) < SAMPLE else 1)  # the headings are sought there
        if len(text) * times > 200:
            self._count()
        return guarded(text) if text.lstrip()[:1] == "'" else text  # here an apostrophe is part of the text

    def hide_rows(self, start: int, end: int) -> None:
        self._hide(self.hidden_rows, start, min(end, MOST_ROWS + 1000))

    def hide_columns(self, start: int, end: int) -> None:
        self._hide(self.hidden_columns, start, min(end, MOST_COLUMNS))

    def _hide(self, marks: bytearray, start: int, end: int) -> None:
        if 0 <= start < end:
            self._objects += max(end - len(marks), 0)
            marks += bytes(max(end - len(marks), 0))
            marks[start:end] = b"\1" * (end - start)

    def reach(self, height: int, width: int) -> None:
        """Check that a value may stand in this row and column, counted from 1."""
        if height > MOST_ROWS + 1000 or height * width > MOST_CELLS or width > MOST_COLUMNS:
            raise TooLarge(
                f"A sheet has values as far as row {height} and column {width}; the limits are {MOST_ROWS} rows, "
                f"{MOST_COLUMNS} columns and {MOST_CELLS} cells."
            )

    def put(self, row: int, column: int, value: Any) -> None:
        """Set a cell, counted from 0. Cells may come in any order."""
        rows = self.rows
        if row >= len(rows) or column >= self._width:
            if row < 0 or column < 0:
                raise ValueError("a cell has no place")
            self._width = max(self._width, column + 1)
            self.reach(max(row + 1, len(rows)), self._width)
            if row == len(rows):
                rows.append([])
            else:
                rows += [[] for _ in range(row + 1 - len(rows))]
        cells = rows[row]
        if column == len(cells):
            cells.append(value)
        else:
            cells += [""] * (column + 1 - len(cells))
            cells[column] = value
        self._objects += 32
        if self._objects > self._next_count:
            self._next_count = self._objects + 100_000
            self._count()

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """Note a merged cell, by its first and last row and column, counted from 0."""
        if 0 <= top <= bottom and 0 <= left <= right:
            self._merged.append((top, left, bottom, right))
            at_most(len(self._merged), 2 * MOST_ROWS, "merged cells")

    def _fill_merged(self) -> None:
        """A merged cell stands in all its columns and rows. One that has its row to itself is a title, and does not."""
        rows, covered = self.rows, 0
        alone = {
            top: len(rows[top]) - rows[top].count("") == 1 for top in {m[0] for m in self._merged} if top < len(rows)
        }
        for top, left, bottom, right in self._merged:
            if top >= len(rows) or left >= len(rows[top]) or rows[top][left] == "" or (alone[top] and right > left):
                continue
            value, below = rows[top][left], rows[top : bottom + 1]
            covered += len(below) * (min(right + 1, self._width) - left)
            at_most(covered, MOST_CELLS, "merged cells")
            for cells in filter(None, below):  # an empty row stays so
                width = len(cells[left : right + 1])
                cells[left : right + 1] = [value] * width
                if isinstance(value, str):
                    self.text(value, width)

    def _count(self) -> None:
        self.size = len(self.rows) * (80 + 8 * self._width) + self._objects + self._letter * self._letters
        self._book.allow(self.size)

    def close(self) -> "Sheet":
        """Make all rows with values equally long, and fill the merged cells."""
        self._count()
        for cells in self.rows:
            if 0 < len(cells) < self._width:
                cells += [""] * (self._width - len(cells))
        self._fill_merged()
        return self
