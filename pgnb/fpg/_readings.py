"""The gauge's calibration factor from readings taken beside a reference."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pgnb import _checks as check
from pgnb import gum
from pgnb._checks import Array, InputError
from pgnb._grouping import group
from pgnb._result import Result, hidden, unit
from pgnb.fpg._equations import mercury_vapour_pressure

_NEW_ROW: dict[str, Any] = {"distribution": "normal", "part": "proportional", "kind": "A", "used": True}


@dataclass(frozen=True, eq=False)
class Comparison(Result):
    """For each nominal point, the mean factor and the mean difference (gauge less reference); then their summary.

    `factor` is the mean of the points' factors, with its Type A uncertainty. `area` is the effective area that
    would make it 1. `repeatability` is that of the mean at the highest point, in pascals.
    """

    points: Array = unit("Pa")
    factors: Array = unit("")
    differences: Array = unit("Pa")
    u_differences: Array = unit("Pa")
    area: float = unit("m²")
    factor: gum.Input = hidden()
    repeatability: gum.Input = hidden()

    def fill(self, rows: Mapping[str, Any], *, full_scale: float = 15e3) -> dict[str, Any]:
        """A comparison budget's table, with its two Type A rows taken from these readings, and added if it has none."""
        table = {key: np.asarray(column).tolist() for key, column in rows.items()}
        size = len(table.get("name", ()))
        for key, blank in (("name", ""), ("value", 0.0), ("u", 0.0), ("dof", np.inf), ("role", "other"), ("kind", "B")):
            table.setdefault(key, [blank] * size)
        for role, item, factor, sensitivity in (
            ("calibration factor", self.factor, 1, full_scale),
            ("repeatability", self.repeatability, full_scale / self.points[-1], 1.0),
        ):
            # A row that is only named so would be counted twice.
            if role not in table["role"] and not any(role in str(name).lower() for name in table["name"]):
                new = _NEW_ROW | {"name": role.capitalize(), "role": role, "sensitivity": sensitivity}
                for key, column in table.items():
                    column.append(new.get(key, ""))
            if table["role"].count(role) != 1:
                raise InputError(f"To take the readings' results, the budget needs one row whose role is '{role}'.")
            row = table["role"].index(role)
            table["value"][row], table["u"][row], table["dof"][row] = item.value, item.u * factor, item.dof
        return {key: np.array(column) for key, column in table.items()}


def compare(
    *,
    fpg: ArrayLike,
    reference: ArrayLike,
    zero: ArrayLike = 0.0,
    null: ArrayLike = 0.0,
    nominal: ArrayLike | None = None,
    mode: str = "absolute",
    mercury_temperature: float | None = 293.15,
    area: float = 9.8e-4,
    used: ArrayLike | None = None,
) -> Comparison:
    """Compare P_FPG − P_zero with P_ref + P_Hg − P_null, point by point.

    `zero` is the gauge's drift of zero and `null` the reading of the null gauge between the two instruments. The
    mercury term applies in absolute mode only; a `mercury_temperature` of None leaves it out, for a dry reference.
    Readings are grouped by `nominal`, or else by the reference, within 2 %. `area` is the one the gauge used.
    """
    check.one_of("mode", mode, ("absolute", "gauge"))
    check.positive("area", area, "m²")
    given = check.columns(
        fpg=fpg, reference=reference, zero=zero, null=null, nominal=reference if nominal is None else nominal
    )
    keep = check.row_mask(used, len(given[0]))
    reading, standard, zeros, nulls, nominals = (values[keep] for values in given)
    if not keep.any():
        raise InputError("There are no readings to compare.")
    reading, standard = reading - zeros, standard - nulls
    if mode == "absolute" and mercury_temperature is not None:
        standard = standard + mercury_vapour_pressure(temperature=mercury_temperature)
    check.within("corrected reference pressure", standard, 1e-6, 1e9, "Pa")
    check.within("ratio of the gauge's reading to the reference", reading / standard, 0.1, 10)
    points, index = group(nominals, "nominal point", 0.02)
    count = np.bincount(index)
    if len(points) < 2 or count.min() < 2:
        raise InputError(
            "A comparison needs two nominal points or more, each with two readings or more; "
            f"the point at {points[count.argmin()]:g} Pa has {count.min()}, and there are {len(points)} points."
        )
    check.positive("highest nominal point", float(points[-1]), "Pa")
    if points[0] < 10:
        check.warn("Readings below 10 Pa are unsteady, and weigh as much in the mean factor as the others.")
    factors, differences = (np.bincount(index, values) / count for values in (reading / standard, reading - standard))
    u_differences = np.sqrt(np.bincount(index, (reading - standard - differences[index]) ** 2) / (count - 1) / count)
    factor = gum.Input.from_readings(factors)
    repeatability = gum.Input(0, u_differences[-1], dof=count[-1] - 1, unit="Pa", kind="A")
    return Comparison(points, factors, differences, u_differences, area * factor.value, factor, repeatability)
