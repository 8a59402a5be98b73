"""Each panel's drawing follows its inputs. The expected sizes come from the inputs and the stated enlargement."""

import math
import re

import numpy as np
import pytest

from pgnb_widgets import (
    AreaCalibration,
    DeviceCalibration,
    FPGBudget,
    GapCalculator,
    HWFitter,
    PressureCalculator,
    RGDExplorer,
)
from pgnb_widgets._export import sketching
from pgnb_widgets._model.content import Plot
from pgnb_widgets._model.inputs import OWN
from pgnb_widgets._model.sketch import Sketch, label
from tests.widgets.user import find, words


def sketch(panel):
    return panel.document.current().sketch()


def shapes(panel, name):
    return [shape.place for shape in sketch(panel).shapes if shape.name.startswith(name) and shape.tag != "text"]


def points(panel, name):
    return np.array([pair.split(",") for pair in shapes(panel, name)[0]["points"].split()], float)


def factor(panel):
    return float(re.search(r"× (\d+)", sketch(panel).scale)[1])


def radius(panel):
    return np.ptp(points(panel, "piston")[:, 0]) / 2


def gaps(panel):
    """Right of the piston, from the bottom up."""
    return points(panel, "right wall")[:-2, 0] - points(panel, "piston")[:, 0].max()


def test_every_preset_and_tab_is_drawn_small_and_within_its_frame(panel):
    if panel.document.key in ("budget", "distortion"):
        assert find(panel, "sketch").value == ""
        return
    for preset in [name for name in panel.document.presets if name != OWN]:
        panel.preset = preset
        for view in panel.document.now.offered_tabs() if panel.document.key == "gap" else [panel.view]:
            panel.view = view
            drawn = find(panel, "sketch").value
            assert 'role="img" aria-label="' in drawn
            assert len(drawn.encode()) < 5500
            assert not re.search(r"\b(nan|inf)\b|\b(x|y|width|height)=\"-|[ \",]-\d+(\.\d)?,", drawn)
    panel.preset = OWN
    assert find(panel, "sketch").value == ""


def test_the_bore_widens_with_its_radius_at_the_stated_scale():
    panel = RGDExplorer()
    for panel.cylinder_radius in (10.336e-3, 10.3386e-3, 10.3405e-3):
        assert factor(panel) == 2000
        assert gaps(panel) == pytest.approx(2000 * (panel.cylinder_radius / 10.33561e-3 - 1) * radius(panel), abs=0.11)


def test_a_taper_shows_and_the_gas_thins_towards_the_outlet():
    panel = RGDExplorer(cylinder_taper=1e-6)
    assert gaps(panel)[-1] - gaps(panel)[0] == pytest.approx(2000 * 1e-6 / 10.33561e-3 * radius(panel), abs=0.11)
    fade = next(shape.fade for shape in sketch(panel).shapes if shape.fade)
    assert (fade[0], fade[-1]) == pytest.approx((1, 0), abs=1e-6)
    assert sorted(fade, reverse=True) == list(fade)
    dense = shapes(panel, "molecules")[0]["d"].count("M")
    panel.pressure = 100.0
    assert shapes(panel, "molecules")[0]["d"].count("M") < dense / 2


def test_a_measured_bell_mouth_is_widest_at_its_ends():
    drawn = gaps(RGDExplorer(preset="Simulated bell-mouthed profile"))
    assert min(drawn[0], drawn[-1]) > drawn[len(drawn) // 2] + 1


def test_the_capacitor_has_the_gap_length_and_offset():
    panel = GapCalculator(capacitance=9000e-12, length=0.03)
    assert gaps(panel) == pytest.approx(factor(panel) * panel.result.gap / 10.34e-3 * radius(panel), rel=0.01)
    assert np.ptp(points(panel, "piston")[:, 1]) / radius(panel) == pytest.approx(30 / 10.34, rel=0.01)
    assert "9000 pF" in words(find(panel, "sketch"))
    centred = gaps(panel)
    panel.view, panel.eccentricity = "Centring", -0.5
    assert gaps(panel) == pytest.approx(centred / 2, abs=0.11)


@pytest.mark.parametrize(("design", "still"), [("jacket", "piston"), ("piston", "right wall")])
def test_half_the_closing_pressure_halves_the_gap(design, still):
    panel = HWFitter(design=design)
    before, unmoved = gaps(panel), points(panel, still)
    panel.control_pressure = panel.result.closing_line(panel.pressure) / 2
    assert gaps(panel) == pytest.approx(before / 2, abs=0.11)
    assert points(panel, still) == pytest.approx(unmoved)


def test_every_published_row_lights_a_part_that_is_drawn():
    panel = FPGBudget()
    assert next(iter(sketch(panel).rows.items())) == ("Effective area", "piston cylinder")
    assert sketch(panel).rows["Reference pressure"] == "lower"
    for preset in list(panel.document.presets)[:-1]:
        panel.preset = preset
        drawn = {shape.name for shape in sketch(panel).shapes}
        assert all(parts and set(parts.split()) <= drawn for parts in sketch(panel).rows.values())


def test_the_balance_has_its_load_head_mode_and_fluid():
    panel = PressureCalculator(mass=5.0, head=0.5)
    light, drop = sum(piece["height"] for piece in shapes(panel, "balance piece")), np.diff(points(panel, "head")[:, 1])
    assert drop > 0
    assert not shapes(panel, "balance jar")
    panel.mass, panel.head, panel.mode = 20.0, -0.25, "absolute"
    assert sum(piece["height"] for piece in shapes(panel, "balance piece")) == pytest.approx(2 * light)
    assert np.diff(points(panel, "head")[:, 1]) == pytest.approx(-drop / 2)
    assert shapes(panel, "balance jar")
    panel.mode, panel.fluid = "gauge", "oil"
    assert "d-oil" in find(panel, "sketch").value


def test_the_calibration_shows_its_method_and_which_stands_higher():
    panel = AreaCalibration(head=0.2)
    assert shapes(panel, "manometer")
    other, gauge = points(panel, "head")[:, 1]
    assert gauge < other
    panel.method = "cross_float"
    assert not shapes(panel, "manometer")
    reference, gauge = (shapes(panel, f"{name} piston")[0] for name in ("reference", "gauge"))
    assert reference["y"] < gauge["y"]
    assert (gauge["width"] / reference["width"]) ** 2 == pytest.approx(panel.result.area.n / panel.reference_area)


def test_the_needle_stands_at_the_point_shown():
    panel = DeviceCalibration(point="3")
    across, down = np.diff(points(panel, "needle"), axis=0)[0]
    assert math.degrees(math.atan2(across, -down)) == pytest.approx(270 * (panel.result.mean[2] / 1e6 - 0.5), abs=0.3)


def test_text_stays_text():
    hostile = '"><img src=x>'
    assert "<img" not in sketching.markup(Sketch([label(0, 0, hostile)], hostile, hostile, rows={hostile: ""}), "key")


def test_no_opening_plot_is_flat(panel):
    for plot in panel.document.current().items(panel.view):
        if isinstance(plot, Plot):
            data = [series.y for series in plot.series if series.ghost or series.table or not plot.x_label]
            heights = np.concatenate([np.ravel(y) for y in data])
            assert np.nanmax(heights) - np.nanmin(heights) > plot.y_span / 2


def test_a_card_with_brackets_says_what_they_hold(panel):
    card = words(find(panel, "answer"))
    assert bool(re.search(r"\d\([\d.]+\)", card)) == ("brackets are the standard u" in card)
