"""The operator, the faults, the coach and the reveal."""

import statistics

import pytest

from pgnb import InputError, bench
from pgnb.bench._operator import Operator
from pgnb.bench._world import World
from tests.bench.test_physics import floated, run


@pytest.mark.parametrize("task", ["pressure", "cross_float"])
def test_the_95_percent_interval_covers_the_truth(task):
    results = [bench.rehearse(task, seed=seed) for seed in range(200)]
    assert 0.90 <= statistics.mean(abs(one.value - one.truth) <= one.expanded for one in results) <= 0.99


def test_certificates_are_out_by_about_their_uncertainty():
    figures = [World("cross_float", seed).figures for seed in range(300)]
    for name in ("area", "distortion", "gravity", "head", "R1", "test_T4", "oil_density"):
        errors = [(one[name].stated - one[name].true) / one[name].u for one in figures]
        assert abs(statistics.mean(errors)) < 0.2 and 0.85 < statistics.stdev(errors) < 1.2


@pytest.mark.parametrize("task", bench.TASKS)
def test_a_careful_operator_draws_no_remark_and_the_causes_add_up(task):
    made = bench.Bench(task, seed=7)
    run(made, bench.procedure(made, checks=True))
    result = made.revealed
    assert not [text for row in made.rows for text in row.remarks] and not bench.skipped(made)
    assert made.diagnoses == ["no fault"]
    assert sum(result.causes.values()) == pytest.approx(result.value - result.truth, abs=1e-9 * result.expanded)
    assert max(abs(result.causes[name]) for name in ("handling", "method", "working")) < 0.1 * result.expanded
    assert bench.Bench.from_dict(made.to_dict()).revealed == result


@pytest.mark.parametrize(("task", "fault"), [(task, fault) for task in bench.TASKS for fault in bench.faults_of(task)])
def test_each_faults_symptom_is_found_and_its_remedy_works(task, fault):
    made = bench.Bench(task, seed=2, faults=[fault])
    run(made, bench.procedure(made, short=True, checks=True))
    assert made.diagnoses == [fault]
    assert not made.revealed.faults_left and abs(made.revealed.causes["handling"]) < 0.15 * made.revealed.expanded


def cost(fault):
    result = bench.rehearse("pressure", seed=4, faults=[fault])
    assert result.faults_left == (fault,)
    return result.causes["handling"], result.truth


def test_a_fault_that_is_left_in_costs_what_its_physics_says():
    error, p = cost("head")
    assert error == pytest.approx(0.15 * 9.8 * 915, rel=0.01)
    tilt = bench.Bench(seed=4, faults=["tilted base"]).bubble
    assert cost("tilted base")[0] == pytest.approx(p * (tilt[0] ** 2 + tilt[1] ** 2) / 2, rel=0.03)
    assert cost("dirty piston")[0] > 100e-6 * p and cost("wrong piece")[0] > 1e-3 * p and cost("leak")[0] > 30e-6 * p
    assert cost("warm piston")[0] == pytest.approx(p * 9e-6 * 0.6 * 6 * 0.74, rel=0.1)  # unseen warmth after 3 min


def test_a_hidden_fault_follows_the_seed_and_suits_the_task():
    found = {bench.Bench("capacitance", seed=seed, faults=["hidden"]).faults for seed in range(30)}
    assert found == {("leak",), ("dirty piston",), ("tilted base",)}
    assert "leak" not in str(bench.Bench("capacitance", faults=["hidden"]).to_dict())


def test_slips_are_remarked_on_and_blamed_on_handling_or_working():
    made = floated(spinning=False)
    made.wait(5)
    made.do("read")
    friction, load = made.rows[0].remarks
    assert "not spinning freely" in friction and "for the target" in load
    assert "No settled fall was timed" in bench.skipped(made)[0]
    made.do("reveal", 5e6, 100)
    causes = made.revealed.causes
    assert causes["handling"] == pytest.approx(400e-6 * 5e6, rel=0.02)
    assert made.revealed.normalised_error == pytest.approx((5e6 - made.revealed.truth) / 100)
    with pytest.raises(InputError, match="sheet is closed"):
        made.do("read")


def test_the_coach_notices_an_overshoot_on_the_dial():
    made = floated("device", ("R4",))
    made.do("read")
    made.do("pump", 5)
    run(made, Operator(made).settle(60))
    made.do("read")
    assert not made.rows[0].remarks and "overshoot" in made.rows[1].remarks[0]


def test_a_reading_straight_after_a_touch_is_the_one_on_show_and_has_no_lag():
    made = floated("device", ("R4",))
    shown = made.look().dial
    made.do("read")
    made.do("vent", True)
    made.do("read")
    assert made.sheet["reading"][0] == shown and abs(made.sheet["reading"][1]) <= 1e4 and not made.rows[1].remarks
    made = floated(spinning=False)
    made.do("spin")
    made.do("read")
    assert made.rows[0].pressures[0] == pytest.approx(made.rows[0].pressures[1], rel=5e-7)
