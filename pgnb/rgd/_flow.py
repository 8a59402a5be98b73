"""The pressure along a gap, for many cases at once.

The mass flow (2π r/v) G h² |dP/dx| is the same at every x. In W = P²/2 + β P, where β is about the pressure at
which slip matters, that reads dW/dx ∝ (P + β)/(r G h²). The right side hardly depends on P in any regime, so a
plain iteration converges in a few steps, and the steep fall of P at a vacuum outlet is in the square root that
turns W back into P. Integrals are by Simpson's rule, on cells that `mesh` grades.

Arrays have a row for each node (cell edges at even rows, midpoints at odd ones) and a column for each case.
"""

import numpy as np

from pgnb._checks import Array, InputError, Quantity
from pgnb.rgd._coefficient import LAWS, SLIP, specular

_CHUNK = 20_000  # elements worked on at once, so that they stay in the processor's cache


def mesh(x: Array, r: Array, bore: Array) -> Array:
    """Nodes that keep the area within 0.02 ppm: more where the gap changes, and ever closer to the outlet.

    The error is in proportion to the spread of r R along the gap, so a greater spread gets more cells.
    """
    gap, product = bore - r, r * bore
    fineness = min(max(float((product.max() - product.min()) / product[0]) / 1.2e-4, 1.0) ** 0.75, 40.0)
    growth = np.log(gap[1:] / gap[:-1])
    extra = (np.abs(growth) * (9 * fineness)).astype(int)  # added points, at even steps of ln h
    cell = np.arange(len(extra)).repeat(extra)
    rank = np.arange(1, len(cell) + 1) - (extra.cumsum() - extra)[cell]
    share = np.expm1((growth / (extra + 1))[cell] * rank) / np.expm1(growth[cell])
    edges = np.concatenate([x, x[cell] + share * (x[1:] - x[:-1])[cell]])
    edges.sort()

    h = np.interp(edges, x, gap)
    resistance = (edges[1:] - edges[:-1]) * (h[1:] + h[:-1]) / (h[1:] * h[:-1]) ** 2  # ∝ ∫ dx/h³
    to_outlet = np.concatenate([[0.0], resistance[::-1].cumsum()])
    count = int(10 * fineness)
    graded = (np.arange(1, count) / count) ** 3
    by_resistance = np.interp(graded * to_outlet[-1], to_outlet, edges[::-1])
    by_length = x[-1] - (x[-1] - x[0]) * ((np.arange(count) + 0.5) / count) ** 3
    edges = np.concatenate([edges, by_resistance, by_length])
    edges.sort()
    nodes = np.empty(2 * len(edges) - 1)
    nodes[::2], nodes[1::2] = edges, (edges[1:] + edges[:-1]) / 2
    return nodes


def pressure_fall(
    x: Array, r: Array, gap: Array, conditions: Array, flow: str, tolerance: float
) -> tuple[Array, Array]:
    """(P − P_out)/(P_in − P_out) at each node, and r G h² |dP/dx|.

    `conditions` has rows for P_in, P_out, η v and α, and a column for each case. `r` and `gap` may have just one.
    """
    count = conditions.shape[1]
    if count == 1:  # NumPy is twice as quick on small flat arrays with plain numbers
        fraction, flux = _iterate(x[2::2] - x[:-1:2], r[:, 0], gap[:, 0], conditions[:, 0].tolist(), flow, tolerance)
        return fraction[:, None], np.array([flux])
    fractions, fluxes = np.empty((len(x), count)), np.empty(count)
    width = (x[2::2] - x[:-1:2])[:, None]
    step = max(_CHUNK // len(x), 1)
    for start in range(0, count, step):
        part = slice(start, start + step)
        own_r, own_gap = [values if values.shape[1] == 1 else values[:, part] for values in (r, gap)]
        fractions[:, part], fluxes[part] = _iterate(width, own_r, own_gap, conditions[:, part], flow, tolerance)
    return fractions, fluxes


def _iterate(
    width: Array, r: Array, gap: Array, conditions: Quantity, flow: str, tolerance: float
) -> tuple[Array, Array]:
    inlet, outlet, eta_v, accommodation = conditions
    drop, shape = inlet - outlet, 1 / (r * gap * gap)
    beta = 0.0 if flow == "viscous" else 6 * (SLIP + 0.5 + specular(accommodation)) * eta_v / gap.min(axis=0)
    base = outlet + beta + 1e-100
    span = 2 * base + drop

    def spread(slope: Array) -> tuple[Array, Array]:
        """From dW/dx, up to a factor, to the pressure."""
        low, middle, high = slope[:-1:2], slope[1::2], slope[2::2]
        t = np.empty(slope.shape)
        t[-1] = 0
        np.add.accumulate(((low + 4 * middle + high) * width)[::-1], out=t[-3::-2])
        t[1::2] = t[2::2] + (1.25 * high + 2 * middle - 0.25 * low) * width
        total = t[0].copy()
        t *= span / total
        return t / (base + np.sqrt(base * base + t * drop)), 3 * drop * span / total

    delta_per_pa = gap / eta_v
    if flow == "viscous":
        return spread(6 * shape / delta_per_pa)
    law = LAWS[flow](accommodation)
    fraction: Quantity = 0.6
    for _ in range(200):
        pressure = outlet + fraction * drop
        previous = fraction
        fraction, flux = spread((pressure + beta) * shape / law(pressure * delta_per_pa))
        if np.abs(fraction - previous).max() < tolerance:
            return fraction, flux
    raise InputError("The pressure along the gap did not converge for this profile.")


def change(fraction: Array, a: Array) -> Array:
    """∫ fraction da along the gap, for `a` quadratic in each cell.

    By parts, a[0] plus this is the mean of `a` weighted by the pressure drop.
    """
    first, second = a[1::2] - a[:-1:2], a[2::2] - a[1::2]
    terms = fraction[:-1:2] * (3 * first - second) + fraction[2::2] * (3 * second - first)
    return (terms + 4 * fraction[1::2] * (first + second)).sum(axis=0) / 6
