"""Opening the user's browser at an address. Jupyter and Voila hand it a file, which a confined one cannot read."""

import logging
import secrets
import threading
import time
import webbrowser
from typing import Any

from jupyter_server.utils import url_path_join
from tornado import httputil, ioloop, web

TICKET_LIFE = 120  # seconds


def open_browser(url: str, name: str, log: logging.Logger) -> None:
    """Once the server runs. `name` is the browser in the user's settings, if any."""

    def launch() -> None:
        try:
            opened = webbrowser.get(name or None).open(url, new=2)
        except webbrowser.Error:
            opened = False
        if not opened:
            log.warning("No browser could be opened. Copy the server's address into one.")

    ioloop.IOLoop.current().add_callback(threading.Thread(target=launch, daemon=True).start)


class Ticket(web.RequestHandler):
    """Adds the token for its first visitor alone: other users can read the address in the browser's command line."""

    def initialize(self, page: str, unused: list[str], expiry: float) -> None:
        self._page, self._unused, self._expiry = page, unused, expiry

    def get(self) -> None:
        token = self._unused.pop() if self._unused and time.monotonic() < self._expiry else ""
        self.set_header("Cache-Control", "no-store")
        self.redirect(httputil.url_concat(self._page, {"token": token} if token else None))


def open_logged_in(server: Any) -> None:
    path = f"pgnb/open/{secrets.token_hex(16)}"
    ticket = {
        "page": server.default_url,
        "unused": [server.identity_provider.token],
        "expiry": time.monotonic() + TICKET_LIFE,
    }
    server.web_app.add_handlers(".*$", [(url_path_join(server.base_url, path), Ticket, ticket)])
    open_browser(url_path_join(server.connection_url, path), server.browser, server.log)
