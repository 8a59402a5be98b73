"""The budget builder: its presets, and what follows from a change."""

from contextlib import suppress
from typing import Any

from pgnb import InputError, checks, tables
from pgnb_widgets._model.inputs import Preset
from pgnb_widgets._model.own_rows import RowDocument
from pgnb_widgets._panels.budget.inputs import INPUTS, MOST_ROWS, normal, row_names, table_of, within
from pgnb_widgets._panels.budget.views import BudgetViews

_BLOCK = table_of(
    "JCGM 100, H.1",
    normal("ls", 50.000623, "mm", 25e-6, 18),
    normal("d0", 215, "nm", 5.8, 24),
    normal("d1", 0, "nm", 3.9, 5),
    normal("d2", 0, "nm", 6.7, 8),
    within("αs", 11.5, "ppm/K", 2),
    within("δα", 0, "ppm/K", 1, 50),
    within("δθ", 0, "K", 0.05, 2),
    normal("θ", -0.1, "K", 0.2),
    within("Δ", 0, "K", 0.5, shape="arcsine"),
)
_TILT = table_of("an example", normal("p0", 100, "kPa", 1, basis="ppm of value"), normal("θ", 0, "mrad", 2))


class BudgetDocument(RowDocument[BudgetViews]):
    key, case_type = "budget", BudgetViews
    own_inputs = {"unit": "", "chosen": ""}
    examples = {
        "Example: a pressure balance": Preset(),
        "GUM H.1: a gauge block": Preset(
            {
                "equation": "l = ls + d0 + d1 + d2 - ls*(δα*(θ + Δ) + αs*δθ)",
                "rows": _BLOCK,
                "unit": "nm",
                "chosen": "θ",
                "sweep_from": -2.0,
                "sweep_to": 2.0,
            },
            "l = 50 000 838 nm, u = 32 nm, ν_eff = 16.7",
        ),
        "First order fails: a tilted piston": Preset(
            {
                "equation": "p = p0*cos(θ)",
                "rows": _TILT,
                "unit": "Pa",
                "chosen": "θ",
                "sweep_from": -5.0,
                "sweep_to": 5.0,
            }
        ),
    }

    def react(self, name: str) -> None:
        if name in ("equation", "rows"):
            self._arrange(sort=name == "equation")
            if self.value("chosen") not in self.now.names_in_use():
                self.set("chosen", next(iter(self.now.names_in_use()), ""))
            elif name == "rows" and self.now.own and not self.value("rows").is_edited:
                self._centre_sweep()
        elif name == "chosen":
            self.set("factor", 1.0)
            self._centre_sweep()

    def title_of(self, name: str) -> str:
        names = [self.value(name)["name"][row] for row in self.assumed_rows(name)]
        return f"Row{'s' * (len(names) > 1)} {', '.join(names)}" if names else super().title_of(name)

    def _centre_sweep(self) -> None:
        """Half the chosen input's value each way; but a temperature's zero is arbitrary or far away, so 5 K."""
        rows, chosen = self.value("rows"), self.value("chosen")
        if chosen not in (names := row_names(rows)):
            return
        with suppress(InputError), checks.collect_warnings():  # the computation names a bad row
            item = tables.to_inputs({key: cells[[names.index(chosen)]] for key, cells in rows.items()})[chosen]
            scale = tables.coherent(self.now.row_unit(chosen))
            level = item.unit == "°C" or (item.unit == "K" and item.value >= 200)
            reach = max(5.0, 5 * item.u) if level else max(abs(item.value) / 2, 5 * item.u) or scale.factor
            for key, end in (("sweep_from", item.value - reach), ("sweep_to", item.value + reach)):
                self.set(key, float(f"{scale.from_si(end):.6g}"))

    def _arrange(self, sort: bool) -> None:
        """Give each new name a row that waits for its value. With `sort`, the rows in use come first.

        A row leaves the table only if its name has left the equation and it never had a value, as after a typo.
        """
        rows = self.value("rows")
        used, names = self.now.names_in_use(), row_names(rows)
        if rows.size >= MOST_ROWS:
            return
        typed: list[dict[str, str]] = [{} for _ in names]
        for (row, column), text in self.typed_cells("rows").items():
            typed[row][column] = text
        new = [name for name in used if name not in names]
        blanks = {column.name: column.blank for column in tables.LAYOUTS["inputs"]} | {
            "used": True,
            "value": 0.0,
            "u": 0.0,
        }
        table = {
            key: [*values, *(new if key == "name" else [blanks[key]] * len(new))]
            for key, values in rows.filled().items()
        }
        names, typed = names + new, typed + [{"value": ""} for _ in new]
        order = list(range(len(names)))
        if sort:
            kept = [row for row in order if names[row] in used or typed[row].get("value") != ""]
            order = sorted(kept, key=lambda row: names[row] not in used)
        if order != list(range(rows.size)):
            waiting = {(place, column): text for place, row in enumerate(order) for column, text in typed[row].items()}
            self.rearrange("rows", {key: [values[row] for row in order] for key, values in table.items()}, waiting)
        if new:
            self.show(INPUTS)

    def edit(self, name: str, row: int, column: str, value: Any, note: str = "") -> None:
        super().edit(name, row, column, value, note)
        if column == "basis" and value in ("limits", "readings") and self.typed_cells(name).get((row, "value")) == "":
            self.enter(f"rows/{row}/value", "0")  # the value now comes from those numbers
        if column == "basis" and value in ("± limit", "limits") and self.now.rows["distribution"][row] == "normal":
            super().edit(name, row, "distribution", "rectangular")
        if name == "rows" and self.now.own and row_names(self.now.rows)[row : row + 1] == [self.value("chosen")]:
            self._centre_sweep()
