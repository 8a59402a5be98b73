"""What a hand can do on the bench, and the interlocks that stop it."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from pgnb import _checks as check
from pgnb._checks import InputError
from pgnb.bench._chance import to_step
from pgnb.bench._instruments import FLOATING, LOWER, UPPER, place
from pgnb.bench._line import TRAVEL, Line, Moment, Part
from pgnb.bench._motion import Motion
from pgnb.bench._rig import Rig, lifting, line_of, wrong_piece
from pgnb.bench._sheet import is_vented
from pgnb.bench._world import PISTON, World

HANDLING = 2  # ticks that an action takes
STROKE, TURN = 0.6e-3, 0.1e-3  # m, by which the pump and the fine adjuster lift a floating piston
MOST_TRIM, TRIM_STEP = 0.2, 1e-5
MOST_JACKET = 50e6
_OVER = 1.06  # of the range
_GAS_STROKE = 1e5  # Pa
_SPIN = 30.0
_HELD = {"spin": 0.0}  # a hand stops the stack before it changes a piece, or vents
_HANDLED, _CLEANED = 6.0, 2.0  # K


def _put(items: tuple[Any, ...], index: int, item: Any) -> Any:
    return (*items[:index], item, *items[index + 1 :])


def whole(name: str, value: Any, low: int, high: int) -> int:
    if type(value) is not int or not low <= value <= high:
        raise InputError(f"The {name} is {value!r:.40}; it must be a whole number from {low} to {high}.")
    return value


def number(name: str, value: Any, low: float, high: float, unit: str) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError(f"The {name} is {value!r:.40}; it must be a number.")
    check.within(name, value, low, high, unit)
    return float(value)


def _is_open(name: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"The {name} is set by True for open or False for shut, not by {value!r:.40}.")
    return value


class Hands:
    """The apparatus. Each action either happens whole, or raises `InputError` with the reason and changes nothing.

    `side` is 0 for the reference and 1 for the unknown gauge.
    """

    def __init__(self, world: World, faults: Iterable[str]) -> None:
        self.world, self.tick, self.rig = world, 0, Rig.first(world, frozenset(faults))
        line = line_of(world, self.rig)
        near, far = (Part(c.volume - c.bubble - c.area * TRAVEL) for c in line.chambers)
        near = near._replace(warmth=_HANDLED * ("warm piston" in self.rig.faults))
        self.motion = Motion(line, Moment(0, (near, far)))

    @property
    def now(self) -> Moment:
        return self.motion.at(self.tick)

    @property
    def line(self) -> Line:
        return self.motion.line

    def _change(self, side: int = 0, part: dict[str, float] | None = None, **settings: Any) -> None:
        rig, now = replace(self.rig, **settings), self.now
        line = line_of(self.world, rig) if settings else self.line
        start = now._replace(parts=_put(now.parts, side, now.parts[side]._replace(**part or {})))
        motion, limit = Motion(line, start), self.world.gauges[0].full_scale
        after = motion.at(self.tick + HANDLING)
        if "amount" in (part or {}) and after.parts[side].pressure > max(_OVER * limit, now.parts[side].pressure):
            raise InputError(
                f"Stopped: that would take the line over its range of {limit / 1e6:g} MPa. With the piston on its upper"
                " stop, nothing limits the pressure."
            )
        self.rig, self.motion, self.tick = rig, motion, after.tick

    def _side(self, side: Any) -> int:
        return whole("balance", side, 0, len(self.world.gauges) - 1)

    def _piece(self, name: Any) -> int:
        names = {piece: side for side, g in enumerate(self.world.gauges) for piece in g.nominal if piece != PISTON}
        check.one_of("piece", name, names)
        return names[name]

    def _need(self, task: str, thing: str) -> None:
        if self.world.task != task:
            raise InputError(f"This bench has no {thing}.")

    def need_vented(self, doing: str) -> None:
        if self.rig.vent and is_vented(self.now):
            return
        shut = " and the ".join(
            name for name, opened in (("vent", self.rig.vent), ("valve", self.rig.valve)) if not opened
        )
        first = f"Open the {shut} first" if shut else "Wait a moment, until the pressure has gone"
        raise InputError(f"Stopped: never {doing} on a line that can hold pressure. {first}.")

    def put_on(self, name: str) -> None:
        side = self._piece(name)
        gauge = self.world.gauges[side]
        if name in self.rig.pieces[side]:
            raise InputError(f"{name} is on already.")
        pieces = tuple(piece for piece in gauge.nominal if piece in (*self.rig.pieces[side], name))
        mass, most = sum(gauge.nominal[piece] for piece in (PISTON, *pieces)), gauge.full_scale * gauge.area / 9.8
        if mass > 1.03 * most:
            raise InputError(
                f"Stopped: {mass:g} kg is over this piston's range of {gauge.full_scale / 1e6:g} MPa, which is"
                f" {most:.0f} kg with the piston itself."
            )
        self._change(side, _HELD, pieces=_put(self.rig.pieces, side, pieces))

    def take_off(self, name: str) -> None:
        side = self._piece(name)
        if name not in self.rig.pieces[side]:
            raise InputError(f"{name} is not on.")
        pieces = _put(self.rig.pieces, side, tuple(piece for piece in self.rig.pieces[side] if piece != name))
        part, left = self.now.parts[side], lifting(self.world, replace(self.rig, pieces=pieces), side)[0]
        most = left + (1e6 if self.world.oil else 0.0)  # oil stores so little that this lifts the piston gently
        if place(part) != LOWER or part.pressure > most:
            instead = ", or vent" * (self.world.task != "device")  # which would spoil a falling series
            below = f" and the line is below {math.floor(most / 1e4) / 100:g} MPa" * (part.pressure > most)
            raise InputError(
                f"Stopped: taking {name} off under pressure would throw the piston against its upper stop. Draw back"
                f" until it rests on its lower stop{below}{instead}."
            )
        self._change(side, _HELD, pieces=pieces)

    def trim(self, mass: float, side: int = 0) -> None:
        """Set all the trim on a balance, in kg. The smallest piece is 10 mg."""
        side, mass = self._side(side), number("trim", mass, -math.inf, math.inf, "kg")
        if not -TRIM_STEP / 2 < mass < MOST_TRIM + TRIM_STEP / 2:
            raise InputError(
                f"The trim box holds from 0 to 200 g, and this is {mass * 1e3:g} g. Use the pieces for more."
            )
        self._change(trim=_put(self.rig.trim, side, to_step(mass, TRIM_STEP)))

    def _feed(self, side: int, lift: float, rise: float = 0.0) -> None:
        """Displace what lifts a floating piston so far. Gas is first let in or out by up to `rise`, until it stirs."""
        line, part = self.line, self.now.parts[side]
        chamber, amount = line.chambers[side], 0.0
        if rise and place(part) != FLOATING:
            room = (line.carrying(chamber, part) - part.pressure) / rise
            joined = line.chambers[: 1 + self.rig.valve]
            share = min(room, 1.0) if room > 0 else float(place(part) != (LOWER if rise > 0 else UPPER))
            amount = share * rise / line.ambient * sum(one.volume for one in joined)
        amount += lift * chamber.area * line.density(part.pressure)
        self._change(side, {"amount": part.amount + amount})

    def pump(self, strokes: int) -> None:
        """Negative strokes draw back."""
        strokes = whole("number of strokes", strokes, -5, 5)
        if self.rig.vent:
            raise InputError("The vent is open, so the pump only moves fluid in and out of it. Shut the vent first.")
        self._feed(0, strokes * STROKE, 0.0 if self.world.oil else strokes * _GAS_STROKE)

    def adjust(self, turns: int, side: int = 0) -> None:
        side, turns = self._side(side), whole("number of turns", turns, -20, 20)
        if self.rig.vent and (self.rig.valve or not side):
            raise InputError("The vent is open, so the fine adjuster does nothing. Shut the vent first.")
        self._feed(side, turns * TURN)

    def vent(self, opened: bool) -> None:
        self._change(0, _HELD if opened is True else None, vent=_is_open("vent", opened))

    def valve(self, opened: bool) -> None:
        self._change(valve=_is_open("valve", opened))

    def spin(self, side: int = 0) -> None:
        if (where := place(self.now.parts[self._side(side)])) != FLOATING:
            raise InputError(f"Stopped: spinning the piston on its {where} would wear it. Float it first.")
        self._change(side, {"spin": _SPIN})

    def brake(self, side: int = 0) -> None:
        self._change(self._side(side), _HELD)

    def jacket(self, pressure: float) -> None:
        self._need("heydemann_welch", "jacket")
        if (pressure := number("jacket pressure", pressure, 0, math.inf, "Pa")) > MOST_JACKET:
            raise InputError("Stopped: over 50 MPa the jacket could close the gap, and seize the piston.")
        self._change(jacket=pressure)

    def centre(self, right: int, back: int) -> None:
        """Move the centring mass over the top of the stack, in steps of 5 mm."""
        self._need("capacitance", "centring mass")
        steps = (whole("step", right, -8, 8), whole("step", back, -8, 8))
        spot = tuple(to_step(at + 5e-3 * step, 5e-3) for at, step in zip(self.rig.spot, steps, strict=True))
        if max(map(abs, spot)) > 0.04:
            raise InputError("The centring mass is at the edge of the stack.")
        self._change(spot=spot)

    def level(self, right: int, back: int) -> None:
        """Turn the feet, to move the bubble in steps of 0.1 mrad."""
        steps = (whole("step", right, -200, 200), whole("step", back, -200, 200))
        tilt = tuple(at + 1e-4 * step for at, step in zip(self.rig.tilt, steps, strict=True))
        if max(map(abs, tilt)) > 0.016:
            raise InputError("That foot is at the end of its thread.")
        self._change(tilt=tilt)

    def _mend(self, fault: str, doing: str, side: int = 0, **part: float) -> None:
        self.need_vented(doing)
        self._change(side, part, faults=self.rig.faults - {fault})

    def tighten(self) -> None:
        self._mend("leak", "tighten a fitting")

    def clean(self) -> None:
        self._mend("dirty piston", "take out a piston", warmth=max(self.now.parts[0].warmth, _CLEANED))

    def bleed(self) -> None:
        if not self.world.oil:
            raise InputError("This bench runs on nitrogen, so there is nothing to bleed.")
        line, far = self.line, self.now.parts[1]
        hollow = line.chambers[1].bubble * line.ambient / (line.ambient + far.pressure)
        self._mend("trapped air", "open a bleed screw", 1, amount=far.amount + hollow * line.density(far.pressure))

    def unblock(self) -> None:
        """Stand the far instrument where the job sheet says."""
        self._mend("head", "move an instrument")
        self.rig = replace(self.rig, ruled=None)

    def exchange(self, name: str) -> None:
        """Fetch the piece of this name from the set's own box."""
        self._piece(name)
        self._mend("wrong piece" * (name == wrong_piece(self.world)), "exchange a piece")
