"""The Heydemann-Welch fitter: its widget."""

from collections.abc import Sequence

from pgnb_widgets._panels.hw.document import HWDocument
from pgnb_widgets._ui.panel import Panel
from pgnb_widgets._ui.screen import Action


class HWFitter(Panel):
    """Closing pressures from fall rates, and the area that follows. `result` is a `Characterisation`."""

    document_type = HWDocument
    document: HWDocument

    def actions(self) -> Sequence[Action]:
        tip = "Keep A₀ and b₁ at this control pressure as a piston-cylinder, for the other panels."
        return [("Save as a record", tip, self.document.save_record)]
