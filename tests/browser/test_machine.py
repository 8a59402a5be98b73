"""The servers on a machine where other programs, or an administrator, have left settings."""

import json
import mimetypes
import sys
from pathlib import Path
from urllib.parse import urlsplit

import nbformat
import pytest
from playwright.sync_api import expect

from pgnb import _lessons
from tests.browser import harness
from tests.browser.test_serving import SETTINGS, ask

LOGIN = f"token={harness.TOKEN}"
ENDINGS = "js mjs css svg csv png json html"


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def jupyter(folder, *options, **variables):
    _lessons.copy(folder)
    command = (sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--port={port}", *options)
    return harness.serve(*command, cwd=folder, **variables)


SERVERS = {
    "app": lambda folder, **variables: harness.serve_app(**variables),
    "lab": harness.serve_lab,
    "hosted": lambda folder, **variables: jupyter(folder, f"--config={SETTINGS}", **variables),
}


def cluttered_machine(folder):
    """Wrong file types, and a home folder with another Python's kernel and its old bqplot, which come first there."""
    types = write(folder / "mime.types", f"text/plain {ENDINGS}")
    write(folder / "site" / "sitecustomize.py", f"import mimetypes; mimetypes.knownfiles.append({str(types)!r})")
    assert mimetypes.read_mime_types(types)[".svg"] == "text/plain"
    kernel = {"argv": [sys.executable, "-c", "raise SystemExit(1)"], "display_name": "Other", "language": "python"}
    for name in ("python3", "other"):
        write(folder / "data" / "kernels" / name / "kernel.json", json.dumps(kernel))
    old = {
        "name": "bqplot",
        "version": "0.5.0",
        "jupyterlab": {"_build": {"load": "static/old.js", "extension": "./e"}},
    }
    write(folder / "data" / "labextensions" / "bqplot" / "package.json", json.dumps(old))
    outside_a_venv = {"JUPYTER_PREFER_ENV_PATH": "0", "JUPYTER_DATA_DIR": str(folder / "data")}
    return outside_a_venv | {"PYTHONPATH": str(folder / "site")}


@pytest.mark.parametrize("server", SERVERS)
def test_a_lesson_works_beside_another_python_and_wrong_file_types(server, page, tmp_path):
    with SERVERS[server](tmp_path / "lessons", **cluttered_machine(tmp_path)) as started:
        page.goto(f"{started.url}/voila/render/04_gap_by_capacitance.ipynb?{LOGIN}")
        harness.wait_for_plot(page)
        expect(page.locator(".pg-value").first).to_contain_text("1488.5")
        page.wait_for_function("document.querySelector('#rendered_cells img').naturalWidth > 0")
        for path, kind in (("static/theme-light.css", "text/css"), ("files/data/second_gauge.csv", "text/csv")):
            assert page.request.get(f"{started.url}/voila/{path}").headers["content-type"].startswith(kind)
        page.goto("about:blank")


@pytest.mark.parametrize("server", ["app", "lab"])
def test_the_commands_use_their_own_python_whichever_comes_first(server, tmp_path):
    variables = cluttered_machine(tmp_path) | {"JUPYTER_PATH": str(tmp_path / "data")}
    with SERVERS[server](tmp_path / "lessons", **variables) as started:
        assert "widget-view" in ask(started, f"/voila/render/workbench.ipynb?{LOGIN}")[1]
        if server == "lab":
            assert "other" in json.loads(ask(started, f"/api/kernelspecs?{LOGIN}")[1])["kernelspecs"]


def test_the_app_keeps_its_pages_beside_settings_for_other_dashboards(tmp_path):
    theirs = {"template": "missing", "preheat_kernel": True, "file_allowlist": [".*"], "theme": "dark"}
    write(tmp_path / "voila.json", json.dumps({"VoilaConfiguration": theirs}))
    with harness.serve_app(JUPYTER_CONFIG_DIR=str(tmp_path)) as app:
        page = ask(app, "/voila/render/workbench.ipynb")[1]
    assert "widget-view" in page and "pg-connection" in page and "theme-dark.css" in page


ADMINISTRATOR = """
c.ServerApp.tornado_settings = {"headers": {"X-School": "kept"}}
c.ServerApp.jpserver_extensions = {"jupyter_lsp": False}
c.VoilaConfiguration.prelaunch_hook = lambda req, notebook, cwd: req.set_header("X-Hook", "ran")
"""


@pytest.mark.parametrize("where", ["above", "below", "in a weaker file", "in a stronger file"])
def test_an_administrators_settings_and_ours_both_hold(where, page, tmp_path):
    ours = SETTINGS.read_text(encoding="utf-8")
    files = {
        "above": [ADMINISTRATOR + ours],
        "below": [ours + ADMINISTRATOR],
        "in a weaker file": [ours, ADMINISTRATOR],
        "in a stronger file": [ADMINISTRATOR, ours],
    }[where]
    folders = [write(tmp_path / str(i) / SETTINGS.name, text).parent for i, text in enumerate(files)]
    notebook = nbformat.read(_lessons.folder() / "workbench.ipynb", 4)
    notebook.cells = []
    write(tmp_path / "home" / "empty.ipynb", nbformat.writes(notebook))
    with jupyter(tmp_path / "home", JUPYTER_CONFIG_PATH=str(folders[0]), JUPYTER_CONFIG_DIR=str(folders[-1])) as server:
        reply = page.request.get(f"{server.url}/voila/render/empty.ipynb?{LOGIN}")
        assert (reply.headers["x-school"], reply.headers["x-hook"]) == ("kept", "ran")
        assert "_xsrf=" in reply.headers["set-cookie"]
        assert '"fullMathjaxUrl": "null"' in reply.text()
        assert page.request.get(f"{server.url}/voila/files/figures/balance.svg").ok


def test_installing_pgnb_changes_no_other_server(tmp_path):
    with jupyter(tmp_path) as server:
        assert ask(server, f"/pgnb/busy/any?{LOGIN}")[0] == 404


@pytest.mark.parametrize("command", [("app",), ("lab", "lessons")])
def test_the_browser_is_given_no_hidden_file_and_no_token(command, page, tmp_path):
    """A browser from a snap cannot read the server's own files, and other users can read its command line."""
    given = tmp_path / "given"
    script = write(tmp_path / "browser", f'#!/bin/sh\necho "$1" > "{given}.new" && mv "{given}.new" "{given}"\n')
    script.chmod(0o700)
    with harness.serve(*harness.PGNB, *command, "--port", "{port}", BROWSER=str(script)) as server:
        harness.until(given.exists)
        address = Path(given).read_text().strip()
        assert harness.TOKEN not in address
        if command == ("app",):
            assert address.startswith(f"{server.url}/")
            page.goto(address)
            expect(page.locator(".pg-hero")).to_be_visible()
        else:
            path = Path(urlsplit(address).path)
            assert (
                (path.parent / "workbench.ipynb").exists() and path.name[0] != "." and path.stat().st_mode & 0o077 == 0
            )
            page.goto(address)
            expect(page.locator(".jp-DirListing-item", has_text="workbench.ipynb")).to_be_visible()
        page.goto("about:blank")
