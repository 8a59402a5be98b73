"""The errors that all the points of a calibration share."""

from collections.abc import Callable, Mapping

import numpy as np

from pgnb import _checks as check
from pgnb import balance, gum
from pgnb._checks import Array

Common = Mapping[str, tuple[gum.Input, Array]]
"""For each error, the input and every point's sensitivity to it."""

_AT_ONCE = 20_000  # values in an array of shifted rows
_LABELS = {
    "fit": "scatter of the points",
    "reference": "reference standard",
    "pressure": "reference pressure",
    "differential": "null gauge",
    "mass": "masses",
}


class Correlated(dict[str, tuple[gum.Input, Array]]):
    """Common errors that take their correlations with them, so that a fit cannot be given the one without the other."""

    def __init__(self, errors: Common, correlations: Mapping[tuple[str, str], float]) -> None:
        super().__init__(errors)
        self.correlations = dict(correlations)


def label(name: str) -> str:
    """The name of a row of a calibration's budget in plain words."""
    if " " in name:  # a piece's row is named in words already
        return name
    if name.startswith("reference_"):
        return f"reference's {label(name.removeprefix('reference_'))}"
    return _LABELS.get(name) or balance.label(name)


def error_inputs(u: Mapping[str, float] | None, units: Mapping[str, str]) -> dict[str, gum.Input]:
    """An input for each standard uncertainty that is not zero."""
    errors = {}
    for name, size in (u or {}).items():
        check.one_of("quantity with an uncertainty", name, units)
        check.non_negative(f"uncertainty of the {name.replace('_', ' ')}", size)
        if size:
            errors[name] = gum.Input(0, size, unit=units[name])
    return errors


def sensitivities(
    areas: Callable[[dict[str, Array]], Array], sizes: Mapping[str, float], rows: int
) -> dict[str, Array]:
    """Each row's sensitivity to each error, by a central difference over its size, for many errors at once."""
    names, batch = list(sizes), max(_AT_ONCE // (2 * rows + 1), 1)
    slopes: dict[str, Array] = {}
    for some in (names[start : start + batch] for start in range(0, len(names), batch)):
        steps = np.diag([sizes[name] for name in some])
        with check.collect_warnings():
            shifted = areas(dict(zip(some, np.hstack([steps, -steps])[..., None], strict=True)))
        up, down = np.broadcast_to(shifted, (2 * len(some), rows)).reshape(2, len(some), rows)
        slopes |= dict(zip(some, (up - down) / (2 * steps.diagonal()[:, None]), strict=True))
    return slopes
