"""The one upload control: load a file or pasted cells, see how they were read, and put that right."""

from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import quote

import anywidget
import ipywidgets as w
import traitlets

from pgnb import InputError
from pgnb.tables import LAYOUTS, MOST_BYTES, Reading, inspect, template, to_csv, to_xlsx
from pgnb_widgets._export import render
from pgnb_widgets._model import habits, sharing
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.loaded_file import LoadedFile
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table
from pgnb_widgets._ui.basics import set_classes
from pgnb_widgets._ui.browser import Upload, script
from pgnb_widgets._ui.editor import editor
from pgnb_widgets._ui.surface import Surface

_HABITS_VERSION = 1


class SheetView(anywidget.AnyWidget):
    """`key` is where the browser keeps what the user has said of this kind of sheet."""

    _esm = script("elements.js", "sheet.js")
    page = traitlets.Dict().tag(sync=True)
    key = traitlets.Unicode().tag(sync=True)


def importer(surface: Surface, document: Document[Any], name: str) -> "Importer":
    """A table's one importer."""
    return surface.part(f"importer {name}", partial(Importer, surface, document, name))


def _suits(field: Table, reading: Reading) -> bool:
    """Whether a file reads as this table, with plausible values in its required columns."""
    if reading.table is None:
        return False
    required = {column.name: reading.table[column.name] for column in LAYOUTS[field.layout] if column.required}
    return not field.questions(Rows(field.layout, required, ""))


class Importer:
    """It `is_loading` while it hands a table to the document."""

    def __init__(self, surface: Surface, document: Document[Any], name: str) -> None:
        field = document.fields[name]
        assert isinstance(field, Table)
        self.surface, self.document, self.field = surface, document, field
        make = surface.make
        self.is_loading = False
        self._file: LoadedFile | None = None
        self._habits: dict[str, habits.Habit] = {}
        self._described: Rows | None = None  # the table in use when the status was written
        self._title, self._status = make(w.HTML, "table-title"), make(w.HTML, "status")
        self._caption = make(w.HTML, "editor-title")
        key = f"pgnb/sheets/{_HABITS_VERSION}/{quote(sharing.storage_scope(), safe='')}/{field.layout}"
        self.sheet: SheetView = make(SheetView, "loaded", key=key)
        self.sheet.on_msg(self._message)
        options = {"label": "Load a file…", "paste": True, "limit": MOST_BYTES}
        self.upload = make(Upload, "upload", guard=self._guard, receive=self.receive, **options)
        tip = "Download this table. Fill it with your own rows and load it again."
        downloads = [
            surface.download_button("Download CSV", tip, f"{name}.csv", lambda: to_csv(self._template())),
            surface.download_button("Download xlsx", tip, f"{name}.xlsx", lambda: to_xlsx({name: self._template()})),
        ]
        self._always = (
            self._title,
            make(w.HBox, "row", children=[self.upload, *downloads]),
            self._status,
            self.sheet,
        )
        self.widget = make(w.VBox, "stack", "wide", f"table-{name}")

    def _guard(self, action: Callable[..., object]) -> Callable[..., None]:
        def reported(*arguments: Any) -> None:
            try:
                action(*arguments)
            except InputError as error:
                self._status.value = render.part("banner", [f"{error} The previous data is still in use."], [])

        return self.surface.guard(reported)

    def show(self, editable: bool = True) -> Any:
        """The widget, up to date. Of several tables, those not in use are not `editable`: they show only buttons."""
        document, field = self.document, self.field
        rows, given = document.value(field.name), document.now.given(field)
        if self._described not in (None, rows) and rows.origin.removesuffix(", edited") != self._described.origin:
            self._put_away("")  # as after Undo
        state = f"{field.text(rows, document.now)}." if given else "None yet."
        self._title.value = render.part("title", field.label, f"{state} {field.tip}")
        set_classes(self._title, needed=field.name in document.needs, assumed=field.name in document.assumed)
        shown = editable and (given or not rows.size)
        self._caption.value = render.items(["The table in use, to edit:"] if self._file else [])
        editing = (self._caption, editor(self.surface, document, field.name)) if shown else ()
        self.widget.children = (*self._always, *editing)
        return self.widget

    def _template(self) -> Any:
        rows = self.document.value(self.field.name)
        title = f"{self.field.label}: {rows.origin}"
        if not (grid := self.document.grid(self.field.name)):
            return template(rows.layout, rows, title)
        columns = grid.columns()
        return [[f"# {title}"], list(columns), *zip(*(cells.tolist() for cells in columns.values()), strict=True)]

    def _put_away(self, status: str) -> None:
        self._file, self._described, self._status.value, self.sheet.page = None, None, status, {}

    def receive(self, name: str, data: bytes) -> None:
        """Read a file. One that plainly is another of the panel's tables goes there."""
        file = LoadedFile(name, bytes(data), self.field.layout, self._habits)
        for other in self.field.instead if not _suits(self.field, file.reading) else ():
            target = importer(self.surface, self.document, other)
            if _suits(target.field, inspect(file.data, target.field.layout)):
                self._put_away(render.items([f"{name} was loaded under “{target.field.label}”."]))
                return target.receive(name, data)
        self._file = file
        self._load(file)

    def _show_sheet(self, file: LoadedFile) -> None:
        self.sheet.page = file.page() | {"file": id(file)} if file.reading.lines or file.reading.sheets else {}

    def _load(self, file: LoadedFile) -> None:
        rows, warnings, errors = file.rows(), file.notes(), []
        if rows is None:
            errors.append(f"{file.name} was not loaded. {file.reading.error} The previous data is still in use.")
        elif self.document.value(self.field.name).is_edited:
            warnings.append("Your edits to the previous table were replaced; Undo, at the top, brings them back.")
        self._described = rows
        self._status.value = render.part("banner", errors, warnings) + render.items(file.account())
        self._show_sheet(file)
        if rows is None and self.document.case:
            origin = self.document.value(self.field.name).origin
            self.surface.tell(f"{file.name} was not loaded. What you see is still from {origin}.", reveal=False)
        if rows is not None:
            self.is_loading = True
            try:
                self.document.set(self.field.name, rows, "file")
            finally:
                self.is_loading = False

    def _message(self, _: Any, content: dict[str, Any], __: Any) -> None:
        if isinstance(content.get("habits"), dict):  # not the user's doing, so it leaves any notice standing
            found = {likeness: habits.from_data(data) for likeness, data in content["habits"].items()}
            self._habits = {likeness: habit for likeness, habit in found.items() if habit}
        elif self._file:
            self._guard(self._change)(self._file, content)

    def _change(self, file: LoadedFile, content: dict[str, Any]) -> None:
        if "turn" in content:
            file.turn_to(int(content["turn"]))
            return self._show_sheet(file)
        if "afresh" in content:
            file.start_afresh()
        else:
            file.change(content["change"], int(content["place"]), content["text"])
        if habit := file.habit():
            self._habits[file.likeness] = habit
        else:
            self._habits.pop(file.likeness, None)
        self.sheet.send({"likeness": file.likeness, "habit": habit and habit.to_data()})
        self._load(file)
