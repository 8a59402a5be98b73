"""The explorer of area from dimensions: its inputs."""

import re
from typing import Any

from pgnb import InputError, gases, laboratory
from pgnb.published import constants as paper
from pgnb_widgets._model import dimensions
from pgnb_widgets._model.fields import Choice
from pgnb_widgets._model.inputs import Inputs
from pgnb_widgets._model.numbers import Number, Slide, Uncertainty
from pgnb_widgets._model.record_field import Record
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table

AGREEMENT, SLIP, SPECIES = "Agreement", "Slip", "Gas and mode"
PARTS = ("piston", "cylinder")
DELIVERED = {
    "straightness": "Deviations along the part: one or more traces, each named by its angle.",
    "diameters": "A few, at two heights or more, on the traces' scale of position.",
    "roundness": "Optional. Deviations round the part, at one or more heights.",
}
"""What a length laboratory delivers for each part."""
FLOWS = {"rarefied": "fit of Thakur et al.", "kinetic": "kinetic (BGK)"}

_SHAPE, _GAS, _COMPARE = "Shape and height", "Gas and surroundings", "Compare with"
_LOW, _HIGH = paper.THAKUR_WINDOW
_RADII, _U_LENGTH = (0.3, 60), (0.5, 2000)


def _shaped(panel: Any) -> bool:
    return panel.geometry == "sliders"


def joining(panel: Any) -> bool:
    return panel.geometry == "deviations"


def _form(label: str, symbol: str, tip: str, group: str = _SHAPE) -> Number:
    slide = Slide(-2000, 2000, 10)
    return Number(label, symbol, 0, "nm", tip, slide, group=group, when=_shaped, if_blank=0, usual=(1, 20_000))


def _delivered(part: str, layout: str) -> Table:
    columns = ("angle", "u_diameter")
    return dimensions.Measured(
        f"{part.title()} {layout}",
        Rows.empty(layout, columns),
        DELIVERED[layout],
        columns=columns,
        instead=[f"{part}_{other}" for other in DELIVERED if other != layout],
        when=joining,
        optional=layout == "roundness",
        added=True,
    )


class _RadiusUncertainty(Uncertainty):
    """It gives way to a table of diameters that states its own."""

    def __init__(self, part: str, radius: Number, default: float) -> None:
        def asked(panel: Any) -> bool:
            return not joining(panel) or not any(getattr(panel, f"{part}_diameters").get("u_diameter", ()))

        tip = "Common to all points: half that of the diameter."
        super().__init__(f"{part} radius", radius.symbol, default, "nm", tip, of=radius, when=asked, usual=_U_LENGTH)

    def parse(self, text: str, inputs: Any) -> tuple[float, str]:
        if not _shaped(inputs) and re.search("(?i)%|‰|pp[mb]", text):
            raise InputError("The radii come from a table, so give this as a length, such as 40 nm.")
        return super().parse(text, inputs)


class RGDInputs(Inputs):
    cylinder_radius = Number(
        "Cylinder radius",
        "R",
        10.3386,
        "mm",
        "The radius of the bore.",
        Slide(10.3357, 10.3405, 1e-5, follow=True),
        when=_shaped,
        usual=_RADII,
    )
    bore_change = Number(
        "Widen the whole bore",
        "ΔR",
        0,
        "nm",
        "Added to the table's cylinder radii.",
        Slide(-1000, 2000, 10),
        when=lambda p: not _shaped(p),
        if_blank=0,
        usual=(0.1, 20_000),
    )
    piston_radius = Number(
        "Piston radius",
        "r",
        10.33561,
        "mm",
        "The radius of the piston.",
        Slide(10.334, 10.338, 1e-5, follow=True),
        when=_shaped,
        usual=_RADII,
    )
    pressure = Number(
        "Pressure",
        "p",
        100,
        "kPa",
        "The pressure across the piston.",
        Slide(0.01, 10_000, 0.02, log=True),
        least=1e-6,
        kind=lambda p: p.mode,
        setting=True,
    )
    cylinder_taper = _form("Taper of the bore", "t", "The radius at the outlet less that at the inlet.", group="")
    accommodation = Number(
        "Accommodation",
        "α",
        0.9,
        "",
        "The share of molecules that leave the wall at random. It is seldom known; 0.8 to 1 is usual.",
        Slide(0.2, 1, 0.01),
        usual=(0.2, 1),
    )
    gas = Choice("Gas", gases.NAMES, "The gas that flows through the gap.")
    mode = Choice("Mode", ("absolute", "gauge"), "Vacuum above the piston, or ambient pressure.")
    flow = Choice(
        "Flow law",
        FLOWS,
        "The fit of Thakur et al., or the solution of the kinetic equation.",
        setting=True,
        added=True,
    )
    geometry = Choice(
        "Dimensions from",
        {
            "sliders": "two radii and a shape",
            "profile": "a table of both radii",
            "traces": "traces of each part",
            "deviations": "deviations and diameters",
        },
        "Load tables under “Your data”. Deviations are straightness and roundness, from a length laboratory.",
        setting=True,
    )
    positions = dimensions.positions(when=lambda p: not _shaped(p))
    profile = dimensions.Measured(
        "Profile of both parts",
        Rows.simulated("profile", "profile"),
        "Check “Positions run”. For traces, or straightness and roundness, set “Dimensions from”.",
        offered=True,
        when=lambda p: p.geometry == "profile",
    )
    piston_traces = dimensions.traces("piston", ["piston_straightness", "piston_roundness"])
    cylinder_traces = dimensions.traces("cylinder", ["cylinder_straightness", "cylinder_roundness"])
    piston_straightness = _delivered("piston", "straightness")
    piston_diameters = _delivered("piston", "diameters")
    piston_roundness = _delivered("piston", "roundness")
    cylinder_straightness = _delivered("cylinder", "straightness")
    cylinder_diameters = _delivered("cylinder", "diameters")
    cylinder_roundness = _delivered("cylinder", "roundness")
    positive = Choice(
        "Sign of bore's deviations",
        {"radius": "+ is a larger radius", "material": "+ is more material"},
        "Some instruments count extra material as a positive deviation, which narrows a bore.",
        when=joining,
        added=True,
    )
    place = Number(
        "Place along the gap",
        "x",
        50,
        "%",
        "From the inlet, as a share of the engaged length.",
        Slide(0, 99, 1),
        least=0,
        most=100,
        when=lambda p: p.view == SLIP,
        setting=True,
        added=True,
    )

    height = Number(
        "Height of the piston",
        "z",
        0,
        "mm",
        "Raises the piston along the cylinder.",
        Slide(-10, 10, 0.1),
        group=_SHAPE,
        if_blank=0,
        usual=(0, 200),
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
        "It changes the flow, and not the area.",
        group=_SHAPE,
        when=_shaped,
        usual=(3, 300),
    )

    temperature = Number(
        "Gas temperature",
        "t",
        23,
        "°C",
        "The dimensions are taken as given at this temperature.",
        group=_GAS,
        usual=(10, 40),
    )
    viscosity = Number(
        "Viscosity",
        "η",
        paper.THAKUR_VISCOSITY * 1e6,
        "µPa s",
        "It follows a change of gas or temperature.",
        group=_GAS,
        when=lambda p: p.given(RGDInputs.gas, RGDInputs.temperature),
        usual=(7, 35),
    )
    ambient_pressure = Number(
        "Ambient pressure",
        "p_a",
        101.325,
        "kPa",
        "The outlet pressure in gauge mode.",
        least=0,
        most=1e4,
        group=_GAS,
        when=lambda p: p.mode == "gauge" or (p.view == SPECIES and not p.own),
        kind="absolute",
        usual=(60, 110),
    )

    piston_cylinder = Record(
        "Piston-cylinder",
        laboratory.PistonCylinder,
        "Its A₀, at its own reference temperature, is the target, and 2 u is the window.",
        group=_COMPARE,
    )
    target_area = Number(
        "Target area",
        "A",
        (_LOW + _HIGH) / 2 * 1e6,
        "mm²",
        "An area from another method, such as a cross-float, at the temperature of the dimensions.",
        least=1e-3,
        group=_COMPARE,
        optional=True,
        usual=(0.3, 10_000),
    )
    target_window = Number(
        "Target's window",
        "±",
        round((_HIGH - _LOW) / 2 * 1e6, 7),
        "mm²",
        "The half-width of the range found.",
        least=0,
        most=1,
        group=_COMPARE,
        optional=True,
        usual=(1e-7, 0.5),
    )
    measured_radius = Number(
        "Measured bore radius",
        "R",
        10.3386,
        "mm",
        "The centre of the band on the plot.",
        group=_COMPARE,
        optional=True,
        usual=_RADII,
    )
    measured_limit = Number(
        "Measured bore's band",
        "±",
        700,
        "nm",
        "The half-width of that band.",
        least=0,
        most=1e4,
        group=_COMPARE,
        optional=True,
        usual=(1, 5000),
    )

    u_piston_radius = _RadiusUncertainty("piston", piston_radius, 80)
    u_cylinder_radius = _RadiusUncertainty("cylinder", cylinder_radius, 700)
    correlation = Number(
        "Correlation of the radii",
        "r",
        0,
        "",
        "1 if one error is in both radii.",
        least=-1,
        most=1,
        group="Uncertainties",
        if_blank=0,
        usual=(0, 1),
    )
    u_piston_form = Uncertainty("piston's form", "r", 0, "nm", "Independent at each point.", usual=_U_LENGTH)
    u_cylinder_form = Uncertainty("cylinder's form", "R", 0, "nm", "Independent at each point.", usual=_U_LENGTH)
    u_accommodation = Uncertainty("accommodation", "α", 0.05, "", of=accommodation, usual=(0.001, 0.3))
    u_viscosity = Uncertainty("viscosity", "η", 0.5, "%", of=viscosity, usual=(0.01, 10))
