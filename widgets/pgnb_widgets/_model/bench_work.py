"""All that a user has done on the virtual bench, and its stored form. docs/bench.md describes that."""

import json
import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from pgnb import InputError, bench, checks, stored
from pgnb_widgets._model.sharing import Kept

FORMAT, VERSION = "pgnb-bench", 1
TYPED = ("value", "expanded")


def new_seed() -> int:
    return 1000 + secrets.randbelow(999_000)


@dataclass
class Job:
    """One task's bench. `typed` is the result as it is being stated, and `panel` the work in the panel beneath."""

    bench: bench.Bench
    typed: dict[str, str] = field(default_factory=dict)
    panel: Kept | None = None

    def to_data(self) -> dict[str, Any]:
        panel = self.panel and {"state": self.panel.state, "tables": self.panel.tables or ""}
        return {**self.bench.to_dict(), "typed": self.typed, "panel": panel}

    @classmethod
    def from_data(cls, data: Any) -> "Job":
        """With no seed and no actions, the gauge is a new one."""
        if not isinstance(data, Mapping):
            raise InputError("a task is not an object.")
        typed, panel = data.get("typed"), data.get("panel") or {}
        for texts, names in ((typed, TYPED), (panel, ("state", "tables"))):
            if not isinstance(texts, Mapping) or not all(k in names and isinstance(v, str) for k, v in texts.items()):
                raise InputError("its stated result or its panel is not text.")
        unbegun = data.get("seed", 0) is None and data.get("log") == []
        made = bench.Bench.from_dict({**data, "seed": new_seed()} if unbegun else data)
        return cls(made, dict(typed or {}), Kept(panel.get("state", ""), panel.get("tables", "")) if panel else None)


class BenchWork:
    """Each task keeps its own bench. `replaced` is the last job that another took the place of.

    `listeners` hear of each change, and whether it is an edit: the mere passing of time is none.
    """

    def __init__(self, first: bench.Bench | None = None) -> None:
        self.job = Job(first or bench.Bench())
        self.jobs = {self.job.bench.task: self.job}
        self.coach, self.touched = True, False
        self.replaced: Job | None = None
        self.listeners: list[Callable[[bool], None]] = []

    def changed(self, edited: bool = True) -> None:
        self.touched |= edited
        for listener in list(self.listeners):
            listener(edited)

    def _show(self, job: Job) -> None:
        earlier = self.jobs.get(job.bench.task)
        if earlier and earlier is not job and earlier.bench.log:
            self.replaced = earlier
        self.job = self.jobs[job.bench.task] = job

    def start(self, task: str, seed: int, faults: tuple[str, ...]) -> None:
        self._show(Job(bench.Bench(task, seed=seed, faults=faults)))
        self.changed()

    def turn_to(self, task: str) -> None:
        """A task that has not been begun takes the present gauge's number, and its faults where they apply."""
        checks.one_of("task", task, bench.TASKS)
        now = self.job.bench
        faults = tuple(name for name in now.asked if name in (bench.HIDDEN, *bench.faults_of(task)))
        self._show(self.jobs.get(task) or Job(bench.Bench(task, seed=now.seed, faults=faults)))
        self.changed()

    def bring_back(self) -> None:
        if job := self.replaced:
            self.replaced = None
            self._show(job)
            self.changed()

    def to_data(self) -> dict[str, Any]:
        jobs = [self.job, *(job for job in self.jobs.values() if job is not self.job and job.bench.log)]
        return {"format": FORMAT, "version": VERSION, "coach": self.coach, "jobs": [job.to_data() for job in jobs]}

    def shared(self, kind: str) -> dict[str, Any]:
        """For a link: the present task's "work", the "same" bench from its start, or a new gauge for "each" visitor."""
        checks.one_of("kind of link", kind, ("work", "same", "each"))
        job = self.job.to_data() | {"panel": None}
        job |= {} if kind == "work" else {"tick": 0, "log": [], "typed": {}}
        return self.to_data() | {"jobs": [job | ({"seed": None} if kind == "each" else {})]}

    @classmethod
    def from_data(cls, data: Any) -> "BenchWork":
        if not isinstance(data, Mapping) or str(data.get("format")) != FORMAT:
            raise InputError("The file is not a saved bench.")
        if type(version := data.get("version")) is int and version > VERSION:
            raise InputError(
                f"The file has format version {version}, from a newer pgnb; this one reads {VERSION}. Upgrade pgnb."
            )
        try:
            saved, coach = data.get("jobs"), data.get("coach")
            if type(version) is not int or version < 1 or not isinstance(coach, bool):
                raise InputError("it has no format version, or no setting of the coach.")
            if not isinstance(saved, list) or not 0 < len(saved) <= len(bench.TASKS):
                raise InputError("its tasks are missing.")
            jobs = [Job.from_data(one) for one in saved]
            if len({job.bench.task for job in jobs}) < len(jobs):
                raise InputError("a task is given twice.")
        except InputError as error:
            raise InputError(f"The file is damaged: {error}") from None
        work = cls(jobs[0].bench)
        work.job, work.jobs, work.coach = jobs[0], {job.bench.task: job for job in jobs}, coach
        return work

    def copy(self) -> "BenchWork":
        """The same jobs, for `open` to put back."""
        work = BenchWork(self.job.bench)
        work.job, work.jobs, work.coach = self.job, dict(self.jobs), self.coach
        return work

    def open(self, other: "BenchWork", *, whole: bool = True) -> None:
        """Unless it is `whole`, the tasks that it lacks stay as they are."""
        kept, self.coach = self.jobs, other.coach
        self._show(other.job)
        self.jobs = ({} if whole else kept) | other.jobs
        self.changed()

    def kept(self) -> Kept:
        now = self.job.bench
        summary = f"Virtual bench ({bench.TASKS[now.task].title.lower()}, gauge {now.seed}): {len(now.rows)} readings"
        return Kept(json.dumps(self.to_data(), separators=(",", ":")), "", summary)

    def restore(self, kept: Kept, *, undoable: bool) -> None:
        self.open(BenchWork.from_data(stored.parse(kept.state, what="saved bench")))
