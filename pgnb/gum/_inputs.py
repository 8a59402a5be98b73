"""Input quantities and the correlations between them."""

import math
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from itertools import repeat
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from uncertainties import UFloat

from pgnb import _checks as check
from pgnb._checks import Array, InputError
from pgnb._result import Result
from pgnb.gum import _sources as sources
from pgnb.gum._sources import Facts, Mix, Traced

HALF_WIDTH = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "arcsine": math.sqrt(2)}
"""Half-width of each bounded distribution, in standard uncertainties."""
DISTRIBUTIONS = ("normal", *HALF_WIDTH)

Correlations: TypeAlias = Mapping[tuple[str, str], float]
Uncertainty: TypeAlias = Any
"""A standard uncertainty as a plain number; or an `Input`, a `Budget` or an `uncertainties` number, for its error."""
_ERROR = "_error"  # beside an input's fields: its mix at unit size, or the id of the one source that it is


@dataclass(frozen=True)
class Input(Result):
    """An input quantity. `u` is always the standard uncertainty, whatever the distribution.

    `unit` is a label only. `source` names the group that `Budget.by_source` counts the input in. `kind` is the
    GUM's type of evaluation, "A" or "B". With `relative`, u follows the value in `at`.

    An input is one source, in every budget that it enters. Under two names in one budget it is two.

    >>> round(Input.from_limits(9, 11).u, 6)
    0.57735
    """

    value: float
    u: float
    _: KW_ONLY
    distribution: str = "normal"
    dof: float = math.inf
    unit: str = ""
    source: str = ""
    kind: str = "B"
    relative: bool = False

    def __post_init__(self) -> None:
        usual = type(self.value) is type(self.u) is type(self.dof) is float and self.kind in ("A", "B")
        if not (
            usual
            and math.isfinite(self.value + self.u)
            and self.u >= 0
            and self.dof >= 1
            and self.distribution in DISTRIBUTIONS
        ):
            self._check()
        vars(self)[_ERROR] = sources.new_id()

    def _check(self) -> None:
        check.finite("value", self.value, self.unit)
        check.non_negative("standard uncertainty", self.u, self.unit)
        check.one_of("distribution", self.distribution, DISTRIBUTIONS)
        check.one_of("type of evaluation", self.kind, ("A", "B"))
        if self.dof != math.inf:
            check.within("number of degrees of freedom", self.dof, 1, math.inf, allowed="1 or more")
        for name in ("value", "u", "dof"):
            try:
                object.__setattr__(self, name, float(getattr(self, name)))
            except TypeError:
                raise InputError(f"An input's {name} must be one plain number.") from None

    @property
    def ufloat(self) -> UFloat:
        """As an `uncertainties` number, correlated with every result that this input went into."""
        return sources.number_from(self.value, mixes_of({self.source or "a stated input": self})[0], self.u)

    @classmethod
    def from_number(cls, number: Any, **options: Any) -> Self:
        """An `uncertainties` number or a `Budget` as an input that keeps its sources, such as to give it a unit."""
        u, number = getattr(number, "u", None), getattr(number, "ufloat", number)
        if not isinstance(number, UFloat):
            raise InputError(f"{number!r:.60} is neither an `uncertainties` number nor a budget.")
        return cls.from_mix(number.nominal_value, sources.mix_of(number), u, **options)

    @classmethod
    def from_mix(cls, value: float, mix: Mix, u: float | None = None, **options: Any) -> Self:
        """An input with the distribution and ν that follow from its sources. `u` scales it to another size."""
        size = sources.size_of(mix)
        if not 0 < size < math.inf:
            return cls(value, size if u is None else u, **options)
        if size != 1:
            mix = dict(zip(mix, (np.fromiter(mix.values(), float, len(mix)) / size).tolist(), strict=True))
        if len(mix) == 1:
            facts = sources.facts_of(next(iter(mix)))
            options = {"distribution": facts.distribution, "dof": facts.dof, **options}
        elif "dof" not in options:
            options["dof"] = float(f"{effective_dof(np.square(list(mix.values()))[:, None], mix)[0]:.13g}")
        item = cls(value, size if u is None else u, **options)
        vars(item)[_ERROR] = mix
        return item

    @classmethod
    def from_limits(cls, low: float, high: float, *, distribution: str = "rectangular", **options: Any) -> Self:
        """An input that lies between two limits; its value is their midpoint."""
        check.one_of("distribution between limits", distribution, HALF_WIDTH)
        check.finite("lower limit", low)
        check.within("upper limit", high, low, math.inf, allowed=f"no less than the lower limit, {low:g}")
        return cls((low + high) / 2, (high - low) / 2 / HALF_WIDTH[distribution], distribution=distribution, **options)

    @classmethod
    def from_certificate(cls, value: float, expanded: float, k: float, **options: Any) -> Self:
        """An input stated with an expanded uncertainty U and its coverage factor k."""
        check.non_negative("expanded uncertainty", expanded)
        check.positive("coverage factor", k)
        return cls(value, expanded / k, **options)

    @classmethod
    def from_relative(cls, value: float, relative_u: float, **options: Any) -> Self:
        """An input whose standard uncertainty is a fraction of its value: 0.01 for 1 %."""
        check.finite("value", value)
        check.non_negative("relative uncertainty", relative_u)
        return cls(value, abs(value) * relative_u, relative=True, **options)

    @classmethod
    def from_readings(cls, readings: ArrayLike, **options: Any) -> Self:
        """Type A: the mean of n readings, with u = s/√n and n − 1 degrees of freedom."""
        (values,) = check.columns(reading=readings)
        if len(values) < 2:
            raise InputError(f"A Type A evaluation needs at least 2 readings, not {len(values)}.")
        u = values.std(ddof=1) / math.sqrt(len(values))
        return cls(float(values.mean()), float(u), dof=len(values) - 1, kind="A", **options)

    def at(self, value: float) -> Self:
        """The same input at another value. A relative uncertainty scales with it."""
        if not self.relative or value == self.value:
            return restated(self, value=value)
        if self.value == 0:
            raise InputError("A relative uncertainty cannot be scaled from a value of zero.")
        return restated(self, value=value, u=self.u * abs(value / self.value))


def restated(item: Any, **changes: Any) -> Any:
    """An input with other fields and the same sources. `dataclasses.replace` gives one that is a new source."""
    changed = replace(item, **changes)
    vars(changed)[_ERROR] = vars(item)[_ERROR]
    return changed


def with_mix(item: Input, mix: Mix) -> Input:
    """The input, made of these sources. The mix has unit size."""
    changed = replace(item)
    vars(changed)[_ERROR] = mix
    return changed


def mixes_of(inputs: Mapping[str, Input]) -> list[Mix]:
    """Each input's error, at unit size."""
    errors = [vars(item)[_ERROR] for item in inputs.values()]
    uses = Counter(error for error in errors if isinstance(error, str))
    for index, (name, item) in enumerate(inputs.items()):
        if isinstance(error := errors[index], str):
            words = f"{name}\t{item.source}" if item.source else name
            facts = Facts(error if uses[error] == 1 else f"{error}/{name}", words, "", item.distribution, item.dof)
            errors[index] = {sources.recalled(facts): 1.0}
    return errors


def is_uncertain(given: object) -> bool:
    """Whether this is an `Input`, a `Budget` or an `uncertainties` number."""
    return isinstance(given, UFloat) or (hasattr(type(given), "ufloat") and hasattr(given, "u"))


def is_plain(item: Input) -> bool:
    """Whether an input is a source of its own, and not made of others."""
    return isinstance(vars(item)[_ERROR], str)


def unless_traced(inputs: Mapping[str, Input], pairs: Correlations) -> Correlations:
    """An argument's correlations. Its default of zero says nothing of inputs that may share a source."""
    return {pair: r for pair, r in pairs.items() if r or all(is_plain(inputs[name]) for name in pair)}


def standard(given: Uncertainty, what: str, unit: str | None, of: float | None = None) -> Any:
    """The size alone of an uncertainty, where it serves as a weight or a limit. A plain one is left as it is."""
    if check.holds(given, is_uncertain):
        return [standard(item, what, unit, of) for item in given]
    return error_of(given, what, unit=unit, of=of).u if is_uncertain(given) else given


def take_errors(
    values: Mapping[str, Any], u: Mapping[str, Uncertainty] | None, prefix: str = ""
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The plain value of each of these that has an uncertainty of its own, and `u` with those uncertainties added."""
    found = {name: given for name, given in values.items() if is_uncertain(given)}
    for name in found:
        if prefix + name in (u or {}):
            raise InputError(f"The {name.replace('_', ' ')} has an uncertainty of its own, and another in u. Give one.")
    plain = {name: as_input(given).value for name, given in found.items()}
    return plain, {**(u or {}), **{prefix + name: given for name, given in found.items()}}


def values_apart(name: str, values: Any, u: Any) -> tuple[Any, Any]:
    """A value or a column that has its own uncertainties, as plain values and those. Otherwise both as they are."""
    if not (is_uncertain(values) or check.holds(values, is_uncertain)):
        return values, u
    if u is not None and (is_uncertain(u) or check.holds(u, is_uncertain) or np.any(u)):
        raise InputError(f"The values of {name} have uncertainties of their own, so u_{name} cannot be given too.")
    if is_uncertain(values):
        return as_input(values).value, values
    plain = [as_input(one).value if is_uncertain(one) else one for one in values]
    return plain, [one if is_uncertain(one) else 0.0 for one in values]


def as_input(given: Any) -> Input:
    return given if isinstance(given, Input) else Input.from_number(given)


def as_inputs(inputs: Mapping[str, Any]) -> dict[str, Input]:
    if not inputs:
        raise InputError("There are no inputs; a budget needs at least one.")
    for name, item in inputs.items():
        if not is_uncertain(item):
            raise InputError(
                f"The input {name} is {item!r:.60}; it must be a gum.Input(value, u), a gum.Budget or an "
                "`uncertainties` number."
            )
    return {name: as_input(item) for name, item in inputs.items()}


def error_of(
    given: Uncertainty,
    what: str,
    value: float = 0.0,
    *,
    unit: str | None = "",
    of: float | None = None,
    dof: float = math.inf,
    part: tuple[sources.Origin, str] | None = None,
    **options: Any,
) -> Input:
    """The input of this `value` and `unit` that has the uncertainty `given`, in any of the ways to give one.

    A plain number is in `unit`, which may be "relative". It has `dof`, and is the source `part`, or else a new one.
    Anything else lends its error and not its value. `of` is the size of the quantity, by default `value`, and turns
    a share into an amount or an amount into a share. A `unit` of None is whichever the amount has.
    """
    if unit is None:
        unit = given.unit if isinstance(given, Input) and given.unit != "relative" else ""
    if not is_uncertain(given):
        check.non_negative(f"uncertainty of the {what}", given, "" if unit == "relative" else unit)
        if isinstance(given, Traced) and dof in (math.inf, given.dof):
            return Input.from_mix(value, given.mix, given, unit=unit, **options)
        if part:
            return Input.from_mix(value, {sources.stated(*part, dof=dof): 1.0}, given, unit=unit, **options)
        return Input(value, given, unit=unit, dof=dof, **options)
    item, size = as_input(given), of if of is not None or unit == "relative" else value
    factor: float | None = 1.0
    if unit != "relative" and item.unit == "relative":
        factor = size or None
    elif unit == "relative" and item.unit != "relative" and (item.value or item.unit):
        factor = 1 / whole if (whole := item.value or size) else None
    elif item.unit and _spelling(item.unit) != _spelling(unit):
        factor = None
    if factor is None:
        wanted = "a share, with the unit “relative”" if unit == "relative" else f"in {unit or 'no unit'}"
        raise InputError(f"The uncertainty of the {what} has the unit “{item.unit:.30}”; it must be {wanted}.")
    if factor < 0:
        item = with_mix(item, sources.summed([(-1.0, mixes_of({what: item})[0])]))
    return restated(item, value=value, u=item.u * abs(factor), unit=unit, **{"relative": False, **options})


def _spelling(unit: str) -> str:
    return unicodedata.normalize("NFKC", unit).replace("^", "").replace("**", "").replace("°C", "K")


def effective_dof(shares: Array, terms: Iterable[Any]) -> Array:
    """Welch-Satterthwaite, from a row for each term's share of the variance and a column for each point.

    A term is a source, or anything else that has `facts`. Those of one pool take their variances from one estimate,
    so that two of ν = 4 give ν = 4.
    """
    noise: dict[str, Array] = {}
    known = enumerate(map(getattr, terms, repeat("facts"), repeat(None)))
    finite = [(index, facts) for index, facts in known if facts and facts.dof < math.inf]
    for index, facts in finite:
        noise[facts.estimate] = noise.get(facts.estimate, 0.0) + shares[index] / math.sqrt(facts.dof)
    found = np.full(shares.shape[1], math.inf)
    if noise:
        variance, spread = shares.sum(axis=0), np.linalg.norm(list(noise.values()), axis=0)
        counts = (variance > 0) & (spread > 1e-100)
        found[counts] = np.maximum((variance[counts] / spread[counts]) ** 2, min(facts.dof for _, facts in finite))
    return found


def check_correlations(names: list[str], correlations: Correlations) -> None:
    known, stated = set(names), dict[frozenset[str], float]()
    for (a, b), r in correlations.items():
        for name in {a, b} - known:
            check.one_of("name in a correlation", name, names)
        check.within(f"correlation of {a} and {b}", r, -1, 1)
        if a == b and r != 1:
            raise InputError(f"The correlation of {a} with itself is given as {r:g}; it is always 1.")
        if stated.setdefault(frozenset((a, b)), r) != r:
            raise InputError(f"The correlation of {a} and {b} is given twice, with different values.")


def linked(pairs: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The sets of indices that pairs tie together."""
    group_of: dict[int, set[int]] = {}
    for i, j in pairs:
        if j not in group_of.get(i, ()):
            joined = group_of.get(i, {i}) | group_of.get(j, {j})
            group_of.update(dict.fromkeys(joined, joined))
    return sorted(sorted(group) for index, group in group_of.items() if index == min(group))


def correlation_block(names: list[str], indices: list[int], pairs: Mapping[tuple[int, int], float]) -> Array:
    """The correlation matrix of some inputs. Each pair has its lower index first."""
    block = np.array([[1.0 if i == j else pairs.get((min(i, j), max(i, j)), 0.0) for j in indices] for i in indices])
    if len(indices) > 2 and np.linalg.eigvalsh(block)[0] < -1e-7:
        raise InputError(
            f"The correlations among {', '.join(names[i] for i in indices)} are impossible together: some "
            "combination of them would have a negative variance (the matrix is not positive semi-definite). "
            "A pair that is not listed counts as r = 0."
        )
    return block


def correlated_groups(names: list[str], correlations: Correlations | None) -> list[tuple[list[int], Array]]:
    """The sets of inputs that correlations tie together: the indices and correlation matrix of each."""
    place = {name: index for index, name in enumerate(names)}
    given = ((place[a], place[b], r) for (a, b), r in (correlations or {}).items())
    pairs = {(min(i, j), max(i, j)): r for i, j, r in given if r and i != j}
    return [(indices, correlation_block(names, indices, pairs)) for indices in linked(pairs)]


def matrix_root(matrix: Array) -> Array:
    """The symmetric square root of a correlation matrix, which may be singular; its rows have unit length."""
    values, vectors = np.linalg.eigh(matrix)
    root = (vectors * np.sqrt(np.where(values > 1e-12, values, 0.0))) @ vectors.T
    return root / np.linalg.norm(root, axis=1, keepdims=True)
