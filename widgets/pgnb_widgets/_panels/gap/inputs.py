"""The gap calculator: its inputs."""

from typing import Any

from pgnb import elasticity, gases, published
from pgnb.published import constants as paper
from pgnb_widgets._model.fields import Choice, Options, tidy
from pgnb_widgets._model.inputs import Inputs
from pgnb_widgets._model.numbers import Number, Slide, Uncertainty
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table

CENTRING, HEIGHT = "Centring", "Piston height"
_DISTORTION = "Distortion"
_LAME: Options = {"group": _DISTORTION, "optional": True}


def printed_readings(gauge: str) -> Rows:
    table = published.table("bowers_1")
    columns = {
        name: list(map(tidy, table[name][table["gauge"] == gauge])) for name in ("pressure", "capacitance", "stray")
    }
    return Rows("capacitances", columns, f"Bowers and Olson, {gauge}")


def _what_if(tab: str) -> Options:
    return {"setting": True, "when": lambda p: p.view == tab}


def _has_readings(p: Any) -> bool:
    return p.given(GapInputs.readings)


class GapInputs(Inputs):
    capacitance = Number(
        "Total capacitance",
        "C_T",
        16523,
        "pF",
        "What the bridge reads.",
        Slide(5000, 18000, 1, follow=True),
        least=0,
        usual=(100, 1e6),
    )
    stray = Number(
        "Stray capacitance",
        "C_s",
        127.2,
        "pF",
        "The part that is not across the gap.",
        Slide(0, 300, 0.1),
        least=0,
        usual=(0.1, 5000),
    )
    pressure = Number(
        "Gauge pressure",
        "p",
        23.8,
        "kPa",
        "Under the piston, above ambient.",
        Slide(10, 7000, 0.01, log=True),
        least=0,
        usual=(1, 1e5),
        kind="gauge",
    )
    length = Number(
        "Engagement length",
        "L",
        42.4,
        "mm",
        "The length over which piston and cylinder overlap.",
        Slide(10, 60, 0.1, follow=True),
        usual=(5, 200),
    )
    diameter = Number(
        "Piston diameter", "D", 20.68, "mm", "The piston's diameter.", Slide(2, 52, 0.01), usual=(0.6, 120)
    )
    gas = Choice("Gas", gases.NAMES, "The gas in the gap sets its permittivity.")
    readings = Table(
        "Capacitance against pressure",
        printed_readings("PG28"),
        "For the distortion. Without a stray column the slider's value is used.",
        optional=True,
    )

    eccentricity = Number(
        "Offset of the piston",
        "e",
        40,
        "%",
        "How far the piston is off centre, as a share of the gap.",
        Slide(-90, 90, 1),
        least=-99,
        most=99,
        **_what_if(CENTRING),
    )
    height = Number(
        "Height of the piston",
        "z",
        0,
        "%",
        "From mid-stroke, as a share of the travel each way.",
        Slide(-100, 100, 1),
        least=-100,
        most=100,
        **_what_if(HEIGHT),
    )
    taper = Number(
        "Taper of the bore",
        "t",
        100,
        "nm",
        "The bore's radius at the top less that at the bottom.",
        Slide(-500, 500, 10),
        **_what_if(HEIGHT),
    )
    bell_mouth = Number(
        "Bell mouth", "m", 200, "nm", "Extra radius at both ends of the bore.", Slide(0, 1000, 10), **_what_if(HEIGHT)
    )

    ambient_pressure = Number(
        "Ambient pressure",
        "p_a",
        paper.BOWERS_AMBIENT / 1e3,
        "kPa",
        "The absolute pressure at the gap's outlet.",
        least=0,
        usual=(60, 110),
        kind="absolute",
        group=_DISTORTION,
    )
    piston_distortion = Number(
        "Piston coefficient",
        "b_p",
        paper.BOWERS_B_P * 1e12,
        "ppm/MPa",
        "The change of the piston's radius with pressure.",
        usual=(0.005, 10),
        group=_DISTORTION,
        when=_has_readings,
    )
    full_scale = Number(
        "Full scale",
        "p_max",
        300,
        "kPa",
        "The gauge's highest pressure.",
        least=0,
        usual=(5, 2e5),
        kind="gauge",
        **_LAME,
    )
    piston_material = Choice("Piston", elasticity.MATERIALS.keys(), "Its material, for the Lamé value.", **_LAME)
    cylinder_material = Choice("Cylinder", elasticity.MATERIALS.keys(), "Its material, for the Lamé value.", **_LAME)
    outer_ratio = Number(
        "Outer radius ÷ bore radius",
        "b/a",
        2,
        "",
        "For the Lamé value. Assumed in the presets: the paper prints no outer radii.",
        least=1.01,
        most=100,
        usual=(1.1, 30),
        **_LAME,
    )

    u_resolution = Uncertainty("reading", "C_T", 1, "pF", of=capacitance, usual=(1e-4, 1000))
    u_bridge = Uncertainty("bridge's calibration", "C_T", 3, "pF", of=capacitance, usual=(1e-4, 1000))
    u_repeatability = Uncertainty(
        "finding the minimum",
        "C_T",
        0.064,
        "%",
        "Repeatability, as a share of the capacitance.",
        of=capacitance,
        usual=(1e-4, 5),
    )
    u_stray = Uncertainty("stray capacitance", "C_s", 10, "%", of=stray, usual=(0.01, 100))
    u_diameter = Uncertainty("diameter", "D", 10, "ppm", of=diameter, usual=(0.1, 1e4))
    u_length = Uncertainty("length", "L", 0.05, "mm", of=length, usual=(1e-4, 2))
    u_gap_pressure = Uncertainty(
        "pressure in the gap", "p", 25, "%", "As a share of the inlet pressure. It sets u(K).", usual=(0.1, 100)
    )
