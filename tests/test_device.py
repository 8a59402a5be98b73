from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pgnb import InputError, RangeWarning, balance, device, gum
from pgnb.conformity import Tolerance

SHEET = np.loadtxt(Path(__file__).parent / "fixtures/tables/device_sequence_a.csv", delimiter=",", skiprows=2).T * 1e5
P, X = SHEET[0], SHEET[1:]
LOOP = device.Characteristic(pressure=(0, 2e6), output=(4, 20))


def calibrate(readings=X, reference=P, **more):
    return device.calibrate(
        reference=reference, readings=readings, **{"resolution": 100, "u_reference": 2e-5 * P} | more
    )


def log(reference, readings, twice=True):
    """The table as it was taken, with each turning point read once or twice."""
    rows = [
        (number + 1, p, x)
        for number, pair in enumerate(zip(np.broadcast_to(reference, np.shape(readings)), readings, strict=True))
        for p, x in list(zip(*pair, strict=True))[:: -1 if number % 2 else 1][bool(number) and not twice :]
    ]
    return dict(zip(("series", "reference", "reading"), np.array(rows).T, strict=True))


def test_sequence_a():
    """In bar, worked out apart from this code."""
    result, rows = calibrate(), [0, 2, 4, 8]
    assert (result.sequence, result.complete, result.floor, result.zero_error) == ("A", True, 0, approx(100))
    assert result.mean[rows] / 1e5 == approx([0.00025, 5.00175, 10.00325, 20.00725], abs=1e-9)
    assert result.deviation[rows] / 1e5 == approx([0.00025, 0.00154, 0.00284, 0.00639], abs=1e-9)
    assert result.repeatability[rows] / 1e5 == approx([0, 0.001, 0, 0.001], abs=1e-9)
    assert result.hysteresis[rows] / 1e5 == approx([0.0005, 0.0025, 0.0045, 0.0015], abs=1e-9)
    assert result.expanded[rows] / 1e5 == approx([0.00087, 0.00177, 0.00275, 0.00155], abs=5e-6)
    assert result.error_span[8] / 1e5 == approx(0.00794, abs=5e-6)
    assert [result.budget(i).expanded for i in range(9)] == approx(result.expanded)
    assert [result.budget(i).value for i in range(9)] == approx(result.deviation)


def test_sequences_b_and_c_and_their_floors():
    b, c = calibrate(X[:3], span=2e6), calibrate(X[:2], span=2e6, analogue=True)
    assert (b.sequence, b.floor, b.error_span_floor) == ("B", approx(800), approx(1200))
    assert (c.sequence, c.floor, c.error_span_floor) == ("C", approx(6000), approx(12000))
    assert (b.mean[2], b.repeatability[2], b.hysteresis[2]) == approx((500225, 100, 300), abs=1e-6)
    assert c.expanded[2] == approx(2 * np.sqrt((200**2 + 100**2 + 300**2) / 12 + 10.00042**2))
    assert (b.stated_expanded, c.stated_error_span) == (approx(800), approx(12000))
    assert b.stated_error_span[8] == approx(800 + b.deviation[8])
    assert "repeatability" not in c.budget(2).inputs


def test_the_third_cycle_gives_reproducibility():
    remounted = X[:2] + 700 + np.outer([1e-4, -2e-4], P)
    result = calibrate(np.vstack([X, remounted]))
    assert (result.sequence, result.complete) == ("A", True)
    assert result.reproducibility == approx(2e-4 * P, abs=1e-6)
    assert result.budget(8)["reproducibility"].contribution == approx(2e-4 * P[8] / 12**0.5)


def test_without_a_zero_point_nothing_is_subtracted():
    for result in (calibrate(X + 1e5, P + 1e5), calibrate(zero_point=False)):
        assert (result.zero_index, result.zero_error) == (None, 0)
        assert result.deviation == approx(X.mean(axis=0) - P)
    assert calibrate(X + 900, P + 900, zero_point=True).deviation == approx(calibrate().deviation)


def test_a_compound_range_is_zeroed_at_zero():
    p = P - P[2]
    result = calibrate([p * 1.001 + 300, p * 1.001 + 340], p)
    assert (result.zero_index, result.zero_offset, result.zero_error) == approx((2, 300, 40))
    assert result.deviation == approx(0.001 * p + 20)
    with pytest.warns(RangeWarning, match="only if it is zeroed"):
        result.decide(tolerance=Tolerance(absolute=200))


@given(st.floats(-5, 5), st.floats(1e-3, 20), st.sampled_from([1, -1]))
def test_a_transducer_is_a_gauge_in_another_unit(low, swing, sign):
    nominal = device.Characteristic(pressure=(0, 2e6), output=(low, low + sign * swing))
    result, gauge = calibrate(nominal(X), unit="V", nominal=nominal, resolution=swing / 2e4), calibrate()
    for name in ("deviation", "hysteresis", "repeatability", "expanded", "zero_offset"):
        assert getattr(result, name) == approx(getattr(gauge, name), abs=1e-4)


def test_sensitivity_and_non_linearity():
    s = np.linspace(0, 1, 9)
    output = 0.03 + 2 * (s + 0.004 * s * (1 - s))
    result = calibrate([output] * 4, s * 2e6, unit="mV/V", resolution=1e-5, u_output=1e-4)
    bow = 0.004 * 7 / 48  # the mean of s (1 − s) over these nine points is 7/48
    assert (result.line.sensitivity * 2e6, result.line.offset) == approx((2, 0.03 + 2 * bow))
    assert (result.line.non_linearity, result.line.terminal_non_linearity) == approx((bow, 0.001))
    assert result.deviation == approx(2e6 * (0.004 * s * (1 - s) - bow))
    assert (result.sensitivities[0], result.sensitivities[4] * 1e6) == (None, approx(1.002))
    assert result.budget(3)["output meter"].contribution == approx(100)
    with pytest.warns(RangeWarning, match="its own best straight line"):
        result.decide(tolerance=Tolerance(of_span=0.001))
    with pytest.raises(InputError, match="unit of the readings is 'bar'"):
        calibrate(X / 1e5, unit="bar")
    with pytest.warns(RangeWarning, match="0.125 times as much"):
        calibrate([output] * 4, s * 2e6, unit="mV/V", resolution=1e-5, nominal=LOOP)


@given(st.integers(0, 999), st.integers(2, 4), st.booleans(), st.sampled_from([0, 10, 2e4]))
def test_a_log_gives_what_the_sheet_gives(seed, count, twice, wander):
    shift = np.random.default_rng(seed).uniform(-wander, wander, (count, 9)) * (P > 0)
    x = X[:count].copy()
    for number in range(1, 0 if twice else count):
        turn = -(number % 2)
        shift[number, turn], x[number, turn] = shift[number - 1, turn], x[number - 1, turn]
    table = log(P + shift, x + shift, twice)
    found = device.arrange(reference=table["reference"], reading=table["reading"])
    result, sheet = calibrate(found.readings, found.reference), calibrate(x)
    for name in ("deviation", "hysteresis", "repeatability", "expanded"):
        assert getattr(result, name) == approx(getattr(sheet, name), abs=1e-6)


@pytest.mark.parametrize("points", [[0, 0.1, 0.3, 1, 3, 10, 30, 99, 100], range(101), [0, -20, -40, -60, -80]])
@pytest.mark.parametrize("twice", [True, False])
def test_close_points_and_vacuum_ranges_are_found(points, twice):
    p = np.array(points) * 1e3
    table = log(p, [p] * 3, twice)
    assert device.arrange(reference=table["reference"], reading=table["reading"]).readings == approx(
        np.tile(np.sort(p), (3, 1))
    )


def test_numbered_series_may_come_in_any_order():
    table = log(P, X)
    order = np.random.default_rng(0).permutation(36)
    table = {name: values[order] for name, values in table.items()}
    found = device.arrange(**table, unit=["Pa"] * 36, u_reference=table["series"], temperature=table["reading"])
    assert (found.readings == X).all() and (found.conditions["temperature"] == X).all()
    assert found.u_reference == (4,) * 9
    with pytest.warns(RangeWarning, match=r"read once.*M2 has none at point 9 \(2000086 Pa\)"):
        assert device.arrange(**log(P, X, twice=False)).readings[1, 8] == X[0, 8]


@pytest.mark.parametrize("numbered", [True, False])
def test_a_fault_in_a_table_is_named(numbered):
    table = {name: values for name, values in log(P, X).items() if numbered or name != "series"}
    with pytest.raises(InputError, match="M3 has no reading at point 2"):
        device.arrange(**table | {"reading": np.where(np.arange(36) == 19, np.nan, table["reading"])})
    with pytest.warns(RangeWarning, match=r"Only series M2 .* in row 13"):
        device.arrange(**table | {"reference": table["reference"] + 1.2e5 * (np.arange(36) == 12)})


def test_a_fault_in_the_series_is_named():
    with pytest.raises(InputError, match="M3 has 8 readings for 9 points: none for point 9"):
        calibrate([X[0], X[1], X[2, :8]])
    with pytest.raises(InputError, match="M2 has no reading at point 9"):
        calibrate([X[0], [*X[1, :8], None]])
    with pytest.raises(InputError, match="does not rise from point 1 to point 2"):
        calibrate(reference=P[::-1])
    with pytest.warns(RangeWarning, match="no full sequence A: it needs at least 9 points, and M1 to M4 have 5"):
        short = calibrate(X[:, ::2], P[::2], u_reference=gum.Q(0, 2e-5))
    assert not short.complete and short.expanded == approx(calibrate().expanded[::2])
    with pytest.warns(RangeWarning, match="M2 is missing"):
        assert calibrate(X[:1]).deviation == approx(X[0] - X[0, 0] - P)


def test_a_balance_brings_its_whole_budget():
    setup = balance.Setup(area=49e-6, distortion=1e-12, gravity=9.8)
    u = {"area": 2e-9, "distortion": 1e-11, "temperature": 0.1}
    loads = [
        balance.generate(setup, mass=mass, mass_density=8000, u=u, correlations={("area", "distortion"): -0.8}).budget
        for mass in (2, 4, 6, 8)
    ]
    p = [0, *(load.value for load in loads)]
    found = device.arrange(reference=p + p[::-1], reading=p + p[::-1], u_reference=[0, *loads, *loads[::-1], 0])
    result = calibrate(found.readings, found.reference, u_reference=found.u_reference)
    budget = result.budget(4)
    assert "reference" not in budget.inputs and "reference" in result.budget(0).inputs
    assert budget["area"].sensitivity == approx(-loads[3]["area"].sensitivity)
    assert (budget.expanded, result.expanded[4]) == approx([2 * np.hypot(loads[3].u, 100 / 12**0.5)] * 2)
    assert gum.monte_carlo(budget.model, budget.inputs, correlations=budget.correlations, trials=20_000, seed=1).u == (
        approx(budget.u, rel=0.03)
    )
    with pytest.raises(InputError, match="point 2 is that of another pressure"):
        calibrate(found.readings, found.reference, u_reference=[0, *loads[::-1]])


def test_decisions_use_the_stated_uncertainty():
    result, tolerance = calibrate(X[:3], span=2e6), Tolerance(of_span=5e-4)
    assert result.decide(tolerance=tolerance).verdict == "pass"
    assert result.decide(tolerance=tolerance, rule="guard band").accept_upper == approx(200)
    assert result.capability(tolerance=tolerance).least == approx(1000 / (4e-5 * P[8]))
    assert result.capability(tolerance=tolerance, of="calibration").least == approx(1.25)
    deaver = result.risks(tolerance=Tolerance(absolute=3200), index=4, guard_factor=0, in_tolerance=0.954499736)
    assert deaver.false_accept == approx(0.00800608, abs=1e-8)
    with pytest.warns(RangeWarning, match="tolerance is zero at point 1"):
        result.decide(tolerance=Tolerance(of_reading=0.01))


@pytest.mark.parametrize(
    ("name", "sequence", "verdict"),
    [("dial gauge", "C", "pass"), ("digital gauge", "A", "conditional pass"), ("transducer", "B", "fail")],
)
def test_the_simulated_devices_teach_what_they_should(name, sequence, verdict):
    example = device.simulated(name)
    found = device.arrange(**example.table)
    result = calibrate(
        found.readings, found.reference, u_reference=found.u_reference, unit=found.unit, **example.settings
    )
    decision = result.decide(tolerance=example.tolerance, rule=example.rule)
    assert (result.sequence, decision.verdict, example.title[:9]) == (sequence, verdict, "Simulated")


@pytest.mark.parametrize(
    ("series", "point", "factor", "message"),
    [
        (4, 3, 10, r"Series M2 is far from the others at point 4 \(7500\d\d Pa\)"),
        (3, 8, 0.1, "Series M2 is far from the others at point 9"),
        (4, 5, 1.008, "Series M2 is far from the others at point 6"),
        (2, 1, -1, "Series M1 and M2 are far apart at point 2"),
    ],
)
def test_a_slip_in_one_reading_is_named(series, point, factor, message):
    x = X[:series].copy()
    x[1, point] *= factor
    with pytest.warns(RangeWarning, match=message) as warnings:
        calibrate(x)
    assert len(warnings) == 1


def test_two_slips_are_both_named():
    x = X.copy()
    x[0, 0], x[2, 6] = 1e5, x[2, 6] + 1e5
    with pytest.warns(RangeWarning, match="M1 is far from the others at point 1.*M3 is far from the others at point 7"):
        calibrate(x)


@pytest.mark.parametrize(("row", "place"), [(9, "M2 has none at point 9"), (18, "M3 has none at point 1")])
def test_a_log_that_lacks_one_turning_point_says_so(row, place):
    table = log(P, X)
    with pytest.warns(RangeWarning, match=place):
        device.arrange(reference=np.delete(table["reference"], row), reading=np.delete(table["reading"], row))


def test_round_off_is_no_repeatability():
    rising, psi = np.arange(9) * 25.1, 6894.757293168361
    result = calibrate(np.array([rising, rising + 0.2, rising + 0.2]) * psi, rising * psi)
    assert not result.repeatability.any()
