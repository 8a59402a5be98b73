"""Which inputs a report rests on. They are found by noting what the case reads, so no panel has to list them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from pgnb import InputError, checks
from pgnb.tables import SHOWN
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import Item
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.fields import Choice, Field, Switch
from pgnb_widgets._model.inputs import OWN, REPORT


class Reading(NamedTuple):
    """The present case without its baseline, what it reports, and the inputs that bear on either."""

    case: Case[Any]
    items: Sequence[Item]
    inputs: list[Field[Any]]


@cache
def _watched(kind: Any) -> Any:
    def note(case: Any, name: str) -> Any:
        if name in kind.fields:
            case.names_read.add(name)
        return object.__getattribute__(case, name)

    return type(kind.__name__, (kind,), {"__getattribute__": note})


def read(document: Document[Any]) -> Reading:
    state, steps = replace(document.state, baseline=None), document.current().steps
    kind: Any = document.case_type
    case = object.__new__(_watched(kind))
    case.names_read = set()
    case.__init__(state, document.presets[state.preset].inputs)
    case.names_read = for_result = set[str]()
    case.solve({step.name: step for step in steps}).outcomes()
    case.names_read = for_items = set[str]()
    try:
        with checks.collect_warnings(), np.errstate(all="ignore"):
            items = case.reported()
    except InputError as error:
        items = [str(error)]
    case.names_read = set()
    in_no_tab = document.case_of(replace(state, view=""))

    def bears(item: Field[Any]) -> bool:
        if not in_no_tab.uses(item):
            return item.name in for_items
        return item.name in for_result or not item.setting

    return Reading(case, items, [item for item in listable(document) if bears(item)])


def listable(document: Document[Any]) -> list[Field[Any]]:
    """The inputs of every tab, but for the settings that say nothing: a choice of unit, or a switch left as it was."""

    def is_idle(item: Field[Any], value: Any) -> bool:
        if isinstance(item, Choice):
            return sum(option in SHOWN for option in item.options(document.now)) > 2
        return isinstance(item, Switch) and value == document.presets[OWN].inputs[item.name]

    found = [item for item in document.in_any_tab() if item.group != REPORT]
    return [item for item in found if not (item.setting and is_idle(item, document.value(item.name)))]
