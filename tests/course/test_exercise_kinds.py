import pytest

from pgnb_widgets import Exercise


@pytest.mark.parametrize(
    ("answer", "unit", "kind", "right", "wrong"),
    [
        (0.173, "K", None, "0.173 °C|0.311 °F|173 mK|± 0.173 K", "-272.977 °C"),
        (173, "mK", None, "0.173 °C", "-272.977 °C"),
        (293.15, "K", None, "20 °C|68 °F", "293.15 °C"),
        (20, "°C", None, "293.15 K|68 °F", "20 K|20 Δ°C"),
        (4.2, "K", "level", "-268.95 °C", "4.2 °C"),
        (0.173, "°C", "difference", "0.173 K|0.311 °F", "273.323 K"),
        (200, "kPa", "gauge", "2 barg|2 bar", "2 bara|200 kPa abs"),
        (2, "bara", None, "200 kPa|200 kPa(a)", "2 barg"),
        (1.2, "", None, "1.2|120 %", "1.2 rad"),
    ],
)
def test_an_answer_is_of_the_right_kind(answer, unit, kind, right, wrong):
    exercise = Exercise("?", answer=answer, unit=unit, kind=kind, hint="", solution="")
    assert all(map(exercise.check, right.split("|")))
    assert not any(map(exercise.check, wrong.split("|")))
