import json
import re
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from pgnb import lesson_titles
from pgnb_widgets._model.catalogue import PANELS
from tests.browser import harness
from tests.browser.harness import choose_file, click, download, drawing, open_panel, slider, type_in, until
from tests.widgets.user import SLIDERS

EUROPEAN = (Path(__file__).parents[1] / "fixtures" / "tables" / "fall_rates_european.csv").read_bytes()

# A key to press on the main slider, how often, and what must then show. The values are worked out by hand.
MOVES = {
    "gap": ("ArrowRight", 10, "h = (1487.6 "),  # 1488.46 nm × 16395.8/16405.8
    "hw": ("ArrowRight", 10, "564 nm"),  # 3.8456 ppm/MPa × (5.966 − 0.1) MPa × 24.9845 mm
    "fpg": ("Home", 1, "p = (1.0000 ± 0.0084) Pa"),  # the constant part of Q
    "rgd": ("ArrowLeft", 60, "A = (335.678 "),  # π × 10.33561 mm × 10.338 mm
    "distortion": ("End", 1, "500 MPa"),  # the full scale
    "pressure": ("ArrowRight", 34, "p = (198.41"),  # twice the load
    "calibration": ("End", 1, "± 0.013) mm²"),  # twice 20 ppm of 335.8 mm²
    "device": ("End", 1, "Fail by the guard-band rule (w = 3 U)"),  # 3 × 0.03 bar leaves 0.01 of the 0.1 bar
    "budget": ("End", 1, "± 0.092) kPa"),  # 2 √(0.0228² + 99 × 0.0040²)
}


def move(page, key):
    name, count, text = MOVES[key]
    before, handle = drawing(page), slider(page, SLIDERS[key])
    for _ in range(count):
        handle.press(name)
    expect(page.locator(".pg-card")).to_contain_text(text)
    until(lambda: drawing(page) != before)


@pytest.mark.parametrize("key", MOVES)
def test_a_slider_changes_the_number_and_the_plot(page, app, key):
    open_panel(page, app, key)
    assert page.locator(".pg-fold").last.bounding_box()["y"] + 26 <= harness.SCREEN["height"]
    move(page, key)
    expect(slider(page, SLIDERS[key])).to_have_attribute("aria-label", re.compile(r"\w"))
    click(page, "Your data")
    page.locator(".pg-section .pg-upload button").first.wait_for()
    expect(page.get_by_role("button", name="Your data")).to_have_attribute("aria-expanded", "true")
    unnamed = "[...document.querySelectorAll('.pg :is(input, select, textarea, button):not([hidden])')]"
    unnamed += (
        ".filter(e => e.checkVisibility() && !e.labels.length && !e.ariaLabel && !(e.tagName == 'BUTTON' &&"
        " e.textContent)).map(e => e.outerHTML)"
    )
    assert page.evaluate(unnamed) == []


@pytest.mark.parametrize("key", MOVES)
def test_nothing_spills_from_a_narrow_screen(browser, app, key):
    with harness.visit(browser, width=800) as page:
        open_panel(page, app, key)
        parts = ".pg-canvas, .pg-drawn, .pg-card, .pg-controls > *, .pg .jupyter-button"
        spilt = f"[...document.querySelectorAll('{parts}')]"
        assert page.evaluate(spilt + ".filter(e => e.getBoundingClientRect().right > innerWidth).length") == 0


def test_a_slider_in_jupyterlab(page, tmp_path):
    with harness.serve_lab(tmp_path) as lab:
        harness.run_in_lab(page, lab, "workbench.ipynb")
        page.locator(".pg-tiles a[data-panel=rgd]").click()
        harness.wait_for_plot(page)
        move(page, "rgd")
        page.keyboard.press("Control+s")
        page.get_by_text("Saving completed").wait_for()
        page.reload()  # the kernel stays, and a new page must learn to unpack its answers
        harness.wait_for_plot(page)
        type_in(page, "cylinder_radius", "10.339")
        expect(page.locator(".pg-card")).to_contain_text("A = (335.710 ")  # π × 10.33561 mm × 10.339 mm
        page.goto("about:blank")


def test_a_number_and_its_plots_come_in_one_message(page, app):
    heard = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda data: heard.append(str(data))))
    open_panel(page, app, "distortion")
    for expected in ("201 MPa", "202 MPa"):
        heard.clear()
        slider(page, "pressure").press("ArrowRight")
        expect(page.locator(".pg-card")).to_contain_text(expected)
    (answer,) = [message for message in heard if "buffer_paths" in message]
    assert all(part in answer for part in ("202 MPa", "pg-drawn", "dtype"))


def test_typing(page, app):
    open_panel(page, app, "rgd")
    type_in(page, "cylinder_radius", "10.3")
    expect(page.get_by_role("alert")).to_contain_text("smaller than its piston")
    type_in(page, "cylinder_radius", "wide")
    expect(page.get_by_role("alert")).to_contain_text("“wide” is not a number")
    type_in(page, "cylinder_radius", "10,338004")
    expect(page.locator(".pg-value")).to_contain_text("335.678")
    expect(page.get_by_role("alert")).to_have_count(0)
    expect(page.locator(".pg-field-cylinder_radius input")).to_have_value("10.338004")


def test_upload_save_reload_restore_and_report(page, app):
    closing = np.polyfit(np.cbrt([4.550887, 3.84, 3.019509]), [0.1034, 0.4206, 0.7584], 1)[1]
    open_panel(page, app, "hw")
    click(page, "Your data")
    choose_file(page, ".pg-table-fall_rates", "big.csv", b"1" * 20_000_001)
    expect(page.get_by_role("alert")).to_contain_text("the limit is 20 MB")
    choose_file(page, ".pg-table-fall_rates", "rates.csv", EUROPEAN)
    expect(page.locator(".pg-table-fall_rates .pg-status")).to_contain_text(
        "semicolons between cells, decimal commas: 6 rows"
    )
    expect(page.locator(".pg-results .pg-sheet")).to_contain_text(f"{closing:.2f}(")
    result = page.locator(".pg-card").inner_text()
    click(page, "Save and export")
    saved = download(page, "Save panel")
    assert json.loads(saved)["version"] == 2

    click(page, "Start afresh")
    expect(page.locator(".pg-card")).to_contain_text("Paper:")
    choose_file(page, ".pg-section-save", "saved.json", saved[:50])
    expect(page.get_by_role("alert")).to_contain_text("damaged")
    choose_file(page, ".pg-section-save", "saved.json", saved)
    expect(page.locator(".pg-card")).to_have_text(result, use_inner_text=True)
    report = download(page, "Report").decode()
    assert f"{closing:.4f}" in report
    assert "rates.csv" in report


def test_a_file_larger_than_one_message(page, app):
    open_panel(page, app, "calibration")
    click(page, "Your data")
    rows = "".join(f"{1 + i % 100},{8 + (i % 7 - 3) * 1e-6:.7f},{'x' * 60}\n" for i in range(160_000))
    choose_file(page, ".pg-table-areas", "long.csv", f"p (MPa),area (mm2),remark\n{rows}".encode())
    expect(page.locator(".pg-card")).to_contain_text("Scatter of 160000 points")
    expect(page.locator(".pg-value")).to_contain_text("8.0000")


def test_paste_edit_and_click(page, app):
    open_panel(page, app, "hw")
    click(page, "Your data")
    section = page.locator(".pg-table-d_values")
    section.locator("textarea").fill("d (1e-12/Pa)\tP (kPa)\n-3,0\t70\n-3,2\t70\n")
    section.get_by_role("button", name="Read cells").click()
    expect(page.locator(".pg-card")).to_contain_text("−3.10(10)")
    cell = section.get_by_label("d (ppm/MPa), row 2", exact=True)
    cell.fill("-3,4")
    cell.press("Enter")
    expect(page.locator(".pg-card")).to_contain_text("−3.20(20)")
    expect(section.locator(".pg-grid tbody tr")).to_have_count(2)
    page.locator(".pg-canvas").nth(1).locator(".dot").last.click()
    expect(page.locator(".pg-legend").last).to_contain_text("excluded")


def test_the_builder_and_monte_carlo(page, app):
    open_panel(page, app, "budget")
    type_in(page, "equation", "y = x^2")
    type_in(page, "unit", "")
    for column, text in (("value", "0"), ("u", "1")):
        cell = page.get_by_label(f"{column}, row 1", exact=True)
        cell.fill(text)
        cell.press("Enter")
    expect(page.locator(".pg-banner")).to_contain_text("First order hides")
    click(page, "Monte Carlo")
    click(page, "Check by Monte Carlo")
    expect(page.locator(".pg-verdict")).to_contain_text("First order fails")
    expect(page.locator(".pg-verdict")).to_contain_text(re.compile(r"1\.4[12]"))  # √2, give or take 0.003


def test_home_page_links_and_kernels(page):
    with harness.serve_app() as server:
        page.goto(server.url)
        expect(page.locator(".pg-tiles a")).to_have_count(2 + len(PANELS) + len(lesson_titles()))
        page.locator(".pg-tiles a[data-panel=calibration]").click()
        click(page, "Use in the pressure calculator")
        expect(page).to_have_url(re.compile("panel=pressure"))
        expect(page.locator(".pg-card")).to_contain_text("simulated data")
        for _ in range(2):
            page.reload()
            harness.wait_for_plot(page)
        until(lambda: len(server.kernels()) == 3, 20)
        page.goto("about:blank")
        until(lambda: len(server.kernels()) == 2, 20)  # the spares


def test_a_new_shape_says_that_it_is_working_until_its_answer_comes(page, app):
    open_panel(page, app, "distortion")
    page.locator(".pg-distortion").evaluate("""root => {
        window.signs = [];
        const sign = () => getComputedStyle(root.querySelector(".pg-value"), "::after").content;
        new MutationObserver(() => signs.push(sign())).observe(root, { attributeFilter: ["class"] });
    }""")
    slider(page, "wall").press("ArrowRight")
    page.wait_for_function("signs.length === 2")
    assert page.evaluate("signs") == ['" Working…"', "none"]
