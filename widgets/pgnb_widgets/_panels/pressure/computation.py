"""The pressure calculator: what it computes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pgnb import balance, loading
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import Answer, Outcome, fixed, number, show
from pgnb_widgets._panels.pressure.inputs import PressureInputs


def listed(load: loading.Load) -> str:
    return ", ".join(load.pieces) or "the piston alone"


class PressureCase(PressureInputs, Case[balance.Generated]):
    papers = ("welch", "bowers")
    printed = "result.pressure, result.budget.u"
    notes = (
        (
            "PG28's area and expansion are those of Welch et al., and its b₁ that of Bowers and Olson. The room, the"
            " masses and the other uncertainties are examples, and the mass set is simulated."
        ),
        "Conventional mass is the mass of density 8000 kg/m³ that balances the piece in air of 1.2 kg/m³.",
        (
            "Air density is by CIPM-2007, and estimated gravity by the WELMEC formula. A gas's head uses its real"
            " density at the piston's pressure and temperature."
        ),
        (
            "The pieces of one set trace to one standard, so their uncertainties add in full unless you lower the"
            " correlation."
        ),
        (
            "Surface tension counts for oil only, on the piston's circumference. No volume of the piston below the oil"
            " is allowed for."
        ),
    )

    def compute(self) -> balance.Generated:
        self.simulated = "simulated" in self.area_origin or (self.load_from != "total" and self.mass_set.is_simulated)
        if self.gravity_from == "estimated":
            gravity, u_gravity = (
                float(balance.local_gravity(latitude=self.latitude, height=self.altitude)),
                self.u_estimated_gravity,
            )
        else:
            gravity, u_gravity = self.gravity, self.u_gravity
        uncertain = {
            "distortion": (self.distortion, self.u_distortion),
            "quadratic_distortion": (self.quadratic_distortion, self.u_quadratic_distortion),
            "expansion": (self.expansion, self.u_expansion),
            "temperature": (self.temperature, self.u_temperature),
            "head": (self.head, self.u_head),
        }
        if self.mode == "gauge":
            uncertain["air_pressure"] = self.air_pressure, self.u_air_pressure
            uncertain["air_temperature"] = self.air_temperature, self.u_air_temperature
            uncertain["humidity"] = self.humidity, self.u_humidity
        else:
            uncertain["residual_pressure"] = self.residual_pressure, self.u_residual_pressure
        if self.fluid == "oil":
            uncertain["oil_density"] = self.oil_density, self.u_oil_density
            uncertain["surface_tension"] = self.surface_tension, self.u_surface_tension
        on = [self.correct_gravity, self.correct_true_mass, self.correct_buoyancy, self.correct_surface_tension]
        on += [self.correct_temperature, self.correct_distortion, self.correct_head, self.correct_residual]
        off = tuple(name for name, applied in zip(balance.CORRECTIONS, on, strict=True) if not applied)
        fields: dict[str, Any] = {"area": self.area, "reference_temperature": self.reference_temperature}
        fields |= {"mode": self.mode, "fluid": self.fluid, "conventional": self.conventional}
        fields |= {name: value for name, (value, _) in uncertain.items()}
        if self.fluid == "oil" and self.given(PressureInputs.oil_bulk_modulus):
            fields["oil_bulk_modulus"] = self.oil_bulk_modulus
        self.setup = self.step("setup", balance.Setup, gravity=gravity, without=off, **fields)
        pairs = {
            ("area", "distortion"): self.r_area_distortion,
            ("area", "quadratic_distortion"): self.r_area_quadratic,
        }
        pairs["distortion", "quadratic_distortion"] = self.r_distortion_quadratic
        self.errors: dict[str, Any] = {
            "u": {
                "area": self.u_area * self.area,
                "gravity": u_gravity * gravity,
                **{name: u for name, (_, u) in uncertain.items()},
            },
            "correlations": {pair: r for pair, r in pairs.items() if r} or None,
            "u_mass_density": self.u_mass_density,
            "area_dof": self.area_dof,
        }
        return self.step("result", balance.generate, self.setup, **self._load(), **self.errors)

    def _stock(self) -> dict[str, Any]:
        return {
            "mass_set": self.mass_set,
            "piston_mass": self.piston_mass,
            "piston_density": self.piston_density,
            "mass_density": self.mass_density,
            "trim_step": self.trim_step,
        }

    def _load(self) -> dict[str, Any]:
        if self.load_from == "total":
            return {"mass": self.mass, "mass_density": self.mass_density, "u_mass": self.u_mass * self.mass}
        table, extras = self.mass_set, [(self.piston_mass, self.piston_density)]
        rows = np.flatnonzero(table.used)
        if self.load_from == "target":
            self.load = self.step("load", loading.choose, self.setup, target=self.target, **self._stock())
            rows, extras = np.array(self.load.rows, dtype=int), [*extras, (self.load.trim, loading.TRIM_DENSITY)]
        masses, densities = np.array(extras).T
        return {
            "mass": np.append(table["mass"][rows], masses),
            "mass_density": np.append(table.get("density", np.full(table.size, self.mass_density))[rows], densities),
            "u_mass": np.append(table.get("u_mass", table["mass"] * self.u_mass)[rows], masses * self.u_mass),
            "mass_correlation": self.mass_correlation,
        }

    @property
    def unit(self) -> str:
        return "MPa" if self.anchor.result.nominal > 2e6 else "kPa"

    def answer(self) -> Answer:
        r = self.result
        figures = [
            ("Mass", show(r.mass, "kg", 8)),
            ("Gravity", f"{fixed(self.setup.gravity, 6)} m/s²"),
            ("Air density", show(r.air_density, "kg/m³")),
        ]
        if self.load_from == "target":
            figures[1:] = [("Load", listed(self.load)), ("Trim", show(self.load.trim, "g", 7))]
        if self.area_origin:
            figures.append(("Area", f"{show(self.area, 'mm²', 7)}, from {self.area_origin[:40]}"))
        if self.setup.without:
            figures.append(("Error left", f"{fixed((r.pressure - r.complete) / r.nominal * 1e6, 1, sign=True)} ppm"))
        return Answer(Outcome("p", r.budget, self.unit), figures)

    def equations(self) -> Sequence[tuple[str, str]]:
        r, s = self.result, self.setup
        warm = f"{show(s.expansion, 'ppm/K')} × {number(s.temperature - s.reference_temperature)} K"
        return [
            (
                "m = m_c (1 − 1.2/8000)/(1 − 1.2/ρ_m), from conventional mass",
                f"m_c = {show(r.mass, 'kg', 8)}" if s.conventional else "Not needed: the masses are true masses.",
            ),
            (
                "F = m g (1 − ρ_a/ρ_m) + σ C",
                (
                    f"g = {show(s.gravity, 'm/s²', 7)}, ρ_a = {show(r.air_density, 'kg/m³', 5)}, ρ_m ="
                    f" {show(r.budget['mass_density'].input.value, 'kg/m³', 5)}"
                ),
            ),
            (
                "A = A₀ (1 + b₁ p + b₂ p²)(1 + α (t − t_ref))",
                f"A₀ = {show(s.area, 'mm²', 9)}, b₁ = {show(s.distortion, 'ppm/MPa')}, α (t − t_ref) = {warm}",
            ),
            (
                "Head = (ρ_f − ρ_a) g h",
                (
                    f"ρ_f = {show(r.fluid_density, 'kg/m³')}, h = {show(s.head, 'mm', 6)}:"
                    f" {show(r.corrections['head'], 'Pa')}"
                ),
            ),
            ("p = F/A + head + p_res", show(r.pressure, self.unit, 8)),
        ]

    def _masses(self) -> Any:
        """A range of loads that stays put under the slider."""
        top = 10 ** np.ceil(np.log10(self.result.mass * 1.001))
        return np.geomspace(top / 20, top, 24)
