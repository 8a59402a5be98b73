"""Opening the user's browser. Jupyter and Voila hand it a hidden file, which a browser from a snap cannot read."""

import atexit
import logging
import sys
import tempfile
import threading
import webbrowser
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

from jupyter_server.utils import url_path_join
from tornado import httputil, ioloop

PAGE_LIFE = 60  # seconds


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


def open_logged_in(server: Any) -> None:
    """By a page in the lessons' folder that only the user can read, and that goes again soon.

    An address that logs in must not be handed over: other users could read it in the browser's command line.
    """
    if sys.platform != "linux" or not server.use_redirect_file:
        type(server).launch_browser(server)
        return
    address = url_path_join(server.connection_url, server.default_url.removeprefix(server.base_url))
    address = escape(httputil.url_concat(address, {"token": server.identity_provider.token}))
    try:
        with tempfile.NamedTemporaryFile(
            "w", dir=server.root_dir, prefix="open-", suffix=".html", delete=False
        ) as file:
            file.write(f'<meta http-equiv="refresh" content="0;url={address}"><a href="{address}">Open JupyterLab</a>')
    except OSError:
        type(server).launch_browser(server)
        return
    remove = partial(Path(file.name).unlink, missing_ok=True)
    atexit.register(remove)
    ioloop.IOLoop.current().call_later(PAGE_LIFE, remove)
    open_browser(Path(file.name).as_uri(), server.browser, server.log)
