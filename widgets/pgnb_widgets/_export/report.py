"""A document's report and plots. `checked` is a finished Monte Carlo check of the present inputs."""

import base64
import io
import itertools
import re
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from markupsafe import Markup

from pgnb import InputError, __version__, stored
from pgnb_widgets._export import drawing, printing, render
from pgnb_widgets._export.contents import NOT_A_CERTIFICATE, Contents, Data, notes, sources, views
from pgnb_widgets._model.content import Bars, Item, Plot, Sheet, number
from pgnb_widgets._model.document import Document

MOST_DATA_ROWS, MOST_ROWS = 200, 5000
Block = tuple[str, Any]
"""The name of one of the template's macros, and what it takes."""


def _drawn(item: Plot | Bars, kind: str, simulated: bool, width: int = drawing.SINGLE) -> bytes:
    return drawing.draw(item, kind, " (simulated data)" * (simulated and "simulated" not in item.title), width)


def plots(document: Document[Any], kind: str, checked: Sequence[Item] = ()) -> bytes:
    """Every plot of every tab, in a zip file."""
    case = document.current()
    items = [item for view in (*views(case).values(), checked) for item in view]
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for place, item in enumerate((item for item in items if isinstance(item, Plot | Bars)), 1):
            name = "-".join(re.findall("[a-z0-9]+", drawing.heading(item).lower()))[:50]
            archive.writestr(f"{place:02}-{name}.{kind}", _drawn(item, kind, case.simulated))
    return file.getvalue()


def _cut(listed: int, size: int) -> str:
    return f"Only the first {listed} of {size} rows are listed. “Results as xlsx” has them all." * (size > listed)


def _blocks(items: Sequence[Item], simulated: bool) -> list[Block]:
    """Pictures that follow each other stand two abreast."""
    blocks: list[Block] = []
    for pictured, group in itertools.groupby(items, lambda item: isinstance(item, Plot | Bars)):
        run: list[Any] = list(group)
        if pictured:
            for pair in (run[start : start + 2] for start in range(0, len(run), 2)):
                files = (
                    _drawn(one, "svg", simulated, drawing.FULL if len(pair) == 1 else drawing.HALF) for one in pair
                )
                images = [base64.b64encode(file).decode() for file in files]
                blocks.append(("pictures", list(zip(map(drawing.heading, pair), images, strict=True))))
            continue
        for item in run:
            if isinstance(item, Sheet):
                whole = printing.fitted(replace(item, rows=item.rows[:MOST_ROWS]), (), _cut(MOST_ROWS, len(item.rows)))
                blocks += [("table", part) for part in whole]
            elif isinstance(item, str):
                blocks.append(("remark", item))
    return blocks


def _figure(value: Any, digits: int = 12) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return number(value, digits) if isinstance(value, float) else str(value)


def _table(data: Data) -> list[Block]:
    """Its rows are numbered as on the screen, and in the warnings."""
    assumed = np.where(np.isin(data.places, data.assumed), "yes", "")
    whole = {"row": data.places + 1, **data.columns, "assumed": assumed}
    if np.all(whole.get("used", False)):
        del whole["used"]
    columns = {name: [_figure(cell, 10) for cell in cells[:MOST_DATA_ROWS].tolist()] for name, cells in whole.items()}
    kept = {name: printing.aligned(cells) for name, cells in columns.items() if any(cells)}
    sheet = Sheet(f"{data.title} ({data.origin})", list(kept), list(zip(*kept.values(), strict=True)))
    marked, note = np.flatnonzero(assumed == "yes").tolist(), _cut(MOST_DATA_ROWS, len(data.places))
    return [("table", part) for part in printing.fitted(sheet if marked else printing.folded(sheet), marked, note)]


def _css_text(text: str) -> Markup:
    """For a string in a style sheet, which HTML's escapes do not reach."""
    short = text if len(text) <= 70 else text[:69] + "…"
    return Markup("".join(c if c.isalnum() or c == " " else f"\\{ord(c):06x} " for c in " ".join(short.split())))


def _not_in(items: Sequence[Item], tabs: Sequence[Sequence[Item]]) -> list[Item]:
    def name(item: Item) -> object:
        return type(item), getattr(item, "title", item)

    shown = {name(item) for tab in tabs for item in tab}
    return [item for item in items if name(item) not in shown]


def report(document: Document[Any], checked: Sequence[Item] = ()) -> str:
    contents = Contents(document)
    case = contents.case

    def blocks(items: Sequence[Item]) -> list[Block]:
        return _blocks(items, case.simulated)

    teaching: list[tuple[str, list[Block]]] = []
    if contents.teaching:
        try:
            teaching = [("Equations", [("equations", case.equations())])]
        except InputError as error:  # they show an input that the result can do without
            teaching = [("Equations", blocks([str(error)]))]
        teaching += [(name, blocks(items)) for name, items in contents.tabs.items()]
        teaching += [("Notes", [("notes", (notes(case), sources(case)))])]
    sections = [
        ("Details of the result", blocks(_not_in(contents.reported, list(contents.tabs.values())))),
        ("Inputs and conditions", [("inputs", contents.entries)] * bool(contents.entries)),
        ("Budget of uncertainty", blocks(case.budget_items())),
        ("Monte Carlo check", blocks(checked)),
        *teaching,
        ("Data", [block for data in contents.data for block in _table(data)]),
    ]
    signed = case.own or not contents.teaching
    title = "Measurement report" if case.own else "Report based on an example"
    subject = case.subject.strip()
    baseline = contents.teaching and document.baseline
    page = render.environment().get_template("report.html")
    text = page.render(
        contents=contents,
        case=case,
        document=document,
        title=title,
        signed=signed,
        difference=baseline and render.difference(case.headline.outcome, baseline.headline.outcome),
        running=_css_text(stored.plain(f"{title}: {subject or document.title}")),
        sections=[section for section in sections if section[1]],
        bracketed=any(re.search(r"\d\([\d.]+\)", text) for _, text in case.headline.figures),
        figure=_figure,
        style=Markup(render.static("report.css")),
        disclaimer=NOT_A_CERTIFICATE,
        version=__version__,
    )
    return stored.plain(text)
