"""The fields for numbers and their uncertainties."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Unpack

from pgnb import InputError, checks, tables
from pgnb_widgets._model.content import number
from pgnb_widgets._model.entries import without_factor
from pgnb_widgets._model.fields import Field, Missing, Options, Rule, follow, tidy

SHARES = ("%", "ppm")


@dataclass(frozen=True)
class Slide:
    """A slider's travel, in the field's unit. With `log`, `step` is in decades.

    With `follow`, a typed value outside the travel moves the travel to it.
    """

    low: float
    high: float
    step: float
    log: bool = False
    follow: bool = False


class NumberOptions(Options, total=False):
    least: float  # outside these two the value is refused; like `usual`, they are in the field's unit
    most: float
    usual: tuple[float, float]  # a size outside these draws an amber question; zero never does
    if_blank: float  # what a blank counts as, where that is the plain absence of an effect
    kind: str | Rule[str]  # "difference", "gauge" or "absolute"; a value in K is a difference
    meaning: Rule[str]  # a plainer label for the control, where it depends on other inputs
    working: Rule[str]  # another unit to show and type the value in, or ""


def question(name: str, value: float, unit: str, usual: tuple[float, float]) -> list[str]:
    """The question for a value, in `unit`, that lies far from what is usual. In °C, zero is a value like any other."""
    size = value if unit == "°C" else abs(value)
    if usual[0] <= size <= usual[1] or (not size and unit != "°C"):
        return []
    low, high, shown = (f"{number(x, 6)} {unit}".strip() for x in (*usual, value))
    span = f"from {number(usual[0], 6)} to {high}" if low.split()[0] != "0" else f"up to {high}"
    return [f"{name}: is {shown} right? It is usually {span}. Check the number and its unit."]


class Number(Field[float]):
    def __init__(
        self,
        label: str,
        symbol: str,
        default: float | None,
        unit: str,
        tip: str,
        slide: Slide | Rule[Slide] | None = None,
        **options: Unpack[NumberOptions],
    ) -> None:
        """`default` is in `unit`, one of `tables.SHOWN`."""
        self.symbol, self.unit, self.slide = symbol, unit, slide
        self.least, self.most = options.pop("least", -1e12), options.pop("most", 1e12)
        self.usual, if_blank = options.pop("usual", None), options.pop("if_blank", None)
        self._kind = options.pop("kind", "difference" if unit == "K" else "")
        self._working, self._meaning = options.pop("working", None), options.pop("meaning", None)
        in_si = None if default is None else tidy(tables.SHOWN[unit].to_si(default))
        super().__init__(label, in_si, tip, **options)  # type: ignore[misc]
        self.if_blank = None if if_blank is None else tables.SHOWN[unit].to_si(if_blank)

    def travel(self, inputs: Any) -> Slide | None:
        return follow(self.slide, inputs, None)

    def label_in(self, inputs: Any) -> str:
        return (self._meaning and follow(self._meaning, inputs, "")) or self.label

    def unit_in(self, inputs: Any) -> str:
        return (self._working and follow(self._working, inputs, "")) or self.unit

    def shown(self, value: float, unit: str | None = None) -> float:
        return float(f"{tables.SHOWN[self.unit if unit is None else unit].from_si(value):.12g}")

    def text(self, value: float, inputs: Any) -> str:
        return f"{self.shown(value, self.unit_in(inputs)):.12g}".replace("inf", "∞")

    def parse(self, text: str, inputs: Any) -> tuple[float, str]:
        """The SI value of typed text, and a note on what its unit left unsaid."""
        if self.most == math.inf and text.strip().casefold() in tables.INFINITY:
            return math.inf, ""
        return tables.typed_value(text, self.unit_in(inputs), follow(self._kind, inputs, ""))

    def differs(self, value: float, example: float | None) -> bool:
        return example is None or not math.isclose(value, example, rel_tol=0.01)

    def _restated(self, limits: Sequence[float], unit: str) -> tuple[float, float]:
        low, high = (self.shown(tables.SHOWN[self.unit].to_si(limit), unit) for limit in limits)
        return low, high

    def check(self, value: float, inputs: Any) -> None:
        if self.least <= self.shown(value) <= self.most:
            return
        name, unit = (
            self.label if self.label[1:2].isupper() else self.label[0].lower() + self.label[1:],
            self.unit_in(inputs),
        )
        checks.within(name, self.shown(value, unit), *self._restated((self.least, self.most), unit), unit)

    def doubts(self, value: float, inputs: Any) -> Sequence[str]:
        if not self.usual or self.usual[0] <= self.shown(value) <= self.usual[1] or not math.isfinite(value):
            return ()
        unit = self.unit_in(inputs)
        return question(self.title, self.shown(value, unit), unit, self._restated(self.usual, unit))

    def accept(self, value: Any) -> float:
        if isinstance(value, bool) or not isinstance(value, Real) or (isinstance(value, int) and abs(value) > 1e300):
            raise self.refusal(value, "a number, in SI")
        return float(value)

    def to_json(self, value: float) -> Any:
        return value if math.isfinite(value) else str(value)

    def from_json(self, value: Any) -> float:
        return float(value) if isinstance(value, str) and value in ("nan", "inf", "-inf") else self.accept(value)


class Uncertainty(Number):
    """A standard uncertainty, which may be typed as a certificate states it: "24 ppm, k = 2". A blank counts as zero.

    With `of`, the field of its quantity, it may be typed as a share or as an amount, and the first such stands on that
    field's row. A field in % or ppm holds a share of the value, unless the quantity is itself in one of those.
    """

    def __init__(
        self,
        words: str,
        symbol: str,
        default: float | None,
        unit: str,
        tip: str = "",
        slide: Slide | None = None,
        *,
        of: Number | None = None,
        **options: Unpack[NumberOptions],
    ) -> None:
        tip = f"{tip or f'Standard uncertainty (k = 1) of the {words}.'} For an expanded one, add its k: 4, k = 2."
        common: NumberOptions = {"least": 0, "if_blank": 0, "group": "Uncertainties", "kind": "difference"}
        common |= {"when": of.when} if of and of.when else {}
        super().__init__(f"u of {words}", f"u({symbol})", default, unit, tip, slide, **(common | options))
        self.words, self.of = words, of
        self.relative = unit in SHARES and not (of and of.unit in SHARES)

    def text(self, value: float, inputs: Any) -> str:
        """One that was worked out, as from a record, would show twelve digits. Its value keeps them."""
        whole, shown = super().text(value, inputs), self.shown(value, self.unit_in(inputs))
        return whole if float(f"{shown:.7g}") == shown else f"{float(f'{shown:.4g}'):.12g}"

    def quantity(self, inputs: Any) -> Number | None:
        """The field that this is the uncertainty of, while that is in use."""
        return self.of if self.of and inputs.uses(self.of) else None

    def parse(self, text: str, inputs: Any) -> tuple[float, str]:
        text, k = without_factor(text)
        value, note = self._amount(text, inputs)
        return tidy(value / k), note

    def _amount(self, text: str, inputs: Any) -> tuple[float, str]:
        own, of = tables.parse_quantity(text)[1], self.quantity(inputs)
        if not own or not of or of.unit in SHARES or _is_share(own) == self.relative:
            return super().parse(text, inputs)
        if tables.SHOWN[of.unit].offset:
            raise InputError("The uncertainty of a temperature cannot be a share of it. Give it in K or °C.")
        amount, note = tables.typed_value(text, of.unit if self.relative else "", "difference")
        try:
            size = abs(getattr(inputs, of.name))
        except Missing:
            size = 0.0
        if not 0 < size < math.inf:
            raise InputError(f"“{text.strip()[:40]}” needs a value of the {self.words} to go with it.")
        return amount / size if self.relative else amount * size, note


def _is_share(unit: str) -> bool:
    try:
        tables.scale(unit, "")
    except InputError:
        return False
    return True
