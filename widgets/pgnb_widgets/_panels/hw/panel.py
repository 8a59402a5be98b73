"""The Heydemann-Welch fitter: its widget."""

from pgnb_widgets._panels.hw.document import HWDocument
from pgnb_widgets._ui.panel import Panel


class HWFitter(Panel):
    """Closing pressures from fall rates, and the area that follows. `result` is a `Characterisation`."""

    document_type = HWDocument
