"""Every published value that can be recomputed, and independent references, beside pgnb's."""

import math
from dataclasses import dataclass
from decimal import Decimal

from pgnb import _checks as check
from pgnb._result import Result
from pgnb.published._data import worked
from pgnb.published._recomputed import bowers, jain, thakur, vijayakumar, welch
from pgnb.published._references import REFERENCES

_PAPERS = {"bowers": bowers, "jain": jain, "thakur": thakur, "vijayakumar": vijayakumar, "welch": welch}
SOURCES = {name: paper.lines for name, paper in _PAPERS.items()} | {
    name: lines for name, (_, lines) in REFERENCES.items()
}


def _half_digit(number: str) -> float:
    return 10.0 ** int(Decimal(number).as_tuple().exponent) / 2


@dataclass(frozen=True)
class Check(Result):
    """A printed value and pgnb's. `paper` is a key of `CITATIONS`, or else names a group of independent references.

    The `tolerance` is half a unit of the last printed digit, or the relative `accuracy` that pgnb claims against a
    reference. Where a value has been worked out apart from pgnb, `computed` must lie within `margin` of that
    `expected` one: neither a `reason` nor agreement with a few printed digits excuses more.
    """

    paper: str
    quantity: str
    printed: str
    computed: float
    reason: str = ""
    expected: float = math.nan
    margin: float = 0.0
    accuracy: float = 0.0

    @property
    def tolerance(self) -> float:
        return max(_half_digit(self.printed), self.accuracy * abs(float(self.printed)))

    @property
    def status(self) -> str:
        """One of "agrees", "differs" (for the reason given) and "unexplained"."""
        as_expected = abs(self.computed - self.expected) <= self.margin
        if self.margin and not as_expected:
            return "unexplained"
        if abs(self.computed - float(self.printed)) <= self.tolerance * (1 + 1e-9):
            return "agrees"
        return "differs" if self.reason and as_expected else "unexplained"


def checks(paper: str) -> list[Check]:
    """The checks against one paper, or one group of references."""
    with check.collect_warnings():
        lines = list(SOURCES[paper]())
    found = []
    for x in lines:
        gives = x.gives or (worked().get(x.quantity, "") if paper in _PAPERS else "")
        expected, margin = float(gives or x.printed), _half_digit(gives) if gives else 0.0
        found.append(Check(paper, x.quantity, x.printed, float(x.computed), x.reason, expected, margin, x.accuracy))
    return found


def validate() -> list[Check]:
    """Recompute the papers' values, and the independent references."""
    return [one for paper in SOURCES for one in checks(paper)]
