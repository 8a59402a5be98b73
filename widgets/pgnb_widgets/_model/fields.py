"""The kinds of input. A field says how its value is shown, checked and saved; the value itself is in SI."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Generic, Self, TypedDict, TypeVar, Unpack, overload

import numpy as np

from pgnb import InputError, checks, stored

T = TypeVar("T")
Rule = Callable[[Any], T]
"""A function of a panel's inputs."""


class Missing(InputError):
    """An input that is blank was read."""


def tidy(value: float) -> float:
    """Without the last bits that a change of unit leaves behind."""
    return float(f"{value:.15g}")


class Options(TypedDict, total=False):
    group: str  # the fold that the control is in
    when: Rule[Any]  # whether the input is in use; it is not while this reads a blank one
    setting: bool  # it says what to show or ask, and is no fact of a gauge: it is never blank, and never assumed
    optional: bool | Rule[Any]  # the result stands without it; an example's value is withheld from the user's work
    data: bool  # a value of the user's own here means that the gauge is theirs; tables and records are data
    added: bool  # files from before it was added lack it, and get its default, which must keep their result


class Field(Generic[T]):
    """In labels, an underscore starts a subscript. A blank value is None."""

    name: str

    def __init__(self, label: str, default: T | None, tip: str, **options: Unpack[Options]) -> None:
        self.label, self.default, self.tip = label, default, tip
        self.group, self.when = options.get("group", ""), options.get("when")
        self.setting, self._optional = options.get("setting", False), options.get("optional", False)
        self.data, self.added = options.get("data", False), options.get("added", False)
        self.if_blank: T | None = None  # what a blank counts as, if anything

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, inputs: None, owner: type) -> Self: ...
    @overload
    def __get__(self, inputs: object, owner: type) -> T: ...
    def __get__(self, inputs: object, owner: type) -> Self | T:
        """Python comes here only for a blank: a value is in the instance's own dictionary."""
        if inputs is None:
            return self
        if self.if_blank is None:
            raise Missing(f"This needs one more input: {self.title}.")
        return self.if_blank

    @property
    def title(self) -> str:
        """The label, as it stands in a list of inputs."""
        return self.label.replace("_", "")

    def is_optional(self, inputs: Any) -> bool:
        return bool(follow(self._optional, inputs, True))

    def is_needed(self, inputs: Any) -> bool:
        return not self.setting and self.if_blank is None and not self.is_optional(inputs)

    def may_be_cleared(self, inputs: Any) -> bool:
        return not self.setting and not self.is_needed(inputs)

    @property
    def blank(self) -> T | None:
        """The value in "My own gauge"."""
        return self.default if self.setting else None

    def is_blank(self, value: T | None) -> bool:
        return value is None

    def differs(self, value: T, example: T | None) -> bool:
        """Whether a typed value is more than a what-if on the example's."""
        return value != example

    def text(self, value: T, inputs: Any) -> str:
        return str(value)

    def check(self, value: T, inputs: Any) -> None:
        """Raise if a value of the right type still cannot be used. This puts up the red banner."""

    def doubts(self, value: T, inputs: Any) -> Sequence[str]:
        """What the amber banner should say of a value."""
        return ()

    def accept(self, value: Any) -> T:
        """The value as it is held. Raises if it is of the wrong type."""
        raise NotImplementedError

    def refusal(self, value: Any, wanted: str) -> InputError:
        return InputError(f"{self.name} is {value!r:.60}; it must be {wanted}.")

    def to_json(self, value: T) -> Any:
        return value

    def from_json(self, value: Any) -> T:
        return self.accept(value)


def follow(rule: Rule[T] | T, inputs: Any, otherwise: T) -> T:
    """A rule's answer, or `otherwise` if it reads an input that is blank. A plain value is its own answer."""
    try:
        return rule(inputs) if callable(rule) else rule
    except Missing:
        return otherwise


class Choice(Field[T]):
    """`options` lists the values, or maps each to its label, or is a rule that gives such a map of names."""

    def __init__(
        self,
        label: str,
        options: Iterable[T] | Rule[Mapping[T, str]],
        tip: str,
        default: T | None = None,
        **more: Unpack[Options],
    ) -> None:
        self._options: Any = options
        if not callable(options):
            self._options = options if isinstance(options, Mapping) else {option: str(option) for option in options}
            default = next(iter(options)) if default is None else default
        super().__init__(label, default, tip, **more)

    def options(self, inputs: Any) -> Mapping[T, str]:
        return follow(self._options, inputs, {})

    def text(self, value: T, inputs: Any) -> str:
        return self.options(inputs).get(value, str(value))

    def accept(self, value: Any) -> T:
        if callable(self._options):
            if not isinstance(value, str):
                raise self.refusal(value, "a name")
            return value  # type: ignore[return-value]
        checks.one_of(self.name, value, self._options)
        return next(option for option in self._options if option == value)


class Switch(Field[bool]):
    """A tick box; or, where it states a fact and so can be blank, a choice of yes and no."""

    def text(self, value: bool, inputs: Any) -> str:
        return "yes" if value else "no"

    def accept(self, value: Any) -> bool:
        if not isinstance(value, bool | np.bool_):
            raise self.refusal(value, "True or False")
        return bool(value)


class Words(Field[str]):
    def __init__(self, label: str, default: str, tip: str, *, lines: int = 1, **options: Unpack[Options]) -> None:
        super().__init__(label, default, tip, **options)
        self.lines = lines
        self.if_blank = "" if self.setting else None

    @property
    def blank(self) -> str | None:
        return self.default if self.setting else ""

    def is_blank(self, value: str | None) -> bool:
        return not value

    def accept(self, value: Any) -> str:
        if not isinstance(value, str):
            raise self.refusal(value, "text")
        return stored.plain(value)
