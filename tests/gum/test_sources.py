"""Results stay correlated with all that shares a source. GTC is the oracle."""

import copy
import math
import pickle
from dataclasses import replace

import GTC
import numpy as np
import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from uncertainties import correlation_matrix, covariance_matrix, ufloat

from pgnb import InputError, RangeWarning, gum
from pgnb.gum import Input


def alone(number):
    return gum.budget(lambda x: x, {"x": number})


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.floats(0.01, 1), st.sampled_from([2, 5, 30, math.inf])), min_size=3, max_size=3))
def test_a_chain_of_budgets_agrees_with_gtc(sizes):
    a, b, c = (Input(value, u, dof=dof) for value, (u, dof) in zip((2, 3, 5), sizes, strict=True))
    first = gum.budget(lambda a, b: a * b, {"a": a, "b": b})
    second = gum.budget(lambda y, b, c: y / b**2 + c, {"y": first, "b": b, "c": c})
    third = gum.budget(lambda y, z: z * z - y, {"y": first.ufloat, "z": second})
    x, y, z = (GTC.ureal(item.value, item.u, item.dof) for item in (a, b, c))
    middle = x * y / y**2 + z
    expected = middle * middle - x * y
    for found in (third, gum.budget_of(third.ufloat)):
        assert (found.value, found.u, found.dof) == approx((expected.x, expected.u, expected.df), rel=1e-9)
    assert covariance_matrix([second.ufloat, third.ufloat])[0][1] == approx(GTC.get_covariance(middle, expected))
    rows = sum(row.contribution**2 for row in third.rows)
    assert rows + sum(third.covariances.values()) == approx(third.u**2)


def test_an_input_is_one_source_across_budgets_and_two_within_one():
    x = Input(1, 0.1)
    assert (alone(x).ufloat - gum.budget(lambda other: other, {"other": x.at(2)}).ufloat).s == 0
    assert gum.budget(lambda a, b: a - b, {"a": x, "b": x}).u == approx(0.1 * 2**0.5)
    assert gum.budget(lambda a, b: a - b, {"a": x.ufloat, "b": x.ufloat}).u == 0
    assert (x.ufloat - Input(1, 0.1).ufloat).s == (x.ufloat - replace(x).ufloat).s == approx(0.1 * 2**0.5)


def test_stated_correlations_and_their_degrees_of_freedom_reach_the_next_budget():
    a, b = Input(1, 0.3, dof=4), Input(2, 0.4, dof=4)
    total = gum.budget(lambda a, b: a + b, {"a": a, "b": b}, correlations={("a", "b"): 0.5})
    apart = gum.budget(lambda a, b: a - b, {"b": b, "a": a}, correlations={("b", "a"): 0.5})
    assert covariance_matrix([total.ufloat, apart.ufloat]) == [approx([0.37, -0.07]), approx([-0.07, 0.13])]
    assert (total.dof, alone(total).dof, gum.budget_of(apart).dof) == approx((4, 4, 4))
    assert gum.budget(lambda a, b: a + b, {"a": a, "b": b}).dof == approx(0.25**2 / (0.3**4 / 4 + 0.4**4 / 4))


@pytest.mark.parametrize("r", [-1, 0, 0.3, 1])
def test_a_stated_correlation_holds_over_that_of_the_sources(r):
    x = ufloat(1, 0.1)
    found = gum.budget(lambda a, b: a + b, {"a": x, "b": 2 * x}, correlations={("a", "b"): r})
    assert [found.u, found.ufloat.s] == approx([math.sqrt(0.05 + 0.04 * r)] * 2)


def test_an_input_that_is_stated_to_follow_another_follows_its_sources_too():
    mass = Input(1, 4)
    inputs = {"area": mass.ufloat + ufloat(0, 3), "mass": mass, "slope": Input(0, 1)}
    found = gum.budget(lambda area, mass, slope: area - mass + slope, inputs, correlations={("area", "slope"): -0.9})
    assert found.correlations["mass", "slope"] == approx(-0.9 * 0.8)
    assert [found.u, found.ufloat.s] == approx([math.sqrt(9 + 1 - 2 * 0.9 * 9 / 5)] * 2)
    assert gum.monte_carlo(found.model, inputs, correlations=found.correlations, seed=1).u == approx(found.u, rel=0.01)


def test_many_inputs_that_share_many_sources():
    weights, errors = np.random.default_rng(1).normal(size=(60, 150)), [Input(0, 1).ufloat for _ in range(150)]
    found = gum.budget(lambda **x: sum(x.values()), {f"x{i}": row @ errors for i, row in enumerate(weights)})
    assert found.u == approx(np.linalg.norm(weights.sum(axis=0)))
    assert sum(found.covariances.values()) == approx(found.u**2 - (weights**2).sum())


def test_first_sources_are_named_and_those_that_cancel_are_listed():
    mass, area = Input(2, 0.02, source="masses"), Input(4, 0.12, distribution="rectangular", source="area")
    found = gum.budget_of(mass.ufloat * area.ufloat / mass.ufloat + ufloat(0, 0.05, "drift"))
    assert found.by_source() == approx({"area": 0.12, "drift": 0.05, "masses": 0})
    assert found["area"].input.distribution == "rectangular"
    assert gum.budget_of(ufloat(1, 3, "twin") + ufloat(1, 4, "twin")).by_source() == {"twin": 4, "twin (2)": 3}
    assert gum.budget_of(0 * mass.ufloat + 3).u == 0
    with pytest.raises(InputError, match="neither"):
        gum.budget_of(3.0)


@pytest.mark.parametrize("twin", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_copy_has_the_same_sources(twin):
    item = Input(1, 0.1)
    number, line = alone(item).ufloat, gum.fit([1, 2, 3, 4], [2.1, 3.9, 6.1, 7.9])
    assert (twin(number) - number).s == (twin(item).ufloat - number).s == 0
    assert (twin(line).at(2) - line.at(2)).s == (twin(gum.budget_of(number)).ufloat - number).s == 0


def test_monte_carlo_draws_the_sources():
    """What is left of a t, a rectangle and a normal after the first and the last cancel is the rectangle."""
    t, box, normal = Input(0, 5, dof=4), Input.from_limits(-1, 1), Input(0, 3)
    inputs = {"a": t.ufloat + box.ufloat + normal.ufloat, "b": t, "c": normal.ufloat}
    found = gum.budget(lambda a, b, c: a - b - c, inputs)
    assert (found.u, found.dof) == (approx(3**-0.5), math.inf)
    for given_again in ({"inputs": inputs}, {"inputs": found.inputs, "correlations": found.correlations}):
        trials = gum.monte_carlo(found.model, **given_again, seed=1, trials=200_000, coverage=0.95)
        assert trials.interval == approx((-0.95, 0.95), abs=0.005)


def test_monte_carlo_warns_of_a_source_that_has_no_variance():
    with pytest.warns(RangeWarning, match="no variance"):
        gum.monte_carlo(lambda x: x, {"x": Input(0, 1, dof=2).ufloat + ufloat(0, 5)}, trials=1000, seed=1)


def test_a_fits_coefficients_have_its_degrees_of_freedom_together():
    x, y = [1, 2, 3, 4, 5, 6], [2.1, 3.9, 6.2, 7.9, 10.3, 11.8]
    line, (a, b) = gum.fit(x, y), GTC.type_a.line_fit(x, y).a_b
    found = gum.budget(lambda a, b: a + 4 * b, dict(zip("ab", line.coefficients, strict=True)))
    assert (found.u, found.dof) == approx(((a + 4 * b).u, 4))
    assert (found.ufloat - gum.fit(x, y).at(4)).s == approx(0, abs=1e-15)
    assert correlation_matrix([line.at(1), gum.fit(x, [*y[:5], 11.9]).at(1)])[0, 1] == 0
    trials = gum.monte_carlo(found.model, found.inputs, seed=2, trials=400_000)
    assert np.ptp(trials.interval) / 2 == approx(found.expanded, rel=0.02)


def test_a_fit_of_numbers_keeps_their_sources():
    x, common = [1.0, 2.0, 3.0, 5.0], Input(0, 0.4)
    line = gum.fit(x, [2 * one + common.ufloat + ufloat(0, 0.3) for one in x])
    offset = GTC.ureal(0, 0.4)
    a, b = GTC.type_b.line_fit(x, [2 * one + offset + GTC.ureal(0, 0.3) for one in x]).a_b
    assert [c.s for c in line.coefficients] == approx([a.u, b.u])
    assert (line.u(4), (line.at(4) - common.ufloat).s) == approx(((a + 4 * b).u, (a + 4 * b - offset).u))


def test_units_are_converted_and_dates_are_refused():
    units = pint.UnitRegistry(system="cgs")
    line = gum.fit([1, 2, 3] * units.MPa, [2.0, 4.0, 6.1] * units.mm**2, u_y=0.1 * units.mm**2)
    assert (line.coefficients[1].n, line.coefficients[1].s) == approx((2.05e-12, 1e-13 / 2**0.5), rel=1e-9, abs=0)
    assert line(2 * units.MPa) == approx(line(2e6))
    dates = np.array(["2024-01-01", "2025-01-01", "2026-01-01"], dtype="datetime64[ns]")
    for call in (lambda: gum.fit(dates, [1, 2, 4]), lambda: gum.fit(dates - dates[0], [1, 2, 4]), lambda: line(dates)):
        with pytest.raises(InputError, match="dates and times"):
            call()
    with pytest.raises(InputError, match="SI units"):
        Input(3 * units.MPa, 1)
    with pytest.raises(InputError, match="masked"):
        gum.fit([1, 2, 3, 4], np.ma.array([1, 2, 3, 99], mask=[0, 0, 0, 1]))
