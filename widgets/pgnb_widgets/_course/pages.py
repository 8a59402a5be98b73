"""The course on the home page, and the instructor's page."""

import re
from typing import Any

import ipywidgets as w

from pgnb import InputError, lesson_outline
from pgnb_widgets._course import progress
from pgnb_widgets._course.card import StyledCard
from pgnb_widgets._course.classroom import Classroom
from pgnb_widgets._course.markup import part
from pgnb_widgets._course.progress import Progress
from pgnb_widgets._export import render


class CourseHome(w.VBox):
    """The two tracks, with the progress that the browser holds. It sends that whole with whatever is done here."""

    def __init__(self) -> None:
        super().__init__(_dom_classes=["pg-course"])
        self.progress = Progress()
        self.card = StyledCard(self._act, place=["home"], regions=self._regions())
        self.children = (self.card,)

    def close(self) -> None:
        if card := self.__dict__.pop("card", None):
            card.close()
        super().close()

    def _regions(self, reply: str = "") -> dict[str, str]:
        tracks: dict[str, list[Any]] = {}
        unfinished = []
        for lesson in lesson_outline():
            counted = [(lesson.key, name) for name, kind in lesson.tasks.items() if kind != "code"]
            done = sum(map(self.progress.is_done, counted))
            tracks.setdefault(lesson.track, []).append((lesson, done, len(counted)))
            unfinished += [lesson] * (done < len(counted))
        lead = "Go on here" if self.progress.attempts else "Start here"
        return {
            "tracks": part("tracks", tracks, unfinished[0] if unfinished else None, lead),
            "keeping": part("keeping", self.progress.learner),
            "reply": reply,
        }

    def _act(self, content: dict[str, Any], buffers: list[Any]) -> None:
        self.progress, reply = progress.from_browser(content.get("learner"), content.get("entries", [])), ""
        if content["do"] == "save":
            name = re.sub(r"\W+", "-", self.progress.learner).strip("-")[:40]
            self.card.download(f"pgnb-progress{'-' * bool(name)}{name}.json", self.progress.dump())
        elif content["do"] == "file":
            reply = self._load(str(content["name"]), bytes(buffers[0]) if buffers else b"")
        elif content["do"] == "ask to clear":
            reply = part("clearing")
        elif content["do"] == "clear":
            self._store(Progress())
            reply = render.part("verdict", "This browser holds no progress now.", True)
        self.card.regions = self._regions(reply)

    def _load(self, name: str, data: bytes) -> str:
        try:
            loaded = progress.load(data)
        except InputError as error:
            return render.part("banner", [f"{name} was not loaded. {error}"], [])
        mine = self.progress
        if mine.attempts and mine.learner and loaded.learner not in ("", mine.learner):
            whose = f"It is {loaded.learner}'s, and this browser holds {mine.learner}'s progress."
            return render.part("banner", [f"{name} was not loaded. {whose} Save that and clear it first."], [])
        self._store(mine.merged(loaded))
        return part("loaded", name)

    def _store(self, new: Progress) -> None:
        self.progress = new
        self.card.send({"store": new.entries(), "learner": new.learner})


class ClassProgress(w.VBox):
    """The instructor's page: who finished each task, and which slips were common. It keeps nothing."""

    def __init__(self) -> None:
        super().__init__(_dom_classes=["pg", "pg-course", "pg-class"])
        self._room = Classroom()
        self._card = StyledCard(self._act, regions=self._regions())
        self.children = (self._card,)

    def __repr__(self) -> str:
        return "ClassProgress()"

    def add(self, name: str, data: bytes) -> None:
        """Load one progress file. A damaged one is named on the page, with the cause."""
        self._room.add(name, data)
        self._card.regions = self._regions()

    def to_csv(self) -> bytes:
        """A row for each learner at each task."""
        return self._room.csv()

    def _regions(self) -> dict[str, str]:
        room = self._room
        failures = [f"{name} was not loaded. {cause}" for name, cause in room.failures.items()]
        return {
            "keeping": part("class_buttons", bool(room.files), bool(room.files or failures)),
            "reply": render.part("banner", failures, []) + part("class_list", list(room.learners())),
            "tallies": part("tallies", room.tallies(), len(room.files)) if room.files else "",
        }

    def _act(self, content: dict[str, Any], buffers: list[Any]) -> None:
        if content["do"] == "file":
            self.add(str(content["name"]), bytes(buffers[0]) if buffers else b"")
        elif content["do"] == "csv":
            self._card.download("pgnb-class.csv", self.to_csv())
        elif content["do"] == "clear":
            self._room = Classroom()
            self._card.regions = self._regions()
