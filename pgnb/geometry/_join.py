"""A part's radius from straightness, roundness and a few diameters, as a length laboratory delivers them."""

import math
from dataclasses import dataclass

import numpy as np

from pgnb import _checks as check
from pgnb._checks import Array, InputError
from pgnb._result import Result, hidden, unit
from pgnb.geometry import _traces
from pgnb.geometry._network import Network
from pgnb.geometry._profile import Profile
from pgnb.geometry._traces import Table
from pgnb.gum._inputs import Uncertainty, error_of, is_uncertain, mixes_of, standard
from pgnb.gum._sources import Traced

_MOST_DIAMETERS = 2000


@dataclass(frozen=True, eq=False)
class Residuals(Result):
    """Where two measurements meet, and by how much they differ. `angle` names each place, and is empty if unknown."""

    position: Array = unit("m")
    angle: tuple[str, ...] = unit("")
    residual: Array = unit("m")
    rms: float | None = unit("m")


@dataclass(frozen=True, eq=False)
class Joined(Result):
    """A part's profile, how well the measurements agree, and what had to be assumed.

    `crossings` are straightness less roundness, and `diameters` are measured less joined. `rms` is over both. With
    no spare measurement (`dof` is zero) every rms is None. `agrees` is None then, and also if no uncertainty was
    stated. `u_radius` is half the diameters' mean uncertainty, taken as common to them all. `rings` has the position,
    angles and radii of each roundness trace, for drawing.
    """

    statement: str
    assumptions: tuple[str, ...]
    agrees: bool | None
    dof: int
    rms: float | None = unit("m")
    u_radius: float | None = unit("m")
    profile: Profile = hidden()
    crossings: Residuals = hidden()
    diameters: Residuals = hidden()
    rings: tuple[tuple[float, Array, Array], ...] = hidden()


def join(
    *,
    straightness: Table,
    diameters: Table,
    roundness: Table | None = None,
    part: str = "piston",
    positive: str = "radius",
    u_deviation: Uncertainty | None = None,
    u_diameter: Uncertainty | None = None,
) -> Joined:
    """Join traces of form to measured diameters by least squares. Each table maps its columns' names to values.

    `straightness` has `position`, `deviation` and, for several traces, an `angle` that names each in degrees.
    `roundness` has `angle` (rad), `deviation` and `position`. `diameters` has `position`, `diameter`, and may have
    `angle` (rad) and `u_diameter`. Every trace has its own unknown offset and tilt, or radius and centre.

    A positive deviation is a larger "radius", or with `positive="material"` more material, which narrows the bore
    of a "cylinder". `u_deviation` is the standard uncertainty of a point on a trace, and `u_diameter` serves if the
    table has no such column. They weight the fit, and a warning says when the residuals are too large beside them.

    >>> trace = {"position": [0, 0.02, 0.04], "deviation": [0, 3e-7, 4e-7]}
    >>> joined = join(straightness=trace, diameters={"position": [0, 0.04], "diameter": 0.01})
    >>> (joined.profile.radius * 1e3).round(6).tolist()
    [5.0, 5.0001, 5.0]
    """
    check.one_of("part", part, ("piston", "cylinder"))
    check.one_of("meaning of a positive deviation", positive, ("radius", "material"))
    sign = -1 if (part, positive) == ("cylinder", "material") else 1
    lines = _traces.lines(straightness)
    rings = _traces.rings(roundness, lines)
    common = None
    if is_uncertain(u_diameter):
        common = error_of(u_diameter, "diameters", unit="m", of=float(np.mean(diameters.get("diameter", 0.0))))
        u_diameter = common.u
    u_deviation = standard(u_deviation, "deviations", "m")
    z, diameter, angle, u_measured = _diameters(diameters, lines, u_diameter)
    u_radius = float(u_measured.mean()) / 2
    if common and "u_diameter" not in diameters:
        u_radius = Traced.of(u_radius, mixes_of({"diameters": common})[0])
    nominal = float(diameter.mean()) / 2
    largest = max(np.abs(form).max() for form in (lines.form, *(trace[1] for trace in rings.traces)))
    if max(largest, np.ptp(diameter)) > nominal / 50:
        raise InputError(
            f"The form reaches {largest * 1e3:.3g} mm and the diameters differ by {np.ptp(diameter) * 1e3:.3g} mm, on "
            f"a part {nominal * 2e3:.4g} mm across. Check the units, and that all are of one part."
        )
    network = Network(lines, rings, z, angle)
    crossings = len(network.design) - len(z)
    u = _uncertainties(crossings, u_measured, u_deviation)
    scale = np.ones(len(network.design)) if u is None else u
    measured = np.append(np.zeros(crossings), diameter - 2 * nominal)

    def fitted(way: int) -> tuple[Array, Array]:
        unknowns = network.solve(measured - way * network.form, scale)
        return unknowns, network.design @ unknowns + way * network.form - measured

    unknowns, misfit = fitted(sign)
    placed = nominal + network.placed(unknowns)
    radius = network.weights @ (placed + sign * network.rounded(lines.position))

    def rms(values: Array) -> float | None:
        return float(np.sqrt(np.mean(values**2))) if network.dof and len(values) else None

    names = tuple("" if math.isnan(theta) else f"{math.degrees(theta):.4g}°" for theta in angle)
    at_crossings = Residuals(
        np.repeat(rings.position, len(lines.names)),
        lines.names * len(rings.position),
        misfit[:crossings],
        rms(misfit[:crossings]),
    )
    at_diameters = Residuals(z, names, -misfit[crossings:], rms(misfit[crossings:]))
    agrees, statement = _judge(misfit, u, network.dof, at_crossings, at_diameters)
    doubtful = agrees is False or (u is None and network.dof > 2 and np.abs(misfit).max() > 1e-10)
    if doubtful and np.linalg.norm(fitted(-sign)[1] / scale) < np.linalg.norm(misfit / scale) / 2:
        statement += " They would agree much better if the deviations had the other sign."
        check.warn(statement)
    elif agrees is False:
        check.warn(statement)
    circles = zip(rings.position.tolist(), rings.traces, network.radii, network.x, network.y, strict=True)
    return Joined(
        profile=Profile(lines.position, radius, lines.names, placed + sign * lines.form),
        statement=statement,
        agrees=agrees,
        rms=rms(misfit),
        dof=network.dof,
        u_radius=u_radius or None,
        assumptions=_assumptions(network, angle, part, sign),
        crossings=at_crossings,
        diameters=at_diameters,
        rings=tuple(
            (
                level,
                turn,
                nominal + sign * form + (size + np.outer(np.cos(turn), x) + np.outer(np.sin(turn), y)) @ unknowns,
            )
            for level, (turn, form), size, x, y in circles
        ),
    )


def _diameters(table: Table, lines: _traces.Lines, u_diameter: float | None) -> list[Array]:
    """Position, diameter, angle (NaN if unknown) and u (zero if unknown) of those that lie on the traces."""
    z, diameter = _traces.columns(table, "diameters", "position", "diameter")
    if len(z) > _MOST_DIAMETERS:
        raise InputError(f"There are {len(z)} diameters; the limit is {_MOST_DIAMETERS}.")
    check.within("diameter", diameter, 2e-5, 2, "m")
    _, u = check.columns(diameter=diameter, uncertainty_of_a_diameter=table.get("u_diameter", u_diameter or 0.0))
    check.within("uncertainty of a diameter", u, 0, 1e-4, "m")
    try:
        angle = np.broadcast_to(np.asarray(table.get("angle"), dtype=float), z.shape)
    except (TypeError, ValueError):
        raise InputError("The angles of the diameters must be numbers, one for each.") from None
    _traces.check_radians(angle, "diameter")
    inside = lines.covers(z, "diameter")
    return [values[inside] for values in (z, diameter, angle, u)]


def _uncertainties(crossings: int, u_diameter: Array, u_deviation: float | None) -> Array | None:
    """Of each crossing and diameter, both of which involve two points of form. None if nothing is stated."""
    check.within("uncertainty of a deviation", u_deviation or 0.0, 0, 1e-4, "m")
    if u_deviation:
        return np.hypot(np.append(np.zeros(crossings), u_diameter), math.sqrt(2) * u_deviation)
    if not u_diameter.any():
        return None
    if not u_diameter.all():
        raise InputError("Some diameters have an uncertainty and some have none. Give one for each, to weight it by.")
    return np.append(np.full(crossings, np.median(u_diameter)), u_diameter)


def _judge(misfit: Array, u: Array | None, dof: int, *places: Residuals) -> tuple[bool | None, str]:
    """Agreement is poor if chance would give such a χ² less than once in 100, or a residual exceeds 4 u."""
    if not dof:
        return None, "Every measurement is needed to place the traces, so none is left to check them by."
    where = [
        f"the {kind} at {z * 1e3:g} mm{f', {name}' if name else ''}"
        for kind, place in zip(("crossing", "diameter"), places, strict=True)
        for z, name in zip(place.position, place.angle, strict=True)
    ]
    worst = int(np.abs(misfit if u is None else misfit / u).argmax())
    size = f"{np.sqrt(np.mean(misfit**2)) * 1e9:.1f} nm rms, and {abs(misfit[worst]) * 1e9:.1f} nm at {where[worst]}"
    if u is None:
        return None, f"The measurements differ by {size}. No uncertainty is stated to judge that by."
    from scipy.special import chdtrc

    if chdtrc(dof, np.sum((misfit / u) ** 2)) >= 0.01 and abs(misfit[worst]) <= 4 * u[worst]:
        return True, f"The measurements agree within their uncertainty: they differ by {size}."
    return False, f"The measurements agree poorly: they differ by {size}, where u is {u[worst] * 1e9:.1f} nm."


def _assumptions(network: Network, angle: Array, part: str, sign: int) -> tuple[str, ...]:
    taper = (
        f"The {part} is taken to have no taper, which cannot be told from the tilt of a trace without diameters at "
        "two heights, well apart."
    )
    if not network.taper_known:
        check.warn(taper)
    bore = "a wider bore" if sign > 0 else "more material, and so a narrower bore"
    cases = {
        f"A positive deviation is taken as {bore if part == 'cylinder' else 'a larger radius'}.": True,
        taper: not network.taper_known,
        f"With no roundness trace, the straightness that was measured stands for the whole way round the {part}.": (
            not network.rings.traces
        ),
        "The axis is taken as straight: only traces at known angles on opposite sides can tell a bend from a change "
        "of radius.": not network.opposed,
        "A straightness trace whose name gives no angle is taken as the mean round the part.": (
            network.rings.traces and np.isnan(network.lines.angles).any()
        ),
        "A diameter with no angle is taken as the mean diameter at its height.": np.isnan(angle).any(),
        "Traces whose radius or taper the measurements leave open are given those of the others.": not network.all_tied,
    }
    return tuple(text for text, holds in cases.items() if holds)
