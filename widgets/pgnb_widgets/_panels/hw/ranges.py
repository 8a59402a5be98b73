"""The Heydemann-Welch fitter: the units and slider travels that suit a gauge's range."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

from pgnb.tables import SHOWN
from pgnb_widgets._model.numbers import Slide


def load_unit(p: Any) -> str:
    return p.working_unit or ("MPa" if _highest(p, "pressure") >= 1e6 else "kPa")


def closing_unit(p: Any) -> str:
    """Closing pressures are some megapascals, even in a gauge of low range."""
    return load_unit(p).replace("kPa", "MPa")


def _highest(p: Any, column: str) -> float:
    return float(p.fall_rates[column].max()) if p.given(p.fields["fall_rates"]) else 0.0


@cache
def _slide(decade: int, multiple: int, unit: str) -> Slide:
    top = SHOWN[unit].to_si(multiple * 10.0**decade) / 1e3
    return Slide(0, top, top / (200 if multiple == 2 else 100), follow=True)


def covering(column: str) -> Callable[[Any], Slide]:
    """From zero to a round number, in the working unit, that covers a column of the fall rates."""

    def travel(p: Any) -> Slide:
        unit = load_unit(p)
        top = SHOWN[unit].from_si(min(max(_highest(p, column), 0) or 1e6, 1e10))
        decade = math.floor(math.log10(max(top, 1e-6)))
        return _slide(decade, next(m for m in (1, 2, 5, 10) if m * 10.0**decade >= top * 0.999), unit)

    return travel
