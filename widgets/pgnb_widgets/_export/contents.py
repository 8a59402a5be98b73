"""What the report and the spreadsheets both hold."""

from collections.abc import Sequence
from typing import Any

from pgnb import InputError, published
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import Item
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.numbers import Number
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table

GUM = "JCGM 100 and JCGM 101, “Evaluation of measurement data”: the GUM and its Monte Carlo supplement"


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


def tables_in_use(document: Document[Any]) -> dict[str, Rows]:
    return {item.name: document.value(item.name) for item in document.in_any_tab() if isinstance(item, Table)}


def input_rows(document: Document[Any]) -> list[tuple[str, Any, str, str]]:
    """Each input's name, value, unit and origin."""
    rows: list[tuple[str, Any, str, str]] = []
    for item in document.in_any_tab():
        value, unit = document.value(item.name), item.unit_in(document.now) if isinstance(item, Number) else ""
        shown = item.shown(value, unit) if isinstance(item, Number) else item.text(value, document.now)
        rows.append((document.title_of(item.name), shown, unit, document.state.origins[item.name]))
    return rows
