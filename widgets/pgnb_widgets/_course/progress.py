"""A learner's progress, and its file. docs/course.md describes the format."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from pgnb import InputError, stored

VERSION = 1
MOST_BYTES = 2_000_000
KINDS = ("exercise", "question", "prediction", "code")
_MOST_TEXT, _MOST_COUNT = 500, 1_000_000

Place = tuple[str, str]
"""A lesson's file name without its ending, and a task's name."""


@dataclass(frozen=True)
class Attempt:
    """What a learner has done at one task. `helped` says that the solution was opened before it was done."""

    kind: str
    done: bool = False
    helped: bool = False
    tries: int = 0
    variant: int = 0
    answer: str = ""
    slips: Mapping[str, int] = field(default_factory=dict)

    def after(self, answer: str, *, done: bool, slip: str = "") -> "Attempt":
        slip = slip[:_MOST_TEXT]
        slips = {**self.slips, slip: self.slips.get(slip, 0) + 1} if slip else self.slips
        return replace(self, done=self.done or done, tries=self.tries + 1, answer=answer[:_MOST_TEXT], slips=slips)

    def or_better(self, other: "Attempt") -> "Attempt":
        return max(self, other, key=lambda one: (one.done, one.tries))


def _checked(entry: Mapping[str, Any], key: str, default: Any) -> Any:
    value = entry.get(key, default)
    if type(value) is not type(default):
        wanted = {bool: "true or false", int: "a whole number", str: "text", dict: "an object", list: "a list"}
        raise InputError(f"“{key:.40}” is not {wanted[type(default)]}")
    if type(value) is int and not 0 <= value <= _MOST_COUNT:
        raise InputError(f"“{key:.40}” is not from 0 to {_MOST_COUNT}")
    return stored.plain(value[:_MOST_TEXT]) if isinstance(value, str) else value


def attempt(entry: Any) -> Attempt:
    """An attempt as it was stored. An error's message is a clause."""
    if not isinstance(entry, dict) or entry.get("kind") not in KINDS:
        raise InputError("it is no known kind of task")
    values = {key: _checked(entry, key, default) for key, default in asdict(Attempt(entry["kind"])).items()}
    slips = values["slips"]
    values["slips"] = {stored.plain(key[:_MOST_TEXT]): _checked(slips, key, 0) for key in slips}
    return Attempt(**values)


@dataclass(frozen=True)
class Progress:
    learner: str = ""
    attempts: Mapping[Place, Attempt] = field(default_factory=dict)

    def is_done(self, place: Place) -> bool:
        return place in self.attempts and self.attempts[place].done

    def merged(self, other: "Progress") -> "Progress":
        """At each task, whichever of the two got further."""
        both = {place: one.or_better(self.attempts.get(place, one)) for place, one in other.attempts.items()}
        return Progress(other.learner or self.learner, {**self.attempts, **both})

    def entries(self) -> list[dict[str, Any]]:
        return [{"lesson": lesson, "task": task, **asdict(one)} for (lesson, task), one in self.attempts.items()]

    def dump(self) -> bytes:
        whole = {"format": "pgnb progress", "version": VERSION, "learner": self.learner, "tasks": self.entries()}
        return json.dumps(whole, ensure_ascii=False, indent=1).encode()


def _placed(entry: Any) -> tuple[Place, Attempt]:
    found = attempt(entry)
    place = _checked(entry, "lesson", ""), _checked(entry, "task", "")
    if not all(place):
        raise InputError("it names no lesson or no task")
    return place, found


def from_browser(learner: object, entries: list[Any]) -> Progress:
    """What the browser holds. An entry that is damaged counts as not tried, and the rest stand."""
    attempts = {}
    for entry in entries:
        try:
            place, attempts[place] = _placed(entry)
        except InputError:
            continue
    return Progress(stored.plain(str(learner or "")[:_MOST_TEXT]).strip(), attempts)


def load(data: bytes) -> Progress:
    """A progress file, whole or not at all."""
    if len(data) > MOST_BYTES:
        raise InputError(f"The file is larger than the limit of {MOST_BYTES // 10**6} MB for a progress file.")
    whole = stored.parse(data, what="progress file")
    if not isinstance(whole, dict) or whole.get("format") != "pgnb progress":
        raise InputError("This is not a progress file. “Save progress”, on the home page, makes one.")
    version, attempts, where = whole.get("version"), dict[Place, Attempt](), ""
    if type(version) is int and version > VERSION:
        raise InputError(f"The file is of version {version}, from a later pgnb. This one reads version {VERSION}.")
    try:
        if type(version) is not int or version < 1 or "tasks" not in whole:
            raise InputError("its version or its list of tasks is missing")
        learner = _checked(whole, "learner", "").strip()
        for index, entry in enumerate(_checked(whole, "tasks", [])):
            where = f"in task {index + 1}, "
            place, found = _placed(entry)
            attempts[place] = found.or_better(attempts.get(place, found))
    except InputError as error:
        raise InputError(f"The file is damaged: {where}{error}.") from None
    return Progress(learner, attempts)
