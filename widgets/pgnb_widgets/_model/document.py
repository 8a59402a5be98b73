"""All that a user has done in a panel. The screen, saving, links and reports are readings of it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from pgnb import InputError, checks
from pgnb_widgets._model.case import Step
from pgnb_widgets._model.catalogue import PANELS
from pgnb_widgets._model.editing import C, Editing
from pgnb_widgets._model.errors import explain
from pgnb_widgets._model.fields import Choice, Field, Switch
from pgnb_widgets._model.inputs import OWN, State
from pgnb_widgets._model.numbers import Number, Uncertainty
from pgnb_widgets._model.record_field import HoldsRecord, Record
from pgnb_widgets._model.rows import Grid
from pgnb_widgets._model.shelf import Shelf


class Document(Editing[C]):
    """A panel's subclass names its `key`, `case_type` and `examples`, and may override the hooks of `Editing`.

    After each change, `case` is the computed case, or None while `error` says why there is none. `last_case` then
    stays, to be shown as out of date. `needs` names the blank inputs that the result waits for; with `waiting`,
    they are all that is wrong.
    """

    key: ClassVar[str]

    def __init__(self, shelf: Shelf | None = None) -> None:
        super().__init__(shelf or Shelf())
        self.listeners: list[Callable[[bool], None]] = []
        self.work_listeners: list[Callable[[], None]] = []  # called before a laborious computation
        self.following = False  # whether the present change comes from a record, and not from the user
        self.last_case: C | None = None
        self.baseline: C | None = None
        self._memo: dict[str, Step] = {}
        self._computed: State | None = None
        self.shelf.listeners.append(self._follow)
        self.changed(False)

    @property
    def title(self) -> str:
        return PANELS[self.key].title

    @property
    def question(self) -> str:
        return PANELS[self.key].question

    def _follow(self) -> None:
        self.following = True
        try:
            with self.batch(undoable=False):  # which settles
                pass
        finally:
            self.following = False

    def changed(self, edited: bool) -> None:
        now = self.now
        self.in_use = [item for item in self.fields.values() if now.uses(item)]
        names = {item.name for item in self.in_use}
        problems = [text for key, text in self.problems.items() if key.partition("/")[0] in names]
        self.needs = [item.name for item in self.in_use if not now.given(item) and item.is_needed(now)]
        self.case: C | None = None
        self.error = problems[0] if problems else ""
        self.waiting = bool(self.needs) and not problems
        if self.needs:
            listed = "; ".join(self.title_of(name) for name in self.needs)
            self.error, self.last_case = self.error or f"Still needed: {listed}.", None
        try:
            for item in self.in_use if not problems else ():
                if now.given(item):
                    item.check(self.state.inputs[item.name], now)
            self.baseline = self.baseline_of(self.state)
            if not self.error:
                self.case = self.last_case = self._solved()
        except Exception as failure:
            self.error, self.waiting = explain(failure), False
        self.warnings = self._warnings()
        for listener in list(self.listeners):
            listener(edited)

    def is_laborious(self, news: set[str]) -> bool:
        """Whether the page should say that it is working. `news` names the inputs that changed, and "view" the tab."""
        return False

    def baseline_of(self, state: State) -> C | None:
        if state.baseline is (self.baseline and self.baseline.state):
            return self.baseline
        try:
            return self.case_of(state.baseline).solve(dict(self._memo)) if state.baseline else None
        except (InputError, ArithmeticError) as error:
            raise InputError(f"The file is damaged: its baseline cannot be computed. {explain(error)}") from None

    def _solved(self) -> C:
        last, before, self._computed = self.last_case, self._computed, self.state
        news = {name for name, value in self.state.inputs.items() if not before or value is not before.inputs[name]}
        if not before or before.view != self.state.view:
            news.add("view")
        for listener in self.work_listeners if self.is_laborious(news) else ():
            listener()
        if last and last.anchor is (self.baseline or last) and replace(last.state, view=self.state.view) == self.state:
            return last
        return self.now.solve(self._memo, self.baseline)

    def _warnings(self) -> list[str]:
        now, found = self.now, list[str]()
        for item in self.in_use:
            if now.given(item) and item.name not in self.state.typed:
                found += item.doubts(self.state.inputs[item.name], now)
                found += [self.unit_notes[item.name]] if item.name in self.unit_notes else []
        if self.case:
            found += self.case.warnings
            found += [text for text in self._corrections() if text not in found]
            if left_out := [u.words for u in self.in_use if isinstance(u, Uncertainty) and self._left_out(u)]:
                found.append(f"U leaves out what has no uncertainty yet: {'; '.join(left_out)}.")
        return found

    def _corrections(self) -> list[str]:
        """Of the records that the result's own were calibrated with. One that was handed over is never "in use"."""
        held = [item for item in self.fields.values() if isinstance(item, HoldsRecord) and self.now.given(item)]
        with checks.collect_warnings() as found:
            for item in (item for item in held if item in self.in_use or not isinstance(item, Record)):
                self.value(item.name).warn_of_corrections(self.shelf.laboratory.records)
        return found

    def _left_out(self, u: Uncertainty) -> bool:
        """Whether a quantity that counts has a blank uncertainty, or an example's zero beside the user's data."""
        now, of = self.now, u.quantity(self.now)
        if u.is_optional(now) or (of and (not now.given(of) or now.read(of) == of.if_blank)):
            return False
        return not now.given(u) or (now.own and self.state.origins[u.name] == "example" and not now.read(u))

    def current(self) -> C:
        if self.case is None:
            raise InputError(f"There is no result while an input is wrong. {self.error}")
        return self.case

    def value(self, name: str) -> Any:
        return self.state.inputs[name]

    def title_of(self, name: str) -> str:
        """An input's name in the lists of what is needed and what is assumed."""
        return self.fields[name].title

    def is_assumed(self, item: Field[Any]) -> bool:
        """Whether an input brings an example's value into the user's own work, if it is in use."""
        example = self.now.own and self.state.origins[item.name] == "example" and not item.setting
        return example and self.now.given(item) and self.value(item.name) != item.if_blank

    @property
    def assumed(self) -> list[str]:
        return [item.name for item in self.in_use if self.is_assumed(item)] if self.now.own else []

    def grid(self, name: str) -> Grid | None:
        """How to lay a table out for editing, if not column by column."""
        return None

    def assumed_rows(self, name: str) -> Sequence[int]:
        """The rows of a table that are assumed, where rows are told apart."""
        return ()

    def replaced_rows(self, name: str) -> Sequence[int]:
        """The rows of a table whose numbers come from elsewhere, so that a report leaves them out."""
        return ()

    def keep_row(self, name: str, row: int) -> None:
        self.keep(name)

    def in_any_tab(self) -> list[Field[Any]]:
        """The inputs that have a value and are in use in some tab."""
        tabs = [self.case_of(replace(self.state, view=name)) for name in self.now.offered_tabs()]
        return [item for item in self.fields.values() if self.now.given(item) and any(one.uses(item) for one in tabs)]

    @property
    def preset_shown(self) -> str:
        """The preset's name, unless the user's data has taken the example's place."""
        return "" if self.now.own and self.state.preset != OWN else self.state.preset

    @property
    def paper(self) -> str:
        """What the paper gives, while the preset is unchanged."""
        preset = self.presets[self.state.preset]
        return preset.paper if not self.state.typed and self.state.inputs == preset.inputs else ""

    def type_in(self, name: str, text: str) -> None:
        """As `enter`, for any input: a choice is picked by its label, and a switch by yes or no."""
        checks.one_of("name of an input", name.partition("/")[0], self.fields)
        item = self.fields.get(name)
        if not isinstance(text, str):
            raise InputError(f"What is typed must be text; this is {text!r:.60}.")
        if isinstance(item, Choice | Switch):
            options = item.options(self.now) if isinstance(item, Choice) else {True: "yes", False: "no"}
            values = {str(value): value for value in options} | {label: value for value, label in options.items()}
            checks.one_of(item.label.lower(), text.strip(), values)
            self.set(name, values[text.strip()])
        elif item is None or isinstance(item, Number):
            self.enter(name, text)
        else:
            self.set(name, text)

    def pin(self) -> None:
        self.current()
        with self.batch():
            self.state = replace(self.state, baseline=replace(self.state, typed={}, stated={}, baseline=None))

    def unpin(self) -> None:
        with self.batch():
            self.state = replace(self.state, baseline=None)

    def open(self, state: State, *, undoable: bool = True) -> None:
        """Put a saved state in place of the present one."""
        self.baseline, self.last_case = self.baseline_of(state), None
        with self.batch(undoable=undoable):
            self.state = state
