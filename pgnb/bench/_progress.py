"""How far a task has come, by its sheet and its timings."""

from collections import Counter

from pgnb.bench._bench import Bench
from pgnb.bench._line import FREE_SPIN, Moment
from pgnb.bench._sheet import Timing, ideal_pressure, sound
from pgnb.bench._tasks import DIAL_POINTS

SERIES = (*DIAL_POINTS, *reversed(DIAL_POINTS))


def loads(bench: Bench) -> Counter[float]:
    """How many rows the sheet has at each pressure."""
    return Counter(round(row.pressures[1], -5) for row in bench.rows)


def jackets(bench: Bench) -> set[tuple[float, float]]:
    """The pairs of load and jacket pressure that have been timed."""
    return {(round(row.pressures[1], -5), row.cells["control_pressure"].actual) for row in bench.rows}


def dial_readings(bench: Bench) -> int:
    """How many of the series' readings the sheet has, in their order. One reading at the top serves for both."""
    done = 0
    for row in bench.rows:
        done += done == len(DIAL_POINTS)
        done += done < len(SERIES) and abs(row.pressures[1] - SERIES[done]) < 2e5
    return done + (done == len(DIAL_POINTS))


def is_complete(bench: Bench) -> bool:
    if bench.task == "device":
        return dial_readings(bench) == len(SERIES)
    if bench.task == "heydemann_welch":
        return sum(count >= 3 for count in Counter(load for load, _ in jackets(bench)).values()) >= 2
    return len(loads(bench)) >= (1 if bench.task == "pressure" else 3)


def shows_natural_fall(bench: Bench, moment: Moment) -> bool:
    """Whether the pistons spin, and the oil has cooled so far that a fall is the gap's and any leak's alone."""
    return all(abs(part.heat) < 0.01 and part.spin >= FREE_SPIN for part in moment.parts[: len(bench.world.gauges)])


def leak_check(bench: Bench) -> Timing | None:
    """The last timing that would show a leak, unless the fittings have been tightened since."""
    since = max((entry[0] for entry in bench.log if entry[1] == "tighten"), default=0)
    for timing in reversed(bench.timings):
        apart = timing.rig.valve != (bench.task == "cross_float")
        if timing.start.tick >= since and apart and not timing.spoilt and shows_natural_fall(bench, timing.start):
            return timing
    return None


def times_natural(bench: Bench, timing: Timing) -> float:
    """The faster timed fall, over what the certificate gives for that load."""
    papers = bench.certificates
    share = ideal_pressure(sound(bench.world, timing.rig)) / (papers.full_scale / 2)
    return max(timing.rate(bench.world, side).shown / (share * fall) for side, fall in enumerate(papers.natural_falls))


def skipped(bench: Bench) -> list[str]:
    """What the whole job left out. Each row has its own remarks besides."""
    found, timing = [], leak_check(bench)
    if not timing and bench.task != "capacitance":
        found.append("No settled fall was timed, so a leak would have gone unnoticed.")
    elif timing and (ratio := times_natural(bench, timing)) > 2:
        found.append(f"A timed fall was {ratio:.0f} times the certificate's, and nothing was done about it.")
    if not is_complete(bench):
        found.append("The sheet has fewer readings than the goal asks for.")
    return found
