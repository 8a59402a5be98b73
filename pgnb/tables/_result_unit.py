"""Whether an equation's rows and its result have units that fit, in dimension and in kind."""

import math
import operator
from collections.abc import Iterator, Mapping
from typing import Any

from pgnb._checks import InputError, collect_warnings
from pgnb.gum import Equation, plain_name
from pgnb.gum._dimensions import Term, terms
from pgnb.tables._conversions import converted_twice
from pgnb.tables._inputs import to_inputs
from pgnb.tables._layouts import as_table
from pgnb.tables._unit_text import PRESSURE, TEMPERATURE_POWERS, Unit
from pgnb.tables._units import Scale, likeliest, meanings, name_of, to_coherent
from pgnb.tables._zeros import (
    ABSOLUTE,
    DIFFERENCE,
    ICE_POINT,
    REFERENCES,
    SHIFTED,
    Sums,
    mixed_pressures,
    mixed_temperatures,
    names_a_difference,
)


def result_unit(equation: Equation, rows: Mapping[str, Any], unit: str) -> tuple[Scale, list[str]]:
    """The scale by which to show an equation's result in `unit`, and the warnings about units.

    `rows` is a table in the layout "inputs", in the user's own units. A misfit is only a warning, since a number in
    the equation may stand for a quantity with a unit.
    """
    unit = unit.strip()
    try:
        shown = likeliest(unit)
    except InputError as error:
        raise InputError(f"The unit of the result: {error}.") from None
    values, typed, notes = _in_use(equation, rows)
    units = {name: likeliest(text) for name, text in typed.items()}
    try:
        steps = terms(equation, {name: one.powers for name, one in units.items()}, values)
    except InputError as error:
        advice = "Check the rows' units. For a formula that takes numbers in set units, leave the rows' units blank."
        return to_coherent(shown), [f"The units do not fit: {error}. {advice}", *notes]
    whole, sums = steps[-1], Sums(steps, units)
    if whole.dimension != shown.powers:
        shown = next((other for other in meanings(unit) if other.powers == whole.dimension), shown)
    scale, problems = to_coherent(shown), []
    if whole.dimension != shown.powers:
        problems.append(
            f"The units do not fit: the equation gives {name_of(whole.dimension) or 'a plain number'}, but the result"
            f" is shown {f'in {unit}' if unit else 'without a unit'}. Check its unit and the rows'."
        )
    elif shown.powers == TEMPERATURE_POWERS:
        scale, problems = _temperature(sums, whole, shown, unit, equation.result)
    elif shown.powers == PRESSURE:
        problems += _pressure(sums, whole, shown, unit)
    problems += [*sums.doubts(steps), *_bare_numbers(sums, steps, typed), *_angles(steps, units, shown)]
    problems += [*sums.shifted_twice(steps), *converted_twice(steps, units, typed, shown, unit)]
    return scale, list(dict.fromkeys(filter(None, [*problems, *notes, shown.note])))


def natural_unit(equation: Equation, rows: Mapping[str, Any]) -> str:
    """The coherent SI unit of an equation's result, or "" if the rows' units do not fit. °C rows give °C."""
    values, typed, _ = _in_use(equation, rows)
    units = {name: likeliest(text) for name, text in typed.items()}
    try:
        name = name_of(terms(equation, {name: one.powers for name, one in units.items()}, values)[-1].dimension)
    except InputError:
        return ""
    return "°C" if name == "K" and any(one.offset for one in units.values()) else name


def _in_use(equation: Equation, rows: Mapping[str, Any]) -> tuple[dict[str, float], dict[str, str], list[str]]:
    """The SI values and the typed units of the equation's rows, and the notes on those units."""
    table = as_table("inputs", rows)
    keep = [plain_name(name) in equation.names for name in table["name"]]
    table = {key: column[keep] for key, column in table.items()}
    with collect_warnings() as notes:
        values = {name: item.value for name, item in to_inputs(table).items()}
    for name in set(equation.names) - set(values):
        raise InputError(f"The table has no row for {name}.")
    typed = dict(zip(values, (text.strip() for text in table.get("unit", [""] * len(values))), strict=True))
    return values, typed, notes


def _temperature(sums: Sums, whole: Term, shown: Unit, unit: str, name: str) -> tuple[Scale, list[str]]:
    zeros = sums.temperatures(whole)
    if not zeros:
        return to_coherent(shown), [mixed_temperatures(whole)]
    if DIFFERENCE in zeros and (shown.mark or names_a_difference(name)):
        zeros = [DIFFERENCE]
    offsets = [{SHIFTED: shown.offset - ICE_POINT, ABSOLUTE: shown.offset}.get(zero, 0.0) for zero in zeros]
    scale = Scale("°C" if zeros[0] == SHIFTED else "K", shown.factor, offsets[0])
    if shown.mark:
        wrong = DIFFERENCE not in zeros
        return scale._replace(offset=0.0), [f"The result is a temperature, but {unit} is a difference."] * wrong
    if shown.offset and zeros[0] not in (DIFFERENCE, ABSOLUTE, SHIFTED):
        return scale, [
            f"The result is a sum or a multiple of temperatures in K, and is shown in {unit} with no offset."
        ]
    # A quotient, such as a platinum thermometer's, gives a temperature in °C as readily as a difference.
    derived = shown.offset and shown.factor != 1 and not any(sums.unit(part) for _, part in sums.parts[whole])
    if len(set(offsets)) == 1 and not (derived and not names_a_difference(name)):
        return scale, []
    if zeros[0] == DIFFERENCE:
        return scale, [
            f"The result could be a temperature or a difference, and is shown in {unit} as a difference, with no"
            " offset. Say which rows are differences by giving them in Δ°C, Δ°F or ΔK, and the result likewise."
        ]
    return scale, [
        f"The result could be a temperature or a difference, and is shown in {unit} as a temperature, with its"
        " offset. If it is a difference, give its unit as Δ°C, Δ°F or ΔK."
    ]


def _pressure(sums: Sums, whole: Term, shown: Unit, unit: str) -> list[str]:
    zeros = sums.pressures(whole)
    if zeros is None:
        return []
    if not zeros:
        return [mixed_pressures(whole)]
    absolute = [zero.levels > 0 and not zero.shifted for zero in zeros]
    if shown.mark == "absolute" and not any(absolute):
        found = "gauge pressure" if zeros[0].shifted else "a difference of pressure"
    elif shown.mark in ("gauge", "difference") and all(absolute):
        found = "absolute pressure"
    else:
        return []
    return [
        f"The equation gives {found}, but the result is shown in {unit}. A change of unit does not add or take away"
        " the atmosphere's pressure; the equation must."
    ]


def _bare_numbers(sums: Sums, steps: list[Term], typed: Mapping[str, str]) -> Iterator[str]:
    """In t − 68 with t in °F, or p − 100 with p in kPa, the number is not in the row's unit."""
    for term in steps:
        if term.function not in (operator.add, operator.sub) or all(operand.names for operand in term.operands):
            continue
        number = abs(next(operand.value for operand in term.operands if not operand.names))
        usual = {"K": (*REFERENCES, ICE_POINT), "Pa": (101325,)}.get(name_of(term.dimension), ())
        for _, part in sums.parts[term] if term.dimension else [(1, operand) for operand in term.operands]:
            unit = sums.unit(part)
            if not unit or unit.factor == 1 or number in (0, *usual):
                continue
            if unit.powers or (number > 2 and not (unit.angle and (number / math.pi * 2) % 1 == 0)):
                name, si = part.names[0], to_coherent(unit).si
                yield (
                    f"{name} enters the equation {f'in {si}' if si else 'as a plain number'}, so the {number:g} beside"
                    f" it counts as {f'{number:g} {si}'.strip()} and not as {number:g} {typed[name]}. Give the number"
                    " a row with its own unit."
                )
                break


def _angles(steps: list[Term], units: Mapping[str, Unit], shown: Unit) -> Iterator[str]:
    numbers = [abs(term.value) for term in steps if not term.names]
    everything = [*units.values(), shown]

    def has(*wanted: float) -> bool:
        return any(math.isclose(number, one, rel_tol=1e-3) for number in numbers for one in wanted)

    if any(unit.angle and unit.factor != 1 for unit in everything) and has(180, 180 / math.pi, math.pi / 180):
        yield "Angles enter and leave the equation in radians, whatever their units, so it must not convert degrees."
    summed = all(term.function in (None, operator.add, operator.sub, operator.neg) for term in steps)
    if summed and not (shown.angle or shown.powers) and any(unit.angle and unit.factor != 1 for unit in units.values()):
        yield "The result is an angle, and is shown as its number of radians. Give it a unit such as rad or °."
    rates = {bool(unit.angle) for unit in everything if unit.powers == {"s": -1}}
    from_a_period = shown.angle and not any(unit.angle or "m" in unit.powers for unit in units.values())
    if shown.powers == {"s": -1} and (len(rates) > 1 or from_a_period) and not has(math.pi, math.tau, 1 / math.tau):
        yield (
            "Cycles and radians are mixed: rpm and rad/s are worked in radians, Hz and 1/s in cycles, and a cycle"
            " has 2π radians. Use units of one kind, or put 2*pi in the equation."
        )
