"""Effective area and mass flow for one shape of gap."""

import math
from copy import copy
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from pgnb import _checks as check
from pgnb._checks import Array, InputError, Quantity
from pgnb._result import Result, unit
from pgnb.geometry import checked_gap
from pgnb.rgd import _flow
from pgnb.rgd._coefficient import FLOWS, check_accommodation, check_pressures, viscosity_and_speed

_OPENING = 3e-12  # per pascal: the gap of a carbide gauge opens by about this share of its radius (Bowers and Olson)


@dataclass(frozen=True, eq=False)
class Solution(Result):
    """The area, the flow, and the profiles along the gap.

    `terms` are A₁ (the ends), A₂ (drag) and A₃ (the piston's flanks), whose sum is `area`. `fall_rate` is the
    speed at which the piston sinks to make up `mass_flow`. With an array of pressures, `pressure` and
    `rarefaction` (δ) have a row for each.
    """

    area: Quantity = unit("m²")
    terms: tuple[Quantity, Quantity, Quantity] = unit("m²")
    mass_flow: Quantity = unit("kg/s")
    fall_rate: Quantity = unit("m/s")
    position: Array = unit("m")
    piston_radius: Array = unit("m")
    cylinder_radius: Array = unit("m")
    pressure: Array = unit("Pa")
    rarefaction: Array = unit("")
    flow: str = unit("", default="rarefied")
    accommodation: Quantity = unit("", default=0.9)


def solve(
    *,
    position: ArrayLike,
    piston_radius: ArrayLike,
    cylinder_radius: ArrayLike,
    inlet_pressure: ArrayLike,
    outlet_pressure: ArrayLike,
    gas: str = "N2",
    temperature: float = 296.15,
    accommodation: float = 0.9,
    viscosity: float | None = None,
    flow: str = "rarefied",
) -> Solution:
    """The mean of π r R along the gap, weighted by the pressure drop, within 0.02 ppm for any profile.

    Radii are linear between positions and the inlet is at the lowest. Pressures are absolute, and arrays of them
    give arrays. The gas is ideal and the parts are rigid; a warning says when either stops being fair. `flow` chooses
    the G of `poiseuille_coefficient`: the paper's fit ("rarefied"), "kinetic" or "viscous".

    >>> straight = {"position": [0, 0.04], "piston_radius": 10.33561e-3, "cylinder_radius": 10.338e-3}
    >>> round(solve(**straight, inlet_pressure=1e5, outlet_pressure=0).area * 1e6, 5)
    335.67772
    """
    x, r, bore = checked_gap(position, piston_radius, cylinder_radius)
    nodes = _flow.mesh(x, r, bore)
    r, gap = np.interp(nodes, x, r)[:, None], np.interp(nodes, x, bore - r)[:, None]
    cases = Cases(inlet_pressure, outlet_pressure, gas, temperature, accommodation, viscosity, flow)
    square, drag = r * r, r * gap
    fraction, flux = cases.run(nodes, r, gap, _tolerance(square + drag))
    cases.check_rigid(r, gap)
    drop = cases.inlet - cases.outlet

    flank, ends = _flow.change(fraction, square), cases.outlet / drop * (square[-1] - square[0])
    dragged = drag[0] + _flow.change(fraction, drag)
    terms = (square[0] - ends, dragged, flank + ends)
    mass_flow = 2 * math.pi * flux / cases.speed
    pressure = cases.outlet + fraction * drop
    return Solution(
        cases.shaped(math.pi * (square[0] + flank + dragged)),
        tuple(cases.shaped(math.pi * term) for term in terms),
        cases.shaped(mass_flow),
        cases.shaped(mass_flow * cases.speed**2 / (2 * cases.inlet * math.pi * square[0])),
        nodes,
        r[:, 0],
        (r + gap)[:, 0],
        cases.shaped(pressure.T),
        cases.shaped((pressure * gap / cases.eta_v).T),
        flow,
        accommodation,
    )


def _tolerance(product: Array) -> float:
    """The change in the pressure's shape that moves the area by 0.002 ppm at most, given r R along the gap."""
    return 2e-9 / max(float(((product.max(axis=0) - product.min(axis=0)) / product[0]).max()), 1e-4)


class Cases:
    """The conditions of the flow: checked, broadcast together and flattened."""

    def __init__(
        self,
        inlet_pressure: Quantity,
        outlet_pressure: Quantity,
        gas: str = "N2",
        temperature: Quantity = 296.15,
        accommodation: Quantity = 0.9,
        viscosity: Quantity | None = None,
        flow: str = "rarefied",
    ) -> None:
        check.one_of("flow", flow, FLOWS)
        check_pressures(inlet_pressure, outlet_pressure)
        self.viscosity, speed = viscosity_and_speed(gas, temperature, viscosity)
        check_accommodation(accommodation)
        given = (inlet_pressure, outlet_pressure, self.viscosity * speed, accommodation, speed)
        self.flow, self.shape = flow, np.broadcast(*given).shape
        table = np.empty((len(given), *self.shape))
        for row, value in enumerate(given):
            table[row] = value
        self.table = table.reshape(len(given), -1)
        self.inlet, self.outlet, self.eta_v, self.accommodation, self.speed = self.table
        if not len(self.inlet):
            raise InputError("There are no pressures to solve for.")

    def varied(self, accommodation: Array, viscosity: Array) -> Self:
        """This one case at many values of α and η, which the caller has checked."""
        other = copy(self)
        other.shape, other.viscosity, other.table = viscosity.shape, viscosity, self.table.repeat(len(viscosity), 1)
        other.table[2:4] = viscosity * self.speed, accommodation
        other.inlet, other.outlet, other.eta_v, other.accommodation, other.speed = other.table
        return other

    def check_rigid(self, r: Array, gap: Array) -> None:
        if _OPENING * r[0, 0] * (self.inlet - self.outlet).max() > 0.1 * gap.min():
            check.warn("Rigid parts are no longer a fair model: this pressure would open the gap by a tenth or more.")

    def run(self, nodes: Array, r: Array, gap: Array, tolerance: float) -> tuple[Array, Array]:
        return _flow.pressure_fall(nodes, r, gap, self.table[:4], self.flow, tolerance)

    def areas(self, nodes: Array, r: Array, gap: Array, margin: float = 1.0) -> Array:
        """A `margin` converges further, so that small differences between cases are sound."""
        product = r * (r + gap)
        return math.pi * (product[0] + _flow.change(self.run(nodes, r, gap, _tolerance(product) / margin)[0], product))

    def shaped(self, values: Array) -> Quantity:
        values = values.reshape(self.shape + values.shape[1:])
        return values if values.ndim else float(values)
