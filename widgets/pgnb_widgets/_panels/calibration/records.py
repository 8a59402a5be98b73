"""The area calibration: the inputs that a record gives, and the record that a result makes."""

from collections.abc import Mapping
from typing import Any

from pgnb.laboratory import MassSet, PistonCylinder, Site
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.new_records import refuse_assumed, still_needed
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._panels.calibration.reduction import AIR, OIL, PAIRS, PISTON, Of, prefixed
from pgnb_widgets._panels.calibration.rules import GAUGE, REFERENCE
from pgnb_widgets._panels.calibration.views import CalibrationViews

_EITHER = ("expansion", "u_expansion", "submerged_volume", "u_submerged_volume", *PISTON)
_FITTED = ("area", "distortion", "u_distortion", "quadratic_distortion", "u_quadratic_distortion", *PAIRS, "area_dof")
_OF_OIL = (*OIL, *(f"u_{name}" for name in OIL), "oil_bulk_modulus")
OF_GAUGE = ("reference_temperature", *_EITHER, "fluid", *_OF_OIL)
"""The inputs that belong in the record of the gauge under test."""


def _field(name: str) -> str:
    return "conventional" if name == "piston_conventional" else name


def filled_by(name: str, record: Any, reference: PistonCylinder | None) -> dict[str, Any]:
    """The inputs that the record picked in `name` sets. The fluid is as the `reference` has it, if it does."""
    side = REFERENCE if name.startswith(REFERENCE) else GAUGE
    if isinstance(record, Site):
        return _of_site(record)
    if isinstance(record, MassSet):
        return {prefixed(side, key): value for key, value in _of_mass_set(record).items()}
    found = {prefixed(side, key): getattr(record, _field(key)) for key in _EITHER + _FITTED * bool(side)}
    if side:
        u = record.u_area / record.area if record.area and record.u_area is not None else None
        return (
            found | _of_fluid(record) | {"reference_area_temperature": record.reference_temperature, "u_reference": u}
        )
    taken = _of_fluid(reference) if reference else {}
    found |= {key: value for key, value in _of_fluid(record).items() if key not in taken}
    gas = {"gas": record.fluid} if record.fluid not in (None, "oil") else {}
    return found | gas | {"reference_temperature": record.reference_temperature}


def _of_fluid(piston: PistonCylinder) -> dict[str, Any]:
    """Two records may give these, so neither blanks what it lacks."""
    found = piston.given("fluid", *OIL, "oil_bulk_modulus")
    return found | {f"u_{name}": getattr(piston, f"u_{name}") for name in OIL if name in found}


def shared(pieces: Mapping[str, Any]) -> dict[str, Any]:
    """The kind and density of a total load, where all the pieces of a set have the same."""
    columns = {"conventional": ("conventional", bool), "mass_density": ("density", float)}
    found = {name: set(map(kind, pieces.get(column, ()))) for name, (column, kind) in columns.items()}
    return {name: values.pop() for name, values in found.items() if len(values) == 1}


def _of_mass_set(record: MassSet) -> dict[str, Any]:
    pieces = {} if record.marked else record.pieces or {}
    origin = f"the {record.title}" + " (simulated data)" * record.simulated
    names = ("conventional", "mass_density", "u_mass_density", "mass_correlation")
    found = {name: getattr(record, name) for name in names} | shared(pieces)
    return found | {"mass_set": Rows("mass_set", pieces, origin) if pieces else None, "u_mass": record.relative_u_mass}


def _of_site(site: Site) -> dict[str, Any]:
    gravity, u = (None, None) if site.missing() else site.local_gravity()
    air = {name: getattr(site, name) for one in site.given(*AIR) for name in (one, f"u_{one}")}
    return {"gravity": gravity, "u_gravity": u / gravity if gravity and u is not None else None, **air}


def with_sources(case: CalibrationViews, base: PistonCylinder | None, values: dict[str, Any]) -> dict[str, Any]:
    """The gauge's values, where those that its earlier record lacks are the sources that they were in the fit."""
    found = case.of_piston(GAUGE).of_piston(values)
    rows = case.result.budget().inputs
    found |= {f"u_{name}": rows[name] for name in ("expansion", "submerged_volume", *OIL) if name in rows}
    found = {key: u for key, u in found.items() if values.get(key)}
    held = {key for key in found if base and base.statement(key[2:]) == (values.get(key[2:]), values[key])}
    return values | {key: u for key, u in found.items() if key not in held}


def gauge_as_used(case: CalibrationViews) -> PistonCylinder:
    """The result as a record that is in no laboratory, for its sources."""
    stated = case.stated(*(case.fields[name] for name in OF_GAUGE))
    picked = case.stated(Of.piston_cylinder).get("piston_cylinder")
    values = {_field(name): value for name, value in stated.items()} | {"date": case.measured_on}
    values |= {} if picked else {"name": case.subject[:200]}
    return PistonCylinder.from_fit(case.result, base=picked, **with_sources(case, picked, values))


def masses_as_used(case: CalibrationViews) -> MassSet | None:
    """The same for loads that were given as totals."""
    rows: Mapping[str, Any] = case.result.budget().inputs
    if "mass" not in rows:
        return None
    density = case.stated(Of.mass_density).get("mass_density")
    return MassSet(relative_u_mass=rows["mass"], mass_density=density, u_mass_density=rows.get("mass_density"))


def save(document: Document[CalibrationViews]) -> str:
    """Put the result among the laboratory's records, and say what was done."""
    case = document.current()
    simulated = case.simulated or not case.own
    if not simulated:
        refuse_assumed(document)
    picked = document.value("piston_cylinder")
    base = picked if picked and picked.simulated == simulated else None
    stated = case.stated(*(case.fields[name] for name in OF_GAUGE))
    values = {_field(name): stated.get(name) for name in OF_GAUGE if case.uses(case.fields[name])}
    for name in base.given("fluid", *OIL, "oil_bulk_modulus") if base else ():
        if case.state.origins[name] == "record":  # perhaps the reference's, which is no reason to change the gauge's
            values = {key: value for key, value in values.items() if key not in (name, f"u_{name}")}
    values |= {"fluid": case.gas} if case.method == "manometer" else {}
    values |= {"simulated": simulated, "date": case.measured_on}
    if not base:
        wanted = (picked and picked.name) or case.subject or f"Gauge of {case.origin}"
        wanted = wanted[:200] + " (simulated)" * (simulated and "simulated" not in wanted)
        names = [wanted, *(f"{wanted} ({n + 2})" for n in range(len(document.shelf.laboratory.records)))]
        values["name"] = next(name for name in names if name not in document.shelf.laboratory)
    record = PistonCylinder.from_fit(case.result, base=base, **with_sources(case, base, values))
    document.shelf.put(record)
    said = f"The {record.title} now has this result" if base else f"This result is the new {record.title}"
    said += ", with its uncertainties, correlations and sources."
    if base and base.area is not None:
        said += " It replaces the earlier area and certificate; Undo on the Laboratory page brings them back."
    if simulated:
        said += " It is marked as simulated."
    if picked and not base:
        said += f" The {picked.title} is unchanged."
    left_out = [text for text in document.warnings if text.startswith("U leaves out")]
    said += " Its uncertainty is incomplete, here and wherever it is used: see the amber banner." * bool(left_out)
    return said + still_needed(record)
