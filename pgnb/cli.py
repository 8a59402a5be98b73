"""The `pgnb` command."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from pgnb import __version__, _lessons, _serving
from pgnb._serving import configure_server

__all__ = ["configure_server", "main"]


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="pgnb", description="Piston-gauge metrology in Jupyter.")
    parser.add_argument("--version", action="version", version=f"pgnb {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    app = commands.add_parser("app", help="serve the workbench and the lessons on 127.0.0.1")
    lab = commands.add_parser("lab", help="copy the lessons to a folder, and open JupyterLab there")
    lab.add_argument(
        "folder", nargs="?", default="pgnb-lessons", type=Path, metavar="DIR", help="default: pgnb-lessons"
    )
    for command, port in ((app, 8866), (lab, 8888)):
        command.add_argument("--port", type=int, default=port, help=f"default: {port}, or the next that is free")
        command.add_argument("--no-browser", action="store_true", help="do not open a browser")
    validate = commands.add_parser("validate", help="recompute the papers' values")
    validate.add_argument("--markdown", action="store_true", help="print the page docs/validation.md")
    options = parser.parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # Windows would fail on a Greek letter in a pipe

    if options.command == "validate":
        from pgnb import published

        return published.print_validation(options.markdown)
    if not 0 < options.port < 65536:
        parser.error(f"the port is {options.port}; it must be from 1 to 65535")
    if options.command == "app":
        _serving.serve_app(str(_lessons.folder()), options.port, not options.no_browser)
        return 0
    try:
        for path in _lessons.copy(options.folder):
            print(f"Kept your {path}. To get the shipped one, move yours away.")
    except OSError as error:
        parser.error(f"the lessons cannot be copied to {options.folder}: {error.strerror}")
    _serving.serve_lab(str(options.folder.resolve()), options.port, not options.no_browser)
    return 0
