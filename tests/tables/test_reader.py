import io
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pgnb import InputError, published, tables
from pgnb.tables._layouts import LAYOUTS
from pgnb.tables._reader import inspect

FIXTURES = Path(__file__).parents[1] / "fixtures" / "tables"
HEAD = "pressure (kPa),control pressure (kPa),fall rate (m/s)\n"
ROWS = "40,103.4,7.5e-8\n40,420.6,6.4e-8\n70,1189.6,1.2e-7\n"
WANTED = {
    "pressure": [4e4, 4e4, 7e4],
    "control_pressure": [103400, 420600, 1189600],
    "fall_rate": [7.5e-8, 6.4e-8, 1.2e-7],
}


@pytest.fixture
def read(tmp_path):
    def run(content, layout="fall_rates", **options):
        (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        return tables.read(tmp_path / "file", layout, **options)

    return run


def same(table, wanted=WANTED):
    assert table.keys() == wanted.keys()
    for name, values in wanted.items():
        assert list(table[name]) == (
            approx(list(values), rel=1e-6, abs=0) if table[name].dtype == float else list(values)
        )


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


CELLS = [HEAD.strip().split(","), *([float(cell) for cell in line.split(",")] for line in ROWS.split())]


@pytest.mark.parametrize("name", ["clean.csv", "european.csv", "cube_root.txt"])
def test_laboratory_files(name):
    same(
        tables.read(FIXTURES / f"fall_rates_{name}", "fall_rates"),
        {k: v[[0, 4, 10, 11, 15, 19]] for k, v in published.table("jain_1").items()},
    )


def test_diameters_become_radii():
    table = tables.read(FIXTURES / "profile_diameters.txt", "profile")
    assert table["cylinder_radius"][::-1] * 1e3 == approx([10.33721, 10.33641, 10.33631, 10.33641, 10.33701], rel=1e-12)


def test_symbol_font_is_read_as_shown():
    assert tables.read(FIXTURES / "mass_set_symbol_font.xlsx", "mass_set")["u_mass"] * 1e9 == approx([150, 80, 30])


def test_a_whole_cell_in_symbol_font_puts_milli_in_doubt(read):
    book = openpyxl.load_workbook(io.BytesIO(xlsx(a=[["name", "mass (mg)"], ["A", 1]])))
    book.active["B1"].font = openpyxl.styles.Font(name="Symbol")
    book.save(file := io.BytesIO())
    with pytest.raises(InputError, match="Symbol font"):
        read(file.getvalue(), "mass_set")
    assert read(file.getvalue(), "mass_set", units={"mass": "g"})["mass"] == approx([1e-3])


@pytest.mark.parametrize(
    "text",
    [
        "Title\nTemperature,20.0\n\n" + HEAD + "# note\n" + ROWS + ",,\n\nOperator,AB\nEnd of file\n",
        HEAD.upper() + ROWS,
        f"```\n{HEAD}{ROWS}```\n",
        "No,F.R. [m/s],Remark,Pj / kPa,P in kPa\n1,7.5e-8,ok,103.4,40\n2,6.4e-8,,420.6,40\n3,1.2e-7,x,1189.6,70\n",
        "pressure_kPa,jacket_kPa,fall_rate_m_per_s\n" + ROWS,
        "P,Pj,Fall rate\nkPa,kPa,m/s\n" + ROWS,
        "System,Control,Fall\npressure,pressure,rate\n(kPa),(kPa),(m/s)\n" + ROWS,
        "P,Pj,rate\n0.4 bar,103.4 kPa,75 nm/s\n40 kPa,0.4206 MPa,64nm/s\n70 kPa,1189.6 kPa,7.2 µm/min\n",
        HEAD.replace(",", ";") + "40;103,4;7,5E-08\n40;420,6;6,4E-08\n70;1.189,6;1,2E-07\n",
        HEAD + '40,103.4,7.5e-8\n40,420.6,6.4e-8\n70,"1,189.6",1.2×10^-7\n',
        HEAD.replace(",", "\t") + "40\t103,4\t7,5e-8\n40\t420,6\t6,4e-8\n70\t1 189,6\t1,2e-7\n",
        "# " + (HEAD + ROWS).replace(",", " ") + "Measured in room 3 on day 4\n",
        (HEAD + "-" * 30 + "\n" + ROWS).replace(",", "    ").replace(".", ","),
        "sep=;\n" + (HEAD + ROWS).replace(",", ";"),
        HEAD + ROWS[:16] + "\n" + HEAD + ROWS[16:],
        HEAD.replace("\n", ",note\n") + '40,103.4,7.5e-8,"2 inch\n40,420.6,6.4e-8,\n70,1189.6,1.2e-7,3"\n',
    ],
)
def test_forms_of_one_table(read, text):
    same(read(text))


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(read, encoding, end):
    text = "P (kPa),Pj (kPa),fall rate (µm/s)\n40,103.4,0.075\n40,420.6,0.064\n70,1189.6,0.12\n"
    same(read(text.replace("\n", end).encode(encoding)))


def test_workbooks(read):
    import xlwt
    from odf import opendocument, table

    same(read(xlsx(notes=[["nothing here"]], data=[["Title"], [], *CELLS])))
    old = xlwt.Workbook()
    sheet, document, page = old.add_sheet("a"), opendocument.OpenDocumentSpreadsheet(), table.Table(name="a")
    for i, row in enumerate(CELLS):
        page.addElement(line := table.TableRow())
        for j, cell in enumerate(row):
            sheet.write(i, j, cell)
            line.addElement(
                table.TableCell(valuetype="float", value=cell)
                if i
                else table.TableCell(valuetype="string", stringvalue=cell)
            )
    document.spreadsheet.addElement(page)
    for save in (old.save, document.write):
        save(file := io.BytesIO())
        same(read(file.getvalue()))


def test_two_fitting_sheets_need_a_choice(read):
    book = xlsx(May=CELLS[:2], June=CELLS)
    with pytest.raises(InputError, match="Choose one"):
        read(book)
    same(read(book, sheet="June"))
    same(read(book, sheet=1))


def test_options_say_what_the_file_does_not(read):
    units = {"pressure": "kPa", "control_pressure": "kPa", "fall_rate": "m/s"}
    same(read(ROWS, columns={"pressure": 0, "control_pressure": 1, "fall_rate": 2}, units=units))
    same(read("A,B,C\n" + ROWS, columns={"pressure": "a", "control_pressure": "B", "fall_rate": "C"}, units=units))
    text = "p (kPa);area (mm2)\n1,234;8\n"
    assert [read(text, "areas", decimal=mark)["pressure"][0] for mark in ".,"] == approx([1234e3, 1234])
    sizes = read("x (mm),a (mm),b (mm)\n0,20,21\n", "profile", columns={"piston_diameter": 1, "cylinder_radius": 2})
    assert (sizes["piston_radius"][0], sizes["cylinder_radius"][0]) == approx((0.010, 0.021))


def test_a_header_of_three_rows_set_by_spaces(read):
    text = (
        'Notes on gage pressure\nCount = 3\n\n    Y          X\n Customer     Lab      Customer\n"Eff. Area"  Pressure '
        "  Gage ID\n-----------------\n"
    )
    table = read(
        text + " 8.41   68.7   1\n 8.40  100.0   1\n \n 8.39   21.6   2\n",
        "areas",
        units={"area": "mm²", "pressure": "MPa"},
    )
    assert (list(table["gauge"]), list(table["area"] * 1e6)) == (["1", "1", "2"], approx([8.41, 8.40, 8.39]))


def test_traces_side_by_side(read):
    table = read("z (mm),Diameter 0° (mm),Diameter 90° (mm)\n0,20,22\n5,24,26\n", "traces")
    assert list(table["radius"] * 1e3) == approx([10, 12, 11, 13])
    assert len(set(table["angle"])) == 2


@pytest.mark.parametrize("heading", ["U (k=2) (mg)", "Expanded uncertainty k = 2 [mg]", "Uncertainty (mg) k=2"])
def test_an_expanded_uncertainty_is_divided_by_its_k(read, heading):
    assert read(f"Piece,Mass (kg),{heading}\nA,1,0.5 # new\n", "mass_set")["u_mass"] * 1e6 == approx([0.25])


def test_a_last_row_of_words_is_not_dropped_in_silence(read):
    with pytest.warns(UserWarning, match="Row 5"):
        same(read(HEAD + ROWS + "abc,def,ghi\n"))


def test_a_guessed_code_page_warns_where_it_could_matter(read):
    data = "name,u,ν\na,1.5,4\n".encode("cp1253")
    with pytest.warns(UserWarning, match="encoding is in doubt"):
        read(data, "fpg_budget")
    assert read(data, "fpg_budget", encoding="cp1253")["dof"][0] == 4


def test_a_total_is_passed_over_with_a_warning(read):
    with pytest.warns(UserWarning, match="Row 4 is not taken as data"):
        table = read("Piece,Mass (g),u(mass) (mg)\n#1,5,1\n#2,6,1\nTotal,11,2\n", "mass_set")
    assert (list(table["name"]), list(table["u_mass"])) == (["#1", "#2"], approx([1e-6, 1e-6]))


@pytest.mark.parametrize(
    ("text", "layout", "message"),
    [
        ("pressure,control pressure,fall rate\n" + ROWS, "fall_rates", r"column 1 \(“pressure”\), no unit"),
        (HEAD.replace("m/s", "kg") + ROWS, "fall_rates", "column 3.*cannot be converted"),
        (HEAD.replace("kPa", "MPA") + ROWS, "fall_rates", "MPa or mPa"),
        (HEAD.replace("kPa", "psia") + ROWS, "fall_rates", "absolute"),
        (HEAD.replace("kPa", "9**9**9") + ROWS, "fall_rates", "not a known unit|power of ten"),
        (HEAD + "abc,1,2\n" + ROWS, "fall_rates", "Row 2, column 1.*“abc” is not a number"),
        (HEAD + "n/a,n/a,n/a\n" + ROWS, "fall_rates", "Row 2"),
        (HEAD + ROWS + "70,,1e-7\n", "fall_rates", "Row 5, column 2.*empty"),
        (HEAD + ROWS + "70,5,nan\n", "fall_rates", "Row 5, column 3"),
        (HEAD + ROWS + "#DIV/0!,5,1e-7\n", "fall_rates", "Row 5, column 1"),
        (HEAD + ROWS + "70;5;1e-7\n", "fall_rates", "Row 5"),
        (HEAD + ROWS + "70,1,189.6,1e-7\n", "fall_rates", "Row 5 has more numbers"),
        (HEAD + ROWS + HEAD.replace("kPa", "bar") + ROWS, "fall_rates", "Row 5"),
        ((HEAD + ROWS + "70,1e-7\n").replace(",", "  "), "fall_rates", "Row 5 has a cell too many or too few"),
        ("p (kPa);area (mm2)\n1,234;8\n", "areas", "Row 2, column 1.*could be 1234 or 1.234"),
        ("p (kPa);area (mm2)\n1.234;8\n", "areas", "could be"),
        ("p (kPa),area (mm2),area (mm2)\n1,8,9\n", "areas", "could each be the area"),
        ("ambient pressure (kPa),area (mm2)\n1,8\n", "areas", "No column was found for the pressure"),
        ("d×10^12 (1/Pa),p (kPa)\n-3.8,70\n", "d_values", "power of ten"),
        ("name,mass (kg)\nA,\nB,2\n", "mass_set", "Row 2, column 2"),
        ("name,mass (kg)\nA,1\nB,heavy\nC,2\n", "mass_set", "Row 3, column 2"),
        ("name,mass (kg)\nA,1\nB,2\nC,about 3\n", "mass_set", "Row 4, column 2"),
        ("x (mm),piston (mm),cylinder (mm)\n0,1,2\n", "profile", "piston radius"),
        ("name,mass (kg),U (mg)\nA,1,2\n", "mass_set", "expanded"),
        ("name,mass (kg),u (mm)\nA,1,2\n", "mass_set", "column 3.*cannot be converted"),
        ("Pressure (MPa) Area (mm2)\n1 000 8.4\n2 000 8.3\n", "areas", "Row 2 has more numbers"),
        (HEAD, "fall_rates", "No rows"),
        ("", "fall_rates", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "fall_rates", "not a table"),
        (b"PK\x03\x04 broken", "fall_rates", "damaged"),
    ],
)
def test_refusals_name_the_place_and_cause(read, text, layout, message):
    with pytest.raises(InputError, match=message):
        read(text, layout)


def test_limits(read):
    with pytest.raises(InputError, match="20 MB"):
        read(b"1" * 20_000_001)
    with pytest.raises(InputError, match="Row 5 is longer"):
        read(HEAD + ROWS + "1," * 1_000_000)
    with pytest.raises(InputError, match="first 400 rows"):
        read("\r" * 300_000 + HEAD + ROWS)
    with pytest.raises(InputError, match="limit is 200000"):
        read(HEAD + "1,2,3\n" * 200_001)
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(200_000_001))
    with pytest.raises(InputError, match="unpacks to"):
        read(packed.getvalue())
    far = openpyxl.Workbook()
    far.active["A1"] = far.active["XFD100000"] = 1
    far.save(file := io.BytesIO())
    with pytest.raises(InputError, match="as far as row 100000"):
        read(file.getvalue())


@given(
    st.lists(st.tuples(*[st.floats(1e-3, 1e6)] * 3), min_size=1, max_size=8),
    st.sampled_from(
        [(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), ("   ", "."), ("   ", ","), (" ", ".")]
    ),
    st.permutations(range(3)),
    st.sampled_from(["", "A title\n\n", "# made in 2020\n"]),
)
def test_any_table_comes_back(rows, marks, order, title):
    lines = [[row[i] for i in order] for row in [HEAD.strip().split(","), *([f"{x:.7f}" for x in row] for row in rows)]]
    text = title + "\n".join(marks[0].join(cell.replace(".", marks[1]) for cell in line) for line in lines)
    table = inspect(text.encode(), "fall_rates").table
    assert np.column_stack(list(table.values())) / [1e3, 1e3, 1] == approx(np.array(rows), abs=1e-7)


@given(
    st.binary(max_size=60) | st.text('019,.;\t \n"e-#()/kPa', max_size=60).map(str.encode),
    st.sampled_from(list(LAYOUTS)),
    st.booleans(),
)
def test_any_bytes_give_a_table_or_a_message(data, layout, headed):
    reading = inspect(",".join(c.heading for c in LAYOUTS[layout]).encode() * headed + b"\n" + data, layout)
    assert bool(reading.error) == (reading.table is None)


@given(
    st.integers(0, 2), st.integers(0, 2), st.sampled_from(["", "x", "n/a", "-", "1.2.3", "#REF!", "about 5", "5 kg"])
)
def test_one_bad_cell_never_drops_its_row(row, column, text):
    cells = [line.split(",") for line in ROWS.split()]
    cells[row][column] = text
    assert (
        f"Row {row + 2}, column {column + 1}"
        in inspect((HEAD + "\n".join(map(",".join, cells))).encode(), "fall_rates").error
    )


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    ("layout", "table"),
    [
        ("fall_rates", published.table("jain_1")),
        ("d_values", published.table("jain_2")),
        ("fpg_budget", published.table("fpg_area")),
        ("manometer", published.simulated("PG28")),
        ("traces", published.simulated("piston_traces")),
        ("fpg_readings", published.simulated("fpg_gauge")),
        *((name, published.simulated(name)) for name in ("areas", "mass_set", "cross_float", "profile")),
        ("mass_set", {"name": ["=1+1", "@a", '-"b";c'], "mass": [1, 2, 3], "used": [True, False, True]}),
    ],
)
def test_templates_read_back(tmp_path, layout, table, suffix):
    tables.write(path := tmp_path / f"table{suffix}", layout, table, title="Simulated, 3 rows")
    same(tables.read(path, layout), table)


def test_written_text_is_never_a_formula(tmp_path):
    table = {"name": ["=1+1", "+a", "\t@b"], "mass": [1, 2, 3]}
    tables.write(tmp_path / "a.xlsx", "mass_set", table)
    tables.write(tmp_path / "a.csv", "mass_set", table)
    assert {cell.data_type for cell in openpyxl.load_workbook(tmp_path / "a.xlsx").active["A"]} == {"s"}
    assert all(line.startswith("\"'") for line in (tmp_path / "a.csv").read_text("utf-8").splitlines()[1:])


def test_very_wide_text(load):
    rows = [["pressure(kPa)", "area(mm2)", *"x" * 3000], *[["1", "2", *"3" * 3000]] * 3]
    assert load("\n".join(map(" ".join, rows)), "areas", "are not used")["pressure"] == [1000] * 3
    with pytest.raises(InputError, match="Row 2 has numbers beyond the limit of 200 columns"):
        load("\n".join(map(",".join, rows)), "areas")
