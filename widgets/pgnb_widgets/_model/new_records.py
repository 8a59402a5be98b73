"""What the panels that save a result as a record have in common."""

from typing import Any

from pgnb import InputError
from pgnb.laboratory import Record
from pgnb_widgets._model.document import Document

AT_CONTROL = ", at a control pressure of "
"""In the name of a record whose A₀ includes what a jacket does."""


def refuse_assumed(document: Document[Any]) -> None:
    """A record could not show that some of its inputs were an example's."""
    if listed := "; ".join(map(document.title_of, document.assumed)):
        raise InputError(f"No record was saved. Replace these values of the example, or keep them as yours: {listed}.")


def still_needed(record: Record) -> str:
    """A sentence to add to the news, if the record is not yet whole."""
    listed = "; ".join(map(record.label, record.missing()))
    return f" On the Laboratory page it still needs: {listed}." if listed else ""
