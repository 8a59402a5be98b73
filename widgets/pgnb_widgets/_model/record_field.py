"""The field that picks one of the laboratory's records."""

from collections.abc import Sequence
from typing import Any, TypeVar, Unpack

from pgnb import laboratory
from pgnb_widgets._model import shelf
from pgnb_widgets._model.fields import Field, Options

R = TypeVar("R", bound=laboratory.Record)


def identity(record: laboratory.Record) -> str:
    """A record's name, with what else tells it apart."""
    details = {"serial number": record.serial, "certificate": record.certificate, "dated": record.date}
    listed = [f"{words} {text}" for words, text in details.items() if text] + ["simulated"] * record.simulated
    return ", ".join([record.name or "unnamed", *listed])


class HoldsRecord(Field[R]):
    """A field whose value is a record of one kind."""

    kind: type[R]

    def accept(self, value: Any) -> R:
        if not isinstance(value, self.kind):
            raise self.refusal(value, f"a laboratory.{self.kind.__name__}")
        return value

    def to_json(self, value: R) -> Any:
        return value.to_dict()

    def from_json(self, value: Any) -> R:
        return self.accept(laboratory.record_from(value))


class Record(HoldsRecord[R]):
    """The value is the record itself, so a saved panel opens without the laboratory.

    The document's `filled_by` says which inputs it sets. The computation reads those, and not the record.
    """

    def __init__(self, label: str, kind: type[R], tip: str, **options: Unpack[Options]) -> None:
        common: Options = {"optional": True, "data": True, "added": True}
        super().__init__(label, None, tip, **(common | options))
        self.kind = kind

    def text(self, value: R, inputs: Any) -> str:
        return identity(value)

    def check(self, value: R, inputs: Any) -> None:
        value.check_entries()

    def doubts(self, value: R, inputs: Any) -> Sequence[str]:
        return [f"{self.label}: {note}" for note in shelf.table_notes(value)]


def record_label(record: laboratory.Record | None) -> str:
    """A record's words in the list from which it is picked."""
    return f"{record.name or 'unnamed'} {record.serial}".strip() if record else "no record"
