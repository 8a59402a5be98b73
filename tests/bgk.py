"""An independent solver of the BGK equation, by finite elements. It shares no code or method with pgnb.rgd.

The part ψ of Y that is even in c obeys ψ − c² ψ'' = u + ½, with c ψ' = α ψ/(2 − α) at the wall.
"""

import numpy as np


def _half_gap(delta, alpha, cells):
    points, weights = np.polynomial.legendre.leggauss(6)
    edges = np.concatenate([[0], np.geomspace(1e-6, 0.5, 11), [1, 2, 3, 4, 6]])
    c = (edges[:-1, None] + np.diff(edges)[:, None] * (points + 1) / 2).ravel()
    weight = (np.diff(edges)[:, None] * weights).ravel() * np.exp(-c * c) / np.sqrt(np.pi)
    s = np.linspace(0, 1, cells + 1)
    y = delta / 2 * s**3 * np.exp(np.log1p(delta / 100) * (s - 1))
    slope, mean = np.diff(np.eye(cells + 1), axis=0), (np.eye(cells + 1)[1:] + np.eye(cells + 1)[:-1]) / 2
    h = np.diff(y)[:, None]
    mass = mean.T @ (h * mean) + slope.T @ (h * slope) / 12
    # The unknowns are the value at the wall and the rise over each cell, so that a thin gas loses no digits.
    nodal = np.tril(np.ones((cells + 1, cells + 1)))
    mass = nodal.T @ mass @ nodal
    loss = np.array([np.diag([speed * alpha / (2 - alpha), *(speed**2 / h[:, 0])]) for speed in c])
    scale = 1 / np.sqrt(np.einsum("kii->ki", loss + mass))[..., None]
    sides = np.concatenate([loss, np.broadcast_to(mass[:, :1] / 2, (len(c), cells + 1, 1))], axis=2)
    solved = np.tensordot(weight, scale * np.linalg.solve(scale * (loss + mass) * scale.mT, scale * sides), 1)
    u = np.linalg.solve(solved[:, :-1], solved[:, -1])
    return np.array([4 * mass[0] @ u / delta**2, u[0] / delta, u.sum() / delta])


def solve(delta, alpha, cells=40):
    """G, and u/δ at the wall and in the middle, extrapolated from two meshes."""
    return (4 * _half_gap(delta, alpha, 2 * cells) - _half_gap(delta, alpha, cells)) / 3
