"""Telling from the order of a table's rows where each series begins, and which way it runs."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Indices: TypeAlias = NDArray[np.intp]


class Visit(NamedTuple):
    """The rows that were read one after another at one point."""

    point: int
    rows: Indices


@dataclass
class Run:
    """One series: its rows at each point. `shared` is a turning point whose rows are those of the series before."""

    rising: bool
    rows: dict[int, Indices] = field(default_factory=dict)
    shared: int | None = None


def visits(point: Indices, rows: Indices) -> list[Visit]:
    parts = np.split(rows, np.flatnonzero(np.diff(point[rows])) + 1)
    return [Visit(int(point[part[0]]), part) for part in parts]


def listed_direction(some: list[Visit]) -> bool | None:
    """True if the points only rise, False if they only fall, and None if their order does not say."""
    steps = {after.point > before.point for before, after in pairwise(some)}
    return steps.pop() if len(steps) == 1 else None


def from_log(some: list[Visit], zero: int | None) -> list[Run]:
    """A series ends where the pressure turns.

    A log that starts at the `zero` point and goes to both sides of it has a cycle for each side. A jump straight back
    to the start begins another run, and is no series of its own.
    """
    points = [visit.point for visit in some]
    if len(some) == 1:
        return [Run(True, dict(some))]
    rising = [after > before for before, after in pairwise(points)]
    ends = [i for i in range(1, len(rising)) if rising[i] != rising[i - 1] or points[i] == zero == points[0]]
    between = [len(some[i].rows) for i in set(range(1, len(rising))) - set(ends)] or [1]
    usual = int(np.median(between))

    def is_read_twice(index: int) -> bool:
        return len(some[index].rows) >= 2 * usual

    spans = list(pairwise([0, *ends, len(rising)]))
    jumps = {(a, b) for a, b in spans[1:-1] if b == a + 1 and abs(points[b] - points[a]) > 1 and not is_read_twice(b)}
    kept = [span for span in spans if span not in jumps]
    runs = [Run(rising[first], dict(some[first : last + 1])) for first, last in kept]
    for (before, (_, end)), (after, (start, _)) in pairwise(zip(runs, kept, strict=True)):
        point, rows = some[end]
        if end == start and is_read_twice(end):
            before.rows[point], after.rows[point] = np.array_split(rows, 2)
        elif end == start:
            after.shared = point
    return runs


def from_numbers(
    numbered: dict[int, list[Visit]], stated: dict[int, bool], zero: int | None, *, alternating: bool
) -> list[Run]:
    """A series runs as is `stated`, or else as its rows do. Failing both, odd ones rise and even ones fall.

    If the numbers are `alternating`, they also decide where all the series are listed in the same order. A number
    whose rows come back to a point is that of a whole cycle, and is read as a log.
    """
    listed = {number: listed_direction(some) for number, some in numbered.items()}
    if alternating and not {True, False} <= set(listed.values()):
        listed = dict.fromkeys(listed)
    runs: list[Run] = []
    for number, some in numbered.items():
        if len({visit.point for visit in some}) < len(some):
            runs += from_log(some, zero)
        else:
            rising = stated.get(number, listed[number])
            runs.append(Run(number % 2 == 1 if rising is None else rising, dict(some)))
    if len(runs) == len(numbered):
        _share_turning_points(runs)
    return runs


def _share_turning_points(runs: list[Run]) -> None:
    """Only if every series after the first lacks the point at which the one before it ends."""
    turns = [(before, after, (max if before.rising else min)(before.rows)) for before, after in pairwise(runs)]
    if all(before.rising != after.rising and point not in after.rows for before, after, point in turns):
        for before, after, point in turns:
            after.rows[point], after.shared = before.rows[point], point
