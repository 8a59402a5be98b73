"""The Heydemann-Welch fitter, on jacketed gauges that no preset has."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from pgnb import InputError, laboratory
from pgnb_widgets import HWFitter, PressureCalculator
from tests.widgets.user import click, find, press, slider, unfold, upload, words

JACKETED = (Path(__file__).parents[1] / "fixtures" / "tables" / "fall_rates_jacketed.csv").read_bytes()
ENTRIES = {"design": "jacket", "adopted_d": "4", "piston_diameter": "0.25 in", "b_p": "-0.6", "expansion": "9"}
ENTRIES |= {"reference_temperature": "23", "temperature": "21", "control_pressure": "0", "pressure": "3 MPa"}
PISTON = math.pi / 4 * 6.35e-3**2


def exact_rates():
    """P_z = 60 MPa + 0.5 P for d = 4 ppm/MPa, in oil of 20 mPa s and a gap 25 mm long, to 1000 bar."""
    lines = ["Pressure (bar),Jacket pressure (bar),Fall rate (mm/s)"]
    for p in (20e6, 60e6, 100e6):
        for p_j in (0, 15e6, 30e6):
            h = 3.175e-3 * 4e-12 * (60e6 + 0.5 * p - p_j)
            lines.append(f"{p / 1e5:g},{p_j / 1e5:g},{1e3 * h**3 * p / (6 * 0.02 * 0.025 * 3.175e-3):.12f}")
    return "\n".join(lines).encode()


def mine(rates, **entries):
    panel = HWFitter(preset="My own gauge")
    upload(panel, "fall_rates", rates)
    with panel.hold_trait_notifications():
        for name, text in (ENTRIES | entries).items():
            panel.enter(name, text)
    assert (panel.error, panel.assumed) == ("", [])
    return panel


@pytest.mark.parametrize("d", ["4", "-4"])
def test_a_jacket_lowers_the_area_for_either_sign_of_d(d):
    panel = mine(JACKETED, adopted_d=d)
    free = panel.result.area
    assert free == approx(PISTON * (1 - 18e-6) * (1 - 1.8e-6) * (1 + 4e-6 * (20 + 1.5 * 3)), rel=0.5e-6)
    panel.enter("control_pressure", "4")
    assert (panel.result.area / free - 1) * 1e6 == approx(-16, abs=0.01)
    exec(panel.to_python(), scope := {})
    assert scope["result"].area == approx(panel.result.area, rel=1e-12, abs=0)


def test_fields_sliders_and_messages_suit_a_high_range():
    panel = mine(exact_rates())
    slider(panel, "pressure").value = slider(panel, "pressure").max
    assert panel.pressure == 100e6
    assert panel.result.gap == approx(3.175e-3 * 4e-6 * 110)
    panel.working_unit = "bar"
    unfold(panel, "equations", "budget")
    for panel.view in panel.document.now.offered_tabs():  # noqa: B020
        assert "kPa" not in words(panel)
    panel.enter("control_pressure", "1200")
    assert "1200 bar, closes the gap: the closing pressure at this load is 1100 bar" in panel.error


def test_the_clearance_in_oil_and_the_report():
    panel = mine(exact_rates(), gas="oil", oil_viscosity="20 mPa s", length="25")
    _, sheet, remark = panel.document.case.items("Clearance")
    gaps = [3.175 * 4 * closing for closing in (70, 90, 110)]
    assert [[cell.value for cell in row[1:]] for row in sheet.rows] == [approx(gaps[::2])] * 2
    assert "Oil thickens" in remark
    loads = panel.document.case.reported()[0]
    assert [[row[i].value for row in loads.rows] for i in (0, 2, 4)] == [
        [20, 60, 100],
        approx([70, 90, 110]),
        approx(gaps),
    ]


def test_ones_own_fall_rates_in_the_papers_gauge():
    panel = HWFitter()
    upload(panel, "fall_rates", JACKETED)
    assert {"design", "d_values", "b_j", "piston_diameter"} <= set(panel.assumed)
    assert not {"cylinder_diameter", "u_b_c", "adopted_d", "u_crevice", "length", "correlated"} & set(panel.assumed)
    assert "Is this your gauge's design?" in words(find(panel, "banner"))
    assert panel.document.now.offered_tabs() == ("Fall rates", "Pz and d", "Area", "Clearance", "Uncertainty")
    for panel.view in panel.document.now.offered_tabs():  # noqa: B020
        assert not any(text in words(panel) for text in ("adopted", "capacitance (range)", "crevice", "Eq. 2"))
    with pytest.raises(InputError, match="values of the example"):
        panel.document.save_record()
    click(panel, "keep", "design")
    assert panel.warnings == [
        "The pressure, 0.105 MPa, lies outside the loads that were measured, from 1 MPa to 5 MPa."
    ]
    panel.design = "jacket"
    assert not {"b_j", "u_b_j"} & set(panel.assumed)


def test_elasticity_asks_for_its_coefficients():
    panel = mine(JACKETED)
    panel.d_from = "elasticity"
    assert panel.error == "Still needed: Control coefficient."
    before = mine(JACKETED, adopted_d="3").result.area
    panel.enter("b_j", "-6")
    assert panel.result.area == approx(before, rel=1e-12, abs=0)


def test_a_table_of_d_is_put_to_use():
    panel = mine(JACKETED)
    upload(panel, "d_values", b"d (ppm/MPa)\n2.9\n3.1\n")
    assert "3.00(10) ppm/MPa" in words(panel)
    upload(panel, "d_values", b"d (ppm/MPa)\n2.9\n-3.1\n")
    assert "all must have the same" in panel.error


def test_the_simulated_gauge_is_labelled_and_meets_its_dimensions():
    panel = HWFitter(preset="Jacketed oil gauge (simulated)")
    assert "simulated" in panel.screen._answer.value
    assert panel.result.area == approx(panel.result.dimensional_area, rel=1e-6)
    upload(panel, "fall_rates", JACKETED)
    assert "simulated" not in panel.screen._answer.value


def test_a_record_gives_its_conditions_and_the_result_becomes_one():
    panel = mine(exact_rates(), control_pressure="10", u_adopted_d="5 %, k = 2", u_b_p="0.05")
    panel.gauge = laboratory.PistonCylinder(
        name="P7", expansion=2e-5, reference_temperature=293.15, fluid="oil", piston_mass=0.2
    )
    assert panel.result.area == approx(PISTON * (1 + 2e-5) * (1 - 1.8e-6) * (1 + 4e-6 * 51.5), rel=1e-9, abs=0)
    for _ in range(2):
        press(panel, "Save as a record")
    (record,) = panel.document.shelf.laboratory.records
    assert (record.name, record.piston_mass, record.simulated) == ("P7, at a control pressure of 10 MPa", 0.2, False)
    renamed = PressureCalculator(piston_cylinder=replace(record, name="P7", fluid="N2"))
    assert "hold only at a control pressure of 10 MPa" in words(renamed)
    assert (record.area, record.u_area) == (
        approx(PISTON * (1 + 200e-6), rel=1e-9, abs=0),
        approx(PISTON * 5e-6, rel=1e-3, abs=0),
    )
    in_ppm = np.array([record.distortion, record.u_distortion]) * 1e12
    assert in_ppm == approx([-0.6 + 4 * 0.5, math.hypot(0.05, 0.1 * 0.5)], rel=1e-3, abs=0)
    assert record.r_area_distortion == approx(0.5**0.5, rel=1e-3, abs=0)


def test_the_report_says_where_the_result_holds():
    report = mine(JACKETED, control_pressure="4 MPa").to_html()
    assert "holds at a pressure of 3 MPa, a control pressure of 4 MPa and 21 °C." in report
