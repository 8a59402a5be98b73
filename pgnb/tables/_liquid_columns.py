"""Pressures given as the height of a column of water or mercury, under standard gravity."""

import re

from pgnb._checks import InputError
from pgnb.balance import STANDARD_GRAVITY

_HEIGHTS = {
    r"mm|millimet(?:re|er)s?": 1e-3,
    r"cm|centimet(?:re|er)s?": 1e-2,
    r"um|microns?": 1e-6,
    r"m|met(?:re|er)s?": 1.0,
    r"inch(?:es)?|ins?|\"|i(?=w)": 0.0254,
    r"ft|feet|foot": 0.3048,
}
# WS is German, CE French, and CA Spanish or Italian.
_WATER = r"h2[o0]|water(?: (?:column|gau?ge))?|w\.?[cgs]\.?|aq|c\.?[ae]\.?"
TEMPERATURE = (
    r"[ _,]*(?P<open>\( *)?(?:(?:@|at(?![a-z])|ref\.?|-(?=\d\d|[04])) *)?(?P<degrees>\d{1,3}(?:[.,]\d+)?) *"
    r"(?:°?(?P<thermometer>[cfk]))?(?(open) *\))"
)
COLUMN = (
    rf"(?i:(?P<height>{'|'.join(_HEIGHTS)})\.?[ _-]?(?:of )?(?:(?P<mercury>hg|mercury)|{_WATER})"
    rf"(?:{TEMPERATURE})?(?![a-z]))"
)
_USUAL = dict.fromkeys((0, 4, 15, 20, 23, 25), "c") | dict.fromkeys((32, 39, 39.2, 60, 68, 70), "f")


def _water(t: float) -> float:
    """kg/m³ at t °C, free of air. Tanaka et al., "Recommended table for the density of water…" (2001)."""
    return 999.974950 * (1 - (t - 3.983035) ** 2 * (t + 301.797) / (522528.9 * (t + 69.34881)))


def _mercury(t: float) -> float:
    """kg/m³ at t °C: 13 545.85 at 20 °C, with the expansion of Beattie et al. (1941)."""
    return 13595.0828 / (1 + t * (1.815868e-4 + t * (5.4583e-9 + t * (3.4980e-11 + t * 1.5558e-14))))


def pascals(column: re.Match[str]) -> tuple[float, str]:
    """The size of a unit that matched COLUMN, and a note if it states no temperature."""
    height = next((size for name, size in _HEIGHTS.items() if re.fullmatch(name, column["height"], re.I)), 0.0254)
    name, density = column[0].strip(), _mercury if column["mercury"] else _water
    if not column["degrees"]:
        usual, liquid = (13595.1, "mercury near 0 °C") if column["mercury"] else (1000.0, "water near 4 °C")
        size = height * usual * STANDARD_GRAVITY
        return size, (
            f"“{name}” states no temperature, so the conventional {size:.7g} Pa was taken"
            f" ({usual:g} kg/m³, {liquid}). For another, write it as in “{name} at 20 °C”."
        )
    degrees = float(column["degrees"].replace(",", "."))
    thermometer = (column["thermometer"] or _USUAL.get(degrees, "")).lower()
    if not thermometer:
        raise InputError(f"the temperature in “{name}” could be in °C or °F")
    t = {"c": degrees, "f": (degrees - 32) / 1.8, "k": degrees - 273.15}[thermometer]
    if not 0 <= round(t, 6) <= 40:
        raise InputError(f"the temperature in “{name}” is {t:.4g} °C, and a column's must be from 0 to 40 °C")
    return height * density(t) * STANDARD_GRAVITY, ""
