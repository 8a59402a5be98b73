import contextlib
import math

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from uncertainties import ufloat

from pgnb import InputError, gum, tables
from pgnb.tables._units import SHOWN, dimension


@pytest.mark.parametrize(
    ("text", "value"),
    [("10,338", 10.338), ("10.338", 10.338), ("1,5", 1.5), (",5", 0.5), ("1.234.567", 1234567),
     ("1'234.5", 1234.5), ("1.234,5", 1234.5), ("1.000 535", 1.000535), ("−2E−3", -0.002), ("3×10⁻²", 0.03),
     (" +7. ", 7), ("1,234E3", 1234)],
)  # fmt: skip
def test_numbers(text, value):
    assert tables.parse_number(text) == value


@given(st.decimals(0, 10**4, places=6), st.integers(0, 6), st.sampled_from(["1/K", "1 / GPa", "/K", "kPa", "1/°C"]))
def test_no_part_of_a_unit_is_taken_for_a_digit(number, places, unit):
    digits = f"{number:.{places}f}"
    assert tables.parse_quantity(f"{digits} {unit}") == (float(digits), unit)


def test_a_comma_that_may_part_thousands_is_questioned():
    value, note = tables.typed_value("7,250 psi", "MPa")
    assert value == approx(7.25 * 6894.757293) and "For 7250, leave the comma out" in note
    assert [tables.typed_value(text, "MPa")[1] for text in ("7,250 bar", "7,25 psi", "0,250 psi")] == [""] * 3


def test_grouped_digits_before_a_reciprocal_unit():
    assert tables.typed_value("0.015 1/MPa", "1/GPa")[0] == approx(15e-9, rel=1e-12, abs=0)
    assert tables.typed_value("15 1 / GPa", "1/GPa")[0] == approx(15e-9, rel=1e-12, abs=0)
    assert tables.parse_quantity("0.000 009 1 1/K") == (9.1e-6, "1/K")
    assert tables.parse_quantity("0.000 009 12/K") == (9.12e-6, "/K")
    assert tables.parse_number("9.806 1e0") == 9.8061
    with pytest.raises(InputError, match="not a number"):  # 4.5 or 4.5001 ppm/K
        tables.parse_quantity("4.500 1e-6/K")


@pytest.mark.parametrize(
    "text", ["", "abc", "nan", "inf", "1e999", "1,2,3", "1.2.3", "1 2", "1_000", "0x10", "2+2", "5 kPa"]
)
def test_not_numbers(text):
    with pytest.raises(InputError):
        tables.parse_number(text)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_float_survives_either_decimal_mark(value):
    assert tables.parse_number(repr(value)) == tables.parse_number(repr(value).replace(".", ",")) == value


@given(st.floats(-1e12, 1e12), st.sampled_from([",.", ".,", " ,", "\xa0.", "'."]))
def test_thousands_separators(value, marks):
    assert tables.parse_number(f"{value:,.2f}".translate(str.maketrans(",.", marks))) == float(f"{value:.2f}")


@given(st.text("0123456789,.e+- ×^⁻²'") | st.text())
def test_any_text_is_a_finite_number_or_an_input_error(text):
    with contextlib.suppress(InputError):
        assert math.isfinite(tables.parse_number(text))


@given(st.text("mkgsPa/()^-1230*.° µ", max_size=12))
def test_any_unit_converts_or_is_an_input_error(text):
    with contextlib.suppress(InputError):
        assert tables.convert(1.0, text, text) == approx(1)


@pytest.mark.filterwarnings("ignore:“mm Hg” states no temperature")
@pytest.mark.parametrize(
    ("unit", "si", "value"),
    [("psi", "Pa", 6894.757293), ("PSIG", "Pa", 6894.757293), ("mm Hg", "Pa", 133.322387), ("TORR", "Pa", 101325 / 760),
     ("MBAR", "Pa", 100), ("kgf/cm2", "Pa", 98066.5), ("inch", "m", 0.0254), ("MM", "m", 1e-3), ("mil", "m", 25.4e-6),
     ("in^2", "m²", 0.0254**2), ("µm/min", "m/s", 1e-6 / 60), ("um min-1", "m/s", 1e-6 / 60), ("PF", "F", 1e-12),
     ("g/cm3", "kg/m³", 1000), ("10^-12 Pa^-1", "1/Pa", 1e-12), ("1e-6/MPa", "1/Pa", 1e-12), ("deg C", "K", 274.15),
     ("C", "K", 274.15), ("ppm/°C", "1/K", 1e-6), ("lb", "kg", 0.45359237)],
)  # fmt: skip
def test_units(unit, si, value):
    assert tables.convert(1.0, unit, si) == approx(value, rel=1e-8, abs=0)


def test_a_word_is_not_a_unit():
    with pytest.raises(InputError, match="not a known unit"):
        tables.convert(1, "mass kg", "kg")


def test_the_panels_units_agree_with_pint():
    registry = pint.UnitRegistry()
    for unit, scale in SHOWN.items():
        bases = registry.Quantity(1, scale.si).to_base_units().unit_items()
        assert dimension(unit) == {registry.get_symbol(name): power for name, power in bases}
        assert scale.to_si(3.0) == approx(
            registry.Quantity(3.0, unit.replace("Torr", "torr")).m_as(scale.si), rel=1e-12, abs=0
        )


def test_an_offset_moves_the_value_and_not_its_uncertainty():
    assert gum.concise(tables.convert(ufloat(20, 1), "°C", "°F")) == "68.0(1.8)"
    item = tables.to_inputs({"name": ["t"], "value": [68], "u": [1.8], "unit": ["°F"]})["t"]
    assert (item.value, item.u, item.unit) == (approx(20), approx(1), "°C")


@pytest.mark.parametrize(
    ("basis", "numbers", "value", "u"),
    [("standard u", "", 10, 2), ("± limit", "", 10, 2 / 3**0.5), ("U with k", "", 10, 0.5), ("% of value", "", 10, 0.2),
     ("ppm of value", "", 10, 2e-5), ("limits", "9 to 11", 10, 0.577350), ("readings", "1,5; 2,5\n3,5", 2.5, 3**-0.5)],
)  # fmt: skip
def test_ways_to_state_an_uncertainty(basis, numbers, value, u):
    row = {
        "name": "x",
        "value": 10,
        "u": 2,
        "k": 4,
        "unit": "mm",
        "basis": basis,
        "numbers": numbers,
        "distribution": "rectangular",
    }
    item = tables.to_inputs({name: [cell] for name, cell in row.items()})["x"]
    assert (item.value * 1e3, item.u * 1e3) == approx((value, u))
