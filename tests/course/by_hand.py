"""Redoing printed arithmetic as a learner would, with pint and without the core or the course's own parsers."""

import ast
import contextlib
import math
import re
from xml.etree import ElementTree

import pint

UNITS = pint.UnitRegistry()
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-", "\u202f ")
_NUMBER = r"[−-]?\d+(?: \d{3})*(?:\.\d+)?(?:×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?"
_AMOUNT = re.compile(rf"({_NUMBER})((?: [a-zA-Zµ%°][^ ()]*)*)")


def amount(digits, unit=""):
    """Temperatures are only ever subtracted, so a degree Celsius counts as a kelvin."""
    value = float(digits.translate(_LOWERED).replace("×10", "e"))
    return UNITS.Quantity(value, unit.strip().replace("°C", "K")).to_base_units()


def last_place(digits):
    mantissa, _, power = digits.translate(_LOWERED).partition("×10")
    return 10.0 ** (int(power or 0) - len(mantissa.partition(".")[2]))


def _evaluate(code, amounts):
    return eval(code, {"q": amounts, "π": math.pi, "sqrt": lambda x: x**0.5, "cbrt": lambda x: x ** (1 / 3)})


def _python(node, amounts):
    if [child.tag for child in node] in (["mn"], ["mn", "mtext"]) and node.tag == "mrow":
        amounts.append(amount(*(child.text for child in node)))
        return f"q[{len(amounts) - 1}]"
    parts = [_python(child, amounts) for child in node]
    if parts[:1] == ["|"]:
        return f"abs({parts[1]})"
    forms = {"mfrac": "(({})/({}))", "msup": "({})**({})", "msqrt": "sqrt({})", "mroot": "({})**(1/{})"}
    if node.tag in forms:
        return forms[node.tag].format(*parts)
    return "".join(parts) if parts else node.text.replace("×", "*").replace("−", "-").replace("=", "")


def redo_step(html):
    """What a step's line of numbers comes to, what it prints, and one unit in the last printed place."""
    lines = {line.get("class"): line for line in ElementTree.fromstring(html).iter("math")}
    amounts = []
    found = _evaluate(_python(lines["pg-in-numbers"], amounts), amounts)
    digits, *unit = (part.text for part in lines["pg-result"][1])
    return float(found / amount("1", *unit)), amount(digits).magnitude, last_place(digits)


def _code(text):
    amounts = []

    def keep(found):
        amounts.append(amount(found[1], found[2]))
        return f"q[{len(amounts) - 1}]"

    code = _AMOUNT.sub(keep, text)
    for sign, python in {"×": "*", "÷": "/", "−": "-", "²": "**2", "√": "sqrt", "∛": "cbrt"}.items():
        code = code.replace(sign, python)
    return code.strip(), amounts


def redo_sum(text, unit):
    """The value of a line such as "2 × √((6 ppm)² + (8 ppm)²)", in a unit."""
    return float(_evaluate(*_code(text)) / amount("1", unit))


def with_a_term_left_out(text, unit):
    """Each value that the line comes to without one of its terms or factors, where the units still allow it."""
    code, amounts = _code(text)
    for node in ast.walk(ast.parse(code, mode="eval")):
        if isinstance(node, ast.BinOp) and not isinstance(node.op, ast.Pow):
            before, after = code.encode()[: node.col_offset].decode(), code.encode()[node.end_col_offset :].decode()
            for kept, lost in ((node.left, node.right), (node.right, node.left)):
                with contextlib.suppress(pint.DimensionalityError, TypeError, ZeroDivisionError):
                    value = _evaluate(f"{before}({ast.unparse(kept)}){after}", amounts) / amount("1", unit)
                    yield _evaluate(ast.unparse(lost), amounts), float(value)
