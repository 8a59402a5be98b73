"""Every lesson, run in this process: its arithmetic is redone from what it prints, and its tasks are all done."""

import ast
import contextlib
import json
import re
import warnings
from functools import cache
from typing import NamedTuple

import pytest

from pgnb import _lessons, bench
from pgnb_widgets import Exercise, VirtualBench
from pgnb_widgets._course import marking, markup
from pgnb_widgets._course.card import Task
from pgnb_widgets._course.choices import Prediction, Question
from pgnb_widgets._course.excerpt import Excerpt
from pgnb_widgets._course.exercise import CodeTask
from tests.course import by_hand

pytestmark = pytest.mark.parametrize("entry", _lessons.outline(), ids=lambda entry: entry.key)

# What a prediction asks the learner to change or click, and the figures that its outcome then quotes.
TRIED = {
    "A warmer piston": ([{"temperature": 296.65}], "16"),
    "Perfect masses": ([{"factor": 0}, {"chosen": "A0", "factor": 0}], "0.045 0.033"),
    "Too close to call": ([], "78"),
    "A line through PG28": ([{"degree": 1}], "2.0 3.1"),
    "What one point does": ([{"areas": 9}], "1.6 0.30 13.6 12.1"),
    "A re-entrant cylinder": ([{"design": "re-entrant"}, {"pressure": 200e6}], "2.26 151"),
    "A jacket": ([{"jacket_pressure": 40e6}], "165.5 39.5 0.556 0.215"),
    "Which way the area goes": ([{"control_pressure": 1e6}], "3"),
    "Another gas": ([{"gas": "He"}], "3"),
    "A perfect gap, in helium": ([{"gas": "He"}], "474 608 374 451 504"),
    "The largest term": ([{"pressure": 10}], "3.4"),
}
DIGITS = {"three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, None: 4}
BENCH = {
    "The unknown's area": ("cross_float", 3, "m²"),
    "The deviation": ("device", 266, "Pa"),
    "The gap on the bench": ("capacitance", 3, "m"),
    "The area on the bench": ("heydemann_welch", 3, "m²"),
}


class Run(NamedTuple):
    cells: list
    shown: list  # what each cell ends with, or None
    names: dict

    def all(self, kind):
        return [item for item in self.shown if isinstance(item, kind)]


@cache
def run(key):
    cells = json.loads((_lessons.folder() / f"{key}.ipynb").read_text(encoding="utf-8"))["cells"]
    names, shown = {}, []
    with contextlib.chdir(_lessons.folder()), warnings.catch_warnings():
        for cell in cells:
            if cell["cell_type"] != "code":
                shown.append(None)
                continue
            *first, last = ast.parse("".join(cell["source"])).body
            exec(compile(ast.Module(first, []), key, "exec"), names)
            shown.append(eval(compile(ast.Expression(last.value), key, "eval"), names))
    return Run(cells, shown, names)


def versions(exercise):
    """Each problem that "Another like this" gives."""
    for _ in range(exercise._count):
        yield exercise.problem
        with warnings.catch_warnings(action="ignore"):
            exercise.act("another", "")


def test_each_worked_step_follows_from_its_printed_numbers(entry):
    steps = [item for item in run(entry.key).all(markup.Html) if "pg-step" in item.html]
    assert steps
    for step in steps:
        found, printed, last_place = by_hand.redo_step(step.html)
        assert found == pytest.approx(printed, abs=1.001 * last_place), step


def test_each_solution_follows_from_its_printed_numbers(entry):
    exercises = run(entry.key).all(Exercise)
    assert exercises
    for exercise in exercises:
        questions = []
        for question, key, _, solution in versions(exercise):
            questions.append(question)
            assert key.mark(key.stated).right
            working, worked, _ = solution.partition(f" = {key.stated}")
            assert worked or exercise._count == 1, solution  # the others are read from a panel or the bench
            if worked:
                found = by_hand.redo_sum(working.rpartition(": ")[2], key.unit)
                assert found == pytest.approx(key.answer, rel=key.tolerance / 4), solution
            for advice, value in key.slips.items():
                assert key.mark(f"{value:.12g} {key.unit}").slip == advice, question
        assert len(set(questions)) == len(questions)


def test_no_term_can_be_left_out(entry):
    passed = []
    for exercise in run(entry.key).all(Exercise):
        for question, key, _, solution in versions(exercise):
            loose = key.tolerance >= marking.TWO_DIGITS
            asked = re.search(r"ive (\w+) digits|to 0\.1 g", question)
            assert asked or loose, question
            digits = [12, 3, 2] if loose else [12, DIGITS[asked[1]]]
            assert key.mark(f"{key.answer:.{digits[-1] - 1}e} {key.unit}").right, question
            working, worked, _ = solution.partition(f" = {key.stated}")
            wrong = list(by_hand.with_a_term_left_out(working.rpartition(": ")[2], key.unit)) if worked else []
            for lost, value in [*wrong, *key.slips.items()]:
                typed = [f"{value:.{count - 1}e} {key.unit}" for count in digits]
                passed += [(exercise.name, str(lost), text) for text in typed if key.mark(text).right and lost != 1]
    assert passed == []


def test_a_code_task_names_what_it_needs(entry):
    (task,) = run(entry.key).all(CodeTask)
    nodes = list(ast.walk(ast.parse(task.problem.solution)))
    needed = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    needed |= {node.func.id for node in nodes if isinstance(node, ast.Call) and isinstance(node.func, ast.Name)}
    assert {name for name in needed - {"sum"} if name not in task.problem.question} == set()
    assert "SI units" in task.regions()["question"]


def test_the_last_lesson_of_a_track_says_so(entry):
    assert ("its last lesson" in run(entry.key).shown[-1].html) == (entry.key[:2] in ("13", "07"))


def test_no_exercise_gives_its_answer_away(entry):
    lesson = run(entry.key)
    page = " ".join("".join(cell["source"]) for cell in lesson.cells if cell["cell_type"] == "markdown")
    page += " ".join(re.sub("<[^>]+>", "", item.html).replace("\xa0", " ") for item in lesson.all(markup.Html))
    for exercise in lesson.all(Exercise):
        for index, (question, key, hint, _) in enumerate(versions(exercise)):
            text = f"{question} {hint} {page * (not index)}"
            printed = set(re.findall(r"−?\d+(?:\.\d+)? (?:[a-zA-Zµ][\w/]*)" if key.unit else r"$^", text))
            units = ("Pa", "bar", "ppm", "ppm/MPa", "g", "m", "K", "m²", "min")
            given = [amount for amount in printed if amount.endswith(units) and key.mark(amount).right]
            assert given == [], question


def test_a_pressure_or_temperature_states_its_kind(entry):
    keys = [exercise.problem.key for exercise in run(entry.key).all(Exercise)]
    assert [key for key in keys if re.fullmatch(r"\w?Pa|m?bar|psi|m?K|°C", key.unit) and not key.kind] == []


def test_the_code_task_accepts_its_solution(entry):
    lesson = run(entry.key)
    (task,) = lesson.all(CodeTask)
    assert task.feedback == ""
    names = dict(lesson.names)
    with contextlib.chdir(_lessons.folder()):
        exec(task.problem.solution, names)
    task.check(names["result"] * 1.2)
    assert not task.attempt.done
    task.check(names["result"])
    assert task.feedback == "Right."


def test_predictions_open_a_panel_that_works(entry):
    for prediction in run(entry.key).all(Prediction):
        assert prediction.choose(prediction.right)
        assert "As you predicted" in prediction.children[-1].value
    for excerpt in [*run(entry.key).all(Excerpt), *(one.panel for one in run(entry.key).all(Prediction))]:
        if excerpt is not None:
            excerpt.build()
            assert "pg-error" not in excerpt._banner.value
            assert len(excerpt._column.children) == len(excerpt._names) + 1 or not excerpt._names, (
                "a control is not in use"
            )


def test_a_prediction_quotes_what_its_panel_shows(entry):
    for prediction in run(entry.key).all(Prediction):
        if prediction.name not in TRIED:
            continue
        changes, quoted = TRIED[prediction.name]
        panel, seen = prediction.panel, ""
        panel.build()
        for change in ({}, *changes):
            for name, value in change.items():
                panel._clicked(name, value)
            seen += panel._answer.value + panel._text.value + panel._banner.value
        shown = [float(found) for found in re.findall(r"\d+(?:\.\d+)?", re.sub("<[^>]+>", " ", seen))]
        for figure in quoted.split():
            assert figure in prediction.right + prediction._outcome
            assert any(abs(one - float(figure)) <= 0.51 * by_hand.last_place(figure) for one in shown), figure


def test_a_careful_operator_passes_the_exercises_on_the_bench(entry):
    for exercise in run(entry.key).all(Exercise):
        if exercise.name in BENCH:
            task, seed, unit = BENCH[exercise.name]
            assert exercise.problem.key.mark(f"{bench.rehearse(task, seed=seed).value:.9g} {unit}").right
            assert (task, seed) in [(page.bench.task, page.bench.seed) for page in run(entry.key).all(VirtualBench)]


def test_the_shape_of_a_lesson(entry):
    lesson = run(entry.key)
    kinds = [cell["cell_type"] for cell in lesson.cells]
    assert (lesson.names["lesson"].name, kinds[:3]) == (entry.key, ["code", "markdown", "code"])
    assert isinstance(lesson.shown[2], Excerpt | VirtualBench)
    assert repr(lesson.shown[-1]) == "The end of the lesson"
    assert lesson.all(Question)
    assert lesson.all(Prediction)
    assert [(task.name, task.kind) for task in lesson.all(Task)] == list(entry.tasks.items())
    for cell, shown in zip(lesson.cells, lesson.shown, strict=True):
        assert cell["metadata"].get("jupyter", {}).get("source_hidden", False) == isinstance(shown, Task)
    outputs = json.dumps([cell.get("outputs") for cell in lesson.cells])
    assert len(outputs) < 8000
    assert not re.search(r"/\w+/\w+/|stderr|stdout", outputs)
