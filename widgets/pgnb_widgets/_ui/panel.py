"""The base of every panel: a document, with its inputs as traits and its screen."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, ClassVar, Self

import ipywidgets
import traitlets

from pgnb import checks
from pgnb_widgets._export import report, script
from pgnb_widgets._model import saved
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.drafts import Draft, enter_draft
from pgnb_widgets._model.sharing import KeptPanel
from pgnb_widgets._ui.keeper import keep_in_tab
from pgnb_widgets._ui.screen import Action, Screen

_kinds: dict[str, type["Panel"]] = {}


class _Linked(traitlets.TraitType[Any, Any]):
    """A trait whose value the document holds. The panel tells its observers of changes."""

    def __init__(self, read: Callable[[Any], Any], write: Callable[[Any, Any], object] | None = None) -> None:
        super().__init__(read_only=write is None)
        self.read, self._write = read, write

    def get(self, obj: Any, cls: Any = None) -> Any:
        return self.read(obj.document)

    def set(self, obj: Any, value: Any) -> None:
        if self._write:
            self._write(obj.document, value)


def _input(name: str) -> _Linked:
    return _Linked(lambda document: document.value(name), lambda document, value: document.set(name, value))


class Panel(ipywidgets.VBox):
    """Keyword arguments set the inputs, which are traits in SI, as are `preset` and `view` (the tab shown).

    `result` is the core's result, or None while `error` holds the banner's message. `warnings` are the texts on the
    amber banner. `origins` says where each input came from, and `assumed` names those in use that still come from an
    example, once any data is the user's.
    """

    result = _Linked(lambda d: d.case and d.case.result)
    error = _Linked(lambda d: d.error)
    warnings = _Linked(lambda d: list(d.warnings))
    origins = _Linked(lambda d: dict(d.state.origins))
    assumed = _Linked(lambda d: d.assumed)
    preset = _Linked(lambda d: d.state.preset, lambda d, name: name == d.state.preset or d.reset(name))
    view = _Linked(lambda d: d.state.view, lambda d, name: d.show(name))

    children: Any
    document_type: ClassVar[type[Document[Any]]]
    visit: Callable[[str], "Panel"] | None = None  # the workbench's way to show another of its panels

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        _kinds.setdefault(cls.document_type.key, cls)
        for name in cls.document_type.fields:
            setattr(cls, name, trait := _input(name))
            trait.class_init(cls, name)

    def __init__(self, document: Document[Any] | None = None, /, **inputs: Any) -> None:
        self.document = document = document or self.document_type()
        for name in inputs:
            checks.one_of("name of an input", name, ("preset", "view", *document.fields))
        with document.batch(undoable=False):
            if "preset" in inputs:
                document.reset(inputs["preset"])
            for name in [name for name in (*document.fields, "view") if name in inputs] * 2:
                setattr(self, name, inputs[name])  # twice, so that no reaction overrides what was asked for
        super().__init__(_dom_classes=["pg", f"pg-{document.key}"])
        self._linked = {name: trait for name, trait in self.traits().items() if isinstance(trait, _Linked)}
        self._seen = self._values()
        self._keep: Callable[..., None] | None = None
        self._beneath: dict[str, tuple[Panel, KeptPanel]] = {}
        self.screen = Screen(self, document, self.actions())
        self.screen.show()
        document.listeners.insert(0, self._changed)  # the screen comes before the autosave

    def __repr__(self) -> str:
        return f"{type(self).__name__}()"

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """A panel that is shown by itself, as in a lesson, looks after its own work."""
        if not self._keep and not self.visit:
            make, key, work = self.screen.surface.make, self.document.key, KeptPanel(self.document)
            keeper, self._keep = keep_in_tab(make, key, work, self.take_draft, beneath=self._kept_beneath)
            self.children = (*self.children, keeper)
        return super()._repr_mimebundle_(**options)

    def take_draft(self, draft: Draft) -> None:
        if draft.beneath and len(self._beneath) == 1:
            ((other, _),) = self._beneath.values()
            other.take_draft(draft._replace(beneath=False))
        else:
            enter_draft(self.document, draft)

    def _values(self) -> dict[str, Any]:
        return {name: trait.read(self.document) for name, trait in self._linked.items()}

    def _changed(self, edited: bool) -> None:
        self.screen.show()
        if self._keep:
            self._keep(edited)
        before, self._seen = self._seen, self._values()
        for name, value in self._seen.items():
            if value is not before[name] and (name == "result" or value != before[name]):
                self.notify_change(traitlets.Bunch(name=name, old=before[name], new=value, owner=self, type="change"))

    @contextmanager
    def hold_trait_notifications(self) -> Iterator[None]:
        """Changes made inside count as one."""
        with self.document.batch(), super().hold_trait_notifications():
            yield

    def actions(self) -> Sequence[Action]:
        """The buttons under the controls."""
        return ()

    def neighbour(self, kind: type["Panel"]) -> "Panel":
        """Show another panel, and return it: the workbench's own, or else one that opens beneath this."""
        key = kind.document_type.key
        if self.visit:
            return self.visit(key)
        self._kept_beneath(key)
        self.screen.surface.page.reveal(f".pg-{key}")
        return self._beneath[key][0]

    def _kept_beneath(self, key: str) -> KeptPanel:
        """The work of the panel with this key beneath, which opens if it has not yet."""
        if key not in self._beneath:
            checks.one_of("panel", key, _kinds)
            other = self.screen.surface.make.own(_kinds[key](_kinds[key].document_type(self.document.shelf)))
            self._beneath[key] = other, KeptPanel(other.document)
            other.document.listeners.append(lambda edited: self._keep and self._keep(edited, key))
            self.children = (*self.children, other)
        return self._beneath[key][1]

    def enter(self, name: str, text: str) -> None:
        """Set an input as if `text` were typed in its field. Text that cannot be used is kept, and sets `error`."""
        self.document.type_in(name, text)

    def pin(self) -> None:
        """Keep the present result as the baseline: later changes show as a difference and as ghost curves."""
        self.document.pin()

    def unpin(self) -> None:
        self.document.unpin()

    def to_json(self) -> str:
        """The panel's whole state."""
        return saved.dump(self.document)

    @classmethod
    def from_json(cls, text: str | bytes | Mapping[str, Any]) -> Self:
        """A new panel in the state that `to_json` saved, or that a laboratory's file holds for it."""
        document = cls.document_type()
        document.open(saved.load(document, text), undoable=False)
        return cls(document)

    def to_python(self) -> str:
        """A script that gives the panel's result."""
        return script.write(self.document.current())

    def to_html(self) -> str:
        """A self-contained report, to print or to file."""
        return report.report(self.document, self.screen.sections.checked())

    def close(self) -> None:
        if screen := self.__dict__.pop("screen", None):
            self.document.listeners.remove(self._changed)
            screen.close()
        super().close()
