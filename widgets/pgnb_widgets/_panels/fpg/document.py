"""The force-balanced gauge's budgets: its presets, and what follows from a change."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from pgnb import InputError
from pgnb.tables import coherent
from pgnb_widgets._model.fields import tidy
from pgnb_widgets._model.inputs import OWN, Preset
from pgnb_widgets._model.own_rows import RowDocument
from pgnb_widgets._panels.fpg.inputs import READINGS
from pgnb_widgets._panels.fpg.views import FPGViews


class FPGDocument(RowDocument[FPGViews]):
    key, case_type = "fpg", FPGViews
    own_inputs = {"sensitivities": "model"}
    examples = {
        "Vijayakumar et al.: theory, absolute": Preset(paper="Q(0.0084 Pa, 24.2 ppm), k = 2"),
        "Vijayakumar et al.: theory, gauge": Preset(
            {"mode": "gauge"}, "Q(0.0076 Pa, 24.4 ppm), k = 2; its total omits a row"
        ),
        "Vijayakumar et al.: comparison, absolute": Preset(
            {"method": "comparison"}, "Q(0.0113 Pa, 24.8 ppm), ν = 18, k = 2.15"
        ),
        "Vijayakumar et al.: comparison, gauge": Preset(
            {"method": "comparison", "mode": "gauge"}, "Q(0.013 Pa, 25.4 ppm), ν = 24, k = 2.11"
        ),
        "Vijayakumar et al.: effective area": Preset({"method": "area"}, "U = 19.98 ppm, ν = 74, k = 2.025"),
    }

    def react(self, name: str) -> None:
        if name.endswith("_readings"):
            self.set("mode", name.removesuffix("_readings"))
            self.show(READINGS)
            if not self.value(name).is_edited:
                self.set("method", "comparison")
                self.set("type_a_from", "readings")
        elif name == "full_scale" and self.state.preset == OWN and 0 < self.now.full_scale < self.now.pressure:
            self.set("pressure", self.now.full_scale)

    def replaced_rows(self, name: str) -> Sequence[int]:
        return self.now.replaced_rows(name)

    def filled_by(self, name: str, record: Any) -> Mapping[str, Any]:
        return {"area": record.area}

    def edit(self, name: str, row: int, column: str, value: Any, note: str = "") -> None:
        """A sensitivity is for each unit of its row, so it follows a change of prefix. With no unit, it is for SI."""
        rows = self.value(name).filled()
        if column == "unit":
            new, was = coherent(value), rows["unit"][row].strip()
            with suppress(InputError):  # the unit that it replaces may be a mistake
                if (old := coherent(was)).si == new.si or not was:
                    super().edit(name, row, "sensitivity", tidy(rows["sensitivity"][row] * new.factor / old.factor))
        super().edit(name, row, column, value, note)
