"""A gauge's area against a manometer (Welch et al.)."""

from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from pgnb import _checks as check
from pgnb import gases
from pgnb._checks import Array, Quantity
from pgnb.balance._equation import thermal_growth
from pgnb.calibration._areas import Areas
from pgnb.calibration._common import Correlated, error_inputs
from pgnb.gum._inputs import Uncertainty, take_errors
from pgnb.gum._propagation import differences
from pgnb.gum._sources import Origin, id_of


def manometer_area(
    *,
    mass: Quantity,
    gravity: Quantity,
    pressure: Quantity,
    residual_pressure: Quantity = 0.0,
    gas_density: Quantity = 0.0,
    head: Quantity = 0.0,
    differential: Quantity = 0.0,
    expansion: Quantity = 0.0,
    temperature: Quantity = 296.15,
    reference_temperature: Quantity = 296.15,
) -> Quantity:
    """A = M g/((P − P_b − ρ g h + e)(1 + α (T − T_ref))), in absolute mode: Eq. 1 of Welch et al.

    `head` is the height of the gauge above the manometer, and `differential` the null gauge's reading.

    >>> round(manometer_area(mass=3.4, gravity=9.8, pressure=1e5), 9)
    0.0003332
    """
    check.within("mass", mass, 1e-9, 1e6, "kg")
    check.within("gravity", gravity, 0.1, 100, "m/s²")
    growth = thermal_growth(expansion, temperature, reference_temperature)
    across = pressure - residual_pressure - gas_density * gravity * head + differential
    check.within("pressure across the piston", across, 1e-6, 1e11, "Pa")
    return mass * gravity / (across * growth)


def from_manometer(
    *,
    mass: ArrayLike,
    pressure: ArrayLike,
    temperature: ArrayLike,
    gravity: float,
    expansion: float,
    residual_pressure: ArrayLike = 0.0,
    differential: ArrayLike = 0.0,
    head: float = 0.0,
    gas: str = "N2",
    reference_temperature: float = 296.15,
    u: Mapping[str, Uncertainty] | None = None,
) -> Areas:
    """`manometer_area` for each reading.

    `u` holds standard uncertainties common to all readings. Those of "mass", "gravity", "pressure" and
    "gas_density" are relative; "residual_pressure", "differential", "head", "expansion" and "temperature" are not.
    """
    given = {"temperature": temperature, "residual_pressure": residual_pressure, "differential": differential}
    values: dict[str, Any] = dict(
        zip(("mass", "pressure", *given), check.columns(mass=mass, pressure=pressure, **given), strict=True)
    )
    origin = Origin(id_of(*values.values()), "calibration against a manometer")
    single = {"gravity": gravity, "expansion": expansion, "head": head}
    plain, u = take_errors(single, u)
    values |= single | plain
    values["gas_density"] = gases.density(gas, pressure=values["pressure"], temperature=values["temperature"])
    units = dict.fromkeys(("mass", "gravity", "pressure", "gas_density"), "relative")
    units |= {"residual_pressure": "Pa", "differential": "Pa", "head": "m", "expansion": "1/K", "temperature": "K"}

    def areas(shift: Mapping[str, Array]) -> Array:
        moved = {
            name: values[name] + size * (values[name] if units[name] == "relative" else 1)
            for name, size in shift.items()
        }
        return manometer_area(**{**values, **moved}, reference_temperature=reference_temperature)

    area, errors = areas({}), error_inputs(u, units, values, origin)
    slopes = differences(areas, {name: item.u for name, item in errors.items()}, area)
    common = {name: (item, slopes[name]) for name, item in errors.items()}
    return Areas(values["pressure"], area, Correlated(common, {}, origin, reference_temperature))
