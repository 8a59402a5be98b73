"""Tasks whose answer is one of a few: a question of judgement, and a prediction."""

import zlib
from collections.abc import Mapping, Sequence
from typing import Any

import ipywidgets as w

from pgnb import InputError, checks
from pgnb_widgets._course.card import Task
from pgnb_widgets._course.excerpt import Excerpt
from pgnb_widgets._course.markup import part


class _Choice(Task):
    def __init__(self, name: str, question: str, choices: Sequence[str], right: str) -> None:
        if len(set(choices)) != len(choices) or len(choices) < 2:
            raise InputError(f"“{name}” needs two or more choices that differ.")
        checks.one_of("right choice", right, choices)
        self.question, self.choices, self.right = question, tuple(choices), right
        super().__init__(name)

    def choose(self, choice: str) -> bool:
        raise NotImplementedError

    def act(self, action: str, text: str) -> None:
        if text.isdigit():
            self.choose(self.choices[int(text)])
        else:
            self._tell("Choose one first.")
            self._show()

    def _regions(self, title: str, button: str) -> dict[str, str]:
        return {
            "head": part("head", title, self.name, self.attempt.done),
            "question": part("prose", self.question),
            "entry": part("choices", self.name, self.choices, self.attempt.answer, button),
            "reply": self._reply(),
        }


class Question(_Choice):
    """`reasons` explains each choice, and its first is the right one. They are shown in another order."""

    kind = "question"

    def __init__(self, name: str, question: str, reasons: Mapping[str, str]) -> None:
        if not all(reasons.values()):
            raise InputError(f"Each choice of “{name}” needs its explanation.")
        self._reasons = dict(reasons)
        shuffled = sorted(reasons, key=lambda choice: zlib.crc32(choice.encode()))
        super().__init__(name, question, shuffled, next(iter(reasons), ""))

    def regions(self) -> dict[str, str]:
        return self._regions("Question", "Check")

    def choose(self, choice: str) -> bool:
        checks.one_of("choice", choice, self.choices)
        right = choice == self.right
        if choice != self.attempt.answer:
            self.attempt = self.attempt.after(choice, done=right, slip="" if right else choice)
        self.resume()
        self._show()
        return right

    def resume(self) -> None:
        if reason := self._reasons.get(self.attempt.answer):
            right = self.attempt.answer == self.right
            self._tell(f"{'Right' if right else 'Not this one'}. {reason}", right)


class Prediction(_Choice):
    """Once a choice is recorded it stands, and only then are the panel and the outcome sent to the browser."""

    kind = "prediction"

    def __init__(
        self, name: str, question: str, choices: Sequence[str], right: str, then: str, outcome: str, panel: Any
    ) -> None:
        self.panel, self._then, self._outcome = panel, then, outcome
        super().__init__(name, question, choices, right)

    @property
    def _recorded(self) -> bool:
        return self.attempt.answer in self.choices

    def regions(self) -> dict[str, str]:
        regions = self._regions("Predict", "" if self._recorded else "Record my prediction")
        return regions | {"reply": part("then", self._then)} if self._recorded else regions

    def choose(self, choice: str) -> bool:
        checks.one_of("choice", choice, self.choices)
        if not self._recorded:
            self.attempt = self.attempt.after(choice, done=True, slip="" if choice == self.right else choice)
            self.resume()
            self._show()
        return self.attempt.answer == self.right

    def resume(self) -> None:
        if not self._recorded:
            return
        if isinstance(self.panel, Excerpt):
            self.panel.build()
        outcome = part("outcome", self.attempt.answer == self.right, self.right, self._outcome)
        shown = [] if self.panel is None else [self._make.own(self.panel)]
        self.children = (self.card, *shown, self._make(w.HTML, value=outcome))
