"""Each equation is right, by a value worked out by hand, or it warns."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pgnb import InputError, gum, tables


def table(rows):
    names, values, units = zip(*(row.split(" ", 2) for row in rows.split("; ")), strict=True)
    units = [unit.strip("-") for unit in units]
    return {"name": names, "value": [float(value) for value in values], "u": [0.01] * len(names), "unit": units}


def shown(text, rows, unit):
    equation = gum.Equation(text)
    scale, warnings = tables.result_unit(equation, table(rows), unit)
    if warnings:
        return " ".join(warnings)
    return scale.from_si(equation(**{name: item.value for name, item in tables.to_inputs(table(rows)).items()}))


@pytest.mark.parametrize(
    ("text", "rows", "unit", "value"),
    [
        ("t - 20", "t 21.5 °C", "K", 1.5),
        ("t - 20", "t 21.5 °C", "°C", 1.5),
        ("t - 20", "t 70 °F", "°F", 2),
        ("t - 20", "t 0.5 °C", "K", -19.5),
        ("20 - t", "t 21.5 °C", "mK", -1500),
        ("T - 293.15", "T 294.15 K", "°F", 1.8),
        ("1 + α*(t - 20)", "α 9 ppm/K; t 22 °C", "", 1.000018),
        ("1 + α*(t - 21.3)", "α 9 ppm/K; t 22.3 °C", "", 1.000009),
        ("α*(t - t0)", "α 5 ppm/°F; t 70 °F; t0 68 °F", "ppm", 10),
        ("α*(t - t0)", "α 9 ppm/K; t 20 °C; t0 0 °C", "ppm", 180),
        ("α*(t + c - 20)", "α 9 ppm/K; t 21 °C; c 0.5 °C", "ppm", 13.5),
        ("α*dt", "α 9 ppm/K; dt 3 °C", "ppm", 27),
        ("α*x", "α 9 ppm/K; x 0.5 °C", "ppm", 4.5),
        ("α*x", "α 9 ppm/K; x 9 Δ°F", "ppm", 45),
        ("a - b", "a 70 °F; b 68 °F", "°F", 2),
        ("a - b", "a 21 °C; b 68 °F", "K", 1),
        ("a - b", "a 294 K; b 293 K", "°C", 1),
        ("abs(a - b)", "a 20 °C; b 25 °C", "°F", 9),
        ("(a + b)/2", "a 70 °F; b 68 °F", "°F", 69),
        ("(a + b + c)/3", "a 20 °C; b 21 °C; c 22 °C", "K", 294.15),
        ("(a + b)/2", "a 293.15 K; b 295.15 K", "°C", 21),
        ("w*a + (1 - w)*b", "w 0.25 -; a 24 °C; b 20 °C", "°F", 69.8),
        ("a + (b - a)*x/L", "a 20 °C; b 22 °C; x 1 cm; L 40 mm", "K", 293.65),
        ("t + dT", "t 20 °C; dT 0.5 K", "°C", 20.5),
        ("t + dT", "t 20 °C; dT 5 °C", "K", 298.15),
        ("t + x", "t 68 °F; x 500 mK", "°F", 68.9),
        ("t + c - e", "t 20 °C; c 0.05 °C; e 0.02 °C", "°C", 20.03),
        ("20 + θ", "θ 0.1 K", "K", 293.25),
        ("t", "t 20 °C", "K", 293.15),
        ("T", "T 293.15 K", "°C", 20),
        ("T", "T 293.15 K", "°F", 68),
        ("x", "x 50 mK", "°C", 0.05),
        ("dT = x", "x 5 K", "°F", 9),
        ("t + 273.15", "t 20 °C", "K", 293.15),
        ("T - 273.15", "T 293.15 K", "°C", 20),
        ("(R - R0)/(α*R0)", "R 138.5 Ω; R0 100 Ω; α 0.00385 1/K", "°C", 100),
        ("p/(R*T)", "p 100 kPa; R 250 J/(kg K); T 400 K", "kg/m³", 1),
        ("p/(R*(t + 273.15))", "p 1 bara; R 250 J/(kg K); t 126.85 °C", "kg/m³", 1),
        ("a - b", "a 30 psia; b 20 psia", "psi", 10),
        ("a - b", "a 30 psia; b 14.7 psia", "psig", 15.3),
        ("a - b", "a 30 psig; b 20 psig", "psid", 10),
        ("p + b", "p 30 psig; b 14.7 psia", "psia", 44.7),
        ("p + b", "p 1 barg; b 1013 hPa", "bara", 2.013),
        ("p - p_atm", "p 3 bara; p_atm 1000 hPa", "barg", 2),
        ("p + 101325", "p 100 kPag", "kPa abs", 201.325),
        ("p + b - q", "p 2 barg; b 1 bara; q 2.9 bara", "mbar", 100),
        ("p + ρ*g*h", "p 1 barg; ρ 1000 kg/m³; g 10 m/s²; h 10 cm", "barg", 1.01),
        ("(a + b)/2", "a 1 bara; b 3 bara", "bara", 2),
        ("p*(1 + b*p)", "p 10 MPaG; b 1 ppm/MPa", "MPaG", 10.0001),
        ("p*A", "p 1 barg; A 1 cm²", "N", 10),
        ("p", "p 1 bar", "kPa abs", 100),
        ("p", "p 1 inH2O@20C", "Pa", 248.6422),
        ("w*r", "w 2 rad/s; r 1 m", "m/s", 2),
        ("2*pi*f", "f 1 Hz", "rad/s", 6.283185),
        ("atan2(y, x)", "y 1 mm; x 0.1 cm", "deg", 45),
        ("1 - cos(θ)", "θ 60 deg", "", 0.5),
        ("1 + x", "x 5 ppm", "", 1.000005),
        ("h/2", "h 50 %RH", "%RH", 25),
        ("h*s/p", "h 50 %RH; s 2 kPa; p 100 kPa", "", 0.01),
        ("e/p", "e 1 kPa; p 1 MPa", "%", 0.1),
        ("p*(1 + 1e-6*n)", "p 1 MPa; n 5 -", "MPa", 1.000005),
        ("p*(1 + 20e-6)", "p 1 MPa", "MPa", 1.00002),
        ("pi*d^2/4", "d 2 mm", "mm²", 3.1415927),
        ("x/sqrt(3)", "x 3 kPa", "kPa", 1.7320508),
        ("100*e/p", "e 1 Pa; p 1000 Pa", "", 0.1),
        ("a + b", "a 1 bara; b 1 bara", "bara", 2),
        ("p + p_atm", "p 1 barg; p_atm 1 bara", "bara", 2),
    ],
)
def test_right_and_quiet(text, rows, unit, value):
    assert shown(text, rows, unit) == approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "rows", "unit", "words"),
    [
        ("p/(R*T)", "p 100 kPa; R 287 J/(kg K); T 20 °C", "kg/m³", "add 273.15"),
        ("p/(R*T)", "p 100 kPa; R 287 J/(kg K); T 0.5 °C", "kg/m³", "add 273.15"),
        ("p/R/(T - c)", "p 100 kPa; R 287 J/(kg K); T 20 °C; c 0.1 °C", "kg/m³", "add 273.15"),
        ("p*b/a", "p 1 bar; a 20 °C; b 30 °C", "bar", "add 273.15"),
        ("sqrt(a/b)", "a 68 °F; b 300 K", "", "add 273.15"),
        ("β*T*x", "β 7e-4 1/K; T 20 °C; x 1 K", "K", "add 273.15"),
        ("t*(a/b)", "t 20 °C; a 1.01 bar; b 1 bar", "°C", "neither a temperature"),
        ("a - b", "a 21 °C; b 293.15 K", "K", "mixes °C with K"),
        ("a - b", "a 21 °C; b 77 K", "°C", "mixes °C with K"),
        ("α*(b - a)", "α 9 ppm/K; a 21 °C; b 293.15 K", "", "mixes °C with K"),
        ("(a + b)/2", "a 21 °C; b 293.15 K", "°C", "mixes °C with K"),
        ("α*(T - 20)", "α 9 ppm/K; T 294 K", "", "mixes °C with K"),
        ("t - 293.15", "t 21 °C", "K", "mixes °C with K"),
        ("t - 273.15", "t 21 °C", "°C", "mixes °C with K"),
        ("a + b", "a 21 °C; b 20 °C", "°C", "adds or scales"),
        ("t + c", "t 70 °F; c 0.1 °F", "°F", "adds or scales"),
        ("t*9/5 + 32", "t 20 °C", "°F", "adds or scales"),
        ("t - 68", "t 70 °F", "°F", "counts as 68 °C"),
        ("p - 100", "p 101 kPa", "kPa", "counts as 100 Pa"),
        ("x + 5", "x 3 ppm", "ppm", "not as 5 ppm"),
        ("cos(90 - θ)", "θ 30 deg", "", "counts as 90 rad"),
        ("α*dt", "α 9 ppm/K; dt 2 °F", "", "Δ°F"),
        ("α*x", "α 9 ppm/K; x 2 °F", "", "Δ°F"),
        ("x", "x 0.05 °C", "K", "temperature or a difference"),
        ("x", "x 4.2 K", "°C", "temperature or a difference"),
        ("t", "t 20 °C", "Δ°F", "is a difference"),
        ("a - b", "a 30 psig; b 40 psia", "psi", "mixes gauge and absolute"),
        ("a - b", "a 30 psia; b 15 psig", "psi", "mixes gauge and absolute"),
        ("a - b", "a 0.1 psig; b 14.7 psia", "psi", "mixes gauge and absolute"),
        ("a - b", "a 14.8 psia; b 0.1 psig", "psi", "mixes gauge and absolute"),
        ("a + b", "a 30 psig; b 500 psia", "psia", "mixes gauge and absolute"),
        ("(a + b)/2", "a 30 psig; b 45 psia", "psi", "mixes gauge and absolute"),
        ("p", "p 30 psig", "psia", "gives gauge pressure"),
        ("p", "p 14.7 psia", "psig", "gives absolute pressure"),
        ("p + c", "p 30 psig; c 5 Pa", "psia", "gives gauge pressure"),
        ("p*a/b", "p 1 barg; a 1 L; b 2 L", "bara", "gives gauge pressure"),
        ("a - b", "a 30 psia; b 20 psia", "psia", "gives a difference"),
        ("p + b", "p 30 psig; b 14.7 psia", "psig", "gives absolute pressure"),
        ("a/b", "a 30 psig; b 45 psia", "", "is gauge pressure"),
        ("p/(R*T)", "p 1 barg; R 287 J/(kg K); T 293 K", "kg/m³", "is gauge pressure"),
        ("p", "p 1 inH2O", "Pa", "Row “p”: “inH2O” states no temperature"),
        ("p", "p 1 Pa", "mmHg", "states no temperature"),
        ("p", "p 1 kg/cm2", "Pa", "98066.5 Pa"),
        ("n", "n 60 rpm", "Hz", "Cycles and radians"),
        ("f", "f 1 Hz", "rad/s", "Cycles and radians"),
        ("f", "f 1 Hz", "rpm", "Cycles and radians"),
        ("1/t", "t 1 s", "rpm", "Cycles and radians"),
        ("sin(θ*pi/180)", "θ 30 deg", "", "must not convert degrees"),
        ("atan(x)*180/pi", "x 1 -", "°", "must not convert degrees"),
        ("a - b", "a 30 deg; b 5 arcmin", "", "number of radians"),
        ("a + b", "a 1 m; b 1 kg", "m", "differ in kind"),
        ("atan2(a, b)", "a 1 m; b 1 kg", "rad", "differ in kind"),
        ("a*a", "a 1 m", "m", "gives m²"),
        ("(a - b)/b*100", "a 101 kPa; b 100 kPa", "%", "result is converted to %"),
        ("1e6*(a/b - 1)", "a 101 kPa; b 100 kPa", "ppm", "result is converted to ppm"),
        ("F/A/1000 + q", "F 1 N; A 1 m²; q 1 kPa", "kPa", "result is converted to kPa"),
        ("F/A/6895", "F 1 N; A 1 m²", "psi", "result is converted to psi"),
        ("p*14.5", "p 1 bar", "psi", "result is converted to psi"),
        ("(0.34848*p - 0.009*h*exp(0.061*t))/(273.15 + t)", "p 1000 -; h 45 %RH; t 20 -", "", "the fraction 0.45"),
        ("(0.34848*p - 0.009*h*exp(0.061*t))/(273.15 + t)", "p 1000 hPa; h 45 %RH; t 20 °C", "", "units blank"),
        ("p*(1 + e/100)", "p 1 bar; e 1 %", "bar", "e is converted from %"),
        ("1 + α*1e-6*(t - 20)", "α 9 ppm/K; t 21 °C", "", "α is converted from ppm/K"),
        ("F/(A*10^-6)", "F 1 N; A 1 mm²", "Pa", "A is converted from mm²"),
        ("pi*d^2/4/1e6", "d 2 mm", "m²", "d is converted from mm"),
        ("(a + b)*0.4536", "a 1 lb; b 2 lb", "kg", "a is converted from lb"),
        ("m + c/1000", "m 1 g; c 2 mg", "g", "converted"),
        ("p/(R*(t + 273.15))", "p 1 bar; R 287 J/(kg K); t 294 K", "kg/m³", "absolute already"),
        ("273 + t", "t 294 K", "K", "absolute already"),
        ("p + p_atm", "p 3 bara; p_atm 1013 hPa", "bara", "absolute already"),
        ("p + 101325", "p 30 psia", "psia", "absolute already"),
    ],
)
def test_warns(text, rows, unit, words):
    assert words in str(shown(text, rows, unit))


@given(st.floats(5, 45), st.floats(5, 45), *[st.sampled_from(["°C", "°F", "K"])] * 3)
def test_a_difference_and_a_mean_are_right_or_warn(a, b, first, second, result):
    on = {"°C": lambda t: t, "°F": lambda t: 1.8 * t + 32, "K": lambda t: t + 273.15}
    rows = f"a {on[first](a)} {first}; b {on[second](b)} {second}"
    for text, right in (("a - b", on[result](a) - on[result](b)), ("(a + b)/2", on[result]((a + b) / 2))):
        found = shown(text, rows, result)
        assert isinstance(found, str) if (first == "K") != (second == "K") else found == approx(right, abs=1e-9)


def test_marks_and_notes_survive_a_file(tmp_path):
    path = tmp_path / "inputs.csv"
    path.write_text("name,value,u,unit\na,30,1,psig\nb,40,1,psia\nx,90,1,Δ°F\nh,1,1,inH2O\n", encoding="utf-8")
    with pytest.warns(UserWarning, match="249.0889 Pa"):
        rows = tables.read(path, "inputs")
    assert "mixes gauge and absolute" in tables.result_unit(gum.Equation("a - b"), rows, "psi")[1][0]
    scale, warnings = tables.result_unit(gum.Equation("x"), rows, "°F")
    assert (scale.from_si(rows["value"][2]), warnings) == (approx(90), [])


def test_a_share_of_a_value_in_fahrenheit():
    row = {"name": ["t"], "value": [90], "u": [1], "unit": ["°F"], "basis": ["% of value"]}
    assert tables.to_inputs(row)["t"].u == approx(0.9 / 1.8)


def test_an_idle_row_is_not_looked_at_and_a_bad_unit_is_named():
    assert tables.result_unit(gum.Equation("a"), table("a 1 m; b 1 nonsense"), "mm")[1] == []
    with pytest.raises(InputError, match="unit of the result"):
        tables.result_unit(gum.Equation("a"), table("a 1 m"), "nonsense")
