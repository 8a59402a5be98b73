"""The workbench: a home page, and each panel when it is first opened."""

import os
from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import parse_qs

import ipywidgets as w
import traitlets

from pgnb import InputError, checks, laboratory, lesson_outline
from pgnb_widgets._course.pages import CourseHome
from pgnb_widgets._export import render
from pgnb_widgets._model.catalogue import BENCH, LABORATORY, PANELS, groups, pages
from pgnb_widgets._model.desk import Desk
from pgnb_widgets._model.drafts import received_drafts, replay
from pgnb_widgets._model.errors import explain
from pgnb_widgets._model.record_field import Record
from pgnb_widgets._panels import panel_class
from pgnb_widgets._ui.basics import Factory, update
from pgnb_widgets._ui.keeper import WorkbenchKeeper, received


def _parts() -> Any:
    return render.environment().get_template("workbench.html").module


class Workbench(w.VBox):
    """`panel` is the key of the open panel, or "" for the home page. Under Voila it starts from ?panel= in the link."""

    panel = traitlets.Unicode()

    def __init__(self, panel: str | None = None) -> None:
        super().__init__(_dom_classes=["pg", "pg-workbench", "pg-waiting"])  # hidden until kept work is back
        make = self._make = Factory()
        self.desk = Desk(lambda key, shelf: panel_class(key).document_type(shelf))
        self.desk.listeners.append(self._keep)
        self._panels: dict[str, Any] = {}
        self._started = False
        self._visit = 0
        self._failures: list[str] = []
        self._notice = make(w.HTML, "failures")
        self._keeper = make(WorkbenchKeeper, "keeper", pages=list(pages()))
        self._keeper.listeners.append(self._message)
        self._top = (
            make(w.HTML, "hidden", value=render.style() + f"<style>{render.static('workbench.css')}</style>"),
            make(w.HTML, "nav", value=_parts().navigation(pages(), groups())),
            self._keeper,
            self._notice,
        )
        if panel is None:
            self._open(parse_qs(os.environ.get("QUERY_STRING", "")).get("panel", [""])[0])
        else:
            self.panel = panel
        self._draw()
        self.observe(self._draw, "panel")

    def __repr__(self) -> str:
        return "Workbench()"

    def show(self, key: str) -> Any:
        """Show a panel, "laboratory" or "bench", and return it."""
        checks.one_of("panel", key, pages())
        self.desk.leave_link(key)  # what is handed to a panel joins the user's own work
        self.panel = key
        return self._panels[key]

    def close(self) -> None:
        if make := self.__dict__.pop("_make", None):
            make.close()
        super().close()

    @traitlets.validate("panel")
    def _known(self, proposal: Any) -> str:
        checks.one_of("panel", proposal["value"], ("", *pages()))
        return proposal["value"]

    def _open(self, key: str) -> None:
        if key not in ("", *pages()):
            self._failures.append(f"There is no panel “{key[:40]}”. Choose one below.")
        self.panel = key if key in pages() else ""

    def _keep(self, key: str, edited: bool) -> None:
        if self._started:
            self._keeper.keep(key, self.desk.keepables[key].kept(), edited=edited, linked=key in self.desk.links)
            self._say_place()

    def _say_place(self) -> None:
        link = self.desk.links.get(self.panel)
        update(self._keeper, address=self.panel, link=link.fragment if link else "", visit=self._visit)

    def _message(self, content: dict[str, Any]) -> None:
        if self._started:
            self._notice.value = ""
        try:
            self._act(content)
        except Exception as error:
            self._failures.append(explain(error))
        self._tell()
        self._visit = content.get("visit", self._visit)
        self._say_place()
        self.remove_class("pg-waiting")

    def _act(self, content: dict[str, Any]) -> None:
        if "hello" in content:
            work = content["hello"]
            if self._started:  # JupyterLab was reloaded, and this kernel has the work itself
                work = {key: entry for key, entry in work.items() if entry.get("inTab")}
            else:
                self._started = True
                self.desk.resume(received(work))
            self._take_drafts(work)
        if "reopen" in content:
            self._reopen(content["reopen"])
        if "afresh" in content:
            self.desk.leave_links()
            self._keeper.send({"afresh": True})  # first, so that a reload brings back what the page then shows
            self.desk.start_afresh()
        if "adopt" in content:
            self.desk.adopt_link(str(content["adopt"]))
        if "visit" in content:
            self._follow_address(str(content["open"]), str(content["link"]), moved="hello" not in content)
        elif "open" in content:
            self._open(str(content["open"]))

    def _reopen(self, work: dict[str, Any]) -> None:
        keys = [key for key in work if key in pages()]
        for key in keys:
            self.desk.leave_link(key)
        self._keeper.fork({key: work[key].get("line", []) for key in keys})
        self.desk.reopen(received(work), examples=[key for key in keys if not work[key].get("state")])
        self._take_drafts(work)
        if keys and self.panel not in keys:
            self.panel = next((key for key in keys if key != LABORATORY), LABORATORY)

    def _take_drafts(self, work: dict[str, Any]) -> None:
        """Enter what had not reached the kernel when this work was stored. Records come first: panels pick them."""
        for key in sorted(work.keys() & pages().keys(), key=lambda key: key != LABORATORY):
            if drafts := received_drafts(work[key]):
                take = self._page(key).take_draft
                if key in self.desk.unopened:
                    self._keeper.fork({key: []})
                    untaken = [draft.words for draft in drafts]
                else:
                    untaken = replay(drafts, take)
                self._keeper.tell_of(drafts, untaken, f"{pages()[key].title}. ")
                self._keep(key, False)  # now without them

    def _follow_address(self, key: str, fragment: str, *, moved: bool) -> None:
        """Show what the address says: a link's work, or else the user's own."""
        if fragment:
            try:
                self.panel = self.desk.open_link(fragment)
                return
            except InputError as error:
                self._failures.append(f"{error} This page does not show the link's work.")
        self.desk.leave_link(key)
        if moved:
            self._open(key)

    def _tell(self) -> None:
        unopened = self.desk.unopened
        if unopened:
            self._keeper.fork(dict.fromkeys(unopened, ()))  # so that it is not written over
        if unopened or self._failures:
            self._notice.value = render.part("banner", [*unopened.values(), *self._failures], [])
        unopened.clear()
        self._failures.clear()

    def _page(self, key: str) -> Any:
        if key not in self._panels:
            self._panels[key] = self._make.own(self._build(key))
        return self._panels[key]

    def _build(self, key: str) -> Any:
        if not key:
            welcome = self._make(w.HTML, "home", value=_parts().welcome(lesson_outline()[0].key))
            tiles = self._make(w.HTML, "home", value=_parts().tiles(pages(), groups()))
            return self._make(w.VBox, children=[welcome, self._make.own(CourseHome()), tiles])
        if key == LABORATORY:
            from pgnb_widgets._laboratory.page import Laboratory

            return Laboratory(_within=(self.desk, self._uses))
        if key == BENCH:
            from pgnb_widgets._bench.page import VirtualBench

            return VirtualBench(_work=self.desk.bench())
        panel = panel_class(key)(self.desk.document(key))
        panel.visit = self.show
        return panel

    def _uses(self, kind: type[laboratory.Record]) -> dict[str, Callable[[laboratory.Record], None]]:
        """Each place where a panel picks a record of this kind."""
        found: dict[str, Callable[[laboratory.Record], None]] = {}
        for key, entry in PANELS.items():
            fields = panel_class(key).document_type.fields.values()
            picks = [item for item in fields if isinstance(item, Record) and item.kind is kind]
            for item in picks:
                found[entry.title + f": {item.title}" * (len(picks) > 1)] = partial(self._use, key, item.name)
        return found

    def _use(self, key: str, name: str, record: laboratory.Record) -> None:
        self.desk.leave_link(key)
        self.desk.document(key).set(name, record)
        self.show(key)

    def _draw(self, change: object = None) -> None:
        key = self.panel
        if change:
            self._notice.value = ""
        page = self._page(key)
        self._tell()
        self._say_place()
        self.children = (*self._top, page)
