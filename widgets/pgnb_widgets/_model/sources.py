"""Gives the core an input's uncertainty with its sources, so that a panel's result is correlated as a script's is.

An input has its record's sources for as long as its value and uncertainty are the record's.
"""

import math
from collections.abc import Mapping
from typing import Any, TypeVar

from pgnb import checks, gum, laboratory
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.fields import Field
from pgnb_widgets._model.record_field import HoldsRecord, Record
from pgnb_widgets._model.rows import Rows

R = TypeVar("R", bound=laboratory.Record)
FITTED = ("area", "distortion", "quadratic_distortion")
OF_THE_FIT = ("r_area_distortion", "r_area_quadratic", "r_distortion_quadratic", "area_dof")


class HandedOver(HoldsRecord[R]):
    """A record that another panel made of its result, for the sources of the inputs that it set. It is never shown."""

    def __init__(self, label: str, kind: type[R]) -> None:
        super().__init__(label, None, "It came with a calibration.", optional=True, added=True, when=lambda _: False)
        self.kind = kind


def _agree(a: float | None, b: float | None, digits: int = 7) -> bool:
    """As far as a field shows them. A blank counts as zero."""
    return math.isclose(a or 0.0, b or 0.0, rel_tol=10.0**-digits)


def _states(record: Any, quantity: str, value: float | None, u: float, fit: Mapping[str, float]) -> bool:
    own_value, own_u = record.statement(quantity)[:2]
    if quantity == "gravity" and not record.missing():
        own_value, own_u = record.local_gravity()
    if quantity in FITTED:
        dof = fit.get("area_dof", math.inf)
        pairs = (_agree(getattr(record, name), fit.get(name)) for name in OF_THE_FIT[:3])
        if not (all(pairs) and _agree(record.area_dof or math.inf, dof)):
            return False
    if own_value is None and quantity != "mass":
        return False
    return bool(u) and _agree(own_u, u) and _agree(own_value, value, 9 if quantity == "area" else 7)


class Sources:
    """The records of one instrument that a case has, in order of preference. `fit` has the inputs `OF_THE_FIT`."""

    def __init__(self, case: Case[Any], *fields: Field[Any], fit: Mapping[str, float] | None = None) -> None:
        self._case, self._fit = case, fit or {}
        in_use = [item for item in fields if not isinstance(item, Record) or case.uses(item)]
        self.records: dict[str, Any] = {item.name: case.read(item) for item in in_use if case.given(item)}

    def _call(self, name: str, function: Any, *arguments: Any) -> Any:
        """It is a line of the script only if the result needs it, and not if a tab does."""
        case = self._case
        wanted = not hasattr(case, "result") and all(step.name != name for step in case.steps)
        return (case.step if wanted else case.cached)(name, function, *arguments)

    def stating(self, quantity: str, value: float | None, u: float) -> str | None:
        """The name of the first record that states this value with this standard uncertainty."""
        found = (name for name, one in self.records.items() if _states(one, quantity, value, u, self._fit))
        return next(found, None)

    def number(self, quantity: str, value: float | None, u: float) -> Any:
        """The quantity with its sources, or None if no record has it so."""
        if name := self.stating(quantity, value, u):
            return self._call(f"{name}_{quantity}", self.records[name].ufloat, quantity)
        for record in self.records.values():
            if quantity == "area" and record.kept_error(quantity) and _agree(record.area, value, 4):
                checks.warn(
                    "The area, its uncertainty or its correlations differ from those of its calibration. U now takes"
                    " the area as independent of the masses and all else that the calibration used."
                )
        return None

    def error(self, quantity: str, value: float | None, u: float) -> Any:
        """What to give the core for the standard uncertainty `u`."""
        found = self.number(quantity, value, u)
        return u if found is None else found

    def plain(self, quantity: str, value: float | None, u: float) -> float | None:
        """The record's own `u` as a plain number, which remembers its sources; or None."""
        name = self.stating(quantity, value, u)
        return (
            self._call(f"{name}_u_{quantity}", self.records[name].uncertainties, quantity)[quantity] if name else None
        )

    def own_rows(self, name: str | None) -> dict[str, gum.Input]:
        record = self.records.get(name or "")
        return dict(self._call(f"{name}_rows", record.own_rows)) if record and record.extra else {}

    def of_piston(self, given: Mapping[str, Any], role: str = "") -> dict[str, Any]:
        """The uncertainty of the piston's mass, with its source, for the other arguments of a `loading.Masses`."""
        if not (u := given.get("u_piston_mass")):
            return {}
        mass = given.get("piston_mass")
        return {"u_piston_mass": self.plain("piston_mass", mass, u) or typed(f"{role}piston's mass", u, mass)}

    def of_set(self, table: Rows, given: Mapping[str, Any]) -> dict[str, Any]:
        """What makes a table of pieces the same set in every panel: its record, or else its contents."""
        sizes = "marked_pressure" if table.layout == "marked_weights" else "mass"
        listed = list(zip(table["name"], table[sizes].tolist(), strict=True))
        for record in self.records.values():
            pieces = record.pieces or {}
            known = set(zip(pieces.get("name", ()), pieces.get(sizes, ()), strict=False))
            if 2 * sum(piece in known for piece in listed) > len(listed):  # a cell may have been typed over
                found: dict[str, Any] = {"stated_in": tuple(record.origin)}
                for quantity, name in record.quantities().items() if record.sources else ():
                    value = record.statement(quantity)[0]
                    found |= {name: u} if (u := self.plain(quantity, value, given.get(name, 0.0))) else {}
                return found
        contents = gum.id_of(table["name"], table[sizes], table.get("u_mass", 0.0))
        return {"stated_in": (contents, f"mass set ({table.origin.removesuffix(', edited')})")}


def typed(words: str, u: float, *values: float | None, dof: float = math.inf) -> float:
    """For a value whose digits tell it from any other, such as an area: typed again, it is the same source."""
    if not u:
        return u
    origin = gum.Origin(gum.id_of(words, [f"{value or 0.0:.9e}" for value in values]), f"{words}, as typed")
    return gum.Traced.of(u, {gum.stated_source(origin, "", dof=dof): 1.0}, dof=dof)


def like(record: laboratory.Record, quantity: str, u: float) -> float:
    """An uncertainty that is in proportion to one of a record's, with that one's sources."""
    own = record.uncertainties(quantity).get(quantity)
    return gum.Traced.of(u, own.mix) if isinstance(own, gum.Traced) else u
