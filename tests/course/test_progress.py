import csv
import io
import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pgnb import InputError, _lessons
from pgnb_widgets import ClassProgress
from pgnb_widgets._course import progress
from pgnb_widgets._course.classroom import Classroom
from pgnb_widgets._course.pages import CourseHome
from pgnb_widgets._course.progress import Attempt, Progress

FILE = (Path(__file__).parents[1] / "fixtures" / "progress" / "progress-v1.json").read_bytes()
LOAD = "01_from_mass_to_pressure", "The pressure of a load"
PISTON = "You left out the piston's own mass."
quick = settings(max_examples=150, deadline=None, derandomize=True)
words = st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=20)
counts = st.integers(0, 1000)
attempts = st.builds(
    Attempt,
    st.sampled_from(progress.KINDS),
    st.booleans(),
    st.booleans(),
    counts,
    counts,
    words,
    st.dictionaries(words, counts, max_size=2),
)


def changed(**changes):
    return json.dumps(json.loads(FILE) | changes).encode()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_version_1_opens_and_its_tasks_are_still_in_the_course(encoding):
    loaded = progress.load(FILE.decode().replace("\n", "\r\n").encode(encoding))
    assert loaded.learner == "Learner Å"
    assert loaded.attempts[LOAD] == Attempt("exercise", True, True, 3, 0, "1996,84 kPa", {PISTON: 2})
    course = {(one.key, name): kind for one in _lessons.outline() for name, kind in one.tasks.items()}
    assert [course[place] for place in loaded.attempts] == ["exercise", "prediction", "question", "code"]


@quick
@given(st.builds(Progress, words, st.dictionaries(st.tuples(words, words), attempts, max_size=4)))
def test_a_file_holds_all_progress(before):
    assert progress.load(before.dump()) == before == before.merged(before)


@quick
@given(
    st.sampled_from(["lesson", "task", "kind", "done", "tries", "answer", "slips"]),
    st.recursive(
        st.none() | st.booleans() | st.integers() | st.floats() | st.text(),
        lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(), inner, max_size=2),
    ),
)
def test_any_damage_is_named_and_the_page_still_draws(key, value):
    page = ClassProgress()
    page.add("a.json", changed(tasks=[json.loads(FILE)["tasks"][0] | {key: value}]))
    assert len(page._room.files) + len(page._room.failures) == 1
    assert page.to_csv()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (FILE[:200], "damaged"),
        (b"", "damaged"),
        (b"[]", "not a progress file"),
        (changed(version=2), "a later pgnb"),
        (changed(version="1"), "version"),
        (changed(learner=5), "“learner” is not text"),
        (FILE.replace(b'"tries": 3', b'"tries": "3"'), "in task 1, “tries” is not a whole number"),
        (FILE + b" " * progress.MOST_BYTES, "limit of 2 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_says_why(data, message):
    with pytest.raises(InputError, match=message):
        progress.load(data)


def test_a_class_is_tallied_by_task():
    room = Classroom()
    stuck = Progress("B", {LOAD: Attempt("exercise", tries=9, slips={"Other.": 8, PISTON: 1})})
    own = Progress("", {("mine", "Extra"): Attempt("exercise", done=True, tries=1)})
    for name, data in (("a", FILE), ("a", FILE), ("bad", FILE[:99]), ("a", stuck.dump()), ("c", own.dump())):
        room.add(name, data)
    assert (list(room.learners()), list(room.failures)) == (["[c]", "B", "Learner Å"], ["bad"])
    tally = next(one for one in room.tallies()["From mass to pressure"] if one.name == LOAD[1])
    assert tally[2:] == (["Learner Å"], ["Learner Å"], ["B"], ["[c]"], [(PISTON, 2), ("Other.", 1)])
    assert room.tallies()["mine"][0].finished == ["[c]"]


def test_two_learners_of_one_name_stay_apart():
    room = Classroom()
    room.add("one.json", FILE)
    room.add("two.json", changed(tasks=[]))
    assert list(room.learners()) == ["Learner Å [one.json]", "Learner Å [two.json]"]


def test_names_stay_text():
    page, name = ClassProgress(), '=1+1<img src="x">'
    page.add("<b>a.json", changed(learner=name))
    page.add("<b>bad.json", b"<script>")
    html = "".join(page._card.regions.values())
    assert ("<img" in html, "<b>bad" in html, "&lt;b&gt;bad.json was not loaded" in html) == (False, False, True)
    rows = list(csv.reader(io.StringIO(page.to_csv().decode("utf-8-sig"))))
    row = ["'" + name, "From mass to pressure", LOAD[1], "exercise", "yes", "yes", "3", "1996,84 kPa", PISTON]
    assert row in rows


def test_loading_on_the_home_page_loses_nothing():
    home, further = CourseHome(), Attempt("question", done=True, tries=2, answer="90 mg")
    held = {"entries": [None, *Progress("", {("02_uncertainty", "Nine pieces"): further}).entries()]}
    home._act({"do": "file", "name": "a.json", **held}, [FILE[:50]])
    assert ("a.json was not loaded" in home.card.regions["reply"], len(home.progress.attempts)) == (True, 1)
    home._act({"do": "file", "name": "a.json", "learner": "B", **held}, [FILE])
    assert ("holds B&#39;s progress" in home.card.regions["reply"], len(home.progress.attempts)) == (True, 1)
    home._act({"do": "file", "name": "a.json", **held}, [FILE])
    assert (home.progress.attempts["02_uncertainty", "Nine pieces"], home.progress.is_done(LOAD)) == (further, True)
    assert "2 of 6 tasks done" in home.card.regions["tracks"]


def test_a_task_in_code_counts_against_no_one():
    tasks, page = json.loads(FILE)["tasks"], ClassProgress()
    page.add("app.json", changed(learner="In the app", tasks=[one for one in tasks if one["kind"] != "code"]))
    assert b'"code"' not in page.to_csv()
    page.add("lab.json", FILE)
    code = [one for tallies in page._room.tallies().values() for one in tallies if one.kind == "code"]
    assert [(one.finished + one.stuck, one.absent) for one in code] == [(["Learner Å"], [])]
