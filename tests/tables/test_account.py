"""Every cell that is not empty is used, or is announced. The sheets are made up."""

import re
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pgnb import tables

POINTS = [0, 4, 8, 12, 16, 16, 12, 8, 4, 0]
SHEETS = {
    "device_readings": (["Reference (bar)", "Reading (bar)"], lambda i, p: [p, p * 1.01]),
    "areas": (["Pressure (MPa)", "Area (mm2)"], lambda i, p: [p + 1, 8 + i / 1000]),
    "mass_set": (["ID", "Mass (kg)"], lambda i, p: [f"W{i}", 1.5 + i]),
    "fall_rates": (["P (kPa)", "Pj (kPa)", "Fall rate (nm/s)"], lambda i, p: [40, 100 + i, 70.5 + p]),
    "straightness": (["z (mm)", "0° (nm)", "90° (nm)"], lambda i, p: [i, p + 0.5, 2.5 - p]),
}
HEADINGS = "|Stage|Tag|Serial|Operator|Remarks|Date|No|Nominal|Status|Error (bar)|Temp (°C)|Batch|Run|Gauge B (bar)"
CELLS = {
    "two labels": lambda i, p: "red" if i < 10 else "blue",
    "stages": lambda i, p: "as found" if i < 10 else "as left",
    "one label": lambda i, p: "AB",
    "one remark": lambda i, p: "tapped" if i == 13 else "",
    "counter": lambda i, p: i + 1,
    "two numbers": lambda i, p: 20 if i < 10 else 40,
    "numbers": lambda i, p: p * 0.99,
    "dates": lambda i, p: f"2024-03-0{1 + i // 10}",
}
LINES = [["Lunch"], ["As left"], ["Gauge 2"], ["# a comment"], ["Mean", 3.5], ["Serial", 4711], ["Signed:", "AB"], []]


def inspected(rows, layout):
    content = "\n".join(",".join(map(str, row)) for row in rows).encode()
    first = tables.inspect(content, layout)
    chosen = [tables.inspect(content, layout, data_set=name) for name in first.data_sets]
    readings = chosen or [first]
    return readings[0], [(one.error, one.data_set, str(one.table)) for one in readings]


def announced(reading):
    """The rows and columns, counted from 1, that the user is told play no part."""
    unused = reading.unused
    said = tables.not_used(unused.titles + unused.rows, unused.counters + unused.labels + unused.columns, [])
    spans = re.findall(r"(\d+)(?: to (\d+))?", "".join(re.findall(r"rows? ([^;]*)", said)))
    rows = {n for first, last in spans for n in range(int(first), int(last or first) + 1)}
    numbers = re.sub(r"\(“.*?”\)", "", " ".join(note for note in reading.notes if note.endswith("are not used.")))
    return rows, {int(n) for n in re.findall(r"column (\d+)", said) + re.findall(r"\d+", numbers)}


@settings(max_examples=120)
@given(st.sampled_from(list(SHEETS)), st.data())
def test_a_cell_changes_the_table_or_is_announced(layout, data):
    head, form = SHEETS[layout]
    rows = [list(head), *(form(i, p) for i, p in enumerate(POINTS * 2))]
    for heading in data.draw(st.lists(st.sampled_from(HEADINGS.split("|")), max_size=2, unique=True)):
        cell, place = CELLS[data.draw(st.sampled_from(list(CELLS)))], data.draw(st.integers(0, len(rows[0])))
        for i, row in enumerate(rows):
            row.insert(place, cell(i - 1, POINTS[(i - 1) % 10]) if i else heading)
    headings = rows[0]
    for place in sorted(data.draw(st.sets(st.sampled_from([0, 11, 21]))), reverse=True):
        rows.insert(place, list(data.draw(st.sampled_from(LINES))))
    reading, before = inspected(rows, layout)
    if reading.error:
        return
    rows_said, columns_said = announced(reading)
    kinds = {line.number: line.kind for line in reading.lines}
    cells = [(i, j) for i, row in enumerate(rows) for j, cell in enumerate(row) if cell != "" and row is not headings]
    lines = [(i, j) for i, j in cells if len(rows[i]) < len(headings) or kinds[i + 1] == "aside"]
    for i, j in lines + data.draw(st.lists(st.sampled_from(cells), min_size=6, max_size=6)):
        if i + 1 in rows_said or (j + 1 in columns_said and kinds[i + 1] != "aside") or kinds[i + 1] == "headings":
            continue
        changed = [list(row) for row in rows]
        changed[i][j] = f"{rows[i][j]} 7x" if isinstance(rows[i][j], str) else rows[i][j] + 7
        again, after = inspected(changed, layout)
        assert after != before or again.notes != reading.notes, (rows[i], j)


def test_a_script_is_told_of_labels_and_lines(tmp_path):
    (path := tmp_path / "a.csv").write_text("Title\nNo,P (MPa),Area (mm2),Batch\n1,10,8,a\nLunch\n2,20,8,b\n")
    with pytest.warns(UserWarning, match=re.escape("Not used: row 4; column 4 (“Batch”).")):
        tables.read(path, "areas")
    path.write_text("Title\nNo,P (MPa),Area (mm2)\n1,10,8\n2,20,8\n")
    with warnings.catch_warnings(action="error"):
        assert list(tables.read(path, "areas")["pressure"]) == [1e7, 2e7]
