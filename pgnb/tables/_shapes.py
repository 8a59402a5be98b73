"""Measurements of form, whose traces may stand side by side."""

import math
import re
from collections import Counter

import numpy as np

from pgnb._checks import InputError
from pgnb.tables._forms import ANGLE, HEIGHT
from pgnb.tables._found import Found, Values
from pgnb.tables._headings import WEAK, converts, in_degrees
from pgnb.tables._layouts import Table
from pgnb.tables._numbers import parse_number
from pgnb.tables._sources import Source, either
from pgnb.tables._uncertainties import of_values
from pgnb.tables._units import scale

_DOWNWARDS = re.compile(r"(?i)depth|down|(from|below).(the.)?top|tiefe|von.oben|profondeur|du.haut")
_SMALLEST_RADIUS = 1e-4  # m. No piston is as thin as this, and no deviation from its form is as large throughout.


def stacked(found: Found, name: str, sides: list[tuple[Source, Table]]) -> Table:
    """Tables one after another. A row with nothing in the column `name` is left out, and a note says so."""
    if len(sides) == 1:
        found.need(sides[0][0], sides[0][1][name])
    for source, table in sides:
        gaps = [str(found.cells.line(row)) for row in np.flatnonzero(np.isnan(table[name]))[:13]]
        if gaps and name != "reading":
            rows = f"row{'s' * (len(gaps) > 1)} {', '.join(gaps[:12])}{' and more' * (len(gaps) > 12)}"
            found.note(f"The {name} in {source.place} is empty in {rows}, so that trace has no point there.")
    whole = {key: np.concatenate([table[key] for _, table in sides]) for key in sides[0][1]}
    keep = ~np.isnan(whole[name])
    if not keep.any():
        found.need(sides[0][0], sides[0][1][name])
    return {key: values[keep] for key, values in whole.items()}


def _note_depths(found: Found) -> None:
    for source in (source for source in found.all("position") if _DOWNWARDS.search(source.label[:120])):
        found.note(f"The positions in {source.place} seem to run downwards. By default the inlet is at the smallest.")


def _radii(found: Found, table: Table) -> Table:
    _note_depths(found)
    for source in found.all("radius", "piston_radius", "cylinder_radius"):
        if abs(table[source.column.name]).max() < _SMALLEST_RADIUS:
            raise InputError(
                f"The numbers in {source.place} are too small for radii. If they are deviations of form, load them as "
                "straightness or roundness, with measured diameters; if not, check their unit."
            )
    return table


def profile(found: Found) -> Table:
    return _radii(found, found.columns("position", "piston_radius", "cylinder_radius"))


def traces(found: Found) -> Table:
    sources = found.all("radius")
    if len(sources) == 1:
        return _radii(found, found.columns("position", "radius", "angle"))
    common = found.columns("position")
    sides = [(s, common | {"radius": found.values(s), "angle": _texts(found, s.label)}) for s in sources]
    return _radii(found, stacked(found, "radius", sides))


def _texts(found: Found, text: str) -> Values:
    return np.full(found.size, text, dtype=object)


def _side_by_side(found: Found, name: str, column: str) -> list[tuple[Source, re.Match[str] | None]]:
    """The columns of a quantity, each with the label in its heading. Beside a `column` of such labels, there is one."""
    sources = found.all(name)
    labels = [re.search(f"(?i){source.column.beside}", source.label[:120]) for source in sources]
    if any(labels):
        sources, labels = [s for s, label in zip(sources, labels, strict=True) if label], [*filter(None, labels)]
    if len(sources) > 1 and (found.all(column) or not labels[0]):
        lettered = all(re.search(r"\b\w\w?$", s.label.replace(s.unit, "").strip()) for s in sources)
        if found.all(column) or not lettered or column != "angle" or name == "diameter":
            raise InputError(either(sources))
    return list(zip(found.sharing_units(sources), labels, strict=True))


def _distinct(sources: list[Source], labels: list[object]) -> None:
    for label, times in Counter(labels).items():
        if times > 1:
            raise InputError(either([s for s, own in zip(sources, labels, strict=True) if own == label]))


def _deviations(found: Found, source: Source) -> Values:
    values = found.values(source)
    if not np.isnan(values).all() and np.nanmin(abs(values)) > 5 * _SMALLEST_RADIUS:
        raise InputError(
            f"The numbers in {source.place} are too large for deviations of form. If they are radii or diameters, "
            "load them as traces; if not, check their unit."
        )
    return values


def _degrees(source: Source) -> float | None:
    stated = re.search(f"(?i){ANGLE}", source.label[:120])
    return parse_number(stated["angle"] or stated["bare"]) if stated else None


def _trace_names(found: Found, source: Source) -> Values:
    """Angles as "90°" where the heading has their unit, and other numbers with what they count, as "Curve 2"."""
    names = found.values(source)
    if not all(re.fullmatch(r"[-+]?[\d.,]+(e[-+]?\d+)?", name) for name in set(names)):
        return names
    unit = source.unit or re.split(r"[\s_]", source.label)[-1]
    if in_degrees(unit) or converts(unit, "rad"):
        factor = 1.0 if in_degrees(unit) else math.degrees(scale(unit, "rad").factor)
        return np.array([f"{parse_number(name) * factor:.6g}°" for name in names], dtype=object)
    return np.array([f"{source.label} {name}" for name in names], dtype=object) if source.score <= WEAK else names


def straightness(found: Found) -> Table:
    common, sides, names = found.columns("position"), [], list[object]()
    columns = _side_by_side(found, "deviation", "angle")
    _note_depths(found)
    for source, label in columns:
        table = common | {"deviation": _deviations(found, source)}
        degrees = _degrees(source)
        name = f"{degrees:g}°" if degrees is not None else label[0] if label else source.label.replace(source.unit, "")
        if angle := found.one("angle"):
            table["angle"] = _trace_names(found, angle)
        elif label or len(columns) > 1:
            table["angle"] = _texts(found, name.strip())
        sides.append((source, table))
        names.append(name)
    _distinct([source for source, _ in columns], names)
    return stacked(found, "deviation", sides)


def _height(found: Found, source: Source) -> float:
    stated = re.search(f"(?i){HEIGHT}", source.label[:120])
    if not stated or not stated["unit"]:
        raise InputError(
            f"No height with its unit was found for {source.place}. Add a column of positions, or head each trace "
            "like “z = 5 mm (nm)”."
        )
    found.units.setdefault("position", stated["unit"].casefold())
    return float(scale(stated["unit"].casefold(), "m").to_si(parse_number(stated["height"])))


def roundness(found: Found) -> Table:
    common, sides = found.columns("angle", "position"), []
    for source, _ in _side_by_side(found, "deviation", "position"):
        heights = {} if "position" in common else {"position": np.full(found.size, _height(found, source))}
        sides.append((source, common | heights | {"deviation": _deviations(found, source)}))
    _distinct([source for source, _ in sides], [table["position"][0] for _, table in sides])
    return stacked(found, "deviation", sides)


def diameters(found: Found) -> Table:
    common, sides = found.columns("position", "angle"), []
    for source, _ in _side_by_side(found, "diameter", "angle"):
        table = common | {"diameter": found.values(source)}
        if "angle" not in common and (degrees := _degrees(source)) is not None:
            table["angle"] = np.full(found.size, math.radians(degrees))
            found.units["angle"] = "°"
        if sources := found.all("u_diameter"):
            u = of_values(found, sources, table["diameter"])
            table["u_diameter"] = found.need(sources[0], u, ~np.isnan(table["diameter"]))
        sides.append((source, table))
    return stacked(found, "diameter", sides)
