"""The gap calculator: its presets."""

from pgnb import published
from pgnb_widgets._model.content import concise
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.fields import tidy
from pgnb_widgets._model.inputs import Preset
from pgnb_widgets._panels.gap.inputs import printed_readings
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
