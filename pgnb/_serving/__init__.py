"""The servers' settings, for `pgnb app`, `pgnb lab`, Binder and JupyterHub."""

import os
import sys
from functools import partial
from pathlib import Path
from typing import Any


def configure_server(config: Any) -> Any:
    """Fill in a traitlets configuration, so that Voila needs no network, leaks no kernels and keeps to the login."""
    config.VoilaConfiguration.template = "pgnb"
    # A server that is busy with other pages reads a cell's output late. By default it drops what takes over 4 s.
    config.VoilaExecutor.iopub_timeout = 300
    # Voila's own route for files asks for no login, so it gets nothing to serve, and ours stands before it.
    config.VoilaConfiguration.file_allowlist = []
    config.ServerApp.jpserver_extensions.update({"pgnb._serving.extension": True})
    config.Pgnb.configured = True  # the extension adds the rest to what all the settings files give
    return config


def _leave_current_folder() -> None:
    """Voila runs any voila.py that lies in the current folder, and `python -m` imports from there."""
    if Path(sys.path[0]).resolve() == Path.cwd().resolve():
        del sys.path[0]
    os.chdir(Path(__file__).parent)


def serve_app(folder: str, port: int, browser: bool) -> None:
    _leave_current_folder()
    from pgnb._serving.app import App

    os.environ["PYTHONSAFEPATH"] = "1"  # nor do the kernels import from their folder
    options = [folder, "--Voila.ip=127.0.0.1", f"--port={port}", *["--no-browser"] * (not browser)]
    App.launch_instance(options)


def serve_lab(folder: str, port: int, browser: bool) -> None:
    _leave_current_folder()
    from jupyterlab.labapp import LabApp
    from traitlets.config import Config

    from pgnb._serving import machine, opening

    options = [f"--ServerApp.root_dir={folder}", "--ip=127.0.0.1", f"--port={port}", *["--no-browser"] * (not browser)]
    config = configure_server(Config())
    config.ServerApp.allow_root = True  # as in a container; it listens on loopback only, behind Jupyter's token
    config.ServerApp.kernel_spec_manager_class = machine.OwnPython
    server = LabApp.initialize_server(options, config=config)  # launch_instance would drop the configuration
    server.launch_browser = partial(opening.open_logged_in, server)
    server.start()
