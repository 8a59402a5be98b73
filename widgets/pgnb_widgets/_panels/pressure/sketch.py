"""The pressure calculator: its drawing of the loaded balance, and of the device that it feeds."""

import math

from pgnb_widgets._model.apparatus import balance, fluid_style, head, pipe, screen
from pgnb_widgets._model.content import show
from pgnb_widgets._model.sketch import Sketch, box, label
from pgnb_widgets._panels.pressure.computation import PressureCase

_AXIS, _LEVEL, _STACK, _REACH = 64, 104, 42, 44
_MOST_PIECES = 14


def _load(case: PressureCase) -> list[float]:
    """Each piece's thickness. The stack's height grows with the square root of the load, so that a small one shows."""
    if case.load_from == "total":
        height = _STACK * math.sqrt(case.result.mass / max(40, case.result.mass))
        return [6.0] * int(height // 6) + [height % 6]
    sizes = [abs(float(case.box.sizes[row])) for row in case.stack()]
    total = sum(sizes)
    if not total:
        return []
    height = _STACK * math.sqrt(total / max(float(case.box.sizes.sum()), total))
    sizes[_MOST_PIECES:] = [sum(sizes[_MOST_PIECES:])] * (len(sizes) > _MOST_PIECES)
    return [max(height * size / total, 1.0) for size in sizes]


def sketch(case: PressureCase) -> Sketch:
    r, fluid, vacuum = case.result, fluid_style(case.fluid), case.pressure_kind == "absolute"
    level, load = _LEVEL + _REACH * case.head / max(1.0, abs(case.head)), _load(case)
    amount = f"marked {case.in_unit(r.nominal, 6)}" if case.marked else show(r.mass, "kg", 6)
    outcome, height = case.headline.outcome, show(case.head, "mm", 6)
    pressure = f"{outcome.parts()[0]} {outcome.unit}" if outcome.uncertain else case.in_unit(r.pressure)
    around = "in a vacuum" if vacuum else "in air"
    shapes = [
        *pipe(f"M{_AXIS} {_LEVEL + 16}V166H244V{level:.1f}H260", fluid),
        *balance(_AXIS, _LEVEL, fluid, load, vacuum=vacuum),
        *head(146, _LEVEL, level, _AXIS + 8, 238),
        *screen(258, level - 21, 138, f"Device, p {case.pressure_kind}", pressure, "device"),
        label(130, 15, f"Load {amount}"),
        label(130, 30, f"{around}, piston at {show(case.temperature, '°C', 6)}", "soft"),
        label(152, min(level, _LEVEL) - 5, f"h {height}"),
        label(74, 156, case.fluid, "soft"),
    ]
    if not case.marked and case.load_from != "total" and case.added_trim:
        shapes.append(box("brass", _AXIS - 6, _LEVEL - 51 - sum(load), 12, 5, "trim", 1))
    side = "above" if case.head >= 0 else "below"
    words = (
        f"A pressure balance {around} with a load of {amount}, {show(abs(case.head), 'mm', 6)} {side} the device."
        f" Through {case.fluid} it gives {pressure} there."
    )
    return Sketch(shapes, words, "Not to scale: small loads are enlarged, and h stops at 1 m.")
