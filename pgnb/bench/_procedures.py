"""How the scripted operator does each task."""

from collections.abc import Callable, Iterable

from pgnb import _checks as check
from pgnb.bench._analysis import analyse
from pgnb.bench._bench import Bench
from pgnb.bench._handling import MOST_TRIM
from pgnb.bench._inspection import inspect
from pgnb.bench._operator import MM_PER_MINUTE, Operator, Step, Steps
from pgnb.bench._reveal import Revealed
from pgnb.laboratory import Balance

_LOADS = {2.5: (4,), 5.0: (4, 1), 7.5: (4, 1, 2), 10.0: (4, 1, 2, 3)}  # by MPa, the numbers of the pieces
_LEAK_CHECK = "I time the fall. One much faster than the certificate's would mean a leak."
_WRITE = "Everything is steady, so I write the reading down."


def _pieces(numbers: Iterable[int], letters: str = "R") -> list[str]:
    return [f"{letter}{number}" for letter in letters for number in numbers]


def _pressure(bench: Bench, me: Operator, short: bool) -> Steps:
    papers = me.papers
    balance = Balance(piston=papers.pistons[0], mass_set=papers.mass_sets[0], site=papers.site)
    today = {"temperature": me.piston().temperature, "head": bench.head, **bench.air}
    with check.collect_warnings():
        (planned,) = balance.table([bench.world.target], **today)
    assert planned.load
    pieces = [name for name in planned.load.pieces if name != "Piston"]
    yield from me.load(pieces, "The pressure calculator says what to load. The piston's own kilogram counts too.")
    yield Step("Trim makes up the rest.", "trim", (float(planned.load.trim),))
    yield from me.lift()
    yield from me.settle(140)
    yield from me.time_fall(_LEAK_CHECK, 30)
    yield from me.ready()
    yield Step(_WRITE, "read")


def _device(bench: Bench, me: Operator, short: bool) -> Steps:
    yield Step("I begin with the dial's zero, while the line is vented.", "read")
    points = [*_LOADS, *reversed(_LOADS)]
    for place, point in enumerate(points):
        if place != len(_LOADS):
            way = "below" if place < len(_LOADS) else "above"
            yield from me.load(_pieces(_LOADS[point]), f"I load for {point * 10:g} bar, to reach it from {way}.")
            yield from me.lift()
            yield from me.settle(40 if place else 120)
        if not place:
            yield from me.time_fall(_LEAK_CHECK, 20)
            yield from me.ready()
        yield Step("The top point begins the falling series too." if place == len(_LOADS) else _WRITE, "read")
    yield from me.vent("I vent, for the last zero.")
    yield Step("The second zero shows whether the dial has come back.", "read")


def _balance(me: Operator, trim: float) -> Steps:
    """Find the trim at which opening the valve changes neither fall. `trim` is a guess, in kg on the reference."""
    yield from me.time_fall("With the valve shut, each piston has its own natural fall rate. I time them.", 10)
    natural, slope = me.piston().fall_rate, 2e3 * MM_PER_MINUTE
    last: tuple[float, float] | None = None
    for _ in range(9):
        for side, mass in enumerate((trim, -trim / 2)):  # the unknown has about half the area
            if (mass := min(max(mass, 0.0), MOST_TRIM)) != me.trim[side]:
                yield Step("Trim goes on the piston that sinks too slowly.", "trim", (mass, side))
        yield from me.ready()
        yield Step("I open the valve, and compare the fall with the natural one.", "valve", (True,))
        yield Step("I open the valve, and compare the fall with the natural one.", "wait", (1,))
        excess = me.piston().fall_rate - natural
        if abs(excess) < 0.015 * MM_PER_MINUTE:
            return
        yield Step("The rates differ, so the pistons trade fluid. I shut the valve.", "valve", (False,))
        if last and abs(excess - last[1]) > 0.1 * MM_PER_MINUTE and (excess - last[1]) * (trim - last[0]) > 0:
            slope = (excess - last[1]) / (trim - last[0])
        last, trim = (trim, excess), trim - excess / slope
    yield from me.ready()
    yield Step("I can get no closer than this.", "valve", (True,))


def _cross_float(bench: Bench, me: Operator, short: bool) -> Steps:
    loads = {point: _LOADS[point] for point in (2.5, 5.0, 10.0)} if short else _LOADS
    share = 0.0
    for point, numbers in loads.items():
        words = f"I load both pistons for {point:g} MPa, with the valve shut so that neither lifts the other."
        yield from me.set("valve", False, words)
        yield from me.load(_pieces(numbers, "RT"), words)
        yield from me.set("valve", True, "I open the valve, so that the pump feeds both.")
        yield from me.lift()
        yield from me.set("valve", False, "One piston floats. I shut the valve, to set each by its own adjuster.")
        yield from me.settle(140)
        yield from _balance(me, share * point)
        share = (bench.hands.rig.trim[0] - 2 * bench.hands.rig.trim[1]) / point
        yield Step("Opening the valve no longer changes the fall: they are in balance. I write it down.", "read")


def _heydemann_welch(bench: Bench, me: Operator, short: bool) -> Steps:
    for point in (2.5, 7.5) if short else _LOADS:
        yield from me.load(_pieces(_LOADS[point]), f"I load for {point:g} MPa.")
        yield from me.lift()
        yield from me.settle(200)
        for jacket in (0, 20, 40) if short else (0, 10, 20, 30, 40):
            yield Step(
                f"I set the jacket to {jacket} MPa. The more it has, the narrower the gap.", "jacket", (jacket * 1e6,)
            )
            yield from me.ready(above=0.5e-3)
            yield from me.time_fall("I time the fall, without touching anything.", 180)
            yield Step("I write the fall rate down.", "read")


def _centre(me: Operator) -> Steps:
    """Along each axis, move the centring mass for as long as the reading falls."""
    words = "I move the centring mass until the capacitance is least: the piston is then centred."
    for axis in ((1, 0), (0, 1)):
        for sign in (1, -1):
            for _ in range(8):
                yield from me.ready(spinning=False) if abs(me.piston().height) > 1e-3 else ()
                before = me.look().bridge or 0.0
                if abs(me.spot[axis[1]] + sign * 5e-3) > 0.0401:
                    break
                yield Step(words, "centre", (sign * axis[0], sign * axis[1]))
                if (me.look().bridge or 0.0) >= before:
                    yield Step(words, "centre", (-sign * axis[0], -sign * axis[1]))
                    break


def _capacitance(bench: Bench, me: Operator, short: bool) -> Steps:
    for place, numbers in enumerate([(7,), (7, 1), (7, 1, 2)] if short else [(), (7,), (7, 1), (7, 1, 2)]):
        yield from me.load(_pieces(numbers), "I add to the load.")
        yield from me.lift()
        yield from me.settle(40, spinning=False)
        yield from () if place else _centre(me)
        yield Step("The piston floats, still and centred. I write the bridge's reading down.", "read")


_PROCEDURES: dict[str, Callable[[Bench, Operator, bool], Steps]] = {
    "pressure": _pressure,
    "device": _device,
    "cross_float": _cross_float,
    "heydemann_welch": _heydemann_welch,
    "capacitance": _capacitance,
}


def procedure(bench: Bench, *, short: bool = False, checks: bool = False) -> Steps:
    """The steps of a fresh bench's task, up to its result. `short` takes the fewest readings."""
    yield from inspect(bench) if checks else ()
    yield from _PROCEDURES[bench.task](bench, Operator(bench), short)
    found = analyse(bench.task, bench.certificates, bench.sheet)
    yield Step("The panel gives my result and its U. I state them, and reveal the truth.", "reveal", found[:2])


def rehearse(task: str, *, seed: int, faults: Iterable[str] = (), checks: bool = False) -> Revealed:
    """Have a careful operator do a task, and give its `value`, its `expanded` uncertainty (95 %) and the `truth`.

    The operator follows the procedure, but trusts the bench, so the result shows what each of `faults` costs. With
    `checks`, it first looks for faults and mends what it finds. All is simulated.

    >>> result = rehearse("pressure", seed=1)
    >>> abs(result.value - result.truth) < result.expanded
    True
    """
    bench = Bench(task, seed=seed, faults=faults)
    for step in procedure(bench, checks=checks):
        step.take(bench)
    assert bench.revealed
    return bench.revealed
