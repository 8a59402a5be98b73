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
    jumps = {
        (a, b)
        for (first, _), (a, b), (_, last) in zip(spans, spans[1:], spans[2:], strict=False)
        if b == a + 1 and a - first > 1 and last - b > 1 and abs(points[b] - points[a]) > 1 and not is_read_twice(b)
    }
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
    whose rows turn and come back is that of a whole cycle, and is read as a log. One whose rows start again, as in
    blocks under columns "up" and "down", has a series for each block.
    """
    laps = {number: _laps(some) for number, some in numbered.items()}
    listed = {number: listed_direction(some[0]) for number, some in laps.items() if some}
    by_number = alternating and not {True, False} <= set(listed.values())
    in_blocks = (by_number or stated.keys() == numbered.keys()) and len(set(map(len, laps.values()))) == 1
    placed: list[tuple[int, Run]] = []
    for number, some in numbered.items():
        if len(laps[number]) != 1 and not (in_blocks and laps[number]):
            placed += [(0, run) for run in from_log(some, zero)]
            continue
        rising = stated.get(number, None if by_number else listed[number])
        for block, lap in enumerate(laps[number]):
            placed.append((block, Run(number % 2 == 1 if rising is None else rising, dict(lap))))
    runs = [run for _, run in sorted(placed, key=lambda pair: pair[0])]
    if len(runs) == len(numbered):
        _share_turning_points(runs)
    return runs


def _laps(some: list[Visit]) -> list[list[Visit]]:
    """The visits, cut wherever a point comes again. There are none if they go back the way that they came."""
    laps: list[list[Visit]] = [[]]
    seen: set[int] = set()
    for visit in some:
        if visit.point in seen:
            laps.append([])
            seen.clear()
        laps[-1].append(visit)
        seen.add(visit.point)
    for before, after in pairwise(laps):
        common = {visit.point for visit in before} & {visit.point for visit in after}
        ways = listed_direction(before), listed_direction(after)
        if None in ways or (ways[0] != ways[1] and len(common) > 1):
            return []
    return laps


def _share_turning_points(runs: list[Run]) -> None:
    """Only if every series after the first lacks the point at which the one before it ends."""
    turns = [(before, after, (max if before.rising else min)(before.rows)) for before, after in pairwise(runs)]
    if all(before.rising != after.rising and point not in after.rows for before, after, point in turns):
        for before, after, point in turns:
            after.rows[point], after.shared = before.rows[point], point
