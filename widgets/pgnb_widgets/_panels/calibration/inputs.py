"""The area calibration: its inputs."""

from collections.abc import Callable
from typing import Any

import numpy as np

from pgnb import elasticity, gases
from pgnb.published import REFERENCE
from pgnb_widgets._model.fields import Choice, Switch
from pgnb_widgets._model.inputs import Inputs
from pgnb_widgets._model.numbers import Number, Slide, Uncertainty
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table

CERTIFICATE = "Earlier certificate"


def gauges(areas: Rows) -> list[str]:
    return list(dict.fromkeys(areas.get("gauge", np.array([])).tolist()))[:200]


_SETUP, _LAME = "Set-up", "Elasticity"


def _when(*methods: str) -> Callable[[Any], bool]:
    return lambda panel: panel.method in methods


_MANOMETER, _FLOAT, _LOADS = _when("manometer"), _when("cross_float"), _when("manometer", "cross_float")


def _certificate(label: str, symbol: str, default: float, unit: str, tip: str) -> Number:
    return Number(label, symbol, default, unit, tip, when=lambda p: p.view == CERTIFICATE and p.earlier)


class CalibrationInputs(Inputs):
    u_reference = Number(
        "Uncertainty of the reference",
        "u_ref",
        0.667,
        "ppm",
        "Standard uncertainty of the manometer's pressure or the reference's area. All points share it.",
        Slide(0, 20, 0.1),
        least=0,
        most=1e5,
    )
    share = Number(
        "State the area at",
        "p/p_max",
        0,
        "%",
        "As a share of the highest pressure in the data.",
        Slide(0, 120, 1),
        least=0,
        most=1000,
    )
    method = Choice(
        "Reference",
        {"manometer": "a manometer", "cross_float": "a balance (cross-float)", "areas": "none: a table of areas"},
        "Load your readings under “Your data”.",
    )
    degree = Choice("Fit", {0: "constant", 1: "linear", 2: "quadratic"}, "How the area may depend on pressure.")
    gauge = Choice(
        "Gauge",
        lambda p: {name: name for name in gauges(p.areas)},
        "Which of the table's gauges to fit.",
        default="A",
        when=lambda p: p.method == "areas" and "gauge" in p.areas,
    )
    manometer_readings = Table(
        "Readings against a manometer",
        Rows.simulated("manometer", "PG28"),
        "Absolute mode, true mass.",
        offered=True,
        when=_MANOMETER,
    )
    cross_float_readings = Table(
        "Cross-float readings",
        Rows.simulated("cross_float", "cross_float"),
        "Total loads, pistons included.",
        offered=True,
        when=_FLOAT,
    )
    areas = Table(
        "Areas against pressure",
        Rows.simulated("areas", "areas"),
        "At the reference temperature; one gauge or several.",
        offered=True,
        when=_when("areas"),
    )

    earlier = Switch(
        "Compare with an earlier certificate",
        True,
        "Loading a file unticks this.",
        when=lambda p: p.view == CERTIFICATE,
    )
    earlier_area = _certificate("Earlier area", "A₀", 335.82249, "mm²", "From the earlier certificate.")
    earlier_distortion = _certificate("Its distortion", "b₁", 0, "ppm/MPa", "From the earlier certificate.")
    earlier_expanded = _certificate("Its expanded uncertainty", "U", 2.03, "ppm", "At about 95 % coverage.")

    gravity = Number("Local gravity", "g", 9.8, "m/s²", "At the site.", group=_SETUP, when=_LOADS)
    head = Number(
        "Height difference",
        "h",
        5000,
        "mm",
        "The gauge above the manometer, or the reference balance above the gauge.",
        group=_SETUP,
        when=_LOADS,
    )
    expansion = Number("Expansion of the area", "α", 8.22, "ppm/K", "Of the gauge under test.", group=_SETUP)
    reference_temperature = Number(
        "Reference temperature", "t_ref", 23, "°C", "At which the areas are stated.", group=_SETUP
    )
    gas = Choice("Gas", gases.NAMES, "For the head correction.", group=_SETUP, when=_MANOMETER)
    fluid = Choice("Fluid", (*gases.NAMES, "oil"), "For the head and surface tension.", group=_SETUP, when=_FLOAT)
    mode = Choice("Mode", ("gauge", "absolute"), "Of both balances.", group=_SETUP, when=_FLOAT)
    reference_area = Number(
        "Reference's area", "A₀", REFERENCE.area * 1e6, "mm²", "From its certificate.", group=_SETUP, when=_FLOAT
    )
    reference_distortion = Number(
        "Its distortion",
        "b₁",
        REFERENCE.distortion * 1e12,
        "ppm/MPa",
        "From its certificate.",
        group=_SETUP,
        when=_FLOAT,
    )
    reference_expansion = Number(
        "Its expansion", "α", REFERENCE.expansion * 1e6, "ppm/K", "Of the reference's area.", group=_SETUP, when=_FLOAT
    )
    conventional = Switch("Masses are conventional masses", False, "Untick for true mass.", group=_SETUP, when=_FLOAT)
    reference_mass_density = Number(
        "Density of its masses", "ρ_m", 8000, "kg/m³", "On the reference.", group=_SETUP, when=_FLOAT
    )
    mass_density = Number(
        "Density of the gauge's masses", "ρ_m", 8000, "kg/m³", "On the gauge under test.", group=_SETUP, when=_FLOAT
    )
    air_pressure = Number("Air pressure", "p_a", 1013.25, "hPa", "In the room.", group=_SETUP, when=_FLOAT)
    air_temperature = Number(
        "Air temperature", "t_a", 20, "°C", "In the room. Humidity is taken as 50 %.", group=_SETUP, when=_FLOAT
    )
    oil_density = Number(
        "Oil density",
        "ρ_f",
        860,
        "kg/m³",
        "At the working pressure.",
        group=_SETUP,
        when=lambda p: _FLOAT(p) and p.fluid == "oil",
    )
    surface_tension = Number(
        "Surface tension", "σ", 31, "mN/m", "Of the oil.", group=_SETUP, when=lambda p: _FLOAT(p) and p.fluid == "oil"
    )

    piston_material = Choice(
        "Piston", elasticity.MATERIALS.keys(), "The piston's material, for the Lamé value.", group=_LAME
    )
    cylinder_material = Choice(
        "Cylinder", elasticity.MATERIALS.keys(), "The cylinder's material, for the Lamé value.", group=_LAME
    )
    outer_ratio = Number(
        "Outer radius ÷ bore radius",
        "b/a",
        2,
        "",
        "Of the cylinder. Assumed in the presets.",
        least=1.01,
        most=100,
        group=_LAME,
    )

    u_mass = Uncertainty("masses", "m", 0.108, "ppm", "Of each balance's load.", when=_LOADS)
    u_temperature = Uncertainty("temperature", "t", 0.01, "K", "Of each piston.", when=_LOADS)
    u_expansion = Uncertainty("expansion", "α", 0.005, "ppm/K", when=_LOADS)
    u_head = Uncertainty("height", "h", 0.667, "mm", when=_LOADS)
    u_gravity = Uncertainty("gravity", "g", 0.051, "ppm", when=_MANOMETER)
    u_gas_density = Uncertainty("gas density", "ρ", 0.05, "%", when=_MANOMETER)
    u_residual_pressure = Uncertainty("residual pressure", "P_b", 0.02, "Pa", when=_MANOMETER)
    u_differential = Uncertainty("null gauge", "e", 0.02, "Pa", when=_MANOMETER)
    u_reference_distortion = Uncertainty("reference's distortion", "b₁", 0.1, "ppm/MPa", when=_FLOAT)
