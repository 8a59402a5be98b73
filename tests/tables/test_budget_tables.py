"""Budgets as laboratories write them give the right standard uncertainties. The files are made up."""

import math

import pytest
from pytest import approx

from pgnb import InputError, tables

ROOT3 = math.sqrt(3)


def standard(table):
    return [item.u for item in tables.to_inputs(table).values()]


def test_a_divisor(load):
    u = standard(load("budget_divisor.csv", "inputs"))
    assert 2 * math.hypot(*u) == approx(0.0415e5, abs=5)
    assert u[1] == approx(900)


def test_a_cell_shown_in_per_cent(load):
    assert standard(load("budget_percent_cell.xlsx", "inputs"))[0] == approx(0.005)


def test_a_half_width(load):
    assert standard(load("budget_half_width.csv", "inputs")) == approx([500 / ROOT3] * 2)


@pytest.mark.parametrize("layout", ["inputs", "fpg_budget"])
@pytest.mark.parametrize(
    ("head", "first", "second"),
    [
        ("U,k", "0.02,2", "0.03,3"),
        ("Uncertainty,Coverage factor", "0.02,2", "0.01,1"),
        ("Expanded uncertainty,Divisor", "0.02,2", "0.0173205,√3"),
        ("Uncertainty,Divisor", "0.0346410,2*sqrt(3)", "0.0173205,SQRT(3)"),
        ("Half-width,Distribution", "0.0244949,triangular", "0.0173205,uniform"),
        ("Limits,Distribution", "±0.0244949,triangular", "±0.0173205,uniform"),
        ("± Limit,Distribution,Divisor", "0.02,normal,2", "0.0173205,rectangular,"),
        ("Half-width,U,k,Distribution", ",0.02,2,normal", "0.0173205,,,rectangular"),
        ("Half-width,Divisor,Standard uncertainty", "0.02,2,0.01", "0.0173,1.732,0.01"),
        ("U,k,u(xi)", "0.02,2,0.01", "0.03,3,0.01"),
        ("Standard uncertainty u(xi)", "0.01", "0.01"),
        ("std_uncertainty", "0.01", "0.01"),
        ("u", "0.1 %", "500 ppm"),
        ("u (%)", "0.1", "0.05"),
        ("Relative uncertainty (ppm)", "1000", "500"),
        ("U (k=2) (% of value)", "0.2", "0.1"),
        ("u", "10 g", "10000 mg"),
        ("u (g)", "10", "10"),
        ("u,Unit", "10,g", "0.05,%"),
        ("Halbbreite,Verteilung", "0.0244949,Dreieck", "0.0173205,Rechteck"),
        ("Incertitude élargie,Facteur d'élargissement", "0.02,2", "0.03,3"),
        ("Erweiterte Messunsicherheit,Erweiterungsfaktor", "0.02,2", "0.03,3"),
    ],
)
def test_forms_of_one_budget(load, layout, head, first, second):
    table = load(f"Quantity,Value,Unit,{head}\na,10,kg,{first}\nb,-20,kg,{second}\n", layout)
    assert (standard(table), table["value"]) == (approx([0.01, 0.01], rel=1e-5), [10, -20])


@pytest.mark.parametrize(
    ("row", "u"), [("20,°C,0.05", 0.05), ("68,°F,0.09", 0.05), ("20,°C,0.09 °F", 0.05), ("293,K,0.05 °C", 0.05)]
)
def test_an_uncertainty_of_temperature_takes_no_offset(load, row, u):
    assert standard(load(f"name,value,unit,u\nt,{row}\n", "inputs")) == approx([u])


def test_units_in_headings_and_cells(load):
    table = load("name,value (°F),u (°C)\nt,68,0.05\n", "inputs")
    assert (table["value"], table["unit"], table["u"]) == (approx([20]), ["°C"], approx([0.05]))
    table = load("name,value,u\nm,5 kg,3 mg\np,2 bar,1 %\n", "inputs")
    assert (table["value"], table["u"]) == ([5, 2e5], approx([3e-6, 2000]))


def test_a_basis_is_applied_once(load):
    text = "name,value,given as,u,k\na,10,U with k,0.03,3\nb,10,% of value,0.1 %,\nc,10,standard u,0.01,2\n"
    assert standard(load(text, "inputs")) == approx([0.01] * 3)


@pytest.mark.parametrize(
    ("text", "note", "u"),
    [
        ("name,value,u,Divisor\na,1,0.02,2\n", "are divided by", 0.01),
        ("name,value,Standard uncertainty,Divisor\na,1,0.02,2\n", "not used", 0.02),
        ("name,value,u,k\na,1,0.02,2\n", "not used", 0.02),
        ("name,value,Half-width\na,1,0.03\n", "taken as rectangular", 0.03 / ROOT3),
        ("name,value,unit,u\nh,50,%,2 %\n", "not taken as relative", 0.02),
        ("name,value,u,Contribution\na,1,0.02,7\n", "Contribution", 0.02),
        ("name,value,U (k=2),u\na,1,0.5,0.02\n", "U (k=2)", 0.02),
    ],
)
def test_what_is_assumed_is_said(load, text, note, u):
    assert standard(load(text, "inputs", note)) == approx([u])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,value,Half-width,Distribution\na,1,0.03,normal\n", "Row 2.*needs a divisor"),
        ("name,value,U,Divisor\na,1,0.03,two\n", "Row 2.*not a number"),
        ("name,value,U,Divisor\na,1,0.03,0\n", "cannot divide"),
        ("name,value,unit,u\na,0,bar,0.1 %\n", "no share"),
        ("name,value,unit,u\na,1,bar,3 mg\n", "cannot be converted"),
        ("name,value,u\na,1,3 mg\n", "value has no unit"),
        ("name,value,u\na,1,3\nb,2,\nc,1,2\n", "Row 3, column 3.*empty"),
    ],
)
def test_refusals(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text, "inputs")


def test_a_share_in_a_column_of_plain_numbers(load):
    assert load("first,second,r\na,b,50 %\na,c,-0.25\n", "correlations")["r"] == [0.5, -0.25]
    assert load("first,second,r (%)\na,b,50\n", "correlations")["r"] == [0.5]
    assert load("name,u,sensitivity\na,1,50%\nb,1,2\n", "fpg_budget")["sensitivity"] == [0.5, 2]
    for head, cell in (("sensitivity (%)", "50"), ("dof", "50 %")):
        with pytest.raises(InputError, match="takes plain numbers"):
            load(f"name,u,{head}\na,1,{cell}\n", "fpg_budget")


@pytest.mark.parametrize("layout", ["inputs", "fpg_budget"])
@pytest.mark.parametrize("heading", ["U", "Uncertainty", "Half-width"])
@pytest.mark.parametrize("cell", ["normal (k=2)", "Normal, k = 2", "Gaussian (2σ)"])
def test_a_factor_beside_the_distribution(load, layout, heading, cell):
    table = load(f"name;value;{heading};distribution\na;1;0.4;{cell}\nb;1;0.3;rectangular (√3)\n", layout)
    assert table["u"] == approx([0.2, 0.3 / ROOT3])
    assert table["distribution"] == ["normal", "rectangular"]


def test_a_factor_beside_the_distribution_is_never_lost(load):
    text = "name,value,{},distribution\na,1,{},normal (k=3)\n".format
    assert load(text("standard uncertainty", "0.4"), "inputs", "are not used")["u"] == [0.4]
    assert load(text("given as,u", "U with k,0.6"), "inputs")["k"] == [3]
    with pytest.raises(InputError, match="not the row's divisor or k"):
        load(text("U,k", "0.4,2"), "inputs")
