"""Plane Poiseuille flow by the linearised BGK equation, with Maxwell's walls.

Across the gap, −δ/2 < y < δ/2, c ∂Y/∂y = u − Y + ½, where u = ∫ Y exp(−c²) dc/√π. At each wall the Y that leaves is
1 − α times the Y that arrives, and G = (2/δ²) ∫ u dy. With discrete speeds c the solution is exact in y:

    u = (δ²/4 − y² − 1)/2 + B + Σ A [exp(−(δ/2 + y)/ν) + exp(−(δ/2 − y)/ν)]

The depths ν of the wall layers depend on neither δ nor α, and the walls fix B and each A.
"""

from functools import cache

import numpy as np

from pgnb._checks import Array, Quantity

_STEP = 0.6


def _speeds() -> tuple[Array, Array]:
    """Speeds and weights for ∫ exp(−c²) dc/√π over c > 0. They crowd towards 0, as slow molecules carry a thin gas."""
    t = np.arange(-14, 5, _STEP)
    tail = np.exp(-t - 11.5)
    c = np.logaddexp(0, t - tail)
    weight = np.exp(-c * c) * -np.expm1(-c) * (1 + tail)
    weight /= 2 * weight.sum()
    return c / np.sqrt(4 * weight @ c**2), weight  # an exact second moment gives an exact viscous limit


@cache
def _layers() -> tuple[Array, Array, Array, Array]:
    """The speeds c, the depths ν, and each layer's Y for molecules that leave its wall and that approach it.

    The ν are the roots of Σ w c²/(ν² − c²), one between each two speeds. Some lie within 10⁻¹⁰ of a speed, so the
    bisection works on the distance from the nearer one.
    """
    c, weight = _speeds()
    square = c * c
    below = np.arange(len(c))[:, None] <= np.arange(len(c) - 1)
    start = np.where(below, square[:-1], square[1:]) - square[:, None]
    sign, odds = np.where(below, 1, -1), np.zeros(len(c) - 1)
    for step in 40 / 2.0 ** np.arange(56):
        apart = start + sign * np.diff(square) / (1 + np.exp(-sign * odds))  # ν² − c²
        odds += step * np.sign(weight * square @ (1 / apart))
    depth = np.sqrt(square[0] + apart[0])
    return c, depth, depth * (depth + c[:, None]) / apart, depth / (depth + c[:, None])


def _amplitudes(delta: float, accommodation: Array) -> tuple[Array, Array]:
    """B, and a row of A, for each α."""
    c, depth, leaving, arriving = _layers()
    across, alpha = np.exp(-delta / depth), accommodation[:, None, None]
    walls = np.empty((len(alpha), len(c), len(c)))
    walls[..., :1] = alpha
    walls[..., 1:] = (leaving - arriving) * -np.expm1(-delta / depth) + alpha * (arriving + leaving * across)
    found: Quantity = np.linalg.solve(walls, c[:, None] * ((2 - alpha) * delta / 2 + alpha * c[:, None]))[..., 0]
    return found[:, 0], found[:, 1:]


def excess(delta: float, accommodation: Array) -> Array:
    """G − δ/6, the flow beyond the viscous one, for each α."""
    depth = _layers()[1]
    even, layers = _amplitudes(delta, accommodation)
    return (2 * even - 1) / delta + 4 * layers @ (depth * -np.expm1(-delta / depth)) / delta**2


def relative_velocity(delta: float, accommodation: float, share: Array) -> Array:
    """u over its mean, at each `share` of the way from one wall to the other."""
    depth, alpha = _layers()[1], np.array([accommodation])
    (even,), (layers,) = _amplitudes(delta, alpha)
    near, far = share * delta, (1 - share) * delta
    u = (near * far - 1) / 2 + even + (np.exp(-near[:, None] / depth) + np.exp(-far[:, None] / depth)) @ layers
    return u / (delta / 2 * (delta / 6 + excess(delta, alpha)[0]))
