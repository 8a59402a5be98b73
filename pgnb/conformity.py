"""Deciding whether a result meets its tolerance, and the risks of doing so (JCGM 106 and ILAC G8).

Distributions are normal. Values, limits and uncertainties share one unit, which may be any.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pgnb import _checks as check
from pgnb._checks import Array, InputError, Quantity
from pgnb._result import Result, hidden
from pgnb.gum._budget import expanded_of
from pgnb.gum._inputs import standard

__all__ = ["Decision", "Risks", "Tolerance", "capability", "decide", "probability", "risks"]

RULES = ("simple acceptance", "guard band", "four verdicts")
VERDICTS = ("pass", "conditional pass", "conditional fail", "fail")
OUTCOMES = ("correct accept", "false accept", "false reject", "correct reject")

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_STEPS = np.array([-12, -8, -5, -2.5, 0, 2.5, 5, 8, 12])  # in standard deviations


@dataclass(frozen=True, kw_only=True)
class Tolerance(Result):
    """A greatest permitted error: the "sum" or the "greater" of up to three parts. Shares are fractions: 0.01 is 1 %.

    >>> Tolerance(of_span=0.01, of_reading=0.02, combine="greater").at([0, 100], span=100).tolist()
    [1.0, 2.0]
    """

    of_span: float = 0.0
    of_reading: float = 0.0
    absolute: float = 0.0
    combine: str = "sum"

    def __post_init__(self) -> None:
        check.within("tolerance's share of span", self.of_span, 0, 1, allowed="from 0 to 1, which is 100 %")
        check.within("tolerance's share of reading", self.of_reading, 0, 1, allowed="from 0 to 1, which is 100 %")
        check.non_negative("tolerance's absolute amount", self.absolute)
        check.one_of("way to combine the tolerance's parts", self.combine, ("sum", "greater"))
        if not (self.of_span or self.of_reading or self.absolute):
            raise InputError("The tolerance is zero. Give a share of span, a share of reading or an absolute amount.")

    def at(self, reading: ArrayLike, *, span: float) -> Quantity:
        """The half-width of the tolerance band at each reading."""
        check.finite("reading", reading)
        check.positive("span", span)
        varying = self.of_reading * np.abs(reading)
        if self.combine == "sum":
            return varying + self.of_span * span + self.absolute
        return np.maximum(varying, max(self.of_span * span, self.absolute))


def probability(value: Quantity, u: Quantity, *, lower: Quantity = -math.inf, upper: Quantity = math.inf) -> Quantity:
    """The probability that the true value lies within the limits: Φ((upper − value)/u) − Φ((lower − value)/u).

    `u` is the standard uncertainty. Arrays give arrays. JCGM 106, section 7.

    >>> round(probability(13.6, 1.8, lower=12.5, upper=16.3), 4)
    0.6626
    """
    check.finite("value", value)
    u = standard(u, "result", None)
    check.non_negative("standard uncertainty", u)
    value, u, lower, upper = _together(value, u, *_limits(lower, upper))
    return _plain(_between(value, u, lower, upper))


@dataclass(frozen=True, eq=False)
class Decision(Result):
    """The verdict on the whole, which is that of its worst point, and each point's verdict and probability.

    `worst` is that point's index. A point passes between `accept_lower` and `accept_upper`, which cross where the
    guard band leaves no room.
    """

    verdict: str
    statement: str
    rule: str
    verdicts: tuple[str, ...]
    probability: Array
    worst: int = hidden()
    lower: Array = hidden()
    upper: Array = hidden()
    guard_band: Array = hidden()
    accept_lower: Array = hidden()
    accept_upper: Array = hidden()


def decide(
    *,
    value: ArrayLike,
    expanded: ArrayLike,
    lower: ArrayLike = -math.inf,
    upper: ArrayLike = math.inf,
    rule: str = "simple acceptance",
    guard_factor: float = 1.0,
    k: float = 2.0,
) -> Decision:
    """Judge each value by a rule of ILAC G8, with a guard band w = `guard_factor` × U. A value on a limit is inside.

    "simple acceptance" passes a value within the limits, and "guard band" one within the limits less w. "four
    verdicts" adds a conditional pass up to the limit, and a conditional fail up to the limit plus w.

    >>> decide(value=[0.2, 0.9], expanded=0.2, lower=-1, upper=1, rule="four verdicts").verdicts
    ('pass', 'conditional pass')
    """
    check.one_of("decision rule", rule, RULES)
    check.within("guard band, as a multiple of U,", guard_factor, 0, 100)
    check.positive("coverage factor", k)
    x, big_u = check.columns(value=value, expanded_uncertainty=expanded_of(expanded))
    check.non_negative("expanded uncertainty", big_u)
    x, big_u, low, high = _together(x, big_u, *_limits(lower, upper))
    if not x.size or (np.isinf(low) & np.isinf(high)).any():
        raise InputError("A decision needs a value, and a lower or an upper limit.")
    w = big_u * (0.0 if rule == "simple acceptance" else guard_factor)
    # 10.1 − 10 must count as on a limit of 0.1, whichever way it rounds
    margin = np.minimum(x - low, high - x) + np.minimum(1e-9 * np.abs(x), 1e-6 * big_u + 1e-13 * np.abs(x))
    grade = (margin < w).astype(int) + (margin < 0) + (margin < -w)
    inside = _between(x, big_u / k, low, high)
    if rule != "four verdicts":
        grade = np.where(grade, 3, 0)
    worst = int(np.lexsort((margin, inside, -grade))[0])
    verdict, count = VERDICTS[grade[worst]], int((grade == grade[worst]).sum())
    band = "U" if guard_factor == 1 else f"{guard_factor:g} U"
    named = {
        "simple acceptance": "simple acceptance",
        "guard band": f"the guard-band rule (w = {band})",
        "four verdicts": f"the rule of four verdicts (w = {band})",
    }[rule]
    where = {
        ("pass", "simple acceptance"): "within the tolerance",
        ("fail", "simple acceptance"): "outside the tolerance",
        ("fail", "guard band"): "outside the tolerance less the guard band",
    }.get((verdict, rule)) or (
        "within the tolerance by at least the guard band",
        "in the guard band just inside the tolerance",
        "in the guard band just outside the tolerance",
        "outside the tolerance by more than the guard band",
    )[grade[worst]]
    points = f"all {count} points lie" if count == len(x) else f"{count} of {len(x)} points lie{'s' * (count == 1)}"
    chance = f"the probability of conformity is {percent(inside[worst])}"
    if len(x) == 1:
        points = "the result lies"
    else:
        chance += f" at point {worst + 1}, the worst"
    statement = f"{verdict.capitalize()} by {named}: {points} {where}, and {chance}."
    verdicts = tuple(VERDICTS[item] for item in grade)
    return Decision(verdict, statement, rule, verdicts, inside, worst, low, high, w, low + w, high - w)


def percent(share: float) -> str:
    """A probability in words that never round it to certainty."""
    return "above 99.9 %" if share > 0.999 else "below 0.1 %" if share < 0.001 else f"{share * 100:.1f} %"


@dataclass(frozen=True, eq=False)
class Risks(Result):
    """The shares of all items that end in each of the four outcomes, which sum to one.

    The methods draw the joint distribution of an item's true value and its measured value.
    """

    false_accept: Quantity
    false_reject: Quantity
    correct_accept: Quantity
    correct_reject: Quantity
    guard_band: Quantity
    accept_lower: Quantity
    accept_upper: Quantity
    lower: float = hidden()
    upper: float = hidden()
    u: float = hidden()
    process_mean: float = hidden()
    process_sigma: float = hidden()

    def contour(self, share: float = 0.95, points: int = 73) -> tuple[Array, Array]:
        """The true and measured values round the ellipse that holds this share of the items."""
        check.within("share inside the contour", share, 0, 1 - 1e-12)
        radius, turn = math.sqrt(-2 * math.log1p(-share)), np.linspace(0, 2 * math.pi, points)
        true = self.process_mean + self.process_sigma * radius * np.cos(turn)
        return true, true + self.u * radius * np.sin(turn)

    def sample(self, items: int = 1000, *, seed: int = 0) -> tuple[Array, Array, NDArray[np.str_]]:
        """Simulated items: the true value, measured value and outcome of each. One seed keeps them in place."""
        check.within("number of items", items, 1, 1e7)
        if np.ndim(self.guard_band):
            raise InputError("Items can be simulated for one guard band only.")
        spread, error = np.random.default_rng(seed).standard_normal((2, int(items)))
        true = self.process_mean + self.process_sigma * spread
        measured = true + self.u * error
        bad = (true < self.lower) | (true > self.upper)
        rejected = (measured < self.accept_lower) | (measured > self.accept_upper)
        return true, measured, np.array(OUTCOMES)[bad + 2 * rejected]


def risks(
    *, lower: float, upper: float, u: float, process_mean: float, process_sigma: float, guard_band: Quantity = 0.0
) -> Risks:
    """The global risks of JCGM 106, section 9.5, for items whose true values spread normally.

    An item is accepted if it is measured between lower + `guard_band` and upper − `guard_band`. A negative guard
    band widens that interval, and an array of them gives arrays. One limit may be infinite.

    >>> round(risks(lower=-2, upper=2, u=0.25, process_mean=0, process_sigma=1).false_accept, 5)
    0.00801
    """
    lower, upper = map(float, _limits(lower, upper))
    u = standard(u, "result", None)
    check.non_negative("standard uncertainty", u)
    check.finite("mean of the items", process_mean)
    check.positive("standard deviation of the items", process_sigma)
    check.finite("guard band", guard_band)
    w = np.asarray(guard_band, dtype=float)
    low, high, a, b = (
        np.broadcast_to((limit - process_mean) / process_sigma, w.shape)[..., None]
        for limit in (lower, upper, lower + w, upper - w)
    )
    # Gauss-Legendre on pieces that end at each limit, and that follow both the items' width and the measurement's
    blur = u / process_sigma
    ends = [low, high, a + blur * _STEPS, b + blur * _STEPS, np.broadcast_to(_STEPS, (*w.shape, len(_STEPS)))]
    edges = np.sort(np.clip(np.concatenate(ends, axis=-1), _STEPS[0], _STEPS[-1]))
    middle, half = (edges[..., 1:] + edges[..., :-1]) / 2, np.diff(edges) / 2
    z = middle[..., None] + half[..., None] * _NODES
    items = np.exp(-z * z / 2) * half[..., None] * _WEIGHTS / math.sqrt(2 * math.pi)
    taken = _between(z, blur, a[..., None], np.maximum(a, b)[..., None])
    accepted, rejected = (items * taken).sum(axis=-1), (items * (1 - taken)).sum(axis=-1)
    good = (middle > low) & (middle < high)
    shares = [part.sum(axis=-1) for part in (accepted * ~good, rejected * good, accepted * good, rejected * ~good)]
    found = [_plain(item) for item in (*shares, w, lower + w, upper - w)]
    return Risks(*found, lower, upper, u, process_mean, process_sigma)  # type: ignore[call-arg]


@dataclass(frozen=True, eq=False)
class Capability(Result):
    """The ratio of tolerance to U at each point, infinite where U is zero. `worst` is the index of the `least`."""

    adequate: bool
    statement: str
    least: float
    required: float
    ratio: Array
    worst: int = hidden()


def capability(*, tolerance: ArrayLike, expanded: ArrayLike, required: float = 4.0) -> Capability:
    """Is a measurement good enough for a tolerance of ± `tolerance`? The ratio is C_m of JCGM 106, section 7.6.

    >>> print(capability(tolerance=[1, 1], expanded=[0.1, 0.2]).statement)
    Good enough: the tolerance is at least 5 times U, against the 4 required.
    """
    expanded = expanded_of(expanded)
    limit, big_u = check.columns(tolerance=_together(tolerance, expanded)[0], expanded_uncertainty=expanded)
    check.non_negative("tolerance", limit)
    check.non_negative("expanded uncertainty", big_u)
    check.positive("required ratio", required)
    if not big_u.any():
        raise InputError("The uncertainty is zero at every point, so there is no ratio to judge by.")
    ratio = np.divide(limit, big_u, out=np.full(len(limit), math.inf), where=big_u > 0)
    worst, short = int(ratio.argmin()), int((ratio * (1 + 1e-9) < required).sum())
    least = f"{math.floor(ratio[worst] * 100 * (1 + 1e-9)) / 100:g}"  # down, so that 3.999 does not read as 4
    statement = f"Good enough: the tolerance is at least {least} times U, against the {required:g} required."
    if short:
        statement = (
            f"Not good enough at {short} of {len(ratio)} points: the tolerance is only {least} times U at point "
            f"{worst + 1}, against the {required:g} required."
        )
    return Capability(not short, statement, float(ratio[worst]), required, ratio, worst)


def _limits(lower: Quantity, upper: Quantity) -> list[Array]:
    low, high = _together(lower, upper)
    if np.isnan(low).any() or np.isnan(high).any() or (low == math.inf).any() or (high == -math.inf).any():
        raise InputError("A limit must be a number. Leave it out if there is none on that side.")
    check.refuse(low > high, "The lower limit, {:g}, is above the upper limit, {:g}.", low, high)
    return [low, high]


def _together(*values: Quantity) -> tuple[Array, ...]:
    try:
        return np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in values))
    except (TypeError, ValueError):
        raise InputError("Values, limits and uncertainties must be numbers: one, or one for each point.") from None


def _between(value: Array, u: Quantity, lower: Array, upper: Array) -> Array:
    from scipy.special import ndtr

    with np.errstate(all="ignore"):
        a, b = (lower - value) / u, (upper - value) / u
        side = np.where(a > 0, -1.0, 1.0)  # the difference of two lower tails keeps its digits
        return np.where(u > 0, np.abs(ndtr(side * b) - ndtr(side * a)), (lower <= value) & (value <= upper))


def _plain(values: Array) -> Quantity:
    return values if np.ndim(values) else float(values)
