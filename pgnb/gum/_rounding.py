"""Stating a result: rounding (JCGM 100, 7.2.6), concise notation, and Q(a, b)."""

import math
from dataclasses import dataclass, field
from decimal import ROUND_HALF_EVEN, Context, Decimal

from pgnb import _checks as check
from pgnb._checks import Quantity
from pgnb._result import Result

_WIDE = Context(prec=700, rounding=ROUND_HALF_EVEN)


def last_place(u: float, digits: int) -> int:
    """The power of ten of the last of `digits` significant digits of u, after rounding: 0.0996 gives −2."""
    check.within("number of digits", digits, 1, 15)
    return int(f"{u:.{digits - 1}e}".partition("e")[2]) - digits + 1


def _parts(value: float, u: float, digits: int) -> tuple[Decimal, Decimal, str]:
    check.finite("value", value)
    check.non_negative("uncertainty", u)
    if u:
        place = Decimal(1).scaleb(last_place(u, digits))
        number, spread = (_WIDE.quantize(Decimal(repr(float(x))), place) for x in (value, u))
    else:
        number, spread = Decimal(f"{value:.10g}"), Decimal(0)
    number = number or abs(number)  # no minus sign on a zero
    power = max(abs(number), spread).adjusted() if number or spread else 0
    if -5 < power < 10:
        return number, spread, ""
    return _WIDE.scaleb(number, -power), _WIDE.scaleb(spread, -power) if u else spread, f"e{power}"


def rounded(value: float, u: float, digits: int = 2) -> tuple[str, str]:
    """The uncertainty to `digits` significant digits, and the value to the same place.

    >>> rounded(1488.4567, 2.345)
    ('1488.5', '2.3')
    """
    number, spread, exponent = _parts(value, u, digits)
    return f"{number:f}{exponent}", f"{spread:f}{exponent}" if u else "0"


def concise(value: Quantity, u: float | None = None, digits: int = 2) -> str:
    """A value with its uncertainty in brackets, in units of the last digits. Takes an `uncertainties` number too.

    >>> concise(-0.17120, 0.00288), concise(68, 1.8), concise(-3.846e-12, 4.7e-14)
    ('-0.1712(29)', '68.0(1.8)', '-3.846(47)e-12')
    """
    if u is None:
        value, u = value.nominal_value, value.std_dev
    number, spread, exponent = _parts(value, u, digits)
    brackets = f"{spread:f}" if spread >= 1 or not spread else f"{spread:f}".lstrip("0.")
    return f"{number:f}({brackets}){exponent}"


@dataclass(frozen=True)
class Q(Result):
    """An uncertainty over a range: Q(a, b) at x is √(a² + (b x)²), with a in `unit` and b relative.

    `k` is its coverage factor: 1 for a standard uncertainty. `standard` gives that, whichever this one is.

    >>> print(Q(0.00838, 24.2e-6, "Pa"))
    Q(0.00838 Pa, 24.2 ppm)
    """

    a: float
    b: float
    unit: str = ""
    k: float = field(default=1.0, kw_only=True, compare=False, repr=False)

    def __post_init__(self) -> None:
        check.non_negative("constant part", self.a, self.unit)
        check.non_negative("relative part", self.b)
        check.positive("coverage factor", self.k)

    def standard(self, x: Quantity) -> Quantity:
        """The standard uncertainty at x."""
        return self(x) / self.k

    def __call__(self, x: Quantity) -> Quantity:
        return (self.a**2 + (self.b * x) ** 2) ** 0.5

    def __str__(self) -> str:
        a, b = (rounded(0, part, 3)[1] if math.isfinite(part) else "∞" for part in (self.a, self.b * 1e6))
        return f"Q({f'{a} {self.unit}'.strip()}, {b} ppm)"
