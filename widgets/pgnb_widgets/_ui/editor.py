"""Editing a table's cells and rows in the panel."""

from functools import partial
from typing import Any

import anywidget
import traitlets

from pgnb.tables import Column
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.rows import Grid, Rows, cell_text
from pgnb_widgets._model.table_field import Table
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
        document, name = self._document, self._name
        grid = document.grid(name)
        own = (grid.headings, grid.texts, grid.bad) if grid else (document.value(name), document.typed_cells(name))
        now = (own, [*map(self._column, document.value(name))], list(document.assumed_rows(name)), self._start)
        if now != self._shown:
            self._shown, self.page = now, self._page()

    def _column(self, name: str) -> Column:
        item = self._document.fields[self._name]
        assert isinstance(item, Table)
        return item.column(name, self._document.now)

    def _size(self) -> int:
        grid = self._document.grid(self._name)
        return len(grid.texts) if grid else self._document.value(self._name).size

    def _page(self) -> dict[str, Any]:
        grid, size = self._document.grid(self._name), self._size()
        self._start = min(max(self._start, 0), max(size - 1, 0) // PAGE * PAGE)
        shown = range(self._start, min(self._start + PAGE, size))
        assumed = [int(row) for row in self._document.assumed_rows(self._name) if row in shown]
        cells = _own_cells(grid, shown) if grid else self._cells(shown)
        return cells | {"assumed": assumed, "start": self._start, "step": PAGE, "total": size}

    def _cells(self, shown: range) -> dict[str, Any]:
        rows: Rows = self._document.value(self._name)
        data, typed = rows.filled(), self._document.typed_cells(self._name)
        columns = [self._column(name) for name in data]
        idle = {i: _UNUSED.get(data["basis"][i], ("k", "numbers")) for i in shown} if "basis" in data else {}

        def text(row: int, column: Column) -> str:
            unused = column.name in idle.get(row, ()) and not column.choices
            return typed.get((row, column.name), "" if unused else cell_text(column, data[column.name][row]))

        return {
            "columns": [
                {"name": c.name, "heading": c.heading.replace("dof", "ν"), "kind": c.kind, "choices": c.choices}
                for c in columns
            ],
            "rows": [[text(i, column) for column in columns] for i in shown],
            "bad": [f"{row}/{name}" for row, name in typed],
            "idle": [f"{i}/{name}" for i, names in idle.items() for name in names if (i, name) not in typed],
        }

    def _message(self, _: Any, content: dict[str, Any], __: Any) -> None:
        try:
            self._act(content)
            self.show()
        finally:  # the browser waits for an answer to each message, and then draws again
            self.send({"focus": "add" in content})

    def _act(self, content: dict[str, Any]) -> None:
        document, name = self._document, self._name
        grid = document.grid(name)
        if "start" in content:
            self._start = int(content["start"])
        elif "text" in content and grid and content["column"].isdecimal():
            grid.enter(content["row"], int(content["column"]), content["text"])
        elif "text" in content:
            document.enter(f"{name}/{content['row']}/{content['column']}", content["text"])
        elif "keep" in content:
            document.keep_row(name, content["keep"])
        elif "remove" in content:
            (grid.remove_row if grid else partial(document.remove_row, name))(content["remove"])
        else:
            self._start = self._size() // PAGE * PAGE
            (grid.add_row if grid else partial(document.add_row, name))()


def _own_cells(grid: Grid, shown: range) -> dict[str, Any]:
    columns = [
        {"name": str(i), "heading": text, "kind": "number", "choices": ()} for i, text in enumerate(grid.headings)
    ]
    bad = [f"{row}/{column}" for row, column in grid.bad]
    return {"columns": columns, "rows": [grid.texts[i] for i in shown], "bad": bad, "idle": []}


def editor(surface: Surface, document: Document[Any], name: str) -> Editor:
    """A table's one editor, up to date."""
    options = {"surface": surface, "document": document, "name": name}
    made = surface.part(f"editor {name}", lambda: surface.make(Editor, "grid", "wide", f"cells-{name}", **options))
    made.show()
    return made
