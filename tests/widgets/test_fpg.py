"""The force-balanced gauge, with a made-up gauge of 10 kPa."""

import math

import pytest
from pytest import approx

from pgnb import RangeWarning, fpg, laboratory
from pgnb_widgets import FPGBudget
from tests.widgets.user import click, upload, words

THEORY = """name,value,u,unit,part,role
Weight,500,1,g,proportional,calibration mass
g,9.81,0,m/s2,proportional,gravity
Area,5,0.005,cm2,proportional,area
Zero,0,40,mPa,constant,pressure
"""
DENSITIES = "Gas,1.2,0,kg/m3,proportional,lubricant density\nSteel,7800,0,kg/m3,proportional,mass density\n"
READINGS = "FPG ({0}),Reference ({0})\n100.1,100\n100.1,100\n1003.01,1000\n1002.99,1000\n"


def own(rows=THEORY):
    panel = FPGBudget(preset="My own gauge")
    assert panel.document.needs == ["theoretical_absolute_rows", "full_scale"]
    upload(panel, "theoretical_absolute_rows", rows.encode())
    panel.enter("full_scale", "100 mbar")
    return panel


def curves(panel):
    return [one.label for one in panel.document.case.items("Contributions")[0].series if one.label.startswith("by")]


def test_a_budget_of_ones_own():
    panel = own()
    assert (panel.result.budget.value, panel.result.budget.u) == approx((1e4, math.hypot(20, 10, 0.04)))
    assert (panel.assumed, panel.warnings, curves(panel)) == ([], [], ["by theory"])
    panel.teaching_notes = True
    assert not any(text in panel.to_html() for text in ("7790000", "980", "8000", "Published against"))


def test_counts_wait_for_all_that_they_need():
    panel = own()
    panel.view, panel.counts, panel.calibration_counts = "Counts to pressure", 2e6, 5e6
    assert "no row for the lubricant density or the mass density" in words(panel)
    upload(panel, "theoretical_absolute_rows", (THEORY + DENSITIES).encode())
    assert f"{0.2 * 9.81 * (1 - 1.2 / 7800) / 5e-4:.3f}" in words(panel)


def test_a_typed_row_keeps_its_unit_with_either_sensitivities():
    panel = FPGBudget(preset="My own gauge", full_scale=1e4)
    panel.document.add_row("theoretical_absolute_rows")
    panel.enter("theoretical_absolute_rows/0/name", "Drift")
    panel.enter("theoretical_absolute_rows/0/u", "8 mPa, k = 2")
    for panel.sensitivities in ("model", "stated"):
        assert panel.result.budget.u == approx(0.004)


def test_own_readings_list_the_papers_rows_that_count():
    panel = FPGBudget()
    upload(panel, "gauge_readings", READINGS.format("Pa").encode())
    panel.view = "Contributions"
    assert (panel.assumed, curves(panel)) == (["comparison_gauge_rows", "full_scale"], ["by comparison"])
    assert "gauge mode: 4 of 6 rows: Vijayakumar" in words(panel)
    panel.enter("comparison_gauge_rows/1/u", "1 mPa")
    assert list(panel.document.assumed_rows("comparison_gauge_rows")) == [2, 4, 5]
    click(panel, "keep")
    assert panel.assumed == []
    (points,) = [item for item in panel.document.case.reported() if getattr(item, "title", "") == "Each point"]
    assert [row[1].value for row in points.rows] == approx([1000, 3000])
    panel.mode, panel.type_a_from, panel.view = "absolute", "table", "Readings"
    assert "Load your readings in absolute mode" in words(panel)


@pytest.mark.parametrize(("table", "unit"), [("absolute_readings", "Pa g"), ("gauge_readings", "Pa abs")])
def test_gauge_and_absolute_readings_never_pass_for_each_other(table, unit):
    panel = FPGBudget()
    upload(panel, table, READINGS.format(unit).encode())
    assert "the file's pressures are" in panel.error


def test_a_record_gives_the_area():
    record = laboratory.PistonCylinder(name="A", area=5e-4)
    rows = {"name": ["Standard"], "u": [0.1], "role": ["pressure"]}
    panel = FPGBudget(preset="My own gauge", method="area", area_rows=rows, full_scale=1e4, piston_cylinder=record)
    assert (panel.result.budget.value, panel.result.budget.u) == approx((5e-4, 5e-9))


def test_the_model_says_what_it_takes_for_a_missing_row():
    with pytest.warns(RangeWarning, match="no row for the temperature rise, so 0"):
        fpg.evaluate({"name": ["α"], "value": [5e-6], "u": [1e-6], "role": ["piston expansion"]})


def test_the_papers_sensitivities_are_questioned_at_another_full_scale():
    panel = FPGBudget(method="comparison", full_scale=5e3, pressure=5e3)
    assert "model's sensitivities give" in " ".join(panel.warnings)
    panel.sensitivities = "model"
    assert panel.warnings == []


def compared(rows):
    panel = FPGBudget(preset="My own gauge", full_scale=1e3, area=5e-4)
    upload(panel, "gauge_readings", READINGS.format("Pa").encode())
    upload(panel, "comparison_gauge_rows", f"name,u,unit,sensitivity\n{rows}".encode())
    return panel


def test_readings_add_the_type_a_rows_that_a_budget_lacks():
    """The factors are 1.001 and 1.003, and the two readings at 1 kPa are 0.02 Pa apart."""
    panel = compared("Standard,800,mPa,0.001")
    for panel.sensitivities in ("model", "stated"):
        assert panel.result.budget.u == approx(math.hypot(0.8, 1, 0.01), rel=3e-3)
    assert (panel.assumed, panel.warnings) == ([], [])
    assert "role is 'repeatability'" in compared("Repeatability,0.1,Pa,1").error


@pytest.mark.parametrize("pressure", [20, 1500])
def test_a_pressure_outside_the_readings_is_told(pressure):
    panel = compared("Standard,0.8,Pa,1")
    panel.pressure = pressure
    assert "outside the points that were compared, from 100 Pa to 1000 Pa" in " ".join(panel.warnings)


def test_the_papers_u_stays_assumed_beside_ones_own_value():
    panel = FPGBudget(full_scale=1e4)
    row = list(panel.theoretical_absolute_rows["role"]).index("gravity")
    panel.enter(f"theoretical_absolute_rows/{row}/value", "9.81234")
    assert panel.document.now.borrowed("theoretical_absolute_rows")[row] == ["u"]


def test_the_report_leaves_out_the_rows_that_readings_replace():
    panel = FPGBudget()
    upload(panel, "absolute_readings", READINGS.format("Pa").encode())
    assert not any(text in panel.to_html() for text in ("0.0228", "1.000015"))
    panel.type_a_from = "table"
    assert all(text in panel.to_html() for text in ("0.0228", "1.000015"))


def test_a_report_may_have_no_row_but_the_readings():
    panel = compared("Standard,0.8,Pa,1")
    panel.comparison_gauge_rows = {"name": ["Scatter"], "u": [7.654], "role": ["repeatability"]}
    assert "7.654" not in panel.to_html()
