"""What is typed in a cell or for an uncertainty."""

import math
import re
from typing import Any

from pgnb import InputError, checks, tables

_FACTOR = re.compile(r"(?i)[,;\s(\[]*(?:at |with )?\bk\s*=\s*([^\s)\]]+)[)\]]?\s*$")
_EXPANDED = re.compile(r"\s*(?:U\s*=?|±|\+/?-)\s*")


def without_factor(text: str) -> tuple[str, float]:
    """An uncertainty's amount and its coverage factor, from text such as "U = 24 ppm, k = 2"."""
    factor, expanded = _FACTOR.search(text[:200]), _EXPANDED.match(text)
    if expanded and not factor:
        raise InputError(f"“{text.strip()[:40]}” needs its coverage factor: add k = 2, or k = 1 if it is standard.")
    k = tables.parse_number(factor[1]) if factor else 1.0
    checks.within("coverage factor", k, 1, 20)
    return text[expanded.end() if expanded else 0 : factor.start() if factor else None], k


def cell_value(column: tables.Column, text: str, kind: str = "") -> tuple[Any, str]:
    """A cell's value in SI, and a note on its unit. `kind` stands in for a pressure whose layout states none."""
    text = text.strip()
    if column.kind != "number":
        return tables.word(column, text), ""
    if column.when_empty is not None and not text:
        return column.when_empty, ""
    if column.blank == math.inf and text.casefold() in tables.INFINITY:
        return math.inf, ""
    text, k = without_factor(text) if column.name.startswith("u_") else (text, 1)
    value, note = tables.typed_value(text, column.unit, column.quantity or kind * (column.scale.si == "Pa"))
    return value / k, note
