"""The laboratory's records, as the panels share them."""

from collections.abc import Callable

from pgnb.laboratory import Laboratory, Record


class Shelf:
    """The present laboratory, with the earlier ones for Undo."""

    def __init__(self) -> None:
        self.laboratory = Laboratory()
        self.past: list[Laboratory] = []
        self.future: list[Laboratory] = []
        self.listeners: list[Callable[[], None]] = []

    def put(self, record: Record) -> None:
        self.change(self.laboratory.with_record(record))

    def change(self, laboratory: Laboratory) -> None:
        if laboratory != self.laboratory:
            self.past, self.future = [*self.past[-199:], self.laboratory], []
            self.restore(laboratory)

    def undo(self) -> None:
        if self.past:
            self.future.append(self.laboratory)
            self.restore(self.past.pop())

    def redo(self) -> None:
        if self.future:
            self.past.append(self.laboratory)
            self.restore(self.future.pop())

    def restore(self, laboratory: Laboratory) -> None:
        """Put a laboratory in place, as no step of the history."""
        self.laboratory = laboratory
        for listener in list(self.listeners):
            listener()
