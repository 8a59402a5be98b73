"""Asking a kernel directly, and keeping spare ones ready for `pgnb app`."""

import asyncio
import contextlib
import os
import queue
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from jupyter_client.asynchronous.client import AsyncKernelClient
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from jupyter_server.utils import ApiPath
from traitlets import default

SPARES = 2
WARM_UP = """
import gc, pgnb_widgets
from pgnb_widgets._export import render
for name in pgnb_widgets.__all__:
    if kind := getattr(getattr(pgnb_widgets, name), "document_type", None):
        render.answer(kind())
gc.collect()
gc.freeze()
"""
"""A first answer imports SciPy and compiles the templates. What is frozen costs the garbage collector no more time."""
taken: ContextVar[str] = ContextVar("the kernel of the page that is being served", default="")


async def _answers(stream: Any, seconds: float) -> bool:
    replies: asyncio.Queue[Any] = asyncio.Queue()
    stream.on_recv(replies.put_nowait)
    try:
        return bool(await asyncio.wait_for(replies.get(), seconds))
    except TimeoutError:
        return False
    finally:
        stream.close(linger=0)


async def is_busy(kernel: Any) -> bool:
    """Alive, but at work. The heartbeat answers even while compiled code keeps all of Python's threads waiting."""
    heart = kernel.connect_hb()
    heart.send(b"ping")
    if not await _answers(heart, 2):
        return False
    if kernel.execution_state == "busy":
        return True
    control = kernel.connect_control()
    kernel.session.send(control, "kernel_info_request", {})
    return not await _answers(control, 1)


async def _run(kernel: Any, code: str, seconds: float) -> bool:
    """Run code, leaving no name behind. Tells whether the kernel got through it in time."""
    shell = kernel.connect_shell()
    kernel.session.send(shell, "execute_request", {"code": f"exec({code!r}, {{}})", "silent": True})
    return await _answers(shell, seconds)


class _PromptClient(AsyncKernelClient):
    """For a kernel that is known to be running. The usual client waits a further 0.2 s to discard its output."""

    async def wait_for_ready(self, timeout: float | None = None) -> None:
        async with asyncio.timeout(timeout):
            while True:
                self.kernel_info()
                with contextlib.suppress(queue.Empty):
                    await self.iopub_channel.get_msg(timeout=0.05)
                    return


class Pool(AsyncMappingKernelManager):
    """Hands each page a kernel that has already computed each panel once, if one is spare. None is handed out twice."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._spares: dict[str, asyncio.Task[bool]] = {}
        self._filling: asyncio.Task[None] | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._paused = False

    # A closed page stops its own kernel. Culling catches a browser that crashed, and never touches an open page.
    @default("cull_idle_timeout")
    def _default_timeout(self) -> int:
        return 60

    @default("cull_interval")
    def _default_interval(self) -> int:
        return 10

    def refill(self, delay: float) -> None:
        """Start no kernel for `delay` seconds, which leaves the processor to a page that is loading."""
        self._paused = True
        if self._timer:
            self._timer.cancel()
        self._timer = asyncio.get_running_loop().call_later(delay, self._resume)

    def _resume(self) -> None:
        self._paused = False
        if not self._filling or self._filling.done():
            self._filling = asyncio.create_task(self._fill())

    async def _fill(self) -> None:
        while len(self._spares) < SPARES and not self._paused:
            key = await super().start_kernel(path=ApiPath(""))
            warm = self._spares[key] = asyncio.create_task(_run(self.get_kernel(key), WARM_UP, 30))
            await asyncio.wait([warm])

    async def start_kernel(self, **options: Any) -> str:  # type: ignore[override]
        self.refill(10)
        usual = not options.get("path") and options.get("kernel_name") == self.default_kernel_name
        key = (usual and await self._take(options["env"])) or await super().start_kernel(**options)
        taken.set(key)
        return key

    async def _take(self, environment: dict[str, str]) -> str | None:
        request = {str(name): value for name, value in environment.items() if os.environ.get(name) != value}
        while self._spares:
            key = next(iter(self._spares))
            warm = self._spares.pop(key)
            if key in self:
                kernel: Any = self.get_kernel(key)
                kernel.last_activity = datetime.now(UTC)
                code = f"import os; os.environ.update({request!r})"
                if await kernel.is_alive() and await warm and await _run(kernel, code, 5):
                    kernel.client_factory = _PromptClient
                    return key
                await self.shutdown_kernel(key, now=True)
        return None

    def notify_connect(self, kernel_id: str) -> None:
        super().notify_connect(kernel_id)
        self.refill(2)

    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        if kernel_id not in self._spares:
            await super().cull_kernel_if_idle(kernel_id)

    async def shutdown_all(self, now: bool = False) -> None:  # type: ignore[override]
        self.refill(3600)
        await super().shutdown_all(now=True)  # they hold nothing to save, and one that is starting would not listen
