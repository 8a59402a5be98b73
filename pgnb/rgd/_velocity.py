"""The speed of the gas across the gap."""

from dataclasses import dataclass

import numpy as np

from pgnb import _checks as check
from pgnb._checks import Array, InputError
from pgnb._result import Result, unit
from pgnb.rgd import _bgk
from pgnb.rgd._kinetic import FLOOR
from pgnb.rgd._solve import Solution

_SHARES = np.sin(np.linspace(0, np.pi / 2, 61)) ** 2  # closer at the walls, where the speed changes fastest
_FASTEST = 0.3  # of the molecules' most probable speed


@dataclass(frozen=True, eq=False)
class VelocityProfile(Result):
    """The gas's `velocity` along the axis at each `distance` from the piston, with its `mean` and its `slip` at
    either wall. `pressure` and `rarefaction` (δ) are those of the place.
    """

    distance: Array = unit("m")
    velocity: Array = unit("m/s")
    mean: float = unit("m/s")
    slip: float = unit("m/s")
    pressure: float = unit("Pa")
    rarefaction: float = unit("")


def velocity_profile(solution: Solution, *, position: float) -> VelocityProfile:
    """The velocity across the gap at one `position` of a solution. Its mean is the mass flow over 2π r h ρ.

    Viscous flow has a parabola with no slip, and kinetic flow the shape that the BGK equation gives. The paper's fit
    has no shape of its own, so "rarefied" flow borrows the kinetic one.

    >>> from pgnb import rgd
    >>> gap = {"position": [0, 0.04], "piston_radius": 0.01, "cylinder_radius": 0.010001}
    >>> solution = rgd.solve(**gap, inlet_pressure=1e5, outlet_pressure=0, flow="kinetic")
    >>> across = velocity_profile(solution, position=0.02)
    >>> round(across.mean, 4), round(across.slip, 4)
    (0.0222, 0.0079)
    """
    if np.ndim(solution.area) or np.ndim(position):
        raise InputError("A velocity profile is for one case and one position; several were given.")
    x, pressures = solution.position, solution.pressure
    slack = 1e-9 * (x[-1] - x[0])  # an end that was converted from another unit is still the end
    allowed = f"within the gap, from {x[0]:g} to {x[-1]:g} m"
    check.within("position", position, x[0] - slack, x[-1] + slack, "m", allowed=allowed)
    gaps = solution.cylinder_radius - solution.piston_radius
    r, h = (float(np.interp(position, x, values)) for values in (solution.piston_radius, gaps))
    pressure = _between(x, pressures, position)
    if pressure <= 0:
        raise InputError("At an outlet to vacuum there is no gas to have a speed. Choose a position inside the gap.")
    delta = float(solution.rarefaction[0] * pressure * h / (pressures[0] * gaps[0]))
    volume = solution.fall_rate * np.pi * solution.piston_radius[0] ** 2  # each second, at the inlet's pressure
    mean = float(volume * pressures[0] / (pressure * 2 * np.pi * r * h))
    if mean**2 > _FASTEST**2 * 2 * pressures[0] * volume / solution.mass_flow:  # v² = 2 P/ρ
        check.warn("The gas nears the speed of sound at this position, and the theory of slow flow does not hold.")
    if solution.flow == "viscous":
        shape = 6 * _SHARES * (1 - _SHARES)
    else:
        shape = _bgk.relative_velocity(max(delta, FLOOR), solution.accommodation, _SHARES)
    return VelocityProfile(_SHARES * h, mean * shape, mean, float(mean * shape[0]), pressure, delta)


def _between(x: Array, values: Array, position: float) -> float:
    """The parabola through the two edges and the middle of the solver's cell."""
    if not x[0] < position < x[-1]:
        return float(values[0 if position <= x[0] else -1])
    start = 2 * (int(np.searchsorted(x[::2], position)) - 1)
    low, middle, high = values[start : start + 3]
    t = (position - x[start]) / (x[start + 2] - x[start])
    return float((1 - 2 * t) * (low * (1 - t) - high * t) + 4 * middle * t * (1 - t))
