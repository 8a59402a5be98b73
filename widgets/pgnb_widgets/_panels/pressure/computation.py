"""The pressure calculator: what it computes."""

import math
import textwrap
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from pgnb import InputError, balance, checks, gum, loading
from pgnb_widgets._model import extra_rows
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import Answer, Outcome, fixed, number, show
from pgnb_widgets._model.messages import spoken_in
from pgnb_widgets._model.new_records import warn_of_conditions
from pgnb_widgets._model.numbers import Number
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.sources import FITTED, OF_THE_FIT, Sources, typed
from pgnb_widgets._panels.pressure import pieces
from pgnb_widgets._panels.pressure.inputs import CORRELATED, PressureInputs

_OF_THE_PISTON: tuple[str, ...] = ("expansion", "submerged_volume", "oil_density", "surface_tension")
RESTS_ON = ", calibrated with an example's values for: "
"""In `area_origin`, this stands before the inputs that the calibration assumed."""


_Pair = tuple[Number, Number]
"""A quantity and its uncertainty."""


class PressureCase(PressureInputs, Case[Any]):
    """`rows` are the pieces that are on, besides those that always are; `load` is the one chosen for a target."""

    papers = ("welch", "bowers")
    printed = "result.pressure, result.budget.u"
    example_notes = (
        "PG28's area and expansion are those of Welch et al., and its b₁ that of Bowers and Olson. The room, the"
        " masses and the other uncertainties are examples, and the mass set and the marked weights are simulated.",
    )
    notes = (
        "Conventional mass is the mass of density 8000 kg/m³ that balances the piece in air of 1.2 kg/m³.",
        "Air density is by CIPM-2007, and estimated gravity by the WELMEC formula. A gas's head uses its real"
        " density at the piston's pressure and temperature.",
        "The pieces of one set trace to one standard, so their uncertainties add in full unless you lower the"
        " correlation.",
        "An area that a calibration saved or handed over keeps its sources. The masses that it was calibrated with then"
        " cancel, for as long as they have the same certificate. Drift does not: add it as a row of your own.",
        "Surface tension counts for oil only, on the piston's circumference.",
    )

    def compute(self) -> balance.Generated | loading.Marked:
        records = (PressureInputs.piston_cylinder, PressureInputs.mass_set_record, PressureInputs.site)
        self.simulated = (
            any(record.simulated for record in self.stated(*records).values())
            or (not self.marked and "simulated" in self.area_origin)
            or (self.load_from != "total" and self.stock.is_simulated)
        )
        of = PressureInputs
        fit = {name: self.read(self.fields[name]) for name in OF_THE_FIT}
        self.of_piston = Sources(self, of.piston_cylinder, of.calibrated_piston, fit=fit)
        self.of_set = Sources(self, of.mass_set_record)
        self.extra = self._own_rows()
        with spoken_in(self.target_unit):
            return self._from_markings() if self.marked else self._from_masses()

    @property
    def stock(self) -> Rows:
        return self.marked_weights if self.marked else self.mass_set

    def _own_rows(self) -> dict[str, gum.Input]:
        """Those of the piston's record, or of the calibration whose area is in use; then the table's."""
        record: str | None = "piston_cylinder"
        if record not in self.of_piston.records and not self.marked:
            record = self.of_piston.stating("area", self.area, self.u_area * self.area)
        typed_rows = extra_rows.inputs_of(self.own_rows) if self.given(PressureInputs.own_rows) else {}
        kept = self.of_piston.own_rows(record)
        for name in sorted(kept.keys() & typed_rows.keys()):
            checks.warn(f"Your row “{name}” takes the place of the record's. To count both, give it another name.")
        return kept | typed_rows

    def _with_sources(self, values: dict[str, Any], u: dict[str, float]) -> dict[str, Any]:
        """The air and the other conditions are the day's, and so new sources."""
        found: dict[str, Any] = dict(u)
        for name in (name for name in _OF_THE_PISTON if name in u):
            found[name] = self.of_piston.error(name, values[name], u[name])
        for name in (name for name in FITTED if name in u):
            kept = self.of_piston.number(name, values[name], u[name])
            words = balance.label(name)
            found[name] = typed(words, u[name], self.area, values[name], dof=self.area_dof) if kept is None else kept
        gravity = Sources(self, PressureInputs.site).number("gravity", values["gravity"], u["gravity"])
        return found | {"gravity": typed("gravity", u["gravity"], values["gravity"]) if gravity is None else gravity}

    def _conditions(self, *more: _Pair) -> tuple[dict[str, Any], dict[str, float]]:
        """The values that both kinds of balance need, and those named, with their standard uncertainties."""
        if self.gravity_from == "estimated":
            gravity = float(balance.local_gravity(latitude=self.latitude, height=self.altitude))
            share = self.u_estimated_gravity
        else:
            gravity, share = self.gravity, self.u_gravity
        of, oil = PressureInputs, self.fluid == "oil"
        pairs: list[_Pair] = [(of.expansion, of.u_expansion), (of.temperature, of.u_temperature), (of.head, of.u_head)]
        if self.pressure_kind == "gauge":
            pairs += [(of.air_pressure, of.u_air_pressure), (of.air_temperature, of.u_air_temperature)]
            pairs += [(of.humidity, of.u_humidity)]
        pairs += [*[(of.oil_density, of.u_oil_density)] * oil, *more]
        values = {"gravity": gravity, "fluid": self.fluid, **self.keywords(*(item for item, _ in pairs))}
        if oil and self.given(PressureInputs.oil_bulk_modulus):
            values["oil_bulk_modulus"] = self.oil_bulk_modulus
        return values, {"gravity": share * gravity, **{item.name: self.read(u) for item, u in pairs}}

    def _from_markings(self) -> loading.Marked:
        if self.load_from == "total":
            raise InputError("Weights that are marked only in pressure have no total mass. Choose pieces or a target.")
        of = PressureInputs
        self.conditions, u = self._conditions((of.mass_density, of.u_mass_density))
        self.conditions |= self.keywords(
            of.marked_gravity, of.marked_temperature, of.marked_air_density, of.marked_accuracy
        )
        self.errors: dict[str, Any] = {"u": self._with_sources(self.conditions, u), "extra": self.extra or None}
        self.errors["u"]["mass_density"] = self.of_set.error("mass_density", self.mass_density, self.u_mass_density)
        self.conditions["stated_in"] = self.of_set.of_set(self.marked_weights, {})["stated_in"]
        tester = self.step("tester", loading.Tester, weights=self.marked_weights, **self.conditions)
        self._find_load(tester.choose)
        return self.step("result", tester.generate, self.rows, **self.errors)

    def _from_masses(self) -> balance.Generated:
        of = PressureInputs
        more: list[_Pair] = [(of.area, of.u_area), (of.distortion, of.u_distortion)]
        more += [(of.quadratic_distortion, of.u_quadratic_distortion)]
        more += [(of.residual_pressure, of.u_residual_pressure)] * (self.mode == "absolute")
        more += [(of.surface_tension, of.u_surface_tension)] * (self.fluid == "oil")
        more += [(of.submerged_volume, of.u_submerged_volume)] * bool(self.submerged_volume or self.u_submerged_volume)
        values, u = self._conditions(*more)
        u["area"] *= self.area
        on = [self.correct_gravity, self.correct_true_mass, self.correct_buoyancy, self.correct_surface_tension]
        on += [self.correct_temperature, self.correct_distortion, self.correct_head, self.correct_residual]
        values["without"] = tuple(name for name, applied in zip(balance.CORRECTIONS, on, strict=True) if not applied)
        values |= {"mode": self.mode, "reference_temperature": self.reference_temperature}
        listed = self.load_from != "total" and "conventional" in self.mass_set
        values["conventional"] = bool(self.mass_set["conventional"].all()) if listed else self.conventional
        self.setup = setup = self.step("setup", balance.Setup, **values)
        correlations = self.keywords(of.r_area_distortion, of.r_area_quadratic, of.r_distortion_quadratic)
        pairs = {CORRELATED[name]: r for name, r in correlations.items() if r}
        self.errors = {"u": self._with_sources(values, u), "correlations": pairs or None, "area_dof": self.area_dof}
        self.errors["extra"] = self.extra or None
        self._warn_of_an_earlier_fit()
        if self.state.origins["distortion"] == "record":
            warn_of_conditions(self.piston_cylinder)
        if assumed := self.area_origin.partition(RESTS_ON)[2]:
            checks.warn(
                f"The area and distortion were calibrated with an example's values for: {assumed}. Replace or keep"
                " those in the calibration, and hand its result over again."
            )
        if self.load_from == "total":
            self.total = self._errors_of_a_total()
            load: dict[str, Any] = {"mass": self.mass, "u_mass": self.u_mass * self.mass, **self.total}
            return self.step("result", balance.generate, setup, **load, **self.errors)
        table: Any = self.mass_set
        if self.load_from == "pieces" and not self.box.always and not self.piston_mass:
            table = {**table, "always": table.used}  # the piston is among the ticked pieces, under another name
        masses = self.step("masses", loading.Masses, mass_set=table, **self.beside_the_table())
        if self.own and self.piston_added and self.state.origins["piston_mass"] == "example":
            checks.warn(
                f"The mass set lists no piston, so the example's {show(self.piston_mass, 'kg', 8)} is added. Give your"
                " piston's mass under “Masses”."
            )
        self._find_load(loading.choose, setup, mass_set=masses, strategy=self.strategy, trim_step=self.trim_step)
        self.added_trim = self.load.trim if self.load_from == "target" else self.trim
        load = {"pieces": self.rows, "trim": self.added_trim}
        return self.step("result", loading.generate, setup, masses=masses, **load, **self.errors)

    def _errors_of_a_total(self) -> dict[str, Any]:
        """The density with its uncertainty; and the uncertainty of the mass as a share, if a mass set's is known."""
        handed_over = [PressureInputs.calibrated_masses] if self.state.origins["u_mass"] != "typed" else []
        of_set = Sources(self, PressureInputs.mass_set_record, *handed_over)
        found: dict[str, Any] = {"mass_density": self.mass_density}
        found["u_mass_density"] = of_set.error("mass_density", self.mass_density, self.u_mass_density)
        if (share := of_set.number("mass", None, self.u_mass)) is not None:
            return found | {"u_mass": self.step("u_mass", gum.Input.from_number, share, unit="relative")}
        return found

    def beside_the_table(self) -> dict[str, Any]:
        """What `loading.Masses` needs besides the mass set."""
        values: dict[str, Any] = {"u_mass_density": self.u_mass_density, "relative_u_mass": self.u_mass}
        values["mass_correlation"] = self.mass_correlation
        if "density" not in self.mass_set:
            values["mass_density"] = self.mass_density
        if self.piston_apart and self.piston_mass:
            values |= {"piston_mass": self.piston_mass, "piston_density": self.piston_density}
            values["piston_conventional"] = {"set": None, "conventional": True, "true": False}[self.piston_kind]
            own = (PressureInputs.u_piston_mass, PressureInputs.u_piston_density)
            values |= self.keywords(*filter(self.given, own))
        return values | self.of_piston.of_piston(values) | self.of_set.of_set(self.mass_set, values)

    @property
    def piston_added(self) -> bool:
        """Whether a piston that the table does not list floats with its pieces."""
        return not self.marked and self.piston_apart and bool(self.piston_mass) and not self.box.holds(self.piston_mass)

    def _find_load(self, choose: Callable[..., loading.Load], *arguments: Any, **keywords: Any) -> None:
        if self.load_from == "pieces":
            self.rows = pieces.named(self.stock, self.pieces) if self.pieces.strip() else pieces.ticked(self.stock)
            return
        try:
            self.load = self.step("load", choose, *arguments, target=self._target(), **keywords)
        except InputError as error:
            raise InputError(f"{error} {self.unticked()}".strip()) from None
        self.rows = self.load.rows

    def _target(self) -> float:
        """What the load must give before the corrections among the own rows."""
        share, amount = (sum(row.value for row in self.extra.values() if row.unit == one) for one in ("relative", "Pa"))
        return (self.target - amount) / (1 + share)

    def unticked(self) -> str:
        count = int((~self.stock.used).sum())
        return f"Only ticked pieces are chosen: {self.stock.size - count} of {self.stock.size}." * bool(count)

    def _warn_of_an_earlier_fit(self) -> None:
        origins, fields = self.state.origins, self.fields
        fitted = (*FITTED, *(f"u_{name}" for name in FITTED))
        retyped = [name for name in fitted if origins[name] == "typed" and self.given(fields[name])]
        left = [
            name
            for name in (*FITTED[1:] * ("area" in retyped), *OF_THE_FIT)
            if origins[name] != "typed" and self.read(fields[name]) not in (0, math.inf)
            if name in OF_THE_FIT or origins[name] != "example"  # no preset has correlations
        ]
        if retyped and left and not (self.area_origin and origins["area_origin"] == "typed"):
            checks.warn(
                "A value from a calibration was retyped. Check that the rest of it still holds, and retype or clear it:"
                f" {'; '.join(fields[name].title for name in left)}."
            )

    def stack(self) -> list[int]:
        """The table's rows that float, from the bottom up."""
        box = self.box
        return [*box.stacked(box.always, [0.0] * len(box.names)), *box.stacked(self.rows, box.sizes.tolist())]

    def in_unit(self, pressure: float, digits: int = 8) -> str:
        return show(pressure, self.target_unit, digits)

    def answer(self) -> Answer:
        r = self.result
        figures = [("Mode", self.pressure_kind)]
        figures += [("Marked", self.in_unit(r.nominal))] if self.marked else [("Mass", show(r.mass, "kg", 8))]
        if self.load_from == "total":
            figures += [("Gravity", f"{fixed(self.setup.gravity, 6)} m/s²")]
            figures += [("Air density", show(r.air_density, "kg/m³"))] * (self.mode == "gauge")
        else:
            names = ["piston"] * self.piston_added + [self.stock["name"][row] for row in self.stack()]
            figures.append(("Load", ", ".join(names)))
            if not self.marked and (self.added_trim or (self.load_from, self.strategy) == ("target", "trim")):
                figures.append(("Trim", show(self.added_trim, "g", 7)))
            elif self.load_from == "target":
                figures.append(
                    ("Off target", "+" * (r.pressure > self.target) + self.in_unit(r.pressure - self.target, 4))
                )
        if not self.marked and self.area_origin:
            source = textwrap.shorten(self.area_origin.partition(RESTS_ON)[0], 120, placeholder="…")
            figures.append(("Area", f"{show(self.area, 'mm²', 7)}, from {source}"))
        if not self.marked and self.setup.without:
            figures.append(("Error left", f"{fixed((r.pressure - r.complete) / r.nominal * 1e6, 1, sign=True)} ppm"))
        return Answer(Outcome("p", r.budget, self.target_unit), figures)

    def budget_row(self, name: str) -> tuple[str, str | None]:
        own = {"mass": ("Mass of the load", "kg"), "markings": ("Markings", self.target_unit)}
        if name in self.extra:
            return name, None
        return own.get(name) or super().budget_row(name)

    def equations(self) -> Sequence[tuple[str, str]]:
        r = self.result
        gravity, density = (r.budget[name].input.value for name in ("gravity", "mass_density"))
        densities = f"ρ_a = {show(r.air_density, 'kg/m³', 5)}, ρ_m = {show(density, 'kg/m³', 5)}"
        weighing = f"g = {show(gravity, 'm/s²', 7)}, {densities}"
        reference = self.marked_temperature if self.marked else self.reference_temperature
        warm = f"{show(self.expansion, 'ppm/K')} × {number(self.temperature - reference)} K"
        column = f"ρ_f = {show(r.fluid_density, 'kg/m³')}, h = {show(self.head, 'mm', 6)}"
        head = ("Head = (ρ_f − ρ_a) g h", f"{column}: {self.in_unit(r.corrections['head'], 4)}")
        if self.marked:
            marks = f"g_m = {show(self.marked_gravity, 'm/s²', 7)}, ρ_am = {show(self.marked_air_density, 'kg/m³')}"
            return [
                ("p_m = the sum of the markings", self.in_unit(r.nominal)),
                ("f = (g/g_m)(1 − ρ_a/ρ_m)/(1 − ρ_am/ρ_m)", f"{weighing}, {marks}"),
                head,
                ("p = p_m f/(1 + α (t − t_m)) + head", f"α (t − t_m) = {warm}: {self.in_unit(r.pressure)}"),
            ]
        kinds = np.asarray(self.mass_set.get("conventional", ()) if self.load_from != "total" else ())
        piston = self.load_from != "total" and self.piston_added and self.piston_kind != "set"
        mixed = (kinds.any() and not kinds.all()) or (
            piston and (self.piston_kind == "true") == self.setup.conventional
        )
        stated = (
            f"m_c = {show(r.mass, 'kg', 8)}" if self.setup.conventional else "Not needed: the masses are true masses."
        )
        lift = " − V (ρ_f − ρ_a) g" * bool(self.submerged_volume)
        return [
            (
                "m = m_c (1 − 1.2/8000)/(1 − 1.2/ρ_m), from conventional mass",
                "For each piece that is stated so." if mixed else stated,
            ),
            (
                f"F = m g (1 − ρ_a/ρ_m) + σ C{lift}",
                weighing + f", V = {show(self.submerged_volume, 'mm³')}" * bool(lift),
            ),
            (
                "A = A₀ (1 + b₁ p + b₂ p²)(1 + α (t − t_ref))",
                f"A₀ = {show(self.area, 'mm²', 9)}, b₁ = {show(self.distortion, 'ppm/MPa')}, α (t − t_ref) = {warm}",
            ),
            head,
            ("p = F/A + head + p_res", self.in_unit(r.pressure)),
        ]
