"""The subset of pieces whose sum comes closest to a wanted one."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from pgnb._checks import Array

EXHAUSTIVE = 32
"""Up to this many pieces, every subset is weighed."""


@dataclass(frozen=True)
class Aim:
    """A load within `exact` of the wanted sum wins. Otherwise one that misses by no more than `slack` beyond the
    least miss will do, but not across `enough`. Among those that will do, the earliest pieces are taken."""

    either_side: bool
    exact: float
    slack: float = 0.0
    enough: float = math.inf


class _Sums:
    """Every subset's sum, as the sum of two halves (Horowitz and Sahni). Earlier pieces are higher bits."""

    def __init__(self, sizes: tuple[float, ...]) -> None:
        self.count, self.shift = len(sizes), len(sizes) // 2
        self.noise = 4e-15 * sum(sizes)
        self.high, self.high_bits = self._half(sizes[: self.count - self.shift])
        self.low, self.low_bits = self._half(sizes[self.count - self.shift :])

    @staticmethod
    def _half(sizes: tuple[float, ...]) -> tuple[Array, np.ndarray]:
        sums = np.zeros(1)
        for size in reversed(sizes):
            sums = np.concatenate([sums, sums + size])
        bits = np.argsort(sums)
        return sums[bits], bits

    def _near(self, low: float, high: float) -> slice:
        """The high halves that can reach from `low` to `high`, and one more on each side."""
        start, stop = self.high.searchsorted([low - self.low[-1] - self.noise, high + self.noise], "right")
        return slice(max(start - 1, 0), stop + 1)

    def misses(self, wanted: float) -> tuple[float, float]:
        """How far the nearest sums lie below and above."""
        rests = wanted - self.high[self._near(wanted, wanted)]
        at = self.low.searchsorted(rests, "right")
        below = (rests - self.low.take(at - 1, mode="clip")).min(where=at > 0, initial=math.inf)
        above = (self.low.take(at, mode="clip") - rests).min(where=at < len(self.low), initial=math.inf)
        return float(below), float(above)

    def first(self, low: float, high: float) -> tuple[int, ...]:
        """The subset with the earliest pieces, of those whose sums lie from `low` to `high`. There must be one."""
        near = self._near(low, high)
        starts = self.low.searchsorted(low - self.noise - self.high[near], "left")
        stops = self.low.searchsorted(high + self.noise - self.high[near], "right")
        best = np.where(stops > starts, self.high_bits[near], -1).argmax()
        bits = int(self.high_bits[near][best]) << self.shift | int(self.low_bits[starts[best] : stops[best]].max())
        return tuple(i for i in range(self.count) if bits >> (self.count - 1 - i) & 1)

    def best(self, wanted: float, aim: Aim) -> tuple[float, tuple[int, ...]]:
        below, above = self.misses(wanted)
        if min(below, above) <= aim.exact:
            return 0.0, self.first(wanted - aim.exact, wanted + aim.exact)
        least = min(below, above) if aim.either_side else below
        if least == math.inf:
            return least, ()
        reach = max(least, min(least + aim.slack, aim.enough * (1 - 1e-9)))
        return least, self.first(wanted - reach, wanted + reach * aim.either_side)


_sums = lru_cache(maxsize=8)(_Sums)


def subset(sizes: tuple[float, ...], wanted: float, aim: Aim) -> tuple[int, ...]:
    """The indices of the best subset of sizes that roughly descend.

    Beyond `EXHAUSTIVE` pieces, a few choices of the heaviest are each completed from the others.
    """
    split = max(len(sizes) - EXHAUSTIVE, 0)
    heavy, light = sizes[:split], sizes[split:]
    least, best = math.inf, ()  # type: tuple[float, tuple[int, ...]]
    for start in _starts(heavy, light, wanted + aim.exact):
        miss, rest = _sums(light).best(wanted - sum(heavy[i] for i in start), aim)
        if miss < least:
            least, best = miss, (*start, *(split + i for i in rest))
        if least <= max(aim.slack, 1e-7 * wanted):
            break
    return best


def _starts(heavy: tuple[float, ...], light: tuple[float, ...], wanted: float) -> Iterator[tuple[int, ...]]:
    if not heavy:
        yield ()
        return
    for reserve in (0.0, light[0], sum(light) / 2):
        room, taken = wanted - reserve, []
        for index, size in enumerate(heavy):
            if size <= room:
                room -= size
                taken.append(index)
        yield tuple(taken)
    if len(heavy) <= EXHAUSTIVE:
        yield _sums(heavy).best(wanted, Aim(False, 0.0))[1]
