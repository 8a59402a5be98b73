"""The line between a page and its kernel, which a test can slow, silence or cut. The server is the real one."""

import contextlib
import re


class Line:
    def __init__(self, page):
        self._page, self._sockets, self._held, self._silent = page, [], None, False
        page.route_web_socket(re.compile("/channels"), self._connect)

    def _connect(self, socket):
        server = socket.connect_to_server()
        self._sockets, self._silent = [socket], False  # a page that is loaded again has a good line

        def up(message):
            if not self._silent and socket in self._sockets:
                server.send(message)

        def down(message):
            if self._held is not None:
                self._held.append((socket, message))
            elif not self._silent:
                socket.send(message)

        socket.on_message(up)
        server.on_message(down)

    @contextlib.contextmanager
    def late(self):
        """What the kernel says inside reaches the page at the end."""
        self._held = []
        yield
        while self._held:
            socket, message = self._held.pop(0)
            socket.send(message)
        self._held = None

    def silence(self):
        """Nothing passes and nothing says so, as when a cable is pulled, until the page is loaded again."""
        self._silent = True

    def cut(self):
        self._sockets.pop().close()
