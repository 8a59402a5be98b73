"""A drawing of an instrument, as plain data. Lengths are pixels, from the top left; styles are those of drawing.css."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

WIDTH = 398


class Shape(NamedTuple):
    """An SVG element. `fade` is the opacity of a gas, evenly from the bottom to the top."""

    tag: str
    style: str
    place: Mapping[str, Any]
    name: str = ""
    text: str = ""
    fade: Sequence[float] = ()


@dataclass(frozen=True)
class Sketch:
    """`words` say what it shows to someone who cannot see it, and `scale` says what is exaggerated.

    `rows` gives the names of the shapes that light up with each row of a budget; its first row is lit at the start.
    """

    shapes: Sequence[Shape]
    words: str
    scale: str
    height: int = 176
    rows: Mapping[str, str] = field(default_factory=dict)


def box(style: str, x: float, y: float, width: float, height: float, name: str = "", corner: float = 0) -> Shape:
    place = {"x": x, "y": y, "width": width, "height": height}
    return Shape("rect", style, place | {"rx": corner} if corner else place, name)


def disc(style: str, x: float, y: float, radius: float, name: str = "") -> Shape:
    return Shape("circle", style, {"cx": x, "cy": y, "r": radius}, name)


def path(style: str, steps: str, name: str = "") -> Shape:
    return Shape("path", style, {"d": steps}, name)


def outline(style: str, x: Any, y: Any, name: str = "", *, closed: bool = True) -> Shape:
    pairs = zip(*(values.tolist() for values in np.broadcast_arrays(np.round(x, 1), np.round(y, 1))), strict=True)
    return Shape(
        "polygon" if closed else "polyline", style, {"points": " ".join(f"{a:g},{b:g}" for a, b in pairs)}, name
    )


def dots(x: Iterable[float], y: Iterable[float], name: str = "") -> Shape:
    return path("dots", "".join(f"M{a:.0f} {b:.0f}h0" for a, b in zip(x, y, strict=True)), name)


def label(x: float, y: float, text: str, style: str = "", name: str = "") -> Shape:
    return Shape("text", style, {"x": x, "y": y}, name, text)


def round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value))
    return power * max(step for step in (1, 2, 5) if step == 1 or step * power <= value)


def enlargement(size: float, room: float, usual: float) -> float:
    """The usual factor, so that a slider moves the part and not the scale; or, if that will not do, one that fits."""
    return usual if size <= 0 or room / 200 <= size * usual <= room else round_down(room / size)
