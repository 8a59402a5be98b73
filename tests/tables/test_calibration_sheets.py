"""A calibration is read as it was done, from the file to the verdict. The sheets are made up.

Unless a test says otherwise, the gauge is a digital one for 16 bar, with a tolerance of 1 % of span.
"""

import io
import math
import warnings
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text
from pytest import approx

from pgnb import InputError, checks, device, tables
from pgnb.conformity import Tolerance

FIXTURES = Path(__file__).parents[1] / "fixtures" / "tables"
BAR = 1e5
UP = [0, 4, 8, 12, 16]
CYCLE = UP + UP[::-1]


@pytest.fixture
def read(tmp_path):
    def run(content, layout="device_readings", **options):
        path = tmp_path / "sheet"
        if isinstance(content, str) and "\n" not in content:
            path = FIXTURES / content
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            rows = tables.read(path, layout, **options)
        run.said = " ".join(str(warning.message) for warning in caught)
        return rows

    return run


def calibrated(rows, **options):
    with checks.collect_warnings() as calibrated.said:
        found = device.arrange(**rows)
        given = {"resolution": 100.0, "u_reference": 10.0, "unit": found.unit} | options
        return device.calibrate(reference=found.reference, readings=found.readings, **given)


def judged(rows):
    """The deviation at the top, in bar, and the verdict."""
    result = calibrated(rows, span=16 * BAR)
    with checks.collect_warnings():
        return approx(result.deviation[-1] / BAR, abs=1e-9), result.decide(tolerance=Tolerance(of_span=0.01)).verdict


def lines(form, gain, points=CYCLE):
    return "".join(form.format(p=p, x=round(p * gain, 6)) + "\n" for p in points)


@pytest.mark.parametrize(
    ("name", "data_set", "top", "verdict"),
    [
        ("merged_heading.xlsx", None, 0.31, "fail"),
        ("reading_and_error.xlsx", None, 0.04, "pass"),
        ("two_gauges.csv", "DUT 1", 0.24, "fail"),
        ("two_gauges.csv", 1, -0.24, "fail"),
        ("found_and_left.csv", "As found", 0.24, "fail"),
        ("found_and_left.csv", "as left", 0, "pass"),
        ("vented_reference.csv", None, 0.202, "fail"),  # the reference's own 0.002 bar comes off too
        ("rising_runs.csv", None, 0.03, "pass"),
        ("set_to_marks.csv", None, 0.05, "pass"),
        ("uneven_points.csv", None, 0.032, "pass"),
    ],
)
def test_verdicts(read, name, data_set, top, verdict):
    assert judged(read(f"device_{name}", data_set=data_set)) == (top, verdict)


def test_hysteresis_is_only_what_was_measured(read):
    runs = calibrated(read("device_rising_runs.csv"))
    assert "hysteresis" not in runs.effects and np.isnan(runs.hysteresis).all()
    assert runs.repeatability / BAR == approx([0, 0.09, 0.09, 0.09, 0.09])
    assert "Hysteresis was not measured" in " ".join(calibrated.said)
    assert calibrated(read("device_set_to_marks.csv")).hysteresis / BAR == approx([0, 0.04, 0.04, 0.04, 0.04])
    uneven = calibrated(read("device_uneven_points.csv"))
    assert uneven.hysteresis == approx([0, math.nan, 0, math.nan, math.nan], nan_ok=True)
    assert "not measured at points 2, 4 and 5" in " ".join(calibrated.said)


def test_points_by_the_decade(read):
    result = calibrated(read("device_logarithmic.csv"), resolution=1e-4, u_reference=0.0)
    assert result.zero_index is None
    assert result.deviation / result.reference == approx([1e-3] * 7, rel=0.01)


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Output (Hz)", "Hz"),
        ("Frequency / kHz", "kHz"),
        ("f in Hz", "Hz"),
        ("Counts", "counts"),
        ("Output [counts]", "counts"),
        ("ADC (LSB)", "LSB"),
        ("Signal (pF)", "pF"),
        ("Reading (Ω)", "Ω"),
        ("Output (%)", "%"),
        ("Period (µs)", "µs"),
    ],
)
def test_an_output_in_any_unit(read, heading, unit):
    text = (FIXTURES / "device_frequency.csv").read_text().replace("Output (Hz)", heading)
    result = calibrated(read(text), resolution=1.0)
    assert (result.output_unit, result.line.sensitivity * BAR) == (unit, approx(250))


@pytest.mark.parametrize("unit", ["MPA", "barr", "psi.g", "kg/cm2"])
def test_a_doubtful_pressure_is_no_output(read, unit):
    try:
        rows = read(f"Reference (bar),Reading ({unit})\n" + lines("{p},{x}", 1))
    except InputError:
        return
    assert set(rows["unit"]) == {"Pa"}


HEAD = "Reference (bar),Reading (bar)"
ROW = "{p},{x}"


def stacked(head, first, second, between=""):
    return f"{head}\n{lines(first, 1.015)}{between}{lines(second, 0.985)}"


def beside(head, form="{p},{a},{b}", points=CYCLE):
    return head + "\n" + "".join(form.format(p=p, a=p * 1.015, b=p * 0.985, t=p / 100) + "\n" for p in points)


def once(label, gain):
    first, *rest = lines(ROW, gain).split()
    return "\n".join([f"{label},{first}", *(f",{line}" for line in rest)]) + "\n"


FOUR = "{p},{a},{a},{b},{b}"
TWO_SETS = [
    (stacked(f"Tag,{HEAD}", "PT-101," + ROW, "PT-102," + ROW), ["PT-101", "PT-102"]),
    (stacked(f"Serial number,{HEAD}", "4711," + ROW, "4712," + ROW), ["Serial number 4711", "Serial number 4712"]),
    (stacked(f"{HEAD},S/N", ROW + ",A1", ROW + ",B2"), ["A1", "B2"]),
    (stacked(f"Gauge,{HEAD}", "left," + ROW, "right," + ROW), ["left", "right"]),
    (stacked(f"DUT,{HEAD}", "1," + ROW, "2," + ROW), ["DUT 1", "DUT 2"]),
    (stacked(f"Whatever,{HEAD}", "red," + ROW, "blue," + ROW), ["red", "blue"]),
    (stacked(f"Date,{HEAD}", "2024-03-01," + ROW, "2025-03-02," + ROW), ["2024-03-01", "2025-03-02"]),
    (stacked(f"Run,{HEAD}", "AF," + ROW, "AL," + ROW), ["AF", "AL"]),
    (stacked(f"Zustand,{HEAD}", "vor Justage," + ROW, "nach Justage," + ROW), ["vor Justage", "nach Justage"]),
    (stacked(f"Temperature (°C),{HEAD}", "-10.1," + ROW, "50.2," + ROW), ["-10 °C", "50 °C"]),
    (stacked(f"Chamber (°F),{HEAD}", "68," + ROW, "140," + ROW), ["68 °F", "140 °F"]),
    (stacked(f"Ambient temperature,{HEAD}", "20," + ROW, "40," + ROW), ["20 °C", "40 °C"]),
    (f"Stage,{HEAD}\n" + once("As found", 1.015) + once("As left", 0.985), ["As found", "As left"]),
    (f"Remarks,{HEAD}\n" + once("", 1.015) + once("after adjustment", 0.985), ["unnamed", "after adjustment"]),
    (stacked(f"As found\n{HEAD}", ROW, ROW, f"\nAs left\n{HEAD}\n"), ["As found", "As left"]),
    (stacked(f"{HEAD}\nAs found,", ROW, ROW, "As left,\n"), ["As found", "As left"]),
    (stacked(HEAD, ROW, ROW, "Gauge adjusted\n"), ["unnamed", "Gauge adjusted"]),
    (stacked(f"Serial,4711\n{HEAD}", ROW, ROW, f"\nSerial,4712\n{HEAD}\n"), ["Serial 4711", "Serial 4712"]),
    (stacked(f"Works 3\nPT-101\n{HEAD}", ROW, ROW, "PT-102\n"), ["PT-101", "PT-102"]),
    (stacked(f"T = 20 °C\n{HEAD}", ROW, ROW, "T = 50 °C\n"), ["T = 20 °C", "T = 50 °C"]),
    (beside("Reference (bar),As found (bar),As left (bar)"), ["As found", "As left"]),
    (beside("Reference (bar),Reading before (bar),Reading after (bar)"), ["before", "after"]),
    (beside("Reference (bar),Reading (bar),Reading after adjustment (bar)"), ["Reading", "after adjustment"]),
    (beside("Reference (bar),Gauge A (bar),Gauge B (bar)"), ["Gauge A", "Gauge B"]),
    (beside("Reference（bar）,DUT 1（bar）,DUT 2（bar）"), ["DUT 1", "DUT 2"]),
    (beside("Reference (bar),104711 (bar),104712 (bar)"), ["104711", "104712"]),
    (beside("Serial,104711,104712\nRef (bar),Reading (bar),Reading (bar)"), ["104711", "104712"]),
    (beside(",20 °C,50 °C\nRef (bar),Reading (bar),Reading (bar)"), ["20 °C", "50 °C"]),
    (beside("Ref (bar),Reading (bar),Reading (bar)\n,SN 11,SN 12"), ["SN 11", "SN 12"]),
    (beside("Ref (bar),Reading (as found) (bar),Reading (as left) (bar)"), ["as found", "as left"]),
    (stacked("Ref (bar),DUT 1 (bar)", ROW, ROW, "\nRef (bar),DUT 2 (bar)\n"), ["DUT 1", "DUT 2"]),
    (stacked(f"Owner,X\nTag,A17\n{HEAD}", ROW, ROW, f"Owner,X\nTag,A18\n{HEAD}\n"), ["Tag A17", "Tag A18"]),
    (stacked(f"Adjusted,{HEAD}", "no," + ROW, "yes," + ROW), ["Adjusted no", "Adjusted yes"]),
    (stacked(f"As found\n{HEAD}", ROW, "{x},{p}", "As left\nGauge (bar),Standard (bar)\n"), ["As found", "As left"]),
    (stacked(f"Tag 1\n{HEAD}", ROW, "{p}e2,{x}e2", "Tag 2\nRef (kPa),Reading (kPa)\n"), ["Tag 1", "Tag 2"]),
    (stacked("Ref,Gauge\nbar,bar", ROW, "{p}e2,{x}e2", "\nRef,Gauge\nkPa,kPa\n"), ["from row 3", "from row 16"]),
    (stacked(HEAD, ROW, ROW, "As found: fail\n") + "As left: pass\n", ["As found: fail", "As left: pass"]),
    (beside("Test point (bar),As found (bar),As left (bar)"), ["As found", "As left"]),
    (beside("% span,Ref (bar),As found (bar),As left (bar)", "{p},{p},{a},{b}"), ["As found", "As left"]),
    (beside("Reference (bar),Gauge 1 (bar),Gauge 2 (bar)"), ["Gauge 1", "Gauge 2"]),
    (beside("Reference (bar),PT-101 (bar),PT-102 (bar)"), ["PT-101", "PT-102"]),
    (beside("Reference (bar),SN 4711 (bar),SN 4712 (bar),Error (bar)", "{p},{a},{b},{t}"), ["SN 4711", "SN 4712"]),
    (beside("Reference (bar),Reading at -20 °C (bar),Reading at 20 °C (bar)"), ["at -20 °C", "at 20 °C"]),
    (beside("Ref (bar),DUT1 up (bar),DUT1 down (bar),DUT2 up (bar),DUT2 down (bar)", FOUR, UP), ["DUT1", "DUT2"]),
    (beside(",As found (bar),,As left (bar),\nRef (bar),Up,Down,Up,Down", FOUR, UP), ["As found", "As left"]),
    (beside("Ref,As found,,As left,\n,M1,M2,M1,M2\nbar,bar,bar,bar,bar", FOUR, UP), ["As found", "As left"]),
    (
        beside("As found,,As left,\nRef (bar),Reading (bar),Ref (bar),Reading (bar)", "{p},{a},{p},{b}"),
        ["As found", "As left"],
    ),
]


@pytest.mark.parametrize(("sheet", "names"), TWO_SETS)
def test_data_sets_are_told_apart(read, sheet, names):
    assert tables.inspect(sheet.encode(), "device_readings").data_sets == names
    with pytest.raises(InputError, match=r"2 data sets.*Choose one"):
        read(sheet)
    assert [judged(read(sheet, data_set=name)) for name in names] == [(0.24, "fail"), (-0.24, "fail")]


def test_gauges_and_stages_together(read):
    sheet = (
        "Stage,Ref (bar),DUT 1 (bar),DUT 2 (mA)\n" + lines("found,{p},{x},{p}", 1.015) + lines("left,{p},{x},{p}", 1)
    )
    names = tables.inspect(sheet.encode(), "device_readings").data_sets
    assert names == ["DUT 1, found", "DUT 1, left", "DUT 2, found", "DUT 2, left"]
    assert judged(read(sheet, data_set="DUT 1, left")) == (0, "pass")
    assert set(read(sheet, data_set=2)["unit"]) == {"mA"}


@pytest.mark.parametrize(
    "sheet",
    [
        stacked(f"Operator,{HEAD}", "AB," + ROW, "CD," + ROW),
        stacked(f"Temperature (°C),{HEAD}", "20.1," + ROW, "20.9," + ROW),
        stacked(f"Humidity (%),{HEAD}", "41," + ROW, "47," + ROW),
        stacked(f"Status,{HEAD}", "pass," + ROW, "fail," + ROW),
        stacked(f"Cycle,{HEAD}", "1," + ROW, "2," + ROW),
        stacked(f"Cycle,Date,{HEAD}", "1,2024-03-01," + ROW, "2,2024-03-02," + ROW),
        stacked(f"Cycle 1\n{HEAD}", ROW, ROW, "Cycle 2\n"),
        beside("Reference (bar),Run 1 (bar),Run 2 (bar)"),
    ],
)
def test_two_cycles_of_one_gauge_stay_together_and_their_disagreement_is_named(read, sheet):
    result = calibrated(read(sheet))
    assert result.deviations[:, -1] / BAR == approx([0.24, 0.24, -0.24, -0.24])
    with pytest.warns(UserWarning, match="differ by more than the tolerance"):
        result.decide(tolerance=Tolerance(of_span=0.01))


def test_a_script_may_name_the_column_of_data_sets_or_deny_them(read):
    sheet = stacked(f"Operator,{HEAD}", "AB," + ROW, "CD," + ROW)
    assert judged(read(sheet, columns={"data_set": "Operator"}, data_set="CD")) == (-0.24, "fail")
    assert len(read("device_found_and_left.csv", columns={"data_set": None})["reading"]) == 20
    with pytest.raises(InputError, match="must be one of as found, as left"):
        read("device_found_and_left.csv", data_set="third")
    with pytest.raises(InputError, match="none were found"):
        read("device_frequency.csv", data_set=0)


@pytest.mark.parametrize(
    ("layout", "sheet", "column", "second"),
    [
        ("mass_set", "Stage,ID,Mass (kg)\nas found,A,1.1\nas left,A,1.2\n", "mass", [1.2]),
        ("d_values", "Serial,d (1/Pa)\nP1,1\nP1,2\nP2,3\nP2,4\n", "d", [3, 4]),
        ("areas", "Piston 1\nP (Pa),Area (m2)\n1,1\n2,2\nPiston 2\n1,3\n2,4\n", "area", [3, 4]),
    ],
)
def test_data_sets_in_other_tables(read, layout, sheet, column, second):
    with pytest.raises(InputError, match="2 data sets"):
        read(sheet, layout)
    assert read(sheet, layout, data_set=1)[column] == approx(second)


RUNS = [(1, 0.00), (2, 0.09), (3, 0.00)]


@pytest.mark.parametrize(
    "sheet",
    [
        HEAD + "\n" + "".join(f"{p},{p + e * (p > 0)}\n" for _, e in RUNS for p in UP),
        f"Run,{HEAD}\n" + "".join(f"{n},{p},{p + e * (p > 0)}\n" for n, e in RUNS for p in UP),
        f"Series,{HEAD}\n" + "".join(f"M{n},{p},{p + e * (p > 0)}\n" for n, e in RUNS for p in UP[::-1]),
        f"Direction,{HEAD}\n" + "".join(f"up,{p},{p + e * (p > 0)}\n" for _, e in RUNS for p in UP),
        HEAD + "\n" + "".join(f"{p},{p + e * (p > 0)}\n" for p in UP for _, e in RUNS),
        *(
            f"Ref (bar),{word} 1 (bar),{word} 2 (bar),{word} 3 (bar)\n"
            + "".join(f"{p},{p},{p + 0.09 * (p > 0)},{p}\n" for p in UP)
            for word in ("Run", "Up", "Reading", "Trial", "Test")
        ),
    ],
)
def test_runs_that_go_one_way_show_repeatability_and_no_hysteresis(read, sheet):
    result = calibrated(read(sheet))
    assert (result.effects, result.sequence, result.complete) == (("repeatability",), "C", False)
    assert result.deviation / BAR == approx([0, 0.03, 0.03, 0.03, 0.03])
    assert result.repeatability / BAR == approx([0, 0.09, 0.09, 0.09, 0.09])


@pytest.mark.parametrize("second", [UP, [0, -0.3, -0.6, -0.9]])
def test_blocks_under_up_and_down_are_cycles(read, second):
    rows = "".join(f"{p},{p},{p + 0.02 * (p != 0) if p != 16 else 'n/a'}\n" for p in UP + second)
    result = calibrated(read(f"Ref (bar),Up (bar),Down (bar)\n{rows}"))
    assert len(result.deviations) == 4 and np.isnan(result.hysteresis[-1])
    assert result.hysteresis[:-1] / BAR == approx(0.02 * (result.reference[:-1] != 0))


DOWN_FIRST = [("down", p, p + 0.04) for p in UP[::-1]] + [("up", p, p) for p in UP]


@pytest.mark.parametrize(
    "sheet",
    [
        HEAD + "\n" + "".join(f"{p},{x}\n" for _, p, x in DOWN_FIRST),
        f"Direction,{HEAD}\n" + "".join(f"{way},{p},{x}\n" for way, p, x in DOWN_FIRST),
        f"Series,{HEAD}\n" + "".join(f"{1 + (way == 'up')},{p},{x}\n" for way, p, x in DOWN_FIRST),
        f"{HEAD}\nFalling\n" + "".join(f"{p},{p + 0.04}\n" for p in UP) + "Rising\n" + lines(ROW, 1, UP),
    ],
)
def test_a_falling_run_first(read, sheet):
    found = device.arrange(**read(sheet))
    assert found.directions == ("down", "up")
    assert found.readings[0] - found.readings[1] == approx([0.04 * BAR] * 5)


@pytest.mark.parametrize(
    "head",
    [
        "Gauge reading (bar),Standard (bar),\n,Up,Down",
        ",Standard (bar),\nGauge (bar),Rising,Falling",
        "Dial (bar),Master M1 (bar),Master M2 (bar)",
        "Nominal (bar),Standard up (bar),Standard down (bar)",
    ],
)
def test_a_gauge_that_is_set_to_its_marks(read, head):
    sheet = head + "\n0,0,0\n" + "".join(f"{p},{p - 0.3},{p - 0.32}\n" for p in UP[1:])
    assert judged(read(sheet)) == (0.31, "fail")


@pytest.mark.parametrize(
    "sheet",
    [
        "Nominal pressure (bar),Actual pressure (bar),Indicated pressure (bar)\n" + lines("{x},{p},{x}", 1.015),
        "Set point (bar),Actual (bar),DUT (bar)\n" + lines("{x},{p},{x}", 1.015),
        "Standard reading (bar),Corrected standard (bar),UUT reading (bar)\n" + lines("{x},{p},{x}", 1.015),
        "UUT setting (bar),DWT (bar)\n" + lines("{x},{p}", 1.015),
        "Prüfdruck (bar),Anzeige (bar)\n" + lines(ROW, 1.015),
        "Patrón (bar),Ascendente (bar),Descendente (bar)\n" + lines("{p},{x},{x}", 1.015, UP),
        f"Step,{HEAD}\npreload,16,15\npreload,0,0.5\n" + lines("1," + ROW, 1.015),
        f"{HEAD}\nvent,0\n" + lines(ROW, 1.015, CYCLE[1:]),
        f"{HEAD}\n" + lines(ROW, 1.015, [0, 4, 0, 8, 0, 12, 0, 16, 0]),
        "Gauge 7\nReference (bar),0,4,8,16\nUp (bar),0,4,8,16.23\nDown (bar),0,4,8,16.25\n",
    ],
)
def test_more_forms_of_one_failing_gauge(read, sheet):
    assert judged(read(sheet)) == (0.24, "fail")


def xlsx(rows, merged, *more):
    book = openpyxl.Workbook()
    for place, (name, some) in enumerate([("As found", rows), *more]):
        sheet = book.create_sheet() if place else book.active
        sheet.title = name
        for row in some:
            sheet.append(row)
    for top, left, bottom, right in merged:
        book.active.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.save(file := io.BytesIO())
    return file.getvalue()


def xls(rows, merged):
    book = xlwt.Workbook()
    sheet = book.add_sheet("a", cell_overwrite_ok=True)
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            sheet.write(i, j, cell)
    for top, left, bottom, right in merged:
        sheet.merge(top, bottom, left, right)
    book.save(file := io.BytesIO())
    return file.getvalue()


def ods(rows, merged):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="a")
    spans = {(t, le): {"numberrowsspanned": b - t + 1, "numbercolumnsspanned": r - le + 1} for t, le, b, r in merged}
    for i, row in enumerate(rows):
        sheet.addElement(line := table.TableRow())
        for j, value in enumerate(row):
            kind = {"valuetype": "string"} if isinstance(value, str) else {"valuetype": "float", "value": value}
            cell = table.CoveredTableCell() if value is None else table.TableCell(**kind, **spans.get((i, j), {}))
            line.addElement(cell)
            if value is not None:
                cell.addElement(text.P(text=str(value)))
    book.spreadsheet.addElement(sheet)
    book.write(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("make", [xlsx, xls, ods])
def test_a_merged_cell_covers_its_columns_and_rows(read, make):
    rows = [["Test report", None, None, None], ["Stage", "Gauge (bar)", "Standard (bar)", None]]
    rows.append([None, None, "Up", "Down"])
    for stage, error in (("as found", 0.3), ("as left", 0.0)):
        rows += [[None, p, p - error * (p > 0), p - (error + 0.02) * (p > 0)] for p in UP]
        rows[-5][0], rows[-1][3] = stage, None  # the top was read once, for both directions
    merged = [(0, 0, 0, 3), (1, 0, 2, 0), (1, 1, 2, 1), (1, 2, 1, 3), (3, 0, 7, 0), (8, 0, 12, 0)]
    book = make(rows, [*merged, (7, 2, 7, 3), (12, 2, 12, 3)])
    found = calibrated(read(book, data_set="as found"))
    assert found.deviation / BAR == approx([0, 0.31, 0.31, 0.31, 0.3])
    assert judged(read(book, data_set="as left")) == (0, "pass")


def test_sheets_of_one_form_are_data_sets(read):
    found, left = ([HEAD.split(","), *([p, p * gain] for p in CYCLE)] for gain in (1.015, 1))
    book = xlsx(found, [], ("As left", left))
    with pytest.raises(InputError, match="“As found” and “As left”"):
        read(book)
    assert [judged(read(book, data_set=0)), judged(read(book, sheet="As left"))] == [(0.24, "fail"), (0, "pass")]


@pytest.mark.parametrize(
    ("title", "simulated"),
    [
        ("Real data - not simulated", False),
        ("Measured, non-simulated", False),
        ("Measured rather than simulated", False),
        ("Simulated digital gauge", True),
        ("Gauge no. 7, simulated", True),
        ("Not measured: simulated", True),
    ],
)
def test_a_title_may_deny_that_the_data_is_simulated(title, simulated):
    sheet = (FIXTURES / "areas_not_simulated.csv").read_text().replace("Real data - not simulated", f'"{title}"')
    assert tables.inspect(sheet.encode(), "areas").simulated == simulated


@pytest.mark.parametrize(("heading", "mark"), [("Nominal (g)", "20*"), ("Nominal", "20* g"), ("Nominal", "20 g*")])
def test_the_second_of_two_like_pieces(read, heading, mark):
    plain = mark.replace("*", "")
    rows = read(f"ID,{heading},Correction (mg)\nA,{plain},0.1\nB,{mark},0.2\n", "mass_set")
    assert rows["mass"] == approx([0.0200001, 0.0200002], abs=1e-12)
    rows = read(f"{heading},Mass (g)\n{plain},20.0001\n{mark},20.0002\n", "mass_set")
    assert list(rows["name"]) == [plain, mark]
