"""Writing a reading down, with what a watchful coach would say of it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from pgnb._checks import InputError
from pgnb.bench import _instruments as shown
from pgnb.bench._chance import to_step
from pgnb.bench._instruments import FLOATING, Seen, place, see
from pgnb.bench._line import FREE_SPIN, Line, Moment
from pgnb.bench._rig import Rig, backlash, drop, eccentricity, line_of
from pgnb.bench._tasks import faults_of
from pgnb.bench._world import PISTON, World

VENTED = "vented"
OFF_THE_MARK = 0.5e-3
BALANCED = 0.06e-3 / 60  # m/s: the most by which trade through the valve may change the reference's fall
CENTRED = 0.05
_MOVED = 6e3  # Pa: over half a dial's resolution, and over what friction alone can do
CLOSE_ENOUGH = 1e-4  # of the target


class Timing(NamedTuple):
    """A fall against the stopwatch. `spoilt` says why it is no fall rate, if it is none."""

    start: Moment
    end: Moment
    rig: Rig
    spoilt: str = ""

    def rate(self, world: World, side: int) -> Seen:
        a, b = (see(world, "height", one.parts[side].height, one.tick, side) for one in (self.start, self.end))
        seconds = (self.end.tick - self.start.tick) / 10
        return Seen(*((high - low) / seconds for high, low in zip(a, b, strict=True)))


@dataclass(frozen=True)
class Row:
    """`cells` are names or `Seen` numbers. `pressures` is what the far instrument had: in fact, and ideally."""

    cells: Mapping[str, Any]
    remarks: Sequence[str]
    pressures: tuple[float, float]
    faults: frozenset[str]


def sound(world: World, rig: Rig) -> Line:
    """The line as it would be with this load on a level bench with no fault."""
    return line_of(world, replace(rig, faults=frozenset(), tilt=(0.0, 0.0), valve=True))


def ideal_pressure(line: Line) -> float:
    return line.chambers[0].load + line.head(line.chambers[0].load)


def is_vented(moment: Moment) -> bool:
    return max(part.pressure for part in moment.parts) < 5e3


def is_settled(world: World, moment: Moment) -> bool:
    """Whether the fluid's cooling no longer shows in what this task reads."""
    most = {"capacitance": 0.5, "heydemann_welch": 0.001, "cross_float": 0.004, "device": 0.1}.get(world.task, 0.01)
    return all(abs(part.heat) < most for part in moment.parts)


def trade(line: Line, moment: Moment) -> float:
    """How much faster the reference sinks with the valve open than shut."""
    return moment.flow / (line.density(moment.parts[0].pressure) * line.chambers[0].area)


def _remarks(world: World, rig: Rig, line: Line, moment: Moment) -> list[str]:
    said = []
    names = ("The piston",) if len(world.gauges) == 1 else ("The reference", "The unknown")
    for name, part in zip(names, moment.parts, strict=False):
        if place(part) != FLOATING:
            said.append(f"{name} was on its {place(part)}, so the line's pressure was not the load's.")
        elif world.task == "capacitance":
            said += ["The piston was spinning, which makes the bridge's reading wander."] * bool(part.spin)
        elif part.spin < FREE_SPIN:
            said.append(f"{name} was not spinning freely, so friction carried part of the load.")
        elif abs(part.height) > OFF_THE_MARK and world.task != "heydemann_welch":
            said.append(f"{name} floated {abs(part.height) * 1e3:.1f} mm from its mark, which changes the head.")
    if not is_settled(world, moment):
        said.append("The fluid had not settled after pumping.")
    if "tilted base" not in rig.faults and math.hypot(*rig.tilt) > 1e-3:
        said.append("The base had been turned out of level.")
    if "warm piston" not in rig.faults and moment.parts[0].warmth > 0.3 and "warm piston" in faults_of(world.task):
        said.append("The piston was still warm from cleaning.")
    if not rig.valve and world.task in ("pressure", "device", "cross_float"):
        said.append("The valve was shut, so the two sides did not share one pressure.")
    elif world.task == "cross_float" and abs(trade(line, moment)) > BALANCED:
        said.append("The pistons were still trading fluid, so they were not in balance.")
    if world.task == "capacitance" and eccentricity(world, rig) > CENTRED:
        said.append("The piston was off centre, which raises the capacitance.")
    return said


def _exact(value: float, ideal: float | None = None) -> Seen:
    return Seen(value, value, value, value if ideal is None else ideal)


def air(world: World) -> dict[str, Seen]:
    return {name: see(world, name, value, 0) for name, value in world.air.items()}


def _conditions(world: World, rig: Rig) -> dict[str, Seen]:
    """The head is the job sheet's, until the rule has given another."""
    stated, true = world.figures["head"].stated, world["head"]
    taken = stated if rig.ruled is None else rig.ruled
    believed = true + (taken - stated)
    return air(world) | {"head": Seen(taken, believed, believed, true)}


def rule(world: World, rig: Rig) -> float:
    """The rule has the job sheet's error, since that height was measured with it."""
    return to_step(world.figures["head"].stated + drop(world, rig) - world["head"], 1e-3)


def _load(world: World, rig: Rig, moment: Moment, side: int, prefix: str = "") -> dict[str, Any]:
    cells = {"pieces": "+".join(rig.pieces[side]) or PISTON, "trim": _exact(rig.trim[side])}
    cells["temperature"] = shown.thermometer(world, moment, side)
    return {prefix + name: value for name, value in cells.items()}


def _nominal_pressure(world: World, rig: Rig, line: Line) -> Seen:
    """From the masses and the area as they are stated, to the kilopascal."""
    stated = {name: figure.stated for name, figure in world.figures.items()}
    mass = sum(stated[name] for name in (PISTON, *rig.pieces[0])) + rig.trim[0]
    value = to_step(mass * stated["gravity"] * (1 - 1.2 / 8000) / stated["area"], 1e3)
    return Seen(value, value, line.chambers[0].load, line.chambers[0].load)


def take(world: World, rig: Rig, line: Line, moment: Moment, timing: Timing | None, earlier: Sequence[Row]) -> Row:
    perfect, task = sound(world, rig), world.task
    ideal, remarks = ideal_pressure(perfect), _remarks(world, rig, line, moment)
    if task == "heydemann_welch":
        cells, remarks = _fall(world, line, timing)
    elif task == "capacitance":
        seen = shown.bridge(world, rig, moment, shown.capacitance(world, rig))
        if seen is None:
            raise InputError("The bridge shows a short circuit: on a stop the piston touches the cylinder. Float it.")
        cells = {"pressure": _nominal_pressure(world, rig, perfect), "air_pressure": air(world)["air_pressure"]}
        cells["capacitance"] = seen._replace(ideal=shown.centred_capacitance(world, replace(rig, faults=frozenset())))
    elif task == "cross_float":
        cells = _load(world, rig, moment, 0, "reference_") | _load(world, rig, moment, 1) | _conditions(world, rig)
        excess = ideal - perfect.chambers[1].load  # which trim on the lighter side would take up
        name, side = ("trim", 1) if excess > 0 else ("reference_trim", 0)
        gauge = world.gauges[side]
        cells[name] = _exact(rig.trim[side], rig.trim[side] + abs(excess) * gauge.area / world.weight(gauge, 0, 1))
    else:
        cells = _load(world, rig, moment, 0) | _conditions(world, rig)
    if task == "device":
        if rig.vent:
            cells |= {"pieces": VENTED, "trim": _exact(0.0)}
            why = "The line was still draining" if rig.valve else "The valve was shut"
            ideal, remarks = 0.0, [f"{why}, so the dial still had pressure."] * (not is_vented(moment))
        before = next((row.pressures[1] for row in reversed(earlier) if row.pressures[1] != ideal), 0.0)
        lag = math.copysign(backlash(world, ideal), ideal - before) * (ideal != before)
        cells["reading"] = shown.dial(world, moment)._replace(ideal=shown.needle(world, ideal - lag))
        if ideal and not remarks and abs(moment.parts[1].pressure - moment.play - lag) > _MOVED:
            remarks.append("The pressure came to this point from the wrong side, after an overshoot or a venting.")
    if task == "pressure" and abs(miss := ideal / world.target - 1) > CLOSE_ENOUGH:
        remarks.append(f"The load was {abs(miss) * 100:.3g} % too {'heavy' if miss > 0 else 'light'} for the target.")
    faults = rig.faults - ({"warm piston"} if moment.parts[0].warmth < 0.3 else set())
    faults -= {"tilted base"} if math.hypot(*rig.tilt) < 1e-3 else set()
    faults -= {"head"} if rig.ruled == rule(world, rig) else set()
    return Row(cells, remarks, (moment.parts[1].pressure, ideal), faults)


def _fall(world: World, line: Line, timing: Timing | None) -> tuple[dict[str, Any], list[str]]:
    if timing is None:
        raise InputError("Time a fall first: start the stopwatch while the piston floats, wait, and stop it.")
    rig, rate = timing.rig, timing.rate(world, 0)
    if timing.spoilt or rate.shown <= 0:
        raise InputError(f"That was no fall rate: {timing.spoilt or 'the piston did not sink'}. Time it again.")
    perfect = sound(world, rig)
    chamber = perfect.chambers[0]
    cells = {"pressure": _nominal_pressure(world, rig, perfect)}
    cells["control_pressure"] = see(world, "jacket", rig.jacket, timing.end.tick) if rig.jacket else _exact(0.0)
    cells["fall_rate"] = rate._replace(ideal=chamber.escape * chamber.load / chamber.area)
    remarks = list(dict.fromkeys(text for at in (timing.start, timing.end) for text in _remarks(world, rig, line, at)))
    if timing.start.parts[0].height - timing.end.parts[0].height < 40e-6:
        remarks.append("The fall was under 0.04 mm, too short for a sensor that reads to 0.001 mm.")
    return cells, remarks
