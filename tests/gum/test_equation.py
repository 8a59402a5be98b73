import contextlib
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pgnb import InputError, RangeWarning, gum


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2", -9),
        ("2**x**2", 512),
        ("x^-1 * 6", 2),
        ("y = 12 / x / 2 − 1", 1),
        ("π × x² · 1e-1", 0.9 * math.pi),
        ("abs(1 - x) + ln(exp(x))", 5),
    ],
)
def test_arithmetic(text, value):
    assert gum.Equation(text)(x=3) == approx(value)


def test_names():
    equation = gum.Equation("p = ρa * lambda / A₀ + self + ρa")
    assert (equation.result, equation.names) == ("p", ("ρa", "lambda", "A0", "self"))
    assert gum.budget(equation, dict.fromkeys(equation.names, gum.Input(1, 1))).u == approx(7**0.5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("m g", "operator is missing.*m ▶g"),
        ("sqr(x)", "Did you mean sqrt"),
        ("a*(b+c", r"never closed.*a\*▶\("),
        ("a+", "ends too soon"),
        ("1,5*x", "with a point"),
        ("9**9**9", "too large"),
        ("x + 1/0", "no value"),
        ("p = p + 1", "both sides"),
        ("x.real", "cannot stand"),
        ("open('f')", "not a known function"),
        ("(" * 40 + "x" + ")" * 40, "nested"),
        ("-" * 900 + "x", "nested"),
        ("x+" * 600 + "x", "limit is 1000"),
        ("2+2", "0 inputs"),
        ("", "empty"),
        ("atan2(x)", "two values"),
        ("atan2(x, 1,5)", "two values"),
        ("sqrt(x, 2)", "comma"),
    ],
)
def test_refusals_point_at_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        gum.Equation(text)


def budget(text, at):
    equation = gum.Equation(text)
    return gum.budget(equation, dict.fromkeys(equation.names, gum.Input(at, 0.01)))


@pytest.mark.filterwarnings("ignore::pgnb.RangeWarning")
@pytest.mark.parametrize(
    ("text", "at", "slopes"),
    [("x^1.5", 0, [0]), ("x^2.5", 0, [0]), ("x^1.01", 0, [0]), ("x*sqrt(x)", 0, [0]), ("abs(x)^1.5", 0, [0]),
     ("0^y", 2, [0]), ("cbrt(x)^4", 0, [0]), ("sqrt(x^3)", 0, [0]), ("(-x)^1.5", 0, [0]), ("3*x + x^1.5", 0, [3]),
     ("(x - 1)^1.5 + x^2", 1, [2]), ("cos(sqrt(x))", 0, [-0.5]), ("acos(x)^2", 1, [-2]), ("x^(y + 1.5)", 0, [0, 0]),
     ("x*sqrt(x) + y*sqrt(y) + z", 0, [0, 0, 1])],
)  # fmt: skip
def test_a_slope_that_is_a_limit(text, at, slopes):
    assert [row.sensitivity for row in budget(text, at).rows] == approx(slopes, rel=1e-7, abs=0)


@pytest.mark.parametrize(
    ("text", "at"),
    [("sqrt(x)", 0), ("x^0.99", 0), ("cbrt(x)", 0), ("asin(x)", 1), ("acos(1 - x)", 0), ("x^x", 0), ("0^y", 0),
     ("sqrt(x^2)", 0), ("atan2(y, x)", 0), ("x + 0.001*sqrt(x)", 0)],
)  # fmt: skip
def test_no_slope(text, at):
    with pytest.raises(InputError, match="no finite slope"):
        budget(text, at)


def test_a_slope_of_zero_at_an_edge_is_not_taken_for_certainty():
    with pytest.warns(RangeWarning, match="First order hides"):
        budget("x^1.5", 0)


def test_atan2():
    result = budget("atan2(y, -x)", 1)
    assert [result.value, *(row.sensitivity for row in result.rows)] == approx([0.75 * math.pi, -0.5, 0.5])
    assert budget("atan2(1, x) + atan2(0, -1)", 1).value == approx(1.25 * math.pi)
    assert gum.monte_carlo(result.model, result.inputs, trials=20_000).u == approx(0.01 / 2**0.5, rel=0.03)


def test_atan2_is_still_a_name_for_an_input():
    assert gum.Equation("2*atan2 + atan2(0, 1)")(atan2=3) == 6


def test_a_tower_of_inputs_is_refused():
    with pytest.raises(InputError, match="no finite value"):
        gum.budget(gum.Equation("x**x**x"), {"x": gum.Input(9, 1)})


TREES = st.recursive(
    st.sampled_from([("x", 3.0), ("2", 2.0), ("0.5", 0.5)]),
    lambda inner: st.tuples(inner, inner).flatmap(
        lambda p: st.sampled_from(
            [
                (f"({p[0][0]} + {p[1][0]})", p[0][1] + p[1][1]),
                (f"({p[0][0]} - {p[1][0]})", p[0][1] - p[1][1]),
                (f"{p[0][0]} * {p[1][0]}", p[0][1] * p[1][1]),
            ]
        )
    ),
    max_leaves=12,
)


@given(TREES)
def test_random_trees(tree):
    assert gum.Equation(f"x + {tree[0]}")(x=3) == approx(3 + tree[1])


@given(st.text("xy019.e+-*/^() ,=²sqrt") | st.text())
def test_any_text_gives_a_finite_budget_or_an_input_error(text):
    with contextlib.suppress(InputError):
        equation = gum.Equation(text)
        assert math.isfinite(gum.budget(equation, dict.fromkeys(equation.names, gum.Input(2, 0.001))).u)
