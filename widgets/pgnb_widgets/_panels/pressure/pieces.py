"""The pressure calculator: the ticks of a table of pieces, and the names that stand for them."""

from collections.abc import Collection

import numpy as np

from pgnb import loading
from pgnb_widgets._model.rows import Rows


def box_of(table: Rows) -> loading.Box:
    """The whole set, whatever is ticked."""
    return loading.Box({name: table[name] for name in table if name != "used"}, np.ones(table.size))


def ticked(table: Rows) -> tuple[int, ...]:
    """The ticked rows, without those that are always on."""
    used = table.used
    return tuple(row for row in box_of(table).free if used[row])


def names_of_ticked(table: Rows) -> str:
    return " + ".join(table["name"][row] for row in ticked(table))


def named(table: Rows, text: str) -> tuple[int, ...]:
    """The rows that a text names. "Piston" is understood even where the table does not list it."""
    if text == names_of_ticked(table):  # ticks tell apart pieces that share a name
        return ticked(table)
    box = box_of(table)
    if not box.lists_piston:
        box.add_piston()
    return box.rows(text)


def with_ticks(table: Rows, rows: Collection[int]) -> Rows:
    """The table with these rows ticked, and those that are always on."""
    used = np.isin(np.arange(table.size), [*rows, *box_of(table).always])
    return table if np.array_equal(used, table.used) else table.edited({**table, "used": used})
