"""Work survives reloads and can be shared. The gap goes as the length: 1488.49 nm at 42.4 mm."""

import re
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.harness import choose_file, click, open_panel, slider, type_in

GAPS = {"42.4": "1488.5", "21.2": "744.2", "10.6": "372.1", "30": "1053.2"}


def shows(page, length):
    expect(page.locator(".pg-value")).to_contain_text(GAPS[length])


def enter(page, length):
    type_in(page, "length", length)
    shows(page, length)


def first_answer(page):
    """What a reader sees first: the example's number must not flash up in place of the kept one."""
    page.locator(".pg-value").wait_for(timeout=90_000)
    return page.locator(".pg-value").inner_text()


def test_two_tabs_a_reload_a_return_and_a_fresh_start(page, app):
    open_panel(page, app, "gap")
    click(page, "Your data")
    choose_file(page, ".pg-table-readings", "mine.csv", b"p (kPa),C (pF)\n23.8,16523\n200,16460\n")
    expect(page.locator(".pg-results")).to_contain_text("mine.csv")
    enter(page, "21.2")
    with page.context.new_page() as other:
        page.wait_for_function("Object.values(localStorage).some((text) => text.includes('744.2'))")
        open_panel(other, app, "gap")
        assert GAPS["21.2"] in first_answer(other)
        enter(other, "10.6")
        other.goto("about:blank")
    page.locator(".pg-field-u_length input").fill("0.07")  # and not yet left
    page.reload()
    assert GAPS["21.2"] in first_answer(page)
    expect(page.locator(".pg-field-u_length input")).to_have_value("0.07")
    expect(page.locator(".pg-results")).to_contain_text("mine.csv")

    click(page, "Start afresh")
    shows(page, "42.4")
    page.reload()
    assert GAPS["42.4"] in first_answer(page)
    click(page, "Earlier work")
    page.locator(".pg-earlier > div", has_text=GAPS["10.6"]).get_by_role("button", name="Open").click()
    shows(page, "10.6")


def test_a_link_opens_in_another_browser_and_leaves_its_work(browser, page, app):
    open_panel(page, app, "gap")
    click(page, "Pin as baseline")
    enter(page, "21.2")
    click(page, "Along the gap")
    click(page, "Copy link")
    link = page.get_by_label("Link", exact=True).input_value()
    assert urlsplit(link).query == "panel=gap"
    page.goto("about:blank")
    with harness.visit(browser) as other:
        open_panel(other, app, "gap")
        enter(other, "30")
        other.goto(link)
        expect(other.locator(".pg-card")).to_contain_text("From the baseline: −744 nm")
        expect(other.locator(".pg-results")).to_contain_text("Permittivity along the gap")
        click(other, "Back to my work")
        shows(other, "30")

        other.goto("about:blank")
        other.goto(link)
        assert GAPS["21.2"] in first_answer(other)
        enter(other, "10.6")
        expect(other).to_have_url(re.compile("panel=gap$"))
        click(other, "Earlier work")
        expect(other.locator(".pg-earlier")).to_contain_text(re.compile(f"{GAPS['10.6']}.*{GAPS['30']}"))
        other.goto(link[:-30])
        expect(other.get_by_role("alert")).to_contain_text("link is damaged")
        shows(other, "10.6")


def test_on_binder_the_link_launches(page):
    binder = {"BINDER_LAUNCH_HOST": "https://binder.example/", "BINDER_PERSISTENT_REQUEST": "v2/gh/owner/name/main"}
    with harness.serve_app(**binder) as server:
        open_panel(page, server, "gap")
        enter(page, "30")
        click(page, "Copy link")
        link = urlsplit(page.get_by_label("Link", exact=True).input_value())
        assert (link.netloc, link.path) == ("binder.example", "/v2/gh/owner/name/main")
        click(page, "Start afresh")
        shows(page, "42.4")
        page.goto(f"{server.url}/{parse_qs(link.query)['urlpath'][0]}")
        shows(page, "30")
        page.goto("about:blank")


def test_back_forward_undo_and_a_drag(page, app):
    open_panel(page, app, "gap")
    field, box = page.locator(".pg-field-length input"), slider(page, "length").bounding_box()
    page.mouse.move(box["x"] + 6, box["y"] + 6)
    page.mouse.down()
    for step in (20, 40, 60):
        before = field.input_value()
        page.mouse.move(box["x"] - step, box["y"] + 6, steps=3)
        expect(field).not_to_have_value(before)
    page.mouse.up()
    click(page, "Undo")
    shows(page, "42.4")
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()
    page.keyboard.press("Control+Shift+z")
    expect(field).not_to_have_value("42.4")
    enter(page, "30")

    harness.go_to(page, "pressure")
    expect(page.locator(".pg-heading")).to_contain_text("Pressure calculator")
    page.go_back()
    shows(page, "30")
    page.go_forward()
    expect(page.locator(".pg-heading")).to_contain_text("Pressure calculator")

    for fold in page.locator(".pg-controls .pg-fold").all():
        fold.click()
    page.locator(".pg-controls input").last.click()
    for part in (".pg-value", ".pg-canvas"):
        expect(page.locator(part).first).to_be_in_viewport(ratio=0.99)
    value, u = (page.locator(f".pg-field-{name} input").bounding_box() for name in ("area", "u_area"))
    assert abs(value["y"] - u["y"]) < 2


def test_a_browser_that_cannot_store_says_so(page, app):
    open_panel(page, app, "gap")
    page.evaluate(
        "for (let size = 1 << 22, i = 0; size; i++) try { localStorage[i] = 'x'.repeat(size) } catch { size >>= 1 }"
    )
    enter(page, "30")
    expect(page.get_by_role("alert")).to_contain_text("cannot store")
    page.evaluate("localStorage.clear()")
    enter(page, "21.2")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_a_lesson_keeps_its_panel_and_answers_over_a_reload(page, app):
    page.goto(f"{app.url}/voila/render/04_gap_by_capacitance.ipynb")
    page.locator(".pg-gap .pg-value").wait_for()
    exercise = page.locator(".pg-exercise").first
    exercise.get_by_label("Your answer").fill("0.8584 µm")
    exercise.get_by_role("button", name="Check").click()
    expect(exercise).to_contain_text("Right")
    panel = page.locator(".pg-gap")
    enter(panel, "30")
    page.reload()
    shows(panel, "30")
    expect(exercise).to_contain_text("Right")
