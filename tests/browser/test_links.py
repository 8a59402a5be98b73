"""Links: whose work a panel shows, a login on the way, and where a link leads."""

import re
import shutil
from urllib.parse import urlsplit

import nbformat
import pytest
from playwright.sync_api import expect

from pgnb import _lessons
from pgnb_widgets import GapCalculator, HWFitter
from pgnb_widgets._model import sharing
from tests.browser import harness
from tests.browser.harness import click, go_to, open_panel
from tests.browser.test_keeping import enter, first_answer, shows

GAP = sharing.to_link(GapCalculator(length=0.0212).document)
FITTER = sharing.to_link(HWFitter().document)


def banner(page):
    return page.get_by_text("This panel shows a link")


def copied(page):
    click(page, "Copy link")
    return page.get_by_label("Link", exact=True).input_value()


def test_two_links_leave_the_own_work_and_each_panel_says_whose_it_shows(page, app):
    open_panel(page, app, "gap")
    enter(page, "30")
    own = page.url
    page.goto(f"{own}#{GAP}")
    shows(page, "21.2")
    page.go_back()
    shows(page, "30")
    expect(banner(page)).to_have_count(0)
    page.go_forward()
    expect(banner(page)).to_be_visible()
    go_to(page, "hw")
    expect(banner(page)).to_have_count(0)
    page.goto(f"{page.url}#{FITTER}")
    expect(banner(page)).to_be_visible()
    go_to(page, "gap")
    shows(page, "21.2")
    expect(page).to_have_url(f"{own}#{GAP}")

    assert copied(page) == page.url
    click(page, "Along the gap")
    expect(page.get_by_label("Link", exact=True)).to_have_count(0)
    expect(banner(page)).to_be_visible()
    click(page, "Back to my work")
    shows(page, "30")
    page.reload()
    assert "1053.2" in first_answer(page)


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """The lessons, and a notebook of one's own in a folder below them."""
    folder = tmp_path_factory.mktemp("lab")
    notebook = nbformat.read(_lessons.folder() / "workbench.ipynb", 4)
    notebook.cells = [nbformat.v4.new_code_cell("import pgnb_widgets\npgnb_widgets.GapCalculator(length=0.03)")]
    (folder / "my work").mkdir()
    nbformat.write(notebook, folder / "my work" / "own.ipynb")
    with harness.serve_lab(folder) as server:
        yield server, folder


def log_in(page, address):
    page.goto(address)
    page.locator("#password_input").fill(harness.TOKEN)
    page.locator("#login_submit").click()


@pytest.mark.parametrize("query", ["panel=gap&link=1", "panel=gap"])  # the second as version 0.2 wrote it
def test_a_link_outlasts_a_login(page, lab, query):
    log_in(page, f"{lab[0].url}/voila/render/workbench.ipynb?{query}#{GAP}")
    assert "744.2" in first_answer(page)
    expect(banner(page)).to_be_visible()
    assert urlsplit(copied(page)).query == "panel=gap&link=1"


def test_a_link_that_lost_its_work_shows_no_numbers(page, lab):
    page.add_init_script("Object.defineProperty(window, 'navigation', { value: undefined })")  # an older browser
    link = f"{lab[0].url}/voila/render/workbench.ipynb?panel=gap&link=1#{GAP}"
    log_in(page, link)
    expect(page.get_by_role("alert")).to_contain_text("The link's work did not arrive")
    expect(page.locator(".pg-waiting")).to_have_count(0)
    expect(page.locator(".pg-value")).to_be_hidden()
    page.goto(link)
    shows(page, "21.2")
    page.go_back()
    click(page, "Go on without it")
    expect(page.locator(".pg-value")).to_be_visible()
    shows(page, "42.4")
    expect(page).to_have_url(re.compile("panel=gap$"))


def test_a_link_from_a_notebook_of_ones_own_opens(page, lab, app):
    server, folder = lab
    harness.run_in_lab(page, server, "my work/own.ipynb")
    link = copied(page)
    shutil.move(folder / "workbench.ipynb", folder / "away.ipynb")
    try:
        click(page, "Close")
        without = urlsplit(copied(page))
        expect(page.locator(".pg-link")).to_contain_text("pgnb app")
    finally:
        shutil.move(folder / "away.ipynb", folder / "workbench.ipynb")
    assert without.netloc == "127.0.0.1:8866"
    for address in (link, f"{app.url}{without.path}?{without.query}#{without.fragment}"):
        page.goto(address)
        assert "1053.2" in first_answer(page)
        expect(banner(page)).to_be_visible()
