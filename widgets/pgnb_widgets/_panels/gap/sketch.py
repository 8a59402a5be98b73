"""The gap calculator: its drawing of the piston and cylinder as a capacitor, with the bridge."""

import numpy as np

from pgnb import geometry
from pgnb_widgets._model.apparatus import Wall, screen, section, straight
from pgnb_widgets._model.content import number, show
from pgnb_widgets._model.sketch import Sketch, disc, enlargement, label, path, round_down
from pgnb_widgets._panels.gap.computation import GapCase
from pgnb_widgets._panels.gap.inputs import CENTRING, HEIGHT

_AXIS, _MIDDLE, _ROOM = 112, 90, 34


def sketch(case: GapCase, shaped: geometry.Profile | None) -> Sketch:
    """`shaped` is the bore of the tab "Piston height", while that is shown."""
    gap, moved = case.result.gap, case.view == CENTRING
    bore_length = float(np.ptp(shaped.position)) if shaped else case.length
    size = max(case.diameter, bore_length)
    scale = 2200 if 0.008 <= size <= 0.0605 else round_down(130 / size)
    widest = float(shaped.radius.max()) - case.diameter / 2 if shaped else gap
    factor = enlargement(widest * scale, _ROOM, 5000)
    radius, half, width = case.diameter / 2 * scale, case.length / 2 * scale, gap * scale * factor
    bore, centre = straight(_MIDDLE + half, _MIDDLE - half, radius + width), float(_MIDDLE)
    if shaped:
        along = np.linspace(0, bore_length, 21)
        clearance = np.interp(along, shaped.position - shaped.position[0], shaped.radius) - case.diameter / 2
        bore = Wall(_MIDDLE + (bore_length / 2 - along) * scale, radius + clearance * scale * factor)
        centre -= case.height * (bore_length - case.length) / 2 * scale
    offset, outside = -width * case.eccentricity * moved, min(max(radius + _ROOM + 14, 66), _AXIS - 2)
    shapes = section(_AXIS, straight(centre + half, centre - half, radius), bore, outside, "gas", offset=offset)
    levels = np.arange(centre - half + 4, centre + half - 2, 9)
    field = "".join(
        f"M{_AXIS + offset + side * radius:.1f} {y:.0f}H{_AXIS + side * wall:.1f}"
        for y, wall in zip(levels, np.interp(-levels, -bore.y, bore.radius), strict=True)
        for side in (-1, 1)
    )
    plate, edge, low = float(bore.y[-1]) - 12, _AXIS + outside, min(_MIDDLE + half - 4, 104)
    total, stray, h = show(case.taken["capacitance"], "pF", 7), show(case.taken["stray"], "pF", 6), show(gap, "nm")
    what_if = moved or case.view == HEIGHT
    shapes += [
        path("tick", field, "field"),
        path("wire", f"M{_AXIS + offset + 46:.0f} {plate:.0f}H228V12H372V36M{edge:.0f} {low:.0f}H372V78"),
        path("line", f"M240 12V53m-8 0h16m-16 6h16m-8 0V{low:.0f}"),
        disc("brass", edge, low, 3),
        *screen(262, 36, 134, "Bridge, as read" if what_if else "Bridge, C_T", total),
        label(246, low - 5, f"stray {stray}", "soft"),
        label(236, 128, f"Gap h {h}"),
        label(236, 144, f"Length L {show(case.length, 'mm', 6)}"),
        label(236, 160, f"Diameter D {show(case.diameter, 'mm', 6)}"),
    ]
    off = f", {show(abs(case.eccentricity), '%', 6)} off centre" * moved
    words = f"The piston in its cylinder{off}, as a capacitor with a gap of {h}. A bridge between them reads {total}."
    return Sketch(shapes, words, f"Gap × {number(factor, 6)}, crossed by the electric field. L and D to scale.")
