"""Tables of a budget, in which each row has its own unit, and a value and a u that may still be the example's."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from pgnb import InputError, tables
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.entries import without_factor
from pgnb_widgets._model.fields import Field, Words, tidy
from pgnb_widgets._model.inputs import Inputs, Origin, State
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table

SHARES = {"%": "% of value", "ppm": "ppm of value"}


def in_row_unit(value: float, unit: str, to: str, *, difference: bool = False) -> tuple[float, str]:
    """A value that was typed with a unit, in the unit of its row, and a note on what the unit left unsaid."""
    if unit in ("", to):
        return value, ""
    with warnings.catch_warnings(action="ignore"):
        try:
            found, change = (tables.convert(value, unit, to, difference=way) for way in (difference, True))
        except InputError as error:
            row = f"The row is in {to}" if to else "The row has no unit"
            raise InputError(f"{error} {row}: change its unit, or type the number alone.") from None
    if to == "K" and abs(found - change) > 1:
        raise InputError(
            f"{value:g} {unit} could be a temperature or a difference. Type it in K, or give the row the unit {unit}."
        )
    return tidy(found), tables.coherent(unit).note


def _cells(rows: Rows) -> list[tuple[Any, ...]]:
    return list(zip(*(values.tolist() for key, values in rows.filled().items() if key != "used"), strict=True))


def _shared(cells: Mapping[str, Any], row: int, example: Mapping[str, Any]) -> list[str]:
    """Which of a row's numbers in use are those of the example's row of that name, or of any, if it was renamed.

    A value of zero is that of a correction, and belongs to no gauge.
    """
    if "basis" in cells and cells["basis"][row] in ("limits", "readings"):
        return []
    namesake = example["name"] == cells["name"][row]
    counts = {"value": cells["value"][row], "u": cells["used"][row] and (namesake.any() or cells["u"][row])}
    among = namesake if namesake.any() else slice(None)
    return [key for key in counts if counts[key] and cells[key][row] in example[key][among]]


class RowTable(Table):
    def text(self, value: Rows, inputs: Any) -> str:
        borrowed = len(inputs.assumed_rows(self.name))
        return f"{borrowed} of {value.size} rows: {value.origin}" if borrowed else super().text(value, inputs)


class RowInputs(Inputs):
    kept_rows = Words(
        "Rows kept",
        "",
        "What the user has kept of the example, one on each line: “table/row's name”, or that and “/value” or “/u”.",
        when=lambda p: False,
        setting=True,
        added=True,
    )

    def __init__(self, state: State, example: Mapping[str, Any]) -> None:
        super().__init__(state, example)
        self._example, self._borrowed = example, dict[str, dict[int, list[str]]]()

    def counted_rows(self, table: str) -> Sequence[int]:
        """The rows that the result depends on."""
        raise NotImplementedError

    def began_as_example(self, table: str) -> bool:
        example = self._example[table]
        known = example.size and self.given(self.fields[table])
        return bool(known) and getattr(self, table).origin.removesuffix(", edited") == example.origin

    def borrowed(self, table: str) -> dict[int, list[str]]:
        """For each row that counts in the user's own work, which of "value" and "u" are still the example's."""
        if not self.own or not self.began_as_example(table):
            return {}
        if table not in self._borrowed:
            cells, example, kept = getattr(self, table).filled(), self._example[table].filled(), self._kept(table)
            found = {
                row: [key for key in _shared(cells, row, example) if not {name, f"{name}/{key}"} & kept]
                for row in self.counted_rows(table)
                for name in [cells["name"][row]]
            }
            self._borrowed[table] = {row: keys for row, keys in found.items() if keys}
        return self._borrowed[table]

    def assumed_rows(self, table: str) -> list[int]:
        return list(self.borrowed(table))

    def untouched_rows(self, table: str) -> list[int]:
        """The rows that count, and that the user has neither edited nor kept."""
        rows, known, kept = getattr(self, table), set(_cells(self._example[table])), self._kept(table)
        cells, touched = _cells(rows), kept | {entry.rpartition("/")[0] for entry in kept}
        return [row for row in self.counted_rows(table) if cells[row] in known and rows["name"][row] not in touched]

    def _kept(self, table: str) -> set[str]:
        return {line.partition("/")[2] for line in self.kept_rows.splitlines() if line.startswith(f"{table}/")}


R = TypeVar("R")


class RowCase(RowInputs, Case[R]):
    """What `RowDocument` needs of a case."""


C = TypeVar("C", bound=RowCase[Any])


class RowDocument(Document[C]):
    def _by_row(self, name: str) -> bool:
        return isinstance(self.fields.get(name), RowTable)

    def assumed_rows(self, name: str) -> Sequence[int]:
        return self.now.assumed_rows(name) if self._by_row(name) else ()

    def is_assumed(self, item: Field[Any]) -> bool:
        return bool(self.assumed_rows(item.name)) if self._by_row(item.name) else super().is_assumed(item)

    def _keep_rows(self, name: str, rows: Sequence[int], part: str = "") -> None:
        new = [f"{name}/{self.value(name)['name'][row]}{part}" for row in rows]
        self.set("kept_rows", "\n".join(dict.fromkeys([*self.now.kept_rows.splitlines(), *new])))

    def keep_row(self, name: str, row: int) -> None:
        self._keep_rows(name, [one for one in self.assumed_rows(name) if one == row])

    def keep(self, name: str) -> None:
        with self.batch():
            if rows := self.assumed_rows(name):
                self._keep_rows(name, rows)
            super().keep(name)

    def edit(self, name: str, row: int, column: str, value: Any, note: str = "") -> None:
        """To type the example's number again is to keep it."""
        with self.batch():
            super().edit(name, row, column, value, note)
            if self._by_row(name) and column in self.now.borrowed(name).get(row, ()):
                self._keep_rows(name, [row], f"/{column}")

    def settle(self) -> None:
        """An example's table is the example's for as long as most of the rows that count are."""
        super().settle()
        now = self.now
        for name in filter(self._by_row, self.fields) if now.own else ():
            if now.began_as_example(name) and (counted := len(now.counted_rows(name))):
                origin: Origin = "example" if 2 * len(now.untouched_rows(name)) >= counted else "typed"
                if origin != self.state.origins[name]:
                    self.state = replace(self.state, origins={**self.state.origins, name: origin})

    def take_cell(self, name: str, row: int, column: str, text: str) -> None:
        """A value or a u may come with a unit, which an empty row adopts, and a standard u with a coverage factor."""
        if not self._by_row(name) or column not in ("value", "u"):
            return super().take_cell(name, row, column, text)
        cells = {key: values[row] for key, values in self.value(name).filled().items()}
        basis, to = cells.get("basis", "standard u"), cells["unit"].strip()
        if column == "u" and basis in ("standard u", *SHARES.values()):
            text, k = without_factor(text)
        elif column == "u" and "=" in text:
            raise InputError(f"The row is given as “{basis}”, so type the amount alone, or choose “standard u”.")
        else:
            text, k = text.strip().removeprefix("±" * (column == "u")), 1
        number, unit = tables.parse_quantity(text.strip())
        number, note, changes = tidy(number / k), "", dict[str, str]()
        if column == "u" and unit in SHARES and to not in SHARES:
            if basis in ("standard u", *SHARES.values()) and "basis" in cells:
                changes["basis"] = SHARES[unit]
            elif cells["value"]:
                number = tidy(tables.SHOWN[unit].to_si(number) * abs(cells["value"]))
            else:
                raise InputError(f"“{text.strip()[:40]}” is a share, and the value is zero. Type it as an amount.")
        elif unit:
            amount = cells["value"] if column == "u" else cells["u"] * (basis not in SHARES.values())
            if not to and not amount:
                tables.coherent(unit)
                changes["unit"] = to = unit
            number, note = in_row_unit(number, unit, to, difference=column == "u")
            changes |= {"basis": "standard u"} if column == "u" and basis in SHARES.values() else {}
        for key, word in changes.items():
            self.edit(name, row, key, word)
        return self.edit(name, row, column, number, note)
