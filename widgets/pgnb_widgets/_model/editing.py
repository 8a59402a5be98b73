"""The half of a document that changes its state. The other half says what follows from the state."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from pgnb import InputError, checks, stored, tables
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.entries import cell_value
from pgnb_widgets._model.fields import Field
from pgnb_widgets._model.history import History
from pgnb_widgets._model.inputs import OWN, Origin, Preset, State
from pgnb_widgets._model.numbers import Number
from pgnb_widgets._model.record_field import Record
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.shelf import Shelf
from pgnb_widgets._model.table_field import Table

C = TypeVar("C", bound=Case[Any])


def _without(entries: Mapping[str, str], key: str) -> dict[str, str]:
    """Without an entry, or all those of a table."""
    return {other: text for other, text in entries.items() if key not in (other, other.partition("/")[0])}


def _is_bare(text: str) -> bool:
    with suppress(InputError):
        return not tables.parse_quantity(text)[1]
    return text.strip().casefold() in tables.INFINITY


class Editing(Generic[C]):
    case_type: type[C]
    examples: ClassVar[Mapping[str, Preset]]
    own_inputs: ClassVar[Mapping[str, Any]] = {}  # the settings in which "My own gauge" departs from their defaults
    fields: ClassVar[Mapping[str, Field[Any]]]
    presets: ClassVar[Mapping[str, Preset]]  # the examples and "My own gauge", each with every input

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if hasattr(cls, "examples"):
            cls.fields = cls.case_type.fields
            defaults = {name: item.default for name, item in cls.fields.items()}
            presets = {name: Preset(defaults | dict(one.inputs), one.paper) for name, one in cls.examples.items()}
            blank = {name: item.blank for name, item in cls.fields.items()}
            cls.presets = presets | {OWN: Preset(blank | dict(cls.own_inputs))}

    def __init__(self, shelf: Shelf) -> None:
        self.shelf, self.history = shelf, History()
        self.state = self.preset_state(next(iter(self.presets)))
        self.problems: dict[str, str] = {}  # why each entry of `state.typed` cannot be used
        self.unit_notes: dict[str, str] = {}  # what was taken for an entry of `state.stated`
        self._depth, self._now = 0, self.case_of(self.state)

    @classmethod
    def preset_state(cls, name: str) -> State:
        checks.one_of("preset", name, cls.presets)
        origin: Origin = "typed" if name == OWN else "example"
        view = next(iter(cls.case_type.tabs))
        return State(name, view, cls.presets[name].inputs, dict.fromkeys(cls.fields, origin))

    def case_of(self, state: State) -> C:
        return self.case_type(state, self.presets[state.preset].inputs)

    @property
    def now(self) -> C:
        """The present inputs. Nothing is computed for them."""
        if self._now.state is not self.state:
            self._now = self.case_of(self.state)
        return self._now

    def react(self, name: str) -> None:
        """Set the inputs that follow from a change to this one. Presets, Undo and saved states do not call this."""

    def filled_by(self, name: str, record: Any) -> Mapping[str, Any]:
        """The inputs that the record picked in `name` sets. None leaves one blank."""
        raise NotImplementedError

    def changed(self, edited: bool) -> None:
        """Called after each change. It was not `edited` if only the tab changed."""
        raise NotImplementedError

    @contextmanager
    def batch(self, gesture: str = "", *, undoable: bool = True) -> Iterator[None]:
        """Changes made inside count as one, and an exception takes them all back."""
        before, self._depth = self.state, self._depth + 1
        try:
            yield
            if self._depth == 1:
                self.settle()
        except BaseException:
            self.state = before
            raise
        finally:
            self._depth -= 1
        if not self._depth:
            edited = replace(before, view=self.state.view) != self.state
            if edited and undoable:
                self.history.record(before, self.state, gesture)
            self.changed(edited)

    def settle(self) -> None:
        """At the end of each batch: follow the records, read the typed entries again, and show a tab that exists."""
        for name, item in self.fields.items():
            if isinstance(item, Record) and (picked := self.state.inputs[name]):
                latest = next((one for one in self.shelf.laboratory.records if one.id == picked.id), picked)
                if latest is not picked and isinstance(latest, item.kind) and latest != picked:
                    self._pick(name, latest, following=True)
        self.problems, self.unit_notes = {}, {}
        for key, text in sorted({**self.state.stated, **self.state.typed}.items(), key=self._place):
            self._take(key, text)
        if self.state.view not in (offered := self.now.offered_tabs()):
            self.state = replace(self.state, view=offered[0])

    def _place(self, entry: tuple[str, str]) -> tuple[int, ...]:
        """An entry's place on the page, so that the banner names the first bad one."""
        name, row, column = [*entry[0].split("/"), "", ""][:3]
        rows = self.state.inputs.get(name)
        columns = [c.name for c in tables.LAYOUTS[rows.layout]] if isinstance(rows, Rows) else []
        return (
            [*self.fields, name].index(name),
            int(row[:9]) if row.isdecimal() else 0,
            [*columns, column].index(column),
        )

    def set(self, name: str, value: Any, origin: Origin = "typed") -> None:
        """Set an input, in SI. None makes it blank, if the result can stand without it or a record gives none."""
        checks.one_of("name of an input", name, self.fields)
        item = self.fields[name]
        blank = value is None and (origin != "typed" or item.may_be_cleared(self.now))
        value = item.blank if blank else item.accept(value)
        with self.batch():
            if isinstance(item, Record):
                self._pick(name, value, following=False)
            else:
                state = self.state
                self.state = replace(state, typed=_without(state.typed, name), stated=_without(state.stated, name))
                self._put(name, value, origin)

    def _put(self, name: str, value: Any, origin: Origin) -> None:
        state = self.state
        if (different := value != state.inputs[name]) or origin != state.origins[name]:
            self.state = replace(state, inputs={**state.inputs, name: value}, origins={**state.origins, name: origin})
        if different:
            with suppress(InputError), checks.collect_warnings():  # the computation names a bad value
                self.react(name)

    def _pick(self, name: str, record: Any, *, following: bool) -> None:
        """A change to a record leaves alone what the user has typed over it. With none, its values stay, as typed."""
        earlier = self.state.inputs[name]
        before = self.filled_by(name, earlier) if earlier else {}
        self._put(name, record, "record" if record else "typed")
        after = self.filled_by(name, record) if record else {}
        for key in before.keys() - after.keys():
            if self.state.origins[key] == "record":
                self.set(key, None, "record") if record else self.keep(key)
        for key, value in after.items():
            if not (following and key in before and self.state.origins[key] != "record"):
                self.set(key, value, "record")

    def keep(self, name: str) -> None:
        """Take an input's present value as the user's own."""
        checks.one_of("name of an input", name, self.fields)
        with self.batch():
            self._put(name, self.state.inputs[name], "typed")

    def enter(self, key: str, text: str) -> None:
        """Take what is typed in a number's field, or in the cell "table/row/column". Bad text is kept."""
        with self.batch():
            self._take(key, stored.plain(text), fresh=True)

    def _take(self, key: str, text: str, fresh: bool = False) -> None:
        name, *cell = key.split("/")
        item, rows = self.fields.get(name), self.state.inputs.get(name)
        self.state = replace(self.state, typed=_without(self.state.typed, key), stated=_without(self.state.stated, key))
        try:
            if isinstance(item, Number) and not cell:
                place = item.label
                self._take_number(item, text, fresh)
            elif isinstance(item, Table) and isinstance(rows, Rows) and len(cell) == 2 and cell[0].isdecimal():
                row, column = int(cell[0][:9]), cell[1]
                if row < rows.size and column in rows.filled():
                    own = f" ({rows['name'][row]})" if "name" in rows and column != "name" else ""
                    place = f"{item.label}, row {row + 1}{own}, {rows.column(column).label}"
                    self.take_cell(name, row, column, text)
        except InputError as error:
            self.state = replace(self.state, typed={**self.state.typed, key: text})
            self.problems[key] = f"{place}: {str(error).rstrip('.')}."

    def _take_number(self, item: Number, text: str, fresh: bool) -> None:
        if not text.strip() and item.may_be_cleared(self.now):
            return self._put(item.name, None, "typed")
        value, note = item.parse(text, self.now)
        if not _is_bare(text):
            self.state = replace(self.state, stated={**self.state.stated, item.name: text.strip()})
        if note:
            self.unit_notes[item.name] = f"{item.label}: {note}"
        if fresh or value != self.state.inputs[item.name]:
            self._put(item.name, value, "typed")

    def take_cell(self, name: str, row: int, column: str, text: str) -> None:
        """Read what is typed in a cell, or raise with the reason."""
        item = self.fields[name]
        assert isinstance(item, Table)
        self.edit(name, row, column, *cell_value(item.column(column, self.now), text, item.kind_in(self.now)))

    def typed_cells(self, table: str) -> dict[tuple[int, str], str]:
        """The text that cannot be used in a table, by row and column."""
        keys = ((key.split("/"), text) for key, text in self.state.typed.items())
        return {(int(key[1]), key[2]): text for key, text in keys if key[0] == table}

    def edit(self, name: str, row: int, column: str, value: Any, note: str = "") -> None:
        """Set one cell. Unlike a whole new table, this keeps what is typed in the other cells."""
        with self.batch():
            rows = self.state.inputs[name].with_cell(row, column, value, note)
            self._put(name, rows, self.state.origins[name] if column == "used" else self._edited_origin(name, rows))

    def _edited_origin(self, name: str, rows: Rows) -> Origin:
        """An example's table stays one, as a what-if, until most of its rows are the user's."""
        origin = self.state.origins[name]
        if origin == "example" and rows.shares_most_with(self.presets[self.state.preset].inputs[name]):
            return origin
        return "file" if origin == "file" else "typed"

    def rearrange(self, name: str, columns: Mapping[str, Any], typed: Mapping[tuple[int, str], str]) -> None:
        """Give a table other rows, with the text that waits in their cells."""
        with self.batch():
            rows = self.state.inputs[name].edited(columns)
            entries = {f"{name}/{row}/{column}": text for (row, column), text in typed.items()}
            self.state = replace(self.state, typed=_without(self.state.typed, name) | entries)
            self._put(name, rows, self._edited_origin(name, rows))

    def add_row(self, name: str) -> None:
        """Add a row whose cells wait to be typed: no number is made up."""
        rows: Rows = self.state.inputs[name]
        columns, typed = rows.filled(), self.typed_cells(name)
        for column in map(rows.column, list(columns)):
            stand_in = {"number": 0.0, "text": "?", "flag": column.name == "used"}[column.kind]
            empty = column.when_empty
            columns[column.name] = np.append(columns[column.name], [stand_in if empty is None else empty])
            if empty is None and column.kind != "flag":
                typed[rows.size, column.name] = ""
        self.rearrange(name, columns, typed)

    def remove_row(self, name: str, row: int) -> None:
        rows: Rows = self.state.inputs[name]
        if 0 <= row < rows.size:
            typed = {(i - (i > row), key): text for (i, key), text in self.typed_cells(name).items() if i != row}
            self.rearrange(name, {key: np.delete(values, row) for key, values in rows.filled().items()}, typed)

    def show(self, view: str) -> None:
        checks.one_of("view", view, self.case_type.tabs)
        with self.batch():
            self.state = replace(self.state, view=view)

    def reset(self, preset: str | None = None) -> None:
        """Replace all the inputs by a preset's: the present one, if none is named. The tab and the baseline stay."""
        fresh = self.preset_state(self.state.preset if preset is None else preset)
        with self.batch():
            self.state = replace(fresh, view=self.state.view, baseline=self.state.baseline)

    def undo(self) -> None:
        with self.batch(undoable=False):
            self.state = self.history.back(self.state)

    def redo(self) -> None:
        with self.batch(undoable=False):
            self.state = self.history.forward(self.state)
