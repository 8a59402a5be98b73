"""The pieces of a load: the one mass that they make, and their errors as sources."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from pgnb import _checks as check
from pgnb._checks import Array, Quantity
from pgnb.balance._equation import check_density, true_mass
from pgnb.gum import _sources as sources
from pgnb.gum._inputs import Input, Uncertainty, error_of, is_plain, is_uncertain, mixes_of
from pgnb.gum._sources import Mix, Origin, Traced

IN_COMMON, DENSITY = "in common", "density"
"""The parts of a set's certificate that all its pieces share."""


@dataclass(frozen=True)
class Floating:
    """All that floats, as one mass of one density; or as one for each row.

    `share` of the mass is stated as conventional mass. `offset` makes the true mass exact where that is not 0 or 1.
    `density_slopes` is the sensitivity of the density to that of each piece.
    """

    mass: Quantity
    density: Quantity
    share: Quantity
    offset: Quantity
    density_slopes: Array

    @classmethod
    def of(cls, masses: Array, densities: Array, conventional: Any) -> Self:
        """From pieces along the last axis."""
        check_density(densities)
        true = np.where(conventional, true_mass(conventional_mass=masses, density=densities), masses)
        mass, whole, volumes = masses.sum(-1), true.sum(-1), true / densities
        density, share = whole / volumes.sum(-1), (masses * conventional).sum(-1) / mass
        offset = whole / mass - share * (true_mass(conventional_mass=1.0, density=density) - 1)
        slopes = (density / volumes.sum(-1))[..., None] * volumes / densities
        parts = (mass, density, share, np.where(share % 1, offset, 1.0))
        mass, density, share, offset = (part.tolist() if masses.ndim == 1 else part for part in parts)
        return cls(mass, density, share, offset, slopes)

    def true(self, mass: Quantity, density: Quantity, without: Collection[str]) -> Quantity:
        """The true mass, if the load's stated mass and its density had these values."""
        if "true mass" in without or not check.anywhere(self.share):
            return mass
        return mass * (self.offset - self.share + true_mass(conventional_mass=self.share, density=density))


@dataclass(frozen=True)
class PieceErrors:
    """The errors of the pieces' masses, or of their densities. `sizes` has a row for each, and a column for each piece.

    `pieces` says whose own error each one is, or None for the one that they share.
    """

    pieces: Sequence[int | None]
    mixes: Sequence[Mix]
    sizes: Array

    @classmethod
    def of(cls, given: "PieceUncertainties", origin: Origin, common: str, parts: Sequence[str], r: float) -> Self:
        """e_i = u_i (√r z + √(1 − r) z_i) has r between every pair. `common` names z, and `parts` each z_i.

        A piece that has a number with sources of its own is correlated by those, and not by r.
        """
        u, several = given.u, np.count_nonzero(given.u) > 1
        joined = np.full(len(u), r)
        joined[[index for index, item in given.inputs.items() if not (several and is_plain(item))]] = 0.0
        own = dict(zip(given.inputs, mixes_of({parts[i]: item for i, item in given.inputs.items()}), strict=True))
        own |= given.traced
        like = next((item for index, item in given.inputs.items() if joined[index]), None)
        shape: tuple[Any, ...] = (like.distribution, like.dof) if like else ()
        apart = u * np.sqrt(1 - joined)
        pieces = np.flatnonzero(apart).tolist()
        mixes = [own.get(index) or {sources.stated(origin, parts[index]): 1.0} for index in pieces]
        shared = given.common or {sources.stated(origin, common, *shape): 1.0}
        return cls([None, *pieces], [shared, *mixes], np.vstack([u * np.sqrt(joined), np.diag(apart)[pieces]]))

    def mix(self, amounts: Array) -> Mix:
        """The error of a sum that has this much of each piece."""
        return sources.summed(zip((self.sizes @ amounts).tolist(), self.mixes, strict=True))


class PieceUncertainties:
    """The standard uncertainty `u` of each piece's mass or density, and the sources of those that came with any."""

    def __init__(self, what: str, unit: str, values: Array) -> None:
        self._what, self._unit, self._values = what, unit, values
        self.u = np.zeros(len(values))
        self.inputs: dict[int, Input] = {}
        self.traced: dict[int, Mix] = {}
        self.common: Mix | None = None

    def give_each(self, pieces: Sequence[int], given: Any) -> None:
        """From a column of uncertainties, or from one for every piece."""
        if is_uncertain(given) and len(pieces) > 1:
            items = [error_of(given, self._what, self._values[index], unit=self._unit) for index in pieces]
            self.u[pieces], self.common = [item.u for item in items], mixes_of({self._what: items[0]})[0]
        elif is_uncertain(given):
            self.give(pieces[0], given)
        elif check.holds(given, is_uncertain):
            check.columns(piece=self._values[pieces], **{f"u_{self._what}": np.zeros(len(given))})
            for index, one in zip(pieces, given, strict=True):
                self.give(index, one)
        else:
            self.u[pieces] = check.columns(piece=self._values[pieces], **{f"u_{self._what}": given})[1]
            self._take_common(given)

    def give_share(self, pieces: Sequence[int], given: Uncertainty) -> None:
        """From one relative uncertainty."""
        if is_uncertain(given):
            item = error_of(given, self._what, unit="relative")
            given, self.common = item.u, mixes_of({self._what: item})[0]
        self.u[pieces] = self._values[pieces] * given
        self._take_common(given)

    def _take_common(self, given: Any) -> None:
        if isinstance(given, Traced) and (size := sources.size_of(given.mix)):
            self.common = sources.summed([(1 / size, given.mix)])

    def give(self, index: int, given: Uncertainty) -> None:
        item = error_of(given, self._what, self._values[index], unit=self._unit)
        self.u[index] = item.u
        if is_uncertain(given):
            self.inputs[index] = item
        elif isinstance(given, Traced):
            self.traced[index] = mixes_of({self._what: item})[0]


def piece_parts(names: Sequence[str]) -> list[str]:
    """The part of the certificate that each piece is. Pieces of one name are told apart by their order."""
    seen, parts = dict[str, int](), []
    for name in names:
        seen[name] = seen.get(name, 0) + 1
        parts.append(f"piece {name}" if seen[name] == 1 else f"piece {name}\t{seen[name]}")
    return parts


def load_inputs(load: Floating, mass: Mix, density: Mix) -> Mapping[str, Input]:
    """The two rows that a load has in a budget."""
    return {
        "mass": Input.from_mix(load.mass, mass, unit="kg", source="masses", relative=True),
        "mass_density": Input.from_mix(load.density, density, unit="kg/m³", source="masses"),
    }
