"""What the instruments show. Each has a fixed error, noise and a resolution."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from pgnb import roundness
from pgnb.bench._chance import to_step
from pgnb.bench._line import TRAVEL, Moment, Part
from pgnb.bench._rig import Rig, eccentricity, lifting
from pgnb.bench._world import World, flow

LOWER, FLOATING, UPPER = "lower stop", "floating", "upper stop"
_IN_THE_MOUNT = 0.4  # the share of a handled piston's warmth that reaches its thermometer
_REFRESH = 20  # ticks between a display's new samples


class Instrument(NamedTuple):
    """`u` is the standard uncertainty of its calibration, by which it is out."""

    u: float
    noise: float
    step: float


INSTRUMENTS = {
    "temperature": Instrument(0.05, 0.004, 0.01),
    "air_pressure": Instrument(30.0, 0.0, 10.0),
    "air_temperature": Instrument(0.15, 0.0, 0.1),
    "humidity": Instrument(0.03, 0.0, 0.01),
    "height": Instrument(0.0, 0.5e-6, 1e-6),
    "fall_rate": Instrument(0.0, 0.004e-3 / 60, 0.01e-3 / 60),
    "monitor": Instrument(0.0, 30.0, 100.0),
    "dial": Instrument(0.0, 3e3, 1e4),
    "jacket": Instrument(0.0, 1e4, 1e4),
    "bridge": Instrument(3e-12, 1e-12, 1e-12),
    "scale": Instrument(0.0, 5e-6, 1e-5),
    "level": Instrument(0.0, 0.0, 1e-4),
}


class Seen(NamedTuple):
    """A reading as `shown`; `corrected` for the instrument's fixed error; as it `actual`ly was, with no noise; and as
    it would be in `ideal` hands on a sound bench."""

    shown: float
    corrected: float
    actual: float
    ideal: float


def see(world: World, name: str, value: float, tick: int, which: object = "", *, restless: float = 1.0) -> Seen:
    """`which` tells instruments of one kind apart, and `restless` multiplies the noise."""
    u, noise, step = INSTRUMENTS[name]
    error = u and u * world.chance.normal(f"error of {name} {which}")
    jitter = noise and noise * restless * world.chance.normal(f"{name} {which} {tick // _REFRESH}")
    shown = to_step(value + error + jitter, step)
    return Seen(shown, shown - error, value, value)


def place(part: Part) -> str:
    return LOWER if part.height <= -TRAVEL else UPPER if part.height >= TRAVEL else FLOATING


def thermometer(world: World, moment: Moment, side: int) -> Seen:
    warmth = moment.parts[side].warmth
    seen = see(world, "temperature", world.room + _IN_THE_MOUNT * warmth, moment.tick, side)
    return seen._replace(ideal=world.room)


def needle(world: World, pressure: float) -> float:
    """Where a dial with no backlash would stand."""
    x = pressure / world.gauges[0].full_scale
    return pressure * (1 + world.dial_gain) + world.dial_bow * 4 * x * (1 - x)


def dial(world: World, moment: Moment) -> Seen:
    """The eye's error belongs to the place on the scale, so a steady needle gives a steady reading."""
    value = needle(world, moment.play)
    return see(world, "dial", value, 0, round(value / 2e4))


def centred_capacitance(world: World, rig: Rig) -> float:
    return flow(world.gauges[0], float(f"{lifting(world, rig, 0)[0]:.6g}")).capacitance + world["stray"]


def capacitance(world: World, rig: Rig) -> float:
    even = roundness.capacitance_gap(mean_gap=1e-6, eccentricity=eccentricity(world, rig)) / 1e-6
    return (centred_capacitance(world, rig) - world["stray"]) / even + world["stray"]


def bridge(world: World, rig: Rig, moment: Moment, value: float) -> Seen | None:
    """None on a stop, where piston and cylinder touch."""
    part = moment.parts[0]
    restless = 100.0 if part.spin else 15.0 if "dirty piston" in rig.faults else 1.0
    return see(world, "bridge", value, moment.tick, restless=restless) if place(part) == FLOATING else None


class Piston(NamedTuple):
    """`height` is above the float mark, and `spin` in whole turns a minute."""

    place: str
    height: float
    fall_rate: float
    spin: int
    temperature: float


@dataclass(frozen=True)
class Look:
    """All that changes by itself and that a trainee can see, in SI. A missing instrument shows None.

    `monitor` is the line's rough gauge, and `dial` the far gauge's or transducer's own reading.
    """

    time: float
    pistons: tuple[Piston, ...]
    monitor: float
    dial: float | None
    bridge: float | None

    @property
    def words(self) -> str:
        names = ("The piston",) if len(self.pistons) == 1 else ("The reference", "The unknown")
        return " ".join(f"{name} {_doing(piston)}." for name, piston in zip(names, self.pistons, strict=True))


def _doing(piston: Piston) -> str:
    if piston.place != FLOATING:
        return "rests on its lower stop" if piston.place == LOWER else "is pressed against its upper stop"
    where = "at" if abs(piston.height) <= 0.3e-3 else "above" if piston.height > 0 else "below"
    return f"floats {where} the mark, {'spinning' if piston.spin else 'not spinning'}"


def look(world: World, rig: Rig, moment: Moment, farads: float) -> Look:
    tick, pistons = moment.tick, []
    for side, part in enumerate(moment.parts[: len(world.gauges)]):
        floating = place(part) == FLOATING
        height = see(world, "height", part.height, tick, side).shown if floating else part.height
        rate = see(world, "fall_rate", -part.speed, tick, side).shown if floating else 0.0
        pistons.append(Piston(place(part), height, rate, math.ceil(part.spin), thermometer(world, moment, side).shown))
    pressure = moment.parts[0].pressure
    monitor = see(world, "monitor", pressure * (1 + world.monitor_gain), tick).shown if pressure else 0.0
    far = dial(world, moment).shown if world.task == "device" else None
    if world.task == "pressure":
        far = to_step(needle(world, moment.parts[1].pressure), 1e3)
    on_bridge = bridge(world, rig, moment, farads) if farads else None
    return Look(tick / 10, tuple(pistons), max(monitor, 0.0), far, on_bridge.shown if on_bridge else None)
