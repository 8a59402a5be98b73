"""The shapes of a piston and its bore along their length, and the gap that they form."""

from dataclasses import dataclass, replace
from typing import Any, Self, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from pgnb import _checks as check
from pgnb._checks import Array, InputError
from pgnb._result import Result, hidden, unit

MOST_TRACES = 72
LEAST_GAP = 1e-10  # parts that are closer than an atom touch


class Gap(TypedDict):
    """Both radii at common ascending positions: the arguments that `rgd.solve` takes."""

    position: Array
    piston_radius: Array
    cylinder_radius: Array


@dataclass(frozen=True, eq=False)
class Profile(Result):
    """One part's radius along its length; linear between positions.

    `radius` is the mean round the circumference, and `traces` has a row for each of the `angles` round it.
    """

    position: Array = unit("m")
    radius: Array = unit("m")
    angles: tuple[str, ...] = unit("")
    traces: Array = hidden()

    @classmethod
    def shaped(
        cls, *, radius: float, length: float, taper: float = 0.0, bell_mouth: float = 0.0, barrel: float = 0.0
    ) -> Self:
        """A part from 0 to `length`, drawn with 25 points. Each shape is a change of radius, of either sign.

        `taper` is the top's radius less the bottom's. `bell_mouth` is added at both ends, and fades as a parabola
        over a quarter of the length. `barrel` is added in the middle, and fades as a parabola to the ends.
        """
        check.within("radius", radius, 1e-5, 1, "m")
        check.within("length", length, 1e-5, 10, "m")
        for name, value in (("taper", taper), ("bell mouth", bell_mouth), ("barrel", barrel)):
            check.within(name, value, -radius / 4, radius / 4, "m")
        s = np.linspace(-1, 1, 25)
        form = taper * s / 2 + bell_mouth * np.maximum(2 * np.abs(s) - 1, 0) ** 2 + barrel * (1 - s**2)
        return cls((s + 1) * length / 2, radius + form, ("",), (radius + form)[None])

    @classmethod
    def measured(cls, *, position: ArrayLike, radius: ArrayLike, angle: ArrayLike | None = None) -> Self:
        """A part from measured points in any order. `angle` labels the trace that each point belongs to.

        Traces may be on different grids; the profile is their mean, over the length that they share.
        """
        x, r = check.columns(position=position, radius=radius)
        check.within("radius", r, 1e-5, 1, "m")
        labels = np.full(len(x), "") if angle is None else np.asarray(angle).astype(str)
        if labels.shape != x.shape:
            raise InputError(f"There are {labels.size} angles for {len(x)} points; each point needs one.")
        names = tuple(dict.fromkeys(labels.tolist())) or ("",)
        if len(names) > MOST_TRACES:
            raise InputError(f"There are {len(names)} traces; the limit is {MOST_TRACES}.")
        traces = [ascending(x[labels == name], r[labels == name]) for name in names]
        grid = shared([trace[0] for trace in traces], "The traces do not overlap along the part.")
        radii = np.array([np.interp(grid, along, radii) for along, radii in traces])
        return cls(grid, radii.mean(axis=0), names, radii)

    def widened(self, change: float) -> Self:
        """The same part with `change` added to its radius everywhere."""
        check.finite("change of radius", change, "m")
        return replace(self, radius=self.radius + change, traces=self.traces + change)

    def inverted(self) -> Self:
        """The same part with the sign of each position changed, which turns depths into heights."""
        return replace(self, position=0.0 - self.position[::-1], radius=self.radius[::-1], traces=self.traces[:, ::-1])


def engage(*, piston: Profile, cylinder: Profile, height: float = 0.0) -> Gap:
    """The gap where the parts overlap, with the piston raised by `height`, on the cylinder's scale of position.

    The piston turns, so the parts touch if any trace of it reaches any trace of the bore.

    >>> piston, bore = Profile.shaped(radius=0.01, length=0.04), Profile.shaped(radius=0.011, length=0.04)
    >>> engage(piston=piston, cylinder=bore, height=0.005)["position"][[0, -1]].tolist()
    [0.005, 0.04]
    """
    check.finite("height of the piston", height, "m")
    raised = piston.position + height
    x = shared([raised, cylinder.position], f"At a height of {height * 1e3:g} mm the piston is outside the cylinder.")
    widest, narrowest = piston.traces.max(axis=0), cylinder.traces.min(axis=0)
    check_clear(x, np.interp(x, raised, widest), np.interp(x, cylinder.position, narrowest))
    r, bore = np.interp(x, raised, piston.radius), np.interp(x, cylinder.position, cylinder.radius)
    return Gap(position=x, piston_radius=r, cylinder_radius=bore)


def checked_gap(position: Any, piston_radius: Any, cylinder_radius: Any) -> list[Array]:
    """The three as ascending arrays of one length. A radius may be a single number."""
    x, r, bore = ascending(
        *check.columns(position=position, piston_radius=piston_radius, cylinder_radius=cylinder_radius)
    )
    check.within("piston radius", r, 1e-5, 1, "m")
    check.within("length of the gap", float(x[-1] - x[0]), 1e-6, 100, "m")
    check_clear(x, r, bore)
    return [x, r, bore]


def check_clear(x: Array, r: Array, bore: Array) -> None:
    gap = bore - r
    worst = int(gap.argmin())
    if gap[worst] < LEAST_GAP:
        sizes = f"the bore's radius is {bore[worst] * 1e3:.6f} mm and the piston's is {r[worst] * 1e3:.6f} mm"
        if gap.max() < LEAST_GAP:
            raise InputError(f"The cylinder is smaller than its piston, or touches it all along: {sizes}.")
        raise InputError(f"The piston and cylinder touch at position {x[worst] * 1e3:.6g} mm, where {sizes}.")
    if (gap > r / 4).any():
        raise InputError(
            f"The gap reaches {gap.max() * 1e3:.4g} mm on a piston of radius {r[0] * 1e3:.4g} mm; it must be "
            "narrow. Is one a diameter and the other a radius?"
        )


def ascending(x: Array, *others: Array) -> list[Array]:
    if len(x) < 2:
        raise InputError(f"A profile needs at least 2 points, not {len(x)}.")
    order = np.argsort(x, kind="stable")
    x = x[order]
    message = "The position {:g} mm appears twice in one trace. Give each trace its own angle."
    check.refuse(x[1:] == x[:-1], message, x[1:] * 1e3)
    return [x, *(values[order] for values in others)]


def shared(grids: list[Array], apart: str) -> Array:
    """Every position of the grids that all of them cover."""
    low, high = max(grid[0] for grid in grids), min(grid[-1] for grid in grids)
    if high - low < 1e-6:
        raise InputError(apart)
    x = np.unique(np.concatenate(grids))
    x = x[(x >= low) & (x <= high)]
    return x[np.append(np.diff(x) > 1e-12, True)]
