"""What the report and the spreadsheets both hold."""

import datetime
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pgnb import InputError, laboratory, published
from pgnb.gum import plain_name
from pgnb.tables import LAYOUTS, Column, Scale, scale
from pgnb_widgets._export import reading, render
from pgnb_widgets._export.entries import entries
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import Item
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.fields import Field
from pgnb_widgets._model.record_field import Record
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table

NOT_A_CERTIFICATE = "This is not an accredited calibration certificate."
GUM = "JCGM 100 and JCGM 101, “Evaluation of measurement data”: the GUM and its Monte Carlo supplement"
_DETAILS = ("subject", "operator", "measured_on", "remarks")
_OF_THE_REPORT = {*_DETAILS, "teaching_notes"}


def sources(case: Case[Any]) -> list[str]:
    return [*(published.CITATIONS[name] for name in case.papers), GUM]


def notes(case: Case[Any]) -> list[str]:
    return [*(() if case.own else case.example_notes), *case.notes]


def views(case: Case[Any]) -> dict[str, Sequence[Item]]:
    found = {}
    for name in case.offered_tabs():
        try:
            found[name] = case.items(name)
        except InputError as error:
            found[name] = [str(error)]
    return found


def _shown_in(column: Column, units: Sequence[str | None]) -> tuple[str, Scale]:
    """A column's heading and scale, in the first of these units that suits it, or else in its own."""
    for unit in filter(None, units if column.scale.si and column.quantity != "difference" else ()):
        with suppress(InputError):
            return f"{column.label} ({unit})", scale(unit, column.scale.si, column.quantity)
    return column.heading, column.scale


class Data(NamedTuple):
    """A table of the inputs, with each column's values under its heading. `places` are its rows' numbers, from 0."""

    title: str
    origin: str
    places: NDArray[np.intp]
    columns: dict[str, Any]
    assumed: Sequence[int]


class Contents:
    """A report is a teaching aid if that was asked for, or while it is of an example and has none of its details
    filled in. It then has every tab and its inputs, where a report to sign has `Case.reported`.
    """

    def __init__(self, document: Document[Any]) -> None:
        self.document = document
        self.case, reported, inputs = reading.read(document)
        case = self.case
        self.details = [(case.fields[name].label, getattr(case, name).strip()) for name in _DETAILS]
        self.teaching = case.teaching_notes or not (case.own or any(text for _, text in self.details))
        self.date = datetime.date.today().isoformat()
        self.warnings = self._warnings(inputs)
        self.reported, self.tabs = reported, views(document.current()) if self.teaching else {}
        if self.teaching:
            inputs = reading.listable(document)
        self.entries = entries(document, inputs)
        self.records: list[tuple[str, laboratory.Record]] = [
            (item.label.removesuffix("'s record"), document.value(item.name))
            for item in inputs
            if isinstance(item, Record)
        ]
        self.data = [self._data(item) for item in inputs if isinstance(item, Table) and document.value(item.name).size]
        self.data = [table for table in self.data if table.places.size]
        assumed = [item.name for item in inputs if document.is_assumed(item)]
        self.assumed = [(document.title_of(name), render.stated(document, name)) for name in assumed]

    @property
    def example(self) -> str:
        """What to say if the gauge is not the user's."""
        if self.case.own:
            return ""
        preset = self.document.presets[name := self.document.state.preset]
        same = all(self.document.value(key) == preset.inputs[key] for key in preset.inputs.keys() - _OF_THE_REPORT)
        if same:
            return f"A worked example, and no measurement of yours: the preset “{name}”."
        return f"Started from the preset “{name}”. The inputs marked “example” are still that example's."

    def _warnings(self, inputs: Sequence[Field[Any]]) -> list[str]:
        """The screen checks only the inputs of the tab that is open."""
        document, found = self.document, list(self.document.warnings)
        for item in (item for item in inputs if item not in document.in_use):
            for key, problem in document.problems.items():
                if key.partition("/")[0] == item.name:
                    raise InputError(f"There is no report while an input is wrong. {problem}")
            item.check(document.value(item.name), document.now)
            found += item.doubts(document.value(item.name), document.now)
        found += [outcome.budget.caution for outcome in self.case.outcomes() if outcome.budget.caution]
        return list(dict.fromkeys(found))

    def _places(self, rows: Rows) -> NDArray[np.intp]:
        """The rows to list. A table of an equation's inputs keeps those of earlier equations, an example's too."""
        if rows.layout != "inputs":
            return np.arange(rows.size)
        names = self.case.headline.outcome.budget.inputs
        return np.flatnonzero(~rows.used | [plain_name(name) in names for name in rows["name"]])

    def _data(self, item: Table) -> Data:
        """A column is in the unit of its file; failing that, a pressure is in the unit of the result."""
        rows, columns = self.document.value(item.name), {}
        if grid := self.document.grid(item.name):
            return Data(item.title, rows.origin, np.arange(len(grid.texts)), grid.columns(), ())
        places = np.setdiff1d(self._places(rows), self.document.replaced_rows(item.name)).astype(np.intp)
        for column in (column for column in LAYOUTS[rows.layout] if column.name in rows):
            heading, values = column.heading, rows[column.name][places]
            if column.kind == "number":
                wanted = [rows.units.get(column.name), self.case.headline.outcome.unit * (column.unit == "kPa")]
                heading, shown = _shown_in(column, wanted)
                values = shown.from_si(values)
            columns[heading] = values
        return Data(item.title, rows.origin, places, columns, self.document.assumed_rows(item.name))
