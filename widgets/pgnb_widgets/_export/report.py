"""A document's report and plots. `checked` is a finished Monte Carlo check of the present inputs."""

import base64
import datetime
import io
import re
import zipfile
from collections.abc import Sequence
from typing import Any

from markupsafe import Markup

from pgnb import __version__
from pgnb.tables import LAYOUTS
from pgnb_widgets._export import render
from pgnb_widgets._export.contents import input_rows, notes, sources, tables_in_use, views
from pgnb_widgets._export.drawing import draw
from pgnb_widgets._model.content import Bars, Item, Plot, Sheet
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.rows import cell_text

MOST_REPORTED_ROWS = 200


def _drawn(document: Document[Any], item: Plot | Bars, kind: str) -> bytes:
    return draw(item, kind, " (simulated data)" * (document.current().simulated and "simulated" not in item.title))


def plots(document: Document[Any], kind: str, checked: Sequence[Item] = ()) -> bytes:
    """Every plot of every tab, in a zip file."""
    items = [item for view in (*views(document.current()).values(), checked) for item in view]
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for place, item in enumerate((item for item in items if isinstance(item, Plot | Bars)), 1):
            name = "-".join(re.findall("[a-z0-9]+", item.title.lower()))[:50]
            archive.writestr(f"{place:02}-{name}.{kind}", _drawn(document, item, kind))
    return file.getvalue()


def report(document: Document[Any], checked: Sequence[Item] = ()) -> str:
    case = document.current()

    def pictured(items: Sequence[Item]) -> Markup:
        image = Markup('<img alt="{}" src="data:image/svg+xml;base64,{}">')
        pictures = [
            image.format(p.title, base64.b64encode(_drawn(document, p, "svg")).decode())
            for p in items
            if isinstance(p, Plot)
        ]
        return Markup("").join(pictures) + render.items(items)

    inputs = [
        Sheet(
            "",
            ("input", "value", "unit", "origin"),
            [(a, f"{b:.12g}" if isinstance(b, float) else b, *rest) for a, b, *rest in input_rows(document)],
        )
    ]
    data = []
    for name, rows in tables_in_use(document).items():
        if rows.size:
            columns = [column for column in LAYOUTS[rows.layout] if column.name in rows]
            cells = [
                [cell_text(c, rows[c.name][i]) for c in columns] for i in range(min(rows.size, MOST_REPORTED_ROWS))
            ]
            cut = f"; the first {MOST_REPORTED_ROWS} are listed" * (rows.size > MOST_REPORTED_ROWS)
            data.append(
                Sheet(
                    f"{document.fields[name].label} ({document.fields[name].text(rows, case)}{cut})",
                    [c.heading for c in columns],
                    cells,
                )
            )
    sections = [
        ("Result", render.answer(document) + render.part("banner", [], document.warnings)),
        ("Inputs", render.items(inputs)),
        ("Equations", render.part("equations", case.equations())),
        ("Budget", render.items(case.budget_sheets())),
        ("Monte Carlo check", pictured(checked)),
        *((name, pictured(items)) for name, items in views(case).items()),
        ("Data", render.items(data)),
        ("Notes", render.part("notes", notes(case), sources(case))),
    ]
    return (
        render.environment()
        .get_template("report.html")
        .render(
            title=document.title,
            preset=document.preset_shown,
            question=document.question,
            sections=[section for section in sections if section[1]],
            style=Markup(render.style()),
            version=__version__,
            date=datetime.date.today().isoformat(),
        )
    )
