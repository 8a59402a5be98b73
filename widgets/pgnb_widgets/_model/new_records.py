"""What the panels that save a result as a record have in common."""

from typing import Any

from pgnb import InputError, checks
from pgnb.laboratory import Record
from pgnb_widgets._model.document import Document

AT_CONTROL = ", at a control pressure of "
"""In the name of a record whose A₀ includes what a jacket does."""
MODELLED_AT = ", b₁ modelled at "
"""In the name of a record whose b₁ is a secant of the distortion explorer."""


def warn_of_secant(record: Record) -> None:
    """With a jacket at a fixed pressure, such a b₁ can be wrong by 100 ppm of the area at another pressure."""
    if conditions := record.name.partition(MODELLED_AT)[2]:
        checks.warn(
            f"The record's b₁ is a secant that was modelled at {conditions}, and holds only there. For another"
            " pressure, model it again in the distortion explorer. U has no term for the difference."
        )


def refuse_assumed(document: Document[Any]) -> None:
    """A record could not show that some of its inputs were an example's."""
    if listed := "; ".join(map(document.title_of, document.assumed)):
        raise InputError(f"No record was saved. Replace these values of the example, or keep them as yours: {listed}.")


def still_needed(record: Record) -> str:
    """A sentence to add to the news, if the record is not yet whole."""
    listed = "; ".join(map(record.label, record.missing()))
    return f" On the Laboratory page it still needs: {listed}." if listed else ""
