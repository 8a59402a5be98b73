"""The routes that every server gains: the lessons' files behind the login, and whether a silent kernel is only busy."""

from typing import Any

from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler, JupyterHandler
from jupyter_server.utils import url_path_join
from tornado import web
from voila.static_file_handler import AllowListFileHandler

from pgnb._serving import kernels


class Files(JupyterHandler, AllowListFileHandler):
    auth_resource = "contents"

    @property
    def content_security_policy(self) -> str:
        return super().content_security_policy + "; sandbox"  # an SVG may hold a script

    def set_extra_headers(self, path: str) -> None:
        self.set_header("Cache-Control", "private, no-cache")

    @web.authenticated
    @authorized
    async def get(self, path: str, include_body: bool = True) -> None:  # a HEAD request comes here too
        await AllowListFileHandler.get(self, path, include_body)


class Busy(APIHandler):
    auth_resource = "kernels"
    _track_activity = False

    @web.authenticated
    @authorized
    async def get(self, kernel_id: str) -> None:
        manager = self.kernel_manager
        busy = kernel_id in manager and await kernels.is_busy(manager.get_kernel(kernel_id))
        await self.finish({"busy": busy})


def handlers(base_url: str, root: str) -> list[Any]:
    files = {"path": root, "allowlist": [r".*\.(svg|csv|png|jpg|gif)"], "denylist": [r"(.*[/\\])?\..*"]}
    return [
        (url_path_join(base_url, "voila/files/(.*)"), Files, files),
        (url_path_join(base_url, r"pgnb/busy/([\w-]+)"), Busy),
    ]
