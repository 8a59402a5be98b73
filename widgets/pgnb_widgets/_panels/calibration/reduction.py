"""The area calibration: from the readings to the area that each gives."""

import math
from typing import Any

from pgnb import InputError, balance, calibration, checks, loading
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import show
from pgnb_widgets._model.fields import Field
from pgnb_widgets._model.new_records import warn_of_conditions
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.sources import FITTED, OF_THE_FIT, Sources, typed
from pgnb_widgets._panels.calibration import rules
from pgnb_widgets._panels.calibration.inputs import CalibrationInputs
from pgnb_widgets._panels.calibration.rules import GAUGE, REFERENCE

AIR = ("air_pressure", "air_temperature", "humidity")
OIL = ("oil_density", "surface_tension")
PAIRS = {
    "r_area_distortion": ("area", "distortion"),
    "r_area_quadratic": ("area", "quadratic_distortion"),
    "r_distortion_quadratic": ("distortion", "quadratic_distortion"),
}
PISTON = ("piston_mass", "u_piston_mass", "piston_density", "u_piston_density", "piston_conventional")
Of = CalibrationInputs


def prefixed(side: str, name: str) -> str:
    """The name of one balance's input."""
    return f"u_{side}{name[2:]}" if name.startswith("u_") else side + name


def _differ(first: Any, second: Any) -> bool:
    """Whether two records disagree by more than rounding in another unit would."""
    if first is None or second is None:
        return False
    return first != second if isinstance(first, str) else not math.isclose(first, second, rel_tol=5e-4)


class Reduction(CalibrationInputs, Case[calibration.AreaFit]):
    def of_side(self, side: str, *fields: Field[Any]) -> dict[str, Any]:
        """As `stated` for the gauge's fields, or for the reference's twins of them, under the gauge's names."""
        twins = {item.name: self.fields[prefixed(side, item.name)] for item in fields}
        return {name: self.read(item) for name, item in twins.items() if self.stated(item)}

    def _of_reference(self, *fields: Field[Any]) -> dict[str, Any]:
        return {name.removeprefix(REFERENCE): value for name, value in self.stated(*fields).items()}

    def _errors(self, *fields: Field[Any]) -> dict[str, float]:
        return {name.removeprefix("u_"): u for name, u in self.stated(*fields).items() if u}

    def _value(self, name: str) -> Any:
        """That of an input that is in use and given, or else None."""
        return self.stated(self.fields[name]).get(name)

    def of_piston(self, side: str) -> Sources:
        fit = {name: value for name in OF_THE_FIT if (value := self._value(REFERENCE + name)) is not None}
        return Sources(self, Of.reference_piston if side else Of.piston_cylinder, fit=fit if side else None)

    def _of_set(self, side: str) -> Sources:
        return Sources(self, Of.reference_mass_set_record if side else Of.mass_set_record)

    def _with_sources(self, u: dict[str, float]) -> dict[str, Any]:
        """Those that no record states are sources of this calibration, but for an area or gravity that was typed."""
        found: dict[str, Any] = dict(u)
        for name, size in u.items():
            side, quantity = REFERENCE if name.startswith(REFERENCE) else GAUGE, name.removeprefix(REFERENCE)
            if quantity in ("expansion", "submerged_volume"):
                found[name] = self.of_piston(side).error(quantity, self._value(name), size)
            elif quantity in ("mass", "mass_density"):
                value = self._value(name) if quantity == "mass_density" else None
                found[name] = self._of_set(side).error(quantity, value, size)
            elif quantity in OIL:
                found[name] = Sources(self, Of.reference_piston, Of.piston_cylinder).error(
                    name, self._value(name), size
                )
            elif quantity in FITTED:
                value, dof = self._value(name), self._value("reference_area_dof") or math.inf
                kept = self.of_piston(side).number(quantity, value, size * value if quantity == "area" else size)
                words = balance.label(quantity)
                found[name] = typed(words, size, self.reference_area, value, dof=dof) if kept is None else kept
            elif quantity == "gravity":
                kept = Sources(self, Of.site).number(name, self.gravity, size * self.gravity)
                found[name] = typed(name, size, self.gravity) if kept is None else kept
        return found

    def from_manometer(self, rows: dict[str, Any]) -> calibration.Areas:
        u = {"pressure": self.u_reference, **self._errors(Of.u_mass, Of.u_temperature, Of.u_expansion, Of.u_head)}
        u |= self._errors(Of.u_gravity, Of.u_gas_density, Of.u_residual_pressure, Of.u_differential)
        given = self.stated(Of.gravity, Of.expansion, Of.head, Of.gas, Of.reference_temperature)
        if self.stated(Of.piston_cylinder) and (piston := self.piston_cylinder).submerged_volume:
            checks.warn(f"The submerged volume of the {piston.title} is not allowed for against a manometer.")
        return self.step("areas", calibration.from_manometer, **rows, **given, u=self._with_sources(u))

    def cross_float(self, rows: dict[str, Any]) -> calibration.Areas:
        self._compare_records()
        own = self._of_reference(Of.reference_area, Of.reference_distortion, Of.reference_quadratic_distortion)
        own |= self.of_side(REFERENCE, Of.expansion, Of.submerged_volume, Of.conventional)
        own.setdefault("conventional", bool(self.stated(Of.conventional)) and self.conventional)
        shared = self.stated(Of.gravity, Of.head, Of.mode, Of.fluid, Of.oil_density, Of.surface_tension)
        shared |= self.stated(Of.oil_bulk_modulus, Of.air_pressure, Of.air_temperature, Of.humidity)
        apart = self.stated(Of.reference_area_temperature)
        if not apart and self.own:
            checks.warn(
                f"The reference's area is taken as stated at {show(self.reference_temperature, '°C', 6)}, like the"
                " gauge's. Give the temperature on its certificate."
            )
        stated_at = self.reference_area_temperature if apart else self.reference_temperature
        reference = self.step("reference", balance.Setup, **own, reference_temperature=stated_at, **shared)

        u = {"reference_area": self.u_reference, "reference_temperature": self.u_temperature}
        u |= self._errors(Of.u_reference_distortion, Of.u_reference_quadratic_distortion, Of.u_reference_expansion)
        u |= self._errors(Of.u_reference_submerged_volume, Of.u_temperature, Of.u_expansion, Of.u_submerged_volume)
        u |= self._errors(Of.u_head, Of.u_gravity, Of.u_oil_density, Of.u_surface_tension)
        u |= self._errors(Of.u_air_pressure, Of.u_air_temperature, Of.u_humidity, Of.u_air_density)
        given = self.stated(Of.expansion, Of.submerged_volume) | {"area_temperature": self.reference_temperature}
        for side, density, u_density in (
            (REFERENCE, Of.reference_mass_density, Of.u_reference_mass_density),
            (GAUGE, Of.mass_density, Of.u_mass_density),
        ):
            if rules.named(self):
                given[f"{side}masses"] = self._masses(side)
            else:
                given |= self.stated(density)
                u |= {f"{side}mass": self.of_masses(side, Of.u_mass) or 0.0} | self._errors(u_density)
        given["conventional"] = self.of_masses(GAUGE, Of.conventional)
        fitted = (Of.reference_r_area_distortion, Of.reference_r_area_quadratic, Of.reference_r_distortion_quadratic)
        if pairs := self._of_reference(*fitted):
            given["correlations"] = {tuple(REFERENCE + one for one in PAIRS[name]): r for name, r in pairs.items()}
        given |= self._of_reference(Of.reference_area_dof)
        given["u"] = self._with_sources({name: size for name, size in u.items() if size})
        given["extra"] = self.of_piston(REFERENCE).own_rows("reference_piston") or None
        if pistons := self.stated(Of.reference_piston, Of.piston_cylinder):
            given["stated_in"] = (" ".join(piston.id for piston in pistons.values()), "cross-float")
        return self.step("areas", calibration.cross_float, reference=reference, **rows, **given)

    def of_masses(self, side: str, item: Field[Any]) -> Any:
        """The kind or uncertainty of one balance's masses, or None if their table has it or nothing gives it."""
        if not rules.lacks(side, item.name)(self):
            return None
        if found := self.of_side(side, item):
            return found[item.name]
        if side and self.stated(item) and self.state.origins[item.name] == "record":
            words = "kind" if item is Of.conventional else "uncertainty"
            checks.warn(f"The {words} of the reference's masses is not given, so that of the gauge's is taken.")
        return self.stated(item).get(item.name)

    def _masses(self, side: str) -> loading.Masses:
        given = self.of_side(side, Of.mass_set, Of.mass_density, Of.u_mass_density, Of.mass_correlation)
        given |= self.of_side(side, Of.piston_mass, Of.u_piston_mass, Of.piston_density, Of.u_piston_density)
        given |= self.of_side(side, Of.piston_conventional) | {"conventional": self.of_masses(side, Of.conventional)}
        given |= {"relative_u_mass": self.of_masses(side, Of.u_mass) or 0.0}
        if "piston_mass" not in given:
            self._check_piston(side, given["mass_set"])
        given |= self.of_piston(side).of_piston(given, "reference's " if side else "")
        given |= self._of_set(side).of_set(given["mass_set"], given)
        if side and not self._of_set(side).records and self._is_the_gauges_table(given["stated_in"]):
            del given["stated_in"]  # two sets that were typed alike are still two
        return self.step(f"{side}masses", loading.Masses, **given)

    def _is_the_gauges_table(self, origin: tuple[str, str]) -> bool:
        return bool(self._of_set(GAUGE).of_set(self.mass_set, {})["stated_in"][0] == origin[0])

    def _check_piston(self, side: str, pieces: Rows) -> None:
        """For a balance whose piston's mass is blank, and so must be in its mass set."""
        box, field = loading.Box(pieces, pieces["mass"]), self.fields[prefixed(side, "piston_mass")].title
        table = self.fields[prefixed(side, "mass_set")].title
        if not box.always:
            raise InputError(f"{table} lists no piston. Give “{field}”, or tick the piston's row as always on.")
        if box.only_carriers:
            names = ", ".join(f"“{box.names[row]:.30}”" for row in box.always)
            checks.warn(
                f"{table} has only {names} always on, and no piston is added. Give “{field}”, or 0 if that includes it."
            )

    def _compare_records(self) -> None:
        if self.stated(Of.reference_piston):
            warn_of_conditions(self.reference_piston)
        pistons = list(self.stated(Of.reference_piston, Of.piston_cylinder).values())
        sets = list(self.stated(Of.reference_mass_set_record, Of.mass_set_record).values())
        if len(sets) == 2 and sets[0].id == sets[1].id:
            checks.warn(f"Both balances are loaded from the {sets[0].title}. What its pieces have in common cancels.")
        if len(pistons) < 2:
            return
        if pistons[0].id == pistons[1].id:
            raise InputError(f"The {pistons[0].title} is picked both as the reference and as the gauge under test.")
        for name in self.stated(Of.fluid, Of.oil_density, Of.surface_tension):
            if _differ(*(getattr(piston, name) for piston in pistons)):
                item = self.fields[name]
                taken = f"{item.text(self.read(item), self)} {getattr(item, 'unit', '')}".strip()
                checks.warn(f"The two pistons' records differ in the {item.title.lower()}. Both are taken at {taken}.")
