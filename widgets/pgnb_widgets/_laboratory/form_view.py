"""A form on the screen: a row for each quantity, with its uncertainty and how both were understood."""

from collections.abc import Callable
from functools import partial
from itertools import groupby
from typing import Any

import ipywidgets as w

from pgnb_widgets._export import render
from pgnb_widgets._laboratory.form import Form
from pgnb_widgets._laboratory.inputs import IDENTITY
from pgnb_widgets._laboratory.listing import parts, understood
from pgnb_widgets._laboratory.mass_form import MassSetForm
from pgnb_widgets._model.drafts import record_mark
from pgnb_widgets._model.fields import Field
from pgnb_widgets._model.numbers import Number, Uncertainty
from pgnb_widgets._model.table_field import Table
from pgnb_widgets._ui.basics import on_user_change
from pgnb_widgets._ui.field_controls import NumberControl, PlainControl
from pgnb_widgets._ui.importer import importer
from pgnb_widgets._ui.surface import Surface


class _AsStated(NumberControl):
    """The field keeps the certificate's words, since the number stands beside it."""

    def contents(self, value: Any) -> dict[str, Any]:
        traits, name = super().contents(value), self.number.name
        hint = "needed" if name in self.document.needs else ""
        return traits | {"value": self.document.state.stated.get(name, traits["value"]), "placeholder": hint}


class _Leaf(Surface):
    """A part of a page whose widgets close with it. It shares the page's helper and banner."""

    def __init__(self, whole: Surface) -> None:
        super().__init__(lambda: None)
        self.page, self._whole = whole.page, whole

    def tell(self, notice: str, *, news: bool = False, reveal: bool = True) -> None:
        self._whole.tell(notice, news=news, reveal=reveal)


class FormView:
    def __init__(self, form: Form, page: Surface) -> None:
        self.form, self.surface = form, _Leaf(page)
        self.widget = self.surface.make(w.VBox, "form", "replaceable", f"of-{record_mark(form.record.id)}")
        self._beside = {u.of: u for u in form.fields.values() if isinstance(u, Uncertainty) and u.of}

    def _part(self, key: str, kind: Any, *classes: str, **traits: Any) -> Any:
        made = self.surface.part(key, partial(self.surface.make, kind, *classes))
        for name, value in traits.items():
            setattr(made, name, value)
        return made

    def _control(self, item: Field[Any], beside: bool = False) -> Any:
        kind: Any = _AsStated if isinstance(item, Number) else PlainControl
        made = self.surface.part(f"control {item.name}", partial(kind, self.surface, self.form, item, beside))
        made.show()
        return made.widget

    def _messages(self, items: list[Field[Any]]) -> str:
        names = [item.name for item in items]
        problems = [text for key, text in self.form.problems.items() if key.partition("/")[0] in names]
        problems[3:] = [f"{len(problems) - 3} more cells are marked."] * (len(problems) > 3)
        return render.part("banner", problems, [text for name in names for text in self.form.remarks.get(name, ())])

    def _row(self, item: Field[Any], uncertain: bool) -> Any:
        if isinstance(item, Table):
            return self._table(item)
        items = [item, *([self._beside[item]] if item in self._beside else [])]
        readings = [understood(self.form, one) for one in items if isinstance(one, Number)]
        note = parts().understood(readings, item.tip, self._messages(items)).strip()
        children = [self._control(one, one is not item) for one in items]
        children.append(self._part(f"note {item.name}", w.HTML, "understood", f"read-{item.name}", value=note))
        return self._part(f"row {item.name}", w.Box, "entry", *["exact"] * (not uncertain), children=children)

    def _table(self, item: Table) -> Any:
        form = self.form
        if not isinstance(form, MassSetForm):
            notes = self._part("table notes", w.HTML, f"read-{item.name}", value=self._messages([item]).strip())
            children = [importer(self.surface, form, item.name).show(), notes]
            return self._part("table", w.VBox, "stack", f"field-{item.name}", children=children)
        ticks = [self._part("columns", w.HTML, value="Columns:")]
        for column in form.optional_columns():
            tick, put = self.surface.part(f"tick {column.name}", partial(self._tick, form, column.name, column.label))
            put(value=column.name in form.value(item.name))
            ticks.append(tick)
        always = parts().always_on(form.always_on()) if form.record.pieces else ""
        children = [
            importer(self.surface, form, item.name).show(),
            self._part("ticks", w.HBox, "row", "columns", children=ticks),
            self._part("table notes", w.HTML, "read-pieces", value=(always + self._messages([item])).strip()),
        ]
        return self._part("table", w.VBox, "stack", "field-pieces", children=children)

    def _tick(self, form: MassSetForm, name: str, label: str) -> tuple[Any, Callable[..., None]]:
        tick = self.surface.make(w.Checkbox, f"column-{name}", description=label, indent=False)
        return tick, on_user_change(tick, self.surface.guard(partial(form.switch_column, name)))

    def show(self) -> None:
        form, children, headed = self.form, [], False
        paired = set(self._beside.values())
        shown = [f for f in form.fields.values() if f not in paired and {f, self._beside.get(f)} & set(form.in_use)]  # type: ignore[call-overload]
        for group, members in groupby(shown, lambda item: item.group):
            items = list(members)
            if group == IDENTITY:
                children.append(self._part(group, w.Box, "identity", children=list(map(self._control, items))))
                continue
            uncertain = any(item in self._beside for item in items)
            heading = parts().group(group, uncertain, uncertain and not headed)
            children += [
                self._part(f"group {group}", w.HTML, value=heading),
                *(self._row(item, uncertain) for item in items),
            ]
            headed |= uncertain
        self.widget.children = children
