"""What is typed while the kernel's answer to something earlier is on its way."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.harness import click, open_panel, type_in
from tests.browser.network import Line
from tests.browser.test_laboratory import add


@pytest.fixture
def late(page):
    """A slow link: what the kernel says inside `with late():` reaches the page at its end."""
    return Line(page).late


def field(page, name):
    return page.locator(f".pg-field-{name} input")


def finish(page, text):
    page.keyboard.type(text)
    page.keyboard.press("Tab")


def test_a_record_keeps_text_whose_field_becomes_needed_or_moves(page, app, late):
    page.goto(f"{app.url}/?panel=laboratory")
    add(page, "piston-cylinder")
    with late():
        type_in(page, "area", "4.9")
        field(page, "distortion").press_sequentially("0.7")
    expect(field(page, "distortion")).to_have_attribute("placeholder", "needed")
    finish(page, "9")
    expect(page.locator(".pg-read-distortion")).to_contain_text("0.79 ppm/MPa")

    with late():
        page.locator(".pg-field-fluid select").select_option(label="oil")
        type_in(page, "piston_density", "7800")
        field(page, "piston_mass").press_sequentially("25")
        page.keyboard.press("ArrowLeft")
    expect(field(page, "oil_density")).to_be_visible()
    finish(page, "0")
    expect(page.locator(".pg-read-piston_mass")).to_contain_text("205 g")
    expect(page.locator(".pg-read-piston_density")).to_contain_text("7800")

    with late():
        type_in(page, "quadratic_distortion", "0.001")
        field(page, "area_dof").press_sequentially("12")
    expect(field(page, "r_area_quadratic")).to_be_visible()
    page.keyboard.press("Enter")
    expect(page.locator(".pg-read-area_dof")).to_contain_text("12")


def test_a_panel_keeps_text_while_its_preset_changes(page, app, late):
    open_panel(page, app, "distortion")
    page.get_by_label("Preset").wait_for()  # it is hidden until the kernel has answered about kept work
    with late():
        page.get_by_label("Preset").select_option(label="Example: re-entrant, in oil")
        field(page, "pressure").fill("8")
    expect(page.locator(".pg-card")).to_contain_text("100 MPa")
    finish(page, "5")
    expect(page.locator(".pg-card")).to_contain_text("85 MPa")

    with late():
        page.get_by_label("Preset").select_option(label="Example: gas gauge")
        field(page, "pressure").select_text()
    expect(field(page, "pressure")).to_have_value("1")
    finish(page, "0.5")
    expect(page.locator(".pg-card")).to_contain_text(re.compile(r"up to\s*0\.5 MPa"))


def test_a_table_keeps_text_while_rows_come_and_go(page, app, late):
    page.goto(f"{app.url}/?panel=laboratory")
    add(page, "mass set")
    names = page.get_by_label(re.compile("^name, row"))
    for row, name in enumerate("ABC"):
        click(page, "Add a row")
        expect(names.nth(row)).to_be_focused()
        names.nth(row).fill(name)
    with late():
        click(page, "Remove row 1")
        click(page, "Add a row")
        page.get_by_label("name, row 2").fill("Bell")
        page.get_by_label("name, row 3").fill("Pis")
    expect(page.get_by_label("name, row 1")).to_have_value("Bell")
    finish(page, "ton")
    click(page, "Add a row")
    expect(names).to_have_count(4)
    assert [one.input_value() for one in names.all()[:2]] == ["Bell", "Piston"]


def test_a_slider_whose_travel_changes_leaves_the_typed_value_alone(page, app):
    open_panel(page, app, "hw")
    type_in(page, "pressure", "123.4")
    for unit, shown in (("psi", "17.8976"), ("kPa", "123.4")):  # the travel goes to 100 steps, and back to 200
        page.locator(".pg-field-working_unit select").select_option(label=unit)
        expect(field(page, "pressure")).to_have_value(re.compile(f"^{shown}"))
    page.get_by_label("Preset").select_option(label="Jacketed oil gauge (simulated)")
    expect(page.locator(".pg-card")).to_contain_text("simulated")
    click(page, "Undo")
    click(page, "Pin as baseline")
    expect(page.get_by_role("button", name="Unpin")).to_be_visible()
    click(page, "Unpin")  # by its answer, any echo from the slider has been taken
    expect(page.get_by_role("button", name="Pin as baseline")).to_be_visible()
    assert field(page, "pressure").input_value() == "123.4"
