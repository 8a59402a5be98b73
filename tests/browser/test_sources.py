"""Two cross-floats with shared mass sets, then a pressure. The laboratory is the simulated one of tests/chains.py."""

from playwright.sync_api import expect

from pgnb import laboratory
from tests.browser.harness import choose_file, click, download, go_to, type_in
from tests.browser.test_own_laboratory import choose, start_blank
from tests.chains import gauge, mass_set, primary, sheet, site

LAB = laboratory.Laboratory((primary(), gauge("B"), gauge("C"), mass_set("S1", 2e-6), mass_set("S2", 6e-6), site()))


def bench_sheet():
    rows = sheet()
    head = "reference pieces,reference trim (g),reference temperature (°C),pieces,trim (g),temperature (°C)"
    lines = [f"{on},2,20,{on},{trim * 1e3:.9f},20" for on, trim in zip(rows["pieces"], rows["trim"], strict=True)]
    return "\n".join([head, *lines]).encode()


def test_a_chain_keeps_its_sources_through_the_pages_and_a_reload(page, app):
    page.goto(f"{app.url}/?panel=laboratory")
    choose_file(page, ".pg-load", "laboratory.json", LAB.to_json().encode())
    expect(page.locator(".pg-record")).to_have_count(6)

    go_to(page, "calibration")
    start_blank(page)
    choose_file(page, ".pg-table-bench_sheet", "sheet.csv", bench_sheet())
    choose(page, site="Room", mode="absolute")
    type_in(page, "head", "0")
    for reference, own, sets, u in (("Primary", "B", ("S1", "S2"), "8.1"), ("B", "C", ("S2", "S1"), "5.2")):
        choose(page, piston_cylinder=f"{own}", reference_piston=f"{reference}")
        choose(page, reference_mass_set_record=f"{sets[0]}", mass_set_record=f"{sets[1]}")
        choose(page, degree="constant")
        click(page, "Uncertainty")
        expect(page.locator(".pg-calibration")).to_contain_text(f"u(A₀) is {u} ppm")
        click(page, "Save as a record")
        expect(page.locator(".pg-banner")).to_contain_text(f"“{own}” now has this result")

    go_to(page, "laboratory")
    page.locator(".pg-record", has_text="B").filter(has_text="with its sources").first.click()
    expect(page.locator(".pg-field-name input")).to_have_value("B")
    rows = page.locator(".pg-field-own_rows")
    rows.get_by_role("button", name="Add a row").click()
    for column, text in enumerate(("drift", "6")):
        rows.locator(".pg-grid tbody input").nth(column).fill(text)
        rows.locator(".pg-grid tbody input").nth(column).blur()
    rows.locator(".pg-grid tbody select").first.select_option(label="± limit")

    go_to(page, "pressure")
    start_blank(page)
    choose(page, piston_cylinder="B", mass_set_record="S2", site="Room")
    choose(page, mode="absolute")
    for name, text in {"pieces": "A+B", "temperature": "20", "head": "0", "residual_pressure": "0"}.items():
        type_in(page, name, text)
    click(page, "Uncertainty")
    said = "u(p) is 6.6 ppm: 5.0 ppm from piston-cylinder “Primary”; 3.5 ppm from drift of the"  # √(31 + 12)
    expect(page.locator(".pg-pressure")).to_contain_text(said)
    page.reload()
    expect(page.locator(".pg-pressure")).to_contain_text("What cancels: mass set “S2”.")
    click(page, "Budget and Monte Carlo")
    click(page, "Check by Monte Carlo")
    expect(page.locator(".pg-section-budget")).to_contain_text("Monte Carlo, symmetric")
    click(page, "Save and export")
    report = download(page, "Report").decode()
    assert said in report
