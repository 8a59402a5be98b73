"""What a panel shows, as plain data. The screen, the report and the exported files are all drawn from it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import wraps
from typing import Any, Literal, TypeAlias

import numpy as np

from pgnb import Array, gum
from pgnb.tables import SHOWN, SUPERSCRIPTS

# The Okabe-Ito colours, which colour-blind readers can tell apart; the blue is lightened for the dark theme.
BLUE, ORANGE, GREEN, PINK, RED, SKY, GREY = "#1683c6", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#8a8f98"
STEEL, SLATE = "#b4bcc6", "#737e8c"  # of metal parts, as on the bench
COLOURS = (BLUE, ORANGE, GREEN, PINK, RED, SKY)
RAMP = ("#440154", "#3b528b", "#21918c", "#5ec962", "#fde725")  # viridis
_RAISE = str.maketrans("0123456789-+", SUPERSCRIPTS)


class Shown(str):
    """A number's text. In a cell by itself it goes to a spreadsheet unrounded, with its u and unit."""

    value: float
    u: float | None = None
    unit = ""


def _shown(write: Callable[..., str]) -> Callable[..., str]:
    @wraps(write)
    def written(value: float, *arguments: Any, **options: Any) -> str:
        text = Shown(write(value, *arguments, **options))
        text.value = float(value)
        return text

    return written


def _typeset(text: str) -> str:
    mantissa, _, power = text.partition("e")
    return mantissa.replace("-", "−") + (f"×10{str(int(power)).translate(_RAISE)}" if power else "")


@_shown
def number(value: float, digits: int = 3, *, sign: bool = False) -> str:
    """Rounded to significant digits, with a true minus sign and a readable power of ten."""
    if math.isinf(value):
        return "∞"
    if not value:
        return "0"
    power, plus = int(f"{value:.{digits - 1}e}".partition("e")[2]), "+" * sign
    if not (-4 if digits > 5 else -5) < power < max(6, digits):
        mantissa, _, exponent = f"{value:{plus}.{digits - 1}e}".partition("e")
        return _typeset(f"{mantissa.rstrip('0').rstrip('.') if digits > 5 else mantissa}e{exponent}")
    text = f"{round(value, digits - 1 - power):{plus}.{max(digits - 1 - power, 0)}f}"
    return _typeset(text.rstrip("0").rstrip(".") if digits > 5 and "." in text else text)


@_shown
def fixed(value: float, places: int, *, sign: bool = False) -> str:
    if abs(value) > 1e10:
        return number(value, 6, sign=sign)
    value = round(float(value), places) + 0.0
    return _typeset(f"{value:{'+' * (sign and value != 0)}.{places}f}")


def show(value: float, unit: str, digits: int = 4) -> str:
    """An SI value in one of the panels' units."""
    text = Shown(f"{number(SHOWN[unit].from_si(value), digits)} {unit}".strip())
    text.value, text.unit = float(SHOWN[unit].from_si(value)), unit
    return text


def _beyond_rounding(u: float, value: float) -> bool:
    return u > 1e-14 * abs(value)


def concise(value: float, u: float, unit: str = "") -> str:
    scale = SHOWN[unit]
    value, u = float(scale.from_si(value)), float(u / scale.factor)
    text = Shown(
        f"{_typeset(gum.concise(value, u)) if _beyond_rounding(u, value) else number(value, 8)} {unit}".strip()
    )
    text.value, text.u, text.unit = value, u, unit
    return text


def ppm(value: Any, reference: float) -> Any:
    return (np.asarray(value) / reference - 1) * 1e6


@dataclass(frozen=True)
class Outcome:
    """A budget, with the name and unit to show its result in. `factor` is the size of that unit in SI."""

    name: str
    budget: gum.Budget
    unit: str
    factor: float = 0.0
    offset: float = 0.0
    slow: bool = False  # each trial runs a solver

    def size(self, value: Any) -> Any:
        """A difference or an uncertainty, in the unit."""
        return value / (self.factor or SHOWN[self.unit].factor)

    def level(self, value: Any) -> Any:
        return self.size(value - self.offset)

    @property
    def uncertain(self) -> bool:
        return _beyond_rounding(self.budget.expanded, self.budget.value)

    def parts(self) -> tuple[str, str]:
        value, expanded = gum.rounded(self.level(self.budget.value), self.size(self.budget.expanded))
        return _typeset(value), _typeset(expanded)

    def statement(self) -> str:
        value, expanded = self.parts()
        amount = f"({value} ± {expanded})" if self.uncertain else number(self.level(self.budget.value), 8)
        return f"{self.name} = {amount} {self.unit}".strip()

    def coverage(self) -> str:
        b = self.budget
        if not self.uncertain:
            return "No uncertainty follows from these inputs, to first order."
        share = b.expanded / abs(b.value - self.offset) if b.value != self.offset and "°" not in self.unit else math.inf
        relative = f"U = {show(share, 'ppm' if share < 1e-3 else '%', 3)}, " if 0 < share < 10 else ""
        dof = "∞" if b.dof > 1e7 else number(b.dof, 3)
        return f"{relative}k = {b.k:.2f}, ν_eff = {dof}, {b.coverage * 100:g} % coverage"


@dataclass(frozen=True)
class Series:
    """`kind` is "line", "dashes", "band" (a filled outline), "zone", "points" or "rings". NaN breaks a line.

    `ghost` marks a curve to keep for the baseline. A click on a point toggles that row of `rows` in `table`;
    or, with `sets`, it gives that input the point's entry in `rows`.
    """

    x: Any
    y: Any
    label: str = ""
    colour: str = BLUE
    kind: str = "line"
    _: KW_ONLY
    ghost: bool = False
    table: str = ""
    sets: str = ""
    rows: Any = None


def band(x: Any, low: Any, high: Any, label: str = "", colour: str = BLUE) -> Series:
    x, low, high = np.broadcast_arrays(x, low, high)
    return Series(np.concatenate([x, x[::-1]]), np.concatenate([low, high[::-1]]), label, colour, "band")


def zone(x: Any, label: str, colour: str) -> Series:
    """A band between two values of x, as tall as the plot."""
    return Series(x, 1.0, label, colour, "zone")


def segments(x0: Any, y0: Any, x1: Any, y1: Any, label: str = "", colour: str = BLUE, kind: str = "line") -> Series:
    """Separate strokes, such as error bars. Of many, an even sample is drawn."""
    x0, y0, x1, y1 = (
        values[:: 1 + len(values) // 200] for values in np.broadcast_arrays(np.atleast_1d(x0), y0, x1, y1)
    )
    gap = np.full(len(x0), np.nan)
    return Series(
        np.column_stack([x0, x1, gap]).ravel()[:-1], np.column_stack([y0, y1, gap]).ravel()[:-1], label, colour, kind
    )


def histogram(values: Array, edges: Array, label: str, colour: str = BLUE, scale: float = 1.0) -> Series:
    counts = np.histogram(values, len(edges) - 1, (edges[0], edges[-1]))[0] * scale
    return Series(np.repeat(edges, 2), np.concatenate([[0], np.repeat(counts, 2), [0]]), label, colour, "band")


def clickable(x: Array, y: Array, used: Any, table: str, groups: Sequence[tuple[str, Any]]) -> list[Series]:
    """Points in coloured groups of (label, mask), and rings for the excluded ones. A click swaps a point's state."""
    masks = [(label, mask & used, COLOURS[i % len(COLOURS)], "points") for i, (label, mask) in enumerate(groups)]
    masks.append(("excluded", np.any([mask for _, mask in groups], axis=0) & ~used, GREY, "rings"))
    return [
        Series(x[mask], y[mask], label, colour, kind, table=table, rows=np.flatnonzero(mask))
        for label, mask, colour, kind in masks
        if mask.any()
    ]


@dataclass(frozen=True)
class Map:
    """Colours over an even grid: `z` has a row for each y."""

    x: Array
    y: Array
    z: Array
    label: str


@dataclass(frozen=True)
class Plot:
    """A plot without axis labels is a drawing: it has no axes, and equal scales."""

    title: str
    x_label: str
    y_label: str
    series: Sequence[Series] = ()
    _: KW_ONLY
    log_x: bool = False
    log_y: bool = False
    y_span: float = 0.0  # the least height of the y axis, so that rounding error never fills the plot
    y_limits: tuple[float, float] | None = None
    map: Map | None = None


@dataclass(frozen=True)
class Bars:
    """Rows of (label, start, end, text)."""

    title: str
    rows: Sequence[tuple[str, float, float, str]]
    axis: str
    of_budget: bool = False  # the labels are names of a budget's rows, which the case puts into words


@dataclass(frozen=True)
class Sheet:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Embed:
    """A live part of the panel shown in a view: the editor of the table `name`, or the Monte Carlo check."""

    name: str


Item: TypeAlias = Plot | Bars | Sheet | Embed | str


@dataclass(frozen=True)
class Answer:
    """`verdict` is a sentence that judges the result, and `tone` colours it."""

    outcome: Outcome
    figures: Sequence[tuple[str, str]] = field(default=())
    verdict: str = ""
    tone: Literal["good", "warning", "error"] = "good"


def ranking(outcome: Outcome, most: int = 9, *, by_source: bool = False) -> Bars:
    """The largest contributions to a budget."""
    budget = outcome.budget
    sizes = budget.by_source() if by_source else {row.name: row.contribution for row in budget.rows}
    ranked = sorted(((size, name) for name, size in sizes.items() if size), reverse=True)
    if len(ranked) > most:
        ranked[most - 1 :] = [
            (math.hypot(*(size for size, _ in ranked[most - 1 :])), f"{len(ranked) - most + 1} others")
        ]
    rows = [(name, 0.0, outcome.size(size), f"{number(outcome.size(size), 2)} {outcome.unit}") for size, name in ranked]
    axis = f"standard uncertainty ({outcome.unit or '1'})"
    return Bars(f"Contributions to u({outcome.name}), ranked", rows, axis, of_budget=not by_source)
