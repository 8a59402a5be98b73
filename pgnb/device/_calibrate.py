"""From series of readings to deviations and their uncertainties."""

import math
import re
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pgnb import _checks as check
from pgnb._checks import Array, InputError
from pgnb.device._calibration import Calibration, coverage_of_two
from pgnb.device._errors import Errors, at_points, of_reference
from pgnb.device._output import Characteristic, best_line
from pgnb.device._sequences import (
    SEQUENCES,
    cycle_zeros,
    known_mean,
    known_range,
    mean_of,
    points_in_words,
    recognise,
    take_turns,
    widths,
    zero_index,
)
from pgnb.device._series import checked
from pgnb.gum._sources import Origin, new_id

PRESSURE_UNIT = re.compile(r"(?i)\b[µμumchkg]?(pa|bar|psi|torr|atm)|hg|h2o|h₂o|w\.?[cs]\b|/ ?([cm]?m|in)\^?[2²]")
"""What looks like a unit of pressure, rightly spelt or not. It is never taken for a transducer's output."""
_ROUND_OFF = 1e-13  # of the greatest reading: what a change of unit can leave between equal ones
_SLIP = 10  # times the spread of the series at the other points


def calibrate(
    *,
    reference: ArrayLike,
    readings: ArrayLike,
    resolution: float,
    u_reference: Any,
    analogue: bool = False,
    unit: str = "Pa",
    nominal: Characteristic | None = None,
    u_output: Any = 0.0,
    span: float | None = None,
    zero_point: bool | None = None,
) -> Calibration:
    """The deviation of a gauge or transducer at each point, with U = 2 √(u_reference² + Σ width²/12).

    The widths are the resolution (twice it if `analogue`), zero error, repeatability, reproducibility and
    hysteresis. The method is after DKD-R 6-1; docs/device.md defines each term.

    `reference` ascends. `readings` has a row for each series M1, M2, …, which rise and fall in turn. Where the
    reference differs a little between series it has such rows too, and readings are moved to its mean. Both may be
    masked arrays, as `arrange` gives them for series that lack points, repeat them, or run the same way.
    `u_reference` is a standard uncertainty, a `gum.Q` of any k, or a number with sources that all the points share;
    or for each point one of those numbers, or the `gum.Budget` of a balance.

    Any other `unit`, such as "mA" or "Hz", marks a transducer, whose `readings`, `resolution` and `u_output` (the
    standard uncertainty of its meter) are in it. Its deviation is from `nominal`, or else from its own best line.
    `span` defaults to that of `nominal`, or else of the reference. A reference at or near zero is the zero point,
    unless `zero_point` is False; True takes the nearest point, such as one that carries a head.

    >>> series = [[0.0, 5.1, 10.1, 15.2, 20.2], [0.0, 5.2, 10.3, 15.3, 20.2]]
    >>> result = calibrate(reference=[0, 5, 10, 15, 20], readings=series, resolution=0.1, u_reference=0.001)
    >>> result.sequence, result.deviation.round(2).tolist()
    ('C', [0.0, 0.15, 0.2, 0.25, 0.2])
    """
    if not isinstance(unit, str) or not unit.strip() or (unit != "Pa" and PRESSURE_UNIT.search(unit)):
        raise InputError(f"The unit of the readings is {unit!r:.60}; it must be Pa, or that of a transducer's output.")
    applied, x, forward = checked(reference, readings)
    p = mean_of(known_mean(applied, axis=2), forward)
    covered = float(p[-1] - p[0])
    if span is None:
        span = abs(nominal.pressure[1] - nominal.pressure[0]) if nominal else covered
    check.positive("span", span, "Pa")
    check.positive("resolution", resolution, unit)
    u_applied, budgets = of_reference(u_reference, p)
    zero = _zero_index(p, zero_point)

    raw = mean_of(known_mean(x, axis=2), forward)
    u_meter, meter = at_points(u_output, "output", unit, raw)
    if abs(raw[-1] - raw[0]) < resolution / 2:
        raise InputError("The readings are the same at the first point and the last; they must follow the pressure.")
    gauge = unit == "Pa" and nominal is None
    x = x + (p[:, None] - applied) * (1.0 if gauge else (raw[-1] - raw[0]) / covered)
    x, scatter = known_mean(x, axis=2), np.fmax.reduce(known_range(x, axis=2))
    # each cycle is moved to the zero that began the first, so that a transducer keeps its true output
    zeros = np.zeros(len(x)) if zero is None else cycle_zeros(x, forward, zero)
    y = x - (zeros - zeros[0])[:, None]
    output = mean_of(y, forward)
    line = best_line(p, output, span)
    slope, expected = (1.0, p) if gauge else ((nominal or line).sensitivity, (nominal or line)(p))
    if slips := _slips(x, p, resolution):
        check.warn(f"{'; '.join(slips)}. Check for a slip: it makes U large, and can soften the verdict.")
    elif abs(line.sensitivity / slope - 1) > 0.2:
        check.warn(
            f"The readings change {line.sensitivity / slope:.3g} times as much as they should. Check their unit"
            f"{'' if gauge else ' and the nominal characteristic'}."
        )
    noise = _ROUND_OFF * np.nanmax(np.abs(x))
    first = float(zeros[0] - expected[zero]) if zero is not None and (gauge or nominal) else 0.0
    offset = first / slope if abs(first) > noise else 0.0
    deviations = (y - expected) / slope - offset
    deviation = mean_of(deviations, forward)

    found = {name: width * (width > noise) / abs(slope) for name, width in widths(y, forward, zero, scatter).items()}
    step = np.full(len(p), resolution * (2 if analogue else 1) / abs(slope))
    u = {name: np.nan_to_num(width) / math.sqrt(12) for name, width in {"resolution": step, **found}.items()}
    if u_meter.any():
        u["output meter"] = u_meter / abs(slope)
    expanded = 2 * np.sqrt(u_applied**2 + sum(term**2 for term in u.values()))
    _check_coverage(budgets, expanded)
    sequence, complete = recognise(np.isfinite(x), forward)
    _warn_of_hysteresis(found.get("hysteresis"), len(x))
    floor, span_floor = SEQUENCES[sequence].least_expanded * span, SEQUENCES[sequence].least_error_span * span
    stated, start = np.maximum(expanded, floor), zero or 0
    in_full = len(x) > 1 and take_turns(forward) and np.isfinite(x).all()
    none = np.full(len(p), 0.0 if in_full else math.nan)
    origin = output[0] if zero is None else zeros[0]
    return Calibration(
        sequence=sequence,
        complete=complete,
        reference=p,
        mean=p + deviation,
        deviation=deviation,
        zero_error=float(found.get("zero error", none)[0]),
        repeatability=found.get("repeatability", none),
        reproducibility=found.get("reproducibility", none),
        hysteresis=found.get("hysteresis", none),
        expanded=expanded,
        error_span=expanded + np.abs(deviation),
        floor=floor,
        error_span_floor=span_floor,
        stated_expanded=stated,
        stated_error_span=np.maximum(stated + np.abs(deviation), span_floor),
        span=span,
        zero_offset=offset,
        zero_index=zero,
        effects=tuple(found),
        deviations=deviations,
        expanded_reference=2 * u_applied,
        mean_output=output,
        sensitivities=tuple(
            None if i == start else float((output[i] - origin) / (p[i] - p[start])) for i in range(len(p))
        ),
        line=line,
        nominal=nominal,
        output_unit=unit,
        _u=u,
        _references=budgets,
        _meter=tuple(item and (item, math.copysign(1.0, slope)) for item in meter),
        _origin=Origin(new_id(), "readings of the device"),
    )


def _warn_of_hysteresis(hysteresis: Array | None, series: int) -> None:
    """The ends are left out: the pressure turns there, so that one reading is usual."""
    if hysteresis is None and series > 1:
        check.warn("Hysteresis was not measured, so U leaves it out.")
    elif hysteresis is not None and np.isnan(hysteresis[1:-1]).any():
        where = points_in_words(np.isnan(hysteresis))
        check.warn(
            f"Hysteresis was not measured at {where}. There the deviation is of one way only, and U leaves it out."
        )


def _slips(x: Array, p: Array, resolution: float) -> list[str]:
    """The few points, if any, at which the series lie far further apart than at all the others."""
    spread = known_range(x)
    order = np.argsort(-spread)[: np.isfinite(spread).sum()]
    for count in range(min(3, (len(order) - 2) // 3), 0, -1):  # a loop closes at its two ends
        if spread[order[count - 1]] > _SLIP * max(spread[order[count]], resolution):
            odd = np.nanargmax(np.abs(x - np.nanmedian(x, axis=0)), axis=0) + 1
            which = "Series M{} is far from the others" if len(x) > 2 else "Series M1 and M2 are far apart"
            return [f"{which.format(odd[i])} at point {i + 1} ({p[i]:.8g} Pa)" for i in sorted(order[:count])]
    return []


def _zero_index(p: Array, wanted: bool | None) -> int | None:
    nearest = int(np.abs(p).argmin())
    share = abs(p[nearest]) / (p[-1] - p[0])
    if wanted is None:
        vented = zero_index(p)
        if vented is not None and share > 1e-5:
            check.warn(
                f"Point {vented + 1}, whose reference is {p[vented]:.6g} Pa, is taken as vented: the zero point."
            )
        return vented
    if wanted and share > 0.02:
        raise InputError(f"There is no zero point: the nearest, point {nearest + 1}, is at {share:.0%} of the range.")
    return nearest if wanted else None


def _check_coverage(budgets: Errors, expanded: Array) -> None:
    dofs = {
        point: budget.dof * (expanded[point] / 2 / budget.u) ** 4
        for point, budget in enumerate(budgets)
        if budget and budget.u
    }
    if dofs and min(dofs.values()) < 20:
        point = min(dofs, key=dofs.__getitem__)
        check.warn(
            f"At point {point + 1} the reference has so few degrees of freedom that k = 2 covers only "
            f"{coverage_of_two(dofs[point]) * 100:.0f} %."
        )
