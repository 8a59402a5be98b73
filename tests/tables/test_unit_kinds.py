"""Spellings from laboratories. Factors that are not exact are from NIST SP 811 (2008), appendix B.8."""

import contextlib
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pgnb import InputError, tables

PSI, AT, ARCMIN = 6894.757, 98066.5, 2.908882e-4


def each(*groups):
    return [(unit, *rest) for units, *rest in groups for unit in units.split("|")]


@pytest.mark.parametrize(
    ("unit", "si", "factor"),
    each(
        ("MN/m²|N/mm2|N/MM2|Mpa|megapascals", "Pa", 1e6), ("mN/m2|mPa", "Pa", 1e-3), ("Mbar", "Pa", 1e11),
        ("PA|pa|Nm-2|N.m-2|kg/m/s2|kg/(m s2)", "Pa", 1), ("KPA|Kpa|KN/M2|k Pa", "Pa", 1e3),
        ("hPA|MBAR|mBar|mb|millibars", "Pa", 100), ("kpsi|ksi", "Pa", 1e3 * PSI), ("psf|lb/ft2", "Pa", 47.88026),
        ("kg/cm2|KG/CM2|Kg/cm²|kgf/cm²|KGF/CM2|kp/cm2|at", "Pa", AT), ("mTorr|MTORR|micron", "Pa", 0.1333224),
        ("PSI|lb/in2|lbs/sq in|LB/IN2|lbf/in²|pounds per square inch", "Pa", PSI),
        ("Mm", "m", 1e6), ("MM|Millimeter", "m", 1e-3), ("µm|μm|UM|ΜM|micron", "m", 1e-6), ("NM", "m", 1e-9),
        ("Mg|t", "kg", 1e3), ("MG|mg", "kg", 1e-6), ("G|gm|grammes", "kg", 1e-3), ("KG|Kg|kgs", "kg", 1),
        ("Mg/m³|g/cc|G/CM3|g/ml|kg/dm3|gcm-3", "kg/m³", 1e3), ("lb/cu ft", "kg/m³", 16.01846),
        ("ms-2|ms⁻²|M/S2|m/s/s|N/kg", "m/s²", 1), ("mGal", "m/s²", 1e-5), ("MM/H|mm/hr", "m/s", 1e-3 / 3600),
        ("mPas|mPa.s|mPa-s|cP|cp|cps|centipoise", "Pa s", 1e-3), ("Pas|Ns/m2", "Pa s", 1),
        ("ppm/C|PPM/K|ppm per deg C|1e-6/°C|µm/m/K|µm/(m·K)|ppb/mK", "1/K", 1e-6),
        ("ppm/°F|ppm/F|ppm/degF|ppm/Δ°F|ppm/delta_degF|µin/in/°F", "1/K", 1.8e-6),
        ("ppm/psig|ppm/psi(a)", "1/Pa", 1e-6 / PSI), ("ppm/(kg/cm2)", "1/Pa", 1e-6 / AT),
        ("%RH|% RH|% r.h.|%rF|RH%|per cent", "", 0.01), ("ppb|PPB|parts per billion", "", 1e-9), ("‰", "", 1e-3),
        ("µrad|urad|microradians", "rad", 1e-6), ("arcmin|arc min|′|'", "rad", ARCMIN),
        ("arcsec|″|arcseconds", "rad", ARCMIN / 60), ("°|deg|degrees", "rad", 60 * ARCMIN),
        ("rpm|RPM|r/min|rev/min|U/min|1/min", "Hz", 1 / 60), ("rpm", "rad/s", 0.1047198), ("rps|rev/s", "Hz", 1),
        ("Nm|N·m|N-m", "J", 1), ("pA", "A", 1e-12), ("H", "V s/A", 1), ("mS", "A/V", 1e-3), ("MN", "N", 1e6),
        ("J/(mol·K)|J/mol/K|J mol-1 K-1|J/(mol °C)", "J/(K mol)", 1), ("°F/min", "K/s", 1 / 108),
        ("mV/psia", "V/Pa", 1e-3 / PSI), ("kg/cm2", "kg/m2", 1e4),
    ),
)  # fmt: skip
def test_spellings(unit, si, factor):
    assert tables.scale(unit, si).factor == approx(factor, rel=5e-7, abs=0)


@pytest.mark.parametrize(
    ("unit", "si", "words"),
    each(
        ("pA|Pas|kg/m2|kg", "Pa", "cannot be converted"), ("Nm", "m", "cannot be converted"),
        ("mm/H|mm/S", "m/s", "cannot be converted"), ("mM|nM|µM", "m", "not the same unit"),
        ("MPA|mpa|MN/M2|mn/m2", "Pa", "could be"), ("MG/M3", "kg/m³", "mega or milli"), ("gr", "kg", "grains"),
        ("point|hand|rod|pt", "m", "not a known"), ("u|ct|stone", "kg", "not a known"), ("ppt", "", "could be"),
        ("mass|dB|%FS|bit", "", "not a known"), ("psiv|psis|inHg vac|Pa/", "Pa", "not a known"),
        ("J/mol·K|J/mol K|J/mol.K|J/mol*K", "J/(mol K)", "brackets"), ("W/mK|W/m°C", "W/(m K)", "brackets"),
        ("deg|rad|arcsec", "", "plain number"), ("ppm|%", "rad", "cannot be converted"), ("deg", "K", "cannot be"),
        ("rad/s|deg/s", "Hz", "cycles"), ("Hz", "rad/s", "cycles"), ("Δ°C|delta_degF|m°C", "K", "a difference"),
        ("inH2O30", "Pa", "°C or °F"), ("inH2O@60C", "Pa", "from 0 to 40"),
    ),
)  # fmt: skip
def test_refusals(unit, si, words):
    with pytest.raises(InputError, match=words):
        tables.scale(unit, si)


@pytest.mark.parametrize(
    ("unit", "pascals"),
    each(
        ("mH2O|m H₂O|MH2O|mWS|mCE", 9806.65), ("mmWC|mm w.c.|mmWG|mmAq", 9.80665), ("ftH2O|feet of water", 2989.067),
        ('inH2O|inWC|in. w.c.|iwc|"H2O|inH20|inches of water column', 249.0889), ("mmHg|MMHG|mm of mercury", 133.3224),
        ('inHg|in-Hg|" Hg', 3386.389),
    ),
)  # fmt: skip
def test_a_column_without_a_temperature_is_conventional_and_says_so(unit, pascals):
    with pytest.warns(UserWarning, match="states no temperature"):
        assert tables.convert(1, unit, "Pa") == approx(pascals, rel=2e-7)
    assert f"{pascals} Pa was taken" in tables.typed_value(f"1 {unit}", "kPa")[1]


@pytest.mark.parametrize(
    ("unit", "pascals", "within"),
    each(
        # IAPWS-95 gives water 998.207 kg/m³ at 20 °C
        ("inH2O@20C|inH2O (20 °C)|inH2O @ 68°F|inH2O20|inH2O68|inH2O 20 deg C|inH2O[20℃]|inWC at 20 °C|inH2O@293.15K|"
         "inH2O (at 20 °C)|(inH2O) (20 °C)|[inH2O] at 20 °C|inH2O@20C g", 998.207 * 0.0254 * 9.80665, 2e-4),
        ("inH2O60|inH2O-60F|inH2O_60F|inH2O (60 °F)|inH2O, 15,6 °C", 248.84, 5e-3),
        ("inH2O 39.2°F|inH2O4|inH2O_4C", 249.082, 1e-3), ("inHg at 60 °F|inHg60F", 3376.85, 1e-2),
        ("inHg (32 °F)|inHg abs at 0 °C", 3386.38, 5e-3), ("mmHg 0 °C|mmHg@0C", 133.322, 5e-4),
    ),
)  # fmt: skip
def test_a_columns_temperature_counts(unit, pascals, within):
    scale = tables.scale(unit, "Pa")
    assert (scale.factor, scale.note) == (approx(pascals, abs=within), "")


GAUGE = "psig|PSIG|psi (g)|barg|bar(g)|bar g|barü|kPaG|kPa gauge|mbar rel|kg/cm²(g)|kgf/cm2G|mmHg(g)|inH2Og|atü"
ABSOLUTE = "psia|psi-a|bara|BarA|bar (a)|kPa(a)|kPaA|kPa abs|kPa (abs)|kPa, absolute|inHgA|Torr abs.|ata|N/m2 abs"


@pytest.mark.parametrize(("unit", "own", "other"), each((GAUGE, "gauge", "absolute"), (ABSOLUTE, "absolute", "gauge")))
def test_gauge_and_absolute_never_pass_for_each_other(unit, own, other):
    assert tables.marked(unit) == tables.marked(f"Pressure [{unit}]") == tables.coherent(unit).reference == own
    assert {tables.scale(unit, "Pa", kind).reference for kind in ("", "difference", own)} == {own}
    with pytest.raises(InputError, match=f"is {own} pressure"):
        tables.typed_value(f"5 {unit}", "kPa", other)
    with pytest.raises(InputError, match=f"is {own} pressure"):
        tables.convert(5, unit, f"kPa {other}")


def test_differences_of_pressure():
    assert tables.convert(2, "psig", "psia", difference=True) == tables.convert(2, "psid", "psig") == approx(2)
    for units in (("psid", "psia"), ("psia", "psid")):
        with pytest.raises(InputError, match="a difference of pressure"):
            tables.convert(2, *units)


@pytest.mark.parametrize(
    ("heading", "reference"),
    each(
        ("Pressure abs (kPa)|P_abs|Pabs|AbsPressure|Absolute pressure|Gauge pressure (kPa abs)", "absolute"),
        ("Gauge pressure|Gage Pressure, psi|p_psig|Pressure (gauge)|Pressure (kPa) gauge|p rel (bar)", "gauge"),
        ("Gauge|Gauge temperature|Test gauge (kPa)|Pressure gauge|Gauge A (kPa)|Piston gauge pressure|P (mmHg)|inWG|"
         "Mass (g)|Data|psid|Absolute error (kPa)|MPa", ""),
    ),
)  # fmt: skip
def test_headings(heading, reference):
    assert tables.marked(heading) == reference


@pytest.mark.parametrize(
    ("text", "level", "difference"),
    each(("5|5 °C|5℃|5 ºC|5 deg C|5 C|5 oC|5 degrees Celsius|5 centigrade", 278.15, 5), ("5 K|5 °K|5000 mK", 5, 5),
         ("41 °F|41 F|41℉|41 Fahrenheit", 278.15, 41 / 1.8), ("9 °R", 5, 5)),
)  # fmt: skip
def test_a_difference_of_temperature_takes_no_offset(text, level, difference):
    assert tables.typed_value(text, "°C") == (approx(level), "")
    assert tables.typed_value(text, "°C", "difference") == (approx(difference), "")


def test_convert():
    assert tables.convert(0.05, "°C", "K", difference=True) == 0.05
    assert tables.convert(9, "Δ°F", "°C") == approx(5)
    assert tables.convert(1, "Hz", "rpm") == approx(60)
    assert tables.convert(AT, "Pa", "kg/cm2") == approx(1)
    assert tables.convert(180, "deg", "") == approx(math.pi)
    with pytest.raises(InputError, match="cannot be converted"):
        tables.convert(1, "deg", "%")
    with pytest.warns(UserWarning, match="taken as the unit furlong"):
        assert tables.convert(1, "furlong", "m") == approx(201.168, rel=3e-6)


def test_a_fields_error_speaks_of_its_own_unit():
    with pytest.raises(InputError, match=r"^“5 kg” is not a number in kPa: “kg” cannot be converted to kPa\.$"):
        tables.typed_value("5 kg", "kPa")


PIECES = "in m mm H2O Hg Pa psi bar a g abs ( ) / * ^ - 2 20 0 @ °C F K Δ rpm deg % kg cm M N s e 1 . , ' \"".split()


@given(st.lists(st.sampled_from([*PIECES, " "]), max_size=7).map("".join) | st.text(max_size=20))
def test_any_unit_survives_being_made_coherent_or_is_an_input_error(text):
    try:
        first = tables.coherent(text)
    except InputError:
        return
    assert 0 < first.factor < math.inf
    with contextlib.suppress(InputError):  # a power beyond 99 is not read back
        assert tables.coherent(first.si)[:3] == (first.si, 1, 0)


@pytest.mark.parametrize("unit", ["(10) mm2", "(100)mm²", "[10] mm2", "(12) mm2", "mm2 (10)", "mm² 100", "mm2 10"])
def test_the_brackets_of_an_uncertainty_are_no_power_of_ten(unit, load):
    with pytest.raises(InputError, match="no part of a unit"):
        tables.convert(8.061, unit, "m2")
    with pytest.raises(InputError, match="no part of a unit"):
        load(f"P (bar),Area\n10,8.061 {unit}\n", "areas")


def test_a_power_of_ten_still_multiplies_a_unit(load):
    for unit in ("10^3 Pa", "1000 Pa", "Pa*1000", "1e3 Pa"):
        assert tables.convert(1, unit, "kPa") == approx(1)
    with pytest.raises(InputError, match="no part of a unit"):
        load("name,value,u\na,8.061(10),1\n", "inputs")
