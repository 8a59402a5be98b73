"""Reading what users stored, within a counted amount of memory. docs/files.md has the limits."""

import base64
import codecs
import json
import re
import sys
import zlib
from typing import Any

import numpy as np

from pgnb._checks import InputError

MOST_BYTES = 200_000_000
LONG_LIST = 10_000
_MOST_MEMORY = 350_000_000  # the fullest panel has 27 million cells, two million of them names
_MOST_ITEMS, _MOST_TEXT, _MOST_DEPTH = 1_000_000, 10_000_000, 100
_MOST_CELLS = 28_000_000
_MOST_PARTS = 250_000  # values read one by one: all but the plain items of lists
_STRETCH = 65_536  # of a list, parsed at once

_TEXT = r'"(?:[^"\\]++|\\.)*+"'
_SPACE = r"[ \t\r\n]*+"
_PATTERNS = (rf"{_SPACE}(?:([\[\]{{}}:,])|({_TEXT}|[-+.\w]++)|\Z)", rf'(?:{_SPACE}{_TEXT}{_SPACE},|[^"\[\]{{}}]*,)*+')
_SURROGATE = re.compile("[\ud800-\udfff]")
_UNSTORABLE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def plain(text: str) -> str:
    """The text with U+FFFD for surrogates, U+FFFE, U+FFFF, and control characters other than tab and line ends."""
    return _UNSTORABLE.sub("\ufffd", text)


def parse(text: str | bytes, *, what: str) -> Any:
    """The value of a JSON text. `what` names the kind of file in messages, such as "saved panel".

    A list of more than LONG_LIST numbers comes back as a read-only array of floats, and so, as objects or flags,
    does one of texts or flags among a table's "columns". Equal arrays are one. A lone surrogate becomes U+FFFD.
    NaN, Infinity and a key given twice count as damage.
    """
    try:
        if not isinstance(text, str | bytes | bytearray | memoryview):
            raise ValueError("it is not text")
        if len(text) > MOST_BYTES:
            raise InputError(f"The file is larger than the limit of {MOST_BYTES // 10**6} MB for a {what}.")
        if not isinstance(text, str) and not (encoding := json.detect_encoding(bytes(text[:4]))).startswith("utf-8"):
            if len(text) > MOST_BYTES // 4:
                raise MemoryError
            text = str(text, encoding, "surrogatepass")
        return _Parser(text).whole()
    except InputError:
        raise
    except MemoryError:
        raise InputError(
            f"The file is damaged, or is not a {what}: it is too large to open, and holds more than the limit for one."
        ) from None
    except (ValueError, OverflowError) as error:
        cause = error.msg.removesuffix(" at").lower() if isinstance(error, json.JSONDecodeError) else error
        raise InputError(f"The file is damaged, or is not a {what}: it is not JSON ({cause}).") from None


def _no_constant(name: str) -> None:
    raise ValueError(f"{name} is not a number")


class _Parser:
    """Walks the brackets in place, and hands `json` only pieces that are too short to swell.

    It raises MemoryError before the memory is spent, and ValueError for damage.
    """

    def __init__(self, text: Any) -> None:
        self._text, self._at = text, 0
        if isinstance(text, str):
            self._at = len(text[:9]) - len(text[:9].lstrip("\ufeff"))
        elif text[:3] == codecs.BOM_UTF8:
            self._at = 3
        self._token, self._items = (re.compile(p if isinstance(text, str) else p.encode()) for p in _PATTERNS)
        self._decode = json.JSONDecoder(parse_constant=_no_constant).decode
        self._shared: dict[str, str] = {}
        self._arrays: dict[tuple[str, int], Any] = {}
        self._keys = ["", ""]  # of the objects around the present value
        self._memory = self._parts = self._cells = 0

    def whole(self) -> Any:
        value = self._value(self._next(), 0)
        if self._next():
            raise ValueError("there is more after its end")
        return value

    def _piece(self, start: int, end: int) -> str:
        if end - start > _MOST_TEXT:
            raise MemoryError
        piece = self._text[start:end]
        return piece if isinstance(piece, str) else str(piece, "utf-8", "surrogatepass")

    def _next(self) -> str:
        """A bracket, a comma, a colon or a plain value; nothing at the end of the text."""
        found = self._token.match(self._text, self._at)
        if not found:
            raise ValueError(f"it cannot be read from character {self._at + 1} on")
        self._at = found.end()
        return self._piece(*found.span(found.lastindex)) if found.lastindex else ""

    def _spend(self, size: int) -> None:
        self._memory += size
        if self._memory > _MOST_MEMORY or self._parts > _MOST_PARTS or self._cells > _MOST_CELLS:
            raise MemoryError

    def _value(self, token: str, depth: int) -> Any:
        self._parts += 1
        self._spend(200)
        if not token:
            raise ValueError("it ends too soon")
        if depth > _MOST_DEPTH:
            raise ValueError("it is nested too deeply")
        if token in ("[", "{"):
            return self._list(depth + 1) if token == "[" else self._object(depth + 1)
        return self._kept([self._decode(token)])[0]

    def _kept(self, values: list[Any]) -> list[Any]:
        """Plain values, counted, with each text held once."""
        if len(self._shared) > 250_000:
            self._shared.clear()
        shared, size = self._shared, 8 * len(values)
        for value in set(values):
            if type(value) is str and value not in shared:
                shared[value] = value if value.isascii() else _SURROGATE.sub("\ufffd", value)
                size += sys.getsizeof(value) * (1 if shared[value] is value else 2)
        kinds = list(map(type, values))
        self._spend(size + 32 * (kinds.count(float) + kinds.count(int)))
        return list(map(shared.get, values, values))

    def _more(self, closing: str) -> bool:
        token = self._next()
        if token not in (",", closing):
            raise ValueError(f"a comma is missing before character {self._at}" if token else "it ends too soon")
        return token == ","

    def _object(self, depth: int) -> dict[str, Any]:
        found: dict[str, Any] = {}
        while (token := self._next()) != "}" or found:
            key = self._value(token, depth)
            if not isinstance(key, str) or self._next() != ":":
                raise ValueError(f"a name is missing before character {self._at}")
            if key in found:
                raise ValueError(f"“{key:.40}” is given twice")
            self._keys.append(key)
            found[key] = self._value(self._next(), depth)
            self._keys.pop()
            if not self._more("}"):
                break
        return found

    def _list(self, depth: int) -> Any:
        items: list[Any] = []
        before = self._memory
        numbers = True
        while True:
            run = self._items.match(self._text, self._at, self._at + _STRETCH)
            if run and run.end() > self._at:
                values = self._decode(f"[{self._piece(*run.span())}0]")[:-1]
                self._cells += len(values)
                numbers = numbers and set(map(type, values)) <= {int, float}
                if numbers:
                    self._spend(40 * len(values))
                items += values if numbers else self._kept(values)
                self._at = run.end()
            if len(items) > _MOST_ITEMS:
                raise MemoryError
            if (token := self._next()) == "]" and not items:
                return items
            items.append(self._value(token, depth))
            numbers = numbers and type(items[-1]) in (int, float)
            if not self._more("]"):
                break
        if numbers and len(items) > LONG_LIST:
            self._memory = before + 8 * len(items)
            return self._once(np.array(items, dtype=float))
        if len(items) > LONG_LIST and self._keys[-2] == "columns" and set(map(type, items)) in ({str}, {bool}):
            return self._once(np.array(items, dtype=object if type(items[0]) is str else bool))
        return items

    def _once(self, array: Any) -> Any:
        """The array, or an equal one from before: a baseline mostly repeats the inputs."""
        array.flags.writeable = False
        content = tuple if array.dtype == object else bytes
        known = self._arrays.setdefault((array.dtype.kind, hash(own := content(array))), array)
        return known if known is array or content(known) == own else array


def pack(text: str) -> str:
    """The text in UTF-8, compressed by zlib, in URL-safe base64 without padding."""
    packed = zlib.compress(_SURROGATE.sub("\ufffd", text).encode(), 9)
    return base64.urlsafe_b64encode(packed).decode().rstrip("=")


def unpack(packed: str, *, most: int, what: str) -> str:
    """The text that `pack` was given, if it has at most `most` bytes. `what` is such as "link"."""
    too_large = InputError(f"The {what} holds more than the limit of {most} bytes.")
    if len(packed) > 2 * most + 100:
        raise too_large
    try:
        letters = packed.rstrip("=")
        if not re.fullmatch(r"[-_A-Za-z0-9]*", letters):
            raise ValueError
        stream = zlib.decompressobj()
        data = stream.decompress(base64.urlsafe_b64decode(letters + "=" * (-len(letters) % 4)), most + 1)
        if len(data) <= most:
            if not stream.eof or stream.unused_data:
                raise ValueError
            return data.decode()
    except (ValueError, zlib.error):
        raise InputError(f"The {what} is damaged: it was cut off, changed or added to.") from None
    raise too_large
