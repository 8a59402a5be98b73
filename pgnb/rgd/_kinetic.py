"""The kinetic G(δ, α), interpolated between solutions of the BGK equation so that it is as quick as a formula.

α (G − δ/6) is a polynomial in ln α, and a cubic in ln δ on each of a row of cells. The table is made at first use.
"""

import math
from functools import cache, cached_property

import numpy as np
from numpy.polynomial import chebyshev

from pgnb._checks import Array, Quantity
from pgnb.rgd import _bgk

FLOOR = 1e-4  # G grows without limit as δ falls, and is held constant below this
_WIDTH, _CELLS = 0.2, 115
_TOP = FLOOR * math.exp(_WIDTH * _CELLS) * (1 - 1e-9)  # about 10⁶, above which G − δ/6 is constant to 10⁻⁶
_TERMS, _SOLUTIONS = 16, 100  # how many α and how many δ are solved for
_DECADE = math.log(10)  # 1 + log₁₀ α runs from −1 to 1


@cache
def _table() -> Array:
    """Coefficients by power of the place within a cell, by power of 1 + log₁₀ α, and by cell."""
    across, along = chebyshev.chebpts2(_TERMS), chebyshev.chebpts1(_SOLUTIONS)
    alpha = np.exp((across - 1) * _DECADE)
    solved = [alpha * _bgk.excess(delta, alpha) for delta in FLOOR * np.exp((along + 1) / 2 * _WIDTH * _CELLS)]
    series = chebyshev.chebvander(along, _SOLUTIONS - 1).T @ solved * (2 / _SOLUTIONS)
    series[0] /= 2
    places = np.array([0, 0.25, 0.75, 1])
    values = chebyshev.chebvander((places[:, None] + np.arange(_CELLS)) * 2 / _CELLS - 1, _SOLUTIONS - 1) @ series
    cubics = np.linalg.solve(np.vander(places, increasing=True), values.transpose(2, 0, 1))
    table = np.linalg.solve(np.vander(across, increasing=True), cubics.reshape(_TERMS, -1))
    return np.ascontiguousarray(table.reshape(_TERMS, 4, _CELLS).swapaxes(0, 1), dtype=float)


@cache
def _integral_table() -> Array:
    """∫ p dδ = δ q + constant, for the cubic q with q + dq/d(ln δ) = p. The constants come last, and join the cells."""
    result = np.zeros((5, _TERMS, _CELLS))
    for power in (3, 2, 1, 0):
        result[power] = _table()[power] - (power + 1) / _WIDTH * result[power + 1]
    steps = (result[:, :, :-1].sum(axis=0) - result[0, :, 1:]) * FLOOR * np.exp(_WIDTH * np.arange(1, _CELLS))
    result[4, :, 1:] = steps.cumsum(axis=1)
    return result


def _cubic(coefficients: Array, cell: Quantity, place: Quantity) -> Quantity:
    result = coefficients[3][cell]
    for power in (2, 1, 0):
        result *= place
        result += coefficients[power][cell]
    return result


class Kinetic:
    """G for one α, or for a flat array of them that runs along the last axis of δ."""

    def __init__(self, accommodation: Quantity) -> None:
        alpha = np.atleast_1d(accommodation)
        if (alpha == alpha[0]).all():
            alpha = alpha[:1]
        self._powers = np.vander(1 + np.log(alpha) / _DECADE, _TERMS, increasing=True) / alpha[:, None]
        self._first = np.arange(len(alpha)) * _CELLS if len(alpha) > 1 else None

    def __call__(self, delta: Quantity) -> Quantity:
        delta = np.maximum(delta, FLOOR)
        result = _cubic(self._cubics, *self._locate(delta))
        result += delta * (1 / 6)
        return result

    def mean(self, low: Quantity, high: Quantity) -> Quantity:
        """The mean of G between two δ."""
        held = self._at_floor * (np.minimum(high, FLOOR) - np.minimum(low, FLOOR))
        return (held + (self._integral(high) - self._integral(low))) / (high - low)

    def _integral(self, delta: Quantity) -> Quantity:
        delta = np.maximum(delta, FLOOR)
        cell, place = self._locate(delta)
        return delta * (_cubic(self._integrals, cell, place) + delta / 12) + self._integrals[4][cell]

    def _locate(self, delta: Quantity) -> tuple[Quantity, Quantity]:
        """The cell of each δ, which is FLOOR or more, and the place within it from 0 to 1."""
        place = np.log(np.minimum(delta, _TOP) * (1 / FLOOR))
        place *= 1 / _WIDTH
        cell = place.astype(np.intp)
        place -= cell
        return cell if self._first is None else cell + self._first, place

    @cached_property
    def _cubics(self) -> Array:
        return (self._powers @ _table()).reshape(4, -1)

    @cached_property
    def _integrals(self) -> Array:
        return (self._powers @ _integral_table()).reshape(5, -1)

    @cached_property
    def _at_floor(self) -> Quantity:
        return (self._powers @ _table()[0, :, 0]).squeeze() + FLOOR / 6
