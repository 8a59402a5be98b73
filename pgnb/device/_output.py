"""A transducer's output against pressure: as its maker states it, and as measured."""

from dataclasses import dataclass

import numpy as np

from pgnb import _checks as check
from pgnb import gum
from pgnb._checks import Array, InputError, Quantity
from pgnb._result import Result, hidden, unit


@dataclass(frozen=True, kw_only=True)
class Characteristic(Result):
    """The nominal straight line, by its two ends: the pressures in Pa, and the outputs in the readings' unit.

    >>> Characteristic(pressure=(0, 1e6), output=(4, 20))(250e3)
    8.0
    """

    pressure: tuple[float, float] = unit("Pa")
    output: tuple[float, float]

    def __post_init__(self) -> None:
        for name, ends in (("pressure", self.pressure), ("output", self.output)):
            check.finite(f"nominal {name}", ends)
            if np.shape(ends) != (2,) or ends[0] == ends[1]:
                raise InputError(f"The nominal characteristic needs two different values of {name}, one for each end.")

    @property
    def sensitivity(self) -> float:
        return (self.output[1] - self.output[0]) / (self.pressure[1] - self.pressure[0])

    def __call__(self, pressure: Quantity) -> Quantity:
        return self.output[0] + self.sensitivity * (pressure - self.pressure[0])


@dataclass(frozen=True, eq=False)
class BestLine(Result):
    """The unweighted least-squares line through the mean readings: reading = offset + sensitivity × pressure.

    `u_sensitivity` is from the scatter about the line alone. `non_linearity` is the greatest of the `residuals`,
    and `terminal_non_linearity` the greatest departure from the line through the two end points. Two points show
    none of the three, which are then None.
    """

    sensitivity: float = unit("reading/Pa")
    u_sensitivity: float | None = unit("reading/Pa")
    offset: float = unit("reading")
    non_linearity: float | None = unit("of span")
    terminal_non_linearity: float | None = unit("of span")
    residuals: Array = hidden()  # Pa

    def __call__(self, pressure: Quantity) -> Quantity:
        return self.offset + self.sensitivity * pressure


def best_line(pressure: Array, output: Array, span: float) -> BestLine:
    chord = float((output[-1] - output[0]) / (pressure[-1] - pressure[0]))
    if len(pressure) == 2:
        return BestLine(chord, None, float(output[0] - chord * pressure[0]), None, None, np.zeros(2))
    fit = gum.fit(pressure, output)
    offset, slope = fit.coefficients
    residuals = fit.residuals / slope.n
    terminal = (output - output[0]) / chord - (pressure - pressure[0])
    worst, worst_terminal = (float(np.abs(values).max() / span) for values in (residuals, terminal))
    return BestLine(slope.n, slope.s, offset.n, worst, worst_terminal, residuals)
