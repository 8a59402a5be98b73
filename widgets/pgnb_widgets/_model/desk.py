"""All the work of one workbench: the laboratory's records, and a document for each panel."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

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


class Desk:
    """A document is made when it is first asked for, by `make(key, shelf)`; kept work waits for it until then.

    `listeners` hear of each change, with its key and whether it is an edit. Putting kept work back is none.
    """

    def __init__(self, make: Callable[[str, Shelf], Document[Any]]) -> None:
        self.shelf, self._make = Shelf(), make
        self.documents: dict[str, Document[Any]] = {}
        self.keepables: dict[str, Keepable] = {LABORATORY: KeptShelf(self.shelf)}
        self.listeners: list[Callable[[str, bool], None]] = []
        self.failures: list[str] = []  # of kept work that did not open
        self._waiting: dict[str, Kept] = {}
        self._quiet = False
        self._bench: BenchWork | None = None
        self.shelf.listeners.append(partial(self._changed, LABORATORY, True))

    def _changed(self, key: str, edited: bool) -> None:
        for listener in self.listeners if not self._quiet else ():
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

    def reopen(self, work: Mapping[str, Kept]) -> None:
        """Put earlier work in place of the present, as a step that Undo takes back."""
        for key, kept in sorted(work.items(), key=lambda item: item[0] != LABORATORY):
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
            self.failures.append(f"{title}: the work kept in this browser was not opened, and is still kept. {error}")

    def open_link(self, fragment: str) -> str:
        """Show a link's what-if. It is not kept until the user changes it."""

        def open_in(key: str, content: Mapping[str, Any]) -> None:
            if key == BENCH:
                self.bench().open(BenchWork.from_data(content), whole=False)
            else:
                sharing.open_linked(self.document(key), content)

        return self._quietly(partial(sharing.open_link, fragment, open_in))

    def start_afresh(self) -> None:
        def clear() -> None:
            for document in self.documents.values():
                document.open(document.preset_state(next(iter(document.presets))))
            self.shelf.change(Laboratory())
            if self._bench:
                self._bench.open(BenchWork())

        self._waiting.clear()
        self._quietly(clear)

    def to_json(self) -> str:
        """The laboratory's file, with the work of every panel that has been opened."""
        keys = [key for key in PANELS if key in self.documents or key in self._waiting]
        work = {key: saved.to_data(self.document(key)) for key in keys}
        work |= {BENCH: self.bench().to_data()} if self._bench or BENCH in self._waiting else {}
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
            for key, document in documents.items():
                state, states[key] = states[key], document.state
                document.open(state)
            if benches:
                benches.append(self.bench().copy())
                self.bench().open(benches.pop(0))

        self.shelf.change(trial.laboratory, swap if states or benches else None)
        return laboratory
