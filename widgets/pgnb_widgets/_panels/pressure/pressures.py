"""The pressure calculator: pressures in words, in the unit that the user works in."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from pgnb import InputError, checks, tables
from pgnb_widgets._model.content import number

_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
_PASCALS = re.compile(rf"(?<![\w.“])(?:({_NUMBER}) to )?({_NUMBER}) Pa(?![\w/”])")


def restated(message: str, unit: str) -> str:
    """A message of the core, with its pascals in another unit."""

    def convert(found: re.Match[str]) -> str:
        values = (tables.SHOWN[unit].from_si(float(text)) for text in found.groups() if text)
        return f"{' to '.join(number(value, 6) for value in values)} {unit}"

    return _PASCALS.sub(convert, message)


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


def read_targets(text: str, unit: str, kind: str) -> tuple[list[float], list[str]]:
    """The pressures in a list, in Pa, and notes on their units. Those with no unit of their own are in `unit`."""
    targets, notes, bare = list[float](), list[str](), set[bool]()
    for part in filter(str.strip, re.split(r"[;\r\n\t]|,\s", text.strip().removeprefix("[").removesuffix("]"))):
        try:
            targets += [tables.SHOWN[unit].to_si(value) for value in tables.parse_list(part)]
            bare.add(True)
        except InputError:
            value, note = tables.typed_value(part, unit, kind)
            targets.append(value)
            notes.append(note)
            bare.add(False)
    notes.append(f"Targets that have no unit of their own are in {unit}." * (len(bare) > 1))
    return targets, list(dict.fromkeys(filter(None, notes)))
