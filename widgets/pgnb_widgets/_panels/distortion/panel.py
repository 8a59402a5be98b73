"""The distortion explorer: its widget."""

from collections.abc import Sequence

from pgnb_widgets._panels.distortion.document import DistortionDocument
from pgnb_widgets._ui.panel import Panel
from pgnb_widgets._ui.screen import Action


class DistortionExplorer(Panel):
    """Elastic parts and the flow between them, and the b₁ that follows. `result` is a `deformation.Solution`."""

    document_type = DistortionDocument
    document: DistortionDocument

    def actions(self) -> Sequence[Action]:
        tip = "Keep b₁ at this pressure and jacket pressure in a new piston-cylinder, for the other panels."
        return [("Save as a record", tip, self.document.save_record)]
