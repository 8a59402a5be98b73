"""Reading long tables, beside the floor of splitting the clean file with the csv module and converting its cells."""

import csv
import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
from python_calamine import CalamineWorkbook

from benchmarks.timing import medians
from pgnb import tables


def floor(path: Path) -> object:
    with path.open(encoding="utf-8-sig") as file:
        return np.array(list(csv.reader(file))[1:], dtype=float)


def calamine(path: Path) -> object:
    return CalamineWorkbook.from_path(str(path)).get_sheet_by_index(0).to_python()


print("| rows | form | time (s) | ÷ floor | peak allocated (MB) |\n|--:|---|--:|--:|--:|")
with tempfile.TemporaryDirectory() as name:
    for rows in (10_000, 100_000):
        random, folder = np.random.default_rng(1), Path(name)
        table = {
            "pressure": random.uniform(1e4, 2e5, rows).round(1),
            "control_pressure": random.uniform(0, 2e6, rows).round(),
            "fall_rate": random.uniform(1e-8, 1e-7, rows).round(13),
        }
        paths = {
            form: folder / f"{form}.{'xlsx' if form == 'xlsx' else 'csv'}"
            for form in ("clean CSV", "xlsx", "decimal commas", "spaces", "unit in each cell")
        }
        for form in ("clean CSV", "xlsx"):
            tables.write(paths[form], "fall_rates", table)
        head, _, body = paths["clean CSV"].read_text(encoding="utf-8-sig").replace('"', "").partition("\n")
        paths["decimal commas"].write_text(
            f"Title\n\n{head}\n{body}".replace(",", ";").replace(".", ","), encoding="utf-16"
        )
        paths["spaces"].write_text(f"{head}\n{body}".replace(",", "   "))
        paths["unit in each cell"].write_text("P,Pj,rate\n" + body.replace(",", " kPa,").replace("\n", " nm/s\n"))
        tasks = {form: partial(tables.read, path, "fall_rates") for form, path in paths.items()}
        tasks["xlsx, cells alone, by calamine"] = partial(calamine, paths["xlsx"])
        seconds = medians({"floor": partial(floor, paths["clean CSV"]), **tasks}, 3)
        for form, task in tasks.items():
            tracemalloc.start()
            task()
            peak = tracemalloc.get_traced_memory()[1] / 1e6
            tracemalloc.stop()
            print(f"| {rows} | {form} | {seconds[form]:.2f} | {seconds[form] / seconds['floor']:.1f} | {peak:.0f} |")
