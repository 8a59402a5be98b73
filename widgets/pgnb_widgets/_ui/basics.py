"""Making widgets cheaply, and changing them with as few messages as possible."""

from collections.abc import Callable
from contextlib import nullcontext
from typing import Any

import ipywidgets as w
import numpy as np

from pgnb_widgets._ui.courier import Courier


class Factory:
    """Makes widgets that share one layout and one style of each kind; each would otherwise open two more comms."""

    def __init__(self) -> None:
        self._shared: dict[type, Any] = {}
        self._made: list[Any] = []
        self.courier = Courier()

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
        self.courier.carry(widget)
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
    changes = {name: value for name, value in traits.items() if not _same(getattr(widget, name), value)}
    with widget.hold_sync() if changes else nullcontext():
        for name, value in traits.items() if changes else ():  # new options reset a list's value
            if name in changes or not _same(getattr(widget, name), value):
                setattr(widget, name, value)


def _same(old: Any, new: Any) -> bool:
    if isinstance(new, np.ndarray):
        return old is not None and old.shape == new.shape and old.tobytes() == new.tobytes()
    return bool(old == new)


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
