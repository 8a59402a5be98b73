"""The sheet that is shown on loading a table, and changing how it is read. The sheets are made up."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from pgnb_widgets import AreaCalibration, HWFitter
from pgnb_widgets._model import habits
from pgnb_widgets._model.loaded_file import LoadedFile
from tests.widgets.test_data_sets import GAUGE, loaded, top
from tests.widgets.test_device import own
from tests.widgets.user import part, say, upload, widgets, words

UP = [0, 4, 8, 12, 16]
HABITS = Path(__file__).parents[1] / "fixtures" / "saved" / "sheets-v1.json"


def text(head, form, points=UP, **gains):
    rows = (form.format(p=p, **{name: round(p * gain, 6) for name, gain in gains.items()}) for p in points)
    return "\n".join([head, *rows, ""]).encode()


def roles(importer):
    return [column["role"] for column in importer.sheet.page["columns"]]


def test_a_clean_file_is_loaded_and_shown_with_no_click():
    panel = own(**GAUGE)
    importer = part(panel, "importer readings")
    data = text("Gauge 7\nNo,Ref (bar),Up (bar),Down (bar),By", "1,{p},{a},{a},AB", a=1.015) + b"Checked\n"
    importer.receive("gauge.csv", data)
    assert top(panel) == (0.24, "fail") and importer.sheet in widgets(panel)
    assert roles(importer) == ["", "reference", "reading/up", "reading/down", ""]
    assert [line[2] for line in importer.sheet.page["lines"][:8]] == ["aside", "headings", *["data"] * 5, "aside"]
    assert "Not used: rows 1, 8; column 1 (“No”); column 5 (“By”)." in words(panel)


def test_roles_units_and_rows_are_changed_in_place_and_a_like_sheet_follows():
    panel = own(**GAUGE)
    importer = upload(panel, "readings", text("Title\nA,B,C", "{a},{p},{p}", a=1.015) + b"Room,2,x\n")
    assert "No column was found" in words(panel)
    for change in [("role", 0, "reading"), ("role", 2, "reference"), ("unit", 0, "bar"), ("unit", 2, "bar")]:
        say(importer, *change)
    say(importer, "kind", 8, "aside")
    assert (top(panel), panel.readings.size) == ((0.24, "fail"), 5)
    upload(panel, "readings", text("Another title\nA,B,C", "{a},{p},{p}", a=1.005) + b"\nRoom,3,y\n")
    assert (top(panel), panel.readings.size) == ((0.08, "pass"), 5)
    assert "column 1 is reading in bar; column 3 is reference in bar; row 9 is set aside" in panel.to_html()
    upload(panel, "readings", text("0 to 16 psi\nA,B,C", "{a},{p},{p}", a=1.015))
    assert "file.csv was not loaded. What you see is still from" in words(panel)
    upload(panel, "readings", text("A,B,C", "{a},{p},{p}", a=1.005))
    importer.sheet._handle_custom_msg({"afresh": True}, [])
    upload(panel, "readings", text("A,B,C", "{a},{p},{p}", a=1.015))
    assert "No column was found" in words(panel) and top(panel) == (0.08, "pass")


def test_a_reading_that_was_set_aside_does_not_take_the_next_gauges_with_it():
    slip = text("Ref (bar),Reading (bar)", "{p},{a}", a=1.001)
    panel = loaded(slip)
    say(part(panel, "importer readings"), "kind", 6, "aside")
    assert "Not taken as data (1): row 6" in " ".join(panel.warnings)
    upload(panel, "readings", text("Ref (bar),Reading (bar)", "{p},{a}", a=1.012))
    assert top(panel) == (0.192, "fail") and "(row 6) has other numbers here" in " ".join(panel.warnings)
    upload(panel, "readings", slip)
    assert panel.readings.size == 4


def test_up_and_down_under_unknown_words_are_one_data_set():
    panel = loaded(text("Ref (bar),Nousu (bar),Lasku (bar)", "{p},{p},{a}", a=1.01))
    say(part(panel, "importer readings"), "role", 1, "reading/up")
    say(part(panel, "importer readings"), "role", 2, "reading/down")
    assert (top(panel), panel.result.hysteresis[-1]) == ((0.08, "pass"), approx(0.16e5))


def test_data_sets_are_parted_and_joined_in_place():
    cycle = UP + UP[::-1]
    panel = loaded(text("Ref (bar),Reading (bar)", "{p},{a}", cycle, a=1.015) + text("", "{p},{p}", cycle)[1:])
    importer = part(panel, "importer readings")
    assert "differ by more than the tolerance" in " ".join(panel.warnings)
    say(importer, "row's data set", 12, "as left")
    say(importer, "row's data set", 2, "as found")
    assert (panel.data_set, top(panel), list(panel.document.case.stages)) == (
        "as found",
        (0.24, "fail"),
        ["as found", "as left"],
    )
    say(importer, "row's data set", 12, "")
    assert "data_set" not in panel.readings

    upload(panel, "readings", text("Ref (bar),DUT 1 (bar),DUT 2 (bar)", "{p},{a},{p}", a=1.015))
    say(importer, "column's data set", 2, "DUT 1")
    say(importer, "role", 2, "reading/up")
    assert (top(panel), panel.result.effects) == ((0.12, "pass"), ("repeatability",))
    say(importer, "role", 2, "reading/down")
    assert panel.result.hysteresis[-1] == approx(0.24e5)

    upload(panel, "readings", (HABITS.parents[1] / "tables" / "device_found_and_left.csv").read_bytes())
    say(importer, "role", 0, "")
    assert top(panel) == (0.12, "pass")


def test_series_that_are_only_listed_one_way():
    panel = loaded("rising_runs.csv")
    say(part(panel, "importer readings"), "role", 0, "series/alternating")
    assert (panel.result.sequence, panel.result.hysteresis[-1]) == ("B", approx(0.09e5))


def test_the_row_of_headings_can_be_chosen():
    panel = AreaCalibration()
    data = b"Pressure (MPa),Area (mm2)\nP (bar),A (mm2)\n10,8.1\n20,8.2\n30,8.3\n40,8.4\n"
    importer = upload(panel, "areas", data)
    say(importer, "kind", 2, "aside")
    assert panel.areas["pressure"][0] == 1e7
    say(importer, "kind", 1, "aside")
    say(importer, "kind", 2, "headings")
    assert panel.areas["pressure"][0] == 1e6


def test_one_data_set_of_another_table_is_chosen():
    panel = HWFitter()
    before = panel.d_values
    importer = upload(panel, "d_values", b"Serial,d (ppm/MPa)\nP1,-3.1\nP1,-3.2\nP2,-4.1\nP2,-4.2\n")
    assert "2 data sets" in words(panel) and panel.d_values is before
    say(importer, "data set", 1)
    assert (panel.d_values["d"] * 1e12, panel.d_values.origin) == (approx([-4.1, -4.2]), "file.csv, P2")
    assert [line[2] for line in importer.sheet.page["lines"][1:5]] == ["other", "other", "data", "data"]


def test_what_the_browser_kept_at_version_1_still_reads_a_sheet():
    panel = own(**GAUGE)
    part(panel, "importer readings").sheet._handle_custom_msg({"habits": json.loads(HABITS.read_text())}, [])
    upload(panel, "readings", text("A,B,C\nPreload,16,16", "{a},{p},{p}", a=1.015))
    assert top(panel) == (0.24, "fail")


@pytest.mark.parametrize(
    "damage", [{"columns": 3}, {"rows": {"2": "x"}}, {"columns": {"0": {"unit": 5}}}, {"size": []}]
)
def test_a_damaged_habit_is_passed_over(damage):
    sound = next(iter(json.loads(HABITS.read_text()).values()))
    assert habits.from_data(sound) and habits.from_data(sound | damage) is None


@settings(max_examples=60)
@given(st.data())
def test_any_changes_give_a_table_or_a_message_and_a_like_sheet_the_same(data):
    content = text("Title\nStage,Ref (bar),Up (bar),Down (bar)", "found,{p},{a},{a}", a=1.01)
    content += text("", "left,{p},{p},{p}")
    file = LoadedFile("a.csv", content, "device_readings", {})
    first = file.rows()
    texts = {"role": list(file.roles()), "unit": ["", "kPa", "Hz", "?"], "kind": ["data", "aside", "headings"]}
    texts |= {"column's data set": ["", "A", "B"], "row's data set": ["", "A", "left"]}
    for _ in range(data.draw(st.integers(1, 5))):
        what = data.draw(st.sampled_from(list(texts)))
        of_rows = what in ("kind", "row's data set")
        places = [line.number for line in file.reading.lines if line.kind != "blank"] if of_rows else range(4)
        file.change(what, data.draw(st.sampled_from(places)), data.draw(st.sampled_from(texts[what])))
        assert bool(file.reading.error) == (file.rows() is None) and json.dumps(file.page())
    habit = file.habit() and habits.from_data(file.habit().to_data())
    like = LoadedFile("a.csv", content, "device_readings", {file.likeness: habit})
    assert (like.reading.error, like.reading.lines) == (file.reading.error, file.reading.lines)
    file.start_afresh()
    assert file.rows() == first
