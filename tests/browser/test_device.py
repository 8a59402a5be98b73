from pathlib import Path

from playwright.sync_api import expect

from tests.browser.harness import choose_file, click, open_panel, type_in

SEQUENCE_A = (Path(__file__).parents[1] / "fixtures" / "tables" / "device_sequence_a.csv").read_bytes()


def test_from_a_file_with_a_missing_reading_to_a_verdict(page, app):
    open_panel(page, app, "device")
    page.locator(".pg-preset select").select_option(label="My own gauge")
    expect(page.locator(".pg-field-mode option:checked")).to_have_text("choose…")
    choose_file(page, ".pg-table-readings", "gauge.csv", SEQUENCE_A.replace(b"5.002,5.005,", b"5.002,,"))
    page.locator(".pg-field-kind select").select_option(label="digital gauge")
    page.locator(".pg-field-mode select").select_option(label="gauge")
    type_in(page, "resolution", "0.001")
    type_in(page, "tolerance_span", "0.05")
    expect(page.locator(".pg-banner")).to_contain_text("has no reading at point 3 (5.00021 bar")
    click(page, "Readings")
    cell = page.get_by_label("M2 ↓ (bar), row 3")
    cell.fill("5.005")
    cell.blur()
    expect(page.locator(".pg-verdict")).to_contain_text("Pass by the guard-band rule (w = U): all 9 points")
    click(page, "Deviation")
    page.locator(".pg-canvas .dot").nth(5).click(force=True)  # after the ring of the point shown
    expect(page.locator(".pg-value")).to_contain_text("Δp at 10 bar = (0.0028 ")
    click(page, "Table of points")
    expect(page.locator(".pg-results .pg-sheet").first).to_contain_text("20.00725")
