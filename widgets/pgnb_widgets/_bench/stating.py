"""Reading the result and the U that a trainee states."""

import re

from pgnb import InputError, bench, tables
from pgnb_widgets._model.entries import without_factor

_LEAD = re.compile(r"^\s*(?:[^\W\d][^=≈]{0,24}[=≈]|≈)\s*")
_PLUS_MINUS = re.compile(r"±|\+/?-")
_BRIEF = re.compile(r"([-−+]?\d+(?:[.,](\d+))?)\((\d+(?:[.,]\d+)?)\)\s*(\D.*|)")
_BOTH = re.compile(r"\(?([^()]+?)\s*(?:±|\+/-)\s*([^()]+?)(?:\)\s*([^()]*))?")


def _amount(what: str, text: str, unit: str, kind: str = "") -> float:
    try:
        return tables.typed_value(text, unit, kind)[0]
    except InputError as error:
        raise InputError(f"{what}: {error}") from None


def stated(task: str, value: str, expanded: str) -> tuple[float, float]:
    """In SI. The first field may hold both, as a panel shows them; U may be a share, and may come with its k."""
    unit, value = bench.TASKS[task].unit, _LEAD.sub("", value[:200]).strip()
    if brief := _BRIEF.fullmatch(value):  # a standard uncertainty in the last digits
        u = float(brief[3].replace(",", ".")) / (1 if re.search("[.,]", brief[3]) else 10 ** len(brief[2] or ""))
        value, expanded = f"{brief[1]} {brief[4]}", expanded.strip() or f"{2 * u:.12g} {brief[4]}"
    elif both := _BOTH.fullmatch(value):
        last = both[3] or re.sub(r"^[\d\s.,]+", "", both[2])
        shared = "" if re.search(r"[^\d\s.,eE×^−+-]", both[1]) or last in ("ppm", "%") else last
        value, expanded = f"{both[1]} {shared}", expanded.strip() or f"{both[2]} {both[3] or ''}"
    number = _amount("Your result", value, unit, "gauge" if unit == "MPa" else "")
    text = _PLUS_MINUS.sub("", _LEAD.sub("", expanded[:200]), count=1).strip()
    text, k = without_factor(text) if "k" in re.split(r"[\s,;(=]+", text) else (text, 2.0)
    if not 1.9 <= k <= 15:
        raise InputError("U: state the expanded uncertainty, for 95 %. That is about twice the standard one.")
    is_share = text.endswith(("ppm", "%"))
    size = _amount("U", text, "", "difference") * abs(number) if is_share else _amount("U", text, unit, "difference")
    if not size > 0:
        raise InputError("U must be greater than zero.")
    return number, size
