"""The reference pressures and readings that `calibrate` is given, checked and in one form."""

import math
from typing import Any, NamedTuple

import numpy as np

from pgnb import _checks as check
from pgnb._checks import Array, InputError
from pgnb.device._sequences import MOST_SERIES, Flags, known_mean, known_range


class Series(NamedTuple):
    """Both arrays are by series, point and repeat, with NaN for what was not read."""

    applied: Array
    readings: Array
    forward: Flags


def checked(reference: Any, readings: Any) -> Series:
    """Only a mask says that a reading was not taken. NaN or None is more likely a slip, and is refused."""
    given = _rows(reference, "reference")
    points = len(given[0])
    if points < 2:
        raise InputError(f"A calibration needs at least 2 points, and a full sequence 5 or 9; M1 has {points}.")
    x = _table(_rows(readings, "reading"), "reading", points)
    if len(given) not in (1, len(x)):
        raise InputError(f"There are {len(given)} series of reference pressures, but {len(x)} of readings.")
    applied = _table(given, "reference pressure", points)
    if applied.shape[2] not in (1, x.shape[2]) or (np.isnan(applied) & np.isfinite(x)).any():
        raise InputError("Each reading needs its reference pressure.")
    applied = np.where(np.isfinite(x), applied, np.nan)
    for point in np.flatnonzero(np.isnan(x).all(axis=(0, 2)))[:1]:
        raise InputError(f"No series has a reading at point {point + 1}.")
    taken = np.flatnonzero(np.isfinite(x).any(axis=(1, 2)))
    if len(taken) > MOST_SERIES:
        raise InputError(f"There are {len(taken)} series; the limit is {MOST_SERIES}.")
    _check_points(known_mean(applied[taken], axis=2))
    return Series(applied[taken], x[taken], taken % 2 == taken[0] % 2)


def _check_points(applied: Array) -> None:
    steps = np.diff(applied)
    for series, point in np.argwhere(steps <= 0)[:1]:
        raise InputError(
            f"The reference of series M{series + 1} does not rise from point {point + 1} to point {point + 2}. List "
            "the points from the lowest up, for a falling series too."
        )
    least = np.fmin.reduce([*steps, np.diff(known_mean(applied))])
    for point in np.flatnonzero(least <= 0)[:1]:
        raise InputError(f"The reference does not rise from point {point + 1} to point {point + 2}.")
    room = np.minimum(np.append(least, np.inf), np.append(np.inf, least))
    for point in np.flatnonzero(known_range(applied) > room / 2)[:1]:
        series = np.nanargmax(np.abs(applied[:, point] - np.nanmedian(applied[:, point])))
        raise InputError(f"At point {point + 1}, the reference of series M{series + 1} is far from that of the others.")


def _rows(values: Any, name: str) -> Any:
    if np.ma.isMaskedArray(values) and 1 <= values.ndim <= 3 and values.size:
        return np.ma.atleast_2d(values)
    try:
        rows = list(check.in_si(values))
        nested = rows and np.ndim(rows[0])
        return [list(row) for row in rows] if nested else [rows]
    except (TypeError, ValueError):
        raise InputError(f"The {name}s must be a list of numbers, or such a list for each series.") from None


def _table(rows: Any, name: str, points: int) -> Array:
    for series, row in enumerate(rows):
        if len(row) != points:
            where = f"none for point {len(row) + 1}" if len(row) < points else f"there is no point {points + 1}"
            raise InputError(f"Series M{series + 1} has {len(row)} {name}s for {points} points: {where}.")
    if np.ma.isMaskedArray(rows):
        table, unread = np.ma.filled(rows.astype(float), np.nan), np.ma.getmaskarray(rows)
    else:
        table = np.array([[_number(value) for value in row] for row in rows])
        unread = np.array([[value is np.ma.masked for value in row] for row in rows])
    for series, point, *_ in np.argwhere(~np.isfinite(table) & ~unread)[:1]:
        raise InputError(f"Series M{series + 1} has no {name} at point {point + 1}; it must be a number.")
    return table.reshape(len(rows), points, -1)


def _number(value: Any) -> float:
    try:
        return math.nan if value is np.ma.masked else float(value)
    except (TypeError, ValueError):
        return math.nan
