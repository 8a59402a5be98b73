"""The pressure calculator: its inputs."""

import math
from typing import Any

from pgnb import gases
from pgnb.published import constants as paper
from pgnb_widgets._model.fields import Choice, Switch, Words
from pgnb_widgets._model.inputs import Inputs
from pgnb_widgets._model.numbers import Number, Slide, Uncertainty
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table

LOADING = "Loading table"


_OFF, _GAUGE, _MASSES, _SITE = "Switch corrections off", "Piston and cylinder", "Masses", "Gravity, air and fluid"
_AREA, _TOTAL = paper.WELCH_GAUGES["PG28"][0], 3.05


def _correction(name: str) -> Switch:
    return Switch(f"Correct for {name}", True, "Untick it to see the error that it would leave.", group=_OFF)


def _gauge_mode(panel: Any) -> bool:
    return panel.mode == "gauge"


def _oil(panel: Any) -> bool:
    return panel.fluid == "oil"


def _pieces(panel: Any) -> bool:
    return panel.load_from != "total" or panel.view == LOADING


def _estimated(panel: Any) -> bool:
    return panel.gravity_from == "estimated"


def _correlation(of: str) -> Number:
    return Number(
        f"Correlation of {of}", "r", 0, "", "From the fit that gave both.", least=-1, most=1, group="Uncertainties"
    )


class PressureInputs(Inputs):
    load_from = Choice(
        "Load",
        {"total": "a total mass", "pieces": "the ticked pieces of the set", "target": "chosen for a target"},
        "The mass set is under “Your data”.",
    )
    mass = Number(
        "Total mass",
        "m",
        3.4,
        "kg",
        "All that floats, the piston included.",
        Slide(0.2, 40, 0.1, follow=True),
        when=lambda p: p.load_from == "total",
    )
    target = Number(
        "Target pressure",
        "p",
        100,
        "kPa",
        "The pressure wanted at the device.",
        Slide(10, 100_000, 0.01, log=True),
        when=lambda p: p.load_from == "target",
    )
    temperature = Number("Piston temperature", "t", 21.5, "°C", "Of the piston and cylinder.", Slide(15, 30, 0.1))
    head = Number(
        "Height above the device",
        "h",
        100,
        "mm",
        "Of the balance's reference level; negative if it is lower.",
        Slide(-1000, 1000, 10),
    )
    mode = Choice("Mode", ("gauge", "absolute"), "Air round the masses, or a vacuum.")
    fluid = Choice("Fluid", (*gases.NAMES, "oil"), "What carries the pressure.")
    targets = Words(
        "Targets for the table, set apart by semicolons",
        "20; 50; 100; 200; 300",
        "Paste a column of numbers if you like.",
        lines=2,
        when=lambda p: p.view == LOADING,
    )
    target_unit = Choice(
        "Their unit",
        ("kPa", "Pa", "hPa", "MPa", "mbar", "bar", "psi", "Torr", "mmHg"),
        "The unit of the loading table.",
        when=lambda p: p.view == LOADING,
    )
    mass_set = Table(
        "Mass set",
        Rows.simulated("mass_set", "mass_set"),
        "Without the piston. Ticked pieces are loaded, or may be chosen for a target.",
        offered=True,
        when=_pieces,
    )

    correct_gravity = _correction("local gravity")
    correct_true_mass = _correction("conventional to true mass")
    correct_buoyancy = _correction("air buoyancy")
    correct_surface_tension = _correction("surface tension")
    correct_temperature = _correction("temperature")
    correct_distortion = _correction("distortion")
    correct_head = _correction("head")
    correct_residual = _correction("residual pressure")

    area = Number(
        "Effective area", "A₀", _AREA * 1e6, "mm²", "At zero pressure and the reference temperature.", group=_GAUGE
    )
    distortion = Number("Distortion", "b₁", 2.88, "ppm/MPa", "Of either sign. 1 ppm/MPa is 10⁻¹²/Pa.", group=_GAUGE)
    quadratic_distortion = Number("Second order", "b₂", 0, "ppm/MPa²", "Of either sign.", group=_GAUGE)
    expansion = Number(
        "Expansion of the area", "α", 8.22, "ppm/K", "The sum of both parts' linear coefficients.", group=_GAUGE
    )
    reference_temperature = Number("Reference temperature", "t_ref", 23, "°C", "At which A₀ is stated.", group=_GAUGE)
    area_origin = Words(
        "Where the area comes from",
        "",
        "Shown with the result. The calibration panel fills it in.",
        lines=2,
        group=_GAUGE,
        setting=True,
    )

    conventional = Switch(
        "Masses are conventional masses", True, "As on most certificates. Untick for true mass.", group=_MASSES
    )
    mass_density = Number(
        "Density", "ρ_m", 7920, "kg/m³", "Of the load, or of pieces with none in the table.", group=_MASSES
    )
    piston_mass = Number("Piston and carrier", "m_p", 0.2, "kg", "What always floats.", group=_MASSES, when=_pieces)
    piston_density = Number(
        "Their density",
        "ρ_p",
        9000,
        "kg/m³",
        "The mean density of the piston and carrier.",
        group=_MASSES,
        when=_pieces,
    )
    trim_step = Number("Smallest trim mass", "δm", 1, "mg", "Trim is rounded to this.", group=_MASSES, when=_pieces)

    gravity_from = Choice(
        "Gravity",
        {"entered": "entered", "estimated": "estimated from the site"},
        "An estimate is good to tens of ppm only.",
        group=_SITE,
    )
    gravity = Number(
        "Local gravity", "g", 9.8, "m/s²", "As measured at the site.", group=_SITE, when=lambda p: not _estimated(p)
    )
    latitude = Number("Latitude in degrees", "φ", 45, "", "North or south.", group=_SITE, when=_estimated)
    altitude = Number("Height above sea level", "H", 100, "m", "Of the laboratory.", group=_SITE, when=_estimated)
    air_pressure = Number("Air pressure", "p_a", 1013.25, "hPa", "In the room.", group=_SITE, when=_gauge_mode)
    air_temperature = Number("Air temperature", "t_a", 21, "°C", "In the room.", group=_SITE, when=_gauge_mode)
    humidity = Number(
        "Relative humidity", "RH", 50, "%", "In the room.", least=0, most=100, group=_SITE, when=_gauge_mode
    )
    residual_pressure = Number(
        "Residual pressure",
        "p_res",
        1.3,
        "Pa",
        "In the bell jar.",
        least=0,
        group=_SITE,
        when=lambda p: not _gauge_mode(p),
    )
    oil_density = Number("Oil density", "ρ_f", 860, "kg/m³", "At the working pressure.", group=_SITE, when=_oil)
    oil_bulk_modulus = Number(
        "Oil's bulk modulus",
        "K",
        None,
        "MPa",
        "With it, the oil's density rises with pressure.",
        group=_SITE,
        when=_oil,
        optional=True,
        added=True,
        usual=(500, 30_000),
    )
    surface_tension = Number("Surface tension", "σ", 31, "mN/m", "Of the oil.", group=_SITE, when=_oil)

    u_area = Uncertainty("area", "A₀", round(_TOTAL / 3, 3), "ppm")
    u_distortion = Uncertainty("distortion", "b₁", 1.07, "ppm/MPa")
    u_quadratic_distortion = Uncertainty("second order", "b₂", 0, "ppm/MPa²")
    r_area_distortion = _correlation("A₀ and b₁")
    r_area_quadratic = _correlation("A₀ and b₂")
    r_distortion_quadratic = _correlation("b₁ and b₂")
    area_dof = Number(
        "Degrees of freedom of the area",
        "ν",
        math.inf,
        "",
        "From its calibration; inf if not known.",
        least=1,
        most=math.inf,
        group="Uncertainties",
    )
    u_mass = Uncertainty("mass", "m", 2, "ppm", "For the total, the piston, trim, and pieces with none in the table.")
    mass_correlation = Number(
        "Correlation of the pieces",
        "r",
        1,
        "",
        "1 for a set calibrated against one standard.",
        least=0,
        most=1,
        group="Uncertainties",
        when=_pieces,
    )
    u_mass_density = Uncertainty("masses' density", "ρ_m", 40, "kg/m³")
    u_gravity = Uncertainty("gravity", "g", 0.5, "ppm", when=lambda p: not _estimated(p))
    u_estimated_gravity = Uncertainty("estimated gravity", "g", 50, "ppm", when=_estimated)
    u_expansion = Uncertainty("expansion", "α", 0.1, "ppm/K")
    u_temperature = Uncertainty("piston temperature", "t", 0.05, "K")
    u_head = Uncertainty("height", "h", 1, "mm")
    u_air_pressure = Uncertainty("air pressure", "p_a", 1, "hPa", when=_gauge_mode)
    u_air_temperature = Uncertainty("air temperature", "t_a", 0.3, "K", when=_gauge_mode)
    u_humidity = Uncertainty("humidity", "RH", 5, "%", when=_gauge_mode)
    u_residual_pressure = Uncertainty("residual pressure", "p_res", 0.02, "Pa", when=lambda p: not _gauge_mode(p))
    u_oil_density = Uncertainty("oil density", "ρ_f", 10, "kg/m³", when=_oil)
    u_surface_tension = Uncertainty("surface tension", "σ", 2, "mN/m", when=_oil)
