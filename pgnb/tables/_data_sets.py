"""Telling apart the data sets that stand one under another in a file: two gauges, or as found and as left.

To mix them gives a result that is true of neither. So where the file leaves a doubt, they are taken to be apart.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from pgnb._checks import InputError
from pgnb.tables._forms import DATA_SET
from pgnb.tables._glossary import meaning
from pgnb.tables._grid import Grid
from pgnb.tables._headers import Header
from pgnb.tables._labels import INSTRUMENT, Label, label, stage
from pgnb.tables._numbers import split
from pgnb.tables._rows import SUMMARY, cell_text, filled
from pgnb.tables._sources import Source
from pgnb.tables._survey import NOTHING

MOST_SETS = 100
_TELLING = meaning("stage phase condition state zustand etat equipment model")
_NOT_TELLING = meaning(
    "operator by technician initials remark remarks comment comments note notes bemerkung remarque reference unit"
)
_VERDICT = re.compile(
    r"(?i)\W*(ok(ay)?|n\.?ok|pass(ed)?|fail(ed)?|[pfynx]|yes|no|true|false|in|out|oot|n?\.?i\.?o)?\W*"
)
_TEMPERATURE = re.compile(r"(?i)°\s?[CF]\b|deg\.? ?[CF]\b|℃|℉|[(\[][CFK][)\]]")
_APART = 2.5  # degrees; a room drifts by less, and a test at several temperatures steps by more


@dataclass
class DataSets:
    """`names` has one for each row of data, or none at all. `series` has what the same words said of each row's.

    `sources` are the columns that told them apart, and `lines` the grid rows that did.
    """

    names: list[str] = field(default_factory=list)
    series: list[Label] = field(default_factory=list)
    sources: list[Source] = field(default_factory=list)
    lines: set[int] = field(default_factory=set)


def numbers(texts: Sequence[str]) -> NDArray[np.float64]:
    """Roughly, before units and the decimal mark are settled. NaN where there is none."""
    known = {text: min(parts[0].values(), key=abs) if (parts := split(text)) else np.nan for text in set(texts)}
    return np.array([known[text] for text in texts], dtype=float)


def listed_way(levels: NDArray[np.float64]) -> int:
    """1 if they rise from first to last, 2 if they fall, and 0 if they do both."""
    levels = levels[np.isfinite(levels)]
    if len(levels) < 2 or abs(levels[-1] - levels[0]) <= 0.9 * np.abs(np.diff(levels)).sum():
        return 0
    return 1 if levels[-1] > levels[0] else 2


def joined(*names: str) -> str:
    return ", ".join(dict.fromkeys(filter(None, names)))


def in_words(names: Sequence[str]) -> str:
    quoted = [f"“{name[:60]}”" for name in names[:8]] + ([f"{len(names) - 8} more"] if len(names) > 8 else [])
    return f"{', '.join(quoted[:-1])} and {quoted[-1]}" if len(quoted) > 1 else "".join(quoted)


class Finder:
    """`layout` decides how much is suspected: of a device's readings, any label that parts two whole runs."""

    def __init__(self, grid: Grid, header: Header, data: list[int], sources: list[Source], layout: str) -> None:
        self._grid, self._header, self._data = grid, header, data
        self._sources = {source.index: source for source in sources}
        self._device, self._masses = layout == "device_readings", layout in ("mass_set", "marked_weights")

    def find(self, aside: list[int], starts: Mapping[int, str], declined: set[int] | None) -> DataSets:
        """`declined` are the columns that the user says tell nothing. With None, nothing is guessed."""
        found, parts = DataSets(), []
        for index in range(self._header.width):
            source = self._sources.get(index)
            if source and source.column.name == DATA_SET.name:
                names = _carried(self._texts(index))
            else:
                names = self._by_column(index) if declined is not None and index not in declined else []
            if names:
                parts.append(names)
                found.sources.append(Source(DATA_SET, index, self._header.label(index), ""))
        if declined is not None and (names := self._by_lines(aside, found.lines)):
            parts.append(names)
        if parts:
            labels = {name: self._label(name) for names in parts for name in set(names)}
            rows = [[labels[name] for name in row] for row in zip(*parts, strict=True)]
            found.names = [joined(*(one.rest for one in row)) for row in rows]
            found.series = [next((one for one in row if one.is_series), Label()) for row in rows]
        if starts:
            found.names = self._with_starts(found.names or [""] * len(self._data), starts)
        found.names = _tidied(found.names)
        return found

    def _label(self, name: str) -> Label:
        said = label(name)
        is_series = self._device and (said.direction or said.in_turn or said.repeats) and len(name) > 1
        return said if is_series else Label(rest=name)

    def _with_starts(self, names: list[str], starts: Mapping[int, str]) -> list[str]:
        """A name that the user gives to a row holds until the next one, or until the file itself begins another."""
        result, given = [], None
        for place, (index, name) in enumerate(zip(self._data, names, strict=True)):
            given = starts.get(self._grid.number(index), given if place and name == names[place - 1] else None)
            result.append(name if given is None else given)
        return result

    def _texts(self, index: int) -> list[str]:
        rows = (self._grid.rows[row] for row in self._data)
        return [cell_text(row[index])[:120] if index < len(row) else "" for row in rows]

    def _levels(self) -> NDArray[np.float64]:
        """Numbers that follow the pressure of each row of a device's readings."""
        for name in ("reference", "reading"):
            if some := [index for index, source in self._sources.items() if source.column.name == name]:
                return np.fmax.reduce([numbers(self._texts(index)) for index in some[:2]])
        return np.zeros(len(self._data))

    def _by_column(self, index: int) -> list[str]:
        source, heading = self._sources.get(index), self._header.label(index)[:120]
        role = source.column.name if source else ""
        if role not in ("", "temperature", "series", "cycle", "direction") or (source and not self._device):
            return []
        texts = self._texts(index)
        if self._device and ("temperature" in meaning(heading) or _TEMPERATURE.search(heading)):
            names = _temperatures(texts, heading)
            return names if names and self._are_whole_runs(names, told=True) else []
        distinct = {text.casefold() for text in texts if not NOTHING.fullmatch(text)}
        if not 0 < len(distinct) <= MOST_SETS:
            return []
        if all(map(_VERDICT.fullmatch, distinct)):  # as under "Adjusted?"
            names = [f"{heading} {text}" for text in _carried(texts)]
            return names if self._device and stage(heading)[0] and self._are_whole_runs(names, told=True) else []
        stages = {stage(text)[0] for text in distinct}
        names = _carried(texts)
        if {"found", "left"} <= stages and ("" in stages or meaning(heading) & _NOT_TELLING):
            return _carried([text if stage(text)[0] else "" for text in texts])  # among other remarks
        if len(set(names)) < 2:
            return []
        if stages - {""} and ("" not in stages or not meaning(heading) & _NOT_TELLING):
            return names if "found" in stages or all(names) or self._device else []
        if source or self._masses or not all(names) or meaning(heading) & _NOT_TELLING:
            return []
        named = {"id", "name", "no", "test"} if self._device else set()
        telling = any(map(INSTRUMENT.match, heading.split())) or meaning(heading) & _TELLING
        is_number = all(split(text) for text in distinct)
        if is_number and re.search(r"[(\[%/]", re.sub("(?i)s/n", "", heading)):
            return []  # a quantity, with its unit
        if is_number:
            names = [f"{heading} {name}".strip() for name in names]
        if telling:
            return names if 2 * len(set(names)) <= len(names) else []
        told = bool(meaning(heading) & named)
        return names if self._device and (told or not is_number) and self._are_whole_runs(names, told=told) else []

    def _are_whole_runs(self, names: list[str], *, told: bool) -> bool:
        """Whether each name has a calibration's worth of points, and is more than the way up or the way down."""
        levels, which = self._levels(), np.array(names)
        groups = [levels[(which == name) & np.isfinite(levels)] for name in dict.fromkeys(names)]
        if len(groups) < 2 or any(len(np.unique(group)) < 3 for group in groups):
            return False
        if max(group.min() for group in groups) >= min(group.max() for group in groups):
            return False
        if told:
            return True
        for index in (i for i, source in self._sources.items() if source.column.name in ("series", "cycle")):
            pairs = set(zip(self._texts(index), names, strict=True))
            if len(pairs) == len({number for number, _ in pairs}):
                return False  # the series count on from one name to the next
        return not {1, 2} <= set(map(listed_way, groups))

    def _by_lines(self, aside: list[int], used: set[int]) -> list[str]:
        """Names from the lines of text that stand over blocks of rows."""
        texts = {index: " ".join(filled(self._grid.rows[index]))[:120].strip("#:*=- ") for index in aside}
        titles = [index for index in range(self._header.start) if index not in self._header.lines]
        texts |= {index: " ".join(filled(self._grid.rows[index]))[:120].strip("#:*=- ") for index in titles}
        lines = sorted(i for i, text in texts.items() if _has_words(self._grid.rows[i], text))
        inner = dict.fromkeys(index for index in lines if self._data[0] < index < self._data[-1])
        kinds = {index: self._kind(texts[index]) for index in lines}
        parts, marks = [], set()
        for kind in dict.fromkeys(kinds[index] for index in inner):
            if kind == "other" and (not self._device or any(kinds[index] != kind for index in inner)):
                continue
            own = [index for index in lines if kinds[index] == kind]
            above, below = [i for i in own if i < self._data[0]], [i for i in own if i > self._data[-1]]
            is_under = bool(below) and not above and kind != "other"  # each label stands under its block
            own = [*above[-1:], *(i for i in own if i in inner), *(below[:1] if is_under else ())]
            places = np.searchsorted(own, self._data) - (0 if is_under else 1)
            names = [texts[own[place]] if place >= 0 else "" for place in places.tolist()]
            sizes = [len(list(block)) for _, block in groupby(names)]
            if len(set(names)) < 2 or len(sizes) > 10 * MOST_SETS or (min(sizes) < 2 and kind != "series"):
                continue
            if kind != "other" or self._are_whole_runs(names, told=False):
                parts.append(names)
                marks |= {own[place] for place in set(places.tolist()) if place >= 0}
        used |= marks
        return [joined(*row) for row in zip(*parts, strict=True)]

    def _kind(self, line: str) -> str:
        if stage(line)[0]:
            return "stage"
        if self._masses:
            return "other"
        if INSTRUMENT.match(line):
            return "instrument"
        if self._device and ("temperature" in meaning(line) or _TEMPERATURE.search(line)):
            return "temperature"
        return "series" if self._label(line).is_series else "other"


def _has_words(row: list[object], text: str) -> bool:
    return bool(re.search(r"[^\W_]", text)) and not SUMMARY.fullmatch(filled(row)[0])


def _carried(texts: list[str]) -> list[str]:
    """A label that is written once holds for the rows under it."""
    names, last = [], ""
    for text in texts:
        last = last if NOTHING.fullmatch(text) else text
        names.append(last)
    return names


def _temperatures(texts: list[str], heading: str) -> list[str]:
    values = numbers(_carried(texts))
    if not np.isfinite(values).all():
        return []
    distinct = np.unique(values)
    group = np.searchsorted(distinct[1:][np.diff(distinct) > _APART], values, side="right")
    if not 0 < group.max() < MOST_SETS:
        return []
    scale = "°F" if re.search("[°( ]F|℉", heading + texts[0]) else "K" if distinct[0] > 200 else "°C"
    names = [f"{round(float(np.median(values[group == number])))} {scale}" for number in range(group.max() + 1)]
    return [names[number] for number in group.tolist()]


def _tidied(names: list[str]) -> list[str]:
    """Names that differ only in letter case or spacing are one. One name alone tells nothing apart."""
    first: dict[str, str] = {}
    for name in dict.fromkeys(names):
        first.setdefault(_key(name), name or "unnamed")
    if len(first) > MOST_SETS:
        raise InputError(f"The file has {len(first)} data sets; the limit is {MOST_SETS}.")
    spelt = {name: first[_key(name)] for name in set(names)}
    return [spelt[name] for name in names] if len(first) > 1 else []


def _key(name: str) -> str:
    return re.sub(r"(?<=[^\W\d])[ _-]+", "", name.casefold())
