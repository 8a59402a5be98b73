"""Starting servers on loopback and driving Chromium. The browser tests and the benchmarks share this."""

import contextlib
import os
import shutil
import socket
import subprocess
import sysconfig
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import psutil
from playwright.sync_api import expect, sync_playwright

SCREEN = {"width": 1366, "height": 768}
TOKEN = "pgnb-test"
PGNB = (Path(sysconfig.get_path("scripts"), "pgnb"),)
expect.set_options(timeout=60_000)


def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(condition)
        time.sleep(0.1)
    return value


@dataclass
class Server:
    url: str
    process: psutil.Process

    def kernels(self):
        found = []
        for child in self.process.children(recursive=True):
            with contextlib.suppress(psutil.Error):
                found += [child] * ("ipykernel_launcher" in child.cmdline())
        return found


@contextlib.contextmanager
def serve(*command, cwd=None, base="", port=0, **variables):
    """Run a server, with {port} in its command replaced by a free one, as a user who has no Jupyter settings."""
    if not port:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
    url = f"http://127.0.0.1:{port}{base}"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home, Path(home, "log").open("w+") as log:
        environment = {
            **os.environ,
            "JUPYTER_CONFIG_DIR": home,
            "JUPYTER_TOKEN": TOKEN,
            "JUPYTER_RUNTIME_DIR": home,
            "IPYTHONDIR": home,
            **variables,
        }
        words = [str(word).replace("{port}", str(port)) for word in command]
        process = psutil.Popen(words, cwd=cwd or home, env=environment, stdout=log, stderr=subprocess.STDOUT)

        def answers():
            if process.poll() is not None:
                raise RuntimeError(Path(home, "log").read_text())
            with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                return True

        try:
            until(answers, 150)
            yield Server(url, process)
        finally:
            started = [process, *process.children(recursive=True)] if process.poll() is None else []
            if started:
                process.terminate()
            for survivor in psutil.wait_procs(started, timeout=10)[1]:
                survivor.kill()


def serve_app(pgnb=PGNB, **options):
    return serve(*pgnb, "app", "--port", "{port}", "--no-browser", **options)


def serve_lab(folder, pgnb=PGNB, **options):
    return serve(*pgnb, "lab", folder, "--port", "{port}", "--no-browser", **options)


def chromium_path():
    """PGNB_CHROMIUM, or one on the PATH. None leaves it to Playwright's own."""
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("PGNB_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextlib.contextmanager
def chromium():
    """A browser that can reach loopback only, as on a machine with no network."""
    with sync_playwright() as playwright:
        arguments = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=arguments)
        yield browser
        browser.close()


def type_in(page, name, text):
    field = page.locator(f".pg-field-{name}").locator("input, textarea").first
    field.fill(text)
    field.blur()


def slider(page, name):
    return page.locator(f".pg-field-{name} .noUi-handle")


def click(page, text):
    page.get_by_role("button", name=text, exact=True).first.click()


def go_to(page, key):
    """Open a page of the workbench from its menus."""
    link = page.locator(f".pg-nav a[data-panel='{key}']").first
    link.wait_for(state="attached")
    if not link.is_visible():
        page.locator(".pg-nav details", has=page.locator(f"a[data-panel='{key}']")).locator("summary").click()
    link.click()
    page.locator(f".pg-{key or 'hero'}").wait_for()


def barriers(page):
    """What axe finds serious or critical on the page as it stands, in both themes."""
    from axe_playwright_python.sync_playwright import Axe

    found, sheet = [], page.query_selector("link[href*='static/theme-']")
    for _ in range(2):
        theme = page.evaluate("document.body.dataset.jpThemeName")
        for fault in Axe().run(page).response["violations"]:
            nodes = fault["nodes"] if fault["impact"] in ("serious", "critical") else []
            found += [
                f"{theme}, {fault['id']}: {node['html'][:150]} {node['failureSummary'][:250]}" for node in nodes[:3]
            ]
        page.locator(".pg-theme").first.dispatch_event("click")
        page.wait_for_function("link => link.sheet?.href === link.href", arg=sheet)
        page.evaluate("document.getAnimations().forEach((one) => one.finish())")
    return found


def drawing(page):
    """The shapes in every plot, to tell whether one has changed."""
    return page.evaluate(
        "[...document.querySelectorAll('.pg-canvas :is(path.line, .object_grp), .pg-drawn path')]"
        ".map(e => (e.getAttribute('d') ?? '') + (e.getAttribute('transform') ?? '')).join()"
    )


def wait_for_plot(page):
    page.locator(".pg-canvas path.line[d]").first.wait_for(state="attached", timeout=90_000)


def run_in_lab(page, server, notebook):
    """Open a notebook in JupyterLab, with the file browser closed, and run all its cells."""
    page.goto(f"{server.url}/lab/tree/{notebook}?token={TOKEN}&reset")
    page.locator(".jp-Notebook .jp-Cell").first.wait_for(timeout=90_000)
    page.get_by_text("| Idle").wait_for(timeout=90_000)
    page.keyboard.press("Control+b")
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()


@contextlib.contextmanager
def visit(browser, **screen):
    """A visitor's page. It must ask nothing of another host, and its scripts must not fail."""
    with browser.new_context(viewport=SCREEN | screen) as context:
        context.set_default_navigation_timeout(90_000)
        page, faults = context.new_page(), []
        page.on(
            "request",
            lambda r: faults.append(r.url) if r.url.startswith("http") and "//127.0.0.1" not in r.url else None,
        )
        page.on("pageerror", lambda error: faults.append(str(error)) if "/lab" not in page.url else None)
        yield page
        page.goto("about:blank")
        assert faults == [], faults


def open_panel(page, server, key):
    page.goto(f"{server.url}/?panel={key}")
    wait_for_plot(page)


def download(page, button):
    with page.expect_download(timeout=60_000) as started:
        click(page, button)
    return Path(started.value.path()).read_bytes()


def choose_file(page, within, name, data):
    page.locator(f"{within} input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})
