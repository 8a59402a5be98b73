"""The pressure that a load generates, with its corrections and its budget."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from pgnb import _checks as check
from pgnb import gum
from pgnb._checks import Array, InputError, Quantity
from pgnb._result import Result, hidden, unit
from pgnb.balance._equation import STANDARD_GRAVITY, check_density, true_mass
from pgnb.balance._setup import ALL_CORRECTIONS, CORRECTIONS, Setup, Terms

FITTED = ("area", "distortion", "quadratic_distortion")
_SOURCES = {
    "piston and cylinder": (*FITTED, "expansion", "temperature", "submerged_volume"),
    "gravity": ("gravity",),
    "fluid": ("head", "oil_density", "surface_tension", "residual_pressure"),
    "air": ("air_pressure", "air_temperature", "humidity", "air_density"),
}
_SOURCE_OF = {name: source for source, names in _SOURCES.items() for name in names}
_LABELS = {
    "mass_density": "density of the masses",
    "area": "effective area A₀",
    "distortion": "distortion b₁",
    "quadratic_distortion": "distortion b₂",
    "expansion": "thermal expansion",
    "temperature": "piston temperature",
    "head": "height difference",
}


def label(name: str) -> str:
    """The name of a budget's row in plain words."""
    return _LABELS.get(name, name.replace("_", " "))


@dataclass(frozen=True, eq=False)
class Generated(Result):
    """A generated pressure.

    `nominal` is m g_n/A₀. `corrections` lead from it to `pressure`, each applied after the one before. `errors`
    gives, for each correction, the error left if it alone is omitted. `complete` has no correction left out.
    """

    pressure: float = unit("Pa")
    complete: float = unit("Pa")
    nominal: float = unit("Pa")
    mass: float = unit("kg")
    air_density: float = unit("kg/m³")
    fluid_density: float = unit("kg/m³")
    corrections: Mapping[str, float] = hidden()
    errors: Mapping[str, float] = hidden()
    budget: gum.Budget = hidden()


@dataclass(frozen=True)
class Floating:
    """All that floats, as one mass of one density; or as one for each row.

    `share` of the mass is stated as conventional mass. `offset` makes the true mass exact where that is not 0 or 1.
    """

    mass: Quantity
    density: Quantity
    share: Quantity
    offset: Quantity = 1.0
    u_density: Quantity = 0.0

    @classmethod
    def of(cls, masses: Array, densities: Array, conventional: Any, u_densities: Quantity = 0.0) -> Self:
        """From pieces along the last axis. The errors of their densities are taken to be fully correlated."""
        check_density(densities)
        true = np.where(conventional, true_mass(conventional_mass=masses, density=densities), masses)
        mass, whole, volumes = masses.sum(-1), true.sum(-1), true / densities
        density, share = whole / volumes.sum(-1), (masses * conventional).sum(-1) / mass
        offset = whole / mass - share * (true_mass(conventional_mass=1.0, density=density) - 1)
        u_density = density * (volumes * u_densities / densities).sum(-1) / volumes.sum(-1)
        parts = (mass, density, share, np.where(share % 1, offset, 1.0), u_density)
        return cls(*(part.tolist() if masses.ndim == 1 else part for part in parts))

    def true(self, mass: Quantity, density: Quantity, without: Collection[str]) -> Quantity:
        """The true mass, if the load's stated mass and its density had these values."""
        if "true mass" in without or not check.anywhere(self.share):
            return mass
        return mass * (self.offset - self.share + true_mass(conventional_mass=self.share, density=density))


def field_inputs(setup: Setup, u: Mapping[str, float] | None, area_dof: float = math.inf) -> dict[str, gum.Input]:
    """The budget's inputs for the fields of a setup that have a standard uncertainty."""
    inputs = {}
    for name, size in (u or {}).items():
        if name not in _SOURCE_OF:
            check.one_of("quantity with an uncertainty", name, _SOURCE_OF)
        check.non_negative(f"uncertainty of the {name.replace('_', ' ')}", size)
        if getattr(setup, name) is None:
            raise InputError("The air density has an uncertainty but no value. Give both, or the state of the air.")
        symbol = Setup.__dataclass_fields__[name].metadata.get("unit", "")
        dof = area_dof if name in FITTED else math.inf
        inputs[name] = gum.Input(getattr(setup, name), size, unit=symbol, source=_SOURCE_OF[name], dof=dof)
    return inputs


def load_model(setup: Setup, load: Floating) -> Callable[..., Quantity]:
    """The pressure as a function of the load's mass and density, and of any fields of the setup."""

    def model(mass: Quantity, mass_density: Quantity, **values: Quantity) -> Quantity:
        terms = Terms(replace(setup, **values), conventional=False)
        return terms.pressure(load.true(mass, mass_density, setup.without), mass_density)

    return model


def load_budget(
    setup: Setup,
    load: Floating,
    u_mass: float,
    fields: Mapping[str, gum.Input],
    correlations: Mapping[tuple[str, str], float] | None,
) -> gum.Budget:
    """The budget of the pressure from one load."""
    check.non_negative("residual pressure", setup.residual_pressure, "Pa")

    inputs = {
        "mass": gum.Input(load.mass, u_mass, unit="kg", source="masses", relative=True),
        "mass_density": gum.Input(load.density, load.u_density, unit="kg/m³", source="masses"),
    }
    budget = gum.budget(load_model(setup, load), {**inputs, **fields}, correlations=correlations)
    if budget.value <= 0 and setup.mode == "absolute":
        raise InputError("The head is greater than the pressure, so the absolute pressure would be negative.")
    return budget


def u_of_sum(u_masses: Array, correlation: float) -> Quantity:
    """Of pieces along the last axis, of which every pair has the same correlation."""
    return np.sqrt(correlation * u_masses.sum(-1) ** 2 + (1 - correlation) * (u_masses**2).sum(-1))


def generate(
    setup: Setup,
    *,
    mass: ArrayLike,
    mass_density: ArrayLike,
    u_mass: ArrayLike = 0.0,
    u_mass_density: ArrayLike = 0.0,
    mass_correlation: float = 1.0,
    u: Mapping[str, float] | None = None,
    correlations: Mapping[tuple[str, str], float] | None = None,
    area_dof: float = math.inf,
    conventional: ArrayLike | None = None,
) -> Generated:
    """The pressure from one mass or from the pieces of a load, with every correction and the budget.

    `u` holds standard uncertainties by the names of the setup's fields. The pieces of one set trace to one
    standard, so `mass_correlation` joins every pair. `correlations` joins fields, such as the area and distortion
    of one fit, and `area_dof` is that fit's degrees of freedom. `conventional` gives each piece's kind of mass, in
    the place of the setup's. `u_mass_density` is of the load's mean density, or else of each piece's.
    """
    kinds = setup.conventional if conventional is None else conventional
    masses, densities, u_masses, flags = check.columns(
        mass=mass, mass_density=mass_density, u_mass=u_mass, kind_of_mass=kinds
    )
    check.within("mass", masses, 0, 1e6, "kg")
    check.within("total mass", float(masses.sum()), 1e-9, 1e6, "kg")
    check.within("uncertainty of a mass", u_masses, 0, 1e6, "kg")
    check.within("correlation between the masses", mass_correlation, 0, 1)
    check.non_negative("uncertainty of the masses' density", u_mass_density, "kg/m³")
    if np.ndim(u_mass_density):
        load = Floating.of(masses, densities, flags != 0, check.columns(mass=mass, u_density=u_mass_density)[1])
    else:
        load = replace(Floating.of(masses, densities, flags != 0), u_density=u_mass_density)
    fields = field_inputs(setup, u, area_dof)
    budget = load_budget(setup, load, u_of_sum(u_masses, mass_correlation), fields, correlations)

    terms = Terms(setup)
    names = ALL_CORRECTIONS if setup.submerged_volume else CORRECTIONS
    gauge = setup.mode == "gauge"
    applies = {
        "gravity": setup.gravity != STANDARD_GRAVITY,
        "temperature": setup.expansion,
        "distortion": setup.distortion or setup.quadratic_distortion,
        "head": setup.head,
        "true mass": load.share,
        "buoyancy": gauge,
        "surface tension": setup.fluid == "oil",
        "residual": not gauge,
    }
    active = frozenset(name for name in names if applies.get(name, True))

    @cache
    def variant(without: frozenset[str]) -> float:
        changed = Terms(setup, without=without, conventional=False, air_density=terms.air)
        across = changed.load_pressure(load.true(load.mass, load.density, without), load.density)
        return float(across + changed.added(across))

    def omitting(*omitted: str) -> float:
        return variant(active.intersection(omitted))

    steps = [omitting(*names[i:], *setup.without) for i in range(len(names) + 1)]
    corrections = {name: after - before for name, (before, after) in zip(names, pairwise(steps), strict=True)}
    complete = omitting()
    errors = {name: omitting(name) - complete for name in names}
    fluid = float(terms.fluid_density(steps[names.index("head")]))
    return Generated(budget.value, complete, steps[0], load.mass, float(terms.air), fluid, corrections, errors, budget)
