"""The pieces that a text such as "W1+A+B" names."""

import re
from collections.abc import Iterable, Sequence

from pgnb._checks import InputError

_MOST_TEXT = 5000
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))
_SEPARATORS = ("+", "+;", "+;,", "+;, ")  # the strongest that give a reading are taken


def _tidy(text: str) -> str:
    if text.isalnum():
        return text
    return re.sub(r" ?([+,;]) ?", r"\1", " ".join(text.translate(_DASHES).split()))


class Names:
    """The names of a set's pieces. A name may hold spaces and separators; case counts only where it tells two apart."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = tuple(names)
        self._rows: dict[str, list[int]] = {}
        for row, name in enumerate(self.names):
            self._rows.setdefault(_tidy(name).casefold(), []).append(row)
        self._longest = max(map(len, self._rows), default=0)
        # Where no name holds a separator, a text of exact names between plus signs has only one reading.
        plain = all(name and _tidy(name) == name and not set(name) & set("+;,") for name in self.names)
        unique = len(set(self.names)) == len(self.names)
        self._exact = {name: row for row, name in enumerate(self.names)} if plain and unique else {}

    def rows(self, pieces: str | Sequence[str]) -> tuple[int, ...]:
        """The rows of the pieces in a text, or in a list of names, as they are written."""
        if isinstance(pieces, str) and len(pieces) <= _MOST_TEXT:
            exact = [self._exact.get(name, -1) for name in pieces.split("+")]
            if -1 not in exact and len(set(exact)) == len(exact):
                return tuple(exact)
        rows: list[int] = []
        for name in self._split(pieces) if isinstance(pieces, str) else (_tidy(str(name)) for name in pieces):
            row = self._row(name)
            if row in rows:
                raise InputError(f"The piece “{name}” is named twice.")
            rows.append(row)
        return tuple(rows)

    def _row(self, name: str) -> int:
        rows = self._rows.get(name.casefold())
        if not rows:
            known = ", ".join(f"{name:.30}" for name in self.names[:40]) + ", …" * (len(self.names) > 40)
            raise InputError(f"The mass set has no piece “{name:.60}”. It has {known}.")
        rows = [row for row in rows if _tidy(self.names[row]) == name] or rows
        if len(rows) > 1:
            raise InputError(f"“{name}” is ambiguous: {len(rows)} pieces have that name. Give them different names.")
        return rows[0]

    def _split(self, text: str) -> tuple[str, ...]:
        if len(text) > _MOST_TEXT:
            raise InputError(f"The list of pieces has {len(text)} characters; the limit is {_MOST_TEXT}.")
        text = _tidy(text)
        for marks in _SEPARATORS:
            if marks != _SEPARATORS[-1] and not set(marks) & set(text):
                continue
            readings, reached = self._readings(text, marks)
            if len(readings) > 1:
                first, second = (" + ".join(f"“{name}”" for name in reading) for reading in readings)
                raise InputError(
                    f"“{text:.60}” is ambiguous: it may be {first:.200} or {second:.200}. Put + after each piece."
                )
            if readings:
                return readings[0]
        strongest = next((mark for mark in "+;," if mark in text), "+")
        return (text[reached:].partition(strongest)[0],)  # the name that is unknown

    def _readings(self, text: str, marks: str) -> tuple[list[tuple[str, ...]], int]:
        """Up to two ways to read the text as known names between these marks, and how far any way gets."""
        ends = [at for at, char in enumerate(text) if char in marks] + [len(text)]
        ways: dict[int, list[tuple[str, ...]]] = {0: [()]}
        for index, start in enumerate([0, *(end + 1 for end in ends[:-1])]):
            for end in ends[index : index + self._longest + 1] if start in ways else ():
                name = text[start:end]
                if not name or name.casefold() in self._rows:
                    longer = [(*way, name) if name else way for way in ways[start]]
                    ways[end + 1] = list(dict.fromkeys([*ways.get(end + 1, []), *longer]))[:2]
        return ways.get(len(text) + 1, []), max(ways)
