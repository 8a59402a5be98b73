"""The pressure calculator: pressures in words, in the unit that the user works in."""

import re

from pgnb import InputError, tables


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
