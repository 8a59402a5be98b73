"""What the area does when the dimensions change: maps, targets, traces and uncertainty.

`conditions` are the arguments of `solve` from `inlet_pressure` on.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pgnb import _checks as check
from pgnb import gum
from pgnb._checks import Array, InputError, Quantity
from pgnb.geometry import LEAST_GAP, Gap, Profile, checked_gap, engage
from pgnb.gum._inputs import Uncertainty, error_of, is_uncertain, restated, standard, unless_traced
from pgnb.rgd import _flow
from pgnb.rgd._coefficient import check_accommodation, check_viscosity
from pgnb.rgd._solve import Cases, solve

SECTIONS = 25
_MOST_POINTS = 200


def area_map(gap: Gap, *, bore_change: ArrayLike, inlet_pressure: ArrayLike, **conditions: Any) -> Array:
    """The area with the whole bore wider by each `bore_change` (columns), at each inlet pressure (rows)."""
    (changes,), (inlets,) = check.columns(bore_change=bore_change), check.columns(inlet_pressure=inlet_pressure)
    x, r, narrowest = checked_gap(gap["position"], gap["piston_radius"], np.add(gap["cylinder_radius"], changes.min()))
    nodes = _flow.mesh(x, r, narrowest)
    gaps = np.interp(nodes, x, narrowest - r)[:, None] + np.tile(changes - changes.min(), len(inlets))
    cases = Cases(np.repeat(inlets, len(changes)), **conditions)
    return cases.areas(nodes, np.interp(nodes, x, r)[:, None], gaps).reshape(len(inlets), len(changes))


def bore_change_for(gap: Gap, *, area: float, **conditions: Any) -> float:
    """How much wider the whole bore would have to be, to give `area`. Negative means narrower."""
    check.positive("target area", area, "m²")
    x, r, bore = checked_gap(**gap)
    least, most = 2 * LEAST_GAP - float((bore - r).min()), float((r / 4 - (bore - r)).min()) * 0.999

    def miss(change: float) -> float:
        return solve(position=x, piston_radius=r, cylinder_radius=bore + change, **conditions).area - area

    change, slope = 0.0, math.pi * float(r.mean())
    with check.collect_warnings():
        error = miss(change)
        for _ in range(50):
            if abs(error) < 1e-9 * area:
                return change
            step = min(max(change - error / slope, least), most) - change
            if abs(step) < 1e-15:
                break
            change, before = change + step, error
            error = miss(change)
            slope = max((error - before) / step, slope / 4)
    raise InputError(f"No bore that fits this piston gives an area of {area * 1e6:.10g} mm².")


def trace_areas(*, piston: Profile, cylinder: Profile, height: float = 0.0, **conditions: Any) -> dict[str, float]:
    """The area from each trace of one part alone, against the mean of the other."""
    parts = {"piston": piston, "cylinder": cylinder}
    return {
        f"{name} {angle}": solve(
            **engage(**{**parts, name: replace(part, radius=trace)}, height=height), **conditions
        ).area
        for name, part in parts.items()
        for angle, trace in zip(part.angles, part.traces, strict=True)
        if len(part.angles) > 1
    }


def thinned(gap: Gap) -> Gap:
    """A long profile averaged down to 200 points: for curves and for differences, not for the area itself."""
    x = gap["position"]
    if len(x) <= _MOST_POINTS:
        return gap
    grid = np.linspace(x[0], x[-1], _MOST_POINTS)
    edges = np.concatenate([grid[:1], (grid[1:] + grid[:-1]) / 2, grid[-1:]])
    fine = np.union1d(x, edges)

    def mean(radius: Array) -> Array:
        form = np.interp(fine, x, radius - radius[0])
        running = np.concatenate([[0.0], np.cumsum((form[1:] + form[:-1]) / 2 * np.diff(fine))])
        return radius[0] + np.diff(np.interp(edges, fine, running)) / np.diff(edges)

    return Gap(position=grid, piston_radius=mean(gap["piston_radius"]), cylinder_radius=mean(gap["cylinder_radius"]))


def budget(
    *,
    piston: Profile,
    cylinder: Profile,
    u_piston_radius: Uncertainty,
    u_cylinder_radius: Uncertainty,
    height: float = 0.0,
    correlation: float = 0.0,
    u_piston_form: Uncertainty = 0.0,
    u_cylinder_form: Uncertainty = 0.0,
    u_accommodation: Uncertainty = 0.0,
    relative_u_viscosity: Uncertainty = 0.0,
    **conditions: Any,
) -> gum.Budget:
    """The uncertainty of the area from dimensions. Its model runs the solver, so Monte Carlo can use it too.

    An error of radius is common to every point of a part, and `correlation` joins those of the two parts. A form
    error is independent at each point of a profile; beyond 25 points the errors are averaged over 25 sections.
    Accommodation is rectangular, and a trial above 1 counts as outside the domain.
    """
    gap = engage(piston=piston, cylinder=cylinder, height=height)
    x, r, bore = checked_gap(**thinned(gap))
    nodes = _flow.mesh(x, r, bore)
    r, width = np.interp(nodes, x, r)[:, None], np.interp(nodes, x, bore - r)[:, None]
    centre = Cases(**conditions)
    if len(centre.inlet) > 1:
        raise InputError("A budget is for one pressure and one state of the gas; several were given.")
    centre.check_rigid(r, width)
    inputs: dict[str, gum.Input] = {}
    shapes: dict[str, list[Array]] = {}
    for name, part, raised, u_radius, u_form in (
        ("piston", piston, height, u_piston_radius, u_piston_form),
        ("cylinder", cylinder, 0.0, u_cylinder_radius, u_cylinder_form),
    ):
        radius = float(part.radius.mean())
        u_form = standard(u_form, f"{name}'s form", "m")
        check.within(f"uncertainty of the {name}'s radius", standard(u_radius, "radius", "m", radius), 0, 1e-4, "m")
        check.within(f"uncertainty of the {name}'s form", u_form, 0, 1e-4, "m")
        inputs[f"{name} radius"] = error_of(u_radius, f"{name}'s radius", radius, unit="m", source=f"{name} radius")
        shapes[name] = [np.ones_like(nodes)]
        sections = np.array_split(np.arange(len(part.position)), min(SECTIONS, len(part.position))) if u_form else []
        for number, points in enumerate(sections, 1):
            inside = np.zeros(len(part.position))
            inside[points] = 1
            shapes[name].append(np.interp(nodes, part.position + raised, inside))
            u = u_form / math.sqrt(len(points))
            inputs[f"{name} form {number}"] = gum.Input(0, u, unit="m", source=f"{name} form")
    accommodation = centre.accommodation.item()
    size = standard(u_accommodation, "accommodation coefficient", "", accommodation)
    check.within("uncertainty of the accommodation coefficient", size, 0, 0.3)
    share = standard(relative_u_viscosity, "viscosity", "relative", centre.viscosity)
    check.within("relative uncertainty of the viscosity", share, 0, 0.3)
    inputs["accommodation"] = (
        error_of(u_accommodation, "accommodation coefficient", accommodation)
        if is_uncertain(u_accommodation)
        else gum.Input(accommodation, size, distribution="rectangular")
    )
    viscosity = error_of(relative_u_viscosity, "viscosity", unit="relative", of=centre.viscosity)
    inputs["viscosity"] = restated(
        viscosity, value=centre.viscosity, u=share * centre.viscosity, unit="Pa s", relative=True
    )
    sizes = np.array([[item.value] for item in inputs.values()])[:-2]
    piston_shapes, bore_shapes = (np.array(shapes[name]).T for name in ("piston", "cylinder"))

    def areas(table: Array) -> Array:
        """`table` has a row for each input and a column for each trial."""
        errors, count = table[:-2] - sizes, len(shapes["piston"])
        piston_shift = piston_shapes @ errors[:count]
        gaps = width + (bore_shapes @ errors[count:] - piston_shift)
        clear = gaps.min(axis=0) >= LEAST_GAP
        found = centre.varied(*table[-2:]).areas(nodes, r + piston_shift, np.where(clear, gaps, width), margin=100)
        return np.where(clear, found, np.nan)

    offset = 0.0
    if len(x) < len(gap["position"]):  # put back what the averaging loses
        offset = solve(**gap, **conditions).area - centre.areas(nodes, r, width, margin=100)[0]

    def model(**values: Quantity) -> Quantity:
        arrays = np.broadcast_arrays(*(np.asarray(values[name], dtype=float) for name in inputs))
        table, step = np.array(arrays).reshape(len(inputs), -1), max(200_000 // len(nodes), 1)
        check_accommodation(values["accommodation"])
        check_viscosity(values["viscosity"])
        parts = [areas(table[:, i : i + step]) for i in range(0, table.shape[1], step)]
        return np.concatenate(parts).reshape(arrays[0].shape) + offset

    return gum.budget(
        model, inputs, correlations=unless_traced(inputs, {("piston radius", "cylinder radius"): correlation})
    )
