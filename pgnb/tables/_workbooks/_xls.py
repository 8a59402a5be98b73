"""Workbooks of Excel 5 to 2003, after Microsoft, [MS-XLS]: Excel Binary File Format (.xls) Structure."""

import codecs
import struct
import sys
from collections.abc import Iterator
from typing import Any

from pgnb.tables._workbooks._book import MOST_STYLES, Book, Sheet, at_most
from pgnb.tables._workbooks._compound import workbook_stream
from pgnb.tables._workbooks._formats import BUILT_IN, MOST_FORMATS, Formats

_BOF, _EOF, _PASSWORD, _CODE_PAGE, _1904 = 0x809, 0x0A, 0x2F, 0x42, 0x22
_SHEET, _TEXTS, _FONT, _FORMAT, _STYLE, _ROW, _COLUMNS = 0x85, 0xFC, 0x31, 0x41E, 0xE0, 0x208, 0x7D
_NUMBER, _RK, _RKS, _SHARED, _LABEL, _RICH, _FLAG = 0x203, 0x27E, 0xBD, 0xFD, 0x204, 0xD6, 0x205
_FORMULA, _RESULT, _MERGED, _CONTINUE = 0x06, 0x207, 0xE5, b"\x3c\0"
_PAGES = {367: "ascii", 1200: "cp1252", 10000: "mac_roman", 32768: "mac_roman", 32769: "cp1252"}
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_MOST_RECORDS = 3_000_000
_HEAD, _CELL, _RK_CELL, _DOUBLE = map(struct.Struct, ("<HH", "<HHHd", "<HHHi", "<d"))


def _rk(packed: int) -> float:
    """A number in 30 bits: an integer or the top of a double, perhaps in hundredths."""
    value = float(packed >> 2) if packed & 2 else _DOUBLE.unpack(struct.pack("<4xi", packed & ~3))[0]
    return value / 100 if packed & 1 else value


class _Pieces:
    """A record with its continuations. A text may go on in the next piece, and change its width there."""

    def __init__(self, pieces: list[bytes], at: int, code_page: str | None) -> None:
        self._pieces, self._index, self._at, self._code_page = pieces, 0, at, code_page

    def more(self) -> bool:
        return self._at < len(self._pieces[self._index]) or self._index + 1 < len(self._pieces)

    def _take(self, size: int) -> bytes:
        parts = []
        while size:
            if self._at >= len(self._pieces[self._index]):
                self._index, self._at = self._index + 1, 0
            parts.append(self._pieces[self._index][self._at : self._at + size])
            self._at += len(parts[-1])
            size -= len(parts[-1])
        return b"".join(parts)

    def _number(self, size: int) -> int:
        return int.from_bytes(self._take(size), "little")

    def text(self, counter: int = 2) -> str:
        """`counter` is the number of bytes that give its length."""
        left = self._number(counter)
        if self._code_page:
            return self._take(left).decode(self._code_page, "replace")
        flags = self._number(1) if left or self.more() else 0
        extra = 4 * self._number(2) if flags & 8 else 0
        extra += self._number(4) if flags & 4 else 0
        parts = []
        while left:
            if self._at >= len(self._pieces[self._index]):
                flags = self._number(1)
            width = 1 + (flags & 1)
            count = min(left, (len(self._pieces[self._index]) - self._at) // width)
            if not count and self._at < len(self._pieces[self._index]):
                raise ValueError("a text is cut")
            part = self._take(count * width)
            parts.append(part if width == 2 else part.decode("latin-1").encode("utf-16-le"))
            left -= count
        self._take(extra)
        return b"".join(parts).decode("utf-16-le", "replace")


class Xls(Book):
    def __init__(self, data: bytes) -> None:
        super().__init__()
        self._stream, self._count, self._bytes = workbook_stream(data), 0, 0
        self._starts: list[int] = []
        self._texts: list[str] = []
        self._from_1904 = False
        self._code_page = None if self._stream[4:6] == b"\0\6" else "cp1252"  # before Excel 97
        codes, styles = dict(BUILT_IN), []
        for kind, body, pieces in self._records(0):
            if kind == _PASSWORD:
                raise ValueError("it has a password")
            if kind == _CODE_PAGE and self._code_page:
                page = int.from_bytes(body[:2], "little")
                self._code_page = codecs.lookup(_PAGES.get(page, f"cp{page}")).name
            elif kind == _1904:
                self._from_1904 = body[0] == 1
            elif kind == _SHEET:
                self._name(self._text(pieces, 6, 1), bool(body[4] & 3))
                self._starts.append(int.from_bytes(body[:4], "little"))
            elif kind == _FONT:
                self.symbol_font |= body[15:].replace(b"\0", b"").lstrip(b"\1") == b"Symbol"
                self.struck |= bool(int.from_bytes(body[2:4], "little") & 8)
            elif kind == _FORMAT:
                codes[int.from_bytes(body[:2], "little")] = self._text(pieces, 2, 1 if self._code_page else 2)[:255]
                at_most(len(codes), MOST_FORMATS, "number formats")
            elif kind == _STYLE:
                styles.append(_HEAD.unpack_from(body)[1])
                at_most(len(styles), MOST_STYLES, "styles")
            elif kind == _TEXTS:
                texts = _Pieces(pieces, 8, None)
                for _ in range(struct.unpack_from("<4xI", body)[0]):
                    if not texts.more():
                        break
                    self._texts.append(texts.text())
                    self.keep(sys.getsizeof(self._texts[-1]) + 16)
        formats = Formats()
        self._styles = {index: formats[codes.get(code, "")] for index, code in enumerate(styles)}

    def _text(self, pieces: list[bytes], at: int, counter: int = 2) -> str:
        return _Pieces(pieces, at, self._code_page).text(counter)

    def _records(self, at: int) -> Iterator[tuple[int, bytes, list[bytes]]]:
        """Each record's kind, first piece and all its pieces, without those of charts within the sheet."""
        stream, depth, start = self._stream, 0, at
        if _HEAD.unpack_from(stream, at)[0] != _BOF:
            raise ValueError("a sheet is missing")
        while True:
            kind, size = _HEAD.unpack_from(stream, at)
            pieces = [stream[at + 4 : (at := at + 4 + size)]]
            while stream.startswith(_CONTINUE, at) and len(pieces) < 100_000:
                pieces.append(stream[at + 4 : (at := at + 4 + _HEAD.unpack_from(stream, at)[1])])
            self._count += len(pieces)
            if self._count > _MOST_RECORDS:
                at_most(self._count, _MOST_RECORDS, "entries")
            if kind == _BOF:
                depth += 1
            elif kind == _EOF:
                if not (depth := depth - 1):
                    break
            elif depth == 1:
                yield kind, pieces[0], pieces
        self._bytes += at - start
        if self._bytes > 2 * len(stream):
            raise ValueError("its sheets overlap")

    def _read(self, index: int) -> Sheet:
        sheet, formula = Sheet(self), None

        def number(row: int, column: int, style: int, value: float) -> None:
            found = self._styles.get(style)
            sheet.put(row, column, found.show(value, sheet, self._from_1904) if found else value)

        def other(row: int, column: int, value: Any) -> None:
            if value != "":
                sheet.put(row, column, sheet.text(value) if isinstance(value, str) else value)

        for kind, body, pieces in self._records(self._starts[index]):
            if kind == _NUMBER:
                number(*_CELL.unpack_from(body))
            elif kind == _RK:
                row, column, style, packed = _RK_CELL.unpack_from(body)
                number(row, column, style, _rk(packed))
            elif kind == _RKS:
                row, first = _HEAD.unpack_from(body)
                for column, (style, packed) in enumerate(struct.iter_unpack("<Hi", body[4:-2]), first):
                    number(row, column, style, _rk(packed))
            elif kind == _SHARED:
                row, column, text = struct.unpack_from("<HH2xI", body)
                other(row, column, self._texts[text])
            elif kind in (_LABEL, _RICH):
                row, column = _HEAD.unpack_from(body)
                other(row, column, self._text(pieces, 6))
            elif kind == _FLAG:
                row, column, value, error = struct.unpack_from("<HH2xBB", body)
                other(row, column, _ERRORS.get(value, "#ERROR!") if error else bool(value))
            elif kind == _FORMULA and body[12:14] != b"\xff\xff":
                number(*_CELL.unpack_from(body))
            elif kind == _FORMULA:
                row, column, result, value = struct.unpack_from("<HH2xBxB", body)
                formula = (row, column) if result == 0 else None
                other(row, column, {1: bool(value), 2: _ERRORS.get(value, "#ERROR!")}.get(result, ""))
            elif kind == _RESULT and formula:
                other(*formula, self._text(pieces, 0))
                formula = None
            elif kind == _MERGED:
                for top, bottom, left, right in struct.iter_unpack("<4H", body[2:]):
                    sheet.merge(top, left, bottom, right)
            elif kind == _ROW:
                row, flags = struct.unpack_from("<H10xB", body)
                if flags & 0x20:
                    sheet.hide_rows(row, row + 1)
            elif kind == _COLUMNS:
                first, last, width, flags = struct.unpack_from("<HHH2xB", body)
                if flags & 1 or not width:
                    sheet.hide_columns(first, last + 1)
        return sheet.close()
