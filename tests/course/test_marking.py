import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pgnb import InputError
from pgnb_widgets._course.marking import Key

PRESSURE = Key(1996.844, "kPa", 1e-5, "gauge", {"No buoyancy.": 1997.143})
quick = settings(max_examples=200, deadline=None, derandomize=True)


@pytest.mark.parametrize(
    ("key", "right", "wrong"),
    [
        (
            PRESSURE,
            "p = 1996.84 kPa|p≈1996.84kPa|~1.99684 MPa|about 19,9684 bar.|1,996.84 kPa|1 996 844 Pa|1,996,844 Pa"
            "|(1996.84 ± 0.05) kPa|1996.84 kPa +/- 50 Pa|1996.84(5) kPa|p_gauge: 1996.84 kPa (k = 2)|1996.84 kPa(g)",
            "1996.84|1996.84 Pa|-1996.84 kPa|0.05 ± 1996.84 kPa|1996.84 kPa abs|p =|1996.84 kPa = 5 kPa",
        ),
        (
            Key(0.1732, "K", 0.03, "uncertainty"),
            "0.173 °C|+/-0.17 K|+-0.17 K|± 173 mK|u = ±0,17 K|u(t) ≈ 0.17 K, k = 1|(20.00 ± 0.17) °C",
            "-272.977 °C|0.17 ± 0.3 K",
        ),
        (Key(1.2, ""), "En = 1.2|Eₙ = 1,2|E_n≈1.20|1,200", "1.2 Pa|12"),
        (Key(2104.06, "Pa", 5e-4, "gauge"), "2,104 Pa|2,104 kPa|Δp = +2104 Pa", "2.104 Pa|2,104 MPa|21,04 Pa"),
        (Key(12.82, "mPa", kind="uncertainty", of="400 Pa"), "32 ppm|0.0032 %|0.0128 Pa", "12.82 ppm|32 mPa|32"),
        (Key(20, "ppm", kind="uncertainty", of="2 MPa"), "40 Pa|0.4 mbar|2e-5|0.002 %", "20 Pa|40 kg|40 ppm"),
        (Key(147.3, "mg", of="500 g"), "295 ppm|0.147 g", "147.3 ppm"),
        (Key(20, "ppm"), "20 ppm", "40 Pa|0.002 % of span"),
        (Key(120, "MPa", kind="gauge"), "above 120 MPa|> 120 MPa|p ≥ 1200 bar", "below 120 MPa|120 MPa (absolute)"),
        (Key(0.079, "Pa"), "0,079 Pa high|it reads 79 mPa too high|high by 0.079 Pa", "0.079 Pa low"),
        (Key(-0.054, "bar"), "0.054 bar low|−0.054 bar low|reads low by about 54 mbar", "0.054 bar high|0.054 bar"),
        (Key(24.4, ""), "24.4 (slip)|δ = 24.4, slip regime|24.4 (in the slip regime)", "24.4 (Pa)|24.4, or 30"),
        (Key(1.2, ""), "1.2, so they disagree|En = 1.2 which is > 1", "-1.2|1, so 1.2"),
        (
            Key(0.42, "bar", of="50 bar", span="100 bar"),
            "0.42 % of span|0.42 %FS|0.84 % of reading|0.84 %",
            "0.84 % of span|0.42 % of the reading",
        ),
        (Key(0.17, "bar", of="40 bar", span="40 bar"), "0.425 % of span|up to 0.17 bar", "0.425 % of reading"),
        (Key(15.4, "ppm"), "0.0015 %|15 ppm", "0.002 %|16 ppm|15.0 ppm"),
        (Key(15.4, "ppm", 0.01), "15.4 ppm", "15 ppm"),
        (Key(-0.054, "bar", kind="difference"), "−54 mbar|-0,054 bar|Δp = – 0.054 bar", "±0.054 bar"),
    ],
)
def test_answers_as_people_write_them(key, right, wrong):
    assert [text for text in right.split("|") if not key.mark(text).right] == []
    assert [text for text in wrong.split("|") if key.mark(text).right] == []


@pytest.mark.parametrize(
    ("text", "feedback", "tried"),
    [
        ("1997 kPa", "more digits", True),
        ("1,997 kPa", "more digits", True),
        ("2.0 MPa", "more digits", True),
        ("19.97 bar", "more digits", True),
        ("1998 kPa", "too high", True),
        ("1997.00 kPa", "too high", True),
        ("1996.88 kPa", "too high", True),
        ("1997,14 kPa", "No buoyancy", True),
        ("1996.84 Pa", "factor of 1000", True),
        ("1996.84", "Add the unit", False),
        ("no idea", "not a number", False),
        ("", "A number is needed", False),
    ],
)
def test_feedback_names_the_cause(text, feedback, tried):
    mark = PRESSURE.mark(text)
    assert (feedback in mark.feedback, mark.tried, mark.right) == (True, tried, False)


@quick
@given(
    st.floats(1e-3, 1e5),
    st.sampled_from(["", "p = ", "p≈", "~", "about ", "Δp_1 ≈ "]),
    st.sampled_from([("kPa", 1), ("Pa", 1e3), ("bar", 1e-2), ("psi", 0.145037738)]),
    st.sampled_from(["{:.6g}", "{:.5e}", "{:,.8f}"]),
    st.sampled_from(["", ".", " (k = 2)", " ± 1 Pa"]),
    st.booleans(),
)
def test_the_way_of_writing_never_changes_the_mark(answer, symbol, unit, form, ending, european):
    def written(value):
        digits = form.format(value * unit[1])
        return f"{symbol}{digits.translate(str.maketrans('.,', ',.')) if european else digits} {unit[0]}{ending}"

    key = Key(answer, "kPa", 1e-3, "gauge")
    assert key.mark(written(answer)).right
    assert not key.mark(written(answer * 1.01)).right


@quick
@given(st.text() | st.text("0123456789 .,±+-/=()eEkPapm%°CK×^", max_size=14))
def test_any_text_gets_a_reply(text):
    for key in (PRESSURE, Key(20, "ppm", of="2 MPa"), Key(20, "°C")):
        assert key.mark(text).feedback


@pytest.mark.parametrize("bad", [{"of": "0 Pa"}, {"of": "much"}, {"kind": "share"}, {"tolerance": 0}])
def test_a_key_that_cannot_work_is_refused(bad):
    with pytest.raises(InputError):
        Key(1, "Pa", **bad)
