"""Traces of form and a device's readings, side by side or one after another. The files are made up."""

import math

import pytest
from pytest import approx

from pgnb import InputError, tables


def test_straightness_and_roundness(load):
    table = load("straightness.csv", "straightness")
    assert table["angle"][::11] == ["0°", "90°", "180°", "270°"]
    assert (table["position"][12], table["deviation"][12]) == approx((0.004, 0.020e-6))
    table = load("roundness.csv", "roundness")
    assert table["position"][::12] == approx([0.005, 0.020, 0.035])
    assert (table["angle"][15], table["deviation"][15]) == approx((math.pi / 2, -15e-9))


def test_a_form_testers_export(load):
    table = load("form_tester_export.csv", "straightness", "Raw")
    assert table["deviation"] == approx([0.61e-6, 0.63e-6, 0.64e-6, 0.66e-6])
    assert table["position"] == approx([2.0e-3, 2.1e-3, 2.2e-3, 2.3e-3])


@pytest.mark.parametrize("layout", ["traces", "profile"])
@pytest.mark.parametrize(
    "file", ["straightness.csv", "roundness.csv", "form_tester_export.csv", "z (mm),Δr (µm)\n0,0.1\n1,-0.2\n"]
)
def test_deviations_are_not_taken_for_radii(load, file, layout):
    with pytest.raises(InputError, match="holds deviations"):
        load(file, layout)


@pytest.mark.parametrize(
    "text",
    [
        "Height (mm),Deviation 0° (nm),Deviation 90° (nm)\n0,1,3\n5,2,4\n",
        "z,0 deg,90 deg\nmm,nm,nm\n0,1,3\n5,2,4\n",
        '"z (mm)","0° (nm)","90° (nm)"\n"0","1","3"\n"5","2","4"\n',
        "z (mm),0 (nm),90 (nm)\n0,1,3\n5,2,4\n",
        "z (mm),Straightness (nm),Straightness (nm)\n,0°,90°\n0,1,3\n5,2,4\n",
        "Höhe in mm;Winkel in Grad;Geradheitsabweichung in nm\n0;0;1\n5;0;2\n0;90;3\n5;90;4\n",
        "Angle (rad),Hauteur (mm),Écart de rectitude (nm)\n0,0,1\n0,5,2\n1.5707963,0,3\n1.5707963,5,4\n",
    ],
)
def test_forms_of_straightness(load, text):
    assert load(text, "straightness") == {
        "position": approx([0, 0.005] * 2),
        "deviation": approx([1e-9, 2e-9, 3e-9, 4e-9]),
        "angle": ["0°", "0°", "90°", "90°"],
    }


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        ("Angle (°),5 mm (nm),20 mm (nm)\n0,1,3\n90,2,4\n", ()),
        ("φ (deg),Deviation at 0.5 cm [nm],Deviation at 2 cm [nm]\n0,1,3\n90,2,4\n", ()),
        ("Winkel (Grad);Höhe 5 mm (µm);Höhe 20 mm (µm)\n0;0,001;0,003\n90;0,002;0,004\n", ()),
        ("z (mm),Angle,Roundness (nm)\n5,0°,1\n5,90°,2\n20,0°,3\n20,90°,4\n", ()),
        ("z (mm),Angle,Roundness (nm)\n5,0,1\n5,90,2\n20,0,3\n20,90,4\n", ["taken as degrees"]),
        ("Angle (°),z=5 mm (nm),z=20 mm\n0,1,3\n90,2,4\n", ["taken also"]),
    ],
)
def test_forms_of_roundness(load, text, notes):
    assert load(text, "roundness", *notes) == {
        "angle": approx([0, math.pi / 2] * 2),
        "deviation": approx([1e-9, 2e-9, 3e-9, 4e-9]),
        "position": approx([0.005, 0.005, 0.02, 0.02]),
    }


@pytest.mark.parametrize(
    "text",
    [
        "z (mm),Angle (deg),Diameter (mm),U (k=2) (nm)\n5,0,35.1,40\n5,90,35.2,40\n",
        "Height (mm),D 0° (mm),D 90° (mm),u (µm)\n5,35.1,35.2,0.02\n",
        "Höhe (mm);Durchmesser 0°-180° (mm);Durchmesser 90°-270° (mm);U (nm);k\n5;35,1;35,2;40;2\n",
    ],
)
def test_forms_of_diameters(load, text):
    assert load(text, "diameters") == {
        "position": approx([0.005] * 2),
        "diameter": approx([0.0351, 0.0352]),
        "angle": approx([0, math.pi / 2]),
        "u_diameter": approx([2e-8] * 2),
    }


def test_a_short_trace_is_kept(load):
    table = load("z (mm),0° (nm),90° (nm)\n0,1,3\n5,2,\n", "straightness", "empty in row 3")
    assert table["angle"] == ["0°", "0°", "90°"]


def test_the_limit_counts_every_trace(load):
    with pytest.raises(InputError, match="201000 values"):
        load("z (mm)," + ",".join(f"{n}° (nm)" for n in range(20)) + ("\n" + "1," * 20 + "1") * 10_050, "straightness")


def test_sequence_a(load):
    table = load("device_sequence_a.csv", "device_readings")
    assert table["series"] == [number for number in (1, 2, 3, 4) for _ in range(9)]
    assert (table["reference"][11], table["reading"][11], table["unit"][11]) == (approx(500021), approx(500500), "Pa")


@pytest.mark.parametrize(
    "text",
    [
        "Reference (kPa),Up (kPa),Down (kPa)\n0,1,3\n50,52,54\n",
        "Point,Std (kPa),UUT falling (kPa),UUT rising (kPa)\n1,0,3,1\n2,50,54,52\n",
        "Nominal (kPa),Applied (kPa),Series 1 (kPa),Series 2 (Pa)\n0,0,1,3000\n50,50,52,54000\n",
        "Normal in kPa;Reihe 1 in kPa;Reihe 2 in kPa\n0;1;3\n50;52;54\n",
        "Ref M1 (kPa),M1 (kPa),Ref M2 (kPa),M2 (kPa)\n0,1,0,3\n50,52,50,54\n",
        "Up,,Down,\nRef (kPa),DUT (kPa),Ref (kPa),DUT (kPa)\n0,1,0,3\n50,52,50,54\n",
        "Normal;Anzeige aufwärts;Anzeige abwärts\nkPa;kPa;kPa\n0;1;3\n50;52;54\n",
        "Pression de référence (kPa);Montée (kPa);Descente (kPa)\n0;1;3\n50;52;54\n",
        "series,reference (kPa),reading,unit\n1,0,1,kPa\n1,50,52,kPa\n2,0,3,kPa\n2,50,54,kPa\n",
        "Cycle,Direction,Reference (kPa),Indication (kPa)\n1,up,0,1\n1,up,50,52\n1,down,0,3\n1,down,50,54\n",
        "Up/Down,Reference,Reading,Unit\n↑,0,1,kPa\n↑,50,52,kPa\n↓,0,3,kPa\n↓,50,54,kPa\n",
        "Device,Range,Reference pressure\nA,100 kPa,50 kPa\n\nRef (kPa),M1 (kPa),M2 (kPa)\n0,1,3\n50,52,54\n",
    ],
)
def test_forms_of_a_devices_readings(load, text):
    assert load(text, "device_readings") == {
        "series": [1, 1, 2, 2],
        "reference": approx([0, 5e4] * 2),
        "reading": approx([1e3, 52e3, 3e3, 54e3]),
        "unit": ["Pa"] * 4,
    }


@pytest.mark.parametrize(
    "text",
    [
        "Applied (kPa),Reading 1 (kPa),Reading 2 (Pa)\n0,1,3000\n50,52,54000\n",
        "Reference (kPa),DUT (kPa),Reference (kPa),DUT (kPa)\n0,1,0,3\n50,52,50,54\n",
    ],
)
def test_a_guess_at_the_directions_is_announced(load, text):
    table = load(text, "device_readings", "taken as up and down in turn")
    assert (table["series"], table["reading"]) == ([1, 1, 2, 2], approx([1e3, 52e3, 3e3, 54e3]))


def test_rising_series_are_odd(load):
    text = "Ref (Pa),Up 1 (Pa),Up 2 (Pa),Down 1 (Pa),Down 2 (Pa)\n9,1,3,2,4\n"
    table = load(text, "device_readings")
    assert table["series"] == table["reading"] == [1, 2, 3, 4]
    text = "Cycle,Ref (Pa),Up (Pa),Down (Pa)\n1,9,1,2\n2,9,3,4\n"
    table = load(text, "device_readings")
    assert table["series"] == table["reading"]


@pytest.mark.parametrize(
    ("head", "unit"), [("Output (mA)", "mA"), ("U (V)", "V"), ("Output (0-20 V)", "V"), ("Signal [mV/V]", "mV/V")]
)
def test_a_log_keeps_its_order_and_its_signal(load, head, unit):
    text = f"Time,Pressure (bar),U (k=2) (%),{head}\n10:00,0,0.01,4\n10:05,2,0.01,20\n10:10,1,0.01,12\n"
    assert load(text, "device_readings") == {
        "reference": [0, 2e5, 1e5],
        "u_reference": approx([0, 10, 5]),
        "reading": [4, 20, 12],
        "unit": [unit] * 3,
    }


def test_pieces_stand_for_the_reference(load):
    text = "Nominal (bar),Pieces,Trim (g),Temp (°C),M1 (bar),M2 (bar)\n1,,,20,1,1.1\n5,A+B,2,21,5,5.1\n"
    table = load(text, "device_readings")
    assert "reference" not in table
    assert (table["pieces"], table["trim"]) == (["", "A+B"] * 2, [0, 0.002] * 2)


def test_a_missing_reading_is_named_and_the_rest_kept(load):
    text = "Ref (bar),M1 (bar),M2 (bar)\n0,0,0\n5,5.1,\n10,10.1,10.2\n"
    table = load(text, "device_readings", "Series 2, in column 3 (“M2 (bar)”), has no reading at point 2 (5 bar")
    assert table["series"] == [1, 1, 1, 2, 2]


def test_the_files_units_and_reference_are_reported():
    reading = tables.inspect(b"Ref (psia),U k=2 (Pa),M1 [mA],M2 [mA]\n15,2,4,4\n", "device_readings")
    assert (reading.reference, reading.units["reference"], reading.units["reading"]) == ("absolute", "psia", "mA")


@pytest.mark.parametrize(
    ("text", "layout", "message"),
    [
        ("z (mm),r (µm)\n0,0.1\n1,-0.2\n", "traces", "too small for radii"),
        ("z (mm),r (mm),Deviation (nm)\n0,17,1\n1,x,2\n2,17,3\n", "traces", "Row 3, column 2"),
        ("z (mm),0° (mm),90° (mm)\n0,17,17\n", "straightness", "too large for deviations"),
        ("z (mm),0° (nm),0° (nm)\n0,1,2\n", "straightness", "Choose one"),
        ("Angle (°),Deviation (nm)\n0,1\n", "roundness", "No height"),
        ("Angle (°),5 mm,20 mm\n0,1,2\n", "roundness", "no unit"),
        ("z (mm),Angle,Deviation (nm)\n0,0,1\n0,3.1,2\n", "roundness", "° or rad"),
        ("Ref (bar),Reading (bar)\n0,0\n5,\n6,6\n", "device_readings", "Row 3, column 2.*empty.*no reading at 5 bar"),
        ("Series,Ref (psi),Reading (psi)\n1,0,0\n1,5,5\n2,5,\n2,0,0\n", "device_readings", "M2 has no .* 5 psi"),
        ("Ref (bar),M1 (bar),M2 (bar)\n0,0,0\n,5,5\n6,6,6\n", "device_readings", "Row 3, column 1.*empty"),
        ("Ref (bar),M1 (bar),M2 (mA)\n0,0,4\n", "device_readings", "one kind"),
        ("Ref (bar),Reading (bar),Output (mA)\n0,0,4\n", "device_readings", "Choose one"),
        ("Ref (bar),M1,M2\n0,4,4\n10,20,20\n", "device_readings", "no unit"),
        ("Ref (bara),M1 (barg)\n1,0\n", "device_readings", "is gauge.*is absolute"),
        ("Series,Ref (bar),Reading (bar)\nfirst,1,1\n", "device_readings", "Row 2, column 1.*numbered from 1"),
    ],
)
def test_refusals(load, text, layout, message):
    with pytest.raises(InputError, match=message):
        load(text, layout)
