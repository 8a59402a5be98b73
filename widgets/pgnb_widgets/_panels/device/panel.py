"""The gauge calibration: its widget."""

from pgnb import conformity
from pgnb_widgets._panels.device.document import DeviceDocument
from pgnb_widgets._ui.panel import Panel


class DeviceCalibration(Panel):
    """A gauge or transducer against reference pressures, with pass or fail. `result` is a `device.Calibration`."""

    document_type = DeviceDocument
    document: DeviceDocument

    @property
    def decision(self) -> conformity.Decision | None:
        """The verdict, or None while there is no result or no tolerance."""
        return self.document.case.decision if self.document.case else None
