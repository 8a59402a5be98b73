"""A case's steps as lines of Python that run as they stand."""

import dataclasses
import inspect
import json
import math
import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np

from pgnb import gum, laboratory, published
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.fields import tidy
from pgnb_widgets._model.rows import Rows

_WIDTH = 100


def write(case: Case[Any]) -> str:
    return _Writer(case).text()


class _Writer:
    def __init__(self, case: Case[Any]) -> None:
        self.case, self.modules = case, set[str]()
        self.tables: dict[str, Any] = {}  # the tables and records that the lines use
        self.names: dict[int, tuple[str, str]] = {}  # by identity: the expression, and the table that it needs
        for name, value in case.state.inputs.items():
            if isinstance(value, Rows):
                self.remember(name, value, name)
            elif isinstance(value, laboratory.Record):
                self.names.setdefault(id(value), (name, name))
        self.has_records = any(isinstance(value, laboratory.Record) for value in case.state.inputs.values())

    def remember(self, name: str, value: Any, table: str = "") -> None:
        parts = {f'{name}["{key}"]': part for key, part in value.items()} if isinstance(value, Mapping) else {}
        if dataclasses.is_dataclass(value):
            parts = {f"{name}.{key}": part for key, part in vars(value).items() if key[0] != "_"}
        for text, part in {name: value, **parts}.items():
            if part is value or isinstance(part, gum.Traced) or not isinstance(part, float | int | str | None):
                self.names.setdefault(id(part), (text, table))

    def text(self) -> str:
        lines = []
        for step in self.case.steps:
            lines.append(f"{step.name} = {self.call(step.function, step.arguments, step.keywords, 0)}")
            self.remember(step.name, step.value)
        tables = []
        for name, rows in self.tables.items():
            if isinstance(rows, laboratory.Record):  # its id makes it the source that other records name
                tables.append(f"{name} = {self.call(type(rows), (), {'id': rows.id, **rows.arguments()}, 0)}")
                continue
            self.modules |= {"published"} if rows.code else set()
            code = rows.code or self.literal({key: values.tolist() for key, values in rows.items()}, 0)
            tables.append(f"{name} = {code}" + "  # simulated data" * rows.is_simulated)
        imports = f"from pgnb import {', '.join(sorted(self.modules))}"
        return "\n".join(
            [imports, "", "# All values are in SI units.", *tables, *lines, f"print({self.case.printed})", ""]
        )

    def call(self, function: Any, arguments: tuple[Any, ...], keywords: Mapping[str, Any], depth: int) -> str:
        owner = self.names.get(id(getattr(function, "__self__", self)))
        if owner and owner[1]:
            self.tables[owner[1]] = self.case.state.inputs[owner[1]]
        module = function.__module__.split(".")[1]
        self.modules |= set() if owner else {module}
        name = f"{owner[0]}.{function.__name__}" if owner else f"{module}.{function.__qualname__}"
        parts = [self.literal(value, depth + 1) for value in arguments]
        defaults = {key: item.default for key, item in inspect.signature(function).parameters.items()}
        for key, value in keywords.items():
            if key == "stated_in" and not self.has_records:
                continue  # nothing else in the script could share these sources
            if not (isinstance(value, float | tuple | None) and not value and defaults.get(key, self) == value):
                parts.append(f"{key}={self.literal(value, depth + 1)}")  # all but a zero or None that is the default
        return _bracket(f"{name}(", parts, ")", depth)

    def literal(self, value: Any, depth: int) -> str:
        if id(value) in self.names:
            text, table = self.names[id(value)]
            if table:
                self.tables[table] = self.case.state.inputs[table]
            return text
        if dataclasses.is_dataclass(value):
            for name in published.__all__:
                if type(getattr(published, name)) is type(value) and getattr(published, name) == value:
                    self.modules.add("published")
                    return f"published.{name}"
            given = [f for f in dataclasses.fields(value) if f.init and np.any(getattr(value, f.name) != f.default)]
            arguments = tuple(getattr(value, f.name) for f in given if not f.kw_only)
            return self.call(
                type(value), arguments, {f.name: getattr(value, f.name) for f in given if f.kw_only}, depth
            )
        if isinstance(value, Mapping):
            return _bracket(
                "{",
                [f"{self.literal(key, 0)}: {self.literal(part, depth + 1)}" for key, part in value.items()],
                "}",
                depth,
            )
        if isinstance(value, np.ndarray | np.generic):
            return self.literal(value.tolist(), depth)
        if isinstance(value, list | tuple):
            parts = [self.literal(part, depth + 1) for part in value]
            return (
                _bracket("[", parts, "]", depth)
                if isinstance(value, list)
                else f"({', '.join(parts)}{',' * (len(parts) == 1)})"
            )
        if isinstance(value, float):
            return repr(tidy(value)) if math.isfinite(value) else f'float("{value}")'
        return _quoted(value) if isinstance(value, str) else repr(value)


def _quoted(text: str) -> str:
    """On one line, with an escape for whatever does not print: editors take U+2028 for the end of a line."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in json.dumps(text, ensure_ascii=False))


def _bracket(opening: str, parts: list[str], closing: str, depth: int) -> str:
    line = opening + ", ".join(parts) + closing
    if "\n" not in line and len(line) + 4 * depth <= _WIDTH - 20:
        return line
    if opening == "[":
        parts = [", ".join(parts[i : i + 5]) for i in range(0, len(parts), 5)]
    return f"{opening}\n{textwrap.indent(','.join(chr(10) + part for part in parts)[1:], '    ')},\n{closing}"
