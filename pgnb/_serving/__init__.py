"""The servers' settings, for `pgnb app`, `pgnb lab`, Binder and JupyterHub."""

import os
import sys
from pathlib import Path
from typing import Any


def _set_xsrf_cookie(req: Any, notebook: Any, cwd: str) -> None:
    """Without the cookie, the page's request to shut its kernel down is refused, and each visit leaks one."""
    req.xsrf_token  # noqa: B018


def configure_server(config: Any) -> Any:
    """Fill in a traitlets configuration, so that Voila needs no network, leaks no kernels and keeps to the login."""
    config.VoilaConfiguration.template = "pgnb"
    config.VoilaConfiguration.prelaunch_hook = _set_xsrf_cookie
    # A server that is busy with other pages reads a cell's output late. By default it drops what takes over 4 s.
    config.VoilaExecutor.iopub_timeout = 300
    # Voila's own route for files asks for no login, so it gets nothing to serve, and ours stands before it.
    config.VoilaConfiguration.file_allowlist = []
    config.ServerApp.jpserver_extensions.update({"pgnb._serving.routes": True})
    config.ServerApp.tornado_settings.update({"mathjax_url": "null", "mathjax_config": "null"})
    return config


def _leave_current_folder() -> None:
    """Voila runs any voila.py that lies in the current folder, and `python -m` imports from there."""
    if Path(sys.path[0]).resolve() == Path.cwd().resolve():
        del sys.path[0]
    os.chdir(Path(__file__).parent)


def serve_app(folder: str, port: int, browser: bool) -> None:
    _leave_current_folder()
    from traitlets.config import Config

    from pgnb._serving.app import App

    os.environ["PYTHONSAFEPATH"] = "1"  # nor do the kernels import from their folder
    options = [folder, "--Voila.ip=127.0.0.1", f"--port={port}", *["--no-browser"] * (not browser)]
    App.launch_instance(options, config=configure_server(Config()))


def serve_lab(folder: str, port: int, browser: bool) -> None:
    _leave_current_folder()
    from jupyterlab.labapp import LabApp
    from traitlets.config import Config

    options = [f"--ServerApp.root_dir={folder}", "--ip=127.0.0.1", f"--port={port}", *["--no-browser"] * (not browser)]
    config = configure_server(Config())
    config.ServerApp.allow_root = True  # as in a container; it listens on loopback only, behind Jupyter's token
    LabApp.initialize_server(options, config=config).start()  # launch_instance would drop the configuration
