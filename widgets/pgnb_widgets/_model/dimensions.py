"""Measured parts and their fields, which the explorers of area and of distortion share."""

from collections.abc import Mapping, Sequence
from typing import Any, Unpack

from pgnb_widgets._model.fields import Choice, Options
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table

DOWNWARDS = "downwards"


class Measured(Table):
    """A table along a part. “Positions run” answers the reader's doubt about its direction."""

    def doubts(self, value: Rows, inputs: Any) -> Sequence[str]:
        found = super().doubts(value, inputs)
        depths = [text for text in found if f"seem to run {DOWNWARDS}" in text]
        advice = [f"{text} Set “Positions run” to {DOWNWARDS}." for text in depths if inputs.positions != DOWNWARDS]
        return [*advice, *(text for text in found if text not in depths)]


def of_part(rows: Rows, part: str) -> Mapping[str, Any]:
    """What `Profile.measured` takes, from a part's traces or from a table of both radii."""
    return rows if rows.layout == "traces" else {"position": rows["position"], "radius": rows[f"{part}_radius"]}


def traces(part: str, instead: Sequence[str] = (), **options: Unpack[Options]) -> Table:
    options["when"] = lambda p: p.geometry == "traces"
    tip = "Radii or diameters: one or more traces, on any grid."
    example = Rows.simulated("traces", f"{part}_traces")
    return Measured(f"{part.title()} traces", example, tip, instead=instead, **options)


def positions(**options: Unpack[Options]) -> Choice[Any]:
    ways = {"upwards": "upwards, from the inlet", DOWNWARDS: "downwards, to the inlet"}
    tip = "The way in which the tables' positions grow. Those that run downwards are shown with a minus sign."
    options |= {"setting": True, "added": True}
    return Choice("Positions run", ways, tip, **options)
