"""Workbooks are read as their sheets show them, and none takes more memory than is allowed."""

import io
import random
import struct
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlwt
from odf import number, opendocument, style, table, text
from python_calamine import CalamineWorkbook

from pgnb import InputError, tables
from pgnb.tables._reader import inspect
from pgnb.tables._workbooks import open_book

FIXTURES = Path(__file__).parents[1] / "fixtures" / "tables"
AREAS = [["pressure (kPa)", "area (mm2)"], [100.0, 335.1], [200.0, 335.2], [300.0, 335.3]]


def saved(save):
    save(file := io.BytesIO())
    return file.getvalue()


def xlsx(sheets, hide=False):
    """A cell may be (value, format). A sheet whose name starts with "old" is hidden; `hide` hides row 3, column B."""
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name.startswith("old") else "visible"
        sheet.row_dimensions[3].hidden = sheet.column_dimensions["B"].hidden = hide
        for i, row in enumerate(rows, 1):
            for j, cell in enumerate(row, 1):
                value, code = cell if isinstance(cell, tuple) else (cell, "General")
                sheet.cell(i, j, value).number_format = code
    book.remove(book.active)
    return saved(book.save)


def xls(sheets, hide=False):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = name.startswith("old")
        sheet.row(2).hidden = sheet.col(1).hidden = hide
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                if cell == "#DIV/0!":
                    sheet.row(i).set_cell_error(j, cell)
                elif isinstance(cell, tuple):
                    sheet.write(i, j, cell[0], xlwt.easyxf(num_format_str=cell[1]))
                else:
                    sheet.write(i, j, cell)
    return saved(book.save)


def ods(sheets, hide=False):
    book = opendocument.OpenDocumentSpreadsheet()
    hidden = style.Style(name="hidden", family="table")
    hidden.addElement(style.TableProperties(display="false"))
    book.automaticstyles.addElement(hidden)
    for name, (kind, factor, unit) in enumerate(ODS_FORMATS.values()):
        book.styles.addElement(shown := kind(name=f"n{name}"))
        shown.addElement(number.Number(displayfactor=factor))
        shown.addElement(number.Text(text=unit))
        book.automaticstyles.addElement(style.Style(name=f"c{name}", family="table-cell", datastylename=f"n{name}"))
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name, stylename=hidden if name[:3] == "old" else "a"))
        for shown in ("visible", "collapse" if hide else "visible"):
            sheet.addElement(table.TableColumn(visibility=shown))
        for i, row in enumerate(rows):
            sheet.addElement(line := table.TableRow(visibility="filter" if hide and i == 2 else "visible"))
            for cell in row:
                if isinstance(cell, str):
                    line.addElement(one := table.TableCell(valuetype="string"))
                    one.addElement(text.P(text=cell))
                    if cell == "#DIV/0!":
                        one.setAttribute("formula", "of:=1/0")
                        one.setAttribute("stringvalue", "")
                elif isinstance(cell, tuple):
                    own = f"c{list(ODS_FORMATS).index(cell[1])}"
                    line.addElement(table.TableCell(valuetype="float", value=cell[0], stylename=own))
                else:
                    line.addElement(table.TableCell(valuetype="float", value=cell))
    return saved(book.write)


ODS_FORMATS = {
    "0.00%": (number.PercentageStyle, 1, "%"),
    '0.0 "mg"': (number.NumberStyle, 1, " mg"),
    '0.0,"MPa"': (number.NumberStyle, 1000, "MPa"),
}
every_format = pytest.mark.parametrize("make", [xlsx, xls, ods])


def cells(data):
    book = open_book(data)
    return book.sheet(book.sheets[0]).rows


@every_format
def test_formats_that_change_the_meaning(make):
    row = [(0.0005, "0.00%"), (0.070000123456789, "0.00%"), (12.34, '0.0 "mg"'), (1234.0, '0.0,"MPa"')]
    assert cells(make({"a": [row]})) == [["0.05 %", "7.0000123456789 %", "12.34 mg", "1.2340 MPa"]]


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (0.05, '0.00"%"', "0.05 %"),
        (5, r"0\ \k\g", "5 kg"),
        (5, "General\\ \\g", "5 g"),
        (5, "0.0 mg", "5 mg"),
        (-5.5, '0.0 "g";[Red](0.0 "g")', "-5.5 g"),
        (0, '0 "°C";-0 "°C";"-"', "0 °C"),
        (2500, '[>=1000]0.0,"kg";0" g"', "2.5 kg"),
        (250, '[>=1000]0.0,"kg";0" g"', "250 g"),
        (2_500_000, "#,##0.0,,", 2.5),
        (1234.5, "#,##0.00_);(#,##0.00)", 1234.5),
        (1234.5, "0.00E+00", 1234.5),
        (1234.5, "[$€-407] #,##0.00", 1234.5),
        (1234.5, "@", 1234.5),
        (7, '"M"0', "M7"),
        (36526, "d-mmm-yy", "2000-01-01"),
        (0.5, "mm:ss.0", "12:00:00"),
    ],
)
def test_format_codes(value, code, shown):
    assert cells(xlsx({"a": [[(value, code)]]})) == [[shown]]


@pytest.mark.parametrize(("area", "decimal"), [("335,1", None), (335.1, ",")])
def test_a_shown_number_says_nothing_of_the_decimal_mark(area, decimal):
    rows = [AREAS[0], [(1234.0, '0.0,"MPa"'), area], [(2500.0, '0.0,"MPa"'), "335,123"]]
    found = inspect(xlsx({"a": rows}), "areas", decimal=decimal).table
    assert [*found["pressure"], found["area"][1]] == pytest.approx([1.234e6, 2.5e6, 335.123e-6], rel=1e-12)


@every_format
def test_a_row_of_errors_is_refused(make):
    assert "“#DIV/0!” is not a number" in inspect(make({"a": [*AREAS, ["#DIV/0!"] * 2, AREAS[1]]}), "areas").error


def test_laboratories_workbooks():
    with pytest.raises(InputError, match="#DIV/0!"):
        tables.read(FIXTURES / "areas_error_row.xlsx", "areas")
    assert inspect((FIXTURES / "areas_hidden_sheet.xlsx").read_bytes(), "areas").sheet not in ("old", "")
    assert "0.05 %" in cells((FIXTURES / "budget_percent_cell.xlsx").read_bytes())[1]


@every_format
def test_what_is_hidden(make):
    reading = inspect(make({"old": AREAS, "new": AREAS[:3]}), "areas")
    assert (reading.sheet, reading.notes) == ("new", [])
    assert "can be chosen: “old”" in inspect(make({"old": AREAS, "new": [["a", "b"], *AREAS[1:]]}), "areas").error
    assert "“old” is hidden" in inspect(make({"old": AREAS, "new": [["Notes"]]}), "areas").notes[0]
    reading = inspect(make({"a": AREAS}, hide=True), "areas")
    assert list(reading.table["pressure"]) == [1e5, 2e5, 3e5]
    assert "read like the rest: 3." in reading.notes[0]
    assert "read like the rest: B." in reading.notes[1]


def test_a_search_that_stops_says_so():
    others = {str(i): [["Notes"]] for i in range(50)}
    assert "first 50 of 51 sheets" in inspect(xls({**others, "a": AREAS}), "areas").error
    assert "first 50 of 51 sheets" in inspect(xls({"a": AREAS, **others}), "areas").notes[0]


@every_format
def test_plain_cells_agree_with_calamine(make):
    draw = random.Random(1)
    rows = [[draw.random(), draw.randrange(-9999, 9999) / 100, i, "µΩ"[i % 2] * (i % 90) + str(i)] for i in range(1000)]
    data = make({"a": rows})
    assert cells(data) == CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python()


def with_part(data, name, content):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(new := io.BytesIO(), "w") as archive:
        for part in old.namelist():
            archive.writestr(part, content if part == name else old.read(part))
    return new.getvalue()


def sheet_of(rows, before="", encoding="utf-8"):
    xml = f"{before}<worksheet><sheetData>{rows}</sheetData></worksheet>".encode(encoding)
    return with_part(xlsx({"a": [[(1, "0%")]]}), "xl/worksheets/sheet1.xml", xml)


def test_any_spelling_of_the_xml_gives_the_same_cells():
    rows = "".join(
        f'<row r="{i}"><c r="A{i}" s="1"><v>{i}</v></c><c r="B{i}"><f>A1</f><v>-0.5</v></c></row>'
        for i in range(1, 3001)
    )
    wanted = [[f"{i}00 %", -0.5] for i in range(1, 3001)]
    assert cells(sheet_of(rows)) == wanted
    assert cells(sheet_of(rows.replace(' r="', ' x="').replace('"', "'"), encoding="utf-16")) == wanted
    assert cells(sheet_of(f"<!--{rows}--><a><![CDATA[{rows}]]></a>")) == []


def repeated(rows, columns, inside=""):
    xml = (
        f'<a><table:table table:name="a"><table:table-row table:number-rows-repeated="{rows}"><table:table-cell '
        f'table:number-columns-repeated="{columns}"><text:p>ab{inside}</text:p></table:table-cell></table:table-row>'
        "</table:table></a>"
    )
    return with_part(ods({}), "content.xml", xml)


def far_xls():
    book = xlwt.Workbook()
    book.add_sheet("a").write(65535, 255, 1)
    return saved(book.save)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sheet_of(f"<row>{'<c/>' * 20_000}</row>"), "as far as"),
        (lambda: sheet_of("<row r='99999'><c r='XFD99999'><v>1</v></c></row>"), "as far as row 99999"),
        (lambda: sheet_of("<a>" * 100_000), "nesting"),
        (lambda: sheet_of("".join(f"<a{i}/>" for i in range(20_000))), "kinds of entry"),
        (lambda: sheet_of(f"<row a='{'a' * 2_000_000}'/>"), "characters in one entry"),
        (lambda: sheet_of("&a;", '<!DOCTYPE a [<!ENTITY a "b">]>'), "document type"),
        (lambda: repeated(10**9, 1), "as far as"),
        (lambda: repeated(190_000, 50), "memory"),
        (lambda: repeated(1000, 1, '<text:s text:c="900000"/>'), "memory"),
        (lambda: repeated(1, 1, f'<text:s text:c="{10**12}"/>'), "characters in one cell"),
        (far_xls, "as far as row 65536"),
    ],
)
def test_what_would_swell_is_refused(make, message):
    assert message in inspect(make(), "areas").error


def test_a_declared_size_is_not_believed():
    declared = struct.pack("<HHIIHH", 0x200, 14, 0, 4, 0, 2)
    data = xls({"a": AREAS})
    assert declared in data
    assert cells(data.replace(declared, struct.pack("<HHIIHH", 0x200, 14, 0, 2**31, 0, 65535))) == AREAS


@every_format
def test_a_damaged_workbook_gives_a_table_or_a_message(make):
    whole, draw = make({"a": AREAS}), random.Random(1)
    if make is not xls:
        whole = with_part(whole, "", "")
    for _ in range(150):
        data = bytearray(whole)
        for _ in range(3):
            data[draw.randrange(4, len(data))] = draw.choice([0, 1, 255, draw.randrange(256)])
        reading = inspect(bytes(data), "areas")
        assert bool(reading.error) == (reading.table is None)


@every_format
def test_a_correlation_in_per_cent(make):
    data = make({"a": [["first", "second", "r"], ["a", "b", (0.5, "0.00%")], ["a", "c", 0.25]]})
    assert inspect(data, "correlations").table["r"].tolist() == [0.5, 0.25]


@pytest.mark.parametrize("make", [xlsx, ods])
def test_long_runs_of_usual_entries(make):
    rows = [[f"piece {i}" + " <µ>" * (i == 1500) + "." * 60, i + 0.5, (0.25, "0.00%")] for i in range(2000)]
    assert cells(make({"a": rows})) == [[name, value, "25 %"] for name, value, _ in rows]


def test_entries_without_a_value_are_counted(monkeypatch):
    monkeypatch.setattr("pgnb.tables._workbooks._xml._MOST_IDLE", 1000)
    assert "without a value" in inspect(sheet_of("<row><c/></row>" * 1000), "areas").error
    assert len(cells(sheet_of("<row><c><v>1</v></c></row>" * 1000))) == 1000


@pytest.mark.parametrize("layout", ["inputs", "fpg_budget"])
def test_a_value_in_a_percent_cell(layout):
    half, hundredth = (0.5, "0.00%"), (0.01, "0.00%")
    rows = [["name", "value", "u", "unit"], ["a", half, 0.01, ""], ["b", half, hundredth, ""], ["c", half, 1, "%"]]
    table = inspect(xlsx({"a": rows}), layout).table
    assert [table[name].tolist() for name in rows[0][1:]] == [[0.5, 0.5, 50], [0.01, 0.01, 1], ["", "", "%"]]
