"""Where the zero of each term of an equation lies: °C against kelvin, and gauge against absolute pressure.

A term is taken as a weighted sum of parts. Summing the parts' zeros with the same weights gives the term's own, which
must be that of a difference or of one scale. A part that could be of two kinds is tried as each.
"""

import math
import operator
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from pgnb.gum import FUNCTIONS
from pgnb.gum._dimensions import Term
from pgnb.tables._unit_text import PRESSURE, TEMPERATURE_POWERS, Unit

ICE_POINT = 273.15
REFERENCES = (15, 20, 23, 25)  # in °C: the numbers that are subtracted from a temperature, and seldom a correction
_MOST_TRIED = 64
_A_DIFFERENCE = re.compile(r"[Δδ].*|(?i:d_?(?:t|θ|theta|temp)(?:[_\d].*)?|.*(?:delta|diff).*)")
_A_BAROMETER = re.compile(r"(?i).*(?:atm|baro|amb).*")

Parts = list[tuple[float, Term]]


class Zero(NamedTuple):
    """How many levels a sum holds, and how many of them are on the shifted scale: °C, or gauge pressure."""

    levels: float
    shifted: float


DIFFERENCE, ABSOLUTE, SHIFTED = Zero(0, 0), Zero(1, 0), Zero(1, 1)


def names_a_difference(name: str) -> bool:
    return bool(_A_DIFFERENCE.fullmatch(name))


class Sums:
    """`parts` has each term as a weighted sum, and `factors` the inputs that it is proportional to."""

    def __init__(self, terms: list[Term], units: Mapping[str, Unit]) -> None:
        self.units = units
        self.parts: dict[Term, Parts] = {}
        self.factors: dict[Term, tuple[str, ...]] = {}
        for term in terms:
            self.parts[term] = self._linear(term) or [(1.0, term)]
            upper = {operator.mul: term.operands, operator.truediv: term.operands[:1]}.get(term.function, ())
            self.factors[term] = sum((self.factors[one] for one in upper), ()) if term.function else term.names

    def _linear(self, term: Term) -> Parts:
        if not term.dimension or not term.operands:
            return []
        a, b, function = term.operands[0], term.operands[-1], term.function
        weights: list[tuple[float, Term]] = []
        if function in (operator.add, operator.sub):
            weights = [(1, a), (1 if function is operator.add else -1, b)]
        elif function in (operator.neg, FUNCTIONS["abs"]):
            weights = [(-1 if function is operator.neg or a.value < 0 else 1, a)]
        elif function is operator.mul and not (a.dimension and b.dimension):
            weights = [(b.value, a) if a.dimension else (a.value, b)]
        elif function is operator.truediv and not b.dimension and b.value:
            weights = [(1 / b.value, a)]
        return [(weight * inner, part) for weight, operand in weights for inner, part in self.parts[operand]]

    def unit(self, part: Term) -> Unit | None:
        """The unit of a part that is one row of the table."""
        return self.units[part.names[0]] if part.names and not part.function else None

    def has_coefficient(self, names: tuple[str, ...]) -> bool:
        return any(self.units[name].powers == {"K": -1} for name in names)

    def temperatures(self, term: Term) -> list[Zero]:
        """What a temperature could be, likeliest first. It is nothing at all if its scales are mixed."""
        parts = self.parts[term]
        celsius = any(unit and unit.offset for unit in (self.unit(part) for _, part in parts))
        found = _totals([(weight, self._temperature(weight, part, celsius)) for weight, part in parts])
        found = [zero for zero in found if zero == SHIFTED or not zero.shifted]
        if any(weight < 0 for weight, _ in parts):
            found.sort(key=lambda zero: zero != DIFFERENCE)
        return found

    def _temperature(self, weight: float, part: Term, celsius: bool) -> list[Zero]:
        unit, size = self.unit(part), abs(part.value)
        if not part.names:
            sign = math.copysign(1, part.value)
            if 273 <= size <= 273.16:  # it turns one scale into the other, or is itself a temperature
                kinds = [Zero(0, -1), ABSOLUTE]
            elif 250 < size < 320:
                kinds = [ABSOLUTE]
            elif size in REFERENCES or (size >= 10 and weight * sign < 0):
                kinds = [SHIFTED, *[ABSOLUTE] * (size >= 50)]
            else:
                kinds = [DIFFERENCE, *[SHIFTED] * (weight * sign < 0 or size >= 10)]
            return [Zero(sign * zero.levels, sign * zero.shifted) for zero in kinds]
        if unit is None:
            return [DIFFERENCE] if size < 50 or self.has_coefficient(part.names) else [ABSOLUTE, DIFFERENCE]
        if unit.offset and unit.factor != 1:  # it has lost 32 °F, whatever it was meant to be
            return [SHIFTED]
        if unit.mark or names_a_difference(part.names[0]):
            return [DIFFERENCE]
        if unit.offset:
            return [SHIFTED, DIFFERENCE] if size < 2 else [SHIFTED]
        if part.value < 50:
            return [DIFFERENCE] if part.value < 2 else [DIFFERENCE, ABSOLUTE]
        return [ABSOLUTE] if size >= 200 or celsius else [ABSOLUTE, DIFFERENCE]

    def pressures(self, term: Term) -> list[Zero] | None:
        """As `temperatures`, and None if none of its parts is marked as gauge or absolute."""
        parts = self.parts[term]
        marks = [self._mark(part) for _, part in parts]
        if not {"gauge", "absolute"} & set(marks):
            return None
        options = []
        for (weight, part), mark in zip(parts, marks, strict=True):
            atmospheric = 50e3 < abs(part.value) < 110e3
            if mark == "gauge":
                kinds = [SHIFTED]
            elif mark == "absolute":  # a barometer's reading turns gauge pressure into absolute, and back
                kinds = [ABSOLUTE, *[Zero(0, -1)] * atmospheric]
            elif atmospheric and not mark and len(part.names) == 1 and _A_BAROMETER.fullmatch(part.names[0]):
                kinds = [ABSOLUTE, Zero(0, -1)]
            else:
                kinds = [DIFFERENCE, *[Zero(0, -math.copysign(1, part.value))] * (atmospheric and not mark)]
            options.append((round(weight) if 0.9 < abs(weight) < 1.1 else weight, kinds))
        largest = max(abs(weight) for weight, _ in options)
        totals = _totals([option for option in options if abs(option[0]) >= largest / 100])
        # Gauge less absolute is no pressure at all, though a barometer could have been taken from it.
        return [zero for zero in totals if not zero.shifted or zero.shifted == zero.levels]

    def _mark(self, part: Term) -> str:
        marks = [self.units[name].mark for name in self.factors[part] if self.units[name].powers == PRESSURE]
        return marks[0] if len(marks) == 1 else ""

    def shifted_twice(self, terms: list[Term]) -> Iterator[str]:
        """Warnings where the ice point or the atmosphere is added to what is absolute already."""
        for term in (term for term in terms if term.function is operator.add):
            for level, shift in (term.operands, term.operands[::-1]):
                if not level.names:
                    continue
                if level.dimension == TEMPERATURE_POWERS:
                    absolute = self.temperatures(level) == [ABSOLUTE]
                    added = not shift.names and 273 <= shift.value <= 273.16
                else:
                    absolute = level.dimension == PRESSURE and self._mark(level) == "absolute"
                    absolute &= not any(map(_A_BAROMETER.fullmatch, level.names))
                    added = 50e3 < shift.value < 110e3 and all(map(_A_BAROMETER.fullmatch, shift.names))
                if absolute and added:
                    yield (
                        f"The term with {', '.join(level.names)} is absolute already, and yet"
                        f" {', '.join(shift.names) or f'{shift.value:g}'} is added to it. Check its unit."
                    )

    def doubts(self, terms: list[Term]) -> list[str]:
        """Warnings about the terms that are multiplied, divided or raised, where their zero counts."""
        messages, gauge, absolute, kelvin = [], [], False, False
        for outer in terms:
            if self.parts[outer] != [(1.0, outer)]:
                continue
            for term in outer.operands:
                names = ", ".join(term.names)
                if term.dimension == TEMPERATURE_POWERS:
                    zeros = self.temperatures(term)
                    others = sum((self.factors[other] for other in outer.operands if other is not term), ())
                    kelvin |= zeros[:1] == [ABSOLUTE]
                    if not zeros:
                        messages.append(mixed_temperatures(term))
                    elif SHIFTED in zeros and not (DIFFERENCE in zeros and self.has_coefficient(others)):
                        messages.append(
                            f"The term with {names} is a temperature in °C, used in a product, a quotient or a power."
                            " If absolute temperature is meant, give it in K or add 273.15. If it is a difference,"
                            " give it in K, Δ°C or Δ°F."
                        )
                elif term.dimension == PRESSURE and (found := self.pressures(term)) is not None:
                    messages += [mixed_pressures(term)] * (not found)
                    gauge += [names] * (found == [SHIFTED])
                    absolute |= found[:1] == [ABSOLUTE] and DIFFERENCE not in found
        if gauge and (kelvin or absolute):
            messages.append(
                f"The term with {gauge[0]} is gauge pressure, used together with an absolute"
                f" {'temperature' if kelvin else 'pressure'}. If absolute pressure is meant, add the atmosphere's."
            )
        return messages


def mixed_temperatures(term: Term) -> str:
    return (
        f"The term with {', '.join(term.names)} is neither a temperature nor a difference of two: it mixes °C with K,"
        " or adds or scales temperatures in °C. Give all temperatures on one scale, and differences in K, Δ°C or Δ°F."
    )


def mixed_pressures(term: Term) -> str:
    return (
        f"The term with {', '.join(term.names)} mixes gauge and absolute pressure, which differ by the atmosphere's."
        " Add a barometer's reading to the gauge pressure, or take it from the absolute one."
    )


def _totals(options: list[tuple[float, list[Zero]]]) -> list[Zero]:
    totals = [DIFFERENCE]
    for weight, kinds in options:
        sums = (Zero(a.levels + weight * b.levels, a.shifted + weight * b.shifted) for a in totals for b in kinds)
        totals = list(dict.fromkeys(sums))[:_MOST_TRIED]
    return list(dict.fromkeys(Zero(round(zero.levels, 9), round(zero.shifted, 9)) for zero in totals))
