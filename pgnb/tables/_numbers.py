"""Numbers as people write them."""

import math
import re
from collections.abc import Iterable

from pgnb._checks import InputError

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
LOWERED = str.maketrans(SUPERSCRIPTS, "0123456789-+")
_PLAIN = str.maketrans({**dict.fromkeys("−–‐‑", "-"), **dict.fromkeys("\xa0\u202f\u2009\u2007", " "), "’": "'"})
_PLAIN |= {ord(letter) + 0xFEE0: letter for letter in "0123456789.,-+"}  # full-width forms
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>[.,]?[0-9](?:[0-9]|[.,'][0-9]| (?<=[0-9] )(?=[0-9])"
    r"(?!1(?:[eE]-?[0-9]+)? ?/))*[.,]?)"  # in 0.015 1/K and 0.015 1e-6/K, the 1 is no further digit
    r"(?:[eEdD](?P<power>[-+]?[0-9]{1,4})"
    rf"| ?[x×*·] ?10(?:(?:\^|\*\*)\(?(?P<times>[-+]?[0-9]{{1,4}})\)?|(?P<raised>[{SUPERSCRIPTS}]{{1,4}})))?"
    r" *(?P<unit>(?:[^\W\d_]|[°˚℃℉%‰/(\[\"″”′'∆]|(?<= )1 ?/).*)?"
)
_GROUPED = r"[1-9][0-9]{0,2}(?:%s[0-9]{3})+|[1-9][0-9]?(?:%s[0-9]{2})+%s[0-9]{3}"
_DIGITS = {
    point: re.compile(
        rf"(?:[0-9]*|{'|'.join(_GROUPED % ((re.escape(mark),) * 3) for mark in (other, ' ', chr(39)))})"
        rf"(?:{re.escape(point)}(?:[0-9]*|(?:[0-9]{{3}} )+[0-9]{{1,4}}))?"
    )
    for point, other in (".,", ",.")
}


def split(text: str) -> tuple[dict[str, float], str] | None:
    """What the text is worth with each decimal mark that fits it, and the unit after it. None if it is no number."""
    match = _NUMBER.fullmatch(text.translate(_PLAIN).partition(" #")[0].strip()) if len(text) < 100 else None
    if not match:
        return None
    power = match["power"] or match["times"] or (match["raised"] or "0").translate(LOWERED)
    values = {}
    for point, pattern in _DIGITS.items():
        if pattern.fullmatch(match["digits"]):
            whole, _, fraction = (re.sub("[^0-9]", "", part) for part in match["digits"].partition(point))
            try:
                values[point] = float(f"{match['sign']}0{whole}.{fraction}e{power}")
            except ValueError:
                return None
    if power != "0" and len(values) == 2 and match["digits"][1:2] in (".", ","):  # 1,234E-05 has no thousands
        values = {match["digits"][1]: values[match["digits"][1]]}
    return (values, match["unit"] or "") if values and all(map(math.isfinite, values.values())) else None


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that the texts prove: 0,5 and 1.234,5 prove a comma, and 1,234 proves nothing."""
    parts = (split(text) for text in texts if "." in text or "," in text)
    return {next(iter(part[0])) for part in parts if part and len(part[0]) == 1}


def parse_quantity(text: str) -> tuple[float, str]:
    """A typed number, and the unit after it if any. A single comma or point is the decimal mark."""
    parts = split(text)
    if parts is None:
        raise InputError(f"“{text.strip()[:40]}” is not a number." if text.strip() else "A number is needed here.")
    return min(parts[0].values(), key=abs), parts[1]


def parse_number(text: str) -> float:
    """A number as typed in a field. A single comma or point is the decimal mark, so 10,338 is 10.338.

    >>> [parse_number(text) for text in ("10,338", "1 234,5", "1,234.5", "−2.5×10^3")]
    [10.338, 1234.5, 1234.5, -2500.0]
    """
    value, rest = parse_quantity(text)
    if rest:
        raise InputError(f"“{text.strip()[:40]}” is not a number.")
    return value


def parse_list(text: str) -> list[float]:
    """Numbers set apart by spaces, semicolons, line ends, or a comma and a space."""
    words = re.split(r"[\s;]+", re.sub(r",(\s|$)", " ", text).strip(" \t\r\n;[]()"))
    if len(words) == 1 and (words[0].count(",") > 1 or ("," in words[0] and "." in words[0])):
        words = words[0].split(",")
    return [parse_number(word) for word in words if word and word != "to"]
