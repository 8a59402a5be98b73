"""Sorting a table with one row for each reading into series and points."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pgnb import _checks as check
from pgnb._checks import Array, InputError
from pgnb._result import Result, hidden
from pgnb.device._sequences import MOST_SERIES

_Indices: TypeAlias = NDArray[np.intp]
_Cells: TypeAlias = list[tuple[int, int, int]]  # the series, point and row of each reading
_APART = (0.04, 0.02, 0.01, 3e-3, 1e-3, 1e-4, 1e-6, 0.0)  # shares of the range by which two points may be told apart


@dataclass(frozen=True, eq=False)
class Readings(Result):
    """What `calibrate` takes. `reference`, `readings` and `rows` have a row for each series, lowest point first.

    `rows` holds each reading's index in the table, and each of the `conditions` is laid out likewise.
    `u_reference` has each point's greatest uncertainty, or is None if the table has none.
    """

    reference: Array
    readings: Array
    unit: str
    u_reference: tuple[Any, ...] | None = hidden()
    rows: _Indices = hidden()
    conditions: Mapping[str, NDArray[Any]] = hidden()


def arrange(
    *,
    reference: ArrayLike,
    reading: ArrayLike,
    series: ArrayLike | None = None,
    unit: Any = "Pa",
    u_reference: Any = None,
    **conditions: ArrayLike,
) -> Readings:
    """Find the series and points in a table with one row for each reading.

    `series` counts from 1. Without it the rows are a log in the order taken, and a new series begins wherever the
    pressure turns. A turning point that was read once counts in both series. The reference may differ between
    series by up to 4 % of the range, if the points are further apart than that. `u_reference` has a number or a
    `gum.Budget` for each row. Other columns, such as the temperature, are kept as `conditions`.

    >>> arrange(reference=[0, 5, 10, 5, 0], reading=[0.0, 5.1, 10.1, 5.2, 0.1]).readings.tolist()
    [[0.0, 5.1, 10.1], [0.1, 5.2, 10.1]]
    """
    p = _numbers(reference, "reference pressure")
    x = _numbers(reading, "reading", len(p))
    for row in np.flatnonzero(~np.isfinite(p))[:1]:
        raise InputError(f"Row {row + 1} has no reference pressure.")
    if len(p) < 2 or not np.ptp(p):
        raise InputError("A calibration needs readings at 2 different pressures or more, and a full sequence 5 or 9.")
    units = list(dict.fromkeys(str(name) for name in np.atleast_1d(unit) if name)) or ["Pa"]
    if len(units) > 1:
        raise InputError(f"The readings are in {' and '.join(units)}; all must be in one unit.")
    numbers = None if series is None else _series(series, len(p))
    order = np.argsort(p, kind="stable")
    gaps = np.diff(p[order]) / np.ptp(p)
    trials = []
    for apart in _APART:
        point = np.empty(len(p), dtype=np.intp)
        point[order] = np.append(0, np.cumsum(gaps > apart))
        if point.any():
            cells, shared = _from_log(point) if numbers is None else _from_series(point, numbers)
            at = np.array(cells).T
            count = np.zeros((at[0].max() + 1, point.max() + 1), dtype=int)
            np.add.at(count, (at[0], at[1]), 1)
            trials.append((int(np.abs(count - 1).sum()), point, at, count, shared))
            if not trials[-1][0]:
                break
    faults, point, at, count, shared = min(trials, key=lambda trial: trial[0])

    def name(index: int) -> str:
        return f"point {index + 1} ({np.median(p[point == index]):.8g} Pa)"

    if faults:
        raise InputError(_fault(count, at, name, log=numbers is None))
    rows = np.empty(count.shape, dtype=np.intp)
    rows[at[0], at[1]] = at[2]
    for number, index in np.argwhere(~np.isfinite(x[rows]))[:1]:
        raise InputError(f"Series M{number + 1} has no reading at {name(index)}.")
    if shared:
        listed = "; ".join(f"M{number + 1} has none at {name(index)}" for number, index, _ in shared)
        check.warn(f"A turning point that was read once counts in both series: {listed}.")
    greatest = None
    if u_reference is not None:
        items = _column(u_reference, "uncertainty of the reference", len(p), object)
        sizes = [getattr(item, "u", item) for item in items]
        check.non_negative("uncertainty of the reference", sizes, "Pa")
        greatest = tuple(items[rows[np.array(sizes)[rows].argmax(axis=0), np.arange(len(rows.T))]])
    kept = {key: _column(values, key.replace("_", " "), len(p))[rows] for key, values in conditions.items()}
    return Readings(p[rows], x[rows], units[0], greatest, rows, kept)


def _from_log(point: _Indices) -> tuple[_Cells, _Cells]:
    """A series ends where the pressure turns, or where its last point is read again.

    With the cells come those that are shared, if another turning point was read twice: a reading may then be missing.
    """
    steps = np.diff(point)
    direction, number, top = np.sign(steps[steps != 0][0]), 0, point.max()
    cells, shared = [(0, int(point[0]), 0)], []
    for row, step in enumerate(steps, 1):
        again = not step and point[row] == (top if direction > 0 else 0)
        if again or step * direction < 0:
            number, direction = number + 1, -direction
            if not again:
                shared.append((number, int(point[row - 1]), row - 1))
                cells.append(shared[-1])
        cells.append((number, int(point[row]), row))
    return cells, shared if len(shared) < number else []


def _from_series(point: _Indices, numbers: _Indices) -> tuple[_Cells, _Cells]:
    """The cells, and those of them that are shared: only if every series after the first lacks its turning point."""
    cells = list(zip(numbers.tolist(), point.tolist(), range(len(point)), strict=True))
    row_at = {(number, index): row for number, index, row in cells}
    turns = [(number, int(point.max()) * (number % 2)) for number in range(1, numbers.max() + 1)]
    if any((number, index) in row_at or (number - 1, index) not in row_at for number, index in turns):
        return cells, []
    shared = [(number, index, row_at[number - 1, index]) for number, index in turns]
    return cells + shared, shared


def _fault(count: NDArray[np.int_], at: _Indices, name: Any, *, log: bool) -> str:
    if len(count) > MOST_SERIES:
        return (
            f"The pressure turns {len(count) - 1} times, first after row {at[2][at[0] == 0].max() + 1}; the longest "
            f"sequence has {MOST_SERIES} series. List the readings in the order taken, or number the series."
        )
    for index in np.flatnonzero(count.sum(axis=0) == 1)[: len(count) > 2]:
        number, _, row = at[:, at[1] == index][:, 0]
        return f"Only series M{number + 1} has a reading at {name(index)}, in row {row + 1}. Check its reference."
    number, index = np.argwhere(count != 1)[0]
    if not count[number].any():
        return f"Series M{number + 1} has no readings, but a later one has."
    if count[number, index]:
        rows = " and ".join(str(row + 1) for row in at[2][(at[0] == number) & (at[1] == index)][:5])
        return f"Series M{number + 1} has {count[number, index]} readings at {name(index)}, in rows {rows}; keep one."
    own = at[2][at[0] == number] + 1
    where = f" In the log it runs from row {own.min()} to row {own.max()}." if log else ""
    return (
        f"Series M{number + 1} has no reading at {name(index)}: it has {np.count_nonzero(count[number])} of the "
        f"{count.shape[1]} points.{where}"
    )


def _series(series: Any, size: int) -> _Indices:
    numbers = _numbers(series, "series", size)
    for row in np.flatnonzero(~np.isin(numbers, range(1, MOST_SERIES + 1)))[:1]:
        raise InputError(f"The series of row {row + 1} must be a whole number from 1 to {MOST_SERIES}.")
    return numbers.astype(np.intp) - 1


def _numbers(values: Any, name: str, size: int | None = None) -> Array:
    """A column in which a blank is NaN, for the caller to name."""
    try:
        column = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"Each {name} must be a number.") from None
    return _column(column, name, column.size if size is None else size)


def _column(values: Any, name: str, size: int, dtype: Any = None) -> NDArray[Any]:
    column = np.asarray(values, dtype=dtype)
    if column.ndim and column.shape != (size,):
        raise InputError(f"The {name} has {column.size} values; it must be one column of {size} rows.")
    return np.broadcast_to(column, size)
