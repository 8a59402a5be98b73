"""Voila as `pgnb app` runs it."""

import re
import signal
from typing import Any

import jinja2
from tornado import ioloop, routing, web
from voila import notebook_renderer
from voila.app import Voila
from voila.exporter import VoilaExporter
from voila.tornado.handler import TornadoVoilaHandler
from voila.tornado.kernel_websocket_handler import VoilaKernelWebsocketHandler
from voila.utils import get_voila_labextensions_path

from pgnb._serving import bundle, configure_server, extension, kernels, machine, opening, routes


class ForeignHost(routing.Matcher):
    """A web site that points its own name at 127.0.0.1 could otherwise use this server, which has no login."""

    def match(self, request: Any) -> dict[str, Any] | None:
        return None if re.fullmatch(r"(localhost|127\.0\.0\.1|\[::1\])(:\d+)?", request.host.lower()) else {}


class Page(TornadoVoilaHandler):
    """Stops the kernel of a visitor who left before the page was whole, and so could not stop it."""

    _left = False

    def on_connection_close(self) -> None:
        self._left = True

    async def get(self, path: str | None = None) -> None:
        kernels.taken.set("")
        await super().get(path)
        if self._left and kernels.taken.get() in self.kernel_manager:
            await self.kernel_manager.shutdown_kernel(kernels.taken.get(), now=True)


class Socket(VoilaKernelWebsocketHandler):
    """Sends each message at once. TCP would hold the last of an answer back until the first was acknowledged."""

    async def open(self, *arguments: Any, **keywords: Any) -> None:
        self.set_nodelay(True)
        await super().open(*arguments, **keywords)


class Exporter(VoilaExporter):
    """Keeps the compiled templates. Compiling them for each page took most of the server's time."""

    scripts = ""  # the address of the bundle

    def _create_environment(self) -> jinja2.Environment:
        environment = super()._create_environment()
        environment.bytecode_cache = jinja2.FileSystemBytecodeCache(pattern="pgnb-%s.cache")
        environment.globals["pgnb_scripts"] = self.scripts
        return environment


class App(Voila):
    def initialize(self, argv: list[str] | None = None) -> None:
        machine.use_standard_file_types()
        machine.prefer_own_jupyter_files()
        super().initialize(argv)

    def load_config_file(self, *arguments: Any, **keywords: Any) -> None:
        """The user's settings for other dashboards hold, but for those that the pages depend on."""
        super().load_config_file(*arguments, **keywords)
        configure_server(self.config)
        extension.add_xsrf_cookie(self.config)
        self.config.VoilaConfiguration.update(
            kernel_spec_manager_class=machine.OwnPython, preheat_kernel=False, progressive_rendering=False
        )
        self.config.OwnPython.allowed_kernelspecs = {"python3"}  # also for a lesson that was saved with another

    def launch_browser(self) -> None:
        opening.open_browser(self.connection_url, self.browser, self.log)

    def init_settings(self) -> dict[str, Any]:
        self.voila_configuration.multi_kernel_manager_class = kernels.Pool
        notebook_renderer.VoilaExporter = Exporter  # Voila has no setting for it
        # Python's KeyboardInterrupt can land inside the start of a spare kernel, and leave both processes running.
        signal.signal(signal.SIGINT, self._handle_signal_stop)
        settings = super().init_settings()
        ioloop.IOLoop.current().add_callback(self.kernel_manager.refill, 0)
        # The extensions' files have their contents' hash in their names.
        return settings | {"allow_remote_access": False, "static_immutable_cache": ["/voila/labextensions/"]}

    def init_handlers(self) -> list[Any]:
        ours = {TornadoVoilaHandler: Page, VoilaKernelWebsocketHandler: Socket}
        voila = [(path, ours.get(kind, kind), *rest) for path, kind, *rest in super().init_handlers()]
        scripts = bundle.packed(bundle.gather(self.static_paths, get_voila_labextensions_path()))
        Exporter.scripts = bundle.address(scripts)
        return [
            (ForeignHost(), web.ErrorHandler, {"status_code": 403}),
            ("/(?:voila/tree.*)?", web.RedirectHandler, {"url": "/voila/render/workbench.ipynb", "permanent": False}),
            (re.escape(Exporter.scripts), bundle.Bundle, {"content": scripts}),
            *routes.handlers("/", self.root_dir),
            *voila,
        ]
