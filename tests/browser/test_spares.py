"""The app's spare kernels: used, few, never shared and never left behind."""

import re
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit
from urllib.request import urlopen

import psutil
import pytest

from tests.browser import harness


def visit(server):
    with urlopen(f"{server.url}/?panel=gap", timeout=120) as reply:
        page = reply.read().decode()
    assert "widget-view" in page
    return re.search(r'"kernelId": "([\w-]+)"', page)[1]


def spares(server):
    harness.until(lambda: len(server.kernels()) == 2)
    return server.kernels()


def test_visitors_get_the_spares_and_share_none():
    with harness.serve_app() as server, ThreadPoolExecutor(3) as threads:
        waiting = [" ".join(kernel.cmdline()) for kernel in spares(server)]
        given = set(threads.map(visit, [server] * 3))
        assert len(given) == 3
        assert any(key in command for key in given for command in waiting)


def test_a_dead_spare_is_passed_over_and_an_early_leaver_leaks_nothing():
    with harness.serve_app() as server:
        first, second = sorted(spares(server), key=lambda kernel: kernel.create_time())
        first.kill()
        address = urlsplit(server.url)
        for _ in range(2):
            with socket.create_connection((address.hostname, address.port)) as visitor:
                visitor.sendall(b"GET /voila/render/workbench.ipynb HTTP/1.1\r\nHost: localhost\r\n\r\n")
                assert visitor.recv(12) == b"HTTP/1.1 200"
        harness.until(lambda: not second.is_running(), 45)
        harness.until(lambda: len(server.kernels()) <= 2, 20)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_stopping_the_server_stops_a_spare_that_is_still_starting(stop):
    with harness.serve_app() as server:
        started = harness.until(server.kernels)
        server.process.send_signal(stop)
        assert psutil.wait_procs([server.process, *started], timeout=20)[1] == []
