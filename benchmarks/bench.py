"""The virtual bench in Chromium under `pgnb app`: an action beside the trivial panel, rest, and ten at once."""

import statistics
import time
from collections import defaultdict
from contextlib import suppress
from typing import Any

import psutil

from benchmarks import panels
from tests.browser import harness
from tests.browser.test_bench import Trainee, open_bench

# From a click until the kernel's answer has been drawn.
ACT = """(button) => new Promise((done) => {
  const start = performance.now(), stage = button.closest(".pg-stage-of-bench");
  const watcher = new MutationObserver(() => { watcher.disconnect(); done(performance.now() - start); });
  watcher.observe(stage, { attributeFilter: ["data-turn"] });
  button.click();
})"""


def afloat(me: Trainee) -> None:
    me.press("Shut vent")
    while me.number("height0") < -0.6:
        me.press("Pump")
    me.answered(me.page.locator("button[data-do=spin]").first.click)


def actions(page: Any, count: int) -> list[float]:
    buttons = [page.locator("button[data-do=adjust]").nth(way).element_handle() for way in (1, 0)]
    found = []
    for turn in range(count):
        page.wait_for_timeout(150)
        found.append(page.evaluate(ACT, buttons[turn % 2]))
    return found


def load(seconds: float = 6) -> dict[str, float]:
    """The share of one core that the kernels, and all of Chromium, use."""

    def used() -> dict[str, float]:
        found: dict[str, float] = defaultdict(float)
        for child in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                who = "kernel" if "ipykernel_launcher" in child.cmdline() else "browser" * ("chrom" in child.name())
                found[who] += sum(child.cpu_times()[:2])
        return found

    before = used()
    time.sleep(seconds)
    return {who: (total - before[who]) / seconds for who, total in used().items() if who}


def report(state: str) -> None:
    time.sleep(2)  # what the last step set going is over
    print(f"{state}: " + ", ".join(f"{who} {share:.1%}" for who, share in sorted(load().items())))


def one_bench(browser: Any, app: harness.Server) -> None:
    with panels.trivial_server() as stock, browser.new_context(viewport=harness.SCREEN) as context:
        panels.settle(stock, app)
        move = panels.mover(context.new_page(), "trivial", stock.url, "main")
        floor = statistics.median(filter(None, [move(back=i >= 20, count=1) for i in range(40)]))
    print(f"The trivial panel redraws in {floor:.0f} ms.")
    with harness.visit(browser) as page:
        me = open_bench(page, app)
        page.wait_for_timeout(10_000)  # until a new spare has started
        report("Vented and at rest")
        for task in ("capacitance", "cross_float", "pressure"):
            me.answered(lambda task=task: page.get_by_label("Task").select_option(task))
            afloat(me)
            taken = statistics.median(actions(page, 20))
            print(f"An action in {task}: {taken:.0f} ms, {taken / floor:.2f} times the trivial panel")
        report("Spinning")
        harness.click(page, "Pause")
        report("Paused")
        harness.click(page, "Run")
        page.evaluate("document.querySelector('.pg-bench').style.marginTop = '200vh'")
        report("Out of sight")
        page.goto(f"{app.url}/?panel=laboratory")
        page.wait_for_timeout(10_000)
        report("For comparison, a page with no bench")


def ten_benches(browser: Any, app: harness.Server) -> None:
    """Their browsers share the two cores too."""
    pages = [browser.new_context(viewport=harness.SCREEN).new_page() for _ in range(10)]
    trainees = [open_bench(page, app) for page in pages]
    for me in trainees:
        afloat(me)
    start, clocks = time.perf_counter(), [me.text("clock") for me in trainees]
    taken = [one for page in pages for one in actions(page, 4)]
    report("Ten spinning")
    moved = sum(
        me.text("clock") != clock and ", spinning" in me.text("words")
        for me, clock in zip(trainees, clocks, strict=True)
    )
    print(
        f"{moved} still ran after {time.perf_counter() - start:.0f} s; an action took {statistics.median(taken):.0f} ms"
    )


if __name__ == "__main__":
    with harness.chromium() as started, harness.serve_app() as server:
        one_bench(started, server)
        ten_benches(started, server)
