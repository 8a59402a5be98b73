from playwright.sync_api import expect

from tests.browser.harness import barriers, choose_file, click, open_panel, type_in

CYCLE = [0, 4, 8, 12, 16, 16, 12, 8, 4, 0]


def load(page, gain):
    rows = [f"{round(p * gain, 4)},{p}" for p in CYCLE] + [f"{p},{p}" for p in CYCLE]
    choose_file(page, ".pg-table-readings", "bench.csv", "\n".join(["<i>Bench 2</i>", "X,Y", *rows]).encode())


def fill(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.get_by_label(label, exact=True).blur()


def test_a_sheet_is_put_right_in_place_and_a_like_one_follows_after_a_reload(page, app):
    open_panel(page, app, "device")
    page.locator(".pg-preset select").select_option(label="My own gauge")
    expect(page.locator(".pg-field-mode option:checked")).to_have_text("choose…")
    load(page, 1.015)
    expect(page.locator(".pg-loaded")).to_contain_text("<i>Bench 2</i>")
    page.get_by_label("Role of column 1").select_option(label="reading")
    fill(page, "Unit of column 1", "bar")
    page.get_by_label("Role of column 2").select_option(label="reference")
    fill(page, "Unit of column 2", "bar")
    fill(page, "Data set that begins at row 3", "as found")
    fill(page, "Data set that begins at row 13", "as left")
    expect(page.locator(".pg-status")).to_contain_text("Data sets: as found; as left.")
    assert barriers(page) == []
    page.locator(".pg-field-kind select").select_option(label="digital gauge")
    page.locator(".pg-field-mode select").select_option(label="gauge")
    type_in(page, "resolution", "0.001")
    type_in(page, "tolerance_span", "1")
    expect(page.locator(".pg-verdict")).to_contain_text("as found: Fail")
    page.locator(".pg-field-data_set select").select_option(label="as left")
    expect(page.locator(".pg-verdict")).to_contain_text("as left: Pass")

    page.reload()
    expect(page.locator(".pg-verdict")).to_contain_text("as left: Pass")
    click(page, "Your data")
    expect(page.locator(".pg-table-readings .pg-grid")).to_be_visible()
    load(page, 1.02)
    expect(page.locator(".pg-card")).to_contain_text("fail, 0.32 bar at 16 bar")
    expect(page.locator(".pg-banner")).to_contain_text("read as you set for an earlier sheet")
    click(page, "Read afresh")
    expect(page.locator(".pg-status")).to_contain_text("No column was found")
