"""The virtual bench's page. The browser keeps the clock, and each message says what time it is there."""

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import Any, Self

import anywidget
import ipywidgets as w
import traitlets

from pgnb import InputError, bench, stored, tables
from pgnb_widgets._bench import hand_over, papers, view
from pgnb_widgets._bench.stating import stated
from pgnb_widgets._export import render
from pgnb_widgets._model import sharing
from pgnb_widgets._model.bench_work import TYPED, BenchWork, Job, new_seed
from pgnb_widgets._model.catalogue import BENCH
from pgnb_widgets._model.drafts import Draft
from pgnb_widgets._model.errors import explain, log
from pgnb_widgets._model.sharing import KeptPanel
from pgnb_widgets._panels import panel_class
from pgnb_widgets._ui.basics import Factory, update
from pgnb_widgets._ui.browser import Page
from pgnb_widgets._ui.keeper import keep_in_tab

_WAITS = (10, 60, 600)
_TRIMS = ("trim0", "trim1")  # the fields, by side
_NO_EDITS = ("sync", "link", "show")


class Stage(anywidget.AnyWidget):
    """`markup` changes with the bench, `papers` with its notebook, and `motion` with every message."""

    _esm = "\n".join(map(view.static, ("scene.js", "clock.js", "bench.js")))
    markup = traitlets.Unicode().tag(sync=True)
    papers = traitlets.Dict().tag(sync=True)
    motion = traitlets.Unicode().tag(sync=True)


class Demonstration:
    """“Show me”: the scripted operator, on a gauge of its own so that the trainee's truth stays hidden."""

    def __init__(self, like: bench.Bench) -> None:
        self.bench = bench.Bench(like.task, seed=(like.seed + 1) % bench.MOST_SEED, faults=like.asked)
        self._steps: Iterator[bench.Step] = bench.procedure(self.bench, short=True, checks=bool(like.asked))
        self.step = bench.Step("I begin on a gauge of my own. Yours waits as you left it.", "wait", (0,))

    @property
    def seconds(self) -> float:
        """Of the wait that the browser is playing."""
        return self.step.arguments[0] if self.step.action == "wait" else 0.0

    def advance(self) -> None:
        self.bench.wait(self.seconds)
        self.step = next(self._steps, self.step)
        if self.step.action != "wait" and not self.bench.revealed:
            self.step.take(self.bench)


class VirtualBench(w.VBox):
    """A simulated pressure balance to handle. It takes the arguments of `pgnb.bench.Bench`, which is its `bench`."""

    children: Any

    def __init__(
        self,
        task: str = "pressure",
        *,
        seed: int = 1,
        faults: Iterable[str] = (),
        coach: bool = True,
        _work: BenchWork | None = None,
    ) -> None:
        self._work = _work or BenchWork(bench.Bench(task, seed=seed, faults=faults))
        self._work.coach = self._work.coach and coach
        super().__init__(_dom_classes=["pg", "pg-bench"])
        self._kept, self._make = _work is not None, Factory()
        self._demonstration: Demonstration | None = None
        self._shown: bench.Bench | None = None
        self._panel: tuple[Job, Any] | None = None
        self._notice, self._markup, self._numbers, self._number = "", "", count(), 0
        self._news, self._sheet = "", list[Any]()
        self._page: Page = self._make(Page, "page")
        self.stage: Stage = self._make(Stage, "stage-of-bench")
        self.stage.on_msg(lambda _, content, __: self._message(content))
        style = f"<style>{view.static('bench.css')}</style>"
        self._beneath = self._make(w.VBox, "beneath")
        self.children = [self._make(w.HTML, "hidden", value=render.style() + style), self._page, self.stage]
        self.children += (self._beneath,)
        self._work.listeners.insert(0, self._show)
        self._show()

    def __repr__(self) -> str:
        return "VirtualBench()"

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """A bench that is shown by itself, as in a lesson, looks after its own work."""
        if not self._kept:
            keeper, keep = keep_in_tab(self._make, BENCH, self._work, self.take_draft)
            self._work.listeners.append(keep)
            self._kept, self.children = True, (*self.children, keeper)
        return super()._repr_mimebundle_(**options)

    def take_draft(self, draft: Draft) -> None:
        if draft.beneath and self._panel:
            self._panel[1].take_draft(draft._replace(beneath=False))
        elif draft.name in TYPED and not draft.beneath:
            texts = self._work.job.typed | {draft.name: draft.text}
            self._type(*(texts.get(name, "") for name in TYPED))
            self._work.changed()
        elif draft.name in _TRIMS:
            self._actions()["type trim"](_TRIMS.index(draft.name), draft.text)
            self._work.changed()
        else:
            raise InputError(f"The bench has no field “{draft.name}”.")

    @property
    def bench(self) -> bench.Bench:
        return self._work.job.bench

    def do(self, action: str, *arguments: Any) -> None:
        """As `Bench.do`, or with "wait" as `Bench.wait`; the drawing follows."""
        bench.Step("", action, arguments).take(self.bench)
        self._work.changed()

    def to_json(self) -> str:
        """The work on every task."""
        return json.dumps(self._work.to_data())

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        page = cls()
        page._work.open(BenchWork.from_data(stored.parse(text, what="saved bench")))
        return page

    def close(self) -> None:
        if make := self.__dict__.pop("_make", None):
            self._work.listeners.remove(self._show)
            self._close_panel()
            make.close()
        super().close()

    def _message(self, content: dict[str, Any]) -> None:
        action, arguments = str(content.get("do")), content.get("args") or ()
        if action != "sync":
            self._notice = self._news = ""
        try:
            if content.get("bench") != self._number:
                return  # meant for the bench that was on show before
            if self._demonstration and action == "step":
                self._demonstration.advance()
            elif self._demonstration and action == "stop":
                self._demonstration = None
            elif not self._demonstration:
                self.bench.wait(min(max(content.get("tick", 0) / 10 - self.bench.time, 0), 2 * view.HORIZON))
                if act := self._actions().get(action):
                    act(*arguments)
                else:
                    self.bench.do(action, *arguments)
                    self._news = papers.done(self.bench)
                return self._work.changed(action not in _NO_EDITS)
        except Exception as error:
            self._notice = explain(error)
        self._show()

    def _actions(self) -> dict[str, Callable[..., object]]:
        work, now = self._work, self.bench
        return {
            "sync": lambda: None,
            "wait": lambda seconds: now.wait(seconds if seconds in _WAITS else 0),
            "task": work.turn_to,
            "seed": lambda text: work.start(now.task, _seed(text), now.asked),
            "faults": lambda names: work.start(now.task, now.seed, tuple(str(names).split("+"))),
            "new": lambda: work.start(now.task, new_seed(), now.asked),
            "again": lambda: work.start(now.task, now.seed, now.asked),
            "back": work.bring_back,
            "coach": lambda on: setattr(work, "coach", bool(on)),
            "show": lambda: setattr(self, "_demonstration", Demonstration(now)),
            "type trim": lambda side, text: now.do("trim", tables.typed_value(text.strip() or "0", "g")[0], side),
            "add trim": lambda side, sign, step: now.do(
                "trim", max(now.hands.rig.trim[side] + sign * float(step), 0.0), side
            ),
            "add jacket": lambda step: now.do("jacket", max(now.hands.rig.jacket + step * 1e6, 0.0)),
            "turn": lambda name: now.do(name, not {"vent": now.hands.rig.vent, "valve": now.hands.rig.valve}[name]),
            "piece": lambda name: now.do("take_off" if name in sum(now.hands.rig.pieces, ()) else "put_on", name),
            "foot": lambda right, back, step: now.do("level", right * int(step), back * int(step)),
            "type": self._type,
            "state": self._state,
            "open": self._open,
            "link": self._share,
        }

    def _type(self, *texts: str) -> None:
        self._work.job.typed = {name: stored.plain(text[:200]) for name, text in zip(TYPED, texts, strict=True)}

    def _state(self, *texts: str) -> None:
        self._type(*texts)
        self.bench.do("reveal", *stated(self.bench.task, *texts))

    def _share(self, kind: str) -> None:
        if not (fragment := sharing.pack_link(BENCH, self._work.shared(kind))):
            raise InputError("This bench has had too many actions for a link. “Save laboratory” keeps it in a file.")
        self._page.share(BENCH, fragment)

    def _open(self, planning: bool = False) -> None:
        planning = planning and self.bench.task == "pressure"
        if not self.bench.rows and not planning:
            raise InputError("The bench sheet has no readings yet. “Write down” adds one.")
        panel = self._panel[1] if self._panel else self._build_panel()
        (hand_over.put_target if planning else hand_over.put_sheet)(self.bench, panel.document)
        self._page.reveal(".pg-beneath")

    def _build_panel(self) -> Any:
        job, kind = self._work.job, panel_class(hand_over.PANEL_OF[self.bench.task])
        document = hand_over.document_for(job.bench, kind.document_type)
        keepable = KeptPanel(document)
        try:
            if job.panel:
                keepable.restore(job.panel, undoable=False)
        except InputError as error:
            log.info("The panel's kept work was not opened: %s", error)
        job.panel, self._sheet = keepable.kept(), list(job.bench.rows)

        def changed(edited: bool) -> None:
            job.panel = keepable.kept()
            self._work.changed(edited)

        self._panel = job, kind(document)
        document.listeners.append(changed)
        self._beneath.children = [self._panel[1]]
        return self._panel[1]

    def _close_panel(self) -> None:
        if self._panel:
            self._beneath.children = []
            self._panel[1].close()
            self._panel = None

    def _follow_panel(self) -> None:
        """The panel beneath belongs to the job on show, and always has its latest sheet."""
        job = self._work.job
        if self._panel and self._panel[0] is not job:
            self._close_panel()
        if job.panel and not self._panel:
            self._build_panel()
        if self._panel and self._sheet != job.bench.rows:
            self._sheet = list(job.bench.rows)
            hand_over.put_sheet(job.bench, self._panel[1].document)

    def _show(self, edited: bool = False) -> None:
        work, acting = self._work, self._demonstration
        shown = acting.bench if acting else self.bench
        if edited:
            self._page.withdraw_link()
        if shown is not self._shown:
            self._shown, self._markup, self._number = shown, view.layout(shown), next(self._numbers)
        motion = view.motion(shown, work.coach and not acting, max(view.HORIZON, acting.seconds + 20 if acting else 0))
        motion |= {"bench": self._number, "turn": next(self._numbers), "notice": self._notice, "coach": work.coach}
        motion |= {"typed": {} if acting else work.job.typed, "back": bool(work.replaced), "news": self._news}
        if acting:
            until = shown.hands.tick + round(acting.seconds * 10)
            motion["demonstration"] = {"words": acting.step.words, "until": until, "over": bool(shown.revealed)}
        text = json.dumps(motion, separators=(",", ":"))
        update(self.stage, markup=self._markup, papers=view.paperwork(shown, work.coach), motion=text)
        self._follow_panel()


def _seed(text: str) -> int:
    if not (text := text.strip()).isascii() or not text.isdecimal() or len(text) > 9:
        raise InputError(f"The gauge's number is “{text[:40]}”; it must be a whole number of up to nine digits.")
    return int(text)
