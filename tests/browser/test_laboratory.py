from pathlib import Path

from playwright.sync_api import expect
from pytest import approx

from pgnb import laboratory
from tests.browser.harness import choose_file, click, download, go_to, type_in

CERTIFICATE = (Path(__file__).parents[1] / "fixtures" / "tables" / "mass_set_certificate.csv").read_bytes()


def add(page, noun):
    click(page, f"Add a {noun}")
    expect(page.locator(".pg-field-name input")).to_have_value(noun.capitalize())


def test_certificates_are_entered_kept_saved_and_loaded(page, app):
    page.goto(app.url)
    page.locator(".pg-ways a[data-panel=laboratory]").click()
    add(page, "piston-cylinder")
    type_in(page, "area", "0.0076 in²")
    type_in(page, "u_area", "20 ppm, k = 2")
    expect(page.locator(".pg-read-area")).to_contain_text("4.903216 mm², u = 4.90×10⁻⁵ mm² (10.0 ppm)")
    type_in(page, "expansion", "nine")
    add(page, "mass set")
    choose_file(page, ".pg-field-pieces", "masses.csv", CERTIFICATE)
    expect(page.locator(".pg-read-pieces")).to_contain_text("Always on: Piston, Bell.")

    page.reload()
    expect(page.locator(".pg-field-expansion.pg-bad input")).to_have_value("nine")
    saved = download(page, "Save laboratory")
    piston, masses = laboratory.Laboratory.from_json(saved).records
    assert (piston.u_area / piston.area, masses.pieces["mass"][0]) == approx((1e-5, 0.2000012))

    click(page, "Start afresh")
    expect(page.locator(".pg-record")).to_have_count(0)
    choose_file(page, ".pg-load", "laboratory.json", saved)
    expect(page.locator(".pg-record")).to_have_count(2)

    type_in(page, "expansion", "9")
    type_in(page, "distortion", "0")
    type_in(page, "reference_temperature", "20")
    page.locator(".pg-field-fluid select").select_option("N2")
    page.locator("[data-pg=use]", has_text="Gap from capacitance").click()
    expect(page.locator(".pg-field-gauge option:checked")).to_have_text("Piston-cylinder")
    go_to(page, "laboratory")
    page.locator(".pg-record", has_text="Mass set").click()
    expect(page.locator(".pg-read-pieces")).to_contain_text("Always on: Piston, Bell.")

    page.set_viewport_size({"width": 800, "height": 768})
    spilling = "(all) => all.filter((one) => one.getBoundingClientRect().right > 800).length"
    assert page.locator(".pg-workbench :is(button, input, select)").evaluate_all(spilling) == 0


def test_a_button_cannot_be_clicked_before_it_would_be_heard(page, app):
    page.add_init_script("""window.Blob = class extends Blob {
        constructor(parts, options) {
            const late = String(parts?.[0]).includes("function guardTyping");
            super(late ? ["await new Promise((done) => setTimeout(done, 3000));", ...parts] : parts, options);
        }
    };""")
    page.goto(f"{app.url}/?panel=laboratory")
    add(page, "site")
