"""The distortion explorer, with a made-up gauge that no preset has."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from pgnb import InputError, deformation, laboratory, rgd
from pgnb_widgets import DistortionExplorer, PressureCalculator
from tests.widgets.user import entry, find, page, press, slide, upload, widgets, words

# A steel piston of radius 2.5 mm in a carbide cylinder of 10 mm.
TYPED = {
    "design": "free",
    "pressure": "600 bar",
    "gap": "0,8 µm",
    "wall": "0.75 cm",
    "radius": "2.5",
    "length": "25",
    "piston_modulus": "200000 MPa",
    "piston_poisson_ratio": "0.29",
    "cylinder_modulus": "580",
    "cylinder_poisson_ratio": "0.22",
    "fluid": "oil",
    "oil": "my own",
    "oil_density": "0.86 g/cm3",
    "oil_bulk_modulus": "1.7",
    "oil_viscosity": "30 cP",
    "oil_pressure_viscosity": "20/GPa",
    "u_gap": "10 %",
    "u_piston_modulus": "8 GPa, k = 2",
    "u_piston_poisson_ratio": "0.005",
    "u_cylinder_modulus": "1",
    "u_cylinder_poisson_ratio": "0.004",
}
B_PISTON, B_BORE = (3 * 0.29 - 1) / 400e9, (17 / 15 + 0.22) / 1160e9  # Lamé's, at half the pressure
GAUGE = laboratory.PistonCylinder(
    name="PC 7",
    certificate="C-1",
    area=math.pi * 2.5e-3**2,
    u_area=2e-10,
    distortion=1e-12,
    u_distortion=1e-13,
    quadratic_distortion=1e-21,
    u_quadratic_distortion=1e-22,
    r_area_distortion=-0.8,
    r_area_quadratic=0.5,
    r_distortion_quadratic=-0.7,
    expansion=9e-6,
    reference_temperature=293.15,
    fluid="oil",
    oil_density=860,
    surface_tension=0.03,
    stated={"distortion": "1 ppm/MPa", "expansion": "9 ppm/K"},
)


@pytest.fixture
def own():
    panel = DistortionExplorer(preset="My own gauge")
    for name, text in TYPED.items():
        panel.enter(name, text)
    assert (panel.error, panel.warnings, panel.assumed) == ("", [], [])
    return panel


def drawn(panel, label):
    return next(one for one in panel.document.case.items("Deformed parts")[0].series if one.label == label)


def test_lames_b1_and_its_budget(own):
    elements = own.result.coefficient
    own.model = "lame"
    terms = (B_PISTON * 0.02, 3 * 0.005 / 400e9, B_BORE * 0.01, 0.004 / 1160e9)
    assert own.result.coefficient == approx(B_PISTON + B_BORE, rel=2e-3, abs=0)
    assert own.document.case.budget.u == approx(math.hypot(*terms), rel=2e-3, abs=0)
    own.view = "Along the gap"
    assert f"finite elements {elements * 1e12:.4f}" in words(own)


def test_the_fall_rate_at_low_pressure_is_poiseuilles(own):
    own.enter("pressure", "1 kPa")
    assert own.result.fall_rate == approx(0.8e-6**3 * 1e3 / (6 * 0.03 * 25e-3 * 2.5e-3), rel=1e-3, abs=0)


def test_the_drawing_is_enlarged_as_it_says(own):
    own.model = "lame"
    factor = float(own.document.case.items("Deformed parts")[0].title.rpartition("×")[2])
    piston, cylinder = drawn(own, "piston"), drawn(own, "cylinder")
    assert piston.x[0] == approx(1 - factor * 60e6 * (1 - 2 * 0.29) / 200e9, abs=1e-4)  # under pressure all round
    assert cylinder.x[0] == approx(1 + factor * (0.8e-6 / 2.5e-3 + 120e6 * B_BORE), abs=1e-4)


def test_the_opening_tab_keeps_its_scales_and_runs_no_study(monkeypatch):
    for study in ("curves", "simulate_heydemann_welch"):
        monkeypatch.delattr(deformation, study)
    panel = DistortionExplorer()

    def scales():
        figures = [widget for widget in widgets(panel) if hasattr(widget, "marks")]
        limits = [(axis.scale.min, axis.scale.max) for figure in figures for axis in figure.axes]
        return limits + re.findall(r'viewBox="[^"]*"|× \d+', page(find(panel, "figure")))[:2]

    before, piston = scales(), drawn(panel, "piston").x
    slide(panel, 250)
    assert scales() == before and len(before) == 4
    assert drawn(panel, "piston").x[0] < piston[0]


def test_an_examples_enlargement_holds_over_the_sliders_whole_travel():
    titles = {DistortionExplorer(pressure=p).document.case.items("Deformed parts")[0].title for p in (5e6, 9e7, 5e8)}
    assert len(titles) == 1


def test_the_curves_outlast_the_pressure_slider(monkeypatch):
    calls, curves = [], deformation.curves
    monkeypatch.setattr(deformation, "curves", lambda **given: calls.append(given["designs"]) or curves(**given))
    panel = DistortionExplorer(view="Three designs")
    slide(panel, 10)
    assert len(calls) == 3
    assert "Re-entrant: The parts touch at" in words(panel)


def test_only_a_new_shape_shows_the_sign_of_working(own):
    signs = []
    own.document.work_listeners.append(lambda: signs.append("pg-working" in own._dom_classes))
    own.pressure, own.jacket_pressure, own.gap, own.piston_material = 70e6, 5e6, 0.7e-6, "steel"
    assert signs == []
    own.wall = 7.321e-3
    assert signs == [True] and "pg-working" not in own._dom_classes


def test_the_three_designs_show_the_sign_of_working_unless_only_the_pressure_moves(own):
    signs = []
    own.document.work_listeners.append(lambda: signs.append("pg-working" in own._dom_classes))
    own.view = "Three designs"
    assert signs == [True] and "pg-working" not in own._dom_classes
    own.pressure = 70e6
    assert signs == [True]
    own.gap = 0.9e-6
    own.view = "Uncertainty"
    assert signs == [True, True]


def test_a_gap_that_is_all_but_shut_warns(own):
    own.model, own.design = "lame", "re-entrant"
    closing = 2.5e-3 * ((2 * 16 / 15 - 0.22) / 580e9 + 0.29 / 200e9)  # of the outlet, for each pascal
    own.pressure = (800e-9 - 60e-9) / closing
    assert own.warnings == []
    own.pressure = (800e-9 - 40e-9) / closing
    assert own.result.gap.min() == approx(40e-9, rel=0.02)
    assert "rub or seize" in own.warnings[0]


def test_the_full_scale_suits_the_fluid_until_another_is_given(own):
    own.fluid = "He"
    assert own.full_scale == 10e6
    own.fluid = "oil"
    assert own.full_scale == 500e6
    own.full_scale, own.fluid = 70e6, "N2"
    assert (own.full_scale, own.pressure) == (70e6, 60e6)
    assert DistortionExplorer(fluid="N2").pressure == 1e6
    assert DistortionExplorer(fluid="N2", pressure=200e6).pressure == 200e6


def test_the_jacket_and_the_design_go_together(own):
    own.model = "lame"
    free = own.result.area
    own.enter("jacket_pressure", "50 bar")
    assert own.design == "controlled clearance"
    assert own.result.area / free - 1 == approx(-2 * 16 / 15 / 580e9 * 5e6, rel=2e-3)
    own.design = "free"
    assert (own.jacket_pressure, own.result.area) == (0, free)
    own.design, own.pressure = "re-entrant", 400e6
    assert "touch at position" in own.error and "jacket" not in own.error


def test_nominal_constants_are_said_to_be(own):
    own.cylinder_material, own.oil = "steel", "nominal"
    assert (own.cylinder_modulus, own.cylinder_poisson_ratio) == (210e9, 0.3)
    assert own.warnings == ["These have nominal constants, and not measured ones: cylinder; oil."]
    assert "nominal constants" in own.to_html() and "nominal constants" in own.document.save_record()
    own.cylinder_modulus = 205e9
    assert own.cylinder_material == "entered"


def test_a_table_of_a_straight_gap_gives_the_same(own):
    straight = own.result.coefficient
    upload(own, "profile", b"position (mm),piston radius (mm),cylinder radius (mm)\n5,2.5,2.5007\n30,2.5,2.5007\n")
    own.enter("u_gap", "80")
    own.enter("bore_change", "100")
    assert (own.geometry, own.error, own.assumed) == ("profile", "", [])
    assert own.result.coefficient == approx(straight, rel=1e-6, abs=0)


PISTON = "Height (mm);Diameter (mm)\n140;5,0000\n90;5,0000\n"
BORE = "Height (mm);Diameter (mm)\n100;5,0030\n125;5,0010\n"


def test_a_file_for_each_part_gives_the_area_and_fall_rate_of_a_taper(own):
    """Between radii of a linear taper, ⟨h⟩ by pressure drop is 2ab/(a + b), and 1/⟨1/h³⟩ is 2a²b²/(a + b)."""
    upload(own, "profile", PISTON.encode())
    assert "radii of one part" in words(own)
    own.enter("geometry", "traces of each part")
    upload(own, "piston_traces", PISTON.encode())
    upload(own, "cylinder_traces", BORE.encode())
    for name, text in {"u_gap": "80", "pressure": "1 kPa"}.items():
        own.enter(name, text)
    a, b = 1.5e-6, 0.5e-6
    area = math.pi * 2.5e-3 * (2.5e-3 + 2 * a * b / (a + b))
    assert (own.error, own.assumed) == ("", [])
    assert own.result.unloaded_area == approx(area, rel=2e-8, abs=0)
    assert f"A₀, with no pressure {area * 1e6:.5f}" in words(own)
    assert own.result.fall_rate == approx(2 * (a * b) ** 2 / (a + b) * 1e3 / (6 * 0.03 * 25e-3 * 2.5e-3), rel=1e-3)
    own.enter("height", "20")
    assert np.ptp(own.result.position) == approx(15e-3)
    scope = {}
    exec(own.to_python(), scope)
    assert scope["result"].coefficient == approx(own.result.coefficient, rel=1e-9, abs=0)


def test_depths_give_what_heights_do(own):
    own.enter("geometry", "traces of each part")
    own.enter("u_gap", "80")
    found = []
    for heading, sign, way in (("Height", "", "upwards"), ("Depth", "-", "downwards")):
        for name, text in (("piston_traces", PISTON), ("cylinder_traces", BORE)):
            upload(own, name, text.replace("Height", heading).rstrip().replace("\n", f"\n{sign}").encode())
        own.enter("positions", way)
        found.append(own.result.coefficient)
    assert found[1] == approx(found[0], rel=1e-9, abs=0)
    assert not any("downwards" in text for text in own.warnings)
    scope = {}
    exec(own.to_python(), scope)
    assert scope["result"].coefficient == approx(found[0], rel=1e-9, abs=0)


def test_a_share_of_poissons_ratio_is_a_share(own):
    own.enter("u_piston_poisson_ratio", "2 %, k = 2")
    assert own.u_piston_poisson_ratio == approx(0.01 * 0.29)


def test_refusals_speak_in_the_panels_units_and_from_the_inlet(own):
    own.enter("seal_radius", "0.5 in")
    assert "is 12.7 mm" in own.error and "(2.5 to 10 mm)" in own.error
    own.enter("seal_radius", "")
    upload(own, "profile", b"position (mm),piston radius (mm),cylinder radius (mm)\n5,2.5,2.5007\n30,2.5,2.5007\n")
    own.model, own.u_gap, own.jacket_pressure = "lame", 4e-8, 90e6
    assert "touch at 25 mm from the inlet, the outlet" in own.error


def test_the_share_of_b1_that_rigid_parts_have_is_shown_and_warned_of(own):
    upload(own, "profile", b"position (mm),piston radius (mm),cylinder radius (mm)\n0,2.5,2.5015\n25,2.5,2.5005\n")
    gas = {"fluid": "N2", "mode": "absolute", "temperature": "23", "accommodation": "0.9", "pressure": "200 kPa"}
    for name, text in (gas | {"u_gap": "20"}).items():
        own.enter(name, text)
    gap = {"position": [0, 25e-3], "piston_radius": 2.5e-3, "cylinder_radius": [2.5015e-3, 2.5005e-3]}
    low, high = (rgd.solve(**gap, inlet_pressure=p, outlet_pressure=0, flow="kinetic").area for p in (1e-6, 2e5))
    assert own.document.case.of_flow == approx((high / low - 1) / 2e5, rel=0.02, abs=0)
    assert "is not elastic" in own.warnings[0] and "b₁ of rigid parts" in words(own)


def test_the_experiment_is_labelled_and_its_miss_follows_from_its_readings(own):
    own.view = "Heydemann-Welch (simulated)"
    rates, areas, sheet, *_ = own.document.case.items(own.view)
    slope, start = np.polyfit(rates.series[1].y, rates.series[1].x, 1)
    d = -np.polyfit(areas.series[0].x, areas.series[0].y, 1)[0]
    area = math.pi * 2.5e-3**2 * (1 + 2 * B_PISTON * 60e6) * (1 + d * start * 1e-6)
    assert slope < 0 and "Simulated" in rates.title
    assert sheet.rows[0][-1].value == approx((area / own.result.area - 1) * 1e6, abs=0.1)


def test_b1_goes_to_a_record_without_what_no_longer_holds(own):
    own.document.shelf.put(GAUGE)
    own.radius = 3e-3
    entry(own, "piston_cylinder").value = GAUGE.id
    assert (own.radius, own.origins["radius"], own.origins["fluid"]) == (2.5e-3, "record", "record")
    own.jacket_pressure = 6e6
    press(own, "Save as a record")
    press(own, "Save as a record")
    old, new = own.document.shelf.laboratory.records
    assert old == GAUGE and "is a secant" in words(own)
    assert new.name == "PC 7, b₁ modelled at 60 MPa, jacket 6 MPa"
    assert (new.distortion, new.u_distortion) == (own.document.case.budget.value, own.document.case.budget.u)
    assert (new.area, new.u_area, new.simulated, dict(new.stated)) == (old.area, 2e-10, False, {"expansion": "9 ppm/K"})
    gone = ("quadratic_distortion", "u_quadratic_distortion", "r_area_distortion", "r_area_quadratic")
    assert (new.given(*gone, "r_distortion_quadratic"), new.certificate) == ({}, "")
    calculator = PressureCalculator(piston_cylinder=replace(new, name="Renamed"))
    assert calculator.distortion == approx(own.result.coefficient, rel=1e-6, abs=0)
    assert "modelled at 60 MPa, jacket 6 MPa, and holds only there" in words(calculator)
    calculator.distortion = 1e-12
    assert "holds only there" not in words(calculator)


def test_no_record_hides_an_example_or_another_gauge(own):
    panel = DistortionExplorer(piston_cylinder=GAUGE)
    with pytest.raises(InputError, match=r"No record was saved.*Gap; Wall thickness"):
        panel.document.save_record()
    own.piston_cylinder = replace(GAUGE, area=2 * GAUGE.area)
    own.radius = 2.5e-3
    with pytest.raises(InputError, match=r"area of 39\.27 mm², and these dimensions give 19\.64"):
        own.document.save_record()
    own.piston_cylinder = replace(GAUGE, control_pressure=20e6)
    with pytest.raises(InputError, match="holds at a control pressure"):
        own.document.save_record()
    said = DistortionExplorer().document.save_record()
    assert "marked as simulated" in said and "no area yet" in said and "effective area" not in said


def test_the_sources_are_worded_alike(own):
    assert [row[0] for row in own.document.case.budget_sheets()[-1].rows] == ["Piston", "Cylinder", "Gap"]


def test_the_section_on_the_screen_follows_the_slider():
    """Its steps are 1/9999 of the 2.5 outer radii that it spans. The piston's foot is squeezed by (1 − 2ν) p/E."""
    panel = DistortionExplorer(model="lame")
    slide(panel, 25)
    cylinder, piston, _, outline, _ = re.findall(r' d="(M[^"]*)"', page(find(panel, "figure")))
    across = np.array(piston[1:].split(), dtype=float)[::2]
    assert panel.pressure == 225e6 and "× 1000" in words(panel)
    assert (across[0] - 9999 / 2) / 999.9 == approx(1 - 1000 * (1 - 2 * 0.215) * 225e6 / 620e9, abs=1e-3)
    assert (cylinder.count("M"), outline.count("M")) == (1, 3)
