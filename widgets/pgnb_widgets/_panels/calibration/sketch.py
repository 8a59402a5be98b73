"""The area calibration: its drawing of the gauge, and of what it is compared with."""

import math

from pgnb_widgets._model.apparatus import balance, fluid_style, head, pipe
from pgnb_widgets._model.content import show
from pgnb_widgets._model.sketch import Shape, Sketch, box, label, path
from pgnb_widgets._panels.calibration import rules
from pgnb_widgets._panels.calibration.computation import CalibrationCase

_LEFT, _RIGHT, _LEVEL, _REACH, _LINE = 64, 334, 112, 14, 154


def _load(share: float) -> list[float]:
    return [max(8 * share, 1.5)] * 4


def _manometer(level: float) -> list[Shape]:
    """The gas presses the right column down to `level`; the left one stands under a vacuum."""
    return [
        path("pipe wide", "M40 22V134q0 10 10 10h28q10 0 10 -10V40"),
        path("bore wide", "M40 24V134q0 10 10 10h28q10 0 10 -10V40"),
        path("flow wide mercury", f"M40 48V134q0 10 10 10h28q10 0 10 -10V{level:.1f}", "manometer"),
        *pipe(f"M88 42V34H126V{_LINE}H{_RIGHT}V{_LINE - 44}", "gas"),
        path("flow wide gas", f"M88 38V{level:.1f}"),
        path("line", "M22 48V124" + "".join(f"M22 {y}h6" for y in range(48, 125, 19))),
        label(40, 15, "vacuum", "soft middle"),
    ]


def sketch(case: CalibrationCase) -> Sketch:
    area, top = case.result.area.n, show(case.top, case.unit, 4)
    found = f"A₀ {show(area, 'mm²', 6)}"
    if case.method == "areas":
        rows = "".join(f"M34 {y}h32m12 0h40" for y in range(62, 130, 13))
        shapes = [box("face", 22, 24, 108, 114, "table", 3), label(44, 46, "p", "ink"), label(92, 46, "A", "ink")]
        shapes += [path("tick", rows), path("wire", "M150 84H250m-8 -5l8 5l-8 5"), label(200, 74, "fit", "middle")]
        shapes += balance(_RIGHT, _LEVEL, "fluid", _load(1), vacuum=False, name="gauge")
        shapes += [label(76, 156, f"Areas up to {top}", "middle"), label(396, 156, f"Gauge, {found}", "end")]
        return Sketch(shapes, f"A table of areas up to {top} gives the gauge's {found}.", "Not to scale.", 164)
    floated = rules.floated(case)
    rise = _REACH * math.tanh(case.head / 0.3) * (1 if floated else -1)
    left, right = _LEVEL - rise, _LEVEL + rise
    if floated:
        fluid, vacuum, largest = fluid_style(case.fluid), case.mode == "absolute", max(area, case.reference_area)
        shapes = pipe(f"M{_LEFT} {left:.1f}V{_LINE}H{_RIGHT}V{right:.1f}", fluid)
        for name, x, level, size in (("reference", _LEFT, left, case.reference_area), ("gauge", _RIGHT, right, area)):
            radius = max(12 * math.sqrt(size / largest), 1.5)
            shapes += balance(x, level, fluid, _load(size / largest), vacuum=vacuum, radius=radius, name=name)
        other, medium = f"Reference, {show(case.reference_area, 'mm²', 6)}", case.fluid
    else:
        shapes = [*_manometer(left), *balance(_RIGHT, right, "gas", _load(1), vacuum=True, radius=10, name="gauge")]
        other, medium = "Manometer", case.gas
    height = show(case.head, "mm", 6)
    shapes += [
        *head(199, left, right, _LEFT + 30, _RIGHT - 28),
        label(199, min(left, right) - 7, f"h {height}", "middle"),
        label(199, 40, medium, "middle"),
        label(199, 55, f"up to {top}", "soft middle"),
        label(2, 173, other),
        label(396, 173, f"Gauge, {found}", "end"),
    ]
    against = "floats against a reference balance" if floated else "stands under a bell jar, joined to a manometer"
    words = f"The gauge {against}, in {medium} up to {top}. The height difference is {height}."
    scale = "Not to scale." + " The wider piston bears the greater load." * floated
    return Sketch(shapes, words, scale, 178)
