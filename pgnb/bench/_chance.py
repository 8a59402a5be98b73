"""Random numbers that depend on a seed and a name alone: not on the order of drawing, nor on a library's version."""

from hashlib import blake2b
from statistics import NormalDist

_QUANTILE = NormalDist().inv_cdf


class Chance:
    def __init__(self, seed: int, task: str) -> None:
        self._start = f"{seed}/{task}/"

    def uniform(self, name: str, low: float = 0.0, high: float = 1.0) -> float:
        bits = int.from_bytes(blake2b((self._start + name).encode(), digest_size=6).digest())
        return low + (high - low) * (bits + 0.5) / 2**48

    def normal(self, name: str) -> float:
        return _QUANTILE(self.uniform(name))


def to_step(value: float, step: float) -> float:
    """As a display with this resolution shows it."""
    return float(f"{round(value / step) * step:.12g}") + 0.0
