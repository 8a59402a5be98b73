"""Units as people write them. Pint supplies the definitions; the text never reaches its expression parser."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple

from pgnb._checks import InputError, Quantity
from pgnb.tables._numbers import LOWERED, SUPERSCRIPTS, parse_quantity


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
    "kg": {"kg": 1, "g": 1e-3, "mg": 1e-6},
    "Pa": {"Pa": 1, "mPa": 1e-3, "hPa": 100, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "mbar": 100, "bar": 1e5},
    "F": {"F": 1, "nF": 1e-9, "pF": 1e-12},
    "1/Pa": {"1/Pa": 1, "ppm/MPa": 1e-12},
    "1/Pa²": {"1/Pa²": 1, "ppm/MPa²": 1e-18},
    "1/K": {"1/K": 1, "ppm/K": 1e-6},
    "m/s": {"m/s": 1, "nm/s": 1e-9},
    "Pa s": {"Pa s": 1, "µPa s": 1e-6},
    "N/m": {"N/m": 1, "mN/m": 1e-3},
    **{si: {si: 1} for si in ("K", "m/s²", "kg/m³")},
}
SHOWN = {unit: Scale(si, factor) for si, units in _SHOWN.items() for unit, factor in units.items()}
SHOWN |= {"°C": Scale("K", 1, 273.15), "psi": Scale("Pa", 0.45359237 * 9.80665 / 0.0254**2)}
SHOWN |= {"Torr": Scale("Pa", 101325 / 760), "mmHg": Scale("Pa", 133.322387415)}
"""The units that the panels show. With these to hand a panel opens without loading pint, which takes 0.5 s."""

_BASES = {"[mass]": "kg", "[length]": "m", "[time]": "s", "[temperature]": "K", "[current]": "A", "[substance]": "mol"}
_POWERS: dict[str, tuple[int, ...]] = {
    **{"": (), "m": (0, 1), "m²": (0, 2), "kg": (1,), "K": (0, 0, 0, 1), "1/K": (0, 0, 0, -1), "kg/m³": (1, -3)},
    **{"Pa": (1, -1, -2), "1/Pa": (-1, 1, 2), "1/Pa²": (-2, 2, 4), "Pa s": (1, -1, -1), "N/m": (1, 0, -2)},
    **{"m/s": (0, 1, -1), "m/s²": (0, 1, -2), "F": (-1, -2, 4, 0, 2)},
}

# Laboratory units in any letter case. They come first, or PF would be a petafarad and MM no unit at all.
_SPELLINGS = {
    **{name.casefold(): name for name in "Pa hPa kPa GPa bar mbar kbar psi ksi atm mmHg inHg mmH2O cmH2O".split()},
    **{name.casefold(): name for name in "inH2O m cm mm um nm ft kg g mg ug lb oz pF nF uF s min h K ppm kgf".split()},
    **{"torr": "torr", "mtorr": "millitorr", "sec": "s", "hr": "h", "mil": "thou", "mils": "thou", "%": "percent"},
    **{"micron": "um", "microns": "um", "uin": "microinch", "lbs": "lb", "n": "N", "mn": "mN"},
    **dict.fromkeys(("in", "inch", "inches", '"'), "inch"),
}
_THERMOMETERS = {
    **dict.fromkeys(("°c", "degc", "celsius", "°celsius", "oc", "c"), "degC"),
    **dict.fromkeys(("°f", "degf", "fahrenheit", "f"), "degF"),
}
_REFERENCE = re.compile(
    r"(?i)(?P<unit>.*(?:psi|bar|pa|torr))[ _]?\(?(?:(?P<absolute>a|abs\.?|absolute)|g|gauge|gage|rel\.?|d)\)?"
)
_TOKEN = re.compile(
    r" *(?:\^ *(?:\( *(?P<top>-?\d{1,2}) *(?:/ *(?P<bottom>[1-9]) *)?\)|(?P<power>[-+]?\d{1,2})(?:/(?P<over>3))?)"
    r"|(?P<number>1e[-+]?\d{1,2}|10*)(?![\d.])"
    r"|(?P<name>(?i:[a-z]{2}h2o)|°?[^\W\d_]+|[%\"°])(?P<attached>-?\d)?|(?P<sign>[*/().]))"
)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _tidy(text: str) -> str:
    text = re.sub(f"[{SUPERSCRIPTS}]+", lambda match: "^" + match[0].translate(LOWERED), text.replace("º", "°"))
    text = unicodedata.normalize("NFKC", text.replace("˚", "°").replace("″", '"'))
    text = text.translate(str.maketrans("μΜ−–·⋅×⁄[]{}", "uu--***/()()")).replace("**", "^").strip()
    text = re.sub(r"(?i)\bper\b", "/", re.sub(r"(?i)\b(mm|cm|in) (hg|h2o)\b", r"\1\2", text))
    text = re.sub(r"\b([kKhMG]) (?=Pa\b)", r"\1", text)
    text = re.sub(r"(?i)^(?:deg(?:rees?)?\.? ?|° )(c|f|celsius)$", r"°\1", text)
    while text[:1] == "(" and text[-1:] == ")" and ")" not in text[1:-1].partition("(")[0]:
        text = text[1:-1].strip()
    return text


def says_absolute(unit: str) -> bool:
    """Whether a pressure unit is marked as absolute, as psia is."""
    match = _REFERENCE.fullmatch(_tidy(unit))
    return bool(match and match["absolute"])


def marked(text: str) -> str:
    """Whether a unit or a heading says "gauge" or "absolute"; "" if it says neither."""
    for word in (text, *re.findall(r"\w+", text)):
        if match := _REFERENCE.fullmatch(_tidy(word)):
            return "absolute" if match["absolute"] else "" if word.rstrip(")")[-1] in "dD" else "gauge"
    if re.search(r"(?i)\babs(olute)?\b", text):
        return "absolute"
    return "gauge" if re.match(r"(?i)gau?ge pressure", text) else ""


def _one(name: str) -> Any:
    if name.casefold() == "mpa" and name not in ("mPa", "MPa", "Mpa"):
        raise InputError(f"“{name}” could be MPa or mPa")
    folded = name.casefold()
    if folded in _THERMOMETERS and len(name) > 1:
        return _registry().Quantity(1.0, "delta_" + _THERMOMETERS[folded])
    name = "MPa" if name == "Mpa" else "degree" if name == "°" else _SPELLINGS.get(folded, name)
    for spelling in (name, folded) if len(name) > 4 else (name,):
        if _registry().parse_unit_name(spelling):
            unit = _registry().Quantity(1.0, _registry().get_name(spelling))
            # Pint would read many a plain word as a number: "mass" is milliarcseconds.
            if not unit.dimensionless or str(unit.units) in (
                "percent",
                "ppm",
                "degree",
                "radian",
                "milliradian",
                "count",
            ):
                return unit
    raise InputError(f"“{name}” is not a known unit")


def _product(tokens: list[re.Match[str]]) -> Any:
    """Consume tokens up to a closing bracket or the end."""
    result, divide = _registry().Quantity(1.0), False
    while tokens and tokens[0]["sign"] != ")":
        token = tokens.pop(0)
        if token["sign"] in ("*", ".", "/"):
            divide = token["sign"] == "/"
            continue
        if token["sign"]:
            term = _product(tokens)
            tokens.pop(0)
        elif token["name"]:
            term = _one(token["name"]) ** int(token["attached"] or 1)
        else:
            term = _registry().Quantity(float(token["number"]))
        if tokens and (tokens[0]["top"] or tokens[0]["power"]):
            raised = tokens.pop(0)
            term = term ** (int(raised["top"] or raised["power"]) / int(raised["bottom"] or raised["over"] or 1))
        result, divide = result / term if divide else result * term, False
    return result


@lru_cache(maxsize=1024)
def _parse(text: str, temperature: bool) -> tuple[float, float, dict[str, float]]:
    """Factor and offset to SI base units, and the dimension."""
    tidy = _tidy(text)
    if tidy.casefold() in _THERMOMETERS and (temperature or len(tidy) > 1):
        zero, one = (_registry().Quantity(x, _THERMOMETERS[tidy.casefold()]).m_as("K") for x in (0.0, 1.0))
        return round(one - zero, 13), zero, {"[temperature]": 1}
    if match := _REFERENCE.fullmatch(tidy):
        tidy = match["unit"]
    tokens = list(_TOKEN.finditer(tidy)) if len(tidy) <= 40 else []
    try:
        if "".join(token[0] for token in tokens) != tidy:
            raise ValueError
        quantity = _product(tokens).to_base_units()
        if tokens or not 1e-60 < quantity.magnitude < 1e60:
            raise ValueError
    except InputError:
        raise
    except (ValueError, TypeError, IndexError, ArithmeticError, AttributeError):
        raise InputError(f"“{text[:40]}” is not a known unit") from None
    powers = {name: round(power, 6) for name, power in quantity.dimensionality.items()}
    return float(f"{quantity.magnitude:.15g}"), 0.0, {name: power for name, power in powers.items() if power}


def scale(unit: str, si: str, kind: str = "") -> Scale:
    """The conversion from `unit` to the SI unit `si`. An error's message is a clause, without a full stop."""
    if unit in SHOWN and SHOWN[unit].si == si:
        return SHOWN[unit]._replace(offset=0.0) if kind == "difference" else SHOWN[unit]
    factor, offset, powers = _parse(unit, si == "K")
    if powers != _parse(si, False)[2]:
        raise InputError(f"“{unit}” cannot be converted to {si or 'a plain number'}")
    reference = marked(unit)
    if {kind, reference} == {"gauge", "absolute"}:
        raise InputError(f"“{unit}” is {reference} pressure, and {kind} pressure is needed")
    return Scale(si, factor, 0.0 if kind == "difference" else offset, "", reference)


def coherent(unit: str) -> Scale:
    """The conversion from any unit to the coherent SI unit of its kind. °C is one, and °F becomes °C."""
    unit = unit.strip()
    if unit in SHOWN and unit != "°C":
        return SHOWN[unit]
    factor, offset, _ = _parse(unit, False) if unit != "°C" else (1.0, 273.15, {})
    if offset:
        return Scale("°C", factor, offset - 273.15)
    return Scale(name_of(dimension(unit)), factor)


def dimension(unit: str) -> dict[str, float]:
    """The power of each SI base unit."""
    if unit in SHOWN:
        return {base: power for base, power in zip(_BASES.values(), _POWERS[SHOWN[unit].si], strict=False) if power}
    return {_BASES.get(name, name): round(power, 4) for name, power in _parse(unit, False)[2].items()}


def name_of(powers: Mapping[str, float]) -> str:
    """The coherent SI unit of a dimension."""
    spelt = " ".join(
        f"{base}^{power:g}".removesuffix("^1") for base, power in sorted(powers.items(), key=lambda p: -p[1])
    )
    return next((si for si in (*_POWERS, "N") if dimension(si) == powers), spelt)


def convert(value: Quantity, unit: str, to: str, *, difference: bool = False) -> Quantity:
    """Convert a number, an array or an `uncertainties` number. An offset moves the value and not its uncertainty.

    >>> from uncertainties import ufloat
    >>> print(f"{convert(ufloat(20, 1), '°C', '°F'):.2uS}")
    68.0(1.8)
    """
    try:
        si = SHOWN[to].si if to in SHOWN else coherent(to).si.replace("°C", "K")
        target = scale(to, si, "difference" if difference else "")
        return target.from_si(scale(unit, si, "difference" if difference else target.reference).to_si(value))
    except InputError as error:
        raise InputError(f"{error}.") from None


def typed_value(text: str, unit: str, kind: str = "") -> tuple[float, str]:
    """The SI value of a number typed in `unit`, or with a unit of its own after it, and the unit's note."""
    number, own = parse_quantity(text)
    try:
        found = scale(own or unit, SHOWN[unit].si, kind)
    except InputError as error:
        raise InputError(f"“{text.strip()[:40]}” cannot be used: {error}.") from None
    return float(f"{found.to_si(number):.15g}"), found.note
