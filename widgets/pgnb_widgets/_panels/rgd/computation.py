"""The explorer of area from dimensions: what it computes."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from pgnb import Array, InputError, checks, geometry, rgd
from pgnb.rgd import thinned
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import Answer, Outcome, fixed, number, show
from pgnb_widgets._model.dimensions import DOWNWARDS, of_part
from pgnb_widgets._model.numbers import Number
from pgnb_widgets._model.table_field import Table
from pgnb_widgets._panels.rgd.inputs import RGDInputs, joining

_LAWS = {
    "rarefied": (
        (
            "G is the fit of Thakur et al. With α below 1 it is too low in thin gas: at α = 0.9, by 4 % at δ = 0.1 and"
            " 9 % at δ = 0.01. “Kinetic flow” shows what that does to this gauge; it is not in the budget."
        ),
        (
            "Three misprints of the paper are corrected: h is R − r; the integrand of Eq. 4 is 1/(h² G); and"
            " accommodation counts once, as in Eq. 3d."
        ),
    ),
    "kinetic": (
        (
            "G is pgnb's solution of the linearised BGK equation, with Maxwell's walls. The S-model, another kinetic"
            " equation, gives a G up to 1 % higher; that is not in the budget."
        ),
    ),
}
_NOTES = (
    "A straight gap gives π r R at every pressure, for every gas. Only a shaped gap makes the area depend on them.",
    "The gas is ideal, the parts are rigid, and the traces of a part are averaged.",
    "Sweeps and sensitivities use a longer profile averaged to 200 points. The area uses every point.",
)
_JOINING = (
    "Each trace's offset and tilt, or radius and centre, are found by least squares. The diameters' uncertainty is"
    " taken as common to them all, and that of the form as that of a point on a trace."
)


class _Part:
    """The fields of the piston, or of the cylinder."""

    def __init__(self, traces: Table, u_radius: Number, u_form: Number, *delivered: Table) -> None:
        self.traces, self.u_radius, self.u_form, self.delivered = traces, u_radius, u_form, delivered


def _parts(of: type[RGDInputs]) -> dict[str, _Part]:
    piston = (of.piston_straightness, of.piston_diameters, of.piston_roundness)
    cylinder = (of.cylinder_straightness, of.cylinder_diameters, of.cylinder_roundness)
    return {
        "piston": _Part(of.piston_traces, of.u_piston_radius, of.u_piston_form, *piston),
        "cylinder": _Part(of.cylinder_traces, of.u_cylinder_radius, of.u_cylinder_form, *cylinder),
    }


_PARTS = _parts(RGDInputs)


class RGDCase(RGDInputs, Case[rgd.Solution]):
    papers = ("thakur",)
    printed = "result.area, budget.u"
    example_notes = (
        "The paper prints no engagement length; 40 mm is assumed. It changes the flow, not the area.",
        (
            "A bore of 10.3386 mm ± 700 nm gives 335.6745 to 335.7199 mm²; the paper prints 335.6729 to 335.7248 mm²."
            " The cross-float window needs a bore about 600 nm (printed 650 nm) below the measured one."
        ),
        (
            "Eq. 5 is half the GUM's result: two standard uncertainties of 80 nm give U = 21.9 ppm, where the paper has"
            " 11 ppm."
        ),
        (
            "Shapes, traces, kinetic flow, the comparison of gases and the uncertainties of accommodation and viscosity"
            " are pgnb's own analysis."
        ),
    )

    @property
    def notes(self) -> Sequence[str]:  # type: ignore[override]
        return (*_LAWS[self.flow], *_NOTES, *[_JOINING] * joining(self))

    def _piston(self) -> geometry.Profile:
        if self.geometry != "sliders":
            return self._measured("piston", "piston")
        shape = {"taper": self.piston_taper, "bell_mouth": self.piston_bell_mouth, "barrel": self.piston_barrel}
        return self.step("piston", geometry.Profile.shaped, length=self.length, radius=self.piston_radius, **shape)

    def _cylinder(self) -> geometry.Profile:
        if self.geometry != "sliders":
            part = self._measured("measured" if self.bore_change else "cylinder", "cylinder")
            return self.step("cylinder", part.widened, self.bore_change) if self.bore_change else part
        shape = {"taper": self.cylinder_taper, "bell_mouth": self.cylinder_bell_mouth, "barrel": self.cylinder_barrel}
        return self.step("cylinder", geometry.Profile.shaped, length=self.length, radius=self.cylinder_radius, **shape)

    def _measured(self, name: str, part: str) -> geometry.Profile:
        if self.positions == DOWNWARDS:
            return self.step(name, self._tabled(f"{part}_by_depth", part).inverted)
        return self._tabled(name, part)

    def _tabled(self, name: str, part: str) -> geometry.Profile:
        if joining(self):
            return self._join(part).profile
        rows = self.read(_PARTS[part].traces) if self.geometry == "traces" else self.profile
        self.simulated |= rows.is_simulated
        return self.step(name, geometry.Profile.measured, **of_part(rows, part))

    def _join(self, part: str) -> geometry.Joined:
        """One part from its deviations and diameters. Every message names the part."""
        own = _PARTS[part]
        given: dict[str, Any] = {item.layout: self.read(item) for item in own.delivered if self.given(item)}
        self.simulated |= any(rows.is_simulated for rows in given.values())
        options: dict[str, Any] = {"part": part, "u_deviation": self.read(own.u_form) or None}
        options |= {"positive": self.positive} if part == "cylinder" else {}
        if self.uses(own.u_radius):
            options["u_diameter"] = 2 * self.read(own.u_radius) or None
            if "u_diameter" in given["diameters"]:  # a column of zeros
                given["diameters"] = {key: cells for key, cells in given["diameters"].items() if key != "u_diameter"}
        try:
            with checks.collect_warnings() as doubts:
                joined = self.joined[part] = self.step(f"joined_{part}", geometry.join, **given, **options)
        except InputError as error:
            raise InputError(f"{part.title()}: {error}") from None
        _sign, *assumed = joined.assumptions
        if told := dict.fromkeys([*doubts, *assumed]):
            checks.warn(f"{part.title()}: {' '.join(told)}")
        return joined

    def _u_radius(self, part: str) -> float:
        return (self.joined[part].u_radius or 0.0) if self.joined else self.read(_PARTS[part].u_radius)

    def compute(self) -> rgd.Solution:
        self.joined: dict[str, geometry.Joined] = {}
        self.simulated = self.state.origins["target_area"] == "record" and self.piston_cylinder.simulated
        self.parts: dict[str, Any] = {
            "piston": self._piston(),
            "cylinder": self._cylinder(),
            "height": self.height,
        }
        self.gap = self.step("gap", geometry.engage, **self.parts)
        self.outlet = self.ambient_pressure if self.mode == "gauge" else 0.0
        self.medium: dict[str, Any] = {
            "outlet_pressure": self.outlet,
            "gas": self.gas,
            "temperature": self.temperature,
            "accommodation": self.accommodation,
            "viscosity": self.viscosity,
            "flow": self.flow,
        }
        self.conditions: dict[str, Any] = {"inlet_pressure": self.pressure + self.outlet, **self.medium}
        result = self.step("result", rgd.solve, **self.gap, **self.conditions)
        u = {
            "u_piston_radius": self._u_radius("piston"),
            "u_cylinder_radius": self._u_radius("cylinder"),
            "correlation": self.correlation,
            "u_piston_form": self.u_piston_form,
            "u_cylinder_form": self.u_cylinder_form,
            "u_accommodation": self.u_accommodation,
        }
        self.budget = self.step(
            "budget", rgd.budget, **self.parts, **u, relative_u_viscosity=self.u_viscosity, **self.conditions
        )
        return result

    @cached_property
    def coarse(self) -> geometry.Gap:
        return thinned(self.gap)

    @cached_property
    def offset(self) -> float:
        """What averaging a long profile loses, so that a curve passes through the result."""
        return 0.0 if self.coarse is self.gap else self.result.area - rgd.solve(**self.coarse, **self.conditions).area

    @property
    def straight(self) -> bool:
        return not np.ptp(self.gap["piston_radius"]) and not np.ptp(self.gap["cylinder_radius"])

    @property
    def bore(self) -> float:
        return self.cylinder_radius if self.geometry == "sliders" else float(self.parts["cylinder"].radius.mean())

    @property
    def near_target(self) -> bool:
        return self.given(RGDInputs.target_area) and abs(self.result.area / self.target_area - 1) < 1e-3

    @property
    def reference(self) -> float:
        """The target area, unless there is none or it belongs to quite another gauge."""
        anchor = self.anchor
        return anchor.target_area if anchor.near_target else float(f"{anchor.result.area:.5g}")

    @property
    def measured_band(self) -> list[float]:
        """The two ends of the measured bore's band, if there is one near this bore."""
        if self.given(RGDInputs.measured_radius, RGDInputs.measured_limit):
            ends = [self.measured_radius - self.measured_limit, self.measured_radius + self.measured_limit]
            return ends * (abs(self.measured_radius - self.bore) < 5e-6)
        return []

    def _ppm(self, area: Any) -> Array:
        return c.ppm(area + self.offset, self.reference).round(3)

    @property
    def _axis(self) -> str:
        return f"ppm from {show(self.reference, 'mm²', 8)}"

    def _pressures(self, count: int) -> Array:
        decade = np.log10(self.pressure)
        return np.logspace(min(3, np.floor(decade)), max(6, min(np.ceil(decade), 8.9)), count)

    def _sweep(self, p: Array, **changes: Any) -> rgd.Solution:
        medium = self.medium | changes
        return rgd.solve(**self.coarse, inlet_pressure=p + medium["outlet_pressure"], **medium)

    def _radii(self, count: int) -> Array:
        """Bore radii around this one and the measured band, between limits that stay put under the slider."""
        ends = [self.bore - 1e-7, self.bore + 1e-7, *(self.measured_band or [self.bore - 5e-7, self.bore + 5e-7])]
        least = float((self.gap["cylinder_radius"] - self.gap["piston_radius"]).min())
        touching = self.bore - least + min(least, 1e-7)
        return np.linspace(
            max(np.floor(min(ends) / 5e-7) * 5e-7, touching), np.ceil(max(ends) / 5e-7) * 5e-7, count
        ).round(13)

    def _widest(self) -> tuple[float, geometry.Gap]:
        """The same shapes with the bore at the top of its plotted range: the radius slider leaves this unchanged."""
        top = float(self._radii(2)[-1])
        return top, {**self.coarse, "cylinder_radius": (self.coarse["cylinder_radius"] - self.bore).round(14) + top}

    def answer(self) -> Answer:
        r = self.result
        self.needed = None
        if self.near_target:
            with suppress(InputError):  # the parts would touch first
                top, gap = self._widest()
                area = self.target_area - self.offset
                self.needed = top + self.cached("needed", rgd.bore_change_for, gap, area=area, **self.conditions)
        figures = [
            ("Narrowest gap", show(float((r.cylinder_radius - r.piston_radius).min()), "nm")),
            ("Fall rate", f"{number(r.fall_rate * 6e4)} mm/min"),
        ]
        verdicts = {True: "agree", False: "agree poorly", None: "not checked"}
        figures += [(f"{part.title()}'s measurements", verdicts[one.agrees]) for part, one in self.joined.items()]
        if self.near_target or (self.given(RGDInputs.target_area) and self.state.origins["target_area"] != "example"):
            figures[:0] = [
                ("From the target area", f"{fixed(c.ppm(r.area, self.target_area), 1, sign=True)} ppm"),
                ("Bore for the target", f"{fixed(self.needed * 1e3, 6)} mm" if self.needed else "none near"),
            ]
        return Answer(Outcome("A", self.budget, "mm²", slow=True), figures)

    def budget_row(self, name: str) -> tuple[str, str | None]:
        unit = "nm" if " form " in name else "mm" if name.endswith("radius") else {"viscosity": "µPa s"}.get(name)
        return name.replace(" form ", " form, section ").capitalize(), unit

    def equations(self) -> Sequence[tuple[str, str]]:
        r, delta = self.result, self.result.rarefaction
        g = rgd.poiseuille_coefficient(delta[[0, -1]], accommodation=self.accommodation, flow=self.flow)
        law = "G(δ, α), from the BGK equation" if self.flow == "kinetic" else "G_diff(δ) + 1.772 (1 − α)/α"
        return [
            (
                "δ = P h/(η v), with h = R − r and v = √(2 R_g T/M)",
                f"{number(delta[0])} at the inlet, {number(delta[-1])} at the outlet",
            ),
            (f"G = {law}", f"{number(g[0])} at the inlet, {number(g[1])} at the outlet"),
            ("Mass flow = −(2π r/v) G h² dP/dx, the same at every x", f"{number(r.mass_flow * 1e9)} µg/s"),
            ("A₁ = π (r₁² P₁ − r₂² P₂)/(P₁ − P₂)", f"{fixed(r.terms[0] * 1e6, 6)} mm²"),
            ("A₂ = −π ∫ r h dP/(P₁ − P₂)", f"{fixed(r.terms[1] * 1e6, 6)} mm²"),
            ("A₃ = 2π ∫ r P dr/(P₁ − P₂)", f"{fixed(r.terms[2] * 1e6, 6)} mm²"),
            ("A = A₁ + A₂ + A₃ = −π ∫ r R dP/(P₁ − P₂)", f"{fixed(r.area * 1e6, 6)} mm²"),
        ]
