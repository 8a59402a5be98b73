"""The budget builder: its presets, and what follows from a change."""

from typing import Any

from pgnb.tables import LAYOUTS
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.inputs import Preset
from pgnb_widgets._panels.budget.computation import MOST_ROWS, row_names
from pgnb_widgets._panels.budget.inputs import INPUTS, normal, table_of, within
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


class BudgetDocument(Document[BudgetViews]):
    key, case_type = "budget", BudgetViews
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
        elif name == "chosen" and self.now.chosen in row_names(rows := self.now.rows):
            row = row_names(rows).index(self.now.chosen)
            value, u = float(rows["value"][row]), float(rows["u"][row])
            reach = abs(value) / 2 or 5 * abs(u) or 1.0
            for key, setting in {"factor": 1.0, "sweep_from": value - reach, "sweep_to": value + reach}.items():
                self.set(key, setting)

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
        blanks = {column.name: column.blank for column in LAYOUTS["inputs"]} | {"used": True, "value": 0.0, "u": 0.0}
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
