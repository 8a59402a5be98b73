"""What “Reveal” says."""

import math
from typing import NamedTuple

from pgnb import bench, checks
from pgnb.bench import Bench, Revealed
from pgnb.tables import SHOWN
from pgnb_widgets._model.content import Bars, concise, fixed, number, show

_CAUSES = {
    "certificates": "Certificates",
    "noise": "Noise and resolution",
    "method": "The method's own bias",
    "handling": "Your handling",
    "working": "Your working",
}


class Truth(NamedTuple):
    """`tone` is "good" only if the truth lies within a U of the right size, and the goal was met."""

    tone: str
    verdict: str
    figures: list[tuple[str, str]]
    causes: Bars
    notes: list[str]


def _level(made: Bench, value: float, u: float, more: int = 0) -> str:
    """To the place of the second digit of `u`."""
    size = SHOWN[bench.TASKS[made.task].unit].factor
    return fixed(value / size, min(max(1 + more - math.floor(math.log10(u / size)), 0), 12))


def _amount(made: Bench, found: Revealed, value: float, *, sign: bool = True) -> str:
    share = value / found.truth if found.truth > 1e-9 else math.inf
    if made.task in ("device", "capacitance") or abs(share) > 10:
        return f"{'+' * (sign and value > 0)}{_level(made, value, found.sheet_expanded)} {bench.TASKS[made.task].unit}"
    return f"{fixed(share * 1e6, 1, sign=sign)} ppm" if abs(share) < 1e-3 else f"{number(share * 100, sign=sign)} %"


def truth(made: Bench) -> Truth | None:
    if not (found := made.revealed):
        return None
    unit, error, u = bench.TASKS[made.task].unit, found.normalised_error, found.expanded
    figures = [
        ("You stated", f"({_level(made, found.value, u)} ± {_level(made, u, u)}) {unit}"),
        ("Simulated truth", f"{_level(made, found.truth, min(u, found.sheet_expanded), 1)} {unit}"),
        ("Your error", _amount(made, found, found.value - found.truth)),
        ("Your U", _amount(made, found, u, sign=False)),
    ]
    buts = ["that U is far too wide"] * (u > 3 * found.sheet_expanded)
    if made.task == "pressure":
        miss = found.truth / made.world.target - 1
        figures.append(("From the target", f"{number(miss * 100, 2, sign=True)} %"))
        buts += ["the target was missed"] * (abs(miss) > bench.CLOSE_ENOUGH)
    labels = _CAUSES | ({"handling": "Your handling, and faults"} if found.faults_left else {})
    rows = [(labels[name], 0.0, size, _amount(made, found, size)) for name, size in found.causes.items()]
    within = abs(error) <= 1
    figures.insert(4, ("Eₙ, the error ÷ U", fixed(error, 2)))
    verdict = f"The truth lies {'within' if within else 'outside'} your U"
    verdict += f", but {' and '.join(buts)}." if within and buts else "."
    tone = "error" if not within else "warning" if buts else "good"
    return Truth(tone, verdict, figures, Bars("Where the error came from", rows, unit), _notes(made, found))


def _notes(made: Bench, found: Revealed) -> list[str]:
    proper = _amount(made, found, found.sheet_expanded, sign=False)
    proper += ", the least that two series may state" * (made.task == "device" and found.sheet_expanded == 3e4)
    notes, mine = [], abs(found.causes["handling"]) + abs(found.causes["working"])
    if not 0.7 < found.expanded / found.sheet_expanded < 1.5:
        wide = " A U that is too wide passes, but says little." * (found.expanded > found.sheet_expanded)
        notes.append(f"Your sheet and certificates give U = {proper}.{wide}")
    elif abs(found.normalised_error) > 1 and mine < 0.2 * found.expanded:
        notes.append("You did nothing wrong. A 95 % interval misses one time in twenty, and this was that time.")
    if abs(found.causes["working"]) > 0.2 * found.sheet_expanded:
        notes.append("Your result differs from the one that your sheet gives. Compare it with the panel's.")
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
