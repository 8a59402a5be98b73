"""The Heydemann-Welch fitter: its drawing of the control pressure as it closes the gap."""

from pgnb_widgets._model.apparatus import fluid_style, pointer, section, straight
from pgnb_widgets._model.content import number, show
from pgnb_widgets._model.sketch import Sketch, box, label, path, round_down
from pgnb_widgets._panels.hw.computation import HWCase
from pgnb_widgets._panels.hw.inputs import HWInputs

_AXIS, _RADIUS, _ROOM, _OUTSIDE, _WORDS = 110, 38, 40, 90, 228
_BOTTOM, _TOP = 146, 34


def _arrows(tail: float, tip: float) -> str:
    """From one radius to another, on both sides."""
    barb = 4 if tip < tail else -4
    return "".join(
        f"M{_AXIS + side * tail:.0f} {y}H{_AXIS + side * tip:.1f}m{side * barb} -3l{-side * barb} 3l{side * barb} 3"
        for y in (64, 90, 116)
        for side in (-1, 1)
    )


def sketch(case: HWCase) -> Sketch:
    r, jacket = case.result, case.design == "jacket"
    relaxed, *ends = (
        float(r.curves(pressure=p, control_pressure=0.0)["gap"]) for p in (case.pressure, 0.0, case.fit.loads[-1])
    )
    scale = _RADIUS / case.assembly.radius
    factor = round_down(_ROOM / (max(relaxed, *ends, r.gap) * scale))
    gap, wide = r.gap * scale * factor, max(relaxed, 0) * scale * factor
    piston, bore = (_RADIUS, _RADIUS + gap) if jacket else (_RADIUS + wide - gap, _RADIUS + wide)
    fluid = fluid_style(case.gas) if case.given(HWInputs.gas) else "fluid"
    shapes = section(_AXIS, straight(_BOTTOM + 6, _TOP - 8, piston), straight(_BOTTOM, _TOP, bore), _OUTSIDE, fluid)
    if jacket:
        for x, rim in ((_AXIS - 108, _AXIS - 104), (_AXIS + _OUTSIDE, _AXIS + _OUTSIDE)):
            shapes += [box("dark", x, 44, 18, 92, corner=2), box("jacket", rim, 49, 14, 82, "jacket")]
        pushing, was, source = _arrows(103, 91), _RADIUS + wide, _AXIS + 98
    else:
        hollow = piston - 12
        shapes.append(box("jacket", _AXIS - hollow, 44, 2 * hollow, 92, "hollow", 6))
        pushing, was, source = _arrows(hollow - 16, hollow - 1), _RADIUS, _AXIS + 8
    if case.control_pressure > 0:
        shapes.append(path("tick", pushing, "arrows"))
        shapes.append(path("was", f"M{_AXIS - was:.1f} {_TOP}V{_BOTTOM}M{_AXIS + was:.1f} {_TOP}V{_BOTTOM}"))
    closing = r.closing_line(case.pressure)
    control, closes = show(case.control_pressure, case.unit, 6), show(closing, case.closing_unit, 3)
    share, h = min(max(case.control_pressure / closing, 0), 1) if closing > 0 else 0, show(r.gap, "nm", 3)
    where = "in the jacket" if jacket else "inside the piston"
    shapes += [
        *pointer(_AXIS + (piston + bore) / 2, 39, _WORDS, f"Clearance h {h}"),
        *pointer(source, 77, _WORDS, f"P_j {control}", where),
        box("line", _WORDS, 104, 164, 8, corner=2),
        box("jacket", _WORDS, 104, 164 * share, 8, "control", 2),
        label(_WORDS + 164, 127, f"closed at P_z {closes}", "soft end"),
        *pointer(_AXIS + 70, 156, _WORDS, f"P {show(case.pressure, case.unit, 6)}"),
    ]
    words = (
        f"The piston in its cylinder, in section. A control pressure of {control} {where} leaves a clearance of {h},"
        f" which would close at {closes}."
    )
    dashes = " Dashes: the wall at no control pressure." * (case.control_pressure > 0)
    return Sketch(shapes, words, f"Gap × {number(factor, 6)}.{dashes}")
