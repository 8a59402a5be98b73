"""A panel's drawings as SVG. Every text is escaped."""

import json
from html import escape

import numpy as np
from markupsafe import Markup

from pgnb_widgets._export import render
from pgnb_widgets._model.content import Plot
from pgnb_widgets._model.sketch import WIDTH, Shape, Sketch

_LOWERED = '\\1<tspan dy="3" font-size="80%">\\2</tspan><tspan dy="-3">\u200b</tspan>'
_STEPS = 9999  # across a drawing: whole numbers are the quickest to write


def _element(shape: Shape, key: str, lit: list[str] | None) -> str:
    attributes = "".join(
        f' {name}="{value if isinstance(value, str) else format(round(value, 1), "g")}"'
        for name, value in shape.place.items()
    )
    styles, before = shape.style.split(), ""
    if lit is not None and shape.name:
        attributes += f' data-part="{shape.name}"'
        styles += ["lit"] * (shape.name in lit)
    if shape.fade:
        last = len(shape.fade) - 1
        stops = "".join(f'<stop offset="{i / last:.2f}" stop-opacity="{x:.2f}"/>' for i, x in enumerate(shape.fade))
        before = f'<linearGradient id="{key}-fade" class="d-fade" x2="0" y1="1" y2="0">{stops}</linearGradient>'
        attributes += f' style="fill:url(#{key}-fade)"'
    attributes += f' class="d-{" d-".join(styles)}"' * bool(styles)
    ending = f">{render.SUBSCRIPT.sub(_LOWERED, escape(shape.text))}</text>" if shape.tag == "text" else "/>"
    return f"{before}<{shape.tag}{attributes}{ending}"


def markup(sketch: Sketch, key: str) -> Markup:
    """In the frame and style that the bench has. `key` must be unique on the page."""
    lit = next(iter(sketch.rows.values())).split() if sketch.rows else None
    shapes = Markup("".join(_element(shape, key, lit) for shape in sketch.shapes))
    rows = json.dumps(list(sketch.rows.items()), ensure_ascii=False, separators=(",", ":")) if sketch.rows else ""
    return render.part("sketch", key, WIDTH, sketch, shapes, rows)


def drawn(plot: Plot) -> Markup:
    """A plot without axes, of bands, lines and dashes."""
    points = np.concatenate([np.array([item.x, item.y]).T for item in plot.series]) * [1, -1]
    points -= np.nanmin(points, axis=0)
    points *= _STEPS / np.nanmax(points)
    breaks = np.isnan(points).any(axis=1)
    whole = np.where(breaks[:, None], -1, points.round()).astype(int)
    numbers, paths, start = whole.ravel().tolist(), [], 0
    for item in plot.series:
        own, start = numbers[start : start + 2 * len(item.x)], start + 2 * len(item.x)
        runs = (("%d %d " * len(item.x)) % tuple(own)).split("-1 -1 ")
        paths.append((item, "".join(f"M{run}" for run in runs if run)))
    return render.part("drawn", plot.title, *whole.max(axis=0).tolist(), paths)
