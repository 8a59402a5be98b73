"""The distortion explorer: its presets, what follows from a change, and its b₁ as a record."""

import math
from collections.abc import Mapping
from typing import Any

from pgnb import InputError, checks, elasticity, laboratory
from pgnb_widgets._model.content import concise, show
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.inputs import Preset
from pgnb_widgets._model.new_records import carried_over, put_once, refuse_assumed, still_needed
from pgnb_widgets._panels.distortion.inputs import CONTROLLED, DESIGNS_TAB, ENTERED, FREE, RE_ENTRANT
from pgnb_widgets._panels.distortion.views import DistortionViews

_GAS = {"fluid": "N2", "pressure": 1e6, "full_scale": 1.5e6}
# For oil and for gas, until the user gives others.
_RANGES = ({"full_scale": 500e6, "pressure": 200e6}, {"full_scale": 10e6, "pressure": 1e6})
_MODELLED_AT = ", b₁ modelled at "
_OUTDATED = ("distortion", "quadratic", "certificate", "date")  # in the names of a record's fields


class DistortionDocument(Document[DistortionViews]):
    key, case_type = "distortion", DistortionViews
    examples = {
        "Example: free, in oil": Preset(),
        "Example: re-entrant, in oil": Preset(
            {"design": RE_ENTRANT, "gap": 1.2e-6, "pressure": 100e6, "full_scale": 200e6}
        ),
        "Example: controlled clearance, in oil": Preset({"design": CONTROLLED, "gap": 0.6e-6, "jacket_pressure": 40e6}),
        "Example: gas gauge": Preset({**_GAS, "radius": 10e-3, "gap": 0.6e-6}),
        "Example: gas gauge, simulated profile": Preset({**_GAS, "geometry": "profile"}),
    }
    own_inputs = {"piston_material": ENTERED, "cylinder_material": ENTERED}

    def is_laborious(self, news: set[str]) -> bool:
        if news <= {"pressure", "jacket_pressure"}:
            return False
        if self.state.view == DESIGNS_TAB:
            return True
        with checks.collect_warnings():  # the computation gives them
            return not self.now.assemble(lambda _, call, /, *given, **named: call(*given, **named)).prepared

    def react(self, name: str) -> None:
        part, _, what = name.partition("_")
        if name == "profile":
            self.set("geometry", "profile")
        elif what == "traces":
            self.set("geometry", "traces")
        elif name == "jacket_pressure" and self.now.jacket_pressure > 0 and self.now.design == FREE:
            self.set("design", CONTROLLED)
        elif name == "design" and self.now.design == FREE:
            self.set("jacket_pressure", 0.0)
        elif name == "fluid":  # an oil's range is of no use for a gas, nor the other way round
            other, suited = _RANGES if self.value(name) != "oil" else _RANGES[::-1]
            if self.value("full_scale") == other["full_scale"]:
                for key in [key for key in other if self.value(key) == other[key]]:
                    self.set(key, suited[key])
        elif what == "material" and (material := elasticity.MATERIALS.get(self.value(name))):
            self.set(f"{part}_modulus", material.modulus)
            self.set(f"{part}_poisson_ratio", material.poisson_ratio)
        elif what in ("modulus", "poisson_ratio"):
            constants = (self.value(f"{part}_modulus"), self.value(f"{part}_poisson_ratio"))
            known = {(one.modulus, one.poisson_ratio): key for key, one in elasticity.MATERIALS.items()}
            self.set(f"{part}_material", known.get(constants, ENTERED))

    def filled_by(self, name: str, record: Any) -> Mapping[str, Any]:
        radius = record.area and float(f"{math.sqrt(record.area / math.pi):.5g}")
        return {"radius": radius, "fluid": record.fluid, **record.given("oil_density", "oil_bulk_modulus")}

    def save_record(self) -> str:
        """This b₁, with all that still holds of the picked record. That record stays as it is."""
        case, picked = self.current(), self.value("piston_cylinder")
        refuse_assumed(self)
        if picked and picked.control_pressure and picked.secant_pressure is None:
            raise InputError(
                f"No record was saved. The A₀ of the {picked.title} holds at a control pressure, and this b₁ goes with "
                "an A₀ for none."
            )
        if picked and picked.area and abs(case.result.unloaded_area / picked.area - 1) > 0.01:
            areas = f"{show(picked.area, 'mm²')}, and these dimensions give {show(case.result.unloaded_area, 'mm²')}"
            raise InputError(f"No record was saved. The {picked.title} has an area of {areas}.")
        held = picked.arguments() if picked else {}
        kept = {key: value for key, value in held.items() if not any(word in key for word in _OUTDATED)}
        kept |= case.stated(DistortionViews.oil_density, DistortionViews.oil_bulk_modulus)
        gauge = kept.get("name") or case.subject or ("My gauge" if case.own else self.preset_shown)
        kept |= {
            "name": gauge.partition(_MODELLED_AT)[0][:200] + _MODELLED_AT + case.conditions,
            "distortion": case.budget.value,
            "u_distortion": case.budget.u or None,
            "secant_pressure": case.pressure,
            "control_pressure": case.jacket or None,
            "fluid": case.fluid,
            "simulated": case.simulated or not case.own,
        }
        stated = picked.stated if picked else {}
        kept["stated"] = {key: text for key, text in stated.items() if key in kept and kept[key] == held.get(key)}
        kept["u_distortion"] = case.budget if case.budget.u else None
        record = laboratory.PistonCylinder(**carried_over(picked, kept))
        put_once(self, record)
        said = [
            f"The laboratory now has the {record.title}.",
            f"Its b₁, {concise(case.budget.value, case.budget.u, 'ppm/MPa')}, is a secant that holds only there,",
            "and goes with an A₀ for no pressure and no jacket. Its u has no term for the model itself.",
            *self.warnings,
        ]
        if picked:
            said.append(f"The {picked.title} is unchanged; its b₂, correlations and certificate are not carried over.")
        return " ".join(said + ["It is marked as simulated."] * record.simulated) + still_needed(record)
