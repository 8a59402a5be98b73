"""A table as a panel holds it."""

import copy
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Protocol, Self

import numpy as np
from numpy.typing import NDArray

from pgnb import published, stored, tables


class Rows(Mapping[str, NDArray[Any]]):
    """A read-only table. `origin` says where it came from, and `code` is the Python that makes it, if any.

    `notes` are the reader's warnings, which stay beside the result. `reference` is "gauge" or "absolute" if the file
    said which its pressures are. `units` are the file's own, by column.
    """

    def __init__(
        self,
        layout: str,
        data: Mapping[str, Any],
        origin: str,
        code: str = "",
        *,
        notes: Sequence[str] = (),
        reference: str = "",
        units: Mapping[str, str] | None = None,
    ) -> None:
        self.layout, self.origin, self.code = layout, stored.plain(origin), code
        self.notes, self.reference, self.units = tuple(notes), reference, dict(units or {})
        self.columns = tables.as_table(layout, data)
        self.size = tables.row_count(self.columns)

    @classmethod
    def printed(cls, layout: str, name: str, origin: str) -> Self:
        return cls(layout, published.table(name), origin, f'published.table("{name}")')

    @classmethod
    def simulated(cls, layout: str, name: str) -> Self:
        return cls(layout, published.simulated(name), "simulated data", f'published.simulated("{name}")')

    @classmethod
    def empty(cls, layout: str, optional: Sequence[str] = ()) -> Self:
        """A table to fill in, with the required columns and the `optional` ones."""
        names = [column.name for column in tables.LAYOUTS[layout] if column.required or column.name in optional]
        return cls(layout, {name: [] for name in names}, "your entries")

    @property
    def is_simulated(self) -> bool:
        return "simulated data" in self.origin

    @property
    def is_edited(self) -> bool:
        return self.origin.endswith("edited")

    @property
    def used(self) -> NDArray[np.bool_]:
        return self["used"] if "used" in self else np.ones(self.size, bool)

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.columns[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def __len__(self) -> int:
        return len(self.columns)

    def __eq__(self, other: object) -> bool:
        if self is other or not isinstance(other, Rows):
            return self is other
        labels = [(rows.origin, rows.notes, rows.reference, list(rows)) for rows in (self, other)]
        return labels[0] == labels[1] and all(np.array_equal(self[name], other[name]) for name in self)

    def __repr__(self) -> str:
        return f"<{self.size} rows of {', '.join(self)}: {self.origin}>"

    def column(self, name: str) -> tables.Column:
        return next(column for column in tables.LAYOUTS[self.layout] if column.name == name)

    def filled(self) -> dict[str, NDArray[Any]]:
        """The columns, with every optional one that has a default."""
        columns = {}
        for column in tables.LAYOUTS[self.layout]:
            default = True if column.name == "used" else column.blank
            if column.name in self:
                columns[column.name] = self[column.name]
            elif default is not None:
                columns[column.name] = np.full(self.size, default, dtype=object if column.kind == "text" else None)
        return columns

    def edited(self, columns: Mapping[str, Any], note: str = "") -> Self:
        """The table with other columns. Those that are unchanged are shared, so that the undo history stays small."""
        result = copy.copy(self)
        checked = tables.as_table(self.layout, columns)
        result.columns = {name: self[name] if columns[name] is self.get(name) else checked[name] for name in checked}
        result.size, result.code = tables.row_count(checked), ""
        result.origin = self.origin.removesuffix(", edited") + ", edited"
        result.notes = tuple(dict.fromkeys(filter(None, (*self.notes, note))))
        return result

    def with_cell(self, row: int, name: str, value: Any, note: str = "") -> Self:
        columns = self.filled()
        columns[name] = columns[name].copy()
        columns[name][row] = value
        return self.edited(columns, note)

    def shares_most_with(self, other: "Rows") -> bool:
        """Whether at least half of the rows have just the numbers of a row of the other table."""
        names = [name for name in self if name in other and self.column(name).kind == "number"]
        if not names or self.size > 2 * other.size:
            return False
        known = set(zip(*(other[name].tolist() for name in names), strict=True))
        return 2 * sum(row in known for row in zip(*(self[name].tolist() for name in names), strict=True)) >= self.size


class Grid(Protocol):
    """A table laid out for editing in a document's own way. `bad` lists the cells whose text cannot be used."""

    headings: list[str]
    texts: list[list[str]]
    bad: list[tuple[int, int]]

    def columns(self) -> dict[str, NDArray[Any]]:
        """The cells under their headings, unrounded, in a form that loads again."""

    def enter(self, row: int, column: int, text: str) -> None: ...

    def add_row(self) -> None: ...

    def remove_row(self, row: int) -> None: ...


def cell_text(column: tables.Column, value: Any) -> str:
    if column.kind == "number":
        return "∞" if value == math.inf else f"{column.scale.from_si(value):.10g}"
    return ("yes" if value else "no") if column.kind == "flag" else str(value)
