"""The laboratory's records, as the panels share them."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from pgnb import InputError, stored
from pgnb.laboratory import Laboratory, MassSet, Record
from pgnb_widgets._model.catalogue import PANELS

MOST_STEPS = 200
TABLES = {"mass_set": "pieces", "marked_weights": "weights"}
"""The name under which a mass set's `stated` keeps what belongs to its table of each layout."""


def table_notes(record: Record) -> list[str]:
    """What the reader said of the file that a mass set's table came from."""
    start = f"{TABLES[record.layout or 'mass_set']}/note/" if isinstance(record, MassSet) else None
    return [text for key, text in record.stated.items() if start and key.startswith(start)]


def read(text: str | bytes) -> Laboratory:
    """The laboratory in a file. A single panel's file is told where it opens."""
    try:
        return Laboratory.from_json(text)
    except InputError:
        data = stored.parse(text, what="saved laboratory")
        if not isinstance(data, Mapping) or str(data.get("format")) != "pgnb-panel":
            raise
    entry = PANELS.get(str(data.get("panel")))
    raise InputError(
        f"The file holds one panel's work, and no laboratory. Open {f'“{entry.title}”' if entry else 'that panel'}, "
        "then “Save and export” and “Load panel…”."
    )


class Step(NamedTuple):
    laboratory: Laboratory
    swap: Callable[[], None] | None


class Shelf:
    """The present laboratory, with the earlier ones for Undo."""

    def __init__(self) -> None:
        self.laboratory = Laboratory()
        self.past: list[Step] = []
        self.future: list[Step] = []
        self.listeners: list[Callable[[], None]] = []

    def put(self, record: Record) -> None:
        self.change(self.laboratory.with_record(record))

    def change(self, laboratory: Laboratory, swap: Callable[[], None] | None = None) -> None:
        """`swap` exchanges whatever else belongs to this step. It is called now, and at each Undo and Redo of it."""
        if swap or laboratory != self.laboratory:
            self.past, self.future = self.past[1 - MOST_STEPS :], [Step(laboratory, swap)]
            self.redo()

    def undo(self) -> None:
        self._move(self.past, self.future)

    def redo(self) -> None:
        self._move(self.future, self.past)

    def _move(self, source: list[Step], target: list[Step]) -> None:
        if source:
            laboratory, swap = source.pop()
            target.append(Step(self.laboratory, swap))
            self.laboratory = laboratory
            if swap:
                swap()
            self.restore(laboratory)

    def restore(self, laboratory: Laboratory) -> None:
        """Put a laboratory in place, as no step of the history."""
        self.laboratory = laboratory
        for listener in list(self.listeners):
            listener()

    def to_json(self) -> str:
        return self.laboratory.to_json()

    def open(self, text: str | bytes) -> Laboratory:
        """Open a file where there are no panels. Their work is carried along unread, to be saved again."""
        self.change(read(text))
        return self.laboratory
