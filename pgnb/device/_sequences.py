"""The sequences of DKD-R 6-1, and what their series show.

Series are the rows of an array in which NaN is a point that was not read. `forward` says of each whether it runs the
same way as the first: no result depends on which of the two ways is up.
"""

import collections.abc
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pgnb import _checks as check
from pgnb._checks import Array

MOST_SERIES = 40
Flags: TypeAlias = NDArray[np.bool_]


@dataclass(frozen=True)
class Sequence:
    """The series and points that a sequence needs, and the least U and error span that it may state, of span."""

    series: tuple[int, ...]
    points: int
    least_expanded: float
    least_error_span: float


SEQUENCES = {
    "A": Sequence((4, 6), 9, 0.0, 0.0),
    "B": Sequence((3,), 9, 0.0004, 0.0006),
    "C": Sequence((2,), 5, 0.003, 0.006),
}


def in_words(items: list[str], most: int = 8) -> str:
    """Such as "2, 4 and 5"."""
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def points_in_words(where: Flags) -> str:
    numbers = [str(index + 1) for index in np.flatnonzero(where)]
    return f"{'points' if len(numbers) > 1 else 'point'} {in_words(numbers)}"


def zero_index(p: Array) -> int | None:
    """The point that is vented, by its reference. That may be a little off zero, but far less than the next point."""
    nearest, second = np.argsort(np.abs(p))[:2]
    return int(nearest) if abs(p[nearest]) <= min(0.005 * np.ptp(p), 0.02 * abs(p[second])) else None


def cycles(forward: collections.abc.Sequence[bool] | Flags) -> list[tuple[int, ...]]:
    """The indices of each series and of the next, if that runs back. A series with no way back stands alone."""
    found: list[tuple[int, ...]] = []
    for index in range(len(forward)):
        if found and len(found[-1]) == 1 and forward[index] != forward[index - 1]:
            found[-1] += (index,)
        else:
            found.append((index,))
    return found


def take_turns(forward: Flags) -> bool:
    return all(before != after for before, after in pairwise(forward))


def recognise(read: Flags, forward: Flags) -> tuple[str, bool]:
    """The sequence that most points were read in, and whether it is complete. It warns if it is not."""
    series, points = read.shape
    there, back = read[forward].sum(axis=0), read[~forward].sum(axis=0)
    # Readings that do not take turns add nothing to a sequence: three rising runs are still only M1.
    depth = 2 * np.minimum(there, back) + (there != back)
    usual = int(np.sort(depth)[(points - 1) // 2])
    name = "A" if usual > 3 else "B" if usual == 3 else "C"
    needs, lacks = SEQUENCES[name], []
    if points < needs.points:
        have = "M1 has" if series == 1 else f"M1 to M{series} have"
        lacks.append(f"it needs at least {needs.points} points, and {have} {points}")
    short = depth < needs.series[0]
    short[[0, -1]] &= depth[[0, -1]] < needs.series[0] // 2  # a turning point may be read once
    if series > 1 and not back.any():
        lacks.append("all its series run the same way")
    elif read.all() and take_turns(forward) and series not in needs.series and series < max(needs.series):
        lacks.append(f"series M{series + 1} is missing")
    elif short.any():
        lacks.append(
            f"it needs {needs.series[0]} series in turn at each point, and has fewer at {points_in_words(short)}"
        )
    if lacks:
        check.warn(f"This is no full sequence {name}: {'; '.join(lacks)}. The uncertainty may be too small.")
    return name, not lacks


def known_mean(values: Array, axis: int = 0) -> Array:
    """The mean of those that are not NaN, or NaN if there are none. Equal values have just that mean."""
    least = np.fmin.reduce(values, axis=axis)
    count = np.isfinite(values).sum(axis=axis)
    return least + np.nansum(values - np.expand_dims(least, axis), axis=axis) / np.maximum(count, 1)


def known_range(values: Array, axis: int = 0) -> Array:
    """The greatest less the least of those that are not NaN, or NaN if there are fewer than two."""
    width = np.fmax.reduce(values, axis=axis, initial=np.nan) - np.fmin.reduce(values, axis=axis, initial=np.nan)
    return np.where(np.isfinite(values).sum(axis=axis) > 1, width, np.nan)


def _ways(series: Array, forward: Flags) -> Array:
    return np.array([known_mean(series[way]) for way in (forward, ~forward) if way.any()])


def mean_of(series: Array, forward: Flags) -> Array:
    """Half the mean of the rising series, plus half the mean of the falling ones; or the mean of the one way read."""
    return known_mean(_ways(series, forward))


def cycle_zeros(x: Array, forward: Flags, zero: int) -> Array:
    """For each series, the first zero reading of its cycle. A cycle that has none takes that of the one before."""
    zeros, lacking = np.empty(len(x)), []
    last = x[np.isfinite(x[:, zero]), zero][0]
    for cycle in cycles(forward):
        own = [x[index, zero] for index in cycle if np.isfinite(x[index, zero])]
        if own:
            last = own[0]
        else:
            lacking += [f"M{index + 1}" for index in cycle]
        zeros[list(cycle)] = last
    if lacking:
        check.warn(f"No zero was read in {in_words(lacking)}, so that of another series is subtracted there.")
    return zeros


def widths(y: Array, forward: Flags, zero: int | None, scatter: Array) -> dict[str, Array]:
    """The full width of each effect that these series show, at each point; NaN at a point where they do not.

    In `y` each cycle has lost its zero. `scatter` is the range of readings that were repeated at a point.
    """
    nothing = np.full(y.shape[1], np.nan)
    loops = np.array([np.abs(y[cycle[1]] - y[cycle[0]]) for cycle in cycles(forward) if len(cycle) == 2] or [nothing])
    z = y
    if zero is not None:
        own = y[:, zero]
        z = y - np.where(np.isfinite(own), own, own[np.isfinite(own)][0])[:, None]
    remounted = len(y) in (5, 6) and take_turns(forward)
    first = np.arange(len(y)) < (4 if remounted else len(y))
    in_cycles = known_mean(loops)
    found = {
        "zero error": nothing if zero is None else np.full(len(nothing), np.fmax.reduce(loops[:, zero])),
        "repeatability": np.fmax.reduce([scatter, known_range(z[first & forward]), known_range(z[first & ~forward])]),
        "reproducibility": np.fmax.reduce(np.abs(z[4:] - z[: len(z) - 4])) if remounted else nothing,
        "hysteresis": np.where(np.isfinite(in_cycles), in_cycles, known_range(_ways(y, forward))),
    }
    # At the zero point alone, z is zero by definition, and the loop is the zero error.
    if zero is not None and np.isnan(np.delete(found["repeatability"], zero)).all() and np.isnan(scatter[zero]):
        del found["repeatability"]
    if zero is not None and np.isnan(np.delete(found["hysteresis"], zero)).all():
        del found["hysteresis"]
    return {name: width for name, width in found.items() if np.isfinite(width).any()}
