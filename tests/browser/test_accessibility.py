"""axe finds nothing serious on any page of the workbench, in either theme. test_lessons.py holds the lessons to it."""

import pytest
from playwright.sync_api import expect

from pgnb_widgets._model.catalogue import PANELS
from tests.browser.harness import barriers, click, go_to, visit
from tests.browser.test_bench import Trainee


@pytest.fixture(scope="module")
def page(browser, app):
    with visit(browser) as opened:
        opened.goto(app.url)
        yield opened


def test_the_home_page_and_a_menu(page):
    page.locator(".pg-course .pg-tiles a").first.wait_for()
    page.locator(".pg-nav summary").first.click()
    assert barriers(page) == []


def test_the_check_finds_text_that_only_one_theme_hides(page):
    page.evaluate("document.body.insertAdjacentHTML('afterbegin', '<p id=faint style=color:#333>faint</p>')")
    (found,) = barriers(page)
    page.evaluate("faint.remove()")
    assert found.startswith("JupyterLab Dark, color-contrast")


@pytest.mark.parametrize("key", PANELS)
def test_a_panel_with_everything_unfolded(page, key):
    go_to(page, key)
    page.locator(f".pg-{key} .pg-card").wait_for()
    for fold in page.locator(".pg-fold").all_inner_texts():
        page.locator(".pg-fold:not(.mod-active)", has_text=fold).first.click()
    expect(page.locator(".pg-code")).to_be_visible()
    assert barriers(page) == []


def test_the_laboratory_with_a_record_of_each_kind(page):
    go_to(page, "laboratory")
    for place in range(page.locator("[data-pg=add]").count()):
        page.locator("[data-pg=add]").nth(place).click()
        expect(page.locator(".pg-record")).to_have_count(place + 1)
        assert barriers(page) == []


def test_the_bench_with_a_sheet_and_the_truth(page):
    go_to(page, "bench")
    me = Trainee(page)
    for fold in page.locator(".pg-bench summary").all():
        fold.click()
    me.press("Write down")
    me.press("Pump")
    assert barriers(page) == []
    page.get_by_label("Your result").fill("0.5 ± 0.1")
    click(page, "Reveal")
    expect(page.locator(".pg-truth")).to_be_visible()
    assert barriers(page) == []
