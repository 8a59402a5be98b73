"""What one heading names, and what it measures in."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from pgnb._checks import InputError
from pgnb.tables._forms import Wanted
from pgnb.tables._glossary import meaning, spelt_out, translated, unaccented, words
from pgnb.tables._units import scale

CUBE_ROOT = re.compile(r"(?i)(?:\^|\*\*)? ?\(?1/3\)?|[¹][/⁄ᐟ]³|\^?⅓|∛|cube[ _-]?root(?:[ _]of)?|cbrt")
UNCERTAINTIES = ("u", "u_mass", "u_diameter", "u_reference")
COVERAGE = re.compile(r"(?i),? ?[(\[]?(?:(?<![^\W_])k ?[=_]? ?(\d+(?:[.,]\d+)?)|\b([123]) ?(?:σ|sigma))[)\]]?")
EXPANDED = re.compile(
    r"(?i)\bexp(?:anded|\b\.?)|erweiterte?|\berw\b\.?|[ée]largie|,? ?[(\[]?(?<![\d.])9[59](?:[.,]\d+)? ?%[)\]]?"
    r"|(?<=\bU)_?95\b"
)
STANDARD = re.compile(r"(?i)\b(?:standard|std\.?|combined)[ _]?(?=u|mess)|(?<=incertitude)[ -]type")
RELATIVE = re.compile(r"(?i)(?<![^\W_])rel(?:ative|\b\.?|(?=_))|(?<=\bu)_?r(?:el)?\b| ?of (?:value|reading|rdg)")
PLUS_MINUS = re.compile(r"± ?|\+/?- ?")
_RANGE = re.compile(r"(?<![\w.])\d+ ?(?:[-–…]|\.\.+|to) ?\d+ ?(?=m?[AV]\b)")
_OTHER_QUANTITY = re.compile(
    r"u|unc\w*|std|sd|sigma|σ|errors?|dev(?!ice)\w*|tol\w*|air|baro\w*|atm\w*|delta|δ|diff\w*|change|drop|trim|mpe|"
    r"correction|residual|ratio|gap|nominal|min|max|id|no|outer|expanded|relative|unit|coefficient"
)
_FILLERS = meaning("z h height position level plane ebene angle phi φ θ trace line generatrix series cycle run and")
_BRACKETS = re.compile(r"\[[^\]]*\]|\((?:[^()]|\([^()]*\))*\)(?:\^\S+)?")
_BRACKETED = re.compile(rf"(.*?)[\s,/]*({_BRACKETS.pattern})\s*")
_LIQUID = re.compile(r"(?i)h2o|h₂o|hg|w\.?[csg]\b|water|mercury")
_DEGREES = re.compile(r"(?i)[(\[]?(°|º|deg\.?|degrees?|degres?|grad)[)\]]?")
WHOLE, WEAK = 2.0, 1.5


class Match(NamedTuple):
    score: float
    unit: str = ""
    diameter: bool = False


class _Name(NamedTuple):
    text: str
    said: frozenset[str]
    mark: str
    diameter: bool


@cache
def _names(column: Wanted) -> list[_Name]:
    own = [column.name, column.label, *column.synonyms.split(", ")]
    if column.synonyms.startswith("!"):
        own[:2] = ["!" + name for name in own[:2]]
    names = []
    for name, diameter in [(name, False) for name in own] + [(name, True) for name in column.doubled.split(", ")]:
        text = name.lstrip("=~?!")
        if text:
            mark = name[: -len(text)]
            names.append(_Name(text if mark == "=" else words(text), meaning(text), mark, diameter))
    return names


@lru_cache(maxsize=4096)
def _keys(text: str) -> frozenset[str]:
    """A heading can be a name only if the two have one of these in common."""
    return meaning(text) | spelt_out(meaning(text)) | {*words(text).split(), words(text).replace(" ", "")}


@cache
def _own_keys(column: Wanted) -> frozenset[str]:
    return frozenset().union(*(_keys(name.text) | name.said | spelt_out(name.said) for name in _names(column)))


@lru_cache(maxsize=20_000)
def name_score(column: Wanted, heading: str) -> Match:
    """2 for one of the column's names, and 1.5 for a weak one; from 1 up for a heading with one among other words.

    A name that is found only through the glossary scores a little less than one that stands there as written.
    """
    heading = CUBE_ROOT.sub(" ", heading) if column.name == "fall_rate" else heading
    if _own_keys(column).isdisjoint(_keys(heading)):
        return Match(0.0)
    text, said, best = words(heading), meaning(heading), Match(0.0)
    for place, name in enumerate(_names(column)):
        top, score = WEAK - place / 1000 * (column.kind == "text") if name.mark in ("~", "?") else WHOLE, 0.0
        if name.mark == "=":
            score = top * (name.text == heading.strip())
        elif name.text.replace(" ", "") == text.replace(" ", ""):
            score = top
        elif said and spelt_out(name.said) == spelt_out(said):
            score = top - 0.0007
        elif name.mark in ("", "?") and (len(name.text) > 3 or column.name in ("radius", "d", "diameter")):
            written = f" {name.text} " in f" {text} "
            if (written or (name.said and name.said <= said)) and not _names_another(column, heading, name.said):
                score = 1 + len(name.text) / 100 - 0.0007 * (not written)
        best = max(best, Match(score, "", name.diameter))
    return best


def _names_another(column: Wanted, heading: str, known: frozenset[str]) -> bool:
    rest = {word for written, own in translated(heading) if not own <= known for word in (written, *(own - known))}
    return any(map(_OTHER_QUANTITY.fullmatch, rest - ({"id", "no"} if column.kind == "text" else set())))


def in_degrees(unit: str) -> bool:
    """German "Grad" is the degree, and not the gon that it would be as a symbol."""
    return bool(_DEGREES.fullmatch(unaccented(unit)))


@lru_cache(maxsize=4096)
def converts(unit: str, si: str) -> bool:
    try:
        scale(unit, si)
    except InputError:
        return False
    return True


def fits(column: Wanted, unit: str) -> bool:
    if column.unit == "°":
        return in_degrees(unit) or converts(unit, "rad")
    if column.name == "humidity":
        return "%" in unit
    kinds = (column.scale.si, *column.also, *["(m/s)^(1/3)"] * (column.name == "fall_rate"))
    return any(converts(unit, si) for si in kinds)


def unbracketed(unit: str) -> str:
    """A unit as a person would type it."""
    unit = unit.strip()
    inner = unit[1:-1].strip() if _BRACKETS.fullmatch(unit) and unit[-1] in ")]" else unit
    return unit if inner.isdecimal() and inner != "1" else inner  # the brackets of 8.061(10) hold no unit


@lru_cache(maxsize=4096)
def _splits(text: str) -> list[tuple[str, str]]:
    return [
        (text[: gap.start()], re.sub(r"(?<=\w)_(?:per_)?(?=\w)", "/", text[gap.end() :]))
        for gap in re.finditer(r"^|(?:^|\s+)(?:in|en)\s+|\s*[/,]\s*|[\s_]+|(?=[(\[%])", text)
        if text[gap.end() :]
    ]


@lru_cache(maxsize=4096)
def _possible_names(text: str) -> frozenset[str]:
    """Whatever `_unit_in` may leave as the name."""
    names = {text, text.partition("/")[0], *(name for name, _ in _splits(text))}
    for inner in _BRACKETS.finditer(text):
        before, tail = text[: inner.start()], text[inner.end() :].strip(" ,")
        names |= {before.strip(" ,/"), f"{before} {tail}".strip(" ,/")}
    return frozenset(names | ({found[1]} if (found := _BRACKETED.fullmatch(text)) else set()))


def _with_tail(unit: str, tail: str) -> str:
    """A pressure's unit with what follows it, if that is a liquid's temperature, or says gauge or absolute."""
    whole = f"{unbracketed(unit)} {tail}"
    warm = _LIQUID.search(unit) and re.search(r"\d ?(°|º|deg|[CFK]\b)", tail)
    return whole if tail and (warm or converts(whole, "Pa")) else ""


def _unit_in(column: Wanted, text: str) -> tuple[str, str]:
    """A heading's name and unit. A unit that does not suit the column is still returned, to be named in an error."""
    if name_score(column, text).score >= WHOLE and not re.search("[%°]", text):
        return text, ""
    if column.unit or column.also:
        for inner in reversed(list(_BRACKETS.finditer(text))):
            before, tail = text[: inner.start()], text[inner.end() :].strip(" ,")
            symbol = re.fullmatch(r"[uU]", before) and not text.startswith(" ", inner.start() - 1) and tail
            if fits(column, inner[0]) and not tail.startswith(("/", "*")) and not symbol:
                whole = _with_tail(inner[0], tail) if column.scale.si == "Pa" else ""
                return (before.strip(" ,/"), whole) if whole else (f"{before} {tail}".strip(" ,/"), inner[0])
        for name, unit in sorted(_splits(text), key=lambda pair: -name_score(column, pair[0]).score):
            bare = name or not _BRACKETED.fullmatch(text)  # "u (ppm)" is not a unit of mass
            if bare and re.search(r"[^\W\d_]|[\"%°]", unit) and fits(column, unit):
                return name or "humidity" * (column.name == "humidity" and unit != "%"), unit
    if found := _BRACKETED.fullmatch(text):
        return found[1], found[2]
    name, _, unit = text.partition("/")
    return name, unit.strip()


def without_label(column: Wanted, text: str) -> str:
    """A heading without what tells it from those beside it, such as "90°" or "M2 down"."""
    return re.sub(r"[(\[][\s,]*[)\]]", "", re.sub(f"(?i){column.beside}", " ", text)).strip(" ,=-")


def _score(column: Wanted, name: str, labelled: bool) -> Match:
    if labelled and meaning(name) <= _FILLERS:
        return Match(WHOLE * column.bare)
    rest = " ".join(word for word, own in translated(name) if not own <= _FILLERS) if labelled else name
    return max(name_score(column, name), name_score(column, rest))


def _plain(column: Wanted, text: str) -> tuple[str, bool]:
    """A heading without the words that are read elsewhere, and whether it had a label."""
    text = _RANGE.sub("", text[:120]) if column.name == "reading" else text[:120]
    for pattern in (COVERAGE, EXPANDED, RELATIVE, STANDARD, PLUS_MINUS) if column.name in UNCERTAINTIES else ():
        text = pattern.sub("", text).strip()
    plain = without_label(column, text) if column.beside else text
    return plain, bool(column.beside and re.search(f"(?i){column.beside}", text))


def match(column: Wanted, texts: list[str]) -> Match:
    """How well a heading, read in each of these ways, names the column."""
    best, units, plain = Match(0.0), [], [_plain(column, text) for text in texts]
    for rank, (text, labelled) in enumerate(plain):
        name, unit = _unit_in(column, text)
        found = _score(column, name, labelled)
        units += [unit] if unit else []
        if found.score and found.score - rank / 1000 > best.score:
            best = found._replace(score=found.score - rank / 1000)
    units.sort(key=lambda unit: not (column.unit and fits(column, unit)))
    barred = meaning(plain[0][0]) & set(column.never.split())
    return Match(0.0 if barred else best.score, units[0] if units else "", best.diameter)


def may_match(column: Wanted, texts: list[str]) -> bool:
    """False if `match` would score 0. It spares the search for a unit, which is slow."""
    plain = [_plain(column, text) for text in texts]
    return any(
        (column.name == "humidity" and "%" in text)
        or any(_score(column, name, labelled).score for name in _possible_names(text))
        for text, labelled in plain
    )


@lru_cache(maxsize=20_000)
def might_name(column: Wanted, cell: str) -> bool:
    """A quick look, which leaves units aside: most rows are no header."""
    text, labelled = _plain(column, cell)
    return any(_score(column, name, labelled).score for name in {text, *(name for name, _ in _splits(text))})
