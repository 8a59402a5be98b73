"""The sources that a record keeps for values that were worked out from others, and their form as plain data."""

import math
from collections.abc import Mapping
from operator import attrgetter
from typing import Any, Self

import numpy as np

from pgnb._checks import InputError
from pgnb.gum import _sources as sources
from pgnb.gum._inputs import DISTRIBUTIONS
from pgnb.gum._sources import Facts, Mix, Source

MOST_SOURCES = 20_000
_MOST_TEXT = 30_000
_USUAL: dict[str, Any] = {"distribution": "normal", "dof": math.inf, "pool": "", "revision": ""}
Statement = tuple[float | None, ...]
"""What a record says of a quantity: its value, its standard uncertainty, and whatever else its sources must match."""
_Id = tuple[str, str]
_ID, _WORDS = attrgetter("origin", "part"), attrgetter("origin", "words")


class Sources:
    """Each quantity's signed component for each source, and the statement that they hold for. It never changes."""

    def __init__(
        self,
        facts: Mapping[_Id, Facts],
        components: Mapping[str, Mapping[_Id, float]],
        statements: Mapping[str, Statement],
        mixes: Mapping[str, Mix] | None = None,
    ) -> None:
        self.facts, self.components, self.statements = facts, components, statements
        self._mixes = dict(mixes or {})  # the components with their living sources, as far as they have been needed

    @classmethod
    def of(cls, quantities: Mapping[str, tuple[Statement, Mix]], kept: "Sources | None" = None) -> Self:
        """From each quantity's statement and error, with the other quantities of `kept`."""
        facts, components = dict(kept.facts if kept else {}), dict(kept.components if kept else {})
        mixes, words = {}, dict[str, str]()
        for name, (statement, mix) in quantities.items():
            scale = (statement[1] or 0.0) / sources.size_of(mix)
            mixes[name] = mix if scale == 1 else sources.summed([(scale, mix)])
            found = [one.facts if type(one) is Source else sources.facts_of(one, lasting=True) for one in mix]
            ids = list(map(_ID, found))
            facts.update(zip(ids, found, strict=True))
            words.update(map(_WORDS, found))
            components[name] = dict(zip(ids, mixes[name].values(), strict=True))
        statements = {**(kept.statements if kept else {}), **{name: pair[0] for name, pair in quantities.items()}}
        if len(set(map(_WORDS, facts.values()))) > len({key[0] for key in facts}):  # the file has one for each origin
            latest = dict(map(_WORDS, facts.values())) | words
            facts = {key: one._replace(words=latest[key[0]]) for key, one in facts.items()}
        whole = cls(facts, components, statements, mixes)
        whole = whole.only(list(statements)) if kept and kept.statements.keys() & quantities.keys() else whole
        if len(whole.facts) > MOST_SOURCES:
            raise InputError(f"The record's values have {len(whole.facts)} sources; the limit is {MOST_SOURCES}.")
        return whole

    def only(self, names: list[str]) -> Self:
        facts = {key: self.facts[key] for name in names for key in self.components[name]}
        components = {name: self.components[name] for name in names}
        return type(self)(facts, components, {name: self.statements[name] for name in names})

    def holds(self, name: str, statement: Statement | None) -> bool:
        """Whether these are the sources of a quantity as it is now stated."""
        own = self.statements.get(name)
        if own is None or statement is None or len(own) != len(statement):
            return False
        pairs = zip(own, statement, strict=True)
        return all(a is b if a is None or b is None else math.isclose(a, b, rel_tol=1e-13) for a, b in pairs)

    def mix(self, name: str) -> Mix:
        if name not in self._mixes:
            self._mixes[name] = {sources.recalled(self.facts[key]): size for key, size in self.components[name].items()}
        return self._mixes[name]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sources):
            return NotImplemented
        return (self.statements, self.components, self.facts) == (other.statements, other.components, other.facts)

    def __reduce__(self) -> tuple[Any, ...]:
        return Sources, (self.facts, self.components, self.statements)

    def __repr__(self) -> str:
        return f"<{len(self.facts)} sources of {', '.join(self.statements)}>"

    def to_dict(self) -> dict[str, Any]:
        """A table for each origin, with a row for each of its parts. A column that says nothing is left out."""
        by_origin: dict[str, list[_Id]] = {}
        for key in self.facts:
            by_origin.setdefault(key[0], []).append(key)
        tables = []
        for origin, keys in by_origin.items():
            table: dict[str, Any] = {"id": origin, "words": self.facts[keys[0]].words, "part": [key[1] for key in keys]}
            for name, usual in _USUAL.items():
                cells = [getattr(self.facts[key], name) for key in keys]
                if any(cell != usual for cell in cells):
                    table[name] = [None if cell == usual else cell for cell in cells]
            columns = {name: [sizes.get(key) for key in keys] for name, sizes in self.components.items()}
            table["components"] = {name: cells for name, cells in columns.items() if cells.count(None) < len(cells)}
            tables.append(table)
        return {"of": {name: list(statement) for name, statement in self.statements.items()}, "origins": tables}

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        """The inverse of `to_dict`. It raises a ValueError that says what is wrong."""
        _expect(isinstance(data, Mapping) and set(data) == {"of", "origins"}, "it must hold “of” and “origins”")
        _expect(isinstance(data["of"], Mapping) and data["of"], "it names no quantity")
        statements = {name: tuple(_numbers(cells)) for name, cells in data["of"].items()}
        facts: dict[_Id, Facts] = {}
        components: dict[str, dict[_Id, float]] = {name: {} for name in statements}
        for table in _list(data["origins"]):
            found = _facts_in(table)
            ids = [(one.origin, one.part) for one in found]
            _expect(len(set(ids) - facts.keys()) == len(ids), f"a source of “{table['words']:.60}” is given twice")
            facts.update(zip(ids, found, strict=True))
            _expect(len(facts) <= MOST_SOURCES, f"it has more than {MOST_SOURCES} sources")
            for name, cells in table["components"].items():
                _expect(name in statements, f"it has components of {name!r:.60}, which it does not state")
                sizes = zip(ids, _numbers(cells, len(ids)), strict=True)
                components[name].update((key, size) for key, size in sizes if size is not None)
        _expect(all(any(key in sizes for sizes in components.values()) for key in facts), "a source has no component")
        for name, statement in statements.items():
            u = statement[1] if len(statement) > 1 else None
            agree = u and math.isclose(math.hypot(*components[name].values()), u, rel_tol=1e-9)
            _expect(agree, f"the components of {name!r:.60} do not add up to its uncertainty")
        return cls(facts, components, statements)


def _expect(condition: Any, otherwise: str) -> None:
    if not condition:
        raise ValueError(otherwise)


def _list(cells: Any, length: int | None = None) -> list[Any]:
    cells = cells.tolist() if isinstance(cells, np.ndarray) else cells
    _expect(isinstance(cells, list | tuple), f"{cells!r:.40} stands where a list is needed")
    _expect(length in (None, len(cells)), "its columns differ in length")
    return list(cells)


def _numbers(cells: Any, length: int | None = None) -> list[float | None]:
    cells = _list(cells, length)
    for cell in cells:
        if cell is not None and not (type(cell) in (int, float) and abs(cell) < 1e300):
            raise ValueError(f"{cell!r:.40} stands where a number is needed")
    return [None if cell is None else float(cell) for cell in cells]


def _text(cell: Any) -> str:
    if not isinstance(cell, str) or len(cell) > _MOST_TEXT:
        raise ValueError(f"{cell!r:.40} stands where a text is needed")
    return cell


def _facts_in(table: Any) -> list[Facts]:
    needed = {"id", "words", "part", "components"}
    _expect(isinstance(table, Mapping) and needed <= set(table), "an origin lacks its id, words, parts or components")
    _expect(set(table) <= {*needed, *_USUAL}, "an origin has an unknown field")
    _expect(isinstance(table["components"], Mapping), "an origin's components must map quantities to lists")
    origin, words, parts = _text(table["id"]), _text(table["words"]), list(map(_text, _list(table["part"])))
    _expect(origin and parts, "an origin has no id, or no part")
    blank = [None] * len(parts)
    shapes, pools, revisions = (
        [_USUAL[name] if cell is None else _text(cell) for cell in _list(table.get(name, blank), len(parts))]
        for name in ("distribution", "pool", "revision")
    )
    dofs = [math.inf if cell is None else cell for cell in _numbers(table.get("dof", blank), len(parts))]
    _expect(set(shapes) <= set(DISTRIBUTIONS), f"a source of “{words:.60}” has an unknown distribution")
    _expect(min(dofs) >= 1, f"a source of “{words:.60}” has less than one degree of freedom")
    return [Facts(origin, words, *row) for row in zip(parts, shapes, dofs, pools, revisions, strict=True)]
