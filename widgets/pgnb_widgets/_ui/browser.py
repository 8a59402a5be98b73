"""The few things that ipywidgets cannot do in the browser: downloads, links, safe uploads, and names for sliders."""

from collections.abc import Callable
from importlib.resources import files
from typing import Any
from uuid import uuid4

import anywidget
import traitlets

from pgnb import InputError
from pgnb_widgets._model import sharing


def script(*names: str) -> str:
    return "\n".join((files("pgnb_widgets._ui") / "static" / name).read_text(encoding="utf-8") for name in names)


class Page(anywidget.AnyWidget):
    """A helper inside a panel. It sends what is clicked in plain HTML: an element's `data-pg` and `data-name`."""

    _esm = script(
        *("elements.js", "address.js", "sharing.js", "refusal.js", "connection.js"),
        *("typing.js", "lighting.js", "courier.js", "page.js"),
    )
    address = traitlets.Unicode().tag(sync=True)  # its model's id, which anywidget does not tell a script

    def __init__(self, **traits: Any) -> None:
        address = uuid4().hex
        super().__init__(model_id=address, address=address, **traits)
        self._offering = False

    def download(self, name: str, data: bytes) -> None:
        self.send({"download": name}, [data])

    def reveal(self, selector: str, *, focus: bool = False) -> None:
        self.send({"reveal": selector, "focus": focus})

    def share(self, key: str, fragment: str) -> None:
        """Copy and show the link to a panel."""
        self._offering = True
        self.send({"share": fragment, "panel": key, "launcher": sharing.launcher(), "workbench": sharing.workbench()})

    def withdraw_link(self) -> None:
        """Take the link off the page, since it no longer opens what the page shows."""
        if self._offering:
            self._offering = False
            self.send({"withdraw": True})


class Upload(anywidget.AnyWidget):
    """A file button, and optionally a box to paste cells in.

    The browser checks the size, and sends the file in pieces: Jupyter drops any one message of over 10 MiB.
    """

    _esm = script("unsent.js", "upload.js")
    label = traitlets.Unicode().tag(sync=True)
    paste = traitlets.Bool(False).tag(sync=True)
    limit = traitlets.Int().tag(sync=True)

    def __init__(self, guard: Callable[..., Any], receive: Callable[[str, Any], None], **traits: Any) -> None:
        super().__init__(**traits)
        self._receive, self._data = receive, bytearray()
        self.on_msg(guard(self._message))

    def _message(self, _: Any, content: dict[str, Any], buffers: list[Any]) -> None:
        data, self._data = self._data if content["start"] else bytearray(), bytearray()
        for buffer in buffers:
            data += buffer
        if max(content["size"], len(data)) > self.limit:
            raise InputError(
                f"{content['name']} is {content['size'] / 1e6:.1f} MB; the limit is {self.limit // 10**6} MB."
            )
        if len(data) == content["size"]:
            self._receive(str(content["name"]), data)
        else:
            self._data = data
