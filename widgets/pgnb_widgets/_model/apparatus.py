"""The pieces that several panels' drawings share."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pgnb import Array
from pgnb_widgets._model.sketch import Shape, box, label, outline, path


class Wall(NamedTuple):
    """Heights from the bottom up, and the radius at each."""

    y: Array
    radius: Array


def straight(bottom: float, top: float, radius: float) -> Wall:
    return Wall(np.array([bottom, top]), np.full(2, radius))


def fluid_style(fluid: str) -> str:
    return "oil" if fluid == "oil" else "gas"


def section(
    x: float, piston: Wall, bore: Wall, outside: float, fluid: str, *, offset: float = 0, fade: Sequence[float] = ()
) -> list[Shape]:
    """A piston in its cylinder, cut along the axis at `x`, over the chamber that feeds the gap."""
    bottom, top, head = float(bore.y[0]), float(bore.y[-1]), float(piston.y[-1])
    floor, inside = max(bottom, float(piston.y[0])) + 12, outside - 6
    wall, around = np.append(bore.radius, [outside, outside]), np.append(bore.y, [top, bottom])
    sides = np.append(piston.radius, -piston.radius[::-1])
    stem, plate = min(float(piston.radius[-1]) / 2, 8), min(head, top) - 9
    return [
        box(fluid, x - inside, top, 2 * inside, bottom - top, "gap")._replace(fade=fade),
        box(fluid, x - inside, bottom, 2 * inside, floor - bottom, "chamber"),
        outline(
            "dark",
            x + np.array([-outside, -inside, -inside, inside, inside, outside, outside, -outside]),
            [bottom, bottom, floor, floor, bottom, bottom, floor + 5, floor + 5],
        ),
        outline("light", x - wall, around, "left wall"),
        outline("light", x + wall, around, "right wall"),
        box("steel", x + offset - stem, plate, 2 * stem, head - plate),
        box("brass", x + offset - 46, plate - 6, 92, 6, corner=2),
        outline("steel", x + offset + sides, np.append(piston.y, piston.y[::-1]), "piston"),
    ]


def screen(x: float, y: float, width: float, title: str, reading: str, name: str = "") -> list[Shape]:
    return [
        box("screen", x, y, width, 42, name, 5),
        label(x + 7, y + 15, title, "caption", name),
        label(x + width - 7, y + 34, reading, "digits end", name or "reading"),
    ]


def pipe(steps: str, fluid: str, name: str = "") -> list[Shape]:
    return [path("pipe", steps, name), path(f"flow {fluid}", steps)]


def pointer(x: float, y: float, to: float, text: str, remark: str = "") -> list[Shape]:
    """Words at `to`, with a line from the point that they name."""
    words = [path("leader", f"M{x:.1f} {y:.0f}H{to - 4:.0f}m{x - to + 4:.1f} -2v4"), label(to, y + 4, text)]
    return words + [label(to, y + 18, remark, "soft")] * bool(remark)


def balance(
    x: float, level: float, fluid: str, load: Sequence[float], *, vacuum: bool, radius: float = 6, name: str = "balance"
) -> list[Shape]:
    """A pressure balance whose piston ends at `level`. `load` is the thickness of each piece, from the bottom up."""
    plate = level - 46
    jar = f"M{x - 58:.0f} {level + 10:.0f}V{plate - 26:.0f}q0 -24 28 -24h60q28 0 28 24V{level + 10:.0f}z"
    shapes = [path("glass", jar, f"{name} jar")] * vacuum + [
        box("dark", x - 62, level + 10, 124, 6, corner=2),
        box("dark", x - 26, level - 30, 52, 40, corner=3),
        box("light", x - 18, level - 30, 36, 28),
        box(fluid, x - radius - 2, level - 30, 2 * radius + 4, 46, f"{name} fluid"),
        box("steel", x - radius, plate, 2 * radius, 46, f"{name} piston"),
        box("light", x - 50, plate, 100, 5, corner=2),
    ]
    for place, thickness in enumerate(load):
        plate -= thickness
        half = 46 if thickness > 2.5 else 30
        shapes.append(box("steel", x - half, plate, 2 * half, thickness, f"{name} piece {place}", 1.5))
    return shapes


def head(x: float, upper: float, lower: float, left: float, right: float) -> list[Shape]:
    """The height between a level that reaches to `left` and one that reaches to `right`."""
    return [
        path("dashed", f"M{left:.0f} {upper:.1f}H{x + 6:.0f}M{x - 6:.0f} {lower:.1f}H{right:.0f}"),
        outline("needle", x, [upper, lower], "head", closed=False),
    ]
