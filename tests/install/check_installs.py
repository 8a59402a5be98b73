"""pgnb installed in clean environments, away from the checkout. `make test-install` runs this; it needs the index."""

import os
import re
import subprocess
import sys
import tomllib

import pytest
from playwright.sync_api import expect

from pgnb import lesson_titles
from pgnb_widgets._model.catalogue import PANELS
from tests.browser import harness
from tests.browser.test_bench import Trainee
from tests.browser.test_lessons import ANSWERS, FIRST, answer
from tests.install.environments import ROOT, environment, install, run

# From repo2docker's environment for Python 3.11, of October 2025.
BINDER_BASE = "notebook==7.4.7 jupyterlab==4.4.* ipykernel==7.0.1 ipywidgets==8.*"
BINDER_BASE += " jupyterhub==5.* jupyter-offlinenotebook==0.3.* jupyter-resource-usage==1.*"


def lowest_versions():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return ["==".join(re.match(r"([\w-]+)>=([\d.]+)", line).groups()) for line in project["dependencies"]]


def use_the_bench_and_a_lesson(page, folder):
    page.goto(f"{folder}/workbench.ipynb?panel=bench")
    expect(page.locator(".pg-scene")).to_be_visible()
    me = Trainee(page)
    for action in ("Shut vent", *["Pump"] * 4, "Spin the piston"):
        me.press(action)
    expect(page.locator("[data-text=words]")).to_contain_text(re.compile("floats .*, spinning"))
    page.goto(f"{folder}/{FIRST}.ipynb")
    answer(page.locator(".pg-exercise").first, ANSWERS["01"][0], "Right")


@pytest.fixture
def tools(tmp_path):
    return environment(tmp_path / "environment")


@pytest.fixture
def lowest(tools, tmp_path):
    """The wheel, with the lowest versions that it allows."""
    run(sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", tmp_path, ROOT)
    install(tools, *tmp_path.glob("*.whl"), *lowest_versions())
    return tools


@pytest.mark.parametrize("versions", ["lowest", "newest"])
def test_the_three_commands(versions, request, tmp_path, page):
    tools = request.getfixturevalue(versions)
    if versions == "lowest":  # the tables and the manual's examples use each library
        install(tools, "pytest", "hypothesis", "odfpy", "python-calamine", "xlwt")
        chosen = ("tests/tables", "tests/test_project.py", "-k", "test_reader or examples_in_the_docs")
        subprocess.run([tools / "pytest", "-q", *chosen], cwd=ROOT, check=True)
    pgnb = [tools / "pgnb"]
    assert "0 are unexplained" in run(*pgnb, "validate", cwd=tmp_path)
    with harness.serve_app(pgnb) as app:
        harness.open_panel(page, app, "gap")
        expect(page.locator(".pg-value")).to_contain_text("1488.5")
        use_the_bench_and_a_lesson(page, f"{app.url}/voila/render")
        page.goto("about:blank")
    with harness.serve_lab(tmp_path / "lessons", pgnb) as lab:
        harness.run_in_lab(page, lab, "workbench.ipynb")
        expect(page.locator(".pg-tiles a")).to_have_count(2 + len(PANELS) + len(lesson_titles()))
        page.goto("about:blank")
    assert (tmp_path / "lessons" / "figures" / "balance.svg").exists()


def test_binder(tools, page):
    """The steps that repo2docker takes, then the launch links' routes under a base URL."""
    path = f"{tools}{os.pathsep}{os.environ['PATH']}"
    run(tools / "pip", "install", "-q", "--no-compile", *BINDER_BASE.split())
    run(tools / "pip", "install", "-q", "--no-compile", "-r", "binder/requirements.txt", cwd=ROOT)
    run("binder/postBuild", cwd=ROOT, env={**os.environ, "PATH": path})
    run(tools / "pip", "check")
    command = (tools / "jupyter", "lab", "--no-browser", "--port={port}", "--ServerApp.base_url=/user/learner/")
    command += ("--allow-root",)  # Binder's user is not root, but whoever runs this test may be
    with harness.serve(*command, cwd=ROOT, base="/user/learner", PATH=path) as server:
        folder = f"{server.url}/voila/render/notebooks"
        sample = f"{server.url}/voila/files/notebooks/data/simulated_areas.csv"
        assert page.request.get(sample, max_redirects=0).status == 302
        page.goto(f"{folder}/workbench.ipynb?token={harness.TOKEN}")
        expect(page.locator(f".pg-course .pg-tiles a[href='{FIRST}.ipynb']")).to_be_visible(timeout=90_000)
        page.goto(f"{folder}/workbench.ipynb?panel=rgd")
        expect(page.locator(".pg-value")).to_contain_text("335.697")
        use_the_bench_and_a_lesson(page, folder)
        expect(page.locator("mjx-container").first).to_be_attached()
        page.wait_for_function("document.querySelector('#rendered_cells img').naturalWidth > 0")
        assert "Simulated calibration" in page.request.get(sample).text()
        page.goto("about:blank")
        harness.until(lambda: not server.kernels(), 20)
