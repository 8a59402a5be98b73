"""Live panels for piston-gauge metrology. Each is imported when it is first asked for."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pgnb_widgets._bench.page import VirtualBench
    from pgnb_widgets._course.exercise import Exercise
    from pgnb_widgets._course.lesson import Lesson
    from pgnb_widgets._course.pages import ClassProgress
    from pgnb_widgets._laboratory.page import Laboratory
    from pgnb_widgets._panels.budget.panel import BudgetBuilder
    from pgnb_widgets._panels.calibration.panel import AreaCalibration
    from pgnb_widgets._panels.device.panel import DeviceCalibration
    from pgnb_widgets._panels.distortion.panel import DistortionExplorer
    from pgnb_widgets._panels.fpg.panel import FPGBudget
    from pgnb_widgets._panels.gap.panel import GapCalculator
    from pgnb_widgets._panels.hw.panel import HWFitter
    from pgnb_widgets._panels.pressure.panel import PressureCalculator
    from pgnb_widgets._panels.rgd.panel import RGDExplorer
    from pgnb_widgets._workbench import Workbench

__all__ = [
    "AreaCalibration",
    "BudgetBuilder",
    "ClassProgress",
    "DeviceCalibration",
    "DistortionExplorer",
    "Exercise",
    "FPGBudget",
    "GapCalculator",
    "HWFitter",
    "Laboratory",
    "Lesson",
    "PressureCalculator",
    "RGDExplorer",
    "VirtualBench",
    "Workbench",
]


def __getattr__(name: str) -> Any:
    from pgnb_widgets._model.catalogue import PANELS

    modules = {entry.name: f"panels.{key}.panel" for key, entry in PANELS.items()}
    modules |= {"Exercise": "course.exercise", "Laboratory": "laboratory.page", "Workbench": "workbench"}
    modules |= {"Lesson": "course.lesson", "ClassProgress": "course.pages"}
    modules["VirtualBench"] = "bench.page"
    if name not in modules:
        raise AttributeError(f"module 'pgnb_widgets' has no attribute {name!r}")
    return getattr(import_module(f"pgnb_widgets._{modules[name]}"), name)


def __dir__() -> list[str]:
    return __all__
