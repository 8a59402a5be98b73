"""A class's progress files, gathered by task."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pgnb import InputError, lesson_outline, stored, tables
from pgnb_widgets._course import progress
from pgnb_widgets._course.progress import Attempt, Place, Progress


class Tally(NamedTuple):
    """One task. `slips` counts learners, and not tries, with the commonest first."""

    name: str
    kind: str
    finished: list[str]
    helped: list[str]
    stuck: list[str]
    absent: list[str]
    slips: list[tuple[str, int]]


@dataclass
class Classroom:
    """`files` and `failures` are by file name. Two learners may share a name, or a file name."""

    files: dict[str, Progress] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)

    def add(self, file: str, data: bytes) -> None:
        """A file with the name and the learner of an earlier one replaces it."""
        file = label = stored.plain(file)
        try:
            loaded = progress.load(data)
        except InputError as error:
            self.failures[file] = str(error)
            return
        self.failures.pop(file, None)
        copies = 1
        while (earlier := self.files.get(label)) and not (
            earlier == loaded or (loaded.learner and earlier.learner == loaded.learner)
        ):
            copies += 1
            label = f"{file} ({copies})"
        self.files[label] = loaded

    def learners(self) -> dict[str, Progress]:
        """By name, with the file's name too where that is needed to tell them apart."""
        shared = Counter(one.learner for one in self.files.values())
        named = {
            one.learner if one.learner and shared[one.learner] == 1 else f"{one.learner} [{file}]".strip(): one
            for file, one in self.files.items()
        }
        return dict(sorted(named.items(), key=lambda pair: pair[0].casefold()))

    def _tasks(self) -> dict[Place, tuple[str, str]]:
        """The lesson's title and the kind of each task: the course's, then any others that the files hold.

        The app shows no task in code, so one is listed only once someone has tried it.
        """
        titles = {one.key: one.title for one in lesson_outline()}
        found = {(one.key, name): (one.title, kind) for one in lesson_outline() for name, kind in one.tasks.items()}
        for one in self.files.values():
            for place, attempt in one.attempts.items():
                found.setdefault(place, (titles.get(place[0], place[0]), attempt.kind))
        tried = {place for one in self.files.values() for place, at in one.attempts.items() if at.tries or at.done}
        return {place: (title, kind) for place, (title, kind) in found.items() if kind != "code" or place in tried}

    def tallies(self) -> dict[str, list[Tally]]:
        """By the lesson's title."""
        learners, found = self.learners(), dict[str, list[Tally]]()
        for place, (title, kind) in self._tasks().items():
            tried = {name: one.attempts[place] for name, one in learners.items() if place in one.attempts}
            tried = {name: one for name, one in tried.items() if one.tries or one.done}
            tally = Tally(
                place[1],
                kind,
                finished=[name for name, one in tried.items() if one.done],
                helped=[name for name, one in tried.items() if one.done and one.helped],
                stuck=[name for name, one in tried.items() if not one.done],
                absent=[name for name in learners if name not in tried and kind != "code"],
                slips=Counter(slip for one in tried.values() for slip in one.slips).most_common(),
            )
            found.setdefault(title, []).append(tally)
        return found

    def csv(self) -> bytes:
        """A row for each learner at each task."""
        rows: list[tuple[Any, ...]] = [
            ("learner", "lesson", "task", "kind", "finished", "saw the solution first", "tries", "last answer", "slips")
        ]
        learners = self.learners()
        for place, (title, kind) in self._tasks().items():
            for name, learner in learners.items():
                one = learner.attempts.get(place, Attempt(kind))
                slips = " | ".join(one.slips)
                rows.append((name, title, place[1], kind, one.done, one.helped, one.tries, one.answer, slips))
        return tables.to_csv(rows)
