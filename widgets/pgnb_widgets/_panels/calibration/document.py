"""The area calibration: its presets, and what follows from a change."""

from typing import Any

from pgnb.published import REFERENCE
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.inputs import Preset
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._panels.calibration.inputs import gauges
from pgnb_widgets._panels.calibration.views import CalibrationViews


class CalibrationDocument(Document[CalibrationViews]):
    key, case_type = "calibration", CalibrationViews
    examples = {
        "PG28 (Welch et al.), simulated readings": Preset(paper="335.82249 mm², ±3.05 ppm at 3σ of single readings"),
        "PG29 (Welch et al.), simulated readings": Preset(
            {
                "manometer_readings": Rows.simulated("manometer", "PG29"),
                "earlier_area": 335.7239e-6,
                "earlier_expanded": 2.79e-6,
            },
            "335.72390 mm², ±4.18 ppm at 3σ of single readings",
        ),
        "Simulated cross-float": Preset(
            {
                **{
                    "method": "cross_float",
                    "degree": 1,
                    "u_reference": 5e-6,
                    "head": REFERENCE.head,
                    "expansion": 9e-6,
                    "reference_temperature": 293.15,
                },
                **{
                    "u_mass": 2e-6,
                    "u_temperature": 0.05,
                    "u_expansion": 1e-7,
                    "earlier_area": 8.39205e-6,
                    "earlier_distortion": 2e-12,
                    "earlier_expanded": 15e-6,
                },
            }
        ),
        "Simulated areas of two gauges": Preset(
            {
                "method": "areas",
                "degree": 1,
                "gauge": "A",
                "u_reference": 10e-6,
                "reference_temperature": 293.15,
                "expansion": 9e-6,
            }
            | {"earlier_area": 4.9022e-6, "earlier_distortion": 0.8e-12, "earlier_expanded": 25e-6}
        ),
    }

    def hand_over(self, target: Document[Any]) -> None:
        case = self.current()
        fit = case.result
        values = {"area": fit.area.n, "u_area": fit.area.s / fit.area.n, "area_dof": fit.budget().dof}
        for name in ("distortion", "quadratic_distortion"):
            values |= {name: getattr(fit, name).n, f"u_{name}": getattr(fit, name).s}
        pairs = ("r_area_distortion", "r_area_quadratic", "r_distortion_quadratic")
        values |= dict(zip(pairs, fit.correlations.values(), strict=True))
        values |= {"expansion": case.expansion, "reference_temperature": case.reference_temperature}
        with target.batch():
            for name, value in values.items():
                target.set(name, float(f"{value:.{10 if name == 'area' else 8}g}"))  # the fields have room for these
            target.set("area_origin", case.origin)

    def react(self, name: str) -> None:
        if name in ("manometer_readings", "cross_float_readings", "areas"):
            self.set("method", name.removesuffix("_readings"))
            if not self.value(name).is_edited:
                self.set("earlier", False)
                self.set("degree", max(self.value("degree") or 0, name != "manometer_readings"))
        if name == "areas" and self.value("gauge") not in gauges(self.now.areas):
            self.set("gauge", next(iter(gauges(self.now.areas)), ""))
