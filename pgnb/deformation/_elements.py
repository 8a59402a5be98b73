"""Axisymmetric elasticity of a rod and a ring, by finite elements. Lengths are in piston radii, and E = 1.

Each part's section is a rectangle, meshed with products of quadratic elements along the axis and cubic ones across
it. Its stiffness is then a sum of Kronecker products of the one-dimensional matrices that scikit-fem assembles.
Sections are eliminated one by one from the inlet to the support, so the whole matrix is never held.

The nodes of a wall are the elements' edges and midpoints, in order. Results have a first axis for Poisson's ratios.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from pgnb._checks import Array

OVERHANG = 4.0  # of the piston, at each end
FINEST = 2e-4  # the scale of the smallest elements, where the pressure falls steeply at a nearly closed outlet


def graded(count: Callable[[Array], Array], length: float, refinement: int) -> Array:
    """Edges from 0 to `length`, where `count(x)` rises by one or less across each element."""
    near = np.geomspace(1e-13, 0.5, 600)
    x = length * np.concatenate([[0.0], near, 1 - near[-2::-1], [1.0]])
    counts = count(x)
    elements = refinement * int(np.ceil(counts[-1] - counts[0]))
    return np.interp(np.linspace(counts[0], counts[-1], elements + 1), counts, x)


def product(a: Array, b: Array) -> Array:
    """a @ b, in pieces too small for BLAS to share between threads, which on a busy machine is many times slower."""
    rows = max(500_000 // b.size, 1)
    return a @ b if rows >= len(a) else np.vstack([a[i : i + rows] @ b for i in range(0, len(a), rows)])


def rod(edges: Array, poisson_ratios: Array, refinement: int) -> Array:
    """The radial displacement at the nodes of the engagement, which runs along `edges`.

    The columns are for a unit inward force at each node, and last for a unit pressure on all that is before the inlet.
    """
    before = graded(lambda x: np.log1p(x / (edges[1] - edges[0])) + x / 4, OVERHANG, refinement)
    after = graded(lambda x: np.log1p(x / (edges[-1] - edges[-2])) / 0.65 + x / 2, OVERHANG, refinement)
    lengths = np.concatenate([np.diff(before)[::-1], np.diff(edges), np.diff(after)])
    section = _Section(1 - graded(lambda x: _inward(x, edges[-1]) + x, 1.0, refinement)[::-1])
    inlet, nodes = 2 * len(before) - 2, 2 * len(edges) - 1
    loads = np.zeros((2 * len(lengths) + 1, nodes + 1))
    loads[inlet : inlet + nodes, :-1] = -np.eye(nodes)
    loads[: inlet + 1, -1] = -_shares(np.diff(before)[::-1])
    ends = np.zeros((section.size, nodes + 1))
    ends[:, -1] = section.face(1.0)
    return -section.compliance(lengths, poisson_ratios, {section.outside: loads}, ends, nodes + 1)[:, :-1]


def ring(edges: Array, outer: float, seal: float, poisson_ratios: Array, refinement: int) -> tuple[Array, Array]:
    """The radial displacement at the bore's nodes, and at the outside's `edges`.

    The columns are for a unit outward force at each node of the bore, and then for a unit pressure on the outside, on
    the inlet face out to `seal`, and on the whole of that face.
    """

    def count(depth: Array) -> Array:  # a short ring bends where the load on its face stops
        bending = (seal > 1) * np.arcsinh((1 + depth - seal) / edges[-1] * 3) / 1.2
        return _inward(depth, edges[-1]) + np.log1p(depth) / 0.7 + bending

    radii = 1 + graded(count, outer - 1, refinement)
    if np.abs(radii - seal).min() > 1e-7:
        radii = np.union1d(radii, [seal])
    section, lengths, nodes = _Section(radii), np.diff(edges), 2 * len(edges) - 1
    columns = nodes + 3 + len(edges)
    inside, outside, ends = np.eye(nodes, columns), np.zeros((nodes, columns)), np.zeros((section.size, columns))
    outside[:, nodes] = -outer * _shares(lengths)
    outside[::2, nodes + 3 :] = np.eye(len(edges))
    ends[:, nodes + 1], ends[:, nodes + 2] = section.face(seal), section.face(outer)
    result = section.compliance(lengths, poisson_ratios, {0: inside, section.outside: outside}, ends, nodes + 3)
    return result[:, :nodes].copy(), result[:, nodes + 3 :].copy()


def _inward(depth: Array, length: float) -> Array:
    return np.log1p(depth / (3 * FINEST * min(length, 1))) / 1.7


def _shares(lengths: Array) -> Array:
    """The nodal forces of a unit pressure."""
    shares = np.zeros(2 * len(lengths) + 1)
    shares[1::2] = 2 * lengths / 3
    shares[:-1:2] += lengths / 6
    shares[2::2] += lengths / 6
    return shares


def _matrix(basis: Any, form: Callable[..., Any]) -> Array:
    """The integral of form(trial, its slope, test, its slope, position)."""
    from skfem import BilinearForm

    return BilinearForm(lambda u, v, w: form(u, u.grad[0], v, v.grad[0], w.x[0])).assemble(basis).toarray()


class _Section:
    """A cut across the axis. Its unknowns are the radial displacements and then the axial ones."""

    def __init__(self, radii: Array) -> None:
        from skfem import Basis, ElementLinePp, MeshLine

        self.basis = Basis(MeshLine(radii), ElementLinePp(3), intorder=11)
        self.outside, self.size = len(radii) - 1, 2 * self.basis.N
        self.solid = radii[0] == 0

    def face(self, radius: float) -> Array:
        """The forces of a unit pressure on the inlet face, out to `radius`."""
        from skfem import LinearForm

        axial = LinearForm(lambda v, w: v * w.x[0] * (w.x[0] < radius)).assemble(self.basis)
        return np.concatenate([np.zeros_like(axial), axial])

    def stiffness(self, poisson_ratios: Array) -> Iterator[tuple[Array, Array, Array]]:
        """For each ratio A, B and C, such that an element of length l has the stiffness A l + B/l + C."""
        from skfem import Basis, ElementLineP2, MeshLine

        dilatation = _matrix(self.basis, lambda u, du, v, dv, r: (du + u / r) * (dv + v / r) * r)
        hoop = _matrix(self.basis, lambda u, du, v, dv, r: u * v / r)
        slopes = _matrix(self.basis, lambda u, du, v, dv, r: du * dv * r)
        values = _matrix(self.basis, lambda u, du, v, dv, r: u * v * r)
        swelling = _matrix(self.basis, lambda u, du, v, dv, r: u * (dv * r + v))
        shear = _matrix(self.basis, lambda u, du, v, dv, r: u * dv * r)
        line, order = Basis(MeshLine(np.array([0.0, 1.0])), ElementLineP2()), np.ix_([0, 2, 1], [0, 2, 1])
        axial_values = _matrix(line, lambda u, du, v, dv, z: u * v)[order]
        axial_slopes = _matrix(line, lambda u, du, v, dv, z: du * dv)[order]
        axial_mixed = _matrix(line, lambda u, du, v, dv, z: du * v)[order]
        none = np.zeros_like(values)
        for ratio in poisson_ratios:
            mu, lam = 0.5 / (1 + ratio), ratio / ((1 + ratio) * (1 - 2 * ratio))
            radial = lam * dilatation + 2 * mu * (slopes + hoop)
            a = np.kron(axial_values, np.block([[radial, none], [none, mu * slopes]]))
            b = np.kron(axial_slopes, np.block([[mu * values, none], [none, (lam + 2 * mu) * values]]))
            c = np.kron(axial_mixed, np.block([[none, lam * swelling], [mu * shear, none]]))
            if self.solid:  # a point on the axis stays there
                axis = np.arange(3) * self.size
                for matrix in (a, b, c):
                    matrix[axis] = matrix[:, axis] = 0
                b[axis, axis] = 1
            yield a, b, c + c.T

    def compliance(
        self, lengths: Array, poisson_ratios: Array, sides: dict[int, Array], ends: Array, acting: int
    ) -> Array:
        """Fᵀ K⁻¹ F: the work of each column of loads along the displacement that each of the first `acting` causes.

        `sides` has the loads at each node along the axis, by the unknown that they act on, and `ends` those on the
        first section. The last section rests on a frictionless support.
        """
        m, columns = ends.shape
        results = np.zeros((len(poisson_ratios), columns, acting))
        for result, (a, b, c) in zip(results, self.stiffness(poisson_ratios), strict=True):
            k, f = np.zeros((m, m)), ends.copy()
            for unknown, loads in sides.items():
                f[unknown] += loads[0]
            for index, length in enumerate(lengths):
                k, behind = a * length + b / length + c, k
                k[:m, :m] += behind
                f = np.vstack([f, np.zeros((2 * m, columns))])
                for unknown, loads in sides.items():
                    f[m + unknown :: m] += loads[2 * index + 1 : 2 * index + 3]
                for _ in range(2):
                    inverse = np.linalg.inv(k[:m, :m])
                    result += product(f[:m].T, product(inverse, f[:m, :acting]))
                    passed = product(k[m:, :m], inverse)
                    k, f = k[m:, m:] - product(passed, k[:m, m:]), f[m:] - product(passed, f[:m])
            free = slice(m // 2)
            result += f[free].T @ (np.linalg.inv(k[free, free]) @ f[free, :acting])
        return results
