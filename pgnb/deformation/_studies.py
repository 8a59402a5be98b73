"""What the coupled model predicts for a range of pressures, and for two experiments made on it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from pgnb import _checks as check
from pgnb import elasticity, gum, heydemann_welch
from pgnb._checks import Array, InputError
from pgnb._result import Result, hidden, unit
from pgnb.deformation._assembly import Assembly, number
from pgnb.deformation._coupling import TouchError

DESIGNS = ("free", "re-entrant", "controlled clearance")


@dataclass(frozen=True, eq=False)
class Curve(Result):
    """One design against pressure. It ends just short of any `touch_pressure`, and `touch` says where."""

    pressure: Array = unit("Pa")
    coefficient: Array = unit("1/Pa")
    fall_rate: Array = unit("m/s")
    touch_pressure: float | None = unit("Pa")
    touch: str = ""


def curves(
    *,
    assembly: Assembly,
    pressure: float,
    jacket_pressure: float = 0.0,
    up_to: float | None = None,
    designs: Sequence[str] = DESIGNS,
    points: int = 12,
) -> dict[str, Curve]:
    """b₁ and the fall rate for each design, from a thousandth of `up_to` (by default `pressure`) to all of it.

    The controlled clearance keeps its jacket in proportion to the pressure, with `jacket_pressure` at `pressure`.
    """
    pressure = number("pressure", pressure, 0, 2e9, "Pa")
    jacket_pressure = number("jacket pressure", jacket_pressure, 0, 2e9, "Pa")
    up_to = number("highest pressure", pressure if up_to is None else up_to, 1, 2e9, "Pa")
    shares = np.linspace(1e-3**0.5, 1, int(number("number of points", points, 2, 1000))) ** 2
    result = {}
    for design in designs:
        check.one_of("design", design, DESIGNS)
        ratio = 0.0
        if design == "controlled clearance" and jacket_pressure:
            if not pressure:
                raise InputError("The jacket is kept in proportion to the pressure, which must then be above zero.")
            ratio = jacket_pressure / pressure
        result[design] = _curve(replace(assembly, re_entrant=design == "re-entrant"), ratio, up_to, shares)
    return result


def _curve(assembly: Assembly, ratio: float, up_to: float, shares: Array) -> Curve:
    top, touch = min(up_to, 2e9 / max(ratio, 1)), None
    while top >= 1:
        try:
            found = [assembly.solve(pressure=p, jacket_pressure=min(ratio * p, 2e9)) for p in top * shares[::-1]][::-1]
        except TouchError as error:
            top, touch = 0.99 * error.pressure, error.with_traceback(None)
        else:
            break
    else:
        found = []
    return Curve(
        np.array([one.pressure[0] for one in found]),
        np.array([one.coefficient for one in found]),
        np.array([one.fall_rate for one in found]),
        touch.pressure if touch else None,
        str(touch or ""),
    )


@dataclass(frozen=True, eq=False)
class Experiment(Result):
    """A simulated Heydemann-Welch experiment at one load, free of noise.

    The arrays have an entry for each jacket pressure. `area_changes` are relative to the first, and d is minus their
    slope. `line` holds the jacket pressures and the cube roots at the two ends of the fitted line, which stops at
    `closing_pressure`. `area` is the extrapolated one, and `miss` is area/model_area − 1.
    """

    area: float = unit("m²")
    model_area: float = unit("m²")
    miss: float = unit("relative")
    closing_pressure: float = unit("Pa")
    d: float = unit("1/Pa")
    jacket_pressures: Array = unit("Pa")
    fall_rates: Array = unit("m/s")
    cube_roots: Array = unit("(m/s)^(1/3)")
    area_changes: Array = unit("relative")
    line: tuple[Array, Array] = hidden()
    characterisation: heydemann_welch.Characterisation = hidden()


def simulate_heydemann_welch(
    *, assembly: Assembly, pressure: float, jacket_pressure: float = 0.0, jacket_pressures: ArrayLike | None = None
) -> Experiment:
    """Read the model's fall rate and area at `jacket_pressures`, and work them up as a laboratory would.

    A = A_0p (1 + b_p P)(1 + d (P_z − P_j)) is found at `jacket_pressure`, from the piston's true diameter and Lamé's
    b_p. By default there are six readings, from no jacket to half the closing pressure, or less if the parts touch.
    """
    pressure = number("pressure of the experiment", pressure, 1, 1e9, "Pa")
    assembly = replace(assembly, re_entrant=False)
    truth = assembly.solve(pressure=pressure, jacket_pressure=jacket_pressure)
    (jackets,) = check.columns(
        jacket_pressure=_jackets(assembly, pressure) if jacket_pressures is None else jacket_pressures
    )
    if len(np.unique(jackets)) < 3:
        raise InputError("The experiment needs at least three different jacket pressures.")
    found = [assembly.solve(pressure=pressure, jacket_pressure=jacket) for jacket in jackets]
    rates, changes = np.array([(one.fall_rate, one.area / found[0].area - 1) for one in found]).T
    fit = heydemann_welch.fit(pressure=np.full(len(jackets), pressure), control_pressure=jackets, fall_rate=rates)
    closing, d = fit.closing_pressures[0], -gum.fit(jackets, changes).coefficients[1]
    result = heydemann_welch.characterise(
        fall_rates=fit,
        assembly=heydemann_welch.Assembly(
            design="jacket",
            piston_diameter=gum.Input(2 * assembly.mean_radius, 0, unit="m"),
            b_p=gum.Input(2 * _lame(assembly).piston, 0, unit="1/Pa"),
            expansion=gum.Input(0, 0, unit="1/K"),
            temperature=gum.Input(293.15, 0, unit="K"),
        ),
        d=gum.Input(d.n, d.s, unit="1/Pa"),
        pressure=pressure,
        control_pressure=jacket_pressure,
        closing_line=fit.closing_line(slope=gum.Input(0, 0)),
        u_crevice=None,
    )
    ends = np.array([jackets.min(), closing.n])
    return Experiment(
        area=result.area,
        model_area=truth.area,
        miss=result.area / truth.area - 1,
        closing_pressure=closing.n,
        d=d.n,
        jacket_pressures=jackets,
        fall_rates=rates,
        cube_roots=np.cbrt(rates),
        area_changes=changes,
        line=(ends, (ends - closing.n) / fit.slopes[0]),
        characterisation=result,
    )


def _jackets(assembly: Assembly, pressure: float) -> Array:
    free = assembly.solve(pressure=pressure)
    ratio = assembly.outer_radius / assembly.mean_radius
    closing = -elasticity.ring_strains(assembly.cylinder.poisson_ratio, ratio, bore=0, outside=1)[0]
    top = min(free.capacitance_gap / assembly.mean_radius * assembly.cylinder.modulus / closing / 2, 2e9)
    for _ in range(20):
        try:
            with check.collect_warnings():
                if assembly.solve(pressure=pressure, jacket_pressure=top).gap.min() > free.gap.min() / 10:
                    break
        except TouchError:
            pass
        top *= 0.7
    return np.linspace(0, top, 6)


def _lame(assembly: Assembly) -> elasticity.Distortion:
    return elasticity.distortion(
        piston=assembly.piston,
        cylinder=assembly.cylinder,
        bore_radius=assembly.mean_radius,
        outer_radius=assembly.outer_radius,
    )


@dataclass(frozen=True, eq=False)
class BridgeReading(Result):
    """What the method of Bowers and Olson would find on the model, between two pressures.

    `b_h` is the slope of the two `gaps`, each 1/⟨1/h⟩, over the radius, and `apparent_b1` is 2 b_p + b_h. `b1` is the
    slope of the model's own area. `lame_b_h` is for a free cylinder with the whole gap at half the pressure.
    """

    b_h: float = unit("1/Pa")
    lame_b_h: float = unit("1/Pa")
    apparent_b1: float = unit("1/Pa")
    b1: float = unit("1/Pa")
    gaps: Array = unit("m")


def simulate_bridge(*, assembly: Assembly, low_pressure: float, high_pressure: float) -> BridgeReading:
    """The coupled b_h, as a capacitance bridge would read it.

    The area feels the gap at half the pressure. Capacitance averages along the length, where a gas stands at two
    thirds of it or more, so 2 b_p + b_h overstates b₁. This is pgnb's own analysis, which no one has reviewed.
    """
    low_pressure = number("lower pressure", low_pressure, 0, 2e9, "Pa")
    allowed = f"above the lower pressure, {low_pressure:g} Pa, and at most 2e+09 Pa"
    high_pressure = number("higher pressure", high_pressure, low_pressure * (1 + 1e-6) + 1, 2e9, "Pa", allowed)
    low, high = assembly.solve(pressure=low_pressure), assembly.solve(pressure=high_pressure)
    span, lame = high_pressure - low_pressure, _lame(assembly)
    b_h = (high.capacitance_gap - low.capacitance_gap) / span / assembly.mean_radius
    return BridgeReading(
        b_h=b_h,
        lame_b_h=lame.cylinder - lame.piston,
        apparent_b1=2 * lame.piston + b_h,
        b1=(high.coefficient * high_pressure - low.coefficient * low_pressure) / span,
        gaps=np.array([low.capacitance_gap, high.capacitance_gap]),
    )
