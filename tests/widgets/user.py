"""What a user does to a panel, and sees of it, through its widgets."""

import html
import re

import ipywidgets

from pgnb_widgets._model.numbers import Number
from pgnb_widgets._ui.editor import editor

SLIDERS = {"gap": "capacitance", "hw": "control_pressure", "fpg": "pressure", "rgd": "cylinder_radius"}
SLIDERS |= {"pressure": "mass", "calibration": "u_reference", "budget": "factor"}
SLIDERS |= {"device": "guard_factor", "distortion": "pressure"}
"""Each panel's main slider."""


def widgets(root):
    """All that is on the screen."""
    yield root
    for child in getattr(root, "children", ()):
        yield from widgets(child)


def find(root, name):
    """The first widget on the screen with the class pg-NAME."""
    return next(widget for widget in widgets(root) if f"pg-{name}" in widget._dom_classes)


def page(root):
    """The HTML on the screen, without the style sheet."""
    texts = (widget.value for widget in widgets(root) if isinstance(widget, ipywidgets.HTML))
    return re.sub(r"<style>.*?</style>", "", " ".join(texts), flags=re.S)


def words(root):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", re.sub(r"</?sub>", "", page(root)))).split())


def press(root, text):
    button = next(widget for widget in widgets(root) if getattr(widget, "description", None) == text)
    assert not button.disabled
    if isinstance(button, ipywidgets.Button):
        button.click()
    else:
        button.value = not button.value


def click(panel, action, name=""):
    """Click an element of plain HTML."""
    assert f'data-pg="{action}" data-name="{name}"' in page(panel) or not name
    panel.screen.surface.page._handle_custom_msg({"do": action, "name": name}, [])


def entry(panel, name):
    """An input's text field or list, with its fold opened."""
    panel.screen.controls.go_to(name)
    return next(iter(getattr(field := find(panel, f"field-{name}"), "children", ())), field)


def slider(panel, name=None):
    return find(panel, f"field-{name or SLIDERS[panel.document.key]}").children[1]


def slide(panel, steps):
    handle = slider(panel)
    handle.value += steps if handle.value + steps <= handle.max else -steps


def unfold(panel, *keys):
    folds = panel.screen.sections.folds
    for key in keys or folds:
        folds[key].value = True


def part(panel, key):
    return panel.screen.surface._parts[key]


def upload(panel, table, data, name="file.csv"):
    unfold(panel, "data")
    importer = part(panel, f"importer {table}")
    importer.upload._handle_custom_msg({"name": name, "size": len(data), "start": 0}, [data])
    return importer


def say(importer, change, place, text=""):
    """Change one of the controls on a loaded sheet."""
    importer.sheet._handle_custom_msg({"change": change, "place": place, "text": text}, [])


def download(panel, button, within=None):
    files, helper = [], panel.screen.surface.page
    helper.download = lambda name, data: files.append(data)
    press(within or panel, button)
    del helper.download
    return files[0]


def edit(panel, table, **message):
    made = editor(panel.screen.surface, panel.document, table)
    made._handle_custom_msg(message, [])
    return made


def check_by_monte_carlo(panel, trials=20_000):
    check = panel.screen.sections.monte_carlo()
    check._trials.value = trials
    check.button.click()
    check.thread.join()
    return check


def numbers(panel):
    return {name: field for name, field in panel.document.fields.items() if isinstance(field, Number)}
