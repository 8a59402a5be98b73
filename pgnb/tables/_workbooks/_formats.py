"""Number formats that change what a cell means: per cent, a unit, a scale of thousands, a date.

The codes are those of ECMA-376, Office Open XML File Formats, part 1, sections 18.8.30 and 18.8.31.
"""

import datetime
import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from pgnb.tables._workbooks._book import Sheet, at_most

BUILT_IN = dict.fromkeys((9, 10, 67, 68), "0%")
BUILT_IN |= dict.fromkeys((*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82)), "d")
MOST_FORMATS = 5000

_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|(?i:general)|[eE][-+](?=[0#?])|.', re.S)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) ?([-+]?[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?)\]")
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}
_COMPARE["<>"] = operator.ne
_TELLING = re.compile(r"[^\W_]|[%‰°\"″]")


class Shown(str):
    """A number with the unit that its format gives it, such as "0.05 %"."""

    __slots__ = ()


@dataclass
class _Section:
    applies: Callable[[float], bool] | None = None
    digits: bool = False
    date: bool = False
    power: int = 0  # of ten, from the stored number to the one shown
    before: str = ""
    after: str = ""


def _section(tokens: list[str]) -> _Section:
    section = _Section()
    places = [i for i, token in enumerate(tokens) if token in ("0", "#", "?") or token.lower() == "general"]
    bare = "".join(token if len(token) == 1 else " " for token in tokens).lower()
    elapsed = any(re.fullmatch(r"(?i)\[(h+|m+|s+)\]", token) for token in tokens)
    section.date = elapsed or bool(re.search("[dmyhs]", bare) and (not places or re.search(r"s[.,]0", bare)))
    section.digits = bool(places)
    scaling = True
    for index, token in enumerate(tokens):
        if found := _CONDITION.fullmatch(token):
            section.applies = _condition(found[1], float(found[2]))
        if not places or token[0] in "_*@":
            continue
        if token == ",":
            ahead = next((other for other in tokens[index:] if other != ","), "")
            if index > places[0] and scaling and (index > places[-1] or ahead == "."):
                section.power -= 3
            continue
        section.power += 2 * (token == "%")
        if token[0] == "[" and len(token) > 1:
            text = token[2:-1].partition("-")[0] if token[1] == "$" else ""
        else:
            text = token.strip('"') if token[0] == '"' else token[-1]
        if index < places[0]:
            section.before += text
        elif index > places[-1] and token != ".":
            section.after += text
            scaling = False
    section.before, section.after = (
        text.strip()[:40] if _TELLING.search(text) else "" for text in (section.before, section.after)
    )
    if section.after.count(")") > section.after.count("("):  # the bracket of a negative number
        section.before, section.after = section.before.lstrip("("), section.after.removesuffix(")").strip()
    if section.before == "%" and not section.after:  # as Turkish has it
        section.before, section.after = "", "%"
    return section


def _condition(sign: str, limit: float) -> Callable[[float], bool]:
    return lambda value: _COMPARE[sign](value, limit)


class Format:
    """What a format code does to numbers. It is `plain` if it only rounds and decorates them."""

    def __init__(self, code: str) -> None:
        parts: list[list[str]] = [[]]
        for token in _TOKEN.findall(code[:255]):
            if token == ";":
                parts.append([])
            else:
                parts[-1].append(token)
        self._sections = sections = [_section(tokens) for tokens in parts[:3] if "@" not in tokens]
        self.plain = not any(one.date or one.power or one.before or one.after for one in sections)
        for one, sign in zip(sections[:-1], (">=" if len(sections) == 2 else ">", "<"), strict=False):
            one.applies = one.applies or _condition(sign, 0)

    def show(self, value: float, sheet: Sheet, from_1904: bool = False) -> Any:
        """The cell, at full precision."""
        section = next((one for one in self._sections if not one.applies or one.applies(value)), self._sections[0])
        if not (section.digits or section.date):  # a dash for zero, say
            section = self._sections[0]
        if section.date:
            return sheet.text(_date(value, from_1904))
        if not math.isfinite(value):
            return value
        number = Decimal(repr(value)).scaleb(section.power).normalize()
        if not (section.before or section.after):
            sheet.scaled |= section.power < 0
            return float(number)
        digits = f"{number:f}" if abs(number.adjusted()) < 16 else f"{number:e}"
        if section.before:
            return sheet.text(f"{section.before}{digits} {section.after}".strip())
        if re.fullmatch(r"-?[1-9][0-9]{0,2}\.[0-9]{3}", digits):
            digits += "0"  # so that the point cannot be taken to mark thousands
        sheet.shown = True
        return Shown(sheet.text(f"{digits} {section.after}"))


class Formats:
    """A workbook's formats, each worked out once. A plain one is None."""

    def __init__(self) -> None:
        self._known: dict[str, Format | None] = {}

    def __getitem__(self, code: str) -> Format | None:
        if code not in self._known:
            at_most(len(self._known) + 1, MOST_FORMATS, "number formats")
            found = Format(code)
            self._known[code] = None if found.plain else found
        return self._known[code]


def _date(days: float, from_1904: bool) -> str:
    start = datetime.datetime(1904, 1, 1) if from_1904 else datetime.datetime(1899, 12, 30 if days >= 60 else 31)
    try:
        moment = start + datetime.timedelta(seconds=round(days * 86400))
    except (OverflowError, ValueError):
        return "#NUM!"
    return str(moment.time() if 0 <= days < 1 else moment.date() if days == int(days) else moment)


def without_points(rows: list[list[Any]]) -> None:
    """Write shown numbers as "5e-2 %", so that they say nothing about the decimal mark of typed text."""
    for row in rows:
        for index, cell in enumerate(row):
            if type(cell) is Shown:
                number, _, unit = cell.partition(" ")
                sign, digits, power = Decimal(number).as_tuple()
                row[index] = Shown(f"{'-' * sign}{''.join(map(str, digits))}e{power} {unit}")
