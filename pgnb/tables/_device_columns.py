"""Of which series and data set each of a device's columns side by side is."""

import re
from dataclasses import replace

from pgnb.device import MOST_SERIES
from pgnb.tables._glossary import meaning
from pgnb.tables._headings import match
from pgnb.tables._labels import INSTRUMENT, Label, label, stage
from pgnb.tables._sources import Source

_GENERIC = meaning(
    "reading test value pressure reference gauge gage device instrument measured applied actual in p ind run trial try "
    "repeat rep pass measurement messung mesure no"
)


def label_of(source: Source) -> Label:
    """What its heading says, or the user, without its unit."""
    text = source.label[:120]
    unit = match(source.column, [text]).unit
    if unit:
        text = re.sub(rf"(?:\b(?:in|en) |[/_] ?)?(?<![^\W_]){re.escape(unit)}|{re.escape(unit)}$", " ", text, count=1)
        text = text.replace(unit, " ") if unit[0] in "([" else text
    found = label(" ".join(text.split()))
    if found.number > MOST_SERIES:  # a serial number
        found = Label(rest=text.strip())
    if source.way in ("up", "down"):  # then a heading that names no instrument or stage was a word for the direction
        if not found.direction and not (stage(found.rest)[0] or INSTRUMENT.match(found.rest)):
            found = found._replace(rest="")
        return found._replace(direction=1 if source.way == "up" else 2)
    return found


def data_set_key(source: Source) -> frozenset[str]:
    """The words of its heading that tell its instrument or stage from another's."""
    if source.data_set is not None:
        return meaning(source.data_set)
    rest = label_of(source).rest
    return (meaning(rest) - _GENERIC) | {f"−{digits}" for digits in re.findall(r"(?<!\w)[-−](\d+)", rest)}


def named(sources: list[Source]) -> list[Source]:
    """The same columns, each with the name of its data set; which is empty if they are all of one."""
    names: dict[frozenset[str], str] = {}
    for source in sources:
        rest = re.sub(r"(?i)^(reading|indication)\b[ ,:]+(?=\D)|[ ,:]+(reading|indication)$", "", label_of(source).rest)
        names.setdefault(data_set_key(source), source.data_set or re.sub(r"^\((.*)\)$", r"\1", rest) or "unnamed")
    return [replace(source, data_set=names[data_set_key(source)] if len(names) > 1 else "") for source in sources]
