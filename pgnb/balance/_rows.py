"""The rows of a balance's budget besides its load: the setup's fields, and the user's own."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from pgnb import _checks as check
from pgnb._checks import Array, InputError, Quantity
from pgnb.balance._pieces import PieceErrors
from pgnb.balance._setup import Setup
from pgnb.gum._inputs import Correlations, Input, Uncertainty, as_input, error_of, is_uncertain, restated, take_errors
from pgnb.gum._propagation import Joint, coverage_factors, differences

FITTED = ("area", "distortion", "quadratic_distortion")
_GROUPS = {
    "piston and cylinder": (*FITTED, "expansion", "temperature", "submerged_volume"),
    "gravity": ("gravity",),
    "fluid": ("head", "oil_density", "surface_tension", "residual_pressure"),
    "air": ("air_pressure", "air_temperature", "humidity", "air_density"),
}
_GROUP_OF = {name: group for group, names in _GROUPS.items() for name in names}
MOST_OWN_ROWS = 50


def plain_setup(setup: Setup, u: Mapping[str, Uncertainty] | None, prefix: str = "") -> tuple[Setup, dict[str, Any]]:
    """The setup in plain numbers, and `u` with the errors of those that were `uncertainties` numbers."""
    values, u = take_errors(vars(setup), u, prefix)
    return replace(setup, **values) if values else setup, u


def field_inputs(setup: Setup, u: Mapping[str, Uncertainty] | None, area_dof: float = math.inf) -> dict[str, Input]:
    """The budget's inputs for the fields of a setup that have an uncertainty."""
    inputs = {}
    for name, given in (u or {}).items():
        if name not in _GROUP_OF:
            check.one_of("quantity with an uncertainty", name, _GROUP_OF)
        if (value := getattr(setup, name)) is None:
            raise InputError("The air density has an uncertainty but no value. Give both, or the state of the air.")
        symbol = Setup.__dataclass_fields__[name].metadata.get("unit", "")
        dof = area_dof if name in FITTED else math.inf
        inputs[name] = error_of(given, name.replace("_", " "), value, unit=symbol, dof=dof, source=_GROUP_OF[name])
    return inputs


class OwnRows:
    """The user's own rows, such as drift or tilt. Each is a share of the pressure or an amount, and adds to it."""

    def __init__(self, extra: Mapping[str, Any] | None) -> None:
        if extra is not None and not isinstance(extra, Mapping):
            raise InputError(f"The own rows are {extra!r:.60}; they must map each row's name to a gum.Input.")
        self.inputs = {name: _own_row(name, given) for name, given in (extra or {}).items()}
        check.within("number of own rows", len(self.inputs), 0, MOST_OWN_ROWS)
        self.values = {name: item.value for name, item in self.inputs.items()}

    def _total(self, unit: str, values: Mapping[str, Quantity]) -> Quantity:
        return sum(values[name] for name, item in self.inputs.items() if item.unit == unit)

    def applied(self, pressure: Quantity, values: Mapping[str, Quantity] | None = None) -> Quantity:
        """The pressure with these rows, at their own values or at others."""
        if not self.inputs:
            return pressure
        values = values or self.values
        return pressure * (1 + self._total("relative", values)) + self._total("Pa", values)

    def removed(self, pressure: float) -> float:
        """The inverse of `applied`."""
        return (pressure - self._total("Pa", self.values)) / (1 + self._total("relative", self.values))

    def others(self, values: Mapping[str, Quantity]) -> dict[str, Quantity]:
        return {name: value for name, value in values.items() if name not in self.inputs}


def _own_row(name: str, given: Any) -> Input:
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"An own row is named {name!r:.60}; each needs a name in words.")
    if name in (*_GROUP_OF, "mass", "mass_density", "markings"):
        raise InputError(f"The budget has a row “{name}” of its own. Give yours another name, such as “{name} drift”.")
    if not is_uncertain(given):
        raise InputError(
            f'The row “{name:.60}” is {given!r:.60}; it must be such as gum.Input(0, 3e-6, unit="relative").'
        )
    item = given if isinstance(given, Input) else restated(as_input(given), unit="Pa")
    if item.unit not in ("relative", "Pa"):
        raise InputError(
            f"The row “{name:.60}” has the unit “{item.unit:.30}”. It must be “relative”, for a share of the pressure,"
            " or “Pa”, for an amount."
        )
    if item.unit == "relative":
        allowed = "a correction of at most 0.1 of the pressure; it is zero for a row that is only an uncertainty"
        check.within(f"value of the row “{name:.60}”", item.value, -0.1, 0.1, allowed=allowed)
    return item


def over_loads(
    model: Callable[..., Array],
    inputs: Mapping[str, Input],
    correlations: Correlations | None,
    **own: tuple[Array, PieceErrors, Array],
) -> tuple[Array, Array]:
    """u and k at 95.45 % for many loads at once, where a budget for each would be too slow.

    `inputs` serve every load. Each quantity that is a load's `own` has its values, the errors of the pieces, and how
    much of each piece it has.
    """
    values = {name: item.value for name, item in inputs.items()} | {name: parts[0] for name, parts in own.items()}
    units = dict.fromkeys(inputs, 1.0) | {name: values[name] for name in own}

    def shifted(shifts: Mapping[str, Array]) -> Array:
        return model(**{name: value + units[name] * shifts.get(name, 0.0) for name, value in values.items()})

    with check.collect_warnings():
        centre = shifted({})
    steps = {name: item.u / 100 for name, item in inputs.items() if item.u} | dict.fromkeys(own, 1e-6)
    slopes = differences(shifted, steps, centre)
    rows, signed = dict(inputs), [slopes.get(name, 0 * centre) * item.u for name, item in inputs.items()]
    for name, (value, errors, amounts) in own.items():
        rows |= {f"{name}\t{index}": Input.from_mix(0.0, mix) for index, mix in enumerate(errors.mixes)}
        signed += list(errors.sizes @ amounts.T * slopes[name] / value)
    u, dof = Joint(rows, correlations).totals(np.array(signed))
    return u, coverage_factors(dof)
