"""How the walls move under a given pressure: by finite elements, or by Lamé's formulas at each place.

Positions are shares of the length. The pressure is known at `points`, as a fraction of the whole; the walls' movement
is known at the fewer `nodes`, and is quadratic between them. The last axis of an array runs along the gap.
"""

import threading
from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from pgnb._checks import Array, Quantity
from pgnb.deformation import _elements
from pgnb.elasticity import ring_strains, rod_strain

_CELLS = 8  # of the flow, in each element
_KEPT = 4  # shapes, of under 1 MB each

# A wall's response is so nearly linear in Poisson's ratio that a cubic through these four serves from 0 to 0.5.
POISSON_RATIOS = 0.25 - 0.23 * np.cos(np.pi * (np.arange(4) + 0.5) / 4)
_LAGRANGE = np.linalg.inv(np.vander(POISSON_RATIOS, increasing=True))


class Shape(NamedTuple):
    """All that the walls' responses depend on. Lengths are in piston radii; `seal` is 1 unless inside the face."""

    model: str
    length: float
    outer: float
    seal: float
    refinement: int


class Case(NamedTuple):
    """What can change without new finite elements. Each number may be a column, with a row for each trial."""

    pressure: Quantity
    jacket_pressure: Quantity
    whole_face: bool  # the seal is at the outer radius
    piston_modulus: Quantity
    piston_poisson_ratio: Quantity
    cylinder_modulus: Quantity
    cylinder_poisson_ratio: Quantity
    widening: Quantity = 0.0

    def loaded(self, share: float) -> "Case":
        return self._replace(pressure=self.pressure * share, jacket_pressure=self.jacket_pressure * share)


class Walls(ABC):
    def __init__(self, shape: Shape, edges: Array) -> None:
        self.shape, self.edges = shape, edges
        self.points = np.interp(np.arange(_CELLS * (len(edges) - 1) + 1) / _CELLS, np.arange(len(edges)), edges)
        self.nodes = slice(None, None, _CELLS // 2)
        self.spread = _spread(len(edges) - 1, _CELLS)  # from the nodes to the points
        self.shares = np.ones(len(self.spread))  # the loads of an even pressure

    @abstractmethod
    def loads(self, fraction: Array) -> Array:
        """What the pressure at the points amounts to at the nodes."""

    @abstractmethod
    def opening(self, loads: Array, case: Case) -> Array:
        """The growth of the gap at the nodes, in piston radii."""

    @abstractmethod
    def response(self, case: Case) -> Array:
        """d(opening)/d(loads), for one trial."""

    @abstractmethod
    def strains(self, fraction: Array, case: Case) -> tuple[Array, Array]:
        """Δr/r of the piston and of the bore, at the points."""

    @abstractmethod
    def outer_strain(self, fraction: Array, case: Case) -> Array:
        """Δr/r of the cylinder's outside, at the points."""


def quadratics(s: Array) -> Array:
    """An element's three shape functions, at shares `s` of its length."""
    return np.array([(1 - s) * (1 - 2 * s), 4 * s * (1 - s), s * (2 * s - 1)])


def _spread(elements: int, steps: int) -> Array:
    """Each node's shape function (a row) at even steps through each element."""
    functions, result = quadratics(np.linspace(0, 1, steps + 1)), np.zeros((2 * elements + 1, steps * elements + 1))
    for i in range(elements):
        result[2 * i : 2 * i + 3, steps * i : steps * (i + 1) + 1] = functions
    return result


class Lame(Walls):
    def __init__(self, shape: Shape) -> None:
        def count(x: Array) -> Array:  # the gap can grow as the fourth root of the distance from the outlet
            return np.log(x + 0.002) - np.log(1 - x + 1e-11) + 14 * x

        super().__init__(shape, _elements.graded(count, 1.0, shape.refinement))

    def _ring(self, fraction: Array, case: Case) -> tuple[Array, Array]:
        outer, seal = self.shape.outer, self.shape.seal
        end = case.pressure * (1 if case.whole_face else (seal**2 - 1) / (outer**2 - 1))
        bore = case.pressure * fraction
        return ring_strains(case.cylinder_poisson_ratio, outer, bore=bore, outside=case.jacket_pressure, end=end)

    def strains(self, fraction: Array, case: Case) -> tuple[Array, Array]:
        piston = rod_strain(case.piston_poisson_ratio, side=case.pressure * fraction, end=case.pressure)
        return piston / case.piston_modulus, self._ring(fraction, case)[0] / case.cylinder_modulus

    def outer_strain(self, fraction: Array, case: Case) -> Array:
        return self._ring(fraction, case)[1] / case.cylinder_modulus

    def loads(self, fraction: Array) -> Array:
        return fraction[..., self.nodes]

    def opening(self, loads: Array, case: Case) -> Array:
        piston, bore = self.strains(loads, case)
        return bore - piston

    def response(self, case: Case) -> Array:
        return np.diag(self.shares * np.diff(self.opening(np.array([0.0, 1.0]), case)))


class FiniteElements(Walls):
    def __init__(self, shape: Shape) -> None:
        length, scale = shape.length, min(shape.length, 1)

        def count(x: Array) -> Array:
            return np.log(x + 0.01 * scale) - np.log(length - x + _elements.FINEST * scale) / 0.85 + 16 * x / length

        edges = _elements.graded(count, length, shape.refinement)
        super().__init__(shape, edges / length)
        self._piston = _elements.rod(edges, POISSON_RATIOS, shape.refinement)
        self._bore, self._outside = _elements.ring(edges, shape.outer, shape.seal, POISSON_RATIOS, shape.refinement)

        # The nodal forces of a pressure that is linear between the points, by Simpson's rule, which is exact.
        functions, width = _spread(len(edges) - 1, 2 * _CELLS), np.diff(self.points) * length / 6
        self._forces = np.zeros_like(self.spread)
        self._forces[:, :-1] = (functions[:, :-1:2] + 2 * functions[:, 1::2]) * width
        self._forces[:, 1:] += (functions[:, 2::2] + 2 * functions[:, 1::2]) * width
        self.shares = self._forces.sum(axis=1)

    def _rod(self, loads: Array, case: Case) -> Array:
        return _moved(self._piston, loads, [1.0], case.piston_poisson_ratio) * (case.pressure / case.piston_modulus)

    def _ring(self, responses: Array, loads: Array, case: Case) -> Array:
        others = [case.jacket_pressure / case.pressure, not case.whole_face, case.whole_face]
        return _moved(responses, loads, others, case.cylinder_poisson_ratio) * (case.pressure / case.cylinder_modulus)

    def loads(self, fraction: Array) -> Array:
        return fraction @ self._forces.T

    def opening(self, loads: Array, case: Case) -> Array:
        return self._ring(self._bore, loads, case) - self._rod(loads, case)

    def response(self, case: Case) -> Array:
        bore = np.tensordot(_weights(case.cylinder_poisson_ratio), self._bore, 1)[:, :-3] / case.cylinder_modulus
        piston = np.tensordot(_weights(case.piston_poisson_ratio), self._piston, 1)[:, :-1] / case.piston_modulus
        return case.pressure * (bore - piston)

    def strains(self, fraction: Array, case: Case) -> tuple[Array, Array]:
        loads = self.loads(fraction)
        return self._rod(loads, case) @ self.spread, self._ring(self._bore, loads, case) @ self.spread

    def outer_strain(self, fraction: Array, case: Case) -> Array:
        moved = self._ring(self._outside, self.loads(fraction), case)
        return np.interp(self.points, self.edges, moved) / self.shape.outer


def _weights(poisson_ratio: Quantity) -> Array:
    return poisson_ratio ** np.arange(len(POISSON_RATIOS)) @ _LAGRANGE


def _moved(responses: Array, loads: Array, others: list[float], poisson_ratio: Quantity) -> Array:
    every = np.empty((*loads.shape[:-1], responses.shape[-1]))
    every[..., : -len(others)], every[..., -len(others) :] = loads, others
    return np.einsum("...k,k...n->...n", _weights(poisson_ratio), every @ responses.mT)


MODELS: dict[str, type[Lame | FiniteElements]] = {"finite elements": FiniteElements, "lame": Lame}
_kept: dict[Shape, Walls] = {}  # in order of last use
_lock = threading.Lock()


def prepared(shape: Shape) -> bool:
    return shape.model == "lame" or shape in _kept


def walls(shape: Shape) -> Walls:
    with _lock:
        found = _kept[shape] = _kept.pop(shape) if shape in _kept else MODELS[shape.model](shape)
        if len(_kept) > _KEPT:
            del _kept[next(iter(_kept))]
        return found
