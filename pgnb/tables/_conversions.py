"""Conversions that an equation makes by hand, although its rows are converted for it."""

import math
import operator
import re
from collections.abc import Iterator, Mapping

from pgnb.gum import FUNCTIONS
from pgnb.gum._dimensions import Term
from pgnb.tables._unit_text import Unit
from pgnb.tables._units import to_coherent

_PRODUCTS = (operator.mul, operator.truediv)
_HUMIDITY = re.compile(r"(?i)% ?r\.? ?[hf]")
_SUMS = (operator.add, operator.sub, operator.neg, FUNCTIONS["abs"])


def converted_twice(
    steps: list[Term], units: Mapping[str, Unit], typed: Mapping[str, str], shown: Unit, unit: str
) -> Iterator[str]:
    """In e/p*100 shown in %, or A*1e-6 with A in mm², a number does what the units have done already.

    Such a number is known by its size: that of a row's unit, of all a product's units, or of the result's.
    Sizes are kept as logarithms, so that no power overflows.
    """
    sizes: dict[Term, float] = {}
    for term in steps:
        sizes[term] = _size(term, sizes, units)
    within = {operand for term in steps if term.function in _PRODUCTS for operand in term.operands}
    outermost = set(_addends(steps[-1]))
    for term in (term for term in steps if term.function in _PRODUCTS and term.names and term not in within):
        factors = list(_factors(term, 1))
        numbers = [power * math.log(abs(one.value)) for one, power in factors if not one.names and one.value]
        rows = [(power * sizes[one], one) for one, power in factors if one.names and sizes[one]]
        suspects = [*rows, (sum(size for size, _ in rows), term)]
        for size, part in suspects:
            if _among(size, numbers):
                name = max(part.names, key=lambda name: bool(_log(units[name])))
                si = to_coherent(units[name]).si
                yield (
                    f"{name} is converted from {typed[name]} to {si or 'a plain number'} before it enters the"
                    " equation, and a number there seems to convert it again. If so, take that number out."
                )
                break
        else:
            starts = (0, suspects[-1][0]) if term in outermost else ()
            if any(_among(start - _log(shown), numbers) for start in starts):
                yield (
                    f"The result is converted to {unit} after it leaves the equation, and a number there seems to"
                    " convert it too. If so, take that number out."
                )
            elif numbers and not _HUMIDITY.search(unit):
                lone = [one for one, _ in factors if one.names and not one.operands]
                yield from (_as_fraction(one) for one in lone if _HUMIDITY.search(typed[one.names[0]]))


def _as_fraction(row: Term) -> str:
    """The coefficients of formulas for air are as often for per cent as for a fraction."""
    return (
        f"{row.names[0]} enters the equation as the fraction {row.value:g}. If the number that multiplies it is meant"
        f" for {100 * row.value:g} per cent, leave the unit of {row.names[0]} blank."
    )


def _log(unit: Unit) -> float:
    """Degrees of angle have a warning of their own."""
    return 0.0 if (unit.angle and not unit.powers) or unit.factor <= 0 else math.log(unit.factor)


def _size(term: Term, sizes: Mapping[Term, float], units: Mapping[str, Unit]) -> float:
    """The unit that a term would have if its rows entered as they are typed."""
    if not term.operands:
        return _log(units[term.names[0]]) if term.names else 0.0
    first, last = term.operands[0], term.operands[-1]
    if term.function in _PRODUCTS:
        return sizes[first] + sizes[last] * (1 if term.function is operator.mul else -1)
    if term.function in _SUMS:
        return sizes[first] if first.names else sizes[last] * bool(term.dimension)
    if term.function is operator.pow and not last.names:
        return sizes[first] and sizes[first] * last.value
    return sizes[first] / 2 if term.function is FUNCTIONS["sqrt"] else 0.0


def _addends(term: Term) -> Iterator[Term]:
    if term.function in _SUMS:
        for operand in term.operands:
            yield from _addends(operand)
    else:
        yield term


def _factors(term: Term, power: int) -> Iterator[tuple[Term, int]]:
    if term.function in _PRODUCTS:
        yield from _factors(term.operands[0], power)
        yield from _factors(term.operands[1], power if term.function is operator.mul else -power)
    else:
        yield term, power


def _among(size: float, numbers: list[float]) -> bool:
    """Whether one of the numbers, or their product, has this size to the three figures that people remember."""
    return abs(size) > 0.01 and any(abs(size - number) < 2e-3 for number in (*numbers, sum(numbers)))
