"""The pressure calculator: its presets, and what follows from a change."""

from pgnb_widgets._model.document import Document
from pgnb_widgets._model.inputs import Preset
from pgnb_widgets._panels.pressure.inputs import LOADING
from pgnb_widgets._panels.pressure.views import PressureViews


class PressureDocument(Document[PressureViews]):
    key, case_type = "pressure", PressureViews
    examples = {
        "PG28 in gauge mode, in an example room": Preset(
            paper="A₀ = 335.82249 mm² (Welch et al.), b₁ = 2.88 ppm/MPa (Bowers and Olson)"
        ),
        "PG28 in absolute mode (Welch et al.)": Preset(
            {
                "mode": "absolute",
                "distortion": 0.0,
                "u_distortion": 0.0,
                "head": 0.0,
                "temperature": 297.15,
                "conventional": False,
            },
            "3.4 kg gives about 100 kPa; the area is known to 3.05 ppm at 3σ",
        ),
        "Example: oil balance to 40 MPa": Preset(
            {
                **{
                    "fluid": "oil",
                    "mass": 20.0,
                    "area": 8.392e-6,
                    "u_area": 12e-6,
                    "distortion": 0.9e-12,
                    "u_distortion": 0.1e-12,
                },
                **{"expansion": 9e-6, "reference_temperature": 293.15, "gravity_from": "estimated", "target": 20e6},
                **{"targets": "5; 10; 20; 30; 40", "target_unit": "MPa"},
            }
        ),
    }

    def react(self, name: str) -> None:
        if name == "mass_set" and self.now.load_from == "total":
            self.show(LOADING)
