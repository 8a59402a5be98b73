"""The pressure calculator, from a blank start with made-up balances."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

from pgnb.laboratory import MassSet, PistonCylinder, Site
from pgnb_widgets import PressureCalculator
from pgnb_widgets._model.content import Sheet
from tests import two_balances as two
from tests.widgets.user import edit, slide, upload, widgets, words

TABLES = Path(__file__).parents[1] / "fixtures" / "tables"
PSI, AIR = 6894.757293168, 1.199314  # the air is CIPM-2007's at 20 °C, 1013.25 hPa and 50 %
ROOM = {"temperature": "20", "head": "0", "air_pressure": "1013.25", "air_temperature": "68 °F", "humidity": "50"}
OIL = {"fluid": "oil", "oil_density": "0.912 g/cm3", "expansion": "9", "gravity": "9.811852"}
GAUGE = {"mode": "gauge", "area": "4.90287", "distortion": "0.79", "reference_temperature": "20"}
GAUGE |= {"surface_tension": "31"}
PISTON = PistonCylinder(name="Ours", **two.REFERENCE, u_area=5e-11)
SET = MassSet(name="Box", pieces=two.REFERENCE_SET, conventional=True)
SITE = Site(gravity=two.GRAVITY, u_gravity=1e-5, air_pressure=101325, air_temperature=293.15, humidity=0.5)
TESTER = b"Weight,Pressure (psi)\nCarrier,10\nA,500\nB,200\nC,200\nD,90\n"


def own(*groups, **entries):
    panel = PressureCalculator(preset="My own gauge")
    for name, text in [item for group in (*groups, entries) for item in group.items()]:
        panel.enter(name, text)
    return panel


def load(panel, name):
    upload(panel, "mass_set", (TABLES / f"{name}.csv").read_bytes(), f"{name}.csv")
    return panel


def expected(*names, more=(), area=4.90287e-6):
    table = two.REFERENCE_SET
    rows = [table["name"].index(name) for name in names]
    pieces = [(table["mass"][row], table["density"][row], True) for row in rows] + list(more)
    force = sum(two.weight(mass, density, AIR, two.GRAVITY, kind) for mass, density, kind in pieces)
    return approx(two.pressure(force, area, 1, 0.79e-12), rel=2e-9)


def tick(panel, row, on):
    edit(panel, "mass_set", row=row, column="used", text="yes" if on else "no")


def sheet(panel):
    panel.view = "Loading table"
    found = next(item for item in panel.document.case.items(panel.view) if isinstance(item, Sheet))
    return [dict(zip(found.header, row, strict=True)) for row in found.rows]


def scripted(panel):
    exec(panel.to_python(), scope := {})
    return scope["result"]


@pytest.fixture
def certified():
    return load(own(ROOM, OIL, GAUGE), "mass_set_certificate")


@pytest.fixture
def recorded():
    panel = own(temperature="20", head="0", mode="gauge")
    for name, record in {"piston_cylinder": PISTON, "mass_set_record": SET, "site": SITE}.items():
        panel.document.shelf.put(record)
        setattr(panel, name, record)
    return panel


def test_a_certificate_needs_no_more_than_it_states(certified):
    certified.enter("pieces", "Piston")
    assert (certified.error, certified.assumed) == ("", [])
    assert certified.result.pressure == approx(2.000989e6, abs=0.5)
    certified.enter("pieces", "5-1, 2-2")
    certified.enter("trim", "250 mg")
    assert "Piston, Bell, 5-1, 2-2" in words(certified)
    assert certified.result.pressure == expected("Piston", "Bell", "5-1", "2-2", more=[(250e-6, 8000, True)])
    assert scripted(certified).budget.u == approx(certified.result.budget.u)
    assert PressureCalculator.from_json(certified.to_json()).result.pressure == certified.result.pressure
    assert [word for word in ("simulated", "PG28", "mass_density") if word in certified.to_html()] == []


def test_the_report_lists_the_load_and_its_corrections_in_the_working_unit(certified):
    for name, text in {"pieces": "1-1 5-1", "target_unit": "bar", "head": "1 m", "targets": "100"}.items():
        certified.enter(name, text)
    stack, corrections, table = (item for item in certified.document.case.reported() if isinstance(item, Sheet))
    assert [row[0] for row in stack.rows] == ["Piston", "Bell", "5-1", "1-1"]
    assert corrections.rows[-1][1].value == approx((912 - AIR) * two.GRAVITY / 1e5)
    assert (corrections.header[1], table.header[1]) == ("size (bar)", "target (bar)")


def test_ticks_and_names_follow_each_other(certified):
    certified.enter("pieces", "5-2")
    assert list(certified.mass_set["name"][certified.mass_set.used]) == ["Piston", "Bell", "5-2"]
    tick(certified, 10, True)
    tick(certified, 1, False)
    assert (certified.pieces, certified.result.pressure) == ("5-2 + 1-1", expected("Piston", "Bell", "5-2", "1-1"))
    certified.enter("pieces", "5-2 + 7")
    assert (certified.pieces, "no piece “7”" in certified.error) == ("5-2 + 7", True)


def test_a_ticked_load_does_not_limit_the_targets(certified):
    certified.enter("pieces", "1-1")
    certified.enter("targets", "50 MPa")
    assert sheet(certified)[0]["gives (kPa)"].value == approx(50e3, abs=1e-3)
    certified.enter("target", "50 MPa")
    certified.load_from = "target"
    assert certified.result.pressure == approx(50e6, abs=1)
    certified.load_from = "pieces"
    assert certified.result.pressure == expected("Piston", "Bell", "1-1")


def test_pieces_of_one_name_can_be_ticked():
    panel = own(ROOM, OIL, GAUGE, conventional="no", mass_density="7800")
    panel.mass_set = {"name": ["Piston", "2 kg", "2 kg"], "mass": [1, 2.001, 2.002]}
    tick(panel, 1, False)
    assert panel.result.pressure == expected(more=[(3.002, 7800, False)])


def test_the_examples_piston_is_never_added_in_silence():
    panel = load(PressureCalculator(), "mass_set_certificate")
    assert panel.result.mass == approx(sum(two.REFERENCE_SET["mass"]))
    assert {"area", "gravity"} <= set(panel.assumed)
    assert not {"piston_mass", "piston_density", "mass", "conventional", "mass_density"} & set(panel.assumed)
    load(panel, "mass_set_true_mass")
    assert (panel.result.mass, panel.result.corrections["true mass"]) == (approx(3.200003), 0)
    assert "piston_mass" in panel.assumed
    assert "the example's 0.2 kg is added" in words(panel)
    assert load(own(ROOM, OIL, GAUGE), "mass_set_true_mass").document.needs == ["piston_mass"]


def test_a_piston_among_the_ticked_pieces_may_have_any_name():
    table = {"name": ["P1", "A"], "mass": [0.5, 2.0], "used": [True, False]}
    assert PressureCalculator(load_from="pieces", mass_set=table, piston_mass=0).result.mass == 0.5


def test_records_are_followed_and_keep_their_ticks(recorded):
    assert (recorded.error, recorded.assumed, "simulated" in words(recorded)) == ("", [], False)
    for row in range(3, 11):
        tick(recorded, row, False)
    assert recorded.result.pressure == expected("Piston", "Bell", "5-1")
    assert (recorded.result.budget["area"].input.u, recorded.u_gravity) == approx((5e-11, 1e-5 / two.GRAVITY))
    table = {"name": ["New", "5-1", "Piston"], "mass": [3, 5.001, 0.3], "density": [7900] * 3}
    recorded.document.shelf.put(replace(SET, pieces=table))
    recorded.document.shelf.put(replace(PISTON, area=5e-6))
    assert recorded.result.pressure == expected(more=[(5.301, 7900, True)], area=5e-6)
    recorded.document.shelf.put(replace(SET, pieces={"name": ["Piston"], "mass": [0.3], "density": [7900]}))
    assert "no piece “5-1”" in recorded.error


def test_a_records_own_piston_and_submerged_volume(recorded):
    more = {"piston_mass": 0.4, "u_piston_mass": 3e-6, "piston_density": 2700, "conventional": False}
    recorded.piston_cylinder = replace(PISTON, id="other", submerged_volume=2e-7, simulated=True, **more)
    recorded.mass_set_record = replace(SET, id="bare", pieces={"name": ["A"], "mass": [2]}, mass_density=7900)
    force = two.weight(0.4, 2700, AIR, two.GRAVITY, False) + two.weight(2, 7900, AIR, two.GRAVITY)
    force -= 2e-7 * (912 - AIR) * two.GRAVITY
    assert recorded.result.pressure == approx(two.pressure(force, 4.90287e-6, 1, 0.79e-12), rel=2e-9)
    assert recorded.result.budget["mass"].input.u == approx(3e-6)
    assert "simulated data" in words(recorded)


def test_a_script_passes_records():
    site = replace(SITE, gravity=None, u_gravity=None, latitude=0, altitude=0)
    records = {"piston_cylinder": PISTON, "mass_set_record": SET, "site": site}
    panel = PressureCalculator(preset="My own gauge", **records, pieces="4-1", temperature=293.15, head=0, mode="gauge")
    gravity = panel.result.budget["gravity"].input
    assert (panel.result.mass, gravity.value, gravity.u) == approx((5.000007, 9.780318, 9.780318 * 50e-6))


def test_the_nearest_load_in_psi():
    panel = own(ROOM, OIL, GAUGE, area="0.0125 in²", gravity="9.80665", piston_mass="0.003", piston_density="7900")
    load(panel, "mass_set_marked_in_psi")
    entries = {"conventional": "no", "mass_density": "7900", "u_area": "100 ppm, k = 2", "target": "600"}
    for name, text in {
        **entries,
        "load_from": "target",
        "strategy": "nearest",
        "targets": "600; 100 bar; 9000",
    }.items():
        panel.enter(name, text)
    force = two.weight((6.25098 + 1.25019) * 0.45359237 + 0.003, 7900, AIR, 9.80665, False)
    wanted = two.pressure(force, 0.0125 * 0.0254**2, 1, 0.79e-12) / PSI
    assert f"p = ({wanted:.3f} ± 0.060) psi" in words(panel)
    first, second, third = sheet(panel)
    assert (first["pieces, in stacking order"], first["marked (psi)"]) == ("3, 6", "600")
    assert (first["gives (psi)"].value, first["U (psi)"].value) == approx((wanted, wanted * 1e-4), rel=1e-3)
    assert second["target (psi)"].value == approx(1e7 / PSI)
    assert "The target, 9000 psi, is above" in third["pieces, in stacking order"]
    assert all("Pa" not in numbers.replace("ppm/MPa", "") for _, numbers in panel.document.case.equations())
    panel.enter("target", "9000")
    assert "The target, 9000 psi, is above" in panel.error


def test_the_stacking_order_is_kept(certified):
    certified.mass_set = {"name": ["Piston", "A", "B"], "mass": [1, 5, 2], "density": [8000] * 3, "order": [1, 3, 2]}
    certified.enter("conventional", "yes")
    assert "Piston, B, A" in words(certified)


@pytest.mark.parametrize(("mode", "right", "wrong"), [("gauge", "psig", "psia"), ("absolute", "bara", "barg")])
def test_targets_know_gauge_from_absolute(mode, right, wrong):
    panel = PressureCalculator(mode=mode, load_from="target", targets=f"2 {right}")
    assert sheet(panel)[0]["target (kPa)"].value == approx({"psig": 2e-3 * PSI, "bara": 200}[right])
    panel.targets = f"2 {right}; 3 {wrong}"
    assert f"“3 {wrong}”" in words(panel)
    panel.enter("target", f"3 {wrong}")
    assert (panel.result, f"“3 {wrong}”" in panel.error) == (None, True)


def test_weights_marked_only_in_pressure():
    panel = own(ROOM, OIL, temperature="25", head="100", mass_density="7900")
    upload(panel, "mass_set", TESTER)
    marks = {"gravity": "9.80665", "temperature": "23", "air_density": "1.2", "accuracy": "0.015"}
    assert panel.document.needs == [f"marked_{name}" for name in marks]
    for name, text in marks.items():
        panel.enter(f"marked_{name}", text)
    panel.enter("pieces", "A + D")
    factor = two.GRAVITY / 9.80665 * (7900 - AIR) / (7900 - 1.2) / (1 + 9e-6 * 2)
    wanted = 600 * PSI * factor + (912 - AIR) * two.GRAVITY * 0.1
    assert (panel.result.pressure, scripted(panel).pressure) == approx((wanted, wanted), rel=1e-9)
    assert f"p = ({wanted / PSI:.2f} ± 0.10) psi" in words(panel)  # 2 × 0.015 % of 600 psi/√3
    panel.enter("targets", "900")
    assert sheet(panel)[0]["pieces, in stacking order"] == "A, B, C"
    assert "Markings" in panel.to_html()
    record = MassSet(pieces=dict(panel.marked_weights), marked_gravity=9.8)
    assert PressureCalculator(mass_set_record=record).document.needs[0] == "marked_temperature"


def handed_over(origin, label="run.csv"):
    panel = PressureCalculator()
    values = {"r_area_distortion": -0.8, "area": 8e-6, "distortion": 3e-12, "u_area": 1e-5, "area_dof": 7}
    for _ in range(2):
        with panel.document.batch():
            for name, value in (values | {"area_origin": label}).items():
                panel.document.set(name, value, origin)
        values["area"] = 8.1e-6
    assert (f"from {label}" in words(panel), panel.r_area_distortion, panel.warnings) == (True, -0.8, [])
    return panel


@pytest.mark.parametrize("origin", ["file", "example"])
@pytest.mark.parametrize("name", ["area", "distortion", "u_area", "expansion", "reference_temperature"])
def test_the_label_does_not_outlive_what_it_stands_for(name, origin):
    panel = handed_over(origin)
    panel.enter("temperature", "22")
    assert "run.csv" in words(panel)
    panel.enter(name, "8.2")
    assert "run.csv" not in words(panel) + panel.to_html()
    marked = "Correlation of A₀ and b₁; Degrees of freedom of the area" in "".join(panel.warnings)
    assert marked == (name in ("area", "distortion", "u_area"))


@pytest.mark.parametrize("name", ["area", "distortion", "u_area", "expansion", "area_dof"])
def test_the_users_own_words_on_the_area_stay(certified, name):
    certified.enter("area_origin", "Certificate 77 of the national laboratory, March 2024")
    certified.enter(name, "8.2")
    assert "from Certificate 77 of the national laboratory, March 2024" in words(certified)


def test_a_piston_with_no_uncertainty_is_named(recorded):
    recorded.document.shelf.put(replace(PISTON, piston_mass=0.2, piston_density=7800))
    pieces = {"name": ["A"], "mass": [1], "u_mass": [1e-6], "density": [7900]}
    recorded.document.shelf.put(replace(SET, pieces=pieces))
    assert "piston's mass" in recorded.warnings[-1]
    recorded.enter("u_mass", "3")
    assert "piston's mass" not in recorded.warnings[-1]


def test_a_simulated_area_stays_labelled_until_it_is_retyped():
    panel = handed_over("file", "simulated data")
    panel.enter("expansion", "9")
    assert panel.document.case.simulated
    panel.enter("area", "8.3")
    assert not panel.document.case.simulated


def test_a_released_file_keeps_its_ticked_load():
    saved = json.loads((TABLES.parent / "saved" / "pressure-v1.json").read_text())
    saved["inputs"]["load_from"] = "pieces"
    columns = saved["inputs"]["mass_set"]["columns"]
    total = 0.2 + sum(mass for mass, used in zip(columns["mass"], columns["used"], strict=True) if used)
    assert PressureCalculator.from_json(json.dumps(saved)).result.mass == approx(total, rel=1e-12)


def test_the_curve_and_its_axes_keep_still_under_the_slider():
    panel = PressureCalculator()
    figure = next(widget for widget in widgets(panel) if hasattr(widget, "marks"))

    def drawn():
        return list(figure.marks[0].y), [list(axis.tick_values) for axis in figure.axes]

    before = drawn()
    slide(panel, 200)
    assert (panel.mass, drawn()) == (23.4, before)
