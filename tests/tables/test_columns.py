"""Which columns are taken, in which units, and what is said of the others. The files are made up."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from pgnb import InputError, tables

AREAS = {"pressure": [1e7, 2e7], "area": approx([4.9e-6, 4.8e-6])}


def test_meganewtons(load):
    assert load("areas_meganewton.csv", "areas")["pressure"] == approx([1e7, 2e7, 3e7, 4e7])


def test_a_water_columns_temperature(load):
    assert load("areas_water_column.csv", "areas")["pressure"][0] == approx(2486.42, abs=0.01)


def test_jacketed_fall_rates(load):
    table = load("fall_rates_jacketed.csv", "fall_rates")
    assert [values[1] for values in table.values()] == approx([1e6, 2e6, 0.16372e-3 / 60])


@pytest.mark.parametrize(
    "head", ["Pressure (inHg at 60 °F)", "Pressure [inHg] @ 60 °F", "P in inHg (60 °F)", "P (inHg) (60°F) abs"]
)
def test_a_headings_whole_unit_counts(load, head):
    assert load(f"{head},Area (mm²)\n1,4.9\n", "areas")["pressure"] == approx([3376.85], abs=0.01)


def test_a_liquid_column_without_a_temperature_says_which_was_taken(load):
    assert load("Pressure (inH2O),Area (mm²)\n1,4.9\n", "areas", "°C")["pressure"] == approx([249.08], abs=0.02)


@pytest.mark.parametrize(
    ("head", "mark"),
    [
        ("Pressure (kPa) abs", "absolute"),
        ("Absolute pressure (kPa)", "absolute"),
        ("Absolutdruck (kPa)", "absolute"),
        ("p (kPa(a))", "absolute"),
        ("Pressure (bar, g)", "gauge"),
        ("Pressure (bar) (g)", "gauge"),
        ("Gauge pressure (bar)", "gauge"),
        ("Überdruck (bar)", "gauge"),
        ("p_psig", "gauge"),
    ],
)
def test_gauge_and_absolute_never_pass_for_each_other(load, head, mark):
    texts = {
        "absolute": (f"{head};Mass (kg);t (°C)\n1;2;20\n", "manometer"),
        "gauge": (f"{head};Pj (kPa);Fall rate (m/s)\n1;2;3\n", "fall_rates"),
    }
    assert load(*texts.pop(mark))["pressure"][0] in (1e3, 1e5, approx(6894.757))
    with pytest.raises(InputError, match="absolute"):
        load(*texts.popitem()[1])
    assert tables.inspect(f"{head};Area (mm²)\n1;2\n".encode(), "areas").reference == mark


def test_the_two_gauges_of_a_comparison_must_agree(load):
    with pytest.raises(InputError, match="one kind"):
        load("FPG (Pa) abs,Reference (psig)\n1,2\n", "fpg_readings")
    with pytest.raises(InputError, match="absolute"):
        load("P abs,Pj (kPa),Fall rate (m/s)\n1,2,3\n", "fall_rates", units={"pressure": "kPa"})


@pytest.mark.parametrize(
    ("head", "first", "second"),
    [
        ("No.", 7, 3),
        ("Point", 4, 2),
        ("Anything", 1, 2),
        ("Date", "12/03/2024", "2024-03-13"),
        ("When", "10:30", "11:00"),
        ("Nominal pressure (MPa)", 10, 20),
        ("Area (mm²)", "", ""),
        ("Operator", "AB", "CD"),
    ],
)
def test_columns_that_need_no_note(load, head, first, second):
    assert load(f"{head},Pressure (MPa),Area (mm²)\n{first},10,4.9\n{second},20,4.8\n", "areas") == AREAS


@pytest.mark.parametrize("head", ["Mean pressure", "Load", "δp", "Measured nominal pressure", "Druck"])
def test_names_of_a_pressure(load, head):
    assert load(f"{head} (kPa),Pj (kPa),Mean fall rate (m/s)\n1,2,3\n", "fall_rates")["pressure"] == [1000]


def test_unused_numbers_are_announced(load):
    text = "Pressure (MPa),Area (mm²),Temperature (°C),Head (mm)\n10,4.9,21,\n20,4.8,22,4\n"
    note = "The numbers in columns 3 (“Temperature (°C)”) and 4 (“Head (mm)”) are not used."
    assert load(text, "areas", note) == AREAS
    assert load("Pressure (MPa);Area (mm²)\n10;4.9;7\n20;4.8;5\n", "areas", "column 3 are not") == AREAS
    assert "u_mass" not in load("ID,Mass (kg),u (mg)\nA,1,2\n", "mass_set", columns={"u_mass": None})


def test_an_empty_column_is_never_chosen(load):
    text = "Pressure (MPa),Area (mm²),Area at 20 °C (mm²)\n10,,4.9\n20,-,4.8\n"
    assert load(text, "areas", "column 2 (“Area (mm²)”) is empty") == AREAS
    with pytest.raises(InputError, match=r"column 2 .* is empty"):
        load("Pressure (MPa),Area (mm²)\n10,\n20,\n", "areas")


@pytest.mark.parametrize(
    "block",
    [
        "Gauge,Max pressure (MPa),Nominal area (mm²)\nPG7,100,4.9\n",
        "Gauge,Pressure (MPa),Area (mm²),Used\nPG7,100,4.9,yes\n\n",
        "Pressure,100,Area,4.9\n",
        "Pressure (MPa),100\nArea (mm²),4.9\n",
        "[Settings]\nGauge ID,Pressure,Area\n7,100 MPa,4.9 mm²\n8,100 MPa,4.9 mm²\n[Data]\n",
    ],
)
def test_settings_are_not_headings(load, block):
    assert load(block + "p (MPa),A (mm²)\n10,4.9\n20,4.8\n", "areas") == AREAS


def test_a_table_that_changes_its_unit_is_not_settings(load):
    with pytest.raises(InputError, match="Row 3"):
        load("p (MPa),A (mm²)\n5,4.9\np (bar),A (mm²)\n100,4.9\n200,4.8\n", "areas")


def test_names_are_alike_however_their_accents_are_stored(load):
    assert load("Name,Mass (kg)\nRe\u0301f,1\n", "mass_set")["name"] == ["R\xe9f"]


def test_an_angle_can_be_typed_in_its_columns_unit():
    assert tables.typed_value("90", tables.LAYOUTS["roundness"][0].unit)[0] == approx(np.pi / 2)


def test_the_files_units_are_reported():
    reading = tables.inspect("Piece,Mass [lb],u,Density / (g/cm³)\nA,1,2 mg,8\n".encode(), "mass_set")
    assert reading.units == {"mass": "lb", "u_mass": "mg", "density": "g/cm³"}


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("every", [False, True])
@pytest.mark.parametrize("layout", tables.LAYOUTS)
def test_every_template_reads_back_without_a_note(tmp_path, layout, every, suffix):
    given = {"unit": ["Pa", "Pa"], "series": [1.0, 2.0], "pieces": ["A+B", ""], "humidity": [0.005, 0.5]}
    given["direction"] = ["down", "up"]
    table = {}
    for column in tables.LAYOUTS[layout]:
        if every or column.required or column.name == "reference":
            numbers = column.scale.to_si(np.array([1.25, 1.5]) * (5000 if column.name == "density" else 1)).tolist()
            words = list(column.choices[:1] * 2) or ["5-1", "1"]
            table[column.name] = given.get(column.name, {"number": numbers, "text": words}.get(column.kind, [1, 0]))
    tables.write(path := tmp_path / f"table{suffix}", layout, table)
    reading = tables.inspect(path.read_bytes(), layout)
    assert (reading.error, reading.notes) == ("", [])
    assert {name: values.tolist() for name, values in reading.table.items()} == {
        name: approx(values, rel=1e-12) if isinstance(values[0], float) else values for name, values in table.items()
    }


HEADINGS = (
    "Name|Weight|Mass (g)|True mass (kg)|Nominal (kg)|Correction (mg)|U (mg)|u (%)|u|k|Divisor|Half-width|Value|Unit|"
    "Distribution|Volume (cm3)|Ref mass (kg)|Ref pieces|Pieces|Trim (g)|Trim on|Ref temp (°C)|Temp (°C)|RH|z (mm)|"
    "Angle|0° (nm)|5 mm (nm)|Deviation (µm)|Diameter (mm)|Reference (bar)|M1 (bar)|M2|Reading|Series|Cycle|Direction"
).split("|")


@settings(max_examples=150)
@given(st.sampled_from(list(tables.LAYOUTS)), st.lists(st.sampled_from(HEADINGS), max_size=4), st.data())
def test_any_mix_of_columns_gives_a_sound_table_or_a_message(layout, extra, data):
    own = [column for column in tables.LAYOUTS[layout] if column.required or column.name == "reference"]
    cell = st.sampled_from(["1", "2", "0", "2.5", "-3", "", "-", "up", "Ref", "kg", "5 %", "2 mg", "1e300"])
    rows = [[*(column.heading for column in own), *extra]]
    for _ in range(2):
        rows.append(["Pa" if column.name == "unit" else "1.5" for column in own] + [data.draw(cell) for _ in extra])
    reading = tables.inspect("\n".join(map(",".join, rows)).encode(), layout)
    assert bool(reading.error) == (reading.table is None)
    assert reading.error or tables.as_table(layout, reading.table).keys() == reading.table.keys()
