from dataclasses import replace
from pathlib import Path

from pgnb import cli, published

ROOT = Path(__file__).parents[1]


def test_the_validation_page_is_current(capsys):
    assert cli.main(["validate", "--markdown"]) == 0
    assert capsys.readouterr().out == (ROOT / "docs" / "validation.md").read_text(encoding="utf-8"), "run make docs"


def test_a_reason_does_not_excuse_any_difference(monkeypatch, capsys):
    explained = next(check for check in published.validate() if check.status == "differs")
    monkeypatch.setattr(
        "pgnb.published._page.validate", lambda: [replace(explained, computed=explained.computed * 1.01)]
    )
    assert cli.main(["validate"]) == 1
    assert "1 are unexplained" in capsys.readouterr().out
