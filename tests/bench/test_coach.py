"""A trainee who does just what the coach says, and nothing else."""

import re

import pytest

from pgnb import InputError, bench
from pgnb.bench._operator import Operator
from pgnb.bench._procedures import _centre
from tests.bench.test_physics import run

PLAIN = {
    "Shut the vent": ("vent", False),
    "Open the vent": ("vent", True),
    "Open the valve|then open the valve": ("valve", True),
    "Pump until": ("pump", 1),
    "Start the stopwatch|Stop the stopwatch": ("stopwatch",),
    "Write": ("read",),
}


def obey(made, advice):
    rig, side = made.hands.rig, int("the unknown" in advice.split(",")[0])
    spare = next(
        (n for n in ((7, 1) if made.task == "capacitance" else (4, 1, 2, 3)) if f"R{n}" not in rig.pieces[0]), 0
    )
    if "Work out the load" in advice:
        return load(made)
    if point := re.match(r"The next point is (\d+)", advice):
        return run(made, Operator(made).load(["R4", "R1", "R2", "R3"][: int(point[1]) // 25], ""))
    if advice.startswith("Shut the valve"):
        made.do("valve", False)
    if re.search("^Load|[Aa]dd a piece", advice):
        for letter in "RT"[: len(made.world.gauges)]:
            made.do("put_on", f"{letter}{spare}")
    elif advice.startswith(("Raise", "Lower")):
        made.do("adjust", 1 if advice[0] == "R" else -1, side)
    elif advice.startswith("Spin"):
        made.do("spin", side)
    elif advice.startswith("Change the jacket"):
        made.do("jacket", (rig.jacket + 20e6) % 60e6)
    elif advice.startswith("Move the centring"):
        run(made, _centre(Operator(made)))
    elif light := re.search(r"so the (\w+) is too light", advice):
        side = int(light[1] == "unknown")
        grams = 2e-5 if abs(made.look().pistons[0].fall_rate) < 1.5e-3 / 60 else 2e-4
        made.do("trim", rig.trim[side] + grams, side)
    elif action := next((action for words, action in PLAIN.items() if re.search(words, advice)), None):
        made.do(*action)
    elif not advice.startswith("Shut the valve"):
        assert re.search("Wait|Leave", advice), advice
        made.wait(10)
    made.wait(0.5)


def load(made):
    """As the calculator would say."""
    twin = bench.Bench(made.task, seed=made.seed)
    for step in bench.procedure(twin):
        if step.action == "vent":
            return
        step.take(twin)
        step.take(made)


def follow(made, until):
    for _ in range(1500):
        advice = bench.Coach(made).advice(made.hands.now)
        if re.search(until, advice):
            return advice
        try:
            obey(made, advice)
        except InputError as error:
            pytest.fail(f"“{advice}” was stopped: {error}")
    pytest.fail(f"The coach goes round in circles, at: {advice}")


@pytest.mark.parametrize("seed", [1, 4172])
@pytest.mark.parametrize("task", bench.TASKS)
def test_the_coach_leads_to_a_full_sheet_with_no_remark(task, seed):
    made = bench.Bench(task, seed=seed)
    assert follow(made, "complete|remark|times what").startswith("The sheet is complete"), made.rows[-1:]
    assert not bench.skipped(made)


@pytest.mark.parametrize("task", ["pressure", "device", "cross_float", "heydemann_welch"])
def test_the_coach_questions_a_fall_that_is_too_fast(task):
    made = bench.Bench(task, seed=4172, faults="leak")
    assert "times what the certificate gives" in follow(made, "complete|times what")
    assert "times the certificate's" in bench.skipped(made)[0]
