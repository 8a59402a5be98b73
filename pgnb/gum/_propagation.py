"""The one propagator: sensitivities by differences, and covariances and degrees of freedom by shared sources."""

import math
from collections.abc import Callable, Mapping
from itertools import chain, compress
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from uncertainties import UFloat
from uncertainties.core import Variable

from pgnb import _checks as check
from pgnb._checks import Array, InputError, Quantity
from pgnb.gum import _sources as sources
from pgnb.gum._inputs import (
    Correlations,
    Input,
    check_correlations,
    correlation_block,
    effective_dof,
    linked,
    mixes_of,
    with_mix,
)
from pgnb.gum._sources import Mix

_AT_ONCE = 20_000  # values in an array of shifted points
_SAME_CORRELATION, _NO_CORRELATION = 1e-7, 1e-9


def differences(
    function: Callable[[dict[str, Quantity]], Quantity], steps: Mapping[str, float], centre: Quantity
) -> dict[str, Array]:
    """Each point's sensitivity to each of many errors, by central differences.

    `function` takes shifts by name, each a column with a row for each trial, and gives the points along the last
    axis. `centre` is its result with no shift. Where one side is outside its domain the other serves alone, and
    where both are the slope is NaN.
    """
    centre = np.atleast_1d(centre)
    names, batch = list(steps), max(_AT_ONCE // (2 * len(centre) + 1), 1)
    slopes: dict[str, Array] = {}

    def alone(name: str, shift: float) -> Array:
        try:
            return np.broadcast_to(function({name: np.array([[shift]])}), (1, len(centre)))[0]
        except InputError:
            return np.full(len(centre), np.nan)

    for some in (names[start : start + batch] for start in range(0, len(names), batch)):
        sizes = np.array([steps[name] for name in some])
        shifts = np.hstack([np.diag(sizes), -np.diag(sizes)])[..., None]
        with check.collect_warnings(), np.errstate(all="ignore"):
            try:
                shifted = function(dict(zip(some, shifts, strict=True)))
            except InputError:
                shifted = np.array([alone(name, sign * steps[name]) for sign in (1, -1) for name in some])
            up, down = np.broadcast_to(shifted, (2 * len(some), len(centre))).reshape(2, len(some), len(centre))
            rise = np.where(np.isnan(up), centre - down, np.where(np.isnan(down), up - centre, (up - down) / 2))
            slopes |= dict(zip(some, rise / sizes[:, None], strict=True))
    return slopes


def coverage_factors(dof: Array, coverage: float = 0.9545) -> Array:
    from scipy.special import stdtrit

    return stdtrit(np.minimum(dof, 1e12), (1 + coverage) / 2)


class _Term(NamedTuple):
    facts: sources.Facts


def _pair(i: int, j: int) -> tuple[int, int]:
    return (i, j) if i < j else (j, i)


class Joint:
    """The inputs of one problem, as combinations of independent sources.

    Inputs that share a source are correlated by that, and `correlations` lists them after the stated pairs. Where a
    stated correlation is not that of the sources, it holds, and its inputs are combined anew to honour it. `remixed`
    has each such group that shares no source with the other inputs. `mixes` has every input's error, at unit size.

    The methods take `signed`, which is sensitivity × u with a row for each input and a column for each point.
    """

    def __init__(
        self, inputs: Mapping[str, Input], correlations: Correlations | None = None, *, in_order: bool = False
    ) -> None:
        self.inputs, self._names = inputs, list(inputs)
        self.mixes = mixes_of(inputs)
        self.correlations = dict(correlations or {})
        self.remixed: list[tuple[list[int], Array]] = []
        check_correlations(self._names, self.correlations)
        self._tabulate()
        places = {name: index for index, name in enumerate(self._names)}
        given = {_pair(places[a], places[b]): r for (a, b), r in self.correlations.items() if a != b}
        shared = self._shared()
        given = {pair: r for pair, r in given.items() if r or pair in shared}
        unexplained = {
            pair[0] for pair, r in given.items() if pair not in shared or abs(r - shared[pair]) > _SAME_CORRELATION
        }
        groups = [indices for indices in linked(given) if unexplained.intersection(indices)] if unexplained else []
        blocks = [(indices, correlation_block(self._names, indices, shared | given)) for indices in groups]
        for indices, matrix in blocks:
            self._remix(indices, matrix, in_order)
        if blocks:
            self._tabulate()
            shared = self._shared()
        for indices, matrix in blocks:
            if all((i in indices) == (j in indices) for i, j in shared):
                self.remixed.append((indices, matrix))
        for (i, j), r in shared.items():
            a, b = self._names[i], self._names[j]
            if inputs[a].u and inputs[b].u and (b, a) not in self.correlations and abs(r) > _NO_CORRELATION:
                self.correlations.setdefault((a, b), r)

    def _tabulate(self) -> None:
        """List the sources, and each weight that an input has for one of them."""
        self.sources: list[Variable] = list(dict.fromkeys(chain.from_iterable(self.mixes)))
        column = {source: index for index, source in enumerate(self.sources)}
        self._rows = np.repeat(np.arange(len(self.mixes)), [len(mix) for mix in self.mixes])
        self._columns = np.fromiter(map(column.__getitem__, chain.from_iterable(self.mixes)), np.intp)
        self._weights = np.fromiter(chain.from_iterable(mix.values() for mix in self.mixes), float)

    def _shared(self) -> dict[tuple[int, int], float]:
        """The correlation of each pair of inputs that have a source in common."""
        if len(self._columns) == len(self.sources):
            return {}
        shared = np.bincount(self._columns)[self._columns] > 1
        rows, starts, row_of = np.unique(self._rows[shared], return_index=True, return_inverse=True)
        columns, column_of = np.unique(self._columns[shared], return_inverse=True)
        table, weights = np.zeros((len(columns), len(rows))), self._weights[shared]
        table[column_of, row_of] = weights
        if len(weights) * len(rows) < 20 * _AT_ONCE:  # mostly zeros, for which the threads of `@` cost too much
            products = np.add.reduceat(table[column_of] * weights[:, None], starts)
        else:
            products = table.T @ table
        matrix = np.clip(np.triu(products, 1), -1, 1)
        i, j = np.nonzero(matrix)
        return dict(zip(zip(rows[i].tolist(), rows[j].tolist(), strict=True), matrix[i, j].tolist(), strict=True))

    def weights(self, indices: list[int]) -> tuple[list[Variable], Array]:
        """The sources of some inputs, and a row of weights for each of those inputs."""
        found = list(dict.fromkeys(chain.from_iterable(self.mixes[i] for i in indices)))
        return found, np.array([[self.mixes[i].get(source, 0.0) for source in found] for i in indices])

    def _remix(self, indices: list[int], matrix: Array, in_order: bool) -> None:
        """Give a group its stated correlations. Each input in turn takes on as much of the earlier ones as it must.

        Unless they are `in_order`, the order rests on the sources alone, so that the same inputs are combined in the
        same way in every budget.
        """
        firsts = [sources.facts_of(next(iter(self.mixes[i]))) for i in indices]
        ranks = [
            (-len(self.mixes[i]), not facts.part, len(facts.origin), facts.origin, facts.part)
            for i, facts in zip(indices, firsts, strict=True)
        ]
        order = sorted(range(len(indices)), key=None if in_order else ranks.__getitem__)
        pool = next((firsts[k].estimate for k in order if firsts[k].dof < math.inf), "")
        spares: list[Variable] = []
        for k in order:  # correlated inputs take their variances from one estimate
            facts = firsts[k]
            spares.append(sources.recalled(facts._replace(part=f"{facts.part}\t{len(spares)} in {pool}", pool=pool)))
            if len(self.mixes[indices[k]]) == 1 and facts.dof < math.inf and facts.estimate != pool:
                self.mixes[indices[k]] = {spares[-1]: 1.0}
        indices, matrix = [indices[k] for k in order], matrix[np.ix_(order, order)]
        found, table = self.weights(indices)
        table = np.hstack([table, np.zeros_like(matrix)])
        for k in range(1, len(indices)):
            earlier, present = table[:k], table[:k] @ table[k]
            if np.abs(present - matrix[k, :k]).max() <= 1e-14:
                continue
            wanted, held = np.linalg.lstsq(earlier, np.column_stack([matrix[k, :k], present]), rcond=1e-7)[0].T
            own = table[k] - held
            if own @ own < 1e-12:
                own = np.eye(table.shape[1])[len(found) + k]
            table[k] = wanted + own * math.sqrt(max(1 - wanted @ wanted, 0.0) / (own @ own))
            pairs = zip([*found, *spares], table[k].tolist(), strict=True)
            self.mixes[indices[k]] = sources.summed((weight, {source: 1.0}) for source, weight in pairs)

    def traced(self) -> dict[str, Input]:
        """The inputs with their correlations in their sources, so that they keep them in any other budget."""
        return {name: with_mix(self.inputs[name], mix) for name, mix in zip(self._names, self.mixes, strict=True)}

    def components(self, signed: Array) -> Array:
        """The result's component for each source, at each point."""
        found = np.zeros((len(self.sources), signed.shape[1]))
        np.add.at(found, self._columns, self._weights[:, None] * signed[self._rows])
        return found

    def totals(self, signed: Array) -> tuple[Array, Array]:
        """u and ν_eff at each point. A remixed group is one term, with the ν that each of its inputs states."""
        scale = np.abs(signed).max(axis=0)
        if not (scale < 1e150).all():
            raise InputError("The uncertainty is too large to hold in a number. Check the inputs and their units.")
        scale[scale == 0] = 1.0
        signed = signed / scale
        parts, terms, items = [], [], list(self.inputs.values())
        for indices, matrix in self.remixed:
            parts.append(signed[indices] * (matrix @ signed[indices]))
            terms += [_Term(sources.Facts("", "", "", dof=items[i].dof, pool=str(indices[0]))) for i in indices]
            signed[indices] = 0.0
        shares = np.vstack([*parts, self.components(signed) ** 2])
        return scale * np.sqrt(np.maximum(shares.sum(axis=0), 0.0)), effective_dof(shares, terms + self.sources)

    def mix(self, signed: ArrayLike) -> Mix:
        """The error of the result at one point. An input that has no effect there brings no sources."""
        column = np.asarray(signed, dtype=float)
        sizes = np.bincount(self._columns, self._weights * column[self._rows], len(self.sources))
        counts = np.bincount(self._columns, column[self._rows] != 0, len(self.sources))
        return dict(compress(zip(self.sources, sizes.tolist(), strict=True), counts.tolist()))

    def number(self, value: float, signed: ArrayLike) -> UFloat:
        return sources.number_from(value, self.mix(signed))
