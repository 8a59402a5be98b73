"""What all records share: identity, checked fields, and their form as plain data."""

import math
import uuid
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import MISSING, dataclass, field, fields
from numbers import Real
from typing import Any, ClassVar

from uncertainties import UFloat

from pgnb import _checks as check
from pgnb._checks import InputError
from pgnb._result import Result
from pgnb.gum._inputs import as_input, error_of, is_uncertain, mixes_of
from pgnb.gum._sources import Mix, Origin, Traced, id_of, number_from, size_of, stated
from pgnb.laboratory._sources import Sources, Statement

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

    Each uncertainty is a source of the record's certificate. A value or an uncertainty may instead be given as an
    `uncertainties` number, a `gum.Budget` or a `gum.Input`: `sources` then keeps what it is made of, until either of
    the two is changed.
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
    sources: Any = field(default=None, hash=False, repr=False)

    def __post_init__(self) -> None:
        errors = self._take_errors()
        for item in fields(self):
            value = getattr(self, item.name)
            if "kind" in item.metadata and (value is not None or item.default is not None):
                object.__setattr__(self, item.name, _checked(value, **item.metadata))
        if not self.id:
            raise InputError("A record's id cannot be empty.")
        if not isinstance(self.stated, Mapping):
            raise InputError(f"The stated texts are {self.stated!r:.60}; they must map names to texts.")
        texts = {_text("name of a stated text", key): _text("stated text", item) for key, item in self.stated.items()}
        object.__setattr__(self, "stated", Frozen(texts))
        self._keep_sources(errors)

    def _set(self, name: str, value: Any) -> None:
        object.__setattr__(self, name, value)

    @classmethod
    def quantities(cls) -> Mapping[str, str]:
        """The field that holds the uncertainty of each quantity."""
        return {name[2:]: name for name in cls.__dataclass_fields__ if name.startswith("u_")}

    def _take_errors(self) -> dict[str, Mix]:
        """Make plain numbers of the fields that came with sources, and give those sources by quantity."""
        errors = {}
        for name, u_name in self.quantities().items():
            value, given = getattr(self, name, None), getattr(self, u_name)
            if is_uncertain(value):
                value, given = as_input(value).value, value
                self._set(name, value)
            if isinstance(given, Traced) and given and any(given.mix.values()):
                errors[name] = given.mix
            elif is_uncertain(given):
                unit = self.__dataclass_fields__[u_name].metadata["unit"] if hasattr(self, name) else "relative"
                words = self.label(name if hasattr(self, name) else u_name)
                item = error_of(given, words, value if isinstance(value, int | float) else 0.0, unit=unit)
                self._set(u_name, item.u)
                if item.u:
                    errors[name] = mixes_of({words: item})[0]
        return errors

    def _keep_sources(self, errors: Mapping[str, Mix]) -> None:
        kept = self.sources
        if kept is not None:
            kept = self.read_sources(kept)
            holding = [name for name in kept.statements if kept.holds(name, self.statement(name))]
            kept = kept if len(holding) == len(kept.statements) else kept.only(holding)
        if errors:
            kept = Sources.of({name: (self.statement(name) or (), mix) for name, mix in errors.items()}, kept)
        self._set("sources", kept if kept and kept.statements else None)

    def read_sources(self, data: Any) -> Sources:
        try:
            return data if isinstance(data, Sources) else Sources.from_dict(data)
        except ValueError as error:
            raise InputError(f"The list of sources of the {self.title} is damaged: {error}.") from None

    def statement(self, name: str) -> Statement | None:
        """What the record says of a quantity. Kept sources hold for as long as that is unchanged."""
        u_name = self.quantities().get(name)
        return None if u_name is None else (getattr(self, name, None), getattr(self, u_name))

    @property
    def origin(self) -> Origin:
        """The certificate: another number, or another date where there is no number, makes it a new one."""
        number, date = self.certificate.strip(), self.date.strip()
        which = f", certificate {number}" if number else f", of {date}" if date else ""
        return Origin(id_of(self.id, number or date), " ".join((self.title + which).split()))

    def _origin_of(self, name: str) -> Origin:
        return self.origin._replace(revision=self._revision(name))

    def _revision(self, name: str) -> str:
        """What the record now says of a quantity, in short."""
        return revision_of(name, self.statement(name))

    def warn_of_corrections(self, others: Iterable["Record"]) -> None:
        """Warn if this record's values were worked out from one of the others, which has been corrected since."""
        used = (
            {(one.origin, one.revision) for one in self.sources.facts.values() if one.revision} if self.sources else ()
        )
        for other in (other for other in others if used and other.id != self.id):
            origin = other.origin.id
            then = {revision for one, revision in used if one == origin}
            if then and not then <= set(map(other._revision, other.quantities())):  # noqa: SLF001
                check.warn(
                    f"The {other.title} has been corrected since the {self.title} was calibrated with it, so this "
                    "result and its U are out of date. Work that calibration again."
                )

    def kept_error(self, name: str) -> Mix | None:
        return self.sources.mix(name) if self.sources and name in self.sources.statements else None

    def errors(self, *names: str) -> dict[str, Mix]:
        """The sources of each quantity, in proportion. One whose error does not last has none."""
        return {
            name: self.kept_error(name) or {stated(self._origin_of(name), name.replace("_", " ")): 1.0}
            for name in names
        }

    def ufloat(self, name: str) -> UFloat:
        """A quantity, such as "area" or "gravity", as a number that is correlated with all that shares a source."""
        check.one_of("quantity", name, [one for one in self.quantities() if hasattr(self, one)])
        self.require(name)
        return self._number(name)

    def _number(self, name: str) -> UFloat:
        """A value that is not given counts as zero, and so does an uncertainty."""
        value, u = getattr(self, name) or 0.0, self.uncertainties(name).get(name, 0.0)
        if isinstance(u, Traced) and u:
            return number_from(value, u.mix, u / size_of(u.mix))
        return error_of(u, name, value, source=self.label(name)).ufloat if u else number_from(value, {})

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
        """The standard uncertainties that are given for the named fields, by those fields' names.

        They are plain numbers, that bring the record's sources into any call that they are given to unchanged.
        """
        held_in = self.quantities()
        sizes = {name: getattr(self, held_in.get(name, f"u_{name}")) for name in names}
        errors = self.errors(*(name for name, size in sizes.items() if size))
        given = {name: size for name, size in sizes.items() if size is not None}
        return given | {name: self._traced(name, sizes[name], mix) for name, mix in errors.items()}

    def _traced(self, name: str, size: float, mix: Mix) -> Traced:
        return Traced.of(size, mix)

    def arguments(self) -> dict[str, Any]:
        """The keyword arguments that make this record again in a script: no id, stated texts or defaults."""
        return {name: value for name, value in self.to_dict().items() if name not in ("type", "id", "stated")}

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON data, without the fields that are not given. `record_from` is the inverse."""
        data: dict[str, Any] = {"type": self.TYPE}
        for item in fields(self):
            value = getattr(self, item.name)
            if isinstance(value, Sources):
                data[item.name] = value.to_dict()
            elif isinstance(value, Frozen):
                if value:
                    data[item.name] = {k: list(v) if isinstance(v, tuple) else v for k, v in value.items()}
            elif item.default is MISSING or value != item.default:
                data[item.name] = value
        return data


def revision_of(*contents: Any) -> str:
    """To 12 digits, so that a number which went through a form's unit and back is the same."""

    def plain(item: Any) -> Any:
        if isinstance(item, tuple | list):
            return [plain(one) for one in item]
        return f"{item:.12g}" if isinstance(item, float) else item

    return id_of(repr(plain(contents)))[:8]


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
