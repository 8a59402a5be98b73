"""The bench's paperwork as tables and sentences: certificates, the sheet and the notebook."""

import math
from typing import Any

from pgnb import bench, gases
from pgnb.bench import Bench
from pgnb.tables import SHOWN
from pgnb_widgets._model.content import Sheet, concise, fixed, show

MM_PER_MINUTE = 1e-3 / 60
_COLUMNS: dict[str, tuple[str, str | float, int]] = {  # heading, the unit's size or name, and decimals
    "reference_pieces": ("Reference", "", 0),
    "reference_trim": ("Trim (g)", "g", 2),
    "reference_temperature": ("t (°C)", "°C", 2),
    "pieces": ("Pieces", "", 0),
    "trim": ("Trim (g)", "g", 2),
    "temperature": ("t (°C)", "°C", 2),
    "reading": ("Dial (bar)", "bar", 1),
    "pressure": ("p (MPa)", "MPa", 3),
    "control_pressure": ("Jacket (MPa)", "MPa", 2),
    "fall_rate": ("Fall (mm/min)", MM_PER_MINUTE, 4),
    "capacitance": ("C (pF)", "pF", 0),
}
_FIGURES = {
    "head": ("Reference level above the far instrument", "mm"),
    "piston_diameter": ("Piston's diameter", "mm"),
    "b_p": ("Piston's distortion, of its area", "ppm/MPa"),
    "d": ("Jacket coefficient d", "ppm/MPa"),
    "length": ("Length of engagement", "mm"),
    "stray": ("Stray capacitance", "pF"),
    "piston_distortion": ("Piston's distortion, of its radius", "ppm/MPa"),
}
_OF_A_PISTON = {
    "area": ("Area A₀ at 20 °C", "mm²"),
    "distortion": ("Distortion b₁", "ppm/MPa"),
    "expansion": ("Expansion α", "ppm/K"),
}


def _cell(value: Any, unit: str | float, places: int) -> str:
    if isinstance(value, str):
        return value
    return fixed(SHOWN[unit].from_si(value) if isinstance(unit, str) else value / unit, places)


def sheet(made: Bench) -> Sheet:
    columns = {name: cells for name, cells in made.sheet.items() if name in _COLUMNS}
    cells = [[_cell(value, *_COLUMNS[name][1:]) for value in own] for name, own in columns.items()]
    headings = ["Unknown" if name == "pieces" and made.task == "cross_float" else _COLUMNS[name][0] for name in columns]
    return Sheet("", headings, list(zip(*cells, strict=True)))


def certificates(made: Bench) -> list[Sheet]:
    papers, found = made.certificates, []

    def stated(record: Any, name: str, unit: str) -> str:
        return concise(getattr(record, name), getattr(record, f"u_{name}"), unit)

    for piston, masses, fall in zip(papers.pistons, papers.mass_sets, papers.natural_falls, strict=True):
        rows = [
            (label, stated(piston, name, unit)) for name, (label, unit) in _OF_A_PISTON.items() if piston.given(name)
        ]
        at = f"Natural fall at {papers.full_scale / 2e6:g} MPa" + ", jacket empty" * ("d" in papers.figures)
        rows += [(f"{at} (it is proportional to pressure)", f"{fall / MM_PER_MINUTE:.2f} mm/min")]
        rows += [("After a minute, a spin keeps", "over half its speed"), ("Range", show(papers.full_scale, "MPa", 2))]
        found.append(Sheet("", (f"{piston.name} (simulated)", ""), rows))
        pieces = masses.pieces or {}
        listed = zip(pieces["name"], pieces["mass"], pieces["u_mass"], strict=True)
        rows = [(name + " and carrier" * (name == "Piston"), concise(m, u, "kg")) for name, m, u in listed]
        rows.append(("Density", stated(masses, "mass_density", "kg/m³")))
        found.append(Sheet("", (f"{masses.name} (simulated)", "Conventional mass"), rows))
    rows = [("Gravity", stated(papers.site, "gravity", "m/s²"))]
    wanted = [name for name in papers.figures if name != "head" or "head" in bench.faults_of(made.task)]
    rows += [(_FIGURES[name][0], concise(*papers.figures[name], _FIGURES[name][1])) for name in wanted]
    if (first := papers.pistons[0]).fluid == "oil":
        rows += [("Oil's density", stated(first, "oil_density", "kg/m³"))]
        rows += [("Oil's surface tension", stated(first, "surface_tension", "N/m"))]
        rows += [("Oil's bulk modulus", show(first.oil_bulk_modulus or 0, "GPa", 2))]
    else:
        rows += [("Mean diameter, from the area", show(2 * math.sqrt((first.area or 0) / math.pi), "mm", 7))]
        rise = fixed(float(gases.permittivity("N2", pressure=1e6)) - 1, 5)
        rows += [
            ("Gas", "nitrogen"),
            ("Its relative permittivity, at the gap's mean absolute pressure", f"1 + {rise} p/MPa"),
        ]
    if papers.device:
        rows += [("Dial's tolerance, of its span", show(papers.device.tolerance_span or 0, "%", 1))]
        rows += [("Dial's resolution", show(papers.device.resolution or 0, "bar", 1))]
    labels = {"temperature": ("pistons' thermometers", "K"), "air_pressure": ("barometer", "hPa")}
    labels |= {"air_temperature": ("room's thermometer", "K"), "humidity": ("hygrometer", "%")}
    rows += [(f"u of the {label}", show(papers.u[name], unit, 2)) for name, (label, unit) in labels.items()]
    return [*found, Sheet("", ("Job sheet (simulated)", ""), rows)]


def timings(made: Bench) -> list[str]:
    """The last few, newest first."""
    said, names = [], ("reference ", "unknown ") if made.task == "cross_float" else ("",)
    for timing in made.timings[:-4:-1]:
        lasted = f"{(timing.end.tick - timing.start.tick) / 10:.0f} s, valve {'open' if timing.rig.valve else 'shut'}"
        if timing.spoilt:
            said.append(f"{lasted}: no fall rate, since {timing.spoilt}.")
            continue
        rates = [
            f"{name}{fixed(timing.rate(made.world, side).shown / MM_PER_MINUTE, 3)}" for side, name in enumerate(names)
        ]
        said.append(f"{lasted}: {', '.join(rates)} mm/min of fall.")
    return said


def done(made: Bench) -> str:
    """What the last action came to, if the drawing does not show it."""
    _, action, *arguments = made.log[-1]
    where = f"{abs(made.head) * 1e3:.0f} mm {'above' if made.head >= 0 else 'below'}"
    return {
        "tighten": "The fittings are tight.",
        "clean": "The piston is clean, and warm from your hands.",
        "bleed": "The line is bled.",
        "unblock": "The far instrument stands where the job sheet says.",
        "exchange": f"{arguments and arguments[0]} has been fetched from the set's own box.",
        "weigh": "The scale's readings are listed under “Checks and remedies”.",
        "rule": f"The rule puts the reference level {where} the far instrument. Later readings use this height.",
    }.get(action, "")


def weighings(made: Bench) -> Sheet:
    sets = [one.pieces or {} for one in made.certificates.mass_sets]
    stated = {name: mass for pieces in sets for name, mass in zip(pieces["name"], pieces["mass"], strict=True)}
    rows = [(name, fixed(mass * 1e3, 2), fixed(stated[name] * 1e3, 2)) for name, mass in made.weighings.items()]
    return Sheet("", ("Piece", "Scale (g)", "Certificate (g)"), rows)


def diagnosis(made: Bench, name: str) -> tuple[bool, str]:
    """Whether it is right, and why."""
    if name == bench.SOUND:
        if not made.faults:
            return True, "Right: this bench came with no fault."
        return (
            False,
            "Not so: this bench came with a fault. Check the level, both thermometers, the pump's first strokes,"
            " the spin, the fall, the pieces and the height.",
        )
    fault = bench.EXPLAINED[name]
    if name in made.faults:
        return True, f"Right: {name}. {fault.symptom} {fault.cause} Remedy: {fault.remedy[0].lower()}{fault.remedy[1:]}"
    return False, f"Not “{name}”. That would show like this: {fault.symptom[0].lower()}{fault.symptom[1:]}"
