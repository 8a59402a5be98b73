"""Opening a bench sheet in the matching panel, with the certificates as records."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from pgnb import InputError, bench, checks
from pgnb.bench import Bench
from pgnb.laboratory import Laboratory
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.inputs import OWN
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.shelf import Shelf

PANEL_OF = {
    "pressure": "pressure",
    "device": "device",
    "cross_float": "calibration",
    "heydemann_welch": "hw",
    "capacitance": "gap",
}
_ORIGIN = "the virtual bench's sheet (simulated data)"
Inputs = dict[str, Any]


def _with_u(made: Bench, *names: str) -> Inputs:
    figures = made.certificates.figures
    return {key: figures[name][place] for name in names for place, key in enumerate((name, f"u_{name}"))}


def _conditions(made: Bench) -> Inputs:
    papers = made.certificates
    u = {f"u_{name}": papers.u[name] for name in ("temperature", *bench.AIR)}
    return {"mode": "gauge", **u, **_with_u(made, "head")}


def _day(made: Bench) -> Inputs:
    """The air and the head of the last row, or else as they are now."""
    head = made.sheet["head"][-1] if made.rows else made.head
    return {**made.air, "head": head}


def _balance(made: Bench) -> Inputs:
    papers = made.certificates
    return {"piston_cylinder": papers.pistons[-1], "mass_set_record": papers.mass_sets[-1], "site": papers.site}


def _rows(made: Bench, layout: str, *names: str, **more: Any) -> Rows:
    return Rows(layout, {name: made.sheet.get(name, []) for name in names} | more, _ORIGIN)


def _given(made: Bench) -> Inputs:
    """What the certificates and the job sheet give."""
    papers = made.certificates
    if made.task == "pressure":
        return _balance(made) | _conditions(made) | {"target_unit": "MPa", "trim_step": 1e-5, "u_mass": 0.0}
    if made.task == "device":
        balance = {"reference_from": "balance", **_balance(made), **_conditions(made), "no_pieces": "vented"}
        return {"device": papers.device, **balance}
    if made.task == "cross_float":
        reference = {"reference_piston": papers.pistons[0], "reference_mass_set_record": papers.mass_sets[0]}
        return reference | _balance(made) | _conditions(made) | {"pressure_unit": "MPa"}
    if made.task == "heydemann_welch":
        gauge, d = papers.pistons[0], papers.figures["d"]
        found = {"gauge": gauge, "design": "jacket", "d_from": "adopted", "adopted_d": d.value, "u_adopted_d": d.u}
        found |= {"temperature": gauge.reference_temperature, "u_temperature": 0.0, "working_unit": "MPa"}
        return found | _with_u(made, "piston_diameter", "b_p") | bench.STATED_AT
    u = {f"u_{name}": size for name, size in vars(bench.bridge_uncertainties(papers)).items() if name != "diameter"}
    known = {name: papers.figures[name].value for name in ("stray", "length", "piston_distortion")}
    return {"gauge": papers.pistons[0], **known, **u, "ambient_pressure": made.air["air_pressure"]}


def _target(made: Bench) -> Inputs:
    now = {**made.air, "head": made.head, "temperature": made.look().pistons[0].temperature}
    return now | {"load_from": "target", "target": made.world.target}


def _of_pressure(made: Bench) -> Inputs:
    if not made.rows:
        return _target(made)
    last = {name: made.sheet[name][-1] for name in ("pieces", "trim", "temperature")}
    return _day(made) | {"load_from": "pieces", **last}


def _of_device(made: Bench) -> Inputs:
    rows = _rows(made, "device_readings", "pieces", "trim", "temperature", "reading", unit=["Pa"] * len(made.rows))
    found = _day(made) | {"readings": rows, "temperature": made.look().pistons[0].temperature}
    with suppress(InputError), checks.collect_warnings():
        found["point"] = str(bench.dial_calibration(made.certificates, made.sheet)[1] + 1) if made.rows else ""
    return {name: value for name, value in found.items() if name != "point" or value}


def _of_cross_float(made: Bench) -> Inputs:
    names = [side + name for side in ("reference_", "") for name in ("pieces", "trim", "temperature")]
    return _day(made) | {"bench_sheet": _rows(made, "bench_sheet", *names)}


_READINGS: dict[str, Callable[[Bench], Inputs]] = {
    "pressure": _of_pressure,
    "device": _of_device,
    "cross_float": _of_cross_float,
    "heydemann_welch": lambda made: {
        "fall_rates": _rows(made, "fall_rates", "pressure", "control_pressure", "fall_rate")
    },
    "capacitance": lambda made: {
        "readings": _rows(made, "capacitances", "pressure", "capacitance"),
        "reading": "highest",
    },
}


def _enter(document: Document[Any], inputs: Inputs) -> None:
    with document.batch():
        for name, value in inputs.items():
            document.set(name, value, "file")


def put_sheet(made: Bench, document: Document[Any]) -> None:
    """Bring a panel up to date with the sheet. All else that the user has set in it stays."""
    _enter(document, _READINGS[made.task](made))


def put_target(made: Bench, document: Document[Any]) -> None:
    """Have the pressure calculator choose the load."""
    _enter(document, _target(made))


def document_for(made: Bench, kind: type[Document[Any]]) -> Document[Any]:
    """A document with a shelf of its own, so that simulated records never mix with the user's."""
    shelf = Shelf()
    shelf.restore(Laboratory(made.certificates.records))
    document = kind(shelf)
    with document.batch(undoable=False):
        document.reset(OWN)
        _enter(document, _given(made) | {"subject": f"Virtual bench, gauge {made.seed} (simulated)"})
        put_sheet(made, document)
    return document
