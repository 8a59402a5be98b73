"""A mass set with its piston: what always floats, what may be loaded, and the pressure that a load gives."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from pgnb import _checks as check
from pgnb import balance
from pgnb._checks import Array, InputError
from pgnb._result import Result, hidden, unit
from pgnb.balance._generate import generated
from pgnb.balance._pieces import DENSITY, IN_COMMON, Floating, PieceErrors, PieceUncertainties, load_inputs, piece_parts
from pgnb.balance._rows import OwnRows, field_inputs, plain_setup
from pgnb.gum._inputs import Input, Uncertainty, error_of, values_apart
from pgnb.gum._sources import Origin, new_id
from pgnb.loading._names import Names

TRIM_DENSITY = 8000.0
MOST_PIECES = 200
_PISTON = re.compile(r"piston|kolben|pistón|pistone|pistão|zuiger", re.IGNORECASE)
_CARRIER = re.compile(r"bell|carrier|hanger|table|sleeve|glocke|träger|cloche|plateau", re.IGNORECASE)
_ALWAYS = ("piston", "bell", "carrier", "weight carrier")


class Box:
    """The names of a table's pieces, and which of them always float, may be loaded, and go on first."""

    def __init__(self, table: Mapping[str, Any], sizes: Array) -> None:
        self.names = [str(name) for name in table["name"]]
        if len(self.names) != len(sizes):
            raise InputError(f"The mass set has {len(self.names)} names for {len(sizes)} pieces.")
        self.sizes, used = sizes, check.row_mask(table.get("used"), len(sizes))
        words = [name.strip().casefold() for name in self.names]
        self._pistons = [row for row, word in enumerate(words) if word == "piston"]
        always = check.row_mask(table.get("always", [word in _ALWAYS for word in words]), len(sizes)).copy()
        always[self._pistons] = True
        self._in_use = int(used.sum())
        self._replaced: list[int] = []
        self.always: list[int] = np.flatnonzero(used & always).tolist()
        self.free: list[int] = np.flatnonzero(used & ~always).tolist()
        order = check.columns(piece=sizes, stacking_order=table.get("order", 0.0))[1]
        self.ordered = bool(order.any())
        self._places = np.where(order != 0, order, math.inf).tolist()

    @cached_property
    def _index(self) -> Names:
        return Names(self.names)

    def rows(self, pieces: str | Sequence[str] | Sequence[int]) -> tuple[int, ...]:
        """The rows that are loaded besides the always-on ones: from a text, a list of names, or a list of rows."""
        if isinstance(pieces, str) or not all(isinstance(row, int | np.integer) for row in pieces):
            rows = self._index.rows(pieces if isinstance(pieces, str) else [str(name) for name in pieces])
        else:
            rows = tuple(map(int, pieces))
            if len(set(rows)) < len(rows) or not all(0 <= row < len(self.names) for row in rows):
                raise InputError(f"The rows of a load must all differ, and lie from 0 to {len(self.names) - 1}.")
        left_out = {*self.always, *self._replaced}
        return tuple([row for row in rows if row not in left_out])

    @property
    def lists_piston(self) -> bool:
        """Whether an always-on piece is named as a piston."""
        return any(_PISTON.search(self.names[row]) for row in self.always)

    @property
    def only_carriers(self) -> bool:
        """Whether every always-on piece is named as a carrier, so that the piston is probably not among them."""
        return not self.lists_piston and all(_CARRIER.search(self.names[row]) for row in self.always)

    def holds(self, piston_mass: float) -> bool:
        """Whether a piston of this mass is among the always-on pieces already."""
        with check.collect_warnings():
            return _has_piston(self, self.sizes, piston_mass)

    def add_piston(self) -> None:
        """Add a piston that is given apart. It replaces any that the table has but does not use."""
        self.always.append(len(self.names))
        self.names.append("own piston" if self._pistons else "piston")
        self._replaced = self._pistons

    def stacked(self, rows: Iterable[int], sizes: Sequence[float]) -> list[int]:
        """In the stacking order; pieces that have none follow, heaviest first, and like ones in the table's order."""
        rows = list(rows)
        ranks = _ranks(rows, sizes)
        return sorted(rows, key=lambda row: (self._places[row], ranks[row], row))

    def preferred(self, sizes: Sequence[float]) -> list[int]:
        """The free pieces, heaviest first; like ones in the stacking order, or else in the table's."""
        if not 0 < self._in_use <= MOST_PIECES:
            raise InputError(f"The mass set has {self._in_use} pieces in use; it must have from 1 to {MOST_PIECES}.")
        ranks = _ranks(self.free, sizes)
        return sorted(self.free, key=lambda row: (ranks[row], self._places[row], row))


def _ranks(rows: Iterable[int], sizes: Sequence[float]) -> dict[int, float]:
    """A key that puts the heaviest first. Pieces within 0.1 % of each other are alike, and share one."""
    ranks, heaviest = {}, math.inf
    for row in sorted(rows, key=lambda row: -sizes[row]):
        if sizes[row] < 0.999 * heaviest:
            heaviest = sizes[row]
        ranks[row] = -heaviest
    return ranks


@dataclass(frozen=True, kw_only=True, eq=False)
class Masses(Result):
    """All that can load one piston. `mass_set` is a table in the layout of that name.

    `conventional`, `mass_density` and `relative_u_mass` stand in for columns that the table lacks; with no kind of
    mass stated anywhere it is the setup's. `mass_correlation` joins every pair of pieces. Pieces flagged `always`
    float in every load, unless they are not `used`; with no such column, they are those named piston, bell or carrier.

    `piston_mass` is what always floats and is not in the table. If the table has the piston too, it counts once.
    The piston's other values are by default those of the set.

    The set's errors are the same in every call that takes this object. `stated_in` gives them a lasting id and words,
    as a record does.
    """

    mass_set: Mapping[str, Any] = hidden()
    conventional: bool | None = None
    mass_density: float | None = unit("kg/m³", default=None)
    u_mass_density: Uncertainty = unit("kg/m³", default=0.0)
    relative_u_mass: Uncertainty = 0.0
    mass_correlation: float = 1.0
    piston_mass: float = unit("kg", default=0.0)
    u_piston_mass: Uncertainty | None = unit("kg", default=None)
    piston_density: float | None = unit("kg/m³", default=None)
    u_piston_density: Uncertainty | None = unit("kg/m³", default=None)
    piston_conventional: bool | None = None
    stated_in: tuple[str, ...] | None = hidden(default=None)

    def __post_init__(self) -> None:
        check.within("mass of the piston", self.piston_mass, 0, 1e5, "kg")
        check.within("correlation between the masses", self.mass_correlation, 0, 1)
        check.within(
            "relative uncertainty of the masses", error_of(self.relative_u_mass, "masses", unit="relative").u, 0, 1
        )
        if "name" not in self.mass_set or "mass" not in self.mass_set:
            raise InputError("The mass set needs a name and a mass for each piece.")
        if "density" not in self.mass_set and self.mass_density is None:
            raise InputError("The mass set has no densities. Give the density of its masses.")
        if self.piston_mass and self.piston_density is None:
            raise InputError("The piston has a mass but no density. Give its density.")
        vars(self)["origin"] = Origin(*(self.stated_in or (new_id(), "masses")))

    def stock(self, setup: balance.Setup) -> "Stock":
        return Stock(self, setup.conventional, vars(self)["origin"])


class Stock:
    """The pieces as columns: the table's rows, then the piston if it is given apart, and last a kilogram of trim."""

    def __init__(self, given: Masses, conventional: bool, origin: Origin) -> None:
        table, self._origin = given.mass_set, origin
        kind = conventional if given.conventional is None else given.conventional
        masses, u_masses = values_apart("mass", table["mass"], table.get("u_mass"))
        (mass,) = check.columns(mass=masses)
        check.within("mass of a piece", mass, 1e-9, 1e5, "kg")
        _, *columns = check.columns(
            mass=mass, density=table.get("density", given.mass_density), kind_of_mass=table.get("conventional", kind)
        )
        self.box = box = Box(table, mass)
        self.correlation, self.listed = given.mass_correlation, len(mass)
        if given.conventional is None and "conventional" in table:
            kind = bool(columns[1].all())
        extras: list[tuple[Any, ...]] = [(1.0, TRIM_DENSITY, kind)]
        if apart := bool(given.piston_mass) and not _has_piston(box, mass, given.piston_mass):
            own_kind = kind if given.piston_conventional is None else given.piston_conventional
            extras.insert(0, (given.piston_mass, given.piston_density, own_kind))
            box.add_piston()
        if not box.always:
            raise InputError(
                "The piston's mass is not given. Give it, or mark the piston in the mass set as always on."
            )
        self.mass, self.density, flags = np.hstack([[mass, *columns], np.transpose(extras)])
        self.conventional = flags != 0

        self._of_mass = of_mass = PieceUncertainties("mass", "kg", self.mass)
        self._of_density = of_density = PieceUncertainties("density", "kg/m³", self.density)
        of_mass.give_share(range(len(self.mass)), given.relative_u_mass)
        of_density.give_each(range(len(self.mass) - 1), given.u_mass_density)
        if u_masses is not None:
            of_mass.give_each(range(self.listed), u_masses)
        for uncertainties, own in ((of_mass, given.u_piston_mass), (of_density, given.u_piston_density)):
            if apart and own is not None:
                uncertainties.give(self.listed, own)
        check.within("uncertainty of a mass", of_mass.u, 0, 1e6, "kg")
        check.non_negative("uncertainty of the masses' density", of_density.u, "kg/m³")

    @cached_property
    def errors(self) -> tuple[PieceErrors, PieceErrors]:
        """Of the masses, and of the densities. Those of the densities are taken to be fully correlated."""
        parts = [*piece_parts(self.box.names), "trim"]
        return (
            PieceErrors.of(self._of_mass, self._origin, IN_COMMON, parts, self.correlation),
            PieceErrors.of(self._of_density, self._origin, DENSITY, parts, 1.0),
        )

    def counts(self, rows: Iterable[int], trim: float) -> Array:
        """How much of each column floats: 1 for a piece that is on, and for the trim its kilograms."""
        check.within("trim mass", trim, 0, 1e5, "kg")
        counts = np.zeros(len(self.mass))
        counts[[*self.box.always, *rows]], counts[-1] = 1.0, trim
        return counts

    def floating(self, counts: Array) -> Floating:
        return Floating.of(counts * self.mass, self.density, self.conventional)

    def load(self, counts: Array) -> tuple[Floating, Mapping[str, Input]]:
        """One load, with its rows in a budget."""
        check.within("total mass", float(counts @ self.mass), 1e-9, 1e6, "kg")
        load, (of_mass, of_density) = self.floating(counts), self.errors
        return load, load_inputs(load, of_mass.mix(counts), of_density.mix(load.density_slopes))


def _has_piston(box: Box, masses: Array, piston_mass: float) -> bool:
    """Whether the always-on pieces include the piston that is also given apart: by name, or else by mass."""
    named = [row for row in box.always if _PISTON.search(box.names[row])]
    unknown = [row for row in box.always if row not in named and not _CARRIER.search(box.names[row])]
    sums = [*masses[named or unknown], *([masses[box.always].sum()] if named or unknown else [])]
    miss = min((abs(mass / piston_mass - 1) for mass in sums), default=math.inf)
    names = ", ".join(f"“{box.names[row]:.30}”" for row in named or unknown)
    apart = f"the piston's mass that is given apart, {piston_mass * 1e3:.8g} g"
    if named and miss > 1e-5:
        check.warn(f"The mass set has the piston as {names}, so {apart}, is not used.")
    elif unknown and not named:
        verdict = "is taken to be the same, and is not added" if miss < 1e-3 else "is added to that"
        check.warn(f"The mass set has {names} always on; {apart}, {verdict}.")
    return bool(named) or miss < 1e-3


def generate(
    setup: balance.Setup,
    *,
    masses: Masses,
    pieces: str | Sequence[str] | Sequence[int] = "",
    trim: float = 0.0,
    u: Mapping[str, Uncertainty] | None = None,
    correlations: Mapping[tuple[str, str], float] | None = None,
    area_dof: float = math.inf,
    extra: Mapping[str, Any] | None = None,
) -> balance.Generated:
    """`balance.generate` for pieces by name ("5-1+2-1", or a list) or by row, with all that always floats."""
    setup, u = plain_setup(setup, u)
    stock = masses.stock(setup)
    load, inputs = stock.load(stock.counts(stock.box.rows(pieces), trim))
    return generated(setup, load, OwnRows(extra), {**inputs, **field_inputs(setup, u, area_dof)}, correlations)
