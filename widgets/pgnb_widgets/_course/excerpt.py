"""A panel cut down to the controls and the plot that one point needs."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import count
from typing import Any

import ipywidgets as w

from pgnb import InputError, checks
from pgnb_widgets._course.markup import part
from pgnb_widgets._export import render
from pgnb_widgets._model.content import Embed, Item, Plot, number
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.drafts import enter_draft
from pgnb_widgets._model.errors import explain
from pgnb_widgets._model.sharing import KeptPanel
from pgnb_widgets._model.table_field import Table
from pgnb_widgets._ui.basics import set_classes
from pgnb_widgets._ui.controls import Controls
from pgnb_widgets._ui.figure import Figure
from pgnb_widgets._ui.keeper import keep_in_tab
from pgnb_widgets._ui.monte_carlo import MonteCarloCheck
from pgnb_widgets._ui.panel import Panel
from pgnb_widgets._ui.surface import Surface

ANSWERS = ("none", "value", "uncertainty", "figures")
_numbers = count()


class Excerpt(w.VBox):
    """Nothing is computed until it is shown. `document` is then the panel's own, and changes count from its start."""

    children: Any
    document: Document[Any]

    def __init__(
        self, kind: type[Panel], controls: Sequence[str], plot: int | None, answer: str, inputs: Mapping[str, Any]
    ) -> None:
        fields = kind.document_type.fields
        for name in controls:
            checks.one_of("control", name, [key for key, item in fields.items() if not isinstance(item, Table)])
        for name in inputs:
            checks.one_of("name of an input", name, ("preset", "view", *fields))
        checks.one_of("answer", answer, ANSWERS)
        super().__init__(_dom_classes=["pg", "pg-excerpt"])
        self._kind, self._names, self._plot, self._detail, self._inputs = kind, controls, plot, answer, inputs
        self._place = f"excerpt {next(_numbers)}"  # now, since predictions build theirs in any order

    def __repr__(self) -> str:
        return f"{self._kind.__name__}, in part"

    def _repr_mimebundle_(self, **options: Any) -> Any:
        self.build()
        return super()._repr_mimebundle_(**options)

    def build(self) -> None:
        if self.children:
            return
        document = self.document = self._kind.document_type()
        self._start()
        self._first = document.current()
        if self._plot is not None and not 0 <= self._plot < len(self._all_items()):
            raise InputError(f"The tab “{document.state.view}” has no plot or table number {self._plot}.")
        surface = self._surface = Surface(self._show)
        surface.courier.carry(self)
        make = surface.make
        self._controls = Controls(surface, document)
        self._banner, self._answer, self._text = make(w.HTML, "banner"), make(w.HTML, "answer"), make(w.HTML, "output")
        self._column, self._stage = make(w.VBox, "controls"), make(w.VBox, "results")
        self._again = surface.button("Start again", "Put everything here back as it was.", self._start)
        side = make(w.VBox, "side", children=[self._column, self._answer, self._banner])  # so no slider moves
        document.listeners.append(lambda _: self._show())
        self._show()
        bare = not self._names and self._detail == "none"
        take = partial(enter_draft, document)
        keeper, keep = keep_in_tab(make, document.key, KeptPanel(document), take, self._place)
        document.listeners.append(keep)
        self.children = (surface.page, make(w.HBox, "body", children=[side] * (not bare) + [self._stage]), keeper)

    def close(self) -> None:
        if surface := self.__dict__.pop("_surface", None):
            surface.make.close()
        super().close()

    def _start(self) -> None:
        document, inputs = self.document, self._inputs
        with document.batch(undoable=False):
            document.reset(inputs.get("preset", next(iter(document.presets))))
            for name in [name for name in document.fields if name in inputs] * 2:  # so that no reaction overrides one
                document.set(name, inputs[name])
            if "view" in inputs:
                document.show(inputs["view"])

    def _all_items(self) -> list[Item]:
        case = self.document.last_case
        return [item for item in case.items(self.document.state.view) if not isinstance(item, str)] if case else []

    def _headline(self) -> str:
        case = self.document.current()
        headline, first = case.headline, self._first.headline.outcome
        outcome, plain = headline.outcome, self._detail == "value"
        statement, change = outcome.statement(), render.difference(outcome, first)
        change = change.replace("From the baseline", "Change").replace("The baseline is", "At the start,")
        if plain:
            statement, change = f"{outcome.name} = {outcome.parts()[0]} {outcome.unit}", change.partition(";")[0]
        same = (outcome.budget.value, outcome.budget.u) == (first.budget.value, first.budget.u)
        coverage, figures = outcome.coverage(), headline.figures
        if self._detail != "figures":
            coverage, figures = "" if plain else coverage.partition("k =")[0].rstrip(", "), ()
        return part("headline", statement, coverage, figures, "" if same else change, case.simulated, headline, plain)

    def _show(self) -> None:
        with self._surface.courier.together():
            self._draw()

    def _draw(self) -> None:
        document, surface, problem = self.document, self._surface, ""
        try:
            items = [] if self._plot is None else self._all_items()[self._plot : self._plot + 1]
        except Exception as error:
            items, problem = [], explain(error)
        shown = []
        for item in items:
            if isinstance(item, Plot):
                figure = surface.part("figure", partial(Figure, surface.make, surface.guard(self._clicked)))
                figure.show(item)
                shown.append(figure.widget)
            elif isinstance(item, Embed) and item.name not in document.fields:
                check = surface.part("check", partial(MonteCarloCheck, surface, document))
                check.show()
                shown.append(check.widget)
        self._text.value = render.items(items).strip()
        self._stage.children = (*shown, self._text)
        if document.case and self._detail != "none":
            self._answer.value = self._headline()
        errors = [document.error, problem, "" if surface.news else surface.notice]
        self._banner.value = render.part("banner", errors, document.warnings).strip()
        fields = [document.fields[name] for name in self._names]
        controls = [self._controls.control(item).widget for item in fields if item in document.in_use]
        if not self._names:
            controls = [widget for item in items if isinstance(item, Plot) for widget in self._picker(item)]
        self._column.children = (*controls, self._again)
        set_classes(self, stale=document.error)

    def _picker(self, plot: Plot) -> list[Any]:
        """Where clicking a point is all that there is to do, a list does the same from the keyboard."""
        surface = self._surface
        points = {
            (one.table, int(row)): f"row {row + 1}: {number(x, 3)}, {number(y, 3)}" + ", out" * (one.kind == "rings")
            for one in plot.series
            if one.table
            for row, x, y in zip(one.rows, one.x, one.y, strict=True)
        }
        if not points:
            return []
        picker = surface.part("point", partial(surface.make, w.Dropdown, description="Point"))
        chosen, picker.options = picker.value, [(points[key], key) for key in sorted(points)]
        picker.value = chosen if chosen in points else min(points)
        words = "Leave out or restore", "The same as a click on that point."
        return [picker, surface.part("swap", partial(surface.button, *words, lambda: self._clicked(*picker.value)))]

    def _clicked(self, name: str, value: Any) -> None:
        document = self.document
        if isinstance(document.fields[name], Table):
            document.edit(name, value, "used", not document.value(name).used[value])
        else:
            document.set(name, value)
