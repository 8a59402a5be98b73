"""The pressure that a load generates, with its corrections and its budget."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pgnb import _checks as check
from pgnb import gum
from pgnb._checks import InputError, Quantity
from pgnb._result import Result, hidden, unit
from pgnb.balance._equation import STANDARD_GRAVITY
from pgnb.balance._pieces import DENSITY, IN_COMMON, Floating, PieceErrors, PieceUncertainties, load_inputs, piece_parts
from pgnb.balance._rows import OwnRows, field_inputs, plain_setup
from pgnb.balance._setup import ALL_CORRECTIONS, CORRECTIONS, Setup, Terms
from pgnb.gum._inputs import Correlations, Uncertainty, error_of, values_apart
from pgnb.gum._sources import Origin, new_id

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


def load_model(
    setup: Setup, load: Floating, own: OwnRows, /, mass: Quantity, mass_density: Quantity, **values: Quantity
) -> Quantity:
    """The pressure as a function of the load's mass and density, of any fields of the setup, and of the own rows."""
    terms = Terms(replace(setup, **own.others(values)), conventional=False)
    return own.applied(terms.pressure(load.true(mass, mass_density, setup.without), mass_density), values)


def load_budget(
    setup: Setup, load: Floating, own: OwnRows, inputs: Mapping[str, gum.Input], correlations: Correlations | None
) -> gum.Budget:
    """The budget of the pressure from one load."""
    check.non_negative("residual pressure", setup.residual_pressure, "Pa")
    budget = gum.budget(partial(load_model, setup, load, own), {**inputs, **own.inputs}, correlations=correlations)
    if budget.value <= 0 and setup.mode == "absolute":
        raise InputError("The head is greater than the pressure, so the absolute pressure would be negative.")
    return budget


def generate(
    setup: Setup,
    *,
    mass: ArrayLike,
    mass_density: ArrayLike,
    u_mass: Uncertainty = 0.0,
    u_mass_density: Uncertainty = 0.0,
    mass_correlation: float = 1.0,
    u: Mapping[str, Uncertainty] | None = None,
    correlations: Mapping[tuple[str, str], float] | None = None,
    area_dof: float = math.inf,
    conventional: ArrayLike | None = None,
    extra: Mapping[str, Any] | None = None,
) -> Generated:
    """The pressure from one mass or from the pieces of a load, with every correction and the budget.

    `u` holds standard uncertainties by the names of the setup's fields. The pieces of one set trace to one
    standard, so `mass_correlation` joins every pair. `correlations` joins fields, such as the area and distortion
    of one fit, and `area_dof` is that fit's degrees of freedom. `conventional` gives each piece's kind of mass, in
    the place of the setup's. `u_mass_density` is of the load's mean density, or else of each piece's.

    `extra` adds rows of your own, such as drift: each a `gum.Input` whose unit is "relative" or "Pa".
    """
    setup, u = plain_setup(setup, u)
    mass, u_mass = values_apart("mass", mass, u_mass)
    mass_density, u_mass_density = values_apart("mass_density", mass_density, u_mass_density)
    kinds = setup.conventional if conventional is None else conventional
    masses, densities, flags = check.columns(mass=mass, mass_density=mass_density, kind_of_mass=kinds)
    check.within("mass", masses, 0, 1e6, "kg")
    check.within("total mass", float(masses.sum()), 1e-9, 1e6, "kg")
    check.within("correlation between the masses", mass_correlation, 0, 1)
    load, pieces, origin = Floating.of(masses, densities, flags != 0), range(len(masses)), Origin(new_id(), "masses")
    parts = piece_parts([str(index + 1) for index in pieces])
    of_mass, of_density = PieceUncertainties("mass", "kg", masses), PieceUncertainties("density", "kg/m³", densities)
    of_mass.give_each(pieces, u_mass)
    check.within("uncertainty of a mass", of_mass.u, 0, 1e6, "kg")
    if each := bool(np.ndim(u_mass_density)):
        of_density.give_each(pieces, u_mass_density)
        check.non_negative("uncertainty of the masses' density", of_density.u, "kg/m³")
    mass_error = PieceErrors.of(of_mass, origin, IN_COMMON, parts, mass_correlation).mix(np.ones(len(masses)))
    density_error = PieceErrors.of(of_density, origin, DENSITY, parts, 1.0).mix(load.density_slopes)
    inputs = dict(load_inputs(load, mass_error, density_error))
    if not each:
        row: dict[str, Any] = {"unit": "kg/m³", "source": "masses", "part": (origin, DENSITY)}
        inputs["mass_density"] = error_of(u_mass_density, "masses' density", load.density, **row)
    return generated(setup, load, OwnRows(extra), inputs | field_inputs(setup, u, area_dof), correlations)


def generated(
    setup: Setup, load: Floating, own: OwnRows, inputs: Mapping[str, gum.Input], correlations: Correlations | None
) -> Generated:
    """The budget of a load, and its corrections one by one."""
    budget = load_budget(setup, load, own, inputs, correlations)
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
        across = changed.load_pressure(changed.weight(load.true(load.mass, load.density, without), load.density))
        return float(across + changed.added(across))

    def omitting(*omitted: str) -> float:
        return variant(active.intersection(omitted))

    steps = [omitting(*names[i:], *setup.without) for i in range(len(names) + 1)]
    corrections = {name: after - before for name, (before, after) in zip(names, pairwise(steps), strict=True)}
    complete = omitting()
    errors = {name: omitting(name) - complete for name in names}
    fluid = float(terms.fluid_density(steps[names.index("head")]))
    if any(own.values.values()):
        corrections["own rows"], complete = own.applied(steps[-1]) - steps[-1], own.applied(complete)
    return Generated(budget.value, complete, steps[0], load.mass, float(terms.air), fluid, corrections, errors, budget)
