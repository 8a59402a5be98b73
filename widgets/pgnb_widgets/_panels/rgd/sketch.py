"""The explorer of area from dimensions: its drawing of the shaped gap, and of the gas in it."""

import numpy as np

from pgnb import Array, geometry
from pgnb_widgets._model.apparatus import Wall, pointer, section
from pgnb_widgets._model.content import fixed, number, show
from pgnb_widgets._model.sketch import Shape, Sketch, dots, enlargement, label, outline
from pgnb_widgets._panels.rgd.computation import RGDCase
from pgnb_widgets._panels.rgd.inputs import RGDInputs

_AXIS, _RADIUS, _ROOM, _OUTSIDE, _WORDS = 110, 42, 52, 108, 228
_BOTTOM, _TOP = 156, 20


def _sampled(part: geometry.Profile) -> tuple[Array, Array]:
    position = np.linspace(part.position[0], part.position[-1], 21 if np.ptp(part.radius) else 2)
    return position, np.interp(position, part.position, part.radius)


def _molecules(y: Array, piston: Array, bore: Array, pressure: Array) -> Shape:
    """As many in each stretch as it holds gas; their total grows only with the logarithm of the pressure."""
    amount = pressure * (bore - piston)
    held = np.append(0, np.cumsum((amount[1:] + amount[:-1]) * -np.diff(y)))
    count = int(np.clip(14 * np.log10(pressure[0]) * np.mean(bore - piston) / 24, 6, 80))
    order = np.arange(count)
    height = np.interp((order + 0.5) / count * held[-1], held, y)
    inner, outer = (np.interp(-height, -y, wall) for wall in (piston, bore))
    across = inner + (outer - inner) * (0.12 + 0.76 * (order // 2 * 0.618 % 1))
    return dots((_AXIS + across * (-1) ** order).tolist(), height.tolist(), "molecules")


def sketch(case: RGDCase) -> Sketch:
    r = case.result
    (along, piston), (length, bore) = _sampled(case.parts["piston"]), _sampled(case.parts["cylinder"])
    along, mean = along + case.height, float(piston.mean())
    usual = RGDInputs.piston_radius.default or mean
    base = usual if abs(mean - usual) < 2.5e-6 else mean  # it stays put while the piston's slider moves
    size = max(bore.max() - base, 1.8 * (base - piston.min()))
    factor = enlargement(size * _RADIUS / base, _ROOM, 2000)
    low, high = min(along[0], length[0]), max(along[-1], length[-1])
    rise = min(120 / np.ptp(length), (_BOTTOM - _TOP) / (high - low))

    def wall(position: Array, radius: Array) -> Wall:
        return Wall(_BOTTOM - (position - low) * rise, _RADIUS * (1 + factor * (radius / base - 1)))

    gas = wall(r.position, r.piston_radius)
    fade = np.interp(np.linspace(length[0], length[-1], 7), r.position, r.pressure / r.pressure[0]).tolist()
    cylinder = wall(length, bore)
    shapes = section(_AXIS, wall(along, piston), cylinder, _OUTSIDE, "gas", fade=fade)
    outer = wall(r.position, r.cylinder_radius).radius
    shapes.append(_molecules(gas.y, gas.radius, outer, r.pressure))
    if case.anchor is not case:
        earlier = wall(*_sampled(case.anchor.parts["cylinder"]))
        if earlier.radius.min() > 0 and earlier.radius.max() < _OUTSIDE:
            shapes.append(outline("was", _AXIS + earlier.radius, earlier.y, "baseline", closed=False))
    inlet, outlet = (show(float(gap), "nm") for gap in (r.cylinder_radius - r.piston_radius)[[0, -1]])
    above = show(case.outlet, "kPa", 6) if case.outlet else "vacuum"
    below = show(case.conditions["inlet_pressure"], "kPa", 6)
    middle = _AXIS + (gas.radius + outer) / 2
    shapes += [
        label(_AXIS, float(gas.y.mean()), "piston", "ink middle"),
        *pointer(middle[-1], min(gas.y[-1] + 4, 56), _WORDS, f"Outlet gap {outlet}", f"to {above}"),
        label(_WORDS, 92, f"Bore R {fixed(case.bore * 1e3, 5)} mm"),
        label(_WORDS, 107, f"Piston r {fixed(mean * 1e3, 5)} mm"),
        *pointer(middle[0], max(gas.y[0] - 8, 126), _WORDS, f"Inlet gap {inlet}", f"{case.gas} at {below} abs."),
    ]
    words = (
        f"The piston in its bore, in section. The gap is {inlet} at the inlet below and {outlet} at the outlet above."
        f" The gas thins from {below} to {above}."
    )
    return Sketch(shapes, words, f"Gap and form × {number(factor, 6)} against the radius. Dots are gas.")
