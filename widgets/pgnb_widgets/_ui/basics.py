"""Making widgets cheaply, and changing them with as few messages as possible."""

from collections.abc import Callable
from typing import Any

import ipywidgets as w
import numpy as np


class Factory:
    """Makes widgets that share one layout and one style of each kind; each would otherwise open two more comms."""

    def __init__(self) -> None:
        self._shared: dict[type, Any] = {}
        self._made: list[Any] = []

    def __call__(self, kind: Any, *classes: str, **options: Any) -> Any:
        for name in ("layout", "style"):
            part = getattr(getattr(kind, name, None), "klass", None)
            if part and name not in options:
                if part not in self._shared:
                    self._shared[part] = self.own(part())
                options[name] = self._shared[part]
        return self.own(kind(_dom_classes=[f"pg-{name}" for name in classes], **options))

    def own(self, widget: Any) -> Any:
        self._made.append(widget)
        return widget

    def button(self, text: str, tip: str, action: Callable[..., object], *classes: str) -> Any:
        button = self(w.Button, "button", *classes, description=text, tooltip=tip)
        button.on_click(action)
        return button

    def close(self) -> None:
        for widget in self._made:
            widget.close()


def set_classes(widget: Any, **classes: object) -> None:
    """Switch classes on or off by name: `bad=True` adds pg-bad."""
    present = widget.get_state("_dom_classes")["_dom_classes"]
    for name, on in classes.items():
        if bool(on) != (f"pg-{name}" in present):
            (widget.add_class if on else widget.remove_class)(f"pg-{name}")


def update(widget: Any, **traits: Any) -> None:
    """Set the traits that differ, in one message."""
    with widget.hold_sync():
        for name, value in traits.items():
            old = getattr(widget, name)
            if isinstance(value, np.ndarray):
                if old is None or not np.array_equal(old, value, equal_nan=True):
                    setattr(widget, name, value)
            elif old != value:
                setattr(widget, name, value)


def on_user_change(widget: Any, action: Callable[[Any], None]) -> Callable[..., None]:
    """Call `action` when the widget's value changes. Returns a setter of its traits that does not."""
    quiet = False

    def changed(change: Any) -> None:
        if not quiet:
            action(change["new"])

    def put(**traits: Any) -> None:
        nonlocal quiet
        quiet = True
        try:
            update(widget, **traits)
        finally:
            quiet = False

    widget.observe(changed, "value")
    return put
