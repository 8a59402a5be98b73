"""The area calibration: from the readings to the area that each gives."""

from typing import Any

from pgnb import InputError, balance, calibration, checks, loading
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import show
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
_OWN = ("distortion", "quadratic_distortion", "expansion", "submerged_volume")


def prefixed(side: str, name: str) -> str:
    """The name of one balance's input."""
    return f"u_{side}{name[2:]}" if name.startswith("u_") else side + name


class Reduction(CalibrationInputs, Case[calibration.AreaFit]):
    def stated(self, *names: str, side: str = GAUGE) -> dict[str, Any]:
        """Those of these inputs that are in use and have a value."""
        found = {name: self.fields[prefixed(side, name)] for name in names}
        return {name: getattr(self, item.name) for name, item in found.items() if self.given(item) and self.uses(item)}

    def _errors(self, *names: str) -> dict[str, float]:
        return {name[2:]: u for name, u in self.stated(*(f"u_{name}" for name in names)).items() if u}

    def from_manometer(self, rows: dict[str, Any]) -> calibration.Areas:
        errors = ("mass", "temperature", "expansion", "head", "gravity", "gas_density", "residual_pressure")
        u = {"pressure": self.u_reference, **self._errors(*errors, "differential")}
        given = self.stated("gravity", "expansion", "head", "gas", "reference_temperature")
        if (piston := self.stated("piston_cylinder").get("piston_cylinder")) and piston.submerged_volume:
            checks.warn(f"The submerged volume of the {piston.title} is not allowed for against a manometer.")
        return self.step("areas", calibration.from_manometer, **rows, **given, u=u)

    def cross_float(self, rows: dict[str, Any]) -> calibration.Areas:
        self._compare_records()
        own = self.stated("area", *_OWN, "conventional", side=REFERENCE)
        own.setdefault("conventional", self.stated("conventional").get("conventional", False))
        shared = self.stated("gravity", "head", "mode", "fluid", *OIL, "oil_bulk_modulus", *AIR)
        stated_at = self.stated("reference_area_temperature").get("reference_area_temperature")
        if stated_at is None and self.own:
            checks.warn(
                f"The reference's area is taken as stated at {show(self.reference_temperature, '°C', 6)}, like the"
                " gauge's. Give the temperature on its certificate."
            )
        stated_at = self.reference_temperature if stated_at is None else stated_at
        reference = self.step("reference", balance.Setup, **own, reference_temperature=stated_at, **shared)

        u = {"reference_area": self.u_reference, "reference_temperature": self.u_temperature}
        u |= self._errors(*(REFERENCE + name for name in _OWN), "temperature", "expansion", "submerged_volume")
        u |= self._errors("head", "gravity", *OIL, *AIR, "air_density")
        given = self.stated("expansion", "submerged_volume") | {"area_temperature": self.reference_temperature}
        for side in (REFERENCE, GAUGE):
            if rules.named(self):
                given[f"{side}masses"] = self._masses(side)
            else:
                given |= self.stated(f"{side}mass_density")
                u |= {f"{side}mass": self.of_masses(side, "u_mass") or 0.0} | self._errors(f"{side}mass_density")
        given["conventional"] = self.of_masses(GAUGE, "conventional")
        if pairs := self.stated(*PAIRS, side=REFERENCE):
            given["correlations"] = {tuple(REFERENCE + one for one in PAIRS[name]): r for name, r in pairs.items()}
        given |= self.stated("area_dof", side=REFERENCE)
        u = {name: size for name, size in u.items() if size}
        return self.step("areas", calibration.cross_float, reference=reference, **rows, **given, u=u)

    def of_masses(self, side: str, name: str) -> Any:
        """The kind or uncertainty of one balance's masses, or None if their table has it or nothing gives it."""
        if not rules.lacks(side, name)(self):
            return None
        if found := self.stated(name, side=side):
            return found[name]
        if side and self.stated(name) and self.state.origins[name] == "record":
            words = "kind" if name == "conventional" else "uncertainty"
            checks.warn(f"The {words} of the reference's masses is not given, so that of the gauge's is taken.")
        return self.stated(name).get(name)

    def _masses(self, side: str) -> loading.Masses:
        given = self.stated("mass_set", "mass_density", "u_mass_density", "mass_correlation", *PISTON, side=side)
        given |= {"conventional": self.of_masses(side, "conventional")}
        given |= {"relative_u_mass": self.of_masses(side, "u_mass") or 0.0}
        return self.step(f"{side}masses", loading.Masses, **given)

    def _compare_records(self) -> None:
        pistons = list(self.stated("reference_piston", "piston_cylinder").values())
        sets = list(self.stated("reference_mass_set_record", "mass_set_record").values())
        if len(sets) == 2 and sets[0].id == sets[1].id:
            checks.warn(f"Both balances are loaded from the {sets[0].title}. U takes their masses as independent.")
        if len(pistons) < 2:
            return
        if pistons[0].id == pistons[1].id:
            raise InputError(f"The {pistons[0].title} is picked both as the reference and as the gauge under test.")
        for name in self.stated("fluid", *OIL):
            if len({getattr(piston, name) for piston in pistons} - {None}) > 1:
                item = self.fields[name]
                taken = f"{item.text(getattr(self, name), self)} {getattr(item, 'unit', '')}".strip()
                checks.warn(f"The two pistons' records differ in the {item.title.lower()}. Both are taken at {taken}.")
