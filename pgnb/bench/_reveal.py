"""The truth, and where a stated result's error came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pgnb._checks import InputError
from pgnb._result import Result, hidden
from pgnb.bench._analysis import analyse
from pgnb.bench._certificates import certificates
from pgnb.bench._instruments import Seen, needle
from pgnb.bench._sheet import Row
from pgnb.bench._tasks import STATED_AT
from pgnb.bench._world import World, flow


@dataclass(frozen=True)
class Revealed(Result):
    """A stated `value` and its `expanded` uncertainty beside the simulated `truth`, in SI.

    `causes` add up to value − truth: "certificates", "noise", "method", "handling" (with any fault that was left in)
    and "working", which is the stated value less what the sheet gives. `sheet_expanded` is the U that the sheet gives.
    """

    value: float
    expanded: float
    truth: float
    sheet_expanded: float = hidden()
    causes: Mapping[str, float] = hidden()
    faults_left: tuple[str, ...] = hidden()

    @property
    def normalised_error(self) -> float:
        """Eₙ. The truth has no uncertainty, so it is the error over U."""
        return (self.value - self.truth) / self.expanded


def columns(rows: Sequence[Row], version: str = "shown") -> dict[str, list[Any]]:
    """The sheet in one of the versions of `Seen`."""
    cells = {name: [row.cells[name] for row in rows] for name in (rows[0].cells if rows else ())}
    return {name: [getattr(c, version) if isinstance(c, Seen) else c for c in own] for name, own in cells.items()}


def _truths(world: World, rows: Sequence[Row], at: float) -> tuple[float, float]:
    """The measurand, as it was and as it would have been in ideal hands. None of the analysis is used."""
    if world.task == "pressure":
        return rows[-1].pressures
    if world.task == "device":
        truth = needle(world, at) - at
    elif world.task == "heydemann_welch":
        truth = flow(world.gauges[0], *STATED_AT.values()).area
    elif world.task == "capacitance":
        truth = flow(world.gauges[0], max(row.cells["pressure"].actual for row in rows)).gap
    else:
        truth = world["test_area"]
    return truth, truth


def reveal(world: World, rows: Sequence[Row], value: float, expanded: float, faults: Sequence[str]) -> Revealed:
    """The sheet is worked again with one cause of error taken out at each step."""
    try:
        given = analyse(world.task, certificates(world), columns(rows))
        exact = certificates(world, true=True)
        corrected, actual, ideal = (analyse(world.task, exact, columns(rows, one)).value for one in Seen._fields[1:])
    except InputError as error:
        raise InputError(f"The bench sheet gives no result yet. {error}") from None
    truth, ideal_truth = _truths(world, rows, given.at)
    causes = {"certificates": given.value - corrected, "noise": corrected - actual, "method": ideal - ideal_truth}
    causes |= {"handling": (actual - truth) - causes["method"], "working": value - given.value}
    counted = rows[-1:] if world.task == "pressure" else rows
    left = tuple(name for name in faults if any(name in row.faults for row in counted))
    return Revealed(value, expanded, truth, given.expanded, causes, left)
