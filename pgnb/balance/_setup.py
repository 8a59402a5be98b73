"""A balance in its surroundings, and the terms of its equation."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from types import SimpleNamespace
from typing import Any

from uncertainties import UFloat

from pgnb import _checks as check
from pgnb import gases, liquids
from pgnb._checks import Quantity, nominal
from pgnb._result import Result, unit
from pgnb.balance._equation import (
    STANDARD_GRAVITY,
    check_density,
    check_distortion,
    check_load,
    circumference,
    distorted,
    thermal_growth,
    true_mass,
)
from pgnb.gum._propagation import differences

_NEUTRAL: dict[str, dict[str, Any]] = {
    "gravity": {"gravity": STANDARD_GRAVITY},
    "true mass": {"conventional": False},
    "buoyancy": {},
    "surface tension": {"surface_tension": 0.0},
    "submerged volume": {"submerged_volume": 0.0},
    "temperature": {"expansion": 0.0},
    "distortion": {"distortion": 0.0, "quadratic_distortion": 0.0},
    "head": {"head": 0.0},
    "residual": {"residual_pressure": 0.0},
}
ALL_CORRECTIONS = tuple(_NEUTRAL)
"""`CORRECTIONS`, with the one that is listed only for a piston that has a submerged volume."""
CORRECTIONS = tuple(name for name in ALL_CORRECTIONS if name != "submerged volume")


@dataclass(frozen=True, kw_only=True)
class Setup(Result):
    """A balance and its surroundings.

    `fluid` is "oil" or a gas of `pgnb.gases`. The air matters in gauge mode, and `residual_pressure` in absolute
    mode. With `conventional`, masses are conventional masses. `without` names `CORRECTIONS` to leave out.
    `air_density`, if given, stands in for the density that the air's state gives. `submerged_volume` is that of the
    piston in the fluid, beyond its plain shaft: it loses the force V (ρ_f − ρ_a) g. With `oil_bulk_modulus`,
    `oil_density` is that at ambient pressure, and rises with pressure as in `pgnb.liquids`.
    """

    area: Quantity = unit("m²")
    gravity: Quantity = unit("m/s²")
    distortion: Quantity = unit("1/Pa", default=0.0)
    quadratic_distortion: Quantity = unit("1/Pa²", default=0.0)
    expansion: Quantity = unit("1/K", default=0.0)
    temperature: Quantity = unit("K", default=293.15)
    reference_temperature: Quantity = unit("K", default=293.15)
    mode: str = "gauge"
    fluid: str = "N2"
    oil_density: Quantity = unit("kg/m³", default=860.0)
    surface_tension: Quantity = unit("N/m", default=0.0)
    head: Quantity = unit("m", default=0.0)
    residual_pressure: Quantity = unit("Pa", default=0.0)
    air_pressure: Quantity = unit("Pa", default=101_325.0)
    air_temperature: Quantity = unit("K", default=293.15)
    humidity: Quantity = 0.5
    conventional: bool = False
    without: Collection[str] = ()
    submerged_volume: Quantity = unit("m³", default=0.0)
    air_density: Quantity | None = unit("kg/m³", default=None)
    oil_bulk_modulus: Quantity | None = unit("Pa", default=None)

    def __post_init__(self) -> None:
        check.one_of("mode", self.mode, ("gauge", "absolute"))
        check.one_of("fluid", self.fluid, (*gases.NAMES, "oil"))
        check.within("area", self.area, 1e-9, 1, "m²")
        check.within("gravity", self.gravity, 0.1, 100, "m/s²")
        check.within("head", self.head, -100, 100, "m")
        check.within("density of the oil", self.oil_density, 0, 2e4, "kg/m³")
        check.within("surface tension", self.surface_tension, 0, 1, "N/m")
        check.within("submerged volume", self.submerged_volume, -1e-3, 1e-3, "m³")
        if self.air_density is not None:
            check.within("air density", self.air_density, 0, 20, "kg/m³")
        if self.oil_bulk_modulus is not None:
            check.within(
                "bulk modulus of the oil", self.oil_bulk_modulus, 1e7, math.inf, "Pa", allowed="10 MPa or more"
            )
        for name in self.without:
            check.one_of("correction", name, ALL_CORRECTIONS)

    def pressure(self, *, mass: Quantity, mass_density: Quantity) -> Quantity:
        """The pressure at the device: gauge or absolute, by `mode`."""
        return Terms(self).pressure(mass, mass_density)

    def mass_for(self, *, pressure: Quantity, mass_density: Quantity) -> Quantity:
        """The load that gives a pressure at the device: the inverse of `pressure`."""
        return Terms(self).mass_for(pressure, mass_density)

    def weight(self, *, mass: Quantity, mass_density: Quantity) -> Quantity:
        """The force of a mass on the piston, less its buoyancy."""
        return Terms(self).weight(mass, mass_density)

    def area_from(self, *, pressure: Quantity, mass: Quantity, mass_density: Quantity) -> Quantity:
        """The area at the reference temperature that balances a load against a known pressure at the device."""
        return Terms(self).area_from(pressure, mass, mass_density)


def _is_zero(value: Quantity) -> bool:
    return isinstance(value, float) and not value


def _chained(function: Callable[..., Quantity], *gas: str, **arguments: Quantity) -> Quantity:
    """A density of gas or air, with its arguments' uncertainties carried by its slopes alone.

    Carrying them through every step of these long formulas would be most of a budget's cost.
    """
    uncertain = tuple(name for name, value in arguments.items() if isinstance(value, UFloat))
    if not uncertain or not all(isinstance(value, UFloat | float | int) for value in arguments.values()):
        return function(*gas, **arguments)
    centre = {name: nominal(value) for name, value in arguments.items()}
    result, slopes, warnings = _linearised(function, gas, uncertain, **centre)
    for message in warnings:
        check.warn(message)
    for name, slope in zip(uncertain, slopes, strict=True):
        result = result + (arguments[name] - centre[name]) * slope
    return result


@lru_cache(maxsize=16)
def _linearised(
    function: Callable[..., Quantity], gas: tuple[str, ...], names: tuple[str, ...], **centre: float
) -> tuple[float, list[float], list[str]]:
    """Value, slopes and warnings. The differences are good to 1e-9; at the domain's edge, one-sided, to 1e-6."""
    with check.collect_warnings() as warnings:
        middle = float(function(*gas, **centre))

    def shifted(shifts: Mapping[str, Quantity]) -> Quantity:
        return function(*gas, **{name: value + shifts.get(name, 0.0) for name, value in centre.items()})

    steps = {name: 2e-6 * max(abs(centre[name]), 50.0) for name in names}
    slopes = [float(slope[0]) for slope in differences(shifted, steps, middle).values()]
    return middle, slopes, warnings


class Terms:
    """A setup reduced to the terms that apply in its mode and for its fluid.

    `changes` replace the setup's fields without its checks, for the many small variations of a checked setup.
    """

    def __init__(self, setup: Setup, **changes: Any) -> None:
        values = vars(setup) | changes
        for name in values["without"]:
            values |= _NEUTRAL[name]
        s = self.setup = SimpleNamespace(**values)
        gauge = s.mode == "gauge"
        self.air = s.air_density if gauge else 0.0
        if self.air is None:
            state = {"pressure": s.air_pressure, "temperature": s.air_temperature, "humidity": s.humidity}
            self.air = _chained(gases.air_density, **state)
            self.air = float(self.air) if isinstance(self.air, float) else self.air  # NumPy's floats are slow
        self.buoyant = 0.0 if "buoyancy" in s.without else self.air
        self.residual = 0.0 if gauge else s.residual_pressure
        self.outside = s.air_pressure if gauge else self.residual
        self.tension = s.surface_tension if s.fluid == "oil" else 0.0
        self.growth = thermal_growth(s.expansion, s.temperature, s.reference_temperature)
        self.liquid = None
        if s.fluid == "oil" and s.oil_bulk_modulus is not None:
            self.liquid = replace(liquids.NOMINAL_OIL, density=s.oil_density, bulk_modulus=s.oil_bulk_modulus)
        self.incompressible = s.fluid == "oil" and self.liquid is None

    def true(self, mass: Quantity, density: Quantity) -> Quantity:
        check_density(density)
        return true_mass(conventional_mass=mass, density=density) if self.setup.conventional else mass

    def weight(self, mass: Quantity, density: Quantity) -> Quantity:
        return self.buoyed(self.true(mass, density), density)

    def buoyed(self, true: Quantity, density: Quantity) -> Quantity:
        """The weight of a true mass, less its buoyancy."""
        return true * self.setup.gravity * (1 - self.buoyant / density)

    def fluid_density(self, across: Quantity) -> Quantity:
        s = self.setup
        if self.liquid:
            return self.liquid.density_at(self._above_ambient(across))
        if s.fluid == "oil":
            return s.oil_density
        return _chained(gases.density, s.fluid, pressure=across + self.outside, temperature=s.temperature)

    def _above_ambient(self, across: Quantity) -> Quantity:
        return across if self.setup.mode == "gauge" else across + self.residual - self.setup.air_pressure

    def _column(self, size: Quantity, across: Quantity) -> Quantity:
        """(ρ_f − ρ_a) g times a height or a volume."""
        return 0.0 if _is_zero(size) else (self.fluid_density(across) - self.air) * self.setup.gravity * size

    def added(self, across: Quantity) -> Quantity:
        """The pressure at the device less the pressure across the piston."""
        s = self.setup
        if self.liquid and not _is_zero(s.head):
            level = self._above_ambient(across)
            head = self.liquid.head(pressure=level, height=s.head, gravity=s.gravity, air_density=self.air)
            return head + self.residual
        return self._column(s.head, across) + self.residual

    def load_pressure(self, weight: Quantity) -> Quantity:
        """The pressure across the piston."""
        s = self.setup
        force, area = weight, s.area * self.growth
        if not _is_zero(self.tension):
            force = force + self.tension * circumference(s.area)
        if not _is_zero(s.submerged_volume):
            force = force - self._lift(force, area)
        rigid = force / area
        check_distortion(rigid, s.distortion, s.quadratic_distortion)
        return distorted(rigid, s.distortion, s.quadratic_distortion)

    def _lift(self, force: Quantity, area: Quantity) -> Quantity:
        s, lift = self.setup, 0.0
        for _ in range(1 if self.incompressible else 4):  # the density follows the pressure, which follows the lift
            rigid = (force - lift) / area
            check_distortion(rigid, s.distortion, s.quadratic_distortion)
            lift = self._column(s.submerged_volume, distorted(rigid, s.distortion, s.quadratic_distortion))
            message = "The submerged volume of {:g} m³ would lift the whole load. Check it and its unit."
            check.refuse(nominal(lift) >= nominal(force), message, s.submerged_volume)
        return lift

    def pressure(self, mass: Quantity, density: Quantity) -> Quantity:
        check_load(mass, density, self.buoyant)
        check.finite("residual pressure", self.residual, "Pa")
        across = self.load_pressure(self.weight(mass, density))
        return across + self.added(across)

    def across(self, target: Quantity) -> Quantity:
        """The pressure across the piston that gives a pressure at the device."""
        check.within("pressure", target, 1e-6, 1e11, "Pa")
        across, fixed = target, self.incompressible or _is_zero(self.setup.head)
        for _ in range(1 if fixed else 6):  # each step gains a factor of 8 km over the head
            across, before = target - self.added(across), across
            message = "The pressure of {:g} Pa is less than the head and residual pressure alone."
            check.refuse(nominal(across) <= 0, message, target)
            if isinstance(across, float) and abs(across - before) < 1e-13 * across:
                break
        return across

    def mass_for(self, target: Quantity, density: Quantity) -> Quantity:
        s, p = self.setup, self.across(target)
        check_distortion(p, s.distortion, s.quadratic_distortion)
        force = p * s.area * self.growth * (1 + p * (s.distortion + p * s.quadratic_distortion))
        force = force - self.tension * circumference(s.area) + self._column(s.submerged_volume, p)
        return force / self.weight(1.0, density)

    def area_from(self, known: Quantity, mass: Quantity, density: Quantity) -> Quantity:
        check.positive("mass", mass, "kg")
        across = self.across(known)
        weight = self.weight(mass, density) - self._column(self.setup.submerged_volume, across)
        check.positive("force on the piston, after buoyancy", weight, "N")
        p, drag = across * self.growth, self.tension * math.sqrt(math.pi)  # p A = W + 2 drag √A
        return ((drag + (drag * drag + p * weight) ** 0.5) / p) ** 2
