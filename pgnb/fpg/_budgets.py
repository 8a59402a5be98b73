"""The gauge's budgets, from a table of rows stated at full scale."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pgnb import _checks as check
from pgnb import gum
from pgnb._checks import InputError, Quantity
from pgnb._result import Result, unit
from pgnb.fpg import _equations
from pgnb.gum._budget import Linear
from pgnb.gum._inputs import error_of, is_uncertain, restated, values_apart, with_mix
from pgnb.gum._model import Model
from pgnb.gum._sources import Origin, id_of, stated

METHODS = ("theoretical", "comparison", "area")
PARTS = ("proportional", "constant")

# The model's quantities. A table without a row for one gets this value, with no uncertainty.
_UNSTATED = {
    "calibration mass": 1.0,
    "gravity": 9.8,
    "lubricant density": 0.0,
    "mass density": 8000.0,
    "medium density": 0.0,
    "piston expansion": 0.0,
    "cylinder expansion": 0.0,
    "temperature rise": 0.0,
    "area": 9.8e-4,
    "calibration factor": 1.0,
}
QUANTITIES = tuple(_UNSTATED)
# The quantities whose values set the size of another's effect.
_PARTNERS = {
    "lubricant density": ("mass density",),
    "mass density": ("lubricant density",),
    "medium density": ("gravity",),
    "piston expansion": ("temperature rise",),
    "cylinder expansion": ("temperature rise",),
    "temperature rise": ("piston expansion", "cylinder expansion"),
}
_ERRORS = ("pressure", "repeatability", "reading")  # each adds to a pressure, and may have many rows
_EACH_TIME = ("temperature rise", "repeatability", "reading")  # whose errors are new at every evaluation
ROLES = ("other", *_UNSTATED, *_ERRORS, "duplicate")
"""What a row is to the model. "other" keeps its stated sensitivity; a "duplicate" repeats a row and is ignored."""


@dataclass(frozen=True)
class Evaluation(Result):
    """The budget at one pressure, and the statement U = Q(a, b) for the range, which uses k at full scale.

    The area's budget is always at full scale, and its Q has only a relative part.
    """

    budget: gum.Budget
    statement: gum.Q
    full_scale_budget: gum.Budget
    pressure: float = unit("Pa")


def evaluate(
    rows: Mapping[str, Any],
    *,
    method: str = "theoretical",
    sensitivities: str = "model",
    pressure: float | None = None,
    full_scale: float = 15e3,
    area: float = 9.8e-4,
    head: float = 1.0,
    truncate_dof: bool = False,
) -> Evaluation:
    """Sum a table in the layout "fpg_budget", in SI.

    `method` says what the table is about: the pressure from the gauge's own equation ("theoretical"), the pressure
    as a reading over a calibration factor ("comparison"), or the effective "area". `sensitivities` are the
    "stated" ones or the derivatives of the "model". Proportional rows shrink with the pressure; constant ones do
    not. `area` stands in if no row gives it. `head` is the height of the gas column: 1 m is what the paper's
    4.73 Pa and 0.483 kg/m³ imply.

    A row is the same source in every evaluation of the same table, unless it is the day's temperature or a reading's
    own error. A cell of `value` or `u` may be a number that has sources.
    """
    check.one_of("method", method, METHODS)
    check.one_of("choice of sensitivities", sensitivities, ("stated", "model"))
    check.within("full-scale pressure", full_scale, 1, 1e9, "Pa")
    check.within("area", area, 1e-8, 1, "m²")
    check.within("height of the gas column", head, -100, 100, "m")
    pressure = full_scale if pressure is None or method == "area" else pressure
    check.within("pressure", pressure, 1e-3, 1e9, "Pa")
    if pressure < 10:
        check.warn("Below 10 Pa the gauge is hard to hold steady, and Vijayakumar et al. advise caution.")
    if pressure > full_scale:
        check.warn("The pressure is above the gauge's full scale.")
    table = _parse(rows)
    if sensitivities == "stated" and "sensitivity" not in rows and any(row.role in _UNSTATED for row in table.values()):
        raise InputError("The table states no sensitivities. Add that column, or take them from the model.")
    if sensitivities == "model" and method != "comparison":
        _warn_of_unstated({row.role for row in table.values()})

    def budget_at(p: float) -> gum.Budget:
        inputs, slopes = {}, {}
        for name, row in table.items():
            inputs[name], slopes[name] = row.at(p / full_scale)
        if sensitivities == "stated":
            model = _linear(area if method == "area" else p, inputs, slopes)
        else:
            model = _physical(method, p, area, head, table, inputs, slopes)
        return gum.budget(model, inputs, truncate_dof=truncate_dof)

    top = budget_at(full_scale)
    a, b = (
        top.k * math.hypot(*(row.contribution for row in top.rows if table[row.name].constant == constant))
        for constant in (True, False)
    )
    statement = (
        gum.Q(0, top.expanded / top.value, k=top.k) if method == "area" else gum.Q(a, b / full_scale, "Pa", k=top.k)
    )
    return Evaluation(top if pressure == full_scale else budget_at(pressure), statement, top, pressure)


def _warn_of_unstated(roles: set[str]) -> None:
    for role, partners in _PARTNERS.items():
        if role in roles and not roles & set(partners):
            check.warn(
                f"The budget has no row for the {partners[0]}, so {_UNSTATED[partners[0]]:g} (in SI units) is taken"
                f" for it. That sets the effect of the {role}."
            )


@dataclass(frozen=True)
class _Row:
    input: gum.Input
    sensitivity: float
    role: str
    constant: bool

    def at(self, share: float) -> tuple[gum.Input, float]:
        """The input and its stated sensitivity at a share of full scale."""
        if self.constant or share == 1:
            return self.input, self.sensitivity
        if self.role in _UNSTATED and self.role != "medium density":
            return self.input, self.sensitivity * share
        return restated(self.input, value=self.input.value * share, u=self.input.u * share), self.sensitivity


def _parse(rows: Mapping[str, Any]) -> dict[str, _Row]:
    for column in ("name", "u"):
        if column not in rows:
            raise InputError(f"The budget has no column '{column}'.")
    if len(rows["name"]) > 200:
        raise InputError(f"The budget has {len(rows['name'])} rows; the limit is 200.")
    table: dict[str, _Row] = {}
    contents = ([0.0 if is_uncertain(cell) else cell for cell in rows.get(key, ())] for key in ("name", "value", "u"))
    origin = Origin(id_of(*contents), "budget of the force-balanced gauge")
    for number, cells in enumerate(zip(*rows.values(), strict=True), 1):
        row = dict(zip(rows, cells, strict=True))
        name, role, part = str(row["name"]), str(row.get("role", "other")), row.get("part", "proportional")
        try:
            check.one_of("role", role, ROLES)
            check.one_of("part", part, PARTS)
            check.within("sensitivity", row.get("sensitivity", 1.0), -1e30, 1e30)
            if not name or name in table:
                raise InputError("Each row needs a name of its own.")
            if role in _UNSTATED and any(other.role == role for other in table.values()):
                raise InputError(f"Another row is the {role} already.")
            value, u = values_apart("value", row.get("value", 0.0), row["u"])
            options: dict[str, Any] = {
                "unit": str(row.get("unit", "")),
                "kind": str(row.get("kind", "B")),
                "source": f"{part} part",
            }
            if is_uncertain(u):
                item = error_of(u, name, value, **options)
            else:
                shape = {"distribution": str(row.get("distribution", "normal")), "dof": row.get("dof", math.inf)}
                item = gum.Input(value, u, **shape, **options)
                if role not in _EACH_TIME and (item.kind == "B" or role in _UNSTATED):
                    item = with_mix(item, {stated(origin, name, item.distribution, item.dof): 1.0})
        except InputError as error:
            raise InputError(f"Row {number} ({name}): {error}") from None
        item = item if row.get("used", True) else restated(item, u=0.0)
        table[name] = _Row(item, float(row.get("sensitivity", 1.0)), role, part == "constant")
    return table


def _cell(q: Mapping[str, Quantity]) -> dict[str, Quantity]:
    return {
        "calibration_mass": q["calibration mass"],
        "gravity": q["gravity"],
        "lubricant_density": q["lubricant density"],
        "mass_density": q["mass density"],
        "expansion": q["piston expansion"] + q["cylinder expansion"],
        "temperature": 293.15 + q["temperature rise"],
    }


def cell_of(rows: Mapping[str, Any]) -> dict[str, float]:
    """The arguments of `pressure` that a budget's table holds. The area is among them if it has a row."""
    q = {row.role: row.input.value for row in _parse(rows).values()}
    thermal = ("piston expansion", "cylinder expansion", "temperature rise") * bool(q.get("temperature rise"))
    needed = ("calibration mass", "gravity", "lubricant density", "mass density", *thermal)
    if lacking := [role for role in needed if role not in q]:
        raise InputError(f"The budget has no row for the {' or the '.join(lacking)}.")
    return _cell(_UNSTATED | q) | ({"area": q["area"]} if "area" in q else {})


def _linear(value: float, inputs: Mapping[str, gum.Input], slopes: Mapping[str, float]) -> Model:
    return Linear(value, {name: inputs[name].value for name in slopes}, slopes)


def _physical(
    method: str,
    p: float,
    area: float,
    head: float,
    table: Mapping[str, _Row],
    inputs: Mapping[str, gum.Input],
    slopes: Mapping[str, float],
) -> Model:
    """The measurement equation, with the instrument's reading set to the one that gives p."""
    named = {row.role: name for name, row in table.items() if row.role in _UNSTATED}
    others = _linear(0.0, inputs, {name: slopes[name] for name, row in table.items() if row.role == "other"})

    def quantities(x: Mapping[str, Quantity]) -> tuple[dict[str, Quantity], dict[str, Quantity]]:
        q = {**_UNSTATED, "area": area, **{role: x[name] for role, name in named.items()}}
        return q, {**_cell(q), "calibration_counts": 1.0, "head_pressure": q["medium density"] * q["gravity"] * head}

    q0, cell0 = quantities({name: item.value for name, item in inputs.items()})
    check.positive("calibration factor", q0["calibration factor"])
    per_count = _equations.pressure(counts=1.0, area=q0["area"], **{**cell0, "head_pressure": 0.0})
    counts = (p - cell0["head_pressure"]) / per_count

    def model(**x: Quantity) -> Quantity:
        q, cell = quantities(x)
        error = dict.fromkeys(_ERRORS, 0.0)
        for name, row in table.items():
            if row.role in error:
                error[row.role] += x[name] - inputs[name].value
        if method == "comparison":
            reading = p * q0["calibration factor"] + error.pop("reading")
            result = reading / q["calibration factor"] + sum(error.values())
        elif method == "area":
            result = _equations.area(standard_pressure=p + sum(error.values()), counts=counts, **cell)
        else:
            result = _equations.pressure(counts=counts, area=q["area"], **cell) + sum(error.values())
        return result + others(**x)

    return model
