"""A calibration is read as it was done, from the file to the verdict. The sheets are made up.

Unless a test says otherwise, the gauge is a digital one for 16 bar, with a tolerance of 1 % of span.
"""

import io
import math

import numpy as np
import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text
from pytest import approx

from pgnb import InputError, device, tables
from tests.tables.sheets import BAR, CYCLE, FIXTURES, HEAD, ROW, UP, calibrated, judged, lines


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
