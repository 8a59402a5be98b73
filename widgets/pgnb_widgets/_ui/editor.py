"""Editing a table's cells and rows in the panel."""

from typing import Any

import anywidget
import traitlets

from pgnb_widgets._model.document import Document
from pgnb_widgets._model.rows import Rows, cell_text
from pgnb_widgets._ui.browser import script
from pgnb_widgets._ui.surface import Surface

PAGE = 50
_UNUSED = {
    "limits": ("value", "u", "k"),
    "readings": ("value", "u", "k", "distribution", "dof"),
    "U with k": ("numbers",),
}
"""The cells of a row of inputs that do not count, by how its uncertainty is given."""


class Editor(anywidget.AnyWidget):
    _esm = script("grid.js")
    page = traitlets.Dict().tag(sync=True)

    def __init__(self, surface: Surface, document: Document[Any], name: str, **traits: Any) -> None:
        self._document, self._name, self._start = document, name, 0
        self._shown: object = None
        super().__init__(page=self._page(), **traits)
        self.on_msg(surface.guard(self._message))

    def show(self) -> None:
        now: tuple[Any, ...] = (self._document.value(self._name), self._document.typed_cells(self._name), self._start)
        now += (list(self._document.assumed_rows(self._name)),)
        if now != self._shown:
            self._shown, self.page = now, self._page()

    def _page(self) -> dict[str, Any]:
        rows: Rows = self._document.value(self._name)
        self._start = min(max(self._start, 0), max(rows.size - 1, 0) // PAGE * PAGE)
        data, typed = rows.filled(), self._document.typed_cells(self._name)
        columns = [rows.column(name) for name in data]
        shown = range(self._start, min(self._start + PAGE, rows.size))
        idle = {i: _UNUSED.get(data["basis"][i], ("k", "numbers")) for i in shown} if "basis" in data else {}
        return {
            "columns": [
                {"name": c.name, "heading": c.heading.replace("dof", "ν"), "kind": c.kind, "choices": c.choices}
                for c in columns
            ],
            "rows": [
                [
                    typed.get(
                        (i, c.name),
                        "" if c.name in idle.get(i, ()) and not c.choices else cell_text(c, data[c.name][i]),
                    )
                    for c in columns
                ]
                for i in shown
            ],
            "bad": [f"{row}/{name}" for row, name in typed],
            "idle": [f"{i}/{name}" for i, names in idle.items() for name in names if (i, name) not in typed],
            "assumed": [int(row) for row in self._document.assumed_rows(self._name) if row in shown],
            "start": self._start,
            "step": PAGE,
            "total": rows.size,
        }

    def _message(self, _: Any, content: dict[str, Any], __: Any) -> None:
        if "start" in content:
            self._start = int(content["start"])
        elif "text" in content:
            self._document.enter(f"{self._name}/{content['row']}/{content['column']}", content["text"])
        elif "keep" in content:
            self._document.keep_row(self._name, content["keep"])
        elif "remove" in content:
            self._document.remove_row(self._name, content["remove"])
        else:
            self._start = self._document.value(self._name).size // PAGE * PAGE
            self._document.add_row(self._name)
        self.show()
        self.send({"focus": "add" in content})  # and draw again, in case the document refused a tick


def editor(surface: Surface, document: Document[Any], name: str) -> Editor:
    """A table's one editor, up to date."""
    options = {"surface": surface, "document": document, "name": name}
    made = surface.part(f"editor {name}", lambda: surface.make(Editor, "grid", "wide", **options))
    made.show()
    return made
