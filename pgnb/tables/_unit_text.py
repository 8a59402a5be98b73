"""Reading a unit from text. The text never reaches pint's expression parser."""

import re
import unicodedata
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from pgnb._checks import InputError
from pgnb.tables._liquid_columns import COLUMN, TEMPERATURE, pascals
from pgnb.tables._numbers import LOWERED, SUPERSCRIPTS
from pgnb.tables._unit_names import is_symbol, meaning, registry

MOST_CHARACTERS = 60
BASES = {"[mass]": "kg", "[length]": "m", "[time]": "s", "[temperature]": "K", "[current]": "A", "[substance]": "mol"}
BASES |= {"[luminosity]": "cd", "[printing_unit]": "pixel"}
PRESSURE = {"kg": 1, "m": -1, "s": -2}
TEMPERATURE_POWERS: dict[str, float] = {"K": 1}


class Unit(NamedTuple):
    """value in SI base units = value × factor + offset. `powers` is the dimension, and `angle` the radian's power."""

    factor: float
    powers: dict[str, float]
    offset: float = 0.0
    angle: float = 0.0
    mark: str = ""  # "gauge", "absolute" or "difference"
    note: str = ""
    rare: bool = False  # it has a word that pint knows and laboratories do not use, such as "point"


_THERMOMETERS = {"°C": (1.0, 273.15), "°F": (5 / 9, 459.67 * 5 / 9)}
_MARK = (
    r"(?P<absolute>a|abs|absolute?)|(?P<gauge>g|ga|gau?ge|rel|relative?|ü|e(?=\)))|(?P<difference>d|diff?|differential)"
)
_ENDING = re.compile(rf"(?i)(?P<mark>[ _,-]*(?P<bracket>\( *)?(?:{_MARK})\.?(?(bracket) *\)))(?:{TEMPERATURE})?")
_MARK_FIRST = re.compile(r"(?i)(abs|absolute|gau?ge)\.?,? (.+)")
_DELTA = re.compile(r"(?:[Δ∆]|(?i:delta))[ _]?(.+)|(.+?)[ _]\(?(?i:diff(?:erence)?)\.?\)?")
_TOKEN = re.compile(
    r" *(?:\^ *(?:\( *(?P<top>-?\d{1,2}) *(?:/ *(?P<bottom>[1-9]) *)?\)"
    r"|(?P<power>[-+]?\d{1,2}(?:\.\d{1,6})?)(?:/(?P<over>3))?)"
    r"|(?P<number>1[eE][-+]?\d{1,2}|10*)(?![\d.])"
    rf"|(?:(?P<column>{COLUMN})|(?P<name>°?[^\W\d_]+|[%‰\"'°]))(?P<attached>-?\d)?|(?P<sign>[*/().]))"
)
# The brackets of 8.061(10) mm², or the second number of 5 kg 100, would otherwise pass for a power of ten.
_NO_MULTIPLIER = re.compile(r"(?:^[(\[] ?(?!1 ?[)\]])\d+|(?<![\^*])[(\[] ?10+) ?[)\]](?![\^*⁻])|(?<=[^\W_x]) 10+$")
_RESPELT: list[tuple[str, Any]] = [
    (r"(?<=[/*( ])(?:[Δ∆]|delta)[ _]?(?=°[CF]|deg|K\b)", ""),
    (r"(?i)\bper ?cent\b", "%"),
    (r"(?i)% ?\(?(?:r\.? ?h|r\.? ?f|h\.?r)\.?\)?(?![a-z])|\brh ?%", "%"),
    (r"(?i)(?<![a-z])(?:(?:deg(?:rees?)?|grad)[._]? ?|° ?)?(?:celsius|centigrade)\b", "°C"),
    (r"(?i)(?<![a-z])(?:deg(?:rees?)?[._]? ?|° ?)?fahrenheit\b", "°F"),
    (
        r"(?i)(?:(?<![a-z])(?:deg(?:rees?)?|grad)[._]? ?|° ?)(?:([cfkr])|(k)elvin)(?![a-z])",
        lambda match: "°" + (match[1] or match[2]).upper(),
    ),
    (r"(?<![^\W\d])o[Cc]\b", "°C"),
    (r"^m(?:°|deg)C$", "1e-3 °C"),
    (r"(?<=[Wm])/mK\b", "/m K"),  # written for W/(m K) far more often than for millikelvins
    (r"(?i)\bpounds?(?:[ -]force)? per square inch\b", "psi"),
    (r"(?i)\bparts? per ([mb])illion\b", r"pp\1"),
    (r"(?i)\bper\b", "/"),
    (r"''", '"'),
    (r"(?i)^\(([^()]*(?:h2o|hg|wc))\)(?= ?(?:\(|@|at ))", r"\1"),  # (inH2O) (20 °C), as in a heading
    (r"(?i)(?<=/)(psi|m?bar|[kM]Pa)[agd]\b", r"\1"),  # a slope is the same from either zero
    (r"(?i)\b(?:sq\.?|square) ?(in|inch|ft|foot|[cm]?m)\b\.?", r"\1^2"),
    (r"(?i)\b(?:cu\.?|cubic) ?(in|inch|ft|foot|[cm]?m)\b\.?", r"\1^3"),
    (r"(?i)\barc[ _-](min|sec)", r"arc\1"),
    (r"(?i)\b(?:rpm|(?:r|u|tr)/min)\b", "(rev/min)"),
    (r"(?i)\brps\b", "(rev/s)"),
    (r"(?i)\bsccm\b", "(atm cm^3/min)"),
    (r"(?i)^at[uü]$", "at g"),
    (r"\b([kKhMG]) (?=Pa\b)", r"\1"),
    (r"\b([mkM]?N|kg|g)([cm]?m)(?=\^?-\d)", r"\1 \2"),  # Nm-2 is N m⁻²
    (r"\b([mckM]?N)([cm]?m|s)\b", r"(\1 \2)"),
    (r"\b([mu]?Pa|[JWVA])s\b", r"(\1 s)"),
    (r"\b([mu]?Pa|N|lbf|ft|in)-(s|m|ft|in|lbf)\b", r"\1 \2"),
]
_AS_FORCE = r"(?i)\b(?:(kg)s?(?= ?/ ?[cm]m\^?2| [cm]m\^?-2)|(g)(?=/cm\^?2)|(lb|oz)s?(?= ?/ ?(?:in|inch|ft)\^?2))"
_SELDOM_AS_WRITTEN = re.compile(r"(?i:kgs? ?/ ?cm\^?2|lbs? ?/ ?in(?:ch)?\^?2)|[num]?ms\^?-[12]")
# What else a spelling can mean, where the quantity that is wanted says so.
_OTHERWISE = [
    (_AS_FORCE, r"\1\2\3f"),
    (r"(?<![\w°])[Cc]\b", "°C"),
    (r"(?<![\w°])[Ff]\b", "°F"),
    (r"\b([num]?m)s(?=\^?-[12])", r"\1 s"),
    (r"\brev\b", "1"),
    (r"(?i)^microns?$", "umHg"),
    (r"^cps$", "cP"),
    (r'^"$', "arcsec"),
]


def _tidy(text: str) -> str:
    text = re.sub(f"[{SUPERSCRIPTS}]+", lambda match: "^" + match[0].translate(LOWERED), text.replace("º", "°"))
    text = unicodedata.normalize("NFKC", text.translate(str.maketrans("˚″”′’", "°\"\"''")))
    text = " ".join(text.translate(str.maketrans("μΜ−–·⋅∙•×⁄∕[]{}", "uU--*****//()()")).replace("**", "^").split())
    while text[:1] == "(" and text[-1:] == ")" and ")" not in text[1:-1].partition("(")[0]:
        text = text[1:-1].strip()
    for pattern, spelling in _RESPELT:
        text = re.sub(pattern, spelling, text)
    return _MARK_FIRST.sub(r"\2 \1", text) if _MARK_FIRST.match(text) else text


class _Product:
    """Multiplies out a unit's tokens."""

    def __init__(self, text: str) -> None:
        self.tokens = list(_TOKEN.finditer(text))
        if "".join(token[0] for token in self.tokens) != text:
            raise ValueError
        names = [token["name"] for token in self.tokens if token["name"]]
        self.capitals = len(names) > 1 and text.isupper() and not all(map(is_symbol, names))
        self.notes: list[str] = []
        self.rare = False

    def read(self) -> Any:
        """Consume tokens up to a closing bracket or the end."""
        result, sign, divided = registry().Quantity(1.0), "", False
        while self.tokens and self.tokens[0]["sign"] != ")":
            token = self.tokens.pop(0)
            if token["sign"] in ("*", ".", "/"):
                if sign in ("*", "/"):
                    raise ValueError
                sign = token["sign"]
                continue
            term = self.term(token)
            if self.tokens and (self.tokens[0]["top"] or self.tokens[0]["power"]):
                raised = self.tokens.pop(0)
                term = term ** (float(raised["top"] or raised["power"]) / int(raised["bottom"] or raised["over"] or 1))
            if divided and sign != "/" and not token["number"]:
                raise InputError(
                    "a product after “/” could stand above the line or below it, and needs brackets as in J/(mol·K)"
                )
            result, divided, sign = result / term if sign == "/" else result * term, divided or sign == "/", ""
        if sign in ("*", "/"):
            raise ValueError
        return result

    def term(self, token: re.Match[str]) -> Any:
        if token["sign"]:
            inner = self.read()
            self.tokens.pop(0)
            return inner
        if token["column"]:
            size, note = pascals(token)
            self.notes.append(note)
            quantity = registry().Quantity(size, "Pa")
        elif token["name"]:
            quantity, rare = meaning(token["name"], self.capitals)
            if rare:
                self.rare = True
                self.notes.append(f"“{token['name']}” was taken as the unit {str(quantity.units).replace('_', ' ')}.")
        else:
            return registry().Quantity(float(token["number"]))
        return quantity ** int(token["attached"] or 1)


def _unmarked(text: str) -> Unit:
    if text in _THERMOMETERS:
        return Unit(_THERMOMETERS[text][0], TEMPERATURE_POWERS, _THERMOMETERS[text][1])
    product = _Product(text)
    quantity = product.read().to_base_units()
    if product.tokens or not 1e-60 < quantity.magnitude < 1e60:
        raise ValueError
    powers = {BASES[name]: round(power, 4) for name, power in quantity.dimensionality.items() if round(power, 4)}
    return Unit(
        float(f"{quantity.magnitude:.15g}"),
        powers,
        angle=dict(quantity.unit_items()).get("radian", 0),
        mark="difference" if powers == TEMPERATURE_POWERS and re.search("°[CF]", text) else "",
        note=" ".join(dict.fromkeys(filter(None, product.notes))),
        rare=product.rare,
    )


_UNREADABLE = (ValueError, TypeError, LookupError, ArithmeticError, AttributeError)


def _readings(text: str) -> list[Unit]:
    """The plain reading of a text without a mark, then the others. Only the plain one's failure is reported."""
    found, failure = [], None
    others = [re.sub(pattern, spelling, text) for pattern, spelling in _OTHERWISE]
    for spelling in dict.fromkeys([text, *others]):
        try:
            found.append(_unmarked(spelling))
        except _UNREADABLE as error:
            failure = failure or error
    if failure and not found:
        raise failure
    if _SELDOM_AS_WRITTEN.fullmatch(text) and len(found) == 2:
        return found[::-1]
    return found


@lru_cache(maxsize=1024)
def readings(text: str) -> tuple[Unit, ...]:
    """What a unit can mean, likeliest first; no two have the same dimension. An error's message is a clause."""
    if stray := _NO_MULTIPLIER.search(text[: 2 * MOST_CHARACTERS]):
        raise InputError(f"“{stray[0].strip()}” is no part of a unit, and an uncertainty must stand on its own")
    try:
        if len(text) > 2 * MOST_CHARACTERS or len(tidy := _tidy(text)) > MOST_CHARACTERS:
            raise ValueError
        with suppress(*_UNREADABLE):
            if found := _with_mark(tidy):
                return tuple(found)
        return tuple(_readings(tidy))
    except InputError:
        raise
    except _UNREADABLE:
        raise InputError(f"“{text[:40]}” is not a known unit") from None


def _with_mark(text: str) -> list[Unit]:
    """The readings of a temperature marked as a difference, or of a pressure with its reference."""
    if delta := _DELTA.fullmatch(text):
        units = [unit for unit in _readings(delta[1] or delta[2]) if unit.powers in (TEMPERATURE_POWERS, PRESSURE)]
        return [unit._replace(offset=0.0, mark="difference") for unit in units]
    if re.fullmatch(COLUMN, text):  # the g of mmHg and of inWG is no mark
        return []
    for cut in range(len(text) - 1, 0, -1):
        if match := _ENDING.fullmatch(text, cut):
            mark = next(name for name in ("absolute", "gauge", "difference") if match[name])
            with suppress(*_UNREADABLE):
                for unit in _readings(text[:cut] + text[match.end("mark") :]):
                    if unit.powers.get("kg") and not unit.rare and _is_power_of_pressure(unit):
                        return [unit._replace(mark=mark if unit.powers == PRESSURE else "")]
    return []


def _is_power_of_pressure(unit: Unit) -> bool:
    return unit.powers == {base: power * unit.powers["kg"] for base, power in PRESSURE.items()}
