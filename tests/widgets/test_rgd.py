"""Area from dimensions, on made-up gauges."""

import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from pgnb import laboratory, rgd
from pgnb_widgets import RGDExplorer
from tests.widgets.user import unfold, upload, words

FIXTURES = Path(__file__).parents[1] / "fixtures" / "tables"
CONDITIONS = {"accommodation": "0.8", "gas": "Ar", "mode": "absolute", "temperature": "68 °F"}
Z = np.linspace(0, 30, 7)  # mm
RADII = {"piston": lambda z: 4000 + 0 * z, "cylinder": lambda z: 4000.5 + z / 30}  # µm


def own(**entries):
    panel = RGDExplorer(preset="My own gauge")
    for name, text in (CONDITIONS | entries).items():
        panel.enter(name, text)
    return panel


def tapered(**entries):
    return own(piston_radius="4", cylinder_radius="4001 µm", cylinder_taper="1 µm", length="3 cm", **entries)


def sheet(heading, rows):
    return "\n".join([heading, *(",".join(f"{cell:.9f}" for cell in row) for row in rows)]).encode()


def delivered(error=0.0):
    """Simulated parts, each set up with a tilt and off centre. The last diameter of the bore is `error` µm wrong."""
    panel = own(geometry="deviations", positive="+ is more material")
    for part, radius in RADII.items():
        form = (radius(Z) - radius(0)) * (-1 if part == "cylinder" else 1)
        traces = zip(Z, form + 0.3 + 0.02 * Z, form - 0.1 - 0.01 * Z, strict=True)
        upload(panel, f"{part}_straightness", sheet("z (mm),0° (µm),180° (µm)", traces))
        sizes = [(z, (2 * radius(z) + error * ((part, z) == ("cylinder", 30))) / 1e3, 0, 30) for z in (0, 15, 30)]
        upload(panel, f"{part}_straightness", sheet("z (mm),diameter (mm),angle (°),u(diameter) (nm)", sizes))
    return panel


def test_a_blank_start_asks_only_for_what_the_job_needs():
    panel = RGDExplorer(preset="My own gauge")
    assert set(panel.document.needs) == {"cylinder_radius", "piston_radius", "length", *CONDITIONS}
    panel = own(piston_radius="0.25 in", cylinder_radius="6.351", length="30", u_piston_radius="20 ppm, k = 2")
    budget = panel.document.case.budget
    assert (budget.value, budget.u / budget.value) == approx((math.pi * 6.35e-3 * 6.351e-3, 1e-5), rel=1e-6)
    assert (panel.result.flow, panel.viscosity) == ("kinetic", approx(22.3e-6, rel=0.01))
    panel.teaching_notes = True
    assert not any(text in panel.to_html() for text in ("335.6", "10.33", "cross-float window", "1.772"))


def test_gauge_pressure_is_not_taken_for_absolute():
    assert "gauge" in tapered(pressure="2 barg").error
    assert tapered(mode="gauge").error == "Still needed: Ambient pressure."


def test_a_profile_of_ones_own_lists_what_it_borrows_and_loses_the_papers_target():
    panel = RGDExplorer()
    upload(panel, "profile", (FIXTURES / "profile_diameters.txt").read_bytes())
    uncertainties = {"u_piston_radius", "u_cylinder_radius", "u_accommodation", "u_viscosity"}
    assert set(panel.assumed) == {*CONDITIONS, "viscosity", *uncertainties}
    assert not any(text in words(panel) for text in ("target", "window", "measured bore"))
    panel.enter("u_piston_radius", "5 ppm")
    assert "as a length" in panel.error


def test_a_record_gives_the_target():
    area = math.pi * 4e-3 * 4.001e-3
    panel = own(piston_radius="4", cylinder_radius="4.001", length="30")
    panel.piston_cylinder = laboratory.PistonCylinder(name="A", area=area / (1 + 20e-6), u_area=1e-10)
    assert panel.target_window == 2e-10
    assert "+20.0 ppm" in words(panel)
    assert "4.000920 mm" in words(panel)
    assert "simulated" not in words(panel)


def test_deviations_and_diameters_give_the_area_of_the_parts():
    panel = delivered()
    true = {"position": Z / 1e3, **{f"{part}_radius": radius(Z) / 1e6 for part, radius in RADII.items()}}
    state = {"gas": "Ar", "temperature": 293.15, "accommodation": 0.8, "flow": "kinetic"}
    area = rgd.solve(**true, inlet_pressure=1e5, outlet_pressure=0, **state).area
    assert (panel.error, panel.view, panel.result.area) == ("", "Agreement", approx(area, rel=1e-8))
    assert [panel.document.case.budget[f"{part} radius"].input.u * 1e9 for part in RADII] == approx([15, 15])
    assert words(panel).count("agree within") == panel.to_html().count("agree within") == 2
    panel.view = "Area"
    assert "Cylinder: With no roundness trace" in words(panel)
    exec(RGDExplorer.from_json(panel.to_json()).to_python(), scope := {})
    assert scope["result"].area == approx(area, rel=1e-8)


def test_poor_agreement_names_the_part():
    assert [text[:39] for text in delivered(error=1).warnings if "poorly" in text] == [
        "Cylinder: The measurements agree poorly"
    ]


@pytest.mark.parametrize("place", ["piston_traces", "piston_diameters", "piston_straightness", "piston_roundness"])
def test_files_find_their_own_tables(place):
    panel = own(geometry="traces" if place == "piston_traces" else "deviations")
    for name in ("straightness", "roundness"):
        unfold(panel, "data")
        upload(panel, place, (FIXTURES / f"{name}.csv").read_bytes())
    assert (panel.geometry, panel.piston_straightness.size, panel.piston_roundness.size) == ("deviations", 44, 36)


def test_the_two_flow_laws_are_compared():
    panel = tapered(pressure="100 Pa")
    kinetic = panel.result
    panel.flow, panel.view = "rarefied", "Kinetic flow"
    apart = (panel.result.area / kinetic.area - 1) * 1e6
    area, flow, table = panel.document.case.items(panel.view)
    assert abs(apart) > 1
    assert (area.series[1].y[0], table.rows[0][2].value) == approx((apart, apart), abs=0.01)
    assert flow.series[1].y[0] == approx(100 * (panel.result.mass_flow / kinetic.mass_flow - 1), rel=1e-3)


def test_slip_in_dense_gas_is_that_of_the_slip_formula():
    """u_wall/u_mean tends to 6 × 0.707/(δ + 6 × 1.016) for diffuse walls, by the BGK solution of Kramers' problem."""
    panel = tapered(accommodation="1", pressure="10 bar", place="0")
    panel.view = "Slip"
    plot, table, *_ = panel.document.case.items("Slip")
    _, delta, mean, wall = (row[1].value for row in table.rows)
    assert wall / mean == approx(6 * 0.707 / (delta + 6.1), rel=0.03)
    assert plot.series[0].x[-1] == approx(500)
    assert plot.series[1].y.max() == approx(1.5 * mean * delta / (delta + 6.1), rel=5e-3)
    panel.place = 1.0
    assert "no gas" in words(panel)


def test_depths_are_questioned_and_give_the_area_of_the_same_gauge_upright():
    panel = own(pressure="1 bar")
    lines = (f"{30 - z},{RADII['piston'](z)},{RADII['cylinder'](z)}" for z in Z)
    upload(panel, "profile", "\n".join(["Depth from top (mm),piston radius (µm),bore radius (µm)", *lines]).encode())
    assert "Set “Positions run” to downwards" in panel.warnings[0]
    assert abs(panel.result.area / tapered().result.area - 1) > 5e-6
    panel.enter("positions", "downwards")
    assert panel.result.area == approx(tapered(pressure="1 bar").result.area, rel=2e-8, abs=0)
    assert ".inverted()" in panel.to_python() and "seem to run" not in panel.to_html()
    panel.enter("u_accommodation", "5 %")
    assert panel.u_accommodation == approx(0.05 * 0.8)


@pytest.mark.parametrize("view", ["Area", "Map", "Gas and mode", "Kinetic flow"])
def test_a_shaped_gap_is_never_called_straight(view):
    panel = tapered()
    panel.view, panel.cylinder_taper = view, 1e-9
    assert "straight" not in words(panel)
    panel.cylinder_taper = 0
    assert "straight" in words(panel)


def test_the_report_says_when_the_radii_are_taken_as_independent():
    assert "taken as independent" in tapered().to_html()
    assert "taken as independent" not in tapered(correlation="1").to_html()
