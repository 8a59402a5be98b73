"""A file that was loaded into a table, with what the user has said of its columns and rows."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pgnb import checks, stored, tables
from pgnb.tables import Choices, Reading, Role
from pgnb_widgets._model.habits import Habit, likeness, row_titles
from pgnb_widgets._model.rows import Rows

_WAYS = {
    "reading": {"up": "up", "down": "down"},
    "reference": {"up": "up", "down": "down"},
    "series": {"alternating": "up and down in turn"},
}
_KINDS = {"data": "data", "aside": "set aside", "headings": "headings"}


class LoadedFile:
    """`reading` is how it reads now. It is `recalled` if that rests on what the user said of an earlier file."""

    def __init__(self, name: str, data: bytes, layout: str, habits: Mapping[str, Habit]) -> None:
        self.name, self.data, self.layout = name, data, layout
        self._left_in: list[int] = []  # rows that were set aside in the earlier sheet, and are used in this
        self.start_afresh()
        self.likeness, self._size, self._titles = likeness(self.reading), self.reading.size, row_titles(self.reading)
        if self.reading.headings and (habit := habits.get(self.likeness)):
            self.choices, self.decimal = habit.for_sheet(self.reading), habit.decimal
            self.sheet = habit.sheet if habit.sheet in self.reading.sheets else ""
            self.recalled = self.is_changed
            aside = [number for number, kind in habit.choices.rows.items() if kind == "aside"]
            if len(aside) > list(self.choices.rows.values()).count("aside") and habit.size == self._size:
                self._left_in = sorted(set(aside) - self.choices.rows.keys())
            self._read()

    def start_afresh(self) -> None:
        self.choices, self.decimal, self.sheet, self.data_set = Choices(), "", "", ""
        self.first_row, self.recalled = 0, False
        self._left_in = []
        self._read()

    @property
    def is_changed(self) -> bool:
        return bool(self.choices or self.decimal or self.sheet)

    @property
    def chooses_one(self) -> bool:
        """Whether one data set is loaded of several. A device's are all loaded, to be judged side by side."""
        return all(column.name != "data_set" for column in tables.LAYOUTS[self.layout])

    def habit(self) -> Habit | None:
        return Habit(self.choices, self.decimal, self.sheet, self._size, self._titles) if self.is_changed else None

    def _read(self) -> None:
        options: dict[str, Any] = {
            "choices": self.choices,
            "decimal": self.decimal or None,
            "first_row": self.first_row,
        }
        self.reading: Reading = tables.inspect(
            self.data, self.layout, sheet=self.sheet or None, data_set=self.data_set or None, **options
        )
        if self.data_set and self.data_set not in self.reading.data_sets:  # a change has renamed it
            self.data_set = ""
            self._read()

    def turn_to(self, first_row: int) -> None:
        self.first_row = min(max(first_row, 0), max(self.reading.size - 1, 0))
        self._read()

    def change(self, what: str, place: int, text: str) -> None:
        """Take one change: to a column's role, unit or data set, to a row's kind or data set, or to the whole file."""
        text, choices = stored.plain(text).strip()[:120], self.choices
        role = choices.columns.get(place, Role())
        if what == "role":
            name, _, way = text.partition("/")
            checks.one_of("role of a column", text, self.roles())
            self._set_role(place, replace(role, name=name, way=way))
        elif what == "unit":
            self._set_role(place, replace(role, unit=text))
        elif what == "column's data set":
            self._set_role(place, replace(role, data_set=text))
        elif what == "kind":
            checks.one_of("kind of row", text, _KINDS)
            self._left_in = []
            beside = [line.number for line in self.reading.lines if line.kind == "headings"]
            joins = text == "headings" and any(abs(number - place) == 1 for number in beside)
            rows = {n: kind for n, kind in choices.rows.items() if joins or text != "headings" or kind != "headings"}
            self.choices = replace(choices, rows={**dict.fromkeys(beside if joins else (), text), **rows, place: text})
        elif what == "row's data set":
            starts = {number: name for number, name in choices.starts.items() if number != place}
            self.choices = replace(
                choices, starts=starts if place in choices.starts and not text else starts | {place: text}
            )
        elif what == "decimal":
            checks.one_of("decimal mark", text, ("", ".", ","))
            self.decimal = text
        elif what == "sheet":
            self.sheet = self.reading.sheets[place] if 0 <= place < len(self.reading.sheets) else ""
            self.choices, self.first_row = Choices(), 0
        else:
            self.data_set = self.reading.data_sets[place] if 0 <= place < len(self.reading.data_sets) else ""
        self._read()

    def _set_role(self, index: int, role: Role) -> None:
        """A role that only one column can have is taken from any other that was given it."""
        single = {column.name for column in self.reading.columns if not column.many}

        def quantity(name: str | None) -> str:
            return (name or "").replace("_diameter", "_radius")

        columns = {
            other: replace(own, name="") if quantity(own.name) in single & {quantity(role.name)} else own
            for other, own in self.choices.columns.items()
        }
        self.choices = replace(self.choices, columns=columns | {index: role})

    def roles(self) -> dict[str, str]:
        """What a column may be, and the words for that."""
        found = {"": "not used"}
        for column in self.reading.columns:
            found[column.name] = column.label
            if column.diameters:
                found[tables.diameter_name(column)] = column.label.replace("radius", "diameter")
            for way, words in _WAYS.get(column.name, {}).items() if column.beside or column.name == "series" else ():
                found[f"{column.name}/{way}"] = f"{column.label}, {words}"
        return found

    def notes(self) -> list[str]:
        """What bears on the numbers, and so stays beside the result."""
        reading, notes = self.reading, list(self.reading.notes)
        if rows := [f"row {row.number} (“{row.text[:50]}”)" for row in reading.skipped if row.notable]:
            notes.append(f"Not taken as data ({len(rows)}): {'; '.join(rows[:8])}.")
        if len(above := reading.unused.above) > 2:
            notes.append(f"Rows of numbers stand above the headings. {tables.not_used(above, [], [])}")
        if self._left_in:
            numbers = ", ".join(map(str, self._left_in))
            notes.append(f"What you set aside in an earlier sheet (row {numbers}) has other numbers here, and is used.")
        if reading.unused.labels:
            notes.append(tables.not_used([], reading.unused.labels, reading.headings))
        if reading.data_set:
            notes.append(f"Of the file's {len(reading.data_sets)} data sets, only “{reading.data_set}” is used.")
        if self.recalled:
            notes.append(f"It is read as you set for an earlier sheet with the same headings: {self._changes()}.")
        return notes

    def _changes(self) -> str:
        said, roles = [], self.roles()
        for index, role in sorted(self.choices.columns.items()):
            parts = [roles.get(f"{role.name}/{role.way}".rstrip("/"), "")] if role.name is not None else []
            parts += [f"in {role.unit}"] if role.unit else []
            parts += [f"of the data set “{role.data_set}”"] if role.data_set is not None else []
            said.append(f"column {index + 1} is {' '.join(parts) or 'as it was guessed'}")
        said += [f"row {number} is {_KINDS[kind]}" for number, kind in sorted(self.choices.rows.items())]
        said += [f"“{name}” begins at row {number}" for number, name in sorted(self.choices.starts.items())]
        said += [f"the decimal mark is “{self.decimal}”"] if self.decimal else []
        said += [f"the sheet is “{self.sheet}”"] if self.sheet else []
        return "; ".join(said[:12]) + (" and more" if len(said) > 12 else "")

    def account(self) -> list[str]:
        """How it was read, with all else in it that plays no part."""
        reading, unused = self.reading, self.reading.unused
        noted = {row.number for row in reading.skipped if row.notable}
        rows = [number for number in unused.titles + unused.rows if number not in noted]
        others = [f"“{name}”" for name in reading.sheets if reading.sheet and name != reading.sheet]
        said = [
            f"How {self.name} was read. {reading.description}." if reading.description else "",
            tables.not_used(rows, unused.counters + unused.columns, reading.headings),
            f"Sheets that are not used: {', '.join(others[:10])}." if others else "",
            f"Data sets: {'; '.join(reading.data_sets[:20])}." if reading.data_sets else "",
        ]
        return [" ".join(filter(None, said))] if any(said) else []

    def rows(self) -> Rows | None:
        reading = self.reading
        if reading.table is None:
            return None
        origin = f"{self.name}, {reading.data_set}" if reading.data_set else self.name
        origin += " (simulated data)" if reading.simulated else ""
        more: dict[str, Any] = {"notes": self.notes(), "reference": reading.reference, "units": reading.units}
        return Rows(self.layout, reading.table, origin, **more)

    def page(self) -> dict[str, Any]:
        """The sheet and its controls, for the browser."""
        reading, roles = self.reading, self.roles()
        sources = {source.index: source for source in reading.sources}
        beside = [s.index for s in reading.sources if s.data_set is not None or s.column.name == "reading"]
        if any(source.column.name == "reference" and source.data_set is not None for source in reading.sources):
            beside = [source.index for source in reading.sources if source.column.name == "reference"]
        width = max([len(reading.headings), *(i + 1 for line in reading.lines for i, c in enumerate(line.cells) if c)])
        columns = []
        for index in range(width):
            column: dict[str, Any] = {"role": "", "open": index < len(reading.headings)}
            if source := sources.get(index):
                name = tables.diameter_name(source.column) if source.diameter else source.column.name
                column["role"] = f"{name}/{source.way}" if f"{name}/{source.way}" in roles else name
                column["how"] = "cube roots" if source.cube_root else f"÷ {source.k:g}" if source.k != 1 else ""
                if source.column.unit or source.column.also:
                    column["unit"] = tables.unbracketed(source.unit)
                    column["hint"] = "" if reading.table else f"such as {source.column.unit or 'kg'}"
                if len(beside) > 1 and index in beside:
                    column["dataSet"] = source.data_set or ""
            columns.append(column)
        together = len(reading.sheets) > 1 and not self.chooses_one
        return {
            "columns": columns,
            "roles": list(roles.items()),
            "kinds": list(_KINDS.items()),
            "lines": [list(line) for line in reading.lines],
            "parted": "data_set" in roles,
            "first": self.first_row,
            "step": tables.PAGE,
            "size": reading.size,
            "decimal": self.decimal,
            "sheets": reading.sheets if len(reading.sheets) > 1 else [],
            "sheet": reading.sheets.index(reading.sheet) if reading.sheet in reading.sheets else -1,
            "noSheet": "all that fit, as data sets" if together and not reading.error else "choose…",
            "dataSets": reading.data_sets if self.chooses_one else [],
            "dataSet": reading.data_sets.index(reading.data_set) if reading.data_set else -1,
            "changed": self.is_changed,
        }
