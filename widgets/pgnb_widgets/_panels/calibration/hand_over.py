"""The area calibration: what it gives to the pressure calculator, whose inputs have the same names."""

import math
from dataclasses import replace
from typing import Any

from pgnb import calibration
from pgnb.laboratory import PistonCylinder
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.inputs import OWN, Origin
from pgnb_widgets._panels.calibration import records, rules
from pgnb_widgets._panels.calibration.reduction import AIR, PAIRS, Of
from pgnb_widgets._panels.calibration.views import CalibrationViews
from pgnb_widgets._panels.pressure.computation import RESTS_ON

_Values = dict[str, tuple[Any, Origin]]
_MASSES = ("mass_set", "conventional", "mass_density", "u_mass_density", "u_mass", "mass_correlation")
_SITE = ("gravity", "u_gravity", *AIR, *(f"u_{name}" for name in AIR))
_CONDITIONS = ("mode", "u_temperature", "u_residual_pressure")


def hand_over(source: Document[CalibrationViews], target: Document[Any]) -> None:
    """What is assumed here is assumed there. So is whatever the calculator knows of a piston and this does not."""
    case = source.current()
    values = _in_use(case) | _from_tables(case) | _fitted(case)
    with target.batch():
        if case.own:
            target.open(replace(target.state, preset=OWN))
        target.set("area_origin", "")
        _drop(target, "piston_cylinder")
        if rules.loaded(case):
            target.set("weights", "masses")
        if rules.named(case):
            target.set("pieces", "")  # they were of another set
        filled = set[str]()
        for name in ("mass_set_record", "site") if rules.loaded(case) else ():
            record = case.stated(case.fields[name]).get(name)
            if record or name == "site" or rules.floated(case):
                _drop(target, name)
            if record:
                target.set(name, record)
                filled |= target.filled_by(name, record).keys()
        for name in (*records.OF_GAUGE, *_MASSES * rules.floated(case)):
            if name in target.fields and name not in filled and target.now.given(target.fields[name]):
                target.set(name, target.value(name), "example")
        for name, (value, origin) in values.items():
            if name in target.fields and not (origin == "record" and name in filled):
                _give(target, name, value, "example" if origin == "example" else "file")
                if name == "gravity":
                    target.set("gravity_from", "entered", "file")
        target.set("calibrated_piston", records.gauge_as_used(case), "file")
        target.set("calibrated_masses", records.masses_as_used(case), "file")
        piston = case.stated(Of.piston_cylinder).get("piston_cylinder")
        target.set("subject", case.subject or (f"{piston.name} {piston.serial}".strip() if piston else ""))
        target.set("area_origin", _origin(source), "file")


def _drop(target: Document[Any], name: str) -> None:
    """Take away a record, with the values that it gave."""
    if record := target.value(name):
        given = [key for key in target.filled_by(name, record) if target.state.origins[key] == "record"]
        target.set(name, None)
        for key in given:
            target.set(key, None, "file")


def _give(target: Document[Any], name: str, value: Any, origin: Origin) -> None:
    if value is not None:
        target.set(name, value, origin)
    elif name not in (*_SITE, *_CONDITIONS) or target.state.origins[name] == "example":
        target.set(name, None, "file")


def _in_use(case: CalibrationViews) -> _Values:
    """The inputs of the gauge and its site. An example's zero uncertainty says nothing, and is left out."""
    found: _Values = {}
    for name in (*records.OF_GAUGE, *_MASSES, *_SITE, *_CONDITIONS):
        item, origin = case.fields[name], case.state.origins[name]
        value = getattr(case, name) if case.given(item) else None
        unknown = value is None and rules.from_areas(case)
        if case.uses(item) and not unknown and not (origin == "example" and name.startswith("u_") and not value):
            found[name] = (value, origin)
    return found


def _from_tables(case: CalibrationViews) -> _Values:
    """What the method and the tables say in place of inputs. The air is the mean of the rows'."""
    origin, rows = case.state.origins[case.table], case.rows
    if case.method == "manometer":
        return {"mode": ("absolute", origin), "conventional": (False, origin)} | {
            "fluid": (case.gas, case.state.origins["gas"])
        }
    found: _Values = {}
    if rules.piston_apart(rules.GAUGE)(case):
        kind = case.stated(Of.piston_conventional).get("piston_conventional")
        found["piston_kind"] = ({None: "set", True: "conventional", False: "true"}[kind], "file")
    if rules.named(case):
        found |= {
            name: (value, case.state.origins["mass_set"]) for name, value in records.shared(case.mass_set).items()
        }
    if not rules.in_air(case):
        return found
    means = {name: float(rows[name][rows.used].mean()) for name in (*AIR, "air_density", "temperature") if name in rows}
    found |= {name: (_short(means[name]), origin) for name in AIR if name in means}
    if "air_density" in means:  # the calculator takes the state of the air, so find one that has this density
        temperature = found.setdefault("air_temperature", (round(means["temperature"], 2), "example"))[0]
        humidity = found.setdefault("humidity", (0.5, "example"))[0]
        pressure = calibration.air_pressure_for(means["air_density"], temperature, humidity)
        found["air_pressure"] = (_short(pressure), origin)
    return found


def _short(value: float, digits: int = 6) -> float:
    """With no more digits than a field has room for."""
    return float(f"{value:.{digits}g}")


def _fitted(case: CalibrationViews) -> _Values:
    fit = case.result
    values = {"area": fit.area.n, "u_area": fit.area.s / fit.area.n}
    values["area_dof"] = PistonCylinder.from_fit(fit).area_dof or math.inf
    for name in ("distortion", "quadratic_distortion"):
        values |= {name: getattr(fit, name).n, f"u_{name}": getattr(fit, name).s}
    values |= {name: fit.correlations[pair] for name, pair in PAIRS.items()}
    origin = case.state.origins[case.table]
    return {name: (_short(value, 10 if name == "area" else 8), origin) for name, value in values.items()}


def _origin(source: Document[CalibrationViews]) -> str:
    case = source.current()
    text = case.origin + " (simulated data)" * (case.simulated and not case.rows.is_simulated)
    assumed = "; ".join(map(source.title_of, source.assumed))
    return text + RESTS_ON + assumed if assumed else text
