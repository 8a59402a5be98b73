"""A piece of a page whose HTML the kernel writes, and the base of every task. static/card.js is the other half."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any, ClassVar

import anywidget
import ipywidgets as w
import traitlets

from pgnb import InputError
from pgnb_widgets._course import progress
from pgnb_widgets._course.markup import static
from pgnb_widgets._course.progress import Attempt
from pgnb_widgets._export import render
from pgnb_widgets._model.errors import explain, log
from pgnb_widgets._model.sharing import storage_scope
from pgnb_widgets._ui.basics import Factory
from pgnb_widgets._ui.browser import script

STYLE = render.static("panel.css") + static("course.css")


class Card(anywidget.AnyWidget):
    """`regions` are pieces of HTML by name; only those that change are drawn again, and "reply" is read aloud.

    `act` gets what the learner does: the `data-do` of a button or a form, with the form's `text`. A task's card keeps
    `attempt` in the browser under `place`, and begins with "hello" and what was kept there.
    """

    _esm = script("unsent.js", "refusal.js") + static("progress.js") + static("card.js")
    regions = traitlets.Dict().tag(sync=True)
    scope = traitlets.Unicode().tag(sync=True)
    place = traitlets.List(traitlets.Unicode()).tag(sync=True)
    attempt = traitlets.Dict().tag(sync=True)

    def __init__(self, act: Callable[[dict[str, Any], list[Any]], None], **traits: Any) -> None:
        super().__init__(scope=storage_scope(), **traits)
        self._act = act
        self.on_msg(self._message)

    def _message(self, _: Any, content: dict[str, Any], buffers: list[Any]) -> None:
        try:
            self._act(content, buffers)
        except Exception as error:  # Jupyter would hide it
            self.regions = {**self.regions, "reply": render.part("banner", [explain(error)], [])}

    def download(self, name: str, data: bytes) -> None:
        self.send({"download": name}, [data])


class StyledCard(Card):
    """For a page with no lesson to bring the styles."""

    _css = STYLE


class Task(w.VBox):
    """Something for a learner to do. It belongs to the last `Lesson` that was made, if there is one."""

    lesson: ClassVar[str] = ""
    kind: ClassVar[str]
    children: Any
    feedback = traitlets.Unicode("", read_only=True)

    def __init__(self, name: str, key: str = "") -> None:
        super().__init__(_dom_classes=["pg", "pg-task", f"pg-{self.kind}-task", *["pg-exercise"] * bool(key)])
        self.name, self.attempt, self._right = name, Attempt(self.kind), False
        self._make, self._greeted = Factory(), False
        kind = Card if Task.lesson else StyledCard
        self.card: Card = self._make(kind, act=self._message, place=[Task.lesson, name or key], regions=self.regions())
        self.children = (self.card,)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.name!r})" if self.name else f"{type(self).__name__}()"

    def regions(self) -> dict[str, str]:
        raise NotImplementedError

    def act(self, action: str, text: str) -> None:
        raise NotImplementedError

    def resume(self) -> None:
        """Show `attempt`, which has come from the browser."""
        raise NotImplementedError

    def close(self) -> None:
        if make := self.__dict__.pop("_make", None):
            make.close()
        super().close()

    def _message(self, content: dict[str, Any], _: list[Any]) -> None:
        if content["do"] != "hello":
            self.act(content["do"], str(content.get("text") or ""))
        elif not self._greeted:
            self._greeted = True
            try:
                kept = progress.attempt(content["attempt"]) if content.get("attempt") else self.attempt
            except InputError as error:
                log.info("A kept answer was not opened: %s", error)
            else:
                if kept.kind == self.kind and self.attempt.or_better(kept) is not self.attempt:
                    self.attempt = kept
                    if not self.feedback:
                        self.resume()
            self._show()

    def _tell(self, feedback: str, right: bool = False) -> None:
        self._right = right
        self.set_trait("feedback", feedback)

    def _reply(self) -> str:
        return render.part("verdict", self.feedback, self._right).replace(' role="status"', "") if self.feedback else ""

    def _show(self) -> None:
        with self.card.hold_sync():
            self.card.regions = self.regions()
            if self._greeted and self.attempt != Attempt(self.kind):
                self.card.attempt = asdict(self.attempt)
