"""The pressure calculator: its widget."""

from pgnb_widgets._panels.pressure.document import PressureDocument
from pgnb_widgets._ui.panel import Panel


class PressureCalculator(Panel):
    """Pressure from a load, and the load for a pressure.

    `result` is a `balance.Generated`, or a `loading.Marked` for weights that are marked only in pressure.
    """

    document_type = PressureDocument
