"""The sections folded beneath a panel. Nothing is built or computed for one until it is opened."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import ipywidgets as w

from pgnb import stored
from pgnb_widgets._export import contents, render, report, script, sheets
from pgnb_widgets._model import saved
from pgnb_widgets._model.case import Case
from pgnb_widgets._model.content import Item
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.inputs import REPORT
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table
from pgnb_widgets._ui.browser import Upload
from pgnb_widgets._ui.controls import Controls
from pgnb_widgets._ui.importer import importer
from pgnb_widgets._ui.monte_carlo import MonteCarloCheck
from pgnb_widgets._ui.surface import Surface

SECTIONS = {
    "data": ("Your data", "Load, paste, edit or download the tables."),
    "equations": ("Equations", "The equations, with today's numbers."),
    "budget": ("Budget and Monte Carlo", "Every contribution to the uncertainty, and a check by Monte Carlo."),
    "notes": ("Notes", "Assumptions, sources, and where the paper differs."),
    "python": ("As Python", "A script that gives this result."),
    "save": ("Save and export", "Save or load the panel; download results, plots and a report."),
}
_MOST_ROWS = 1000  # of a table in the lines of Python that are shown


class Sections:
    """`redraw` draws the whole panel again: a table's importer moves between its stage and "Your data"."""

    def __init__(
        self, surface: Surface, document: Document[Any], controls: Controls, redraw: Callable[[], None]
    ) -> None:
        self.surface, self.document, self._controls, self._redraw = surface, document, controls, redraw
        make = surface.make
        self.opened: list[str] = []
        self.check: MonteCarloCheck | None = None
        offered = [
            key for key in SECTIONS if key != "data" or any(isinstance(f, Table) for f in document.fields.values())
        ]
        self.folds = {
            key: make(w.ToggleButton, "fold", description=SECTIONS[key][0], tooltip=SECTIONS[key][1]) for key in offered
        }
        for key, fold in self.folds.items():
            fold.observe(surface.guard(partial(self._unfold, key)), "value")
        self.bar, self.widget = make(w.HBox, "row", children=list(self.folds.values())), make(w.VBox, "stack")

    def monte_carlo(self) -> MonteCarloCheck:
        self.check = self.check or MonteCarloCheck(self.surface, self.document)
        self.check.show()
        return self.check

    def checked(self) -> Sequence[Item]:
        """The Monte Carlo check of the present inputs, if one was run."""
        return self.check.items if self.check else []

    def open_in_place(self, key: str) -> None:
        """Open a section at the next `show`, without scrolling to it."""
        self.opened = [key, *(other for other in self.opened if other != key)]
        self.folds[key].value = True

    def _unfold(self, key: str, change: Any) -> None:
        """The section opened last comes first, next to its button."""
        if change["new"] and key in self.opened:
            return
        self.opened = [key] * change["new"] + [other for other in self.opened if other != key]
        self._redraw()
        if change["new"]:
            self.surface.page.reveal(f".pg-section-{key}" + " > :first-child" * (key != "save"))

    def show(self) -> None:
        if self.check:
            self.check.show()
        boxes = []
        for key in self.opened:
            boxes.append(self.surface.part(key, partial(self.surface.make, w.VBox, "section", f"section-{key}")))
            boxes[-1].children = self._data() if key == "data" else self._saving() if key == "save" else self._text(key)
        self.widget.children = tuple(boxes)

    def _data(self) -> tuple[Any, ...]:
        in_use = self.document.in_use
        tables = [f for f in self.document.fields.values() if isinstance(f, Table) and (f in in_use or f.offered)]
        tables.sort(key=lambda f: f not in in_use)
        return tuple(
            importer(self.surface, self.document, f.name).show(len(tables) == 1 or f in in_use) for f in tables
        )

    def _text(self, key: str) -> tuple[Any, ...]:
        text = self.surface.part(f"{key} text", partial(self.surface.make, w.HTML, "output"))
        if self.document.case:
            text.value = self._html(key, self.document.case)
        elif not self.document.last_case:
            text.value = render.items(["There is no result yet."])
        return (text, self.monte_carlo().widget) if key == "budget" else (text,)

    def _html(self, key: str, case: Case[Any]) -> str:
        if key == "equations":
            return render.part("equations", case.equations())
        if key == "notes":
            return render.part("notes", contents.notes(case), contents.sources(case))
        if key == "budget":
            cautions = [outcome.budget.caution for outcome in case.outcomes() if outcome.budget.caution]
            return render.items(case.budget_items()) + render.part("banner", [], cautions)
        if any(
            isinstance(rows, Rows) and not rows.code and rows.size > _MOST_ROWS for rows in case.state.inputs.values()
        ):
            return render.items(
                ["With its table this script is too long to show. Download it under “Save and export”."]
            )
        return render.part("code", script.write(case))

    def _saving(self) -> tuple[Any, ...]:
        details = self.surface.part("details", partial(self.surface.make, w.HBox, "row", "details"))
        details.children = [self._controls.control(f).widget for f in self.document.in_use if f.group == REPORT]
        return self.surface.part("buttons", self._buttons), details

    def offer(self, text: str, tip: str, ending: str, content: Callable[[], str | bytes]) -> Any:
        def data() -> bytes:
            made = content()
            return made.encode() if isinstance(made, str) else made

        return self.surface.download_button(text, tip, f"pgnb-{self.document.key}{ending}", data)

    def _buttons(self) -> Any:
        document, make, offer = self.document, self.surface.make, self.offer

        def load(name: str, data: bytes) -> None:
            document.open(saved.load(document, data))

        def plots(kind: str) -> bytes:
            return report.plots(document, kind, self.checked())

        def exported(export: Callable[[Document[Any], Sequence[Item]], str | bytes]) -> Callable[[], str | bytes]:
            return lambda: export(document, self.checked())

        zipped = "Every plot, in a zip file."
        buttons = [
            offer("Save panel", "All inputs and tables, to load again later.", ".json", partial(saved.dump, document)),
            make(
                Upload, "upload", guard=self.surface.guard, receive=load, label="Load panel…", limit=stored.MOST_BYTES
            ),
            offer("Report", "One HTML file to print.", "-report.html", exported(report.report)),
            offer("Results as CSV", "The result, budget and inputs.", "-results.csv", exported(sheets.csv)),
            offer("Results as xlsx", "The same, with the data.", "-results.xlsx", exported(sheets.xlsx)),
            offer("Plots as SVG", zipped, "-svg.zip", partial(plots, "svg")),
            offer("Plots as PNG", zipped, "-png.zip", partial(plots, "png")),
            offer("Python script", "The lines that give this result.", ".py", lambda: script.write(document.current())),
        ]
        return make(w.HBox, "row", children=buttons)
