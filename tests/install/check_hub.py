"""A real JupyterHub on loopback, set up with the blocks of docs/hosting.md. `make test-install` runs this."""

import contextlib
import os
import re
import shutil
import socket
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.test_keeping import GAPS, enter, first_answer, shows
from tests.browser.test_lessons import ANSWERS, FIRST, answer
from tests.browser.test_serving import ask
from tests.install.environments import ROOT, install, run

LEARNERS = ("ada", "ben", "cy")
PASSWORD = "for this test"
PROXY = "configurable-http-proxy@4"  # later ones want a newer Node.js than Debian 12 has
# What any hub has before pgnb comes: its addresses, who may log in, and how their servers start.
OWN_SETTINGS = """
c.JupyterHub.bind_url = "http://127.0.0.1:{ports[0]}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{ports[1]}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{ports[2]}"
c.JupyterHub.authenticator_class = "shared-password"
c.SharedPasswordAuthenticator.user_password = {password!r}
c.Authenticator.allowed_users = {learners!r}
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = "{homes}/{{username}}"
c.Spawner.args = ["--allow-root"]
c.Spawner.http_timeout = c.Spawner.start_timeout = 150
c.JupyterHub.tornado_settings = {{"slow_spawn_timeout": 0}}  # always show the page that waits for a server
"""
# One learner's own settings, of the kind that stops a hub's server unless pgnb resolves it.
BENS_SETTINGS = 'c.ServerApp.tornado_settings.update({"headers": {"X-School": "kept"}})'


def documented_blocks():
    page = (ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
    return re.findall(r"```\w+\n(.*?)```", page[page.index("## For a class") :], re.S)


def free_ports(count):
    with contextlib.ExitStack() as stack:
        return [stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(count)]


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def hub(newest, tmp_path_factory):
    folder, ports = tmp_path_factory.mktemp("hub"), free_ports(3)
    install(newest, "jupyterhub")
    run("npm", "install", "--no-audit", "--no-fund", "--ignore-scripts", "--prefix", folder, PROXY)
    for name in LEARNERS:
        shutil.copytree(ROOT / "notebooks", folder / name / "notebooks")
        write(folder / name / "customer.csv", f"{name}'s customer")
    write(folder / "ben" / ".jupyter" / "jupyter_server_config.py", BENS_SETTINGS)

    for_servers, for_hub, template = documented_blocks()
    own = OWN_SETTINGS.format(ports=ports, password=PASSWORD, learners=set(LEARNERS), homes=folder)
    write(folder / "jupyterhub_config.py", own + for_hub)
    write(folder / "templates" / "page.html", template)
    settings = write(newest.parent / "etc" / "jupyter" / "jupyter_server_config.py", for_servers)
    path = os.pathsep.join(map(str, (newest, folder / "node_modules" / ".bin", os.environ["PATH"])))
    with harness.serve(newest / "jupyterhub", cwd=folder, port=ports[0], PATH=path) as server:
        harness.until(lambda: answers(server))
        yield server
        started = server.process.children(recursive=True)
    settings.unlink()
    assert psutil.wait_procs(started, timeout=10)[1] == []


def answers(server):
    """The proxy listens before it has a route to the hub."""
    return ask(server, "/hub/health")[0] == 200


def log_in(page, name, password=PASSWORD):
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password:").fill(password)
    page.get_by_role("button", name="Sign in").click()


def arrive(page, hub, name):
    page.goto(hub.url)
    log_in(page, name)
    expect(page.locator(".pg-hero")).to_be_visible(timeout=180_000)
    assert page.url.startswith(f"{hub.url}/user/{name}/voila/render/notebooks/workbench.ipynb")


def follow(page, link, name):
    page.goto(link)
    log_in(page, name, "mistyped")
    expect(page.locator(".login_error")).to_be_visible()
    log_in(page, name)
    assert GAPS["21.2"] in first_answer(page)
    assert f"/user/{name}/" in page.url
    enter(page, "30")


def test_a_link_opens_for_a_learner_who_was_logged_out(hub, browser, page):
    arrive(page, hub, "ada")
    harness.go_to(page, "gap")
    enter(page, "21.2")
    harness.click(page, "Copy link")
    link = page.get_by_label("Link", exact=True).input_value()
    assert link.startswith(f"{hub.url}/hub/user-redirect/")
    with harness.visit(browser) as old_browser:  # only the hub's template can carry the link
        old_browser.add_init_script("Object.defineProperty(window, 'navigation', { value: undefined })")
        follow(old_browser, link, "ben")
    template = Path(hub.process.cwd(), "templates", "page.html")
    aside = template.rename(template.with_suffix(".aside"))
    try:
        with harness.visit(browser) as other:  # only the page can, and here too the server has yet to start
            assert "#pgnb" not in other.request.get(f"{hub.url}/hub/login").text()
            follow(other, link, "cy")
    finally:
        aside.rename(template)
    shows(page, "21.2")


def test_neither_learner_can_fetch_the_others_files(hub, browser, page):
    with harness.visit(browser) as second, browser.new_context() as nobody:
        pages = {"ada": page, "ben": second}
        for name, own in pages.items():
            arrive(own, hub, name)
        for owner, other in (("ada", "ben"), ("ben", "ada")):
            for route in ("voila/files", "voila/render", "files", "api/contents"):
                address = f"{hub.url}/user/{owner}/{route}/customer.csv"
                assert f"{owner}'s customer" in fetch(pages[owner], address)[1], route
                status, text = fetch(pages[other], address)
                assert status == 403 and "'s customer" not in text, route
                assert "'s customer" not in nobody.request.get(address).text(), route
            notebook = f"{hub.url}/user/{owner}/voila/render/notebooks/workbench.ipynb"
            assert fetch(pages[other], notebook)[0] == 403
        assert second.request.get(second.url.partition("voila")[0] + "api").headers["x-school"] == "kept"


def fetch(page, address):
    """A request with this learner's cookies, as from the address bar."""
    cookies = page.context.cookies(page.url)
    headers = {"Sec-Fetch-Mode": "navigate", "X-XSRFToken": next(c["value"] for c in cookies if c["name"] == "_xsrf")}
    reply = page.request.get(address, headers=headers)
    return reply.status, reply.text()


def test_two_learners_at_one_browser_each_find_their_own_work(hub, page):
    lesson = f"{hub.url}/hub/user-redirect/voila/render/notebooks/{FIRST}.ipynb"
    exercise, earlier = page.locator(".pg-exercise").first, set(hub.kernels())

    def take_turn(name):
        page.goto("about:blank")
        harness.until(lambda: set(hub.kernels()) <= earlier, 30)  # a closed page has stopped its kernel
        page.goto(f"{hub.url}/hub/logout")
        arrive(page, hub, name)
        harness.go_to(page, "gap")
        return first_answer(page)

    take_turn("ada")
    enter(page, "10.6")
    page.goto(lesson)
    answer(exercise, ANSWERS["01"][0], "Right")
    page.wait_for_function("document.querySelector('#rendered_cells img').naturalWidth > 0")
    expect(page.locator("mjx-container").first).to_be_attached()

    assert GAPS["42.4"] in take_turn("ben")
    enter(page, "30")
    harness.click(page, "Earlier work")
    expect(page.locator(".pg-earlier")).to_contain_text(GAPS["30"])
    expect(page.locator(".pg-earlier")).not_to_contain_text(GAPS["10.6"])
    assert fetch(page, f"{hub.url}/user/ada/voila/files/customer.csv")[0] == 403
    page.goto(lesson)
    answer(page.locator(".pg-exercise").nth(1), "0", re.compile(r"\w"))  # by now the first has asked for its attempt
    expect(exercise.get_by_label("Your answer")).to_have_value("")

    assert GAPS["10.6"] in take_turn("ada")
    page.goto(lesson)
    expect(exercise.get_by_label("Your answer")).to_have_value(ANSWERS["01"][0])
