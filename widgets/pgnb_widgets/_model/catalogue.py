"""The panels, by the key that names each in links, saved files and modules."""

from typing import NamedTuple


class Entry(NamedTuple):
    """`name` is the class's. `title` is the page's one name, in the menu, its heading, the home page and the manual."""

    name: str
    title: str
    question: str


LABORATORY, BENCH = "laboratory", "bench"
LABORATORY_PAGE = Entry(
    "Laboratory",
    "Laboratory",
    "Enter your instruments once, from their certificates, for every panel.",
)
"""The page of the records. It has no result, so it is not one of the panels."""
BENCH_PAGE = Entry(
    "VirtualBench",
    "Virtual bench",
    "Float a piston, take readings, and find out whether you were right.",
)
"""It has a hidden truth in place of inputs, so it is not one of the panels."""

PANELS = {
    "pressure": Entry(
        "PressureCalculator",
        "Pressure calculator",
        "What pressure does this load give, and what must I load for a target?",
    ),
    "calibration": Entry(
        "AreaCalibration",
        "Area calibration",
        "What is this gauge's effective area, and how does it change with pressure?",
    ),
    "device": Entry(
        "DeviceCalibration",
        "Gauge calibration",
        "How far out is this gauge or transducer, and does it pass?",
    ),
    "budget": Entry(
        "BudgetBuilder",
        "Budget builder",
        "How uncertain is the result of my own equation, and does first order hold?",
    ),
    "gap": Entry(
        "GapCalculator",
        "Gap from capacitance",
        "How wide is the gap between piston and cylinder, and how does pressure open it?",
    ),
    "hw": Entry(
        "HWFitter",
        "Heydemann-Welch fitter",
        "What area follows from the control pressure that would close the gap?",
    ),
    "rgd": Entry(
        "RGDExplorer",
        "Area from dimensions",
        "What effective area do these dimensions give, with the gas flowing through the gap?",
    ),
    "distortion": Entry(
        "DistortionExplorer",
        "Distortion explorer",
        "How does pressure deform the piston and cylinder, and what b₁ follows?",
    ),
    "fpg": Entry(
        "FPGBudget",
        "Force-balanced piston gauge",
        "How well is a low pressure known, and which inputs matter most?",
    ),
}
_DAILY = ("pressure", "calibration", "device", "budget")


def groups() -> dict[str, list[str]]:
    """The panels' keys under the names of their menus."""
    return {"Daily work": list(_DAILY), "Primary standards": [key for key in PANELS if key not in _DAILY]}


def pages() -> dict[str, Entry]:
    return {BENCH: BENCH_PAGE, LABORATORY: LABORATORY_PAGE, **PANELS}
