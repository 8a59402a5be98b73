"""Sorting a table with one row for each reading into series and points."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pgnb import _checks as check
from pgnb._checks import Array, InputError
from pgnb._result import Result, hidden
from pgnb.device._runs import Indices, Run, from_log, from_numbers, visits
from pgnb.device._sequences import MOST_SERIES, cycles, in_words, zero_index

_MOST_CELLS = 2_000_000
_APART = (
    *((of_range, 0.0) for of_range in (0.04, 0.02, 0.01, 3e-3, 1e-3, 1e-4, 1e-6, 0.0)),
    *((of_range, of_value) for of_value in (0.1, 0.03, 0.01) for of_range in (1e-3, 1e-4, 1e-5, 0.0)),
)
"""The shares of the range, and of the pressure, by which two points may be told apart."""


class Alternating(np.ndarray[Any, Any]):
    """Numbers of series in which the odd ones rise and the even ones fall, in whatever order their rows stand.

    Series that stood side by side in a file come from `tables.read` all listed the same way, and are marked by this.
    """


@dataclass(frozen=True, eq=False)
class Readings(Result):
    """What `calibrate` takes. `reference`, `readings` and `rows` have a row for each series, lowest point first.

    Their rows run one way and the other in turn. What was not measured is masked: a point that a series lacks, and
    a whole row between two series that run the same way. Repeated readings at a point lie along a third axis.
    `directions` has "up" or "down" for each series that was measured.

    `rows` holds each reading's index in the table, and each of the `conditions` is laid out likewise.
    `u_reference` has each point's greatest uncertainty, or is None if the table has none.
    """

    reference: Array
    readings: Array
    unit: str
    u_reference: tuple[Any, ...] | None = hidden()
    rows: Indices = hidden()
    conditions: Mapping[str, NDArray[Any]] = hidden()
    directions: tuple[str, ...] = ()

    def read_once(self) -> list[int]:
        """The turning points at which one reading counts in both series of every cycle, and so shows no hysteresis."""
        if np.ma.isMaskedArray(self.rows) or len(self.rows) < 2:
            return []
        return np.flatnonzero((self.rows[1::2] == self.rows[:-1:2]).all(axis=0)).tolist()


def arrange(
    *,
    reference: ArrayLike,
    reading: ArrayLike,
    series: ArrayLike | None = None,
    unit: Any = "Pa",
    u_reference: Any = None,
    direction: Any = None,
    data_set: Any = None,
    **conditions: ArrayLike,
) -> Readings:
    """Find the series and points in a table with one row for each reading.

    `series` counts from 1. Without it the rows are a log in the order taken, and a new series begins wherever the
    pressure turns. A series rises or falls as its pressures do from row to row. Where the rows are not in the order
    taken, `direction` has "up" or "down" for each, or is "alternating": odd series rise, and even ones fall.

    A series may lack points, and may read a point several times. The reference may differ between series by up to
    4 % of the range, if the points are further apart than that. `u_reference` has a number or a `gum.Budget` for
    each row. A table with more than one `data_set` is refused. Other columns, such as the temperature, are kept as
    `conditions`.

    >>> arrange(reference=[0, 5, 10, 5, 0], reading=[0.0, 5.1, 10.1, 5.2, 0.1]).readings.tolist()
    [[0.0, 5.1, 10.1], [0.1, 5.2, 10.1]]
    >>> arrange(reference=[0, 5, 10, 0, 5, 10], reading=[0.0, 5.1, 10.1, 0.0, 5.2, 10.1]).directions
    ('up', 'up')
    """
    p = _numbers(reference, "reference pressure")
    x = _numbers(reading, "reading", len(p))
    if data_set is not None and len(names := dict.fromkeys(_column(data_set, "data set", len(p), str))) > 1:
        raise InputError(f"The table has the data sets {in_words([f'“{name}”' for name in names])}. Choose one.")
    for row in np.flatnonzero(~np.isfinite(p))[:1]:
        raise InputError(f"Row {row + 1} has no reference pressure.")
    if len(p) < 2 or not np.ptp(p):
        raise InputError("A calibration needs readings at 2 different pressures or more, and a full sequence 5 or 9.")
    units = list(dict.fromkeys(str(name) for name in np.atleast_1d(unit) if name)) or ["Pa"]
    if len(units) > 1:
        raise InputError(f"The readings are in {' and '.join(units)}; all must be in one unit.")
    point, runs = _best_fit(p, x, _finder(series, direction, len(p)))

    def name(index: int) -> str:
        return f"point {index + 1} ({np.median(p[point == index]):.8g} Pa)"

    for number, run in enumerate(runs, 1):
        for index in (index for index, some in run.rows.items() if not np.isfinite(x[some]).all()):
            raise InputError(f"Series M{number} has no reading at {name(index)}.")
    if _is_full(runs, point.max() + 1):
        shared = [f"M{n} has none at {name(run.shared)}" for n, run in enumerate(runs, 1) if run.shared is not None]
        if shared and (series is not None or len(shared) < len(runs) - 1):
            check.warn(f"A turning point that was read once counts in both series: {'; '.join(shared)}.")
    else:
        for cycle in cycles([run.rising for run in runs]):
            if len(cycle) == 2 and (second := runs[cycle[1]]).shared is not None:
                del second.rows[second.shared]
        _warn_of_strays(runs, name)
    rows = _laid_out(runs, point.max() + 1)

    def spread(values: NDArray[Any]) -> NDArray[Any]:
        return np.ma.masked_array(values[rows], rows < 0) if (rows < 0).any() or rows.ndim > 2 else values[rows]

    kept = {key: spread(_column(values, key.replace("_", " "), len(p))) for key, values in conditions.items()}
    greatest = None if u_reference is None else _greatest(u_reference, rows, len(p))
    directions = tuple("up" if run.rising else "down" for run in runs)
    return Readings(spread(p), spread(x), units[0], greatest, spread(np.arange(len(p))), kept, directions)


def _finder(series: Any, direction: Any, size: int) -> Callable[[Indices, int | None], list[Run]]:
    """What finds the series, once each row's point and the zero point are known."""
    alternating = isinstance(series, Alternating)
    if isinstance(direction, str) and direction == "alternating":
        alternating, direction = True, None
    words = None if direction is None else _column(direction, "direction", size, str)
    for word in set(words.tolist()) if words is not None else ():
        check.one_of("direction", word, ("up", "down", ""))
    if series is not None:
        numbers = _series(series, size)
    elif words is not None:
        numbers = np.cumsum(np.append(1, words[1:] != words[:-1]))
    else:
        return lambda point, zero: from_log(visits(point, np.arange(size)), zero)
    members = {int(number): np.flatnonzero(numbers == number) for number in np.unique(numbers)[: MOST_SERIES + 1]}
    said = {number: set(words[rows].tolist()) - {""} for number, rows in members.items()} if words is not None else {}
    stated = {number: some == {"up"} for number, some in said.items() if some in ({"up"}, {"down"})}

    def find(point: Indices, zero: int | None) -> list[Run]:
        numbered = {number: visits(point, rows) for number, rows in members.items()}
        return from_numbers(numbered, stated, zero, alternating=alternating)

    return find


def _groupings(p: Array) -> Iterator[Indices]:
    """Each row's point, for each way to tell the points apart. Those with fewer points come first."""
    order = np.argsort(p, kind="stable")
    gaps, sizes = np.diff(p[order]), np.maximum(np.abs(p[order][1:]), np.abs(p[order][:-1]))
    widest = _APART[0][0] * np.ptp(p)
    breaks = [gaps > np.minimum(of_range * np.ptp(p) + of_value * sizes, widest) for of_range, of_value in _APART]
    for apart in sorted({one.tobytes(): one for one in breaks if one.any()}.values(), key=np.count_nonzero):
        point = np.empty(len(p), dtype=np.intp)
        point[order] = np.append(0, np.cumsum(apart))
        yield point


def _best_fit(p: Array, x: Array, find: Callable[[Indices, int | None], list[Run]]) -> tuple[Indices, list[Run]]:
    """The first grouping that fills the table, or else the one with the fewest gaps and no false repeats."""
    trials, whole = [], float(np.ptp(p))
    for point in _groupings(p):
        levels = np.bincount(point, p) / np.bincount(point)
        runs = find(point, zero_index(levels))
        if len(runs) > MOST_SERIES:
            first = max(int(rows.max()) for rows in runs[0].rows.values()) + 1
            continue
        cells = [rows for run in runs for rows in run.rows.values()]
        repeats = [rows for rows in cells if len(rows) > 1]
        gaps = len(runs) * len(levels) - len(cells)
        # Repeats have nearly the same reference; or the same reading, if the gauge was set to its marks.
        spread = np.array([np.ptp(p[rows]) if np.ptp(x[rows]) else 0.0 for rows in repeats])
        size = np.array([min(np.abs(p[rows]).max(), whole) for rows in repeats])
        too_wide = spread > 5e-3 * size + 5e-4 * whole
        false = sum(len(rows) - 1 for rows, wide in zip(repeats, too_wide, strict=True) if wide)
        plainly_repeats = (spread <= 2.5e-3 * size).all() or (not false and 3 * len(repeats) >= 2 * len(cells))
        if not gaps and plainly_repeats:
            return point, runs
        # A series may well stop short, or keep to one side of zero: a gap between its points counts for more.
        inside = sum(max(run.rows) - min(run.rows) + 1 for run in runs) - len(cells)
        trials.append((inside + gaps / 10 + len(repeats) / 20 + false * (len(runs) + 1), point, runs))
    if not trials:
        raise InputError(
            f"There are more than {MOST_SERIES} series, of which the first ends at row {first}. List the readings in "
            "the order taken, or number the series."
        )
    return min(trials, key=lambda trial: trial[0])[1:]


def _is_full(runs: list[Run], points: int) -> bool:
    """Whether the series take turns, and each reads each point once."""
    once = all(len(run.rows) == points == sum(map(len, run.rows.values())) for run in runs)
    return once and all(before.rising != after.rising for before, after in pairwise(runs))


def _warn_of_strays(runs: list[Run], name: Callable[[int], str]) -> None:
    """A mistyped reference makes a point of its own, and leaves a gap beside it."""
    for number, run in enumerate(runs, 1):
        others = [other.rows.keys() for other in runs if other is not run]
        own = sorted(run.rows.keys() - set().union(*others))
        lacking = set().union(*others) - run.rows.keys()
        inside = [index for index in lacking if min(run.rows) < index < max(run.rows)]
        if 0 < len(own) <= min(2, len(inside)):
            row = run.rows[own[0]][0] + 1
            check.warn(f"Only series M{number} has a reading at {name(own[0])}, in row {row}. Check its reference.")


def _laid_out(runs: list[Run], points: int) -> Indices:
    """Each reading's row of the table, by series, point and, if there are any, repeat. −1 where there is none."""
    places = np.cumsum([0, *(2 if before.rising == after.rising else 1 for before, after in pairwise(runs))])
    repeats = max(len(rows) for run in runs for rows in run.rows.values())
    if (places[-1] + 1) * points * repeats > _MOST_CELLS:
        raise InputError(f"With {points} points, {repeats} readings at one of them are too many. Give their mean.")
    table = np.full((places[-1] + 1, points, repeats), -1, dtype=np.intp)
    for place, run in zip(places, runs, strict=True):
        for point, rows in run.rows.items():
            table[place, point, : len(rows)] = rows
    return table if repeats > 1 else table[:, :, 0]


def _greatest(u_reference: Any, rows: Indices, size: int) -> tuple[Any, ...]:
    items = _column(u_reference, "uncertainty of the reference", size, object)
    sizes = [getattr(item, "u", getattr(item, "std_dev", item)) for item in items]
    check.non_negative("uncertainty of the reference", sizes, "Pa")
    at_points = np.moveaxis(rows, 1, 0).reshape(rows.shape[1], -1)
    worst = np.where(at_points < 0, -1.0, np.array(sizes)[at_points]).argmax(axis=1)
    return tuple(items[at_points[np.arange(len(at_points)), worst]])


def _series(series: Any, size: int) -> Indices:
    numbers = _numbers(series, "series", size)
    for row in np.flatnonzero(~((numbers >= 1) & (numbers < 1e9) & (numbers == np.round(numbers))))[:1]:
        raise InputError(f"The series of row {row + 1} must be a whole number from 1 up.")
    return numbers.astype(np.intp)


def _numbers(values: Any, name: str, size: int | None = None) -> Array:
    """A column in which a blank is NaN, for the caller to name."""
    try:
        column = np.asarray(check.in_si(values), dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"Each {name} must be a number.") from None
    return _column(column, name, column.size if size is None else size)


def _column(values: Any, name: str, size: int, dtype: Any = None) -> NDArray[Any]:
    column = np.asarray(check.in_si(values), dtype=dtype)
    if column.ndim and column.shape != (size,):
        raise InputError(f"The {name} has {column.size} values; it must be one column of {size} rows.")
    return np.broadcast_to(column, size)
