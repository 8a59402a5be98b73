"""The readings of a gauge or transducer, from series side by side or from a log, as one row for each."""

import re
from dataclasses import replace

import numpy as np

from pgnb._checks import InputError
from pgnb.device import PRESSURE_UNIT
from pgnb.tables._cells import Rows
from pgnb.tables._data_sets import joined
from pgnb.tables._device_columns import data_set_key, label_of, named
from pgnb.tables._device_series import WAY, Series, in_turn, logged, row_labels, side_by_side
from pgnb.tables._found import Found, Values
from pgnb.tables._glossary import meaning
from pgnb.tables._headings import converts, unbracketed, without_label
from pgnb.tables._layouts import Table
from pgnb.tables._loads import pieces
from pgnb.tables._shapes import stacked
from pgnb.tables._sources import Source, either
from pgnb.tables._uncertainties import of_values
from pgnb.tables._units import convert

_OUTPUTS = {"ma": "mA", "v": "V", "mv": "mV", "mv/v": "mV/V", "vdc": "V", "v dc": "V", "ma dc": "mA"}
_OUTPUTS |= {"hz": "Hz", "khz": "kHz", "count": "counts", "counts": "counts", "cts": "counts"}
_OF_A_ROW = ("reference", "pieces", "trim", "temperature")
_OWN_HEADINGS, _OWN_TITLE = {"series", "reading", "unit"}, "# Readings: "
"""The marks of a file from `tables.write` or the panel, in which odd series rise however they are listed."""


def _stem(source: Source) -> frozenset[str]:
    return meaning(without_label(source.column, source.label[:120]))


def _series_columns(found: Found) -> list[Source]:
    """The columns that stand side by side: the readings; or the references, if the gauge was set to its marks."""
    readings, references = found.sharing_units(found.all("reading")), found.all("reference")
    if len(readings) == 1 and len(references) > 1:
        told = all(label_of(source).is_series or data_set_key(source) or source.chosen for source in references)
        if not told and len({source.label for source in references}) > 1:
            raise InputError(either(references))
        return named(found.sharing_units(references))
    if any(label_of(source).is_series for source in readings):  # then a plain "Reading" beside them is their mean
        readings = [s for s in readings if label_of(s).is_series or data_set_key(s) or s.chosen]
    else:
        plain = [source for source in readings if not (data_set_key(source) or source.chosen)]
        if len(set(map(_stem, plain))) > 1:
            raise InputError(either(plain))
    return named(readings)


def _of_data_set(sources: list[Source], own: list[Source], sets: list[list[Source]]) -> list[Source]:
    """Those of the columns of a quantity that belong to one data set: by their headings, or else by their order."""
    if len(sets) == 1 or len(sources) == 1:
        return sources
    if alike := [source for source in sources if data_set_key(source) == data_set_key(own[0]) != frozenset()]:
        return alike
    every = sorted(source.index for some in sets for source in some)
    if len(sources) == len(every):
        return [sources[every.index(source.index)] for source in own]
    return [sources[sets.index(own)]] if len(sources) == len(sets) and not label_of(sources[0]).is_series else sources


def _paired(sources: list[Source], series: list[Source]) -> list[Source | None]:
    """For each series, its own column of a quantity, or the one that all share."""
    if len(sources) <= 1:
        return [sources[0] if sources else None] * len(series)
    labels, wanted = ([label_of(source)[:2] for source in some] for some in (sources, series))
    if len(set(labels)) == len(labels) and set(wanted) <= set(labels):
        return [sources[labels.index(label)] for label in wanted]
    by_direction = {direction: source for (_, direction), source in zip(labels, sources, strict=True)}
    if len(sources) == 2 and by_direction.keys() == {1, 2} and all(direction for _, direction in wanted):
        return [by_direction[direction] for _, direction in wanted]
    alike = len(set(map(_stem, sources))) == 1 or all(map(any, labels)) or any(source.chosen for source in sources)
    if len(sources) != len(series) or not alike:
        raise InputError(either(sources))
    return list(sources)


def _readings(found: Found, source: Source, reference: Source | None) -> tuple[Values, Values]:
    """The readings in Pa, or in the unit of their signal, and that unit for each."""
    names = np.full(found.size, "", dtype=object)

    def convert_rows(values: Values, unit: str, rows: Rows) -> Values:
        bare = unbracketed(unit)
        if output := _OUTPUTS.get(bare.casefold()):
            names[rows] = output
            return values
        for output in ("mV/V",) if re.search("V ?/ ?V", bare) else ("mA", "mV"):
            if bare and converts(bare, output):
                names[rows] = output
                return np.asarray(convert(values, bare, output))
        if bare and not converts(bare, "Pa") and not PRESSURE_UNIT.search(bare) and len(bare) <= 20:
            names[rows] = bare
            if not converts(bare, bare):
                found.note(f"“{bare}” is no unit of pressure that pgnb knows, so {source.place} is taken as an output.")
            return values
        names[rows] = "Pa"
        return found.in_si(source, values, unit)

    others = found.units_beside(source)
    if not source.unit and source.says("counts", "adc"):
        source = replace(source, unit="counts")
    if reference and reference.unit and not (source.unit or others):
        (own, groups), (theirs, _) = found.cells.stated(source), found.cells.stated(reference)
        gaps = abs(own - theirs)[~np.isnan(own - theirs)]
        if "" in groups and gaps.size and gaps.max() < 0.01 * np.nanmax(abs(theirs)):
            source = replace(source, unit=reference.unit)
            found.note(
                f"The readings have no unit, and are taken to be in the reference's: {unbracketed(source.unit)}."
            )
    return found.converted(source, convert_rows, others), names


def _uncertainty_columns(sources: list[Source], series: list[Source]) -> list[list[Source]]:
    if len(sources) == len(series) > 1 and len({without_label(s.column, s.label) for s in sources}) == 1:
        return [[source] for source in _paired(sources, series) if source]
    return [sources] * len(series)


def _note_gaps(found: Found, source: Source, reference: Source | None, table: Table) -> None:
    texts = found.cells.texts(reference) if reference else None
    gaps = np.flatnonzero(np.isnan(table["reading"]))
    points = [
        f"point {row + 1} ("
        + (f"{texts[row]} {unbracketed(reference.unit)}".strip() + ", " if reference and texts and texts[row] else "")
        + f"row {found.cells.line(row)})"
        for row in gaps[:6]
    ]
    if points:
        more = f" and {len(gaps) - 6} more" * (len(gaps) > 6)
        who = f"Series {table['series'][0]:g}" if "series" in table else "The log"
        found.note(f"{who}, in {source.place}, has no reading at {', '.join(points)}{more}.")


def _refuse_gap(found: Found, source: Source, reference: Source | None, table: Table) -> None:
    """A log cannot do without the row, whose place says which series the others belong to."""
    for row in np.flatnonzero(np.isnan(table["reading"]))[:1].tolist():
        text = found.cells.texts(reference)[row] if reference else ""
        at = f" at {text} {unbracketed(reference.unit)}".rstrip() if reference and text else ""
        who = f"series M{table['series'][row]:g}" if "series" in table else "the log"
        found.cells.fail(source, row, f"the cell is empty, so {who} has no reading{at}")


def _side(found: Found, columns: dict[str, Source], uncertainties: list[Source], by: Source) -> Table:
    """One series of those side by side, or the whole of a log. A row where the column `by` is empty has no reading."""
    reference = columns.get("reference")
    table: Table = {}
    table["reading"], table["unit"] = _readings(found, columns["reading"], reference)
    if reference:
        table["reference"] = found.values(reference, found.units_beside(reference))
        if by is reference:
            found.need(columns["reading"], table["reading"], ~np.isnan(table["reference"]))
            table["reading"] = np.where(np.isnan(table["reference"]), np.nan, table["reading"])
    given = ~np.isnan(table["reading"])
    if reference:
        found.need(reference, table["reference"], given)
        if reference.says("nominal"):
            found.note(f"The nominal pressures in {reference.place} are taken as the reference's.")
        if uncertainties:
            u = of_values(found, uncertainties, table["reference"])
            table["u_reference"] = found.need(uncertainties[0], u, given)
    if loaded := columns.get("pieces"):
        table["pieces"] = pieces(found, loaded)
    if trim := columns.get("trim"):
        table["trim"] = found.need(trim, found.values(trim), given)
    if temperature := columns.get("temperature"):
        values = found.values(temperature)
        if temperature.index in {source.index for source in found.data_sets.sources}:  # written once for each
            values = values[np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(found.size)))]
        table["temperature"] = found.need(temperature, values, given)
    return table


def _levels(table: Table) -> Values:
    return np.where(np.isnan(table["reading"]), np.nan, table.get("reference", table["reading"]))


def _with_series(table: Table, series: list[Series]) -> Table:
    directions = np.array([WAY[one.direction] for one in series], dtype=object)
    return table | {"series": np.array([one.number for one in series], dtype=float), "direction": directions}


def _blocks(found: Found) -> list[Values]:
    """The rows of each of the data sets that stand one under another."""
    names = np.array(found.data_sets.names or [""] * found.size, dtype=object)
    return [np.flatnonzero(names == name) for name in dict.fromkeys(names)]


def _as_log(found: Found, table: Table) -> Table:
    if not (labels := row_labels(found)):
        return table
    numbers = found.one("series")
    own = {source.label for source in found.sources} >= _OWN_HEADINGS or found.remarks.startswith(_OWN_TITLE)
    alternating = bool(numbers and (numbers.way == "alternating" if numbers.chosen else own))
    series, levels = [Series(1, 0)] * found.size, _levels(table)
    for rows in _blocks(found):
        some = logged(found, [labels[row] for row in rows], levels[rows], alternating=alternating)
        for row, one in zip(rows, some, strict=True):
            series[row] = one
    if numbers and alternating:
        found.taken[numbers.index] = replace(numbers, way="alternating")
    return _with_series(table, series)


def _as_columns(found: Found, columns: list[dict[str, Source]], by: str, tables: list[Table]) -> list[Table]:
    """Series side by side. Blocks of rows that count cycles repeat them all."""
    sources = [own[by] for own in columns]
    labels = [label_of(source) for source in sources]
    if not any(label.is_series for label in labels) and len({own.get("reference") for own in columns}) > 1:
        labels = [label_of(own["reference"]) for own in columns]
    cycles = np.zeros(found.size, dtype=int)
    if counted := found.all("series", "cycle"):
        texts = found.cells.texts(counted[0])
        if 1 < len(set(texts)) <= len(texts) / 2 or (len(columns) == 2 and len(set(texts)) > 1):
            cycles = np.array([label.number - 1 for label in row_labels(found, always=True)])
    elif any(label.number for label in found.data_sets.series):
        cycles = np.array([label.number - 1 for label in found.data_sets.series])
    if cycles.min() < 0:
        raise InputError("Series stand both side by side and one under another. List them in one way.")
    first = _blocks(found)[0]
    first = first[cycles[first] == cycles[first[0]]]
    series = side_by_side(found, sources, labels, [_levels(table)[first] for table in tables])
    step = max(one.number for one in series)
    step += step % 2
    for source, one in zip(sources, series, strict=True):
        found.taken[source.index] = replace(found.taken[source.index], way=WAY[one.direction])
    return [
        _with_series(table, [Series(one.number + step * cycle, one.direction) for cycle in cycles.tolist()])
        for table, one in zip(tables, series, strict=True)
    ]


def _data_set(found: Found, series: list[Source], sets: list[list[Source]]) -> list[tuple[Source, Table]]:
    """The tables of the columns that belong to one data set."""
    by = series[0].column.name
    others = {name: _of_data_set(found.all(name), series, sets) for name in (*_OF_A_ROW, "reading", "u_reference")}
    paired = {name: _paired(others[name], series) for name in (*_OF_A_ROW, "reading") if name != by}
    columns = [
        {by: source} | {name: one for name, some in paired.items() if (one := some[place])}
        for place, source in enumerate(series)
    ]
    uncertainties = _uncertainty_columns(others["u_reference"], series)
    tables = [_side(found, own, u, own[by]) for own, u in zip(columns, uncertainties, strict=True)]
    tables = _as_columns(found, columns, by, tables) if len(series) > 1 else [_as_log(found, tables[0])]
    for own, table in zip(columns, tables, strict=True):
        found.taken[own[by].index] = replace(found.taken[own[by].index], data_set=own[by].data_set)
        if len(series) > 1 or len(sets) > 1:
            _note_gaps(found, own[by], own.get("reference"), table)
        else:
            _refuse_gap(found, own[by], own.get("reference"), table)
        names = found.data_sets.names or [""] * found.size
        spelt = {name: joined(own[by].data_set or "", name) for name in set(names)}
        table["data_set"] = np.array([spelt[name] for name in names], dtype=object)
    sides = list(zip(series, tables, strict=True))
    return sorted(sides, key=lambda side: side[1]["series"][0]) if len(series) > 1 else sides


def stacked_data_sets(tables: list[Table]) -> list[Table]:
    """The same tables, with a series and a direction in each if any has them."""
    if not any("series" in table for table in tables):
        return tables
    result = []
    for table in tables:
        numbers = table.get("series", np.ones(len(table["reading"])))
        ways = [WAY[in_turn(int(number)).direction] if "series" in table else "" for number in numbers]
        result.append({"series": numbers, "direction": np.array(ways, dtype=object)} | table)
    return result


def without_idle_columns(table: Table) -> Table:
    """Directions are left out where odd series rise and even ones fall, and so is the name of a single data set."""
    idle = {"data_set"} if len(set(table.get("data_set", ()))) < 2 else set()
    if "direction" in table and (table["direction"] == np.where(table["series"] % 2, "up", "down")).all():
        idle.add("direction")
    return {name: values for name, values in table.items() if name not in idle}


def device_readings(found: Found) -> Table:
    if found.all("pieces"):  # then a nominal pressure is only the point's name
        found.sources[:] = [
            s for s in found.sources if not (s in found.all("reference") and s.says("nominal") and not s.chosen)
        ]
    columns = _series_columns(found)
    sets = [[s for s in columns if s.data_set == name] for name in dict.fromkeys(s.data_set for s in columns)]
    sides = [side for series in sets for side in _data_set(found, series, sets)]
    tables = stacked_data_sets([table for _, table in sides])
    table = stacked(found, "reading", [(source, one) for (source, _), one in zip(sides, tables, strict=True)])
    for name in dict.fromkeys(table["data_set"]):
        if len(units := sorted(set(table["unit"][table["data_set"] == name]))) > 1:
            raise InputError(f"The readings are in {' and '.join(units)}. They must all be of one kind.")
    return without_idle_columns(table)
