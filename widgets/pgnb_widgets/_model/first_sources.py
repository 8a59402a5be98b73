"""A budget by its first sources: the certificates and measurements that it rests on, however many steps away."""

import math
import re
from typing import NamedTuple

from pgnb import gum
from pgnb_widgets._model.budgets import Describe
from pgnb_widgets._model.content import Bars, Outcome, Sheet, fixed, number

_LISTED = 0.01  # of u: a source that neither gives nor cancels this much is counted among the others
_NOTHING = 1e-4
_IN_A_SENTENCE, _MOST_BARS = 4, 11


class _Line(NamedTuple):
    words: str
    size: float
    note: str


class FirstSources:
    def __init__(self, outcome: Outcome, describe: Describe) -> None:
        self._outcome, budget = outcome, outcome.budget
        self._lines, rest = list[_Line](), list[_Line]()
        for words, size, apart in gum.shares_by_origin(budget):
            words = describe(words)[0] if words in budget.inputs else re.sub(r"^(\w+)_(?=\w{4})", r"\1 ", words)
            if max(size, apart) < _LISTED * budget.u or not apart:
                rest += [_Line(words, size, "")] if size > _NOTHING * budget.u else []
            elif size < 0.02 * apart and size < _LISTED * budget.u:
                self._lines.append(_Line(words, size, "cancels"))
            else:
                self._lines.append(_Line(words, size, "partly cancels" if size < 0.8 * apart else ""))
        if len(rest) > 1:
            rest = [_Line(f"{len(rest)} small sources", math.hypot(*(line.size for line in rest)), "")]
        self._lines = sorted(self._lines + rest, key=lambda line: line.note == "cancels")
        # A deviation or a small coefficient has no telling share of itself.
        self._in_ppm = budget.u < 1e-3 * abs(budget.value - outcome.offset) and "°" not in outcome.unit

    def _size(self, size: float) -> tuple[float, str]:
        outcome = self._outcome
        return (size / abs(outcome.budget.value) * 1e6, "ppm") if self._in_ppm else (outcome.size(size), outcome.unit)

    def _text(self, size: float) -> str:
        value, unit = self._size(size)
        return f"{number(value, 2)} {unit}".strip()

    def sentence(self) -> str:
        giving = [line for line in self._lines if line.note != "cancels"]
        named = _IN_A_SENTENCE if len(giving) > _IN_A_SENTENCE + 1 else len(giving)
        parts = [f"{self._text(line.size)} from {line.words}" for line in giving[:named]]
        if others := giving[named:]:
            parts.append(f"{self._text(math.hypot(*(line.size for line in others)))} from the rest")
        said = f"u({self._outcome.name}) is {self._text(self._outcome.budget.u)}: {'; '.join(parts)}."
        cancelled = [line.words for line in self._lines if line.note == "cancels"]
        return f"{said} What cancels: {'; '.join(cancelled)}." if cancelled else said

    def bars(self) -> Bars:
        rows = [
            (line.words, 0.0, self._size(line.size)[0], "cancels" if line.note == "cancels" else self._text(line.size))
            for line in self._lines
        ]
        shown = [row for place, row in enumerate(rows) if place < _MOST_BARS or row[3] == "cancels"]
        return Bars(
            f"u({self._outcome.name}) by its first sources", shown, f"standard uncertainty ({self._size(0)[1]})"
        )

    def sheet(self) -> Sheet:
        outcome, u = self._outcome, self._outcome.budget.u
        header = ["first source", f"contribution ({outcome.unit})" if outcome.unit else "contribution"]
        header += ["(ppm)"] if self._in_ppm else []
        rows = []
        for words, size, note in self._lines:
            size = 0.0 if note == "cancels" else size
            in_ppm = [number(self._size(size)[0])] if self._in_ppm else []
            rows.append([words, number(outcome.size(size)), *in_ppm, fixed(100 * (size / u) ** 2, 1), note])
        return Sheet(f"First sources of {outcome.name}", [*header, "share of u² (%)", "note"], rows)
