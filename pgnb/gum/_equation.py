"""Measurement equations typed as text. They are parsed here and never reach `eval`."""

import difflib
import math
import operator
import re
import unicodedata
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np
from uncertainties import UFloat, umath

from pgnb._checks import InputError, Quantity, nominal

MOST_CHARACTERS = 1000
MOST_DEPTH = 30
MOST_NAMES = 40


def _atan2(y: Quantity, x: Quantity) -> Quantity:
    return (umath.atan2 if isinstance(y, UFloat) or isinstance(x, UFloat) else np.arctan2)(y, x)


FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in ("sqrt", "cbrt", "exp", "log", "log10")},
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    "ln": np.log,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "atan2": _atan2,
    "abs": lambda x: x * np.copysign(1.0, nominal(x)),
}
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": operator.pow}
_SPELLINGS = {"**": "^", "×": "*", "·": "*", "⋅": "*", "÷": "/", "−": "-", "–": "-"}
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|(?P<name>[^\W0-9²³][^\W²³]*)|(?P<sign>\*\*|\S)"
)

_Step = float | str | tuple[Callable[..., Any], int]  # push a number, push an input, or apply a function


def plain_name(name: str) -> str:
    """One spelling for names that look alike, such as the micro sign and Greek mu, or A₀ and A0."""
    return unicodedata.normalize("NFKC", name.strip())


class Equation:
    """A model for `budget` and `monte_carlo`, from text such as "p = m*g/A".

    It knows + − * / ^ (or **), brackets, pi, and the functions sqrt, cbrt, exp, ln (or log), log10, abs,
    atan2(y, x) and the circular and hyperbolic ones, in radians. Every other name is an input, and so is atan2
    without a bracket after it. `names` lists them in order of appearance,
    and `result` is the name before "=", or "y".

    >>> area = Equation("A = pi * r^2")
    >>> area.names, round(area(r=2.0), 3)
    (('r',), 12.566)
    """

    def __init__(self, text: str) -> None:
        if len(text) > MOST_CHARACTERS:
            raise InputError(f"The equation has {len(text)} characters; the limit is {MOST_CHARACTERS}.")
        parser = _Parser(text)
        self.text = text
        self.result, self.steps = parser.equation()
        self.names = tuple(dict.fromkeys(step for step in self.steps if isinstance(step, str)))
        if not 0 < len(self.names) <= MOST_NAMES:
            raise InputError(f"The equation has {len(self.names)} inputs; it must have from 1 to {MOST_NAMES}.")

    def __repr__(self) -> str:
        return f"Equation({self.text!r})"

    def __call__(self, /, **values: Quantity) -> Quantity:
        stack: list[Any] = []
        for step in self.steps:
            if isinstance(step, tuple):
                function, count = step
                with np.errstate(all="ignore"):
                    stack[-count:] = [function(*stack[-count:])]
            elif isinstance(step, float):
                stack.append(step)
            elif step in values:
                stack.append(values[step] * 1.0)  # a float overflows at once where a whole number would grow
            else:
                raise InputError(f"The equation needs a value for {step}.")
        return stack[0]


class _Parser:
    """Recursive descent, to steps in postfix order. Parts without inputs are worked out on the way."""

    def __init__(self, text: str) -> None:
        self.text, self.index, self.depth = text, 0, 0
        self.steps: list[_Step] = []
        self.tokens = [(m.lastgroup, _SPELLINGS.get(m[0], m[0]), m.start()) for m in _TOKEN.finditer(text)]
        self.tokens.append(("end", "", len(text)))

    @property
    def token(self) -> str:
        return self.tokens[self.index][1]

    def fail(self, problem: str, index: int | None = None) -> NoReturn:
        at = self.tokens[self.index if index is None else index][2]
        before = ("…" if at > 25 else "") + self.text[max(at - 25, 0) : at]
        after = self.text[at : at + 25] + ("…" if at + 25 < len(self.text) else "")
        raise InputError(f"{problem} See character {at + 1} of the equation: {before}▶{after}")

    def equation(self) -> tuple[str, list[_Step]]:
        if len(self.tokens) == 1:
            raise InputError("The equation is empty. Type one such as p = m*g/A.")
        result = ""
        if self.tokens[0][0] == "name" and self.tokens[1][1] == "=":
            result, self.index = plain_name(self.token), 2
        self.sum()
        if self.token:
            self.unexpected()
        if result in self.steps:
            raise InputError(f"{result} stands on both sides of the equation. Give the input another name.")
        return result or "y", self.steps

    def unexpected(self) -> NoReturn:
        if self.tokens[self.index][0] in ("name", "number") or self.token == "(":
            self.fail("An operator is missing; write * to multiply.")
        if self.token == ")":
            self.fail("This bracket closes nothing.")
        if self.token == ",":
            self.fail("A comma cannot stand here; write decimals with a point.")
        self.fail(f"“{self.token}” cannot stand here.")

    def apply(self, function: Callable[..., Any], count: int, index: int) -> None:
        arguments = self.steps[-count:]
        if not all(isinstance(argument, float) for argument in arguments):
            self.steps.append((function, count))
            return
        with np.errstate(all="ignore"):
            value = float(function(*np.array(arguments)))
        if not math.isfinite(value):
            self.fail("This part is too large for a number, or has no value.", index)
        self.steps[-count:] = [value]

    def chain(self, signs: tuple[str, str], operand: Callable[[], None]) -> None:
        operand()
        while self.token in signs:
            index, self.index = self.index, self.index + 1
            operand()
            self.apply(_OPERATORS[self.tokens[index][1]], 2, index)

    def sum(self) -> None:
        self.chain(("+", "-"), lambda: self.chain(("*", "/"), self.power))

    def power(self) -> None:
        self.depth += 1
        if self.depth > MOST_DEPTH:
            self.fail(f"The equation is nested more than {MOST_DEPTH} deep.")
        index = self.index
        if self.token in ("+", "-"):
            self.index += 1
            self.power()
            if self.tokens[index][1] == "-":
                self.apply(operator.neg, 1, index)
        else:
            self.atom()
            index, sign = self.index, self.token
            if sign in ("^", "²", "³"):
                self.index += 1
                if sign == "^":
                    self.power()
                else:
                    self.steps.append(2.0 if sign == "²" else 3.0)
                self.apply(operator.pow, 2, index)
        self.depth -= 1

    def brackets(self, count: int) -> None:
        """Two values stand in the brackets of atan2, and one in any other."""
        opening = self.index
        for closing in (",", ")")[-count:]:
            self.index += 1
            self.sum()
            if not self.token:
                self.fail("This bracket is never closed.", opening)
            if self.token != closing:
                if count == 2 and self.token in ",;)":
                    self.fail("atan2 takes two values, as in atan2(y, x); write decimals with a point.")
                self.unexpected()
        self.index += 1

    def atom(self) -> None:
        index, (kind, token, _) = self.index, self.tokens[self.index]
        if token == "(":
            self.brackets(1)
            return
        if kind not in ("name", "number"):
            self.fail(f"A number or a name is needed here, not “{token}”." if token else "The equation ends too soon.")
        self.index += 1
        if kind == "number":
            self.steps.append(float(token))
            self.apply(operator.pos, 1, index)
        elif token in FUNCTIONS and self.token == "(":
            count = 2 if token == "atan2" else 1
            self.brackets(count)
            self.apply(FUNCTIONS[token], count, index)
        elif token in FUNCTIONS and token != "atan2":  # saved equations may have an input of that name
            self.fail(f"{token} is a function; write {token}(…).", index)
        elif self.token == "(":
            close = difflib.get_close_matches(token.lower(), FUNCTIONS, 1)
            advice = f"Did you mean {close[0]}?" if close else f"To multiply, write {token}*(…)."
            self.fail(f"{token} is not a known function. {advice}", index)
        else:
            self.steps.append(math.pi if token in ("pi", "π") else plain_name(token))
