"""The gap calculator, on a gauge that no preset has."""

import math

import numpy as np
from pytest import approx
from scipy.constants import epsilon_0

from pgnb import deformation, laboratory, published
from pgnb_widgets import GapCalculator
from tests.widgets.user import edit, upload, words

TABLE = b"Pressure (bar),Capacitance (nF),Stray (pF)\n4,9.030,50\n0,9.050,50\n8,9.010,50\n"
HELIUM = 3 * 0.5173e-6 * 1e5 / (8.3145 * 296.15)  # K − 1 at 1 bar and 23 °C, from the molar polarisability


def by_hand(farads, bar):
    inlet = bar + 1
    mean = 2 / 3 * (inlet**2 + inlet + 1) / (inlet + 1)
    return math.pi * 0.012 * 0.03 * (1 + HELIUM * mean) * epsilon_0 / farads


def mine(table=TABLE):
    panel = GapCalculator(preset="My own gauge")
    upload(panel, "readings", table)
    for name, text in {"length": "3 cm", "diameter": "12", "gas": "He", "ambient_pressure": "1 bar"}.items():
        panel.enter(name, text)
    return panel


def test_the_table_gives_the_answer():
    panel = mine()
    assert (panel.error, panel.assumed) == ("", [])
    assert panel.result.gap == approx(by_hand(9e-9, 0), rel=1e-5)
    assert "Row 2, at" in words(panel)
    panel.reading = "highest"
    assert panel.result.gap == approx(by_hand(8.96e-9, 8), rel=1e-5)
    edit(panel, "readings", row=2, column="used", text="no")
    assert panel.result.gap == approx(by_hand(8.98e-9, 4), rel=1e-5)
    exec(panel.to_python(), scope := {})
    assert scope["result"].gap == approx(panel.result.gap, rel=1e-12, abs=0)


def test_b1_waits_for_the_pistons_coefficient():
    panel = mine()
    b_h = np.polyfit([0, 0.4, 0.8], [by_hand(9e-9 - bar * 5e-12, bar) for bar in (0, 4, 8)], 1)[0] / 0.006 * 1e6
    assert "Measured b₁" not in words(panel)
    assert panel.document.case.line.b_h * 1e12 == approx(b_h, rel=3e-3)
    panel.enter("piston_distortion", "-0.3")
    assert panel.document.case.line.b1 * 1e12 == approx(b_h - 0.6, abs=2e-3)


def test_one_row_is_enough_and_the_stray_is_asked_for():
    panel = mine(b"Pressure (bar),Capacitance (nF)\n4,9.030\n")
    assert panel.error == "Still needed: Stray capacitance."
    panel.enter("stray", "30")
    assert panel.result.gap == approx(by_hand(9e-9, 4), rel=1e-5)


def test_in_a_preset_the_table_displaces_the_examples_reading_but_not_the_users():
    panel = GapCalculator()
    upload(panel, "readings", TABLE)
    assert panel.result.gap_capacitance == approx(9e-9)
    assert not {"capacitance", "stray", "pressure"} & set(panel.assumed)
    assert GapCalculator(capacitance=8e-9, stray=0, readings=dict(panel.readings)).result.gap_capacitance == 8e-9


def test_a_record_gives_the_diameter():
    record = laboratory.PistonCylinder(name="P7", area=math.pi * 25e-6, u_area=math.pi * 1e-9, fluid="Ar")
    panel = GapCalculator(gauge=record)
    assert (panel.diameter, panel.u_diameter, panel.gas) == (approx(0.01), approx(20e-6), "Ar")
    assert "length" in panel.assumed
    assert GapCalculator(gauge=laboratory.PistonCylinder(area=1e-5, fluid="oil")).error == "Still needed: Gas."


def test_the_report_has_each_reading():
    sheet = mine().document.case.reported()[0]
    expected = [by_hand(9e-9 - bar * 5e-12, bar) * 1e9 for bar in (4, 0, 8)]
    assert [row[4].value for row in sheet.rows] == approx(expected, rel=1e-5)


def test_the_coupled_model_runs_only_in_its_tab(monkeypatch):
    with monkeypatch.context() as patch:
        patch.delattr(published, "bowers_excess")
        patch.delattr(deformation, "simulate_bridge")
        panel = GapCalculator(outer_ratio=3)
        assert "Lamé b₁" in words(panel)
    panel.view = "Coupled model"
    for text in ("PG35 still disagrees", "no one has reviewed", "This gauge as a free cylinder"):
        assert text in words(panel)


def test_the_coupled_model_of_ones_own_gauge():
    """PG34 entered by hand. An independent solver gives 2.53 ppm/MPa, and Lamé's formulas 1.84."""
    panel = GapCalculator(preset="My own gauge", view="Coupled model")
    upload(panel, "readings", b"p (kPa),C (pF),stray (pF)\n80.8,10611,54.5\n1392.5,10410,57.7\n")
    for name, text in {"length": "27.4", "diameter": "10.34", "gas": "N2", "ambient_pressure": "101"}.items():
        panel.enter(name, text)
    assert "the outer radius" in words(panel)
    panel.piston_material = panel.cylinder_material = "tungsten carbide"
    panel.outer_ratio = 1.949
    rows = dict(panel.document.case.items("Coupled model")[0].rows)
    assert [rows[f"Gap coefficient, {name}"].value for name in ("Lamé", "coupled")] == approx([1.84, 2.53], abs=0.01)


def test_a_script_that_sets_a_table_keeps_its_reading():
    panel = GapCalculator(readings={"pressure": [1e5, 2e5], "capacitance": [9e-9, 8.99e-9]})
    assert (panel.result.gap * 1e9, "capacitance" in panel.assumed) == (approx(1488.5, abs=0.05), True)
