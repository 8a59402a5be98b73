"""The explorer of area from dimensions: its widget."""

from pgnb_widgets._panels.rgd.document import RGDDocument
from pgnb_widgets._ui.panel import Panel


class RGDExplorer(Panel):
    """The effective area from dimensions, by rarefied gas dynamics. `result` is an `rgd.Solution`."""

    document_type = RGDDocument
