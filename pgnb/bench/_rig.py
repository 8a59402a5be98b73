"""How the bench is set, and the line that follows from it."""

import math
from dataclasses import dataclass
from functools import partial

from pgnb import gases, liquids
from pgnb.bench._line import Chamber, Line
from pgnb.bench._world import PISTON, World, flow

BLOCK = 0.15  # m, under the far instrument
_OIL_VOLUME, _GAS_VOLUME = 15e-6, 0.5e-6  # m³, of each chamber
_BUBBLE = 0.15e-6  # m³ at ambient pressure
_PIPE_RADIUS, _PIPE_LENGTH = 0.5e-3, 1.0
_LEAK = 4.0  # times the flow through the reference's gap at half its range
_FRICTION, _DIRT = 400e-6, 150e-6  # of the load
_STACK_RADIUS = 0.1


@dataclass(frozen=True)
class Rig:
    """`pieces` and `trim` are of each balance. `tilt` is in rad, and `spot` is where the centring mass lies, in m.

    `faults` are those still present, and `ruled` is the head as the rule last gave it.
    """

    faults: frozenset[str]
    tilt: tuple[float, float]
    pieces: tuple[tuple[str, ...], ...] = ((), ())
    trim: tuple[float, ...] = (0.0, 0.0)
    vent: bool = True
    valve: bool = True
    jacket: float = 0.0
    spot: tuple[float, float] = (0.0, 0.0)
    ruled: float | None = None

    @classmethod
    def first(cls, world: World, faults: frozenset[str]) -> "Rig":
        draw, tilted = world.chance.uniform, "tilted base" in faults
        size, angle = draw("tilt", *((9e-3, 13e-3) if tilted else (0, 0.2e-3))), draw("tilt's angle", 0, 2 * math.pi)
        return cls(faults, (size * math.cos(angle), size * math.sin(angle)))


def wrong_piece(world: World) -> str:
    """One that nearly every load needs."""
    return "R1" if world.task == "pressure" else "R4"


def mass_of(world: World, rig: Rig, side: int, name: str) -> float:
    wrong = "wrong piece" in rig.faults and name == wrong_piece(world)
    return world[world.gauges[side].prefix + name] * (1 - wrong * world.chance.uniform("wrong piece", 3e-3, 6e-3))


def lifting(world: World, rig: Rig, side: int) -> tuple[float, float]:
    """The pressure that floats a balance's load, and its gap's flow for each pascal."""
    gauge = world.gauges[side]
    mass = sum(mass_of(world, rig, side, name) for name in (PISTON, *rig.pieces[side]))
    force = world.weight(gauge, mass, rig.trim[side]) * (1.0 if side else math.cos(math.hypot(*rig.tilt)))
    return world.lifting(gauge, force, rig.jacket)


def drop(world: World, rig: Rig) -> float:
    """The reference's height above the far instrument."""
    return world["head"] - BLOCK * ("head" in rig.faults)


def eccentricity(world: World, rig: Rig) -> float:
    """Of a piston that is not spinning, as a share of the gap. The centring mass and a tilt both lean on it."""
    best = [world.chance.uniform(f"centre {axis}", 0.01, 0.025) for axis in "xy"]
    signs = [math.copysign(1, world.chance.normal(f"side {axis}")) for axis in "xy"]
    lean = [10 * (rig.spot[i] - best[i] * signs[i]) + 60 * rig.tilt[i] for i in (0, 1)]
    return min(math.hypot(*lean, 0.3 * ("dirty piston" in rig.faults)), 0.95)


def backlash(world: World, pressure: float) -> float:
    """Half a dial's hysteresis, which is widest at mid-scale."""
    x = min(max(pressure / world.gauges[0].full_scale, 0.0), 1.0)
    return world.backlash * (0.1 + 3.6 * x * (1 - x))


def line_of(world: World, rig: Rig) -> Line:
    first, viscosity = world.gauges[0], liquids.NOMINAL_OIL.viscosity if world.oil else gases.viscosity("N2")
    volume, ambient = _OIL_VOLUME if world.oil else _GAS_VOLUME, world.air["air_pressure"]
    half = first.full_scale / 2
    leak = _LEAK * flow(first, half).fall_rate * first.area / half if "leak" in rig.faults else 0.0
    bubble = _BUBBLE * ("trapped air" in rig.faults and world.oil)
    chambers = [Chamber(volume), Chamber(volume, leak, bubble)]
    for side, gauge in enumerate(world.gauges):
        load, escape = lifting(world, rig, side)
        dirty = "dirty piston" in rig.faults and not side
        inertia = load * gauge.area / world["gravity"] * _STACK_RADIUS**2 / 2
        chambers[side] = Chamber(
            volume,
            escape + leak * side,
            bubble * side,
            area=math.pi * gauge.radius**2,
            load=load,
            expansion=world[f"{gauge.prefix}expansion"],
            friction=(_FRICTION if world.oil else _FRICTION / 10, _DIRT * dirty),
            drag=2 * math.pi * viscosity * gauge.radius**3 * gauge.length / (gauge.gap * inertia) + 1 / 1500,
            rubbing=0.9 if dirty else 0.005,
        )
    density = world["oil_density"] if world.oil else float(gases.density("N2", pressure=ambient))
    return Line(
        (chambers[0], chambers[1]),
        oil=world.oil,
        ambient=ambient,
        column=density * world["gravity"],
        buoyancy=world.air_density * world["gravity"],
        drop=drop(world, rig),
        pipe=math.pi * _PIPE_RADIUS**2,
        conductance=math.pi * _PIPE_RADIUS**4 / (8 * viscosity * _PIPE_LENGTH) * rig.valve,
        vented=rig.vent,
        backlash=partial(backlash, world),
    )
