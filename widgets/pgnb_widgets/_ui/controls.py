"""The column of controls: the main ones, then a fold for each group. Each is built when it is first shown."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import ipywidgets as w

from pgnb_widgets._model.document import Document
from pgnb_widgets._model.fields import Field, Switch
from pgnb_widgets._model.inputs import OWN, REPORT
from pgnb_widgets._model.numbers import Number, Uncertainty
from pgnb_widgets._model.record_field import Record
from pgnb_widgets._model.table_field import Table
from pgnb_widgets._ui.basics import set_classes
from pgnb_widgets._ui.field_controls import Control, NumberControl, PlainControl
from pgnb_widgets._ui.surface import Surface

_Row = tuple[Field[Any], Uncertainty | None]


class Controls:
    def __init__(self, surface: Surface, document: Document[Any], actions: Sequence[Any] = ()) -> None:
        self.surface, self.document, self._actions = surface, document, actions
        self.widget = surface.make(w.VBox, "controls")
        self._needs: set[str] = set()

    def control(self, item: Field[Any], beside: bool = False) -> Control:
        """An input's control, up to date."""
        given = (self.surface, self.document)
        if isinstance(item, Number):
            made = self.surface.part(f"control {item.name} {beside}", partial(NumberControl, *given, item, beside))
        else:
            asking = isinstance(item, Switch) and not item.setting
            asking &= self.document.state.preset == OWN or not self.document.now.given(item)
            made = self.surface.part(f"control {item.name} {asking}", partial(PlainControl, *given, item, asking))
        made.show()
        return made

    def _fold(self, group: str) -> Any:
        def build() -> Any:
            fold = self.surface.make(w.ToggleButton, "fold", description=group, tooltip=f"Show or hide: {group}")
            fold.observe(self.surface.guard(lambda _: self.show()), "value")
            return fold

        return self.surface.part(f"fold {group}", build)

    def _offered(self, item: Field[Any]) -> bool:
        if isinstance(item, Record):
            records = self.document.shelf.laboratory.records
            return self.document.now.given(item) or any(isinstance(record, item.kind) for record in records)
        return not isinstance(item, Table) and item.group != REPORT

    def _groups(self) -> dict[str, list[_Row]]:
        """The rows of each group. A quantity's first uncertainty stands on its row."""
        shown = list(filter(self._offered, self.document.in_use))
        pairs = {u.of: u for u in reversed(shown) if isinstance(u, Uncertainty) and u.of in shown and not u.slide}
        paired = set(pairs.values())
        groups: dict[str, list[_Row]] = {"": []}
        for item in shown:
            if item not in paired:
                groups.setdefault(item.group, []).append((item, pairs.get(item)))  # type: ignore[call-overload]
        return groups

    def _row(self, item: Field[Any], u: Uncertainty | None) -> Any:
        widget = self.control(item).widget
        if u is None:
            return widget
        children = [widget, self.control(u, beside=True).widget]
        return self.surface.part(f"pair {u.name}", partial(self.surface.make, w.Box, "pair", children=children))

    def go_to(self, name: str) -> None:
        """Open an input's fold, and put the cursor in its field."""
        for group, rows in self._groups().items():
            if group and any(item and item.name == name for row in rows for item in row):
                self._fold(group).value = True
        self.surface.page.reveal(f".pg-field-{name}", focus=True)

    def show(self) -> None:
        document, children = self.document, []
        needs, assumed = set(document.needs), set(document.assumed)
        new, self._needs = needs - self._needs, needs
        for group, rows in self._groups().items():
            if group:
                fold, names = self._fold(group), {item.name for row in rows for item in row if item}
                fold.value |= bool(names & new)
                set_classes(fold, needed=names & needs, assumed=names & assumed)
                children.append(fold)
            if not group or fold.value:
                children += [self._row(*row) for row in rows]
        self.widget.children = (*children, *self._actions)
