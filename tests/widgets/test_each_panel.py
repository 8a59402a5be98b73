from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from pgnb import InputError, gum, published, tables
from pgnb_widgets import (
    AreaCalibration,
    BudgetBuilder,
    Exercise,
    FPGBudget,
    GapCalculator,
    HWFitter,
    PressureCalculator,
    RGDExplorer,
    Workbench,
)
from pgnb_widgets._ui.monte_carlo import describe
from tests.widgets.user import (
    check_by_monte_carlo,
    edit,
    entry,
    page,
    part,
    press,
    say,
    slider,
    upload,
)

FIXTURES = Path(__file__).parents[1] / "fixtures" / "tables"


def test_gap_presets():
    panel, gaps = GapCalculator(), []
    for panel.preset in panel.document.examples:  # noqa: B020
        gaps.append(panel.result.gap * 1e9)
    assert gaps == approx([1488.5, 1444.5, 747.1, 936.2, 348.7, 326.2], abs=0.05)


@pytest.mark.parametrize(
    ("make", "name", "value", "message"),
    [
        (RGDExplorer, "cylinder_radius", 10e-3, "smaller than its piston"),
        (RGDExplorer, "cylinder_taper", 7e-6, "touch at position 0 mm"),
        (GapCalculator, "stray", 2e-8, "stray capacitance"),
        (
            HWFitter,
            "fall_rates",
            {name: values[:12] for name, values in published.table("jain_1").items()},
            "70 kPa has one point",
        ),
        (
            HWFitter,
            "fall_rates",
            {"pressure": [4e4] * 3, "control_pressure": [1e5, 2e5, 3e5], "fall_rate": [1e-8, 2e-8, 3e-8]},
            "rise with control",
        ),
        (BudgetBuilder, "equation", "9**9**9", "too large"),
    ],
)
def test_bad_input_and_recovery(make, name, value, message):
    panel = make()
    good = getattr(panel, name)
    setattr(panel, name, value)
    assert message in panel.error
    setattr(panel, name, good)
    assert (panel.error, panel.result is None) == ("", False)
    assert message in make(**{name: value}).error


def test_a_field_takes_commas_units_and_values_beyond_its_slider():
    panel = RGDExplorer()
    entry(panel, "cylinder_radius").value = "10,338"
    assert panel.result.area * 1e4 == approx(3.356777, abs=5e-7)
    entry(panel, "pressure").value = "2 psi"
    assert panel.pressure == approx(13789.5146)
    with panel.hold_trait_notifications():
        panel.piston_radius, panel.cylinder_radius = 0.025, 0.0250012345
    slider(panel, "cylinder_radius").value += 1
    assert panel.cylinder_radius == approx(0.02500124, abs=1e-12)


def test_the_radius_for_the_target_area():
    assert "10.337993 mm" in RGDExplorer().screen._answer.value  # 335.6775 mm² ÷ (π × 10.33561 mm)
    shaped = RGDExplorer(preset="Example: widening gap")
    shaped.cylinder_radius = shaped.document.case.needed
    assert shaped.result.area / shaped.target_area == approx(1, abs=1e-8)


def test_a_profile_file():
    panel = RGDExplorer()
    upload(panel, "profile", (FIXTURES / "profile_diameters.txt").read_bytes())
    assert panel.result.area * 1e6 == approx(335.6265759, rel=1e-8)
    assert "simulated" not in panel.screen._answer.value


def test_a_long_profile_is_thinned_in_plots_only():
    x = np.linspace(0, 0.04, 20_000)
    panel = RGDExplorer(
        profile={"position": x, "piston_radius": x * 0 + 10.33561e-3, "cylinder_radius": 10.33611e-3 + x / 4e4},
        view="In the gap",
    )
    assert panel.result.area * 1e6 == approx(335.6277257, rel=1e-8)
    assert max(len(mark.x) for mark in part(panel, "figure 1")._figure.marks) <= 1002


def test_clicking_a_point_excludes_and_restores_it():
    panel = HWFitter()
    figure, before = part(panel, "figure 1"), panel.result.closing_pressures[0].n

    def click(label):
        mark = next(mark for mark in figure._figure.marks if figure._drawn[mark.model_id].label == label)
        figure._clicked(mark, {"data": {"index": 0}})

    click("40 kPa")
    rows = published.table("jain_1")
    assert panel.result.closing_pressures[0].n == approx(
        np.polyfit(np.cbrt(rows["fall_rate"][1:11]), rows["control_pressure"][1:11], 1)[1]
    )
    assert not HWFitter.from_json(panel.to_json()).fall_rates["used"][0]
    click("excluded")
    assert panel.result.closing_pressures[0].n == before


def test_a_failed_load_keeps_the_data_and_can_be_put_right_in_the_panel():
    panel = AreaCalibration()
    before = panel.result
    importer = upload(panel, "areas", b"Y X\n8.0 1\n8.1 2\n8.2 3\n8.3 4\n")
    assert "No column was found" in importer._status.value
    assert panel.result is before
    for change in (("role", 1, "pressure"), ("role", 0, "area"), ("unit", 1, "MPa")):
        say(importer, *change)
    assert "no unit is stated" in importer._status.value
    say(importer, "unit", 0, "mm2")
    assert panel.result.area.n == approx(7.9e-6)
    importer.upload._handle_custom_msg({"name": "big.csv", "size": 3e7, "start": 0}, [])
    assert "the limit is 20 MB" in importer._status.value


def test_editing_rows():
    panel = GapCalculator()
    edit(panel, "readings", row=0, column="stray", text="1,5")
    assert panel.readings["stray"][0] == 1.5e-12
    edit(panel, "readings", add=True)
    assert "row 3, pressure: A number is needed" in panel.error
    edit(panel, "readings", row=2, column="pressure", text="x")
    edit(panel, "readings", remove=0)
    assert part(panel, "editor readings").page["rows"][1][:2] == ["x", ""]
    for column, text in {"pressure": "3 bar", "capacitance": "16400", "stray": "127"}.items():
        edit(panel, "readings", row=1, column=column, text=text)
    assert (panel.error, list(panel.readings["pressure"])) == ("", [161.8e3, 3e5])


def test_fpg_rows_can_be_edited_and_switched_off():
    panel = FPGBudget(mode="gauge")
    row = list(panel.theoretical_gauge_rows["name"]).index("Manometer resolution")
    edit(panel, "theoretical_gauge_rows", row=row, column="used", text="no")
    assert panel.result.statement.a == approx(0.0076, abs=5e-5)
    for column, text in {
        "used": "yes",
        "u": "4,62",
        "unit": "mPa",
        "dof": "5",
        "distribution": "triangular",
    }.items():
        edit(panel, "theoretical_gauge_rows", row=row, column=column, text=text)
    assert panel.result.statement.a == approx(0.0120, abs=5e-5)
    assert panel.result.budget["Manometer resolution"].input.dof == 5
    panel.pressure = 5
    assert "advise caution" in panel.screen._banner.value


def test_fpg_readings_feed_the_comparison_budget():
    panel = FPGBudget(mode="gauge")
    upload(panel, "gauge_readings", b"FPG (Pa),UIM (Pa)\n100.1,100\n100.1,100\n1003.01,1000\n1002.99,1000\n")
    factor = panel.result.budget["Mean calibration factor"].input
    assert (factor.value, factor.u, factor.dof) == approx((1.002, 0.001, 1))


def test_builder_presets():
    panel = BudgetBuilder(preset="GUM H.1: a gauge block")
    assert (panel.result.value * 1e9, panel.result.u * 1e9, panel.result.dof) == approx(
        (50000838, 31.66, 16.75), abs=0.005
    )
    panel.preset = "First order fails: a tilted piston"
    assert "First order hides" in panel.screen._banner.value
    assert "First order fails" in check_by_monte_carlo(panel, "adaptive")._text.value


def test_inputs_survive_an_edit_of_the_equation():
    panel = BudgetBuilder()
    equation, before = panel.equation, panel.result.u
    panel.equation = "p = m*g/Ao"
    assert "row 3 (Ao), value: A number is needed" in panel.error
    panel.equation = "p = m*g/S"
    edit(panel, "rows", row=2, column="basis", text="readings")
    edit(panel, "rows", row=2, column="numbers", text="1; 3")
    assert ("Ao" in panel.rows["name"], panel.result.value) == (False, approx(49))
    panel.equation = "F = m g"
    assert "m ▶g" in panel.error
    panel.equation = equation
    assert panel.result.u == approx(before)


@pytest.mark.parametrize(
    ("equation", "unit", "warning"),
    [
        ("m*g/A0", "psi", ""),
        ("abs(-sqrt(A0))^3*(1 + α*(t - 20))", "cm3", ""),
        ("m*g", "kPa", "gives N, but the result is shown in kPa"),
        ("m + h", "kg", "the term with m and the term with h differ"),
        ("exp(h)", "", "the term with h has a unit"),
    ],
)
def test_units_are_checked(equation, unit, warning):
    found = " ".join(BudgetBuilder(equation=equation, unit=unit).warnings)
    assert warning in found if warning else not found


def test_a_load_leaves_no_certificate_of_the_preset_and_can_be_undone():
    panel = AreaCalibration()
    before = panel.to_json()
    upload(panel, "areas", b"p (MPa),area (mm2)\n1,8\n2,8.1\n3,8.3\n", "my_own_gauge.csv")
    assert "Eₙ is" not in panel.to_html()
    assert "my_own_gauge.csv" in part(panel, "importer areas")._status.value
    press(panel, "Undo")
    assert panel.to_json() == before


def test_saving_keeps_correlation():
    rows = {"name": ["a", "b"], "value": [2, 1], "u": [0.1, 0.1]}
    panel = BudgetBuilder(
        equation="a - b", rows=rows, correlations={"first": ["a"], "second": ["b"], "r": [1]}, unit=""
    )
    assert BudgetBuilder.from_json(panel.to_json()).result.u == 0


def test_the_pressure_calculator_loads_for_a_target():
    panel = PressureCalculator(
        load_from="target", target=123_456.0, mass_set=tables.read(FIXTURES / "mass_set_symbol_font.xlsx", "mass_set")
    )
    assert "above the" in panel.error
    panel.target = 50_000.0
    assert panel.result.pressure == approx(50_000, abs=0.015)
    assert panel.result.budget["mass"].input.u == approx(2.3e-7 + 2e-6 * (0.2 + panel.document.case.load.trim))


@pytest.mark.parametrize("degree", [0, 1, 2])
def test_the_hand_over_keeps_the_uncertainty_of_the_area(degree):
    bench = Workbench("calibration")
    source = bench.show("calibration")
    source.preset, source.degree = "Simulated areas of two gauges", degree
    press(source, "Use in the pressure calculator")
    target = bench.show("pressure")
    result = target.result
    area = source.result.budget(result.pressure)
    inputs = ("area", "distortion", "quadratic_distortion")
    variance = sum(result.budget[name].contribution ** 2 for name in inputs) + sum(result.budget.covariances.values())
    assert variance**0.5 / result.pressure == approx(area.u / area.value, rel=1e-4)
    assert "simulated" in target.screen._answer.value


def test_the_workbench_builds_a_panel_when_it_is_first_opened(monkeypatch):
    monkeypatch.setenv("QUERY_STRING", "panel=rgd")
    bench = Workbench()
    assert list(bench._panels) == ["rgd"]
    assert bench.show("gap") is bench.show("gap")
    monkeypatch.setenv("QUERY_STRING", "panel=<b>")
    assert "no panel “&lt;b&gt;”" in page(Workbench())


@pytest.mark.parametrize(
    ("text", "feedback"),
    [
        ("1,49 µm", "Right"),
        ("1488 nm", "Right"),
        ("1488", "Add the unit"),
        ("744 nm", "radius"),
        ("1488 µm", "prefix"),
        ("-1488 nm", "sign"),
        ("1530 nm", "too high"),
        ("9 nm", "too low"),
        ("3 kg", "cannot be converted"),
        ("?", "not a number"),
    ],
)
def test_exercise(text, feedback):
    exercise = Exercise(
        "h?", answer=1488.5, unit="nm", hint="", solution="{}", slips={"That is the radius.": 744}, tolerance=0.01
    )
    assert exercise.check(text) == (feedback == "Right")
    assert feedback in exercise.feedback


def test_an_exercise_refuses_a_slip_that_would_pass():
    with pytest.raises(InputError, match="would pass"):
        Exercise("?", answer=1, unit="", hint="", solution="", slips={"same": 1.001})


@pytest.mark.parametrize(("trials", "words"), [(20_000, "20 000"), (1_250_000, "1 250 000")])
def test_monte_carlo_groups_the_trials_with_spaces(trials, words):
    outcome = GapCalculator().document.case.headline.outcome
    run = gum.monte_carlo(lambda x: x, {"x": gum.Input(outcome.budget.value, 1e-9)}, trials=trials, keep_draws=True)
    assert f"from {words} trials" in describe(outcome, run)[1].title


@pytest.mark.parametrize(("kind", "view"), [(FPGBudget, "Contributions"), (AreaCalibration, "Uncertainty")])
def test_a_marker_at_the_end_of_a_sweep_is_inside_the_axis(kind, view):
    figure = part(kind(view=view), "figure 0")
    (x,) = figure._pool["scatter", 0].x
    scale = figure._scales["x"]
    assert min(x - scale.min, scale.max - x) > 0.02 * (scale.max - scale.min)
