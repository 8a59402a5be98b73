"""Single lessons, where the text rests on what a panel or the bench shows."""

import re

import pytest

from pgnb import bench
from pgnb.bench import _analysis, _procedures, _reveal
from pgnb_widgets import Exercise, HWFitter
from pgnb_widgets._course.excerpt import Excerpt
from tests.course.test_lessons import run


@pytest.mark.parametrize(("column", "ovality"), [(2, 0), (3, 0.5), (4, 0.8)])
def test_the_table_of_methods_is_the_panels(column, ovality):
    text = "".join(line for cell in run("08_why_methods_disagree").cells for line in cell["source"])
    rows = [line.strip("| ").split(" | ") for line in text.splitlines() if line.endswith("nm |")]
    case = HWFitter(preset="Jain et al., as adopted", view="Out of round", ovality=ovality).document.current()
    bars = {name: re.sub(r"\s", " ", shown) for name, _, _, shown in case.items("Out of round")[1].rows}
    names = ("Dimensions", "Heydemann-Welch, with slip", "Fall rate, with slip but read as viscous", "Capacitance")
    assert [row[column] for row in rows] == [bars[name] for name in names]
    measured = {name: f"{low} to {high} nm" for name, low, high in case.items("Clearance")[1].rows}
    names = ("dimensions", "Heydemann-Welch", "viscous flow", "capacitance")
    assert [row[1] for row in rows] == [measured[name] for name in names]


@pytest.mark.parametrize(
    ("lesson", "name", "right", "wrong"),
    [
        ("04_gap_by_capacitance", "The gap on the bench", "659 nm|657 nm", "640 nm|654.5 nm|680 nm|625 nm"),
        ("13_capstone", "The deviation", "0.45 bar|0.42 % of span", "0.25 bar|0.6 bar"),
        ("13_capstone", "The balance's budget", "16.9 ppm", "16.7 ppm|16.8 ppm|16.3 ppm"),
    ],
)
def test_a_miss_is_neither_passed_nor_put_down_to_rounding(lesson, name, right, wrong):
    key = next(one for one in run(lesson).all(Exercise) if one.name == name).problem.key
    assert all(key.mark(text).right for text in right.split("|"))
    assert all(key.mark(text).feedback.startswith("Not yet") for text in wrong.split("|"))


def test_the_capstones_verdict_is_not_close():
    """The acceptance limit is 0.3 bar and the tolerance 0.6 bar; the dial is read to 0.1 bar."""
    made = bench.Bench("device", seed=266)
    for step in _procedures.procedure(made, checks=False):
        step.take(made)
    result, _ = _analysis.dial_calibration(made.certificates, _reveal.columns(made.rows))
    assert 0.4e5 < abs(result.deviation).max() < 0.5e5


@pytest.mark.parametrize(("lesson", "table"), [("05_heydemann_welch", "fall_rates"), ("09_your_own_gauge", "areas")])
def test_a_point_can_be_left_out_from_a_list(lesson, table):
    excerpt = run(lesson).all(Excerpt)[0]
    excerpt.build()
    picker, button, _ = excerpt._column.children
    picker.index = 3
    for out in ([3], []):
        button.click()
        assert [row for row, used in enumerate(excerpt.document.value(table).used) if not used] == out
        assert picker.label.endswith("out") == bool(out)
