"""Marking a number with its unit, written as people write it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from pgnb import InputError, checks, tables
from pgnb_widgets._model.content import number

KINDS = (None, "level", "difference", "uncertainty", "gauge", "absolute")
_SHARES = ("ppm", "%")
_FACTORS = (1e1, 1e2, 1e3, 1e6, 1e9, 1e12)
_LONGEST = 200
TWO_DIGITS = 0.02  # from this tolerance up, the answer rounded to two digits is right

_PLUS_MINUS = re.compile(r"\+ ?/? ?[-−–]")
_COVERAGE = re.compile(r"[,;]? ?\(?(?:\b(?:at|with|for) )?\bk ?= ?[\d.,]+\)?$")
_ROUGHLY = re.compile(
    r"^(?:(?:about|approximately|approx\.?|roughly|around|ca\.|above|over|beyond|from|more than|up to|at most"
    r"|(?:it )?reads|[~±]) ?)+",
    re.IGNORECASE,
)
_SO = re.compile(r"[,;]? (?:and )?(?:so|which|since|because|therefore|hence|i\.e\.)\b.*|[,;] [^\W\d_]{2,} \D*$")
_ASIDE = re.compile(r" \((?!abs|gauge|diff|vac)([^\W\d_]{4,}|[^\W\d_]+ [^\d()]+)\)$", re.IGNORECASE)
_SIDE = re.compile(r"^(?:too )?(high|low)(?:er)? by | (?:too )?(high|low)(?:er)?$", re.IGNORECASE)
_OF = re.compile(r"(?<=%|m) ?(?:of (?:the )?)?(?:(span|full[- ]scale|FS)|(reading))$", re.IGNORECASE)
_WITH_U = re.compile(r"(\(?)([^±]+)±([^±]+)")
_CONCISE = re.compile(r"(?<=\d)\(\d+(?:[.,]\d+)?\)")
_THOUSANDS = re.compile(r"^([-+−–]? ?[1-9]\d{0,2}),(?=\d{3}(?![\d.,]))")
_DIGITS = re.compile(r"\d(?:[\d.,' ]*\d)?")


class Mark(NamedTuple):
    """`tried` is false for text that could not be taken as an answer. `slip` names a known mistake."""

    right: bool
    feedback: str
    slip: str = ""
    tried: bool = True


class _Typed(NamedTuple):
    value: float
    unit: str
    digits: int


def _bare(text: str, uncertainty: bool) -> str:
    """The number and its unit, without a symbol, "about", k, a remark or the other half of value ± U."""
    text = _PLUS_MINUS.sub("±", " ".join(text[:_LONGEST].split())).rstrip(".!; ")
    text = _ASIDE.sub("", _SO.sub("", _COVERAGE.sub("", text)))
    text = re.split("[=≈≃≅:>≥≤]", _COVERAGE.sub("", text))[-1].strip()
    text = _CONCISE.sub("", _ROUGHLY.sub("", text))
    if side := _SIDE.search(text):
        text = _ROUGHLY.sub("", _SIDE.sub("", text))
        text = "-" + text.lstrip("-−–+ ") if (side[1] or side[2]).lower() == "low" else text
    if not (pair := _WITH_U.fullmatch(text)):
        return text
    value, u = pair[2].strip(), (pair[3].replace(")", " ", 1) if pair[1] else pair[3]).strip()
    wanted, other = (u, value) if uncertainty else (value, u)
    return wanted if tables.parse_quantity(wanted)[1] else f"{wanted} {tables.parse_quantity(other)[1]}"


def _readings(text: str) -> Iterator[_Typed]:
    """2,104 is either of two numbers."""
    for form in dict.fromkeys((text, _THOUSANDS.sub(r"\1", text))):
        value, unit = tables.parse_quantity(form)
        digits = re.sub(r"\D", "", found[0]).lstrip("0") if (found := _DIGITS.search(form)) else ""
        yield _Typed(value, unit, len(digits))


@dataclass(frozen=True)
class Key:
    """The right answer in `unit`, and the known slips. `of` is the whole, where a share and an amount both serve, and
    `span` is the whole for a share "of span".
    """

    answer: float
    unit: str
    tolerance: float = 0.02
    kind: str | None = None
    slips: Mapping[str, float] = field(default_factory=dict)
    of: str = ""
    span: str = ""

    def __post_init__(self) -> None:
        checks.finite("answer", self.answer)
        checks.within("tolerance", self.tolerance, 1e-12, 0.5)
        checks.one_of("kind of answer", self.kind, KINDS)
        for whole in (self.of, self.span):
            if whole and not tables.parse_quantity(whole)[0]:
                raise InputError(f"An answer cannot be a share of {whole}.")
        for advice, value in self.slips.items():
            if self.near(value, self.answer):
                raise InputError(f"The slip “{advice}” gives {value:g}, which would pass as the answer.")

    @property
    def stated(self) -> str:
        """The answer, to a digit more than the tolerance needs."""
        return f"{number(self.answer, max(3, 1 + len(str(round(1 / self.tolerance)))))} {self.unit}".strip()

    def near(self, value: float, wanted: float) -> bool:
        return abs(value - wanted) <= self.tolerance * abs(wanted)

    def mark(self, text: str) -> Mark:
        """Of an ambiguous comma's two readings, the one that comes nearer to being right counts."""
        try:
            bare = _bare(text, self.kind == "uncertainty")
            if share := _OF.search(bare):
                return replace(self, of=self._whole(share)).mark(bare[: share.start()])
            ranked = [self._judge(typed) for typed in _readings(bare)]
        except InputError as error:
            return Mark(False, str(error), tried=False)
        return min(ranked, key=lambda pair: pair[0])[1]

    def _whole(self, found: re.Match[str]) -> str:
        """What a share says that it is a share of."""
        whole = self.span if found[1] else self.of * (self.of != self.span)
        if not whole:
            raise InputError(f"A share of the {(found[1] or found[2])} does not serve here. Give the amount.")
        return whole

    def _convert(self, value: float, unit: str, to: str, kind: str) -> float:
        if unit == to:
            return value
        si = tables.coherent(to).si.replace("°C", "K")
        return float(tables.scale(to, si, kind).from_si(tables.scale(unit, si, kind).to_si(value)))

    def _in_own_unit(self, value: float, unit: str) -> float:
        if unit == self.unit:
            return value
        if self.of and unit and (not tables.coherent(unit).si) != (self.unit in _SHARES):
            whole, its_unit = tables.parse_quantity(self.of)
            if self.unit in _SHARES:
                return self._convert(self._convert(value, unit, its_unit, "difference") / whole, "", self.unit, "")
            return self._convert(self._convert(value, unit, "", "") * whole, its_unit, self.unit, "difference")
        own = tables.coherent(self.unit)
        small = own.si == "K" and (own.to_si(self.answer) < 50 or self.unit.startswith(("Δ", "delta")))
        kind = (self.kind or ("difference" if small else own.reference)).removeprefix("level")
        return self._convert(value, unit, self.unit, kind.replace("uncertainty", "difference"))

    def _judge(self, typed: _Typed) -> tuple[float, Mark]:
        """A mark, and its rank: the lower, the better it explains what was typed."""
        fraction = self.unit in _SHARES and self.near(tables.convert(typed.value, "", self.unit), self.answer)
        if self.unit and not typed.unit and not fraction:
            return 9, Mark(False, f"Add the unit after the number, such as {self.unit}.", tried=False)
        try:
            value = self._in_own_unit(typed.value, typed.unit)
        except InputError as error:
            advice = f"in a unit such as {self.unit}" if self.unit else "with a plain number"
            return 9, Mark(False, f"{str(error)[0].upper()}{str(error)[1:]}. Answer {advice}.", tried=False)
        if self.near(value, self.answer):
            return 0, Mark(True, "Right.")
        if slips := {advice: abs(value - wrong) for advice, wrong in self.slips.items() if self.near(value, wrong)}:
            advice = min(slips, key=slips.__getitem__)
            return 1, Mark(False, f"Not yet. {advice}", advice)
        if self._is_rounded(typed, value):
            if typed.digits >= 2 and self.tolerance >= TWO_DIGITS:
                return 0, Mark(True, "Right.")
            return 2, Mark(False, "Close: that agrees as far as it goes. Give more digits.", "Too few digits.")
        if self.near(-value, self.answer):
            return 3, Mark(False, "Not yet. The size is right; check the sign.", "The wrong sign.")
        for factor in _FACTORS:
            if self.near(value * factor, self.answer) or self.near(value / factor, self.answer):
                reason = f"The digits are right, but it is out by a factor of {number(factor, 1)}: check the prefixes."
                return 5, Mark(False, f"Not yet. {reason}", "A wrong power of ten.")
        apart = abs(value - self.answer) / (abs(value) + abs(self.answer) or 1)
        return 6 + apart, Mark(False, f"Not yet: that is too {'high' if value > self.answer else 'low'}. Try the hint.")

    def _is_rounded(self, typed: _Typed, value: float) -> bool:
        """Whether the answer, rounded to the digits that were typed, is what was typed."""
        if not typed.value or abs(value - self.answer) > 0.1 * abs(self.answer):
            return False
        half = 0.5 * 10.0 ** (Decimal(repr(typed.value)).adjusted() - typed.digits + 1)
        return abs(value - self.answer) <= abs(self._in_own_unit(typed.value + half, typed.unit) - value)
