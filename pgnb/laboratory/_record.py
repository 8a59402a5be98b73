"""What all records share: identity, checked fields, and their form as plain data."""

import math
import uuid
from collections.abc import Iterator, Mapping
from dataclasses import MISSING, dataclass, field, fields
from numbers import Real
from typing import Any, ClassVar

from pgnb import _checks as check
from pgnb._checks import InputError
from pgnb._result import Result

_MOST_TEXT = 10_000
_SIGNS = {"any": check.finite, "positive": check.positive, "non-negative": check.non_negative}


class Frozen(Mapping[str, Any]):
    """A mapping that cannot be changed, and that can be compared, copied and pickled."""

    def __init__(self, items: Any = ()) -> None:
        self._items = dict(items)

    def __getitem__(self, key: str) -> Any:
        return self._items[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)


def _field(kind: str, label: str, default: Any, **metadata: Any) -> Any:
    return field(default=default, metadata={"kind": kind, "label": label, **metadata})


def number(label: str, unit: str = "", allowed: str | tuple[float, float] = "any") -> Any:
    """A number that is None until it is given. `allowed` is a sign or a pair of limits."""
    return _field("number", label, None, unit=unit, allowed=allowed)


def uncertainty(of: str, unit: str = "") -> Any:
    return number(f"uncertainty of the {of}", unit, "non-negative")


def choice(label: str, choices: tuple[Any, ...]) -> Any:
    return _field("choice", label, None, choices=choices)


def text(label: str, default: str | None = "") -> Any:
    return _field("text", label, default)


@dataclass(frozen=True, kw_only=True)
class Record(Result):
    """An instrument or a place. Values are in SI, `u_…` are standard uncertainties, and None means not given.

    `id` stays the same through `dataclasses.replace`, and takes no part in comparisons. `stated` keeps the texts
    that were typed from the certificate, by the name of their field; no calculation reads them.
    """

    TYPE: ClassVar[str]
    NOUN: ClassVar[str]

    id: str = field(
        default_factory=lambda: uuid.uuid4().hex[:12],
        compare=False,
        repr=False,
        metadata={"kind": "text", "label": "id"},
    )
    name: str = text("name")
    serial: str = text("serial number")
    certificate: str = text("certificate")
    date: str = text("date")
    simulated: bool = _field("choice", "mark of simulated data", False, choices=(False, True))
    stated: Mapping[str, str] = field(default_factory=Frozen, hash=False, repr=False)

    def __post_init__(self) -> None:
        for item in fields(self):
            value = getattr(self, item.name)
            if "kind" in item.metadata and (value is not None or item.default is not None):
                object.__setattr__(self, item.name, _checked(value, **item.metadata))
        if not self.id:
            raise InputError("A record's id cannot be empty.")
        if not isinstance(self.stated, Mapping):
            raise InputError(f"The stated texts are {self.stated!r:.60}; they must map names to texts.")
        stated = {_text("name of a stated text", key): _text("stated text", item) for key, item in self.stated.items()}
        object.__setattr__(self, "stated", Frozen(stated))

    @classmethod
    def label(cls, name: str) -> str:
        """A field's name in plain words."""
        return str(cls.__dataclass_fields__[name].metadata["label"])

    @property
    def title(self) -> str:
        """The record as a sentence names it, such as: piston-cylinder “PG28”."""
        return f"{self.NOUN} “{self.name}”" if self.name else self.NOUN

    def needed(self) -> tuple[str, ...]:
        """The fields without which this record, as it now stands, cannot be used."""
        raise NotImplementedError

    def missing(self) -> tuple[str, ...]:
        """The needed fields that are not given yet."""
        return tuple(name for name in self.needed() if getattr(self, name) is None)

    def unusable(self) -> tuple[str, ...]:
        """The fields that have no value because the text that was typed for them cannot be used."""
        return tuple(
            item.name for item in fields(self) if item.name in self.stated and getattr(self, item.name) is None
        )

    def check_entries(self) -> None:
        if bad := "; ".join(map(self.label, self.unusable())):
            raise InputError(
                f"The {self.title} has an entry that cannot be used: {bad}. Put it right on the Laboratory page."
            )

    def require(self, *names: str) -> None:
        """Raise, naming all that is missing of these fields, or by default of the needed ones."""
        self.check_entries()
        if lacking := [self.label(name) for name in names or self.needed() if getattr(self, name) is None]:
            raise InputError(f"The {self.title} still needs: {'; '.join(lacking)}.")

    def given(self, *names: str) -> dict[str, Any]:
        """Those of the named fields that have a value."""
        return {name: value for name in names if (value := getattr(self, name)) is not None}

    def uncertainties(self, *names: str) -> dict[str, float]:
        """The standard uncertainties that are given for the named fields, by those fields' names."""
        return {name: size for name in names if (size := getattr(self, f"u_{name}")) is not None}

    def arguments(self) -> dict[str, Any]:
        """The keyword arguments that make this record again in a script: no id, stated texts or defaults."""
        return {name: value for name, value in self.to_dict().items() if name not in ("type", "id", "stated")}

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON data, without the fields that are not given. `record_from` is the inverse."""
        data: dict[str, Any] = {"type": self.TYPE}
        for item in fields(self):
            value = getattr(self, item.name)
            if isinstance(value, Frozen):
                if value:
                    data[item.name] = {k: list(v) if isinstance(v, tuple) else v for k, v in value.items()}
            elif item.default is MISSING or value != item.default:
                data[item.name] = value
        return data


def _text(label: str, value: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"The {label} is {value!r:.60}; it must be text.")
    if len(value) > _MOST_TEXT:
        raise InputError(f"The {label} has {len(value)} characters; the limit is {_MOST_TEXT}.")
    return str(value)


def _checked(value: Any, *, kind: str, label: str, unit: str = "", allowed: Any = None, choices: Any = ()) -> Any:
    if kind == "text":
        return _text(label, value)
    value = value.item() if getattr(value, "shape", None) == () else value
    if kind == "choice":
        if type(value) is not type(choices[0]) or value not in choices:
            raise InputError(f"The {label} is {value!r:.60}; it must be one of {', '.join(map(str, choices))}.")
        return value
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"The {label} is {value!r:.60}; it must be a plain number.")
    if isinstance(allowed, str):
        _SIGNS[allowed](label, value, unit)
    elif value == allowed[1] == math.inf:
        return None  # infinite degrees of freedom are the same as none stated, and JSON cannot hold them
    else:
        check.within(label, value, allowed[0], allowed[1], unit)
    return float(value)
