"""The area calibration, with a laboratory's own data. The files and their right values are in fixtures/tables."""

import io
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from pytest import approx

from pgnb import InputError, tables
from pgnb.laboratory import Balance, MassSet, PistonCylinder, Site
from pgnb_widgets import AreaCalibration, PressureCalculator
from pgnb_widgets._export import sheets as exports
from pgnb_widgets._model.content import Sheet
from tests.widgets.user import press, unfold, upload, words

FILES = Path(__file__).parents[1] / "fixtures" / "tables"
OWN, POINTS = "My own gauge", "Points and U(p)"
OIL = {"fluid": "oil", "oil_density": 912, "surface_tension": 0.031}
TYPED = {
    **{"mode": "gauge", "fluid": "oil", "oil_density": "0.912 g/cm3", "surface_tension": "0.031 N/m"},
    **{"gravity": "9.811852", "head": "4.2 cm", "reference_area": "4.90287", "reference_distortion": "0.79"},
    **{"reference_expansion": "9", "expansion": "22", "reference_temperature": "20"},
}


def load(panel, table, name):
    upload(panel, table, (FILES / name).read_bytes(), name)


def enter(panel, **texts):
    for name, text in texts.items():
        panel.enter(name, text)


def sheets(panel):
    return [item for item in panel.document.case.items(POINTS) if isinstance(item, Sheet)]


@pytest.fixture
def records():
    def pieces(name):
        return MassSet(name=name, pieces=tables.read(FILES / f"mass_set_{name}.csv", "mass_set"), u_mass_density=30)

    known = {"area": 4.90287e-6, "u_area": 5e-11, "distortion": 0.79e-12, "u_distortion": 0.05e-12, "area_dof": 12}
    known |= {"r_area_distortion": -0.4, "expansion": 9e-6, "u_expansion": 2e-7, "u_oil_density": 5}
    return {
        "reference_piston": PistonCylinder(name="Standard", reference_temperature=293.15, **known, **OIL),
        "reference_mass_set_record": pieces("certificate"),
        "piston_cylinder": PistonCylinder(name="Ours", serial="77", expansion=22e-6, reference_temperature=293.15),
        "mass_set_record": pieces("under_test"),
        "site": Site(name="Cellar", gravity=9.811852, u_gravity=2e-5),
    }


@pytest.fixture
def bench(records):
    panel = AreaCalibration(preset=OWN)
    for name, record in records.items():
        panel.document.shelf.put(record)
        setattr(panel, name, record)
    load(panel, "bench_sheet", "cross_float_bench_sheet.csv")
    assert panel.document.needs == ["mode", "head"]
    enter(panel, mode="gauge", head="42")
    return panel


def totals(preset=OWN):
    panel = AreaCalibration(preset=preset)
    load(panel, "cross_float_readings", "cross_float_trim.csv")
    enter(panel, **TYPED, conventional="yes", reference_mass_density="7920", mass_density="7800")
    return panel


def test_a_bench_sheet_from_records(bench, records):
    assert (bench.assumed, bench.result.area.n) == ([], approx(8.065113e-6, abs=6e-13))
    assert bench.result.distortion.n == approx(3.205e-12, abs=6e-16)
    assert "8.06511 ±" in words(bench)
    assert "simulated" not in bench.to_html().lower()
    reference = Balance(
        piston=records["reference_piston"], mass_set=records["reference_mass_set_record"], site=records["site"]
    )
    gauge = {"piston": records["piston_cylinder"], "mass_set": records["mass_set_record"]}
    scripted = reference.cross_float(dict(bench.bench_sheet), **gauge, head=0.042).fit()
    for outcome, name in zip(bench.document.case.outcomes(), ("area", "distortion"), strict=True):
        assert outcome.budget.expanded == approx(scripted.coefficient(name).expanded, rel=1e-9, abs=0)
    scope = {}
    exec(bench.to_python(), scope)
    assert scope["budget"].expanded == approx(bench.result.budget().expanded, rel=1e-6, abs=0)
    assert AreaCalibration.from_json(bench.to_json()).result.area.n == bench.result.area.n


def test_a_change_to_a_record_is_followed(bench, records):
    bench.document.shelf.put(replace(records["piston_cylinder"], reference_temperature=296.15))
    assert bench.result.area.n == approx(8.065646e-6, abs=6e-13)


def test_a_bench_sheet_without_records_finds_its_place():
    panel = AreaCalibration(preset=OWN, method="cross_float")
    load(panel, "cross_float_readings", "cross_float_bench_sheet.csv")
    load(panel, "reference_mass_set", "mass_set_certificate.csv")
    load(panel, "mass_set", "mass_set_under_test.csv")
    enter(panel, **TYPED | {"reference_temperature": "23"})
    assert "taken as stated at 23 °C" in words(panel)
    panel.reference_area_temperature = 293.15
    assert "taken as stated" not in words(panel)
    assert (panel.method, panel.result.area.n) == ("bench_sheet", approx(8.065646e-6, abs=6e-13))


def test_a_cross_float_loaded_over_an_example_lists_what_it_assumes():
    panel = AreaCalibration()
    load(panel, "cross_float_readings", "cross_float_trim.csv")
    assert {"head", "gravity", "reference_area", "fluid", "mass_density"} <= set(panel.assumed)
    assert not {"air_pressure", "air_temperature", "humidity", "gas", "outer_ratio"} & set(panel.assumed)
    panel.teaching_notes = True
    assert not [text for text in ("Lamé b₁", "Table 2", "335.8", "107 and 149") if text in panel.to_html()]
    enter(panel, piston_material=panel.piston_material, cylinder_material=panel.cylinder_material, outer_ratio="3")
    assert "Lamé b₁" in words(panel)


def test_total_loads_with_their_own_air():
    fit = totals().result
    assert (fit.area.n, fit.distortion.n) == (approx(8.06513e-6, abs=6e-12), approx(3.20e-12, abs=6e-15))


def test_each_point_of_a_gas_cross_float_by_hand():
    """Two kinds of mass, a second order, submerged volumes and thin air: its pressure is 798 hPa at this density."""
    rows = {"reference_mass": [1, 2, 4], "mass": [0.5, 1.0, 2.0], "air_density": [0.943] * 3}
    rows |= {"reference_temperature": [293.15] * 3, "temperature": [293.15] * 3}
    panel = AreaCalibration(preset=OWN, cross_float_readings=rows)
    enter(panel, mode="gauge", fluid="N2", gravity="9.79", head="1 m", reference_area="10 cm2", expansion="10")
    enter(panel, reference_distortion="0", reference_quadratic_distortion="9", reference_expansion="10")
    enter(panel, reference_area_temperature="20", reference_temperature="23", submerged_volume="2 cm3")
    enter(panel, conventional="no", reference_conventional="yes", reference_mass_density="2700", mass_density="7800")
    p = np.array([1, 2, 4]) * (1 - 1.2 / 8000) / (1 - 1.2 / 2700) * (1 - 0.943 / 2700) * 9.79 / 1e-3
    p /= 1 + 9e-18 * p**2
    excess = (p + 79_800) * 0.0280134 / (8.314463 * 293.15) - 0.943
    p += excess * 9.79
    force = (np.array([0.5, 1, 2]) * (1 - 0.943 / 7800) - 2e-6 * excess) * 9.79
    assert panel.result.areas == approx(force / p / (1 - 3e-5), rel=5e-7)


def test_the_unit_follows_the_file_until_one_is_chosen():
    pressures = np.array([1000, 2000, 3000, 4000, 5000])
    areas = 20 * (1 + 1e-8 * pressures + np.array([1, -2, 0, 2, -1]) * 1e-6)  # the scatter has no mean and no slope
    text = "".join(f"{p},{a:.9f}\n" for p, a in zip(pressures, areas, strict=True))
    panel = AreaCalibration(preset=OWN)
    upload(panel, "areas", f"p (psig),area (mm2)\n{text}".encode())
    enter(panel, u_reference="30 ppm, k = 2")
    assert (panel.pressure_unit, panel.error, panel.assumed) == ("psi", "", [])
    terms, points = sheets(panel)
    assert (terms.rows[1][1].value, terms.rows[1][3]) == (approx(0.01), "ppm/psi")
    slope = math.sqrt(10 / 3) / math.sqrt(1e7)
    assert terms.rows[1][2].value == approx(3.307 * slope, rel=1e-3)  # Student's t for 3 degrees of freedom
    assert [row[1].value for row in points.rows] == approx(pressures)
    assert [row[3].value for row in points.rows] == approx([1, -2, 0, 2, -1], abs=1e-4)
    assert "from 1000 psi to 5000 psi: U = " in panel.to_html()
    book = openpyxl.load_workbook(io.BytesIO(exports.xlsx(panel.document)))
    assert approx(0.01) in [cell.value for row in book["Result"] for cell in row]
    panel.earlier, panel.earlier_area, panel.earlier_expanded, panel.view = True, 20e-6, 4e-5, "Earlier certificate"
    assert "No earlier b₁ is given" in words(panel)
    panel.pressure_unit = "bar"
    load(panel, "areas", "areas_meganewton.csv")
    assert panel.pressure_unit == "bar"


def test_a_manometers_pressures_are_absolute():
    panel = AreaCalibration(preset=OWN)
    upload(panel, "manometer_readings", b"mass (kg),pressure (psig),temperature (K)\n1,5,293\n2,10,293\n3,15,293\n")
    assert (panel.manometer_readings.size, "absolute" in words(panel)) == (0, True)


def test_no_code_name_is_in_the_budget(bench):
    bench.view = "Uncertainty"
    unfold(bench, "budget")
    assert "reference_" not in words(bench)


def test_a_reference_with_a_modelled_b1_says_where_it_holds(bench, records):
    bench.reference_piston = replace(records["reference_piston"], id="other", secant_pressure=60e6)
    assert "modelled at 60 MPa, and holds only there" in words(bench)


def test_records_that_cannot_serve(bench, records):
    bench.piston_cylinder = records["reference_piston"]
    assert "both as the reference and as the gauge" in bench.error
    bench.piston_cylinder = replace(records["piston_cylinder"], id="other", fluid="N2")
    assert "differ in the fluid" in words(bench)
    bench.mass_set_record = MassSet(name="Tester", pieces={"name": ["A"], "marked_pressure": [1e5]})
    assert "marked only in pressure" in bench.error


def test_saving_updates_the_record_of_the_gauge(bench, records):
    fit = bench.result
    press(bench, "Save as a record")
    saved = bench.document.shelf.laboratory["Ours"]
    assert (saved.id, saved.serial, saved.simulated) == (records["piston_cylinder"].id, "77", False)
    assert (saved.area, saved.missing(), saved.oil_density) == (fit.area.n, (), 912)
    assert saved.r_area_distortion == fit.correlations["area", "distortion"]
    assert "“Ours” now has this result" in words(bench)
    assert bench.result.area.n == fit.area.n


def test_saving_passes_off_nothing_as_the_users_own(records):
    panel = totals("Simulated cross-float")
    press(panel, "Save as a record")
    assert "No record was saved" in words(panel)
    assert panel.document.shelf.laboratory.records == ()
    for name in panel.assumed:
        panel.document.keep(name)
    press(panel, "Save as a record")
    press(panel, "Save as a record")
    panel.preset = "Simulated areas of two gauges"
    panel.piston_cylinder = records["piston_cylinder"]
    press(panel, "Save as a record")
    assert [(record.name, record.simulated) for record in panel.document.shelf.laboratory.records] == [
        ("Gauge of cross_float_trim.csv", False),
        ("Gauge of cross_float_trim.csv (2)", False),
        ("Ours (simulated)", True),
    ]


def on_the_line(fit, row):
    """A row's pressure, had its area been the fitted one."""
    return fit.pressure[row] * fit.areas[row] / fit(fit.pressure[row])


def test_the_calculator_gives_a_rows_pressure():
    panel = totals()
    enter(panel, submerged_volume="300", oil_bulk_modulus="1.6 GPa")
    calculator, rows = panel.to_pressure_calculator(), panel.cross_float_readings
    assert {"mass", "temperature", "head"} <= set(calculator.assumed)
    assert not {"area", "gravity", "fluid", "oil_density", "mass_density", "u_mass"} & set(calculator.assumed)
    for row in (0, 5):
        calculator.mass, calculator.temperature, calculator.head = rows["mass"][row], rows["temperature"][row], 0
        assert calculator.result.pressure == approx(on_the_line(panel.result, row), rel=2e-8)


def test_the_calculator_gives_a_manometers_pressure():
    panel = AreaCalibration(preset="PG29 (Welch et al.), simulated readings", gravity=9.79, head=0.3)
    calculator, row = panel.to_pressure_calculator(), {name: x[0] for name, x in panel.manometer_readings.items()}
    calculator.mass, calculator.temperature, calculator.head = row["mass"], row["temperature"], panel.head
    calculator.residual_pressure = row["residual_pressure"]
    assert calculator.result.pressure == approx(on_the_line(panel.result, 0) + row["differential"], rel=5e-8)
    assert "simulated" in words(calculator)


def test_the_calculator_loads_the_bench_sheets_pieces(bench, records):
    other = PistonCylinder(name="Other", area=1e-4, distortion=0, piston_mass=1, piston_density=3000, fluid="N2")
    calculator = PressureCalculator(piston_cylinder=replace(other, submerged_volume=1e-6, expansion=5e-6))
    bench.to_pressure_calculator(calculator)
    assert (calculator.piston_cylinder, calculator.site) == (None, records["site"])
    calculator.load_from, calculator.head, calculator.temperature = "target", 0, bench.bench_sheet["temperature"][5]
    calculator.target = on_the_line(bench.result, 5)
    load = calculator.document.case.load
    pieces = 0.4999931 + 45.000108 + 2.000011 + 1.000006 + 0.500002 + 0.200001 + 0.1000004
    masses = dict(zip(bench.mass_set["name"], bench.mass_set["mass"], strict=True))
    assert sum(masses[name] for name in {*load.pieces, "Piston"}) + load.trim == approx(pieces + 0.057475, rel=2e-7)


def test_what_was_assumed_stays_assumed_in_the_calculator():
    panel = AreaCalibration()
    load(panel, "cross_float_readings", "cross_float_trim.csv")
    panel.expansion = 22e-6
    calculator = panel.to_pressure_calculator(PressureCalculator(gravity=9.83, submerged_volume=1e-7))
    assert {"gravity", "fluid", "mass_density", "reference_temperature"} <= set(calculator.assumed)
    assert (calculator.gravity, calculator.submerged_volume, "expansion" in calculator.assumed) == (9.8, None, False)
    assert "Height difference" in calculator.area_origin


def test_areas_alone_leave_the_rest_of_the_piston_assumed():
    panel = AreaCalibration(preset=OWN, areas={"pressure": [1e5, 2e5, 3e5], "area": [335.8e-6] * 3})
    calculator = panel.to_pressure_calculator(PressureCalculator(expansion=1e-5))
    assert {"expansion", "reference_temperature", "gravity"} <= set(calculator.assumed)
    assert "area" not in calculator.assumed
    with pytest.raises(InputError, match="no result"):
        AreaCalibration(preset=OWN).to_pressure_calculator()


def test_an_area_that_rests_on_an_example_is_warned_of_until_it_is_replaced():
    panel = AreaCalibration()
    load(panel, "cross_float_readings", "cross_float_trim.csv")
    calculator = panel.to_pressure_calculator()
    for name in calculator.assumed:
        calculator.document.keep(name)
    for retyped in ({}, {"expansion": "22"}, {"reference_temperature": "20", "distortion": "3"}):
        enter(calculator, **retyped)
        assert [text for text in calculator.warnings if "an example's values" in text and "Height difference" in text]
    assert "area and distortion were calibrated with an example" in calculator.to_html()
    enter(calculator, area="8.06511")
    assert "an example's values" not in words(calculator)
    for name in panel.assumed:
        panel.document.keep(name)
    assert "an example's values" not in words(panel.to_pressure_calculator())


@pytest.mark.parametrize(
    ("degree", "ppm", "u", "said"),
    [
        (0, lambda x: 40 * x, 5e-6, "a slope that a constant fit leaves out, by up to 40 ppm"),
        (1, lambda x: 40 * x**2, 5e-6, "a curvature that a linear fit leaves out, by up to 23 ppm"),  # 40 (1 − 5/12)
        (1, lambda x: 40 * x, 5e-6, ""),
        (0, lambda x: 4 * x, 50e-6, ""),
    ],
)
def test_a_term_that_the_fit_leaves_out_is_warned_of_if_it_matters(degree, ppm, u, said):
    x = np.linspace(-1, 1, 9)
    areas = {"pressure": 5e6 + 4e6 * x, "area": 1e-5 * (1 + 1e-6 * (ppm(x) + 0.01 * (-1) ** np.arange(9)))}
    panel = AreaCalibration(preset=OWN, areas=areas, u_reference=u)
    panel.degree = degree
    assert [said in text for text in panel.warnings if "The readings show" in text] == [True] * bool(said)


def test_saving_leaves_the_gauge_its_own_oil(bench, records):
    bench.document.shelf.put(replace(records["piston_cylinder"], oil_density=912.1, u_oil_density=1))
    assert "records differ" not in words(bench)
    bench.document.shelf.put(replace(records["piston_cylinder"], oil_density=860, u_oil_density=1))
    assert "differ in the oil density" in words(bench)
    press(bench, "Save as a record")
    saved = bench.document.shelf.laboratory["Ours"]
    assert (saved.oil_density, saved.u_oil_density, saved.surface_tension) == (860, 1, 0.031)


def test_endless_degrees_of_freedom_are_left_blank():
    areas = {"pressure": [1e6, 2e6, 3e6, 4e6], "area": 1e-5 * (1 + 1e-9 * np.array([1, -1, -1, 1]))}
    panel = AreaCalibration(preset=OWN, areas=areas, u_reference=1e-5)
    assert PistonCylinder.from_fit(panel.result).area_dof is None
    assert panel.to_pressure_calculator().area_dof == math.inf


@pytest.mark.parametrize(("side", "owner"), [("", "Gauge's"), ("reference_", "Reference's")])
def test_a_piston_that_is_nowhere_is_asked_for(bench, records, side, owner):
    record = records[f"{side}mass_set_record"]

    def first_is(name, always):
        names = [name, *record.pieces["name"][1:]]
        flags = [always] + [False] * (len(names) - 1)
        bench.document.shelf.put(replace(record, pieces={**record.pieces, "name": names, "always": flags}))

    sheet = dict(bench.bench_sheet)
    bench.bench_sheet = sheet | {f"{side}pieces": [text.replace("Piston", "") for text in sheet[f"{side}pieces"]]}
    first_is("Hanger", False)
    assert f"Give “{owner} piston mass”" in bench.error
    first_is("Hanger", True)
    assert f"only “Hanger” always on, and no piston is added. Give “{owner} piston mass”" in " ".join(bench.warnings)
    bench.enter(f"{side}piston_mass", "0")
    assert (bench.error, "no piston is added" in " ".join(bench.warnings)) == ("", False)


def test_the_report_says_which_balance_is_higher(bench):
    assert "Reference above the gauge" in bench.to_html()
    bench.enter("head", "-42")
    assert ("Reference below the gauge", "42 mm") in bench.document.case.headline.figures


def test_the_budget_gives_no_input_a_value_of_zero(bench):
    values = {row[0]: row[1] for row in bench.document.case.budget_sheets()[0].rows}
    assert float(values.pop("scatter of the points")) == approx(8.065113, abs=1e-6)
    assert set(values.values()) == {""}


@pytest.mark.parametrize(
    ("name", "method"), [("cross_float_trim.csv", "cross_float"), ("cross_float_bench_sheet.csv", "bench_sheet")]
)
def test_a_cross_float_given_as_a_manometers_readings_finds_its_place(name, method):
    panel = AreaCalibration()
    load(panel, "manometer_readings", name)
    assert (panel.method, panel.manometer_readings.is_simulated) == (method, True)
