"""The least-squares problem that ties traces to each other and to diameters.

Each straightness trace has an unknown offset and tilt, and each roundness trace an unknown radius and centre. The
data seldom fix them all, so aims are met in turn, each with the freedom that those before it have left:

1. the axis runs through the centres of the roundness traces, which is only a choice of coordinates;
2. the traces agree where they cross, and with the diameters;
3. the straightness traces share one offset and tilt, and the roundness traces lie on the axis;
4. the part has no taper.
"""

import math

import numpy as np

from pgnb._checks import Array
from pgnb.geometry._traces import Lines, Rings

_SAME_ANGLE = math.radians(2)
_WEAK = 0.1  # data that would magnify their own error tenfold fix nothing: two diameters side by side give no taper


class Network:
    """The unknowns are the common offset and tilt, each trace's own two, and each ring's radius and centre.

    The rows of `design` are the crossings, ring by ring, and then the diameters. `form` is what the traces' own
    form adds to each row.
    """

    def __init__(self, lines: Lines, rings: Rings, position: Array, angle: Array) -> None:
        self.lines, self.rings, self.weights = lines, rings, _mean_weights(lines.angles)
        self.opposed = abs(self.weights @ np.exp(1j * lines.angles)) < 0.05
        traces, count = len(lines.names), len(rings.position)
        self.unit = np.eye(2 + 2 * traces + 3 * count)
        self.offsets, self.tilts = self.unit[:2, None] + self.unit[2 : 2 + 2 * traces].reshape(2, traces, -1)
        self.radii, self.x, self.y = self.unit[2 + 2 * traces :].reshape(3, count, len(self.unit))
        cos, sin = (np.nan_to_num(function(lines.angles))[:, None] for function in (np.cos, np.sin))
        design = [
            self._line(z) - radius - cos * x - sin * y
            for z, radius, x, y in zip(rings.position, self.radii, self.x, self.y, strict=True)
        ]
        form = [self.rounded(rings.position).T.ravel()]
        for z, theta, levels in zip(position, angle, self.rounded(position).T, strict=True):
            across = self._across(theta)
            design.append((across @ self._line(z))[None])
            form.append(np.atleast_1d(across @ levels + rings.at(z, theta) + rings.at(z, theta + math.pi)))
        self.design, self.form = np.vstack(design), np.concatenate(form)

        t = self.scaled(rings.position)
        through = [np.ones(count)] if count else []
        if count and np.ptp(t) > 2 * _WEAK:
            through.append((t - t.mean()) / t.std())
        axis = np.array([row @ centre for row in through for centre in (self.x, self.y)]).reshape(-1, len(self.unit))
        alike = np.vstack([self.unit[2 : 2 + 2 * traces], self.x, self.y])
        self._fitted, after_data = _split(self.design, _split(axis, self.unit)[1])
        shared, after_sharing = _split(alike, after_data)
        level = _split(self.unit[1:2], after_sharing)[0]
        self._assumed = ((alike, shared), (self.unit[1:2], level))
        self.dof = len(self.design) - self._fitted.shape[1]
        self.taper_known = not level.shape[1]
        mean = np.array([self.weights @ self.offsets, self.weights @ self.tilts])
        self.all_tied = _split(mean, after_data)[0].shape[1] <= level.shape[1]

    def scaled(self, position: Array) -> Array:
        return np.interp(position, self.lines.position[[0, -1]], [-1, 1])

    def rounded(self, position: Array) -> Array:
        """Each straightness trace less the roundness at its angle: its view of the mean radius."""
        return self.lines.at(position) - [self.rings.at(position, angle) for angle in self.lines.angles]

    def solve(self, target: Array, u: Array) -> Array:
        """The unknowns for which design @ unknowns comes nearest to `target`."""
        weight = u.min() / u
        found = self._fitted @ np.linalg.lstsq(self.design @ self._fitted * weight[:, None], target * weight)[0]
        for aim, free in self._assumed:
            found = found - free @ np.linalg.lstsq(aim @ free, aim @ found)[0]
        return found

    def placed(self, unknowns: Array) -> Array:
        """The line that each straightness trace is set on, along the grid."""
        return (self.offsets @ unknowns)[:, None] + np.outer(self.tilts @ unknowns, self.scaled(self.lines.position))

    def _line(self, z: Array) -> Array:
        return self.offsets + self.tilts * self.scaled(z)

    def _across(self, angle: float) -> Array:
        """The weights of the traces in a diameter: those at its two ends, or else the best that stand for them."""
        ends = [np.cos(self.lines.angles - end) > math.cos(_SAME_ANGLE) for end in (angle, angle + math.pi)]
        met = [near / near.sum() for near in ends if near.any()]
        return 2 * (np.mean(met, axis=0) if len(met) == 2 or (met and not self.opposed) else self.weights)


def _mean_weights(angles: Array) -> Array:
    """Weights for the mean round the part in which a shift of the axis cancels; equal ones if there are none such."""
    if not np.isnan(angles).any():
        moments = np.array([np.ones_like(angles), np.cos(angles), np.sin(angles)])
        weights = np.linalg.lstsq(moments, [1.0, 0.0, 0.0], rcond=0.03)[0]
        if np.allclose(moments @ weights, [1, 0, 0], atol=0.02) and weights.min() > -0.02:
            return weights / weights.sum()
    return np.full(len(angles), 1 / len(angles))


def _split(rows: Array, free: Array) -> tuple[Array, Array]:
    """Of the directions in `free`, those that `rows` fix and those that they leave."""
    seen = rows @ free
    strength, directions = np.linalg.eigh(seen.T @ seen)
    return free @ directions[:, strength > _WEAK**2], free @ directions[:, strength <= _WEAK**2]
