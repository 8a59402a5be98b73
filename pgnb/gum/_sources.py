"""Sources: the independent errors that every uncertainty is made of. One id is one `Variable` in a process."""

import hashlib
import itertools
import math
import os
import secrets
import weakref
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np
from uncertainties import UFloat
from uncertainties.core import LinearCombination, Variable

Mix: TypeAlias = Mapping[Variable, float]
"""An error, as its signed component for each source. A `Variable` that the user made is a source too."""


class Origin(NamedTuple):
    """Where sources were stated: a certificate, or one measurement. The id lasts, and the words may be corrected.

    `revision` changes when the numbers that it states are corrected.
    """

    id: str
    words: str
    revision: str = ""


class Facts(NamedTuple):
    """All that is known of a source. `origin` and `part` are its id.

    What follows a tab in `part` tells like parts apart, and is not shown. What follows one in `words` is the group
    that a single input is counted in. Sources that have one `pool` take their variances from one estimate, as the
    coefficients of a fit do.
    """

    origin: str
    words: str
    part: str
    distribution: str = "normal"
    dof: float = math.inf
    pool: str = ""
    revision: str = ""

    @property
    def estimate(self) -> str:
        """The id of the estimate of its variance."""
        return self.pool or f"{self.origin}/{self.part}"


class Source(Variable):
    """An error of unit variance. Copying or pickling it gives the same source, so correlations outlive both."""

    facts: Facts
    __hash__ = object.__hash__

    def __reduce__(self) -> tuple[Any, ...]:
        return recalled, (self.facts,)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self


_living: weakref.WeakValueDictionary[tuple[str, str], Source] = weakref.WeakValueDictionary()
# The user's own variables that were given an id, to be stored. They cannot be referred to weakly.
_adopted: dict[str, Variable] = {}
_adopted_as: dict[Variable, Facts] = {}


def recalled(facts: Facts) -> Variable:
    """The source with this id. If it is known already, what is known of it stands, but for fuller words."""
    key = (facts.origin, facts.part)
    found = _living.get(key)
    if found is None:
        if facts.origin in _adopted and not facts.part:
            return _adopted[facts.origin]
        found = Source(0.0, 1.0)
        found.facts = facts
        found = _living.setdefault(key, found)
    elif facts.words != found.facts.words and facts.words.startswith(found.facts.words) and facts.part:
        found.facts = found.facts._replace(words=facts.words)
    return found


def stated(origin: Origin, part: str, distribution: str = "normal", dof: float = math.inf, pool: str = "") -> Variable:
    """The source, as its own certificate or measurement states it: that corrects what was known of it."""
    facts = Facts(origin.id, origin.words, part, distribution, dof, pool, origin.revision)
    found = recalled(facts)
    if found.facts != facts:  # a record may have added a name and a date to a calibration's words
        fuller = found.facts.words.startswith((f"{facts.words} of “", f"{facts.words}, "))
        found.facts = facts._replace(words=found.facts.words) if fuller else facts
    return found


def reword(mix: Mix, origin: str, words: str) -> None:
    """Give other words to the sources of one origin."""
    for source in mix:
        if isinstance(source, Source) and source.facts.origin == origin:
            source.facts = source.facts._replace(words=words)


def facts_of(source: Variable, *, lasting: bool = False) -> Facts:
    """With `lasting`, a variable that the user made keeps its id for as long as the process runs."""
    if isinstance(source, Source):
        return source.facts
    if source in _adopted_as:
        return _adopted_as[source]
    facts = Facts(new_id() if lasting else f"{id(source):x}", str(source.tag or "a stated number"), "")
    if lasting:
        _adopted[facts.origin], _adopted_as[source] = source, facts
    return facts


class _Ids:
    """Ids that no other process gives out, a forked one included."""

    def __init__(self) -> None:
        self.restart()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self.restart)

    def restart(self) -> None:
        self._prefix, self._count = secrets.token_hex(6), itertools.count()

    def __call__(self) -> str:
        return f"{self._prefix}-{next(self._count):x}"


new_id = _Ids()


def id_of(*contents: Any) -> str:
    """The id of whatever has these contents, such as a table of readings. It is the same in every process."""
    digest = hashlib.blake2b(digest_size=8)
    for content in contents:
        array = np.asarray(content)
        if array.dtype.kind in "biuf":
            digest.update(array.astype("<f8").tobytes())
        else:
            digest.update(ascii([str(item) for item in array.ravel().tolist()]).encode())
        digest.update(b"|")
    return digest.hexdigest()


def mix_of(number: UFloat) -> dict[Variable, float]:
    slopes = number.derivatives
    if _all_sources(slopes):
        return dict(slopes)
    return {source: slope * source.std_dev for source, slope in slopes.items() if source.std_dev}


def _all_sources(mix: Mix) -> bool:
    """Their variance is 1, so a slope is a component."""
    return set(map(type, mix)) <= {Source}


def number_from(value: float, mix: Mix, scale: float = 1.0) -> UFloat:
    """The `uncertainties` number whose error is `scale` times the mix."""
    slopes = dict(mix) if _all_sources(mix) else {one: size / one.std_dev for one, size in mix.items() if one.std_dev}
    return UFloat(value, LinearCombination([(float(scale), LinearCombination(slopes))]))


def size_of(mix: Mix) -> float:
    """The standard uncertainty."""
    return math.hypot(*mix.values())


def summed(terms: Iterable[tuple[float, Mix]]) -> dict[Variable, float]:
    """The sum of several errors, each times a factor."""
    total: dict[Variable, float] = {}
    for factor, mix in terms:
        for source, size in mix.items() if factor else ():
            total[source] = total.get(source, 0.0) + factor * size
    return total


def correlation_of(first: Mix, second: Mix) -> float:
    sizes = size_of(first), size_of(second)
    if not all(sizes):
        return 0.0
    ours = np.fromiter(first.values(), float, len(first)) / sizes[0]
    r = float(ours @ np.fromiter(map(second.get, first, itertools.repeat(0.0)), float, len(first))) / sizes[1]
    return max(-1.0, min(1.0, r))


class Traced(float):
    """A standard uncertainty that means what the plain number means, and remembers its sources.

    It stands where a released call gives plain numbers that are meant for another, as `Record.uncertainties` does.
    Arithmetic on it gives a plain number. `dof` is what was stated beside it, and `temperature` is the one at which
    its quantity holds, if that is an area.
    """

    mix: Mix
    dof: float
    temperature: float | None

    @classmethod
    def of(cls, u: float, mix: Mix, *, dof: float = math.inf, temperature: float | None = None) -> Self:
        """The mix may have any size: only its proportions count."""
        traced = cls(u)
        traced.mix, traced.dof, traced.temperature = mix, dof, temperature
        return traced
