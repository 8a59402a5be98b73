"""The first-order uncertainty budget (JCGM 100, sections 5 and 6 and annex G)."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from html import escape
from statistics import NormalDist

import numpy as np

from pgnb import _checks as check
from pgnb._checks import InputError
from pgnb._result import Result, hidden, html_table
from pgnb.gum._inputs import Correlations, Input, check_inputs, correlated_groups, matrix_root
from pgnb.gum._model import Model, evaluate, linearise
from pgnb.gum._rounding import concise, rounded


def check_coverage(coverage: float) -> None:
    check.within("coverage probability", coverage, 1e-6, 1 - 1e-9, allowed="between 0 and 1, such as 0.9545")


def coverage_factor(dof: float, coverage: float = 0.9545) -> float:
    """Student's t for a two-sided interval. `dof` need not be whole.

    >>> round(coverage_factor(4, 0.95), 2)
    2.78
    """
    check_coverage(coverage)
    if dof > 1e9:
        return NormalDist().inv_cdf((1 + coverage) / 2)
    check.positive("number of degrees of freedom", dof)
    from scipy.special import stdtrit

    return float(stdtrit(dof, (1 + coverage) / 2))


@dataclass(frozen=True)
class Row(Result):
    """One input's line in a budget. `contribution` is |sensitivity| × u, in the unit of the result."""

    name: str
    input: Input
    sensitivity: float
    contribution: float


@dataclass(frozen=True)
class Budget(Result):
    """A result and where its uncertainty comes from.

    u² is the sum of the rows' squared contributions and of `covariances`, which holds 2 r c₁ u₁ c₂ u₂ for each
    correlated pair. The model, inputs and correlations are kept, so that Monte Carlo can run the same problem.
    """

    value: float
    u: float
    dof: float
    k: float
    expanded: float
    coverage: float
    rows: tuple[Row, ...] = hidden()
    covariances: Mapping[tuple[str, str], float] = hidden()
    model: Model = hidden(compare=False)
    inputs: Mapping[str, Input] = hidden()
    correlations: Correlations = hidden()
    truncate_dof: bool = hidden()

    def __getitem__(self, name: str) -> Row:
        check.one_of("row", name, self.inputs)
        return next(row for row in self.rows if row.name == name)

    def __str__(self) -> str:
        statement = f"{concise(self.value, self.u)}, U = {rounded(self.value, self.expanded)[1]} (k = {self.k:.2f})"
        return f"{statement}. {self.caution}" if self.caution else statement

    def by_source(self) -> dict[str, float]:
        """The standard uncertainty from each source, with the covariances inside it.

        An input without a `source` is its own. Covariances between two sources belong to neither.
        """
        source = {row.name: row.input.source or row.name for row in self.rows}
        variances = dict.fromkeys(source.values(), 0.0)
        for row in self.rows:
            variances[source[row.name]] += row.contribution**2
        for (a, b), term in self.covariances.items():
            if source[a] == source[b]:
                variances[source[a]] += term
        return {name: math.sqrt(max(variance, 0.0)) for name, variance in variances.items()}

    def with_u(self, name: str, u: float) -> "Budget":
        """The budget with another standard uncertainty for one input. The model is not run again."""
        inputs = {**self.inputs, name: replace(self[name].input, u=u)}
        slopes = [row.sensitivity for row in self.rows]
        return _combined(self.model, inputs, self.value, slopes, self.correlations, self.coverage, self.truncate_dof)

    def sweep(self, name: str, values: Iterable[float]) -> list["Budget"]:
        """The budget again at each of several values of one input. A relative u follows the value."""
        item = self[name].input
        return [
            budget(
                self.model,
                {**self.inputs, name: item.at(float(value))},
                correlations=self.correlations,
                coverage=self.coverage,
                truncate_dof=self.truncate_dof,
            )
            for value in values
        ]

    @cached_property
    def caution(self) -> str:
        """Empty, unless the model's curvature (JCGM 100, note to 5.1.2) would raise u by more than a tenth."""
        curved = math.hypot(self.u, self._curvature())
        if not curved > 1.1 * self.u + 1e-12 * abs(self.value):
            return ""
        return (
            f"First order hides uncertainty here: the equation's curvature raises u from {self.u:.2g} to about "
            f"{curved:.2g}. Use Monte Carlo."
        )

    def _curvature(self) -> float:
        """√(½ Σ H²), where H is the Hessian in independent inputs of unit variance, by differences over ±u/2."""
        names = list(self.inputs)
        root = np.eye(len(names))
        for indices, matrix in correlated_groups(names, self.correlations):
            root[np.ix_(indices, indices)] = matrix_root(matrix)
        steps = root.T * [row.input.u / 2 for row in self.rows]
        i, j = np.triu_indices(len(names))
        offsets = np.vstack([a * steps[i] + b * steps[j] for a, b in ((1, 1), (-1, -1), (1, -1), (-1, 1))])
        points = offsets + [row.input.value for row in self.rows]
        corners = evaluate(self.model, dict(zip(names, points.T.copy(), strict=True))).reshape(4, -1)
        with np.errstate(all="ignore"):
            # At the edge of the model's domain, as for x^1.5 at 0, the bend on one side stands for both.
            mirrored = corners[[1, 0, 3, 2]] + 2 * (offsets @ [row.sensitivity for row in self.rows]).reshape(4, -1)
            corners = np.where(np.isnan(corners), mirrored, corners)
            hessian = (corners[0] - corners[2]) + (corners[1] - corners[3])
            hessian[np.abs(hessian) < 1e-9 * sum(row.contribution for row in self.rows)] = 0  # rounding error
            return math.sqrt(np.nansum(hessian**2 * np.where(i == j, 0.5, 1.0)))

    def _repr_html_(self) -> str:
        lines = []
        for row in self.rows:
            item = row.input
            numbers = (f"{item.dof:g}".replace("inf", "∞"), f"{row.sensitivity:.4g}", f"{row.contribution:.3g}")
            lines.append((row.name, f"{item.value:.10g}", f"{item.u:.3g}", item.unit, item.distribution, *numbers))
        header = ("input", "value", "u", "unit", "distribution", "ν", "sensitivity", "contribution")
        pairs = "".join(
            f"<br>covariance term of {escape(f'{a} and {b}')}: {term:.3g}" for (a, b), term in self.covariances.items()
        )
        return f"{html_table(header, lines)}<p>{escape(str(self))}{pairs}</p>"


def budget(
    model: Model,
    inputs: Mapping[str, Input],
    *,
    correlations: Correlations | None = None,
    coverage: float = 0.9545,
    truncate_dof: bool = False,
) -> Budget:
    """Propagate the inputs' uncertainties through `model(**values)` to first order.

    ν_eff is by Welch-Satterthwaite. Correlated inputs count as one term, whose estimates of variance are taken
    to err together, so that two of ν = 4 give ν = 4. k is Student's t at the unrounded ν_eff, or at the whole
    number below it with `truncate_dof` (JCGM 100, G.4.1).

    >>> print(budget(lambda a, b: a * b, {"a": Input(2, 0), "b": Input(3, 0.1)}))
    6.00(20), U = 0.40 (k = 2.00)
    """
    check_inputs(inputs)
    return _combined(model, inputs, *linearise(model, inputs), correlations, coverage, truncate_dof)


def _combined(
    model: Model,
    inputs: Mapping[str, Input],
    value: float,
    slopes: Sequence[float],
    correlations: Correlations | None,
    coverage: float,
    truncate_dof: bool,
) -> Budget:
    names, items = list(inputs), list(inputs.values())
    groups = correlated_groups(names, correlations)
    signed = [slope * item.u for slope, item in zip(slopes, items, strict=True)]
    scale = max(map(abs, signed)) or 1.0
    if not scale < 1e150:
        raise InputError("The uncertainty is too large to hold in a number. Check the inputs and their units.")
    shares = [(term / scale) ** 2 for term in signed]
    noise = [share / math.sqrt(item.dof) for share, item in zip(shares, items, strict=True)]
    covariances = {}
    for indices, matrix in groups:
        terms = np.array([signed[i] for i in indices]) / scale
        parts = terms * (matrix @ terms)
        for i in indices:
            shares[i] = noise[i] = 0.0
        shares[indices[0]] = max(float(parts.sum()), 0.0)
        noise[indices[0]] = float(parts @ [items[i].dof ** -0.5 for i in indices])
        for a, b in zip(*np.nonzero(np.triu(matrix, 1)), strict=True):
            i, j = indices[a], indices[b]
            covariances[names[i], names[j]] = 2 * float(matrix[a, b]) * signed[i] * signed[j]
    variance, spread = sum(shares), math.hypot(*noise)
    dof = math.inf
    if variance and spread > 1e-100:
        dof = max((variance / spread) ** 2, min(item.dof for item in items))
    k = coverage_factor(math.floor(dof + 1e-9) if truncate_dof and dof < math.inf else dof, coverage)
    u = scale * math.sqrt(variance)
    rows = tuple(map(Row, names, items, slopes, map(abs, signed)))
    result = Budget(
        value,
        u,
        dof,
        k,
        k * u,
        coverage,
        rows,
        covariances,
        model,
        dict(inputs),
        dict(correlations or {}),
        truncate_dof,
    )
    if not u and any(item.u for item in items) and result.caution:
        check.warn(result.caution)
    return result
