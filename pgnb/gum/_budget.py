"""The first-order uncertainty budget (JCGM 100, sections 5 and 6 and annex G)."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from html import escape
from statistics import NormalDist
from typing import Any

import numpy as np
from uncertainties import UFloat

from pgnb import _checks as check
from pgnb._checks import Quantity
from pgnb._result import Result, hidden, html_table
from pgnb.gum import _sources as sources
from pgnb.gum._inputs import (
    Correlations,
    Input,
    as_input,
    as_inputs,
    correlated_groups,
    is_uncertain,
    matrix_root,
    restated,
)
from pgnb.gum._model import Model, evaluate, linearise
from pgnb.gum._propagation import Joint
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
    `correlations` has those that were stated, and those that follow from shared sources.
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

    @cached_property
    def _joint(self) -> Joint:
        return Joint(self.inputs, self.correlations)

    @cached_property
    def ufloat(self) -> UFloat:
        """The result as an `uncertainties` number, correlated with all that shares a source."""
        signed = [row.sensitivity * row.input.u for row in self.rows]
        return self._joint.number(self.value, signed)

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
        return self._with(name, restated(self[name].input, u=u), run=False)

    def _with(self, name: str, item: Input, *, run: bool) -> "Budget":
        """With one input changed but for its sources, so that what the inputs share need not be found again."""
        inputs = {**self.inputs, name: item}
        value, slopes = linearise(self.model, inputs) if run else (self.value, [row.sensitivity for row in self.rows])
        joint = self._joint if self.inputs[name].u else Joint(inputs, self.correlations)
        return _combined(self.model, inputs, value, slopes, joint, self.coverage, self.truncate_dof)

    def sweep(self, name: str, values: Iterable[float]) -> list["Budget"]:
        """The budget again at each of several values of one input. A relative u follows the value."""
        item = self[name].input
        return [self._with(name, item.at(float(value)), run=True) for value in values]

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
        if isinstance(self.model, Linear):
            return 0.0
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
    inputs: Mapping[str, Any],
    *,
    correlations: Correlations | None = None,
    coverage: float = 0.9545,
    truncate_dof: bool = False,
) -> Budget:
    """Propagate the inputs' uncertainties through `model(**values)` to first order.

    An input is an `Input`, a `Budget` or an `uncertainties` number. Those that share a source are correlated by it,
    unless `correlations` states otherwise.

    ν_eff is by Welch-Satterthwaite, over the sources. Inputs of a stated correlation count as one term, whose
    estimates of variance are taken to err together, so that two of ν = 4 give ν = 4. k is Student's t at the
    unrounded ν_eff, or at the whole number below it with `truncate_dof` (JCGM 100, G.4.1).

    >>> print(budget(lambda a, b: a * b, {"a": Input(2, 0), "b": Input(3, 0.1)}))
    6.00(20), U = 0.40 (k = 2.00)
    """
    inputs = as_inputs(inputs)
    return _combined(model, inputs, *linearise(model, inputs), Joint(inputs, correlations), coverage, truncate_dof)


def budget_of(number: Any, *, coverage: float = 0.9545) -> Budget:
    """The budget of an `uncertainties` number, or of another budget, by its first sources.

    There is a row for each independent error, however many steps away, and one that cancels has a row of no size.
    `by_source()` adds them up for each certificate or measurement.

    >>> area, mass = Input(1, 3e-6, source="area").ufloat, Input(1, 4e-6, source="mass").ufloat
    >>> {name: round(u * 1e6, 6) for name, u in budget_of(mass * area / mass).by_source().items()}
    {'area': 3.0, 'mass': 0.0}
    """
    number = getattr(number, "ufloat", number) if not isinstance(number, UFloat) else number
    value = as_input(number).value
    inputs, slopes, names, origins = {}, {}, Counter[str](), dict[str, str]()
    alike = Counter[str]()
    for source, size in sorted(sources.mix_of(number).items(), key=lambda item: -abs(item[1])):
        facts = sources.facts_of(source)
        words, _, group = facts.words.partition("\t")
        if facts.origin not in origins:
            origins[facts.origin] = words if group else _numbered(words, alike)
        origin, part = origins[facts.origin], facts.part.partition("\t")[0]
        name = _numbered(f"{origin}: {part}" if part else origin, names)
        inputs[name] = Input.from_mix(0.0, {source: 1.0}, abs(size), source=group or origin)
        slopes[name] = math.copysign(1.0, size)
    if not inputs:
        inputs, slopes = {"exact": Input(0.0, 0.0)}, {"exact": 1.0}
    return linear_budget(value, inputs, slopes, coverage=coverage)


def expanded_of(given: Any) -> Any:
    """Where an expanded uncertainty is asked for: U of a budget, or at 95.45 % of a number with sources."""
    if check.holds(given, is_uncertain):
        return [expanded_of(item) for item in given]
    if isinstance(given, Budget):
        return given.expanded
    return budget_of(given).expanded if is_uncertain(given) else given


def shares_by_origin(budget: Budget) -> list[tuple[str, float, float]]:
    """The words of each certificate or measurement, the u that it gives, and what it would give if nothing cancelled.

    The last takes the budget's rows as independent. The greatest comes first.
    """
    joint = Joint(budget.inputs, budget.correlations)
    by_row = joint.components(np.diag([row.sensitivity * row.input.u for row in budget.rows]))
    squares = np.column_stack([by_row.sum(axis=1) ** 2, (by_row**2).sum(axis=1)])
    totals: dict[str, Any] = {}
    words = {}
    for facts, pair in zip(map(sources.facts_of, joint.sources), squares, strict=True):
        totals[facts.origin] = totals.get(facts.origin, 0.0) + pair
        words[facts.origin] = facts.words.partition("\t")[0]
    used = Counter[str]()
    ranked = sorted(totals.items(), key=lambda item: -item[1][0])
    return [(_numbered(words[origin], used), math.sqrt(net), math.sqrt(apart)) for origin, (net, apart) in ranked]


def _numbered(words: str, used: Counter[str]) -> str:
    """The words, with a number after them if they have been used before."""
    used[words] += 1
    return words if used[words] == 1 else _numbered(f"{words} ({used[words]})", used)


@dataclass(frozen=True)
class Linear:
    """A model that is a straight line in each input, through `value` at `centres`."""

    value: float
    centres: Mapping[str, float]
    slopes: Mapping[str, float]

    def __call__(self, /, **x: Quantity) -> Quantity:
        return self.value + sum(slope * (x[name] - self.centres[name]) for name, slope in self.slopes.items())


def linear_budget(
    value: float,
    inputs: Mapping[str, Input],
    slopes: Mapping[str, float],
    correlations: Correlations | None = None,
    coverage: float = 0.9545,
) -> Budget:
    """The budget of a result whose sensitivities are known already."""
    model = Linear(value, {name: item.value for name, item in inputs.items()}, slopes)
    return _combined(
        model, inputs, value, [slopes[name] for name in inputs], Joint(inputs, correlations), coverage, False
    )


def _combined(
    model: Model,
    inputs: Mapping[str, Input],
    value: float,
    slopes: Sequence[float],
    joint: Joint,
    coverage: float,
    truncate_dof: bool,
) -> Budget:
    items = list(inputs.values())
    signed = {name: slope * item.u for slope, (name, item) in zip(slopes, inputs.items(), strict=True)}
    u, dof = (float(total[0]) for total in joint.totals(np.array(list(signed.values()))[:, None]))
    place = {name: index for index, name in enumerate(inputs)}
    pairs = {tuple(sorted(pair, key=place.__getitem__)): r for pair, r in joint.correlations.items()}
    ordered = sorted(pairs, key=lambda pair: (place[pair[0]], place[pair[1]]))
    covariances = {(a, b): 2 * pairs[a, b] * signed[a] * signed[b] for a, b in ordered if pairs[a, b] and a != b}
    k = coverage_factor(math.floor(dof + 1e-9) if truncate_dof and dof < math.inf else dof, coverage)
    rows = tuple(map(Row, inputs, items, slopes, map(abs, signed.values())))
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
        dict(joint.correlations),
        truncate_dof,
    )
    vars(result)["_joint"] = joint
    if not u and any(item.u for item in items) and result.caution:
        check.warn(result.caution)
    return result
