import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.special import ndtr, owens_t

from pgnb import InputError, conformity
from pgnb.conformity import Tolerance

DEAVER = {"lower": -2, "upper": 2, "u": 0.25, "process_mean": 0, "process_sigma": 1}


def test_probability():
    assert conformity.probability(509.7, 8.6, lower=490) == approx(0.989010, abs=5e-7)  # JCGM 106, 7.3.3
    assert conformity.probability(13.6, 1.8, lower=12.5, upper=16.3) == approx(0.662630, abs=5e-7)  # 7.4
    assert 1 - conformity.probability([8, 7], 1, upper=10) == approx([0.02275, 0.00135], abs=5e-6)  # ILAC G8
    assert conformity.probability([0, 1, 2], 0, upper=1).tolist() == [1, 1, 0]
    assert conformity.probability(0, 1, lower=10) / (math.erfc(10 / 2**0.5) / 2) == approx(1)
    assert conformity.probability(3, 1) == 1


def test_the_risks_of_deaver():
    risks = conformity.risks(**DEAVER)
    assert (risks.false_accept, risks.false_reject) == approx((0.00800608, 0.01485088), abs=5e-9)


@given(st.floats(-3, 2), st.floats(0.1, 3), st.floats(-0.9, 0.9), st.floats(1e-3, 1e6))
def test_one_sided_risks_match_owens_formula(power, limit, guard, scale):
    u, accept = 10**power, limit * (1 - guard)
    h, k, rho, root = limit, accept / math.hypot(1, u), 1 / math.hypot(1, u), u / math.hypot(1, u)
    both = (ndtr(h) + ndtr(k)) / 2 - owens_t(h, (k / h - rho) / root) - owens_t(k, (h / k - rho) / root)
    scaled = {"upper": (limit + 5) * scale, "u": u * scale, "guard_band": limit * guard * scale}
    risks = conformity.risks(lower=-math.inf, process_mean=5 * scale, process_sigma=scale, **scaled)
    assert (risks.false_accept, risks.false_reject) == approx((ndtr(k) - both, ndtr(h) - both), abs=1e-10)
    assert risks.false_accept + risks.false_reject + risks.correct_accept + risks.correct_reject == approx(1)


def test_a_guard_band_trades_one_risk_for_the_other():
    curve = conformity.risks(**DEAVER, guard_band=np.linspace(-0.5, 1, 16))
    assert (np.diff(curve.false_accept) < 0).all() and (np.diff(curve.false_reject) > 0).all()
    shut = conformity.risks(**DEAVER, guard_band=3)
    assert (shut.false_accept, shut.false_reject) == approx((0, math.erf(2**0.5)))
    exact = conformity.risks(**DEAVER | {"u": 0}, guard_band=1)
    assert (exact.false_accept, exact.false_reject) == approx((0, 2 * (ndtr(2) - ndtr(1))))


def test_the_drawing_agrees_with_the_numbers():
    risks = conformity.risks(**DEAVER, guard_band=0.1)
    outcome = risks.sample(200_000)[2]
    for name in conformity.OUTCOMES:
        assert (outcome == name).mean() == approx(getattr(risks, name.replace(" ", "_")), rel=0.1)
    true, measured = risks.contour(0.95)
    assert true**2 + ((measured - true) / 0.25) ** 2 == approx(5.991, abs=1e-3)  # χ² on 2 degrees of freedom


@pytest.mark.parametrize("sign", [1, -1])
def test_the_rules(sign):
    given = {"value": sign * np.array([0.8, 0.9, 1, 1.2, 1.3]), "expanded": 0.2, "lower": -1, "upper": 1}
    simple, guarded, four = (conformity.decide(**given, rule=rule) for rule in conformity.RULES)
    assert simple.verdicts == ("pass",) * 3 + ("fail",) * 2
    assert guarded.verdicts == ("pass",) + ("fail",) * 4
    assert four.verdicts == ("pass", "conditional pass", "conditional pass", "conditional fail", "fail")
    assert four.probability[[0, 2]] == approx([0.97725, 0.5], abs=1e-5)
    assert simple.statement == (
        "Fail by simple acceptance: 2 of 5 points lie outside the tolerance, and the probability of conformity is "
        "0.1 % at point 5, the worst."
    )
    assert "guard-band rule (w = U)" in guarded.statement


def test_a_value_on_the_limit_passes_however_it_rounds():
    assert conformity.decide(value=[10.3 - 10, 0.1 + 0.2], expanded=0.01, upper=0.3).verdict == "pass"
    assert conformity.decide(value=1e7 + 0.005, expanded=0, upper=1e7).verdict == "fail"


def test_tolerances():
    parts = {"of_span": 0.001, "of_reading": 0.002, "absolute": 0.05}
    assert Tolerance(**parts).at([-100, 0, 100], span=100) == approx([0.35, 0.15, 0.35])
    assert Tolerance(**parts, combine="greater").at([-100, 0, 100], span=100) == approx([0.2, 0.1, 0.2])


def test_capability():
    found = conformity.capability(tolerance=1, expanded=[0, 0.25, 0.2501])
    assert (found.adequate, found.worst, found.ratio[0]) == (False, 2, math.inf)
    assert "at 1 of 3 points: the tolerance is only 3.99 times U at point 3" in found.statement


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: conformity.probability(0, -1), "standard uncertainty"),
        (lambda: conformity.probability(0, 1, lower=2, upper=1), "above the upper"),
        (lambda: conformity.probability(0, 1, lower=math.nan), "must be a number"),
        (lambda: conformity.probability([0, 1], [1, 1, 1]), "one for each point"),
        (lambda: conformity.decide(value=1, expanded=1), "lower or an upper limit"),
        (lambda: conformity.risks(**DEAVER | {"process_sigma": 0}), "greater than zero"),
        (lambda: conformity.capability(tolerance=1, expanded=0), "no ratio"),
        (Tolerance, "tolerance is zero"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(InputError, match=words):
        call()
