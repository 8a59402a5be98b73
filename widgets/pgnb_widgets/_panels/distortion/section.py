"""The distortion explorer: its drawing of the deformed parts, cut along their axis, with the inlet below.

Across, lengths are in piston radii; the gap, the form and all movements are enlarged. Upwards, the cylinder is 0 to 1.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from pgnb import Array, elasticity
from pgnb_widgets._model.content import GREEN, GREY, ORANGE, PINK, SKY, SLATE, STEEL, Plot, Series, number
from pgnb_widgets._panels.distortion.computation import DistortionCase
from pgnb_widgets._panels.distortion.inputs import RE_ENTRANT

_Y = (1 - np.cos(np.linspace(0, np.pi, 33))) / 2  # close together at the ends, where the walls bend most
_END, _FLOOR = 0.1, -0.18  # how far the piston stands out, and the bottom of the fluid
_BREAK = np.full((2, 1), np.nan)


class _Walls(NamedTuple):
    """The radii at `_Y`."""

    piston: Array
    bore: Array
    outside: Array


def _walls(case: DistortionCase, factor: float, load: float = 1.0) -> _Walls:
    """With a `load` of 0, as they stand without pressure."""
    r, radius = case.result, case.assembly.mean_radius
    along = (r.position - r.position[0]) / np.ptp(r.position)
    departures = (
        r.piston_radius - radius - (1 - load) * r.piston_displacement,
        r.cylinder_radius - radius - (1 - load) * r.cylinder_displacement,
        load * r.outer_displacement,
    )
    piston, bore, outside = (np.interp(_Y, along, values) * factor / radius for values in departures)
    return _Walls(1 + piston, 1 + bore, case.assembly.outer_radius / radius + outside)


def enlargement(case: DistortionCase) -> float:
    """A round factor that suits the full scale, so that a slider does not change it.

    A user's own gauge may work far below the full scale that is set. For it a fifth of that may do, and so on.
    """
    assembly, load, step = case.assembly, max(case.pressure, case.jacket), 5 if case.own else 200
    top = max(load, case.full_scale / step ** max(math.floor(math.log(case.full_scale / load, step)), 0))
    ratio, now, rest = assembly.outer_radius / assembly.mean_radius, _walls(case, 1), _walls(case, 1, 0)
    bore = (
        top / case.cylinder_modulus * elasticity.ring_strains(case.cylinder_poisson_ratio, ratio, bore=1, outside=0)[0]
    )
    inwards = max(0.6 * top / case.piston_modulus, 1 - now.piston.min(), 1 - rest.piston.min())
    outwards = max(bore + rest.bore.max() - 1, now.bore.max() - 1)
    most = min(0.6 / inwards, 0.6 * (ratio - 1) / outwards)
    power = 10.0 ** math.floor(math.log10(most))
    return power * max(step for step in (1, 2, 5) if step == 1 or step * power <= most)


def _path(*pieces: tuple[Any, Any]) -> Array:
    """Pieces of (x, y), joined as two rows."""
    blocks = [np.empty((2, np.broadcast(x, y).size)) for x, y in pieces]
    for block, (x, y) in zip(blocks, pieces, strict=True):
        block[0], block[1] = x, y
    return np.concatenate(blocks, axis=1)


def _mirrored(path: Array) -> Array:
    return path * [[-1], [1]]


def _piston(walls: _Walls) -> Array:
    side = _path((walls.piston[0], -_END), (walls.piston, _Y), (walls.piston[-1], 1 + _END))
    return np.hstack([side, _mirrored(side)[:, ::-1], side[:, :1]])


def _ring(walls: _Walls) -> Array:
    """The cylinder's right half."""
    return _path((walls.bore, _Y), (walls.outside[::-2], _Y[::-2]), (walls.bore[0], 0.0))


def _outline(walls: _Walls) -> Array:
    ring = _ring(walls)
    return np.hstack([ring, _BREAK, _mirrored(ring), _BREAK, _piston(walls)])


def _fluid(walls: _Walls, seal: float, around: float | None) -> Array:
    """Up the gap, and under the cylinder out to the `seal`; or on up its outside, as far out as `around`."""
    gap = ((0.0, -_END), (walls.piston[0], -_END), (walls.piston, _Y), (walls.bore[::-1], _Y[::-1]))
    if around:
        half = _path(*gap, (walls.outside[::4], _Y[::4]), (around, [1, _FLOOR]))
    else:
        half = _path(*gap, (min(max(seal, walls.bore[0]), walls.outside[0]), [0, _FLOOR]))
    return np.hstack([half, _mirrored(half)[:, ::-1]])


def _arrows(tail: float, tip: float) -> Array:
    barb = tip + (tail - tip) * 0.4
    x, y = [tail, tip, barb, tip, barb, np.nan], np.array([0, 0, 0.02, 0, -0.02, np.nan])
    right = _path(*((x, y + height) for height in np.linspace(0.1, 0.9, 5)))
    return np.hstack([right, _mirrored(right)])[:, :-1]


def section(case: DistortionCase) -> Plot:
    assembly, anchor = case.assembly, case.anchor
    factor = min(map(enlargement, dict.fromkeys((case, anchor))))
    walls, outer = _walls(case, factor), assembly.outer_radius / assembly.mean_radius
    edge = 1.25 * outer
    seal, ring = (assembly.seal_radius or 0.0) / assembly.mean_radius, _ring(walls)
    rest = _walls(case, factor, 0)
    ends = _path(([-edge, np.nan, edge], _FLOOR))  # lone points are not drawn, but hold the scale still
    unloaded = _path((rest.piston, _Y), (np.nan, np.nan), (rest.bore, _Y), (np.nan, np.nan), (outer, [0, 1]))

    def drawn(path: Array, label: str, colour: str, kind: str) -> Series:
        height = 2 * edge / (1 + _END - _FLOOR)  # a drawing has equal scales, and this one fills a square
        return Series(path[0], path[1] * height, label, colour, kind)

    fluid = ORANGE if case.fluid == "oil" else SKY
    series = [
        drawn(np.hstack([ring, _mirrored(ring)]), "cylinder", STEEL, "band"),
        drawn(_piston(walls), "piston", SLATE, "band"),
        drawn(_fluid(walls, seal, edge if case.design == RE_ENTRANT else None), case.fluid, fluid, "band"),
        drawn(_outline(walls), "", SLATE, "line"),
    ]
    if case.jacket:
        series.append(drawn(_arrows(edge, (edge + 2 * outer) / 3), "jacket", PINK, "line"))
    series.append(drawn(np.hstack([unloaded, _BREAK, ends]), "unloaded", GREEN, "dashes"))
    if anchor is not case:
        series.append(drawn(_mirrored(_ring(_walls(anchor, factor))), "baseline", GREY, "dashes"))
    return Plot(f"Section, inlet below: gap and movements × {number(factor, 6)}", "", "", series)
