"""The XML parts of a zipped workbook, parsed in small steps."""

import io
import zipfile
from collections.abc import Iterator
from xml.parsers import expat

from pgnb.tables._workbooks._book import TooLarge, at_most

MOST_UNPACKED = 200_000_000
_MOST_PARTS, _MOST_NAMES, _MOST_DEPTH, _MOST_TEXT = 50_000, 5000, 200, 1_000_000
_MOST_ELEMENTS = 14_000_000
_MOST_IDLE, _PER_VALUE = 1_500_000, 5  # elements that go through the parser, beyond those that the values need
_STEP = 65_536


class LocalNames(dict[str, str]):
    """Names without their prefixes."""

    def __missing__(self, name: str) -> str:
        self[name] = name.rpartition(":")[2]
        return self[name]


class Handler:
    """Receives a part's elements. It keeps `depth` up to date, and clears `text` when it has no more use for it."""

    most = 3_000_000  # elements in the part
    row_end = b"</row>"

    def __init__(self) -> None:
        self.depth = 0
        self.text: list[str] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, name: str) -> None:
        self.depth -= 1

    def values(self) -> int:
        """How many values it has found so far."""
        return 0

    def take_rows(self, rows: bytes) -> bool:
        """Offered whole rows as they are written, where the parser stands just after a row. True if it took them."""
        return False


class Archive:
    def __init__(self, data: bytes) -> None:
        at_most(data.count(b"PK\x01\x02"), _MOST_PARTS, "parts")
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {info.filename.replace("\\", "/").lstrip("/").lower(): info for info in self._zip.infolist()}
        self._elements = self._unpacked = self._idle = 0
        size = sum(info.file_size for info in self._zip.infolist())
        if size > MOST_UNPACKED:
            raise TooLarge(f"The workbook unpacks to {size / 1e6:.0f} MB; the limit is {MOST_UNPACKED // 10**6} MB.")

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def _steps(self, name: str) -> Iterator[bytes]:
        if name not in self:
            raise ValueError("a part of it is missing")
        info = self._parts[name.lower()]
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # the others unpack without bound
            raise ValueError("it is packed in an unknown way")
        with self._zip.open(info) as part:
            while step := part.read(_STEP):
                yield step

    def _weigh(self, name: str, most: int) -> None:
        """Refuse at once what would take long to parse. Many sheets may name the same part."""
        elements = 0
        for step in self._steps(name):
            elements += _elements_in(step)
            self._unpacked += len(step)
            at_most(elements, most, "entries in one part")
        self._elements += elements
        at_most(self._elements, _MOST_ELEMENTS, "entries")
        at_most(self._unpacked, MOST_UNPACKED, "bytes when unpacked")

    def parse(self, name: str, handler: Handler) -> None:
        self._weigh(name, handler.most)
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = handler.start, handler.end
        parser.CharacterDataHandler = handler.text.append
        parser.StartDoctypeDeclHandler = _no_doctype
        fed, parsed, idle, after_row = 0, 0, self._idle, False
        for step in _whole_rows(self._steps(name), handler.row_end):
            if after_row and step.endswith(handler.row_end) and handler.take_rows(step):
                continue
            parser.Parse(step := step if fed else step.lstrip())
            fed += len(step)
            after_row = step.endswith(handler.row_end) and parser.CurrentByteIndex == fed and not handler.text
            parsed += _elements_in(step)
            self._idle = idle + max(parsed - _PER_VALUE * handler.values(), 0)
            at_most(self._idle, _MOST_IDLE, "entries without a value")
            at_most(handler.depth, _MOST_DEPTH, "levels of nesting")
            at_most(len(parser.intern), _MOST_NAMES, "kinds of entry")
            waiting = max(fed - parser.CurrentByteIndex, sum(map(len, handler.text)))
            at_most(waiting, _MOST_TEXT, "characters in one entry")
        parser.Parse(b"", True)


def _elements_in(step: bytes) -> int:
    return step.count(b"<") - step.count(b"</")


def _whole_rows(steps: Iterator[bytes], row_end: bytes) -> Iterator[bytes]:
    """The same bytes, cut after a row wherever one is near."""
    rest = b""
    for step in steps:
        rows, end, rest = (rest + step).rpartition(row_end)
        if not end:
            rows, rest = rest, b""
        yield rows + end
    yield rest


def _no_doctype(*_: object) -> None:
    raise ValueError("it declares a document type")  # whose entities could swell
