"""Which table or tables a grid holds: one of another layout than was asked for, or several of a device."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from pgnb._checks import InputError
from pgnb.tables import _blocks, _devices, _headers
from pgnb.tables._account import Account, not_used
from pgnb.tables._choices import Choices
from pgnb.tables._data_sets import joined
from pgnb.tables._device_columns import data_set_key, label_of
from pgnb.tables._forms import form_columns
from pgnb.tables._grid import Grid
from pgnb.tables._labels import INSTRUMENT, stage
from pgnb.tables._layouts import MOST_ROWS, Table, row_count
from pgnb.tables._reading import DEVICE, Reading, fill_as, row_kinds
from pgnb.tables._rows import filled

_DEVIATIONS = {
    layout: f"This file holds deviations from {form}, and not radii. Load it as {layout}, with measured diameters."
    for layout, form in (("roundness", "a circle"), ("straightness", "a straight line"))
}
_MISTAKEN = {
    "cross_float": {
        "bench_sheet": "This file is a bench sheet: it names the pieces. Load it as one, with the mass sets."
    },
    "bench_sheet": {"cross_float": "This file gives each load as a mass. Load it as a cross-float with total loads."},
    "mass_set": {"marked_weights": "These weights are marked in pressure, with no mass. Load them as marked weights."},
    "traces": _DEVIATIONS,
    "profile": _DEVIATIONS | {"traces": "This file has the radii of one part. Load it as that part's traces."},
}
"""The layouts that a refused file may really have, and what to say then."""


def fill(reading: Reading, grid: Grid, layout: str, first_row: int = 0, **options: Any) -> None:
    while grid.rows and not filled(grid.rows[-1]):
        grid.rows.pop()
    account = Account(grid)
    try:
        if layout == DEVICE:
            _fill_device(reading, account, **options)
        else:
            fill_as(reading, account, layout, **options)
    except InputError as error:
        for other, verdict in _MISTAKEN.get(layout, {}).items():
            with suppress(InputError):
                fill_as(trial := Reading(), Account(grid), other, decimal=options.get("decimal"))
                needed = {source.index for source in reading.sources if source.column.required}
                if not reading.complete or needed <= {source.index for source in trial.sources}:
                    error = InputError(verdict if reading.complete else f"{verdict} {error}")
                    break
        raise error from None
    finally:
        reading.lines, reading.size = account.lines(first_row), len(account.grid.rows)


def together(parts: list[Reading], names: list[str]) -> Table | None:
    """A device's tables as the data sets of one, if they have the same quantities."""
    tables = []
    for part, name in zip(parts, names, strict=True):
        if part.table is None:
            return None
        inner = part.table.get("data_set", [""] * row_count(part.table))
        tables.append(part.table | {"data_set": np.array([joined(name, own) for own in inner], dtype=object)})
    tables = _devices.stacked_data_sets(tables)
    unlike = any(table.keys() != tables[0].keys() for table in tables) or len({p.reference for p in parts} - {""}) > 1
    if unlike or sum(map(row_count, tables)) > MOST_ROWS:
        return None
    return _devices.without_idle_columns({name: np.concatenate([t[name] for t in tables]) for name in tables[0]})


def _fill_device(reading: Reading, account: Account, choices: Choices | None = None, **options: Any) -> None:
    """Each table on the sheet that has headings of its own is read by them, as a data set."""
    form, choices = form_columns(DEVICE), choices or Choices()
    grid = account.grid = _blocks.turned(account.grid, form) or account.grid
    kinds = row_kinds(grid, choices)
    header = _headers.find(grid, form, options.get("columns") or {}, kinds)
    blocks = _blocks.blocks(grid, header, form, kinds)
    if not blocks:
        return fill_as(reading, account, DEVICE, choices=choices, **options)
    parts, accounts = [reading, *(Reading() for _ in blocks[1:])], [Account(block.grid) for block in blocks]
    account.parts = accounts
    for part, own, block in zip(parts, accounts, blocks, strict=True):
        rows = {grid.number(index): kind for index, kind in kinds.items() if block.first <= index < block.end}
        told = replace(choices, rows=rows, columns=choices.columns if part is reading else {})
        fill_as(part, own, DEVICE, choices=told, **options)
    titles = [_blocks.titles(block, own.header or header) for block, own in zip(blocks, accounts, strict=True)]
    names = []
    for part, own, lines in zip(parts, accounts, titles, strict=True):
        first = grid.number(own.data[0])
        telling = [line for line in lines if stage(line)[0] or INSTRUMENT.match(line)] or lines[-1:]
        by_title = joined(*(line for line in telling if not all(line in others for others in titles)))
        columns = [replace(source, data_set=None) for source in part.sources if source.column.name == "reading"]
        by_heading = joined(*(label_of(source).rest for source in columns if data_set_key(source)))
        name = "" if part.data_sets and not by_title else by_title or by_heading or f"from row {first}"
        names.append(name if own.names else choices.starts.get(first) or name)
        own.names = [joined(names[-1], inner) for inner in own.names or [""] * len(own.data)]
        if part is not reading:
            taken = [f"{s.place} as {s.column.label}" for s in part.sources]
            reading.notes += [f"From row {first}, the headings are others: {', '.join(taken)}.", *part.notes]
            reading.skipped += part.skipped
            reading.unused.rows += part.unused.titles + part.unused.rows
            if left := not_used([], part.unused.labels + part.unused.columns + part.unused.counters, part.headings):
                reading.notes.append(f"From row {first}: {left}")
    reading.table = together(parts, names)
    if reading.table is None:
        raise InputError("The tables on the sheet do not have the same quantities. Give each a file of its own.")
    reading.reference = max(part.reference for part in parts)
    reading.data_sets = list(dict.fromkeys(reading.table.get("data_set", ())))
    reading.description = f"{grid.description}: {len(parts)} tables, each under its own headings"
