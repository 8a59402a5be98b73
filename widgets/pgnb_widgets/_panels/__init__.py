"""A folder for each panel: its inputs, its computation, its views, its document, and the widget that shows them."""

from importlib import import_module
from typing import Any

from pgnb_widgets._model.catalogue import PANELS


def panel_class(key: str) -> Any:
    """Imported only now, so that a page loads no panel that it does not show."""
    return getattr(import_module(f"{__name__}.{key}.panel"), PANELS[key].name)
