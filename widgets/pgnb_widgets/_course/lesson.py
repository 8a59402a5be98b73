"""A lesson: the way to its neighbours, its glossary, and the parts that it is written with."""

from collections.abc import Mapping, Sequence
from typing import Any

import anywidget
import traitlets
from IPython.display import display

from pgnb import InputError, lesson_outline
from pgnb_widgets._course import step
from pgnb_widgets._course.card import STYLE, Task
from pgnb_widgets._course.choices import Prediction, Question
from pgnb_widgets._course.excerpt import Excerpt
from pgnb_widgets._course.exercise import CodeTask, Problem
from pgnb_widgets._course.marking import Key
from pgnb_widgets._course.markup import Html, glossary, part, static
from pgnb_widgets._ui.panel import Panel


class Glossary(anywidget.AnyWidget):
    """Turns each term's first appearance on the page into a button that explains it. It brings the styles too."""

    _esm = static("glossary.js")
    _css = STYLE
    terms = traitlets.Dict().tag(sync=True)

    def __repr__(self) -> str:
        return "Glossary()"


class Lesson:
    """Show it first, and `end()` last. Tasks that are made after it keep their progress under `name`.

    The course's lessons are named after their files. Any other name makes a lesson of your own, with a link to the home
    page. `terms` adds to the glossary.
    """

    def __init__(self, name: str, *, terms: Mapping[str, str] | None = None) -> None:
        if not isinstance(name, str) or not name.strip():
            raise InputError("A lesson needs a name, under which its progress is kept.")
        self.name = Task.lesson = name
        self._terms = glossary() | dict(terms or {})

    def _way(self, label: str) -> str:
        course = lesson_outline()
        index = next((index for index, one in enumerate(course) if one.key == self.name), None)
        if index is None:
            return part("way", label, "", None, None)
        here, after = course[index], course[index + 1] if index + 1 < len(course) else None
        track = [one for one in course if one.track == here.track]
        where = f"{here.track}, {track.index(here) + 1} of {len(track)} · about {here.minutes} minutes"
        return part("way", label, where, course[index - 1] if index else None, after, after and after not in track)

    def _ipython_display_(self) -> None:
        display(Glossary(terms=self._terms), Html(f"Lesson({self.name!r})", self._way("Lessons")))

    def end(self) -> Html:
        """The words that the page has used, and the way on. The last lesson of a track says so."""
        lasts = {one.track: one.key for one in lesson_outline()}
        finish = "".join(part("finish", track) for track, key in lasts.items() if key == self.name)
        return Html("The end of the lesson", finish + str(part("words")) + str(self._way("Lessons, again")))

    def panel(
        self, kind: type[Panel], /, *controls: str, plot: int | None = 0, answer: str = "uncertainty", **inputs: Any
    ) -> Excerpt:
        """A panel with only the named controls, and one plot or table of its `view`, counted from 0.

        `answer` is "none", "value", "uncertainty" or "figures": each shows more. `inputs` are the panel's.
        """
        return Excerpt(kind, controls, plot, answer, inputs)

    def step(self, formula: str, result: float, unit: str = "", digits: int = 3, /, **inputs: str) -> Html:
        """A formula, its numbers and its result, typeset. `result` is in SI, and is shown in `unit`.

        Each name in the formula must be stated, as in m="3.4 kg, the load".
        """
        return step.worked(formula, result, unit, digits, inputs)

    def predict(
        self,
        name: str,
        question: str,
        choices: Sequence[str],
        *,
        right: str,
        then: str,
        outcome: str,
        panel: Any = None,
    ) -> Prediction:
        """Once a choice is recorded, `then` says what to try in `panel`, and `outcome` can be opened."""
        return Prediction(name, question, choices, right, then, outcome, panel)

    def ask(self, name: str, question: str, choices: Mapping[str, str]) -> Question:
        """A question of judgement. `choices` explains each; write the right one first."""
        return Question(name, question, choices)

    def code(
        self, name: str, question: str, *, answer: float, hint: str, solution: str, tolerance: float = 1e-3
    ) -> CodeTask:
        """A task for JupyterLab. `answer` is in SI, and `solution` is code."""
        return CodeTask(name, Problem(question, Key(answer, "", tolerance), hint, solution))
