"""The panels, by the key that names each in links, saved files and modules."""

from typing import NamedTuple


class Entry(NamedTuple):
    name: str
    tab: str
    title: str
    question: str


BENCH = "bench"
BENCH_PAGE = Entry(
    "VirtualBench",
    "Bench",
    "Virtual bench",
    "Float a piston, take readings, and find out whether you were right.",
)
"""It has a hidden truth in place of inputs, so it is not one of the panels."""

PANELS = {
    "pressure": Entry(
        "PressureCalculator",
        "Pressure",
        "Pressure calculator",
        "What pressure does this load give, and what must I load for a target?",
    ),
    "calibration": Entry(
        "AreaCalibration",
        "Calibration",
        "Area calibration",
        "What is this gauge's effective area, and how does it change with pressure?",
    ),
    "device": Entry(
        "DeviceCalibration",
        "Gauge calibration",
        "Gauge calibration",
        "How far out is this gauge or transducer, and does it pass?",
    ),
    "budget": Entry(
        "BudgetBuilder",
        "Budget builder",
        "Budget builder",
        "How uncertain is the result of my own equation, and does first order hold?",
    ),
    "gap": Entry(
        "GapCalculator",
        "Capacitance gap",
        "Gap from capacitance",
        "How wide is the gap between piston and cylinder, and how does pressure open it?",
    ),
    "hw": Entry(
        "HWFitter",
        "Heydemann-Welch",
        "Heydemann-Welch fitter",
        "What area follows from the control pressure that would close the gap?",
    ),
    "rgd": Entry(
        "RGDExplorer",
        "Gas in the gap",
        "Area from dimensions",
        "What effective area do these dimensions give, with the gas flowing through the gap?",
    ),
    "distortion": Entry(
        "DistortionExplorer",
        "Distortion",
        "Distortion explorer",
        "How does pressure deform the piston and cylinder, and what b₁ follows?",
    ),
    "fpg": Entry(
        "FPGBudget",
        "Force-balanced gauge",
        "Force-balanced piston gauge",
        "How well is a low pressure known, and which inputs matter most?",
    ),
}
