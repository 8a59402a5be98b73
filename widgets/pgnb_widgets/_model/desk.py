"""All the work of one workbench: the laboratory's records, and a document for each panel."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from pgnb import InputError, checks
from pgnb.laboratory import Laboratory
from pgnb_widgets._model import saved, sharing
from pgnb_widgets._model.bench_work import BenchWork
from pgnb_widgets._model.catalogue import BENCH, LABORATORY, PANELS, pages
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.sharing import Keepable, Kept, KeptPanel
from pgnb_widgets._model.shelf import Shelf, read


class KeptShelf:
    """The records as the browser stores them."""

    def __init__(self, shelf: Shelf) -> None:
        self.shelf = shelf

    def kept(self) -> Kept:
        names = ", ".join(record.name or "unnamed" for record in self.shelf.laboratory.records)
        return Kept(self.shelf.laboratory.to_json(), "", f"Laboratory: {names[:120] or 'no records'}")

    def restore(self, kept: Kept, *, undoable: bool) -> None:
        (self.shelf.change if undoable else self.shelf.restore)(Laboratory.from_json(kept.state))


class OwnPanel:
    """A panel's work and its undo history, while a link is shown in their place."""

    def __init__(self, document: Document[Any]) -> None:
        self._document, self._state, self._history = document, document.state, document.history.copy()

    def put_back(self) -> None:
        self._document.history = self._history
        self._document.open(self._state, undoable=False)

    def to_data(self) -> dict[str, Any]:
        return saved.to_data(self._document, state=self._state)


class OwnBench:
    """The same for the bench."""

    def __init__(self, work: BenchWork) -> None:
        self._work, self._copy, self._replaced = work, work.copy(), work.replaced

    def put_back(self) -> None:
        self._work.open(self._copy)
        self._work.replaced = self._replaced
        self._work.changed(False)

    def to_data(self) -> dict[str, Any]:
        return self._copy.to_data()


class Link(NamedTuple):
    fragment: str
    own: OwnPanel | OwnBench


class Desk:
    """A document is made when it is first asked for, by `make(key, shelf)`; kept work waits for it until then.

    `listeners` hear of each change, with its key and whether it is an edit. Putting kept work back is none.
    `links` has the panels that show a link's work. An edit makes that work the user's own, and ends the link.
    """

    def __init__(self, make: Callable[[str, Shelf], Document[Any]]) -> None:
        self.shelf, self._make = Shelf(), make
        self.documents: dict[str, Document[Any]] = {}
        self.keepables: dict[str, Keepable] = {LABORATORY: KeptShelf(self.shelf)}
        self.listeners: list[Callable[[str, bool], None]] = []
        self.unopened: dict[str, str] = {}  # why a panel's kept work did not open
        self.links: dict[str, Link] = {}
        self._waiting: dict[str, Kept] = {}
        self._quiet = False
        self._bench: BenchWork | None = None
        self.shelf.listeners.append(partial(self._changed, LABORATORY, True))

    def _changed(self, key: str, edited: bool) -> None:
        if self._quiet:
            return
        if key in self.links and key in self.documents and self.documents[key].following:
            edited = False
        if edited:
            self.links.pop(key, None)
        for listener in self.listeners:
            listener(key, edited)

    def _quietly(self, action: Callable[[], Any]) -> Any:
        before, self._quiet = self._quiet, True
        try:
            return action()
        finally:
            self._quiet = before

    def document(self, key: str) -> Document[Any]:
        checks.one_of("panel", key, PANELS)
        if key not in self.documents:
            document = self.documents[key] = self._make(key, self.shelf)
            self.keepables[key] = KeptPanel(document)
            document.listeners.append(partial(self._changed, key))
            if key in self._waiting:
                self.resume({key: self._waiting.pop(key)})
        return self.documents[key]

    def bench(self) -> BenchWork:
        if not self._bench:
            self._bench = self.keepables[BENCH] = BenchWork()
            self._bench.listeners.append(partial(self._changed, BENCH))
            if BENCH in self._waiting:
                self.resume({BENCH: self._waiting.pop(BENCH)})
        return self._bench

    def _has_past(self, key: str) -> bool:
        if key == BENCH:
            return self.bench().touched
        return bool(self.shelf.past if key == LABORATORY else self.documents[key].history.past)

    def resume(self, work: Mapping[str, Kept]) -> None:
        """Put kept work back as the page opens. What a script has changed by then stays as it is."""
        for key, kept in sorted(work.items(), key=lambda item: item[0] != LABORATORY):
            if key not in self.keepables:
                self._waiting |= {key: kept} if key in (*PANELS, BENCH) else {}
            elif not self._has_past(key):
                self._quietly(partial(self._restore, key, kept, undoable=False))

    def reopen(self, work: Mapping[str, Kept], examples: Iterable[str] = ()) -> None:
        """Put earlier work in place of the present, as a step that Undo takes back. For some it was the example."""
        for key in examples:
            self._clear(key)
        for key, kept in sorted(work.items(), key=lambda item: item[0] != LABORATORY):
            self.leave_link(key)
            if key in PANELS:
                self.document(key)
            elif key == BENCH:
                self.bench()
            if key in self.keepables:
                self._restore(key, kept, undoable=True)

    def _restore(self, key: str, kept: Kept, *, undoable: bool) -> None:
        try:
            self.keepables[key].restore(kept, undoable=undoable)
        except InputError as error:
            title = pages()[key].title
            self.unopened[key] = f"{title}: the work kept in this browser was not opened, and is still kept. {error}"

    def open_link(self, fragment: str) -> str:
        """Show a link's work, and set the user's own aside. A link that is refused changes nothing."""

        def open_in(key: str, content: Mapping[str, Any]) -> None:
            if key in self.links and self.links[key].fragment == fragment:
                return
            if key == BENCH:
                linked = BenchWork.from_data(content)
                self.leave_link(key)
                own: OwnPanel | OwnBench = OwnBench(self.bench())
                self.bench().open(linked, whole=False)
            else:
                document = self.document(key)
                state = sharing.linked_state(document, content)
                document.baseline_of(state)  # which refuses a damaged one
                self.leave_link(key)
                own = OwnPanel(document)
                document.open(state)
            self.links[key] = Link(fragment, own)

        key: str = self._quietly(partial(sharing.open_link, fragment, open_in))
        self._changed(key, False)
        return key

    def adopt_link(self, key: str) -> None:
        """Make a link's work the user's own, as an edit does: they have begun to type in it."""
        if key in self.links:
            self._changed(key, True)

    def leave_link(self, key: str) -> None:
        """Put the user's own work back, if a link is shown in its place."""
        if link := self.links.pop(key, None):
            self._quietly(link.own.put_back)
            self._changed(key, False)

    def leave_links(self) -> None:
        for key in list(self.links):
            self.leave_link(key)

    def _clear(self, key: str) -> None:
        self.leave_link(key)
        self._waiting.pop(key, None)
        if key == LABORATORY:
            self.shelf.change(Laboratory())
        elif key == BENCH and self._bench:
            self._bench.open(BenchWork())
        elif document := self.documents.get(key):
            document.open(document.preset_state(next(iter(document.presets))))

    def start_afresh(self) -> None:
        for key in (*PANELS, LABORATORY, BENCH):
            self._quietly(partial(self._clear, key))

    def to_json(self) -> str:
        """The laboratory's file, with the user's own work in every panel that has been opened."""
        keys = [key for key in PANELS if key in self.documents or key in self._waiting]
        work = {key: saved.to_data(self.document(key)) for key in keys}
        work |= {BENCH: self.bench().to_data()} if self._bench or BENCH in self._waiting else {}
        work |= {key: link.own.to_data() for key, link in self.links.items()}
        return replace(self.shelf.laboratory, panels=work).to_json()

    def open(self, text: str | bytes) -> Laboratory:
        """Open a laboratory's file, whole or not at all. One Undo of the records takes back the panels' work too."""
        laboratory, trial, states = read(text), Shelf(), {}
        trial.restore(replace(laboratory, panels={}))
        benches: list[BenchWork] = []
        for key, data in laboratory.panels.items():
            if key == BENCH:
                benches.append(BenchWork.from_data(data))
                continue
            if key not in PANELS:
                raise InputError(f"The file holds the work of a panel “{key:.40}”, from a newer pgnb. Upgrade pgnb.")
            document = self._make(key, trial)
            try:
                document.open(saved.from_data(document, data))
            except InputError as error:
                raise InputError(f"{PANELS[key].title}: {error}") from None
            states[key] = document.state
        documents = {key: self.document(key) for key in states}

        def swap() -> None:
            for key in laboratory.panels:
                self.leave_link(key)
            for key, document in documents.items():
                state, states[key] = states[key], document.state
                document.open(state)
            if benches:
                benches.append(self.bench().copy())
                self.bench().open(benches.pop(0))

        self.shelf.change(trial.laboratory, swap if states or benches else None)
        return laboratory
