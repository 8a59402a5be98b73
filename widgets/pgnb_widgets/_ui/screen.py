"""A panel's layout: the header, the controls, the answer and the tabs. It shows a document and calls its methods."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import ipywidgets as w

from pgnb_widgets._export import render, sketching
from pgnb_widgets._model import saved, sharing
from pgnb_widgets._model.content import Embed, Item, Plot
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.errors import explain
from pgnb_widgets._model.fields import Missing
from pgnb_widgets._model.table_field import Table
from pgnb_widgets._ui.basics import on_user_change, set_classes, update
from pgnb_widgets._ui.controls import Controls
from pgnb_widgets._ui.editor import editor
from pgnb_widgets._ui.figure import Figure
from pgnb_widgets._ui.importer import Importer, importer
from pgnb_widgets._ui.sections import Sections
from pgnb_widgets._ui.surface import Surface

Action = tuple[str, str, Callable[[], str | None]]
"""A button under the controls: its text, its tooltip and what it does. That may return news to show."""

_YOURS = "(your data)"
_TOO_LONG = "With its tables, this is too long for a link. Send the file instead; it opens under “Save and export”."


class Screen:
    """Fills `root` with widgets. Nothing is built or computed for a tab until it is opened."""

    def __init__(self, root: Any, document: Document[Any], actions: Sequence[Action]) -> None:
        self.root, self.document = root, document
        surface = self.surface = Surface(self._show_banner)
        surface.courier.carry(root)
        make, button = surface.make, surface.button
        buttons = [button(text, tip, partial(self._act, action), "primary") for text, tip, action in actions]
        self._staged: list[Importer] = []
        self.controls = Controls(surface, document, buttons)
        self.sections = Sections(surface, document, self.controls, self.show)
        self._banner, self._answer = make(w.HTML, "banner"), make(w.HTML, "answer")
        self._assumed, self._text = make(w.HTML, "assumptions"), make(w.HTML, "output")
        self._stage, self._sketch = make(w.HBox, "stage"), make(w.HTML, "sketch")

        picker = make(w.Dropdown, "preset", description="Preset", tooltip="A case to start from.")
        self._put_preset = on_user_change(picker, surface.guard(document.reset))
        tabs = make(w.ToggleButtons, "tabs")
        self._put_tabs = on_user_change(tabs, surface.guard(document.show))
        self._undo = button("Undo", "Take back the last change.", document.undo)
        self._redo = button("Redo", "Make the change that was taken back.", document.redo)
        self._pin = button(
            "Pin as baseline",
            "Show later changes as a difference, and this case as a ghost curve.",
            lambda: document.unpin() if document.baseline else document.pin(),
        )
        reset = button("Reset", "Go back to the preset.", document.reset)
        link = button("Copy link", "A link that opens this panel as it is now.", self._share)
        document.listeners.append(lambda _: surface.page.withdraw_link())
        document.work_listeners.append(partial(set_classes, root, working=True))
        surface.clicks |= {
            "go": self._go_to,
            "keep": self._keep,
            "undo": lambda _: document.undo(),
            "redo": lambda _: document.redo(),
            "gesture": lambda _: document.history.end_gesture(),
            "save": lambda _: surface.page.download(f"pgnb-{document.key}.json", saved.dump(document).encode()),
        }

        heading = render.style() + str(render.part("heading", document.title, document.question))
        header = [make(w.HTML, "heading", value=heading), picker, reset, self._undo, self._redo, self._pin, link]
        results = make(w.VBox, "results", children=[self._banner, self._answer, self._assumed, tabs, self._stage])
        left = make(w.VBox, "left", children=[self._sketch, self.controls.widget])
        root.children = [
            make(w.HBox, "row", children=header),
            surface.page,
            make(w.HBox, "body", "whole", children=[left, results]),
            self.sections.bar,
            self.sections.widget,
        ]

    def close(self) -> None:
        if self.sections.check:
            self.sections.check.cancel()
        self.surface.make.close()

    def _act(self, action: Callable[[], str | None]) -> None:
        self.surface.tell(action() or "", news=True)

    def _share(self) -> None:
        if fragment := sharing.to_link(self.document):
            self.surface.page.share(self.document.key, fragment)
        else:
            self.surface.tell(_TOO_LONG)

    def _go_to(self, name: str) -> None:
        if not isinstance(self.document.fields[name], Table):
            return self.controls.go_to(name)
        self.sections.folds["data"].value |= name not in self.document.needs
        self.surface.page.reveal(f".pg-table-{name} .pg-upload", focus=True)

    def _keep(self, name: str) -> None:
        with self.document.batch():
            for one in [name] if name else self.document.assumed:
                self.document.keep(one)

    def _show_banner(self) -> None:
        document, notice = self.document, self.surface.notice
        needs = [(name, document.title_of(name)) for name in document.needs]
        html = render.part("banner", ["" if document.waiting else document.error], document.warnings)
        if notice == _TOO_LONG:
            html += render.part("offer", notice)
        elif notice:
            html += render.part("verdict", notice, True) if self.surface.news else render.part("banner", [notice], [])
        self._banner.value = (html + render.part("needs", needs)).strip()

    def show(self) -> None:
        with self.surface.courier.together():
            self._show()

    def _show(self) -> None:
        document = self.document
        self._show_view()
        if document.case or not document.last_case:
            self._answer.value = render.answer(document) if document.case else ""
            self._sketch.value = self._drawn()
        self._show_banner()
        assumed = [(name, document.title_of(name), render.stated(document, name)) for name in document.assumed]
        self._assumed.value = render.part("assumed", assumed).strip()
        set_classes(self.root, stale=document.error, working=False)
        names = (*document.presets, *[_YOURS] * (not document.preset_shown))
        self._put_preset(options=names, value=document.preset_shown or _YOURS)
        self._put_tabs(options=document.now.offered_tabs(), value=document.state.view)
        update(self._undo, disabled=not document.history.past)
        update(self._redo, disabled=not document.history.future)
        update(self._pin, description="Unpin" if document.baseline else "Pin as baseline")
        self.controls.show()
        self.sections.show()

    def _drawn(self) -> str:
        try:
            sketch = self.document.case and self.document.case.sketch()
        except Exception as error:
            return render.items([f"There is no drawing. {explain(error)}"])
        return sketching.markup(sketch, f"d{self._sketch.model_id[:6]}") if sketch else ""

    def _show_view(self) -> None:
        """While there is an error, the last good case stays, marked as stale, so that its points can be clicked."""
        document, problem = self.document, ""
        case, view = document.last_case, document.state.view
        if case and any(one.is_loading for one in self._staged):  # so that the sheet stays on the page
            self.sections.open_in_place("data")
        self._staged = []
        try:
            items = list(case.items(view)) if case and view in case.offered_tabs() else []
            children = self._widgets(items) if case else self._tables()
        except Missing as error:
            items, children = [str(error)], []
        except Exception as error:
            items, children, problem = [], [], explain(error)
        self._text.value = (render.part("banner", [problem], []) + render.items(items)).strip()
        set_classes(self._text, wide=len(children) != 1 or not any(isinstance(item, Plot) for item in items))
        self._stage.children = (*children, self._text)

    def _tables(self) -> list[Any]:
        """With no result to show, the stage holds the tables that are in use, to load or fill."""
        tables = [item for item in self.document.in_use if isinstance(item, Table) and not item.setting]
        shown = tables if "data" not in self.sections.opened else []
        self._staged = [importer(self.surface, self.document, item.name) for item in shown]
        return [one.show() for one in self._staged]

    def _widgets(self, items: Sequence[Item]) -> list[Any]:
        surface, children, plots = self.surface, [], 0
        for item in items:
            if isinstance(item, Plot):
                figure = surface.part(f"figure {plots}", partial(Figure, surface.make, surface.guard(self._clicked)))
                figure.show(item)
                children.append(figure.widget)
                plots += 1
            elif isinstance(item, Embed) and item.name in self.document.fields:
                children.append(editor(surface, self.document, item.name))
            elif isinstance(item, Embed):
                children.append(self.sections.monte_carlo().widget)
        return children

    def _clicked(self, name: str, value: Any) -> None:
        (self._toggle_row if isinstance(self.document.fields[name], Table) else self.document.set)(name, value)

    def _toggle_row(self, table: str, row: int) -> None:
        rows, case = self.document.value(table), self.document.last_case
        if case and case.state.inputs[table].size == rows.size:
            self.document.edit(table, row, "used", not rows.used[row])
