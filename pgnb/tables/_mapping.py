"""Which of a file's columns is which, and in what unit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pgnb import _checks as check
from pgnb._checks import InputError
from pgnb.tables._headers import CUBE_ROOT, EXPANDED, UNCERTAINTIES, Header, match
from pgnb.tables._layouts import Column

_MULTIPLIER = re.compile(r"(?i)[x×*·/] ?1(0|e)|10[\^⁻⁰¹²³⁴-⁹]|\d[eE][-+]?\d")


@dataclass(frozen=True)
class Source:
    """Where a layout's column is in the file."""

    column: Column
    index: int
    label: str
    unit: str
    unit_given: bool = False
    diameter: bool = False
    cube_root: bool = False
    k: float = 1.0  # the coverage factor that the heading of an uncertainty states

    @property
    def place(self) -> str:
        return f"column {self.index + 1}" + (f" (“{self.label[:60]}”)" if self.label else "")


def diameter_name(column: Column) -> str:
    return column.name.replace("radius", "diameter")


def assign(
    header: Header, layout: tuple[Column, ...], columns: Mapping[str, Any], units: Mapping[str, str]
) -> tuple[list[Source], list[str]]:
    """The sources that could be settled, and a message for each that could not."""
    known = [name for column in layout for name in dict.fromkeys((column.name, diameter_name(column)))]
    for name in (*columns, *units):
        check.one_of("name of a column", name, known)
    matches = {c.name: [match(c, header.texts(i)) for i in range(header.width)] for c in layout}
    asked = {name: _index(header, which) for name, which in columns.items() if which is not None}
    if len(set(asked.values())) < len(asked):
        raise InputError("One column of the file is chosen for two quantities.")
    sources, problems, missing = [], [], []
    for column in layout:
        names = (column.name, diameter_name(column))
        own = matches[column.name]
        chosen = [asked[name] for name in names if name in asked][:1]
        if not any(name in columns for name in names):
            free = [i for i in range(header.width) if own[i].score and i not in asked.values()]
            free = [i for i in free if own[i].score >= max(other[i].score for other in matches.values())]
            chosen = [i for i in free if own[i].score > max(own[j].score for j in free) - 0.0005]
        if len(chosen) > 1 and column.name != "radius":  # traces may stand side by side
            both = " and ".join(f"{i + 1} (“{header.label(i)}”)" for i in chosen[:4])
            problems.append(f"Columns {both} could each be the {column.label}. Choose one.")
            continue
        if not chosen and column.required:
            missing.append(column.label)
        for i in chosen:
            label, unit = header.label(i), next((units[name] for name in names if units.get(name)), "")
            diameter = bool(column.diameters) and (
                names[1] in asked or own[i].diameter or bool(re.search(r"(?i)\bdia|[ø⌀]", label))
            )
            rooted = column.name == "fall_rate" and bool(CUBE_ROOT.search(f"{label} {unit}"))
            k = _coverage_factor(header, label) if column.name in UNCERTAINTIES else 1.0
            sources.append(Source(column, i, label, unit or own[i].unit, bool(unit), diameter, rooted, k or 1.0))
            if not k and column.name not in asked:
                problems.append(
                    f"The heading of {sources[-1].place} suggests expanded uncertainties. Add k=2, or the true factor, "
                    "to the heading; if they are standard uncertainties, call it u."
                )
            if column.unit and not unit and _MULTIPLIER.search(label.replace(own[i].unit, "")):
                problems.append(
                    f"The heading of {sources[-1].place} has a power of ten, which can be read either way. "
                    "Set the unit with the power in it, such as 1e-12/Pa."
                )
            if column.quantity == "gauge" and re.search(r"(?i)\babs(olute)?\b", label) and not unit:
                problems.append(f"The {column.label} must be above ambient, but {sources[-1].place} is absolute.")
    if missing:
        seen = ", ".join(f"“{header.label(i)[:40]}”" for i in range(min(header.width, 12)) if header.label(i))
        headings = f"The headings are {seen}" if seen else "The file has no headings"
        problems.append(f"No column was found for the {' or the '.join(missing)}. {headings}. Choose the columns.")
    return sources, problems


def _coverage_factor(header: Header, label: str) -> float | None:
    """The k in an uncertainty's heading; 1 for a standard uncertainty; None for an expanded one without its k."""
    for found in EXPANDED.finditer(label):
        if found[1]:
            return float(found[1].replace(",", "."))
    capitals = all(header.label(i).isupper() for i in range(header.width))
    return (
        None
        if EXPANDED.search(label) or (re.match(r"U\s*([(\[/]\s*\S{1,3}\s*[)\]]?)?$", label) and not capitals)
        else 1.0
    )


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
