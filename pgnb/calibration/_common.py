"""The errors that all the points of a calibration share."""

import math
from collections.abc import Mapping
from typing import Any

from pgnb import _checks as check
from pgnb import balance, gum
from pgnb._checks import Array
from pgnb.gum._inputs import Correlations, Uncertainty, error_of
from pgnb.gum._sources import Origin

Common = Mapping[str, tuple[gum.Input, Array]]
"""For each error, the input and every point's sensitivity to it."""

_LABELS = {
    "fit": "scatter of the points",
    "reference": "reference standard",
    "pressure": "reference pressure",
    "differential": "null gauge",
    "mass": "masses",
}


class Correlated(dict[str, tuple[gum.Input, Array]]):
    """Common errors with what a fit must not be given them without.

    That is their correlations, the measurement that they belong to, and the temperature at which its areas hold.
    """

    def __init__(self, errors: Common, correlations: Correlations, origin: Origin, temperature: float) -> None:
        super().__init__(errors)
        self.correlations, self.origin, self.temperature = dict(correlations), origin, temperature


def label(name: str) -> str:
    """The name of a row of a calibration's budget in plain words."""
    if " " in name:  # a piece's row is named in words already
        return name
    if name.startswith("reference_"):
        return f"reference's {label(name.removeprefix('reference_'))}"
    return _LABELS.get(name) or balance.label(name)


def error_inputs(
    u: Mapping[str, Uncertainty] | None,
    units: Mapping[str, str],
    values: Mapping[str, Any],
    origin: Origin,
    dofs: Mapping[str, float] | None = None,
) -> dict[str, gum.Input]:
    """An input for each uncertainty that is not zero. One that is a plain number is a source of this measurement.

    `values` has the quantities, to turn a share into an amount or an amount into a share where they are one number.
    """
    errors = {}
    for name, given in (u or {}).items():
        check.one_of("quantity with an uncertainty", name, units)
        size = float(values[name]) if isinstance(values.get(name), int | float) else None
        dof, part = (dofs or {}).get(name, math.inf), (origin, label(name))
        item = error_of(given, name.replace("_", " "), unit=units[name], of=size, dof=dof, part=part)
        if item.u:
            errors[name] = item
    return errors
