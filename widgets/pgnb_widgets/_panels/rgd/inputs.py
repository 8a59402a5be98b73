"""The explorer of area from dimensions: its inputs."""

from typing import Any

from pgnb import gases
from pgnb.published import constants as paper
from pgnb_widgets._model.fields import Choice
from pgnb_widgets._model.inputs import Inputs
from pgnb_widgets._model.numbers import Number, Slide, Uncertainty
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table

_SHAPE, _GAS, _COMPARE = "Shape and height", "Gas and surroundings", "Compare with"
_LOW, _HIGH = paper.THAKUR_WINDOW


def _shaped(panel: Any) -> bool:
    return panel.geometry == "sliders"


def _form(label: str, symbol: str, tip: str, group: str = _SHAPE) -> Number:
    return Number(label, symbol, 0, "nm", tip, Slide(-2000, 2000, 10), group=group, when=_shaped)


class RGDInputs(Inputs):
    cylinder_radius = Number(
        "Cylinder radius",
        "R",
        10.3386,
        "mm",
        "The radius of the bore.",
        Slide(10.3357, 10.3405, 1e-5, follow=True),
        when=_shaped,
    )
    bore_change = Number(
        "Widen the whole bore",
        "ΔR",
        0,
        "nm",
        "Added to the table's cylinder radii.",
        Slide(-1000, 2000, 10),
        when=lambda p: not _shaped(p),
    )
    piston_radius = Number(
        "Piston radius",
        "r",
        10.33561,
        "mm",
        "The radius of the piston.",
        Slide(10.334, 10.338, 1e-5, follow=True),
        when=_shaped,
    )
    pressure = Number(
        "Pressure", "p", 100, "kPa", "The pressure across the piston.", Slide(0.01, 10_000, 0.02, log=True), least=1e-6
    )
    cylinder_taper = _form("Taper of the bore", "t", "The radius at the outlet less that at the inlet.", group="")
    accommodation = Number(
        "Accommodation", "α", 0.9, "", "The share of molecules that leave the wall at random.", Slide(0.2, 1, 0.01)
    )
    gas = Choice("Gas", gases.NAMES, "The gas that flows through the gap.")
    mode = Choice("Mode", ("absolute", "gauge"), "Vacuum above the piston, or ambient pressure.")
    geometry = Choice(
        "Dimensions from",
        {"sliders": "the sliders", "profile": "a table of both radii", "traces": "traces of each part"},
        "Load tables under “Your data”.",
    )
    profile = Table(
        "Profile of both parts",
        Rows.simulated("profile", "profile"),
        "The inlet is at the lowest position.",
        offered=True,
        when=lambda p: p.geometry == "profile",
    )
    piston_traces = Table(
        "Piston traces",
        Rows.simulated("traces", "piston_traces"),
        "One or more traces, on any grid.",
        offered=True,
        when=lambda p: p.geometry == "traces",
    )
    cylinder_traces = Table(
        "Cylinder traces",
        Rows.simulated("traces", "cylinder_traces"),
        "One or more traces, on any grid.",
        offered=True,
        when=lambda p: p.geometry == "traces",
    )

    height = Number(
        "Height of the piston", "z", 0, "mm", "Raises the piston along the cylinder.", Slide(-10, 10, 0.1), group=_SHAPE
    )
    cylinder_bell_mouth = _form("Bell mouth of the bore", "m", "Extra radius at both ends.")
    cylinder_barrel = _form("Barrel of the bore", "b", "Extra radius in the middle.")
    piston_taper = _form("Taper of the piston", "t", "The radius at the top less that at the bottom.")
    piston_bell_mouth = _form("Flare of the piston", "m", "Extra radius at both ends. Negative relieves them.")
    piston_barrel = _form("Barrel of the piston", "b", "Extra radius in the middle.")
    length = Number(
        "Length of both parts",
        "L",
        paper.THAKUR_LENGTH * 1e3,
        "mm",
        "Assumed: the paper prints none.",
        group=_SHAPE,
        when=_shaped,
    )

    viscosity = Number(
        "Viscosity",
        "η",
        paper.THAKUR_VISCOSITY * 1e6,
        "µPa s",
        "It follows a change of gas or temperature.",
        group=_GAS,
    )
    temperature = Number(
        "Gas temperature", "t", 23, "°C", "The dimensions are taken as given at this temperature.", group=_GAS
    )
    ambient_pressure = Number(
        "Ambient pressure", "p_a", 101.325, "kPa", "The outlet pressure in gauge mode.", least=0, most=1e4, group=_GAS
    )

    target_area = Number(
        "Target area",
        "A",
        (_LOW + _HIGH) / 2 * 1e6,
        "mm²",
        "An area from another method, such as a cross-float.",
        least=1e-3,
        group=_COMPARE,
    )
    target_window = Number(
        "Its window, each way",
        "±",
        round((_HIGH - _LOW) / 2 * 1e6, 7),
        "mm²",
        "The half-width of the range found.",
        least=0,
        most=1,
        group=_COMPARE,
    )
    measured_radius = Number(
        "Measured bore radius", "R", 10.3386, "mm", "The centre of the band on the plot.", group=_COMPARE
    )
    measured_limit = Number(
        "Its band, each way", "±", 700, "nm", "The half-width of that band.", least=0, most=1e4, group=_COMPARE
    )

    u_piston_radius = Uncertainty("piston radius", "r", 80, "nm", "Common to all points: half that of the diameter.")
    u_cylinder_radius = Uncertainty(
        "cylinder radius", "R", 700, "nm", "Common to all points: half that of the diameter."
    )
    correlation = Number(
        "Correlation of the two",
        "r",
        0,
        "",
        "1 if one error is in both radii.",
        least=-1,
        most=1,
        group="Uncertainties",
    )
    u_piston_form = Uncertainty("piston's form", "r", 0, "nm", "Independent at each point of the profile.")
    u_cylinder_form = Uncertainty("cylinder's form", "R", 0, "nm", "Independent at each point of the profile.")
    u_accommodation = Uncertainty("accommodation", "α", 0.05, "")
    u_viscosity = Uncertainty("viscosity", "η", 0.5, "%")
