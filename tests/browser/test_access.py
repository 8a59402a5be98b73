"""A panel on a phone, and by keyboard alone."""

from pathlib import Path

from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.harness import open_panel

RATES = Path(__file__).parents[1] / "fixtures" / "tables" / "fall_rates_european.csv"


def tab_to(page, target, key="Tab"):
    """Reach a control by the Tab key alone, and see that it shows its focus."""
    target.wait_for()
    for _ in range(150):
        if target.evaluate("e => e === document.activeElement"):
            assert target.evaluate("e => parseFloat(getComputedStyle(e).outlineWidth)") >= 2
            assert target.evaluate("e => getComputedStyle(e).outlineStyle") != "none"
            return
        page.keyboard.press(key)
    raise AssertionError(f"The keyboard does not reach {target}")


def test_on_a_phone_the_answer_comes_first(browser, app):
    with harness.visit(browser, width=390, height=844) as page:
        open_panel(page, app, "hw")
        card, drawing, controls = (
            page.locator(f".pg-{name}").bounding_box() for name in ("card", "sketch", "controls")
        )
        assert card["y"] + card["height"] <= drawing["y"] < controls["y"] < 844
        for section in ("Your data", "Equations", "Budget and Monte Carlo", "As Python", "Save and export"):
            harness.click(page, section)
        page.get_by_role("button", name="Results as CSV").wait_for()
        assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_whole_job_by_keyboard(page, app):
    def press(name, key="Tab"):
        tab_to(page, page.get_by_role("button", name=name).first, key)
        page.keyboard.press("Enter")

    open_panel(page, app, "hw")
    tab_to(page, harness.slider(page, "control_pressure"))
    page.keyboard.press("ArrowRight")
    expect(page.locator(".pg-sketch")).to_contain_text("10 kPa")
    press("Flow and capacitance")
    tab_to(page, page.locator(".pg-field-length input"))
    page.keyboard.type("70\n")
    press("Clearance")
    expect(page.locator(".pg-stage")).to_contain_text("viscous flow")
    press("Fall rates", "Shift+Tab")
    press("Your data")
    with page.expect_file_chooser() as asked:
        tab_to(page, page.locator(".pg-table-fall_rates .pg-upload button").first)
        page.keyboard.press("Enter")
    asked.value.set_files(RATES)
    expect(page.locator(".pg-table-fall_rates .pg-status")).to_contain_text("6 rows")
    tab_to(page, page.locator(".pg-table-d_values").get_by_label("used, row 1", exact=True))
    page.keyboard.press("Space")
    expect(page.locator(".pg-table-d_values").get_by_label("used, row 1", exact=True)).not_to_be_checked()
    press("Save and export", "Shift+Tab")
    with page.expect_download() as started:
        press("Report")
    assert RATES.name in Path(started.value.path()).read_text(encoding="utf-8")


def test_a_budget_row_lights_its_part(page, app):
    def lit():
        return set(page.locator(".pg-sketch .d-lit").evaluate_all("all => all.map(e => e.dataset.part)"))

    open_panel(page, app, "fpg")
    assert lit() == {"piston", "cylinder"}
    tab_to(page, page.get_by_role("button", name="Calibration mass", exact=True))
    assert lit() == {"mass"}
    page.get_by_role("button", name="Gravity", exact=True).hover()
    assert lit() == {"gravity"}
    harness.slider(page, "pressure").hover()
    harness.slider(page, "pressure").press("Home")
    expect(page.locator(".pg-sketch")).to_contain_text("1 Pa")
    assert lit() == {"mass"}
