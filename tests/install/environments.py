"""Clean Python environments, away from the checkout."""

import subprocess
import venv
from pathlib import Path

ROOT = Path(__file__).parents[2]


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8", **options).stdout


def environment(folder):
    """A new environment's folder of programs."""
    venv.create(folder, with_pip=True)
    return folder / "bin"


def install(tools, *wanted):
    run(tools / "pip", "install", "-q", "--no-compile", *wanted, cwd=tools.parent)
    run(tools / "pip", "check")
