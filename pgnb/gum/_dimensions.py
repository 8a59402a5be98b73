"""The terms of a typed equation, each with the dimension that follows from those of the inputs."""

import math
import operator
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from pgnb._checks import InputError
from pgnb.gum._equation import FUNCTIONS, Equation

Dimension = Mapping[str, float]
"""The power of each base unit."""


@dataclass(frozen=True, eq=False)
class Term:
    """An input, a bare number (which has no `names`), or a `function` of other terms."""

    dimension: Dimension
    value: float
    names: tuple[str, ...] = ()
    function: Any = None
    operands: tuple["Term", ...] = ()


def _product(a: Dimension, b: Dimension, power: float) -> Dimension:
    powers = {base: round(a.get(base, 0) + power * b.get(base, 0), 4) for base in {*a, *b}}
    return {base: value for base, value in powers.items() if value}


def terms(equation: Equation, dimensions: Mapping[str, Dimension], values: Mapping[str, float]) -> list[Term]:
    """Every term, each after its operands, so that the last is the whole equation.

    Raises if terms of different kinds are added. A bare number takes the kind of what it is added to: t − 20.
    """
    found: list[Term] = []
    stack: list[Term] = []
    for step in equation.steps:
        if isinstance(step, tuple):
            function, count = step
            operands, stack = tuple(stack[-count:]), stack[:-count]
            names = tuple(dict.fromkeys(name for term in operands for name in term.names))
            with np.errstate(all="ignore"):
                value = float(function(*(np.float64(term.value) for term in operands)))
            term = Term(_applied(function, operands[0], operands[-1]), value, names, function, operands)
        elif isinstance(step, float):
            term = Term({}, step)
        else:
            term = Term(dimensions[step], values.get(step, math.nan), (step,))
        stack.append(term)
        found.append(term)
    return found


def _applied(function: Any, a: Term, b: Term) -> Dimension:
    if function in (operator.mul, operator.truediv):
        return _product(a.dimension, b.dimension, 1 if function is operator.mul else -1)
    if function in (operator.add, operator.sub, FUNCTIONS["atan2"]):
        if a.names and b.names and a.dimension != b.dimension:
            raise InputError(
                f"the term with {', '.join(a.names)} and the term with {', '.join(b.names)} differ in kind"
            )
        return {} if function is FUNCTIONS["atan2"] else a.dimension or b.dimension
    powers = {operator.neg: 1, FUNCTIONS["abs"]: 1, np.sqrt: 1 / 2, np.cbrt: 1 / 3}
    power = b.value if function is operator.pow and not b.names else powers.get(function)
    if power is not None:
        return _product({}, a.dimension, power)
    if a.dimension or b.dimension:
        names = ", ".join((a if a.dimension else b).names)
        raise InputError(f"a function or a power needs a plain number, and the term with {names} has a unit")
    return {}
