"""The one upload control: load a file or pasted cells, see how they were read, and put that right."""

from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets as w

from pgnb import InputError
from pgnb.tables import LAYOUTS, MOST_BYTES, Reading, diameter_name, inspect, template, to_csv, to_xlsx
from pgnb_widgets._export import render
from pgnb_widgets._model.content import Sheet
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table
from pgnb_widgets._ui.basics import on_user_change, set_classes
from pgnb_widgets._ui.browser import Upload
from pgnb_widgets._ui.editor import editor
from pgnb_widgets._ui.surface import Surface

_NONE = "none"


def importer(surface: Surface, document: Document[Any], name: str) -> "Importer":
    """A table's one importer."""
    return surface.part(f"importer {name}", partial(Importer, surface, document, name))


def _suits(field: Table, reading: Reading) -> bool:
    """Whether a file reads as this table, with plausible values in its required columns."""
    if reading.table is None:
        return False
    required = {column.name: reading.table[column.name] for column in LAYOUTS[field.layout] if column.required}
    return not field.questions(Rows(field.layout, required, ""))


def _set_aside(reading: Reading, *, notable: bool) -> list[str]:
    rows = [f"row {row.number} (“{row.text[:50]}”)" for row in reading.skipped if row.notable == notable]
    return [f"Not taken as data ({len(rows)}): {'; '.join(rows[:8])}."] * bool(rows)


def _how_read(name: str, reading: Reading) -> list[Sheet]:
    roles = ["not used"] * len(reading.headings)
    for source in reading.sources:
        how = " (from diameters)" * source.diameter + " (from cube roots)" * source.cube_root
        roles[source.index] = f"→ {source.column.label}{how}" + f" (÷ {source.k:g})" * (source.k != 1)
    header = [f"{i + 1}: {text[:40]}" for i, text in enumerate(reading.headings)]
    return [Sheet(f"How {name} was read. {reading.description}", header, [roles, *reading.preview])] * bool(header)


class Importer:
    def __init__(self, surface: Surface, document: Document[Any], name: str) -> None:
        field = document.fields[name]
        assert isinstance(field, Table)
        self.surface, self.document, self.field = surface, document, field
        make = surface.make
        self._file: tuple[str, bytes] = ("", b"")
        self._options: dict[str, Any] = {}
        self._setters: dict[str, Any] = {}
        self._described: Rows | None = None  # the table in use when the status was written
        self._title, self._status = make(w.HTML, "table-title"), make(w.HTML, "status")
        self._mapping, self._choices = make(w.VBox, "stack"), make(w.VBox, "stack", "mapping")
        self._choose = make(w.ToggleButton, "fold", description="Choose the columns and units")
        self._choose.observe(lambda _: self._unfold(), "value")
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
            self._mapping,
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
            self._described, self._status.value, self._mapping.children = None, "", ()  # as after Undo
        state = f"{field.text(rows, document.now)}." if given else "None yet."
        self._title.value = render.part("title", field.label, f"{state} {field.tip}")
        set_classes(self._title, needed=field.name in document.needs, assumed=field.name in document.assumed)
        shown = editable and (given or not rows.size)
        self.widget.children = (*self._always, *([editor(self.surface, document, field.name)] if shown else []))
        return self.widget

    def _template(self) -> Any:
        rows = self.document.value(self.field.name)
        title = f"{self.field.label}: {rows.origin}"
        if not (grid := self.document.grid(self.field.name)):
            return template(rows.layout, rows, title)
        columns = grid.columns()
        return [[f"# {title}"], list(columns), *zip(*(cells.tolist() for cells in columns.values()), strict=True)]

    def receive(self, name: str, data: bytes) -> None:
        """Read a file. One that plainly is another of the panel's tables goes there."""
        self._file, self._options = (name, bytes(data)), {"columns": {}, "units": {}}
        reading = inspect(self._file[1], self.field.layout, **self._options)
        for other in self.field.instead if not _suits(self.field, reading) else ():
            target = importer(self.surface, self.document, other)
            if _suits(target.field, inspect(self._file[1], target.field.layout)):
                self._status.value = render.items([f"{name} was loaded under “{target.field.label}”."])
                self._described, self._mapping.children = None, ()
                return target.receive(name, data)
        self._choose.value = bool(reading.error)
        self._take(reading)

    def _read(self) -> None:
        self._take(inspect(self._file[1], self.field.layout, **self._options))

    def _take(self, reading: Reading) -> None:
        name, self._described = self._file[0], None
        self._show_mapping(reading)
        errors = [f"{name} was not loaded. {reading.error} The previous data is still in use."] * bool(reading.error)
        notes = [*reading.notes, *_set_aside(reading, notable=True)]
        warnings = notes + _set_aside(reading, notable=False)
        if not reading.error and self.document.value(self.field.name).is_edited:
            warnings.append("Your edits to the previous table were replaced; Undo, at the top, brings them back.")
        self._status.value = render.part("banner", errors, warnings) + render.items(_how_read(name, reading))
        if reading.table is not None:
            origin = name + " (simulated data)" * reading.simulated
            more: dict[str, Any] = {
                "notes": notes,
                "reference": reading.reference,
                "units": reading.units,
            }
            self._described = Rows(self.field.layout, reading.table, origin, **more)
            self.document.set(self.field.name, self._described, "file")

    def _control(self, key: str, kind: Any, label: str, **traits: Any) -> Any:
        """The control for one option of the reader, made once."""
        if key not in self._setters:
            widget = self.surface.make(
                kind,
                f"set-{key.replace(' ', '-')}",
                description=label,
                **({"continuous_update": False} if kind is w.Text else {}),
            )
            self._setters[key] = widget, on_user_change(widget, self._guard(lambda value: self._set(key, value)))
        widget, put = self._setters[key]
        put(**traits)
        return widget

    def _set(self, key: str, value: Any) -> None:
        what, _, name = key.partition(" ")
        if what == "column":
            for form in (name, name.replace("radius", "diameter")):
                self._options["columns"].pop(form, None)
            form, index = (name, None) if value == _NONE else value
            self._options["columns"] = {
                k: v for k, v in self._options["columns"].items() if v != index or v is None
            } | {form: index}
        elif what == "unit":
            self._options["units"][name] = value.strip()
        else:
            self._options[what] = value or None
        self._read()

    def _show_mapping(self, reading: Reading) -> None:
        marks = (("as the file shows", ""), ("point: 1.5", "."), ("comma: 1,5", ","))
        lines = {
            "file": [
                self._control(
                    "decimal", w.Dropdown, "Decimal mark", options=marks, value=self._options.get("decimal") or ""
                )
            ]
        }
        if len(reading.sheets) > 1:
            lines["file"].append(
                self._control("sheet", w.Dropdown, "Sheet", options=tuple(reading.sheets), value=reading.sheet or None)
            )
        found = {source.column.name: source for source in reversed(reading.sources)}
        for column in reading.columns if reading.headings else ():
            forms = (
                {column.name: ", a radius", diameter_name(column): ", a diameter"}
                if column.diameters
                else {column.name: ""}
            )
            options = [
                (f"{i + 1}: {text[:30]}{note}", (form, i))
                for i, text in enumerate(reading.headings)
                for form, note in forms.items()
            ]
            source = found.get(column.name)
            value = (diameter_name(column) if source.diameter else column.name, source.index) if source else _NONE
            label = f"Column of {column.label}"
            lines[column.name] = [
                self._control(
                    f"column {column.name}", w.Dropdown, label, options=((_NONE, _NONE), *options), value=value
                )
            ]
            if column.unit:
                unit = source.unit.strip("[]") if source else ""
                unit = unit[1:-1] if unit[:1] + unit[-1:] == "()" and unit.count("(") == 1 else unit
                lines[column.name].append(
                    self._control(
                        f"unit {column.name}", w.Text, "unit", value=unit, placeholder=f"such as {column.unit}"
                    )
                )
        for key, children in lines.items():
            if f"line {key}" not in self._setters:
                self._setters[f"line {key}"] = self.surface.make(w.HBox, "row")
            self._setters[f"line {key}"].children = tuple(children)
        offered = lines if reading.headings or reading.sheets else {}
        self._choices.children = tuple(self._setters[f"line {key}"] for key in offered)
        self._unfold()

    def _unfold(self) -> None:
        parts = (self._choose, self._choices)[: 1 + self._choose.value]
        self._mapping.children = parts if self._choices.children else ()
