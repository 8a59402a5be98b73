"""A simulated oil gauge with a jacket: tungsten carbide, 8 mm across, with an outer radius of three bores."""

from typing import Any

import numpy as np

from pgnb_widgets._model.inputs import Preset
from pgnb_widgets._model.rows import Rows

_RADIUS, _GAP, _LENGTH, _VISCOSITY = 4e-3, 0.5e-6, 0.04, 0.0216
_B_P, _B_C, _B_J = -0.57e-12, 2.36e-12, -7.26e-12  # Lamé's formulas, for E = 620 GPa and ν = 0.215


def _fall_rates() -> Rows:
    """A straight gap in oil of one viscosity, timed with a scatter of 0.5 %."""
    load, control = np.repeat([2e6, 4e6, 6e6, 8e6, 10e6], 5), np.tile([0, 4e6, 8e6, 12e6, 16e6], 5)
    gap = _GAP + _RADIUS / 2 * ((_B_C - _B_P) * load + _B_J * control)
    rate = gap**3 * load / (6 * _VISCOSITY * _LENGTH * _RADIUS) * np.random.RandomState(1).normal(1, 0.005, len(load))
    columns = {"pressure": load, "control_pressure": control, "fall_rate": [float(f"{w:.4g}") for w in rate]}
    return Rows("fall_rates", columns, "simulated data")


_INPUTS: dict[str, Any] = {
    **{"design": "jacket", "fall_rates": _fall_rates(), "pressure": 6e6, "control_pressure": 4e6},
    **{"d_from": "adopted", "adopted_d": 3.63e-12, "u_adopted_d": 0.04e-12, "d_values": Rows.empty("d_values")},
    **{"piston_diameter": 2 * _RADIUS, "u_piston_diameter": 20e-9, "b_p": _B_P, "u_b_p": 0.03e-12},
    **{"cylinder_diameter": 2 * (_RADIUS + _GAP), "u_cylinder_diameter": 30e-9},
    **{"b_c": _B_C, "u_b_c": 0.12e-12, "b_j": _B_J, "u_b_j": 0.36e-12},
    **{"expansion": 9e-6, "u_expansion": 0.2e-6, "temperature": 293.15},
    **{"gas": "oil", "oil_viscosity": _VISCOSITY, "length": _LENGTH},
    **dict.fromkeys(("adopted_intercept", "u_adopted_intercept", "adopted_slope", "u_adopted_slope")),
    **dict.fromkeys(("viscosity", "least_capacitance", "greatest_capacitance", "u_crevice")),
}
JACKETED = Preset(_INPUTS)
