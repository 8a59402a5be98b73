"""HTML for what a panel shows. Every text is escaped."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

import jinja2
from markupsafe import Markup, escape

from pgnb_widgets._model.content import RAMP, Bars, Item, Outcome, Plot, Sheet, fixed, number, show
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.numbers import Number

# A symbol of one or two letters and a short subscript. A file name such as fall_rates.csv is neither.
SUBSCRIPT = re.compile(r"\b([^\W_]{1,2})_([^\W_²³⁴]{1,4})(?![^\W²³⁴]|\.\w)")
_BRACKETED = re.compile(r"\d\([\d.]+\)")


@cache
def static(name: str) -> str:
    return (files("pgnb_widgets._export") / "static" / name).read_text(encoding="utf-8")


@lru_cache(maxsize=1024)
def subscripts(text: str) -> Markup:
    """Escaped text in which an underscore starts a subscript."""
    return Markup(SUBSCRIPT.sub(r"\1<sub>\2</sub>", str(escape(text))))


@cache
def environment() -> jinja2.Environment:
    made = jinja2.Environment(
        loader=jinja2.FunctionLoader(static), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    made.filters["sub"] = subscripts
    return made


@cache
def _macros() -> Any:
    return environment().get_template("parts.html").module


def part(name: str, *arguments: Any) -> Markup:
    """One of the macros of parts.html."""
    return Markup(getattr(_macros(), name)(*arguments))


def style() -> str:
    return f"<style>{static('panel.css')}{static('drawing.css')}</style>"


def caption(plot: Plot) -> str:
    keys = {item.label: item for item in plot.series if item.label}
    ramp = plot.map and (fixed(plot.map.z.min(), 2), fixed(plot.map.z.max(), 2), plot.map.label, ", ".join(RAMP))
    return part("caption", plot.title, list(keys.values())[:12], ramp)


def items(shown: Iterable[Item]) -> Markup:
    """Everything but plots and embedded widgets."""
    parts = []
    for item in shown:
        if isinstance(item, Sheet):
            parts.append(part("sheet", item))
        elif isinstance(item, Bars):
            ends = [0.0, *(end for row in item.rows for end in row[1:3])]
            low, span = min(ends), max(ends) - min(ends) or 1.0
            bars = [
                (label, 100 * (min(a, b) - low) / span, 100 * abs(b - a) / span, b < a, text)
                for label, a, b, text in item.rows
            ]
            parts.append(part("bars", item.title, bars))
        elif isinstance(item, str):
            parts.append(part("remark", item))
    return Markup("").join(parts)


def difference(now: Outcome, then: Outcome) -> str:
    if (now.name, now.unit) != (then.name, then.unit):
        return f"The baseline is {then.statement()}"
    change, wider = now.budget.value - then.budget.value, now.budget.expanded - then.budget.expanded
    change, wider = (x if abs(x) > 1e-13 * abs(then.budget.value) else 0.0 for x in (change, wider))
    text = f"From the baseline: {number(now.size(change), sign=True)} {now.unit}"
    if change and then.budget.value:
        share = change / abs(then.budget.value)
        text += f" ({'+' * (share > 0)}{show(share, 'ppm' if abs(share) < 1e-2 and 'ppm' not in now.unit else '%', 3)})"
    return f"{text}; U {number(now.size(wider), 2, sign=True)} {now.unit}" if wider else text


def brackets(*texts: str) -> str:
    """The key to a card that has both ways of writing an uncertainty."""
    return "± is the expanded U; digits in brackets are the standard u." * any(map(_BRACKETED.search, texts))


def answer(document: Document[Any]) -> Markup:
    case, baseline = document.current(), document.baseline
    outcome = case.headline.outcome
    change = difference(outcome, baseline.headline.outcome) if baseline else ""
    lines = (outcome.statement(), outcome.coverage(), case.headline.figures)
    key = brackets(document.paper, *(text for _, text in case.headline.figures))
    return part("answer", *lines, change, document.paper, case.simulated, case.headline, key)


def stated(document: Document[Any], name: str) -> str:
    """An input's value with its unit."""
    item = document.fields[name]
    unit = item.unit_in(document.now) if isinstance(item, Number) else ""
    return f"{item.text(document.value(name), document.now)} {unit}".strip()
