"""The report, the spreadsheets, the pictures and the script of every panel."""

import base64
import csv
import html
import io
import math
import re
import subprocess
import sys
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from matplotlib.image import imread
from pytest import approx

from pgnb import InputError, __version__, tables
from pgnb.laboratory import MassSet, PistonCylinder, Site
from pgnb_widgets import BudgetBuilder, FPGBudget, GapCalculator, PressureCalculator
from pgnb_widgets._export import drawing, printing, reading, report, sheets
from pgnb_widgets._export.axes import axis
from pgnb_widgets._model.content import Bars, Plot, Series, Sheet
from pgnb_widgets._model.fields import Choice
from pgnb_widgets._model.numbers import Number
from pgnb_widgets._model.table_field import Table
from tests import two_balances as two
from tests.widgets.user import check_by_monte_carlo, slide, upload

SVG = "{http://www.w3.org/2000/svg}"
EVIL = ["<img src=x onerror=alert(1)>", "=1+1", r"$\frac$", "a\uffff\x07b", '</style>"\\', "5 kg", "漢字"]


def pictures(page):
    return [ElementTree.fromstring(base64.b64decode(text)) for text in re.findall(r'base64,([^"]+)', page)]


def text_of(page):
    """All that a reader sees, in the pictures too. Cells are set apart by a bar."""
    body = re.sub(r"</t[dh]>", "|", re.sub(r"</?sub>", "", page.partition("<body>")[2]))
    drawn = [" ".join("".join(text.itertext()) for text in one.iter(f"{SVG}text")) for one in pictures(page)]
    return " ".join(" ".join([html.unescape(re.sub(r"<[^>]*>", " ", body)), *drawn]).split()).replace("| ", "|")


def book_of(panel):
    book = openpyxl.load_workbook(io.BytesIO(sheets.xlsx(panel.document)))
    return {sheet.title: [list(row) for row in sheet.values] for sheet in book}


def line(rows, start):
    return next(row for row in rows if row and row[0] == start)


def own_copy(panel):
    """The first example, entered from a blank start with its choices and only what else is asked for."""
    document = panel.document
    example = document.state.inputs
    panel.preset = "My own gauge"
    for key, item in document.fields.items():
        if item.setting or (isinstance(item, Choice) and example[key] is not None):
            setattr(panel, key, example[key])
    for _ in document.fields:
        for key in (document.needs or [key.partition("/")[0] for key in document.problems])[:1]:
            setattr(panel, key, dict(example[key]) if isinstance(document.fields[key], Table) else example[key])
    return panel


def own_gap():
    panel = GapCalculator(preset="My own gauge", subject="Gauge G7, SN_0042", operator="Ø. O'Neil", gas="He")
    typed = {"capacitance": "9.1 nF", "stray": "80", "pressure": "150", "length": "31", "diameter": "11.28"}
    for name, text in (typed | {"ambient_pressure": "99", "u_length": "40 µm, k = 2"}).items():
        panel.enter(name, text)
    assert panel.error == ""
    return panel


def test_a_remark_reaches_the_report_as_text():
    panel = own_gap()
    panel.remarks = "Row 5 is out: <80 mg> was in its box"
    assert "Row 5 is out: &lt;80 mg&gt; was in its box" in panel.to_html()


def test_an_axis_goes_below_zero_only_if_its_values_do():
    plot = Plot("", "x", "absolute pressure (kPa)")
    assert [axis("y", plot, np.array([low, 7031.0]), False).low for low in (101, -1)] == [0, -2000]


def test_the_exports_of_an_example(panel):
    check_by_monte_carlo(panel)
    outcome, page = panel.document.case.headline.outcome, panel.to_html()
    headings = ("<h2>Inputs", "<h2>Equations", "<h2>Budget", "<h2>Monte Carlo", "Sources")
    for text in (outcome.parts()[0], *headings, __version__, "image/svg", "A worked example"):
        assert text in page
    assert not re.search(r"""(src|href)=["'](?!data:)|<script""", page)
    value = approx(outcome.level(outcome.budget.value), rel=1e-14)
    assert float(list(csv.reader(io.StringIO(sheets.csv(panel.document).decode("utf-8-sig"))))[3][1]) == value
    assert book_of(panel)["Result"][2][1] == value
    with zipfile.ZipFile(io.BytesIO(report.plots(panel.document, "svg"))) as archive:
        assert {ElementTree.fromstring(archive.read(name)).tag for name in archive.namelist()} == {f"{SVG}svg"}


def test_every_kind_of_plot_is_a_png():
    with zipfile.ZipFile(io.BytesIO(report.plots(GapCalculator().document, "png"))) as archive:
        assert {archive.read(name)[:4] for name in archive.namelist()} == {b"\x89PNG"}


def test_a_report_of_ones_own_holds_nothing_of_an_example(panel):
    panel.pin()
    shown = text_of(own_copy(panel).to_html())
    for text in (
        "Measurement report",
        "Checked by",
        "not an accredited",
        panel.document.case.headline.outcome.statement().replace("_", ""),
    ):
        assert text in shown
    unwanted = (
        r"(?i)example|assumed|simulated|baseline|preset|Paper:|Bowers|Welch et|measured bore|Equations|Sources|\bPG\d\d"
    )
    assert re.findall(unwanted, shown) == []
    assert re.findall(unwanted, sheets.csv(panel.document).decode()) == []
    panel.teaching_notes = True
    assert "<h2>Equations" in panel.to_html()


def test_no_code_name_reaches_a_report(panel):
    for panel.preset in panel.document.examples:  # noqa: B020
        users = " ".join(str(getattr(panel, name, "")) for name in ("equation",))
        found = re.findall(r"\b[a-z]+_[a-z_]{4,}\b", text_of(panel.to_html()) + " ".join(book_of(panel)))
        assert [name for name in found if name not in users] == []


def test_a_setting_that_is_left_out_does_not_bear_on_the_result(panel):
    def results():
        return [x for one in document.case.outcomes() for x in (one.budget.value, one.budget.expanded)]

    document = panel.document
    listed, before = reading.read(document).inputs, results()
    for item in [item for item in reading.listable(document) if item not in listed]:
        value = getattr(panel, item.name)
        if isinstance(item, Number | Choice):
            others = [value * 0.9] if isinstance(item, Number) else list(item.options(document.now))
            setattr(panel, item.name, others[-1])
            assert not document.case or results() == approx(before, rel=1e-9, abs=0), item.name
            document.reset()


def test_naming_the_operator_of_an_example_makes_a_report_to_sign():
    panel = GapCalculator(operator="Ø. O'Neil")
    slide(panel, 5)
    shown = text_of(panel.to_html())
    assert "Measured by: Ø. O'Neil" in shown and "Started from the preset" in shown
    assert not re.search("Equations|Sources|Bell mouth", shown)


def test_inputs_are_listed_as_they_were_stated():
    panel = own_gap()
    shown = text_of(panel.to_html())
    assert "Instrument Gauge G7, SN_0042" in shown
    assert "|9100|pF|||9.1 nF|entered|" in shown
    assert "|31|mm|0.02|mm|uncertainty 40 µm, k = 2|entered|" in shown
    assert "U leaves out" in shown and "Offset of the piston" not in shown
    book = book_of(panel)
    assert line(book["Inputs"], "Engagement length")[1:5] == [31, "mm", 0.02, "mm"]
    assert line(book["Result"], "Operator")[1] == "Ø. O'Neil"


def test_what_is_assumed_stands_beside_the_result_in_every_export(panel):
    document = panel.document
    data = [item for item in document.in_use if item.data and document.now.given(item)]
    for item in [item for item in data if isinstance(item, Table | Number)][:1]:
        value = getattr(panel, item.name)
        setattr(panel, item.name, dict(value) if isinstance(item, Table) else value * 1.05)
    near = text_of(panel.to_html()).partition("Checked by")[0].partition("Assumed from an example")[2]
    listed = " ".join(str(row[1:3]) for row in book_of(panel)["Result"] if row[0] == "Assumed from an example")
    for name in panel.assumed:
        assert document.title_of(name).replace("_", "") in near and document.title_of(name) in listed


def test_numbers_in_spreadsheets_are_numbers(panel):
    for name, rows in book_of(panel).items():
        cells = [cell for row in rows for cell in row[1:] if isinstance(cell, str) and not name.startswith("Data")]
        assert [
            cell for cell in cells if re.fullmatch(r"[-+−]?[\d.]+(\([\d.]+\))?(×10\S+)?( (ppm|nm|mm²))?", cell)
        ] == []


def test_each_sheet_of_data_loads_again(panel):
    book = book_of(panel)
    for item in [item for item in panel.document.in_use if isinstance(item, Table) and getattr(panel, item.name).size]:
        before = getattr(panel, item.name)
        rows = next(rows for name, rows in book.items() if f"Data, {item.title}".startswith(name))
        upload(panel, item.name, tables.to_csv(rows))
        after = getattr(panel, item.name)
        assert after.origin.startswith("file.csv") and after.is_simulated == before.is_simulated
        for name, values in before.items():
            wanted = approx(list(values), rel=1e-13, abs=0) if values.dtype == float else list(values)
            assert list(after[name]) == wanted


def test_a_budget_is_unrounded_and_infinity_is_a_word():
    rows = {"name": ["a", "b"], "value": [math.pi, 2], "u": [1 / 30, 0.1]}
    book = book_of(BudgetBuilder(equation="y = a*b", rows=rows, unit=""))
    header, a = book["Budget 1 y"][0], line(book["Budget 1 y"], "a")
    assert (a[1], a[2], a[header.index("ν")]) == (approx(math.pi, rel=1e-14), approx(1 / 30, rel=1e-14), "inf")
    assert book["Result"][2][2] == approx(math.hypot(2 / 30, math.pi / 10), rel=1e-9)


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("1488.5(2.3) nm", (1488.5, 2.3, "nm")),
        ("−0.1712(29)", (-0.1712, 0.0029, "")),
        ("3.846(47)×10⁻¹² ppm/MPa", (3.846e-12, 4.7e-14, "ppm/MPa")),
        ("16396(17) pF", (16396, 17, "pF")),
        ("+58.7 ppm", (58.7, "", "ppm")),
        ("3 of 5", ("3 of 5", "", "")),
        ("5 kg", ("5 kg", "", "")),
    ],
)
def test_a_figure_becomes_value_u_and_unit(text, parts):
    assert sheets._split(text, {"5 kg"}) == parts


def test_a_long_table_is_cut_with_notice_and_whole_in_the_xlsx_in_its_own_units(tmp_path):
    panel = own_gap()
    lines = [f"{1 + i / 100:.2f},{9100 - i / 10:.1f}" for i in range(450)]
    upload(panel, "readings", "\n".join(["pressure (bar),capacitance (pF)", *lines]).encode(), "bench.csv")
    panel.enter("piston_distortion", "-0.3")
    shown = text_of(panel.to_html())
    assert "Only the first 200 of 450 rows" in shown and "pressure (bar)" in shown and "|200|2.99" in shown
    name, rows = list(book_of(panel).items())[-1]
    assert (name[:5], rows[1][0], rows[-1][0]) == ("Data,", "pressure (bar)", approx(5.49))
    (tmp_path / "again.csv").write_bytes(tables.to_csv(rows))
    again = tables.read(tmp_path / "again.csv", "capacitances")
    assert again["pressure"] == approx(np.arange(100, 550) * 1e3)


def test_records_are_named_and_their_certificates_quoted():
    stated = {"area": "0.0076 in2", "u_area": "24 ppm, k = 2", "expansion": "9e-6 /K"}
    known = two.REFERENCE | {"area": 0.0076 * 0.0254**2, "u_area": 12e-6 * 0.0076 * 0.0254**2}
    piston = PistonCylinder(name=EVIL[0], serial="pc_7", certificate="K-117", date="2025-03-04", stated=stated, **known)
    pieces = MassSet(name="Box", pieces=two.REFERENCE_SET, conventional=True)
    site = Site(name="Cellar", gravity=9.81, air_pressure=101325, air_temperature=293.15, humidity=0.5)
    panel = PressureCalculator(preset="My own gauge", piston_cylinder=piston, mass_set_record=pieces, site=site)
    for name, text in {"temperature": "20", "head": "0", "mode": "gauge", "pieces": "5-1", "expansion": "9.1"}.items():
        panel.enter(name, text)
    shown, book = text_of(panel.to_html()), book_of(panel)
    assert f"|{EVIL[0]}|pc_7|K-117|2025-03-04|" in shown
    assert f"|4.903216|mm²|12|ppm|0.0076 in2; uncertainty 24 ppm, k = 2|record “{EVIL[0]}”|" in shown
    assert "|9.1|ppm/K||||entered|" in shown and not re.search("9e-6|simulated|ssumed", shown)
    assert [EVIL[0], "pc_7", "K-117", "2025-03-04"] in [row[1:5] for row in book["Result"]]
    exec(panel.to_python(), scope := {})
    assert scope["result"].pressure == approx(panel.result.pressure, rel=1e-13)
    panel.site = replace(site, simulated=True)
    assert "This result rests on simulated data" in panel.to_html() and "simulated" in book_of(panel)["Result"][0][0]


def test_rows_that_an_equation_does_not_use_stay_out():
    panel = BudgetBuilder(equation="F = m*g", unit="N")
    assert "49.02" not in text_of(panel.to_html()) + str(book_of(panel))


def test_an_input_of_a_reported_tab_is_listed_and_checked_from_any_tab():
    panel = PressureCalculator(load_from="target", operator="Ø", targets="30; 70")
    assert "|30; 70|" in text_of(panel.to_html())
    panel.load_from, panel.view = "pieces", "Loading table"
    panel.enter("trim_step", "fine")
    panel.view = "Corrections"
    with pytest.raises(InputError, match="Smallest trim mass"):
        panel.to_html()


def test_a_table_too_wide_for_the_page_is_split():
    sheet = Sheet("Wide", ["point", *map(str, range(30))], [["first", *(f"{i}.123456789" for i in range(30))]])
    parts = printing.fitted(sheet)
    assert len(parts) > 1 and {part.rows[0][0] for part in parts} == {"first"}
    assert [cell for part in parts for cell in part.rows[0][1:]] == sheet.rows[0][1:]


def test_there_is_no_report_without_a_result():
    panel = own_gap()
    panel.enter("length", "long")
    for export in (report.report, sheets.csv, sheets.xlsx):
        with pytest.raises(InputError, match="no result"):
            export(panel.document)


def test_users_text_stays_text():
    panel = FPGBudget(theoretical_absolute_rows={"name": EVIL, "u": range(1, 8)}, operator=EVIL[1], subject=EVIL[4])
    page = panel.to_html()
    assert "<img src=x" not in page + panel.screen._text.value
    assert page.count("</style>") == 1 and not re.search("[\uffff\x07]", page)
    assert all(text in text_of(page) for text in EVIL if text.isprintable())
    assert b'"\'=1+1"' in sheets.csv(panel.document)
    book = openpyxl.load_workbook(io.BytesIO(sheets.xlsx(panel.document)))
    assert "f" not in {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row}
    assert "5 kg" in [row[0] for row in book.worksheets[1].values]
    scope = {}
    exec(panel.to_python(), scope)
    assert [name for name in scope["result"].budget.inputs if name in EVIL and name.isprintable()] == [
        name for name in EVIL if name.isprintable()
    ]


@pytest.mark.parametrize("text", EVIL)
def test_users_text_stays_text_in_pictures(text):
    for item in (Plot(text, text, text, [Series([0, 1], [0, 1], text)]), Bars(text, [(text, 0, 1, text)], text)):
        drawn = [one.text for one in ElementTree.fromstring(drawing.draw(item, "svg")).iter(f"{SVG}text")]
        assert drawn.count(text.replace("\uffff\x07", "\ufffd\ufffd")) == 4
    assert drawing.draw(item, "png").startswith(b"\x89PNG")


@pytest.mark.parametrize("log", [False, True])
def test_a_point_is_drawn_at_its_ticks(log):
    x, y = (10, 1000) if log else (2, 30)
    series = [Series([1, 100] if log else [0, 5], [1, 1e4] if log else [0, 50]), Series(x, y, "", "#ff0000", "points")]
    plot = Plot("", "x", "y", series, log_x=log, log_y=log)
    root = ElementTree.fromstring(drawing.draw(plot, "svg"))
    place = {(one.get("text-anchor"), one.text): one for one in root.iter(f"{SVG}text")}
    wanted = float(place["middle", str(x)].get("x")), float(place["end", str(y)].get("y")) - 4.5
    outline = next(one.get("d") for one in root.iter(f"{SVG}path") if one.get("fill") == "#ff0000")
    left, level, radius = map(float, re.findall(r"[\d.]+", outline)[:3])
    assert (left + radius, level) == approx(wanted, abs=0.15)
    image = imread(io.BytesIO(drawing.draw(plot, "png")))
    red = np.argwhere((image[..., :3] == (1, 0, 0)).all(axis=2))
    assert red.mean(axis=0)[::-1] * drawing.SINGLE / image.shape[1] == approx(wanted, abs=0.7)


def test_a_report_does_not_import_matplotlib():
    code = "import sys, pgnb_widgets; pgnb_widgets.RGDExplorer().to_html(); sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
