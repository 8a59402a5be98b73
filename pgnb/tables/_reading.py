"""From a grid of cells to a table, with an account of how it was read."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from pgnb import _checks as check
from pgnb._checks import InputError
from pgnb.tables import _device_guesses, _devices, _headers, _loads, _shapes, _uncertainties
from pgnb.tables._account import Account, Line, Unused
from pgnb.tables._asides import asides
from pgnb.tables._cells import Cells
from pgnb.tables._choices import Choices
from pgnb.tables._data_sets import DataSets, Finder, in_words
from pgnb.tables._forms import Wanted, form_columns
from pgnb.tables._found import Found
from pgnb.tables._grid import Grid
from pgnb.tables._layouts import MOST_ROWS, Table, layout_columns
from pgnb.tables._mapping import assign
from pgnb.tables._rows import Skipped, check_widths, data_rows
from pgnb.tables._sources import Source
from pgnb.tables._survey import of_unused_numbers, survey, unused_numbers

DEVICE = "device_readings"
_SIMULATED = re.compile(r"(?i)(\b(?:not|non|no|never|than|nothing|none|isn.t|aren.t)\b[\w -]{0,12}?)?\bsimulated")
_FOLDS: dict[str, Callable[[Found], Table]] = {
    "mass_set": _loads.mass_set,
    "marked_weights": _loads.marked_weights,
    "manometer": _loads.manometer,
    "cross_float": _loads.cross_float,
    "bench_sheet": _loads.bench_sheet,
    "profile": _shapes.profile,
    "traces": _shapes.traces,
    "straightness": _shapes.straightness,
    "roundness": _shapes.roundness,
    "diameters": _shapes.diameters,
    "device_readings": _devices.device_readings,
}
"""What makes each layout's table from a file's columns, where they are not simply taken as they stand."""


@dataclass
class Reading:
    """How a file was read, as far as that went. `table` is None if there is an `error`."""

    table: Table | None = None
    error: str = ""
    description: str = ""
    sheets: list[str] = field(default_factory=list)
    sheet: str = ""
    headings: list[str] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)  # a page of the sheet as it stands
    size: int = 0  # the rows of the whole sheet
    data_sets: list[str] = field(default_factory=list)  # their names, if there are several
    data_set: str = ""  # the one that was chosen
    unused: Unused = field(default_factory=Unused)
    sources: list[Source] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    simulated: bool = False  # a title above the data says so, as that of a downloaded template may
    columns: tuple[Wanted, ...] = ()  # those that may be chosen: the layout's own, and those folded into them
    complete: bool = False  # every column that is needed was found, even if its cells are bad
    units: dict[str, str] = field(default_factory=dict)  # the unit in which the file has each column
    reference: str = ""  # "gauge" or "absolute", if the file says which its pressures are


def choose_one(names: list[str]) -> str:
    return f"The file has {len(names)} data sets, {in_words(names)}, which must not be mixed. Choose one."


def chosen_name(names: list[str], which: str | int) -> str:
    if not names:
        raise InputError(f"The data set {which!r:.60} was asked for, but none were found in the file.")
    if not isinstance(which, str):
        check.one_of("index of the data set", which, range(len(names)))
        return names[which]
    name = next((name for name in names if name.casefold() == which.strip().casefold()), which)
    check.one_of("data set", name, names)
    return name


def row_kinds(grid: Grid, choices: Choices) -> dict[int, str]:
    """What the user says rows are, by their index in the grid."""
    places = range(len(grid.rows) if choices.rows else 0)
    return {index: choices.rows[grid.number(index)] for index in places if grid.number(index) in choices.rows}


def fill_as(
    reading: Reading,
    account: Account,
    layout: str,
    columns: Mapping[str, Any] | None = None,
    units: Mapping[str, str] | None = None,
    decimal: str | None = None,
    choices: Choices | None = None,
    data_set: str | int | None = None,
) -> None:
    check.one_of("decimal mark", decimal, (None, ".", ","))
    grid, columns, choices = account.grid, columns or {}, choices or Choices()
    reading.description, reading.columns = grid.description, form_columns(layout)
    kinds = row_kinds(grid, choices)
    header = account.header = _headers.find(grid, form_columns(layout), columns, kinds)
    above = [" ".join(map(str, row[:50])) for row in grid.rows[: header.start]]
    reading.simulated = any(not said[1] for line in above for said in _SIMULATED.finditer(line[:2000]))
    reading.headings = [header.label(i) for i in range(header.width)]
    contents = survey(grid, header)
    assigned = partial(_device_guesses.assigned, grid) if layout == DEVICE else assign
    chosen = assigned(header, contents, reading.columns, columns, units or {}, choices.columns)
    if layout == DEVICE:
        kinds = dict.fromkeys(_device_guesses.preloads(grid, header), "aside") | kinds
    reading.sources, reading.complete = chosen.sources + chosen.rivals, chosen.complete
    if chosen.problems:
        raise InputError(" ".join(chosen.problems))
    data, reading.skipped = data_rows(grid, header, reading.sources, kinds)
    account.data = data
    check_widths(grid, header, data)
    if (count := len(data) * sum(source.column.bare for source in reading.sources)) > MOST_ROWS:
        raise InputError(f"The columns side by side have {count} values; the limit is {MOST_ROWS}.")

    sets = DataSets()
    if any(column.name == "data_set" for column in reading.columns):
        declined = None if "data_set" in columns else chosen.declined | {s.index for s in chosen.sources if s.chosen}
        finder = Finder(grid, header, data, reading.sources, layout)
        sets = finder.find([row.at for row in reading.skipped], choices.starts, declined)
    account.names, reading.data_sets = sets.names, list(dict.fromkeys(sets.names))
    reading.skipped = [row for row in reading.skipped if row.at not in sets.lines]
    parting = {source.index for source in sets.sources}
    reading.sources = [s for s in reading.sources if s.index not in parting or s.column.kind == "number"]
    reading.sources += [s for s in sets.sources if s.index not in {other.index for other in reading.sources}]
    if layout != DEVICE and (sets.names or data_set is not None):
        if data_set is None:
            raise InputError(choose_one(reading.data_sets))
        account.chosen = reading.data_set = chosen_name(reading.data_sets, data_set)
        data = [index for index, name in zip(data, sets.names, strict=True) if name == reading.data_set]

    found = Found(
        Cells(grid, data, reading.sources, decimal),
        list(reading.sources),
        "\n".join([*above[: min(header.lines, default=header.start)], *(row.text for row in reading.skipped[:50])]),
        all(map(str.isupper, filter(None, reading.headings))),
    )
    found.data_sets = sets
    found.taken |= {source.index: source for source in found.all("data_set")}
    names = [column.name for column in layout_columns(layout)]
    if layout in _FOLDS:
        table = _FOLDS[layout](found)
    else:
        table = _uncertainties.budget(found, names) if "u" in names else found.columns(*names)
    reading.reference = found.reference()
    reading.sources = [found.taken[source.index] for source in found.sources if source.index in found.taken]
    reading.units = found.units
    reading.notes += chosen.notes + found.notes
    numbers = unused_numbers(header, contents, {*found.taken, *found.settled, *chosen.declined})
    reading.notes += of_unused_numbers(header, numbers)
    reading.notes += asides(found, grid, header, contents, data)
    reading.unused = account.unused(contents, {*found.taken, *numbers, *chosen.declined}, sets.lines)
    reading.description += ", decimal commas" if found.cells.marks == {","} else ""
    reading.description += f": {len(data)} rows of data, from row {grid.number(data[0])}"
    reading.table = {name: table[name] for name in names if name in table}
    if "data_set" in table:
        reading.data_sets = list(dict.fromkeys(table["data_set"]))
