"""Mass sets, cross-floats and bench sheets in the forms that laboratories keep. The files are made up."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from pgnb import InputError, tables

POUND = 0.45359237
PSI = POUND * 9.80665 / 0.0254**2


def close(values):
    return approx(values, rel=1e-12, abs=0)


def test_a_certificate(load):
    table = load("mass_set_certificate.csv", "mass_set")
    assert table["name"][:4] == ["Piston", "Bell", "5-1", "5-2"]
    assert table["mass"][:3] == close([0.2000012, 0.7999968, 5.000012])
    assert table["u_mass"][:3] == close([0.5e-6, 1.5e-6, 7.5e-6])
    assert (table["always"], table["conventional"]) == ([True] * 2 + [False] * 9, [True] * 11)
    other = load("mass_set_under_test.csv", "mass_set")
    assert (other["name"][:2], other["always"][:2], other["u_mass"][0]) == (["Piston", "W1"], [1, 0], close(1.25e-6))


def test_the_other_mass_sets(load):
    assert load("mass_set_true_mass.csv", "mass_set")["conventional"] == [False, False]
    short = load("mass_set_short_headings.csv", "mass_set")
    assert (short["name"], short["u_mass"], short["density"]) == (["A", "B"], close([2e-8, 1e-8]), [7950, 7950])
    corrected = load("mass_set_corrections.csv", "mass_set")
    assert corrected.keys() == {"name", "mass", "u_mass"}
    assert (corrected["mass"][:2], corrected["u_mass"][0]) == (close([5.00012, 4.999915]), close(7.5e-6))
    marked = load("mass_set_marked_in_psi.csv", "mass_set")
    assert (marked["name"][:3], marked["mass"][0]) == (["1", "2", "3"], close(12.5019 * POUND))
    assert marked["marked_pressure"][1:3] == close([1000 * PSI, 500 * PSI])


@pytest.mark.parametrize(
    ("text", "conventional"),
    [
        ("Item,Mass (g),Uncert (mg)\nA,5000.12,7.5\nB,1999.99,3\n", None),
        ("No.,Weight,Mass (g),Std. unc. (mg)\n1,A,5000.12,7.5\n2,B,1999.99,3\n", None),
        ("Piece,Mass (g),U (mg),k\nA,5000.12,15,2\nB,1999.99,9,3\n", None),
        ("Piece,Mass (g),Uncertainty (mg),Coverage factor\nA,5000.12,15,2\nB,1999.99,9,3\n", None),
        ("Piece,Mass (g),U95 (mg),k\nA,5000.12,15,2\nB,1999.99,9,3\n", None),
        ("Piece,Mass (g),U (95 %) k=2 (mg)\nA,5000.12,15\nB,1999.99,6\n", None),
        ("Piece,Mass (g),u (mg),U (k=2) (mg)\nA,5000.12,7.5,15\nB,1999.99,3,6\n", None),
        ("Piece,Mass (g),U (mg),k,u (mg)\nA,5000.12,15,2,7.5\nB,1999.99,6,2,3\n", None),
        ("Piece,Mass (g),u (ppm)\nA,5000.12,1.5\nB,1999.99,1.5\n", None),
        ("Piece,Mass (g),Rel. uncertainty k=2 (%)\nA,5000.12,0.0003\nB,1999.99,0.0003\n", None),
        ("Piece,Mass (g),u_rel\nA,5000.12,1.5e-6\nB,1999.99,1.5e-6\n", None),
        ("Piece,Mass (g),u\nA,5000.12,1.5 ppm\nB,1999.99,3 mg\n", None),
        ("Piece,Mass,Unit,u (mg)\nA,5.00012,kg,7.5\nB,1999.99,g,3\n", None),
        ("Piece,Mass,Unit,u,Unit\nA,5.00012,kg,7.5,mg\nB,1999.99,g,0.003,g\n", None),
        ("ID,Nominal,Correction,u\nA,5 kg,+120 mg,7.5 mg\nB,2000 g,-10 mg,3 mg\n", None),
        ("ID,Nominal (kg),Correction (mg),Mass (kg),u (mg)\nA,5,120,5.00012,7.5\nB,2,-10,1.99999,3\n", None),
        ("ID,Nominal value (kg),Conventional mass correction (mg),u (mg)\nA,5,120,7.5\nB,2,-10,3\n", True),
        ("ID,True mass (g),Conventional mass (g),u (mg)\nA,5000.13,5000.12,7.5\nB,2000,1999.99,3\n", True),
        ("ID,True Mass (g),Conv. Mass (g),Uncert. (mg)\nA,5000.13,5000.12,7.5\nB,2000,1999.99,3\n", True),
        ("Mass,m_c / g,Expanded uncertainty (± mg) k=2\nA,5000.12,15\nB,1999.99,6\n", True),
        ("Weight,Weight (g),U (k=2)\nA,5000.12,±15 mg\nB,1999.99,± 6 mg\n", None),
        ("Serial No,Item,Description,Mass (g),u (mg)\n71,A,Disc,5000.12,7.5\n94,B,Disc,1999.99,3\n", None),
        ("ID,Mass in vacuum (g),u (mg)\nA,5000.12,7.5\nB,1999.99,3\n", False),
        ("ID,Apparent mass vs 8.0 (g),u (mg)\nA,5000.12,7.5\nB,1999.99,3\n", True),
        (
            "Kennzeichnung;Nennwert;Konventioneller Wägewert;Messunsicherheit k=2\n"
            "A;5 kg;5 kg + 120 mg;15 mg\nB;2 kg;2 kg - 10,0 mg;6,0 mg\n",
            True,
        ),
        ("Nr.;Bezeichnung;Nennmasse in kg;Abweichung in mg;U (k=2) in mg\n1;A;5;120;15\n2;B;2;-10;6\n", None),
        ("Repère;Masse conventionnelle (g);Incertitude élargie (k=2) (mg)\nA;5000,12;15\nB;1999,99;6\n", True),
        ("Nom;Masse vraie en g;Incertitude-type en mg\nA;5000,12;7,5\nB;1999,99;3\n", False),
        ("Date,ID,Mass (g),Mass (kg),u (mg)\n12/03/2024,A,5000.12,,7.5\n12/03/2024,B,1999.99,,3\n", None),
    ],
)
def test_forms_of_one_mass_set(load, text, conventional):
    table = load(text, "mass_set")
    assert table.pop("conventional", [None])[0] is conventional
    assert table == {"name": ["A", "B"], "mass": close([5.00012, 1.99999]), "u_mass": approx([7.5e-6, 3e-6], rel=1e-4)}


def test_what_a_mass_set_assumes_is_said(load):
    text = "Uncertainties are for k = 2\nID,Mass (kg),Correction (mg),U (mg)\nA,5,120,15\n"
    table = load(text, "mass_set", "round numbers", "k = 2 that the file states")
    assert (table["mass"], table["u_mass"]) == (close([5.00012]), close([7.5e-6]))
    assert load("ID,Mass (kg),Correction (mg)\nA,5.00012,120\n", "mass_set", "Correction")["mass"] == [5.00012]
    assert load("ID,Mass (kg),u (mg),k\nA,5,3,2\n", "mass_set", "not used")["u_mass"] == close([3e-6])
    assert load("ID;Mass (kg);Density (kg/m3)\nA;0,5;7,920\n", "mass_set", "No metal")["density"] == [7.92]
    text = "ID,Mass (kg),u (mg),Density (g/cm3),U density (g/cm3)\nA,5,3,7.9,0.14\n"
    assert load(text, "mass_set", "U density")["density"] == close([7900])


def test_markings_may_be_the_only_names(load):
    table = load("Marking (bar),Mass (kg)\n10,1\n20,2\n", "mass_set")
    assert (table["name"], table["marked_pressure"]) == (["10", "20"], [1e6, 2e6])


def test_two_sheets_of_corrections_need_a_choice():
    rows = [["ID", "Nominal mass (kg)", "Correction (mg)"], ["A", 5, 120]]
    assert "each hold" in tables.inspect(tables.to_xlsx({"2023": rows, "2024": rows}), "mass_set").error


def test_a_volume_gives_the_density(load):
    assert load("ID,True mass (kg),Volume (cm³)\nA,1,125\n", "mass_set")["density"] == close([8000])
    conventional = 2.7 * (1 - 1.2 / 2700) / (1 - 1.2 / 8000)  # of a litre of aluminium
    text = f"ID,Conventional mass (kg),Volume (cm3)\nA,{conventional!r},1000\n"
    assert load(text, "mass_set")["density"] == close([2700])


def test_pieces_that_are_always_on(load):
    names = ["Kolben", "Massenträger", "Weight carrier", "Cloche", "Adjustable", "Make-up for piston", "1"]
    table = load("Name,Mass (kg)\n" + "".join(f"{name},1\n" for name in names), "mass_set")
    assert table["always"] == [True] * 4 + [False] * 3
    assert load("No,Description,Mass (kg)\n1,Piston,1\n2,Disc,1\n", "mass_set")["always"] == [True, False]
    table = load("Name,Mass (kg),Always on,Stacking order\nPiston,1,,\nA,1,x,2\n", "mass_set")
    assert (table["always"], table["order"]) == ([False, True], [0, 2])


@pytest.mark.parametrize(
    "text",
    [
        "Weight,Nominal pressure (psi)\nCarrier,10\n1,100\n",
        "ID,Marking\nCarrier,10 psi\n1,100 psi\n",
        "Nr;Nenndruck in psi\nCarrier;10\n1;100\n",
    ],
)
def test_weights_marked_in_pressure(load, text):
    wanted = {"name": ["Carrier", "1"], "marked_pressure": close([10 * PSI, 100 * PSI]), "always": [True, False]}
    assert load(text, "marked_weights") == wanted
    with pytest.raises(InputError, match="marked in pressure"):
        load(text, "mass_set")


def test_trim_and_air_of_a_cross_float(load):
    table = load("cross_float_trim.csv", "cross_float")
    assert (table["reference_mass"][:2], table["mass"][:2]) == ([3, 6], close([4.935401, 9.870658]))
    assert table["air_density"] == [1.179] * 12


@pytest.mark.parametrize(
    ("head", "row", "notes"),
    [
        ("Std mass (kg),Std temp (°C),UUT mass (kg),UUT temp (°C)", "3.002,20,5.004,21", ()),
        ("Ref mass (kg),Ref trim (mg),t ref (°C),DUT mass (kg),DUT trim (g),t DUT (°C)", "3,2000,20,5,4,21", ()),
        ("m std (kg),Std added mass (g),T std (°C),m UUT (kg),Added mass UUT (g),T UUT (°C)", "3,2,20,5,4,21", ()),
        ("Ref load (kg),Trim (g),Temp (°C),Test load (kg),Trim (g),Temp (°C)", "3,2,20,5,4,21", ()),
        ("Test load (kg),Trim (g),Temp (°C),Ref load (kg),Trim (g),Temp (°C)", "5,4,21,3,2,20", ()),
        (
            "Standard,,,Unit under test,,\nMass (kg),Trim (g),Temp (°C),Mass (kg),Trim (g),Temp (°C)",
            "3,2,20,5,4,21",
            (),
        ),
        (
            "Ref nominal mass (kg),Ref correction (g),Ref piston temp (°C),Test nominal mass (kg),"
            "Test mass correction (mg),Test trim mass (g),Test piston temp (°C)",
            "3,2,20,5,1000,3,21",
            (),
        ),
        (
            "Masse Normal (kg),Zusatzmasse Normal (g),Temperatur Normal (°C),Masse Prüfling (kg),"
            "Zulage Prüfling (g),Prüflingstemperatur (°C)",
            "3,2,20,5,4,21",
            (),
        ),
        (
            "Masse étalon (kg),Masse d'appoint étalon (g),Température de l'étalon (°C),Masse essai (kg),"
            "Température essai (°C)",
            "3,2,20,5.004,21",
            (),
        ),
        ("Ref mass (kg),Ref temp (°C),Test mass (kg),Test temp (°C),Trim (g),Trim on", "3,20,5.004,21,2,Ref", ()),
        ("Ref mass (kg),Ref temp (°C),Test mass (kg),Test temp (°C),Trim (g)", "3.002,20,5,21,4", ["under test"]),
        ("Ref mass (kg),Trim (g),Ref temp (°C),Test mass (kg),Test temp (°C)", "3,2,20,5.004,21", ["the reference"]),
        ("Ref mass (kg),Ref temp (°C),Test trim (g),Total test mass (kg),t (°C)", "3.002,20,4,5.004,21", ["not added"]),
        ("Ref mass (kg),Ref temp (°C),Test mass (kg),t (°C),Head correction (Pa)", "3.002,20,5.004,21,7", ["Head"]),
        ("Ref mass (kg),Ref temp (°C),Test mass (kg),t (°C),Buoyancy correction (g)", "3.002,20,5.004,21,7", ["Buoy"]),
        ("Ref mass (kg),Ref temp (°C),Test mass (kg),t (°C),Trim removed (g)", "3.002,20,5.004,21,7", ["removed"]),
        ("Ref mass (kg),Ref temp (°C),Test mass (kg),t (°C),Barometer", "3.002,20,5.004,21,998", ["no unit"]),
    ],
)
def test_forms_of_one_cross_float(load, head, row, notes):
    assert load(f"{head}\n{row}\n{row}\n", "cross_float", *notes) == {
        "reference_mass": close([3.002] * 2),
        "reference_temperature": close([293.15] * 2),
        "mass": close([5.004] * 2),
        "temperature": close([294.15] * 2),
    }


@pytest.mark.parametrize(
    "air",
    [
        "Air pressure (hPa),Air temperature (°C),Humidity (%)",
        "Patm (mbar),Room temp (°C),RH %",
        "p amb [hPa],t amb [°C],%RH",
        "Luftdruck in hPa,Raumtemperatur in °C,rel. Luftfeuchte in %",
        "Pression atmosphérique (hPa),Température ambiante (°C),Humidité relative (%HR)",
        "Ambient pressure / hPa,Ambient temperature / °C,Relative humidity",
    ],
)
def test_each_row_has_its_own_air(load, air):
    head = f"Ref mass (kg),Ref temp (°C),Test mass (kg),Test temp (°C),{air}\n3,20,5,21,998.5,22,46\n"
    table = load(head + "3,20,5,21,998,23,47\n", "cross_float")
    assert (table["air_pressure"], table["humidity"]) == (close([99850, 99800]), close([0.46, 0.47]))
    assert (table["air_temperature"], table["temperature"]) == (close([295.15, 296.15]), close([294.15] * 2))
    assert load(head + "3,20,5,21,998,23,\n", "cross_float", "as the one above")["humidity"] == close([0.46] * 2)


def test_trim_on_a_gauge_against_a_manometer(load):
    text = "Mass (kg),Trim (mg),Pressure (kPa),t (°C)\n1,250,30,20\n2,,60,20\n2,-,60,20\n"
    assert load(text, "manometer")["mass"] == close([1.00025, 2, 2])


def test_a_bench_sheet(load):
    table = load("cross_float_bench_sheet.csv", "bench_sheet")
    assert {name: values[1] for name, values in table.items()} == {
        "reference_pieces": "5-1",
        "reference_temperature": close(294.0),
        "pieces": "W1+A+B+E+G",
        "trim": close(0.070598),
        "temperature": close(294.21),
        "air_pressure": close(99830),
        "air_temperature": close(293.75),
        "humidity": close(0.46),
    }
    with pytest.raises(InputError, match="is a bench sheet"):
        load("cross_float_bench_sheet.csv", "cross_float")
    with pytest.raises(InputError, match="each load as a mass"):
        load("cross_float_trim.csv", "bench_sheet")


@pytest.mark.parametrize(
    "head",
    [
        "Std weights;Std trim (g);Std temp (°C);UUT weights;UUT trim (g);UUT temp (°C)",
        "Ref load;Trim (g);Temp (°C);DUT load;Trim (g);Temp (°C)",
        "Masses on reference;Ref added mass (g);t ref (°C);Masses on DUT;Test added mass (g);t test (°C)",
        "Massen Normal;Zulage Normal (g);Temperatur Normal (°C);Massen Prüfling;Zulage Prüfling (g);t Prüfling (°C)",
        "Reference;;;Test;;\nPieces;Trim (g);Temp (°C);Pieces;Trim (g);Temp (°C)",
    ],
)
def test_forms_of_one_bench_sheet(load, head):
    text = f"{head}\n;;20;-;1,5;21\n1;2;20;A, B;;21\n1+2;;20;;;21\n"
    assert load(text, "bench_sheet") == {
        "reference_pieces": ["", "1", "1+2"],
        "reference_trim": close([0, 0.002, 0]),
        "reference_temperature": close([293.15] * 3),
        "pieces": ["", "A, B", ""],
        "trim": close([0.0015, 0, 0]),
        "temperature": close([294.15] * 3),
    }
    with pytest.raises(InputError, match="is a bench sheet"):
        load(text, "cross_float")


def test_numbered_pieces_are_not_comments(load):
    text = "Ref pieces,Ref temp (°C),Test pieces,Test temp (°C)\n#1,20,A,21\n#1+#2,20,B,21\n"
    assert load(text, "bench_sheet")["reference_pieces"] == ["#1", "#1+#2"]


@pytest.mark.parametrize(
    ("text", "layout", "message"),
    [
        ("ID,Nominal mass (kg)\nA,1\n", "mass_set", "No column was found for the mass"),
        ("ID,Correction (mg)\nA,1\n", "mass_set", "nominal mass"),
        ("ID,Mass (kg),U(m) (mg)\nA,1,2\n", "mass_set", "expanded"),
        ("ID,Mass (kg),Uncertainty (± mg)\nA,1,2\n", "mass_set", "expanded"),
        ("ID,Mass (kg),U (95 %) (mg)\nA,1,2\n", "mass_set", "expanded"),
        ("ID,Mass (kg),U (mg),k\nA,1,2,2\nB,1,2,\n", "mass_set", "Row 3.*no coverage factor"),
        ("ID,Mass (kg),U (k=0) (mg)\nA,1,2\n", "mass_set", "cannot divide"),
        ("ID,Mass (kg),Relative uncertainty\nA,1,2\n", "mass_set", "needs its unit"),
        ("ID,Mass (kg),Type A uncertainty (mg),Type B uncertainty (mg)\nA,1,2,3\n", "mass_set", "Choose one"),
        ("Ref mass (kg),Ref temp (°C),Test mass (kg),Test trim,t (°C)\n3,20,5,4,21\n", "cross_float", "no unit"),
        ("Test mass (kg),t (°C),Ref mass (kg),Ref temp (°C),Trim (g)\n5,21,3,20,4\n", "cross_float", "which balance"),
        ("Ref mass (kg),Test mass (kg),t (°C)\n3,5,21\n", "cross_float", "reference temperature"),
        ("Ref nominal mass (kg),Ref temp (°C),Test mass (kg),t (°C)\n3,20,5,21\n", "cross_float", "are nominal"),
    ],
)
def test_refusals(load, text, layout, message):
    with pytest.raises(InputError, match=message):
        load(text, layout)


@settings(max_examples=30)
@given(st.permutations(range(7)), st.sampled_from(["Ref", "Std", "Standard"]), st.sampled_from(["Test", "UUT", "DUT"]))
def test_the_order_of_named_columns_does_not_matter(order, reference, test):
    head = [f"{side} {name}" for side in (reference, test) for name in ("mass (kg)", "trim (g)", "temp (°C)")]
    rows = [[*head, "Air temp (°C)"], ["3", "2", "20", "5", "4", "21", "22"]]
    reading = tables.inspect("\n".join(",".join(row[i] for i in order) for row in rows).encode(), "cross_float")
    assert [values[0] for values in reading.table.values()] == close([3.002, 293.15, 5.004, 294.15, 295.15])
    assert not reading.notes


def test_counted_pieces(load):
    table = load("Name,Qty,Mass (kg)\nPiston,1,0.2\n5 kg,2,5.0001\n", "mass_set", "equal masses")
    assert table["name"] == ["Piston", "5 kg (1)", "5 kg (2)"]
    assert table["mass"] == [0.2, 5.0001, 5.0001]
    assert load("Name,Qty,Mass each (kg)\nA,3,2\n", "mass_set", "equal masses")["mass"] == [2, 2, 2]
    for row in ("5 kg,2,10.0002", "A,2,5", "5 kg,1.5,5", "5 kg,0,5"):  # the mass may be that of them all
        assert len(load(f"Name,Qty,Mass (kg)\n{row}\n", "mass_set", "each row is one piece")["mass"]) == 1
