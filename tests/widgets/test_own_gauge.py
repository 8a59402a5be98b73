"""In every panel, nothing is assumed in silence."""

import json
import re

from pgnb_widgets._model.numbers import Number
from pgnb_widgets._model.table_field import Table
from tests.widgets.user import page, unfold, words


def test_my_own_gauge_starts_blank(panel):
    unfold(panel)
    panel.preset = list(panel.document.presets)[-1]
    assert (panel.preset, panel.result, panel.assumed) == ("My own gauge", None, [])
    for view in panel.document.now.offered_tabs():
        panel.view = view
        assert panel.error.startswith("Still needed: ")
        assert not re.search("pg-value|pg-error|simulated data", page(panel))
    assert type(panel).from_json(panel.to_json()).to_json() == panel.to_json()


def test_what_is_needed_is_enough(panel):
    """Each example, entered from a blank start with only what is asked for."""
    document = panel.document
    for name in document.examples:
        example = document.presets[name].inputs
        panel.preset = name
        wanted = panel.result and document.case.headline.outcome.budget.value
        settings = {key: example[key] for key, item in document.fields.items() if item.setting}
        panel.preset = "My own gauge"
        for key, value in settings.items():
            setattr(panel, key, value)
        for _ in document.fields:
            for key in document.needs[:1]:
                setattr(panel, key, example[key])
        assert (panel.error, panel.assumed) == ("", []), name
        for key, item in document.fields.items():
            if item.if_blank is not None and not item.setting and example[key] is not None:
                setattr(panel, key, example[key])
        assert abs(document.case.headline.outcome.budget.value - wanted) <= 2e-6 * abs(wanted), name
        unfold(panel, "equations", "budget", "notes")
        for view in document.now.offered_tabs():
            panel.view = view
            assert "pg-error" not in page(panel), (name, view)
        assert "Paper:" not in words(panel)
        assert panel.to_html() if panel.result else document.needs


def test_every_quantity_knows_what_is_usual_and_no_example_is_unusual(panel):
    document = panel.document
    numbers = [item for item in document.fields.values() if isinstance(item, Number) and not item.setting]
    assert [item.name for item in numbers if not item.usual and item.most - item.least > 1e3] == []
    for panel.preset in document.examples:
        for panel.view in document.now.offered_tabs():
            assert [text for text in panel.warnings if "usually" in text or "leaves out" in text] == []


def test_inputs_in_use_together_have_different_names(panel):
    document = panel.document
    for panel.preset in document.examples:
        titles = [document.title_of(item.name) for item in document.in_use]
        assert [title for title in titles if titles.count(title) > 1 or re.match(r"(Its|Their) ", title)] == []


def test_a_table_of_ones_own_takes_the_examples_place(panel):
    document = panel.document
    for table in [item.name for item in document.in_use if isinstance(item, Table) and item.data][:1]:
        preset = panel.preset
        setattr(panel, table, dict(getattr(panel, table)))
        assert table not in panel.assumed
        assert all(panel.origins[name] == "example" for name in panel.assumed)
        report = panel.to_html()
        assert preset not in report
        assert all(json.dumps(note)[1:40] not in report for note in document.case_type.example_notes)
