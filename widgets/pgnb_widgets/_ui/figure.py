"""A bqplot figure that follows a `Plot`. Marks are reused, and only what changed is sent."""

import math
from collections.abc import Callable
from typing import Any

import bqplot as bq
import ipywidgets as w
import numpy as np

from pgnb import Array
from pgnb_widgets._export import render
from pgnb_widgets._export.thinning import drawable
from pgnb_widgets._model.content import RAMP, Plot, Series, number
from pgnb_widgets._ui.basics import Factory, update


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


class Figure:
    """Logarithms are taken here, so one pair of linear scales serves every plot."""

    def __init__(self, make: Factory, on_click: Callable[[str, int], None]) -> None:
        self._make, self._on_click = make, on_click
        self._scales = {key: make.own(bq.LinearScale(min=0, max=1, allow_padding=False)) for key in "xy"}
        self._axes = {
            "x": make.own(bq.Axis(scale=self._scales["x"], label_offset="36px")),
            "y": make.own(bq.Axis(scale=self._scales["y"], side="left", label_offset="50px")),
        }
        self._pool: dict[tuple[str, int], Any] = {}
        self._drawn: dict[str, Series] = {}
        self._caption = make(w.HTML, "caption")
        self._figure: Any = None
        self.widget = make(w.VBox, "figure")

    def show(self, plot: Plot) -> None:
        series = [drawable(item, plot) for item in plot.series]
        logs = {"x": plot.log_x, "y": plot.log_y}
        data = [
            {key: np.log10(getattr(item, key)) if log else getattr(item, key) for key, log in logs.items()}
            for item in series
        ]
        marks, self._drawn = [], {}
        if plot.map:
            data.append(
                {
                    "x": np.log10(plot.map.x) if plot.log_x else plot.map.x,
                    "y": np.log10(plot.map.y) if plot.log_y else plot.map.y,
                }
            )
            marks.append(self._map(plot.map.z, **data[-1]))
        zones = [points for item, points in zip(series, data, strict=False) if item.kind == "zone"]
        for points in zones:
            points["y"] = np.empty(0)
        widths = [
            self._axis(key, plot, np.concatenate([[], *(item[key] for item in data)]), log) for key, log in logs.items()
        ]
        for points in zones:
            points |= {
                "x": points["x"][[0, 1, 1, 0]],
                "y": np.repeat([self._scales["y"].min, self._scales["y"].max], 2),
            }
        for item, points in zip(series, data, strict=False):
            family = "scatter" if item.kind in ("points", "rings") else "lines"
            index = sum(isinstance(mark, bq.Scatter if family == "scatter" else bq.Lines) for mark in marks)
            marks.append(self._mark(family, index, item, points))
            self._drawn[marks[-1].model_id] = item
        drawing, left = not plot.x_label, 30 + 7 * max(widths[1], 5)
        update(self._axes["y"], label_offset=f"{left - 16}px")
        margin = (
            dict.fromkeys(("top", "bottom", "left", "right"), 8)
            if drawing
            else {"top": 8, "bottom": 44, "left": left, "right": 26}
        )
        traits = {
            "marks": marks,
            "fig_margin": margin,
            "min_aspect_ratio": 1.0 if drawing else 0.01,
            "max_aspect_ratio": 1.0 if drawing else 100.0,
        }
        self._caption.value = render.caption(plot)
        if self._figure is None:
            scales = {"scale_x": self._scales["x"], "scale_y": self._scales["y"], "axes": list(self._axes.values())}
            self._figure = self._make(bq.Figure, "canvas", padding_y=0, display_toolbar=False, **scales, **traits)
            self.widget.children = (self._caption, self._figure)
        update(self._figure, **traits)

    def _axis(self, key: str, plot: Plot, values: Array, log: bool) -> int:
        """Set one axis, and return the length of its longest tick label."""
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
            padded = low - margin * (low != 0), high + margin * (high != 0 and key == "y")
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
        update(self._scales[key], min=float(limits[0]), max=float(limits[1]))
        label = getattr(plot, f"{key}_label")
        update(
            self._axes[key], label=label, visible=bool(label), tick_values=marks, tick_format=form, tick_labels=labels
        )
        return max(map(len, labels.values() if labels else [f"{mark:{form}}" for mark in marks]), default=0)

    def _mark(self, family: str, index: int, item: Series, points: dict[str, Array]) -> Any:
        traits: dict[str, Any] = {**points, "colors": [item.colour]}
        if family == "scatter":
            traits |= {"fill": item.kind == "points", "default_size": 90 if len(item.x) == 1 and not item.table else 42}
        else:
            filled = item.kind in ("band", "zone")
            traits |= {
                "line_style": "dashed" if item.kind == "dashes" else "solid",
                "stroke_width": 0.0 if filled else 2.0,
            }
            traits |= {"fill": "inside" if filled else "none", "fill_colors": [item.colour], "fill_opacities": [0.3]}
        if (family, index) not in self._pool:
            mark = self._make.own((bq.Scatter if family == "scatter" else bq.Lines)(scales=self._scales, **traits))
            mark.on_element_click(self._clicked)
            self._pool[family, index] = mark
        update(self._pool[family, index], **traits)
        return self._pool[family, index]

    def _map(self, z: Array, x: Array, y: Array) -> Any:
        share = (z - z.min()) / (np.ptp(z) if np.ptp(z) > 1e-3 else np.inf)
        if ("map", 0) not in self._pool:
            colours = self._make.own(bq.ColorScale(colors=list(RAMP), min=0, max=1))
            self._pool["map", 0] = self._make.own(
                bq.HeatMap(x=x, y=y, color=share, scales={**self._scales, "color": colours})
            )
        update(self._pool["map", 0], x=x, y=y, color=share)
        return self._pool["map", 0]

    def _clicked(self, mark: Any, event: dict[str, Any]) -> None:
        item = self._drawn.get(mark.model_id)
        if item and item.table and event["data"]["index"] < len(item.rows):
            self._on_click(item.table, int(item.rows[event["data"]["index"]]))
