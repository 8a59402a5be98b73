"""The coach: what to do next, in a sentence or two. It speaks of procedure, and never names a fault."""

from pgnb.bench import _progress as progress
from pgnb.bench import _sheet as sheet
from pgnb.bench._bench import Bench
from pgnb.bench._instruments import FLOATING, LOWER, place
from pgnb.bench._line import FREE_SPIN, Moment, Part
from pgnb.bench._rig import eccentricity

_DONE = "The sheet is complete. Open it in the panel, then state your result and its U."
_WAIT = "Pumping changed the fluid's temperature. Wait until it has settled; time can be sped up."
_SET, _DRIFT = 0.25e-3, 1.2e-3  # from the mark: when the piston is being set, and while it is left alone
_HIGH = 0.8e-3  # where a timed fall starts


class Coach:
    """Made afresh after each action; `advice` then follows the moments to come."""

    def __init__(self, bench: Bench) -> None:
        self.bench, self.rig, self.task = bench, bench.hands.rig, bench.task
        self.two = self.task == "cross_float"
        self.perfect = sheet.sound(bench.world, self.rig)
        self.pressure = sheet.ideal_pressure(self.perfect)
        self.last = bench.log[-1][1] if bench.log else ""
        self.checked = progress.leak_check(bench)
        self.over = self._over()
        self.point = progress.SERIES[progress.dial_readings(bench)] if self.task == "device" and not self.over else None
        self.loading = "" if self.over else self._loading()
        self.now = self._parts(bench.hands.now)

    def _parts(self, moment: Moment) -> dict[str, Part]:
        return dict(zip(("the reference", "the unknown") if self.two else ("the piston",), moment.parts, strict=False))

    def _over(self) -> str:
        bench = self.bench
        if bench.revealed:
            return "The truth is out. Try another gauge, or another task."
        if self.checked and (ratio := progress.times_natural(bench, self.checked)) > 2:
            return f"That fall was {ratio:.0f} times what the certificate gives. See “Checks and remedies”."
        flawed = bool(bench.rows and bench.rows[-1].remarks)
        if flawed and self.last == "read":
            return f"Row {len(bench.rows)} has a remark under the sheet. Strike it out with ×, and take it again."
        return _DONE * (progress.is_complete(bench) and not (flawed and self.task == "pressure"))

    def _loading(self) -> str:
        bench, taken = self.bench, progress.loads(self.bench)[round(self.pressure, -5)]
        if self.task == "pressure":
            short = 1 - self.pressure / bench.world.target
            way = f"{'a little ' * (abs(short) < 0.02)}too {'light' if short > 0 else 'heavy'}"
            rough = " A kilogram gives about 0.5 MPa, and the piston itself is 1 kg." * (abs(short) >= 0.02)
            advice = f"The load is {way}.{rough} “Work out the load” names the pieces and the trim."
            return advice * (abs(short) > sheet.CLOSE_ENOUGH)
        if self.point and abs(self.pressure - self.point) > 2e5:
            bar, mass = self.point / 1e5, self.point / 5e5 - 1
            down = " Draw back, to just above it, before you take one off." * (self.pressure > self.point)
            return f"The next point is {bar:g} bar, which takes {mass:g} kg of pieces on the piston.{down}"
        if self.two and abs(self.pressure / self.perfect.chambers[1].load - 1) > 0.015:
            return "Load both pistons alike: pieces of the same number, such as R4 and T4, give the same pressure."
        if self.task in ("cross_float", "heydemann_welch") and not self.rig.pieces[0]:
            return "Load both pistons: R4 and T4 give 2.5 MPa." if self.two else "Load the piston: R4 gives 2.5 MPa."
        if self.task == "heydemann_welch":
            done = taken >= 3 and not (bench.running or bench.unwritten)
            return "This load has its three falls. Add a piece for the next." * done
        then = "Shut the valve, and add a piece to each" if self.two else "Add a piece"
        return f"This pressure is on the sheet. {then} for the next." * bool(taken and self.task != "device")

    def advice(self, moment: Moment) -> str:
        if self.point == 0:
            vented = self.rig.vent and self.rig.valve
            if vented and not sheet.is_vented(moment):
                return "Wait a moment, until the pressure has gone."
            return "Write down the dial's zero." if vented else "Open the vent, and the valve, for the dial's zero."
        first = self.over or self._timing(moment) or self.loading
        return first or self._lifting(moment) or self._steadying(moment) or self._reading(moment)

    def _timing(self, moment: Moment) -> str:
        bench, parts = self.bench, self._parts(moment).values()
        if not (timing := bench.running):
            fall = bench.unwritten if self.task == "heydemann_welch" else None
            return "Write the fall down." * bool(fall and not fall.spoilt and sheet.is_settled(bench.world, fall.start))
        ends = (*parts, *self._parts(timing.start).values())
        why = timing.spoilt or "a piston was on a stop" * any(place(part) != FLOATING for part in ends)
        if self.task == "heydemann_welch" and not sheet.is_settled(bench.world, timing.start):
            why = why or "the oil had not settled when it began"
        if why:
            return f"This timing is void, since {why}. Stop the stopwatch, and begin again."
        fallen, ticks = timing.start.parts[0].height - moment.parts[0].height, moment.tick - timing.start.tick
        enough = fallen > 0.08e-3 and ticks >= 200
        if enough or ticks > 3000 or any(abs(part.height) > 1.5e-3 for part in parts):
            return "That is long enough. Stop the stopwatch."
        return "Leave the bench alone while the piston sinks; time can be sped up."

    def _lifting(self, moment: Moment) -> str:
        parts = self._parts(moment)
        if self.rig.vent:
            return "Shut the vent, so that the line can hold pressure."
        low = [name for name, part in parts.items() if place(part) == LOWER and part.pressure < 0.97 * self.pressure]
        if low and not self.rig.valve and self.task in ("pressure", "device", "cross_float"):
            return "Open the valve, so that the pump feeds both sides."
        if not low and all(-2e-3 < part.height < -1.5e-3 for part in parts.values()):
            return (
                "Pump until the piston is near its mark. While it floats, that lifts it and leaves the pressure alone."
            )
        if low or all(part.height < -1.5e-3 for part in parts.values()):
            return f"Pump until {'a' if self.two else 'the'} piston is well off its lower stop."
        if self.two and self.rig.valve and any(abs(part.height) > 1.5e-3 for part in parts.values()):
            return "Shut the valve, so that you can set each piston with its own fine adjuster."
        return ""

    def _off_mark(self, moment: Moment, most: float, above: float = 0.0) -> str:
        """A piston that is being set is seen all the way to its place; one that is left alone may drift."""
        for name, part in self._parts(moment).items():
            setting = self.last in ("pump", "adjust") and abs(self.now[name].height - above) > _SET
            if abs(part.height - above) > (_SET if setting else most):
                where = "about 0.8 mm above its mark, to give it room to fall" if above else "its float mark"
                return f"{'Lower' if part.height > above else 'Raise'} {name} with the fine adjuster, to {where}."
        return ""

    def _steadying(self, moment: Moment) -> str:
        settled = sheet.is_settled(self.bench.world, moment)
        if not self.checked and self.task != "capacitance":
            settled = settled and all(abs(part.heat) < 0.009 for part in moment.parts)
        above = _HIGH * (self.task == "heydemann_welch")
        balancing = self.two and self.rig.valve and settled
        if off := "" if balancing else self._off_mark(moment, 0.6e-3 if above and settled else _DRIFT, above):
            return off
        for name, part in self._parts(moment).items():
            if self.task == "capacitance" and part.spin:
                return "Stop the spin: the bridge needs a still piston."
            if self.task != "capacitance" and part.spin < FREE_SPIN + 3:
                return f"Spin {name}, so that friction cannot carry any of the load."
        return "" if settled else _WAIT

    def _reading(self, moment: Moment) -> str:
        bench = self.bench
        if self.task == "capacitance":
            if eccentricity(bench.world, self.rig) > sheet.CENTRED:
                return "Move the centring mass, one way at a time, until the bridge reads least. Is the base level?"
            return "The piston is centred and still. Write the reading down."
        if self.task == "heydemann_welch":
            if (round(self.pressure, -5), self.rig.jacket) in progress.jackets(bench):
                return "Change the jacket's pressure: 0, 20 and 40 MPa make a good set."
            return "Start the stopwatch."
        if self.two and not self.checked and self.rig.valve:
            return "Shut the valve, to learn how fast each piston sinks by itself."
        if not self.two and not self.rig.valve:
            return "Open the valve, so that the far instrument has the pressure."
        if not self.checked:
            return "Start the stopwatch, to compare the fall with the certificate's: that is the check for a leak."
        trimming = self._trimming(moment) if self.two else ""
        steady = "The falls are as with the valve shut, so they are in balance." if self.two else "All is steady."
        return trimming or self._off_mark(moment, 0.9 * sheet.OFF_THE_MARK) or f"{steady} Write the reading down."

    def _trimming(self, moment: Moment) -> str:
        if not self.rig.valve:
            return "Note both natural fall rates, then open the valve. In balance, they do not change."
        faster = sheet.trade(self.bench.hands.line, moment)
        if abs(faster) <= sheet.BALANCED:
            return ""
        how, light = ("faster", "unknown") if faster > 0 else ("more slowly", "reference")
        return (
            f"The reference sinks {how} than with the valve shut, so the {light} is too light. Add trim to it, or take"
            f" some off the other: each gram on the {light} changes that fall by about {3.5 if faster > 0 else 1.7}"
            " mm/min. Pause, to give yourself time."
        )
