"""Conversions between units. A quantity has a kind as well as a dimension; docs/units.md has the rules."""

import re
import warnings
from collections.abc import Mapping
from typing import NamedTuple

from pgnb._checks import InputError, Quantity, one_of
from pgnb.tables._numbers import parse_quantity
from pgnb.tables._unit_text import BASES, PRESSURE, TEMPERATURE_POWERS, Unit, readings

KINDS = ("", "difference", "gauge", "absolute")


class Scale(NamedTuple):
    """value in `si` = value × factor + offset."""

    si: str
    factor: float = 1.0
    offset: float = 0.0
    note: str = ""  # what was taken where the unit left something unsaid, as a sentence
    reference: str = ""  # "gauge" or "absolute", if the unit says so

    def to_si(self, value: Quantity) -> Quantity:
        return value * self.factor + self.offset

    def from_si(self, value: Quantity) -> Quantity:
        return (value - self.offset) / self.factor


_SHOWN: dict[str, dict[str, float]] = {
    "": {"": 1, "%": 1e-2, "ppm": 1e-6},
    "m": {"m": 1, "mm": 1e-3, "µm": 1e-6, "nm": 1e-9},
    "m²": {"m²": 1, "mm²": 1e-6},
    "m³": {"m³": 1, "cm³": 1e-6, "mm³": 1e-9},
    "kg": {"kg": 1, "g": 1e-3, "mg": 1e-6},
    "Pa": {"Pa": 1, "mPa": 1e-3, "hPa": 100, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "mbar": 100, "bar": 1e5},
    "F": {"F": 1, "nF": 1e-9, "pF": 1e-12},
    "1/Pa": {"1/Pa": 1, "1/GPa": 1e-9, "ppm/MPa": 1e-12},
    "1/Pa²": {"1/Pa²": 1, "ppm/MPa²": 1e-18},
    "1/K": {"1/K": 1, "ppm/K": 1e-6},
    "m/s": {"m/s": 1, "nm/s": 1e-9},
    "Pa s": {"Pa s": 1, "mPa s": 1e-3, "µPa s": 1e-6},
    "N/m": {"N/m": 1, "mN/m": 1e-3},
    **{si: {si: 1} for si in ("K", "m/s²", "kg/m³")},
}
SHOWN = {unit: Scale(si, factor) for si, units in _SHOWN.items() for unit, factor in units.items()}
SHOWN |= {"°C": Scale("K", 1, 273.15), "psi": Scale("Pa", 0.45359237 * 9.80665 / 0.0254**2)}
SHOWN |= {
    "Torr": Scale("Pa", 101325 / 760),
    "mmHg": Scale("Pa", 133.322387415),
    "inHg": Scale("Pa", 25.4 * 133.322387415),
}
SHOWN |= {"kgf/cm²": Scale("Pa", 98066.5), "mmH2O": Scale("Pa", 9.80665), "inH2O": Scale("Pa", 25.4 * 9.80665)}
"""The units that the panels show. With these to hand a panel opens without loading pint, which takes 0.5 s."""

_COLUMNS = ("mmHg", "inHg", "mmH2O", "inH2O")  # when typed, they come with a note on the temperature taken
_POWERS: dict[str, tuple[int, ...]] = {
    **{"": (), "m": (0, 1), "m²": (0, 2), "m³": (0, 3), "kg": (1,), "K": (0, 0, 0, 1), "1/K": (0, 0, 0, -1)},
    **{"kg/m³": (1, -3)},
    **{"Pa": (1, -1, -2), "1/Pa": (-1, 1, 2), "1/Pa²": (-2, 2, 4), "Pa s": (1, -1, -1), "N/m": (1, 0, -2)},
    **{"m/s": (0, 1, -1), "m/s²": (0, 1, -2), "F": (-1, -2, 4, 0, 2)},
}


def meanings(unit: str) -> tuple[Unit, ...]:
    """What a unit can mean, likeliest first."""
    if unit not in SHOWN or unit in ("F", *_COLUMNS):
        return readings(unit)
    return (_shown(unit),)


def _shown(unit: str) -> Unit:
    si, factor, offset, *_ = SHOWN[unit]
    return Unit(factor, {base: n for base, n in zip(BASES.values(), _POWERS[si], strict=False) if n}, offset)


def _alike(a: Unit, b: Unit) -> bool:
    return (a.powers, a.angle) == (b.powers, b.angle)


def _mismatch(unit: str, to: str) -> InputError:
    turning = meanings(unit)[0].powers == meanings(to)[0].powers == {"s": -1}
    advice = ", since one counts cycles and the other radians, of which a cycle has 2π" * turning
    return InputError(f"“{unit}” cannot be converted to {to or 'a plain number'}{advice}")


def _as_kind(found: Unit, unit: str, si: str, kind: str) -> Scale:
    reference = found.mark if found.mark != "difference" else ""
    if {kind, reference} == {"gauge", "absolute"}:
        raise InputError(
            f"“{unit}” is {reference} pressure where {kind} pressure is needed, and they differ by the atmosphere's"
        )
    if found.mark == "difference" and kind != "difference":
        if found.powers == TEMPERATURE_POWERS:
            raise InputError(f"“{unit}” is a difference of temperature where a temperature is needed")
        if kind == "absolute":
            raise InputError(f"“{unit}” is a difference of pressure where absolute pressure is needed")
    return Scale(si, found.factor, 0.0 if kind == "difference" else found.offset, found.note, reference)


def scale(unit: str, si: str, kind: str = "") -> Scale:
    """The conversion from `unit` to the SI unit `si`. An error's message is a clause, without a full stop.

    `kind` is "" for a level, "difference" for a difference or an uncertainty, or "gauge" or "absolute".
    """
    one_of("kind of quantity", kind, KINDS)
    if unit == si and unit in SHOWN:
        return SHOWN[unit]
    wanted = _shown(si) if si in SHOWN else readings(si)[0]
    for found in meanings(unit):
        if _alike(found, wanted) and not found.rare:
            return _as_kind(found, unit, si, kind)
    if meanings(unit)[0].rare:
        raise InputError(f"“{unit}” is not a known unit")
    raise _mismatch(unit, si)


def coherent(unit: str) -> Scale:
    """The conversion from any unit to the coherent SI unit of its kind. °C is one, and °F becomes °C."""
    return to_coherent(likeliest(unit))


def likeliest(unit: str) -> Unit:
    """The meaning of a unit where nothing says what quantity is wanted, with a note if that is a choice."""
    unit = unit.strip()
    first, *others = (_shown(unit),) if unit == "F" else meanings(unit)
    if others and first.powers in (PRESSURE, _shown("m/s").powers, _shown("m/s²").powers):
        return first._replace(note=f"“{unit}” was taken as {first.factor:.7g} {name_of(first.powers)}.")
    if first.angle and any(not other.angle for other in others) and first.powers:
        return first._replace(note=f"“{unit}” was taken as {first.factor:.7g} rad/s, with 2π to a revolution.")
    return first


def to_coherent(unit: Unit) -> Scale:
    reference = unit.mark if unit.mark != "difference" else ""
    if unit.offset:
        return Scale("°C", unit.factor, unit.offset - 273.15)
    return Scale(name_of({"rad": unit.angle, **unit.powers}), unit.factor, 0.0, unit.note, reference)


def dimension(unit: str) -> dict[str, float]:
    """The power of each SI base unit."""
    return likeliest(unit).powers


def name_of(powers: Mapping[str, float]) -> str:
    """The coherent SI unit of a dimension."""
    powers = {base: power for base, power in powers.items() if power}
    named = {si: _shown(si).powers for si in _POWERS} | {"N": {"kg": 1, "m": 1, "s": -2}, "rad/s": {"rad": 1, "s": -1}}
    spelt = " ".join(
        f"{base}^{power:g}".removesuffix("^1") for base, power in sorted(powers.items(), key=lambda p: -p[1])
    )
    return next((si for si in named if named[si] == powers), spelt)


def convert(value: Quantity, unit: str, to: str, *, difference: bool = False) -> Quantity:
    """Convert a number, an array or an `uncertainties` number. An offset moves the value and not its uncertainty.

    A `difference`, or an uncertainty, takes no offset. Gauge pressure is not converted to absolute, nor the reverse.
    A liquid column with no stated temperature is the conventional one, and warns.

    >>> from uncertainties import ufloat
    >>> print(f"{convert(ufloat(20, 1), '°C', '°F'):.2uS}", convert(5, "°C", "°F", difference=True))
    68.0(1.8) 9.0
    """
    try:
        source, target = _pair(unit, to)
        marks = {source.mark, target.mark}
        if difference or ("difference" in marks and source.powers == TEMPERATURE_POWERS):
            kind = "difference"
        else:
            kind = next((mark for mark in (target.mark, source.mark) if mark in ("gauge", "absolute")), "")
        first, second = _as_kind(source, unit, "", kind), _as_kind(target, to, "", kind)
    except InputError as error:
        raise InputError(f"{error}.") from None
    for found in (source, target):
        if found.note and unit != to:
            warnings.warn(found.note, stacklevel=2)
    return second.from_si(first.to_si(value))


def _pair(unit: str, to: str) -> tuple[Unit, Unit]:
    """The likeliest meanings of two units that agree. An angle with no unit at all is in radians."""
    for source in meanings(unit):
        for target in meanings(to):
            if _alike(source, target) or ("" in (unit, to) and source.powers == target.powers):
                return source, target
    raise _mismatch(unit, to)


# Where these units are in use, a comma parts thousands.
_MAY_BE_THOUSANDS = re.compile(r"(?i)\s*[-+−]?[1-9][0-9]{0,2},[0-9]{3}\s*(psi|lb|in|ft)")


def typed_value(text: str, unit: str, kind: str = "") -> tuple[float, str]:
    """The SI value of what is typed in a field that shows `unit`, and the note of any unit typed after the number."""
    number, own = parse_quantity(text.strip().removeprefix("±") if kind == "difference" else text)
    shown = SHOWN.get(unit) or coherent(unit)
    shown = shown._replace(offset=0.0) if kind == "difference" else shown
    try:
        found = scale(own, shown.si, kind) if own not in ("", unit) else shown
    except InputError as error:
        cause = str(error).replace(f"converted to {shown.si or 'a plain number'}", f"converted to {unit}", bool(unit))
        raise InputError(f"“{text.strip()[:40]}” is not a number{f' in {unit}' if unit else ''}: {cause}.") from None
    notes = [found.note]
    if _MAY_BE_THOUSANDS.match(text):
        notes.append(f"“{text.strip()[:40]}” is read as {number:g} {own}. For {number * 1e3:g}, leave the comma out.")
    return float(f"{found.to_si(number):.15g}"), " ".join(filter(None, notes))
