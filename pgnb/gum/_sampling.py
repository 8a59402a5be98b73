"""Random draws of the inputs, standardised: an input's trial is value + u × draw."""

import math
from collections.abc import Mapping
from functools import cache

import numpy as np
from numpy.polynomial import hermite_e
from numpy.typing import NDArray
from uncertainties.core import Variable

from pgnb import _checks as check
from pgnb._checks import Array
from pgnb.gum._inputs import HALF_WIDTH, Correlations, Input, correlated_groups, matrix_root
from pgnb.gum._propagation import Joint
from pgnb.gum._sources import facts_of

Draws = NDArray[np.float32]
"""Single precision resolves 1e-7 of u and halves the memory. Trials and results are in double precision."""
_Shape = tuple[str, float]
_Term = tuple[_Shape, Array]
"""A distribution with its ν, and each input's weights for independent draws of it that share one χ²."""
_NORMAL = ("normal", math.inf)


class Sampler:
    """Draws blocks of trials. Each block has its own stream, so blocks can be drawn in any order.

    A normal input of finite ν is drawn as Student's t (JCGM 101, 6.4.9). Correlated inputs are joined by a
    Gaussian copula, adjusted so that the draws have the stated r. Those of equal ν share their χ², which makes
    them multivariate t. Inputs that are made of other sources are drawn through those, so that what cancels in the
    budget cancels in every trial.
    """

    def __init__(self, inputs: Mapping[str, Input], correlations: Correlations | None) -> None:
        names = list(inputs)
        self._shapes = [
            (item.distribution, item.dof if item.distribution == "normal" else math.inf) for item in inputs.values()
        ]
        joint = Joint(inputs, correlations)
        groups = correlated_groups(names, joint.correlations)
        stated = {index for indices, _ in joint.remixed for index in indices}
        grouped = {index for indices, _ in groups for index in indices}
        self._combinations: list[tuple[list[int], list[_Term]]] = []
        combined = [indices for indices, _ in groups if indices[0] not in stated]
        combined += [[index] for index, mix in enumerate(joint.mixes) if len(mix) > 1 and index not in grouped]
        for indices in combined:
            terms = _terms(*joint.weights(indices))
            if any(shape != _NORMAL for shape, _ in terms):
                self._combinations.append((indices, terms))
        taken = {indices[0] for indices, _ in self._combinations}
        self._groups = [
            (indices, self._copula([names[i] for i in indices], indices, matrix))
            for indices, matrix in groups
            if indices[0] not in taken
        ]
        drawn = [shape for shape, item in zip(self._shapes, inputs.values(), strict=True) if item.u]
        for indices, terms in self._combinations:
            counts = np.array([inputs[names[index]].u > 0 for index in indices])
            drawn += [shape for shape, weights in terms if np.abs(weights[counts]).max(initial=0) > 1e-6]
        self.least_dof = min((dof for _, dof in drawn), default=math.inf)
        self.key = (
            tuple(self._shapes),
            tuple((tuple(indices), root.tobytes()) for indices, root in self._groups),
            tuple((*rows, shape, weights.tobytes()) for rows, terms in self._combinations for shape, weights in terms),
        )
        """Samplers with equal keys make equal draws."""

    def draw(self, seed: int, block: int, size: int) -> Draws:
        random = np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(block,))))
        draws = np.empty((len(self._shapes), size), dtype=np.float32)
        alone = set(range(len(draws)))
        for indices, root in self._groups:
            normals = np.einsum("ij,jk->ik", root, random.standard_normal((len(indices), size)))
            scales: dict[float, Array] = {}
            for index, normal in zip(indices, normals, strict=True):
                distribution, dof = self._shapes[index]
                if dof < math.inf and dof not in scales:
                    scales[dof] = np.sqrt(dof / random.chisquare(dof, size))
                draws[index] = _from_normal(distribution, normal) * scales.get(dof, 1.0)
                alone.remove(index)
        for indices, terms in self._combinations:
            draws[indices] = sum(_drawn(random, shape, weights, size) for shape, weights in terms)
            alone.difference_update(indices)
        for index in sorted(alone):
            _fill(random, draws[index], *self._shapes[index])
        return draws

    def _copula(self, names: list[str], indices: list[int], matrix: Array) -> Array:
        adjusted = np.eye(len(indices))
        for a, b in zip(*np.nonzero(np.triu(matrix, 1)), strict=True):
            (first, dof_a), (second, dof_b) = self._shapes[indices[a]], self._shapes[indices[b]]
            wanted = matrix[a, b]
            if first == second and dof_a == dof_b and (first == "normal" or abs(wanted) == 1):
                adjusted[a, b] = adjusted[b, a] = wanted
                continue
            grid = np.linspace(0, 1, 1001)
            reached = np.polynomial.polynomial.polyval(grid, _hermite(first) * _hermite(second))
            if dof_a != dof_b:
                reached *= _dilution(dof_a) * _dilution(dof_b)
            if abs(wanted) > reached[-1] + 1e-3:
                check.warn(
                    f"The distributions of {names[a]} and {names[b]} allow a correlation of {reached[-1]:.3f} "
                    f"at most, so Monte Carlo uses that in place of {abs(wanted):g}."
                )
            adjusted[a, b] = adjusted[b, a] = math.copysign(np.interp(abs(wanted), reached, grid), wanted)
        if np.linalg.eigvalsh(adjusted)[0] < -1e-3:
            check.warn(f"Monte Carlo can only approximate the correlations among {', '.join(names)}.")
        return matrix_root(adjusted)


def _terms(sources: list[Variable], weights: Array) -> list[_Term]:
    """Normal sources of one estimate are reduced to at most one draw for each input, however many they are."""
    columns: dict[tuple[_Shape, object], list[int]] = {}
    for column, facts in enumerate(map(facts_of, sources)):
        if facts.distribution != "normal":
            columns[(facts.distribution, math.inf), column] = [column]
        else:
            pool = facts.estimate if facts.dof < math.inf else ""
            columns.setdefault((("normal", facts.dof), pool), []).append(column)
    return [(shape, np.linalg.qr(weights[:, some].T).R.T) for (shape, _), some in columns.items()]


def _drawn(random: np.random.Generator, shape: _Shape, weights: Array, size: int) -> Array:
    distribution, dof = shape
    draws = np.empty((weights.shape[1], size), dtype=np.float32)
    for row in draws:
        _fill(random, row, distribution, math.inf)
    scale = np.sqrt(dof / random.chisquare(dof, size)) if dof < math.inf else 1.0
    return np.einsum("ij,jk->ik", weights, draws) * scale


def _fill(random: np.random.Generator, out: Draws, distribution: str, dof: float) -> None:
    if dof < math.inf:
        out[:] = random.standard_t(dof, len(out))
        return
    if distribution == "normal":
        _box_muller(random, out)
        return
    random.random(dtype=np.float32, out=out)
    if distribution == "triangular":
        out -= random.random(len(out), dtype=np.float32)
    elif distribution == "arcsine":
        np.cos(out * math.pi, out=out)
    else:
        out -= 0.5
        out *= 2
    out *= HALF_WIDTH[distribution]


def _box_muller(random: np.random.Generator, out: Draws) -> None:
    """Three times as quick as NumPy's ziggurat, because these functions are vectorised. It reaches 6.7 σ."""
    half = (len(out) + 1) // 2
    radius, angle = random.bit_generator.random_raw(half).view(np.int32).astype(np.float32).reshape(2, half)
    radius = np.sqrt(-2 * np.log((np.abs(radius) + 0.5) * 2.0**-31))
    angle *= math.pi * 2.0**-31
    np.multiply(radius, np.cos(angle), out=out[:half])
    out[half:] = (radius * np.sin(angle))[: len(out) - half]


def _from_normal(distribution: str, normal: Array) -> Array:
    """The quantiles of a distribution that match those of a standard normal."""
    if distribution == "normal":
        return normal
    from scipy.special import erf

    even = erf(normal / math.sqrt(2))
    if distribution == "triangular":
        even = np.sign(even) * (1 - np.sqrt(1 - np.abs(even)))
    elif distribution == "arcsine":
        even = np.sin(even * math.pi / 2)
    return even * HALF_WIDTH[distribution]


@cache
def _hermite(distribution: str) -> Array:
    """Coefficients a in orthonormal Hermite polynomials: normals of correlation ρ map to r = Σ aₙ bₙ ρⁿ."""
    nodes, weights = hermite_e.hermegauss(120)
    norms = np.sqrt([float(math.factorial(n)) for n in range(30)])
    return (weights / weights.sum() * _from_normal(distribution, nodes)) @ hermite_e.hermevander(nodes, 29) / norms


def _dilution(dof: float) -> float:
    """The correlation of Student's t with the normal that it is made from."""
    if not 2 < dof < 1e6:
        return 1.0
    return math.sqrt(dof / 2 - 1) * math.exp(math.lgamma((dof - 1) / 2) - math.lgamma(dof / 2))
