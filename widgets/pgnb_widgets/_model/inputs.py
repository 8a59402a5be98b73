"""The base of a panel's inputs, and the state that a document passes through."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal

from pgnb_widgets._model.fields import Field, Switch, T, Words, follow

Origin = Literal["example", "typed", "file", "record"]
OWN = "My own gauge"
REPORT = "Report"
"""The group of inputs that stands with the exports, and not among the controls."""


@dataclass(frozen=True)
class Preset:
    """The inputs that differ from the fields' defaults, and what the paper gives for them."""

    inputs: Mapping[str, Any] = field(default_factory=dict)
    paper: str = ""


@dataclass(frozen=True)
class State:
    """`typed` holds entries that cannot be used yet, by input or by "table/row/column".

    `stated` holds good entries that came with a unit or a coverage factor. They are read again after every change, so
    that a share follows its value, and a gauge pressure is not left standing in absolute mode.
    """

    preset: str
    view: str
    inputs: Mapping[str, Any]
    origins: Mapping[str, Origin]
    typed: Mapping[str, str] = field(default_factory=dict)
    stated: Mapping[str, str] = field(default_factory=dict)
    baseline: "State | None" = None


class Inputs:
    """A subclass declares fields; an instance has their values as attributes, with their types.

    Reading a blank input raises `Missing`. `own` is true once any data is the user's. From then on, an optional input
    that still holds an example's value is withheld: it counts as blank.
    """

    fields: ClassVar[dict[str, Field[Any]]]

    subject = Words("Instrument", "", "Its name and serial number.", group=REPORT, setting=True, added=True)
    operator = Words("Operator", "", "Who made the measurement.", group=REPORT, setting=True, added=True)
    measured_on = Words("Date of measurement", "", "As it should be printed.", group=REPORT, setting=True, added=True)
    remarks = Words("Remarks", "", "Such as why a point was left out.", group=REPORT, setting=True, added=True)
    teaching_notes = Switch(
        "Add the teaching notes", False, "The equations, notes and every plot.", group=REPORT, setting=True, added=True
    )

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        members = (item for base in reversed(cls.__mro__) for item in vars(base).items())
        cls.fields = {name: item for name, item in members if isinstance(item, Field)}

    def __init__(self, state: State, example: Mapping[str, Any]) -> None:
        """`example` holds the inputs of the state's preset."""
        self.view, self.own = state.view, state.preset == OWN
        given = {name: value for name, value in state.inputs.items() if not self.fields[name].is_blank(value)}
        for name, value in given.items():
            if self.fields[name].data and (origin := state.origins[name]) != "example":
                self.own |= origin != "typed" or self.fields[name].differs(value, example[name])
        vars(self).update(given)
        examples = [name for name in given if state.origins[name] == "example"] if self.own else []
        for name in [name for name in examples if self.fields[name].is_optional(self)]:
            delattr(self, name)

    def given(self, *fields: Field[Any]) -> bool:
        """Whether each of these inputs has a value."""
        return all(item.name in vars(self) for item in fields)

    def read(self, item: Field[T]) -> T:
        """An input's value, where the field is a variable. Reading by name would hide a misspelling from mypy."""
        return getattr(self, item.name)

    def keywords(self, *fields: Field[Any]) -> dict[str, Any]:
        """The values of these inputs, by name."""
        return {item.name: self.read(item) for item in fields}

    def stated(self, *fields: Field[Any]) -> dict[str, Any]:
        """The same for those of them that are in use and have a value."""
        return self.keywords(*(item for item in fields if self.given(item) and self.uses(item)))

    def uses(self, item: Field[Any]) -> bool:
        return item.when is None or bool(follow(item.when, self, False))
