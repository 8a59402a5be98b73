"""The pressure calculator: its widget."""

from pgnb_widgets._panels.pressure.document import PressureDocument
from pgnb_widgets._ui.panel import Panel


class PressureCalculator(Panel):
    """Pressure from a load, and the load for a pressure. `result` is a `balance.Generated`."""

    document_type = PressureDocument
