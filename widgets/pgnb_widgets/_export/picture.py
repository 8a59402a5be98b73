"""A picture as a list of shapes, and its SVG and PNG files. Lengths are in pixels, from the top left."""

import html
import io
import warnings
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from pgnb import Array, stored
from pgnb_widgets._export.render import SUBSCRIPT

INK = "#1f2328"
FONT = 13
_DASHES = (6, 4)
_SCALE = 3  # of a PNG


class Path(NamedTuple):
    """NaN breaks a line. With a `radius`, each point is a circle. Either colour may be "none"."""

    x: Any
    y: Any
    stroke: str = "none"
    fill: str = "none"
    width: float = 1.0
    opacity: float = 1.0
    dashed: bool = False
    radius: float = 0.0
    clipped: bool = False


class Text(NamedTuple):
    """`y` is the baseline. Text that is `upright` reads from the bottom."""

    x: float
    y: float
    words: str
    anchor: str = "start"
    bold: bool = False
    upright: bool = False

    @property
    def line(self) -> str:
        return " ".join(stored.plain(self.words).split())


def box(left: float, top: float, right: float, bottom: float, **style: Any) -> Path:
    return Path([left, right, right, left, left], [top, top, bottom, bottom, top], **style)


@dataclass
class Picture:
    """`frame` is the left, top, right and bottom of what clipped paths may cover."""

    width: float
    height: float = 0.0
    frame: tuple[float, float, float, float] = (0, 0, 0, 0)
    paths: list[Path] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def svg(self) -> bytes:
        left, top, right, bottom = self.frame
        lines = [
            '<?xml version="1.0" encoding="utf-8"?>',
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.width:.0f}" height="{self.height:.0f}"'
            f' viewBox="0 0 {self.width:.0f} {self.height:.0f}" font-size="{FONT}" fill="{INK}"'
            ' font-family="Helvetica, Arial, \'Liberation Sans\', sans-serif" stroke-linejoin="round">',
            f'<clipPath id="frame"><path d="M{left:.1f} {top:.1f}H{right:.1f}V{bottom:.1f}H{left:.1f}z"/></clipPath>',
            '<rect width="100%" height="100%" fill="#fff"/>',
            *map(_svg_path, self.paths),
            *map(_svg_text, self.texts),
            "</svg>\n",
        ]
        return "\n".join(lines).encode()

    def png(self) -> bytes:
        """Matplotlib, which costs a kernel some 30 MB, is imported for this alone."""
        from matplotlib.figure import Figure
        from matplotlib.patches import Rectangle

        figure = Figure(figsize=(self.width / 72, self.height / 72))
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, self.width), ylim=(self.height, 0))
        axes.set_axis_off()
        left, top, right, bottom = self.frame
        frame = Rectangle((left, top), right - left, bottom - top, transform=axes.transData)
        for path in self.paths:
            style: dict[str, Any] = {"zorder": 1, "alpha": path.opacity if path.opacity < 1 else None}
            if path.radius:
                style |= {"mec": path.stroke, "mfc": path.fill, "mew": path.width, "ms": 2 * path.radius}
                drawn: Any = axes.plot(path.x, path.y, "o", **style)
            elif path.fill != "none":
                drawn = axes.fill(path.x, path.y, fc=path.fill, ec=path.stroke, lw=path.width, **style)
            else:
                style |= {"dashes": [size / path.width for size in _DASHES]} if path.dashed else {}
                drawn = axes.plot(path.x, path.y, color=path.stroke, lw=path.width, solid_capstyle="butt", **style)
            if path.clipped:
                drawn[0].set_clip_path(frame)
        for text in self.texts:
            axes.text(
                text.x,
                text.y,
                SUBSCRIPT.sub(r"\1\2", text.line),
                ha={"start": "left", "middle": "center", "end": "right"}[text.anchor],
                rotation=90 * text.upright,
                rotation_mode="anchor",
                size=FONT * (0.8 if text.bold else 0.87),  # its font is the wider
                weight="bold" if text.bold else "normal",
                color=INK,
                parse_math=False,
            )
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")  # a box is drawn
            figure.savefig(file := io.BytesIO(), format="png", dpi=72 * _SCALE)
        return file.getvalue()


def _outline(x: Array, y: Array, radius: float) -> str:
    good = np.isfinite(x) & np.isfinite(y)
    points = [f"{a:.1f} {b:.1f}" for a, b in zip((x[good] - radius).tolist(), y[good].tolist(), strict=True)]
    if radius:
        arcs = "".join(f"a{radius} {radius} 0 0 0 {step} 0" for step in (2 * radius, -2 * radius))
        return "".join(f"M{point}{arcs}z" for point in points)
    joined = np.concatenate([[False], good[:-1]])[good]
    return "".join(f"{'L' if join else 'M'}{point}" for join, point in zip(joined, points, strict=True))


def _svg_path(path: Path) -> str:
    more = f' stroke="{path.stroke}" stroke-width="{path.width}"' * (path.stroke != "none")
    more += f' opacity="{path.opacity}"' * (path.opacity < 1) + ' clip-path="url(#frame)"' * path.clipped
    more += f' stroke-dasharray="{_DASHES[0]} {_DASHES[1]}"' * path.dashed
    outline = _outline(np.asarray(path.x, float), np.asarray(path.y, float), path.radius)
    return f'<path d="{outline}" fill="{path.fill}"{more}/>'


def _svg_text(text: Text) -> str:
    words = SUBSCRIPT.sub(r'\1<tspan baseline-shift="-20%" font-size="78%">\2</tspan>', html.escape(text.line))
    more = ' font-weight="bold"' * text.bold + f' transform="rotate(-90 {text.x:.1f} {text.y:.1f})"' * text.upright
    return f'<text x="{text.x:.1f}" y="{text.y:.1f}" text-anchor="{text.anchor}"{more}>{words}</text>'
