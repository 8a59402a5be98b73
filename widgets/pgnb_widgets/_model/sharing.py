"""A document in short form, for a link and for the browser's storage. docs/saving.md describes both."""

import json
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from pgnb import InputError, stored
from pgnb_widgets._model import saved
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.fields import Field
from pgnb_widgets._model.inputs import State
from pgnb_widgets._model.rows import Rows

LINK_VERSION = 1
MOST_LINK = 7000  # characters; a launch link passes through servers that take about 8000
MOST_UNPACKED_LINK = 500_000
MOST_KEPT = 5_000_000  # characters: what browsers give to one site
MOST_UNPACKED_KEPT = 50_000_000
_LESSON_FOLDERS = ("", "notebooks", "pgnb-lessons")  # where the docs have the lessons copied
_COMPACT: dict[str, Any] = {"separators": (",", ":"), "allow_nan": False}


def _shorten(document: Document[Any]) -> tuple[dict[str, Any], list[tuple[Field[Any], Any]]]:
    """The saved form with each table replaced by the name of a preset that has it, or by its place in a list."""
    parts: list[tuple[Field[Any], Any]] = []

    def coder(item: Field[Any], value: Any) -> Any:
        if not isinstance(value, Rows):
            return saved.encode(item, value)
        for name, preset in document.presets.items():
            if preset.inputs[item.name] is value:
                return {"preset": name}
        place = next((i for i, (_, known) in enumerate(parts) if known is value), len(parts))
        parts[place : place + 1] = [(item, value)]
        return {"table": place}

    return saved.to_data(document, coder), parts


def _lengthen(document: Document[Any], short: Any, parts: Any) -> State:
    def coder(item: Field[Any], value: Any) -> Any:
        if not isinstance(item.default, Rows):
            return saved.decode(item, value)
        try:
            if "preset" in value:
                return document.presets[value["preset"]].inputs[item.name]
            return item.from_json(parts[value["table"]])
        except (LookupError, TypeError):
            raise InputError(f"the table “{item.name}” is missing.") from None

    return saved.from_data(document, short, coder)


def to_link(document: Document[Any]) -> str:
    """The fragment of a link that opens the document, without its "#"; or "" if it would be too long."""
    short, parts = _shorten(document)
    if sum(rows.size for _, rows in parts) > MOST_UNPACKED_LINK / 4:
        return ""
    return pack_link(document.key, {"state": short, "tables": [item.to_json(rows) for item, rows in parts]})


def pack_link(key: str, content: Mapping[str, Any]) -> str:
    text = json.dumps(content, **_COMPACT)
    fragment = f"pgnb{LINK_VERSION}={key}.{stored.pack(text)}"
    return fragment if len(text) <= MOST_UNPACKED_LINK and len(fragment) <= MOST_LINK else ""


def linked_state(document: Document[Any], content: Mapping[str, Any]) -> State:
    return _lengthen(document, content.get("state"), content.get("tables"))


def open_link(fragment: str, open_in: Callable[[str, Mapping[str, Any]], None]) -> str:
    """Hand a link's key and content to `open_in`, and return the key."""
    name, _, rest = fragment.partition("=")
    if name != f"pgnb{LINK_VERSION}":
        raise InputError("The link is damaged, or comes from a newer pgnb.")
    if len(fragment) > MOST_LINK:
        raise InputError(f"The link has {len(fragment)} characters; the limit is {MOST_LINK}.")
    key, _, packed = rest.partition(".")
    try:
        content = stored.parse(stored.unpack(packed, most=MOST_UNPACKED_LINK, what="link"), what="link")
        open_in(key, content if isinstance(content, Mapping) else {})
    except InputError as error:
        raise InputError(str(error).replace("The file", "The link")) from None
    return key


def storage_scope() -> str:
    """What sets apart, in one browser, the users of one hub. On Binder a user's name lasts only one visit."""
    return "" if launcher() else os.environ.get("JUPYTERHUB_USER", "")


def launcher() -> str:
    """On Binder, the lasting address that starts this repository; a page's own is private and short-lived."""
    host, request = os.environ.get("BINDER_LAUNCH_HOST"), os.environ.get("BINDER_PERSISTENT_REQUEST")
    return f"{host.rstrip('/')}/{request.lstrip('/')}" if host and request else ""


def workbench() -> str:
    """The way from this notebook's folder to the nearest workbench.ipynb, which a link opens; or "" with none near."""
    notebook = Path(os.environ.get("JPY_SESSION_NAME", ""))  # a script may have left the notebook's folder
    here = notebook.parent if notebook.is_absolute() and notebook.is_file() else Path.cwd()
    for up, folder in enumerate((here, *here.parents)):
        for inner in _LESSON_FOLDERS:
            if os.path.isfile(folder / inner / "workbench.ipynb"):
                return Path(*[".."] * up, inner, "workbench.ipynb").as_posix()
    return ""


class Kept(NamedTuple):
    """Work as the browser stores it. `tables` is the large part, which seldom changes; None if it is too large."""

    state: str
    tables: str | None = ""
    summary: str = ""


class Keepable(Protocol):
    def kept(self) -> Kept: ...

    def restore(self, kept: Kept, *, undoable: bool) -> None: ...


class KeptPanel:
    """A document as the browser stores it."""

    def __init__(self, document: Document[Any]) -> None:
        self.document = document
        self._parts: list[Rows] = []
        self._packed: str | None = ""

    def kept(self) -> Kept:
        document = self.document
        short, parts = _shorten(document)
        if list(map(id, self._parts)) != [id(rows) for _, rows in parts]:
            self._parts, self._packed = [rows for _, rows in parts], None
            if sum(rows.size * len(rows) for rows in self._parts) < MOST_KEPT / 4:
                text = json.dumps([item.to_json(rows) for item, rows in parts], **_COMPACT)
                packed = stored.pack(text) if len(text) <= MOST_UNPACKED_KEPT else None
                self._packed = packed if packed and len(packed) < MOST_KEPT else None
        result = document.case.headline.outcome.statement().replace("_", "") if document.case else "no result yet"
        whose = document.value("subject")[:60] or document.preset_shown or "your data"
        return Kept(json.dumps(short, **_COMPACT), self._packed, f"{document.title} ({whose}): {result}")

    def restore(self, kept: Kept, *, undoable: bool) -> None:
        text = stored.unpack(kept.tables, most=MOST_UNPACKED_KEPT, what="saved panel") if kept.tables else "[]"
        short, parts = (stored.parse(part, what="saved panel") for part in (kept.state, text))
        self.document.open(_lengthen(self.document, short, parts), undoable=undoable)
