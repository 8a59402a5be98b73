"""The area calibration: its widget."""

from collections.abc import Sequence

from pgnb_widgets._panels.calibration.document import CalibrationDocument
from pgnb_widgets._panels.pressure.panel import PressureCalculator
from pgnb_widgets._ui.panel import Panel
from pgnb_widgets._ui.screen import Action


class AreaCalibration(Panel):
    """A₀ and b₁ from a manometer, a cross-float or a table of areas. `result` is a `calibration.AreaFit`."""

    document_type = CalibrationDocument
    document: CalibrationDocument

    def to_pressure_calculator(self, calculator: PressureCalculator | None = None) -> PressureCalculator:
        """Give this area and distortion, with their uncertainties and correlations, to a calculator or a new one."""
        self.document.current()
        target = calculator or PressureCalculator()
        self.document.hand_over(target.document)
        return target

    def actions(self) -> Sequence[Action]:
        tip = "Hands over A₀ and the distortion, with their uncertainties and correlation."
        return [("Use in the pressure calculator", tip, self._hand_over)]

    def _hand_over(self) -> None:
        self.document.current()
        self.document.hand_over(self.neighbour(PressureCalculator).document)
