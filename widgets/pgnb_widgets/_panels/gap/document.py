"""The gap calculator: its presets, and what follows from a change."""

import math
from collections.abc import Mapping
from typing import Any

from pgnb import published
from pgnb_widgets._model.content import concise
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.fields import tidy
from pgnb_widgets._model.inputs import Preset
from pgnb_widgets._panels.gap.inputs import GapInputs, printed_readings
from pgnb_widgets._panels.gap.views import GapViews


def _examples() -> dict[str, Preset]:
    first, second, presets = published.table("bowers_1"), published.table("bowers_2"), {}
    for index, gauge in enumerate(second["gauge"]):
        row = {name: values[first["gauge"] == gauge][0] for name, values in first.items()}
        inputs = {name: tidy(row[name]) for name in ("capacitance", "stray", "pressure", "length", "diameter")}
        b1 = concise(second["b1"][index], second["u_b1"][index], "ppm/MPa")
        paper = (
            f"h = {concise(row['gap'], row['u_gap'], 'nm')}, b₁ = {b1};"
            f" {second['analytical_b1'][index] * 1e12:.2f} by elasticity"
        )
        more = {"full_scale": float(second["full_scale"][index]), "readings": printed_readings(gauge)}
        presets[f"{gauge} (Bowers and Olson)"] = Preset(inputs | more, paper)
    return presets


class GapDocument(Document[GapViews]):
    key, case_type, examples = "gap", GapViews, _examples()

    def react(self, name: str) -> None:
        """The user's table gives the answer, unless they have typed a reading of their own.

        A script that sets a table over an example keeps the example's reading, and so the result that it always had.
        """
        if name != "readings" or self.value("reading") != "typed":
            return
        origins, given = self.state.origins, self.now.given(GapInputs.capacitance)
        by_hand = origins[name] == "file" or (origins[name] == "typed" and self.value(name).is_edited)
        if not given or (by_hand and origins["capacitance"] == "example"):
            self.set("reading", "lowest")

    def filled_by(self, name: str, record: Any) -> Mapping[str, Any]:
        """The effective diameter lies midway across the gap, where the thin-gap formula is at its best."""
        area, u = record.area, record.u_area
        return {
            "diameter": area and 2 * math.sqrt(area / math.pi),
            "u_diameter": area and u and u / area / 2,
            "gas": None if record.fluid == "oil" else record.fluid,
        }
