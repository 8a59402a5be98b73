"""The force-balanced gauge's budgets: its widget."""

from pgnb_widgets._panels.fpg.document import FPGDocument
from pgnb_widgets._ui.panel import Panel


class FPGBudget(Panel):
    """The five budgets of Vijayakumar et al., and a comparison from readings. `result` is an `fpg.Evaluation`."""

    document_type = FPGDocument
