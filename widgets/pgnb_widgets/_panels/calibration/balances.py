"""The area calibration: the inputs that describe the two balances, and the place where they stand."""

import math
from typing import Any

from pgnb import gases, published
from pgnb_widgets._model.fields import Choice, Switch
from pgnb_widgets._model.numbers import Number, NumberOptions, Uncertainty
from pgnb_widgets._panels.calibration import rules
from pgnb_widgets._panels.calibration.rules import GAUGE, REFERENCE

_GROUPS = {REFERENCE: "Reference balance", GAUGE: "Gauge under test"}
_OWNERS = {REFERENCE: "reference's", GAUGE: "gauge's"}
_SITE = "Fluid, site and height"
_CELSIUS, _METAL, _EXAMPLE = (10, 40), (2000, 23_000), published.REFERENCE
_NO_U_MASS = rules.either_lacks("u_mass", "u_reference_mass")


def _number(side: str, words: str, symbol: str, default: float | None, unit: str, tip: str, **options: Any) -> Number:
    options = {"group": _GROUPS[side], "when": rules.floated, **options}
    return Number(f"{_OWNERS[side].capitalize()} {words}", symbol, default, unit, tip, **options)


def _u(of: Number, unit: str, most: float, default: float | None = 0, **options: Any) -> Uncertainty:
    """The uncertainty of a field, which is usually no more than `most`."""
    words = of.label[0].lower() + of.label[1:]
    options = {"added": True, "usual": (0, most), "group": of.group, **options}
    return Uncertainty(words, of.symbol, default, unit, of=of, **options)


def _expansion(side: str, default: float, **options: Any) -> Number:
    tip = "Of the area: the sum of both parts' linear coefficients."
    return _number(side, "expansion", "α", default, "ppm/K", tip, usual=(1, 50), **options)


def _volume(side: str) -> Number:
    tip = "Of the piston in the fluid, beyond its plain shaft."
    return _number(side, "submerged volume", "V", None, "mm³", tip, if_blank=0, added=True, usual=(0.1, 50_000))


def _piston_mass(side: str) -> Number:
    tip = "With its carrier. Leave it blank if the mass set lists them."
    options: NumberOptions = {"if_blank": 0, "least": 0, "usual": (1e-3, 50), "when": rules.named, "added": True}
    return _number(side, "piston mass", "m_p", None, "kg", tip, **options)


def _piston_density(side: str) -> Number:
    tip, when = "The mean density of the piston and carrier.", rules.piston_apart(side)
    return _number(side, "piston density", "ρ_p", None, "kg/m³", tip, usual=_METAL, when=when, added=True)


def _piston_kind(side: str) -> Switch:
    label, tip = f"{_OWNERS[side].capitalize()} piston mass is conventional", "If blank, it is of the mass set's kind."
    return Switch(label, None, tip, group=_GROUPS[side], when=rules.piston_apart(side), optional=True, added=True)


def _mass_density(side: str) -> Number:
    tip = "Of the load, or of pieces with none in the table."
    return _number(side, "mass density", "ρ_m", 8000, "kg/m³", tip, usual=_METAL, when=rules.lacks(side, "density"))


def _correlation(side: str, of: str, tip: str, **options: Any) -> Number:
    options = {"least": -1, "most": 1, "if_blank": 0, "added": True, "group": "Uncertainties", **options}
    return _number(side, f"correlation of {of}", "r", None, "", tip, **options)


def _of_pieces(side: str) -> Number:
    tip = "If blank, 1: a set calibrated against one standard."
    return _correlation(side, "pieces", tip, least=0, if_blank=1, when=rules.named)


def _second_order(p: Any) -> bool:
    return rules.floated(p) and bool(p.u_reference_quadratic_distortion)


class Reference:
    reference_area = _number(
        REFERENCE, "area", "A₀", _EXAMPLE.area * 1e6, "mm²", "From its certificate.", usual=(0.3, 10_000), data=True
    )
    reference_area_temperature = _number(
        REFERENCE,
        "area is stated at",
        "t₀",
        None,
        "°C",
        "From its certificate. If blank, the same as the gauge's.",
        usual=_CELSIUS,
        optional=True,
        added=True,
    )
    reference_distortion = _number(
        REFERENCE, "distortion", "b₁", _EXAMPLE.distortion * 1e12, "ppm/MPa", "Of either sign.", usual=(1e-3, 200)
    )
    u_reference_distortion = _u(reference_distortion, "ppm/MPa", 50, 0.1, added=False)
    reference_quadratic_distortion = _number(
        REFERENCE, "second order", "b₂", None, "ppm/MPa²", "If any.", usual=(1e-7, 10), if_blank=0, added=True
    )
    u_reference_quadratic_distortion = _u(reference_quadratic_distortion, "ppm/MPa²", 10, None)
    reference_expansion = _expansion(REFERENCE, _EXAMPLE.expansion * 1e6)
    u_reference_expansion = _u(reference_expansion, "ppm/K", 5)
    reference_submerged_volume = _volume(REFERENCE)
    u_reference_submerged_volume = _u(reference_submerged_volume, "mm³", 5000, None)
    reference_piston_mass = _piston_mass(REFERENCE)
    u_reference_piston_mass = _u(reference_piston_mass, "mg", 1000, None)
    reference_piston_density = _piston_density(REFERENCE)
    u_reference_piston_density = _u(reference_piston_density, "kg/m³", 1000, None)
    reference_piston_conventional = _piston_kind(REFERENCE)
    reference_conventional = Switch(
        "Reference's masses are conventional",
        None,
        "If blank, they are of the same kind as the gauge's.",
        group=_GROUPS[REFERENCE],
        when=rules.lacks(REFERENCE, "conventional"),
        optional=True,
        added=True,
    )
    reference_mass_density = _mass_density(REFERENCE)
    u_reference_mass_density = _u(reference_mass_density, "kg/m³", 1000, when=rules.floated)


class Gauge:
    reference_temperature = _number(
        GAUGE,
        "reference temperature",
        "t₀",
        23,
        "°C",
        "At which the result is stated.",
        usual=_CELSIUS,
        when=None,
        optional=rules.from_areas,
    )
    expansion = _expansion(GAUGE, 8.22, when=None, optional=rules.from_areas)
    u_expansion = _u(expansion, "ppm/K", 5, 0.005, added=False, when=rules.loaded)
    submerged_volume = _volume(GAUGE)
    u_submerged_volume = _u(submerged_volume, "mm³", 5000, None)
    piston_mass = _piston_mass(GAUGE)
    u_piston_mass = _u(piston_mass, "mg", 1000, None)
    piston_density = _piston_density(GAUGE)
    u_piston_density = _u(piston_density, "kg/m³", 1000, None)
    piston_conventional = _piston_kind(GAUGE)
    conventional = Switch(
        "Masses are conventional masses",
        False,
        "Else they are true masses. This holds for the reference's too, unless their kind is given.",
        group=_GROUPS[GAUGE],
        when=rules.either_lacks("conventional", "reference_conventional"),
    )
    mass_density = _mass_density(GAUGE)
    u_mass_density = _u(mass_density, "kg/m³", 1000, when=rules.floated)


def _site(label: str, symbol: str, default: float | None, unit: str, tip: str, **options: Any) -> Number:
    return Number(label, symbol, default, unit, tip, group=_SITE, **options)


class Surroundings:
    mode = Choice("Mode", ("gauge", "absolute"), "Of both balances.", group=_SITE, when=rules.floated)
    fluid = Choice("Fluid", (*gases.NAMES, "oil"), "For the head and surface tension.", group=_SITE, when=rules.floated)
    gas = Choice("Gas", gases.NAMES, "For the head correction.", group=_SITE, when=rules.manometer)
    oil_density = _site(
        "Oil density",
        "ρ_f",
        860,
        "kg/m³",
        "At the working pressure; or at ambient pressure, with a bulk modulus.",
        usual=(600, 2000),
        when=rules.oil,
    )
    u_oil_density = _u(oil_density, "kg/m³", 200)
    oil_bulk_modulus = _site(
        "Oil's bulk modulus",
        "K",
        None,
        "GPa",
        "With it, the oil's density rises with pressure.",
        usual=(0.5, 30),
        kind="difference",
        when=rules.oil,
        optional=True,
        added=True,
    )
    surface_tension = _site("Surface tension", "σ", 31, "mN/m", "Of the oil.", usual=(10, 80), when=rules.oil)
    u_surface_tension = _u(surface_tension, "mN/m", 20)
    head = _site(
        "Height difference",
        "h",
        5000,
        "mm",
        "The reference balance above the gauge, or the gauge above the manometer. Negative if it is lower.",
        usual=(0.1, 20_000),
        meaning=lambda p: "Reference above the gauge" if rules.floated(p) else "Gauge above the manometer",
        when=rules.loaded,
    )
    u_head = _u(head, "mm", 100, 0.667, added=False)
    gravity = _site("Local gravity", "g", 9.8, "m/s²", "At the site.", usual=(9.76, 9.84), when=rules.loaded)
    u_gravity = _u(gravity, "ppm", 500, 0.051, added=False)
    air_pressure = _site(
        "Air pressure",
        "p_a",
        1013.25,
        "hPa",
        "In the room.",
        usual=(600, 1100),
        kind="absolute",
        when=rules.room("air_pressure"),
    )
    u_air_pressure = _u(air_pressure, "hPa", 50, when=rules.air_state)
    air_temperature = _site(
        "Air temperature", "t_a", 20, "°C", "In the room.", usual=_CELSIUS, when=rules.room("air_temperature")
    )
    u_air_temperature = _u(air_temperature, "K", 5, when=rules.air_state)
    humidity = _site(
        "Relative humidity",
        "RH",
        50,
        "%",
        "In the room.",
        least=0,
        most=100,
        usual=(5, 100),
        when=rules.room("humidity"),
        added=True,
    )
    u_humidity = _u(humidity, "%", 30, when=rules.air_state)
    u_air_density = Uncertainty(
        "air density", "ρ_a", 0, "kg/m³", usual=(0, 0.1), group=_SITE, when=rules.air_density, added=True
    )


class Errors:
    """The uncertainties of what is in the tables, and the correlations."""

    u_mass = Uncertainty(
        "masses",
        "m",
        0.108,
        "ppm",
        "Standard uncertainty of the gauge's load, and of the reference's unless that is given.",
        usual=(0, 1000),
        when=lambda p: rules.manometer(p) or _NO_U_MASS(p),
    )
    u_reference_mass = Uncertainty(
        "reference's masses",
        "m",
        None,
        "ppm",
        "Standard uncertainty of the reference's load. If blank, the same as the gauge's.",
        usual=(0, 1000),
        when=rules.lacks(REFERENCE, "u_mass"),
        optional=True,
        added=True,
    )
    u_temperature = Uncertainty(
        "piston temperatures", "t", 0.01, "K", "Standard uncertainty of each.", usual=(0, 3), when=rules.loaded
    )
    u_gas_density = Uncertainty("gas density", "ρ", 0.05, "%", usual=(0, 10), when=rules.manometer)
    u_residual_pressure = Uncertainty("residual pressure", "P_b", 0.02, "Pa", usual=(0, 20), when=rules.manometer)
    u_differential = Uncertainty("null gauge", "e", 0.02, "Pa", usual=(0, 20), when=rules.manometer)
    reference_r_area_distortion = _correlation(REFERENCE, "A₀ and b₁", "From the fit that gave both.")
    reference_r_area_quadratic = _correlation(REFERENCE, "A₀ and b₂", "From its fit.", when=_second_order)
    reference_r_distortion_quadratic = _correlation(REFERENCE, "b₁ and b₂", "From its fit.", when=_second_order)
    reference_area_dof = _number(
        REFERENCE,
        "degrees of freedom",
        "ν",
        None,
        "",
        "Of its area, from its calibration. If blank, infinite.",
        least=1,
        most=math.inf,
        usual=(1, math.inf),
        if_blank=math.inf,
        group="Uncertainties",
        added=True,
    )
    reference_mass_correlation = _of_pieces(REFERENCE)
    mass_correlation = _of_pieces(GAUGE)
