"""The gauge calibration of sheets as laboratories keep them. The sheets are made up."""

from pathlib import Path

import pytest
from pytest import approx

from pgnb_widgets import DeviceCalibration
from tests.widgets.test_device import downloaded, own, run, sheet, type_cells
from tests.widgets.user import edit, entry, page, upload, words

FIXTURES = Path(__file__).parents[1] / "fixtures" / "tables"
GAUGE = {"kind": "digital gauge", "mode": "gauge", "resolution": "0.001", "upper": "16", "tolerance_span": "1"}
GAUGE |= {"rule": "simple acceptance", "u_reference": "20"}


def loaded(data, **typed):
    return own((FIXTURES / f"device_{data}").read_bytes() if isinstance(data, str) else data, **GAUGE | typed)


def top(panel):
    return approx(panel.result.deviation[-1] / 1e5, abs=1e-9), panel.decision.verdict


@pytest.mark.parametrize(
    ("name", "deviation", "verdict"),
    [
        ("merged_heading.xlsx", 0.31, "fail"),
        ("reading_and_error.xlsx", 0.04, "pass"),
        ("two_gauges.csv", 0.24, "fail"),
        ("found_and_left.csv", 0.24, "fail"),
        ("vented_reference.csv", 0.202, "fail"),
        ("rising_runs.csv", 0.03, "pass"),
        ("set_to_marks.csv", 0.05, "pass"),
        ("uneven_points.csv", 0.032, "pass"),
    ],
)
@pytest.mark.filterwarnings("ignore::pgnb.RangeWarning")  # of the script, as on the banner
def test_a_sheet_gives_one_verdict_on_the_screen_in_python_saved_and_downloaded(name, deviation, verdict):
    panel = loaded(name)
    assert top(panel) == (deviation, verdict)
    assert run(panel)["result"].expanded == approx(panel.result.expanded)
    for again in (DeviceCalibration.from_json(panel.to_json()), loaded(downloaded(panel))):
        assert (top(again), again.result.effects) == ((deviation, verdict), panel.result.effects)
    panel.teaching_notes = True
    assert not {"nan", "NaN"} & set(words(panel).split() + panel.to_html().replace(">", " ").replace("<", " ").split())


def test_as_found_stands_beside_as_left():
    panel = loaded("found_and_left.csv")
    both = "as found fail, 0.24 bar at 16 bar as left pass, 0 bar"
    assert "as found: Fail by simple acceptance" in words(panel) and both in words(panel)
    entry(panel, "data_set").label = "as left"
    assert top(panel) == (0, "pass")
    assert "as left: Pass by simple acceptance" in words(panel) and both in words(panel)
    table = sheet(panel, "Data sets", 3)
    assert [table[f"{name}: verdict"][-1] for name in ("as found", "as left")] == ["fail", "pass"]
    assert [float(text) for text in table["as found: deviation (bar)"]] == [0, 0.06, 0.12, 0.18, 0.24]
    report = panel.to_html()
    assert all(text in report for text in ("as found: Fail by", "as left: Pass by", "As stated and judged: as found"))


def test_each_of_two_gauges_has_its_own_verdict_and_the_other_is_named():
    panel = loaded("two_gauges.csv")
    assert "This result is of “DUT 1” alone. The table also has “DUT 2”" in " ".join(panel.warnings)
    panel.data_set = "DUT 2"
    assert top(panel) == (-0.24, "fail")
    panel.data_set = "DUT 3"
    assert "Choose one" in panel.error
    upload(panel, "readings", (FIXTURES / "device_uneven_points.csv").read_bytes())
    assert (top(panel), "DUT" in words(panel)) == ((0.032, "pass"), False)
    panel.document.undo()
    panel.document.undo()
    assert top(panel) == (-0.24, "fail")


def test_an_edit_of_one_data_set_leaves_the_other():
    panel = loaded("found_and_left.csv")
    assert type_cells(panel, 4, "16.3", start=2)["columns"][0]["heading"] == "data set"
    edit(panel, "readings", remove=1)
    assert top(panel) == (0.27, "fail")
    panel.data_set = "as left"
    assert (top(panel), panel.result.complete) == ((0, "pass"), True)


def test_a_gauge_and_a_transmitter_in_one_file():
    rows = "".join(f"{p},{p * 1.01},{4 + p}\n" for p in (0, 4, 8, 12, 16))
    panel = own(f"Ref (bar),Gauge (bar),Transmitter (mA)\n{rows}".encode())
    assert panel.kind is None
    panel.data_set = "Transmitter"
    assert (panel.kind, panel.output_unit) == ("transducer", "mA")
    again = own(downloaded(panel))
    assert list(again.readings["unit"]) == ["Pa"] * 5 + ["mA"] * 5
    assert again.readings["reading"] == approx(panel.readings["reading"])


def test_what_was_not_measured_is_said_and_is_no_zero():
    panel = loaded("uneven_points.csv")
    widths = sheet(panel, "Table of points")["hysteresis (bar)"]
    assert [text == "not measured" for text in widths] == [False, True, False, True, True]
    panel = loaded("rising_runs.csv")
    assert "Hysteresis not measured" in words(panel)
    assert "hysteresis (bar)" not in sheet(panel, "Table of points")
    headings = [column["heading"] for column in type_cells(panel, 4, "–", start=2)["columns"]]
    assert headings[1:4] == ["M1 ↑ (bar)", "M2 ↑ (bar)", "M3 ↑ (bar)"]
    assert top(panel) == (0, "pass")
    type_cells(panel, 4, "16.6", start=2)
    assert (top(panel), panel.result.effects) == ((0.2, "fail"), ("repeatability",))


def test_a_top_that_was_read_once_shows_no_hysteresis():
    panel = loaded(b"Ref (bar),DUT (bar)\n0,0\n8,8\n16,16\n8,8.1\n0,0\n")
    assert sheet(panel, "Table of points")["hysteresis (bar)"][1:] == ["0.10000", "not measured"]


def test_the_verdict_says_what_limits_it():
    def verdict():
        return page(panel).partition('class="pg-verdict ')[2].partition("</div>")[0]

    panel = loaded(b"Ref (bar),Up (bar),Down (bar)\n" + b"".join(b"%d,%d,%d\n" % (p, p, p) for p in (1, 4, 8, 12, 16)))
    assert "The zero was not subtracted, as no point is at zero: the nearest is 1 bar." in verdict()
    assert "pg-tone-warning" in verdict() and "The zero was not subtracted" in panel.to_html()
    panel.zeroed = False
    assert "zero" not in verdict() and "pg-tone-good" in verdict()
    panel.enter("tolerance_span", "0.25")
    assert "Sequence C cannot support this verdict" in verdict() and "pg-tone-warning" in verdict()


@pytest.mark.parametrize("unit", ["Hz", "counts", "<b>x</b>"])
def test_an_output_in_any_unit(unit):
    data = (FIXTURES / "device_frequency.csv").read_text().replace("Hz", unit).encode()
    typed = {"mode": "gauge", "upper": "16", "output_lower": "2000", "output_upper": "6010", "output_resolution": "1"}
    panel = own(data, **typed)
    assert (panel.kind, panel.output_unit, panel.error) == ("transducer", unit, "")
    assert panel.result.deviation[-1] / 1e5 == approx(-16 * 10 / 4010)
    assert float(sheet(panel, "Straight line", 3)["value"][0]) == 250
    assert "<b>x" not in page(panel) + panel.to_html() + entry(panel, "output_upper").description
