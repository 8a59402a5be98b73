"""The hidden truth that a seed makes, and the figures that the certificates give for it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pgnb import _checks as check
from pgnb import capacitance, deformation, elasticity, gases, liquids
from pgnb.bench._chance import Chance, to_step
from pgnb.bench._tasks import STATED_AT

REFERENCE_TEMPERATURE = 293.15
PISTON = "Piston"
_CARBIDE, _STEEL = elasticity.MATERIALS["tungsten carbide"], elasticity.MATERIALS["steel"]
_SET = (5, 5, 5, 4, 2, 2, 1, 0.5, 0.2, 0.2, 0.1)  # kg; the piston with its carrier is 1 kg more


class Figure(NamedTuple):
    """A true value, what a certificate states for it, and the standard uncertainty that it gives."""

    true: float
    stated: float
    u: float


class Flow(NamedTuple):
    """The area, the piston's speed of fall, the mean gap, and the centred capacitance of a gas gauge."""

    area: float
    fall_rate: float
    gap: float
    capacitance: float


@dataclass(frozen=True, eq=False)
class Gauge:
    """A piston-cylinder with its masses. `prefix` starts the names of its figures, and `nominal` has each piece."""

    prefix: str
    radius: float
    gap: float
    outer_radius: float
    length: float
    cylinder: elasticity.Material
    fluid: str
    full_scale: float
    nominal: Mapping[str, float]

    @property
    def area(self) -> float:
        return math.pi * self.radius * (self.radius + self.gap)

    @property
    def lame(self) -> elasticity.Distortion:
        parts = {"piston": _CARBIDE, "cylinder": self.cylinder}
        return elasticity.distortion(**parts, bore_radius=self.radius + self.gap, outer_radius=self.outer_radius)


@lru_cache(maxsize=256)
def flow(gauge: Gauge, pressure: float, jacket: float = 0.0) -> Flow:
    """The parts deformed by Lamé's local formulas, coupled to the flow between them."""
    with check.collect_warnings():
        found = deformation.solve(
            **{name: getattr(gauge, name) for name in ("radius", "gap", "outer_radius", "length", "cylinder")},
            piston=_CARBIDE,
            fluid=liquids.NOMINAL_OIL if gauge.fluid == "oil" else gauge.fluid,
            pressure=pressure,
            jacket_pressure=jacket,
            model="lame",
        )
    known = found.area, found.fall_rate, float(np.trapezoid(found.gap, found.position)) / gauge.length
    if gauge.fluid == "oil":
        return Flow(*known, 0.0)
    local = gases.permittivity(gauge.fluid, pressure=found.pressure + 101_325.0)
    mean = np.trapezoid(local / found.gap, found.position) / np.trapezoid(1 / found.gap, found.position)
    walls = {"piston_radius": found.piston_radius, "cylinder_radius": found.cylinder_radius}
    return Flow(*known, capacitance.of_profile(position=found.position, **walls, permittivity=mean))


class World:
    """`figures` has all that a certificate or the job sheet states. Each differs from the truth by u times a normal
    deviate of its own, but for the pieces of one set, which share theirs."""

    def __init__(self, task: str, seed: int) -> None:
        self.task, self.seed, self.chance = task, seed, Chance(seed, task)
        draw = self.chance.uniform
        self.figures: dict[str, Figure] = {}
        self.gauges = [self._first()]
        if task == "cross_float":
            self.gauges.append(self._gauge("test_", 9.80665e-6, 1.7e-6, 10e6, _CARBIDE, "oil", "T", 0.5))
        self.oil = self.gauges[0].fluid == "oil"
        for gauge in self.gauges:
            self._certify_gauge(gauge)
        self._certify("gravity", draw("gravity", 9.79, 9.815), 1e-5)
        self._certify("oil_density", liquids.NOMINAL_OIL.density, 4.0)
        self._certify("surface_tension", 0.031, 0.002)
        self._certify("head", draw("head", 0.06, 0.16), 1e-3, 1e-3)
        self.room = draw("room", 293.65, 295.65)
        self.air = {"air_pressure": draw("barometer", 97e3, 103e3), "humidity": draw("humidity", 0.35, 0.6)}
        self.air["air_temperature"] = self.room
        self.air_density = float(
            gases.air_density(pressure=self.air["air_pressure"], temperature=self.room, humidity=self.air["humidity"])
        )
        self.target = to_step(draw("target", 3e6, 9e6), 1e4)
        self.monitor_gain = 5e-4 * self.chance.normal("monitor")
        self.dial_gain, self.dial_bow = draw("dial's gain", -3.5e-3, 3.5e-3), draw("dial's bow", -3e4, 3e4)
        self.backlash = draw("backlash", 6e3, 14e3)

    def __getitem__(self, name: str) -> float:
        return self.figures[name].true

    def _first(self) -> Gauge:
        if self.task == "capacitance":
            return self._gauge("", 84e-6, 0.6e-6, 1.4e6, _CARBIDE, "N2", "R", 1.0)
        cylinder = _STEEL if self.task == "heydemann_welch" else _CARBIDE
        return self._gauge("", 19.6133e-6, 2e-6, 10e6, cylinder, "oil", "R", 1.0)

    def _gauge(
        self,
        prefix: str,
        area: float,
        gap: float,
        full_scale: float,
        cylinder: elasticity.Material,
        fluid: str,
        letter: str,
        scale: float,
    ) -> Gauge:
        draw = self.chance.uniform
        radius = math.sqrt(area * (1 + draw(f"{prefix}area", -150e-6, 150e-6)) / math.pi)
        gap *= draw(f"{prefix}gap", 0.93, 1.07)
        outer = radius * draw(f"{prefix}wall", *((2.5, 3.5) if fluid == "oil" else (1.8, 2.1)))
        pieces = {PISTON: scale} | {f"{letter}{place}": mass * scale for place, mass in enumerate(_SET, 1)}
        length = 0.02 if fluid == "oil" else 0.04
        return Gauge(prefix, radius - gap / 2, gap, outer, length, cylinder, fluid, full_scale, pieces)

    def _certify(self, name: str, true: float, u: float, step: float = 0.0, *, error_of: str = "") -> None:
        stated = true + u * self.chance.normal(f"error of {error_of or name}")
        place = 10.0 ** (math.floor(math.log10(u)) - 1)
        self.figures[name] = Figure(true, to_step(stated, step or place), to_step(u, place))

    def _certify_gauge(self, gauge: Gauge) -> None:
        own, lame = gauge.prefix, gauge.lame
        self._certify(f"{own}area", gauge.area, 8e-6 * gauge.area)
        self._certify(f"{own}distortion", lame.area, 8e-14)
        self._certify(f"{own}expansion", 9e-6 if gauge.cylinder is _CARBIDE else 15.5e-6, 2e-7)
        self._certify(f"{own}mass_density", self.chance.uniform(f"{own}density", 7880, 7960), 15.0)
        for name, mass in gauge.nominal.items():
            true = mass * (1 + 15e-6 * self.chance.normal(own + name))
            self._certify(own + name, true, 1.5e-6 * mass, error_of=f"{own}masses")
        if self.task == "heydemann_welch":
            at, jacket = STATED_AT.values()
            d = (flow(gauge, at).area - flow(gauge, at, jacket).area) / (gauge.area * jacket)
            self._certify("d", d, 0.01 * d)
            self._certify("piston_diameter", 2 * gauge.radius, 20e-9)
            self._certify("b_p", 2 * lame.piston, 0.05 * abs(2 * lame.piston))
        elif self.task == "capacitance":
            self._certify("length", gauge.length, 0.05e-3)
            self._certify("stray", self.chance.uniform("stray", 100e-12, 140e-12), 12e-12)
            self._certify("piston_distortion", lame.piston, 0.1 * abs(lame.piston))

    def weight(self, gauge: Gauge, pieces: float, trim: float) -> float:
        """The force in air of conventional masses: of the gauge's set, and of trim at 8000 kg/m³."""
        density = self[f"{gauge.prefix}mass_density"]
        of_pieces = pieces * (1 - 1.2 / 8000) / (1 - 1.2 / density) * (1 - self.air_density / density)
        return (of_pieces + trim * (1 - self.air_density / 8000)) * self["gravity"]

    def lifting(self, gauge: Gauge, force: float, jacket: float) -> tuple[float, float]:
        """The pressure that carries a force at the room's temperature; and the gap's flow for each pascal, in m³/s."""
        force += self["surface_tension"] * 2 * math.pi * gauge.radius * self.oil
        near = float(f"{force / gauge.area:.3g}")
        there, b1 = flow(gauge, near, jacket), self[f"{gauge.prefix}distortion"]
        growth = 1 + self[f"{gauge.prefix}expansion"] * (self.room - REFERENCE_TEMPERATURE)
        pressure = near
        for _ in range(3):
            pressure = force / ((there.area + gauge.area * b1 * (pressure - near)) * growth)
        return pressure, there.fall_rate * math.pi * gauge.radius**2 / near
