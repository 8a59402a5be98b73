import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from pgnb.laboratory import Device, MassSet, PistonCylinder, Site
from pgnb_widgets import DeviceCalibration
from pgnb_widgets._export.contents import Contents
from tests.widgets.user import download, edit, entry, part, slider, unfold, upload, words

SEQUENCE_A = (Path(__file__).parents[1] / "fixtures" / "tables" / "device_sequence_a.csv").read_bytes()
PSI = 6894.757293168361


def own(data=None, **typed):
    panel = DeviceCalibration(preset="My own gauge")
    if data:
        upload(panel, "readings", data)
    for name, text in typed.items():
        panel.enter(name, text)
    return panel


def sequence_a(data=SEQUENCE_A):
    return own(data, kind="digital gauge", mode="gauge", resolution="0.001", u_reference="40 ppm, k = 2")


def sheet(panel, tab, place=0):
    found = panel.document.case.items(tab)[place]
    return {name: [row[i] for row in found.rows] for i, name in enumerate(found.header)}


def run(panel):
    scope = {}
    exec(panel.to_python(), scope)
    return scope


def type_cells(panel, row, *texts, start=0):
    for column, text in enumerate(texts, start):
        grid = edit(panel, "readings", row=row, column=str(column), text=text)
    return grid.page


def test_the_presets_pass_are_too_close_to_call_and_fail():
    panel, found = DeviceCalibration(), []
    for panel.preset in panel.document.examples:  # noqa: B020
        found.append(panel.decision.verdict)
        assert panel.decision.statement in words(panel)
        assert ("simulated data" in words(panel), panel.warnings) == (True, [])
    assert (found[0], found[1].split()[0], found[2]) == ("pass", "conditional", "fail")


def test_sequence_a_gives_its_table():
    panel = sequence_a()
    assert (panel.error, panel.assumed, panel.unit, panel.result.sequence) == ("", [], "bar", "A")
    table = sheet(panel, "Table of points")
    names = ("reference", "mean", "deviation", "repeatability", "hysteresis", "U")
    assert [[float(table[f"{name} (bar)"][point]) for name in names] for point in (0, 2, 4, 8)] == [
        [0, 0.00025, 0.00025, 0, 0.0005, 0.00087],
        [5.00021, 5.00175, 0.00154, 0.001, 0.0025, 0.00177],
        [10.00041, 10.00325, 0.00284, 0, 0.0045, 0.00275],
        [20.00086, 20.00725, 0.00639, 0.001, 0.0015, 0.00155],
    ]
    assert "No verdict" in words(panel)
    panel.enter("tolerance_span", "0.035")  # 0.0070 bar, against 0.00639 ± 0.00155
    verdicts = []
    for panel.rule in ("simple acceptance", "guard band", "four verdicts"):
        verdicts.append(panel.decision.verdict)
    assert verdicts == ["pass", "fail", "conditional pass"]
    assert run(panel)["decision"].statement == panel.decision.statement
    report = panel.to_html()
    assert all(text in report for text in (panel.decision.statement, "0.00177", "Δp at 12.5 bar"))


def test_a_file_on_a_preset_takes_none_of_its_range():
    panel = DeviceCalibration()
    upload(panel, "readings", SEQUENCE_A)
    assert set(panel.assumed) == {"kind", "mode", "tolerance_span", "resolution", "u_reference"}
    assert panel.result.span == approx(20.00086e5)


def test_a_point_is_chosen_by_a_click_or_from_the_list():
    panel = sequence_a()
    figure = part(panel, "figure 0")
    figure._clicked(figure._figure.marks[-1], {"data": {"index": 4}})
    assert "Δp at 10 bar = (0.0028 ± 0.0028) bar" in words(panel)
    assert panel.document.case.items("Deviation")[1].rows[0][::2] == ("Hysteresis", approx(0.0045 / math.sqrt(12)))
    assert entry(panel, "point").label == "5: 10 bar"
    entry(panel, "point").label = "3: 5 bar"
    assert "Δp at 5 bar" in words(panel)


def test_a_missing_reading_is_named_and_can_be_typed():
    panel = sequence_a(SEQUENCE_A.replace(b"5.002,5.005,", b"5.002,,"))
    assert "has no reading at point 3 (5.00021 bar" in panel.warnings[0]
    assert "no full sequence A" in panel.warnings[1]
    page = type_cells(panel, 2, "5,oo5", start=2)
    assert page["rows"][2][:5] == ["5.00021", "5.002", "5,oo5", "5.002", "5.004"]
    assert panel.error.startswith("Series M2, point 3 (5.00021 bar): ")
    assert DeviceCalibration.from_json(panel.to_json()).error == panel.error
    type_cells(panel, 2, "5,005", start=2)
    assert (panel.result.expanded, panel.warnings) == (approx(sequence_a().result.expanded), [])


def test_a_dial_gauge_typed_in_psi():
    panel = own(unit="psi", kind="dial gauge", mode="gauge", resolution="0.5", upper="100", u_reference="0.01 %")
    for row, p in enumerate(range(0, 101, 25)):
        edit(panel, "readings", add=True)
        page = type_cells(panel, row, str(p), str(p * 1.01), str(p * 1.01 + 0.5 * (0 < p < 100)))
    assert [column["heading"] for column in page["columns"]][:3] == ["reference (psi)", "M1 ↑ (psi)", "M2 ↓ (psi)"]
    assert (panel.error, panel.view, panel.result.sequence) == ("", "Readings", "C")
    assert panel.result.deviation / PSI == approx([0, 0.5, 0.75, 1, 1])
    assert panel.result.expanded[2] / PSI == approx(2 * math.sqrt(0.005**2 + (1 + 0.25) / 12))
    type_cells(panel, 0, "0", start=3)
    assert panel.error.startswith("Series M3, point 2 (25 psi): ")
    type_cells(panel, 0, "", start=3)
    edit(panel, "readings", remove=1)
    assert "at least 5 points, and M1 to M2 have 4" in panel.warnings[0]
    for name, text in {"tolerance_reading": "1", "tolerance_absolute": "0.6"}.items():
        panel.enter(name, text)
    assert panel.document.needs == ["tolerance_rule"]
    panel.enter("tolerance_rule", "the greater")
    assert panel.decision.upper / PSI == approx([0.6, 0.6, 0.75, 1])


def test_a_logged_transducer_with_its_record():
    p = np.array([0, 50, 100, 150, 200, 200.1, 150.1, 100.1, 50.1, 0])
    lines = "".join(f"{x},{0.5 + 0.0201 * x:.5f}\n" for x in p)
    panel = own(f"Reference (kPa),Output (V)\n{lines}".encode())
    assert (panel.kind, panel.output_unit, panel.unit) == ("transducer", "V", "kPa")
    ends = {"lower": 0, "upper": 2e5, "output_lower": 0.5, "output_upper": 4.5, "output_resolution": 1e-5}
    record = Device(name="T7", kind="transducer", mode="gauge", unit="mbar", output_unit="V", **ends)
    panel.device = replace(record, tolerance_span=0.01)
    assert (panel.error, panel.subject, panel.decision.verdict) == ("", "T7", "pass")
    assert panel.result.deviation == approx(0.005 * panel.result.reference, abs=1e-6)
    assert float(sheet(panel, "Straight line", 3)["value"][0]) == approx(0.00201)
    panel.enter("output_upper", "4.52 V")
    assert panel.result.deviation == approx(np.zeros(5), abs=1e-6)
    panel.enter("output_upper", "20 mA")
    assert "not a number in V" in panel.error
    panel.enter("output_upper", "4.5")
    panel.kind = "dial gauge"
    panel.resolution = 100.0
    assert "The readings are in V" in panel.error


def test_reference_pressures_from_a_balance():
    data = b"Pieces,M1 (bar),M2 (bar)\n,0,0\nA,20.01,20.02\nA+B,40.02,40.03\nA+B+C,60.03,60.04\nA+B+C+D,80.05,80.05\n"
    panel = own(data, kind="digital gauge", mode="gauge", resolution="0.01", tolerance_span="0.1")
    assert "Site (add it on the Laboratory page)" in panel.error
    oil = {"fluid": "oil", "oil_density": 900, "surface_tension": 0.0, "expansion": 1e-5}
    panel.piston_cylinder = PistonCylinder(area=1e-5, u_area=2e-10, distortion=0, reference_temperature=293.15, **oil)
    pieces = {"name": ["Piston", *"ABCD"], "mass": [0.5, 1.5, 2, 2, 2]}
    panel.mass_set_record = MassSet(pieces=pieces, conventional=False, mass_density=8000, relative_u_mass=5e-6)
    panel.site = Site(gravity=9.81, u_gravity=0, air_pressure=101325, air_temperature=293.15, humidity=0.5)
    assert panel.document.needs == ["no_pieces", "temperature", "head"]
    for name, text in {"no_pieces": "vented", "temperature": "22", "head": "200", "u_head": "5"}.items():
        panel.enter(name, text)
    weight = np.array([2, 4, 6, 8]) * 9.81 * (1 - 1.1993 / 8000) / 1e-5 / (1 + 2e-5)
    assert panel.result.reference == approx([0, *(weight + 898.8 * 9.81 * 0.2)], rel=1e-7)
    u = np.hypot(weight * math.hypot(2e-5, 5e-6), 898.8 * 9.81 * 0.005)
    assert panel.result.expanded_reference[1:] == approx(2 * u, rel=1e-4)
    rows = [row[0] for row in panel.document.case.budget_sheets()[0].rows]
    assert {"Effective area", "Balance's height above the gauge", "Resolution"} <= set(rows)
    assert not any("_" in row for row in rows)
    assert run(panel)["result"].expanded == approx(panel.result.expanded)
    assert DeviceCalibration.from_json(panel.to_json()).decision.statement == panel.decision.statement
    type_cells(panel, 1, "A+E")
    assert "With the load “A+E”" in panel.error


@pytest.mark.parametrize(("share", "answer"), [("1000 ppm", "Good enough"), ("2000 ppm", "Not good enough")])
def test_is_my_balance_good_enough(share, answer):
    panel = DeviceCalibration(view="Is my balance good enough?")
    panel.enter("u_reference", share)  # at the top, 1 % is 5 or 2.5 times U
    assert f"The reference alone. {answer}" in words(panel)


def test_a_wider_guard_band_trades_false_accepts_for_false_rejects():
    panel, found = DeviceCalibration(view="Risks"), []
    for slider(panel).value in (0, 20):
        marker = panel.document.case.items("Risks")[1].series[1]
        found.append((marker.x[0], marker.y[0]))
    true, error = np.random.default_rng(3).standard_normal((2, 1_000_000))
    true, error = true * 1e4 / 1.959964, error * panel.result.stated_expanded[panel.document.case.index] / 2
    for (rejects, accepts), limit in zip(found, (1e4, 1e4 - 2 * error.std()), strict=True):
        good, taken = abs(true) < 1e4, abs(true + error) < limit
        assert (rejects, accepts) == approx((100 * np.mean(good & ~taken), 100 * np.mean(~good & taken)), rel=0.2)


def test_an_absolute_gauge_on_a_balance_keeps_its_offset():
    data = b"Pieces,Temperature (C),M1 (kPa),M2 (kPa)\n,20,49.15,49.15\nA,21,98.2,98.2\nA+B,22,147.25,147.25\n"
    panel = own(data, kind="digital gauge", mode="absolute", resolution="0.01", head="0", residual_pressure="2")
    gas = {"fluid": "N2", "expansion": 1e-5, "reference_temperature": 293.15}
    panel.piston_cylinder = PistonCylinder(area=1e-4, distortion=0, simulated=True, **gas)
    pieces = {"name": ["Piston", "A", "B"], "mass": [0.5] * 3}
    panel.mass_set_record = MassSet(pieces=pieces, conventional=False, mass_density=8000)
    panel.site = Site(gravity=9.81)
    pressure = 49_050 * np.arange(1, 4) / (1 + 1e-5 * np.arange(3)) + 2
    assert panel.result.deviation == approx([49_150, 98_200, 147_250] - pressure, abs=1e-4)
    assert "simulated data" in words(panel)
    panel.piston_cylinder = PistonCylinder(secant_pressure=1e6, area=1e-4, distortion=0, **gas)
    assert "modelled at 1 MPa, and holds only there" in words(panel)


def downloaded(panel, kind="CSV"):
    unfold(panel, "data")
    return download(panel, f"Download {kind}", part(panel, "importer readings").widget)


@pytest.mark.parametrize("kind", ["CSV", "xlsx"])
@pytest.mark.parametrize(
    ("data", "headings"),
    [
        ("Ref (psi),up (psi),down (psi)\n0,0,0.2\n150,150.2,150.6", "reference (psi),M1 ↑ (psi),M2 ↓ (psi)"),
        ("Ref (psi),M1 (psi),M2 (psi)\n0,0,0.2\n70,70,\n150,150.2,150.6", "reference (psi),M1 ↑ (psi),M2 ↓ (psi)"),
        ("Ref (inH2O),DUT (inH2O)\n0,0\n9.1,9.2\n0.01,0.1", "reference (inH2O),reading (inH2O)"),
        ("Series,Ref (bar),Output (mV/V)\n1,0,0\n1,9,2\n2,9.1,2.1\n2,0,0", "series,reference (bar),reading (mV/V)"),
        ("Pieces,M1 (mA),M2 (mA)\nvented,4,4.1\n1,12,12.1\n1+2,20,20", "pieces,M1 ↑ (mA),M2 ↓ (mA)"),
        ("Ref (kPa),U ref k=2 (Pa),M1 (V),M2 (V)\n0,1,0,0\n100,3.3,5,5.1", "(kPa),M1 ↑ (V),M2 ↓ (V)"),
    ],
)
def test_the_download_is_laid_out_like_the_sheet_and_loads_again(data, headings, kind):
    panel = own(data.encode())
    assert downloaded(panel).decode().replace('"', "").splitlines()[1].endswith(headings)
    again = own(downloaded(panel, kind))
    assert (again.unit, list(again.readings)) == (panel.unit, list(panel.readings))
    for name, values in panel.readings.items():
        assert list(again.readings[name]) == (approx(list(values), rel=1e-13) if values.dtype == float else [*values])


@pytest.mark.parametrize("kind", ["CSV", "xlsx"])
def test_the_download_says_that_its_pressures_are_absolute(kind):
    panel = own(b"Ref (psia),up (psia),down (psia)\n5,5,5.2\n150,150.2,150.6")
    again = DeviceCalibration(preset="My own gauge")
    upload(again, "readings", downloaded(panel, kind))
    assert again.mode == "absolute"
    assert again.readings["reference"].max() == approx(150 * 6894.757293, rel=1e-9)


def test_the_blank_form_can_be_filled_in_and_a_waiting_cell_downloads_empty():
    form = downloaded(own(unit="psi")).replace(b'"', b"")
    panel = own(form + b"0,0,0.2,,,,\r\n150,150.2,150.6,,,,\r\n")
    assert panel.readings["reading"] / PSI == approx([0, 150.2, 0.2, 150.6])
    type_cells(panel, 1, "", start=1)
    assert downloaded(panel).decode().splitlines()[-1] == '150.0,"",150.6'


def test_the_reports_data_stand_side_by_side_in_the_gauges_unit():
    data = b"Ref (psi),M1 (psi),M2 (psi)\n0,0,0.2\n150,150.2,150.6\n"
    panel = own(data, kind="dial gauge", mode="gauge", resolution="0.2")
    columns = Contents(DeviceCalibration.from_json(panel.to_json()).document).data[0].columns
    wanted = {"reference (psi)": [0, 150], "M1 ↑ (psi)": [0, 150.2], "M2 ↓ (psi)": [0.2, 150.6]}
    assert {name: cells.tolist() for name, cells in columns.items()} == wanted
    assert "M2 ↓ (psi)" in panel.to_html()


def test_the_floor_stands_beside_each_u_and_a_hopeless_guard_band_is_explained(capsys):
    data = "Ref (hPa),DUT (hPa)\n" + "".join(f"{p},{p + 0.25}\n" for p in (8, 9, 10, 11, 12, 11, 10, 9, 8))
    panel = own(data.encode(), kind="digital gauge", mode="absolute", resolution="0.001", tolerance_absolute="0.01")
    assert "At 5 points the guard band is wider than the tolerance" in words(panel)  # 0.3 % of 4 hPa is 0.012 hPa
    assert panel.to_html().count("stated U = 0.012 hPa (floor of C)") >= 5
    assert "at 12 hPa, one reading counts in both series" in panel.to_html()
    run(panel)
    assert [*map(float, capsys.readouterr().out.splitlines()[1].split())] == approx([8, 0.25, 0.001 / 3**0.5, 0.012])
    panel.enter("tolerance_absolute", "0.013")
    assert "wider" not in words(panel)


def test_a_resolution_too_small_to_square_still_gives_a_table():
    panel = own(b"Ref (bar),DUT (bar)\n0,0\n1,1\n", kind="digital gauge", mode="gauge", resolution="1e-300")
    assert float(sheet(panel, "Table of points")["U (bar)"][0]) == 0
