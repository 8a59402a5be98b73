"""Print what the installed pgnb promises, as JSON. At a release, save it in tests/fixtures/released/.

tests/test_released.py holds every later version to each of those records.
"""

import dataclasses
import inspect
import json
import pkgutil
from importlib import import_module
from typing import Any

import numpy as np

import pgnb
import pgnb_widgets
from pgnb.tables import LAYOUTS


def parameters(function: Any) -> list[list[str]]:
    """Each parameter's name, kind and default."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [[p.name, p.kind.name, "required" if p.default is p.empty else repr(p.default)] for p in found]


def names() -> dict[str, list[list[str]]]:
    """Every public name and member, with its parameters if it can be called."""
    modules = [f"pgnb.{module.name}" for module in pkgutil.iter_modules(pgnb.__path__) if module.name[0] != "_"]
    found: dict[str, list[list[str]]] = {}
    for module in map(import_module, ["pgnb", *modules, "pgnb_widgets"]):
        for name in module.__all__:
            item, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = parameters(item.__init__ if inspect.isclass(item) else item) if callable(item) else []
            for base in item.__mro__ if inspect.isclass(item) else ():
                if base.__module__.startswith("pgnb"):
                    fields = (
                        [field.name for field in dataclasses.fields(base)] if dataclasses.is_dataclass(base) else []
                    )
                    for member in (member for member in [*vars(base), *fields] if member[0] != "_"):
                        value = getattr(item, member, None)
                        found[f"{path}.{member}"] = parameters(value) if inspect.isroutine(value) else []
    return found


def numbers(result: Any) -> dict[str, float]:
    """A result's plain numbers, and the value, u and U of its budget. A blank panel has none."""
    if result is None:
        return {}
    found = {}
    budget = getattr(result, "budget", result)
    parts = {field.name: getattr(result, field.name) for field in dataclasses.fields(result) if field.name[0] != "_"}
    if isinstance(result, pgnb.deformation.Solution):
        budget = None  # the caller supplies all of its uncertainties
    elif callable(budget):
        budget = budget(0)  # at no pressure, or at the first point
    parts |= {f"budget.{name}": getattr(budget, name) for name in ("value", "u", "expanded") if hasattr(budget, name)}
    for name, value in parts.items():
        if hasattr(value, "nominal_value"):
            found |= {name: value.nominal_value, f"u({name})": value.std_dev}
        elif isinstance(value, float) and np.isfinite(value):
            found[name] = float(value)
    return found


def panels() -> dict[str, Any]:
    """Each panel's presets as they are saved, with their tabs and results."""
    found: dict[str, Any] = {}
    for name in pgnb_widgets.__all__:
        kind = getattr(pgnb_widgets, name)
        if hasattr(kind, "to_python"):
            found[name] = {}
            for preset in _options(kind(), "pg-preset"):
                panel = kind(preset=preset)
                result = numbers(panel.result)
                saved = json.loads(panel.to_json())
                found[name][preset] = {"saved": saved, "tabs": _options(panel, "pg-tabs"), "result": result}
    return found


def _options(widget: Any, css_class: str) -> list[str]:
    if css_class in widget.get_state("_dom_classes")["_dom_classes"]:
        return list(widget.options)
    return [option for child in getattr(widget, "children", ()) for option in _options(child, css_class)]


if __name__ == "__main__":
    layouts = {name: {column.name: column.required for column in columns} for name, columns in LAYOUTS.items()}
    record = {"names": names(), "panels": panels(), "layouts": layouts, "lessons": list(pgnb.lesson_titles())}
    print(json.dumps(record, ensure_ascii=False))
