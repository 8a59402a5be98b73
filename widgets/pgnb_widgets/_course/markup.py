"""The course's HTML and styles. Every text is escaped."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from markupsafe import Markup

from pgnb_widgets._export import render


@cache
def static(name: str) -> str:
    return (files("pgnb_widgets._course") / "static" / name).read_text(encoding="utf-8")


def _tied(text: str) -> str:
    """No line ends between a number and its unit."""
    return re.sub(r"(?<=\d) (?=(?:[a-zA-Zµ°]{1,4}|%)(?![a-z]))", "\u00a0", text)


@cache
def _macros() -> Any:
    return render.environment().from_string(static("course.html"), {"tied": _tied}).module


def part(name: str, *arguments: Any) -> Markup:
    """One of the macros of course.html."""
    return Markup(getattr(_macros(), name)(*arguments)).strip()


def glossary() -> dict[str, str]:
    """Each term's meaning. A key lists the term's spellings, with | between them."""
    return tomllib.loads(static("glossary.toml"))


class Html:
    """An output that needs no widget. `name` is all that a notebook stores of it."""

    def __init__(self, name: str, html: str) -> None:
        self.name, self.html = name, str(html)

    def __repr__(self) -> str:
        return self.name

    def _repr_html_(self) -> str:
        return self.html
