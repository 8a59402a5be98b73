"""Masses and loads, from the parts in which certificates and bench sheets list them."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pgnb._checks import InputError
from pgnb.tables._found import Found, Values
from pgnb.tables._glossary import meaning, unaccented
from pgnb.tables._layouts import AIR, MOST_ROWS, Table
from pgnb.tables._numbers import parse_quantity
from pgnb.tables._sources import Source, either
from pgnb.tables._survey import NOTHING
from pgnb.tables._uncertainties import of_values
from pgnb.tables._units import scale

_ALWAYS = re.compile(
    r"(?i)(?<![a-z])(pistons?|bell|carrier|hanger|table|tare|platform|pan|sleeve|overhang|cloche|plateau|porte.?masses?"
    r"|support)(?![a-z])|kolben|glocke|trae?ger|teller|gehae?nge"
)
_EXTRA = re.compile(r"(?i)make.?up|compens|ausgleich|trim|\b(for|fur|pour)\b")  # "make-up weight for low piston"
_CONVENTIONAL_AIR, _CONVENTIONAL_DENSITY = 1.2, 8000.0  # kg/m³, by the definition of conventional mass


def _is_conventional(source: Source) -> bool | None:
    apparent = source.says("apparent") and re.search(r"\b8(?:[.,]0|000)\b", source.label)
    if apparent or source.says("conventional") or re.match(r"m_?c\b", source.label):
        return True
    return False if source.says("true", "vacuum") or re.match(r"m_?t\b", source.label) else None


def _preferred(found: Found, name: str) -> Source | None:
    """Of a true and a conventional column, the conventional one."""
    some = found.all(name)
    if len(some) == 2 and {*map(_is_conventional, some)} == {True, False}:
        other, best = sorted(some, key=lambda source: bool(_is_conventional(source)))
        found.leave(other, quietly=True)
        return best
    stated = [source for source in some if _is_conventional(source) is not None]
    if len(stated or some) > 1:
        raise InputError(either(stated or some))
    return next(iter(stated or some), None)


def _masses(found: Found) -> tuple[Values, Source]:
    """The masses, and the column whose heading may say of which kind they are."""
    mass, correction, nominal = _preferred(found, "mass"), _preferred(found, "correction"), found.one("nominal")

    def read(source: Source) -> Values:
        return found.values(source, found.units_beside(source))

    if mass and correction:
        values, label = read(mass), mass.place
        rounded = all(
            float(f"{2 * value:.2g}") == 2 * value or float(f"{value:.2g}") == value
            for value in found.cells.stated(mass)[0]
        )
        if nominal or not rounded:
            try:
                agree = nominal and np.allclose(read(nominal) + read(correction), values, rtol=1e-6, atol=0)
            except InputError:
                agree = False
            found.leave(correction, quietly=bool(agree))
            return values, mass
        found.note(f"The masses in {label} are round numbers, so the corrections in {correction.place} are added.")
        return values + read(correction), correction if _is_conventional(mass) is None else mass
    if mass:
        return read(mass), mass
    if not (nominal and correction):
        raise InputError("The file has corrections, but no column was found for the nominal mass. Choose the columns.")
    values = read(nominal) + read(correction)
    found.units["mass"] = found.units["nominal"]
    return values, correction


def _always(found: Found, names: Values) -> Table:
    if (source := found.one("always")) and (flags := found.attempt(source)) is not None:
        return {"always": flags}
    described = [found.cells.texts(source) for source in found.all("description")]
    found.taken |= {source.index: source for source in found.all("description")}
    plain = [unaccented(" ".join(texts)) for texts in zip(names, *described, strict=True)]
    flags = np.array([bool(_ALWAYS.search(name)) and not _EXTRA.search(name) for name in plain])
    if sum(bool(re.search("(?i)piston|kolben", name)) for name in names[flags]) > 1:
        listed = ", ".join(f"“{name[:30]}”" for name in names[flags][:6])
        found.note(f"By their names, {listed} are all taken to be always on. Check that they are used together.")
    return {"always": flags} if flags.any() else {}


def _kinds(found: Found, masses: Source) -> Table:
    """Whether the masses are conventional: by their heading, by a word in each row, or by a title or a footer."""
    if (kind := _is_conventional(masses)) is not None:
        return {"conventional": np.full(found.size, kind)}
    for source in found.all("description"):
        rows = [meaning(text[:120]) & {"true", "conventional"} for text in found.cells.texts(source)]
        if all(len(said) == 1 for said in rows):
            found.taken[source.index] = source
            return {"conventional": np.array(["conventional" in said for said in rows])}
    remarks = [line[:200] for line in found.remarks.splitlines()]
    lines = [meaning(line) for line in remarks if not (_ALWAYS.search(line) and re.search(r"\d ?k?g\b", line))]
    said = frozenset[str]().union(*(line for line in lines if line & {"mass", "pieces", "weight", "value", "values"}))
    if masses.says("apparent") or ("apparent" in said and "conventional" not in said):
        found.note(f"The apparent masses in {masses.place} are conventional masses only if they are for 8000 kg/m³.")
    elif len(stated := said & {"true", "conventional"}) == 1 and not found.all("conventional"):
        found.note(f"By the file's title or footer, the masses in {masses.place} are taken as {min(stated)} masses.")
        return {"conventional": np.full(found.size, "conventional" in stated)}
    return {}


def mass_set(found: Found) -> Table:
    table = found.columns("name", "density", "used")
    if "density" in table and not 500 < table["density"].min() <= table["density"].max() < 25_000:
        found.note(f"No metal has some of the densities in {found.all('density')[0].place}. Check their unit.")
    table["mass"], stating = _masses(found)
    table |= _kinds(found, stating)
    if sources := found.all("u_mass"):
        table["u_mass"] = found.need(sources[0], of_values(found, sources, table["mass"]))
    for source in found.all("conventional", "marked_pressure", "order"):
        if (values := found.attempt(source)) is not None:
            table[source.column.name] = values
    if (volume := found.one("volume")) and "density" in table:
        found.leave(volume, quietly=True)
    elif volume and (volumes := found.attempt(volume)) is not None:
        for row in np.flatnonzero(volumes <= 0)[:1]:
            found.cells.fail(volume, int(row), "a volume must be more than 0")
        true = table["mass"] * (1 - _CONVENTIONAL_AIR / _CONVENTIONAL_DENSITY) + _CONVENTIONAL_AIR * volumes
        table["density"] = np.where(table.get("conventional", False), true, table["mass"]) / volumes
    return _counted(found, table | _always(found, table["name"]), stating)


def _counted(found: Found, table: Table, masses: Source) -> Table:
    """A row for each piece of a row that counts several, if the file shows that its mass is that of one."""
    source = found.one("count")
    if not source or (counts := found.attempt(source)) is None or (counts == 1).all():
        return table
    several = counts != 1
    each = masses.says("each", "per", "je", "pro", "unitaire")
    each = each or np.allclose(_nominal(found, table["name"])[several], table["mass"][several], rtol=0.1, atol=0)
    if not (each and np.isin(counts, range(1, 101)).all() and counts.sum() <= MOST_ROWS):
        found.note(
            f"The counts in {source.place} are not used: each row is one piece. Give every piece its own row; or count "
            "from 1 to 100, and add “each” to the heading of the masses."
        )
        return table
    found.note(f"The rows are repeated as {source.place} counts them, so those pieces have equal masses.")
    repeated = {name: np.repeat(values, counts.astype(int)) for name, values in table.items()}
    names = [
        f"{name} ({n})" if count > 1 else name
        for name, count in zip(table["name"], counts, strict=True)
        for n in range(1, int(count) + 1)
    ]
    return repeated | {"name": np.array(names, dtype=object)}


def _nominal(found: Found, names: Values) -> Values:
    """The nominal masses, from their column or from names such as "5 kg"; NaN where there is none."""
    with suppress(InputError):
        if source := found.one("nominal"):
            return found.values(source, found.units_beside(source))
    nominal = np.full(found.size, np.nan)
    for row, name in enumerate(names[:1000]):
        with suppress(InputError):
            number, unit = parse_quantity(name)
            nominal[row] = scale(unit, "kg").to_si(number)
    return nominal


def marked_weights(found: Found) -> Table:
    table = found.columns("name", "marked_pressure", "used")
    return table | _always(found, table["name"])


def _air(found: Found) -> Table:
    """The air of each row. It is often written down only when it changes."""
    table = {}

    def carried(source: Source) -> Values:
        values = found.values(source)
        found.need(source, values[:1])
        if source.column.name == "air_density" and np.nanmax(values) > 2:
            found.cells.fail(source, int(np.nanargmax(values)), "this is too dense for air")
        if np.isnan(values).any():
            found.note(f"Each empty cell in {source.place} is taken to be as the one above it.")
        return values[np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(found.size)))]

    for source in found.all(*(column.name for column in AIR)):
        if (values := found.attempt(source, carried)) is not None:
            table[source.column.name] = values
    return table


def _sort_sides(found: Found, load: str) -> None:
    """A column that names no balance is the reference's if it stands between that one's load and the other's."""
    reference, test = found.all(f"reference_{load}")[0], found.all(load)[0]
    unnamed = [s for s in found.all("trim", "correction", "temperature") if not (s.says("test") or s.chosen)]
    for source in unnamed:
        name = source.column.name
        if name == "temperature" and (found.all("reference_temperature") or len(found.all(name)) < 2):
            continue
        if name == "trim" and found.all("trim_on"):
            continue
        alone = not found.all(f"reference_{name}") and len(found.all(name)) == 1
        before = max((s for s in (reference, test) if s.index < source.index), key=lambda s: s.index, default=None)
        if before is reference and (reference.index < test.index or not alone) and not found.all(f"reference_{name}"):
            column = replace(source.column, name=f"reference_{name}", label=f"reference {source.column.label}")
            found.sources[found.sources.index(source)] = replace(source, column=column)
        elif before is not test and alone:
            raise InputError(f"It is not clear which balance {source.place} is for. Add Ref or Test to its heading.")
        if alone and (before is reference or test.says("test")):
            side = "the reference" if before is reference else "the gauge under test"
            found.note(f"The {source.column.label} in {source.place} is taken to be on {side}.")
    if not found.all("reference_temperature"):
        raise InputError("No column was found for the reference temperature. Each balance needs its own.")


def _added(found: Found, sources: list[Source]) -> Values:
    for first, second in pairwise(sources):
        if (
            first.says("total")
            or second.says("total")
            or (first.column == second.column and _same(found, first, second))
        ):
            raise InputError(either([first, second]))
    return sum((found.values(source) for source in sources), np.zeros(found.size))


def _same(found: Found, first: Source, second: Source) -> bool:
    """Whether two columns hold one trim in two units."""
    return first.unit != second.unit and np.allclose(found.values(first), found.values(second), rtol=1e-3, atol=0)


def _trims(found: Found, sources: dict[str, list[Source]]) -> dict[str, Values]:
    """Each balance's added mass, by its prefix. A column "trim on" says row by row which has the trim."""
    trims = {side: _added(found, some) for side, some in sources.items() if some}
    if (where := found.one("trim_on")) and (moving := [s for s in sources[""] if s.column.name == "trim"]):
        amounts, sides = _added(found, moving), [meaning(text) for text in found.values(where)]
        on_reference = np.array([bool(side & {"reference", "r", "s"}) for side in sides])
        on_test = np.array([bool(side & {"test", "t"}) for side in sides])
        for row in np.flatnonzero((on_reference == on_test) & (amounts != 0))[:1]:
            found.cells.fail(where, int(row), "the trim must be on Ref or on Test")
        trims["reference_"] = trims.get("reference_", 0) + amounts * on_reference
        trims[""] = trims[""] - amounts * on_reference
    return trims


def _parts(found: Found, side: str) -> list[Source]:
    """The columns that are to be added to a load, which are not those that it has in it already."""
    load, parts = found.all(f"{side}mass")[0], []
    if load.says("nominal") and not (load.chosen or found.all(f"{side}correction")):
        raise InputError(f"The masses in {load.place} are nominal. Give the actual ones, or a column of corrections.")
    for part in found.all(f"{side}trim", f"{side}correction"):
        corrected = part.column.name.endswith("correction") and load.says("corrected", "true", "conventional", "actual")
        whole = load.says("incl", "including", "inkl", "with") or (load.says("total") and load.index > part.index)
        if (whole or corrected) and not part.chosen:
            found.leave(part, quietly=True)
            found.note(f"The {part.column.label} in {part.place} is not added, as {load.place} seems to have it.")
            continue
        if load.says("total"):
            found.note(f"The {part.column.label} in {part.place} is added to {load.place}.")
        parts.append(part)
    return parts


def _with_trim(found: Found, table: Table, *sides: str) -> Table:
    trims = _trims(found, {side: _parts(found, side) for side in sides})
    return table | {f"{side}mass": table[f"{side}mass"] + trim for side, trim in trims.items()}


def manometer(found: Found) -> Table:
    names = ("mass", "pressure", "temperature", "residual_pressure", "differential", "used")
    return _with_trim(found, found.columns(*names), "")


def cross_float(found: Found) -> Table:
    _sort_sides(found, "mass")
    table = found.columns("reference_mass", "reference_temperature", "mass", "temperature", "used")
    return _with_trim(found, table, "reference_", "") | _air(found)


def pieces(found: Found, source: Source) -> Values:
    """Names of pieces as they are written; a dash is none."""
    return np.array(["" if NOTHING.fullmatch(text) else text for text in found.values(source)], dtype=object)


def bench_sheet(found: Found) -> Table:
    _sort_sides(found, "pieces")
    table = found.columns("reference_temperature", "temperature", "used")
    table |= {source.column.name: pieces(found, source) for source in found.all("reference_pieces", "pieces")}
    trims = _trims(found, {side: found.all(f"{side}trim") for side in ("reference_", "")})
    return table | {f"{side}trim": trim for side, trim in trims.items()} | _air(found)
