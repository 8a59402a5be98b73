"""The Monte Carlo check of a panel's budget. It runs on request, in the background, and any change stops it."""

import math
import threading
import time
from collections.abc import Sequence
from typing import Any

import ipywidgets as w
import numpy as np

from pgnb import Array, checks, gum
from pgnb.gum import BLOCK, evaluate
from pgnb_widgets._export import render
from pgnb_widgets._model.content import BLUE, ORANGE, Item, Outcome, Plot, Series, Sheet, histogram, number, segments
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.errors import explain
from pgnb_widgets._ui.figure import Figure
from pgnb_widgets._ui.surface import Surface

SEED = 1
_TRIALS = (
    ("20 000", 20_000),
    ("100 000", 100_000),
    ("1 million", 10**6),
    ("10 million", 10**7),
    ("until stable", "adaptive"),
)


class _Stopped(Exception):
    pass


def describe(outcome: Outcome, run: gum.MonteCarlo) -> list[Item]:
    """The histogram beside the first-order density, and both intervals."""
    budget, unit = outcome.budget, f" ({outcome.unit})" if outcome.unit else ""
    width = max(run.interval[1] - run.interval[0], 2 * budget.expanded) or abs(budget.value) * 1e-9 or 1.0
    low = min(run.interval[0], budget.value - budget.expanded) - width / 3
    high = max(run.interval[1], budget.value + budget.expanded) + width / 3
    edges = np.linspace(low, high, 81)
    bars = histogram(run.samples, edges, "Monte Carlo", BLUE, 1 / len(run.samples) / outcome.size(edges[1] - edges[0]))
    top = float(bars.y.max())

    def offset(values: Any) -> Array:
        return outcome.size(np.asarray(values) - budget.value)

    series = [Series(offset(bars.x), bars.y, bars.label, BLUE, "band")]
    if budget.u:
        x, dof = np.linspace(low, high, 161), min(budget.dof, 1e6)
        peak = math.exp(math.lgamma((dof + 1) / 2) - math.lgamma(dof / 2)) / math.sqrt(dof * math.pi)
        density = peak * (1 + ((x - budget.value) / budget.u) ** 2 / dof) ** (-(dof + 1) / 2) / outcome.size(budget.u)
        series.append(Series(offset(x), np.minimum(density, 3 * top), "first order", ORANGE))
    first = (budget.value - budget.expanded, budget.value + budget.expanded)
    series.append(segments(offset(run.interval), 0, offset(run.interval), top * 0.7, "Monte Carlo interval", BLUE))
    series.append(segments(offset(first), 0, offset(first), top * 0.85, "first-order interval", ORANGE, "dashes"))
    shown = outcome.size(max(budget.u, run.u if run.u < width else width / 4)) / 10

    def line(name: str, value: float, u: float, interval: Sequence[float]) -> tuple[str, ...]:
        centre, low, high = (gum.rounded(outcome.level(x), shown)[0].replace("-", "−") for x in (value, *interval))
        return name, centre, number(outcome.size(u)), low, high

    rows = [
        line("first order", budget.value, budget.u, first),
        line("Monte Carlo, symmetric", run.value, run.u, run.interval),
        line("Monte Carlo, shortest", run.value, run.u, run.shortest_interval),
    ]
    trials = f"{run.trials:,}".replace(",", " ")
    title = f"{budget.coverage * 100:g} % intervals{unit}, from {trials} trials with seed {run.seed}"
    x_label = f"{outcome.name} less its first-order value{unit}".replace("_", "")
    return [
        Plot(f"Distribution of {outcome.name}", x_label, f"probability density (1/{outcome.unit or '1'})", series),
        Sheet(title, ("method", "value", "u", "from", "to"), rows),
    ]


class MonteCarloCheck:
    def __init__(self, surface: Surface, document: Document[Any]) -> None:
        self.document, self._make = document, surface.make
        make = surface.make
        self.items: list[Item] = []
        self.thread: threading.Thread | None = None
        self._case: object = None
        self._stop, self._lock = threading.Event(), threading.Lock()
        slow = bool(document.last_case and document.last_case.headline.outcome.slow)
        self._which = make(w.Dropdown, description="of")
        self._trials = make(
            w.Dropdown,
            description="Trials",
            options=_TRIALS,
            value=20_000 if slow else 10**6,
            tooltip="“Until stable” is the adaptive procedure of JCGM 101.",
        )
        self._digits = make(
            w.Dropdown,
            description="Digits of u that matter",
            options=(1, 2),
            value=1 if slow else 2,
            tooltip="The intervals must agree to half a unit of the last of these digits.",
        )
        self.button = make.button(
            "Check by Monte Carlo",
            "Run the same equation on random trials of its inputs.",
            surface.guard(self._start),
            "primary",
        )
        self._progress, self._text = make(w.HTML, "progress"), make(w.HTML, "output", "verdict")
        self._bar, self._stage = make(w.HBox, "row"), make(w.HBox, "stage")
        self._figure: Figure | None = None
        self.widget = make(w.VBox, "stack", "wide", children=[self._bar, self._stage])

    def cancel(self) -> None:
        with self._lock:
            self._stop.set()

    def show(self) -> None:
        """Follow the panel: a check of other inputs is stopped and taken away."""
        case = self.document.case
        if case is not self._case or not self._bar.children:
            self.cancel()
            if self.thread:
                self._progress.value = "The inputs have changed. Check again."
            self._case, self.items, self._stage.children = case, [], ()
            self.button.disabled = case is None
            names = tuple(outcome.name.replace("_", "") for outcome in case.outcomes()) if case else self._which.options
            if names != self._which.options:
                self._which.options, self._which.index = names, 0
            self._bar.children = (
                self.button,
                *[self._which] * (len(names) > 1),
                self._trials,
                self._digits,
                self._progress,
            )

    def _start(self, _: object) -> None:
        self.cancel()
        self._stop = threading.Event()
        outcome = self.document.current().outcomes()[self._which.index]
        self._figure = self._figure or Figure(self._make, lambda table, row: None)
        self._progress.value = "Running…"
        self.thread = threading.Thread(
            target=self._run, args=(outcome, self._trials.value, self._digits.value, self._stop), daemon=True
        )
        self.thread.start()

    def _run(self, outcome: Outcome, trials: Any, digits: int, stop: threading.Event) -> None:
        budget, done, reported = outcome.budget, 0, time.monotonic()
        piece = 1000 if outcome.slow else BLOCK

        def model(**values: Array) -> Array:
            nonlocal done, reported
            parts = []
            for start in range(0, len(next(iter(values.values()))), piece):
                with self._lock:
                    if stop.is_set():
                        raise _Stopped
                    if time.monotonic() > reported + 0.25:
                        reported = time.monotonic()
                        self._progress.value = f"Running: {done} trials" + (
                            f" ({done / trials:.0%})" if trials != "adaptive" else ""
                        )
                parts.append(
                    evaluate(budget.model, {name: column[start : start + piece] for name, column in values.items()})
                )
                done += len(parts[-1])
            return np.concatenate(parts)

        items: list[Item] = []
        try:
            with checks.collect_warnings() as warnings, np.errstate(all="ignore"):
                options = {"trials": trials, "digits": digits, "seed": SEED}
                run = gum.monte_carlo(
                    model, budget.inputs, correlations=budget.correlations, coverage=budget.coverage, **options
                )
                verdict = gum.validate(budget, run, digits=digits)
                items = [*describe(outcome, run), verdict.verdict, *warnings]
            text = render.part("verdict", verdict.verdict, verdict.passed and verdict.decided)
            text += render.part("banner", [], warnings) + render.items(items[1:2])
        except _Stopped:
            return
        except Exception as error:
            text = render.part("banner", [explain(error)], [])
        with self._lock:
            if not stop.is_set() and self._figure:
                self.items, self._text.value, self._progress.value = items, text, ""
                for plot in items[:1]:
                    self._figure.show(plot)  # type: ignore[arg-type]
                self._stage.children = (*[self._figure.widget] * bool(items), self._text)
