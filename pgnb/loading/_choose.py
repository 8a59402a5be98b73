"""Which pieces of a mass set to load for a target pressure."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pgnb import _checks as check
from pgnb._checks import Array, InputError
from pgnb._result import Result, unit
from pgnb.balance import Setup
from pgnb.balance._generate import load_budget, load_model
from pgnb.balance._rows import OwnRows, field_inputs, over_loads, plain_setup
from pgnb.balance._setup import Terms
from pgnb.gum._inputs import Uncertainty
from pgnb.loading._masses import TRIM_DENSITY, Masses
from pgnb.loading._search import Aim, subset

STRATEGIES = ("trim", "nearest")
MOST_TARGETS = 1000


@dataclass(frozen=True)
class Load(Result):
    """The pieces to load, in stacking order or else heaviest first; the trim to add; and the pressure that they give.

    `pieces` and `rows` leave out the set's always-on pieces, which `always` names. `marked_pressure` is the sum of
    the markings of all of them, if the set has markings.
    """

    pieces: tuple[str, ...]
    rows: tuple[int, ...]
    trim: float = unit("kg")
    pressure: float = unit("Pa")
    pressure_without_trim: float = unit("Pa")
    target: float = unit("Pa")
    always: tuple[str, ...] = ()
    marked_pressure: float | None = unit("Pa", default=None)


@dataclass(frozen=True)
class Step(Result):
    """A row of a loading table, with U at 95.45 % of the load's pressure.

    A target out of reach has no `load`, `expanded` or `k`. `note` then says why; otherwise it holds any warning.
    """

    target: float = unit("Pa")
    load: Load | None = None
    expanded: float | None = unit("Pa", default=None)
    k: float | None = None
    note: str = ""


def check_reach(target: float, needed: float, low: float, high: float, total: float, gives: Callable[..., Any]) -> None:
    """Refuse a target that needs more than `low` under no pieces, or more than `high` over the `total` of all."""
    if needed < -low:
        raise InputError(f"The target, {target:.8g} Pa, is below the {gives(0.0):.8g} Pa of the piston's own weight.")
    if needed > total + high:
        raise InputError(f"The target, {target:.8g} Pa, is above the {gives(total):.8g} Pa of the whole mass set.")


def margins(sizes: tuple[float, ...], tare: float) -> tuple[float, float]:
    """How far outside the range a target still has a nearest load: half the lightest piece, or 2 % of the load."""
    half = min(sizes, default=0.0) / 2
    return max(half, 0.02 * tare), max(half, 0.02 * (tare + sum(sizes)))


def steps(
    targets: ArrayLike, find: Callable[[float], Load], spread: Callable[[list[Load]], tuple[Array, Array]], own: OwnRows
) -> list[Step]:
    """`find` gives a target's load, and `spread` the u and k of all the loads."""
    (wanted,) = check.columns(target=targets)
    if not 0 < len(wanted) <= MOST_TARGETS:
        raise InputError(f"A loading table takes from 1 to {MOST_TARGETS} targets, and there are {len(wanted)}.")
    rows = []
    for target in wanted.tolist():
        try:
            with check.collect_warnings() as notes:
                load = find(own.removed(target))
        except InputError as error:
            rows.append(Step(target, note=str(error)))
        else:
            pressure, bare = own.applied(load.pressure), own.applied(load.pressure_without_trim)
            load = replace(load, pressure=pressure, pressure_without_trim=bare, target=target)
            rows.append(Step(target, load, note=" ".join(notes)))
    if loads := {index: row.load for index, row in enumerate(rows) if row.load}:
        for index, u, k in zip(loads, *spread(list(loads.values())), strict=True):
            rows[index] = replace(rows[index], expanded=float(k * u), k=float(k))
    return rows


class _Loader:
    """Counts every mass as the trim mass that would weigh the same."""

    def __init__(self, setup: Setup, masses: Masses, strategy: str, trim_step: float, most_trim: float) -> None:
        check.one_of("strategy", strategy, STRATEGIES)
        check.within("step of the trim masses", trim_step, 1e-12, 1, "kg")
        check.positive("largest trim mass", most_trim, "kg")
        self.stock = stock = masses.stock(setup)
        self.terms, self.step, self.most_trim = Terms(setup, conventional=False), trim_step, most_trim
        stated = Terms(setup, conventional=True, air_density=self.terms.air).true(stock.mass, stock.density)
        weights = self.terms.weight(np.where(stock.conventional, stated, stock.mass), stock.density)
        self.worth = (weights / weights[-1]).tolist()
        self.tare = math.fsum(self.worth[row] for row in stock.box.always)
        self.order = stock.box.preferred(self.worth)
        self.sizes = tuple(self.worth[row] for row in self.order)
        self.marks = masses.mass_set.get("marked_pressure")
        enough = min((*self.sizes, most_trim))
        slack = min(enough, most_trim / 20)
        if strategy == "trim":
            self.aim, self.margins = Aim(False, trim_step / 2, slack, enough), (trim_step / 2, enough)
        else:
            nominal = stock.box.ordered or self.marks is not None
            self.aim = Aim(True, trim_step / 2, enough / 20) if nominal else Aim(True, 0.0)
            self.margins = margins(self.sizes, self.tare)

    def gives(self, load: float) -> float:
        return float(self.terms.pressure(self.tare + load, TRIM_DENSITY))

    def choose(self, target: float) -> Load:
        needed = float(self.terms.mass_for(target, TRIM_DENSITY)) - self.tare
        check_reach(target, needed, *self.margins, sum(self.sizes), self.gives)
        box = self.stock.box
        rows = box.stacked((self.order[i] for i in subset(self.sizes, needed, self.aim)), self.worth)
        loaded = math.fsum(self.worth[row] for row in rows)
        trim = 0.0 if self.aim.either_side else max(round((needed - loaded) / self.step), 0) * self.step
        if trim > 1.01 * self.most_trim + self.step:
            check.warn(
                f"No pieces come close to {target:.8g} Pa, so its trim mass is above {self.most_trim * 1e3:g} g."
            )
        bare = self.gives(loaded)
        always = box.stacked((row for row in box.always if row < self.stock.listed), self.worth)
        marks = [] if self.marks is None else [self.marks[row] for row in (*always, *rows)]
        marked = math.fsum(marks) if marks and all(marks) else None
        names, on = (tuple(box.names[row] for row in some) for some in (rows, always))
        return Load(
            names, tuple(rows), trim, self.gives(loaded + trim) if trim else bare, bare, float(target), on, marked
        )


def choose(
    setup: Setup,
    *,
    target: float,
    mass_set: Mapping[str, Any] | Masses,
    piston_mass: float = 0.0,
    piston_density: float | None = None,
    mass_density: float = 8000.0,
    trim_step: float = 1e-6,
    most_trim: float = 0.1,
    strategy: str = "trim",
) -> Load:
    """The pieces and trim for a target; or with `strategy="nearest"` the nearest load, above or below, with no trim.

    A load that needs no trim is always found. Otherwise the trim is less than `most_trim` and the lightest piece, and
    within a twentieth of `most_trim` of the least, with the heaviest pieces that allow it; or else it is the least.
    Trim masses have a density of 8000 kg/m³ and come in steps of `trim_step`. Every subset of up to 32 pieces counts.
    In a set with markings or a stacking order, loads within a twentieth of that limit on trim count as equally near.

    `mass_set` is a `Masses`, or else a table in the layout "mass_set" that makes one with the next three arguments.
    Rows that are not `used` stay in the box.

    >>> pieces = {"name": ["A", "B", "C"], "mass": [5, 3, 3]}
    >>> setup = Setup(area=1e-4, gravity=10, mode="absolute")
    >>> choose(setup, target=700_000, mass_set=pieces, piston_mass=1, piston_density=8000).pieces
    ('B', 'C')
    """
    if not isinstance(mass_set, Masses):
        mass_set = Masses(
            mass_set=mass_set, mass_density=mass_density, piston_mass=piston_mass, piston_density=piston_density
        )
    elif piston_mass:
        raise InputError("Give the piston's mass with the other masses, not beside them.")
    return _Loader(plain_setup(setup, None)[0], mass_set, strategy, trim_step, most_trim).choose(target)


def table(
    setup: Setup,
    *,
    targets: ArrayLike,
    masses: Masses,
    strategy: str = "trim",
    trim_step: float = 1e-6,
    most_trim: float = 0.1,
    u: Mapping[str, Uncertainty] | None = None,
    correlations: Mapping[tuple[str, str], float] | None = None,
    area_dof: float = math.inf,
    extra: Mapping[str, Any] | None = None,
) -> list[Step]:
    """`choose` for each target, with the U that `generate` gives for its load."""
    setup, u = plain_setup(setup, u)
    own = OwnRows(extra)
    loader = _Loader(setup, masses, strategy, trim_step, most_trim)
    stock, fields = loader.stock, field_inputs(setup, u, area_dof)

    def spread(loads: list[Load]) -> tuple[Array, Array]:
        counts = np.array([stock.counts(load.rows, load.trim) for load in loads])
        first, inputs = stock.load(counts[0])
        load_budget(setup, first, own, {**inputs, **fields}, correlations)  # for its checks and warnings
        each, (of_mass, of_density) = stock.floating(counts), stock.errors
        return over_loads(
            partial(load_model, setup, each, own),
            fields | own.inputs,
            correlations,
            mass=(each.mass, of_mass, counts),
            mass_density=(each.density, of_density, each.density_slopes),
        )

    return steps(targets, loader.choose, spread, own)
