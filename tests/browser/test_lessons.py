import json
import re

import pytest
from playwright.sync_api import expect

from pgnb import _lessons
from tests.browser import harness

# The first exercise of each lesson, worked by hand, and one of its usual slips.
ANSWERS = {
    "00": ("0.37 mm/min", "3.7 mm/min", "factor of 10"),
    "01": ("p = 19,9684 bar", "1897.00 kPa", "piston's own mass"),
    "02": ("0.173 °C", "0.3 K", "half-width"),
    "03": ("335.800 mm2", "335.779 mm2", "bell jar"),
    "04": ("0.8584 µm", "846.3 nm", "left out K"),
    "05": ("56.2 bar", "2.34 MPa", "cube root"),
    "06": ("78.5555 mm²", "314.222 mm²", "diameters"),
    "07": ("25.319 Pa", "24.969 Pa", "other side"),
    "08": ("400 nm", "500 nm", "mean"),
    "09": ("15.4 ppm", "15.4 Pa", "again"),
    "10": ("74 mbar low", "-0.054 bar", "zero reading"),
    "11": ("70 ppm", "35 ppm", "circumference"),
    "13": ("75.03525 bar", "7.503576 MPa", "distortion"),
    "12": ("3.45 ppm/MPa", "3.69 ppm/MPa", "cylinder alone"),
}
FIRST = "01_from_mass_to_pressure"


def answer(exercise, text, reply):
    exercise.get_by_label("Your answer").fill(text)
    exercise.get_by_label("Your answer").press("Enter")
    expect(exercise.locator(".pg-reply")).to_contain_text(reply)


def predict(prediction):
    prediction.get_by_role("radio").first.check()
    prediction.get_by_role("button", name="Record my prediction").click()
    expect(prediction.locator(".pg-outcome")).to_be_visible()


@pytest.mark.parametrize("lesson", _lessons.outline(), ids=lambda lesson: lesson.key)
def test_a_lesson_reads_whole_under_voila(page, app, lesson):
    right, slip, advice = ANSWERS[lesson.key[:2]]
    page.goto(f"{app.url}/voila/render/{lesson.key}.ipynb")
    expect(page.locator(".pg-task .pg-head:visible")).to_have_count(len(lesson.tasks) - 1)  # all but the code
    expect(page.locator(".pg-excerpt :is(input, .pg-canvas), .pg-disc").first).to_be_in_viewport()
    expect(page.locator(".pg-term").first).to_be_visible()
    predict(page.locator(".pg-prediction-task").first)
    answer(page.locator(".pg-exercise").first, slip, advice)
    answer(page.locator(".pg-exercise").first, right, "Right")
    unwanted = r"\$|\\frac|import |lesson\.\w+\(|result = |Traceback|error when executing"
    page.wait_for_function(
        "text => !RegExp(text).test(document.querySelector('#rendered_cells').innerText)", arg=unwanted
    )
    expect(page.locator(".pg-error:not(:empty)")).to_have_count(0)
    page.wait_for_function("[...document.querySelectorAll('#rendered_cells img')].every(e => e.naturalWidth > 0)")
    assert harness.barriers(page) == []
    page.set_viewport_size({"width": 900, "height": 768})
    parts = "[...document.querySelectorAll('#rendered_cells :is(img, table, math, mjx-math, .pg-task, .pg-excerpt)')]"
    page.wait_for_function(
        parts + ".every(e => e.closest('.pg-sheet') || e.getBoundingClientRect().right <= innerWidth)"
    )


def test_progress_goes_from_a_lesson_to_the_instructor(page, app):
    page.goto(f"{app.url}/voila/render/{FIRST}.ipynb?theme=dark")
    term = page.get_by_role("button", name="ppm", exact=True)
    term.press("Enter")
    expect(page.get_by_role("note")).to_contain_text("Parts per million")
    term.press("Escape")
    expect(page.locator(".pg-meaning")).to_have_count(0)

    exercise, prediction = page.locator(".pg-exercise").first, page.locator(".pg-prediction-task").first
    expect(exercise.get_by_role("button", name="Solution")).to_be_disabled()
    answer(exercise, "1897.00 kPa", "piston's own mass")
    exercise.get_by_role("button", name="Solution").click()
    expect(exercise).to_contain_text("1996.844")
    exercise.get_by_role("button", name="Another like this").click()
    expect(exercise.get_by_label("Your answer")).to_have_value("")
    answer(exercise, "1240.83 kPa", "Right")  # 6.2 kg where g is 9.812 m/s²
    predict(prediction)
    harness.type_in(prediction, "temperature", "23.5")
    expect(prediction.locator(".pg-difference")).to_contain_text("−16.")

    page.get_by_role("link", name="Next").first.click()
    expect(page.get_by_role("heading", name="Uncertainty", level=1)).to_be_visible()
    expect(page).to_have_url(re.compile(r"02_uncertainty\.ipynb\?theme=dark"))
    page.go_back()
    expect(exercise.get_by_label("Your answer")).to_have_value("1240.83 kPa")
    expect(prediction.get_by_role("radio").last).to_be_disabled()

    page.get_by_role("link", name="Home").first.click()
    tile = page.locator(f".pg-course a[href^='{FIRST}']")
    expect(tile).to_contain_text("2 of 6")
    page.get_by_label("Your name").fill("<b>Å</b>")
    saved = harness.download(page, "Save progress")
    assert json.loads(saved)["learner"] == "<b>Å</b>"
    harness.click(page, "Clear progress…")
    harness.click(page, "Clear it")
    expect(tile).to_contain_text("0 of 6")
    harness.choose_file(page, ".pg-course", "mine.json", saved)
    expect(tile).to_contain_text("2 of 6")
    expect(page.get_by_label("Your name")).to_have_value("<b>Å</b>")

    page.get_by_role("link", name="instructor's page").click()
    files = {"cut.json": saved[:80], "empty.json": b"", "mine.json": saved}
    page.locator(".pg-class input[type=file]").set_input_files(
        [{"name": name, "mimeType": "application/json", "buffer": data} for name, data in files.items()]
    )
    row = page.get_by_role("row", name="The pressure of a load")
    expect(row).to_contain_text(re.compile(r"1 of 1 <b>Å</b>.*1× You left out the piston's own mass", re.S))
    expect(page.locator(".pg-error")).to_contain_text(["cut.json", "empty.json"])
    assert harness.barriers(page) == []
    assert '"<b>Å</b>","From mass to pressure"' in harness.download(page, "Download CSV").decode()


def test_a_lesson_in_jupyterlab(page, tmp_path):
    lesson = next(one for one in _lessons.outline() if one.key == "07_force_balanced_gauge")
    notebook = (_lessons.folder() / f"{lesson.key}.ipynb").read_text(encoding="utf-8")
    (tmp_path / f"{lesson.key}.ipynb").write_text(
        notebook.replace("result = ...", "result = 0.00872"), encoding="utf-8"
    )
    with harness.serve_lab(tmp_path) as lab:
        page.set_viewport_size({"width": 1366, "height": 8000})
        harness.run_in_lab(page, lab, f"{lesson.key}.ipynb")
        expect(page.locator(".pg-task .pg-head:visible")).to_have_count(len(lesson.tasks))
        expect(page.locator(".jp-InputPlaceholder:visible")).to_have_count(len(lesson.tasks))  # the answers are folded
        expect(page.locator(".pg-code-task .pg-reply")).to_contain_text("Right")  # Q(0.00838 Pa, 24.2 ppm) at 100 Pa
        answer(page.locator(".pg-exercise").first, ANSWERS["07"][0], "Right")
        page.get_by_role("button", name="load cell", exact=True).click()
        expect(page.locator(".pg-meaning")).to_contain_text("sensor of force")
        page.wait_for_function("document.querySelector('.jp-RenderedMarkdown img').naturalWidth > 0")
        page.get_by_role("link", name="Previous").first.click()
        expect(page.get_by_role("tab", name="08_why_methods_disagree.ipynb")).to_be_visible()
        page.goto("about:blank")
