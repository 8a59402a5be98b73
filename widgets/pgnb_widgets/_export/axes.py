"""The limits and ticks of a plot's axes, which the screen and the exported pictures share."""

import math
from typing import Any, NamedTuple

import numpy as np

from pgnb import Array
from pgnb_widgets._model.content import Plot, number


class Axis(NamedTuple):
    """On a log axis, `low`, `high` and `marks` are logarithms, and `labels` has the text of each mark."""

    low: float
    high: float
    marks: Array
    form: str
    labels: dict[int, str] | None

    def texts(self) -> list[str]:
        return [self.labels[int(mark)] if self.labels else f"{mark:{self.form}}" for mark in self.marks]


def ticks(low: float, high: float, least: float, count: int) -> tuple[Array, str]:
    """Round tick values that span the range, and their format. Round limits seldom change under a slider."""
    span = (
        max(high - low, least, 1e-11 * max(abs(low), abs(high)), 1e-290) if high > low or least else abs(low) / 5 or 2.0
    )
    low, high = (low + high - span) / 2, (low + high + span) / 2
    power = math.floor(math.log10(span / count))
    step = next(m * 10.0**power for m in (1, 2, 5, 10) if m * 10.0**power >= span / count * 0.999)
    values: Any = np.arange(math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6) + 1) * step
    places, size = -math.floor(math.log10(step) + 1e-9), math.floor(math.log10(np.abs(values).max()) + 1e-9)
    return values, f".{max(places, 0)}f" if -5 < size < 7 else f".{max(size + places, 0)}e"


def axis(key: str, plot: Plot, values: Array, log: bool) -> Axis:
    """The axis "x" or "y" that holds the values, which are logarithms if it is `log`."""
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    if key == "y" and plot.y_limits:
        low, high = np.log10(plot.y_limits) if log else plot.y_limits
    labels = None
    limits: tuple[float, float]
    if log:
        first, last = math.floor(low + 1e-9), max(math.ceil(high - 1e-9), math.floor(low + 1e-9) + 1)
        marks, form, limits = np.arange(first, last + 1.0, 1 + (last - first) // 9), "d", (first, last)
        labels = {int(power): number(10.0**power, 1).removeprefix("1×") for power in marks}
    else:
        margin = 0.0 if plot.map or not plot.x_label or (key == "y" and plot.y_limits) else (high - low) * 0.02
        padded = max(low - margin, 0.0) if low >= 0 else low - margin, high + margin * (high != 0 and key == "y")
        marks, form = ticks(*(padded if key == "y" else (low, high)), plot.y_span * (key == "y"), 6)
        if key == "x" and len(f"{marks[-1]:{form}}") > 6:
            marks, form = ticks(low, high, 0, 5)
        limits = (marks[0], marks[-1]) if key == "y" else (min(marks[0], low), max(marks[-1], high))
    if key == "x" and (high - low >= 1 if log else high > low):  # a sweep fills the width, and markers get room
        room = 0.03 * (high - low) * any(item.kind in ("points", "rings") for item in plot.series)
        limits = (low - room, high + room)
    if plot.map or not plot.x_label:
        limits = (low, high)
    marks = marks[(marks >= limits[0] - 1e-9 * (high - low)) & (marks <= limits[1] + 1e-9 * (high - low))] + 0.0
    return Axis(float(limits[0]), float(limits[1]), marks, form, labels)
