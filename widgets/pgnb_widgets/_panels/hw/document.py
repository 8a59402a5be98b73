"""The Heydemann-Welch fitter: its presets, what follows from a change, and its result as a record."""

from collections.abc import Mapping
from typing import Any

from pgnb import gases, laboratory
from pgnb_widgets._model.content import show
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.inputs import Preset
from pgnb_widgets._model.new_records import carried_over, put_once, refuse_assumed
from pgnb_widgets._panels.hw.example import JACKETED
from pgnb_widgets._panels.hw.inputs import HWInputs
from pgnb_widgets._panels.hw.views import HWViews

_AT_CONTROL = ", at a control pressure of "
_NOT_CARRIED = ("quadratic", "secant", "certificate", "date")


class HWDocument(Document[HWViews]):
    key, case_type = "hw", HWViews
    examples = {
        "Jain et al., as measured": Preset(paper="P_z = 4.8(2) MPa + 11.6(2.1) P, d = −3.84(3) ppm/MPa"),
        "Jain et al., as adopted": Preset(
            {"closing_from": "adopted", "d_from": "adopted"}, "A₊ lies 4.6 to 7 ppm above the dimensional area"
        ),
        "Jain et al., from elasticity": Preset(
            {"closing_from": "elasticity", "d_from": "elasticity"}, "P_z = 5.8(2) MPa + 2.4 P, d = −3.03(15) ppm/MPa"
        ),
        "Jacketed oil gauge (simulated)": JACKETED,
    }
    own_inputs = {"d_from": "adopted"}

    def title_of(self, name: str) -> str:
        return "Coefficient d" if name == "adopted_d" else super().title_of(name)

    def react(self, name: str) -> None:
        if name == "gas" and self.now.gas != "oil":
            self.set("viscosity", None if self.now.own else gases.viscosity(self.now.gas))
        for table, choice in (("fall_rates", "closing_from"), ("d_values", "d_from")):
            if name == table and self.value(choice) == "adopted" and self.state.origins[table] != "example":
                self.set(choice, "measured")

    def filled_by(self, name: str, record: Any) -> Mapping[str, Any]:
        given = {key: getattr(record, key) for key in ("expansion", "u_expansion", "reference_temperature")}
        return given | {"gas": record.fluid}

    def save_record(self) -> str:
        """A₀ and b₁ at this control pressure, with all else that the picked record has. That record stays as it is."""
        case = self.current()
        refuse_assumed(self)
        base = case.gauge.arguments() if case.given(HWInputs.gauge) else {}
        kept = {key: value for key, value in base.items() if not any(word in key for word in _NOT_CARRIED)}
        gauge = kept.get("name") or case.subject or (self.preset_shown if not case.own else "My gauge")
        kept |= case.result.coefficients() | {
            "name": gauge.partition(_AT_CONTROL)[0] + _AT_CONTROL + show(case.control_pressure, case.unit, 6),
            "control_pressure": case.control_pressure,
            "expansion": case.expansion,
            "u_expansion": case.u_expansion if case.given(HWInputs.u_expansion) else None,
            "reference_temperature": case.reference_temperature,
            "fluid": case.gas if case.given(HWInputs.gas) else None,
            "simulated": case.simulated,
        }
        record = laboratory.PistonCylinder(**carried_over(self.value("gauge"), kept))
        put_once(self, record)
        return f"The laboratory now has the {record.title}. It holds only at that control pressure."
