"""Reports as Chromium prints them."""

import os
import re
import shutil
import subprocess

import numpy as np
import pytest

import pgnb_widgets
from pgnb_widgets import BudgetBuilder, GapCalculator
from pgnb_widgets._model.catalogue import PANELS

WIDTH = round((210 - 2 * 18) / 25.4 * 96)  # between the margins of A4, which is narrower than Letter
LONG = "Kolbenmanometer-Prüfstand " * 3 + "W" * 120
OUTSIDE = """[...document.querySelectorAll('body *')].filter(e => {
    const box = e.getBoundingClientRect();
    return box.left < -1 || box.right > innerWidth + 1 || (e.clientWidth && e.scrollWidth > e.clientWidth + 1);
}).map(e => e.outerHTML.slice(0, 150))"""


def wide_budget():
    names = [f"correction_for_the_temperature_of_the_piston_number_{i}" for i in range(12)]
    rows = {"name": names, "value": [-1.23456789e-11] * 12, "u": [1.234e-17] * 12, "unit": ["ppm/MPa"] * 12}
    rows |= {"source": [LONG[: 20 * i] for i in range(12)], "dof": [123456.0] * 12, "distribution": ["triangular"] * 12}
    pairs = {"first": names[:1], "second": names[1:2], "r": [0.5]}
    details = {"subject": LONG, "operator": LONG, "measured_on": LONG}
    return BudgetBuilder(equation=" + ".join(names), rows=rows, correlations=pairs, unit="ppm/MPa", **details)


def long_table():
    pressure = np.linspace(1e4, 3e5, 260)
    return GapCalculator(readings={"pressure": pressure, "capacitance": 16.5e-9 * (1 - 2e-8 * pressure)})


def test_nothing_is_wider_than_the_printed_page(page):
    page.set_viewport_size({"width": WIDTH, "height": 900})
    page.emulate_media(media="print")
    for make in (*(getattr(pgnb_widgets, entry.name) for entry in PANELS.values()), wide_budget, long_table):
        panel = make()
        page.set_content(panel.to_html())
        assert page.evaluate(OUTSIDE) == [], make.__name__
        assert page.evaluate("[...document.images].every(image => image.naturalWidth)")
        panel.close()


@pytest.mark.skipif(
    not (shutil.which("pdftotext") or os.environ.get("CI")), reason="needs pdftotext, from poppler-utils"
)
@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_pages_are_numbered_and_headings_repeat(page, paper):
    page.set_content(long_table().to_html())
    read = subprocess.run(["pdftotext", "-layout", "-", "-"], input=page.pdf(format=paper), capture_output=True)
    pages = read.stdout.decode().split("\f")[:-1]
    assert len(pages) > 3
    for number, text in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in text and "not an accredited" in text
        assert "(pF)" in text or not re.search(r"\b16[34]\d\d\.\d", text)
