"""From the bytes of a text file to rows of cells: encoding, line ends and separator."""

import codecs
import csv
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from pgnb._checks import InputError
from pgnb.tables._layouts import MOST_ROWS
from pgnb.tables._numbers import split

SAMPLE = 400  # rows in which the header and the shape of the data are looked for
MOST_LINE = 50_000
_MOST_MEMORY = 260_000_000  # for the cells of a text file
_FEW_CELLS = 1_500_000  # which fit whatever they hold
_BOMS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32", codecs.BOM_UTF8: "utf-8-sig"}
_BOMS |= {codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
WIDE_FIELD = re.compile(r'"[^"]*"|\S+(?: \S+)*')
_WORD = re.compile(r'"[^"]*"|\S+')
_SIMPLE = re.compile(r" ?[-+]?[0-9]{1,40}(?:[.,][0-9]{1,40})?(?:[eE][-+]?[0-9]{1,2})?").fullmatch
_UNIT_WORD = re.compile(
    r"(?i)[kmhg]?pa|m?bar|psi[ag]?|torr|mmhg|[kmµμu]?g|[pn]f|°[cf]|k|[cmµμun]?m(?:\^?2|²|/s|/min)?|in"
)


@dataclass
class Grid:
    """Rows of cells. `lines` is the text of each row, kept where spaces alone mark the columns."""

    rows: list[list[Any]]
    description: str
    separator: str = ""
    lines: list[str] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)  # each row's line, where a quoted cell spans lines

    def number(self, index: int) -> int:
        return self.numbers[index] if self.numbers else index + 1


def is_number(cell: Any) -> bool:
    if not isinstance(cell, str):
        return type(cell) in (int, float)
    return cell != "" and bool(_SIMPLE(cell) or split(cell))


def decode(data: bytes, encoding: str | None) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    encoding = encoding or next((name for mark, name in _BOMS.items() if data.startswith(mark)), None)
    head = data[:2000]
    if not encoding and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except (UnicodeError, LookupError):
        if encoding:
            raise InputError(f"The file is not text in the encoding {encoding}.") from None
        encoding = _code_page(data[:100_000])
        text = data.decode(encoding, errors="replace")
    text = text.rstrip("\0\x1a")
    if re.search(r"[\0-\x08\x0e-\x19]", text[:100_000]) or text.startswith("%PDF"):
        raise InputError("This is not a table. Use CSV, TSV, plain text, xlsx, xls or ods.")
    return text.replace("\ufeff", "").replace("\u200b", ""), encoding or "utf-8"


def _code_page(data: bytes) -> str:
    """A few bytes of µ, ° and ² are too little for a statistical guess, and those are the ones that matter."""
    valid = data.decode("utf-8", errors="ignore")
    if sum(ord(letter) > 127 for letter in valid) > len(data) - len(valid.encode()):
        return "utf-8"  # with a stray byte
    pages = ("cp1252", "cp850", "mac_roman")
    scores = [len(re.findall("µ[mgPFi]|°[CF]|[mn][²³]", data.decode(page, errors="replace"))) for page in pages]
    if re.search(rb"[\x80-\xff]{4}", data):
        from charset_normalizer import from_bytes

        if guess := from_bytes(data).best():
            return guess.encoding
    return pages[scores.index(max(scores))]


def text_lines(text: str) -> list[str]:
    if max(text.count("\n"), text.count("\r")) > 2 * MOST_ROWS + 1000:
        raise InputError(f"The file has too many rows; the limit is {MOST_ROWS}.")
    lines = re.split(r"\r{0,2}\n|\r", text)
    if max(map(len, lines)) > MOST_LINE:
        row = next(number for number, line in enumerate(lines, 1) if len(line) > MOST_LINE)
        raise InputError(f"Row {row} is longer than the limit of {MOST_LINE} characters.")
    return lines


def text_grid(lines: list[str], description: str) -> Grid:
    declared = re.fullmatch(r'(?i)"?sep=(.)"?\W*', lines[0])
    if declared:
        lines[0] = ""
    sample = [line[:2000] for line in lines[:SAMPLE]]
    splitters: dict[str, Callable[[list[str]], Iterable[list[str]]]] = {
        **{mark: lambda some, mark=mark: _separated(some, mark)[0] for mark in _SEPARATORS},
        "  ": lambda some: ([cell.strip('"') for cell in WIDE_FIELD.findall(line)] for line in some),
        " ": lambda some: map(_words, some),
    }
    separator = declared[1] if declared else max(splitters, key=lambda mark: _fitness(splitters[mark](sample)))
    if separator in (" ", "  "):
        return Grid(_held(splitters[separator](lines)), f"{description}, columns set by spaces", " ", lines)
    rows, numbers = _separated(lines, separator)
    return Grid(
        rows, f"{description}, {_SEPARATORS.get(separator, separator)} between cells", separator, numbers=numbers
    )


def _held(rows: Iterable[list[str]]) -> list[list[str]]:
    """The rows, if they fit in memory. In a file of very many cells, equal ones are held once, and all are counted."""
    held: list[list[str]] = []
    shared: dict[str, str] = {}
    cells = size = 0
    for row in rows:
        cells += len(row)
        if cells > _FEW_CELLS:
            if not size:
                size = 80 * cells
            if len(shared) > 200_000:
                shared.clear()
            known = len(shared)
            row = list(map(shared.setdefault, row, row))
            size += sys.getsizeof(row) + (len(shared) - known) * (64 if "".join(row).isascii() else 96)
            if size > _MOST_MEMORY:
                raise InputError(
                    "The file has too many cells: they would pass the limit on memory. Leave out some columns."
                )
        held.append(row)
    return held


def _separated(lines: list[str], separator: str) -> tuple[list[list[str]], list[int]]:
    if not any('"' in line for line in lines):
        return _held(line.split(separator) for line in lines), []
    numbers: list[int] = []

    def rows() -> Iterator[list[str]]:
        trusted = False
        for number, row, spans in _quoted(lines, separator, csv.QUOTE_MINIMAL):
            if spans and not trusted and any(cell.count(separator) > 1 for cell in row if "\n" in cell):
                # It looks like several rows, and is one only in a file that quotes every text, as pgnb's do.
                trusted = all(_quoted(lines, separator, csv.QUOTE_NONNUMERIC))
            numbers.append(number)
            yield row

    try:
        return _held(rows()), numbers
    except InputError:
        raise
    except (csv.Error, ValueError):  # a stray quotation mark must not swallow the rows after it
        pass
    return _held(next(csv.reader([line], delimiter=separator, skipinitialspace=True), []) for line in lines), []


def _quoted(lines: list[str], separator: str, quoting: Any) -> Iterator[tuple[int, list[str], bool]]:
    """Each row with the number of its first line, and whether it spans several."""
    length = ended = 0

    def fed() -> Iterator[str]:
        nonlocal length
        for line in lines:
            length += len(line) + 1
            if length > 4 * MOST_LINE:
                raise csv.Error
            yield line + "\n"

    reader = csv.reader(fed(), delimiter=separator, skipinitialspace=True, strict=True, quoting=quoting)
    for row in reader:
        yield ended + 1, row, reader.line_num - ended > 1
        ended, length = reader.line_num, 0


def _words(line: str) -> list[str]:
    words = line.split()
    if not re.search(r"[^-+.,0-9eE\s]", line) or ('"' not in line and not any(map(_UNIT_WORD.fullmatch, set(words)))):
        return words
    cells: list[str] = []
    for word in _WORD.findall(line):
        if cells and cells[-1][-1:].isdigit() and _UNIT_WORD.fullmatch(word):
            cells[-1] += " " + word
        else:
            cells.append(word.strip('"'))
    return cells


def _fitness(rows: Iterable[list[str]]) -> tuple[bool, float]:
    """The right separator gives many rows of one width, with whole numbers in their cells."""
    scores: Counter[int] = Counter()
    headed = set()
    for row in rows:
        if len(row) > 1:
            some = row[:100]
            numbers = [split(cell) for cell in some]
            clean = sum(1 for part in numbers if part and not re.search(r"[;|\t,]|\s[-+]?\d", part[1]))
            broken = sum(1 for cell in some if re.search(r"\d\s*[;|\t]|\d\s{2,}[-+.]?\d|^[-+.\d]+,$|^[,;]\"", cell))
            if clean:
                scores[len(row)] += 1 + clean / len(some) - 2 * bool(broken)  # type: ignore[assignment]
            else:
                headed.add(len(row))
    if not scores:
        return False, 0.0
    width, score = scores.most_common(1)[0]
    return score > 0, score * (1.5 if width in headed else 1)
