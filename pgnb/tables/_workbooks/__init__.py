"""The cells of xlsx, xls and ods workbooks, as their sheets show them.

Each format is read as a stream, and whatever is kept is counted first. No size that a file declares is trusted.
"""

from pgnb._checks import InputError
from pgnb.tables._workbooks._book import Book, Sheet, TooLarge, damage, with_symbols
from pgnb.tables._workbooks._formats import Shown, without_points
from pgnb.tables._workbooks._ods import Ods
from pgnb.tables._workbooks._xls import Xls
from pgnb.tables._workbooks._xlsx import Xlsx
from pgnb.tables._workbooks._xml import Archive

__all__ = ["Book", "Sheet", "Shown", "TooLarge", "is_workbook", "open_book", "with_symbols", "without_points"]


def is_workbook(data: bytes) -> bool:
    return data[:4] in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def open_book(data: bytes) -> Book:
    with damage():
        if data[:2] != b"PK":
            return Xls(data)
        archive = Archive(data)
        if "xl/workbook.bin" in archive:
            raise InputError("This is a binary workbook (xlsb). Save it as xlsx.")
        return Ods(archive) if "content.xml" in archive else Xlsx(archive)
