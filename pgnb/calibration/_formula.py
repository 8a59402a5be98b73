"""An expanded uncertainty over a range of pressure, as a formula that a certificate can state."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, Context

import numpy as np

from pgnb import _checks as check
from pgnb._checks import Array, Quantity
from pgnb._result import Result, unit

FORMS = ("linear", "quadrature")
_BETWEEN_POINTS = 1.0005


def _up(value: float) -> float:
    """Rounded up to two significant digits."""
    return float(Context(prec=2, rounding=ROUND_CEILING).create_decimal(f"{value:.12g}"))


def _curve(form: str, constant: Quantity, rise: Quantity) -> Quantity:
    return constant + rise if form == "linear" else np.hypot(constant, rise)


@dataclass(frozen=True)
class Formula(Result):
    """U = constant + slope p, or √(constant² + (slope p)²), from `lowest` to `highest`.

    Both numbers are rounded up to two digits. `overstates` is the greatest share by which it exceeds the computed U.
    """

    form: str
    constant: float = unit("m²")
    slope: float = unit("m²/Pa")
    lowest: float = unit("Pa")
    highest: float = unit("Pa")
    overstates: float = unit("")

    def __call__(self, pressure: Quantity) -> Quantity:
        return _curve(self.form, self.constant, self.slope * check.floats("pressure", pressure))

    def text(self, area: tuple[str, float] = ("mm²", 1e-6), pressure: tuple[str, float] = ("MPa", 1e6)) -> str:
        """In other units, each given as its symbol and its size in SI, and rounded up again.

        `area=("ppm", 1e-6 * fit.area.n)` states it relative to A₀.
        """
        a, b = (
            np.format_float_positional(_up(x / area[1]), trim="-") for x in (self.constant, self.slope * pressure[1])
        )
        constant, rise = f"{a} {area[0]}", f"{b} {area[0]} × p/{pressure[0]}"
        if not (self.slope and self.constant):
            return f"U = {rise if self.slope else constant}"
        return f"U = {constant} + {rise}" if self.form == "linear" else f"U = √(({constant})² + ({rise})²)"

    def __str__(self) -> str:
        return self.text()


def cover(pressure: Array, expanded: Array, form: str | None) -> Formula:
    """The formula that lies nowhere below these values, and least far above them. Pressures ascend."""
    if form is None:
        return min((cover(pressure, expanded, one) for one in FORMS), key=lambda formula: formula.overstates)
    check.one_of("form of the formula", form, FORMS)
    lowest, highest = float(pressure[0]), float(pressure[-1])
    if not expanded.any():
        return Formula(form, 0.0, 0.0, lowest, highest, 0.0)
    expanded = np.maximum(expanded, 1e-6 * expanded.max())
    ratios = np.append(0.0, np.geomspace(0.01, 100, 120)) / (highest or 1.0)  # of the slope to the constant
    needs = expanded / _curve(form, 1.0, ratios[:, None] * pressure)
    best = (needs.max(1) / needs.min(1)).argmin()
    scale = needs[best].max() * _BETWEEN_POINTS
    constant, slope = _up(scale), _up(scale * ratios[best])
    return Formula(
        form, constant, slope, lowest, highest, float((_curve(form, constant, slope * pressure) / expanded).max() - 1)
    )
