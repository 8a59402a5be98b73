"""The budget builder, with equations and units that no preset has."""

import math
from pathlib import Path

import pytest
from pytest import approx

from pgnb_widgets import BudgetBuilder
from tests.widgets.user import click, press, upload, words

FIXTURES = Path(__file__).parents[1] / "fixtures" / "tables"


def own(equation, *rows, unit=""):
    panel = BudgetBuilder(preset="My own gauge", equation=equation, unit=unit)
    for row, cells in enumerate(rows):
        for column, text in cells.items():
            panel.enter(f"rows/{row}/{column}", text)
    return panel


def assumed(panel):
    return [panel.rows["name"][row] for row in panel.document.assumed_rows("rows")]


def test_a_blank_start_has_no_equation_and_no_rows():
    panel = BudgetBuilder(preset="My own gauge")
    assert (panel.equation, panel.rows.size, panel.unit) == ("", 0, "")
    panel = own("F = m*g", {"value": "2 lb", "u": "0.1 %"}, {"value": "9.81 m/s2"})
    assert (panel.result.value, panel.result.u) == approx((0.90718474 * 9.81, 0.90718474 * 9.81e-3))
    assert panel.assumed == []
    assert "F = (8.899 ± 0.018) N" in words(panel)
    assert [text.partition(".")[0] for text in panel.warnings] == ["U leaves out what has no uncertainty yet: g"]


def test_a_name_that_matches_the_example_is_assumed_until_it_is_edited_or_kept():
    panel = BudgetBuilder(equation="F = m*g", unit="N")
    assert (panel.assumed, assumed(panel)) == (["rows"], ["m", "g"])
    assert "Rows m, g: 10 kg and its u, 9.8 m/s² and its u" in words(panel)
    assert "Rows m, g" in panel.to_html()
    panel.enter("rows/0/value", "10")
    panel.enter("rows/0/u", "2")
    assert assumed(panel) == ["g"]
    click(panel, "keep", "rows")
    assert (panel.assumed, panel.origins["rows"]) == ([], "typed")
    panel = BudgetBuilder.from_json(panel.to_json())
    panel.equation = "F = m*g*(1 - ρa/ρm)"
    assert assumed(panel) == ["ρa", "ρm"]
    panel.document.keep_row("rows", 2)
    assert assumed(panel) == ["ρm"]
    press(panel, "Undo")
    assert assumed(panel) == ["ρa", "ρm"]


def test_a_rows_value_and_its_u_are_assumed_apart():
    panel = BudgetBuilder(equation="E = m*g*h", unit="J")
    for cell, text in {"0/value": "2.5", "1/u": "1e-4", "2/value": "750", "2/source": "ruler"}.items():
        panel.enter(f"rows/{cell}", text)
    assert "Rows m, g, h: u of m, 9.8 m/s², u of h" in words(panel)
    report = panel.to_html()
    assert "u of m, 9.8 m/s², u of h" in report
    assert "Look at the input" not in report
    panel.document.edit("rows", 0, "used", False)
    panel.document.edit("rows", 2, "basis", "readings")
    assert assumed(panel) == ["g"]


def test_a_renamed_row_is_still_assumed_and_a_typed_number_never_is():
    panel = BudgetBuilder()
    panel.enter("rows/0/name", "load")
    panel.equation, panel.unit = "load*x", ""
    panel.enter("rows/1/value", "860")
    assert assumed(panel) == ["load"]


def test_own_values_in_the_examples_equation_leave_its_uncertainties_assumed():
    panel = BudgetBuilder()
    for row, value in enumerate(panel.rows["value"]):
        panel.enter(f"rows/{row}/value", f"{value * 1.1:g}")
    assert "u of m, u of g" in words(panel)


def test_another_value_in_the_examples_equation_is_a_what_if():
    panel = BudgetBuilder()
    panel.enter("rows/0/value", "25")
    assert (panel.assumed, panel.warnings, panel.document.preset_shown) == ([], [], panel.preset)


@pytest.mark.parametrize("start", ["My own gauge", "Example: a pressure balance"])
@pytest.mark.parametrize(
    ("file", "equation", "unit", "u"),
    [
        ("budget_divisor.csv", "p_ind - p_std + f0 + b + h", "bar", math.sqrt(0.00105 / 3 + 0.009**2) * 1e5),
        ("budget_half_width.csv", "p_ind + f0", "bar", 500 * math.sqrt(2 / 3)),
        ("budget_percent_cell.xlsx", "m", "kg", 0.005),
    ],
)
def test_laboratories_budgets(start, file, equation, unit, u):
    panel = BudgetBuilder(preset=start)
    upload(panel, "rows", (FIXTURES / file).read_bytes(), file)
    panel.equation, panel.unit = equation, unit
    assert (panel.result.expanded, panel.assumed, panel.warnings) == (approx(2 * u, rel=1e-4), [], [])


@pytest.mark.parametrize(
    ("cells", "value", "u"),
    [
        ({"unit": "kg", "value": "500 g", "u": "4 mg, k = 2"}, 0.5, 2e-6),
        ({"unit": "kg", "value": "2", "u": "0.05 %"}, 2, 1e-3),
        ({"unit": "kg", "value": "2", "basis": "ppm of value", "u": "3 mg"}, 2, 3e-6),
        ({"unit": "kg", "value": "2", "basis": "± limit", "u": "±3 ppm"}, 2, 6e-6 / math.sqrt(3)),
        ({"unit": "°C", "value": "68 °F", "u": "0.09 °F"}, 20, 0.05),
        ({"unit": "K", "value": "293", "u": "0.05 °C"}, 293, 0.05),
        ({"unit": "Δ°F", "value": "1 K", "u": "10 mK"}, 1, 0.01),
        ({"unit": "%", "value": "50", "u": "2 %"}, 0.5, 0.02),
    ],
)
def test_a_cell_takes_a_unit(cells, value, u):
    result = own("x", cells).result
    assert (result.value, result.u) == approx((value, u))


@pytest.mark.parametrize(
    ("cells", "advice"),
    [
        ({"unit": "kg", "value": "5 mm"}, "The row is in kg"),
        ({"unit": "K", "value": "0.05 °C"}, "a temperature or a difference"),
        ({"unit": "psia", "value": "2 barg"}, "gauge"),
        ({"value": "5", "u": "2 mg"}, "The row has no unit"),
        ({"value": "5", "u": "±2"}, "coverage factor"),
    ],
)
def test_a_cell_that_cannot_be_used_says_what_to_do(cells, advice):
    assert advice in own("x", cells).error


@pytest.mark.parametrize(
    ("value", "ends"), [("68 °F", (59, 77)), ("293 K", (288, 298)), ("18 Δ°F", (9, 27)), ("1 K", (0.5, 1.5))]
)
def test_the_sweep_and_the_what_if_know_a_difference_from_a_level(value, ends):
    panel = own("x", {"value": value, "u": "0.01 K"}, unit=value.split()[1])
    panel.factor, panel.view = 3, "U against an input"
    curve, here = panel.document.case.items(panel.view)[0].series
    expanded = 0.06 * (1.8 if "F" in value else 1)
    assert (*curve.x[[0, -1]], here.x, here.y) == approx((*ends, float(value.split()[0]), expanded), rel=1e-4)
    assert list(curve.y) == approx([here.y] * 21)


def test_the_sweeps_ends_take_a_unit():
    panel = own("x", {"value": "68 °F", "u": "0.1"})
    panel.view = "U against an input"
    panel.enter("sweep_to", "30 °C")
    assert panel.sweep_to == approx(86)


def test_the_what_if_reaches_the_sweep_with_its_correlation():
    panel = own("a*b", {"value": "2", "u": "0.1"}, {"value": "3", "u": "0.2"})
    panel.correlations = {"first": ["a"], "second": ["b"], "r": [1]}
    panel.factor, panel.view = 4, "U against an input"
    curve = panel.document.case.items(panel.view)[0].series[0]
    assert list(curve.y) == approx(list(2 * (3 * 0.4 + curve.x * 0.2)), rel=1e-5)
