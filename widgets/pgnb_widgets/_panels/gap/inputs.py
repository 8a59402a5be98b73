"""The gap calculator: its inputs."""

from typing import Any

from pgnb import elasticity, gases, laboratory, published
from pgnb.published import constants as paper
from pgnb_widgets._model.fields import Choice, Options, tidy
from pgnb_widgets._model.inputs import Inputs
from pgnb_widgets._model.numbers import Number, Slide, Uncertainty
from pgnb_widgets._model.record_field import Record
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


def is_typed(p: Any) -> bool:
    """Whether the answer is for the reading on the sliders, and not for a row of the table."""
    return p.reading == "typed" or not _has_readings(p)


def _always(p: Any) -> bool:
    return True


class GapInputs(Inputs):
    gauge = Record("Piston-cylinder", laboratory.PistonCylinder, "Gives the gas, and the diameter from its area.")
    reading = Choice(
        "Reading",
        {"typed": "as typed below", "lowest": "table, lowest pressure", "highest": "table, highest pressure"},
        "The reading that the answer and its budget are for.",
        setting=True,
        added=True,
        when=_has_readings,
    )
    capacitance = Number(
        "Total capacitance",
        "C_T",
        16523,
        "pF",
        "What the bridge reads.",
        Slide(5000, 18000, 1, follow=True),
        least=0,
        usual=(100, 1e6),
        when=is_typed,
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
        when=lambda p: is_typed(p) or "stray" not in p.readings,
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
        when=is_typed,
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
        "One row gives the gap, and two pressures the distortion. Without a stray column, type the stray.",
        columns=("stray",),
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
    )
    piston_distortion = Number(
        "Piston coefficient",
        "b_p",
        paper.BOWERS_B_P * 1e12,
        "ppm/MPa",
        "The change of the piston's radius with pressure, for b₁. It is taken as known to 10 %.",
        usual=(0.005, 10),
        group=_DISTORTION,
        optional=True,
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
    piston_material = Choice("Piston", elasticity.MATERIALS.keys(), "Its material, for the elastic models.", **_LAME)
    cylinder_material = Choice(
        "Cylinder", elasticity.MATERIALS.keys(), "Its material, for the elastic models.", **_LAME
    )
    outer_ratio = Number(
        "Outer radius ÷ bore radius",
        "b/a",
        2,
        "",
        "For the elastic models. Assumed in the presets: the paper prints no outer radii.",
        least=1.01,
        most=100,
        usual=(1.1, 30),
        **_LAME,
    )

    u_resolution = Uncertainty("reading", "C_T", 1, "pF", of=capacitance, when=_always, usual=(1e-4, 1000))
    u_bridge = Uncertainty("bridge's calibration", "C_T", 3, "pF", of=capacitance, when=_always, usual=(1e-4, 1000))
    u_repeatability = Uncertainty(
        "finding the minimum",
        "C_T",
        0.064,
        "%",
        "Repeatability, as a share of the capacitance.",
        of=capacitance,
        when=_always,
        usual=(1e-4, 5),
    )
    u_stray = Uncertainty("stray capacitance", "C_s", 10, "%", of=stray, when=_always, usual=(0.01, 100))
    u_diameter = Uncertainty("diameter", "D", 10, "ppm", of=diameter, usual=(0.1, 1e4))
    u_length = Uncertainty("length", "L", 0.05, "mm", of=length, usual=(1e-4, 2))
    u_gap_pressure = Uncertainty(
        "pressure in the gap", "p", 25, "%", "As a share of the inlet pressure. It sets u(K).", usual=(0.1, 100)
    )
