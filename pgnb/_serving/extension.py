"""The Jupyter server extension. Installing pgnb lists it; it acts only where `configure_server` was called."""

import os
from typing import Any

from traitlets.config.loader import LazyConfigValue


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _is_wanted(server: Any) -> bool:
    return bool(server.config.Pgnb.get("configured"))


def add_xsrf_cookie(config: Any) -> None:
    """Without the cookie, the page's request to shut its kernel down is refused, and each visit leaks one."""
    earlier = config.VoilaConfiguration.get("prelaunch_hook")

    def hook(req: Any, notebook: Any, cwd: str) -> Any:
        req.xsrf_token  # noqa: B018
        return earlier(req, notebook=notebook, cwd=cwd) if earlier else None

    config.VoilaConfiguration.prelaunch_hook = hook


def _link_jupyter_server_extension(server: Any) -> None:
    """Runs when all settings have been read, and before any extension loads."""
    if not _is_wanted(server):
        return
    from pgnb._serving import machine

    machine.use_standard_file_types()
    machine.prefer_own_jupyter_files()
    add_xsrf_cookie(server.config)
    # An administrator's `tornado_settings.update(...)` leaves a placeholder, on which JupyterHub's extension fails.
    if isinstance(server.config.ServerApp.get("tornado_settings"), LazyConfigValue):
        server.config.ServerApp.tornado_settings = dict(server.tornado_settings)


def _load_jupyter_server_extension(server: Any) -> None:
    """Extensions load in alphabetical order, and the first route that matches is taken: ours, before Voila's."""
    if not _is_wanted(server):
        return
    from pgnb._serving import routes

    server.web_app.add_handlers(".*$", routes.handlers(server.base_url, os.path.expanduser(server.root_dir)))
    # Not through `tornado_settings`, where one settings file's dictionary replaces another's.
    for name in ("mathjax_url", "mathjax_config"):
        server.web_app.settings.setdefault(name, "null")
