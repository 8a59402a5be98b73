"""A careful scripted operator. It has a trainee's actions, and sees the instruments and the certificates alone."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from pgnb._checks import InputError
from pgnb.bench._bench import Bench
from pgnb.bench._handling import TURN
from pgnb.bench._instruments import FLOATING, LOWER, UPPER, Piston

MM_PER_MINUTE = 1e-3 / 60


class Step(NamedTuple):
    """What the operator says, and does. The action "wait" takes seconds."""

    words: str
    action: str
    arguments: tuple[Any, ...] = ()

    def take(self, bench: Bench) -> None:
        bench.wait(*self.arguments) if self.action == "wait" else bench.do(self.action, *self.arguments)


Steps = Iterator[Step]


class Operator:
    """The routines that every task shares. Each yields a step, and looks again once that step has been taken."""

    def __init__(self, bench: Bench) -> None:
        self.look, self.papers = bench.look, bench.certificates
        self._bench = bench
        self.sides = range(len(self.papers.pistons))

    @property
    def spot(self) -> tuple[float, float]:
        return self._bench.hands.rig.spot

    @property
    def trim(self) -> tuple[float, ...]:
        return self._bench.hands.rig.trim

    def piston(self, side: int = 0) -> Piston:
        return self.look().pistons[side]

    def set(self, name: str, opened: bool, words: str) -> Steps:
        """Open or shut the "vent" or the "valve"."""
        if getattr(self._bench.hands.rig, name) != opened:
            yield Step(words, name, (opened,))

    def vent(self, words: str) -> Steps:
        yield from self.set("valve", True, words)
        yield from self.set("vent", True, words)
        yield Step(words, "wait", (10,))

    def load(self, pieces: Sequence[str], words: str) -> Steps:
        """Pieces of either set. The pressure is lowered before any comes off."""
        on = [name for names in self._bench.hands.rig.pieces for name in names]
        for name in pieces:
            if name not in on:
                yield Step(words, "put_on", (name,))
        if off := [name for name in on if name not in pieces]:
            masses = self.papers.mass_sets[0].pieces or {}
            mass = dict(zip(masses["name"], masses["mass"], strict=True))
            left = sum(mass[name] for name in ("Piston", *pieces)) / sum(mass[n] for n in {"Piston", *on, *pieces})
            allowed = left * self.look().monitor + 0.9e6
            for _ in range(200):
                if self.piston().place == LOWER and self.look().monitor < allowed:
                    break
                yield Step("I draw back until the piston rests, and the line is near the next point.", "pump", (-1,))
            for name in off:
                yield Step(words, "take_off", (name,))

    def lift(self) -> Steps:
        """Pump until a piston is well off its lower stop."""
        yield from self.set("vent", False, "I shut the vent, so that the line can hold pressure.")
        for _ in range(200):
            if any(piston.height > -0.7e-3 for piston in self.look().pistons):
                return
            yield Step("I pump until the piston leaves its lower stop.", "pump", (1,))
        raise InputError("The piston would not float.")

    def to_mark(self, side: int = 0, above: float = 0.0) -> Steps:
        for _ in range(60):
            piston = self.piston(side)
            turns = round((above - piston.height) / TURN)
            if not turns:
                return
            turns = {LOWER: 10, UPPER: -10}.get(piston.place, max(-10, min(turns, 10)))
            yield Step("The fine adjuster brings the piston to its float mark.", "adjust", (turns, side))

    def spin(self, side: int = 0) -> Steps:
        if self.piston(side).spin < 20 and self.piston(side).place == FLOATING:
            yield Step("I spin the masses, so that friction cannot carry any of the load.", "spin", (side,))

    def ready(self, *, spinning: bool = True, above: float = 0.0) -> Steps:
        for side in self.sides:
            yield from self.to_mark(side, above)
            yield from self.spin(side) if spinning else ()

    def settle(self, seconds: float, *, spinning: bool = True) -> Steps:
        """Keep the pistons afloat while the fluid cools."""
        yield from self.ready(spinning=spinning)
        for _ in range(round(seconds / 20)):
            yield Step("Pumping changed the fluid's temperature. I wait until it has settled.", "wait", (20,))
            if any(abs(piston.height) > 0.6e-3 for piston in self.look().pistons):
                yield from self.ready(spinning=spinning)
        yield from self.ready(spinning=spinning)

    def time_fall(self, words: str, most: float) -> Steps:
        """Against the stopwatch, for `most` seconds or until a piston nears its stop."""
        yield Step(words, "stopwatch")
        for _ in range(round(most / 10)):
            yield Step(words, "wait", (10,))
            if any(piston.height < -0.9e-3 for piston in self.look().pistons):
                break
        yield Step(words, "stopwatch")
