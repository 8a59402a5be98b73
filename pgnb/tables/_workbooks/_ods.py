"""Workbooks after OASIS, Open Document Format for Office Applications 1.3, part 3."""

import math
import re
from typing import Any

from pgnb.tables._workbooks._book import MOST_COLUMNS, MOST_STYLES, Book, Sheet, at_most, error_text
from pgnb.tables._workbooks._formats import Format, Formats
from pgnb.tables._workbooks._xml import Archive, Handler

_CELLS = ("table:table-cell", "table:covered-table-cell")
_ASIDES = ("office:annotation", "table:shapes", "table:tracked-changes", "table:dde-links", "draw:", "text:note")
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_NUMBERS = ("number:number", "number:scientific-number", "number:fraction")
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")
_ONE_NUMBER = {"office:value-type", "office:value", "calcext:value-type", "table:style-name"}
_MOST_LETTERS = 1_000_000
_USUAL = re.compile(
    r'<table:table-cell(?: table:style-name="([-\w]+)")?(?:'
    r' office:value-type="float" office:value="([-+.0-9eE]+)"(?: calcext:value-type="float")?'
    r"(?: ?/>|><text:p>[^<]*</text:p></table:table-cell>)"
    r'| office:value-type="string"(?: calcext:value-type="string")?>'
    r"<text:p>([ -%'-;=-~]+)</text:p></table:table-cell>"
    r'|(?: table:number-columns-repeated="([1-9][0-9]{0,5})")? ?/>)'
    r'|<(/?table:table-row)(?: table:style-name="[-\w]+")?>|(.).*',
    re.S | re.A,
)
"""Numbers, texts in ASCII, empty cells and rows as they are mostly written. The last group starts anything else."""


def _count(attributes: dict[str, str], name: str) -> int:
    if (count := int(attributes.get(name, 1))) < 1:
        raise ValueError("something is repeated less than once")
    return count


class _Styles:
    """Number styles, turned into the format codes of xlsx, and the styles that hide a sheet."""

    def __init__(self, book: Book) -> None:
        self.hiding: set[str] = set()
        self._book, self._formats = book, Formats()
        self._cells: dict[str, tuple[str, str]] = {}  # a cell style's number style and parent
        self._codes: dict[str, str] = {}
        self._cases: dict[str, list[tuple[str, str]]] = {}
        self._found: dict[str, Format | None] = {}
        self._name, self._percent, self._count = "", False, 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._count += 1
        at_most(self._count, 5 * MOST_STYLES, "entries that are not cells")

        def get(key: str) -> str:
            value = attributes.get(key, "")
            self._book.keep(100 + 4 * len(value))
            return value

        if name == "style:style":
            self._name = get("style:name")
            if attributes.get("style:family") == "table-cell":
                self._cells[self._name] = get("style:data-style-name"), get("style:parent-style-name")
        elif name.startswith("number:") and name.endswith("-style"):
            self._name, self._percent = get("style:name"), name == "number:percentage-style"
            self._codes[self._name] = "d" if name in ("number:date-style", "number:time-style") else ""
            self._cases[self._name] = []
        elif name in _NUMBERS:
            thousands = round(math.log10(float(attributes.get("number:display-factor", 1))) / 3)
            self._add("0" + "," * thousands)
        elif name == "style:map" and len(self._cases.get(self._name, "no")) < 2:
            condition = get("style:condition").replace("value()", "").replace("!=", "<>").replace(" ", "")
            self._cases[self._name].append((condition, get("style:apply-style-name")))
        elif name == "style:table-properties" and attributes.get("table:display") == "false":
            self.hiding.add(self._name)
        elif name == "style:text-properties":
            self._book.symbol_font |= "Symbol" in (attributes.get("style:font-name"), attributes.get("fo:font-family"))
            self._book.struck |= attributes.get("style:text-line-through-style", "none") != "none"

    def literal(self, text: str) -> None:
        self._add("".join(letter if self._percent and letter == "%" else "\\" + letter for letter in text[:60]))

    def _add(self, code: str) -> None:
        if self._codes.get(self._name, "d") != "d" and len(self._codes[self._name]) < 255:
            self._book.keep(4 * len(code))
            self._codes[self._name] += code

    def format(self, style: str) -> Format | None:
        if style not in self._cells:
            return None
        if style not in self._found:
            number, parent = self._cells[style]
            for _ in range(20):
                number, parent = (number, "") if number else self._cells.get(parent, ("", ""))
            cases = [f"[{condition}]{self._codes.get(other, '')};" for condition, other in self._cases.get(number, ())]
            self._found[style] = self._formats["".join(cases) + self._codes.get(number, "")]
        return self._found[style]

    def percent(self, style: str) -> Format | None:
        """A cell that is typed as a percentage is shown as one, even without a style."""
        return self.format(style) or self._formats["0%"]


class _Content(Handler):
    most = 5_000_000
    row_end = b"</table:table-row>"

    def __init__(self, book: "Ods", styles: _Styles) -> None:
        super().__init__()
        self._book, self._styles = book, styles
        self._sheet: Sheet | None = None
        self._aside = 0  # the depth of an element whose contents are no cells
        self._row = self._column = self._height = 0
        self._row_style = ""
        self._column_styles: list[str] = []
        self._cell: dict[str, str] | None = None
        self._pieces: list[str] = []
        self._paragraphs = self._letters = 0
        self._in_paragraph = False
        self._values = 0  # in the sheets before this one

    def values(self) -> int:
        return self._values + (self._sheet.values if self._sheet else 0)

    def take_rows(self, rows: bytes) -> bool:
        """The usual cells, faster than the parser. If there is anything else, the parser reads them all."""
        sheet, found = self._sheet, _USUAL.findall(rows.decode("latin-1"))
        if found[-1][-1] or not sheet or self._aside or self._cell is not None:
            return False
        self._row_style, column = "", 0
        for style, number, text, times, row, _ in found:
            if row:
                self._row, column = self._row + (row[0] == "/"), 0
                continue
            if number:
                own = self._styles.format(self._style(style, column))
                sheet.put(self._row, column, own.show(float(number), sheet) if own else float(number))
            elif text:
                sheet.put(self._row, column, sheet.text(text))
            column += int(times) if times else 1
        return True

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self._aside:
            return
        if self.text:
            self._gather()
        sheet = self._sheet
        if name in _CELLS and self._cell is None:
            if sheet and self._height == 1 and attributes.keys() <= _ONE_NUMBER and self._number(sheet, attributes):
                self._aside = self.depth  # its text only repeats the number
            else:
                self._cell, self._paragraphs, self._letters = attributes, 0, 0
        elif name == "text:p":
            self._in_paragraph = self._cell is not None
            if self._paragraphs and self._in_paragraph:
                self._write("\n")
            self._paragraphs += 1
        elif name.startswith(_ASIDES) or (sheet and name == "table:table"):
            self._aside = self.depth
        elif name == "table:table":
            self._sheet = self._book.add(
                attributes.get("table:name", ""), attributes.get("table:style-name") in self._styles.hiding
            )
            self._row, self._column_styles = 0, []
        elif not sheet:
            self._styles.start(name, attributes)
        elif name == "table:table-row":
            self._column, self._height = 0, _count(attributes, "table:number-rows-repeated")
            self._row_style = attributes.get("table:default-cell-style-name", "")
            if attributes.get("table:visibility", "visible") != "visible":
                sheet.hide_rows(self._row, self._row + self._height)
        elif name == "table:table-column":
            first = len(self._column_styles)
            count = min(_count(attributes, "table:number-columns-repeated"), MOST_COLUMNS - first)
            self._column_styles += [attributes.get("table:default-cell-style-name", "")[:200]] * count
            if attributes.get("table:visibility", "visible") != "visible":
                sheet.hide_columns(first, first + count)
        elif name in _SPACES and self._in_paragraph:
            self._write(_SPACES[name] * min(_count(attributes, "text:c"), _MOST_LETTERS + 1))

    def _gather(self) -> None:
        if self._in_paragraph:
            self._write("".join(self.text))
        self.text.clear()

    def _write(self, text: str) -> None:
        self._letters += len(text)
        at_most(self._letters, _MOST_LETTERS, "characters in one cell")
        self._pieces.append(text)

    def end(self, name: str) -> None:
        self.depth -= 1
        if self._aside:
            self.text.clear()
            self._aside *= self.depth >= self._aside
            return
        if self.text:
            if name in ("number:text", "number:currency-symbol"):
                self._styles.literal("".join(self.text))
            self._gather()
        if name == "text:p":
            self._in_paragraph = False
        elif name in _CELLS and self._cell is not None:
            if self._sheet:
                self._place(self._sheet, self._cell)
            self._cell = None
            self._pieces.clear()
        elif name == "table:table-row":
            self._row += self._height
        elif name == "table:table" and self._sheet:
            self._values += self._sheet.values
            self._book.keep(self._sheet.close().size)
            self._sheet = None

    def _style(self, own: str | None, column: int) -> str:
        own = own or self._row_style
        return own or (self._column_styles[column] if column < len(self._column_styles) else "")

    def _number(self, sheet: Sheet, cell: dict[str, str]) -> bool:
        """Place the usual cell, a bare number, at once. False if it is another."""
        if cell.get("office:value-type") != "float" or cell.get("calcext:value-type") == "error":
            return False
        if "office:value" not in cell or self._styles.format(self._style(cell.get("table:style-name"), self._column)):
            return False
        sheet.put(self._row, self._column, float(cell["office:value"]))
        self._column += 1
        return True

    def _place(self, sheet: Sheet, cell: dict[str, str]) -> None:
        """A few bytes can repeat a cell a million times, so the room is checked first."""
        first = self._column
        self._column += _count(cell, "table:number-columns-repeated") if "table:number-columns-repeated" in cell else 1
        value = self._value(sheet, cell)
        if value == "":
            return
        height, width = (_count(cell, f"table:number-{what}-spanned") for what in ("rows", "columns"))
        if height * width > 1:
            sheet.merge(self._row, first, self._row + height - 1, first + width - 1)
        if (count := self._height * (self._column - first)) > 1:
            sheet.reach(self._row + self._height, self._column)
            self._book.allow(sheet.size + 40 * count)
        for column in range(first, self._column):
            shown, times = value, self._height
            if type(value) is float:
                style = self._style(cell.get("table:style-name"), column)
                percent = cell["office:value-type"] == "percentage"
                if found := self._styles.percent(style) if percent else self._styles.format(style):
                    shown, times = found.show(value, sheet), times - 1
            if isinstance(shown, str) and times:
                shown = sheet.text(shown, times)
            for row in range(self._row, self._row + self._height):
                sheet.put(row, column, shown)

    def _value(self, sheet: Sheet, cell: dict[str, str]) -> Any:
        kind, text = cell.get("office:value-type"), "".join(self._pieces)
        if "error" in (kind, cell.get("calcext:value-type")) or ("table:formula" in cell and _ERROR.fullmatch(text)):
            return error_text(text)
        if kind in ("float", "percentage", "currency") and "office:value" in cell:
            return float(cell["office:value"])
        if kind == "boolean":
            return cell.get("office:boolean-value", "").lower() == "true"
        if kind == "date":
            return cell.get("office:date-value", text).replace("T", " ")
        if kind == "time":
            return cell.get("office:time-value", text)
        sheet.unsaved_formulas |= "table:formula" in cell and not kind and not self._paragraphs
        return cell.get("office:string-value") or text


class Ods(Book):
    """All sheets lie in one part, so all are read at once."""

    def __init__(self, archive: Archive) -> None:
        super().__init__()
        self._sheets: list[Sheet] = []
        styles = _Styles(self)
        for part in ("styles.xml", "content.xml"):
            if part in archive:
                archive.parse(part, _Content(self, styles))

    def add(self, name: str, hidden: bool) -> Sheet:
        self._name(name, hidden)
        self._sheets.append(Sheet(self))
        return self._sheets[-1]

    def _read(self, index: int) -> Sheet:
        return self._sheets[index]
