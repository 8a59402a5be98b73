"""Keeping a page's work in the browser. static/keeper.js is the other half."""

import os
from collections.abc import Callable, Mapping
from itertools import count
from typing import Any

import anywidget
import traitlets

from pgnb import InputError
from pgnb_widgets._model.errors import log
from pgnb_widgets._model.sharing import Keepable, Kept, launcher
from pgnb_widgets._ui.browser import script

_places = count()


def received(work: Any) -> dict[str, Kept]:
    """The work in a message from the browser."""
    entries = work.items() if isinstance(work, Mapping) else ()
    return {str(key): Kept(str(entry.get("state")), str(entry.get("tables") or "")) for key, entry in entries}


class Keeper(anywidget.AnyWidget):
    """The browser says "hello" with the work that it holds, and stores what `keep` sends.

    `scope` sets apart the users of one hub. With `desk`, this is the workbench's: it keeps work beyond the tab's life,
    and looks after the address, as static/links.js says. Otherwise it keeps the part named `place` of a page.
    """

    _esm = script("elements.js", "address.js", "connection.js", "storage.js", "navigation.js", "links.js", "keeper.js")
    scope = traitlets.Unicode().tag(sync=True)
    desk = traitlets.Bool(False).tag(sync=True)
    place = traitlets.Unicode().tag(sync=True)
    address = traitlets.Unicode().tag(sync=True)
    link = traitlets.Unicode().tag(sync=True)
    visit = traitlets.Int().tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        super().__init__(scope="" if launcher() else os.environ.get("JUPYTERHUB_USER", ""), **traits)
        self._sent: dict[str, str | None] = {}
        self.on_msg(self._message)

    def _message(self, _: Any, content: dict[str, Any], __: Any) -> None:
        if "hello" in content:  # from a new page, if JupyterLab was reloaded
            self._sent.clear()

    def keep(self, key: str, kept: Kept, *, edited: bool, linked: bool = False) -> None:
        """Say what a panel shows. The browser stores it, unless it is a link's work."""
        message: dict[str, Any] = {"keep": key, "state": kept.state, "summary": kept.summary, "edited": edited}
        message["linked"] = linked
        if key not in self._sent or self._sent[key] is not kept.tables:
            self._sent[key] = message["tables"] = kept.tables
        self.send(message)


def keep_in_tab(make: Callable[..., Any], name: str, work: Keepable) -> tuple[Keeper, Callable[[bool], None]]:
    """A keeper for a part of a lesson, and what to call when the part changes. It outlasts a reload under Voila."""
    keeper: Keeper = make(Keeper, "hidden", place=f"{name} {next(_places)}")
    started = False

    def hello(_: Any, content: dict[str, Any], __: Any) -> None:
        nonlocal started
        for kept in received(content.get("hello")).values() if not started else ():
            try:
                work.restore(kept, undoable=True)
            except InputError as error:  # the lesson has changed since
                log.info("Kept work was not opened: %s", error)
        started = True

    def changed(edited: bool) -> None:
        if started:
            keeper.keep(keeper.place, work.kept(), edited=edited)

    keeper.on_msg(hello)
    return keeper, changed
