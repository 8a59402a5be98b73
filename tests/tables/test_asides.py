"""What a file says in words is followed or announced. The files are made up."""

import openpyxl
import pytest
import xlwt
from odf import opendocument, style, table, text
from pytest import approx

from pgnb import InputError, tables

AREAS = "P (MPa),Area (mm2),{}\n10,8.061,{}\n20,8.5,{}\n30,8.063,{}\n"
MASSES = "ID,Mass (g)\nA,1000.011\nB,2000.022\n"


@pytest.mark.parametrize(
    "column",
    [
        ("Valid", "yes", "no", "yes"),
        ("Gültig", "ja", "nein", ""),
        ("Rejected", "", "x", "-"),
        ("Outlier?", "no", "yes", "no"),
        ("Exclude", "", "leak", ""),
        ("Status", "ok", "rejected", "ok"),
        ("Remarks", "", "piston sticks: do not use", "steady"),
    ],
)
def test_a_row_that_the_file_sets_aside(load, column):
    assert len(load(AREAS.format(*column), "areas", "set aside row 3, in column 3")["area"]) == 3


@pytest.mark.parametrize("column", [("Valid", "y", "y", "y"), ("Rejected", "", "no", ""), ("By", "AB", "no", "CD")])
def test_harmless_text_is_quiet(load, column):
    assert len(load(AREAS.format(*column), "areas")["area"]) == 3


@pytest.mark.parametrize(
    ("line", "notes"),
    [
        ("Piston no. 2", ["Row 3"]),
        ("Pressures below in MPa", ["Row 3"]),
        ("From here on (psi)", ["Row 3"]),
        ("Lunch", []),
    ],
)
def test_a_line_among_the_rows(load, line, notes):
    assert load(f"P (bar),Area (mm2)\n10,8.061\n{line}\n20,8.062\n", "areas", *notes)["pressure"] == [1e6, 2e6]


def test_text_that_would_change_a_number(load):
    load("ID,Mass (g),Unit\nA,1.00001,kg\nB,500.002,g\n", "mass_set", "The unit in row 2 of column 3")
    load("P (bar),Unit,Area (mm2)\n10,bar,8.061\n20,MPa,8.062\n", "areas", "The unit in row 3 of column 2")
    load("ID,Nominal (g),Sign,Correction (mg)\nA,1000,-,3.1\nB,500,+,2\n", "mass_set", "minus sign in row 2")
    load("ID,Mass (g)\nA,1000.1\n#REF!,500.1\n", "mass_set", "error stands in row 3")
    sheet = "Std mass (kg),Std t (°C),UUT mass (kg),UUT t (°C),Remarks\n5,21,8,21,plus 2.5 g on Std\n6,21,9,21,\n"
    load(sheet, "cross_float", "mentioned in row 2")


def test_the_kind_of_mass_outside_the_heading(load):
    assert load("All values are true mass\n" + MASSES, "mass_set", "as true masses")["conventional"] == [False] * 2
    assert load("Konventionelle Wägewerte der Massen\n" + MASSES, "mass_set", "title")["conventional"] == [True] * 2
    assert "conventional" not in load("True mass of the piston: 200 g\n" + MASSES, "mass_set")
    assert "conventional" not in load("True and conventional mass differ\n" + MASSES, "mass_set")
    assert load("Conventional masses\n" + MASSES.replace("Mass", "True mass"), "mass_set")["conventional"] == [0, 0]
    rows = "ID,Mass (g),Basis\nA,1000.011,true\nB,2000.022,Conv.\n"
    assert load(rows, "mass_set")["conventional"] == [False, True]


def test_more_words_for_masses(load):
    assert load("ID,Nominal mass (g),Actual (g)\nA,1000,1000.011\n", "mass_set")["mass"] == approx(
        [1.000011], abs=1e-12
    )
    assert load("ID,Nominal (kg),Offset (mg)\nA,1,-4.2\n", "mass_set")["mass"] == approx([0.9999958], abs=1e-12)
    load("ID,Mass (g),Weight set temp (°C)\nA,1000.003,21.2\n", "mass_set", "column 3")
    with pytest.raises(InputError, match="No column was found for the mass"):
        load(MASSES.replace("Mass", "Cumulative mass"), "mass_set")


def test_an_uncertainty_that_may_not_be_standard(load):
    rows = "ID,Mass (g),Uncert (mg)\nA,1000.011,3\n"
    for title in ("Uncertainties at 95 %", "The coverage factor is two", "k = 2 above 1 kg; k = 3 below"):
        assert load(f"{title}\n{rows}", "mass_set", "suggests otherwise")["u_mass"] == approx([3e-6])
    load("Quantity,Estimate,Unit,Uncertainty,Distribution\nr,0,bar,0.01,rectangular\n", "inputs", "half-widths")


def struck_xlsx(path, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.active["B2"].font = openpyxl.styles.Font(strike=True)
    book.save(path)


def struck_xls(path, rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Areas")
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            sheet.write(i, j, cell, xlwt.easyxf("font: struck_out on" * (i == 1)))
    book.save(path)


def struck_ods(path, rows):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Areas")
    struck = style.Style(name="struck", family="table-cell")
    struck.addElement(style.TextProperties(textlinethroughstyle="solid"))
    book.automaticstyles.addElement(struck)
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for value in row:
            line.addElement(cell := table.TableCell(valuetype="string", stylename=struck))
            cell.addElement(text.P(text=value))
    book.spreadsheet.addElement(sheet)
    book.save(path)


@pytest.mark.parametrize("make", [struck_xlsx, struck_xls, struck_ods])
def test_struck_through_cells(tmp_path, make):
    make(path := str(tmp_path / "book"), [["P (MPa)", "Area (mm2)"], ["10", "8.5"], ["20", "8.06"]])
    with pytest.warns(UserWarning, match="struck-through"):
        assert len(tables.read(path, "areas")["area"]) == 2
