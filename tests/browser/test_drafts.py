"""What was typed and not yet answered outlasts the page, or the page refuses it, or names it as not taken."""

import re

import nbformat
import pytest
from playwright.sync_api import expect

from pgnb import _lessons
from tests.browser import harness
from tests.browser.harness import click, go_to, open_panel, type_in
from tests.browser.network import Line
from tests.browser.test_keeping import enter, first_answer, shows
from tests.browser.test_laboratory import add
from tests.browser.test_links import GAP, banner


def field(page, name):
    return page.locator(f".pg-field-{name}").locator("input, textarea, select").first


def cell(page, row, table="readings"):
    return page.locator(f".pg-cells-{table} tbody tr").nth(row).locator("input[type=text]").first


def unfinished(page):
    return page.locator(".pg-unfinished li")


def stated(page):
    return page.locator("[data-field=expanded]")


def test_text_in_every_kind_of_field_outlasts_a_reload(page, app):
    open_panel(page, app, "gap")
    click(page, "Your data")
    page.locator(".pg-table-readings textarea").fill("p (kPa)")
    cell(page, 1).fill("77.7")
    page.reload()
    click(page, "Your data")
    expect(cell(page, 1)).to_have_value("77.7")
    expect(unfinished(page)).to_have_text([re.compile("row 2: “77.7”")])
    expect(page.locator(".pg-table-readings textarea")).to_have_value("p (kPa)")

    go_to(page, "device")
    click(page, "Save and export")
    remarks = page.get_by_label("Remarks")
    remarks.fill("Pointer sticks near 4 bar")
    page.reload()
    click(page, "Save and export")
    expect(remarks).to_have_value("Pointer sticks near 4 bar")

    go_to(page, "bench")
    stated(page).fill("12 ppm")
    page.reload()
    expect(stated(page)).to_have_value("12 ppm")
    page.locator("[data-field=trim0]").fill("2.5")
    page.reload()
    expect(page.locator("[data-field=trim0]")).to_have_value("2.5")
    click(page, "Work out the load")
    field(page.locator(".pg-beneath"), "temperature").fill("21.25")
    page.reload()
    expect(field(page.locator(".pg-beneath"), "temperature")).to_have_value("21.25")

    go_to(page, "laboratory")
    add(page, "site")
    add(page, "piston-cylinder")
    field(page, "area").fill("4.90")
    page.reload()
    expect(page.locator(".pg-read-area")).to_contain_text("4.9 mm²")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_text_in_a_sheet_of_series_and_in_a_records_table_outlasts_a_reload(page, app):
    open_panel(page, app, "device")
    click(page, "Your data")
    reading = page.locator(".pg-grid tbody tr").nth(2).locator("input[type=text]").last
    reading.fill("4.321")
    page.reload()
    click(page, "Your data")
    expect(reading).to_have_value("4.321")

    go_to(page, "laboratory")
    add(page, "site")
    add(page, "mass set")
    click(page, "Add a row")
    page.get_by_label("name, row 1").fill("Bell")
    page.reload()
    expect(page.get_by_label("name, row 1")).to_have_value("Bell")


def test_text_outlasts_its_tab_and_text_in_a_link_makes_it_ones_own(page, app):
    with page.context.new_page() as closing:
        open_panel(closing, app, "gap")
        field(closing, "length").fill("30")
        closing.goto("about:blank")
    page.goto(f"{app.url}/?panel=gap#{GAP}")
    assert "744.2" in first_answer(page)
    line = page.locator(".pg-controls").bounding_box()["y"]
    field(page, "length").fill("10.6")
    expect(banner(page)).to_have_count(0)
    assert page.locator(".pg-controls").bounding_box()["y"] == line
    page.reload()
    assert "372.1" in first_answer(page)
    expect(page.locator(".pg-adopted")).to_contain_text("Any that you had is under “Earlier work”")
    click(page, "Earlier work")
    page.locator(".pg-earlier > div", has_text="1053.2").get_by_role("button", name="Open").click()
    shows(page, "30")


def test_a_lesson_keeps_unsent_text_in_its_parts(page, app):
    page.goto(f"{app.url}/voila/render/04_gap_by_capacitance.ipynb")
    answer = page.locator(".pg-exercise").first.get_by_label("Your answer")
    part, whole = page.locator(".pg-excerpt .pg-controls input").first, page.locator(".pg-gap")
    expect(page.locator(".pg-value")).to_have_count(2)
    answer.fill("0.85")
    part.fill("12.345")
    field(whole, "length").fill("30")
    page.reload()
    shows(whole, "30")
    expect(part).to_have_value("12.345")
    expect(answer).to_have_value("0.85")


def test_a_lesson_keeps_the_panel_that_opened_beneath_another(page, app):
    page.goto(f"{app.url}/voila/render/03_calibrating_an_area.ipynb")
    click(page, "Use in the pressure calculator")
    beneath = page.locator(".pg-calibration .pg-pressure")
    expect(field(beneath, "mass")).not_to_have_value("")
    mass = field(beneath, "mass").input_value()
    field(beneath, "temperature").fill("21.25")
    page.reload()
    expect(field(beneath, "temperature")).to_have_value("21.25")
    expect(field(beneath, "mass")).to_have_value(mass)


def test_text_typed_while_another_record_is_on_its_way_goes_to_that_one_or_is_named(page, app):
    line = Line(page)
    page.goto(f"{app.url}/?panel=laboratory")
    add(page, "site")
    place = field(page, "name").bounding_box()
    with line.late():
        click(page, "Add a mass set")
        page.mouse.click(place["x"] + 9, place["y"] + 9)
        page.keyboard.press("Control+a")
        page.keyboard.type("Set 7")
        expect(field(page, "name")).to_be_disabled()
        expect(field(page, "name")).to_have_value("Site")
    expect(field(page, "name")).to_be_focused()
    page.keyboard.type("b")
    expect(field(page, "name")).to_have_value("Set 7b")
    page.locator(".pg-record", has_text="Site").click()
    type_in(page, "name", "Room 12")  # at once
    expect(page.locator(".pg-record b")).to_have_text(["Set 7b", "Room 12"])
    page.locator(".pg-record", has_text="Room 12").click()  # which replaces nothing
    type_in(page, "name", "Room 13")
    expect(page.locator(".pg-record b")).to_have_text(["Set 7b", "Room 13"])

    gravity, refused = field(page, "gravity").bounding_box(), page.locator(".pg-refused li")
    with line.late():
        page.locator(".pg-record", has_text="Set 7b").click()
        page.mouse.click(gravity["x"] + 9, gravity["y"] + 9)  # which a mass set does not have
        page.keyboard.type("9.81")
    page.keyboard.type("23")
    expect(refused).to_have_text([re.compile("“9.8123”")])
    place = field(page, "name").bounding_box()
    with line.late():
        click(page, "Remove")
        page.mouse.click(place["x"] + 9, place["y"] + 9)
        page.keyboard.type("Set 8")
    expect(refused.last).to_contain_text("“Set 8”")
    expect(field(page, "name")).to_have_value("Room 13")


def test_no_key_is_lost_however_soon_it_follows_the_choice_of_a_record(page, app):
    page.goto(f"{app.url}/?panel=laboratory")
    for name in ("Alpha", "Beta"):
        add(page, "site")
        type_in(page, "name", name)
    serials = {"Alpha": "", "Beta": ""}
    for name, delay in (("Alpha", 0), ("Beta", 40), ("Alpha", 80), ("Beta", 150)):
        record, box = page.locator(".pg-record", has_text=name), field(page, "serial").bounding_box()
        record.click()
        page.wait_for_timeout(delay)
        page.mouse.click(box["x"] + box["width"] - 8, box["y"] + 8)
        page.keyboard.type(f"{name[0]}-{delay}\n", delay=40)
        serials[name] += f"{name[0]}-{delay}"
        expect(record).to_contain_text(f"{name} {serials[name]}")
    expect(page.locator(".pg-record")).to_contain_text([f"{name} {serial}" for name, serial in serials.items()])


def test_edits_on_a_dead_line_are_kept_in_order_or_named(page, app):
    line = Line(page)
    page.goto(f"{app.url}/?panel=laboratory")
    add(page, "site")
    type_in(page, "gravity", "9.8123")
    go_to(page, "pressure")
    field(page, "site").wait_for()
    line.silence()
    field(page, "site").select_option(label="Site")
    page.reload()
    expect(field(page, "site")).to_have_value("Site")

    go_to(page, "gap")
    click(page, "Your data")
    second = cell(page, 1).input_value()
    line.silence()
    cell(page, 0).fill("11.1")
    type_in(page, "length", "30")
    page.get_by_role("button", name="Remove row 1", exact=True).first.click()
    cell(page, 0).fill("55.5")  # this is the second row, now that the first has gone
    page.reload()
    untaken, listed = page.locator(".pg-untaken li"), [re.compile("Remove row 1"), re.compile("55.5")]
    expect(untaken).to_have_text(listed)
    page.reload()
    expect(untaken).to_have_text(listed)
    expect(unfinished(page)).to_have_count(0)  # what was entered had been finished
    page.locator(".pg-untaken").get_by_role("button", name="Close").click()
    page.reload()
    click(page, "Your data")
    expect(field(page, "length")).to_have_value("30")
    assert (cell(page, 0).input_value(), cell(page, 1).input_value()) == ("11.1", second)
    expect(untaken).to_have_count(0)


def refuses(page, notice):
    expect(notice).to_contain_text("takes no changes")
    length = field(page, "length")
    before = length.input_value()
    expect(length).to_be_disabled()
    length.click(force=True)
    page.keyboard.type("9")
    harness.slider(page, "length").focus()
    page.keyboard.press("ArrowLeft")
    preset = page.get_by_label("Preset")
    chosen = preset.input_value()
    preset.focus()
    page.keyboard.press("ArrowDown")
    assert (length.input_value(), preset.input_value()) == (before, chosen)


def test_a_stopped_server_takes_no_edits(page):
    with harness.serve_app() as server:
        open_panel(page, server, "gap")
        click(page, "Your data")
        first = cell(page, 0).input_value()
        field(page, "length").fill("30")  # and not yet left
    refuses(page, page.locator(".pg-connection"))
    cell(page, 0).click(force=True)
    page.keyboard.type("9")
    page.get_by_role("button", name="Remove row 1", exact=True).first.click(force=True)
    assert cell(page, 0).input_value() == first
    with harness.serve_app(port=int(server.url.rpartition(":")[2])):
        with page.expect_navigation():
            click(page, "Reconnect")
        assert "1053.2" in first_answer(page)
        expect(unfinished(page)).to_have_text([re.compile("length.*“30”", re.IGNORECASE)])
        expect(page.get_by_role("alert")).to_have_count(0)
        page.goto("about:blank")


@pytest.mark.parametrize("code", ["Workbench('gap')", "GapCalculator()"])
def test_in_jupyterlab_text_outlasts_a_reload_and_a_dead_panel_takes_none(page, tmp_path, code):
    notebook = nbformat.read(_lessons.folder() / "workbench.ipynb", 4)
    notebook.cells = [nbformat.v4.new_code_cell(f"from pgnb_widgets import *\n{code}")]
    nbformat.write(notebook, tmp_path / "own.ipynb")
    with harness.serve_lab(tmp_path) as lab:
        harness.run_in_lab(page, lab, "own.ipynb")
        enter(page, "21.2")
        page.get_by_role("menuitem", name="File", exact=True).click()
        with page.expect_response(lambda reply: reply.request.method == "PUT" and "contents/own" in reply.url):
            page.locator(".lm-Menu").get_by_text("Save Notebook", exact=True).click()
        field(page, "length").fill("30")
        page.reload()
        shows(page, "30")
        (kernel,) = lab.kernels()
        kernel.kill()
        refuses(page, page.locator(".pg-lost > .pg-connection"))
        page.goto("about:blank")
