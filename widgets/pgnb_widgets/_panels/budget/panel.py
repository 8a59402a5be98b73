"""The budget builder: its widget."""

from pgnb_widgets._panels.budget.document import BudgetDocument
from pgnb_widgets._ui.panel import Panel


class BudgetBuilder(Panel):
    """A budget for a typed equation. `rows` is a table in the layout "inputs", and `result` a `gum.Budget`."""

    document_type = BudgetDocument
