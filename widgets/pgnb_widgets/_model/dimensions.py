"""The fields for measured parts, which the explorers of area and of distortion share."""

from collections.abc import Sequence
from typing import Any, Unpack

from pgnb_widgets._model.fields import Choice, Options
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table

DOWNWARDS = "downwards"


def traces(part: str, instead: Sequence[str] = (), **options: Unpack[Options]) -> Table:
    options["when"] = lambda p: p.geometry == "traces"
    tip = "Radii or diameters: one or more traces, on any grid."
    return Table(f"{part.title()} traces", Rows.simulated("traces", f"{part}_traces"), tip, instead=instead, **options)


def positions(**options: Unpack[Options]) -> Choice[Any]:
    ways = {"upwards": "upwards, from the inlet", DOWNWARDS: "downwards, to the inlet"}
    tip = "The way in which the tables' positions grow. Those that run downwards are shown with a minus sign."
    options |= {"setting": True, "added": True}
    return Choice("Positions run", ways, tip, **options)
