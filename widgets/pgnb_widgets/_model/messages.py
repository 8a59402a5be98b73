"""The core's messages, with their pressures or lengths in the unit that the user works in."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from pgnb import InputError, checks, tables
from pgnb_widgets._model.content import number

_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
_AMOUNT = rf"(?<![\w.“])(?:({_NUMBER}) to )?({_NUMBER}) %s(?![\w/”])"


def restated(message: str, unit: str) -> str:
    """A message of the core, with its pascals or its metres in another unit."""

    def convert(found: re.Match[str]) -> str:
        values = (tables.SHOWN[unit].from_si(float(text)) for text in found.groups() if text)
        return f"{' to '.join(number(value, 6) for value in values)} {unit}"

    return re.sub(_AMOUNT % tables.SHOWN[unit].si, convert, message)


@contextmanager
def spoken_in(unit: str) -> Iterator[None]:
    """Restate the errors and warnings that arise inside."""
    try:
        with checks.collect_warnings() as warnings:
            yield
    except InputError as error:
        raise InputError(restated(str(error), unit)) from None
    for message in warnings:
        checks.warn(restated(message, unit))
