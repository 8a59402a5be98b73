"""The pressure calculator: the inputs that each kind of record sets."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from pgnb.laboratory import MassSet, PistonCylinder, Site
from pgnb_widgets._model.fields import tidy
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._panels.pressure.inputs import CORRELATED
from pgnb_widgets._panels.pressure.pieces import with_ticks

_WITH_U = ("distortion", "quadratic_distortion", "expansion", "submerged_volume", "piston_mass", "piston_density")
_OIL = ("oil_density", "surface_tension")
_PLAIN = ("area", *CORRELATED, "area_dof", "reference_temperature", "fluid", "oil_bulk_modulus")
_MARKS = ("marked_gravity", "marked_temperature", "marked_air_density", "marked_accuracy")


def _values(record: Any, names: Iterable[str]) -> dict[str, Any]:
    return {name: getattr(record, name) for name in names}


def _with_u(names: Iterable[str]) -> list[str]:
    return [key for name in names for key in (name, f"u_{name}")]


def _share(u: float | None, value: float | None) -> float | None:
    return None if u is None or not value else tidy(u / value)


def of_piston(record: PistonCylinder) -> dict[str, Any]:
    return _values(record, (*_PLAIN, *_with_u(_WITH_U + _OIL))) | {
        "u_area": _share(record.u_area, record.area),
        "piston_kind": {None: "set", True: "conventional", False: "true"}[record.conventional],
        "area_origin": "",
    }


def of_site(record: Site) -> dict[str, Any]:
    """Air that the record does not state is left as it is, since it is usually the day's reading."""
    air = _values(record, _with_u(record.given("air_pressure", "air_temperature", "humidity")))
    if record.gravity is not None or not record.given("latitude", "altitude"):
        u = _share(record.u_gravity, record.gravity)
        return {"gravity_from": "entered", "gravity": record.gravity, "u_gravity": u, **air}
    u = None if record.missing() else _share(*record.local_gravity()[::-1])
    return {"gravity_from": "estimated", "u_estimated_gravity": u, **_values(record, ("latitude", "altitude")), **air}


def of_mass_set(record: MassSet, present: Rows | None, new_are_ticked: bool) -> dict[str, Any]:
    """`present` is the table whose ticks are to be kept, if any. Pieces that the record does not use are left out."""
    layout, table = record.layout or "mass_set", None
    if record.pieces:
        used = np.array(record.pieces.get("used", [True] * len(record.pieces["name"])), bool)
        columns = {name: np.array(cells)[used].tolist() for name, cells in record.pieces.items() if name != "used"}
        table = Rows(layout, columns, f"record “{record.name or 'unnamed'}”" + " (simulated data)" * record.simulated)
    if table and present and "used" in present:
        before = dict(zip(_identities(present), present.used, strict=True))
        table = with_ticks(
            table, [row for row, key in enumerate(_identities(table)) if before.get(key, new_are_ticked)]
        )
    values = {"weights": "marked" if record.marked else "masses", layout: table}
    values |= _values(record, _with_u(["mass_density"]))
    if record.marked:
        return values | _values(record, _MARKS)
    return values | _values(record, ("conventional", "mass_correlation")) | {"u_mass": record.relative_u_mass}


def _identities(table: Rows) -> list[tuple[str, int]]:
    """Each piece's name, and how many of that name have come so far."""
    seen, found = Counter[str](), []
    for name in table["name"]:
        seen[name] += 1
        found.append((name, seen[name]))
    return found
