"""Tasks whose answer is a number: typed with its unit, or worked out in code."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any, NamedTuple

from pgnb import InputError
from pgnb_widgets._course.card import Task
from pgnb_widgets._course.marking import Key, Mark
from pgnb_widgets._course.markup import part

_IN_CODE = " pgnb takes and gives SI units, and help(name) lists a function's arguments."


class Problem(NamedTuple):
    question: str
    key: Key
    hint: str
    solution: str


class _Numeric(Task):
    """The solution is sent to the browser only after a try."""

    def __init__(self, name: str, problem: Problem, key: str = "") -> None:
        self.problem, self._tried, self._solved, self._count = problem, False, False, 1
        super().__init__(name, key)

    def regions(self) -> dict[str, str]:
        question, key, hint, solution = self.problem
        code = self.kind == "code"
        return {
            "head": part("head", "In code" if code else "Exercise", self.name, self.attempt.done),
            "question": part("prose", question + _IN_CODE * code),
            "entry": "" if code else part("entry", key.unit, self.attempt.answer, self.attempt.variant),
            "reply": self._reply(),
            "hint": part("hint", hint, self.attempt.variant),
            "more": part("more", self._tried, self._count > 1),
            "solution": part("solution", solution, code) if self._solved else "",
        }

    def act(self, action: str, text: str) -> None:
        if action == "solution" and self._tried:
            self._solved = not self._solved
            self.attempt = replace(self.attempt, helped=self.attempt.helped or not self.attempt.done)
            self._show()

    def _record(self, text: str, mark: Mark) -> bool:
        if mark.tried and (text != self.attempt.answer or not self._tried):
            self.attempt = self.attempt.after(text, done=mark.right, slip=mark.slip)
        self.attempt = replace(self.attempt, answer=text[:500])
        self._tried |= mark.tried
        self._tell(mark.feedback, mark.right)
        self._show()
        return mark.right


class Exercise(_Numeric):
    """`answer` is in `unit`; the learner may answer in any unit of the same kind.

    `tolerance` is relative. `slips` maps what to tell the learner to the wrong value that shows the slip; a wrong
    prefix or sign is recognised without being listed. "{}" in `solution` stands for the answer.

    `kind` is "level", "difference", "uncertainty", "gauge" or "absolute". Without it the unit decides: psig is gauge,
    Δ°C is a difference, and so are kelvins below 50. With `of`, such as "400 Pa", the answer may be an amount or a
    share of that; with `span`, it may be a share "of span". Progress is kept under `name`, or else under the question's
    first words.
    """

    kind = "exercise"

    def __init__(
        self,
        question: str,
        *,
        answer: float,
        unit: str,
        hint: str,
        solution: str,
        slips: Mapping[str, float] | None = None,
        tolerance: float = 0.02,
        kind: str | None = None,
        of: str = "",
        name: str = "",
        span: str = "",
    ) -> None:
        key = Key(answer, unit, tolerance, kind, dict(slips or {}), of, span)
        self._vary: Callable[[int], Exercise] | None = None
        super().__init__(name, Problem(question, key, hint, solution.replace("{}", key.stated)), question[:200] or "?")

    @classmethod
    def varied(cls, make: Callable[..., "Exercise"], /, **values: Sequence[Any]) -> "Exercise":
        """An exercise with "Another like this". `make` gets the first of each list of values, then the second, and so
        on; each list starts again when it runs out."""
        if not values or not all(map(len, values.values())):
            raise InputError("A varied exercise needs a list of values for each number that changes.")

        def vary(index: int) -> Exercise:
            return make(**{name: some[index % len(some)] for name, some in values.items()})

        first = vary(0)
        first.offer(vary, math.lcm(*map(len, values.values())))
        return first

    def offer(self, vary: Callable[[int], "Exercise"], count: int) -> None:
        """For `varied`: `vary` makes each of `count` versions."""
        self._vary, self._count = vary, count
        self._show()

    def check(self, text: str) -> bool:
        """Mark an answer, and put the reason in `feedback`."""
        return self._record(text, self.problem.key.mark(text))

    def act(self, action: str, text: str) -> None:
        if action == "check":
            self.check(text)
        elif action == "another":
            self.attempt = replace(self.attempt, variant=(self.attempt.variant + 1) % self._count, answer="")
            self.resume()
            self._show()
        else:
            super().act(action, text)

    def resume(self) -> None:
        if self._vary:
            other = self._vary(self.attempt.variant)
            self.problem = other.problem
            other.close()
        mark = self.problem.key.mark(self.attempt.answer) if self.attempt.answer else Mark(False, "", tried=False)
        self._tried, self._solved = mark.tried, False
        self._tell(mark.feedback, mark.right)


class CodeTask(_Numeric):
    """A task for JupyterLab, which Voila does not show. The learner's cell gives its result to `check`."""

    kind = "code"

    def check(self, value: Any) -> None:
        """Mark a number in SI units. `...` stands for one that is still to be written."""
        if value is ...:
            return
        value = getattr(value, "nominal_value", value)
        if not isinstance(value, Real) or not math.isfinite(value):
            self._record("", Mark(False, f"The result must be one number, and not {value!r:.40}.", tried=False))
        else:
            self._record(f"{value:.12g}", self.problem.key.mark(repr(float(value))))
        print(self.feedback)

    def resume(self) -> None:
        self._tried = self.attempt.tries > 0
