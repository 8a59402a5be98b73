"""One set of a panel's inputs, and all that follows from it."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Generic, Self, TypeVar

import numpy as np

from pgnb import InputError, checks, gum, laboratory
from pgnb_widgets._model.budgets import budget_sheets
from pgnb_widgets._model.content import GREY, Answer, Bars, Item, Outcome, Plot, Sheet
from pgnb_widgets._model.fields import Rule, follow
from pgnb_widgets._model.first_sources import FirstSources
from pgnb_widgets._model.inputs import Inputs, State
from pgnb_widgets._model.numbers import Number
from pgnb_widgets._model.sketch import Sketch

T = TypeVar("T")
R = TypeVar("R")
View = Callable[[Any], Sequence[Item]]


def tab(name: str, when: Rule[Any] = lambda inputs: True) -> Callable[[View], View]:
    """Mark a method of a case as one of the panel's tabs. It runs only when that tab is shown or exported."""

    def mark(method: View) -> View:
        method.tab = (name, when)  # type: ignore[attr-defined]
        return method

    return mark


@dataclass(frozen=True)
class Step:
    """A call to the core. The panel's lines of Python are written from these, so they cannot differ from it."""

    name: str
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    keywords: Mapping[str, Any]
    value: Any
    warnings: Sequence[str]


def _same(a: Any, b: Any) -> bool:
    if a is b:
        return True
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(_same(a[key], b[key]) for key in a)
    if isinstance(a, tuple | list) and isinstance(b, tuple | list):
        return len(a) == len(b) and all(map(_same, a, b))
    if isinstance(a, gum.Traced) and isinstance(b, gum.Traced) and a.mix != b.mix:
        return False
    if isinstance(a, laboratory.Record) and isinstance(b, laboratory.Record) and a.id != b.id:
        return False  # two instruments that are alike are still two sources
    return type(a) is type(b) and bool(np.array_equal(a, b) if isinstance(a, np.ndarray) else a == b)


class Case(Inputs, Generic[R]):
    """A subclass of this and of a panel's inputs gives `compute`, `answer`, `equations` and the tabs.

    `R` is the type of the core's result.
    """

    notes: ClassVar[Sequence[str]] = ()  # on the method
    example_notes: ClassVar[Sequence[str]] = ()  # on the paper and the presets; they go once any data is the user's
    papers: ClassVar[Sequence[str]] = ()
    printed = "result"  # what the lines of Python end by printing
    simulated = False  # `compute` sets it if the result rests on simulated data
    tabs: ClassVar[dict[str, tuple[View, Rule[Any]]]]

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        methods = [method for base in reversed(cls.__mro__) for method in vars(base).values() if hasattr(method, "tab")]
        cls.tabs = {method.tab[0]: (method, method.tab[1]) for method in methods}

    def __init__(self, state: State, example: Mapping[str, Any]) -> None:
        """The inputs alone, until `solve` is called."""
        super().__init__(state, example)
        self.state = state
        self.steps: list[Step] = []
        self._items: dict[str, Sequence[Item]] = {}

    def solve(self, memo: dict[str, Step], baseline: Self | None = None) -> Self:
        """Compute the result. `memo` holds the panel's last calls to the core."""
        self._memo = memo
        self.anchor = baseline or self
        """The case whose values the plots take as their reference, so that a ghost curve shares their axes."""
        with checks.collect_warnings() as self.warnings, np.errstate(all="ignore"):
            self.result = self.compute()
            self.headline = self.answer()
        return self

    def compute(self) -> R:
        """Call the core through `step`, and return the step named "result"."""
        raise NotImplementedError

    def answer(self) -> Answer:
        raise NotImplementedError

    def equations(self) -> Sequence[tuple[str, str]]:
        """Each equation, and the same with today's numbers."""
        raise NotImplementedError

    def sketch(self) -> Sketch | None:
        """The instrument as these inputs have it, to stand above the controls."""
        return None

    def outcomes(self) -> Sequence[Outcome]:
        """The budgets to list, export and check."""
        return [self.headline.outcome]

    def reported(self) -> Sequence[Item]:
        """What a report fit to sign shows between the result and the budget: each point, and a plot or two."""
        return self.items(self.offered_tabs()[0])

    def budget_row(self, name: str) -> tuple[str, str | None]:
        """The words for a budget's row, and the unit of `tables.SHOWN` to state it in. None keeps the row's own."""
        item = self.fields.get(name)
        return (
            (item.title, item.unit_in(self)) if isinstance(item, Number) else (re.sub(r"_(?=\w{4})", " ", name), None)
        )

    def first_sources(self, outcome: Outcome) -> FirstSources | None:
        """None without a record: the budget's rows are then its first sources."""
        held = (value for value in self.state.inputs.values() if isinstance(value, laboratory.Record))
        return FirstSources(outcome, self.budget_row) if outcome.uncertain and any(held) else None

    def by_first_sources(self) -> list[Item]:
        """For a tab: the answer's first sources as bars, and in a sentence."""
        found = self.first_sources(self.headline.outcome)
        return [found.bars(), found.sentence()] if found else []

    def budget_sheets(self) -> list[Sheet]:
        """Every outcome's budget, with the first sources of the first."""
        first, *others = self.outcomes()
        sheets = budget_sheets(first, self.budget_row)
        sheets += [found.sheet()] if (found := self.first_sources(first)) else []
        return sheets + [sheet for outcome in others for sheet in budget_sheets(outcome, self.budget_row)]

    def budget_items(self) -> list[Item]:
        """The budget as the screen and the report show it."""
        return [*self.by_first_sources()[1:], *self.budget_sheets()]

    def offered_tabs(self) -> tuple[str, ...]:
        return tuple(name for name, (_, when) in self.tabs.items() if follow(when, self, False))

    def cached(self, name: str, function: Callable[..., T], /, *arguments: Any, **keywords: Any) -> T:
        """Call a function, unless the panel's last call under this name had the same arguments."""
        last = self._memo.get(name)
        if last and last.function == function and _same((last.arguments, last.keywords), (arguments, keywords)):
            return last.value
        with checks.collect_warnings() as warnings:
            value = function(*arguments, **keywords)
        self._memo[name] = Step(name, function, arguments, keywords, value, warnings)
        return value

    def step(self, name: str, function: Callable[..., T], /, *arguments: Any, **keywords: Any) -> T:
        """As `cached`, for a call that belongs in the lines of Python and whose warnings the user should see."""
        value = self.cached(name, function, *arguments, **keywords)
        self.steps.append(Step(name, function, arguments, keywords, value, self._memo[name].warnings))
        for message in self.steps[-1].warnings:
            checks.warn(message)
        return value

    def items(self, name: str) -> Sequence[Item]:
        """What a tab shows, with the baseline's curves as ghosts."""
        if name not in self._items:
            with checks.collect_warnings(), np.errstate(all="ignore"):
                self._items[name] = [self._haunted(name, self._worded(item)) for item in self.tabs[name][0](self)]
        return self._items[name]

    def _worded(self, bars: Item) -> Item:
        if not isinstance(bars, Bars) or not bars.of_budget:
            return bars
        return replace(bars, rows=[(self.budget_row(row[0])[0], *row[1:]) for row in bars.rows], of_budget=False)

    def _haunted(self, name: str, plot: Item) -> Item:
        if self.anchor is self or not isinstance(plot, Plot) or name not in self.anchor.offered_tabs():
            return plot
        try:
            earlier = [item for item in self.anchor.items(name) if isinstance(item, Plot)]
        except InputError:  # the baseline has nothing to show in this tab
            return plot
        curves = [
            s for p in earlier if (p.x_label, p.y_label) == (plot.x_label, plot.y_label) for s in p.series if s.ghost
        ]
        ghosts = [
            replace(s, label="baseline", colour=GREY, kind="dashes" if s.kind == "line" else "rings") for s in curves
        ]
        return replace(plot, series=[*ghosts, *plot.series])
