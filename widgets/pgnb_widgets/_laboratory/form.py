"""A record while it is being edited. Each change goes to the shelf at once, so the record holds all that was typed."""

import math
from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any, ClassVar

from pgnb import InputError, laboratory
from pgnb_widgets._laboratory import inputs
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.inputs import OWN, Preset
from pgnb_widgets._model.numbers import Number
from pgnb_widgets._model.shelf import Shelf


class Form(Document[Any]):
    """Text that cannot be used stays in the record's `stated`, and its field has no value meanwhile.

    The shelf keeps the history. `remarks` are the amber questions, by field.
    """

    kind: ClassVar[type[laboratory.Record]]
    heading: ClassVar[str]

    def __init__(self, record: laboratory.Record, home: Shelf) -> None:
        self.record, self._home = record, home
        super().__init__()
        self.take(record)

    @classmethod
    def lacks(cls, record: Any) -> tuple[str, ...]:
        """The fields that a record still needs."""
        return record.missing()

    @classmethod
    def summary(cls, record: Any) -> str:
        """The record's gist, in a few words."""
        raise NotImplementedError

    def take(self, record: laboratory.Record) -> None:
        """Show a record, without changing it. A text that does not give its value is from before a script's edit."""
        self.record, blank = record, self.preset_state(OWN)
        given, typed = self.entries(record)
        values = {**blank.inputs, **given}
        texts = {name: text for name, text in record.stated.items() if isinstance(self.fields.get(name), Number)}
        outdated = [""]
        while outdated:
            self.state = replace(blank, inputs=values, typed=typed, stated=texts)
            self.settle()
            outdated = [name for name in texts if not _agree(self.value(name), values[name])]
            texts = {name: text for name, text in texts.items() if name not in outdated}
        self.changed(False)

    def entries(self, record: Any) -> tuple[dict[str, Any], dict[str, str]]:
        """The inputs that a record gives, and the text that waits in their cells."""
        return record.given(*(item.name for item in fields(record) if item.name in self.fields)), {}

    def contents(self) -> tuple[dict[str, Any], dict[str, str]]:
        """The record's values and stated texts, for the present inputs."""
        given = {item.name: item.default for item in fields(self.kind) if item.name in self.fields}
        given |= {name: self.value(name) for name in given if self.now.given(self.fields[name])}
        return given, {**self.state.stated, **self.state.typed}

    def settle(self) -> None:
        for _ in range(2):  # the second time, an uncertainty that is a share finds that its value has gone
            super().settle()
            for name, item in self.fields.items():
                if isinstance(item, Number):
                    self._vet(name, item)

    def _vet(self, name: str, item: Number) -> None:
        state, value = self.state, self.value(name)
        if value is not None and name not in state.typed:
            try:
                item.check(value, self.now)
                self.kind(**{name: value})
            except InputError as error:
                self.problems[name] = str(error)
                stated = dict(state.stated)
                text = stated.pop(name, None) or item.text(value, self.now)
                state = replace(state, typed={**state.typed, name: text}, stated=stated)
        if value is not None and name in state.typed:
            self.state = replace(state, inputs={**state.inputs, name: None})

    def changed(self, edited: bool) -> None:
        now = self.now
        if edited:
            values, stated = self.contents()
            self.record = replace(self.record, stated=stated, **values)
        self.in_use = [item for item in self.fields.values() if now.uses(item)]
        self.needs = [name for name in self.lacks(self.record) if name not in self.record.stated]
        self.remarks: Mapping[str, list[str]] = {item.name: self._remarks(item) for item in self.in_use}
        if edited:
            self._home.put(self.record)
        for listener in list(self.listeners):
            listener(edited)

    def _remarks(self, item: Any) -> list[str]:
        if not self.now.given(item):
            return []
        note = self.unit_notes.get(item.name)
        return [*item.doubts(self.value(item.name), self.now), *([note] if note else [])]

    def findings(self) -> tuple[list[str], list[str]]:
        """What is wrong, and what is doubtful, in the record as a whole."""
        return [], []

    def enter(self, key: str, text: str) -> None:
        super().enter(key, text[:1000])


def _agree(a: float | None, b: float | None) -> bool:
    return a is b if a is None or b is None else math.isclose(a, b, rel_tol=1e-13)


def shown(form: type[Form], record: laboratory.Record, name: str, unit: str | None = None) -> str:
    """One of a record's numbers, with its unit."""
    item = form.fields[name]
    assert isinstance(item, Number)
    return f"{item.shown(getattr(record, name), unit):.9g} {unit or item.unit}"


class SiteForm(Form):
    kind, heading, case_type = laboratory.Site, "Sites", inputs.SiteInputs
    examples: ClassVar[dict[str, Preset]] = {}

    @classmethod
    def summary(cls, record: laboratory.Site) -> str:
        if record.gravity is not None:
            return f"g = {shown(cls, record, 'gravity')}"
        try:
            return f"g = {record.local_gravity()[0]:.4f} m/s², estimated"
        except InputError as error:
            return str(error)


class DeviceForm(Form):
    kind, heading, case_type = laboratory.Device, "Devices under test", inputs.DeviceInputs
    examples: ClassVar[dict[str, Preset]] = {}
    record: laboratory.Device

    @classmethod
    def lacks(cls, record: laboratory.Device) -> tuple[str, ...]:
        several = sum(map(bool, (record.tolerance_span, record.tolerance_reading, record.tolerance_absolute))) > 1
        return record.missing() + ("tolerance_rule",) * (several and not record.tolerance_rule)

    @classmethod
    def summary(cls, record: laboratory.Device) -> str:
        unit = record.unit if record.unit in inputs.PRESSURE_UNITS else None
        return f"{record.kind}, {shown(cls, record, 'lower', unit).split()[0]} to {shown(cls, record, 'upper', unit)}"

    def findings(self) -> tuple[list[str], list[str]]:
        lower, upper = self.record.lower, self.record.upper
        falling = lower is not None and upper is not None and upper <= lower
        return ["The upper end of the range must be above the lower end."] * falling, []
