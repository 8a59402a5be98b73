"""The explorer of area from dimensions: its presets, and what follows from a change."""

from collections.abc import Mapping
from typing import Any

from pgnb import gases
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.inputs import Preset
from pgnb_widgets._panels.rgd.inputs import AGREEMENT, DELIVERED
from pgnb_widgets._panels.rgd.views import RGDViews

_CLOSE = {"cylinder_radius": 10.33661e-3, "u_cylinder_radius": 80e-9}
_MEASURED = {"u_cylinder_radius": 80e-9, "u_piston_form": 20e-9, "u_cylinder_form": 30e-9}


class RGDDocument(Document[RGDViews]):
    key, case_type = "rgd", RGDViews
    own_inputs = {"flow": "kinetic"}
    examples = {
        "Thakur et al., measured bore": Preset(paper="335.6729 to 335.7248 mm² for ±700 nm of bore"),
        "Thakur et al., bore that fits the cross-float": Preset(
            {"cylinder_radius": 10.338e-3, "u_cylinder_radius": 80e-9}, "335.6775 mm², U = 11 ppm (half the GUM's)"
        ),
        "Example: widening gap": Preset({**_CLOSE, "cylinder_taper": 1e-6}),
        "Example: narrowing gap": Preset({**_CLOSE, "cylinder_taper": -1e-6}),
        "Simulated bell-mouthed profile": Preset({**_MEASURED, "geometry": "profile"}),
        "Simulated traces round both parts": Preset({**_MEASURED, "geometry": "traces", "height": 2.5e-3}),
    }

    def react(self, name: str) -> None:
        if name in ("gas", "temperature"):
            self.set("viscosity", round(gases.viscosity(self.now.gas, temperature=self.now.temperature), 9))
        elif name == "profile":
            self.set("geometry", "profile")
        elif name.endswith("_traces"):
            self.set("geometry", "traces")
        elif name.partition("_")[2] in DELIVERED and self.value(name).size:
            self.set("geometry", "deviations")
            if self.state.origins[name] == "file" and not self.value(name).is_edited:
                self.show(AGREEMENT)

    def filled_by(self, name: str, record: Any) -> Mapping[str, Any]:
        return {"target_area": record.area, "target_window": record.u_area and 2 * record.u_area}
