"""The bench's paperwork as tables and sentences: certificates, the sheet, the notebook and the revealed truth."""

from typing import Any, NamedTuple

from pgnb import bench, checks
from pgnb.bench import Bench
from pgnb.tables import SHOWN
from pgnb_widgets._model.content import Bars, Sheet, concise, fixed, number, show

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
    "b_p": ("Piston's distortion b_p, of its area", "ppm/MPa"),
    "d": ("Jacket coefficient d", "ppm/MPa"),
    "length": ("Length of engagement", "mm"),
    "stray": ("Stray capacitance", "pF"),
    "piston_distortion": ("Piston's distortion b_p, of its radius", "ppm/MPa"),
}
_OF_A_PISTON = {
    "area": ("Area A₀ at 20 °C", "mm²"),
    "distortion": ("Distortion b₁", "ppm/MPa"),
    "expansion": ("Expansion α", "ppm/K"),
}
_CAUSES = {
    "certificates": "Certificates",
    "noise": "Noise and resolution",
    "method": "The method's own bias",
    "handling": "Your handling",
    "working": "Your working",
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
        at = f"Natural fall at {papers.full_scale / 2e6:g} MPa, in proportion to p"
        rows += [(at + ", jacket empty" * ("d" in papers.figures), f"{fall / MM_PER_MINUTE:.2f} mm/min")]
        rows += [("A spin lasts", "several minutes"), ("Range", show(papers.full_scale, "MPa", 2))]
        found.append(Sheet("", (piston.name, ""), rows))
        pieces = masses.pieces or {}
        listed = zip(pieces["name"], pieces["mass"], pieces["u_mass"], strict=True)
        rows = [(name + " and carrier" * (name == "Piston"), concise(m, u, "kg")) for name, m, u in listed]
        rows.append(("Density", stated(masses, "mass_density", "kg/m³")))
        found.append(Sheet("", (masses.name, "Conventional mass"), rows))
    rows = [("Gravity", stated(papers.site, "gravity", "m/s²"))]
    wanted = [name for name in papers.figures if name != "head" or "head" in bench.faults_of(made.task)]
    rows += [(_FIGURES[name][0], concise(*papers.figures[name], _FIGURES[name][1])) for name in wanted]
    if (first := papers.pistons[0]).fluid == "oil":
        rows += [("Oil's density", stated(first, "oil_density", "kg/m³"))]
        rows += [("Oil's surface tension", stated(first, "surface_tension", "N/m"))]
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
            "Not so: this bench came with a fault. Look at the level, both thermometers, the spin and the fall.",
        )
    fault = bench.EXPLAINED[name]
    if name in made.faults:
        return True, f"Right: {name}. {fault.symptom} {fault.cause} Remedy: {fault.remedy[0].lower()}{fault.remedy[1:]}"
    return False, f"Not “{name}”. That would show like this: {fault.symptom[0].lower()}{fault.symptom[1:]}"


class Truth(NamedTuple):
    passed: bool
    verdict: str
    figures: list[tuple[str, str]]
    causes: Bars
    notes: list[str]


def truth(made: Bench) -> Truth | None:
    if not (found := made.revealed):
        return None
    task = bench.TASKS[made.task]
    size, error = SHOWN[task.unit].factor, found.normalised_error
    places = max(2 - int(f"{min(found.expanded, found.sheet_expanded) / size:e}".partition("e")[2]), 0)
    places = min(places, 12)
    in_ppm = made.task in ("pressure", "cross_float", "heydemann_welch")

    def amount(value: float, sign: bool = True) -> str:
        if in_ppm:
            return f"{fixed(value / found.truth * 1e6, 1, sign=sign)} ppm" if found.truth > 1e-9 else "—"
        return f"{fixed(value / size, places, sign=sign)} {task.unit}"

    figures = (
        [
            (
                "You stated",
                f"({fixed(found.value / size, places - 1)} ± {number(found.expanded / size, 2)}) {task.unit}",
            ),
            ("Simulated truth", f"{fixed(found.truth / size, places)} {task.unit}"),
            ("Error", f"{amount(found.value - found.truth)}, where U is {amount(found.expanded, False)}"),
        ]
        if places
        else [("You stated", number(found.value / size, 6)), ("Simulated truth", number(found.truth / size, 6))]
    )
    labels = _CAUSES | ({"handling": "Your handling, and faults"} if found.faults_left else {})
    causes = Bars(
        "Where the error came from", [(labels[n], 0.0, x, amount(x)) for n, x in found.causes.items()], task.unit
    )
    passed = abs(error) <= 1
    verdict = f"Eₙ = {fixed(error, 2)}: " + (
        "the truth lies within your U." if passed else "the truth lies outside your U."
    )
    return Truth(passed, verdict, figures, causes, _notes(made, amount(found.sheet_expanded, False)))


def _notes(made: Bench, proper: str) -> list[str]:
    found = made.revealed
    assert found
    notes, mine = [], abs(found.causes["handling"]) + abs(found.causes["working"])
    if not 0.7 < found.expanded / found.sheet_expanded < 1.5:
        wide = " A U that is too wide passes, but says little." * (found.expanded > found.sheet_expanded)
        notes.append(f"Your sheet and certificates give U = {proper}.{wide}")
    elif abs(found.normalised_error) > 1 and mine < 0.2 * found.expanded:
        notes.append("You did nothing wrong. A 95 % interval misses one time in twenty, and this was that time.")
    if abs(found.causes["working"]) > 0.2 * found.sheet_expanded:
        notes.append("Your working is your result less the one that your sheet and certificates give.")
    for name in made.faults:
        left = "It was still there when you read." if name in found.faults_left else "It did not reach your readings."
        notes.append(f"Fault: {name}. {bench.EXPLAINED[name].cause} {left}")
    remarks = [(text, place) for place, row in enumerate(made.rows, 1) for text in row.remarks]
    for text in dict.fromkeys(text for text, _ in remarks):
        rows = [str(place) for said, place in remarks if said == text]
        notes.append(f"Row{'s' * (len(rows) > 1)} {', '.join(rows)}: {text}")
    if made.task == "capacitance":
        with checks.collect_warnings():
            line = bench.gap_line(made.certificates, made.sheet)
        notes.append(
            f"The sheet also gives b₁ = {concise(line.b1, line.u_b1, 'ppm/MPa')}, where the truth is"
            f" {show(made.world['distortion'], 'ppm/MPa', 3)}. Even in careful hands it comes out high: capacitance"
            " averages the gap along its length, and the area does not."
        )
    return notes + bench.skipped(made)
