"""A panel's drawing as SVG, in the frame and style that the bench has. Every text is escaped."""

import json
from html import escape

from markupsafe import Markup

from pgnb_widgets._export import render
from pgnb_widgets._model.sketch import WIDTH, Shape, Sketch

_LOWERED = '\\1<tspan dy="3" font-size="80%">\\2</tspan><tspan dy="-3">\u200b</tspan>'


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
    """`key` must be unique on the page."""
    lit = next(iter(sketch.rows.values())).split() if sketch.rows else None
    shapes = Markup("".join(_element(shape, key, lit) for shape in sketch.shapes))
    rows = json.dumps(list(sketch.rows.items()), ensure_ascii=False, separators=(",", ":")) if sketch.rows else ""
    return render.part("sketch", key, WIDTH, sketch, shapes, rows)
