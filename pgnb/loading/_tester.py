"""A dead-weight tester whose weights are marked only in pressure."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pgnb import _checks as check
from pgnb import gum
from pgnb._checks import Array, InputError, Quantity
from pgnb._result import Result, hidden, unit
from pgnb.balance import Setup
from pgnb.balance._equation import check_density, check_load
from pgnb.balance._pieces import DENSITY, PieceErrors
from pgnb.balance._rows import OwnRows, field_inputs, over_loads
from pgnb.balance._setup import Terms
from pgnb.gum._inputs import Uncertainty, error_of, mixes_of
from pgnb.gum._sources import Origin, new_id, stated
from pgnb.loading._choose import Load, Step, check_reach, margins, steps
from pgnb.loading._masses import Box
from pgnb.loading._search import Aim, subset


@dataclass(frozen=True, eq=False)
class Marked(Result):
    """A tester's pressure. `corrections` lead to it from `nominal`, the sum of the markings, one after another."""

    pressure: float = unit("Pa")
    nominal: float = unit("Pa")
    air_density: float = unit("kg/m³")
    fluid_density: float = unit("kg/m³")
    corrections: Mapping[str, float] = hidden()
    budget: gum.Budget = hidden()


@dataclass(frozen=True, kw_only=True, eq=False)
class Tester(Result):
    """p = Σ p_m (g/g_m) (1 − ρ_a/ρ)/(1 − ρ_am/ρ)/(1 + α (T − T_m)) + (ρ_f − ρ_a) g h, in gauge mode.

    `weights` is a table in the layout "marked_weights", with the piston or carrier as always on. The markings p_m
    hold at `marked_gravity`, `marked_temperature` and `marked_air_density`, and include the maker's allowance for
    distortion and surface tension. `marked_accuracy` is their limit of error, as a share of the pressure; it counts as
    a rectangular distribution. `stated_in` is as for `Masses`, and the other fields are those of `balance.Setup`.
    """

    weights: Mapping[str, Any] = hidden()
    marked_gravity: float = unit("m/s²")
    marked_temperature: float = unit("K")
    marked_air_density: float = unit("kg/m³")
    marked_accuracy: float
    mass_density: float = unit("kg/m³")
    gravity: float = unit("m/s²")
    expansion: float = unit("1/K")
    temperature: float = unit("K")
    fluid: str
    oil_density: float = unit("kg/m³", default=860.0)
    head: float = unit("m", default=0.0)
    air_pressure: float = unit("Pa", default=101_325.0)
    air_temperature: float = unit("K", default=293.15)
    humidity: float = 0.5
    air_density: float | None = unit("kg/m³", default=None)
    oil_bulk_modulus: float | None = unit("Pa", default=None)
    stated_in: tuple[str, ...] | None = hidden(default=None)

    def __post_init__(self) -> None:
        vars(self)["origin"] = Origin(*(self.stated_in or (new_id(), "weights")))

    def generate(
        self,
        pieces: str | Sequence[str] | Sequence[int] = "",
        *,
        u: Mapping[str, Uncertainty] | None = None,
        extra: Mapping[str, Any] | None = None,
    ) -> Marked:
        """The pressure from weights by name or by row. `u` and `extra` are as for `balance.generate`."""
        work, own = _Work(self), OwnRows(extra)
        marked = work.marked(work.box.rows(pieces))
        budget = work.budget(marked, u, own)
        factors = work.factors(work.terms, self.mass_density)
        corrections, across = {}, marked
        for name, factor in factors.items():
            corrections[name], across = across * (factor - 1), across * factor
        corrections["head"] = float(work.terms.added(across))
        if any(own.values.values()):
            corrections["own rows"] = budget.value - across - corrections["head"]
        return Marked(budget.value, marked, work.terms.air, work.terms.fluid_density(across), corrections, budget)

    def choose(self, *, target: float) -> Load:
        """The weights that come nearest to a target, above or below. With no known area there can be no trim."""
        return _Work(self).choose(target)

    def table(
        self, *, targets: ArrayLike, u: Mapping[str, Uncertainty] | None = None, extra: Mapping[str, Any] | None = None
    ) -> list[Step]:
        """`choose` for each target, with the U of its load."""
        work, own = _Work(self), OwnRows(extra)

        def spread(loads: list[Load]) -> tuple[Array, Array]:
            marked = np.array([work.marked(load.rows) for load in loads])
            first = work.budget(marked[0], u, own)
            inputs = dict(first.inputs)
            row = inputs.pop("markings")
            errors = PieceErrors([None], mixes_of({"markings": row}), np.array([[row.u / row.value]]))
            return over_loads(first.model, inputs, None, markings=(marked, errors, marked[:, None]))

        return steps(targets, work.choose, spread, own)


_SHARED = tuple(item.name for item in fields(Tester) if item.name in Setup.__dataclass_fields__)


class _Work:
    def __init__(self, tester: Tester) -> None:
        check.within("gravity for which the weights are marked", tester.marked_gravity, 9.7, 9.9, "m/s²")
        check.within("air density for which the weights are marked", tester.marked_air_density, 0, 2, "kg/m³")
        check.within("accuracy of the markings", tester.marked_accuracy, 0, 0.1, allowed="from 0 to 0.1 (10 %)")
        check_density(tester.mass_density)
        if "name" not in tester.weights or "marked_pressure" not in tester.weights:
            raise InputError("The table of weights needs a name and a marked pressure for each.")
        (marks,) = check.columns(marked_pressure=tester.weights["marked_pressure"])
        check.positive("marked pressure", marks, "Pa")
        self.tester, self.marks, self.box = tester, marks.tolist(), Box(tester.weights, marks)
        if not self.box.always:
            raise InputError(
                "No weight is always on. List the piston or carrier with the pressure that it gives alone."
            )
        shared = {name: getattr(tester, name) for name in _SHARED}
        self.setup = Setup(area=1.0, reference_temperature=tester.marked_temperature, **shared)  # no term uses the area
        self.terms = Terms(self.setup)
        self.factor = math.prod(self.factors(self.terms, tester.mass_density).values())

    def marked(self, rows: Sequence[int]) -> float:
        return math.fsum(self.marks[row] for row in (*self.box.always, *rows))

    def factors(self, terms: Terms, density: Quantity) -> dict[str, Quantity]:
        check_load(1.0, density, terms.air)
        return {
            "gravity": terms.setup.gravity / self.tester.marked_gravity,
            "buoyancy": (density - terms.air) / (density - self.tester.marked_air_density),
            "temperature": 1 / terms.growth,
        }

    def budget(self, marked: float, u: Mapping[str, Uncertainty] | None, own: OwnRows) -> gum.Budget:
        def model(markings: Quantity, mass_density: Quantity, **values: Quantity) -> Quantity:
            terms = Terms(replace(self.setup, **own.others(values)))
            across = markings * math.prod(self.factors(terms, mass_density).values())
            return own.applied(across + terms.added(across), values)

        others = dict(u or {})
        for name in others:
            check.one_of("quantity with an uncertainty", name, ("mass_density", *_SHARED))
        u_marked, u_density = marked * self.tester.marked_accuracy / math.sqrt(3), others.pop("mass_density", 0.0)
        origin = vars(self.tester)["origin"]
        markings = {stated(origin, "markings", "rectangular"): 1.0}
        row: dict[str, Any] = {"unit": "kg/m³", "source": "masses", "part": (origin, DENSITY)}
        inputs = {
            "markings": gum.Input.from_mix(marked, markings, u_marked, unit="Pa", source="masses", relative=True),
            "mass_density": error_of(u_density, "masses' density", self.tester.mass_density, **row),
        }
        return gum.budget(model, inputs | field_inputs(self.setup, others) | own.inputs)

    def choose(self, target: float) -> Load:
        box, tare = self.box, self.marked(())
        order = box.preferred(self.marks)
        sizes = tuple(self.marks[row] for row in order)

        def gives(load: float) -> float:
            across = (tare + load) * self.factor
            return float(across + self.terms.added(across))

        needed = float(self.terms.across(target)) / self.factor - tare
        check_reach(target, needed, *margins(sizes, tare), sum(sizes), gives)
        rows = box.stacked((order[i] for i in subset(sizes, needed, Aim(True, 0.0))), self.marks)
        marked = self.marked(rows)
        names, on = (tuple(box.names[row] for row in some) for some in (rows, box.always))
        pressure = gives(marked - tare)
        return Load(names, tuple(rows), 0.0, pressure, pressure, float(target), on, marked)
