"""A worked step: a formula, the same with its numbers put in, and the result, in MathML."""

import ast
import re
import unicodedata
from collections.abc import Callable, Mapping

from markupsafe import escape

from pgnb import InputError, checks, tables
from pgnb_widgets._course.markup import Html, part
from pgnb_widgets._model.content import number

_GIVEN = re.compile(
    r"(?P<number>[-−+]?\d+(?: \d{3})*(?:\.\d+)?(?:×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?)(?: (?P<unit>[^,]+))?, (?P<what>.+)"
)
_SUM, _PRODUCT, _QUANTITY, _ATOM = range(4)  # how tightly a piece holds together

_Piece = tuple[str, int]


def _symbol(name: str) -> str:
    """An underscore starts a subscript."""
    base, _, low = str(escape(name)).partition("_")
    letters = list(base) if base.startswith(("Δ", "δ")) else [base]
    base = f"<mrow>{''.join(f'<mi>{letter}</mi>' for letter in letters)}</mrow>"
    return f"<msub>{base}<mtext>{low}</mtext></msub>" if low else base


def _amount(digits: str, unit: str) -> _Piece:
    digits = digits.replace("-", "−").replace(" ", "\u202f")
    text = f"<mn>{digits}</mn>" + (f"<mtext>\u00a0{escape(unit)}</mtext>" if unit else "")
    return f"<mrow>{text}</mrow>", _SUM if digits[0] in "−+" else _QUANTITY if unit or "×" in digits else _ATOM


def _bracketed(piece: _Piece, least: int) -> str:
    return piece[0] if piece[1] >= least else f"<mrow><mo>(</mo>{piece[0]}<mo>)</mo></mrow>"


def _typeset(node: ast.expr, leaf: Callable[[str], _Piece], times: str) -> _Piece:
    def inner(child: ast.expr, least: int = _SUM) -> str:
        return _bracketed(_typeset(child, leaf, times), least)

    match node:
        case ast.Constant(value=int() | float() as value):
            return f"<mn>{value}</mn>", _ATOM
        case ast.Name(id="π" | "pi"):
            return "<mi>π</mi>", _ATOM
        case ast.Name(id=name):
            return leaf(name)
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return f"<mrow><mo>−</mo>{inner(operand, _PRODUCT)}</mrow>", _SUM
        case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
            mark = "+" if isinstance(sign, ast.Add) else "−"
            return f"<mrow>{inner(left)}<mo>{mark}</mo>{inner(right, _PRODUCT)}</mrow>", _SUM
        case ast.BinOp(left, ast.Mult(), right):
            return f"<mrow>{inner(left, _PRODUCT)}{times}{inner(right, _PRODUCT)}</mrow>", _PRODUCT
        case ast.BinOp(left, ast.Div(), right):
            return f"<mfrac>{inner(left)}{inner(right)}</mfrac>", _QUANTITY
        case ast.BinOp(left, ast.Pow(), right):
            return f"<msup>{inner(left, _ATOM)}{inner(right)}</msup>", _QUANTITY
        case ast.Call(ast.Name(id="sqrt"), [argument], []):
            return f"<msqrt>{inner(argument)}</msqrt>", _QUANTITY
        case ast.Call(ast.Name(id="cbrt"), [argument], []):
            return f"<mroot>{inner(argument)}<mn>3</mn></mroot>", _QUANTITY
        case ast.Call(ast.Name(id="abs"), [argument], []):
            return f"<mrow><mo>|</mo>{inner(argument)}<mo>|</mo></mrow>", _ATOM
    raise InputError(f"A worked step cannot show “{ast.unparse(node)}”. It knows + - * / ^ sqrt cbrt abs and π.")


def worked(formula: str, result: float, unit: str, digits: int, inputs: Mapping[str, str]) -> Html:
    """The formula is parsed only to be shown, and is never evaluated."""
    checks.finite("result", result)
    name, _, right = (side.strip() for side in formula.partition("="))
    try:
        tree = ast.parse(right.replace("^", "**"), mode="eval").body
    except SyntaxError:
        raise InputError(f"“{formula}” is not a formula such as p = m*g/A.") from None
    given, used = {}, set()
    for symbol, text in inputs.items():
        if not (found := _GIVEN.fullmatch(text)):
            raise InputError(f"State {symbol} as a number, its unit and what it is, such as “3.4 kg, the load”.")
        given[unicodedata.normalize("NFKC", symbol)] = _amount(found["number"], found["unit"] or ""), found["what"]

    def put_in(symbol: str) -> _Piece:
        if symbol not in given:
            raise InputError(f"The step “{formula}” does not state {symbol}.")
        used.add(symbol)
        return given[symbol][0]

    in_symbols = _typeset(tree, lambda symbol: (_symbol(symbol), _ATOM), '<mspace width="0.17em"></mspace>')[0]
    in_numbers = _typeset(tree, put_in, "<mo>×</mo>")[0]
    if unused := given.keys() - used:
        raise InputError(f"The step “{formula}” does not use {', '.join(sorted(unused))}.")
    stated = number((tables.SHOWN.get(unit) or tables.coherent(unit)).from_si(float(result)), digits)
    legend = [(_symbol(symbol), piece[0], what) for symbol, (piece, what) in given.items()]
    html = part("step", _symbol(name or "y"), in_symbols, in_numbers, _amount(stated, unit)[0], legend)
    return Html(f"{name} = {stated} {unit}".strip(), html)
