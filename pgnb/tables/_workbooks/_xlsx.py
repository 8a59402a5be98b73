"""Workbooks after ECMA-376, Office Open XML File Formats, part 1."""

import posixpath
import re
import sys
from collections.abc import Callable
from typing import Any

from pgnb.tables._numbers import SUPERSCRIPTS
from pgnb.tables._workbooks._book import (
    GREEK,
    LATIN,
    MOST_COLUMNS,
    MOST_SHEETS,
    MOST_STYLES,
    Book,
    Sheet,
    at_most,
    error_text,
)
from pgnb.tables._workbooks._formats import BUILT_IN, MOST_FORMATS, Format, Formats
from pgnb.tables._workbooks._xml import Archive, Handler, LocalNames

_TRUE = ("1", "true")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_SYMBOL, _RAISED = str.maketrans(LATIN, GREEK), str.maketrans("0123456789-+", SUPERSCRIPTS)
_LAST_ROW = 1_048_576
_USUAL = re.compile(
    r'<c r="([A-Z]{1,3})([0-9]{1,7})"(?: s="([0-9]+)")?(?: t="([ns])")?'
    r"(?:>(?:<f[^<>]*/>|<f[^<>]*>[^<]*</f>)?<v>([-+.0-9eE]+)</v></c>| ?/>)"
    r'|</row>|<row r="([0-9]{1,7})"(?: (?!hidden="[1t]|ht="0)[\w:]+="[^"<]*")*>|(.).*',
    re.S,
)
"""Cells and rows as spreadsheets write nearly all of them. The last group is the start of anything else."""
_USUAL_TEXT = re.compile(r'<si><t(?: xml:space="preserve")?>([ -%\'-;=-~]*)</t></si>|(.).*', re.S)  # ASCII but & and <


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")


class _Columns(dict[str, int]):
    def __missing__(self, letters: str) -> int:
        if not re.fullmatch(r"[A-Za-z]{1,3}", letters):
            raise ValueError("a cell has no place")
        self[letters] = sum((ord(letter) - 64) * 26**i for i, letter in enumerate(letters.upper()[::-1])) - 1
        return self[letters]


class _Elements(Handler):
    """Calls `visit` with each element's parent, name and attributes, all without prefixes."""

    def __init__(self, visit: Callable[[str, str, dict[str, str]], None]) -> None:
        super().__init__()
        self._visit, self._local, self._open = visit, LocalNames(), [""]

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        self.text.clear()
        local = self._local
        self._visit(self._open[-1], local[name], {local[key]: value for key, value in attributes.items()})
        self._open.append(local[name])

    def end(self, name: str) -> None:
        self.depth -= 1
        self._open.pop()


class _Texts(Handler):
    """Puts a text together from its runs, and spells out what their fonts only show."""

    def __init__(self) -> None:
        super().__init__()
        self._local = LocalNames()
        self._runs: list[str] = []
        self._length = 0
        self._symbol = self._raised = self._phonetic = False

    def _start_text(self, name: str, attributes: dict[str, str]) -> None:
        self.text.clear()
        if name == "rFont":
            self._symbol = attributes.get("val") == "Symbol"
        elif name == "vertAlign":
            self._raised = attributes.get("val") == "superscript"
        elif name == "rPh":
            self._phonetic = True

    def _end_text(self, name: str) -> None:
        if name == "t" and not self._phonetic:
            text = _unescaped("".join(self.text))
            if self._symbol:
                text = text.translate(_SYMBOL)
            if self._raised:
                text = text.translate(_RAISED) if "/" not in text else f"^({text})"
            self._runs.append(text)
            self._length += len(text) + 1
            if self._length > 1_000_000:
                at_most(self._length, 1_000_000, "characters in one cell")
        elif name in ("r", "rPh"):
            self._symbol = self._raised = self._phonetic = False

    def _take(self) -> str:
        text, self._length = "".join(self._runs), 0
        self._runs.clear()
        return text


class _Shared(_Texts):
    row_end = b"</si>"

    def __init__(self, book: "Xlsx") -> None:
        super().__init__()
        self._book, self._filled = book, 0

    def values(self) -> int:
        return self._filled

    def take_rows(self, rows: bytes) -> bool:
        found = _USUAL_TEXT.findall(rows.decode("latin-1"))
        if found[-1][-1]:
            return False
        self._book.texts += (texts := [_unescaped(text) for text, _ in found])
        self._book.keep(sum(map(sys.getsizeof, texts)) + 16 * len(texts))
        return True

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        self._start_text(self._local[name], attributes)

    def end(self, name: str) -> None:
        self.depth -= 1
        if self._local[name] == "si":
            self._book.texts.append(text := self._take())
            self._book.keep(sys.getsizeof(text) + 16)
            self._filled += text != ""
            self.text.clear()
        else:
            self._end_text(self._local[name])


class _Cells(_Texts):
    most = 8_000_000

    def __init__(self, book: "Xlsx") -> None:
        super().__init__()
        self.sheet = Sheet(book)
        self._book, self._styles, self._columns = book, book.styles, _Columns()
        self._row = self._column = -1
        self._rows = self._spans = 0
        self._digits = "none"  # of the row's number
        self._cell: dict[str, str] = {}
        self._value = ""
        self._formula = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        name = self._local[name]
        if name == "v":
            self.text.clear()
        elif name == "c":
            self._cell = attributes
            if place := attributes.get("r"):
                letters = place.rstrip("0123456789")
                self._column = self._columns[letters]
                if letters + self._digits != place:
                    self._digits = place[len(letters) :]
                    self._row = int(self._digits) - 1
            else:
                self._column += 1
                if self._column > MOST_COLUMNS:
                    self.sheet.reach(self._row + 1, self._column)
        elif name == "row":
            self.text.clear()
            self._digits = attributes.get("r") or str(self._row + 2)
            self._row, self._column = int(self._digits) - 1, -1
            self._rows += 1
            if self._rows > _LAST_ROW:
                self.sheet.reach(self._rows, 1)
            if ("hidden" in attributes or "ht" in attributes) and _hidden(attributes, "ht"):
                self.sheet.hide_rows(self._row, self._row + 1)
        elif name == "f":
            self._formula = True
        elif name == "mergeCell":
            if ends := re.fullmatch(r"([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})", attributes.get("ref", "")):
                self.sheet.merge(int(ends[2]) - 1, self._columns[ends[1]], int(ends[4]) - 1, self._columns[ends[3]])
        elif name == "col":
            self._spans += 1
            at_most(self._spans, 2 * MOST_COLUMNS, "columns")
            if _hidden(attributes, "width"):
                self.sheet.hide_columns(int(attributes["min"]) - 1, int(attributes["max"]))
        else:
            self._start_text(name, attributes)

    def end(self, name: str) -> None:
        self.depth -= 1
        name = self._local[name]
        if name == "v":
            self._value = "".join(self.text)
        elif name == "c":
            value, cell = self._value, self._cell
            kind = cell.get("t", "n")
            if value and kind == "n":
                try:
                    shown: Any = float(value)
                except ValueError:
                    shown = self.sheet.text(value.strip())
                else:
                    if style := self._styles.get(cell.get("s", "0")):
                        shown = style.show(shown, self.sheet, self._book.from_1904)
                self.sheet.put(self._row, self._column, shown)
            elif (shown := self._other(kind, value)) != "":
                self.sheet.put(self._row, self._column, shown)
            self._value, self._formula = "", False
        elif name == "row":
            self.text.clear()
        else:
            self._end_text(name)

    def values(self) -> int:
        return self.sheet.values

    def take_rows(self, rows: bytes) -> bool:
        """The usual cells, at twice the speed of the parser. If there is anything else, the parser reads them all."""
        found = _USUAL.findall(rows.decode("latin-1"))
        if found[-1][-1]:
            return False
        sheet, columns, styles = self.sheet, self._columns, self._styles
        for letters, digits, style, kind, value, row, _ in found:
            if kind != "s" and value:
                shown = float(value)
                if styles and (own := styles.get(style or "0")):
                    shown = own.show(shown, sheet, self._book.from_1904)
                sheet.put(int(digits) - 1, columns[letters], shown)
            elif value and (text := self._other(kind, value)):
                sheet.put(int(digits) - 1, columns[letters], text)
            elif row:
                self._row, self._digits = int(row) - 1, row
        return True

    def _other(self, kind: str, value: str) -> Any:
        if self._runs:
            return self.sheet.text(self._take())
        if kind == "e":
            return self.sheet.text(error_text(value.strip()))
        if not value:
            self.sheet.unsaved_formulas |= self._formula and kind != "str"
            return ""
        if kind == "s":
            if int(value) < 0:
                raise IndexError
            return self.sheet.text(self._book.texts[int(value)])
        return value.strip() in _TRUE if kind == "b" else self.sheet.text(_unescaped(value))


def _hidden(attributes: dict[str, str], extent: str) -> bool:
    return attributes.get("hidden") in _TRUE or attributes.get(extent) in ("0", "0.0")


class Xlsx(Book):
    def __init__(self, archive: Archive) -> None:
        super().__init__()
        self.texts: list[str] = []
        self.styles: dict[str, Format] = {}
        self.from_1904 = False
        self._archive, self._formats, self._codes = archive, Formats(), dict(BUILT_IN)
        self._style_count = 0
        self._sheet_ids: list[str] = []
        main = "xl/workbook.xml"
        if main not in archive:
            main = next((part for kind, part in self._links("").values() if kind == "officeDocument"), main)
        self._parts = self._links(main)
        archive.parse(main, _Elements(self._visit_book))
        usual = {kind: f"xl/{kind}.xml" for kind in ("styles", "sharedStrings")} | dict(self._parts.values())
        if usual["styles"] in archive:
            archive.parse(usual["styles"], _Elements(self._visit_style))
        if usual["sharedStrings"] in archive:
            archive.parse(usual["sharedStrings"], _Shared(self))

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and name of each part that this one refers to."""
        folder, name = posixpath.split(part)
        links: dict[str, tuple[str, str]] = {}

        def visit(_: str, element: str, link: dict[str, str]) -> None:
            if element == "Relationship":
                target = posixpath.normpath(posixpath.join(folder, link["Target"][:300].replace("\\", "/")))
                links[link["Id"][:100]] = link.get("Type", "")[-100:].rpartition("/")[2], target.lstrip("/")
                at_most(len(links), 4 * MOST_SHEETS, "parts")

        self._archive.parse(posixpath.join(folder, "_rels", name + ".rels"), _Elements(visit))
        return links

    def _visit_book(self, parent: str, name: str, attributes: dict[str, str]) -> None:
        if name == "workbookPr" and parent == "workbook":
            self.from_1904 = attributes.get("date1904") in _TRUE
        elif name == "sheet":
            self._name(_unescaped(attributes["name"]), attributes.get("state", "visible") != "visible")
            self._sheet_ids.append(attributes.get("id", "")[:100])

    def _visit_style(self, parent: str, name: str, attributes: dict[str, str]) -> None:
        if name == "name":
            self.symbol_font |= attributes.get("val") == "Symbol"
        elif name == "strike":
            self.struck |= attributes.get("val", "1") in _TRUE
        elif parent == "numFmts":
            self._codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")[:255]
            at_most(len(self._codes), MOST_FORMATS, "number formats")
        elif parent == "cellXfs":
            if found := self._formats[self._codes.get(int(attributes.get("numFmtId", 0)), "")]:
                self.styles[str(self._style_count)] = found
            self._style_count += 1
            at_most(self._style_count, MOST_STYLES, "styles")

    def _read(self, index: int) -> Sheet:
        cells = _Cells(self)
        self._archive.parse(self._parts[self._sheet_ids[index]][1], cells)
        return cells.sheet.close()
