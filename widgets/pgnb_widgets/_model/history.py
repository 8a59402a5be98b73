"""The states that Undo and Redo step through."""

from collections.abc import Iterator

from pgnb_widgets._model.inputs import State
from pgnb_widgets._model.rows import Rows

MOST_STEPS = 200
MOST_CELLS = 4_000_000  # in tables that only the history still holds: 32 MB of numbers


def _columns(state: State) -> Iterator[tuple[int, int]]:
    for rows in state.inputs.values():
        yield from ((id(column), len(column)) for column in rows.values()) if isinstance(rows, Rows) else ()


class History:
    def __init__(self) -> None:
        self.past: list[State] = []
        self.future: list[State] = []
        self._gesture = ""

    def record(self, before: State, after: State, gesture: str = "") -> None:
        """Note a change. Changes in a row with the same `gesture`, as in a drag, count as one."""
        if gesture and gesture == self._gesture:
            return
        self.past, self.future, self._gesture = [*self.past[1 - MOST_STEPS :], before], [], gesture
        present, held = dict(_columns(after)), dict[int, int]()
        if dict(_columns(before)) == present:
            return
        for age, state in enumerate(reversed(self.past)):
            held |= {key: size for key, size in _columns(state) if key not in present}
            if age and sum(held.values()) > MOST_CELLS:
                del self.past[:-age]
                break

    def copy(self) -> "History":
        copied = History()
        copied.past, copied.future = list(self.past), list(self.future)
        return copied

    def end_gesture(self) -> None:
        self._gesture = ""

    def back(self, present: State) -> State:
        return self._step(present, self.past, self.future)

    def forward(self, present: State) -> State:
        return self._step(present, self.future, self.past)

    def _step(self, present: State, source: list[State], target: list[State]) -> State:
        self.end_gesture()
        if not source:
            return present
        target.append(present)
        return source.pop()
