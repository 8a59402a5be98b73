"""Two gauges, or as found and as left, are told apart. The sheets are made up."""

import pytest
from pytest import approx

from pgnb import InputError, tables
from pgnb.conformity import Tolerance
from tests.tables.sheets import BAR, CYCLE, HEAD, ROW, UP, calibrated, judged, lines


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
