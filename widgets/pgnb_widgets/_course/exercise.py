"""A lesson's exercise: a number with its unit, checked against the core's own answer."""

from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as w
import traitlets

from pgnb import InputError, checks, tables
from pgnb_widgets._export import render
from pgnb_widgets._model.content import number
from pgnb_widgets._model.sharing import Kept
from pgnb_widgets._ui.basics import Factory
from pgnb_widgets._ui.keeper import keep_in_tab

_PREFIXES = (1e1, 1e2, 1e3, 1e6, 1e9, 1e12)


class _Answer:
    """What is typed, as the browser stores it."""

    def __init__(self, entry: Any) -> None:
        self._entry = entry

    def kept(self) -> Kept:
        return Kept(self._entry.value)

    def restore(self, kept: Kept, *, undoable: bool) -> None:
        self._entry.value = kept.state


class Exercise(w.VBox):
    """`answer` is in `unit`; the learner may answer in any unit of the same kind.

    `tolerance` is relative. `slips` maps what to tell the learner to the wrong value that shows the slip; a wrong
    prefix or sign is recognised without being listed. "{}" in `solution` stands for the answer.

    `kind` is "level", "difference" (an uncertainty is one), "gauge" or "absolute". Without it the unit decides: psig
    is gauge, Δ°C is a difference, and so are kelvins below 50.
    """

    children: Any
    feedback = traitlets.Unicode("", read_only=True)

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
    ) -> None:
        checks.finite("answer", answer)
        checks.within("tolerance", tolerance, 1e-12, 0.5)
        checks.one_of("kind of answer", kind, (None, "level", "difference", "gauge", "absolute"))
        self._kind = kind
        super().__init__(_dom_classes=["pg", "pg-exercise"])
        self._answer, self._unit, self._tolerance, self._slips = float(answer), unit, tolerance, dict(slips or {})
        for advice, value in self._slips.items():
            if self._near(value, self._answer):
                raise InputError(f"The slip “{advice}” gives {value:g}, which would pass as the answer.")
        digits = max(3, 2 + len(str(int(1 / tolerance))) - 1)
        worked = solution.replace("{}", f"{number(self._answer, digits)} {unit}".strip())
        make = Factory()
        entry = make(
            w.Text,
            description="Your answer",
            placeholder=f"number and unit, such as {unit}" if unit else "a number",
            continuous_update=False,
        )
        entry.observe(lambda change: self.check(change["new"]), "value")
        self._entry, self._make = entry, make
        self._keep: Callable[[bool], None] | None = None
        self._reply = make(w.HTML, "reply")
        self.children = [
            make(w.HTML, value=render.style() + f"<b>Exercise.</b> {render.subscripts(question)}"),
            make(
                w.HBox,
                "row",
                children=[entry, make.button("Check", "Check your answer.", lambda _: self.check(entry.value))],
            ),
            self._reply,
            make(w.HTML, value=render.part("folded", "Hint", hint) + render.part("folded", "Solution", worked)),
        ]

    def __repr__(self) -> str:
        return "Exercise()"

    def _repr_mimebundle_(self, **options: Any) -> Any:
        if not self._keep:
            keeper, self._keep = keep_in_tab(self._make, "exercise", _Answer(self._entry))
            self.children = [*self.children, keeper]
        return super()._repr_mimebundle_(**options)

    def check(self, text: str) -> bool:
        """Mark an answer, and put the reason in `feedback`."""
        try:
            right, feedback = self._mark(text)
        except InputError as error:
            right, feedback = False, str(error)
        self.set_trait("feedback", feedback)
        self._reply.value = render.part("verdict", feedback, right)
        if self._keep:
            self._keep(True)
        return right

    def _near(self, value: float, wanted: float) -> bool:
        return abs(value - wanted) <= self._tolerance * abs(wanted)

    def _in_own_unit(self, value: float, unit: str) -> float:
        if unit == self._unit:
            return value
        own = tables.coherent(self._unit)
        si = own.si.replace("°C", "K")
        small = own.si == "K" and (own.to_si(self._answer) < 50 or self._unit.startswith(("Δ", "delta")))
        kind = (self._kind or ("difference" if small else own.reference)).removeprefix("level")
        return float(tables.scale(self._unit, si, kind).from_si(tables.scale(unit, si, kind).to_si(value)))

    def _mark(self, text: str) -> tuple[bool, str]:
        value, unit = tables.parse_quantity(text.strip().removeprefix("±"))
        fraction = self._unit in ("ppm", "%") and self._near(tables.convert(value, "", self._unit), self._answer)
        if self._unit and not unit and not fraction:
            return False, f"Add the unit after the number, such as {self._unit}."
        try:
            value = self._in_own_unit(value, unit)
        except InputError as error:
            advice = f"in a unit such as {self._unit}" if self._unit else "with a plain number"
            return False, f"{str(error)[0].upper()}{str(error)[1:]}. Answer {advice}."
        if self._near(value, self._answer):
            return True, "Right."
        for advice, wrong in self._slips.items():
            if self._near(value, wrong):
                return False, f"Not yet. {advice}"
        if self._near(-value, self._answer):
            return False, "Not yet. The size is right; check the sign."
        for factor in _PREFIXES:
            if self._near(value * factor, self._answer) or self._near(value / factor, self._answer):
                return (
                    False,
                    (
                        f"Not yet. The digits are right, but it is out by a factor of {number(factor, 1)}: check the"
                        " prefixes."
                    ),
                )
        if abs(value - self._answer) <= 3 * self._tolerance * abs(self._answer):
            return False, "Close. Carry more digits through the working."
        return False, f"Not yet: that is too {'high' if value > self._answer else 'low'}. Try the hint."
