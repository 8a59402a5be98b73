"""The area calibration: its widget."""

from collections.abc import Sequence

from pgnb_widgets._panels.calibration import records
from pgnb_widgets._panels.calibration.document import CalibrationDocument
from pgnb_widgets._panels.calibration.hand_over import hand_over
from pgnb_widgets._panels.pressure.panel import PressureCalculator
from pgnb_widgets._ui.panel import Panel
from pgnb_widgets._ui.screen import Action


class AreaCalibration(Panel):
    """A₀ and b₁ from a manometer, a cross-float or a table of areas. `result` is a `calibration.AreaFit`."""

    document_type = CalibrationDocument
    document: CalibrationDocument

    def to_pressure_calculator(self, calculator: PressureCalculator | None = None) -> PressureCalculator:
        """Give this gauge, with its masses, fluid and site and their uncertainties, to a calculator or a new one."""
        self.document.current()
        target = calculator or PressureCalculator()
        hand_over(self.document, target.document)
        return target

    def actions(self) -> Sequence[Action]:
        tip = "Hands over this gauge, with its masses, fluid and site, and their uncertainties."
        keep = "Updates the record of the piston under test, or makes a new one."
        return [
            ("Save as a record", keep, lambda: records.save(self.document)),
            ("Use in the pressure calculator", tip, self._hand_over),
        ]

    def _hand_over(self) -> None:
        self.document.current()
        hand_over(self.document, self.neighbour(PressureCalculator).document)
