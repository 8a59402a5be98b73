"""The panels in Chromium under `pgnb app`, taking turns with a trivial one-plot panel under stock Voila.

Give part names to run only those: sliders, opening, imports, memory, visitors. Keys of panels narrow the first two.
"""

import math
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any
from urllib.request import Request, urlopen

import nbformat
import psutil
from jupyter_client.manager import run_kernel
from playwright.sync_api import expect

from benchmarks.timing import medians
from pgnb import _lessons
from pgnb._serving.kernels import SPARES
from pgnb_widgets._model.catalogue import PANELS
from tests.browser import harness
from tests.widgets.user import SLIDERS

FURTHER = {"distortion": ("jacket_pressure", "gap", "wall")}  # beside the main slider; a new wall is a new shape
TRIVIAL = """
import bqplot as bq, ipywidgets as w, numpy as np
x = np.linspace(0, 10, 100)
scales = {"x": bq.LinearScale(), "y": bq.LinearScale()}
line = bq.Lines(x=x, y=np.sin(x), scales=scales)
axes = [bq.Axis(scale=scales["x"]), bq.Axis(scale=scales["y"], side="left")]
slider, text = w.IntSlider(100, max=400, readout=False), w.HTML("100")
def draw(change):
    line.y, text.value = slider.value * np.sin(x * slider.value / 100), str(slider.value)
slider.observe(draw, "value")
figure = bq.Figure(marks=[line], axes=axes).add_class("pg-canvas")
w.VBox([w.Box([slider]).add_class("pg-field-main"), text.add_class("pg-card"), figure])
"""

# From the key press to the last change of the page that it causes, taken when the page has been still for a while.
MOVE = """async ([handle, key, count, pause]) => {
  let last = 0, plotted = false;
  const watcher = new MutationObserver((records) => {
    last = performance.now();
    plotted ||= records.some((record) => record.target.closest?.(".pg-canvas"));
  });
  for (const part of document.querySelectorAll(".pg-card, .pg-results, .pg-canvas")) {
    watcher.observe(part, { subtree: true, childList: true, attributes: true, characterData: true });
  }
  let start;
  for (let i = 0; i < count; i++) {
    await new Promise((done) => setTimeout(done, pause));
    start = performance.now();
    handle.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  }
  const still = () => (last < start ? 3000 : count > 1 ? 700 : 150);
  while (performance.now() - Math.max(last, start) < still()) {
    await new Promise((done) => setTimeout(done, 20));
  }
  watcher.disconnect();
  return plotted ? last - start : null;
}"""


# From the start of the navigation until a curve is drawn and can be seen.
FIRST_PLOT = """window.firstPlot = new Promise((done) => {
  const timer = setInterval(() => {
    if (document.querySelector(".pg-canvas path.line[d]") && !document.querySelector(".pg-waiting")) {
      clearInterval(timer);
      done(performance.now());
    }
  }, 10);
});"""


def settle(*servers: harness.Server) -> None:
    """Wait until the last visitor's kernel has gone and the spares are ready, so that no turn pays for another."""

    def quiet() -> bool:
        kernels = [kernel for server in servers for kernel in server.kernels()]
        try:
            return len(kernels) == SPARES and all(
                kernel.cpu_percent(0.3) < 4 and kernel.status() == psutil.STATUS_SLEEPING for kernel in kernels
            )
        except psutil.NoSuchProcess:
            return False

    harness.until(quiet, 200)


def stop_kernels(stock: harness.Server) -> None:
    """Stock Voila may refuse its page's request to stop the kernel."""
    for kernel in stock.kernels():
        name = Path(kernel.cmdline()[-1]).stem.removeprefix("kernel-")
        headers = {"Cookie": "_xsrf=00", "X-XSRFToken": "00"}
        with suppress(OSError):  # it may be stopping already; settle() waits for that
            urlopen(Request(f"{stock.url}/api/kernels/{name}", headers=headers, method="DELETE"), timeout=10).close()


def first_plot(browser: Any, link: str) -> float:
    """Of a first visit, with an empty cache. The browser resolves no name, so stock Voila's CDN fails at once."""
    with browser.new_context(viewport=harness.SCREEN) as context:
        page = context.new_page()
        page.add_init_script(FIRST_PLOT)
        page.goto(link, wait_until="commit")
        seconds = page.evaluate("firstPlot") / 1e3
        page.goto("about:blank")
        return seconds


@contextmanager
def trivial_server() -> Iterator[harness.Server]:
    with tempfile.TemporaryDirectory() as folder:
        notebook = nbformat.read(_lessons.folder() / "workbench.ipynb", 4)
        notebook.cells = [nbformat.v4.new_code_cell(TRIVIAL)]
        nbformat.write(notebook, Path(folder, "trivial.ipynb"))
        options = ("--Voila.ip=127.0.0.1", "--port={port}", "--no-browser")
        with harness.serve(sys.executable, "-m", "voila", "trivial.ipynb", *options, cwd=folder) as stock:
            yield stock


def links(stock: harness.Server, app: harness.Server) -> dict[str, str]:
    keys = [key for key in PANELS if key in sys.argv] or PANELS
    return {"trivial": stock.url} | {key: f"{app.url}/?panel={key}" for key in keys}


def opening(browser: Any) -> None:
    found = defaultdict(list)
    with trivial_server() as stock, harness.serve_app() as app:
        for key, link in [*links(stock, app).items()] * 3:
            settle(stock, app)
            found[key].append(first_plot(browser, link))
            stop_kernels(stock)
    print("| panel | first plot (s) | ÷ trivial |\n|---|--:|--:|")
    for key, seconds in found.items():
        middle = statistics.median(seconds)
        print(f"| {key} | {middle:.2f} | {middle / statistics.median(found['trivial']):.2f} |")


def mover(page: Any, key: str, link: str, name: str) -> Callable[..., float | None]:
    """Open a panel. The function returned moves one of its sliders by `count` steps, and gives the delay."""
    page.goto(link)
    harness.wait_for_plot(page)
    handle, at_top = harness.slider(page, name).element_handle(), key == "fpg"

    def move(*, back: bool, count: int) -> float | None:
        return page.evaluate(MOVE, [handle, "ArrowLeft" if back != at_top else "ArrowRight", count, 16 * (count > 1)])

    return move


def sliders(browser: Any) -> None:
    """Each slider has a page of its own. They take turns of five moves, so that all meet the same load."""
    with trivial_server() as stock, harness.serve_app() as app, ExitStack() as contexts:
        movers, moves = {}, defaultdict(list)
        for key, link in links(stock, app).items():
            for name in (SLIDERS.get(key, "main"), *FURTHER.get(key, ())):
                page = contexts.enter_context(browser.new_context(viewport=harness.SCREEN)).new_page()
                movers[key, name] = mover(page, key, link, name)
        page.wait_for_timeout(15_000)  # until the spares are ready again
        for turn in range(16):
            for which, move in movers.items():
                moves[which] += [move(back=turn % 4 > 1, count=1) for _ in range(5)]
        print("| panel | slider | redraw (ms) | ÷ trivial | end of a drag (ms) |\n|---|---|--:|--:|--:|")
        middles = {which: statistics.median(filter(None, times)) for which, times in moves.items()}
        for (key, name), middle in middles.items():
            drag = max(filter(None, [movers[key, name](back=back, count=60) for back in (False, True, False)]))
            print(f"| {key} | {name} | {middle:.0f} | {middle / middles['trivial', 'main']:.2f} | {drag:.0f} |")


def imports(browser: Any) -> None:
    lines = ("import numpy", "import pgnb", "from pgnb import gum, rgd, balance")
    seconds = medians({line: partial(subprocess.run, [sys.executable, "-c", line], check=True) for line in lines}, 9)
    print(
        "; ".join(f"`{line}` {taken * 1e3:.0f} ms ({taken / seconds[lines[0]]:.1f})" for line, taken in seconds.items())
    )


SOAK = """
import contextlib, gc, ipywidgets, pgnb_widgets
from tests.widgets.user import check_by_monte_carlo, slide
bench = pgnb_widgets.Workbench()
panels = [bench.show(key) for key in {keys}]
bench.show("laboratory")
def work():
    for i in range(2000):
        with contextlib.suppress(StopIteration):  # some presets do not show the main slider
            slide(panels[i % len(panels)], 1 + i % 3)
        if i % 20 == 0:
            panel = panels[i // 20 % len(panels)]
            panel.preset = list(panel.document.examples)[(i // 140 + 1) % len(panel.document.examples)]
    gc.collect()
"""


def memory(browser: Any) -> None:
    with run_kernel() as client:
        kernel = next(child for child in psutil.Process().children() if "ipykernel_launcher" in child.cmdline())
        steps = {
            "every panel opened": SOAK.format(keys=list(PANELS)),
            "a check of a million trials": "check_by_monte_carlo(panels[0], 10**6)",
            "its report": "report = panels[0].to_html()",
            "2000 moves and 100 presets": "work()",
            "as many again": "work()",
        }
        for name, code in steps.items():
            count = {"widgets": "len(ipywidgets.widgets.widget._instances)"}
            reply = client.execute_interactive(code, user_expressions=count, output_hook=lambda message: None)[
                "content"
            ]
            if reply["status"] != "ok":
                raise RuntimeError(f"{name}: {reply['ename']} {reply['evalue']}")
            print(
                f"After {name}: {kernel.memory_info().rss / 1e6:.0f} MB,"
                f" {reply['user_expressions']['widgets']['data']['text/plain']} widgets"
            )


def visitors(browser: Any) -> None:
    with harness.serve_app() as server:
        pages = [browser.new_context(viewport=harness.SCREEN).new_page() for _ in range(10)]
        start = time.perf_counter()
        for page in pages:
            page.evaluate("url => { location = url }", f"{server.url}/?panel=rgd")
        for place, page in enumerate(pages):
            harness.wait_for_plot(page)
            harness.type_in(page, "cylinder_radius", f"{10.337 + place / 1e3:.3f}")
        for place, page in enumerate(pages):
            expect(page.locator(".pg-value")).to_contain_text(f"({math.pi * 10.33561 * (10.337 + place / 1e3):.3f} ")
        sizes = [kernel.memory_info().rss / 1e6 for kernel in server.kernels()]
        print(f"{len(pages)} visitors had their own right answers after {time.perf_counter() - start:.0f} s", end="; ")
        print(f"{max(sizes):.0f} MB a kernel, {server.process.memory_info().rss / 1e6:.0f} MB for the server", end="; ")
        start = time.perf_counter()
        for page in pages:
            page.close(run_before_unload=True)
        harness.until(lambda: len(server.kernels()) <= SPARES, 200)
        print(f"their kernels were gone {time.perf_counter() - start:.0f} s after they left")


if __name__ == "__main__":
    with harness.chromium() as started:
        for part in (sliders, opening, imports, memory, visitors):
            if part.__name__ in (sys.argv[1:] or [part.__name__]):
                part(started)
