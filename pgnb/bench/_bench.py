"""A bench in use: its clock, its notebook and its sheet, all of which follow from the seed and the actions."""

import inspect
import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from pgnb import _checks as check
from pgnb._checks import InputError
from pgnb.bench import _instruments as instruments
from pgnb.bench import _sheet
from pgnb.bench._certificates import Certificates, certificates
from pgnb.bench._chance import Chance
from pgnb.bench._handling import Hands, number, whole
from pgnb.bench._instruments import FLOATING, Look, place, see
from pgnb.bench._line import Moment
from pgnb.bench._reveal import Revealed, columns, reveal
from pgnb.bench._rig import mass_of
from pgnb.bench._sheet import Row, Timing
from pgnb.bench._tasks import FAULTS, TASKS, faults_of
from pgnb.bench._world import PISTON, World

HIDDEN, SOUND = "hidden", "no fault"
MOST_SEED, MOST_ACTIONS, MOST_ROWS, LONGEST = 999_999_999, 20_000, 100, 48 * 3600
_GLANCE = 3  # ticks: by then the last touch has reached the far side
_BY_HAND = (
    "put_on take_off trim pump adjust vent valve spin brake jacket centre level tighten clean bleed unblock exchange"
).split()
_ON_PAPER = "stopwatch weigh rule read strike diagnose reveal".split()


class Bench:
    """A simulated pressure balance, set up for one of `TASKS`. docs/bench.md lists the actions that `do` takes.

    `faults` are names from `FAULTS`; "hidden" stands for one that the seed picks. The same seed, actions and waits
    always give the same readings. `log` has each action as [tenths of a second, name, arguments…].

    >>> bench = Bench("pressure", seed=1)
    >>> bench.do("vent", False)
    >>> bench.do("pump", 4)
    >>> bench.look().pistons[0].place
    'floating'
    """

    def __init__(self, task: str = "pressure", *, seed: int = 1, faults: Iterable[str] = ()) -> None:
        check.one_of("task", task, TASKS)
        seed = whole("seed", seed.__index__() if hasattr(seed, "__index__") else seed, 0, MOST_SEED)
        self.task, self.seed, self.asked = task, seed, (faults,) if isinstance(faults, str) else tuple(faults)
        self.asked = tuple(filter(None, self.asked))
        for name in self.asked:
            check.one_of("fault", name, (*FAULTS, HIDDEN))
        possible = faults_of(task)
        drawn = possible[int(Chance(seed, task).uniform("fault") * len(possible))]
        self.faults = tuple(dict.fromkeys(drawn if name == HIDDEN else name for name in self.asked))
        self.world = World(task, seed)
        self.hands = Hands(self.world, self.faults)
        self.log: list[list[Any]] = []
        self.rows: list[Row] = []
        self.struck: list[Row] = []
        self.timings: list[Timing] = []
        self.running: Timing | None = None
        self.unwritten: Timing | None = None
        self.weighings: dict[str, float] = {}
        self.diagnoses: list[str] = []
        self.revealed: Revealed | None = None

    @property
    def time(self) -> float:
        return self.hands.tick / 10

    @property
    def goal(self) -> str:
        return TASKS[self.task].goal.format(target=f"{self.world.target / 1e6:g}")

    @cached_property
    def certificates(self) -> Certificates:
        return certificates(self.world)

    @property
    def sheet(self) -> dict[str, list[Any]]:
        """The readings that have been written down, by column and in SI."""
        return columns(self.rows)

    @property
    def air(self) -> dict[str, Any]:
        """What the barometer, the room's thermometer and the hygrometer show."""
        return {name: seen.shown for name, seen in _sheet.air(self.world).items()}

    @property
    def head(self) -> float:
        """The reference level's height above the far instrument: as the rule last gave it, or else the job sheet."""
        ruled = self.hands.rig.ruled
        return self.certificates.figures["head"].value if ruled is None else ruled

    @property
    def bubble(self) -> list[float]:
        """The level's bubble, to the right and to the back, in rad."""
        return [see(self.world, "level", angle, 0).shown for angle in self.hands.rig.tilt]

    def look(self) -> Look:
        """What the instruments show now. Looking changes nothing."""
        return self.ahead(0)[0][1]

    def ahead(self, seconds: float) -> list[tuple[Moment, Look]]:
        """The state and the look of it, now and at steps into the future, if nothing is touched."""
        world, hands = self.world, self.hands
        farads = instruments.capacitance(world, hands.rig) if self.task == "capacitance" else 0.0
        moments = hands.motion.ahead(hands.tick, hands.tick + round(seconds * 10))
        return [(moment, instruments.look(world, hands.rig, moment, farads)) for moment in moments]

    def wait(self, seconds: float) -> None:
        """Let time pass, in whole tenths of a second."""
        ticks = round(number("time to wait", seconds, 0, math.inf, "s") * 10)
        if self.hands.tick + ticks > LONGEST * 10:
            raise InputError(f"This bench has run for its {LONGEST // 3600} hours. State your result, or start again.")
        self.hands.tick += ticks

    def do(self, action: str, *arguments: Any) -> None:
        """Carry out an action, or raise `InputError` with the reason why it is stopped."""
        check.one_of("action", action, (*_BY_HAND, *_ON_PAPER))
        method = getattr(self.hands, action) if action in _BY_HAND else getattr(self, f"_{action}")
        try:
            inspect.signature(method).bind(*arguments)
        except TypeError as error:
            raise InputError(f"The action “{action}” is given wrongly: {error}.") from None
        if len(self.log) >= MOST_ACTIONS and action != "reveal":
            raise InputError(f"This bench has had its {MOST_ACTIONS} actions. State your result, or start again.")
        tick = self.hands.tick
        method(*arguments)
        self.log.append([tick, action, *arguments])
        if self.running and action in _BY_HAND and action != "spin":
            self.running = self.running._replace(spoilt="the bench was touched while the stopwatch ran")

    def _stopwatch(self) -> None:
        now, timing = self.hands.now, self.running
        if not timing:
            self.running, self.unwritten = Timing(now, now, self.hands.rig), None
            return
        ends = [part for one in (timing.start, now) for part in one.parts[: len(self.world.gauges)]]
        spoilt = timing.spoilt or "a piston was on a stop" * any(place(part) != FLOATING for part in ends)
        spoilt = spoilt or "it lasted under a second" * (now.tick - timing.start.tick < 10)
        self.timings.append(timing._replace(end=now, spoilt=spoilt))
        self.running, self.unwritten = None, self.timings[-1]

    def _weigh(self) -> None:
        self.hands.need_vented("take all the pieces off")
        world, hands = self.world, self.hands
        self.weighings = {
            name: see(world, "scale", mass_of(world, hands.rig, side, name), hands.tick, name).shown
            for side, gauge in enumerate(world.gauges)
            for name in gauge.nominal
            if name != PISTON
        }

    def _rule(self) -> None:
        self.hands.rig = replace(self.hands.rig, ruled=_sheet.rule(self.world, self.hands.rig))

    def _sheet_is_open(self) -> None:
        if self.revealed:
            raise InputError("The truth has been revealed, so this sheet is closed. Start again, or take a new gauge.")

    def _read(self) -> None:
        self._sheet_is_open()
        if len(self.rows) >= MOST_ROWS:
            raise InputError(f"The sheet is full, at {MOST_ROWS} rows. Strike one out first.")
        if self.running and self.task == "heydemann_welch":
            raise InputError("The stopwatch is still running. Stop it, then write the fall down.")
        hands = self.hands
        moment = hands.motion.ahead(hands.tick, hands.tick + _GLANCE)[-1]
        self.rows.append(_sheet.take(self.world, hands.rig, hands.line, moment, self.unwritten, self.rows))
        self.unwritten = None

    def _strike(self, row: int) -> None:
        self._sheet_is_open()
        if not self.rows:
            raise InputError("The sheet has no row to strike out.")
        self.struck.append(self.rows.pop(whole("row", row, 0, len(self.rows) - 1)))

    def _diagnose(self, name: str) -> None:
        check.one_of("diagnosis", name, (*FAULTS, SOUND))
        self.diagnoses.append(name)

    def _reveal(self, value: float, expanded: float) -> None:
        self._sheet_is_open()
        value = number("stated result", value, -1e12, 1e12, "")
        check.positive("expanded uncertainty", number("expanded uncertainty", expanded, -1e12, 1e12, ""))
        self.revealed = reveal(self.world, self.rows, value, expanded, self.faults)

    def to_dict(self) -> dict[str, Any]:
        """Plain data from which `from_dict` makes the same bench. It holds no true value."""
        return {"task": self.task, "seed": self.seed, "faults": [*self.asked], "tick": self.hands.tick, "log": self.log}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Bench":
        """Do all the actions again."""
        if not isinstance(data, Mapping) or not all(isinstance(data.get(key), list) for key in ("faults", "log")):
            raise InputError("The bench's faults or actions are missing.")
        if not isinstance(data.get("task"), str) or not all(isinstance(name, str) and name for name in data["faults"]):
            raise InputError("The bench's task or a fault is not a name.")
        bench = cls(data["task"], seed=data.get("seed"), faults=data["faults"])  # type: ignore[arg-type]
        for count, entry in enumerate([*data["log"], [data.get("tick")]], 1):
            try:
                if not isinstance(entry, list) or len(entry) < 1 + (count <= len(data["log"])):
                    raise InputError("It is not a time and an action.")
                bench.hands.tick = whole("time", entry[0], bench.hands.tick, (LONGEST + MOST_ACTIONS) * 10)
                if entry[1:]:
                    bench.do(*entry[1:])
            except InputError as error:
                raise InputError(f"Action {count} on the bench cannot be done again. {error}") from None
        return bench
