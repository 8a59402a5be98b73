"""The bench's page, driven by the messages that the browser sends."""

import json
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pgnb import InputError, bench
from pgnb_widgets import VirtualBench, Workbench
from pgnb_widgets._bench.stating import stated
from pgnb_widgets._model import sharing
from pgnb_widgets._model.bench_work import BenchWork

SAVED = Path(__file__).parents[1] / "fixtures" / "saved"


def motion(page):
    return json.loads(page.stage.motion)


def send(page, action, *arguments, tick=0):
    page._message({"do": action, "args": list(arguments), "tick": tick, "bench": motion(page)["bench"]})
    return motion(page)["notice"]


def work_through(page):
    """All but the last step, which is returned."""
    for step in bench.procedure(page.bench, short=True):
        if step.action == "reveal":
            page.do("wait", 0)
            return step
        step.take(page.bench)


@pytest.mark.parametrize("task", bench.TASKS)
def test_the_panel_beneath_gives_the_sheets_result_with_nothing_assumed(task):
    page = VirtualBench(task, seed=11)
    value, expanded = work_through(page).arguments
    assert send(page, "open") == ""
    panel = page._beneath.children[0]
    case = panel.document.case
    assert (panel.error, panel.warnings, panel.assumed, case.simulated) == ("", [], [], True)
    budget = case.headline.outcome.budget
    assert budget.value == pytest.approx(value, rel=1e-9)
    assert max(budget.expanded, case.result.floor if task == "device" else 0) == pytest.approx(expanded, rel=1e-6)
    assert all(record.simulated for record in panel.document.shelf.laboratory.records)

    hidden = page.stage.markup + json.dumps(page.stage.papers) + page.stage.motion + page.to_json()
    assert send(page, "state", case.headline.outcome.statement(), "") == ""
    assert page.bench.revealed.value == pytest.approx(value, abs=0.05 * expanded)
    truth = re.search(r"Simulated truth</dt><dd>(\S+)", page.stage.papers["truth"])[1]
    assert truth not in hidden and "Eₙ" in page.stage.papers["truth"]

    again = VirtualBench.from_json(page.to_json())
    assert again.stage.papers == page.stage.papers and again._beneath.children[0].to_json() == panel.to_json()
    page.close()


def test_the_panel_beneath_follows_the_sheet():
    page = VirtualBench("cross_float")
    assert "no readings yet" in send(page, "open")
    work_through(page)
    send(page, "open")
    panel = page._beneath.children[0]
    send(page, "strike", 0)
    assert panel.bench_sheet.size == 2 and "at least 3 points" in panel.error
    assert "at least 3 points" in send(page, "state", "9.8", "1") and motion(page)["typed"]["value"] == "9.8"


def test_the_panel_doubts_a_line_through_three_falls_and_rounds_a_worked_out_u():
    page = VirtualBench("heydemann_welch")
    work_through(page)
    send(page, "open")
    assert "may be far too small" in page._beneath.children[0].document.case.items("Fall rates")[-1].title
    page = VirtualBench()
    send(page, "open", True)
    document, gauge = page._beneath.children[0].document, page.bench.certificates.pistons[0]
    shown = document.fields["u_area"].text(document.value("u_area"), document.now)
    assert shown == f"{gauge.u_area / gauge.area * 1e6:.4g}"


def test_a_hidden_fault_is_not_named_to_the_browser_until_it_is_diagnosed():
    page = VirtualBench(seed=5, faults="hidden")
    (fault,) = page.bench.faults
    assert fault not in page.stage.motion + page.to_json() + json.dumps(page.stage.papers)
    send(page, "diagnose", next(name for name in bench.FAULTS if name != fault))
    assert "That would show like this" in page.stage.papers["diagnosis"]
    send(page, "diagnose", fault)
    assert f"Right: {fault}" in page.stage.papers["diagnosis"]


@pytest.mark.parametrize("task", bench.TASKS)
def test_show_me_reaches_the_truth_on_another_gauge(task):
    page = VirtualBench(task, seed=8, faults="hidden")
    send(page, "piece", "R1")
    send(page, "show")
    for _ in range(600):
        assert send(page, "step") == ""
        if motion(page)["demonstration"]["over"]:
            break
    assert "Eₙ" in page.stage.papers["truth"] and 'value="9"' in page.stage.markup
    send(page, "stop")
    assert motion(page)["rig"]["pieces"][0] == ["R1"] and not page.stage.papers["truth"]


def test_no_work_is_lost_to_another_task_or_a_fresh_start():
    page = VirtualBench()
    send(page, "piece", "R2", tick=50)
    send(page, "task", "device")
    send(page, "task", "pressure")
    assert page.bench.log == [[50, "put_on", "R2"]]
    send(page, "again")
    assert not page.bench.log and motion(page)["back"]
    send(page, "back")
    assert page.bench.log and "whole number" in send(page, "seed", "<b>")


def test_a_missed_target_is_not_called_good_and_the_load_can_still_be_worked_out():
    page = VirtualBench()
    send(page, "read")
    send(page, "open", True)
    assert page._beneath.children[0].result.pressure == pytest.approx(page.bench.world.target, rel=1e-5)
    send(page, "state", "3", "4")
    assert "tone-warning" in page.stage.papers["truth"] and "target was missed" in page.stage.papers["truth"]


def test_the_coach_can_be_turned_off():
    page = VirtualBench()
    send(page, "read")
    assert "lower stop" in page.stage.papers["sheet"] and motion(page)["texts"][0][2]
    send(page, "coach", False)
    assert "lower stop" not in page.stage.papers["sheet"] and not motion(page)["texts"][0][2]


def test_links_give_the_work_the_same_gauge_or_one_each():
    work = BenchWork(bench.Bench("device", seed=77, faults="hidden"))
    work.job.bench.do("put_on", "R4")

    def opened(kind):
        desk = Workbench().desk
        assert desk.open_link(sharing.pack_link("bench", work.shared(kind))) == "bench"
        made = desk.bench().job.bench
        return made.task, made.asked, made.seed, len(made.log)

    assert opened("work") == ("device", ("hidden",), 77, 1) and opened("same") == ("device", ("hidden",), 77, 0)
    assert len({opened("each")[2] for _ in range(3)}) > 1


def test_the_laboratorys_file_holds_the_bench_and_undo_takes_it_back():
    first, second = Workbench(), Workbench()
    first.show("bench").do("put_on", "R3")
    page = second.show("bench")
    second.desk.open(first.desk.to_json())
    assert motion(page)["rig"]["pieces"][0] == ["R3"]
    second.desk.shelf.undo()
    assert motion(page)["rig"]["pieces"][0] == []


def test_version_1_opens_with_the_readings_that_it_had():
    page = VirtualBench.from_json((SAVED / "bench-v1.json").read_text())
    for task, shown in json.loads((SAVED / "bench-v1-sheets.json").read_text()).items():
        send(page, "task", task)
        for name, cells in shown.items():
            assert page.bench.sheet[name] == (cells if isinstance(cells[0], str) else pytest.approx(cells, rel=1e-9))
        assert page.bench.revealed


JUNK = st.recursive(
    st.none() | st.booleans() | st.integers(-3, 10**12) | st.floats() | st.sampled_from(["", "R1", "pump", "trim"]),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.sampled_from(["state", "value"]), inner),
    max_leaves=8,
)


@settings(max_examples=200, deadline=None, derandomize=True)
@given(st.sampled_from(["task", "seed", "faults", "tick", "log", "typed", "panel", "entry", "jobs", "version"]), JUNK)
def test_damage_is_refused_with_a_reason(key, junk):
    data = BenchWork().to_data()
    (data if key in data else data["jobs"][0]).update({key: junk} if key != "entry" else {"log": [junk], "tick": 9})
    try:
        assert BenchWork.from_data(data).job.bench.look()
    except InputError as error:
        assert str(error).startswith("The file")


@pytest.mark.parametrize(
    ("task", "value", "expanded", "expected"),
    [
        ("pressure", "6,29001", "0,00011", (6.29001e6, 110)),
        ("pressure", "p = 62.9 bar", "U = 20 ppm", (6.29e6, 125.8)),
        ("pressure", "6290 kPa", "± 110 Pa, k = 2", (6.29e6, 110)),
        ("pressure", "6290.0 ± 0.1 kPa", "", (6.29e6, 100)),
        ("pressure", "6.29 MPa ± 110 Pa", "", (6.29e6, 110)),
        ("pressure", "6.29 +/- 10 ppm", "", (6.29e6, 62.9)),
        ("device", "Δp at 49.9 bar = (−0.10 ± 0.13) bar", "0.3", (-1e4, 3e4)),
        ("cross_float", "A₀ = (9.80552 ± 0.00019) mm²", "", (9.80552e-6, 1.9e-10)),
        ("heydemann_welch", "19.60966(19)", "", (19.60966e-6, 3.8e-10)),
        ("capacitance", "626.6(1.5) nm", "", (626.6e-9, 3e-9)),
        ("capacitance", "≈0.659 µm", "0.5 %", (659e-9, 3.295e-9)),
    ],
)
def test_a_result_is_read_as_people_write_it(task, value, expanded, expected):
    assert stated(task, value, expanded) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("value", "expanded", "reason"),
    [("6 kg", "1", "Your result"), ("6", "", "U: A number"), ("6", "0", "greater than"), ("6", "1, k = 1", "for 95 %")],
)
def test_a_result_that_cannot_be_read_says_why(value, expanded, reason):
    with pytest.raises(InputError, match=reason):
        stated("pressure", value, expanded)


@pytest.mark.parametrize("task", bench.TASKS)
def test_the_clock_stands_only_while_nothing_can_move(task):
    page = VirtualBench(task)
    assert motion(page)["still"] and not motion(VirtualBench(task, faults="warm piston"))["still"]
    send(page, "turn", "vent")
    send(page, "pump", 3)
    assert not motion(page)["still"]
