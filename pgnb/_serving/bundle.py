"""The many small scripts that every page needs, as one: a hundred requests took most of the time to the first plot.

They are webpack chunks, which only register themselves. One that is not listed, as after an upgrade, is fetched in the
usual way. `python -m tools.list_chunks` writes the list.
"""

import gzip
import hashlib
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path

from tornado import web


def gather(static: Sequence[str], extensions: Sequence[str]) -> bytes:
    """Each line of the list is a chunk's number, after its extension's name if it is not Voila's own."""
    parts = []
    for line in (files(__package__) / "chunks.txt").read_text(encoding="utf-8").split():
        extension, _, chunk = line.rpartition("/")
        folders = [Path(one, extension, "static") for one in extensions] if extension else map(Path, static)
        found = next((list(folder.glob(f"{chunk}.*js")) for folder in folders if any(folder.glob("*.js"))), [])
        if len(found) == 1:
            parts.append(b"(() => {\n" + found[0].read_bytes().replace(b"//# sourceMappingURL", b"//") + b"\n})();\n")
    return b"".join(parts)


def packed(content: bytes) -> bytes:
    """Small enough to leave the server at once, before it is busy with the page."""
    return gzip.compress(content, 1, mtime=0)


def address(content: bytes) -> str:
    return f"/pgnb/scripts.{hashlib.sha256(content).hexdigest()[:16]}.js"


class Bundle(web.RequestHandler):
    """Sends what `packed` gave. Every browser takes gzip."""

    def initialize(self, content: bytes) -> None:
        self._content = content

    def compute_etag(self) -> None:
        """The address holds a hash of the content."""

    def get(self) -> None:
        self.set_header("Content-Type", "text/javascript; charset=utf-8")
        self.set_header("Cache-Control", "max-age=31536000, immutable")
        self.set_header("Content-Encoding", "gzip")
        self.write(self._content)
