"""Which of a file's columns is which, and in what unit."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from pgnb import _checks as check
from pgnb._checks import InputError
from pgnb.tables._choices import Role
from pgnb.tables._forms import TIE, Wanted
from pgnb.tables._glossary import meaning
from pgnb.tables._headers import Header
from pgnb.tables._headings import (
    COVERAGE,
    CUBE_ROOT,
    UNCERTAINTIES,
    WEAK,
    WHOLE,
    Match,
    converts,
    fits,
    match,
    may_match,
)
from pgnb.tables._layouts import Column
from pgnb.tables._sources import Source, either, place
from pgnb.tables._survey import Contents

_MULTIPLIER = re.compile(r"(?i)[x×*·/] ?1(0|e)|10[\^⁻⁰¹²³⁴-⁹]|\d[eE][-+]?\d")


@dataclass
class Assignment:
    """`declined` are the columns that the user left out. It is `complete` if every needed column has a heading."""

    sources: list[Source] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    declined: set[int] = field(default_factory=set)
    rivals: list[Source] = field(default_factory=list)  # of which only one can be taken
    complete: bool = False


def diameter_name(column: Column) -> str:
    return column.name.replace("radius", "diameter")


def _weighed(column: Wanted, found: Match, held: Contents, given: bool) -> float:
    """A heading's score, less what its unit and its cells say against it."""
    unit = found.unit or held.unit
    if not found.score:
        return 0.0
    if column.kind != "number":
        if unit and any(converts(unit, si) for si in ("kg", "Pa")) and column.name != "unit":
            meant = column.name in ("name", "gauge") and found.score > WEAK
            return found.score - 0.3 if meant or (not found.unit and column.name.endswith("pieces")) else 0.0
        return found.score - 0.05 * held.counting
    if not column.unit:
        return found.score
    if unit and not fits(column, unit):
        return 0.0 if column.strict else found.score - 0.6
    if unit or given:
        return found.score
    return found.score - (0.001 if held.numeric else 0.1 if column.beside else 0.7)


def _best(column: Wanted, header: Header, scores: Mapping[int, float]) -> list[int]:
    """Those that tie. Where a file may have several, also those named nearly as well, or as a kind of mass."""
    least = max(scores.values(), default=0.0) - (column.near if column.many else TIE)
    kinds = {"true", "conventional"} if column.many and column.name == "mass" else set()
    return [i for i, score in scores.items() if score > least or kinds & meaning(header.label(i)[:120])]


def assign(
    header: Header,
    contents: list[Contents],
    form: tuple[Wanted, ...],
    columns: Mapping[str, Any],
    units: Mapping[str, str],
    roles: Mapping[int, Role],
    readings: Collection[int] | None = None,
) -> Assignment:
    """The sources that could be settled, and a message for each that could not.

    `columns` and `units` are a script's choices, and `roles` those made on the sheet. `readings` are the columns
    that hold a device's readings, whatever their headings say.
    """
    known = [name for column in form for name in dict.fromkeys((column.name, diameter_name(column)))]
    for name in (*columns, *units):
        check.one_of("name of a column", name, known)
    asked = {name: _index(header, which) for name, which in columns.items() if which is not None}
    if len(set(asked.values())) < len(asked):
        raise InputError("One column of the file is chosen for two quantities.")
    roles = {i: role for i, role in roles.items() if i < header.width and role.name in (None, "", *known)}
    given = {i: role.name for i, role in roles.items() if role.name is not None}
    texts = [header.texts(i) for i in range(header.width)]
    scores = {
        c.name: [
            _weighed(c, match(c, own), held, (c.name in units or i in roles) and held.numeric)
            if i not in given and may_match(c, own)
            else 0.0
            for i, (own, held) in enumerate(zip(texts, contents, strict=True))
        ]
        for c in form
    }
    tops = [max(some) for some in zip(*scores.values(), strict=True)]
    result, chosen = Assignment(declined={i for i, name in given.items() if not name}), dict[str, list[int]]()
    for column in form:
        own, names = scores[column.name], (column.name, diameter_name(column))
        taken = {*asked.values(), *(i for some in chosen.values() for i in some)}
        free = {i: own[i] for i in range(header.width) if own[i] and own[i] >= tops[i] and i not in taken}
        best = _best(column, header, {i: score for i, score in free.items() if not contents[i].empty})
        if any(name in columns for name in names):
            chosen[column.name] = [asked[name] for name in names if name in asked][:1]
            result.declined.update(best if not chosen[column.name] else ())
            continue
        if column.name == "reading" and readings is not None:
            best, free = [i for i in readings if i not in given], {}
        if picked := [i for i, name in given.items() if name in names]:
            beside = column.bare or (column.many and len(best) > 1) or any(roles[i].way for i in picked)
            chosen[column.name] = sorted([*picked, *(best if beside and column.many else ())])
            continue
        chosen[column.name] = best or _best(column, header, free) * (column.required and column.empty == "")
        for i in (i for i in free if contents[i].empty and best and free[i] > free[best[0]] + 0.2):
            result.notes.append(
                f"The {column.label} is taken from {place(best[0], header.label(best[0]))}, "
                f"as {place(i, header.label(i))} is empty."
            )
    if "name" in chosen and not chosen["name"] and "name" not in columns:  # such as "Weight", beside "Mass (kg)"
        _second_choice(chosen, scores["name"], contents)
    limits = any("limits" in meaning(header.label(i)[:120]) for i in chosen.get("numbers", ()))
    if limits and not (chosen["u"] or chosen["half_width"] or chosen["basis"]):
        chosen["half_width"], chosen["numbers"] = chosen["numbers"], []
    missing = []
    for column in form:
        stands_in = any(c.instead == column.name and not chosen[c.name] for c in form)
        wanted = replace(column, required=True) if stands_in else column
        found = [_source(wanted, i, header, match(column, texts[i]), asked, units) for i in chosen[column.name]]
        found = [_as_told(source, roles.get(source.index)) for source in found]
        if len(found) > 1 and not column.many:
            result.problems.append(either(found))
            result.rivals += found
            continue
        if not found and column.required and not chosen.get(column.instead):
            missing.append(column)
        result.sources += found
    result.complete = not missing
    result.problems += [
        f"The heading of {source.place} has a power of ten, which can be read either way. "
        "Set the unit with the power in it, such as 1e-12/Pa."
        for source in result.sources
        if (source.column.unit or source.column.also) and not source.unit_given
        if _MULTIPLIER.search(source.label.replace(source.unit, "")) and not source.column.beside
    ]
    if missing:
        empty = [i for c in missing for i in range(header.width) if contents[i].empty and scores[c.name][i]]
        seen = ", ".join(f"“{header.label(i)[:40]}”" for i in range(min(header.width, 12)) if header.label(i))
        headings = f"The headings are {seen}" if seen else "The file has no headings"
        headings += "".join(f", and {place(i, header.label(i))} is empty" for i in empty[:2])
        labels = " or the ".join(column.label for column in missing)
        result.problems.append(f"No column was found for the {labels}. {headings}. Choose the columns.")
    return result


def _second_choice(chosen: dict[str, list[int]], scores: list[float], contents: list[Contents]) -> None:
    """The names are in a column that lost to another for some other quantity, or are markings or nominal values."""
    taken = {i for some in chosen.values() for i in some}
    named = [i for i, score in enumerate(scores) if score and not contents[i].empty]
    options = [i for i in named if i not in taken] or [
        i for i in named if scores[i] > WEAK or i in chosen.get("description", ())
    ]
    chosen["name"] = sorted(options, key=lambda i: -scores[i])[:1] or chosen.get("nominal", [])[:1]


def _source(
    column: Wanted, index: int, header: Header, found: Match, asked: Mapping[str, int], units: Mapping[str, str]
) -> Source:
    names, label = (column.name, diameter_name(column)), header.label(index)
    unit = next((units[name] for name in names if units.get(name)), "")
    diameter = column.diameters and (
        names[1] in asked or found.diameter or bool(re.search(r"(?i)\bdia|durchm|[ø⌀]", label))
    )
    rooted = column.name == "fall_rate" and bool(CUBE_ROOT.search(f"{label} {unit}"))
    stated = COVERAGE.search(label) if column.name in UNCERTAINTIES else None
    k = float((stated[1] or stated[2]).replace(",", ".")) if stated else 1.0
    if not k:
        raise InputError(f"In {place(index, label)}, a k of 0 cannot divide an uncertainty.")
    chosen = index in asked.values()
    score = WHOLE if chosen else found.score
    return Source(column, index, label, unit or found.unit, bool(unit), diameter, rooted, k, chosen, score)


def _as_told(source: Source, role: Role | None) -> Source:
    if role is None:
        return source
    if role.name:
        source = replace(source, chosen=True, score=WHOLE, diameter=role.name != source.column.name)
    if role.unit:
        rooted = source.column.name == "fall_rate" and bool(CUBE_ROOT.search(f"{source.label} {role.unit}"))
        source = replace(source, unit=role.unit, unit_given=True, cube_root=rooted)
    return replace(source, way=role.way, data_set=role.data_set)


def _index(header: Header, which: Any) -> int:
    if not isinstance(which, str):
        check.one_of("index of a column, counted from 0,", which, range(header.width))
        return int(which)
    wanted = " ".join(which.split()).strip('"').casefold()
    options = [[text.casefold() for text in header.texts(i) + header.cells(i)] for i in range(header.width)]
    found = [i for i, texts in enumerate(options) if wanted in texts]
    found = found or [
        i for i, texts in enumerate(options) if any(re.match(re.escape(wanted) + r"\W", t) for t in texts)
    ]
    if len(found) != 1:
        raise InputError(f"{len(found) or 'No'} columns have the heading “{which}”. Give the column's index instead.")
    return found[0]
