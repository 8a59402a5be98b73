"""The control for each kind of field."""

import html
import math
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as w
import traitlets

from pgnb.tables import SHOWN
from pgnb_widgets._export.render import subscripts
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.fields import Choice, Field, Switch, Words, tidy
from pgnb_widgets._model.numbers import Number, Slide, Uncertainty
from pgnb_widgets._model.record_field import Record, record_label
from pgnb_widgets._ui.basics import on_user_change, set_classes
from pgnb_widgets._ui.surface import Surface


def _label(text: str) -> str:
    """ipywidgets strips <sub> from a description, so the style sheet lowers <em>."""
    return str(subscripts(text)).replace("sub>", "em>")


class _Slider(w.IntSlider):
    """Without the message that would echo each move back to the browser."""

    value = traitlets.CInt(0).tag(sync=True, echo_update=False)


class Control:
    """`widget` is the whole control, and `entry` the part that is typed in or chosen from."""

    widget: Any
    entry: Any

    def __init__(self, document: Document[Any], item: Field[Any]) -> None:
        self.document, self.item = document, item
        self._shown: object = None

    def contents(self, value: Any) -> dict[str, Any]:
        """The entry's traits for a value, which is None if the input is blank or withheld."""
        raise NotImplementedError

    def put(self, **traits: Any) -> None:
        raise NotImplementedError

    def show(self) -> None:
        document, name = self.document, self.item.name
        traits = self.contents(document.value(name) if document.now.given(self.item) else None)
        marks = {"bad": name in document.state.typed, "needed": name in document.needs}
        marks["assumed"] = document.is_assumed(self.item)
        if (traits, marks) != self._shown or self.entry.value != traits["value"]:
            self._shown = traits, marks
            self.put(**traits)
            set_classes(self.entry, **marks)


class PlainControl(Control):
    """For a choice, a record, a switch or a text. With `asking`, a switch is a choice, so that it can be blank."""

    def __init__(self, surface: Surface, document: Document[Any], item: Field[Any], asking: bool) -> None:
        super().__init__(document, item)
        make, name = surface.make, f"field-{item.name}"
        common = {"description": _label(item.label), "description_allow_html": True, "tooltip": item.tip}
        if isinstance(item, Words) and item.lines > 1:
            self.entry = make(w.Textarea, "words", name, rows=item.lines, continuous_update=False, **common)
        elif isinstance(item, Words):
            self.entry = make(w.Text, "text", name, continuous_update=False, **common)
        elif isinstance(item, Switch) and not asking:
            self.entry = make(w.Checkbox, "switch", name, indent=False, **common)
        else:
            self.entry = make(w.Dropdown, "choice", name, **common)
        self.widget = self.entry
        self._put = on_user_change(self.entry, surface.guard(self._chosen))

    def _records(self) -> dict[str, Any]:
        assert isinstance(self.item, Record)
        known = [*self.document.shelf.laboratory.records, self.document.value(self.item.name)]
        return {record.id: record for record in known if isinstance(record, self.item.kind)}

    def _chosen(self, value: Any) -> None:
        if isinstance(self.item, Record):
            self.document.set(self.item.name, self._records().get(value))
        elif value != () or self.item.may_be_cleared(self.document.now):
            self.document.set(self.item.name, None if value == () else value)

    def contents(self, value: Any) -> dict[str, Any]:
        item = self.item
        if not isinstance(self.entry, w.Dropdown):
            return {"value": value or ("" if isinstance(item, Words) else False)}
        options: dict[Any, str] = {True: "yes", False: "no"}
        if isinstance(item, Record):
            names = {key: record_label(record) for key, record in self._records().items()}
            options, value = {(): record_label(None), **names}, value and value.id
        elif isinstance(item, Choice):
            options = dict(item.options(self.document.now))
        if value not in options:  # last, since the browser sends a place in the list, and may not have this one yet
            options, value = options | {(): "choose…"}, ()
        return {"options": tuple((label, key) for key, label in options.items()), "value": value}

    def put(self, **traits: Any) -> None:
        self._put(**traits)


class NumberControl(Control):
    """A text field, and a slider if the field has one. `beside` shortens it, to stand on its quantity's row.

    The slider counts whole steps, so the browser never rounds a typed value and sends it back.
    """

    def __init__(self, surface: Surface, document: Document[Any], item: Number, beside: bool) -> None:
        super().__init__(document, item)
        make, self.number, self._beside = surface.make, item, beside
        self._travel = self._slide = None if beside else item.travel(document.now)
        tip = f"{item.symbol}: {item.tip}".replace("_", "").removeprefix(": ")
        classes = ["beside" if beside else "number"] + [f"field-{item.name}"] * (not self._slide)
        options = {"description_allow_html": True, "tooltip": tip, "continuous_update": False}
        self.widget = self.entry = make(w.Text, *classes, description=self._description(), **options)
        self._put = on_user_change(self.entry, surface.guard(partial(document.enter, item.name)))
        if self._slide:
            self._last = self._step(self._slide, self._slide.high)
            self.slider = make(_Slider, max=self._last, readout=False, tooltip=item.label)
            self._put_slider = on_user_change(self.slider, surface.guard(self._slid))
            self.widget = make(w.Box, "slider", f"field-{item.name}", children=[self.entry, self.slider])

    def _description(self) -> str:
        item, unit = self.number, html.escape(self.number.unit_in(self.document.now))
        if self._beside:
            return f'<span class="pg-spoken">{item.label} </span>{unit}'
        words = item.label_in(self.document.now)
        label = words if isinstance(item, Uncertainty) else f"{words} <i>{_label(item.symbol)}</i>"
        return label + (f' <span class="pg-unit">({unit})</span>' if unit else "")

    @staticmethod
    def _step(slide: Slide, value: float) -> int:
        offset = math.log10(max(value, 1e-300) / slide.low) if slide.log else value - slide.low
        return round(min(max(offset / slide.step, -1e9), 1e9))

    def _slid(self, step: int) -> None:
        assert self._slide
        low, size = self._slide.low, self._slide.step
        value = low * 10 ** (step * size) if self._slide.log else round(low + step * size, 12)
        value = SHOWN[self.number.unit].to_si(self._slide.high if step == self._last and self._slide.log else value)
        if self._slide.log:
            scale = SHOWN[self.number.unit_in(self.document.now)]
            value = scale.to_si(float(f"{scale.from_si(value):.3g}"))
        with self.document.batch(gesture=self.number.name):
            self.document.set(self.number.name, tidy(value))

    def contents(self, value: Any) -> dict[str, Any]:
        typed = self.document.state.typed.get(self.number.name)
        text = "" if value is None else self.number.text(value, self.document.now)
        hint = "needed" if self.number.is_needed(self.document.now) else "none"
        traits = {"value": text if typed is None else typed, "description": self._description(), "placeholder": hint}
        return traits | {"travel": self._travel and self.number.travel(self.document.now)}

    def put(self, **traits: Any) -> None:
        travel, value = traits.pop("travel"), self.document.value(self.number.name)
        self._put(**traits)
        if not travel or not self._slide:
            return
        if travel != self._travel:
            self._travel = self._slide = travel
            self._last = self._step(travel, travel.high)
        value = self.number.if_blank if value is None else value
        shown = self.number.shown(value) if value is not None and math.isfinite(value) else travel.low
        if travel.follow and not 0 <= self._step(self._slide, shown) <= self._last:
            step = self._step(travel, shown)
            away = 0 if 0 <= step <= self._last else step - self._last // 2
            self._slide = replace(travel, low=travel.low + away * travel.step)
        # One at a time: given both at once, the browser clamps the new value to the old end, and sends that back.
        self._put_slider(max=max(self._last, self.slider.max))
        self._put_slider(value=min(max(self._step(self._slide, shown), 0), self._last))
        self._put_slider(max=self._last)
