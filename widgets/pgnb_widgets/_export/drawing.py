"""Plots and bars laid out as pictures. No browser is needed, so a report can hold the tabs that are not shown."""

import re
import textwrap
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from pgnb import Array
from pgnb_widgets._export.axes import Axis, axis, ticks
from pgnb_widgets._export.picture import FONT, Path, Picture, Text, box
from pgnb_widgets._export.thinning import drawable
from pgnb_widgets._model.content import BLUE, ORANGE, RAMP, Bars, Map, Plot, Series, fixed, number

HALF, SINGLE, FULL = 420, 560, 860
"""The widths of a picture: beside another, as a file, and across a page."""
_LETTER, _LINE = 0.53 * FONT, 1.25 * FONT
_RULE, _GRID = "#6b7178", "#e3e5e8"
_MOST_KEYS = 12
Place = Callable[[Any], Any]


def draw(item: Plot | Bars, kind: str, remark: str = "", width: int = SINGLE) -> bytes:
    """A file of the `kind` "svg" or "png"."""
    picture = Picture(width)
    for line in _wrap(heading(item) + remark, width / 1.08, 3):
        picture.height += _LINE
        picture.texts.append(Text(2, picture.height - 2, line, bold=True))
    picture.height += 14
    if isinstance(item, Plot):
        _plot(picture, item)
    else:
        _bars(picture, item)
    return picture.svg() if kind == "svg" else picture.png()


def heading(item: Plot | Bars) -> str:
    """The title, without what holds only on the screen."""
    return re.sub(r": click[^(]*", " ", item.title).strip()


def _wrap(text: str, room: float, most: int) -> list[str]:
    return textwrap.wrap(text, max(int(room / _LETTER), 4), max_lines=most, placeholder="…")


def _span(text: str) -> float:
    """Roughly how wide a text is. Digits and capitals are the wider."""
    return sum(_LETTER * (0.92 if c.islower() or c in " .,()" else 1.2 if c.isupper() else 1.08) for c in text)


def _labels(scale: Axis) -> list[str]:
    if scale.form.endswith("e"):
        return [number(mark, 12) for mark in scale.marks]
    return [text.replace("-", "−") for text in scale.texts()]


def _placing(low: float, high: float, start: float, end: float) -> Place:
    return lambda value: np.clip(start + (np.asarray(value) - low) / (high - low or 1.0) * (end - start), -1e5, 1e5)


def _plot(picture: Picture, plot: Plot) -> None:
    def logged(item: Any) -> Any:
        return replace(item, x=np.log10(item.x) if plot.log_x else item.x, y=np.log10(item.y) if plot.log_y else item.y)

    series, colours = [logged(drawable(item, plot)) for item in plot.series], plot.map and logged(plot.map)
    everything = [*series, *([colours] if colours else [])]
    x = axis("x", plot, np.concatenate([[], *(item.x for item in everything)]), plot.log_x)
    heights = (item.y for item in everything if item is colours or item.kind != "zone")
    y = axis("y", plot, np.concatenate([[], *heights]), plot.log_y)
    top = picture.height
    bottom = top + (250 if picture.width == SINGLE else 205)
    if plot.x_label:
        across, up = _frame(picture, plot, x, y, bottom)
    else:
        size = min((picture.width - 16) / (x.high - x.low or 1.0), (bottom - top) / (y.high - y.low or 1.0))
        left = (picture.width - size * (x.high - x.low)) / 2
        across = _placing(x.low, x.high, left, picture.width - left)
        up = _placing(y.low, y.high, top + size * (y.high - y.low), top)
        picture.frame, picture.height = (0, top - 4, picture.width, bottom + 4), bottom + 8
    if colours:
        _map(picture, colours, across, up)
    for item in series:
        if item.kind == "zone":
            shape = box(across(item.x[0]), top, across(item.x[-1]), bottom)
            picture.paths.append(_mark(item, shape.x, shape.y)._replace(clipped=True))
        elif item.kind in ("points", "rings"):  # whole, even on the frame
            a, b = across(item.x), up(item.y)
            inside = (b > top - 1) & (b < bottom + 1)
            picture.paths.append(_mark(item, a[inside], b[inside]))
        elif len(item.x):
            picture.paths.append(_mark(item, across(item.x), up(item.y))._replace(clipped=True))
    _legend(picture, series)


def _frame(picture: Picture, plot: Plot, x: Axis, y: Axis, bottom: float) -> tuple[Place, Place]:
    top, labels = picture.height, _labels(y)
    title = _wrap(plot.y_label, (bottom - top) * 1.2, 2)
    left = len(title) * _LINE + max(map(_span, labels), default=0) + 14
    right = picture.width - max([8.0, *(_span(text) / 2 + 2 for text in _labels(x)[-1:])])
    picture.frame = (left, top, right, bottom)
    up = _placing(y.low, y.high, bottom, top)
    for level, label in zip(up(y.marks), labels, strict=True):
        picture.paths.append(Path([left, right], [level, level], _GRID))
        picture.texts.append(Text(left - 6, level + 4.5, label, "end"))
    for place, line in enumerate(title, 1):
        picture.texts.append(Text(place * _LINE - 4, (top + bottom) / 2, line, "middle", upright=True))
    return _foot(picture, x, plot.x_label), up


def _foot(picture: Picture, x: Axis, label: str) -> Place:
    """The frame, and the axis under it."""
    left, top, right, bottom = picture.frame
    across, labels = _placing(x.low, x.high, left, right), _labels(x)
    places = across(x.marks)
    every = 1 + int((max(map(_span, labels)) + 6) / (places[1] - places[0])) if len(places) > 1 else 1
    picture.paths += [Path([place, place], [top, bottom], _GRID) for place in places]
    picture.paths.append(box(*picture.frame, stroke=_RULE))
    picture.texts += [Text(a, bottom + 17, text, "middle") for a, text in zip(places, labels, strict=True)][::every]
    picture.height = bottom + 20
    middle = (left + right) / 2
    for line in _wrap(label, 2 * (picture.width - middle), 2):
        picture.height += _LINE
        picture.texts.append(Text(middle, picture.height, line, "middle"))
    picture.height += 6
    return across


def _mark(item: Series, x: Any, y: Any) -> Path:
    if item.kind in ("band", "zone"):
        return Path(x, y, fill=item.colour, opacity=0.3)
    if item.kind in ("points", "rings"):
        fill = item.colour if item.kind == "points" else "none"
        return Path(x, y, item.colour, fill, 1.3, radius=2.0 if len(item.x) > 100 else 3.0)
    return Path(x, y, item.colour, width=1.7, dashed=item.kind == "dashes")


def _legend(picture: Picture, series: list[Series]) -> None:
    keys = list({item.label: item for item in series if item.label}.values())
    start = max(picture.frame[0], 2)
    left = float(picture.width)
    for item in keys[:_MOST_KEYS]:
        (label,) = _wrap(item.label, picture.width - start - 26, 1) or [""]
        if left + 24 + _span(label) > picture.width:
            left, picture.height = start, picture.height + _LINE
        level = picture.height - 4.5
        if item.kind in ("band", "zone"):
            key = _mark(item, *box(left, level - 5, left + 18, level + 5)[:2])
        elif item.kind in ("points", "rings"):
            key = _mark(item, [left + 12], [level])
        else:
            key = _mark(item, [left, left + 18], [level, level])
        picture.paths.append(key)
        picture.texts.append(Text(left + 23, picture.height, label))
        left += 38 + _span(label)
    if len(keys) > _MOST_KEYS:
        picture.height += _LINE
        picture.texts.append(Text(start, picture.height, f"and {len(keys) - _MOST_KEYS} more"))
    picture.height += 6


def _colour(share: float) -> str:
    channels = np.array([list(bytes.fromhex(colour[1:])) for colour in RAMP]).T
    return "#" + bytes(round(np.interp(share, np.linspace(0, 1, len(RAMP)), one)) for one in channels).hex()


def _map(picture: Picture, colours: Map, across: Place, up: Place) -> None:
    def edges(centres: Array) -> Array:
        return np.concatenate([centres[:1], (centres[1:] + centres[:-1]) / 2, centres[-1:]])

    x, y, z = across(edges(colours.x)), up(edges(colours.y)), colours.z
    shares = (z - z.min()) / (np.ptp(z) if np.ptp(z) > 1e-3 else np.inf)
    for (row, column), share in np.ndenumerate(shares):
        colour = _colour(share)  # the outline too, so that no seam shows
        picture.paths.append(box(x[column], y[row], x[column + 1], y[row + 1], stroke=colour, fill=colour))
    picture.height += _LINE
    low, level = fixed(z.min(), 2), picture.height
    left = picture.frame[0] + _span(low) + 5
    for step in range(30):
        colour = _colour(step / 29)
        picture.paths.append(box(left + 3 * step, level - 9, left + 3 * step + 3, level, stroke=colour, fill=colour))
    picture.texts += [Text(left - 5, level, low, "end"), Text(left + 95, level, f"{fixed(z.max(), 2)} {colours.label}")]


def _bars(picture: Picture, bars: Bars) -> None:
    if not bars.rows:
        picture.texts.append(Text(2, picture.height + 4, "Nothing contributes."))
        picture.height += _LINE
        return
    labels = [_wrap(row[0], picture.width * 0.4, 3) or [""] for row in bars.rows]
    left = max(_span(line) for lines in labels for line in lines) + 12
    right = picture.width - min(max(_span(row[3]) for row in bars.rows), picture.width * 0.3) - 14
    ends = [0.0, *(end for row in bars.rows for end in row[1:3])]
    marks, form = ticks(min(ends), max(ends), 0.0, 5)
    levels = picture.height + 3 + np.cumsum([0, *(len(lines) * (_LINE - 2) + 7 for lines in labels)])
    picture.frame = (left, picture.height, right, levels[-1] + 3)
    across = _foot(picture, Axis(marks[0], marks[-1], marks + 0.0, form, None), bars.axis)
    for (_, start, end, text), lines, level in zip(bars.rows, labels, (levels[1:] + levels[:-1]) / 2, strict=True):
        a, b = sorted(across([start, end]))
        picture.paths.append(box(a, level - 6.5, max(b, a + 1), level + 6.5, fill=BLUE if end >= start else ORANGE))
        picture.texts.append(Text(picture.width - 2, level + 4.5, text, "end"))
        for place, line in enumerate(lines):
            picture.texts.append(
                Text(left - 7, level + 4.5 + (place - (len(lines) - 1) / 2) * (_LINE - 2), line, "end")
            )
