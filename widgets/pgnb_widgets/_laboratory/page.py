"""The Laboratory page: the list of records, the chosen one's form, and the laboratory's file."""

import uuid
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Self

import ipywidgets as w

from pgnb import InputError, laboratory, stored
from pgnb_widgets._export import render
from pgnb_widgets._laboratory.form import Form
from pgnb_widgets._laboratory.form_view import FormView
from pgnb_widgets._laboratory.listing import FORMS, new_name, parts, standing, static
from pgnb_widgets._model.catalogue import LABORATORY, LABORATORY_PAGE
from pgnb_widgets._model.desk import Desk, KeptShelf
from pgnb_widgets._model.drafts import Draft, enter_draft, record_mark
from pgnb_widgets._model.errors import explain
from pgnb_widgets._model.shelf import Shelf
from pgnb_widgets._ui.basics import update
from pgnb_widgets._ui.browser import Upload
from pgnb_widgets._ui.keeper import keep_in_tab
from pgnb_widgets._ui.surface import Surface

Uses = Callable[[type[laboratory.Record]], Mapping[str, Callable[[laboratory.Record], None]]]
"""For a kind of record: the words for each place where a panel can use one, and the way to do so."""


class Laboratory(w.VBox):
    """A laboratory's instruments, entered once. `records` are those to start with, from `pgnb.laboratory`."""

    children: Any

    def __init__(self, records: Sequence[laboratory.Record] = (), *, _within: tuple[Desk, Uses] | None = None) -> None:
        super().__init__(_dom_classes=["pg", "pg-laboratory"])
        self._shelf = _within[0].shelf if _within else Shelf()
        self._file: Desk | Shelf = _within[0] if _within else self._shelf
        self._uses: Uses = _within[1] if _within else lambda kind: {}
        self._kept = bool(_within)
        if not _within:
            self._shelf.restore(laboratory.Laboratory(tuple(records)))
        self._chosen = self._damage = ""
        self._view: FormView | None = None
        self._seen: Sequence[laboratory.Record] = self.records
        self._build()
        self._shelf.listeners.append(self._changed)
        self._show()

    def __repr__(self) -> str:
        return "Laboratory()"

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """A page that is shown by itself, as in a lesson, looks after its own work."""
        if not self._kept:
            keeper, keep = keep_in_tab(self._surface.make, LABORATORY, KeptShelf(self._shelf), self.take_draft)
            self._shelf.listeners.append(partial(keep, True))
            self._kept, self.children = True, (*self.children, keeper)
        return super()._repr_mimebundle_(**options)

    def take_draft(self, draft: Draft) -> None:
        """Turn to the record in whose form the draft was typed, and enter it."""
        self._choose({record_mark(record.id): record.id for record in self.records}[draft.record])
        if not self._view:
            raise InputError(self._damage)
        enter_draft(self._view.form, draft)

    @property
    def records(self) -> tuple[laboratory.Record, ...]:
        """The records, in the order in which they were added. Setting them is a step that Undo takes back."""
        return self._shelf.laboratory.records

    @records.setter
    def records(self, records: Sequence[laboratory.Record]) -> None:
        self._shelf.change(replace(self._shelf.laboratory, records=tuple(records)))

    def to_json(self) -> str:
        """The laboratory's file, with the panels' work. `pgnb.laboratory.read` reads it."""
        return self._file.to_json()

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        """A new page with the laboratory that `to_json` saved."""
        page = cls()
        page._shelf.restore(laboratory.Laboratory.from_json(text))
        return page

    def close(self) -> None:
        if surface := self.__dict__.pop("_surface", None):
            self._shelf.listeners.remove(self._changed)
            surface.make.close()
            if self._view:
                self._view.surface.make.close()
        super().close()

    def _build(self) -> None:
        surface = self._surface = Surface(self._show_banner)
        make, button, shelf = surface.make, surface.button, self._shelf
        surface.clicks |= {
            "add": self._add,
            "choose": self._choose,
            "go": lambda name: surface.page.reveal(f".pg-field-{name}", focus=True),
            "use": lambda words: self._uses(type(self._record))[words](self._record),
            "undo": lambda _: shelf.undo(),
            "redo": lambda _: shelf.redo(),
        }
        self._undo = button("Undo", "Take back the last change.", shelf.undo, "replaces")
        self._redo = button("Redo", "Make the change that was taken back.", shelf.redo, "replaces")
        save = surface.download_button(
            "Save laboratory",
            "One file with the records and all panels' work.",
            "pgnb-laboratory.json",
            lambda: self.to_json().encode(),
            "primary",
        )
        options = {"label": "Load laboratory…", "limit": stored.MOST_BYTES}
        load = make(Upload, "upload", "load", guard=surface.guard, receive=self._load, **options)
        style = f"{render.style()}<style>{static('laboratory.css')}</style>"
        heading = make(w.HTML, "heading", value=style + str(render.part("heading", *LABORATORY_PAGE[1:])))
        self._banner, self._list = make(w.HTML, "banner"), make(w.Box, "records", "replaces", "opens")
        self._card, self._sheet = make(w.HTML, "standing"), make(w.VBox, "results")
        self._buttons = [
            button("Duplicate", "Make a copy of this record.", self._duplicate, "replaces", "opens"),
            button("Remove", "Remove this record. Undo brings it back.", self._remove, "replaces"),
        ]
        self._top = make(w.HBox, "row", "record-top", children=[self._card, *self._buttons])
        self.children = [
            make(w.HBox, "row", children=[heading, self._undo, self._redo, save, load]),
            surface.page,
            self._banner,
            make(w.HBox, "body", children=[self._list, self._sheet]),
        ]

    @property
    def _record(self) -> laboratory.Record:
        return self._shelf.laboratory[self._chosen]

    def _add(self, name: str) -> None:
        kind = FORMS[name].kind
        self._shelf.put(kind(name=new_name(kind.NOUN.capitalize(), self._shelf.laboratory)))

    def _duplicate(self) -> None:
        name = new_name(f"{self._record.name}, copy", self._shelf.laboratory)
        self._shelf.put(replace(self._record, id=uuid.uuid4().hex[:12], name=name))

    def _remove(self) -> None:
        record = self._record
        self._shelf.change(self._shelf.laboratory.without(record))
        self._surface.tell(f"The {record.title} was removed. Undo brings it back.", news=True)

    def _choose(self, key: str) -> None:
        self._chosen = key
        self._show()

    def _load(self, name: str, data: bytes) -> None:
        opened = self._file.open(bytes(data))
        counts = f"Records: {len(opened.records)}. Panels with work: {len(opened.panels)}."
        self._surface.tell(f"{name} was loaded. {counts} Undo brings back what was here before.", news=True)

    def _changed(self) -> None:
        """Turn to the record that has changed, so that Undo is seen to act."""
        before, self._seen = {record.id: record for record in self._seen}, self.records
        different = [record.id for record in self.records if before.get(record.id) != record]
        if different and self._chosen not in different:
            self._chosen = different[0]
        self._show()

    def _show_banner(self) -> None:
        notice, news = self._surface.notice, self._surface.news
        done = parts().news(notice) if notice and news else ""
        self._banner.value = (render.part("banner", ["" if news else notice, self._damage], []) + done).strip()

    def _open_form(self, record: laboratory.Record) -> FormView:
        view = self._view
        if not view or view.form.record.id != record.id or type(view.form.record) is not type(record):
            view = FormView(FORMS[record.TYPE](record, self._shelf), self._surface)
            view.form.listeners.append(lambda _: view.show())
            view.show()
        elif view.form.record != record:
            view.form.take(record)
        return view

    def _show(self) -> None:
        records, earlier, self._damage = self.records, self._view, ""
        record = next((one for one in records if one.id == self._chosen), records[0] if records else None)
        self._chosen = record.id if record else ""
        try:
            self._view = self._open_form(record) if record else None
        except Exception as error:  # a file that was edited by hand; the record can still be removed
            self._view, self._damage = None, explain(error)
        self._list.children = [self._listed(form) for form in FORMS.values()]
        self._card.value = self._standing(record) if record else parts().welcome()
        self._top.children = [self._card, *(self._buttons if record else [])]
        self._sheet.children = [self._top, *([self._view.widget] if self._view else [])]
        if earlier and earlier is not self._view:
            earlier.surface.make.close()
        update(self._undo, disabled=not self._shelf.past)
        update(self._redo, disabled=not self._shelf.future)
        self._show_banner()

    def _listed(self, form: type[Form]) -> Any:
        """A widget for each line: leaving a field redraws one, and a click on another must survive that."""
        surface, records = self._surface, self._shelf.laboratory.of(form.kind)
        lines = [parts().kind(form), *(parts().entry(one, standing(one), one.id == self._chosen) for one in records)]
        box = surface.part(form.heading, partial(surface.make, w.VBox, "stack"))
        box.children = [surface.part(f"{form.heading} {i}", partial(surface.make, w.HTML)) for i in range(len(lines))]
        for widget, line in zip(box.children, lines, strict=True):
            widget.value = line
        return box

    def _standing(self, record: laboratory.Record) -> str:
        form = self._view.form if self._view else None
        needs = [(name, form.title_of(name)) for name in form.needs] if form else []
        findings = render.part("banner", *form.findings()) if form else ""
        state = standing(record)
        uses = list(self._uses(type(record))) if state.mark == "ready" else []
        return parts().standing(record, state, needs, uses, findings)
