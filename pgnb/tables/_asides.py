"""What a file says about its rows in words, which a reading of its numbers alone would pass over."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from pgnb.tables._cells import FLAGS
from pgnb.tables._found import Found
from pgnb.tables._glossary import meaning, unaccented
from pgnb.tables._grid import Grid
from pgnb.tables._headers import Header
from pgnb.tables._headings import converts
from pgnb.tables._rows import ERROR, cell_text
from pgnb.tables._sources import Source, place
from pgnb.tables._survey import NOTHING, Contents
from pgnb.tables._units import scale

_GOOD = re.compile(r"(?i)\W*(valid|accept(ed)?|keep|good|usable|active|in (use|service|fit)|gue?ltig|valide|retenu)\W*")
_BAD = re.compile(
    r"(?i)\b(reject(ed)?|exclud(e|ed)|omit(ted)?|ignored?|discard(ed)?|outliers?|invalid|not valid|void|skip(ped)?|bad"
    r"|(do not|don.t) use|not (used|in use)|withdrawn|superseded|out of service"
    r"|ungue?ltig|verworfen|ausrei(ss|ß)er|nicht verwende[nt]|rejetee?|exclue?|invalide|aberrante?)\b"
)
_SIGNS = re.compile(r"(?i)sign|signe|vorzeichen|vz\.?|±|\+ ?/? ?[-−]")
_ADDED = re.compile(r"(?i)(^\+|\b(plus|add(ed)?|trim|extra|zulage|appoint)\b)\W{0,3}[\d.,]{1,12} ?[mk]?g\b")


def asides(found: Found, grid: Grid, header: Header, contents: list[Contents], data: list[int]) -> Iterator[str]:
    """Notes on the columns of text: whatever they say that bears on the numbers, and has not been followed."""
    for index, held in enumerate(contents):
        source, label = found.taken.get(index), header.label(index)[:120]
        if source.column.kind != "text" if source else held.numeric:
            continue
        texts = [cell_text(grid.rows[row][index])[:200] if index < len(grid.rows[row]) else "" for row in data]
        where, rows = place(index, label), partial(_rows, found, texts)
        if meaning(label) == {"unit"} and (left := found.taken.get(index - 1)):
            if some := rows(partial(_contradicts, left)):
                yield f"The unit in {some} of {where} is not the one that is taken for {left.place}. Check them."
        elif source:
            if some := rows(ERROR.fullmatch):
                yield f"A spreadsheet's error stands in {some} of {where}, and is taken as text."
        elif _SIGNS.fullmatch(label):
            if some := rows(re.compile("[-−–]").fullmatch):
                yield f"The minus sign in {some} of {where} is not used. Write it in the same cell as its number."
        else:
            if some := rows(partial(_rejects, unaccented(label))):
                yield (
                    f"The file seems to set aside {some}, in {where}, but every row is read. "
                    "To leave one out, delete it, or give it “no” in a column “used”."
                )
            if some := rows(_ADDED.search):
                yield f"The mass that is mentioned in {some} of {where} is not added. Give trim a column of its own."


def _contradicts(source: Source, unit: str) -> bool:
    """Whether a unit in the cell beside a number is of the same kind as that in its heading, and yet another."""
    if source.unit_given or not (unit and source.unit and source.column.unit):
        return False
    si = source.column.scale.si
    return converts(unit, si) and converts(source.unit, si) and scale(unit, si).factor != scale(source.unit, si).factor


def _rejects(label: str, text: str) -> bool:
    flag = False if NOTHING.fullmatch(text) else FLAGS.get(text.casefold())
    if _GOOD.fullmatch(label) and flag is not None:
        return bool(text) and not flag
    if heading := _BAD.search(label):
        return flag is True or (flag is None and len(heading[0]) > len(label) / 2)
    return bool(_BAD.search(unaccented(text)))


def _rows(found: Found, texts: list[str], test: Callable[[str], object]) -> str:
    """Such as "rows 3, 7": those whose text passes the test."""
    wanted = set(filter(test, set(texts)))
    lines = [str(found.cells.line(row)) for row, text in enumerate(texts) if text in wanted] if wanted else []
    return f"row{'s' * (len(lines) > 1)} {', '.join(lines[:12])}{' and more' * (len(lines) > 12)}" if lines else ""
