"""Straightness and roundness traces, checked, and freed of what the set-up alone put into them."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from pgnb import _checks as check
from pgnb._checks import Array, InputError
from pgnb.geometry._profile import MOST_TRACES, ascending, shared

Table: TypeAlias = Mapping[str, Any]

TURN = 2 * math.pi
_MOST_POINTS = 2000  # beyond this, traces on different grids are not worth the union of them
_NUMBER = r"[-+]?\d+(?:[.,]\d+)?"
_DEGREES = re.compile(rf"^({_NUMBER})$|({_NUMBER})\s*(?:[°º]|deg)", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Lines:
    """Straightness traces on one grid, each less its own best line. An angle is NaN if the name gives none."""

    position: Array
    form: Array
    names: tuple[str, ...]
    angles: Array

    def at(self, position: Array) -> Array:
        return np.array([np.interp(position, self.position, trace) for trace in self.form])

    def covers(self, position: Array, what: str) -> Any:
        """Which positions lie on the traces. It warns of the others."""
        low, high = self.position[[0, -1]]
        inside = (position >= low - 1e-9) & (position <= high + 1e-9)
        if not inside.all():
            places = ", ".join(f"{z * 1e3:g}" for z in np.unique(position[~inside])[:8])
            reach = f"the straightness traces, which share the length from {low * 1e3:g} to {high * 1e3:g} mm"
            if not inside.any():
                raise InputError(f"No {what} lies on {reach}; there is only {places} mm. Use one scale of position.")
            check.warn(f"Each {what} at {places} mm is left out: it lies beyond {reach}.")
        return inside


@dataclass(frozen=True, eq=False)
class Rings:
    """Roundness traces in ascending position, each less its own best circle: (angle, form)."""

    position: Array
    traces: tuple[tuple[Array, Array], ...]

    def at(self, position: Array, angle: float) -> Array:
        """The form at one angle: linear between the traces, held beyond them, and zero where it is unknown."""
        if not self.traces or math.isnan(angle):
            return np.zeros(np.shape(position))
        return np.interp(position, self.position, [np.interp(angle % TURN, *trace) for trace in self.traces])


def columns(table: Table, what: str, *names: str) -> list[Array]:
    for name in names:
        if name not in table:
            raise InputError(f"The table of {what} has no column of {name}.")
    found = check.columns(**{f"{name} in the table of {what}": table[name] for name in names})
    if not len(found[0]):
        raise InputError(f"The table of {what} is empty.")
    return found


def check_radians(angle: Array, what: str) -> None:
    allowed = "in radians, and within two turns"
    check.within(f"angle of a {what}", angle[~np.isnan(angle)], -2 * TURN, 2 * TURN, "rad", allowed=allowed)


def lines(table: Table) -> Lines:
    z, deviation = columns(table, "straightness", "position", "deviation")
    labels = np.asarray("" if table.get("angle") is None else table["angle"])
    if labels.ndim and labels.shape != z.shape:
        raise InputError(f"There are {labels.size} angles for {len(z)} points of straightness; each point needs one.")
    if labels.dtype.kind == "f" and np.abs(labels).max() <= TURN and (labels % 1).any():
        raise InputError("The angles of the straightness traces look like radians. Name them in degrees, as in 90°.")
    labels = np.broadcast_to(labels.astype(str), z.shape)
    starts = np.flatnonzero(np.append(True, labels[1:] != labels[:-1]))
    names = tuple(dict.fromkeys(labels[starts].tolist()))
    _check_count(len(names), "straightness")
    traces = [ascending(z[rows], deviation[rows]) for rows in (labels == name for name in names)]
    grid = shared([trace[0] for trace in traces], "The straightness traces do not overlap along the part.")
    most = max(_MOST_POINTS, *(len(trace[0]) for trace in traces))
    if len(grid) > most:
        grid = np.linspace(grid[0], grid[-1], most)
    values = np.array([np.interp(grid, along, form) for along, form in traces])
    edges = np.concatenate([grid[:1], grid, grid[-1:]])
    form = _less_fit(values.T, np.vander(np.interp(grid, grid[[0, -1]], [-1, 1]), 2), edges[2:] - edges[:-2]).T
    return Lines(grid, form, names, np.array([_angle(name) for name in names]))


def rings(table: Table | None, on: Lines) -> Rings:
    if table is None:
        return Rings(np.empty(0), ())
    angle, deviation, z = columns(table, "roundness", "angle", "deviation", "position")
    check_radians(angle, "roundness point")
    levels = np.unique(z)
    _check_count(len(levels), "roundness")
    levels, traces = levels[on.covers(levels, "roundness trace")], []
    for level in levels:
        # a trace may close on itself, with 360° beside 0°
        turn, index = np.unique((angle[z == level] / TURN).round(9) % 1 * TURN, return_inverse=True)
        count = np.bincount(index)
        closed = np.concatenate([turn[-1:] - TURN, turn, turn[:1] + TURN])
        widest = math.degrees(np.diff(closed).max())
        if widest > 90.1:
            raise InputError(
                f"The roundness trace at {level * 1e3:g} mm has no point over {widest:.0f}° of its circle. It needs "
                "one at least every 90°."
            )
        circle = np.column_stack([np.ones_like(turn), np.cos(turn), np.sin(turn)])
        form = _less_fit((np.bincount(index, deviation[z == level]) / count)[:, None], circle, closed[2:] - closed[:-2])
        traces.append((closed, np.pad(form[:, 0], 1, mode="wrap")))
    return Rings(levels, tuple(traces))


def _less_fit(values: Array, design: Array, reach: Array) -> Array:
    """Each column less its least-squares fit. A point counts by its reach, so crowded points do not lead."""
    weighted = design.T * reach
    return values - design @ np.linalg.solve(weighted @ design, weighted @ values)


def _angle(name: str) -> float:
    found = _DEGREES.search(name.strip().replace("−", "-")[:200])
    return math.radians(float((found[1] or found[2]).replace(",", "."))) if found else math.nan


def _check_count(count: int, what: str) -> None:
    if count > MOST_TRACES:
        raise InputError(f"There are {count} {what} traces; the limit is {MOST_TRACES}.")
