"""The distortion explorer: its inputs."""

from typing import Any

from pgnb import deformation, elasticity, gases, laboratory
from pgnb_widgets._model import dimensions
from pgnb_widgets._model.fields import Choice
from pgnb_widgets._model.inputs import Inputs
from pgnb_widgets._model.numbers import Number, Slide, Uncertainty
from pgnb_widgets._model.record_field import Record
from pgnb_widgets._model.rows import Rows

FREE, RE_ENTRANT, CONTROLLED = deformation.DESIGNS
DESIGNS_TAB = "Three designs"
MODELS = {"finite elements": "finite elements", "lame": "Lamé's formulas"}
ENTERED = "entered"

_CARBIDE = elasticity.MATERIALS["tungsten carbide"]
_SHAPE, _MATERIALS, _FLUID, _MODEL = "Dimensions", "Materials", "Fluid", "Model and range"


def _straight(panel: Any) -> bool:
    return panel.geometry == "straight"


def _gas(panel: Any) -> bool:
    return panel.fluid != "oil"


def _own_oil(panel: Any) -> bool:
    return panel.fluid == "oil" and panel.oil == ENTERED


def _kind(panel: Any) -> str:
    return panel.mode if _gas(panel) else "gauge"


def _full_scale(panel: Any) -> float:
    """In MPa. The sliders need a travel even while the field is refused."""
    return panel.full_scale / 1e6 if 1e3 <= panel.full_scale <= 1e9 else 500


def _material(part: str) -> Choice[str]:
    options = {name: f"{name} (nominal)" for name in elasticity.MATERIALS} | {ENTERED: "as entered below"}
    return Choice(f"{part}'s material", options, "Fills in the two constants.", group=_MATERIALS, setting=True)


def _modulus(part: str) -> Number:
    value, tip = _CARBIDE.modulus / 1e9, "Young's modulus."
    return Number(f"{part}'s modulus", "E", value, "GPa", tip, Slide(150, 700, 5), group=_MATERIALS, usual=(60, 800))


def _poisson_ratio(part: str) -> Number:
    label, tip, slide = f"{part}'s Poisson ratio", "Poisson's ratio.", Slide(0.15, 0.35, 0.005)
    return Number(label, "ν", _CARBIDE.poisson_ratio, "", tip, slide, group=_MATERIALS, usual=(0.1, 0.4))


def _of_oil(label: str, symbol: str, unit: str, tip: str, usual: tuple[float, float]) -> Number:
    return Number(f"Oil's {label}", symbol, None, unit, tip, group=_FLUID, when=_own_oil, usual=usual)


class DistortionInputs(Inputs):
    piston_cylinder = Record("Piston-cylinder", laboratory.PistonCylinder, "It gives the radius and the fluid.")
    design = Choice(
        "Design", deformation.DESIGNS, "The cylinder's outside bears nothing, the pressure itself, or a jacket's."
    )
    pressure = Number(
        "Pressure",
        "p",
        200,
        "MPa",
        "The pressure across the piston. “Full scale” sets the slider's travel.",
        lambda p: Slide(_full_scale(p) / 100, _full_scale(p), _full_scale(p) / 500),
        least=1e-6,
        most=1000,
        kind=_kind,
        setting=True,
    )
    jacket_pressure = Number(
        "Jacket pressure",
        "p_j",
        0,
        "MPa",
        "On the cylinder's outside. Any at all makes the design a controlled clearance.",
        lambda p: Slide(0, _full_scale(p) / 5, _full_scale(p) / 1000),
        least=0,
        most=1000,
        kind=_kind,
        when=lambda p: p.design != RE_ENTRANT,
        setting=True,
    )
    jacket_share = Number(
        "Jacket, to compare",
        "p_j/p",
        20,
        "%",
        "The jacket pressure of the controlled clearance's curve, as a share of the pressure.",
        Slide(0, 100, 1),
        least=0,
        most=200,
        when=lambda p: p.view == DESIGNS_TAB and p.design != CONTROLLED,
        setting=True,
    )
    gap = Number(
        "Gap",
        "h",
        400,
        "nm",
        "The bore's radius less the piston's, with no pressure.",
        Slide(100, 2000, 10),
        least=2,
        most=1e5,
        when=_straight,
        usual=(50, 10_000),
    )
    bore_change = Number(
        "Widen the whole bore",
        "ΔR",
        0,
        "nm",
        "Added to the table's cylinder radii.",
        Slide(-500, 2000, 10),
        when=lambda p: not _straight(p),
        if_blank=0,
        usual=(0.1, 20_000),
    )
    wall = Number(
        "Wall thickness",
        "w",
        12,
        "mm",
        "The cylinder's outer radius less that of its bore.",
        Slide(1, 40, 0.5),
        least=0.01,
        most=1000,
        usual=(1, 100),
    )

    geometry = Choice(
        "Shape of the gap",
        {"straight": "straight", "profile": "a table of both radii", "traces": "traces of each part"},
        "Load tables under “Your data”.",
        group=_SHAPE,
        setting=True,
    )
    positions = dimensions.positions(group=_SHAPE, when=lambda p: not _straight(p))
    profile = dimensions.Measured(
        "Profile of both parts",
        Rows.simulated("profile", "profile"),
        "Both in one file, with no pressure. “Shape of the gap”, under “Dimensions”, also offers a file for each part.",
        offered=True,
        when=lambda p: p.geometry == "profile",
    )
    piston_traces = dimensions.traces("piston", added=True)
    cylinder_traces = dimensions.traces("cylinder", added=True)
    height = Number(
        "Height of the piston",
        "z",
        0,
        "mm",
        "Raises the piston's traces along the cylinder's. The engagement is where they overlap.",
        group=_SHAPE,
        when=lambda p: p.geometry == "traces",
        if_blank=0,
        usual=(0, 200),
        added=True,
    )
    radius = Number(
        "Piston radius",
        "r",
        4,
        "mm",
        "b₁ needs only three or four digits of it.",
        least=0.01,
        most=1000,
        group=_SHAPE,
        when=_straight,
        data=True,
        usual=(0.3, 60),
    )
    length = Number(
        "Engaged length",
        "L",
        40,
        "mm",
        "The cylinder is taken as this long.",
        group=_SHAPE,
        when=_straight,
        usual=(3, 300),
    )
    seal_radius = Number(
        "Seal's radius",
        "r_s",
        None,
        "mm",
        "The pressure acts on the cylinder's inlet face out to here. If it is blank, none does.",
        group=_SHAPE,
        when=lambda p: p.design != RE_ENTRANT,
        optional=True,
        usual=(0.3, 160),
    )

    piston_material = _material("Piston")
    piston_modulus = _modulus("Piston")
    piston_poisson_ratio = _poisson_ratio("Piston")
    cylinder_material = _material("Cylinder")
    cylinder_modulus = _modulus("Cylinder")
    cylinder_poisson_ratio = _poisson_ratio("Cylinder")

    fluid = Choice("Fluid", ("oil", *gases.NAMES), "What flows through the gap.", group=_FLUID)
    oil = Choice(
        "Oil's constants",
        {"nominal": "nominal, like sebacate", ENTERED: "my own"},
        "The nominal oil has round figures from no checked source.",
        group=_FLUID,
        when=lambda p: p.fluid == "oil",
    )
    oil_density = _of_oil("density", "ρ₀", "kg/m³", "At ambient pressure.", (700, 2000))
    oil_bulk_modulus = _of_oil("bulk modulus", "K", "GPa", "At ambient pressure.", (0.5, 5))
    oil_viscosity = _of_oil("viscosity", "η₀", "mPa s", "At ambient pressure.", (0.3, 2000))
    oil_pressure_viscosity = _of_oil("viscosity rise", "a", "1/GPa", "d(ln η)/dp at ambient pressure.", (1, 50))
    mode = Choice(
        "Mode", ("gauge", "absolute"), "Ambient pressure above the piston, or vacuum.", group=_FLUID, when=_gas
    )
    ambient_pressure = Number(
        "Ambient pressure",
        "p_a",
        101.325,
        "kPa",
        "The outlet pressure in gauge mode.",
        group=_FLUID,
        when=lambda p: _gas(p) and p.mode == "gauge",
        kind="absolute",
        usual=(60, 110),
    )
    temperature = Number(
        "Gas temperature", "t", 23, "°C", "It sets the gas's viscosity.", group=_FLUID, when=_gas, usual=(10, 40)
    )
    accommodation = Number(
        "Accommodation",
        "α",
        0.9,
        "",
        "The share of molecules that leave the wall at random. 0.8 to 1 is usual.",
        group=_FLUID,
        when=_gas,
        usual=(0.2, 1),
    )

    model = Choice("Elastic model", MODELS, "Lamé's formulas are local, and quick.", group=_MODEL, setting=True)
    full_scale = Number(
        "Full scale",
        "p_max",
        500,
        "MPa",
        "The end of the pressure's slider and of the curves. It also sets the drawing's enlargement.",
        least=1e-3,
        most=1000,
        group=_MODEL,
        kind=_kind,
        setting=True,
    )

    u_gap = Uncertainty("gap", "h", 40, "nm", of=gap, when=lambda p: True, usual=(1, 2000))
    u_piston_modulus = Uncertainty("piston's modulus", "E", 3, "%", of=piston_modulus, usual=(0.05, 20))
    u_piston_poisson_ratio = Uncertainty(
        "piston's Poisson ratio", "ν", 0.01, "", of=piston_poisson_ratio, usual=(1e-4, 0.05)
    )
    u_cylinder_modulus = Uncertainty("cylinder's modulus", "E", 3, "%", of=cylinder_modulus, usual=(0.05, 20))
    u_cylinder_poisson_ratio = Uncertainty(
        "cylinder's Poisson ratio", "ν", 0.01, "", of=cylinder_poisson_ratio, usual=(1e-4, 0.05)
    )
    correlation = Number(
        "Correlation of the parts",
        "r",
        0,
        "",
        "1 if the elastic constants of both parts come from one measurement.",
        least=-1,
        most=1,
        group=_MATERIALS,
        if_blank=0,
        usual=(0, 1),
    )
