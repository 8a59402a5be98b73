"""Sending all the changes of one answer in one message. static/courier.js is the other half.

Apart, each costs a trip through the server and often a frame, and a new plot stands beside an old number meanwhile.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple


class _Message(NamedTuple):
    address: str
    send: Callable[..., None]
    data: Any
    buffers: list[Any]


class Courier:
    """Until a browser has said that it can unpack a parcel, every message goes by itself."""

    def __init__(self) -> None:
        self._widgets: list[Any] = []
        self._send: Callable[..., None] | None = None
        self._held: list[_Message] | None = None
        self._lock = threading.RLock()  # a Monte Carlo check reports from its own thread

    def carry(self, widget: Any) -> None:
        """Take charge of a widget's messages."""
        self._widgets.append(widget)
        widget.comm.send = partial(self._post, widget.model_id, widget.comm.send)

    def deliver_through(self, page: Any) -> None:
        """`page` says "unpacks" from each browser that shows it."""

        def hear(_: Any, content: dict[str, Any], __: Any) -> None:
            if "unpacks" not in content:
                return
            earlier, self._send = self._send, page.send
            with self.together():  # a reloaded JupyterLab has missed any parcel that came before it was ready
                for widget in self._widgets if earlier else ():
                    widget.send_state()

        page.on_msg(hear)

    @contextmanager
    def together(self) -> Iterator[None]:
        """The messages sent inside go at its end, as one, and are applied in their order."""
        if self._held is not None or not self._send:
            yield
            return
        held = self._held = list[_Message]()
        try:
            yield
        finally:
            with self._lock:
                self._held = None
                if len(held) == 1:
                    held[0].send(data=held[0].data, buffers=held[0].buffers)
                elif held:
                    parcel = [(one.address, one.data, len(one.buffers)) for one in held]
                    self._send({"parcel": parcel}, [buffer for one in held for buffer in one.buffers])

    def _post(self, address: str, send: Callable[..., None], data: Any, buffers: list[Any] | None = None) -> None:
        with self._lock:
            if self._held is None:
                send(data=data, buffers=buffers)
            else:
                self._held.append(_Message(address, send, data, buffers or []))
