"""A user's own rows in the budget of a balance, as a table and as the core takes them."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, Unpack

from pgnb import InputError, gum
from pgnb_widgets._model.fields import Options
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table

LAYOUT = "own_rows"
_COLUMNS = ("share", "amount", "basis", "distribution", "dof")
_UNITS = {"share": "relative", "amount": "Pa"}


class ExtraRows(Table):
    def __init__(self, tip: str, **options: Unpack[Options]) -> None:
        label = "Your own rows of the budget"
        tip = f"Such as drift, tilt or sensitivity: each a share of the pressure, or an amount. {tip}"
        tip += " A ± limit counts as rectangular, unless you choose triangular or arcsine."
        super().__init__(label, Rows.empty(LAYOUT, _COLUMNS), tip, columns=_COLUMNS, **options)

    def doubts(self, value: Rows, inputs: Any) -> Sequence[str]:
        sizes = zip(*(value.filled()[key] for key in ("name", *_UNITS)), strict=True)
        blank = ", ".join(f"“{name:.40}”" for name, share, amount in sizes if not share and not amount)
        left_out = [f"{self.label}: U leaves out what has no share or amount yet: {blank}."] if blank else []
        return [*super().doubts(value, inputs), *left_out]


def inputs_of(table: Rows) -> dict[str, gum.Input]:
    """A row whose size is still zero is left out."""
    found: dict[str, gum.Input] = {}
    columns = table.filled()
    for index, name in enumerate(map(str.strip, table["name"])):
        row: dict[str, Any] = {key: column[index] for key, column in columns.items()}
        place = f"Your own rows, row {index + 1} ({name:.40})"
        sizes = {unit: float(row[key]) for key, unit in _UNITS.items() if row.get(key)}
        if len(sizes) > 1:
            raise InputError(f"{place} has both a share and an amount. Give each a row of its own.")
        if name in found:
            raise InputError(f"{place}: another row has that name.")
        for unit, size in sizes.items():
            basis, shape = row.get("basis", "standard u"), str(row.get("distribution", "normal"))
            options: dict[str, Any] = {"distribution": shape, "dof": row.get("dof", math.inf), "unit": unit}
            try:
                if size < 0:
                    raise InputError("Its size cannot be negative.")
                if basis == "± limit":
                    options["distribution"] = "rectangular" if shape == "normal" else shape
                    found[name] = gum.Input.from_limits(-size, size, **options)
                else:
                    found[name] = gum.Input(0.0, size / 2 if basis == "U, k = 2" else size, **options)
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
    return found


def table_of(rows: Mapping[str, gum.Input]) -> Rows:
    items = rows.values()
    columns: dict[str, list[Any]] = {"name": list(rows)}
    columns |= {key: [item.u if item.unit == unit else 0.0 for item in items] for key, unit in _UNITS.items()}
    columns |= {"basis": ["standard u"] * len(rows), "distribution": [item.distribution for item in items]}
    return Rows(LAYOUT, columns | {"dof": [item.dof for item in items]}, "your entries")
