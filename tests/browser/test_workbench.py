"""The home page, the menus and the theme."""

import re

from playwright.sync_api import expect

from pgnb_widgets._model.catalogue import pages
from tests.browser.harness import click, go_to, visit


def test_each_page_has_one_name_and_the_menus_fit_at_800_px(browser, app):
    with visit(browser, width=800) as page:
        page.goto(app.url)
        expect(page.locator(".pg-ways h2")).to_have_text(["Learn", "Ask what if", "Work on my own gauge"])
        middles = (
            "all => new Set(all.map(e => Math.round((e.getBoundingClientRect().top + e.offsetHeight / 2) / 12))).size"
        )
        assert page.locator(".pg-nav nav > *, .pg-tools button").evaluate_all(middles) == 1
        cards = {key: page.locator(f".pg-tiles a[data-panel={key}] b").inner_text() for key in pages()}
        for key, name in cards.items():
            go_to(page, key)
            expect(page.locator(".pg-heading h2").first).to_have_text(name)
            expect(page.locator(".pg-nav [aria-current]")).to_contain_text(name)
            assert page.evaluate("document.documentElement.scrollWidth") <= 800


def test_the_menus_work_by_keyboard(page, app):
    page.goto(app.url)
    page.locator(".pg-nav summary").first.focus()
    for key in ("Enter", "Tab", "Escape"):
        page.keyboard.press(key)
    expect(page.locator(".pg-nav details[open]")).to_have_count(0)
    for key in ("Enter", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page).to_have_url(re.compile("panel=calibration"))
    page.get_by_role("link", name="Course").click()
    expect(page.locator(".pg-course a").first).to_be_focused()


def test_the_theme_switches_in_place_and_follows_to_a_lesson(page, app):
    page.goto(app.url)
    click(page, "Switch the theme")
    expect(page.locator("body")).to_have_css("background-color", "rgb(17, 17, 17)")
    page.get_by_role("link", name="First lesson").click()
    page.locator(".pg-way").first.wait_for()
    expect(page.locator("body")).to_have_css("background-color", "rgb(17, 17, 17)")
    click(page, "Switch the theme")
    expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")
