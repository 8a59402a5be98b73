"""Where the lessons are, their order and tasks, and copying them to a folder that the learner can write to."""

import json
import re
import shutil
from functools import cache
from pathlib import Path
from typing import NamedTuple

# The minutes to allow, by the number that begins a lesson's file name. A file's name is its address, so it stays.
_TRACKS = {
    "The technician's track": {"00": 60, "01": 70, "02": 80, "10": 70, "03": 60, "11": 80, "09": 50, "13": 120},
    "Primary standards": {"12": 60, "04": 80, "05": 80, "06": 60, "08": 50, "07": 50},
}
_KINDS = {"Exercise": "exercise", "Question": "question", "Prediction": "prediction", "CodeTask": "code"}
_TASK = re.compile(rf"({'|'.join(_KINDS)})\(['\"](.+)['\"]\)")


class Entry(NamedTuple):
    """`key` is the file's name without its ending. `tasks` gives each task's kind, by its name."""

    key: str
    title: str
    track: str
    minutes: int
    tasks: dict[str, str]


def folder() -> Path:
    """The checkout's notebooks if there is a checkout; an editable install holds only a stale copy."""
    package = Path(__file__).resolve().parent
    checkout = package.parent / "notebooks"
    return (
        checkout
        if (checkout / "workbench.ipynb").exists() and not (package / "notebooks").exists()
        else package / "notebooks"
    )


@cache
def outline() -> tuple[Entry, ...]:
    """The lessons, in the order in which they are taken."""
    return tuple(
        _entry(path, track, minutes)
        for track, lessons in _TRACKS.items()
        for number, minutes in lessons.items()
        for path in folder().glob(f"{number}_*.ipynb")
    )


def _entry(path: Path, track: str, minutes: int) -> Entry:
    """The tasks are read from the stored outputs, which nbval holds to what the cells give."""
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    heading = next(cell for cell in cells if cell["cell_type"] == "markdown")
    outputs = ["".join(one.get("data", {}).get("text/plain", "")) for cell in cells for one in cell.get("outputs", [])]
    tasks = {found[2]: _KINDS[found[1]] for found in map(_TASK.fullmatch, outputs) if found}
    return Entry(path.stem, "".join(heading["source"]).splitlines()[0].lstrip("# "), track, minutes, tasks)


def titles() -> dict[str, str]:
    """Each lesson's first heading, by file name."""
    return {f"{entry.key}.ipynb": entry.title for entry in outline()}


def copy(target: Path) -> list[Path]:
    """Copy the files that `target` lacks. Returns those that differ from the shipped ones, and are left alone."""
    kept = []
    for source in sorted(folder().rglob("*")):
        relative = source.relative_to(folder())
        if source.is_file() and not any(part.startswith(".") for part in relative.parts):
            path = target / relative
            if not path.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(source, path)
            elif path.read_bytes() != source.read_bytes():
                kept.append(path)
    return kept
