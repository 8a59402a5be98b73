"""The sequences of DKD-R 6-1, and what their series show."""

from dataclasses import dataclass

import numpy as np

from pgnb import _checks as check
from pgnb._checks import Array

MOST_SERIES = 6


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


def recognise(series: int, points: int) -> tuple[str, bool]:
    """The sequence that this many series belong to, and whether it is complete. It warns if it is not."""
    name = "A" if series > 3 else "B" if series == 3 else "C"
    needs, lacks = SEQUENCES[name], []
    if points < needs.points:
        have = "M1 has" if series == 1 else f"M1 to M{series} have"
        lacks.append(f"it needs at least {needs.points} points, and {have} {points}")
    if series not in needs.series:
        lacks.append(f"series M{series + 1} is missing")
    if lacks:
        check.warn(f"This is no full sequence {name}: {'; '.join(lacks)}. The uncertainty may be too small.")
    return name, not lacks


def mean_of(series: Array) -> Array:
    """Half the mean of the rising series, plus half the mean of the falling ones."""
    if len(series) == 1:
        return series[0]
    return series[0] + ((series[::2] - series[0]).mean(axis=0) + (series[1::2] - series[0]).mean(axis=0)) / 2


def widths(x: Array, zero: int | None) -> dict[str, Array]:
    """The full width of each effect that these series can show, at each point."""
    count = len(x)
    loops = np.abs(x[1::2] - x[: count - 1 : 2])  # a cycle's two series lose the same zero
    z = x if zero is None else x - x[:, [zero]]
    found = {}
    if zero is not None and count > 1:
        found["zero error"] = np.full(x.shape[1], loops[:, zero].max())
    for name, later in (("repeatability", z[2:4]), ("reproducibility", z[4:6])):
        if len(later):
            found[name] = np.abs(later - z[: len(later)]).max(axis=0)
    if count > 1:
        found["hysteresis"] = loops.mean(axis=0)
    return found
