"""Which of the columns side by side are a device's readings, and of which series and data set each one is."""

import re
from dataclasses import replace

import numpy as np

from pgnb.device import MOST_SERIES
from pgnb.tables._data_sets import numbers
from pgnb.tables._forms import NOT_A_READING, Wanted
from pgnb.tables._glossary import meaning
from pgnb.tables._grid import SAMPLE, Grid
from pgnb.tables._headers import Header
from pgnb.tables._headings import fits, match, unbracketed
from pgnb.tables._labels import Label, label
from pgnb.tables._rows import cell_text
from pgnb.tables._sources import Source
from pgnb.tables._survey import Contents

_GENERIC = meaning(
    "reading test value pressure reference gauge gage device instrument measured applied actual in p ind run trial try "
    "repeat rep pass measurement messung mesure no"
)
_MARKS = meaning("nominal target setpoint set point")


def label_of(source: Source) -> Label:
    """What its heading says, or the user, without its unit."""
    text = source.label[:120]
    unit = match(source.column, [text]).unit
    if unit:
        text = re.sub(rf"(?:\b(?:in|en) |[/_] ?)?(?<![^\W_]){re.escape(unit)}|{re.escape(unit)}$", " ", text, count=1)
        text = text.replace(unit, " ") if unit[0] in "([" else text
    found = label(" ".join(text.split()))
    if found.number > MOST_SERIES:  # a serial number
        found = Label(rest=text.strip())
    if source.way in ("up", "down"):
        return found._replace(direction=1 if source.way == "up" else 2)
    return found


def data_set_key(source: Source) -> frozenset[str]:
    """The words of its heading that tell its instrument or stage from another's."""
    if source.data_set is not None:
        return meaning(source.data_set)
    rest = label_of(source).rest
    return (meaning(rest) - _GENERIC) | {f"−{digits}" for digits in re.findall(r"(?<!\w)[-−](\d+)", rest)}


def named(sources: list[Source]) -> list[Source]:
    """The same columns, each with the name of its data set; which is empty if they are all of one."""
    names: dict[frozenset[str], str] = {}
    for source in sources:
        rest = re.sub(r"(?i)^(reading|indication)\b[ ,:]+(?=\D)|[ ,:]+(reading|indication)$", "", label_of(source).rest)
        names.setdefault(data_set_key(source), source.data_set or re.sub(r"^\((.*)\)$", r"\1", rest) or "unnamed")
    return [replace(source, data_set=names[data_set_key(source)] if len(names) > 1 else "") for source in sources]


def _values(grid: Grid, header: Header, index: int) -> np.ndarray:
    rows = grid.rows[header.start : header.start + SAMPLE]
    return numbers([cell_text(row[index]) if index < len(row) else "" for row in rows])


def labels_among(grid: Grid, header: Header, contents: list[Contents], readings: list[Source]) -> list[Source]:
    """Columns such as "DUT" or "Gauge" that say which instrument each row is of, and not what it read."""

    def is_label(source: Source) -> bool:
        held, values = contents[source.index], _values(grid, header, source.index)
        values = values[np.isfinite(values)]
        in_blocks = len(readings) > 1 and 3 * len(set(values)) <= len(values) and not (values % 1).any()
        return not (source.unit or held.unit or source.chosen or held.empty) and (in_blocks or not held.numeric)

    found = list(filter(is_label, readings))
    return found if len(found) < len(readings) or not any(contents[s.index].numeric for s in found) else []


def unnamed_readings(
    grid: Grid, header: Header, contents: list[Contents], sources: list[Source], reading: Wanted, settled: set[int]
) -> list[int]:
    """The columns that follow the reference as readings do, under headings such as "As left" or a tag number."""
    references = [source for source in sources if source.column.name == "reference"]
    readings = [source for source in sources if source.column.name == "reading"]
    if not references + readings:
        return []
    known = _values(grid, header, (references + readings)[0].index)
    taken = {source.index for source in sources} | settled
    set_to_marks = not readings and len(references) > 1 and all(label_of(source).is_series for source in references)
    units = {unbracketed(source.unit) for source in readings}
    found = []
    for index in (i for i, held in enumerate(contents) if held.numeric and not held.counting and i not in taken):
        heading = header.label(index)[:120]
        unit = match(reading, header.texts(index)).unit or contents[index].unit
        barred = meaning(heading) & (frozenset(NOT_A_READING.split()) | (frozenset() if set_to_marks else _MARKS))
        is_new = bool(data_set_key(Source(reading, index, heading, unit)))
        suits = is_new and unbracketed(unit) in units | {""} if readings else bool(unit) and fits(reading, unit)
        if (
            suits
            and heading not in ("", unit)
            and not barred
            and _follows(_values(grid, header, index), known, alike=not unit)
        ):
            found.append(index)
    return found[:1] if set_to_marks else found


def _follows(values: np.ndarray, known: np.ndarray, *, alike: bool) -> bool:
    """Whether they lie near a straight line against those known; with `alike`, near the same numbers."""
    both = np.isfinite(values) & np.isfinite(known) & (abs(values) < 1e100) & (abs(known) < 1e100)
    values, known = values[both], known[both]
    if len(values) < 3 or np.ptp(values) < 1e-100 or np.ptp(known) < 1e-100:
        return False
    if alike:
        return bool(np.abs(values - known).max() < 0.2 * np.ptp(known))
    return bool(abs(np.corrcoef(values, known)[0, 1]) > 0.98)
