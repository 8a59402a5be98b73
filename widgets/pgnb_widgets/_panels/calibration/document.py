"""The area calibration: its presets, and what follows from a change."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from pgnb import InputError, tables
from pgnb.published import REFERENCE
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.inputs import Preset
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._panels.calibration import records, rules
from pgnb_widgets._panels.calibration.inputs import AUTOMATIC, UNITS, gauges
from pgnb_widgets._panels.calibration.views import CalibrationViews

_METHODS = {table: method for method, table in rules.TABLES.items()}


def _working_unit(rows: Rows) -> str:
    """The file's own unit of pressure, however it is spelt, if the panel can work in it."""
    with suppress(KeyError, InputError):
        written = rows.units["pressure"]
        size = tables.scale(written, "Pa").factor
        alike = [unit for unit in UNITS if math.isclose(tables.SHOWN[unit].factor, size, rel_tol=1e-9)]
        return max(alike, key=lambda unit: unit in written, default=AUTOMATIC)
    return AUTOMATIC


class CalibrationDocument(Document[CalibrationViews]):
    key, case_type = "calibration", CalibrationViews
    own_inputs = {"method": "bench_sheet", "degree": 1, "earlier": False}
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

    def filled_by(self, name: str, record: Any) -> Mapping[str, Any]:
        return records.filled_by(name, record, self.value("reference_piston"))

    def react(self, name: str) -> None:
        if name not in _METHODS:
            return
        rows = self.value(name)
        self.set("method", _METHODS[name])
        if not rows.is_edited:
            self.set("earlier", False)
            self.set("degree", max(self.value("degree"), name != "manometer_readings"))
            if self.value("pressure_unit") == AUTOMATIC or self.state.origins["pressure_unit"] == "file":
                self.set("pressure_unit", _working_unit(rows), "file")
        if name == "areas" and self.value("gauge") not in gauges(rows):
            self.set("gauge", next(iter(gauges(rows)), ""))
