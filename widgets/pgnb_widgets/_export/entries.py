"""The inputs as a report lists them: each value beside its u, as it was stated, and where it came from."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from pgnb import InputError
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.fields import Field
from pgnb_widgets._model.numbers import Number, Uncertainty
from pgnb_widgets._model.record_field import Record
from pgnb_widgets._model.table_field import Table

ASSUMED = "assumed"
_ORIGINS = {"example": "example", "typed": "entered", "file": "loaded", "record": "record"}


class Entry(NamedTuple):
    """A number is in its `unit`. The `value` of an uncertainty that stands alone is "", and so is a missing `u`."""

    group: str
    title: str
    symbol: str
    value: float | str
    unit: str
    u: float | str
    u_unit: str
    stated: str
    origin: str
    assumed: bool


def entries(document: Document[Any], inputs: Sequence[Field[Any]]) -> list[Entry]:
    """Several uncertainties of one quantity each have a line under it."""
    inputs = [item for item in inputs if not isinstance(item, Record)]
    inputs = [item for item in inputs if not isinstance(item, Table) or document.value(item.name).size]
    sources = _from_records(document)

    def entry(item: Field[Any]) -> Entry:
        value, origin = document.value(item.name), document.state.origins[item.name]
        record, stated = sources.get(item.name, ("", document.state.stated.get(item.name, "")))
        assumed = document.is_assumed(item)
        source = ASSUMED if assumed else record or ("setting" if item.setting else _ORIGINS[origin])
        made = Entry(item.group, document.title_of(item.name), "", "", "", "", "", stated, source, assumed)
        if not isinstance(item, Number):
            return made._replace(value=item.text(value, document.now))
        unit = item.unit_in(document.now)
        if isinstance(item, Uncertainty):
            return made._replace(u=item.shown(value, unit), u_unit=unit)
        return made._replace(symbol=item.symbol, value=item.shown(value, unit), unit=unit)

    found = []
    inputs = [item for item in inputs if not _says_nothing(document, item)]
    followers = [item for item in inputs if isinstance(item, Uncertainty) and item.of in inputs]
    for item in (item for item in inputs if item not in followers):
        main, parts = entry(item), [entry(one)._replace(group=item.group) for one in followers if one.of is item]
        found += [_joined(main, parts[0])] if len(parts) == 1 else [main, *parts]
    groups = list(dict.fromkeys(["", *(one.group for one in found)]))
    return sorted(found, key=lambda one: groups.index(one.group))


def _says_nothing(document: Document[Any], item: Field[Any]) -> bool:
    """A setting, or an example's value, that is the same as a blank is no input of the user's."""
    from_example = document.now.own and document.state.origins[item.name] == "example"
    return (from_example or item.setting) and document.value(item.name) == item.if_blank


def _joined(value: Entry, u: Entry) -> Entry:
    return value._replace(
        u=u.u,
        u_unit=u.u_unit,
        stated="; ".join(filter(None, [value.stated, u.stated and f"uncertainty {u.stated}"])),
        origin=value.origin if u.origin == value.origin else f"{value.origin}; u {u.origin}",
        assumed=value.assumed or u.assumed,
    )


def _from_records(document: Document[Any]) -> dict[str, tuple[str, str]]:
    """For each input that a record has set: the record's name, and the text typed from its certificate."""
    found = {}
    for name, item in document.fields.items():
        if isinstance(item, Record) and (record := document.value(name)):
            filled = document.filled_by(name, record)
            texts = _stated(document, name, filled)
            for key in filled:
                if document.state.origins[key] == "record":
                    found[key] = (f"record “{record.name}”" if record.name else "record", texts.get(key, ""))
    return found


def _stated(document: Document[Any], name: str, filled: Any) -> dict[str, str]:
    """A panel has its own names for a record's fields, so each field is nudged to see which inputs follow it."""
    record, texts = document.value(name), {}
    for key, text in record.stated.items():
        if not isinstance(value := getattr(record, key, None), float):
            continue
        with suppress(InputError):
            nudged = document.filled_by(name, replace(record, **{key: value * 0.999}))
            for other, was in filled.items():
                if isinstance(was, float) and nudged.get(other) != was:
                    is_u = isinstance(document.fields[other], Uncertainty)
                    if re.search("(^|_)u_", key) if is_u else math.isclose(was, value):
                        texts[other] = text
    return texts
