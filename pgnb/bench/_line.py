"""The fluid in two chambers that a valve joins, with a piston on either. docs/theory.md states the model.

A step is implicit: a chamber's amount of fluid rises with its pressure and with its piston's height, so each step is a
search along one rising function. An amount is a volume at ambient pressure.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from pgnb import liquids
from pgnb._checks import InputError

TRAVEL = 2e-3  # m, from the float mark to either stop
FREE_SPIN = 10.0  # rpm, above which a clean piston has no friction
COOLING = 600.0  # s, of a piston that has been handled
_OIL = liquids.NOMINAL_OIL
_OIL_EXPANSION = 7.5e-4  # 1/K
_OIL_HEATING = 1.27e-7  # K/Pa: β T/(ρ c), for c = 1.9 kJ/(kg K)
_GAS_HEATING = 8.0  # K for each factor of e in pressure: a tenth of the adiabatic rise, since the walls are close
_HIGHEST = 1e8  # Pa, for a trial of the search: far beyond it, warming would outweigh compression
_LOWEST = -5e4  # Pa, beyond the valve; on the pump's side the reservoir's check valve opens at zero


class Part(NamedTuple):
    """What changes in a chamber. `heat` is the fluid's temperature above the room's, and `warmth` the piston's."""

    amount: float
    pressure: float = 0.0
    height: float = -TRAVEL
    speed: float = 0.0
    heat: float = 0.0
    spin: float = 0.0
    warmth: float = 0.0


class Moment(NamedTuple):
    """`tick` is in tenths of a second, `flow` passes the valve, and `play` is the pressure that a dial remembers."""

    tick: int
    parts: tuple[Part, Part]
    flow: float = 0.0
    play: float = 0.0


@dataclass(frozen=True)
class Chamber:
    """`load` is the pressure that floats the piston at its mark, and `escape` the volume lost for each Pa and second.

    `friction` is the dead band's half-width, as a share of the load, at rest and while spinning. The spin falls by
    `drag` of itself, and by `rubbing`, each second.
    """

    volume: float
    escape: float = 0.0
    bubble: float = 0.0
    area: float = 0.0
    load: float = 0.0
    expansion: float = 0.0
    friction: tuple[float, float] = (0.0, 0.0)
    drag: float = 0.0
    rubbing: float = 0.0


def _root(
    function: Callable[[float], tuple[float, float]], x: float, tolerance: float, low: float, high: float
) -> float:
    """Of a rising function that gives its slope too: Newton's method, kept inside a bracket. The last call is at it."""
    for _ in range(200):
        value, slope = function(x)
        low, high = (low, x) if value > 0 else (x, high)
        better = x - value / slope
        if abs(better - x) <= tolerance or high - low <= tolerance:
            return x
        x = better if low < better < high else (low + high) / 2
    raise InputError("The bench's pressure did not converge.")


@dataclass(frozen=True)
class Line:
    """`column` is the weight of a metre of fluid at ambient pressure and `buoyancy` that of air; `drop` is the height
    of the first chamber's level above the second's. `conductance` is zero while the valve is shut."""

    chambers: tuple[Chamber, Chamber]
    oil: bool
    ambient: float
    column: float
    buoyancy: float
    drop: float
    pipe: float
    conductance: float
    vented: bool
    backlash: Callable[[float], float]

    @property
    def settling(self) -> float:
        """The time in which the fluid's heat falls by a factor of e."""
        return 20.0 if self.oil else 8.0

    def density(self, pressure: float) -> float:
        """Over that at ambient pressure."""
        return liquids.compressed(_OIL, pressure) / _OIL.density if self.oil else 1 + pressure / self.ambient

    def head(self, pressure: float) -> float:
        """The second chamber's pressure less the first's, at rest. A bubble takes the place of oil in the pipe."""
        hollow = self.chambers[1].bubble * self.ambient / (self.ambient + pressure) / self.pipe
        height = math.copysign(max(abs(self.drop) - hollow, 0.0), self.drop)
        return (self.column * self.density(pressure) - self.buoyancy) * height

    def carrying(self, chamber: Chamber, part: Part) -> float:
        """The pressure at the chamber's level that carries its piston, without friction."""
        load = chamber.load / (1 + chamber.expansion * part.warmth)
        return load + (self.column * self.density(load) - self.buoyancy) * part.height

    def step(self, before: Moment, ticks: int) -> Moment:
        seconds = ticks / 10
        first, second = (self._settler(index, before.parts[index], seconds) for index in (0, 1))
        a, b = (part.amount for part in before.parts)
        found: list[Part] = []

        def excess(passed: float) -> tuple[float, float]:
            (near, near_slope), (far, far_slope) = first(a - passed), second(b + passed)
            found[:] = near, far
            driven = rate * (near.pressure + self.head(near.pressure) - far.pressure)
            return passed - driven, 1 + rate * (near_slope + far_slope)

        rate = self.conductance * seconds * self.density(before.parts[0].pressure)
        passed = _root(excess, before.flow * seconds if rate else 0.0, 1e-18, -1.0, 1.0)
        near, far = found
        play = self.backlash(far.pressure)
        remembered = min(max(before.play, far.pressure - play), far.pressure + play)
        return Moment(before.tick + ticks, (near, far), passed / seconds, remembered)

    def _settler(self, index: int, old: Part, seconds: float) -> Callable[[float], tuple[Part, float]]:
        """From a chamber's amount before the step's losses, its state after them and the slope of its pressure."""
        c, ambient, oil = self.chambers[index], self.ambient, self.oil
        kept = math.exp(-seconds / self.settling)
        share, cooled, lost = (1 - kept) * self.settling / seconds, old.heat * kept, c.escape * seconds
        warmth = old.warmth * math.exp(-seconds / COOLING)
        lowest = _LOWEST if index else 0.0

        def fluid(p: float) -> tuple[float, float, float]:
            """Its heat, its density, and the volume that it has besides the piston's."""
            rise = _OIL_HEATING * (p - old.pressure) if oil else _GAS_HEATING * math.log1p((p - old.pressure) / outset)
            heat = cooled + share * rise
            density = self.density(p) / (1 + heat * (_OIL_EXPANSION if oil else 1 / 294))
            return heat, density, c.volume - c.bubble * ambient / (ambient + p) + (lost * p if p > 0 else 0.0)

        def holds(p: float, height: float) -> float:
            _, density, volume = fluid(p)
            return density * (volume + c.area * height)

        def made(p: float, height: float) -> Part:
            heat, density, volume = fluid(p)
            rubbing = 10.0 if abs(height) == TRAVEL else c.rubbing
            spin = max(old.spin * math.exp(-c.drag * seconds) - rubbing * seconds, 0.0)
            amount = density * (volume - lost * max(p, 0.0) + c.area * height)
            return Part(amount, p, height, (height - old.height) / seconds, heat, spin, warmth)

        outset = ambient + old.pressure
        load = self.carrying(c, old._replace(warmth=warmth))
        friction = load * (c.friction[1] + c.friction[0] * max(1 - old.spin / FREE_SPIN, 0.0))
        sliding = [(sign, load + sign * friction, *fluid(load + sign * friction)[1:]) for sign in (1, -1) if c.area]

        def settle(amount: float) -> tuple[Part, float]:
            if self.vented and not index:
                return made(0.0, -TRAVEL), 0.0
            height = old.height
            for sign, p, density, volume in sliding:
                wanted = (amount / density - volume) / c.area
                if sign * (wanted - height) > 0:
                    if abs(wanted) < TRAVEL:
                        return made(p, wanted), 0.0
                    height = sign * TRAVEL
                    break
            if amount <= holds(lowest, height):
                return made(lowest, height), 0.0
            slopes = [0.0]

            def surplus(p: float) -> tuple[float, float]:
                here = holds(p, height)
                slopes[0] = holds(p + 1.0, height) - here
                return here - amount, slopes[0]

            return made(_root(surplus, old.pressure, 1e-5, lowest, _HIGHEST), height), 1 / slopes[0]

        return settle
