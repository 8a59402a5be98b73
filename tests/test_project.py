import pkgutil
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import pgnb
from pgnb import _lessons, published
from pgnb.tables._layouts import LAYOUTS
from pgnb_widgets._model.catalogue import pages

ROOT = Path(__file__).parents[1]
MODULES = [module.name for module in pkgutil.iter_modules(pgnb.__path__) if module.name[0] != "_"]
EXAMPLES = ("api", "panels", "tables", "units", "device", "dimensions", "deformation", "laboratory", "bench", "sources")


def test_slow_libraries_wait_until_they_are_needed():
    code = (
        "import sys, pgnb_widgets as w; [getattr(w, n)() for n in w.__all__ if n not in ('Exercise', 'Lesson',"
        " 'BudgetBuilder')]; print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"pint", "scipy.stats", "openpyxl", "python_calamine", "matplotlib"} & set(loaded)


@pytest.mark.parametrize("name", MODULES)
def test_every_public_name_is_documented(name):
    module = import_module(f"pgnb.{name}")
    page = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md"))
    assert all(hasattr(module, item) for item in module.__all__)
    assert [item for item in module.__all__ if f"`{item}" not in page and f".{item}" not in page] == []


def test_copying_the_lessons_never_overwrites(tmp_path):
    assert _lessons.copy(tmp_path) == []
    first, second = sorted(tmp_path.glob("*.ipynb"))[:2]
    first.write_text("my notes")
    second.unlink()
    assert _lessons.copy(tmp_path) == [first]
    assert (first.read_text(), second.exists()) == ("my notes", True)


def test_results_display_as_tables():
    assert "<td>piston_diameter</td>" in published.JAIN_ASSEMBLY._repr_html_()
    assert issubclass(pgnb.InputError, ValueError)


@pytest.mark.parametrize("page", ["README.md", *(f"docs/{name}.md" for name in EXAMPLES)])
def test_the_examples_in_the_docs_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)
    assert examples
    for example in examples:
        exec(example, {})


def test_the_manual_names_each_page_as_the_page_does_and_its_links_lead_somewhere():
    manual = (ROOT / "docs" / "panels.md").read_text(encoding="utf-8")
    assert all(f"| {entry.title} | `/?panel={key}`" in manual for key, entry in pages().items())
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / file if file else page
            assert target.exists(), (page.name, file)
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M) if anchor else [""]
            assert anchor in [re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings], page.name


def test_every_layout_is_documented():
    page = (ROOT / "docs" / "tables.md").read_text(encoding="utf-8").splitlines()
    for name, columns in LAYOUTS.items():
        line = next(line for line in page if line.startswith(f"| `{name}` |"))
        assert all(f"`{column.name}`" in line for column in columns)
