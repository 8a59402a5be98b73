"""What a heading, a cell or a line says of the readings under it: their series, and their data set."""

import re
from typing import NamedTuple

from pgnb.tables._forms import SERIES
from pgnb.tables._glossary import meaning, unaccented

_ARROWS = {"+": "up", "u": "up", "-": "down", "d": "down"}
_STAGES = {
    "found": r"as[ _-]?(found|received|rec'?d)|^found|before|pre[ _-]?(adj|cal)\w*|incoming|^initial$|^af$"
    r"|vorher|vor( der| dem)? (justage|justierung|abgleich)|anlieferung\w*|avant( reglage| ajustage)?",
    "left": r"as[ _-]?(left|returned|shipped)|^left$|after|post[ _-]?(adj|cal)\w*|outgoing|^final$|^al$|adjusted"
    r"|nachher|nach( der| dem)? (justage|justierung|abgleich)|apres( reglage| ajustage)?",
}
_ADJUSTMENT = r"(?: (?:the )?(?:adjust|cal|repair|trim)\w*)?"
INSTRUMENT = re.compile(
    r"(?i)\W*(piston|cylinder|gau?ge|assembly|serial|s/?n|kolben|pr[uü]e?fling|[du]ut|tag|device|instrument|sensor"
    r"|transducer|transmitter|asset|channel|seriennummer)(?![^\W\d_])"
)
_COUNTED = meaning(
    "reading readings value measured measurement trial try repeat rep pass reference pressure no messung mesure"
) | {"up", "down"}
"""Words after which a digit counts series. After any other, as in "DUT 2", it names an instrument."""
_REPEATS = re.compile(r"(?i)(?<![^\W_])(run|cycle|zyklus|trial|try|repeat|rep|test|pass)[ _#.]*\d")


class Label(NamedTuple):
    """A series' number or its cycle's, and 1 for rising or 2 for falling; 0 for what is not said.

    `rest` is the text without them. The number is `in_turn` if it is that of a sequence, as in M1 and M2, and counts
    `repeats` if it is that of a run.
    """

    number: int = 0
    direction: int = 0
    rest: str = ""
    in_turn: bool = False
    repeats: bool = False

    @property
    def is_series(self) -> bool:
        return bool(self.number or self.direction)


def label(text: str) -> Label:
    text = _ARROWS.get(text.casefold(), text[:120])
    if whole := re.fullmatch(r"([0-9]{1,6})([.,]0*)?", text):
        return Label(int(whole[1]))
    number = direction = end = 0
    rest, in_turn, repeats = "", False, bool(_REPEATS.search(text))
    for part in re.finditer(f"(?i){SERIES}", text):
        before = text[end : part.start()]
        last = re.findall(r"[^\W_]+", before)[-1:]
        if part["count"] and last and not (repeats or meaning(last[0]) <= _COUNTED):
            continue
        rest, end = rest + before, part.end()
        number = number or int(part["series"] or part["count"] or 0)
        in_turn |= bool(part["series"]) and not repeats
        direction = direction or (1 if part["up"] or part["rising"] else 2 if part["down"] or part["falling"] else 0)
    rest = re.sub(r"[(\[]\W*[)\]]", "", rest + text[end:])
    return Label(number, direction, " ".join(rest.split()).strip(" ,;:-–_/"), in_turn, repeats)


def is_only_series(text: str) -> bool:
    """Whether a heading says no more than "Up" or "M2 (bar)", and so needs the one above it."""
    found = label(re.sub(r"[(\[].*", "", text).strip())
    return found.is_series and not found.rest


def stage(name: str) -> tuple[str, str]:
    """Whether a data set is as "found" or as "left", or ""; and the words that say of which instrument it is.

    >>> stage("PT-7, As Left")
    ('left', 'pt 7')
    """
    plain = unaccented(name[:200]).casefold().strip()
    for which, pattern in _STAGES.items():
        if said := re.search(rf"(?<![^\W_])(?:{pattern}){_ADJUSTMENT}(?![^\W_])", plain):
            rest = re.findall(r"[^\W_]+", f"{plain[: said.start()]} {plain[said.end() :]}")
            return which, " ".join(word for word in rest if not meaning(word) <= {"reading", "value"})
    return "", plain
