import pytest

from pgnb_widgets._course.card import Task


@pytest.fixture(autouse=True)
def no_lesson(monkeypatch):
    """Tasks belong to the last lesson made, which must not outlast a test."""
    monkeypatch.setattr(Task, "lesson", "")
