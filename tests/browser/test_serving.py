"""What the servers give, and to whom."""

import http.client
import json
import re
import sys
from pathlib import Path
from urllib.parse import quote, urlsplit

import nbformat
import pytest
from playwright.sync_api import expect

from pgnb import _lessons
from tests.browser import harness

SECRET = "customer-4711"
FILES = ["areas.csv", "A.SVG", "scan.png", "notes.txt", "data/simulated_areas.csv", "figures/balance.svg", "link.svg"]
SETTINGS = Path(__file__).parents[2] / "binder" / "jupyter_server_config.py"


def ask(server, path, method="GET", **headers):
    """The status and text of one request, with its path sent as written and no redirect followed."""
    address = urlsplit(server.url)
    connection = http.client.HTTPConnection(address.netloc, timeout=60)
    connection.request(method, address.path + path, headers=headers)
    with connection.getresponse() as reply:
        return reply.status, reply.read().decode(errors="replace") if reply.status != 101 else ""


def hosted(folder):
    command = (sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--port={port}")
    return harness.serve(*command, f"--config={SETTINGS}", "--ServerApp.base_url=/user/a/", cwd=folder, base="/user/a")


def plant_code(folder):
    """Files that Jupyter or Python might run from a folder. Each leaves a mark if it is."""
    names = "voila jupyter_config jupyter_server_config ipython_config ipykernel_launcher sitecustomize bqplot"
    for name in names.split():
        (folder / f"{name}.py").write_text(f"open({str(folder / 'ran')!r}, 'a').write({name!r})")
    (folder / "voila.json").write_text(json.dumps({"VoilaConfiguration": {"template": "missing"}}))


@pytest.mark.parametrize("start", [hosted, harness.serve_lab])
def test_no_file_is_served_without_the_login(start, tmp_path):
    root = tmp_path / "home"
    for name in FILES[:-1]:
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_text(SECRET)
    (tmp_path / "outside.svg").write_text(SECRET)
    (root / "link.svg").symlink_to(tmp_path / "outside.svg")
    (root / "voila.json").write_text(json.dumps({"VoilaConfiguration": {"file_allowlist": [".*"]}}))
    routes = "files render tree static labextensions api/contents api/themes templates/pgnb/static"
    with start(root) as server:
        for route in ("/files", *(f"/voila/{route}" for route in routes.split())):
            for name in FILES:
                for path in (name, quote(str(root / name), safe=""), "../" * 12 + str(root / name)):
                    status, text = ask(server, f"{route}/{path}")
                    assert status >= 300 and SECRET not in text, (route, path)
        assert ask(server, "/voila/files/areas.csv", "HEAD")[0] == 302
        assert ask(server, "/pgnb/busy/any")[0] == 403
        assert ask(server, f"/voila/files/areas.csv?token={harness.TOKEN}") == (200, SECRET)


def test_lab_applies_its_settings(page, tmp_path):
    plant_code(tmp_path)
    with harness.serve_lab("lessons", cwd=tmp_path) as lab:
        page.goto(f"{lab.url}/voila/render/09_your_own_gauge.ipynb?token={harness.TOKEN}")
        expect(page.locator(".pg-step math").first).to_be_attached()
        page.wait_for_function("document.querySelector('#rendered_cells img').naturalWidth > 0")
        with page.expect_download() as started:
            page.get_by_role("link", name="second_gauge.csv").click()
        assert "Simulated calibration" in Path(started.value.path()).read_text(encoding="utf-8")
        page.goto("about:blank")
        harness.until(lambda: not lab.kernels(), 20)
    assert not (tmp_path / "ran").exists()


LATE_OUTPUT = """
import concurrent.futures, functools, time
queue, thread = concurrent.futures.ThreadPoolExecutor(1), get_ipython().kernel.iopub_thread
queue.submit(time.sleep, 6)
thread.send_multipart = functools.partial(queue.submit, thread.send_multipart)
f"{6 * 7} came late"
"""


def test_output_that_reaches_a_busy_server_late_is_on_the_page(tmp_path):
    notebook = nbformat.read(_lessons.folder() / "workbench.ipynb", 4)
    notebook.cells = [nbformat.v4.new_code_cell(LATE_OUTPUT)]
    nbformat.write(notebook, tmp_path / "late.ipynb")
    with hosted(tmp_path) as server:
        assert "42 came late" in ask(server, f"/voila/render/late.ipynb?token={harness.TOKEN}")[1]


@pytest.mark.parametrize("pgnb", [harness.PGNB, (sys.executable, "-m", "pgnb")])
def test_the_app_runs_nothing_from_the_current_folder(pgnb, tmp_path):
    plant_code(tmp_path)
    with harness.serve_app(pgnb, cwd=tmp_path) as app:
        assert "widget-view" in ask(app, "/voila/render/workbench.ipynb?panel=gap")[1]
    assert not (tmp_path / "ran").exists()


def test_the_app_refuses_a_foreign_host(app):
    kernel = re.search(r'"kernelId": "([\w-]+)"', ask(app, "/voila/render/workbench.ipynb")[1])[1]
    upgrade = {"Upgrade": "websocket", "Connection": "Upgrade"}
    upgrade |= {"Sec-WebSocket-Key": "A" * 22 + "==", "Sec-WebSocket-Version": "13"}
    for path, headers, status in (
        ("/", {}, 302),
        ("/voila/render/figures/balance.svg", {}, 302),
        ("/voila/files/figures/balance.svg", {}, 200),
        ("/voila/static/voila.js", {}, 200),
        ("/voila/api/contents", {}, 200),
        (f"/api/kernels/{kernel}", {}, 200),
        (f"/api/kernels/{kernel}/channels", upgrade, 101),
    ):
        for host in ("other.example", "localhost.other.example:8866", "127.0.0.1.other.example"):
            assert ask(app, path, Host=host, Origin=f"http://{host}", **headers)[0] == 403, (path, host)
        assert ask(app, path, Host="localhost:9000", **headers)[0] == status, path


def test_a_link_to_a_file_leaves_the_page_alive(page, app):
    page.goto(f"{app.url}/voila/render/09_your_own_gauge.ipynb")
    exercise = page.locator(".pg-exercise").first
    expect(exercise).to_be_visible()
    with page.expect_download() as started:
        page.get_by_role("link", name="second_gauge.csv").click()
    assert Path(started.value.path()).read_bytes() == (_lessons.folder() / "data/second_gauge.csv").read_bytes()
    page.wait_for_timeout(1000)
    exercise.get_by_label("Your answer").fill("108 Pa")
    exercise.get_by_role("button", name="Check").click()
    expect(exercise.locator(".pg-reply")).to_contain_text("Right")
    expect(page.locator(".pg-connection")).to_have_count(0)
    page.get_by_role("link", name="Home").first.click()
    expect(page.locator(".pg-tiles a").first).to_be_visible()


@pytest.mark.parametrize("lesson", _lessons.titles())
def test_every_link_and_figure_of_a_lesson_is_served(app, lesson):
    cells = json.loads((_lessons.folder() / lesson).read_text(encoding="utf-8"))["cells"]
    text = "".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
    targets = re.findall(r'(?:\]\(|src="|href=")([\w/.-]+\.\w+)', text)
    for target in (lesson, *targets):
        route = "api/contents" if target.endswith(".ipynb") else "files"
        assert ask(app, f"/voila/{route}/{target}")[0] == 200, target
