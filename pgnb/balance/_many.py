"""The totals of `gum.budget` for many points at once, where a budget for each would be too slow."""

from collections.abc import Callable, Mapping

import numpy as np

from pgnb import _checks as check
from pgnb import gum
from pgnb._checks import Array, Quantity
from pgnb.gum._inputs import correlated_groups

Pairs = Mapping[tuple[str, str], float] | None
_STEP = 1e-3  # of a standard uncertainty


def combine(inputs: Mapping[str, gum.Input], correlations: Pairs, signed: Array) -> tuple[Array, Array]:
    """u and k at 95.45 % for each point, from each input's row of sensitivity × u. Correlated inputs are one term."""
    from scipy.special import stdtrit

    dofs = np.array([item.dof for item in inputs.values()])
    parts = signed**2
    noise = parts * dofs[:, None] ** -0.5
    for indices, matrix in correlated_groups(list(inputs), correlations):
        parts[indices] = signed[indices] * (matrix @ signed[indices])
        noise[indices] = 0.0
        noise[indices[0]] = dofs[indices] ** -0.5 @ parts[indices]
    variance, spread = np.maximum(parts.sum(0), 0.0), (noise**2).sum(0)
    dof = np.divide(variance**2, spread, out=np.full_like(variance, 1e12), where=spread > 1e-12 * variance**2)
    return np.sqrt(variance), stdtrit(np.maximum(dof, min(dofs.min(), 1e12)), (1 + 0.9545) / 2)


def over_loads(budget: gum.Budget, model: Callable[..., Array], **own: tuple[Array, Quantity]) -> tuple[Array, Array]:
    """u and k for many loads, like that of `budget` but for the inputs whose values and u are their `own`."""
    given = {name: (item.value, item.u) for name, item in budget.inputs.items()} | own
    moves = np.eye(len(given) + 1)[..., None]  # the last row moves nothing
    signs = np.array([-1.0 if name == "humidity" and value > 0.5 else 1.0 for name, (value, _) in given.items()])
    steps = {name: _STEP * sign * move for name, sign, move in zip(given, signs, moves, strict=False)}
    with check.collect_warnings():
        results = model(**{name: value + u * steps[name] for name, (value, u) in given.items()})
    return combine(budget.inputs, budget.correlations, (results[:-1] - results[-1]) / _STEP * signs[:, None])
