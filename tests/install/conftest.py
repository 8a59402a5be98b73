import pytest

from tests.browser import harness
from tests.install.environments import ROOT, environment, install


@pytest.fixture(scope="session")
def newest(tmp_path_factory):
    """The last commit, from a git URL, with the newest versions that it allows."""
    tools = environment(tmp_path_factory.mktemp("newest"))
    install(tools, f"git+{ROOT.as_uri()}")
    return tools


@pytest.fixture(scope="module")
def browser():
    with harness.chromium() as started:
        yield started


@pytest.fixture
def page(browser):
    with harness.visit(browser) as opened:
        yield opened
