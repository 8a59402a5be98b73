"""The bench's course through time between two actions."""

from bisect import bisect_right

from pgnb.bench._line import Line, Moment

_FIRST, _LONGEST = 1, 100  # ticks


class Motion:
    """Steps lie on a grid that starts at the last action, so neither a look ahead nor a split wait changes them."""

    def __init__(self, line: Line, start: Moment) -> None:
        self.line, self._start, self._moments = line, start.tick, [start]

    def _reach(self, tick: int) -> int:
        """The index of the last step at or before a time."""
        moments = self._moments
        while (last := moments[-1]).tick + (size := self._size(last.tick)) <= tick:
            moments.append(self.line.step(last, size))
        return bisect_right(moments, tick, key=lambda moment: moment.tick) - 1

    def _size(self, tick: int) -> int:
        return min(max((tick - self._start) // 3, _FIRST), _LONGEST)

    def at(self, tick: int) -> Moment:
        """The state at a time. Earlier times can no longer be asked for."""
        del self._moments[: self._reach(tick)]
        last = self._moments[0]
        return self.line.step(last, tick - last.tick) if tick > last.tick else last

    def ahead(self, tick: int, until: int) -> list[Moment]:
        """The state now, and at each step up to a later time."""
        now = self.at(tick)
        return [now, *self._moments[1 : self._reach(until) + 1]]
