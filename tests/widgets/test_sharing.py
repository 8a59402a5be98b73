"""Links, the browser's storage and the laboratory's file, as the kernel sees them."""

import json
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pgnb import InputError, laboratory, stored
from pgnb_widgets import GapCalculator, PressureCalculator, Workbench
from pgnb_widgets._model import saved, sharing
from pgnb_widgets._model.desk import Desk
from pgnb_widgets._model.drafts import Draft, enter_draft, received_drafts, replay
from pgnb_widgets._panels import panel_class
from tests.widgets.user import edit, press, slide, words

SAVED = Path(__file__).parents[1] / "fixtures" / "saved"


def new_desk():
    return Desk(lambda key, shelf: panel_class(key).document_type(shelf))


def test_a_link_and_the_storage_hold_the_whole_what_if(panel):
    key = panel.document.key
    panel.pin()
    slide(panel, 10)
    panel.view = panel.document.now.offered_tabs()[1]
    for table in [item.name for item in panel.document.in_use if hasattr(item, "layout")][:1]:
        edit(panel, table, remove=0)
    linked, resumed = new_desk(), new_desk()
    assert linked.open_link(sharing.to_link(panel.document)) == key
    resumed.resume({key: sharing.KeptPanel(panel.document).kept()})
    assert saved.dump(linked.document(key)) == saved.dump(resumed.document(key)) == panel.to_json()


def test_links_and_kept_work_of_version_1_open():
    """PG34 with a length of 30 mm, two readings of its own, and its 747.1 nm pinned; a gap goes as the length."""
    linked, resumed = new_desk(), new_desk()
    linked.open_link((SAVED / "link-v1.txt").read_text().strip())
    resumed.resume({"gap": sharing.Kept(**json.loads((SAVED / "browser-v1.json").read_text()))})
    for document in (linked.document("gap"), resumed.document("gap")):
        before = document.baseline
        assert (document.state.view, list(document.value("readings")["pressure"])) == ("Uncertainty", [1e5, 1e6])
        assert before.result.gap == approx(747.1e-9, abs=5e-11)
        assert document.case.result.gap == approx(before.result.gap * 0.03 / before.length)


def test_tables_that_make_a_link_too_long_offer_the_file():
    random = np.random.default_rng(1)
    panel = GapCalculator(
        readings={"pressure": random.uniform(1e4, 1e5, 500), "capacitance": random.uniform(1e-8, 2e-8, 500)}
    )
    press(panel, "Copy link")
    assert "too long for a link" in words(panel)
    assert "Download the file" in words(panel)


@pytest.mark.parametrize(
    ("fragment", "cause"),
    [
        ("pgnb2=gap.abc", "newer pgnb"),
        ("pgnb1=gap." + "a" * 8000, "limit is 7000"),
        ("pgnb1=gap." + stored.pack(" " * 5_000_000), "limit of 500000"),
        ("pgnb1=gap." + stored.pack("[1]"), "not a saved"),
        ("pgnb1=other." + stored.pack("{}"), "panel"),
        ("pgnb1=gap.%3Cb", "damaged"),
    ],
    ids=range(6),
)
def test_a_bad_link_is_refused(fragment, cause):
    with pytest.raises(InputError, match=cause):
        new_desk().open_link(fragment)


JUNK = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["preset", "table", "readings/0/x", "length"]), inner)
    ),
    max_leaves=4,
)


@given(st.data())
def test_a_link_with_any_part_replaced_opens_or_is_refused(data):
    source, desk = new_desk().document("gap"), new_desk()
    source.remove_row("readings", 5)
    source.enter("readings/0/stray", "120")
    source.pin()
    content = part = json.loads(stored.unpack(sharing.to_link(source).partition(".")[2], most=10**6, what="link"))
    while True:
        key = data.draw(st.sampled_from(list(part) if isinstance(part, dict) else range(len(part))))
        if not (isinstance(part[key], dict | list) and part[key] and data.draw(st.integers(0, 3))):
            break
        part = part[key]
    part[key], before = data.draw(JUNK), saved.dump(desk.document("gap"))
    try:
        desk.open_link("pgnb1=gap." + stored.pack(json.dumps(content)))
    except InputError:
        assert saved.dump(desk.document("gap")) == before


def test_on_binder_a_link_launches(monkeypatch):
    assert sharing.launcher() == ""
    monkeypatch.setenv("BINDER_LAUNCH_HOST", "https://binder.example/")
    monkeypatch.setenv("BINDER_PERSISTENT_REQUEST", "v2/gh/owner/name/main")
    assert sharing.launcher() == "https://binder.example/v2/gh/owner/name/main"


def test_kept_work_that_does_not_open_is_named_and_the_rest_opens():
    source = GapCalculator(length=0.03)
    work = {"gap": sharing.KeptPanel(source.document).kept()._asdict(), "hw": {"state": "{"}}
    bench = Workbench("hw")
    bench._keeper._handle_custom_msg({"hello": work}, [])
    assert "Heydemann-Welch fitter: the work kept in this browser was not opened" in words(bench)
    assert bench.show("gap").length == 0.03


def test_kept_work_does_not_replace_what_a_script_has_set():
    bench = Workbench()
    bench.show("gap").length = 0.02
    kept = sharing.KeptPanel(GapCalculator(length=0.03).document).kept()
    bench._keeper._handle_custom_msg({"hello": {"gap": kept._asdict()}}, [])
    assert bench.show("gap").length == 0.02


def test_a_bench_link_of_version_1_opens():
    desk = new_desk()
    assert desk.open_link((SAVED / "link-v1-bench.txt").read_text().strip()) == "bench"
    assert desk.bench().job.typed == {"value": "", "expanded": "12 ppm"}


def link_to_gap(length):
    return sharing.to_link(GapCalculator(length=length).document)


def test_links_in_turn_leave_own_work_with_its_history_and_in_the_laboratorys_file():
    desk = new_desk()
    gap, bench = desk.document("gap"), desk.bench()
    gap.set("length", 0.02)
    gap.set("length", 0.03)
    bench.start("pressure", 77, ())
    own = desk.to_json()
    for link in (link_to_gap(0.01), (SAVED / "link-v1-bench.txt").read_text().strip(), link_to_gap(0.011)):
        desk.open_link(link)
    with pytest.raises(InputError):
        desk.open_link(link_to_gap(0.012)[:-30])
    assert (gap.value("length"), bench.job.bench.seed, desk.to_json()) == (0.011, 1, own)
    desk.leave_links()
    assert (gap.value("length"), bench.job.bench.seed, bench.replaced) == (0.03, 77, None)
    gap.undo()
    assert gap.value("length") == 0.02


def test_only_the_users_change_makes_a_link_their_own():
    site, desk = laboratory.Site(name="Room", gravity=9.81), new_desk()
    desk.shelf.put(site)
    desk.open_link(sharing.to_link(PressureCalculator(site=site).document))
    document = desk.document("pressure")
    document.show(document.now.offered_tabs()[1])
    desk.shelf.put(replace(site, gravity=9.80))
    assert list(desk.links) == ["pressure"]
    document.enter("temperature", "22")
    assert not desk.links


def test_a_record_goes_to_own_work_and_not_to_a_link():
    page = Workbench()
    page.show("pressure").enter("temperature", "22.5")
    page.desk.open_link(sharing.to_link(PressureCalculator().document))
    page._use("pressure", "site", laboratory.Site(name="Room", gravity=9.81))
    assert (page.show("pressure").temperature, page.show("pressure").gravity) == (approx(295.65), 9.81)


def test_the_nearest_workbench_is_found(tmp_path, monkeypatch):
    here = tmp_path / "work" / "2026"
    for folder in (here, tmp_path / "notebooks"):
        folder.mkdir(parents=True)
    monkeypatch.chdir(here)
    assert sharing.workbench() == ""
    for folder, way in ((tmp_path / "notebooks", "../../notebooks/"), (here.parent, "../"), (here, "")):
        (folder / "workbench.ipynb").touch()
        assert sharing.workbench() == f"{way}workbench.ipynb"


def test_drafts_are_entered_in_order_up_to_the_first_that_cannot_be():
    panel = GapCalculator()
    entries = [("preset", "PG34 (Bowers and Olson)"), ("readings/0/pressure", "77"), ("length", "3 furlongs")]
    entries += [("gas", "no such gas"), ("diameter", "11")]
    assert replay([Draft(name, text, name) for name, text in entries], panel.take_draft) == ["gas", "diameter"]
    assert (panel.readings["pressure"][0], panel.diameter) == (77e3, 0.01034)
    assert panel.document.state.typed == {"length": "3 furlongs"}


@given(JUNK | st.lists(st.fixed_dictionaries({"name": st.text("readings/0length", max_size=20), "text": JUNK})))
def test_any_drafts_are_entered_or_listed(drafts):
    document, found = new_desk().document("gap"), received_drafts({"drafts": drafts})
    assert len(replay(found, partial(enter_draft, document))) <= len(found)
    assert saved.load(document, saved.dump(document)).inputs == document.state.inputs
