import json
import re
from pathlib import Path

import pytest

from pgnb_widgets import Exercise

LESSONS = Path(__file__).parents[2] / "notebooks"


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


def test_every_lessons_pressure_or_temperature_states_its_kind():
    cells = [cell for path in LESSONS.glob("*.ipynb") for cell in json.loads(path.read_text("utf-8"))["cells"]]
    sources = ["".join(cell["source"]) for cell in cells]
    asked = [text for text in sources if "Exercise(" in text and re.search(r'unit="(\w?Pa|m?bar|psi|m?K|°C)"', text)]
    assert asked
    assert [text for text in asked if "kind=" not in text] == []
