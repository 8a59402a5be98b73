"""What each release promised still holds. tools/record_release.py wrote the records, which never change."""

import gzip
import json
from functools import cache
from pathlib import Path

import pytest
from pytest import approx

import pgnb_widgets
from pgnb import _lessons
from pgnb.tables._layouts import LAYOUTS
from tools import record_release

RECORDS = sorted((Path(__file__).parent / "fixtures" / "released").glob("*.json.gz"))
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
panels_now = cache(record_release.panels)


@pytest.fixture(params=RECORDS, ids=lambda path: path.name)
def release(request):
    return json.loads(gzip.decompress(request.param.read_bytes()))


def presets(release):
    return [(name, preset, record) for name, some in release["panels"].items() for preset, record in some.items()]


def test_names_and_arguments(release):
    now = record_release.names()
    assert sorted(release["names"].keys() - now.keys()) == []
    for path, before in release["names"].items():
        if any(name.startswith("_") for name, _, _ in before):
            continue  # a result with private parts, which only pgnb can make
        after = {name: (kind, default) for name, kind, default in now[path]}
        order = [name for name, kind, _ in before if kind in POSITIONAL]
        assert list(after)[: len(order)] == order, path
        for name, kind, default in before:
            assert after.pop(name) in [(kind, default)] or default == "required", (path, name)
        assert [name for name, (kind, default) in after.items() if default == "required" and "VAR" not in kind] == []


def test_presets_keep_their_inputs_tabs_and_results(release):
    for name, some in release["panels"].items():
        assert next(iter(panels_now()[name])) == next(iter(some))
    for name, preset, before in presets(release):
        after = panels_now()[name][preset]
        assert set(before["tabs"]) <= set(after["tabs"]), preset
        assert after["saved"]["view"] == before["saved"]["view"]
        assert {key: after["result"][key] for key in before["result"]} == approx(before["result"], rel=1e-9, abs=0)
        for key, value in before["saved"]["inputs"].items():
            found = after["saved"]["inputs"][key]
            if isinstance(value, dict):
                for column, cells in value["columns"].items():
                    close = [approx(cell, rel=1e-13, abs=0) if type(cell) is float else cell for cell in cells]
                    assert found["columns"][column] == close, (preset, key, column)
            else:
                assert found == value, (preset, key)


def test_saved_presets_open_with_the_same_result(release):
    for name, preset, before in presets(release):
        panel = getattr(pgnb_widgets, name).from_json(json.dumps(before["saved"]))
        found = record_release.numbers(panel.result)
        assert {key: found[key] for key in before["result"]} == approx(before["result"], rel=1e-9, abs=0), preset
        panel.close()


def test_layouts_and_lessons(release):
    for layout, before in release["layouts"].items():
        after = {column.name: column.required for column in LAYOUTS[layout]}
        assert before.keys() <= after.keys()
        assert all(before.get(name) for name, required in after.items() if required), layout
    assert set(release["lessons"]) <= set(_lessons.titles())


def test_version_1_files_with_the_users_tables_keep_their_result():
    """Each was saved by 499f562 after a few random changes, with the value and u that it showed."""
    path = Path(__file__).parent / "fixtures" / "saved" / "own-tables-v1.json.gz"
    for case in json.loads(gzip.decompress(path.read_bytes())):
        panel = getattr(pgnb_widgets, case["class"]).from_json(case["file"])
        budget = panel.document.current().headline.outcome.budget
        assert (budget.value, budget.u) == (approx(case["value"], rel=1e-9, abs=0), approx(case["u"], rel=1e-5, abs=0))
        panel.close()
