import json
import math
import re
import subprocess
import sys
from pathlib import Path

import ipywidgets
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

from pgnb import InputError
from pgnb.tables import SHOWN
from pgnb_widgets._model.content import Plot
from pgnb_widgets._model.fields import Choice, Switch, Words
from pgnb_widgets._model.numbers import Number
from pgnb_widgets._model.record_field import Record
from pgnb_widgets._model.table_field import Table
from tests.widgets.user import (
    SLIDERS,
    check_by_monte_carlo,
    download,
    edit,
    entry,
    find,
    numbers,
    page,
    part,
    press,
    slide,
    slider,
    unfold,
    upload,
)

SAVED = Path(__file__).parents[1] / "fixtures" / "saved"
EXTREMES = [0.0, -1.0, 1e-300, 1e-9, 1e3, 1e11, -1e11, 1e300, math.nan, math.inf]


def assert_sound(panel):
    """A finite result, or a banner and no result; never a fault, a NaN or an unrounded float."""
    assert "has a fault" not in panel.error + page(panel) + panel.screen.surface.notice
    assert (panel.result is None) == bool(panel.error) == ("pg-stale" in panel._dom_classes)
    if panel.error:
        assert re.search("pg-error|pg-needs", find(panel, "banner").value)
    else:
        budget = panel.document.case.headline.outcome.budget
        assert math.isfinite(budget.value) and math.isfinite(budget.expanded)
        assert not re.search(
            r"\bnan\b|\binf\b", re.sub(r'<(div|pre) class="pg-(error|code).*?</(div|pre)>', "", page(panel), flags=re.S)
        )


def test_every_preset_and_tab(panel):
    unfold(panel, "data", "equations", "budget", "notes", "save")
    for preset in panel.document.examples:
        panel.preset = preset
        assert panel.assumed == []
        for view in panel.document.case_type.tabs:
            panel.view = view
            assert_sound(panel)
            assert "pg-error" not in panel.error + page(panel)
            assert not re.search(r"\.\d{11}", page(panel))
            for plot in panel.document.case.items(panel.view):
                assert not isinstance(plot, Plot) or all(
                    re.search(r"\(|ppm|nm|number|^$", x) for x in (plot.x_label, plot.y_label)
                )
        assert ("Paper:" in page(panel)) == bool(panel.document.examples[preset].paper)


def test_a_slider_computes_once_and_is_linked_both_ways(panel, monkeypatch):
    name, before, calls = SLIDERS[panel.document.key], panel.document.case, []
    compute = panel.document.case_type.compute
    monkeypatch.setattr(panel.document.case_type, "compute", lambda case: calls.append(1) or compute(case))
    value, step = getattr(panel, name), slider(panel, name).value
    slide(panel, 10)
    assert (len(calls), panel.document.case is before, "Paper:" in page(panel)) == (1, False, False)
    assert float(entry(panel, name).value) == panel.document.fields[name].shown(getattr(panel, name))
    setattr(panel, name, value)
    assert slider(panel, name).value == step


def test_text_in_a_number_field(panel):
    text = entry(panel, SLIDERS[panel.document.key])
    good = text.value
    text.value = "ten <b>"
    assert "“ten <b>” is not a number" in panel.error
    assert (text.value, panel.result) == ("ten <b>", None)
    assert "&lt;b&gt;" in panel.screen._banner.value
    assert type(panel).from_json(panel.to_json()).error == panel.error
    with pytest.raises(InputError, match="no result"):
        panel.to_html()
    text.value = good.replace(".", ",")
    assert (panel.error, text.value) == ("", good)


def test_every_field_takes_the_unit_on_its_label(panel):
    now = panel.document.now
    for name, field in numbers(panel).items():
        for text in ("0.125", "3", "2.50"):
            with_unit = field.parse(f"{text} {field.unit_in(now)}", now)[0]
            assert with_unit == pytest.approx(field.parse(text, now)[0], rel=1e-12, abs=0), name


def test_baseline(panel):
    press(panel, "Pin as baseline")
    slide(panel, 10)
    assert "From the baseline" in page(panel)
    assert any(series.label == "baseline" for series in panel.document.case.items(panel.view)[0].series)
    assert panel.screen._answer.value == type(panel).from_json(panel.to_json()).screen._answer.value
    panel.unpin()
    assert "baseline" not in page(panel)


def test_a_change_of_preset_can_be_undone(panel):
    slide(panel, 10)
    saved = panel.to_json()
    panel.preset = list(panel.document.examples)[1]
    press(panel, "Undo")
    assert panel.to_json() == saved


def test_two_panels_share_nothing(panel):
    other = type(panel)()
    saved, shown = other.to_json(), page(other)
    slide(panel, 10)
    for name, field in panel.document.fields.items():
        if isinstance(field, Table):
            edit(panel, name, remove=0)
    assert (other.to_json(), page(other)) == (saved, shown)
    assert type(panel)().to_json() == saved


def test_wrong_arguments(panel):
    for wrong in ({"colour": 1}, {SLIDERS[panel.document.key]: "1"}, {"preset": "none"}):
        with pytest.raises(InputError):
            type(panel)(**wrong)


def test_the_python_lines_run_in_a_clean_interpreter(panel, tmp_path):
    scripts, expected = [], []
    variations = {"pressure": [{"load_from": "target"}, {"load_from": "pieces"}], "rgd": [{"bore_change": 1e-7}]}
    variations["fpg"] = [
        {"method": "comparison", "type_a_from": "readings"},
        {"mercury": False, "sensitivities": "model"},
    ]
    table = next(name for name, field in panel.document.fields.items() if isinstance(field, Table))
    changes = [{"preset": name} for name in panel.document.examples] + variations.get(panel.document.key, [])
    for change in [*changes, {"preset": next(iter(panel.document.examples))}, {table: dict(getattr(panel, table))}]:
        for name, value in change.items():
            setattr(panel, name, value)
        scripts.append(
            panel.to_python()
            + "b = globals().get('budget') or getattr(result, 'budget', result)\nprint('=', b.value, b.u)"
        )
        expected += [(budget := panel.document.case.headline.outcome.budget).value, budget.u]
    runner = f"for code in {scripts!r}: exec(code, {{}})"
    (tmp_path / "run.py").write_text(runner, encoding="utf-8")
    output = subprocess.run(
        [sys.executable, "-I", "-Xutf8", "run.py"], cwd=tmp_path, capture_output=True, encoding="utf-8", check=True
    ).stdout
    found = [float(word) for line in output.splitlines() if line.startswith("=") for word in line.split()[1:]]
    assert found[::2] == approx(expected[::2], rel=1e-12, abs=0)
    assert found[1::2] == approx(expected[1::2], rel=1e-5, abs=0)


def test_files_of_every_version_open_whole(panel):
    paths = sorted(SAVED.glob(f"{panel.document.key}-v*.json"))
    assert paths
    for text in (path.read_text(encoding="utf-8") for path in paths):
        opened = type(panel).from_json(text)
        again, saved = json.loads(opened.to_json()), json.loads(text)
        assert not opened.error
        for key in {"inputs", "baseline", "origins", "stated"} & saved.keys():
            assert again[key].items() >= saved[key].items()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:100], "damaged"),
        (lambda text: "[1]", "not a saved pgnb panel"),
        (lambda text: text.replace('"version": 2', '"version": 3'), "newer pgnb"),
        (lambda text: re.sub(r'"panel": "\w+"', '"panel": "other"', text), "another panel"),
        (lambda text: text.replace('"inputs": {"', '"inputs": {"x'), "damaged.*is (missing|unknown)"),
        (lambda text: re.sub(r'(?<=": )[\d.]+(?=, "[^p])', '"7"', text), "damaged"),
        (lambda text: text.replace('"columns": {', '"columns": {"bad": [], '), "damaged"),
    ],
)
def test_bad_files_are_refused(panel, damage, message):
    with pytest.raises(InputError, match=message):
        type(panel).from_json(damage(panel.to_json()))


def test_each_table_downloads_as_a_template_that_loads(panel):
    unfold(panel, "data")
    for name in [key.split()[1] for key in panel.screen.surface._parts if key.startswith("importer")]:
        before = getattr(panel, name)
        for kind in ("CSV", "xlsx") if before.size else ():
            upload(panel, name, download(panel, f"Download {kind}", part(panel, f"importer {name}").widget))
            after = getattr(panel, name)
            assert (after.origin[:8], after.is_simulated, after.size) == ("file.csv", before.is_simulated, before.size)
            for column, values in before.items():
                assert list(after[column]) == (
                    approx(list(values), rel=1e-13, abs=0) if values.dtype == float else list(values)
                )
            assert not panel.error


def test_monte_carlo_check_goes_when_an_input_changes(panel):
    check = check_by_monte_carlo(panel)
    first, simulated, _ = check.items[1].rows
    assert float(simulated[2]) == approx(float(first[2]), rel=0.05)
    slide(panel, 10)
    assert (check.items, check._stage.children) == ([], ())
    assert "changed" in check._progress.value


def test_widgets_do_not_pile_up(panel):
    def tour():
        for preset in panel.document.examples:
            panel.preset = preset
            for view in panel.document.case_type.tabs:
                panel.view = view

    unfold(panel)
    tour()
    count = len(ipywidgets.widgets.widget._instances)
    tour()
    assert len(ipywidgets.widgets.widget._instances) == count


def reach(panel, field):
    """Put the panel in a state in which the field matters."""
    choices = [
        (name, option)
        for name, f in panel.document.fields.items()
        if isinstance(f, Choice)
        for option in f.options(panel.document.now)
    ]
    for name, value in [
        *(("view", view) for view in panel.document.case_type.tabs),
        *choices,
        *(("preset", p) for p in panel.document.examples),
    ]:
        if not panel.document.now.uses(field):
            setattr(panel, name, value)


def test_each_number_at_each_extreme(panel):
    unfold(panel, "equations", "budget")
    views = list(panel.document.case_type.tabs)
    for place, (name, field) in enumerate(numbers(panel).items()):
        panel.document.reset()
        panel.view = views[place % len(views)]
        reach(panel, field)
        good = getattr(panel, name)
        for value in [
            *EXTREMES,
            *([good * 1e3, good / 1e3] if good else []),
            *(SHOWN[field.unit].to_si(float(x)) for x in (field.least, min(field.most, 1e12))),
        ]:
            setattr(panel, name, value)
            assert_sound(panel)
        setattr(panel, name, good) if good is not None else panel.document.reset()
        assert not panel.error


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(data=st.data())
def test_any_inputs_together(panel, data):
    unfold(panel, "equations", "budget", "python")
    panel.unpin()
    panel.view = next(iter(panel.document.case_type.tabs))
    panel.preset = data.draw(st.sampled_from(list(panel.document.examples)))
    panel.document.reset()
    panel.pin()
    for _ in range(data.draw(st.integers(1, 5))):
        name = data.draw(st.sampled_from([f.name for f in panel.document.in_use if not isinstance(f, Record)]))
        field, now = panel.document.fields[name], getattr(panel, name)
        if isinstance(field, Number):
            travel = field.travel(panel.document.now)
            ends = [SHOWN[field.unit].to_si(float(x)) for x in (travel.low, travel.high)] if travel else []
            now = now or 1.0
            setattr(panel, name, data.draw(st.sampled_from([*ends, now * 10, now / 10, -now, 0.0, *EXTREMES[2:5]])))
        elif isinstance(field, Choice):
            setattr(panel, name, data.draw(st.sampled_from(list(field.options(panel.document.now)) or [now])))
        elif isinstance(field, Switch | Words):
            setattr(
                panel,
                name,
                not now if isinstance(field, Switch) else data.draw(st.sampled_from(["", "1/x", "°F", "1e300; -1"])),
            )
        elif data.draw(st.booleans()) and now.size:
            cell = {
                "row": data.draw(st.integers(0, now.size - 1)),
                "column": data.draw(st.sampled_from(list(now.filled()))),
            }
            edit(panel, name, **cell, text=data.draw(st.sampled_from(["0", "-1", "1e300", "1e-300", "1e9", "no", ""])))
        else:
            keep = np.arange(now.size) < data.draw(st.integers(0, 3))
            setattr(panel, name, {column: values[keep] for column, values in now.items()})
        assert_sound(panel)
    for view in panel.document.case_type.tabs:
        panel.view = view
        assert_sound(panel)
