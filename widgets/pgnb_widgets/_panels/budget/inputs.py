"""The budget builder: its inputs."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from pgnb import InputError, gum, tables
from pgnb.gum import plain_name
from pgnb_widgets._model.fields import Choice, Words
from pgnb_widgets._model.numbers import Number, Slide
from pgnb_widgets._model.own_rows import RowInputs, RowTable, in_row_unit
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table

SWEEP, INPUTS = "U against an input", "Inputs"
MOST_ROWS = 500


def row_names(rows: Rows) -> list[str]:
    return [plain_name(name) for name in rows["name"][:MOST_ROWS]]


@lru_cache(8)
def _names(equation: str) -> Sequence[str]:
    return gum.Equation(equation).names


def table_of(origin: str, *rows: tuple[Any, ...]) -> Rows:
    columns = ("name", "value", "unit", "basis", "u", "distribution", "dof", "source")
    return Rows("inputs", dict(zip(columns, zip(*rows, strict=True), strict=True)), origin)


def normal(
    name: str, value: float, unit: str, u: float, dof: float = math.inf, source: str = "", basis: str = "standard u"
) -> tuple[Any, ...]:
    return name, value, unit, basis, u, "normal", dof, source


def within(
    name: str,
    value: float,
    unit: str,
    limit: float,
    dof: float = math.inf,
    source: str = "",
    shape: str = "rectangular",
) -> tuple[Any, ...]:
    return name, value, unit, "± limit", limit, shape, dof, source


_BALANCE = table_of(
    "an example",
    normal("m", 10, "kg", 2, source="force", basis="ppm of value"),
    normal("g", 9.8, "m/s²", 2e-5, source="force"),
    normal("ρa", 1.2, "kg/m³", 0.005, source="force"),
    within("ρm", 7920, "kg/m³", 70, source="force"),
    normal("A0", 49.02, "mm²", 8, source="area", basis="ppm of value"),
    within("α", 9, "ppm/K", 0.5, source="area"),
    within("t", 21.5, "°C", 0.2, source="area"),
    normal("b", 0.9, "ppm/MPa", 0.1, source="area"),
    normal("p0", 2, "MPa", 0, source="area"),
    within("ρf", 860, "kg/m³", 20, source="head"),
    within("h", 100, "mm", 2, source="head"),
)


class _InputRows(RowTable):
    def text(self, value: Rows, inputs: Any) -> str:
        cells, assumed = value.filled(), []
        for row, keys in inputs.borrowed(self.name).items():
            amount = f"{cells['value'][row]:.10g} {cells['unit'][row]}".strip()
            assumed.append(amount + " and its u" * ("u" in keys) if "value" in keys else f"u of {cells['name'][row]}")
        return ", ".join(assumed) if assumed else super().text(value, inputs)


class _End(Number):
    """One end of the sweep, in the unit of the chosen row."""

    def __init__(self, label: str, default: float) -> None:
        tip = "In the unit of the input's row."
        super().__init__(label, "", default, "", tip, when=lambda p: p.view == SWEEP and p.chosen, setting=True)

    def parse(self, text: str, inputs: Any) -> tuple[float, str]:
        return in_row_unit(*tables.parse_quantity(text.strip()), inputs.row_unit(inputs.chosen))


class BudgetInputs(RowInputs):
    rows = _InputRows(
        "Table of inputs",
        _BALANCE,
        "Type an equation, and each name gets a row; or load a budget. “Given as” says what the number under u is.",
    )
    equation = Words(
        "Measurement equation",
        "p = m*g*(1 - ρa/ρm) / (A0*(1 + α*(t - 20))*(1 + b*p0)) + ρf*g*h",
        "Each name gets a row. Write * to multiply and ^ for a power, then leave the box.",
        lines=4,
        data=True,
    )
    unit = Words("Unit of the result", "kPa", "Leave it blank for the SI unit that the equation gives.", setting=True)
    coverage = Number(
        "Coverage", "p", 95.45, "%", "The probability that sets the factor k.", least=50, most=99.99, setting=True
    )
    chosen = Choice(
        "Look at the input",
        lambda p: {name: name for name in p.names_in_use()},
        "The input for the slider and the sweep.",
        default="m",
        setting=True,
    )
    factor = Number(
        "Multiply its uncertainty by",
        "",
        1,
        "",
        "Scales the chosen input's uncertainty, leaving the table as it is.",
        Slide(0, 10, 0.05),
        if_blank=1,
        least=0,
        setting=True,
    )
    sweep_from = _End("Sweep its value from", 1)
    sweep_to = _End("Up to", 20)
    correlations = Table(
        "Correlations",
        Rows("correlations", {"first": [], "second": [], "r": []}, "your entries"),
        "A row for each correlated pair.",
        setting=True,
    )

    def names_in_use(self) -> Sequence[str]:
        try:
            return _names(self.equation)
        except InputError:
            return row_names(self.rows) if self.given(BudgetInputs.rows) else []

    def counted_rows(self, table: str) -> Sequence[int]:
        names = self.names_in_use()
        return [row for row, name in enumerate(row_names(self.rows)) if name in names]

    def row_unit(self, name: str) -> str:
        units = dict(zip(row_names(self.rows), self.rows.get("unit", ()), strict=False))
        return units.get(name, "").strip()
