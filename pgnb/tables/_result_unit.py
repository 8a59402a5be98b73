"""Whether an equation's rows and its result have units that fit."""

from collections.abc import Mapping
from typing import Any

from pgnb._checks import InputError
from pgnb.gum import Equation, plain_name
from pgnb.gum._dimensions import dimension_of
from pgnb.tables._units import Scale, coherent, dimension, name_of


def result_unit(equation: Equation, rows: Mapping[str, Any], unit: str) -> tuple[Scale, list[str]]:
    """The scale by which to show an equation's result in `unit`, and the warnings about units."""
    try:
        shown = coherent(unit)
    except InputError as error:
        raise InputError(f"The unit of the result: {error}.") from None
    units = dict(zip(map(plain_name, rows["name"]), rows.get("unit", [""] * len(rows["name"])), strict=True))
    try:
        found = dimension_of(equation, {name: dimension(units[name]) for name in equation.names})
    except InputError as error:
        return shown, [f"The units do not fit: {error}. Check the rows' units."]
    if found == dimension(shown.si):
        return shown, []
    stated = f"in {unit.strip()}" if unit.strip() else "without a unit"
    gives = name_of(found) or "a plain number"
    return shown, [f"The units do not fit: the equation gives {gives}, but the result is shown {stated}."]
