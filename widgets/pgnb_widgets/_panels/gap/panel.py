"""The gap calculator: its widget."""

from pgnb_widgets._panels.gap.document import GapDocument
from pgnb_widgets._ui.panel import Panel


class GapCalculator(Panel):
    """The gap from capacitance, and the distortion from its change with pressure. `result` is a `Measurement`."""

    document_type = GapDocument
