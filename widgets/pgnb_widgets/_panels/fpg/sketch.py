"""The force-balanced gauge's budgets: its drawing, in which each row of a budget has its part."""

from pgnb_widgets._model.apparatus import pipe, screen
from pgnb_widgets._model.content import show
from pgnb_widgets._model.sketch import Shape, Sketch, box, disc, label, path
from pgnb_widgets._panels.fpg.computation import FPGCase

_BY_ROLE = {
    "calibration mass": "mass",
    "mass density": "mass",
    "gravity": "gravity",
    "lubricant density": "lubricant",
    "medium density": "upper head",
    "piston expansion": "piston",
    "cylinder expansion": "cylinder",
    "temperature rise": "thermometer",
    "area": "piston cylinder",
    "calibration factor": "display standard",
    "repeatability": "display",
    "reading": "display",
}
_BY_WORD = {
    "manometer": "standard",
    "measured pressure": "standard",
    "head": "head",
    "vertical": "level",
    "load cell": "cell",
    "hysteresis": "cell",
    "resolution": "display",
    "repeatability": "display",
    "stability": "upper",
    "area": "piston cylinder",
}


def _parts(name: str, role: str, method: str) -> str:
    """A row that is only an error of pressure is known by its name. One that names no part lights none."""
    name = name.casefold()
    words = _BY_WORD | {"reference": "standard" if method == "comparison" else "lower"}
    return _BY_ROLE.get(role) or next((part for word, part in words.items() if word in name), "")


def _gauge(absolute: bool) -> list[Shape]:
    """The piston hangs from the load cell and does not turn. Gas fed to the middle of its double cone centres it."""
    return [
        box("dark", 98, 4, 144, 80, corner=5),
        box("lubricant", 104, 10, 132, 68, "lubricant", 2),
        box("steel", 112, 16, 116, 24, "cell", 3),
        label(170, 32, "Load cell", "ink middle"),
        box("dark", 108, 84, 124, 160, corner=4),
        box("gas", 116, 92, 108, 40, "upper"),
        box("face" if absolute else "air", 116, 200, 108, 36, "lower"),
        box("lubricant", 116, 132, 108, 68),
        path("light", "M116 132h27l-7 31h-20zM116 169h20l7 31h-27z", "cylinder"),
        path("light", "M224 132h-27l7 31h20zM224 169h-20l-7 31h27z", "cylinder"),
        box("steel", 145, 128, 50, 76, "piston", 2),
        label(170, 170, "piston", "ink middle"),
        box("steel", 168, 40, 4, 88),
        box("brass", 148, 54, 44, 14, "mass", 2),
        *pipe("M104 68H88V166H116", "lubricant", "lubricant"),
        path("leader", "M192 61H250"),
        label(254, 65, "Calibration mass", name="mass"),
        label(2, 108, "Lubricating", name="lubricant"),
        label(2, 122, "gas", name="lubricant"),
        label(170, 226, "vacuum" if absolute else "ambient air", "ink middle"),
        label(2, 222, "Lower chamber", name="lower"),
        label(2, 191, "Cylinder", name="cylinder"),
        path("leader", "M62 187H124"),
        path("wire", "M40 18V56m-5 -8l5 8l5 -8", "gravity"),
        label(20, 40, "g", name="gravity"),
        path("wire", "M214 186H240", "thermometer"),
        box("face", 238, 158, 7, 28, "thermometer", 3.5),
        disc("pointer", 241.5, 187, 5, "thermometer"),
        label(250, 180, "t", name="thermometer"),
        box("dark", 92, 244, 190, 7, corner=2),
        box("face", 240, 233, 36, 10, "level", 5),
        path("mark", "M254 238h8"),
        label(240, 228, "Level", name="level"),
        path("wire", "M228 26H262"),
    ]


def sketch(case: FPGCase) -> Sketch:
    table = case.table(case.method)
    roles = dict(zip(table["name"], table.get("role", ()), strict=False))
    ranked = sorted(case.result.budget.rows, key=lambda row: -row.contribution)[:60]
    rows = {row.name: _parts(row.name, str(roles.get(row.name, "")), case.method) for row in ranked}
    pressure = show(case.full_scale if case.method == "area" else case.pressure, "Pa", 7)
    other = "Device" if case.method == "theoretical" else "Standard"
    shapes = [
        *_gauge(case.mode == "absolute"),
        *pipe("M224 112H346V186", "gas", "upper"),
        label(240, 101, "Upper chamber", name="upper"),
        *screen(262, 6, 134, f"p, {case.mode}", pressure, "display"),
        box("light", 308, 186, 76, 36, "standard", 4),
        label(346, 208, other, "ink middle"),
        path("dashed", "M232 140H300M284 204H308"),
        path("wire", "M292 140V204", "head"),
        label(297, 166, "Head", name="head"),
    ]
    words = (
        f"A force-balanced gauge in {case.mode} mode at {pressure}: its piston hangs from a load cell, between two"
        f" chambers. The largest contribution is {next(iter(rows), 'none')}."
    )
    return Sketch(shapes, words, "Not to scale. Lit: the largest row, or the one that you point at.", 254, rows)
