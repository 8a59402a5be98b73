"""The Heydemann-Welch fitter: its presets, and what follows from a change."""

from pgnb import gases
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.inputs import Preset
from pgnb_widgets._panels.hw.views import HWViews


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
    }

    def react(self, name: str) -> None:
        if name == "gas":
            self.set("viscosity", gases.viscosity(self.now.gas))
        for table, choice in (("fall_rates", "closing_from"), ("d_values", "d_from")):
            if name == table and self.value(choice) == "adopted" and self.state.origins[table] != "example":
                self.set(choice, "measured")
