"""Series as they are really taken: any way round, with gaps and repeats. The readings are made up."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pgnb import InputError, checks, device
from pgnb.conformity import Tolerance

UP = [0, 25, 50, 75, 100]


def calibrated(rows, **columns):
    p, x = np.array(rows, dtype=float).T
    with checks.collect_warnings() as calibrated.said:
        calibrated.table = found = device.arrange(reference=p, reading=x, **columns)
        return device.calibrate(reference=found.reference, readings=found.readings, resolution=0.01, u_reference=0)


def run(points, error=0.0):
    return [(p, p + error) for p in points]


def test_numbers_do_not_say_which_way_a_series_runs():
    rows, series = run(UP) + run(UP[:1]) + run(UP[1:], 0.2), [1] * 5 + [2] * 5
    assert calibrated(rows, series=series).effects == ("repeatability",)
    for direction in ("alternating", ["up"] * 5 + ["down"] * 5):
        assert calibrated(rows, series=series, direction=direction).hysteresis == approx([0, 0.2, 0.2, 0.2, 0.2])
    with pytest.raises(InputError, match="direction is 'sideways'"):
        calibrated(rows, direction="sideways")


def test_a_table_of_two_data_sets_is_refused():
    with pytest.raises(InputError, match="“found” and “left”"):
        calibrated(run(UP) * 2, data_set=["found"] * 5 + ["left"] * 5)


def test_repeats_are_averaged_and_their_range_is_the_repeatability():
    down = [(p + shift, p + shift + 0.3 + e) for p in UP[::-1] for shift, e in ((0, -0.02), (0.01, 0.02), (-0.01, 0))]
    result = calibrated([(p, p) for p in UP for _ in range(3)] + down)
    assert (result.sequence, result.complete, calibrated.table.directions) == ("C", True, ("up", "down"))
    assert result.deviation == approx([0.15] * 5)
    assert (result.hysteresis, result.repeatability) == (approx([0.3] * 5), approx([0.04] * 5))
    assert result.expanded == approx([2 * math.sqrt((0.01**2 + 2 * 0.3**2 + 0.04**2) / 12)] * 5)


def test_repeats_at_one_point_show_repeatability_only_there():
    result = calibrated([*run(UP[:2]), (50, 50.1), (50, 50.3), (50, 50.2), *run(UP[3:]), *run(UP[::-1])])
    assert result.deviation == approx([0, 0, 0.1, 0, 0])
    assert result.repeatability == approx([math.nan, math.nan, 0.2, math.nan, math.nan], nan_ok=True)
    assert "repeatability" in result.budget(2).inputs and "repeatability" not in result.budget(1).inputs
    assert "not measured" in result._repr_html_()


@pytest.mark.parametrize("numbered", [False, True])
@pytest.mark.parametrize("between", [[], [(0, 0.0)]])
def test_pressure_followed_by_vacuum(between, numbered):
    parts = [
        run(UP),
        run(UP[:0:-1], 0.4) + run([0]),
        between + run([-2, -4, -6], -0.1),
        run([-6, -4, -2], -0.3) + run([0]),
    ]
    series = {"series": [n for n, part in enumerate(parts, 1) for _ in part]} if numbered else {}
    result = calibrated([row for part in parts for row in part], **series)
    assert (result.sequence, result.complete, calibrated.table.directions) == ("C", True, ("up", "down", "down", "up"))
    assert result.reference == approx([-6, -4, -2, *UP])
    assert result.deviation == approx([-0.2] * 3 + [0] + [0.2] * 4)
    assert result.hysteresis == approx([0.2] * 3 + [0] + [0.4] * 4)
    assert "repeatability" not in result.effects


def test_a_return_to_zero_shows_the_zero_error_and_no_loop():
    result = calibrated([*run(UP), (0, 0.2)])
    assert result.zero_error == approx(0.2) and np.isnan(result.hysteresis[1:]).all()
    assert not result.complete


def test_a_cycle_without_a_zero_says_which_it_takes():
    result = calibrated(run(UP, 1) + run(UP[1:], 1.2), series=[1] * 5 + [2] * 4)
    assert result.deviation == approx([0, 0.1, 0.1, 0.1, 0.1])
    assert any("No zero was read in M2" in text for text in calibrated.said)


@pytest.mark.parametrize(("first", "vented"), [(0, True), (0.01, True), (-0.3, True), (1, False)])
def test_a_vented_reference_may_read_a_little(first, vented):
    result = calibrated([(first, 5), *run(UP[1:], 5)])
    assert result.deviation[-1] == approx(first if vented else 5)
    assert any("taken as vented" in text for text in calibrated.said) == (vented and first != 0)


@pytest.mark.parametrize(("of_span", "supported"), [(0.006, True), (0.0059, False)])
def test_a_verdict_says_when_its_sequence_cannot_support_it(of_span, supported):
    decision = calibrated(run(UP) + run(UP[::-1])).decide(tolerance=Tolerance(of_span=of_span))
    caveat = "Sequence C cannot support this verdict: the tolerance is below its least error span of 0.6 % of span."
    assert (decision.verdict, decision.statement.endswith(caveat)) == ("pass", not supported)


@given(st.integers(0, 10**6), st.sampled_from([[0, 10, 20, 30, 40, 50, 60], [0, 1, 3, 10, 30, 100, 300, 1000]]))
def test_any_order_of_work_gives_the_gauges_own_errors(seed, points):
    """The gauge reads 1 % high, and 0.001 more on the way down. Each series says which way it ran."""
    rng, rows, series, ways = np.random.default_rng(seed), [], [], {p: set() for p in points}
    for number in range(1, rng.integers(2, 6)):
        rising = bool(rng.integers(2))
        some = [p for p in points if number == 1 or p in (0, points[-1]) or rng.random() < 0.7]
        for p in some if rising else some[::-1]:
            ways[p].add(rising)
            for _ in range(1 + (rng.random() < 0.2)):
                applied = p * (1 + rng.uniform(-1e-3, 1e-3))
                rows.append((applied, applied + 0.01 * p + 0.001 * (p > 0 and not rising)))
                series.append(number)
    result = calibrated(rows, series=series)
    assert result.reference == approx(points, rel=1e-3)
    both = [len(ways[p]) == 2 for p in points]
    falling = [0.5 if two else ways[p] == {False} for p, two in zip(points, both, strict=True)]
    assert result.deviation[1:] == approx((0.01 * np.array(points) + 0.001 * np.array(falling))[1:], abs=1e-9)
    assert result.hysteresis[1:] == approx(np.where(both, 0.001, np.nan)[1:], abs=1e-9, nan_ok=True)
    assert np.isfinite(result.expanded).all()


@given(st.lists(st.sampled_from(UP), min_size=2, max_size=25).filter(lambda points: len(set(points)) > 1))
def test_no_reading_of_any_log_is_lost(points):
    calibrated(run(points))
    assert set(np.ma.compressed(calibrated.table.rows)) == set(range(len(points)))
