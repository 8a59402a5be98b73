"""The number and the direction of each series of a device's readings."""

from collections import Counter
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from pgnb.tables._data_sets import listed_way
from pgnb.tables._found import Found, Values
from pgnb.tables._labels import Label, label
from pgnb.tables._sources import Source

WAY = ("", "up", "down")


class Series(NamedTuple):
    """Its direction is 1 for rising, 2 for falling, or 0 for a whole cycle."""

    number: int
    direction: int


def in_turn(number: int) -> Series:
    return Series(number, 2 - number % 2)


def side_by_side(found: Found, sources: list[Source], labels: list[Label], levels: list[Values]) -> list[Series]:
    """Odd series rise and even ones fall, as in M1 to M6, unless the headings or the pressures say otherwise."""
    numbers, listed = [one.number for one in labels], [listed_way(values) for values in levels]
    counted = all(numbers) and len(set(numbers)) == len(numbers)
    if all(one.direction for one in labels):
        if counted and all(one.direction == in_turn(one.number).direction for one in labels):
            return [in_turn(number) for number in numbers]
        if counted and all(one.in_turn for one in labels):
            return [Series(one.number, one.direction) for one in labels]
        seen = Counter[int]()
        for place in sorted(range(len(labels)), key=lambda place: labels[place].number):
            numbers[place] = 2 * seen[labels[place].direction] + labels[place].direction
            seen[labels[place].direction] += 1
        return [in_turn(number) for number in numbers]
    numbers = numbers if counted else list(range(1, len(labels) + 1))
    ways = [in_turn(number).direction for number in numbers]
    places = ", ".join(source.place.removeprefix("column ") for source in sources[:4])
    advice = "If that is wrong, say up or down for each."
    if {1, 2} <= set(listed):
        ways = listed
    elif not all(one.in_turn for one in labels):
        if len(labels) % 2 or any(one.repeats for one in labels) or not any(listed):
            ways, taken = listed, f"repeated runs {WAY[listed[0]]}"
        else:
            taken = "up and down in turn"
        if any(listed) and not any(one.direction for one in labels):
            found.note(f"Columns {places} do not say which way they run, and are taken as {taken}. {advice}")
    return [Series(number, one.direction or way) for number, one, way in zip(numbers, labels, ways, strict=True)]


def row_labels(found: Found, *, always: bool = False) -> list[Label]:
    """What each row of a log says of its series: in its columns of series, cycles and directions, or in a label.

    A column of cycles counts `always`, or else only if it does not number every row.
    """
    series, direction, cycle = (found.one(name) for name in ("series", "direction", "cycle"))
    labels = found.data_sets.series if any(one.is_series for one in found.data_sets.series) else []
    counter = series or cycle
    if counter and not (always or series or direction or labels) and not _counts_runs(found, counter):
        counter = None
    for source in filter(None, (counter, direction)):
        texts, own, last = found.values(source), [], Label()
        known = {text: label(text) for text in set(texts)}
        before = labels or [Label()] * found.size
        for row, text in enumerate(texts):
            if text or before[row] != before[row - 1]:  # else it was written once, for the rows under it
                last = known[text]
            if source is direction and not last.direction and (text or not labels):
                found.cells.fail(source, row, "this is neither up nor down")
            if source is counter and not last.is_series:
                found.cells.fail(source, row, "a series is numbered from 1, or is up or down")
            own.append(last)
        labels = [Label(a.number or b.number, b.direction or a.direction) for a, b in zip(before, own, strict=True)]
    return labels


def _counts_runs(found: Found, source: Source) -> bool:
    """A column "Run" may as well number every row."""
    texts = found.cells.texts(source)
    return 2 * len(set(texts)) <= len(texts) and all(label(text).is_series for text in set(texts) - {""} or {""})


def _turns(levels: Values) -> bool:
    """Whether they end about where they began, as a whole cycle does."""
    return len(levels) > 2 and bool(abs(levels[-1] - levels[0]) < 0.05 * np.ptp(levels))


def logged(found: Found, labels: list[Label], levels: Values, *, alternating: bool) -> list[Series]:
    """Each row's series. One whose direction is not written runs as its pressures do, unless they are `alternating`."""
    keys = [Series(one.number, one.direction) for one in labels]
    if not any(key.number for key in keys):
        turns = np.cumsum([1, *(a != b for a, b in pairwise(keys))])
        if turns[-1] <= max(2, len(keys) / 2):  # in the order taken, and not sorted by pressure
            keys = [Series(int(turn), key.direction) for turn, key in zip(turns, keys, strict=True)]
    kinds = sorted(dict.fromkeys(keys), key=lambda key: key.number)
    numbers = [key.number for key in kinds]
    if not all(numbers) or len(set(numbers)) < len(numbers):
        numbers = list(range(1, len(kinds) + 1))
    rows: dict[Series, list[int]] = {key: [] for key in kinds}
    for row, key in enumerate(keys):
        rows[key].append(row)
    listed = {key: listed_way(levels[rows[key]]) for key in kinds}
    ways = {key: in_turn(number).direction for key, number in zip(kinds, numbers, strict=True)}
    unsaid = [key for key in kinds if not key.direction]
    if {1, 2} <= {listed[key] for key in unsaid} or not alternating:
        ways |= {key: 0 for key in unsaid if _turns(levels[rows[key]])}
    if {1, 2} <= {listed[key] for key in unsaid}:
        ways |= {key: way for key, way in listed.items() if way}
    elif (unlike := [key for key in unsaid if listed[key] not in (0, ways[key])]) and not alternating:
        if len(list(groupby(keys))) > len(kinds):
            found.note(
                "The rows are not in the order taken, so odd series are taken as rising and even ones as falling."
            )
        else:
            ways |= {key: way for key, way in listed.items() if way}
            if len(kinds) > 1:
                found.note(
                    f"The pressures of every series run {WAY[listed[unlike[0]]]}, so that is how all are taken. "
                    "If they are only listed so, give the series the role “up and down in turn”, or add a column "
                    "“direction”."
                )
    series = {key: Series(number, key.direction or ways[key]) for key, number in zip(kinds, numbers, strict=True)}
    return [series[key] for key in keys]
