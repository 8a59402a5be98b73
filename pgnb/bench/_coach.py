"""The coach: what to do next, in one sentence. It speaks of procedure, and never names a fault."""

from collections import Counter

from pgnb.bench._bench import Bench
from pgnb.bench._instruments import FLOATING, LOWER, place
from pgnb.bench._line import FREE_SPIN, Moment
from pgnb.bench._rig import eccentricity
from pgnb.bench._sheet import (
    BALANCED,
    CENTRED,
    CLOSE_ENOUGH,
    OFF_THE_MARK,
    ideal_pressure,
    is_settled,
    is_vented,
    sound,
    trade,
)
from pgnb.bench._tasks import DIAL_POINTS

_SERIES = (*DIAL_POINTS, *reversed(DIAL_POINTS))
_DONE = "The sheet is complete. Open it in the panel, then state your result and its U."


def _loads(bench: Bench) -> Counter[float]:
    """How many rows the sheet has at each pressure."""
    return Counter(round(row.pressures[1], -5) for row in bench.rows)


def _dial_progress(bench: Bench) -> int:
    """How many of the series' readings the sheet has, in their order. One reading at the top serves for both."""
    done = 0
    for row in bench.rows:
        for skip in (0, 1) if done == len(DIAL_POINTS) else (0,):
            if done + skip < len(_SERIES) and abs(row.pressures[1] - _SERIES[done + skip]) < 2e5:
                done += skip + 1
                break
    return done + (done == len(DIAL_POINTS))


def is_complete(bench: Bench) -> bool:
    if bench.task == "device":
        return _dial_progress(bench) == len(_SERIES)
    if bench.task == "heydemann_welch":
        jackets = {(round(row.pressures[1], -5), round(row.cells["control_pressure"].actual)) for row in bench.rows}
        return sum(count >= 3 for count in Counter(load for load, _ in jackets).values()) >= 2
    return len(_loads(bench)) >= (1 if bench.task == "pressure" else 3)


def skipped(bench: Bench) -> list[str]:
    """What the whole job left out. Each row has its own remarks besides."""
    found = []
    if not any(not timing.spoilt for timing in bench.timings) and bench.task != "capacitance":
        found.append("No fall was timed, so a leak would have gone unnoticed.")
    if not is_complete(bench):
        found.append("The sheet has fewer readings than the goal asks for.")
    return found


class Coach:
    """Made afresh after each action; `advice` then follows the moments to come."""

    def __init__(self, bench: Bench) -> None:
        self.bench, self.rig, self.task = bench, bench.hands.rig, bench.task
        self.perfect = sound(bench.world, self.rig)
        self.pressure = ideal_pressure(self.perfect)
        self.over = "The truth is out. Try another gauge, or another task." if bench.revealed else ""
        if not self.over and bench.rows and bench.rows[-1].remarks:
            self.over = (
                f"Row {len(bench.rows)} has a remark under the sheet. Strike it out with ×, and I will guide you again."
            )
        self.over = self.over or _DONE * is_complete(bench)
        self.next_point = _SERIES[_dial_progress(bench)] if self.task == "device" and not self.over else None
        self.loading = "" if self.over else self._loading()

    def _loading(self) -> str:
        bench, taken = self.bench, _loads(self.bench)[round(self.pressure, -5)]
        if self.task == "pressure":
            short = 1 - self.pressure / bench.world.target
            if abs(short) <= CLOSE_ENOUGH:
                return ""
            way = "light" if short > 0 else "heavy"
            if abs(short) <= 0.012:
                return f"Close: the load is a little too {way}. “Work out the load” gives the trim."
            return (
                f"The load is too {way}. A kilogram gives about 0.5 MPa, and the piston itself is 1 kg. “Work out the"
                " load” names the pieces and the trim."
            )
        if self.next_point and abs(self.pressure - self.next_point) > 2e5:
            bar, mass = self.next_point / 1e5, self.next_point / 5e5 - 1
            down = " Draw back, to just above it, before you take one off." * (self.pressure > self.next_point)
            return f"The next point is {bar:g} bar, which takes {mass:g} kg of pieces on the piston.{down}"
        if self.task == "cross_float":
            if abs(self.pressure / self.perfect.chambers[1].load - 1) > 0.015:
                return "Load both pistons alike: pieces of the same number, such as R4 and T4, give the same pressure."
            if not self.rig.pieces[0]:
                return "Load both pistons: R4 and T4 give 2.5 MPa."
        if self.task == "heydemann_welch":
            if not self.rig.pieces[0]:
                return "Load the piston: R4 gives 2.5 MPa."
            return "This load has its three falls. Add a piece for the next." * (taken >= 3 and not self._timing())
        then = "Shut the valve, and add a piece to each" if self.task == "cross_float" else "Add a piece"
        return f"This pressure is on the sheet. {then} for the next." * bool(taken and self.task != "device")

    def _timing(self) -> bool:
        return bool(self.bench.running or self.bench.unwritten)

    def advice(self, moment: Moment) -> str:
        if self.next_point == 0:
            vented = self.rig.vent and is_vented(moment)
            return (
                "Write down the dial's zero." if vented else "Open the vent, with the valve open, for the dial's zero."
            )
        return self.over or self.loading or self._floating(moment) or self._reading(moment)

    def _floating(self, moment: Moment) -> str:
        two = self.task == "cross_float"
        parts = dict(zip(("the reference", "the unknown") if two else ("the piston",), moment.parts, strict=False))
        if self.rig.vent:
            return "Shut the vent, so that the line can hold pressure."
        if self.bench.running and all(place(part) == FLOATING for part in parts.values()):
            return "Leave the bench alone for a minute or two, then stop the stopwatch. Waiting can be sped up."
        if all(place(part) == LOWER for part in parts.values()):
            if two and not self.rig.valve:
                return "Open the valve, so that the pump feeds both pistons."
            return (
                "Pump until a piston leaves its lower stop." if two else "Pump until the piston leaves its lower stop."
            )
        if two and self.rig.valve and any(abs(part.height) > 1.5e-3 for part in parts.values()):
            return "Shut the valve, so that you can set each piston with its own fine adjuster."
        for name, part in parts.items():
            if abs(part.height) > (1.2e-3 if two or self.task in ("heydemann_welch", "capacitance") else OFF_THE_MARK):
                if place(part) == LOWER and part.pressure < 0.9 * self.pressure:
                    return f"The line under {name} has too little pressure. Open the valve, and pump."
                return f"{'Lower' if part.height > 0 else 'Raise'} {name} to its float mark with the fine adjuster."
        for name, part in parts.items():
            if self.task == "capacitance" and part.spin:
                return "Stop the spin: the bridge needs a still piston."
            if self.task != "capacitance" and part.spin < FREE_SPIN:
                return f"Spin {name}, so that friction cannot carry any of the load."
        if not is_settled(self.bench.world, moment):
            return "Pumping changed the fluid's temperature. Wait until it has settled; waiting can be sped up."
        return ""

    def _reading(self, moment: Moment) -> str:
        bench = self.bench
        if self.task == "cross_float":
            return self._balancing(moment)
        if self.task == "capacitance":
            if eccentricity(bench.world, self.rig) > CENTRED:
                return "Move the centring mass, one way at a time, until the bridge reads least. Is the base level?"
        elif self.task == "heydemann_welch":
            if bench.unwritten and not bench.unwritten.spoilt:
                return "Write the fall down."
            done = [(round(row.pressures[1], -5), row.cells["control_pressure"].actual) for row in bench.rows]
            if (round(self.pressure, -5), self.rig.jacket) in done:
                return "Change the jacket's pressure: 0, 20 and 40 MPa make a good set."
            return "Start the stopwatch."
        elif not self.rig.valve:
            return "Open the valve, so that the far instrument has the pressure."
        elif not bench.timings:
            return (
                "Time the fall with the stopwatch, and compare it with the certificate: that is the check for a leak."
            )
        return "All is steady. Write the reading down."

    def _balancing(self, moment: Moment) -> str:
        if not self.rig.valve:
            return "Note both natural fall rates, then open the valve. In balance, they do not change."
        faster = trade(self.bench.hands.line, moment)
        if abs(faster) > BALANCED:
            how, light = ("faster", "unknown") if faster > 0 else ("more slowly", "reference")
            return (
                f"The reference sinks {how} than with the valve shut, so the {light} is too light. Add trim to it, or"
                " take some off the other."
            )
        for name, part in zip(("the reference", "the unknown"), moment.parts, strict=True):
            if abs(part.height) > OFF_THE_MARK:
                return f"Nearly there. {'Lower' if part.height > 0 else 'Raise'} {name} to its float mark."
        return "Opening the valve no longer changes the falls: they are in balance. Write the reading down."
