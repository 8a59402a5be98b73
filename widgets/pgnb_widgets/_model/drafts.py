"""What a user had done when a page closed, and its kernel had not answered. _ui/static/drafts.js notes it."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from pgnb import InputError
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.errors import log
from pgnb_widgets._model.record_field import Record, record_label


class Draft(NamedTuple):
    """`name` is an input, "preset" or "table/row/column"; it is blank for what cannot be done again, such as a click.

    `words` describe it to the user. `record` is its form's `record_mark`, and `beneath` puts it in the panel under the
    page that keeps it. It is `unfinished` if it was still being typed.
    """

    name: str
    text: str
    words: str
    record: str = ""
    beneath: bool = False
    unfinished: bool = False


def record_mark(record_id: str) -> str:
    """A record's id in letters that may stand in a CSS class."""
    return record_id.encode().hex()


def received_drafts(entry: Any) -> list[Draft]:
    """The drafts in one panel's entry of a message from the browser."""
    drafts = entry.get("drafts") if isinstance(entry, Mapping) else None
    return [_draft(one) for one in drafts if isinstance(one, Mapping)] if isinstance(drafts, list) else []


def _draft(data: Mapping[str, Any]) -> Draft:
    name, text, words, record = (str(data.get(key) or "") for key in ("name", "text", "words", "record"))
    return Draft(name, text, words, record, bool(data.get("beneath")), bool(data.get("unfinished")))


def replay(drafts: Sequence[Draft], take: Callable[[Draft], None]) -> list[str]:
    """Enter the drafts in order, and return the words of those that were not taken.

    It stops at the first that cannot be entered: after a removed row or another unit, the rest would mean something
    else. So the result is always a state that the user's work went through.
    """
    for place, draft in enumerate(drafts):
        try:
            if draft.name:
                take(draft)
                continue
        except (InputError, LookupError) as error:
            log.info("A draft was not taken: %s", error)
        return [one.words for one in drafts[place:]]
    return []


def enter_draft(document: Document[Any], draft: Draft) -> None:
    name, *cell = draft.name.split("/")
    item = document.fields.get(name)
    if draft.beneath:
        raise InputError("It was typed in another panel.")
    if name == "preset":
        document.reset(draft.text)
    elif isinstance(item, Record):
        records = [one for one in document.shelf.laboratory.records if isinstance(one, item.kind)]
        named = [one for one in records if record_label(one) == draft.text]
        if len(named) != 1 and draft.text != record_label(None):
            raise InputError(f"No one record is named “{draft.text}”.")
        document.set(name, named[0] if named else None)
    elif item and len(cell) == 2 and all(map(str.isdecimal, cell)) and (grid := document.grid(name)):
        grid.enter(int(cell[0]), int(cell[1]), draft.text)
    else:
        document.type_in(draft.name, draft.text)
