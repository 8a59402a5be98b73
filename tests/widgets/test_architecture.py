import re
import subprocess
import sys
from pathlib import Path

from mypy import api
from pytest import approx

import pgnb_widgets
from pgnb_widgets._model.catalogue import PANELS, Entry

ROOT = Path(__file__).parents[2]
FOLDER = Path(pgnb_widgets.__file__).parent / "_panels"
(EXAMPLE,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8"), re.S)


def test_the_example_is_a_whole_panel(monkeypatch):
    monkeypatch.setitem(PANELS, "head", Entry("HeadCalculator", "Head", "How much does height add?"))
    exec(EXAMPLE, scope := {})
    panel = scope["HeadCalculator"]()
    panel.enter("height", "0,2 m")
    assert type(panel).from_json(panel.to_json()).result.value == approx(860 * 9.8 * 0.2)
    assert "1686" in panel.to_html()
    panel.preset = "My own gauge"
    assert panel.error == "Still needed: Height."


def test_a_misspelt_input_is_a_type_error(monkeypatch, tmp_path):
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("MYPYPATH", str(FOLDER.parents[1]))
    code = EXAMPLE + "\nclass Wrong(HeadCase):\n    def size(self) -> float:\n        return self.hieght\n"
    (tmp_path / "head.py").write_text(code, encoding="utf-8")
    report = api.run([str(tmp_path / "head.py")])[0]
    assert re.findall("error: (.*?) +\\[", report) == ['"Wrong" has no attribute "hieght"'], report


def test_no_computation_reads_an_input_by_its_name():
    for path in [*FOLDER.glob("*/computation.py"), *FOLDER.glob("*/views.py"), *FOLDER.glob("*/reduction.py")]:
        by_name = r"""state\.inputs|getattr\(self\b(?!\.)|vars\(self|__dict__|fields\[f?["']"""
        assert not re.search(by_name, path.read_text("utf-8")), path


def test_a_report_needs_no_widget_library():
    code = f"""
import sys
from importlib import import_module
from pgnb_widgets._export import report, script, sheets
from pgnb_widgets._model.document import Document
for key in {list(PANELS)}:
    import_module(f"pgnb_widgets._panels.{{key}}.document")
document = next(kind for kind in Document.__subclasses__() if getattr(kind, "key", "") == "gap")()
assert "1488.5" in report.report(document) and sheets.xlsx(document) and script.write(document.current())
print(*sys.modules)
"""
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"ipywidgets", "bqplot", "anywidget", "traitlets"} & set(loaded)
