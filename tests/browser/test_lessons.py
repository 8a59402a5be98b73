import json
import re

import pytest
from playwright.sync_api import expect

from pgnb import _lessons
from tests.browser import harness

# The first exercise of each lesson, worked by hand, and one of its usual slips.
ANSWERS = [
    ("19,9684 bar", "1997.14 kPa", "buoyancy"),
    ("173 mK", "0.3 K", "half-width"),
    ("335.800 mm2", "335.779 mm2", "bell jar"),
    ("0.9362 µm", "468.1 nm", "radius"),
    ("53.5 bar", "2.21 MPa", "cube root"),
    ("78.5555 mm²", "314.222 mm²", "diameters"),
    ("0.0128 Pa", "12.8 Pa", "prefixes"),
    ("400 nm", "500 nm", "mean"),
    ("6.895 MPa", "6.996 MPa", "atmosphere"),
]


@pytest.mark.parametrize(("lesson", "answers"), list(zip(_lessons.titles(), ANSWERS, strict=True)))
def test_a_lesson_reads_whole_under_voila(page, app, lesson, answers):
    right, slip, advice = answers
    page.goto(f"{app.url}/voila/render/{lesson}")
    expect(page.locator(".pg-exercise")).to_have_count(3)
    expect(page.locator(".pg-value")).to_be_visible()
    expect(page.locator("mjx-container").first).to_be_attached()
    assert not re.search(
        r"\$|\\frac|import |Traceback|error when executing", page.locator("#rendered_cells").inner_text()
    )
    page.wait_for_function("document.querySelector('#rendered_cells img').naturalWidth > 0")
    page.set_viewport_size({"width": 800, "height": 768})
    parts = "[...document.querySelectorAll('#rendered_cells :is(img, table, pre, mjx-math, .pg-exercise)')]"
    page.wait_for_function(parts + ".every(e => e.getBoundingClientRect().right <= innerWidth)")
    exercise = page.locator(".pg-exercise").first
    for text, reply in ((slip, advice), (right, "Right")):
        exercise.get_by_label("Your answer").fill(text)
        exercise.get_by_role("button", name="Check").click()
        expect(exercise.locator(".pg-reply")).to_contain_text(reply)


@pytest.mark.parametrize("lesson", _lessons.titles())
def test_stored_outputs_are_small_and_free_of_paths(lesson):
    cells = json.loads((_lessons.folder() / lesson).read_text(encoding="utf-8"))["cells"]
    outputs = json.dumps([cell.get("outputs") for cell in cells])
    assert len(outputs) < 5000
    assert not re.search(r"/\w+/\w+|stderr", outputs)


def test_a_lesson_in_jupyterlab(page, tmp_path):
    with harness.serve_lab(tmp_path) as lab:
        page.set_viewport_size({"width": 1366, "height": 4500})
        harness.run_in_lab(page, lab, "09_your_own_gauge.ipynb")
        expect(page.locator(".pg-exercise")).to_have_count(3)
        expect(page.locator(".jp-InputPlaceholder:visible")).to_have_count(3)  # the solutions are folded
        page.wait_for_function("document.querySelector('.jp-RenderedMarkdown img').naturalWidth > 0")
        page.goto("about:blank")
