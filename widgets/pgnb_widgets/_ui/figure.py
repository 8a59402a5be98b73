"""A bqplot figure that follows a `Plot`. Marks are reused, and only what changed is sent."""

from collections.abc import Callable
from typing import Any

import bqplot as bq
import ipywidgets as w
import numpy as np

from pgnb import Array
from pgnb_widgets._export import render, sketching
from pgnb_widgets._export.axes import axis
from pgnb_widgets._export.thinning import drawable
from pgnb_widgets._model.content import RAMP, Plot, Series
from pgnb_widgets._ui.basics import Factory, update


class Figure:
    """Logarithms are taken here, so one pair of linear scales serves every plot."""

    def __init__(self, make: Factory, on_click: Callable[[str, Any], None]) -> None:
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
        self._shown: Plot | None = None
        self._plot: Plot | None = None  # the last that had axes
        self._series: list[Series] = []  # the plot's, as they are drawn
        self._held: dict[tuple[str, int], Series] = {}
        self.widget = make(w.VBox, "figure")

    def show(self, plot: Plot) -> None:
        if plot is self._shown:
            return
        self._shown = None  # until it is whole
        if plot.x_label:
            self._show_plot(plot)
        else:  # bqplot would take longer over a drawing's many parts, and gives it nothing
            self._caption.value = render.caption(plot) + sketching.drawn(plot)
            update(self.widget, children=(self._caption,))
        self._shown = plot

    def _show_plot(self, plot: Plot) -> None:
        same_axes = self._plot and (self._plot.log_x, self._plot.log_y) == (plot.log_x, plot.log_y)
        known = dict(zip(map(id, self._plot.series), self._series, strict=True)) if self._plot and same_axes else {}
        series = [known.get(id(item)) or drawable(item, plot) for item in plot.series]
        self._plot, self._series = plot, series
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
        left = 30 + 7 * max(widths[1], 5)
        update(self._axes["y"], label_offset=f"{left - 16}px")
        traits = {"marks": marks, "fig_margin": {"top": 8, "bottom": 44, "left": left, "right": 26}}
        self._caption.value = render.caption(plot)
        if self._figure is None:
            scales = {"scale_x": self._scales["x"], "scale_y": self._scales["y"], "axes": list(self._axes.values())}
            self._figure = self._make(bq.Figure, "canvas", padding_y=0, display_toolbar=False, **scales, **traits)
        update(self._figure, **traits)
        update(self.widget, children=(self._caption, self._figure))

    def _axis(self, key: str, plot: Plot, values: Array, log: bool) -> int:
        """Set one axis, and return the length of its longest tick label."""
        made, label = axis(key, plot, values, log), getattr(plot, f"{key}_label")
        # First and alone: bqplot would finish moving the new ticks with the old format, and show wrong numbers.
        update(self._axes[key], label=label, tick_format=made.form, tick_labels=made.labels)
        update(self._scales[key], min=made.low, max=made.high)
        update(self._axes[key], tick_values=made.marks)
        return max(map(len, made.texts()), default=0)

    def _mark(self, family: str, index: int, item: Series, points: dict[str, Array]) -> Any:
        if self._held.get((family, index)) is item and item.kind != "zone":
            return self._pool[family, index]
        self._held[family, index] = item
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
        if item and (item.table or item.sets) and event["data"]["index"] < len(item.rows):
            self._on_click(item.table or item.sets, np.asarray(item.rows)[event["data"]["index"]].item())
