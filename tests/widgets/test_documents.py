"""What the kit gives every panel, tried on the gap calculator."""

import json
import math

import numpy as np
import pytest
import traitlets
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pgnb import InputError
from pgnb_widgets import BudgetBuilder, GapCalculator
from pgnb_widgets._model import history, saved
from pgnb_widgets._panels.gap.document import GapDocument
from tests.widgets.user import click, edit, entry, find, page, press, slide, upload, words

MINE = b"p (kPa),C (pF)\n100,9000\n200,8990\n300,8981\n"
EPSILON = 8.8541878e-12


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("u_length", "0,02", 2e-5),
        ("u_length", "40 µm, k = 2", 2e-5),
        ("u_length", "U = 0.06 (k=3)", 2e-5),
        ("u_length", "±0.1 % k=2", 42.4e-3 * 5e-4),
        ("u_diameter", "0.002 %", 20e-6),
        ("u_diameter", "0.4136 µm at k = 2", 10e-6),
        ("pressure", "10 psig", 68947.57293),
        ("ambient_pressure", "1 bara", 1e5),
    ],
)
def test_values_go_in_as_certificates_state_them(name, text, value):
    panel = GapCalculator()
    panel.enter(name, text)
    assert (panel.error, getattr(panel, name), panel.origins[name]) == ("", approx(value), "typed")


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("u_length", "U = 0.04", "coverage factor"),
        ("u_length", "0.04, k = 0", "coverage factor"),
        ("u_length", "3 kg", "kg"),
        ("pressure", "10 psia", "absolute"),
        ("ambient_pressure", "1 barg", "gauge"),
    ],
)
def test_an_entry_that_cannot_be_used_is_kept(name, text, cause):
    panel = GapCalculator()
    panel.enter(name, text)
    assert cause in panel.error
    assert (entry(panel, name).value, GapCalculator.from_json(panel.to_json()).error) == (text, panel.error)


def test_a_share_follows_its_value_and_may_come_first():
    panel = GapCalculator(preset="My own gauge")
    panel.enter("u_length", "0.2 %, k = 2")
    assert "needs a value of the length" in panel.error
    panel.length = 0.03
    assert panel.u_length == approx(3e-5)
    panel = GapCalculator.from_json(panel.to_json())
    panel.length = 0.05
    assert panel.u_length == approx(5e-5)


def test_a_water_column_says_which_temperature_was_taken():
    panel = GapCalculator()
    panel.enter("pressure", "100 inH2O")
    assert any("4 °C" in text for text in panel.warnings)
    panel.enter("pressure", "25")
    assert panel.warnings == []


def test_an_unusual_value_draws_a_question_and_is_used():
    panel = GapCalculator()
    panel.enter("ambient_pressure", "10.1325")
    assert panel.warnings == [
        "Ambient pressure: is 10.1325 kPa right? It is usually from 60 to 110 kPa. Check the number and its unit."
    ]
    assert panel.result is not None
    assert "10.1325 kPa right?" in words(find(panel, "banner"))


def test_enter_takes_choices_and_refuses_unknown_names():
    panel = GapCalculator()
    panel.enter("gas", "He")
    assert panel.gas == "He"
    for name, text in (("colour", "1"), ("gas", "neon"), ("length", 3)):
        with pytest.raises(InputError):
            panel.enter(name, text)


def test_inputs_are_traits():
    first, second, seen = GapCalculator(), GapCalculator(), []
    traitlets.link((first, "length"), (second, "length"))
    first.observe(lambda change: seen.append((change.name, change.old, change.new)), ["length", "error"])
    second.length = 0.03
    first.length = -1.0
    assert seen[0] == ("length", 0.0424, 0.03)
    assert (second.length, seen[-1][0] in ("error", "length"), len(seen)) == (-1, True, 3)
    with pytest.raises(traitlets.TraitError):
        first.result = 1


def test_a_drag_is_one_step():
    panel = GapCalculator()
    for _ in range(2):
        click(panel, "gesture")
        for _ in range(5):
            slide(panel, 2)
    panel.view = "Uncertainty"
    panel.gas = "Ar"
    seen = []
    for button in ["Undo"] * 3 + ["Redo"] * 3:
        press(panel, button)
        seen.append((round(panel.capacitance * 1e12), panel.gas))
    assert seen == [(16543, "N2"), (16533, "N2"), (16523, "N2"), (16533, "N2"), (16543, "N2"), (16543, "Ar")]


STEPS = st.sampled_from(
    [
        lambda d: d.set("length", d.value("length") * 1.1 if d.value("length") else 0.04),
        lambda d: d.enter("stray", "some"),
        lambda d: d.enter("u_length", "1 %, k=2"),
        lambda d: d.add_row("readings"),
        lambda d: d.remove_row("readings", 0),
        lambda d: d.enter("readings/0/capacitance", "16 nF"),
        lambda d: d.reset("My own gauge"),
        lambda d: d.reset("PG34 (Bowers and Olson)"),
        lambda d: d.pin() if d.case else d.unpin(),
    ]
)


@given(st.lists(STEPS, max_size=8))
def test_undo_redo_and_saving_retrace_any_path(steps):
    document = GapDocument()
    states = [saved.dump(document)]
    for step in steps:
        step(document)
        states += [saved.dump(document)] * (len(document.history.past) == len(states))
        other = GapDocument()
        other.open(saved.load(other, states[-1]))
        assert (saved.dump(other), other.error, other.warnings) == (states[-1], document.error, document.warnings)
    for move, expected in ((document.undo, states[-2::-1]), (document.redo, states[1:])):
        assert [move() or saved.dump(document) for _ in states[1:]] == expected[: len(states) - 1]


def test_the_history_of_a_large_table_is_bounded(monkeypatch):
    monkeypatch.setattr(history, "MOST_CELLS", 5000)
    document = GapDocument()
    document.set("readings", {"pressure": np.linspace(1e4, 1e5, 1000), "capacitance": np.full(1000, 16e-9)})
    for row in range(12):
        document.enter(f"readings/{row}/capacitance", "16001")
    assert len(document.history.past) == 5  # each holds one column of its own


def test_a_what_if_is_not_nagged():
    panel = GapCalculator(length=0.02, gas="He")
    edit(panel, "readings", row=0, column="capacitance", text="16500")
    assert (panel.assumed, panel.origins["length"], panel.origins["stray"]) == ([], "typed", "example")
    assert "Assumed" not in page(panel)


def test_once_data_is_the_users_the_rest_is_listed():
    panel = GapCalculator(length=0.02)
    upload(panel, "readings", MINE)
    assert panel.origins["readings"] == "file"
    assert {"diameter", "gas", "u_length"} <= set(panel.assumed)
    assert not {"length", "readings", "outer_ratio", "eccentricity"} & set(panel.assumed)
    assert "Piston diameter: 20.68 mm" in words(find(panel, "assumptions"))
    assert "pg-assumed" in entry(panel, "diameter")._dom_classes
    assert "Lamé" not in words(panel)
    assert find(panel, "preset").value == "(your data)"

    click(panel, "keep", "diameter")
    panel.stray = panel.stray
    assert not {"diameter", "stray"} & set(GapCalculator.from_json(panel.to_json()).assumed)
    assert "pg-assumed" not in entry(panel, "diameter")._dom_classes
    click(panel, "keep")
    assert (panel.assumed, find(panel, "assumptions").value) == ([], "")


def test_my_own_gauge_lists_what_it_needs_and_what_it_leaves_out():
    panel = GapCalculator()
    panel.preset = "My own gauge"
    assert (panel.result, panel.length, "1488" in page(panel)) == (None, None, False)
    entries = {"capacitance": "5 nF", "stray": "0", "pressure": "0", "length": "1 in", "diameter": "10", "gas": "He"}
    for name, text in entries.items():
        assert panel.document.title_of(name) in panel.error
        panel.enter(name, text)
    assert panel.error == "Still needed: Ambient pressure."
    panel.enter("ambient_pressure", "100")
    assert panel.result.gap == approx(math.pi * 0.01 * 0.0254 * 1.000063 * EPSILON / 5e-9, rel=1e-6)
    assert "U leaves out what has no uncertainty yet: reading;" in panel.warnings[-1]
    assert panel.assumed == []


def test_a_readers_note_stays_beside_the_result():
    panel = GapCalculator()
    upload(panel, "readings", b"p (kPa),C (pF),lead length (m)\n100,9000,1.5\n200,8990,2.7\n300,8981,1.1\n")
    assert any("lead length" in text for text in GapCalculator.from_json(panel.to_json()).warnings)


def test_version_1_gets_origins_from_what_differs():
    data = json.loads(GapCalculator(length=0.03).to_json())
    for key in ("origins", "stated"):
        del data[key]
    data["inputs"] = {name: value for name, value in data["inputs"].items() if not GapDocument.fields[name].added}
    data["version"], data["inputs"]["readings"]["origin"] = 1, "june.csv, edited"
    origins = GapCalculator.from_json(json.dumps(data)).origins
    assert {name: origin for name, origin in origins.items() if origin != "example"} == {
        "length": "typed",
        "readings": "file",
    }


@pytest.mark.parametrize("text", ["a\u2028import os", "a\x85b\u2029", "\U000e0001'\"\\", "\ud83d"])
def test_odd_text_stays_text(text):
    rows = {"name": ["x"], "value": [1], "u": [1], "source": [text]}
    panel = BudgetBuilder.from_json(BudgetBuilder(equation="x", unit="", rows=rows, operator=text).to_json())
    exec(panel.to_python().encode(), scope := {})
    assert scope["result"].inputs["x"].source == text.replace("\ud83d", "\ufffd")
    assert panel.to_html().encode()
