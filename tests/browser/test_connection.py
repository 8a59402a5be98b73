"""A page that has lost its kernel or its server must not show its results as current."""

import re

import nbformat
import pytest
from playwright.sync_api import expect

from pgnb import _lessons
from tests.browser import harness

SOON = 10_000


def kernel_of(page, server):
    key = page.evaluate("JSON.parse(document.getElementById('jupyter-config-data').textContent).kernelId")
    return key, next(kernel for kernel in server.kernels() if key in " ".join(kernel.cmdline()))


def expect_loss(page):
    expect(page.get_by_role("alert").filter(has_text="The connection is lost")).to_be_visible(timeout=SOON)
    expect(page.locator(".pg-value").first).to_have_css("text-decoration-line", "line-through")


def test_a_killed_kernel_and_reconnecting(page, app):
    page.goto(f"{app.url}/voila/render/04_gap_by_capacitance.ipynb?a=1#b")
    expect(page.locator(".pg-value")).to_have_count(2)  # the opening part of the panel, and the whole
    killed, kernel = kernel_of(page, app)
    kernel.kill()
    expect_loss(page)
    headline = page.locator(".pg-headline").first
    assert headline.evaluate("e => getComputedStyle(e, '::before').content") == '"Out of date"'
    with page.expect_navigation(timeout=60_000):
        harness.click(page, "Reconnect")
    expect(page.locator(".pg-value").first).to_have_css("text-decoration-line", "none")
    expect(page).to_have_url(re.compile(r"\?a=1#b$"))
    assert page.request.get(f"{app.url}/api/kernels/{killed}").status == 404


def test_a_frozen_kernel_a_silent_server_and_a_culled_kernel(page, app):
    harness.open_panel(page, app, "gap")
    key, kernel = kernel_of(page, app)
    for process in (kernel, app.process):
        process.suspend()
        try:
            expect_loss(page)
        finally:
            process.resume()
        expect(page.locator(".pg-connection")).to_have_count(0)
    xsrf = next(cookie["value"] for cookie in page.context.cookies() if cookie["name"] == "_xsrf")
    assert page.request.delete(f"{app.url}/api/kernels/{key}", headers={"X-XSRFToken": xsrf}).ok
    expect_loss(page)


# The widgets come 1.5 s late and then keep the page busy, as does the first script of one of them.
SLOW = """
const work = (ms) => { for (const start = Date.now(); Date.now() - start < ms; ); };
const address = URL.createObjectURL, send = WebSocket.prototype.send;
URL.createObjectURL = (blob) => { URL.createObjectURL = address; work(2200); return address(blob); };
WebSocket.prototype.send = function (data) {
  const text = data instanceof ArrayBuffer ? new TextDecoder().decode(data) : String(data);
  if (!text.includes("request_states")) return send.call(this, data);
  setTimeout(() => { window.delayed = true; send.call(this, data); }, 1500);
};
"""


def test_a_slow_page_gets_its_widgets(page, app):
    page.add_init_script(SLOW)
    page.goto(f"{app.url}/?panel=gap")
    expect(page.locator(".pg-value")).to_be_visible()
    expect(page.get_by_role("button", name="Earlier work")).to_be_visible()
    assert page.evaluate("delayed")


def test_reconnecting_waits_for_the_server(page):
    with harness.serve_app() as server:
        harness.open_panel(page, server, "gap")
    expect_loss(page)
    harness.click(page, "Reconnect")
    expect(page.locator(".pg-connection")).to_contain_text("Waiting for the server")
    with harness.serve_app(port=int(server.url.rpartition(":")[2])):
        expect(page.locator(".pg-connection")).to_have_count(0)
        harness.wait_for_plot(page)
        page.goto("about:blank")


WORKER = """
import ctypes, ipywidgets
button = ipywidgets.Button(description="Work")
def work(_):
    ctypes.PyDLL(None).sleep(11)  # keeps the interpreter's lock, as compiled code may
    button.description = "Done"
button.on_click(work)
button
"""


@pytest.fixture
def worker(tmp_path, page):
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(WORKER)]), tmp_path / "work.ipynb")
    with harness.serve_lab(tmp_path) as lab:
        page.goto(f"{lab.url}/voila/render/work.ipynb?token={harness.TOKEN}")
        yield lab
        page.goto("about:blank")


def test_busy_is_not_lost_and_idle_is_not_activity_but_a_restart_is_a_loss(page, worker):
    page.evaluate(
        "new MutationObserver(() => { window.alarm ||= document.body.matches('.pg-lost') })"
        ".observe(document.body, { attributes: true })"
    )
    harness.click(page, "Work")
    expect(page.get_by_role("button", name="Done")).to_be_visible()
    page.wait_for_timeout(1000)
    login = {"Authorization": f"token {harness.TOKEN}"}
    before = page.request.get(f"{worker.url}/api/status", headers=login).json()["last_activity"]
    page.wait_for_timeout(4500)
    assert page.request.get(f"{worker.url}/api/status", headers=login).json()["last_activity"] == before
    assert not page.evaluate("window.alarm")
    page.request.post(f"{worker.url}/api/kernels/{kernel_of(page, worker)[0]}/restart", headers=login)
    expect(page.locator(".pg-connection")).to_be_visible(timeout=SOON)


WATCHED = """
import anywidget, ipywidgets
from pgnb_widgets._ui.browser import script
class Watched(anywidget.AnyWidget):
    _esm = script("refusal.js", "connection.js")
    _esm += "export default { render: ({ model, el }) => watchKernel(model, el) };"
Watched().add_class("pg")
"""


def test_a_panel_in_jupyterlab_says_what_to_do(page, tmp_path):
    notebook = nbformat.read(_lessons.folder() / "workbench.ipynb", 4)
    notebook.cells = [nbformat.v4.new_code_cell(WATCHED)]
    nbformat.write(notebook, tmp_path / "watched.ipynb")
    with harness.serve_lab(tmp_path) as lab:
        harness.run_in_lab(page, lab, "watched.ipynb")
        expect(page.locator(".pg-watched")).to_be_attached()
        notice, (kernel,) = page.locator(".pg-lost [role=alert]"), lab.kernels()
        kernel.suspend()
        expect(notice).to_contain_text("The connection is lost", timeout=SOON)
        kernel.kill()
        expect(notice).to_contain_text("kernel has stopped", timeout=SOON)
        page.goto("about:blank")
