"""Simulated devices to learn on. Their readings come from no real instrument."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pgnb import _checks as check
from pgnb.conformity import Tolerance
from pgnb.device._output import Characteristic
from pgnb.device._readings import Alternating

SIMULATED = ("dial gauge", "digital gauge", "transducer")


@dataclass(frozen=True, eq=False)
class Simulated:
    """`table` is for `arrange`, `settings` for `calibrate`, and the rest for `Calibration.decide`."""

    title: str
    table: dict[str, Any]
    settings: dict[str, Any]
    tolerance: Tolerance
    rule: str


def simulated(name: str) -> Simulated:
    """A dial gauge that passes, a digital gauge that is too close to call, or a transducer that fails."""
    check.one_of("simulated device", name, SIMULATED)
    settings: dict[str, Any]
    if name == "dial gauge":
        table = _table(1e6, points=6, series=2, resolution=2e3, gain=3e-3, bow=1e-3, loop=3e-3)
        settings = {"resolution": 2e3, "analogue": True}
        return Simulated("Simulated dial gauge, 0 to 10 bar", table, settings, Tolerance(of_span=0.01), "guard band")
    if name == "digital gauge":
        table = _table(2e6, points=9, series=4, resolution=100.0, gain=4.7e-4, bow=2e-5, loop=1e-4)
        title = "Simulated digital gauge, 0 to 20 bar"
        return Simulated(title, table, {"resolution": 100.0}, Tolerance(of_span=5e-4), "four verdicts")
    nominal = Characteristic(pressure=(0.0, 1e7), output=(4.0, 20.0))
    table = _table(1e7, points=11, series=3, resolution=625.0, gain=1e-3, bow=4e-3, loop=3e-3)
    table |= {"reading": nominal(table["reading"]).round(3), "unit": np.full(len(table["unit"]), "mA")}
    settings = {"resolution": 0.001, "nominal": nominal, "u_output": 0.0005}
    title = "Simulated transducer with hysteresis, 0 to 100 bar"
    return Simulated(title, table, settings, Tolerance(of_span=0.0025), "guard band")


def _table(
    span: float, *, points: int, series: int, resolution: float, gain: float, bow: float, loop: float
) -> dict[str, Any]:
    """Errors are shares of span: `gain` at the top, and `bow` and the width of the `loop` in the middle."""
    number, s = np.repeat(np.arange(1, series + 1), points), np.tile(np.linspace(0, 1, points), series)
    error = gain * s + 4 * s * (1 - s) * (bow + loop * (0.5 - number % 2))
    noise = np.random.default_rng(1).normal(0, 0.3, len(s))
    reference = (s * span).round()
    reading = np.round((reference + error * span) / resolution + noise) * resolution + 0.0
    unit, number = np.full(len(s), "Pa"), number.view(Alternating)
    return {"series": number, "reference": reference, "u_reference": 2e-5 * reference, "reading": reading, "unit": unit}
