"""What one word of a unit means. Pint supplies the definitions, but would find a unit in almost any word."""

import re
from functools import cache
from typing import Any

from pgnb._checks import InputError

_PREFIXES = {"p": 1e-12, "n": 1e-9, "u": 1e-6, "m": 1e-3, "": 1.0, "k": 1e3, "M": 1e6, "G": 1e9}
_PREFIXED = "m g s A K mol cd N Pa J W V F H S T C Hz Ω ohm Wb L l bar torr rad eV Wh Ah lm lx Gy Sv Bq"
_UNPREFIXED = (
    "cm dm km cg cL cl dL dl hL hl cc hPa daPa dbar cbar cN daN fF fA THz TPa TΩ P cP St cSt min h d yr t ft yd lb oz"
    " kgf gf lbf ozf tf kip dyn erg cal kcal Btu hp psi ksi atm at sr gon arcmin arcsec ppm count mph slpm slm Å thou"
    " mGal uGal Gal degR grain mpsi Mpsi uatm matm uP mP klbf mgf dg dag"
)
_SYMBOLS: dict[str, tuple[float, str]] = {
    **{prefix + name: (size, name) for name in _PREFIXED.split() for prefix, size in _PREFIXES.items()},
    **{name: (1.0, name) for name in _UNPREFIXED.split()},
    **{prefix + "Torr": (size, "torr") for prefix, size in _PREFIXES.items()},
    **{"%": (1e-2, ""), "‰": (1e-3, ""), "ppb": (1e-9, ""), "°": (1.0, "degree"), '"': (1.0, "inch")},
    **{"'": (1.0, "arcmin"), "in": (1.0, "inch"), "uin": (1e-6, "inch"), "psf": (1 / 144, "psi")},
    **{"kp": (1.0, "kgf"), "hbar": (100.0, "bar"), "rev": (1.0, "turn"), "mdeg": (1e-3, "degree")},
    **{"°C": (1.0, "delta_degC"), "°F": (1.0, "delta_degF"), "°K": (1.0, "K"), "°R": (1.0, "degR")},
}
_WORD = re.compile(
    r"(pico|nano|micro|milli|centi|deci|hecto|kilo|mega|giga)?(met(?:re|er)|gram|second|ampere|amp|kelvin|mole|newton"
    r"|pascal|joule|watt|volt|farad|henry|siemens|tesla|coulomb|hertz|ohm|lit(?:re|er)|bar|torr|radian|inch|poise"
    r"|stokes|minute|hour|day|week|month|year|tonne|pound|ounce|foot|yard|mile|dyne|atmosphere|degree|arcminute"
    r"|arcsecond|percent|angstrom|rankine)(?:s|es|mes?)?"
)
# Spellings that are no unit as they stand, and are taken in any letter case.
_LOOSE = {
    name.casefold(): name
    for name in (
        "Pa hPa kPa GPa uPa bar mbar ubar kbar psi psf ksi atm Torr mTorr m cm mm um nm km in uin ft kg g mg ug lb oz"
        " pF nF uF s min h K ppm ppb kgf lbf N kN Hz kHz rad mrad urad arcmin arcsec cP cSt mol kJ rev thou"
    ).split()
}
_LOOSE |= {"sec": "s", "secs": "s", "mins": "min", "hr": "h", "hrs": "h", "mil": "thou", "mils": "thou", "lbs": "lb"}
_LOOSE |= {"micron": "um", "microns": "um", "kgs": "kg", "lbm": "lb", "feet": "ft", "mcg": "ug", "ksc": "at"}
_LOOSE |= {
    "deg": "°",
    "arcdeg": "°",
    "rads": "rad",
    "revs": "rev",
    "revolution": "rev",
    "revolutions": "rev",
    "turn": "rev",
}
_LOOSE |= {"turns": "rev", "cycle": "rev", "cycles": "rev", "counts": "count", "mb": "mbar", "ppmv": "ppm"}
_LOOSE |= {"gm": "g", "gms": "g", "kpsi": "ksi", "grain": "grain", "grains": "grain"}
_DOUBTS = {"mpa": "MPa or mPa", "mn": "MN or mN", "gr": "grams or grains"}
_DOUBTS |= {"ppt": "parts per thousand or per trillion", "mv": "MV or mV", "mw": "MW or mW", "mhz": "MHz or mHz"}


@cache
def registry() -> Any:
    import pint

    return pint.UnitRegistry()


def is_symbol(name: str) -> bool:
    return name in _SYMBOLS


def meaning(name: str, capitals: bool = False) -> tuple[Any, bool]:
    """A word as a pint quantity, and whether it is a unit that laboratories do not use.

    A symbol is never read in another letter case, unless the whole unit is in `capitals`, as KG/M3 is.
    """
    folded, units = name.casefold(), registry()
    if capitals and name[:1] == "M" and (name == "MG" or (name in _SYMBOLS and len(name) > 1)):
        raise InputError(f"in a unit written in capitals, the M of “{name}” could be mega or milli")
    symbol = "MPa" if name == "Mpa" else folded if capitals and name in ("S", "H") else name
    if symbol not in _SYMBOLS:
        if word := _WORD.fullmatch(folded):
            return units.Quantity(1.0, (word[1] or "") + word[2]), False
        if folded in _DOUBTS:
            raise InputError(f"“{name}” could be {_DOUBTS[folded]}")
        if folded in _LOOSE and name[0].islower() and name[-1] in "MG" and units.parse_unit_name(name):
            written, meant = (re.sub("^u", "µ", word) for word in (name, _LOOSE[folded]))
            raise InputError(f"“{written}” is not the same unit as {meant}")  # mM, kG
        symbol = _LOOSE.get(folded, "")
    if symbol:
        return units.Quantity(*_SYMBOLS[symbol]), False
    if units.parse_unit_name(name):
        rare = units.Quantity(1.0, units.get_name(name))
        if not rare.dimensionless and not re.search("degree_|decibel", str(rare.units)):
            return rare, True
    raise InputError(f"“{name}” is not a known unit")
