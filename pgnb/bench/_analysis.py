"""From a bench sheet and certificates to a result, by the same calls as the matching panel makes."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from pgnb import _checks as check
from pgnb import capacitance, device, gum, heydemann_welch
from pgnb._checks import InputError
from pgnb.bench._certificates import Certificates
from pgnb.bench._sheet import VENTED
from pgnb.bench._tasks import STATED_AT
from pgnb.laboratory import Balance

AIR = ("air_pressure", "air_temperature", "humidity")
Sheet = Mapping[str, Sequence[Any]]


class Found(NamedTuple):
    """`at` is the pressure of a dial's point."""

    value: float
    expanded: float
    at: float = 0.0


def _balance(papers: Certificates) -> Balance:
    return Balance(piston=papers.pistons[0], mass_set=papers.mass_sets[0], site=papers.site)


def conditions(papers: Certificates, sheet: Mapping[str, Sequence[Any]]) -> dict[str, Any]:
    """The head and the air of the last row, with the uncertainties of these and of a piston's temperature."""
    u = {name: papers.u[name] for name in ("temperature", *AIR)} | {"head": papers.figures["head"].u}
    return {name: sheet[name][-1] for name in ("head", *AIR)} | {"u": u}


def _generated(papers: Certificates, sheet: Sheet, row: int) -> gum.Budget:
    load = {"trim": sheet["trim"][row], "temperature": sheet["temperature"][row]}
    return _balance(papers).generate(sheet["pieces"][row], **load, **conditions(papers, sheet)).budget


def _pressure(papers: Certificates, sheet: Sheet) -> Found:
    budget = _generated(papers, sheet, -1)
    return Found(budget.value, budget.expanded)


def dial_calibration(papers: Certificates, sheet: Sheet) -> tuple[device.Calibration, int]:
    """The calibration, and the index of the point whose deviation is to be stated."""
    assert papers.device and papers.device.resolution
    budgets = [None if name == VENTED else _generated(papers, sheet, row) for row, name in enumerate(sheet["pieces"])]
    applied: dict[str, Any] = {
        "reference": [b.value if b else 0.0 for b in budgets],
        "u_reference": [b or 0.0 for b in budgets],
    }
    table = device.arrange(reading=sheet["reading"], **applied)
    result = device.calibrate(
        reference=table.reference,
        readings=table.readings,
        u_reference=table.u_reference,
        resolution=papers.device.resolution,
        analogue=True,
        span=papers.device.span,
    )
    index = int(np.abs(result.reference - STATED_AT["pressure"]).argmin())
    if abs(result.reference[index] / STATED_AT["pressure"] - 1) > 0.05:
        raise InputError("The sheet has no point at 50 bar.")
    return result, index


def _device(papers: Certificates, sheet: Sheet) -> Found:
    result, index = dial_calibration(papers, sheet)
    return Found(result.deviation[index], result.stated_expanded[index], result.reference[index])


def _cross_float(papers: Certificates, sheet: Sheet) -> Found:
    given = conditions(papers, sheet)
    given["u"]["reference_temperature"] = papers.u["temperature"]
    rows = {name: cells for name, cells in sheet.items() if name not in given}
    areas = _balance(papers).cross_float(rows, piston=papers.pistons[1], mass_set=papers.mass_sets[1], **given)
    budget = areas.fit().coefficient("area")
    return Found(budget.value, budget.expanded)


def _heydemann_welch(papers: Certificates, sheet: Sheet) -> Found:
    gauge, known = papers.pistons[0], {name: gum.Input(*figure) for name, figure in papers.figures.items()}
    assert gauge.expansion and gauge.u_expansion and gauge.reference_temperature
    assembly = heydemann_welch.Assembly(
        design="jacket",
        piston_diameter=known["piston_diameter"],
        b_p=known["b_p"],
        expansion=gum.Input(gauge.expansion, gauge.u_expansion),
        temperature=gum.Input(gauge.reference_temperature, 0),
    )
    lines = heydemann_welch.fit(**sheet)
    if len(lines.loads) < 2:
        raise InputError("The sheet has one load. The closing pressure changes with the load, so it needs two or more.")
    at: dict[str, Any] = {**STATED_AT, "u_crevice": None}
    budget = heydemann_welch.characterise(fall_rates=lines, assembly=assembly, d=known["d"], **at).budget
    return Found(budget.value, budget.expanded)


def bridge_uncertainties(papers: Certificates) -> capacitance.Uncertainties:
    """As the certificates state them, and otherwise those of Bowers and Olson."""
    gauge, stray = papers.pistons[0], papers.figures["stray"]
    assert gauge.area and gauge.u_area
    shares = {"stray": stray.u / stray.value, "diameter": gauge.u_area / gauge.area / 2}
    return capacitance.Uncertainties(bridge=papers.u["bridge"], length=papers.figures["length"].u, **shares)


def _capacitor(papers: Certificates) -> dict[str, Any]:
    known = {name: papers.figures[name].value for name in ("stray", "length")}
    diameter = 2 * math.sqrt((papers.pistons[0].area or 0.0) / math.pi)
    return {**known, "diameter": diameter, "uncertainties": bridge_uncertainties(papers)}


def gap_line(papers: Certificates, sheet: Sheet) -> capacitance.Distortion:
    readings: dict[str, Any] = {name: sheet[name] for name in ("pressure", "capacitance")}
    known = {"piston_distortion": papers.figures["piston_distortion"].value, **_capacitor(papers)}
    return capacitance.distortion(**readings, **known, ambient_pressure=sheet["air_pressure"][-1])


def _capacitance(papers: Certificates, sheet: Sheet) -> Found:
    gap_line(papers, sheet)  # which refuses a sheet of one pressure
    row, ambient = int(np.argmax(sheet["pressure"])), sheet["air_pressure"][-1]
    ends = {"inlet_pressure": sheet["pressure"][row] + ambient, "outlet_pressure": ambient}
    budget = capacitance.measure(capacitance=sheet["capacitance"][row], **ends, **_capacitor(papers)).budget
    return Found(budget.value, budget.expanded)


_METHODS: dict[str, Callable[[Certificates, Sheet], Found]] = {
    "pressure": _pressure,
    "device": _device,
    "cross_float": _cross_float,
    "heydemann_welch": _heydemann_welch,
    "capacitance": _capacitance,
}


def analyse(task: str, papers: Certificates, sheet: Sheet) -> Found:
    if not sheet:
        raise InputError("The bench sheet has no readings yet.")
    with check.collect_warnings():
        return Found(*map(float, _METHODS[task](papers, sheet)))
