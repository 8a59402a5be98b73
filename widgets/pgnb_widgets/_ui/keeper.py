"""Keeping a page's work in the browser. static/keeper.js is the other half."""

from collections.abc import Callable, Mapping
from itertools import count
from typing import Any
from uuid import uuid4

import anywidget
import traitlets

from pgnb import InputError
from pgnb_widgets._model.drafts import Draft, received_drafts, replay
from pgnb_widgets._model.errors import log
from pgnb_widgets._model.sharing import Keepable, Kept, storage_scope
from pgnb_widgets._ui.browser import script

_COMMON = ("elements.js", "address.js", "refusal.js", "storage.js", "reminders.js", "drafts.js", "ahead.js")
_places = count()


def received(work: Any) -> dict[str, Kept]:
    """The work in a message from the browser. An entry with no state has only drafts, typed over the example."""
    entries = work.items() if isinstance(work, Mapping) else ()
    return {
        str(key): Kept(str(entry.get("state")), str(entry.get("tables") or ""))
        for key, entry in entries
        if entry.get("state") != ""
    }


class Keeper(anywidget.AnyWidget):
    """The browser says "hello" with the work that it holds, and stores what `keep` sends.

    `scope` sets apart the users of one hub. This one keeps the part named `place` of a page, while its tab is open.
    """

    _esm = script(*_COMMON, "keeper.js")
    scope = traitlets.Unicode().tag(sync=True)
    place = traitlets.Unicode().tag(sync=True)
    instance = traitlets.Unicode().tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        super().__init__(scope=storage_scope(), instance=uuid4().hex, **traits)
        self._sent: dict[str, str | None] = {}
        self.listeners: list[Callable[[dict[str, Any]], None]] = []
        self.on_msg(self._message)

    def _message(self, _: Any, content: dict[str, Any], __: Any) -> None:
        if "sync" in content:  # all that the browser sent before this has been answered
            self.send({"synced": content["sync"]})
            return
        if "hello" in content:  # from a new page, if JupyterLab was reloaded
            self._sent.clear()
        for listener in self.listeners:
            listener(content)

    def keep(self, key: str, kept: Kept, *, edited: bool, linked: bool = False) -> None:
        """Say what a panel shows. The browser stores it, unless it is a link's work."""
        message: dict[str, Any] = {"keep": key, "state": kept.state, "summary": kept.summary}
        message |= {"edited": edited, "linked": linked}
        if key not in self._sent or self._sent[key] is not kept.tables:
            self._sent[key] = message["tables"] = kept.tables
        self.send(message)

    def tell_of(self, drafts: list[Draft], untaken: list[str], where: str = "") -> None:
        """Name the last drafts, which were not taken, and any before them that was still being typed."""
        unfinished = [draft.words for draft in drafts[: len(drafts) - len(untaken)] if draft.unfinished]
        for kind, lines in (("unfinished", unfinished), ("untaken", untaken)):
            if lines:
                self.send({"remind": kind, "lines": [where + words for words in lines]})


class WorkbenchKeeper(Keeper):
    """Keeps the work of all `pages` beyond the tab's life, and looks after the address, as static/links.js says."""

    _esm = script(*_COMMON, "connection.js", "navigation.js", "links.js", "earlier.js", "keeper.js")
    pages = traitlets.List(traitlets.Unicode()).tag(sync=True)
    address = traitlets.Unicode().tag(sync=True)
    link = traitlets.Unicode().tag(sync=True)
    visit = traitlets.Int().tag(sync=True)

    def fork(self, lines: Mapping[str, Any]) -> None:
        """These panels turn to other work, to be stored beside what they had. Each has the browser's `line` for it."""
        self.send({"fork": dict(lines)})


def keep_in_tab(
    make: Callable[..., Any],
    name: str,
    work: Keepable,
    take: Callable[[Draft], None],
    place: str = "",
    beneath: Callable[[str], Keepable] | None = None,
) -> tuple[Keeper, Callable[..., None]]:
    """A keeper for a part of a lesson, and what to call when the part changes. It outlasts a reload under Voila.

    `take` enters a draft. A page's parts are numbered as they are shown, unless one names its own `place`.
    `beneath` opens the panel with a key under this part; a change in that one is told with its key.
    """
    keeper: Keeper = make(Keeper, "keeper", "part-keeper", place=f"{name} {place or next(_places)}")
    started = False

    def work_of(key: str) -> Keepable:
        return beneath(key) if beneath and key != keeper.place else work

    def hello(content: dict[str, Any]) -> None:
        nonlocal started
        if "hello" not in content:
            return
        drafts, entered = received_drafts(content["hello"].get(keeper.place)), True
        for key, kept in received(content["hello"]).items() if not started else ():
            try:
                work_of(key).restore(kept, undoable=True)
            except InputError as error:  # the lesson has changed since
                log.info("Kept work was not opened: %s", error)
                entered = False
        started = not content.get("draftsOnly")
        if drafts:
            keeper.tell_of(drafts, replay(drafts, take) if entered else [draft.words for draft in drafts])
            keeper.keep(keeper.place, work.kept() if started else Kept(""), edited=False)  # now without them

    def changed(edited: bool, key: str = keeper.place) -> None:
        if started:
            keeper.keep(key, work_of(key).kept(), edited=edited)

    keeper.listeners.append(hello)
    return keeper, changed
