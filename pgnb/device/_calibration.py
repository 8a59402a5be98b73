"""The result of a calibration, with its budgets and the decisions that follow from it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pgnb import _checks as check
from pgnb import conformity, gum
from pgnb._checks import Array, InputError, Quantity
from pgnb._result import Result, hidden, unit
from pgnb.device._errors import Errors
from pgnb.device._output import BestLine, Characteristic
from pgnb.device._sequences import known_range, points_in_words
from pgnb.gum._inputs import mixes_of
from pgnb.gum._sources import Origin, stated, summed

EFFECTS = ("zero error", "repeatability", "reproducibility", "hysteresis")
NOT_MEASURED = "not measured"


def coverage_of_two(dof: float) -> float:
    """The probability that k = 2 covers."""
    if dof > 1e9:
        return math.erf(math.sqrt(2))
    from scipy.special import stdtr

    return 2 * float(stdtr(dof, 2.0)) - 1


@dataclass(frozen=True, eq=False)
class Calibration(Result):
    """A device's results at each point. All are pressures, but for `mean_output` and `line`, in `output_unit`.

    `expanded` (k = 2) and `error_span` are as computed. `stated_expanded` and `stated_error_span` are raised to the
    sequence's `floor` and `error_span_floor`. An effect that was not measured is not in `effects`, and is NaN; so is
    one that was, at a point where it was not. Only where whole series take turns is an effect that their sequence
    lacks a zero. `zero_index` is None without a zero point; `zero_offset` is the first deviation there, which zeroing
    removed. `deviations` has a row for each series, and draws the hysteresis loop. `sensitivities` are the change
    of output from the zero point (or else the first point) over that of pressure, and None at that point.
    """

    sequence: str
    complete: bool
    reference: Array = unit("Pa")
    mean: Array = unit("Pa")
    deviation: Array = unit("Pa")
    zero_error: float = unit("Pa")
    repeatability: Array = unit("Pa")
    reproducibility: Array = unit("Pa")
    hysteresis: Array = unit("Pa")
    expanded: Array = unit("Pa")
    error_span: Array = unit("Pa")
    floor: float = unit("Pa")
    error_span_floor: float = unit("Pa")
    stated_expanded: Array = unit("Pa")
    stated_error_span: Array = unit("Pa")
    span: float = unit("Pa")
    zero_offset: float = unit("Pa")
    zero_index: int | None = hidden()
    effects: tuple[str, ...] = hidden()
    deviations: Array = hidden()
    expanded_reference: Array = hidden()
    mean_output: Array = hidden()
    sensitivities: tuple[float | None, ...] = hidden()
    line: BestLine = hidden()
    nominal: Characteristic | None = hidden()
    output_unit: str = hidden()
    _u: Mapping[str, Array] = hidden()
    _references: Errors = hidden()
    _meter: tuple[Any, ...] = hidden()  # each point's input, if it has sources, and the sign of its effect
    _origin: Origin = hidden()

    def _repr_html_(self) -> str:
        shown: dict[str, Any] = {}
        for effect in EFFECTS:
            name = effect.replace(" ", "_")
            widths = [NOT_MEASURED if math.isnan(width) else width for width in np.ravel(getattr(self, name)).tolist()]
            shown[name] = widths if effect in self.effects else NOT_MEASURED
        return Result._repr_html_(replace(self, **shown))

    def budget(self, index: int) -> gum.Budget:
        """The budget of the deviation at one point, at k = 2. The first point's index is 0.

        Where the reference came with a budget, its rows and correlations stand in place of the row "reference".
        The points' budgets are correlated by the sources that their references, or the output's meter, share.
        """
        check.one_of("index of the point", index, range(len(self.reference)))
        reference, error = float(self.reference[index]), self._references[index]
        balance = error if isinstance(error, gum.Budget) else None

        def at_point(name: str, value: float, u: float, shape: str = "normal") -> gum.Input:
            mix = {stated(self._origin, f"{name}, point {index + 1}", shape): 1.0}
            return gum.Input.from_mix(value, mix, u, unit="Pa")

        own = {"indication": gum.Input(self.mean[index], 0.0, unit="Pa", source="device")}
        for name, u in self._u.items():
            if name in ("repeatability", "reproducibility", "hysteresis") and np.isnan(getattr(self, name)[index]):
                continue
            own[name] = at_point(name, 0.0, u[index], "normal" if name == "output meter" else "rectangular")
        if self._meter[index] and "output meter" in own:
            item, sign = self._meter[index]
            mix = summed([(sign, mixes_of({"output meter": item})[0])])
            own["output meter"] = gum.Input.from_mix(0.0, mix, own["output meter"].u, unit="Pa")
        row = error or at_point("reference", reference, self.expanded_reference[index] / 2)
        given = balance.inputs if balance else {"reference": row}
        names = {name: f"{name} of the reference" if name in own else name for name in given}

        def model(**x: Quantity) -> Quantity:
            shown = sum(x[name] for name in own)
            if not balance:
                return shown - x["reference"]
            return shown - (balance.model(**{name: x[names[name]] for name in given}) - balance.value + reference)

        found = gum.budget(
            model,
            {**{names[name]: item for name, item in given.items()}, **own},
            correlations={(names[a], names[b]): r for (a, b), r in balance.correlations.items()} if balance else None,
        )
        return replace(found, k=2.0, expanded=2 * found.u, coverage=coverage_of_two(found.dof))

    def limits(self, tolerance: conformity.Tolerance) -> Array:
        """The half-width of the tolerance band at each point. A share of reading is taken of the reference."""
        return tolerance.at(self.reference, span=self.span)

    def decide(
        self, *, tolerance: conformity.Tolerance, rule: str = "simple acceptance", guard_factor: float = 1.0
    ) -> conformity.Decision:
        """Judge each point's mean deviation by `conformity.decide`, with the stated U.

        The statement ends with any `caveats`, as where the tolerance is below the sequence's least error span.
        """
        limit = self.limits(tolerance)
        if self.output_unit != "Pa" and not self.nominal:
            check.warn(
                "With no nominal characteristic, the transducer is judged against its own best straight line. The "
                "verdict then says nothing of an error in its zero or sensitivity."
            )
        if not limit.all():
            check.warn(
                f"The tolerance is zero at point {limit.argmin() + 1}, where no device can be shown to meet it. Add "
                "a share of span or an absolute amount."
            )
        elif self.zero_index is not None and abs(self.zero_offset) > limit[self.zero_index] * (1 + 1e-9):
            check.warn(
                f"The device was {abs(self.zero_offset) / self.span * 100:.2g} % of span out at zero, which is beyond "
                "its tolerance. The verdict holds only if it is zeroed before use; if it cannot be, calibrate it "
                "without a zero point."
            )
        if (apart := self._apart(limit)).any():
            check.warn(
                f"At {points_in_words(apart)} the series differ by more than the tolerance, and only "
                "their mean is judged. If they are of different gauges, or from before and after an adjustment, judge "
                "each by itself."
            )
        decision = conformity.decide(
            value=self.deviation,
            expanded=self.stated_expanded,
            lower=-limit,
            upper=limit,
            rule=rule,
            guard_factor=guard_factor,
        )
        return replace(decision, statement=" ".join([decision.statement, *self.caveats(tolerance)]))

    def _apart(self, limit: Array) -> NDArray[np.bool_]:
        unlike = np.fmax.reduce([known_range(self.deviations) / 2, self.repeatability, self.reproducibility])
        return (unlike > limit * (1 + 1e-9)) & (limit > 0)

    def caveats(self, tolerance: conformity.Tolerance) -> list[str]:
        """What limits a verdict against this tolerance. The decision's statement ends with them."""
        limit, found = self.limits(tolerance), []
        if (below := limit < self.error_span_floor * (1 - 1e-9)).any():
            where = "" if below.all() else f" at {points_in_words(below)}"
            found.append(
                f"Sequence {self.sequence} cannot support this verdict: the tolerance{where} is below its least error "
                f"span of {self.error_span_floor / self.span * 100:.2g} % of span."
            )
        if self._apart(limit).any():
            found.append("The series differ by more than the tolerance.")
        return found

    def capability(
        self, *, tolerance: conformity.Tolerance, of: str = "reference", required: float = 4.0
    ) -> conformity.Capability:
        """The ratio of tolerance to the U of the "reference" alone, or to the stated U of the whole "calibration"."""
        check.one_of("uncertainty to compare with", of, ("reference", "calibration"))
        expanded = self.expanded_reference if of == "reference" else self.stated_expanded
        return conformity.capability(tolerance=self.limits(tolerance), expanded=expanded, required=required)

    def risks(
        self, *, tolerance: conformity.Tolerance, index: int, guard_factor: Quantity = 1.0, in_tolerance: float = 0.95
    ) -> conformity.Risks:
        """The risks of testing many such devices at one point, with a guard band of `guard_factor` × the stated U.

        Their true deviations spread normally about zero, with the share `in_tolerance` inside the tolerance.
        """
        check.one_of("index of the point", index, range(len(self.reference)))
        check.within("share of devices within tolerance", in_tolerance, 1e-6, 1 - 1e-9, allowed="between 0 and 1")
        check.finite("guard band", guard_factor)
        limit, expanded = float(self.limits(tolerance)[index]), float(self.stated_expanded[index])
        if not limit:
            raise InputError(f"The tolerance is zero at point {index + 1}, so no device is within it.")
        return conformity.risks(
            lower=-limit,
            upper=limit,
            u=expanded / 2,
            process_mean=0.0,
            process_sigma=limit / NormalDist().inv_cdf((1 + in_tolerance) / 2),
            guard_band=np.multiply(guard_factor, expanded),
        )
