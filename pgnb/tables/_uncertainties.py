"""From uncertainties as certificates and budgets state them to standard uncertainties."""

import math
import re
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from pgnb._checks import InputError
from pgnb.gum._inputs import HALF_WIDTH
from pgnb.tables._cells import Rows, word
from pgnb.tables._found import Found, Values
from pgnb.tables._glossary import meaning
from pgnb.tables._headings import COVERAGE, EXPANDED, PLUS_MINUS, RELATIVE, STANDARD, WEAK, converts, unbracketed
from pgnb.tables._layouts import Table
from pgnb.tables._numbers import parse_number
from pgnb.tables._sources import Source, either
from pgnb.tables._survey import NOTHING
from pgnb.tables._units import convert, scale

_KINDS = ("standard", "expanded", "unsaid", "half-width")  # in the order in which they are preferred
_ROOT = re.compile(r"(?i)([\d.,]*) ?[*×·]? ?(?:√|sqrt|root|wurzel|racine) ?\(?([\d.,]+)\)?")
_WITH_FACTOR = re.compile(r"(?i)(\D+?)[ ,;:]*[(\[]?(?:k ?= ?([\d.,]+)|([123]) ?(?:σ|sigma)|[÷/]? ?(√ ?\d))[)\]]?")
_SHARES = {"% of value": 1e-2, "ppm of value": 1e-6}


def _kind(found: Found, source: Source) -> str:
    label = source.label
    if source.column.name == "half_width":
        return "half-width"
    if COVERAGE.search(label):
        return "standard" if source.k == 1 else "expanded"
    if EXPANDED.search(label):
        return "expanded"
    if STANDARD.search(label):
        return "standard"
    if PLUS_MINUS.search(" ".join([label, *found.cells.texts(source)[:50]])):
        return "expanded"
    symbol = re.search(
        r"(?<![^\W_])([uU])(?:rel|ref|[a-z])?(?![^\W\d_])", label.replace(source.unit, " " * bool(source.unit))
    )
    return "unsaid" if not symbol or found.capitals else "standard" if symbol[1] == "u" else "expanded"


def factor(text: str) -> float:
    """A coverage factor or a divisor, such as 2, k=2 or 2√3; NaN for an empty cell."""
    if NOTHING.fullmatch(text):
        return math.nan
    text = re.sub(r"(?i)^k ?= ?|^=", "", text)
    root = _ROOT.fullmatch(text)
    value = parse_number(root[1] or "1") * math.sqrt(parse_number(root[2])) if root else parse_number(text)
    if not 0 < value < 1000:
        raise InputError(f"“{text[:40]}” cannot divide an uncertainty")
    return value


def _factors(found: Found, name: str) -> Values:
    source = found.one(name)
    if not source:
        return np.full(found.size, math.nan)
    found.taken[source.index] = source
    return np.array(found.cells.each(source, factor))


def _shape(text: str) -> tuple[str, float]:
    """A cell such as "normal (k=2)" as its distribution and its factor, which is NaN if it has none."""
    parts = _WITH_FACTOR.fullmatch(text) if len(text) < 60 else None
    return (parts[1], factor(parts[2] or parts[3] or parts[4])) if parts else (text, math.nan)


def _shape_factors(found: Found) -> Values:
    source = found.one("distribution")
    return np.array(found.cells.each(source, lambda text: _shape(text)[1]) if source else [math.nan] * found.size)


def _coverage(found: Found) -> Values:
    """Each row's k, from its own column or from beside its distribution."""
    k, beside = _factors(found, "k"), _shape_factors(found)
    if np.isnan(beside).all():
        return k
    for row in np.flatnonzero(abs(_or(_factors(found, "divisor"), k) / beside - 1) > 0.03)[:1]:
        found.cells.fail(found.all("distribution")[0], int(row), "this factor is not the row's divisor or k")
    return _or(k, beside)


def _or(first: Values, second: Values | float) -> Values:
    return np.where(np.isnan(first), second, first)


def _divisors(found: Found, source: Source, kind: str, filled: Values, shapes: Sequence[str]) -> Values:
    """What each row of a column is to be divided by."""
    if kind == "standard":
        return np.ones(found.size)
    divisor, k = _factors(found, "divisor"), _coverage(found)
    bounds = np.array([HALF_WIDTH.get(shape, math.nan) for shape in shapes] or [math.nan] * found.size)
    if kind == "half-width":
        by, problem = _or(divisor, _or(bounds, k)), "a half-width needs a divisor, or a distribution with limits"
    else:
        by, problem = _or(divisor, _or(k, source.k if COVERAGE.search(source.label) else math.nan)), ""
    if not (np.isnan(by) & filled).any():
        return by
    if (found.all("divisor", "k") or not np.isnan(k).all()) and kind != "half-width":
        if (np.isnan(by) & filled & ~np.isnan(bounds)).any():
            found.note(f"In {source.place}, a row with limits and no divisor is taken to hold their half-width.")
        by, problem = _or(by, bounds), "this row has no coverage factor or divisor"
    elif kind != "half-width":
        by = np.full(found.size, _unstated_k(found, source, kind))
        if kind == "unsaid" and (filled & (by == 1) & ~np.isnan(bounds)).any() and not source.chosen:
            found.note(
                f"The numbers in {source.place} are taken as standard uncertainties, also in rows with limits. "
                "If they are half-widths, add a column of divisors; if not, call the column u."
            )
    for row in np.flatnonzero(np.isnan(by) & filled)[:1]:
        found.cells.fail(source, int(row), problem)
    return by


def _unstated_k(found: Found, source: Source, kind: str) -> float:
    remarked = {stated[1] or stated[2] for stated in COVERAGE.finditer(found.remarks)}
    if len(remarked) == 1 and (kind == "expanded" or source.column.name != "u"):  # a budget's k is its result's
        k = factor(remarked.pop())
        found.note(f"The uncertainties in {source.place} are divided by the k = {k:g} that the file states.")
        return k
    if kind == "expanded" and not source.chosen:
        raise InputError(
            f"The heading of {source.place} suggests expanded uncertainties. Add k=2, or the true factor, "
            "to the heading; if they are standard uncertainties, call it u."
        )
    spoken_of = source.column.name != "u" and (remarked or any(map(_says_expanded, found.remarks.splitlines())))
    if kind == "expanded" or spoken_of:
        found.note(
            f"No coverage factor is stated for {source.place}, so it is taken as a standard uncertainty."
            + " The file's title or footer suggests otherwise: add k=2, or the true factor, to the heading."
            * bool(spoken_of)
        )
    return 1.0


def _says_expanded(line: str) -> bool:
    said = meaning(line[:200])
    return bool(said & {"coverage", "confidence"} or ("uncertainty" in said and EXPANDED.search(line[:200])))


def standard(
    found: Found, sources: list[Source], amounts: Callable[[Source], Values], shapes: Sequence[str] = ()
) -> Values:
    """Each row's standard uncertainty, from the most direct column that has one; NaN where none has.

    `amounts` reads a column, and `shapes` are the rows' distributions. A column that only repeats another in a
    different form is left without a note.
    """
    kinds = {source: _kind(found, source) for source in sources}
    divisor = found.one("divisor")
    only = sources[0]
    just_u = kinds[only] == "standard" and not (STANDARD.search(only.label) or COVERAGE.search(only.label))
    if len(sources) == 1 and just_u and divisor and divisor.index > only.index:
        kinds[only] = "unsaid"
        found.note(f"The uncertainties in {only.place} are divided by {divisor.place}.")

    def rank(source: Source) -> tuple[bool, int, bool]:
        return source.score < WEAK - 0.1, _KINDS.index(kinds[source]), _is_share(source, source.unit)

    ranked = sorted(sources, key=rank)
    for first, second in list(pairwise(ranked))[:1]:
        if rank(first) == rank(second) and not np.isnan(amounts(first) + amounts(second)).all():
            raise InputError(either([first, second]))
    u = np.full(found.size, math.nan)
    for source in ranked:
        needed = np.isnan(u).any() and rank(source)[0] == rank(ranked[0])[0]
        notes = list(found.notes)
        try:
            own = amounts(source)
            own = own / _divisors(found, source, kinds[source], ~np.isnan(own), shapes)
        except InputError:
            if needed:
                raise
            own = np.full(found.size, math.nan)
        if needed:
            u = _or(u, own)
        else:
            found.notes[:] = notes
            given = ~np.isnan(own + u)
            found.leave(source, quietly=bool(given.any()) and np.allclose(own[given], u[given], rtol=0.15, atol=0))
    for source in found.all("divisor", "k"):
        if source.index not in found.taken and (_or(_factors(found, source.column.name), 1.0) != 1).any():
            found.leave(source, quietly=True)
            found.note(f"The factors in {source.place} are not used, as {ranked[0].place} is a standard uncertainty.")
    if kinds[ranked[0]] == "standard" and len(sources) == 1 and (_shape_factors(found) > 1).any():
        place = found.all("distribution")[0].place
        found.note(f"The factors in {place} are not used, as {ranked[0].place} is a standard uncertainty.")
    return u


def _is_share(source: Source, unit: str) -> bool:
    return converts(unit, "") if unit else bool(RELATIVE.search(source.label))


def _share(values: Values, unit: str) -> Values:
    if not unit and abs(values).max() >= 1e-3:
        raise InputError("a relative uncertainty needs its unit, such as % or ppm")
    return values * scale(unit, "").factor


def of_values(found: Found, sources: list[Source], values: Values) -> Values:
    """The standard uncertainties, in SI, of a column whose SI `values` are these."""

    def amounts(source: Source) -> Values:
        def convert_rows(numbers: Values, unit: str, rows: Rows) -> Values:
            if _is_share(source, unit):
                return np.asarray(_share(numbers, unit) * abs(values[rows]))
            return found.in_si(source, numbers, unit)

        after = any(other.index > source.index for other in found.all("unit"))
        return found.converted(source, convert_rows, found.units_beside(source) if after else ())

    return standard(found, sources, amounts)


def budget(found: Found, plain: Sequence[str]) -> Table:
    """The rows of a budget, each in its own unit. Without a column "basis", every u becomes a standard one."""
    table = found.columns(*(name for name in plain if name not in ("value", "u", "unit", "k", "distribution")))
    if shapes := found.one("distribution"):
        found.taken[shapes.index] = shapes
        named = found.cells.each(shapes, lambda text: word(shapes.column, _shape(text)[0]))
        table["distribution"] = np.array(named, dtype=object)
    value, sources = found.one("value"), found.all("u", "half_width")
    units = list(found.units_beside(value or sources[0])) or [""] * found.size

    def in_row_unit(numbers: Values, unit: str, rows: Rows, *, difference: bool = False) -> Values:
        for place, row in enumerate(np.arange(found.size)[rows] if unit else ()):
            if not units[row] and difference and values[row]:
                raise InputError(f"the uncertainty is in {unbracketed(unit)}, but the value has no unit")
            units[row] = units[row] or unbracketed(unit)
            if units[row] != unbracketed(unit):
                numbers[place] = convert(numbers[place], unit, units[row], difference=difference)
        return numbers

    fractions = np.array([not unit for unit in units]) & (
        found.cells.fractions(value) if value and not value.unit else False
    )
    values = found.converted(value, in_row_unit) if value else np.zeros(found.size)
    values[fractions] /= 100  # as the sheet's formulas take them, and so the plain numbers beside them
    units[:] = ["" if fraction else unit for unit, fraction in zip(units, fractions, strict=True)]
    bases = table.get("basis", np.full(found.size, "", dtype=object))

    def amounts(source: Source) -> Values:
        def convert_rows(numbers: Values, unit: str, rows: Rows) -> Values:
            if not _is_share(source, unit):
                return in_row_unit(numbers, unit, rows, difference=True)
            for place, (row, share) in enumerate(zip(np.arange(found.size)[rows], _share(numbers, unit), strict=True)):
                if fractions[row] and bases[row] not in _SHARES and not RELATIVE.search(source.label):
                    found.note(f"Row {found.cells.line(row)} is in %, so its uncertainty is not taken as relative.")
                    numbers[place] = share
                else:
                    numbers[place] = _part(found, source, int(row), share, values[row], units[row], bases[row])
            return numbers

        own = found.units_beside(source) if len(found.all("unit")) > 1 else ()
        return found.converted(source, convert_rows, own)

    if "basis" in table and (source := found.one("u")):
        u = amounts(source) / np.where(bases == "standard u", source.k, 1.0)
        if found.one("k") or not np.isnan(_shape_factors(found)).all():
            table["k"] = _or(_coverage(found), 2.0)
    else:
        table.pop("basis", None)
        if (half := found.one("half_width")) and "distribution" not in table and not found.all("divisor", "k"):
            limited = ~np.isnan(amounts(half))
            table["distribution"] = np.where(limited, "rectangular", "normal").astype(object)
            found.note(f"No distribution is stated, so the half-widths in {half.place} are taken as rectangular.")
        u = standard(found, sources, amounts, list(table.get("distribution", ())))
        if (k := found.one("k")) and k.index not in found.taken and "k" in plain:
            table["k"] = _or(np.array(found.cells.each(k, factor)), 2.0)
    table |= {"u": found.need(sources[0], u)} | ({"value": values} if value else {})
    return table | ({"unit": np.array(units, dtype=object)} if found.all("unit") or any(units) else {})


def _part(found: Found, source: Source, row: int, share: float, value: float, unit: str, basis: str) -> float:
    """An uncertainty in % or ppm, as a number in the row's own unit or basis."""
    if basis in _SHARES:
        return share / _SHARES[basis]
    if unit in ("%", "ppm", "%RH") and not RELATIVE.search(source.label):
        if value:
            found.note(f"Row {found.cells.line(row)} is in {unit}, so its uncertainty is not taken as relative.")
        return share / (1e-6 if unit == "ppm" else 1e-2)
    if share and not value:
        if unit or RELATIVE.search(source.label):
            raise InputError(f"the value in row {found.cells.line(row)} is 0 or missing, so it has no share to take")
        return share
    if share and converts(unit, "K") and scale(unit, "K").offset:
        found.note(f"In row {found.cells.line(row)}, the uncertainty is taken as a share of the number in {unit}.")
    return share * abs(value)
