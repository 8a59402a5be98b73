import re
from dataclasses import asdict
from pathlib import Path

import pytest

from pgnb import InputError, _lessons
from pgnb_widgets import Exercise, Lesson, PressureCalculator
from pgnb_widgets._course import markup
from pgnb_widgets._course.progress import Attempt
from tests.course import by_hand


def send(task, do, **content):
    task.card._message(None, {"do": do, **content}, [])


def page(task):
    return "".join(task.card.regions.values()).replace("\xa0", " ")


def doubling():
    def make(x):
        slips = {"You added.": x + 2}
        return Exercise(f"Twice {x} m?", name="Twice", answer=2 * x, unit="m", hint="", solution="So {}", slips=slips)

    return Exercise.varied(make, x=(3, 4))


def test_the_solution_is_not_on_the_page_until_after_a_try():
    exercise = doubling()
    for text in ("", "no idea", "6"):
        send(exercise, "check", text=text)
        send(exercise, "solution")
        assert "So 6.00 m" not in page(exercise)
    send(exercise, "check", text="5 m")
    send(exercise, "check", text="5 m")
    assert "So 6.00 m" not in page(exercise)
    send(exercise, "solution")
    assert "So 6.00 m" in page(exercise)
    assert exercise.check("6 m")
    assert exercise.attempt == Attempt("exercise", True, True, 2, 0, "6 m", {"You added.": 1})


def test_another_like_this_has_new_numbers_and_is_kept():
    exercise = doubling()
    send(exercise, "hello")
    exercise.check("6 m")
    send(exercise, "another")
    send(exercise, "solution")
    assert ("Twice 4 m?" in page(exercise), "So 8" in page(exercise), exercise.feedback) == (True, False, "")
    assert not exercise.check("6 m")
    again = doubling()
    send(again, "hello", attempt=exercise.card.attempt)
    assert ("Twice 4 m?" in page(again), again.feedback, again.attempt.done) == (True, "Not yet. You added.", True)


@pytest.mark.parametrize("kept", ["text", {"kind": "exercise", "tries": -1}, asdict(Attempt("question", done=True))])
def test_what_the_browser_kept_may_be_damaged_or_of_another_task(kept):
    exercise = doubling()
    send(exercise, "hello", attempt=kept)
    assert (exercise.attempt, exercise.check("6 m")) == (Attempt("exercise"), True)


def test_typed_text_stays_text():
    exercise = doubling()
    exercise.check('"><img src=x>')
    assert "<img" not in page(exercise)


def test_a_prediction_is_recorded_before_anything_shows_and_then_stands():
    lesson = Lesson("mine")
    panel = lesson.panel(PressureCalculator, "temperature")
    task = lesson.predict("P", "Which?", ["up", "down"], right="down", then="Warm it.", outcome="Grows.", panel=panel)
    send(task, "choose", text=None)
    assert (task.children, panel.children, "Warm it" in page(task)) == ((task.card,), (), False)
    send(task, "choose", text="0")
    send(task, "choose", text="1")
    assert task.attempt == Attempt("prediction", done=True, tries=1, answer="up", slips={"up": 1})
    assert task.children[1] is panel
    assert "Not as you predicted" in task.children[2].value
    assert task.card.place == ["mine", "P"]


def test_a_question_explains_each_choice():
    question = Lesson("mine").ask("Q", "Which?", {"this": "Because.", "that": "Too small."})
    assert "Too small" not in page(question)
    assert (question.choose("that"), question.feedback) == (False, "Not this one. Too small.")
    assert (question.choose("this"), question.feedback) == (True, "Right. Because.")
    with pytest.raises(InputError, match="needs its explanation"):
        Lesson("mine").ask("Q", "Which?", {"this": "Because.", "that": ""})


def test_a_code_task_waits_for_a_number():
    task = Lesson("mine").code("C", "Find it.", answer=2.0, hint="", solution="result = 2")
    task.check(...)
    assert task.feedback == ""
    task.check([2.0])
    assert ("one number" in task.feedback, task.attempt.tries) == (True, 0)


def test_a_panel_in_part_follows_its_control_and_starts_again():
    excerpt = Lesson("mine").panel(PressureCalculator, "temperature", plot=1, answer="value", conventional=False)
    excerpt.build()
    before = excerpt._answer.value
    assert ("±" in before, len(excerpt._column.children)) == (False, 2)
    excerpt._column.children[0].children[0].value = "23.5"
    assert "−16." in excerpt._answer.value  # 2 K at 8.22 ppm/K
    excerpt._column.children[0].children[0].value = "warm"
    assert "not a number" in excerpt._banner.value
    excerpt._again.click()
    assert (excerpt._answer.value, excerpt._banner.value) == (before, "")


def test_a_step_is_bracketed_as_it_is_meant():
    inputs = {"a": "−2 m, one", "b": "3 m, another", "c": "50 %, a share"}
    step = Lesson("mine").step("y = -(a - (b - a))*c^2 + abs(a)*a^2/b^2", 1.75 + 8 / 9, "mm", 5, **inputs)
    assert by_hand.redo_step(step.html) == (pytest.approx(2638.889), 2638.9, pytest.approx(0.1))


@pytest.mark.parametrize(
    ("formula", "inputs", "message"),
    [
        ("p = F/A", {"F": "1 N, force"}, "does not state A"),
        ("p = F", {"F": "1 N, force", "A": "1 m², area"}, "does not use A"),
        ("p = F", {"F": "1 N"}, "what it is"),
        ("p = open(F)", {"F": "1 N, force"}, "cannot show"),
        ("p = F F", {}, "not a formula"),
    ],
)
def test_a_step_must_state_every_input(formula, inputs, message):
    with pytest.raises(InputError, match=message):
        Lesson("mine").step(formula, 1.0, "Pa", **inputs)


def test_previous_and_next_run_through_every_lesson():
    keys = [entry.key for entry in _lessons.outline()]
    assert sorted(keys) == sorted(path.stem for path in _lessons.folder().glob("[0-9]*.ipynb"))
    for index, key in enumerate(keys):
        links = re.findall(r'href="(\w+)\.ipynb"', Lesson(key).end().html)
        assert links == ["workbench", *keys[max(index - 1, 0) : index], *keys[index + 1 : index + 2]]


def test_the_course_uses_every_term_of_the_glossary():
    text = " ".join(path.read_text(encoding="utf-8") for path in _lessons.folder().glob("[0-9]*.ipynb")).lower()
    assert [term for term in markup.glossary() if not re.search(term.lower(), text)] == []


def test_the_instructors_guide_has_examples_that_run():
    guide = (Path(__file__).parents[2] / "docs" / "course.md").read_text(encoding="utf-8")
    names = {}
    for example in re.findall(r"```python\n(.*?)```", guide, re.S):
        exec(example, names)
    assert names["exercise"].check("2104 Pa")
