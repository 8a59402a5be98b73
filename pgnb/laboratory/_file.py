"""A laboratory's records and its panels' work, and the file that holds them."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self, TypeVar

import numpy as np

from pgnb import _stored
from pgnb._checks import InputError
from pgnb._result import html_table
from pgnb.laboratory._record import Frozen, Record
from pgnb.laboratory._records import record_from

FORMAT, VERSION = "pgnb-laboratory", 2
MOST_RECORDS = 1000
_WHAT = "saved laboratory"
_Kind = TypeVar("_Kind", bound=Record)


@dataclass(frozen=True, eq=False)
class Laboratory:
    """Records, in the order in which they were added, and each panel's saved JSON object by the panel's key.

    It never changes: `with_record`, `without` and `with_panels` give a new one.

    >>> from pgnb.laboratory import Site
    >>> Laboratory().with_record(Site(name="Cellar", gravity=9.81))["Cellar"].gravity
    9.81
    """

    records: tuple[Record, ...] = ()
    panels: Mapping[str, Mapping[str, Any]] = field(default_factory=Frozen, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "records", tuple(self.records))
        if len(self.records) > MOST_RECORDS:
            raise InputError(f"The laboratory has {len(self.records)} records; the limit is {MOST_RECORDS}.")
        seen = set()
        for record in self.records:
            if not isinstance(record, Record):
                raise InputError(f"A laboratory holds records, and {record!r:.60} is not one.")
            if record.id in seen:
                raise InputError(f"The {record.title} has the same id as another record.")
            seen.add(record.id)
        if not isinstance(self.panels, Mapping) or not all(
            isinstance(key, str) and isinstance(saved, Mapping) for key, saved in self.panels.items()
        ):
            raise InputError("The panels' work must map each panel's key to its saved object.")
        object.__setattr__(self, "panels", Frozen(self.panels))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Laboratory):
            return NotImplemented
        mine, theirs = ([(record.id, record) for record in one.records] for one in (self, other))
        return mine == theirs and _same(self.panels, other.panels)

    def __getitem__(self, key: str) -> Any:
        """The record with this id, or else the only one with this name."""
        return self.find(key, Record)

    def __contains__(self, key: object) -> bool:
        return any(key in (record.id, record.name) for record in self.records)

    def find(self, key: str, kind: type[_Kind]) -> _Kind:
        """As `laboratory[key]`, among the records of one class."""
        among, noun = self.of(kind), getattr(kind, "NOUN", "record")
        found = [one for one in among if one.id == key] or [one for one in among if one.name == key]
        if len(found) > 1:
            raise InputError(f"The laboratory has {len(found)} records named “{key}”. Give them different names.")
        if not found:
            names = ", ".join(f"“{record.name:.60}”" for record in among[:20]) or "none"
            raise InputError(f"The laboratory has no {noun} “{key!s:.60}”. It has {names}.")
        return found[0]

    def of(self, kind: type[_Kind]) -> tuple[_Kind, ...]:
        """The records of one class, such as `MassSet`."""
        return tuple(record for record in self.records if isinstance(record, kind))

    def with_record(self, record: Record) -> Self:
        """With the record in the place of the one that has its id, or else at the end."""
        added = Laboratory((record,)).records
        return replace(self, records=tuple({one.id: one for one in self.records + added}.values()))

    def without(self, record: Record | str) -> Self:
        """Without a record, given as itself, or by its id or name."""
        gone = self[record.id if isinstance(record, Record) else record]
        return replace(self, records=tuple(one for one in self.records if one is not gone))

    def with_panels(self, panels: Mapping[str, Mapping[str, Any]]) -> Self:
        """With these panels' work in the place of what it held for them."""
        return replace(self, panels={**self.panels, **panels})

    def to_json(self) -> str:
        """The text of the file: a line for each record, and one for each panel.

        It has the least version of the format that holds its records.
        """
        records = ",\n".join(_dumps(record.to_dict()) for record in self.records)
        panels = ",\n".join(f"{_dumps(key)}: {_dumps(saved)}" for key, saved in self.panels.items())
        needs_2 = any(record.sources or getattr(record, "extra", None) for record in self.records)
        head = f'"format": "{FORMAT}", "version": {2 if needs_2 else 1}'
        return f'{{{head},\n"records": [\n{records}\n],\n"panels": {{\n{panels}\n}}}}\n'

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        """The laboratory in a file's text. A damaged file is refused whole, and so is one of a later version."""
        data = _stored.parse(text, what=_WHAT)
        if not isinstance(data, dict) or not isinstance(data.get("format"), str) or data["format"] != FORMAT:
            raise InputError(f"The file is not a {_WHAT}.")
        version = data.get("version")
        if type(version) is int and version > VERSION:
            raise InputError(
                f"The laboratory was saved by a newer pgnb, in version {version} of the format; this one reads up to "
                f"version {VERSION}. Update pgnb to open it."
            )
        try:
            if type(version) is not int or version < 1:
                raise InputError("It states no version.")
            if set(data) != {"format", "version", "records", "panels"} or not isinstance(data["records"], list):
                raise InputError("It must hold a list of records and the panels' work, and nothing else.")
            return cls(tuple(_record(*entry) for entry in enumerate(data["records"], 1)), data["panels"])
        except InputError as error:
            raise InputError(f"The {_WHAT} is damaged. {error}") from None

    def _repr_html_(self) -> str:
        rows = [(r.NOUN, r.name + " (simulated)" * r.simulated, r.serial, r.certificate, r.date) for r in self.records]
        return html_table(("record", "name", "serial number", "certificate", "date"), rows)


def _record(position: int, data: Any) -> Record:
    try:
        record = record_from(data)
        if "id" not in data:
            raise InputError("It has no id.")
    except InputError as error:
        raise InputError(f"Record {position}: {error}") from None
    return record


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"it holds a {type(value).__name__}")


def _dumps(value: Any) -> str:
    try:
        text = json.dumps(value, ensure_ascii=False, allow_nan=False, default=_plain)
    except (TypeError, ValueError) as error:
        raise InputError(f"The laboratory cannot be saved, as a panel's work is not plain data: {error}.") from None
    return text if text.isascii() else text.encode("utf-8", "backslashreplace").decode()  # escapes lone surrogates


def _same(first: Any, second: Any) -> bool:
    """Equality of JSON data, in which a long list may be an array."""
    if first is second:
        return True
    if isinstance(first, np.ndarray) or isinstance(second, np.ndarray):
        return np.array_equal(first, second)
    if isinstance(first, Mapping) and isinstance(second, Mapping):
        return first.keys() == second.keys() and all(_same(first[key], second[key]) for key in first)
    if isinstance(first, list | tuple) and isinstance(second, list | tuple):
        return len(first) == len(second) and all(map(_same, first, second))
    return bool(first == second)


def read(path: str | os.PathLike[str]) -> Laboratory:
    """The laboratory in a file."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(_stored.MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    return Laboratory.from_json(data)


def write(path: str | os.PathLike[str], laboratory: Laboratory) -> None:
    """Save a laboratory. An earlier file is replaced only once the new one is whole."""
    text, target = laboratory.to_json(), Path(path).resolve()
    partial = target.with_name(f"{target.name}.{os.getpid()}.part")
    try:
        try:
            partial.write_text(text, encoding="utf-8")
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None
