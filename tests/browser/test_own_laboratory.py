"""docs/walkthrough.md, from a blank start to a report. The balances and readings are made up."""

import math
import re
from pathlib import Path

from playwright.sync_api import expect
from pytest import approx

from tests.browser.harness import choose_file, click, download, go_to, type_in
from tests.browser.test_laboratory import add

TABLES = Path(__file__).parents[1] / "fixtures" / "tables"
OIL = {"oil_density": "0.912 g/cm³", "surface_tension": "0.031 N/m"}


def choose(page, **labels):
    for name, label in labels.items():
        page.locator(f".pg-field-{name} select").select_option(label=label)


def record(page, noun, name, fluid=None, **entries):
    add(page, noun)
    choose(page, **({"fluid": fluid} if fluid else {}))
    for field, text in {**entries, "name": name}.items():
        type_in(page, field, text)
    expect(page.locator(".pg-record", has_text=name)).to_be_visible()


def start_blank(page):
    page.get_by_label("Preset").select_option(label="My own gauge")
    expect(page.locator(".pg-needs")).to_contain_text("Still needed")  # until then, the example's mode is on show


def load(page, within, name):
    choose_file(page, within, name, (TABLES / name).read_bytes())


def test_from_certificates_to_a_report(page, app):
    page.goto(f"{app.url}/?panel=laboratory")
    reference = {"area": "4.90287", "u_area": "20 ppm, k = 2", "distortion": "7.9e-13/Pa", "expansion": "9"}
    record(page, "piston-cylinder", "Standard", "oil", **reference, **OIL, reference_temperature="20", serial="S-17")
    record(page, "piston-cylinder", "Customer", "oil", **OIL, expansion="22e-6/K", reference_temperature="68 °F")
    for name, file in (("Our masses", "mass_set_certificate.csv"), ("Their masses", "mass_set_under_test.csv")):
        record(page, "mass set", name)
        load(page, ".pg-field-pieces", file)
        expect(page.locator(".pg-read-pieces")).to_contain_text("Always on: Piston")
    record(page, "site", "Room 4", gravity="9.811852")

    go_to(page, "calibration")
    start_blank(page)
    choose(page, reference_piston="Standard S-17", reference_mass_set_record="Our masses", site="Room 4")
    choose(page, piston_cylinder="Customer", mass_set_record="Their masses", mode="gauge")
    load(page, ".pg-table-bench_sheet", "cross_float_bench_sheet.csv")
    type_in(page, "head", "42")
    expect(page.locator(".pg-value")).to_contain_text("8.06511")
    expect(page.locator(".pg-card")).to_contain_text(re.compile(r"3\.20\d? ± [\d.]+\) ppm/MPa"))
    expect(page.locator(".pg-chips")).to_have_count(0)
    click(page, "Save as a record")
    expect(page.locator(".pg-banner")).to_contain_text("Customer")

    go_to(page, "pressure")
    start_blank(page)
    choose(page, piston_cylinder="Customer", mass_set_record="Their masses", site="Room 4", mode="gauge")
    choose(page, target_unit="MPa")
    room = {"air_pressure": "1013.25", "air_temperature": "20", "humidity": "50 %RH"}  # air of 1.199314 kg/m³
    for name, text in {"pieces": "W1", "temperature": "20", "head": "0", **room}.items():
        type_in(page, name, text)
    weight = 5.5000241 * (1 - 1.2 / 8000) / (1 - 1.2 / 7800) * (1 - 1.199314 / 7800) * 9.811852
    rigid = (weight + 0.031 * (4 * math.pi * 8.065113e-6) ** 0.5) / 8.065113e-6
    wanted = rigid / (1 + 3.205e-12 * rigid) / 1e6
    answer = page.locator(".pg-value").inner_text()
    assert float(re.search(r"\(([\d.]+) ±.*MPa", answer)[1]) == approx(wanted, abs=1e-5)

    page.reload()
    expect(page.locator(".pg-value")).to_have_text(answer)
    click(page, "Save and export")
    type_in(page, "operator", "Shift <B>")
    report = download(page, "Report").decode()
    assert all(
        text in report for text in ("Customer", "Their masses", "Room 4", "Shift &lt;B&gt;", f"{wanted:.4f}"[:-1])
    )
    assert not re.search("(?i)simulated|welch|PG28|assumed", re.sub("(?s)<style.*?</style>", "", report))
    go_to(page, "calibration")
    expect(page.locator(".pg-value")).to_contain_text("8.06511")
