"""In JupyterLab all notebooks share one document. What happens in one must not reach another's panels."""

import nbformat
import pytest
from playwright.sync_api import expect

from pgnb import _lessons
from tests.browser import harness
from tests.browser.test_bench import Trainee
from tests.browser.test_lessons import answer

WORKBENCH = "import pgnb_widgets as w\nw.Workbench()"
EXERCISE = """
import time, pgnb_widgets as w
time.sleep(5)
w.Exercise("Twice 2 Pa?", answer=4, unit="Pa", hint="Add.", solution="{}.")
"""
NOTEBOOKS = {"first": [WORKBENCH], "second": [WORKBENCH], "my task": [EXERCISE]}


@pytest.fixture
def lab(tmp_path):
    notebook = nbformat.read(_lessons.folder() / "workbench.ipynb", 4)
    for name, cells in NOTEBOOKS.items():
        notebook.cells = [nbformat.v4.new_code_cell(cell) for cell in cells]
        nbformat.write(notebook, tmp_path / f"{name}.ipynb")
    with harness.serve_lab(tmp_path) as server:
        yield server


def open_beside(page, name):
    page.keyboard.press("Control+Shift+f")
    page.locator(".jp-DirListing-item", has_text=f"{name}.ipynb").dblclick()
    expect(page.locator(".jp-mod-current .lm-TabBar-tabLabel")).to_have_text(f"{name}.ipynb")


def test_a_bench_minds_its_own_kernel_alone(lab, page):
    harness.run_in_lab(page, lab, "first.ipynb")
    expect(page.locator(".pg-hero")).to_be_visible()
    (first,) = lab.kernels()
    open_beside(page, "second")
    (second,) = harness.until(lambda: set(lab.kernels()) - {first})
    expect(page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]")).to_have_count(2)
    page.keyboard.press("Control+b")
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    expect(page.locator(".pg-hero")).to_have_count(2)
    shadings = page.locator(".pg linearGradient").evaluate_all("all => all.map(one => one.id)")
    assert len(set(shadings)) == len(shadings) > 0  # one in a hidden notebook would leave its namesake unpainted

    first.kill()
    expect(page.locator(".pg-lost")).to_be_attached()
    page.locator(".jp-Dialog .jp-mod-accept").click()  # JupyterLab's own word of it
    page.locator(".pg-workbench:not(.pg-lost) .pg-tiles a[data-panel=bench]").click()
    me, clock = Trainee(page), page.locator("[data-text=clock]")
    for action in ("Shut vent", *["Pump"] * 4, "Spin the piston"):
        me.press(action)
    expect(clock).not_to_have_text(clock.inner_text(), timeout=20_000)

    second.suspend()
    try:
        expect(page.locator(".pg-lost .pg-scene")).to_be_attached()
        page.wait_for_timeout(1000)
        stopped = clock.inner_text()
        page.wait_for_timeout(2000)
        assert clock.inner_text() == stopped
    finally:
        second.resume()
    expect(clock).not_to_have_text(stopped, timeout=20_000)
    page.goto("about:blank")


def test_an_exercise_is_kept_under_its_own_notebook(lab, page):
    harness.run_in_lab(page, lab, "my task.ipynb")
    open_beside(page, "first")
    expect(page.locator(".pg-exercise .pg-reply")).to_be_attached()
    page.locator(".lm-TabBar-tabLabel", has_text="my task.ipynb").click()
    answer(page.locator(".pg-exercise"), "4 Pa", "Right")
    kept = page.wait_for_function("Object.keys(localStorage).find(key => key.includes('/task/'))").json_value()
    assert "/task/my%2520task/" in kept
    page.goto("about:blank")
