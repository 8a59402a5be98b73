"""Plots as SVG and PNG files, by Matplotlib: it needs no browser, so a report can hold the tabs that are not shown."""

import io
import re
from typing import Any

from pgnb_widgets._export.thinning import drawable
from pgnb_widgets._model.content import BLUE, ORANGE, Bars, Plot


def draw(item: Plot | Bars, kind: str, remark: str = "") -> bytes:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with rc_context(
        {"text.parse_math": False, "svg.fonttype": "none", "font.size": 9, "axes.formatter.useoffset": False}
    ):
        figure = Figure(figsize=(5.6, 4), layout="constrained")
        axes = figure.subplots()
        axes.set_title(
            re.sub(r": click[^(]*", " ", item.title).replace("_", "") + remark, loc="left", fontsize=10, wrap=True
        )
        axes.set_axisbelow(True)
        if isinstance(item, Plot):
            _plot(figure, axes, item)
        else:
            places = range(len(item.rows))
            for place, (_, start, end, _) in enumerate(item.rows):
                axes.barh(place, end - start, left=start, color=BLUE if end >= start else ORANGE)
            axes.set_yticks(places, [f"{row[0][:40]}: {row[3]}".replace("_", "") for row in item.rows])
            axes.invert_yaxis()
            axes.set_xlabel(item.axis)
        figure.savefig(file := io.BytesIO(), format=kind, dpi=200, metadata={"Date": None} if kind == "svg" else None)
    return file.getvalue()


def _plot(figure: Any, axes: Any, plot: Plot) -> None:
    for axis, log in ((axes.xaxis, plot.log_x), (axes.yaxis, plot.log_y)):
        if log:
            axes.set(**{f"{axis.axis_name}scale": "log"})
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter("")
    if plot.map:
        mesh = axes.pcolormesh(plot.map.x, plot.map.y, plot.map.z.round(3), rasterized=True)
        figure.colorbar(mesh, label=plot.map.label)
    keys = {}
    for series in (drawable(item, plot) for item in plot.series):
        if series.kind == "zone":
            drawn = [axes.axvspan(*series.x, color=series.colour, alpha=0.3, linewidth=0)]
        elif series.kind == "band":
            drawn = axes.fill(series.x, series.y, color=series.colour, alpha=0.3, linewidth=0)
        else:
            form = {"line": "-", "dashes": "--"}.get(series.kind, "o")
            face = "none" if series.kind == "rings" else series.colour
            drawn = axes.plot(series.x, series.y, form, color=series.colour, markerfacecolor=face, markersize=4)
        if series.label and drawn:
            keys[series.label.replace("_", "")] = drawn[0]
    if keys:
        figure.legend(list(keys.values())[:12], list(keys)[:12], loc="outside lower center", ncols=2, frameon=False)
    low, high = plot.y_limits or axes.get_ylim()
    extra = max(plot.y_span - (high - low), 0) / 2
    axes.set(xlabel=plot.x_label, ylabel=plot.y_label, ylim=(low - extra, high + extra))
    axes.grid(alpha=0.25)
    if not plot.log_x:
        axes.locator_params(axis="x", nbins=6)
    if not plot.x_label:
        axes.set_aspect("equal")
        axes.set_axis_off()
